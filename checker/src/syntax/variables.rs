//! Which variables a piece of syntax reads and writes.

use super::{Formula, FormulaKind as F, Name, Program, ProgramForm as P, Term, TermKind as T};
use std::collections::BTreeSet;

pub type Variables = BTreeSet<Name>;

/// A test on variables.
type Wanted<'a> = &'a mut dyn FnMut(&Name) -> bool;

impl Term {
    /// Whether `wanted` holds of some variable of the term.
    pub fn any_free(&self, wanted: Wanted) -> bool {
        match self.kind() {
            T::Var(x) => wanted(x),
            T::Num(_) => false,
            T::Neg(a) | T::Pow(a, _) | T::Root(a, _) | T::Abs(a) => a.any_free(wanted),
            T::Add(a, b) | T::Sub(a, b) | T::Mul(a, b) => a.any_free(wanted) || b.any_free(wanted),
            T::Div(a, b) | T::Min(a, b) | T::Max(a, b) => a.any_free(wanted) || b.any_free(wanted),
            T::Apply(_, args) => args.iter().any(|a| a.any_free(wanted)),
        }
    }

    pub fn mentions(&self, name: &Name) -> bool {
        self.any_free(&mut |x| x == name)
    }

    pub fn variables(&self) -> Variables {
        let mut found = Variables::new();
        self.any_free(&mut |x| {
            found.insert(x.clone());
            false
        });
        found
    }
}

impl Formula {
    /// Whether `wanted` holds of some free variable. Only quantifiers bind: every variable that a
    /// program reads or writes counts as free, which errs on the safe side in every rule.
    pub fn any_free(&self, wanted: Wanted) -> bool {
        match self.kind() {
            F::True | F::False => false,
            F::Compare(_, a, b) => a.any_free(wanted) || b.any_free(wanted),
            F::Predicate(_, args) => args.iter().any(|a| a.any_free(wanted)),
            F::Not(p) => p.any_free(wanted),
            F::And(p, q) | F::Or(p, q) | F::Imply(p, q) | F::Equiv(p, q) => {
                p.any_free(wanted) || q.any_free(wanted)
            }
            F::Forall(bound, p) | F::Exists(bound, p) => {
                p.any_free(&mut |x| x != bound && wanted(x))
            }
            F::Box(a, p) | F::Diamond(a, p) => a.any_free(wanted) || p.any_free(wanted),
        }
    }

    pub fn mentions(&self, name: &Name) -> bool {
        self.any_free(&mut |x| x == name)
    }
}

impl Program {
    /// Whether `wanted` holds of some variable that the program reads or writes.
    pub fn any_free(&self, wanted: Wanted) -> bool {
        match self.form() {
            P::Assign(x, e) => wanted(x) || e.any_free(wanted),
            P::AssignAny(x) => wanted(x),
            P::Test(p) => p.any_free(wanted),
            P::Ode(equations, domain) => {
                equations.iter().any(|(x, e)| wanted(x) || e.any_free(wanted))
                    || domain.any_free(wanted)
            }
            P::Sequence(a, b) | P::Choice(a, b) => a.any_free(wanted) || b.any_free(wanted),
            P::Loop(a) | P::Dual(a) => a.any_free(wanted),
            P::Call(_) => false,
        }
    }

    /// Whether the other player has a say in it. A game inside a test does not count.
    pub fn is_game(&self) -> bool {
        match self.form() {
            P::Dual(_) => true,
            P::Sequence(a, b) | P::Choice(a, b) => a.is_game() || b.is_game(),
            P::Loop(a) => a.is_game(),
            P::Assign(..) | P::AssignAny(_) | P::Test(_) | P::Ode(..) | P::Call(_) => false,
        }
    }

    /// The variables that some run may change.
    pub fn written(&self) -> Variables {
        let mut found = Variables::new();
        let mut pending = vec![self];
        while let Some(program) = pending.pop() {
            match program.form() {
                P::Assign(x, _) | P::AssignAny(x) => found.extend([x.clone()]),
                P::Test(_) | P::Call(_) => {}
                P::Ode(equations, _) => found.extend(equations.iter().map(|(x, _)| x.clone())),
                P::Sequence(a, b) | P::Choice(a, b) => pending.extend([a, b]),
                P::Loop(a) | P::Dual(a) => pending.push(a),
            }
        }
        found
    }
}
