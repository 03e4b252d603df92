//! Assignments that a tactic has carried out, but that the checker keeps in front of a modality.
//!
//! The checker never substitutes into a program. A user expects `[a:=-b;][{v'=a}]P` to become
//! `[{v'=-b}]P`, so the assignment stays and is marked as pending. Positions skip it, and [`view`]
//! shows the formula with the substitution made.

use dlcert_algebra::rebuild::{Rebuild, map_children};
use dlcheck::syntax::{
    Formula, FormulaKind as F, Name, Program, ProgramForm as P, Term, TermKind as T, Variables,
};

const MARKER: &str = "Assigned__0";
/// In the stem of a name that stands in for another while an assignment is pending.
const STAND_IN: &str = "StandIn";

/// The value, marked so that an assignment of it is pending.
pub fn marked(value: &Term) -> Term {
    let marker = Name::new(MARKER).expect("the marker is a name");
    Term::new(T::Apply(marker, vec![value.clone()]))
}

pub(crate) fn is_marker(term: &Term) -> bool {
    matches!(term.kind(), T::Apply(name, arguments) if name.as_str() == MARKER && arguments.len() == 1)
}

/// The term without its mark.
pub(crate) fn assigned_value(term: &Term) -> &Term {
    match term.kind() {
        T::Apply(_, arguments) if is_marker(term) => assigned_value(&arguments[0]),
        _ => term,
    }
}

pub fn pending(x: &Name, value: &Term, post: &Formula) -> Formula {
    Formula::boxed(&Program::new(P::Assign(x.clone(), marked(value))), post)
}

/// The variable, value and postcondition of a pending assignment.
pub fn as_pending(formula: &Formula) -> Option<(&Name, &Term, &Formula)> {
    let F::Box(program, post) = formula.kind() else { return None };
    let P::Assign(x, value) = program.form() else { return None };
    is_marker(value).then(|| (x, assigned_value(value), post))
}

/// The formula behind all its pending assignments.
pub fn behind_pending(formula: &Formula) -> &Formula {
    as_pending(formula).map_or(formula, |(_, _, post)| behind_pending(post))
}

/// Keeps only the marks that stand on assignments, after a substitution of a marked value.
pub fn tidied(formula: &Formula) -> Formula {
    struct Tidying;
    impl Rebuild for Tidying {
        fn term(&mut self, term: &Term) -> Term {
            self.term_parts(assigned_value(term))
        }

        fn formula(&mut self, formula: &Formula) -> Formula {
            match as_pending(formula) {
                Some((x, value, post)) => pending(x, &self.term(value), &self.formula(post)),
                None => self.formula_parts(formula),
            }
        }
    }
    Tidying.formula(formula)
}

fn variable(text: &str) -> Option<Name> {
    Name::new(text).or_else(|| Name::with_prime(text))
}

/// A name that is shown as `name`, and is not `taken`.
pub fn stand_in(name: &Name, taken: impl Fn(&Name) -> bool) -> Name {
    let shown = shown_name(name);
    let (stem, index) =
        shown.as_str().split_at(shown.as_str().find(['_', '\'']).unwrap_or(shown.as_str().len()));
    let mut names = (0u64..).filter_map(|k| variable(&format!("{stem}{STAND_IN}{k}{index}")));
    names.find(|candidate| !taken(candidate)).expect("a stem takes any digits")
}

/// The name that a stand-in stands for. Any other name is shown as it is.
pub fn shown_name(name: &Name) -> Name {
    let original = name.as_str().split_once(STAND_IN).and_then(|(stem, rest)| {
        variable(&format!("{stem}{}", rest.trim_start_matches(|c: char| c.is_ascii_digit())))
    });
    original.unwrap_or_else(|| name.clone())
}

/// The formula as a user sees it, with every pending assignment carried out.
pub fn view(formula: &Formula) -> Formula {
    struct Showing;
    impl Rebuild for Showing {
        fn term(&mut self, term: &Term) -> Term {
            match term.kind() {
                T::Var(name) => term.rebuilt(T::Var(shown_name(name))),
                _ => self.term_parts(term),
            }
        }

        fn binder(&mut self, name: &Name) -> Name {
            shown_name(name)
        }
    }
    Showing.formula(&carried_out(formula))
}

/// As [`view`], but stand-ins keep their own names.
pub fn carried_out(formula: &Formula) -> Formula {
    match as_pending(formula) {
        Some((x, value, post)) => Substitution::new(x, value).formula(&carried_out(post)),
        None => map_children(formula, carried_out),
    }
}

/// Whether `value` can stand for each free `x` of a formula with nothing folded, even in programs.
pub fn is_admissible(formula: &Formula, x: &Name, value: &Term) -> bool {
    let mut substitution = Substitution::new(x, value);
    substitution.formula(formula);
    !substitution.clashes
}

/// What the binders so far have done to the variable and its value.
#[derive(Clone, Copy, PartialEq)]
enum Scope {
    Intact,
    Doubtful,
    Rebound,
}

struct Substitution<'a> {
    x: &'a Name,
    value: &'a Term,
    read: Variables,
    scope: Scope,
    clashes: bool,
}

impl<'a> Substitution<'a> {
    fn new(x: &'a Name, value: &'a Term) -> Self {
        Substitution { x, value, read: value.variables(), scope: Scope::Intact, clashes: false }
    }

    fn bind(&mut self, name: &Name) {
        if name == self.x {
            self.scope = Scope::Rebound;
        } else {
            self.may_bind(name);
        }
    }

    fn may_bind(&mut self, name: &Name) {
        if self.scope == Scope::Intact && (name == self.x || self.read.contains(name)) {
            self.scope = Scope::Doubtful;
        }
    }

    fn join(&mut self, other: Scope) {
        if self.scope != other {
            self.scope = Scope::Doubtful;
        }
    }
}

impl Rebuild for Substitution<'_> {
    fn term(&mut self, term: &Term) -> Term {
        match term.kind() {
            T::Var(name) if name == self.x && self.scope != Scope::Rebound => {
                self.clashes |= self.scope == Scope::Doubtful;
                self.value.clone()
            }
            _ => self.term_parts(term),
        }
    }

    fn formula(&mut self, formula: &Formula) -> Formula {
        let outer = self.scope;
        if let F::Forall(bound, _) | F::Exists(bound, _) = formula.kind() {
            self.bind(bound);
        }
        let result = self.formula_parts(formula);
        self.scope = outer;
        result
    }

    fn program(&mut self, program: &Program) -> Program {
        let before = self.scope;
        match program.form() {
            P::Choice(a, b) => {
                let left = self.program(a);
                let after_left = std::mem::replace(&mut self.scope, before);
                let right = self.program(b);
                self.join(after_left);
                program.rebuilt(P::Choice(left, right))
            }
            P::Loop(_) | P::Ode(..) => {
                let written = program.written();
                written.iter().for_each(|name| self.may_bind(name));
                let (inside, result) = (self.scope, self.program_parts(program));
                let evolves = matches!(program.form(), P::Ode(..)) && written.contains(self.x);
                self.clashes |= evolves && before != Scope::Rebound;
                self.join(inside);
                result
            }
            P::Assign(name, _) | P::AssignAny(name) => {
                let result = self.program_parts(program);
                self.bind(name);
                result
            }
            _ => self.program_parts(program),
        }
    }
}
