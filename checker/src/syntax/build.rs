//! Short ways to write syntax in the rules.

use super::{Formula, FormulaKind as F, Name, Program, Relation, Term, TermKind as T};
use num_bigint::BigUint;

impl Term {
    pub fn var(name: &Name) -> Term {
        Term::new(T::Var(name.clone()))
    }

    pub fn natural(value: u32) -> Term {
        Term::new(T::Num(BigUint::from(value).into()))
    }

    pub fn plus(&self, other: &Term) -> Term {
        Term::new(T::Add(self.clone(), other.clone()))
    }

    pub fn minus(&self, other: &Term) -> Term {
        Term::new(T::Sub(self.clone(), other.clone()))
    }

    pub fn times(&self, other: &Term) -> Term {
        Term::new(T::Mul(self.clone(), other.clone()))
    }

    pub fn over(&self, other: &Term) -> Term {
        Term::new(T::Div(self.clone(), other.clone()))
    }

    pub fn negative(&self) -> Term {
        Term::new(T::Neg(self.clone()))
    }

    pub fn power(&self, exponent: u32) -> Term {
        Term::new(T::Pow(self.clone(), exponent))
    }

    pub fn compare(&self, relation: Relation, other: &Term) -> Formula {
        Formula::new(F::Compare(relation, self.clone(), other.clone()))
    }

    pub fn compare_zero(&self, relation: Relation) -> Formula {
        self.compare(relation, &Term::natural(0))
    }
}

impl Formula {
    pub fn truth(value: bool) -> Formula {
        Formula::new(if value { F::True } else { F::False })
    }

    pub fn negation(&self) -> Formula {
        Formula::new(F::Not(self.clone()))
    }

    pub fn and(&self, other: &Formula) -> Formula {
        Formula::new(F::And(self.clone(), other.clone()))
    }

    pub fn or(&self, other: &Formula) -> Formula {
        Formula::new(F::Or(self.clone(), other.clone()))
    }

    pub fn implies(&self, other: &Formula) -> Formula {
        Formula::new(F::Imply(self.clone(), other.clone()))
    }

    pub fn iff(&self, other: &Formula) -> Formula {
        Formula::new(F::Equiv(self.clone(), other.clone()))
    }

    pub fn forall(name: &Name, body: &Formula) -> Formula {
        Formula::new(F::Forall(name.clone(), body.clone()))
    }

    pub fn exists(name: &Name, body: &Formula) -> Formula {
        Formula::new(F::Exists(name.clone(), body.clone()))
    }

    pub fn boxed(program: &Program, body: &Formula) -> Formula {
        Formula::new(F::Box(program.clone(), body.clone()))
    }

    pub fn diamond(program: &Program, body: &Formula) -> Formula {
        Formula::new(F::Diamond(program.clone(), body.clone()))
    }
}
