//! Comparisons as polynomials with a sign, exact and in floats.

use dlcert_algebra::Meter;
use dlcert_algebra::{Atoms, Poly, Rational, Var, to_float};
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
    /// Each term's coefficient and powers, the variables given by their place in `variables`.
    pub terms: Vec<(f64, Vec<(usize, i32)>)>,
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
        let place =
            |(x, exponent): &(Var, u32)| (variables.partition_point(|y| y < x), *exponent as i32);
        let terms =
            poly.terms().map(|(m, c)| (to_float(c), m.powers().iter().map(place).collect()));
        let terms = terms.collect();
        Constraint { poly, relation, variables, terms }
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
        self.terms.iter().fold((0.0, 0.0), |(sum, size), (c, powers)| {
            let factors = powers.iter().map(|(at, n)| value(self.variables[*at]).powi(*n));
            let term = c * factors.product::<f64>();
            (sum + term, size + term.abs())
        })
    }

    /// The coefficients of `x^0`, `x^1`, ... when the other variables have their values.
    pub fn along(&self, x: Var, value: impl Fn(Var) -> f64) -> Vec<f64> {
        let mut coefficients = vec![0.0; self.poly.degree_in(x) as usize + 1];
        for (c, powers) in &self.terms {
            let (mut degree, mut factor) = (0, *c);
            for (at, n) in powers {
                if self.variables[*at] == x {
                    degree = *n as usize
                } else {
                    factor *= value(self.variables[*at]).powi(*n)
                }
            }
            coefficients[degree] += factor;
        }
        coefficients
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
