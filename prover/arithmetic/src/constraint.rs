//! Comparisons as polynomials with a sign, exact and in floats.

use dlcert_algebra::Meter;
use dlcert_algebra::{Atoms, Poly, Rational, Var};
use dlcert_numeric::{Measured, Tape};
use dlcheck::sequent::{Side, Signed};
use dlcheck::syntax::{FormulaKind as F, Relation};
use std::cmp::Ordering;
use std::rc::Rc;

/// `poly` stands in `relation` to zero, which is never `<` or `<=`.
#[derive(Clone)]
pub(super) struct Constraint {
    pub poly: Poly,
    pub relation: Relation,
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

impl Constraint {
    pub fn new(poly: Poly, relation: Relation) -> Constraint {
        let (poly, relation) = match relation {
            Relation::Lt => (-&poly, Relation::Gt),
            Relation::Le => (-&poly, Relation::Ge),
            _ => (poly, relation),
        };
        let variables: Vec<Var> = poly.variables().into_iter().collect();
        Constraint { tape: Tape::of_poly(&poly), poly, relation, variables }
    }

    /// `None` for another formula than a comparison, or if the meter runs out.
    pub fn of(signed: &Signed, atoms: &mut Atoms, meter: &Meter) -> Option<Constraint> {
        let F::Compare(relation, a, b) = signed.formula.kind() else { return None };
        let gap = &atoms.expand(a, meter)? - &atoms.expand(b, meter)?;
        meter.spend(3 + gap.weight())?;
        let holds = if signed.side == Side::Left { *relation } else { relation.negated() };
        Some(Constraint::new(gap, holds))
    }

    pub fn mentions(&self, x: Var) -> bool {
        self.variables.binary_search(&x).is_ok()
    }

    /// Whether it holds, if no variable occurs in it.
    pub fn constant_truth(&self) -> Option<bool> {
        Some(admits(self.relation, self.poly.as_constant()?.cmp(&Rational::ZERO)))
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
        match self.relation {
            Relation::Eq => value.abs() <= NOISE * size,
            Relation::Ne => value.abs() > MARGIN * size,
            Relation::Gt => value > MARGIN * size,
            _ => value >= -NOISE * size,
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
