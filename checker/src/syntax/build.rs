//! Short ways to write syntax in the rules.

use super::{Formula, FormulaKind as F, Name, Program, Relation, Term, TermKind as T};
use num_bigint::BigUint;

/// Each row is a function that builds a node of the given kind from its arguments, in order.
macro_rules! builders {
    ($($name:ident($($argument:ident: $type:ty),*) => $kind:path,)*) => {
        $(pub fn $name($($argument: &$type),*) -> Self { Self::new($kind($($argument.clone()),*)) })*
    };
}

impl Term {
    builders! {
        var(name: Name) => T::Var,
        plus(self: Term, other: Term) => T::Add,
        minus(self: Term, other: Term) => T::Sub,
        times(self: Term, other: Term) => T::Mul,
        over(self: Term, other: Term) => T::Div,
        negative(self: Term) => T::Neg,
    }

    pub fn natural(value: u32) -> Term {
        Term::new(T::Num(BigUint::from(value).into()))
    }

    pub fn power(&self, exponent: u32) -> Term {
        Term::new(T::Pow(self.clone(), exponent))
    }

    pub fn root(&self, degree: u32) -> Term {
        Term::new(T::Root(self.clone(), degree))
    }

    pub fn compare(&self, relation: Relation, other: &Term) -> Formula {
        Formula::new(F::Compare(relation, self.clone(), other.clone()))
    }

    pub fn compare_zero(&self, relation: Relation) -> Formula {
        self.compare(relation, &Term::natural(0))
    }
}

impl Formula {
    builders! {
        negation(self: Formula) => F::Not,
        and(self: Formula, other: Formula) => F::And,
        or(self: Formula, other: Formula) => F::Or,
        implies(self: Formula, other: Formula) => F::Imply,
        iff(self: Formula, other: Formula) => F::Equiv,
        forall(name: Name, body: Formula) => F::Forall,
        exists(name: Name, body: Formula) => F::Exists,
        boxed(program: Program, body: Formula) => F::Box,
        diamond(program: Program, body: Formula) => F::Diamond,
    }

    pub fn truth(value: bool) -> Formula {
        Formula::new(if value { F::True } else { F::False })
    }
}
