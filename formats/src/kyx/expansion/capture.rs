//! Expansion must not move a variable under something that binds it.
//!
//! Each variable that expansion puts where the text does not show it is noted as [`Hidden`].
//! Every binder then looks at the notes that were made within its reach.

use super::Expander;
use crate::source::{Fault, Parsed};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Program, ProgramKind as P, Variables};

#[derive(Clone)]
pub(super) struct Hidden<'a> {
    pub variable: Name,
    pub definition: &'a str,
    pub at: usize,
    /// It came into the body with an argument, rather than out of the body to the caller.
    pub is_argument: bool,
}

impl Expander<'_> {
    /// Notes variables on behalf of the innermost definition.
    pub(super) fn hide(
        &mut self,
        at: usize,
        variables: Variables,
        is_argument: bool,
    ) -> Parsed<()> {
        self.spend(at, 10 * variables.len() as u64)?;
        let definition = self.active.last().copied().unwrap_or_default();
        let note = |variable| Hidden { variable, definition, at, is_argument };
        self.hidden.extend(variables.into_iter().map(note));
        Ok(())
    }

    /// Checks the notes from `mark` on against what a program may change.
    pub(super) fn check_program(&mut self, at: usize, mark: usize, by: &Program) -> Parsed<()> {
        if self.hidden.len() == mark {
            return Ok(());
        }
        self.spend(at, by.extent().size)?;
        self.check_capture(at, mark, &by.written())
    }

    pub(super) fn check_capture(
        &mut self,
        at: usize,
        mark: usize,
        bound: &Variables,
    ) -> Parsed<()> {
        self.spend(at, (self.hidden.len() - mark) as u64)?;
        let captured = self.hidden[mark..].iter().find(|note| bound.contains(&note.variable));
        let Some(Hidden { variable, definition, at, is_argument }) =
            captured.filter(|_| !self.in_hint)
        else {
            return Ok(());
        };
        let message = if *is_argument {
            format!("`{definition}` binds `{variable}`, which would capture it in this parameter")
        } else {
            format!(
                "the definition of `{definition}` mentions the variable `{variable}`, which is \
                bound here and would be captured; make `{variable}` a parameter of `{definition}`"
            )
        };
        Err(Fault::error(*at, message))
    }
}

/// Whether the truth of the formula may depend on the value that the variable has at the start.
pub(super) fn depends_on(formula: &Formula, x: &Name) -> bool {
    match formula.kind() {
        F::Not(p) => depends_on(p, x),
        F::And(p, q) | F::Or(p, q) | F::Imply(p, q) | F::Equiv(p, q) => {
            depends_on(p, x) || depends_on(q, x)
        }
        F::Forall(bound, p) | F::Exists(bound, p) => bound != x && depends_on(p, x),
        F::Box(program, p) | F::Diamond(program, p) => match first_use(program, x) {
            Use::MayRead => true,
            Use::Overwrites => false,
            Use::MayKeep => depends_on(p, x),
        },
        _ => formula.mentions(x),
    }
}

/// What a program does with a variable's initial value. A choice does the greater of the two.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    Overwrites,
    MayKeep,
    MayRead,
}

fn first_use(program: &Program, x: &Name) -> Use {
    match program.kind() {
        P::Assign(_, value) if value.mentions(x) => Use::MayRead,
        P::Assign(y, _) | P::AssignAny(y) if y == x => Use::Overwrites,
        P::Test(p) if depends_on(p, x) => Use::MayRead,
        P::Ode(..) if program.any_free(&mut |y| y == x) => Use::MayRead,
        P::Assign(..) | P::AssignAny(_) | P::Test(_) | P::Ode(..) => Use::MayKeep,
        P::Sequence(a, b) => match first_use(a, x) {
            Use::MayKeep => first_use(b, x),
            decided => decided,
        },
        P::Choice(a, b) => first_use(a, x).max(first_use(b, x)),
        P::Loop(a) => first_use(a, x).max(Use::MayKeep),
    }
}
