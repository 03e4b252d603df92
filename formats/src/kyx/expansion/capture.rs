//! Expansion must not move a variable to where it has another value.
//!
//! Each variable that expansion puts where the text does not show it gets a [`Note`]. Whatever
//! changes variables, in any logic, is built by one of the three functions here that then look at
//! the notes within its reach: a binder, a program with what follows it, and a loop or a flow.

use super::{Expander, primes};
use crate::source::{Fault, Parsed};
use dlcheck::record::{Field, uses};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Program, ProgramForm as P, Variables};
use std::collections::BTreeSet;

#[derive(Clone)]
pub(super) struct Note<'a> {
    name: Name,
    definition: &'a str,
    at: usize,
    cause: Cause,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cause {
    /// It came out of a definition's body to the caller.
    Global,
    /// It came into the body with an argument.
    Argument,
    /// It is a parameter. After a named program, KeYmaera X reads the entry's own name instead.
    Parameter,
    /// It is a parameter that a program uses, since the argument is the variable of that name.
    Lent,
    /// `new` binds this name somewhere. That looks like an assignment, but ends with its braces.
    Created,
}

#[derive(Default)]
pub(super) struct Notes<'a> {
    open: Vec<Note<'a>>,
    /// How many named programs the current body has called so far.
    calls: u64,
}

impl Note<'_> {
    fn fault(&self) -> Fault {
        let Note { name, definition, .. } = self;
        let message = match self.cause {
            Cause::Global => format!(
                "the definition of `{definition}` mentions the variable `{name}`, which is \
                bound here and would be captured; make `{name}` a parameter of `{definition}`"
            ),
            Cause::Argument => {
                format!("`{definition}` binds `{name}`, which would capture it in this parameter")
            }
            Cause::Parameter => format!(
                "after a named program, KeYmaera X reads `{name}` as a name of the entry and not as \
                the parameter of `{definition}`; name the \
                parameter as its argument, or write the program out"
            ),
            Cause::Lent => format!(
                "a program in `{definition}` uses `{name}`, which here is both a quantified variable \
                and an argument from outside; rename the quantified variable"
            ),
            Cause::Created => format!(
                "`{name}` is used past the end of a `{name}:=new`, which names the new object only \
                up to its closing bracket; give the new object a name of its own"
            ),
        };
        Fault::error(self.at, message)
    }
}

impl<'a> Expander<'a> {
    /// Notes names on behalf of the innermost definition.
    pub(super) fn note<'n>(
        &mut self,
        at: usize,
        names: impl IntoIterator<Item = &'n Name>,
        cause: Cause,
    ) -> Parsed<()> {
        let definition = self.scope.definition.unwrap_or_default();
        self.add_notes(
            at,
            names.into_iter().map(|name| Note { name: name.clone(), definition, at, cause }),
        )
    }

    pub(super) fn note_if_created(&mut self, at: usize, name: &Name) -> Parsed<()> {
        let is_created = self.symbols.is_created(self.symbols.word(name));
        self.note(at, is_created.then_some(name), Cause::Created)
    }

    pub(super) fn note_named_program(&mut self) {
        self.notes.calls += 1;
    }

    /// Nothing in a hint can be captured to any harm, so a hint has no notes.
    pub(super) fn add_notes(
        &mut self,
        at: usize,
        notes: impl Iterator<Item = Note<'a>>,
    ) -> Parsed<()> {
        if self.is_adviser {
            return Ok(());
        }
        let before = self.notes.open.len();
        self.notes.open.extend(notes.map(|note| Note { at, ..note }));
        self.spend(at, 20 * (self.notes.open.len() - before) as u64)
    }

    /// Builds a definition's body, and gives the notes that concern its callers.
    pub(super) fn with_own_notes<V>(
        &mut self,
        build: impl FnOnce(&mut Self) -> Parsed<V>,
    ) -> Parsed<(V, Vec<Note<'a>>)> {
        let outer = std::mem::take(&mut self.notes);
        let result = build(self);
        let (mut notes, mut seen) =
            (std::mem::replace(&mut self.notes, outer).open, BTreeSet::new());
        notes.retain(|it| {
            matches!(it.cause, Cause::Global | Cause::Lent | Cause::Created)
                && seen.insert((it.name.clone(), it.cause))
        });
        Ok((result?, notes))
    }

    /// Builds something, and gives the variables that arguments brought into it.
    pub(super) fn with_arguments_read<V>(
        &mut self,
        build: impl FnOnce(&mut Self) -> Parsed<V>,
    ) -> Parsed<(V, Variables)> {
        let (mark, built) = (self.notes.open.len(), build(self)?);
        let notes = self.notes.open[mark..].iter().filter(|it| it.cause == Cause::Argument);
        Ok((built, notes.map(|it| it.name.clone()).collect()))
    }

    /// Builds what a prime applies to. A variable there must stand in the text, or it is unclear
    /// whether its value is meant or its rate.
    pub(super) fn differentiated<V>(
        &mut self,
        at: usize,
        build: impl FnOnce(&mut Self) -> Parsed<V>,
    ) -> Parsed<V> {
        let (mark, built) = (self.notes.open.len(), build(self)?);
        self.spend(at, (self.notes.open.len() - mark) as u64)?;
        let is_hidden = |it: &&Note| match it.cause {
            Cause::Global | Cause::Argument => !self.is_constant(&it.name),
            Cause::Parameter => true,
            Cause::Lent | Cause::Created => false,
        };
        match self.notes.open[mark..].iter().find(is_hidden) {
            Some(Note { name, definition, .. }) => {
                let what = format!("a prime on `{name}` through the definition of `{definition}`");
                Err(Fault::unsupported(at, what))
            }
            None => Ok(built),
        }
    }

    /// Builds what a quantifier over `name` covers. Arguments are safe from it by renaming.
    pub(super) fn under_binder<V>(
        &mut self,
        at: usize,
        name: &Name,
        is_renamed: bool,
        build: impl FnOnce(&mut Self) -> Parsed<V>,
    ) -> Parsed<V> {
        let (mark, built) = (self.notes.open.len(), build(self)?);
        self.check(at, mark, |it| {
            it.name == *name && (it.cause == Cause::Global || it.cause == Cause::Lent && is_renamed)
        })?;
        let is_settled =
            |it: &mut Note| matches!(it.cause, Cause::Created | Cause::Lent) && it.name == *name;
        self.notes.open.extract_if(mark.., is_settled).for_each(drop);
        Ok(built)
    }

    /// Builds a program, and what is read in the states that it leads to.
    pub(super) fn after<V>(
        &mut self,
        at: usize,
        program: impl FnOnce(&mut Self) -> Parsed<Program>,
        rest: impl FnOnce(&mut Self) -> Parsed<V>,
    ) -> Parsed<(Program, V)> {
        let (calls, program) = (self.notes.calls, program(self)?);
        let (has_call, mark) = (self.notes.calls > calls, self.notes.open.len());
        let rest = rest(self)?;
        self.check_program(at, mark, &program, has_call)?;
        Ok((program, rest))
    }

    /// Builds a loop or a flow: all of it is read in the states that it leads to.
    pub(super) fn throughout(
        &mut self,
        at: usize,
        program: impl FnOnce(&mut Self) -> Parsed<Program>,
    ) -> Parsed<Program> {
        let (calls, mark, program) = (self.notes.calls, self.notes.open.len(), program(self)?);
        self.check_program(at, mark, &program, self.notes.calls > calls)?;
        Ok(program)
    }

    fn check_program(
        &mut self,
        at: usize,
        mark: usize,
        by: &Program,
        has_call: bool,
    ) -> Parsed<()> {
        if self.notes.open.len() == mark {
            return Ok(());
        }
        self.spend(at, by.extent().size)?;
        let (mut written, whole) = (by.written(), Field::Program(by.clone()));
        if self.notes.open[mark..].iter().any(|it| it.name.is_primed()) {
            written.extend(primes::set_by_odes(&whole));
        }
        if !self.unknown_programs.is_empty() && uses(&whole, &["call"]) {
            let noted = self.notes.open[mark..].iter().map(|it| it.name.clone());
            written.extend(noted.filter(|it| !self.is_constant(it)));
        }
        let (symbols, notes) = (self.symbols, &self.notes.open[mark..]);
        let is_declared = |note: &Note| symbols.meaning(symbols.word(&note.name)).is_some();
        // If the entry has no such name, no author means anything but the parameter.
        let lost =
            notes.iter().find(|it| has_call && it.cause == Cause::Parameter && !is_declared(it));
        if let Some(warning) = lost.map(Note::fault) {
            self.warn_once(warning);
        }
        self.check(at, mark, |note| match note.cause {
            Cause::Parameter => has_call && is_declared(note),
            Cause::Lent => false,
            _ => written.contains(&note.name),
        })
    }

    fn check(&mut self, at: usize, mark: usize, is_captured: impl Fn(&Note) -> bool) -> Parsed<()> {
        self.spend(at, (self.notes.open.len() - mark) as u64)?;
        let captured = self.notes.open[mark..].iter().find(|note| is_captured(note));
        captured.map_or(Ok(()), |note| Err(note.fault()))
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
    match program.form() {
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
        P::Dual(a) => first_use(a, x),
        _ => Use::MayRead,
    }
}
