//! Comparisons as polynomials with a sign, exact and in floats.

use dlcert_algebra::Meter;
use dlcert_algebra::{Atoms, Condition, Known, Var};
use dlcert_numeric::{Measured, Tape};
use dlcheck::sequent::Signed;
use dlcheck::syntax::Relation;
use std::cmp::Ordering;
use std::rc::Rc;

/// A condition, ready for floats.
#[derive(Clone)]
pub(super) struct Constraint {
    pub condition: Condition,
    pub variables: Vec<Var>,
    pub tape: Tape,
}

/// A comparison of a sequent, with what it says in a state that falsifies the sequent.
#[derive(Clone)]
pub(super) struct Literal {
    pub signed: Signed,
    pub constraint: Rc<Constraint>,
}

impl std::ops::Deref for Literal {
    type Target = Constraint;

    fn deref(&self) -> &Constraint {
        &self.constraint
    }
}

impl std::ops::Deref for Constraint {
    type Target = Condition;

    fn deref(&self) -> &Condition {
        &self.condition
    }
}

impl Constraint {
    pub fn new(condition: Condition) -> Constraint {
        let poly = &condition.poly;
        let variables: Vec<Var> = poly.variables().into_iter().collect();
        Constraint { tape: Tape::of_poly(poly), condition, variables }
    }

    /// `None` for another formula than a comparison, or if the meter runs out.
    pub fn of(signed: &Signed, atoms: &mut Atoms, meter: &Meter) -> Option<Constraint> {
        let condition = Condition::of(signed, atoms, meter)?;
        meter.spend(3 + condition.poly.weight())?;
        Some(Constraint::new(condition))
    }

    pub fn mentions(&self, x: Var) -> bool {
        self.variables.binary_search(&x).is_ok()
    }

    /// The value, and the sum of the sizes of the terms, by which rounding errors are judged.
    pub fn measure(&self, value: impl Fn(Var) -> f64) -> (f64, f64) {
        let measured = self.tape.measure(|x| Measured::exactly(value(x as Var)));
        (measured.value, measured.size)
    }

    /// The coefficients of `x^0`, `x^1`, ... when the other variables have their values.
    pub fn along(&self, x: Var, value: impl Fn(Var) -> f64) -> Vec<f64> {
        let at = |y: usize| Measured::exactly(value(y as Var));
        let coefficients = self.poly.coefficients_in(x);
        coefficients.iter().map(|c| Tape::of_poly(c).measure(at).value).collect()
    }

    /// Whether it holds as far as floats can tell; a strict comparison must hold by a clear margin.
    pub fn accepts(&self, (value, size): (f64, f64)) -> bool {
        const NOISE: f64 = 1e-13;
        const MARGIN: f64 = 1e-8;
        match self.known {
            Known::Zero => value.abs() <= NOISE * size,
            Known::Nonzero => value.abs() > MARGIN * size,
            Known::Positive => value > MARGIN * size,
            Known::Nonnegative => value >= -NOISE * size,
        }
    }
}

/// Whether a number that compares so with zero stands in the relation to zero.
pub(super) fn admits(relation: Relation, sign: Ordering) -> bool {
    match relation {
        Relation::Eq => sign.is_eq(),
        Relation::Ne => sign.is_ne(),
        Relation::Lt => sign.is_lt(),
        Relation::Le => sign.is_le(),
        Relation::Gt => sign.is_gt(),
        Relation::Ge => sign.is_ge(),
    }
}

pub(super) fn constraints_of(literals: &[Literal]) -> Vec<&Constraint> {
    literals.iter().map(|literal| &*literal.constraint).collect()
}

pub(super) fn comparisons_of(literals: &[Literal]) -> Vec<Signed> {
    literals.iter().map(|literal| literal.signed.clone()).collect()
}
