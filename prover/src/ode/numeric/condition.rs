//! Quantifier-free formulas over floats, with tolerances for rounding.

use super::{Space, Tape};
use crate::ode::formulas::{Sign, disjuncts, gap, normal_form};
use dlcert_algebra::shape::conjuncts;
use dlcheck::sequent::{Side, Signed};
use dlcheck::syntax::{Formula, FormulaKind as F, Relation};

/// Relative to a term's size: how far from zero still counts as zero.
const ROUNDING: f64 = 1e-11;
/// Relative to a term's size: how far from zero is surely not zero.
const MARGIN: f64 = 1e-5;
const LEAST_MARGIN: f64 = 1e-9;

#[derive(Clone)]
pub(crate) enum Condition {
    Atom(Tape, Sign),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

impl Condition {
    /// `None` if the formula has a quantifier, a modality or an undefined symbol.
    pub fn new(formula: &Formula, space: &Space) -> Option<Condition> {
        Condition::of_normal(&normal_form(formula, true), space)
    }

    /// What a state that falsifies a sequent makes of one of its formulas.
    pub fn assuming(signed: &Signed, space: &Space) -> Option<Condition> {
        Condition::of_normal(&normal_form(&signed.formula, signed.side == Side::Left), space)
    }

    fn of_normal(formula: &Formula, space: &Space) -> Option<Condition> {
        let each = |parts: Vec<Formula>| -> Option<Vec<Condition>> {
            parts.iter().map(|part| Condition::of_normal(part, space)).collect()
        };
        Some(match formula.kind() {
            F::True | F::And(..) => Condition::All(each(conjuncts(formula))?),
            F::False | F::Or(..) => Condition::Any(each(disjuncts(formula))?),
            F::Compare(Relation::Ne, a, b) => {
                Condition::Any(each(vec![a.compare(Relation::Lt, b), a.compare(Relation::Gt, b)])?)
            }
            _ => {
                let (term, sign) = gap(formula)?;
                Condition::Atom(Tape::new(&term, space)?, sign)
            }
        })
    }

    /// The same with every inequality strict.
    pub fn interior(self) -> Condition {
        let each = |parts: Vec<Condition>| parts.into_iter().map(Condition::interior).collect();
        match self {
            Condition::Atom(tape, Sign::Nonnegative) => Condition::Atom(tape, Sign::Positive),
            Condition::All(parts) => Condition::All(each(parts)),
            Condition::Any(parts) => Condition::Any(each(parts)),
            atom => atom,
        }
    }

    /// The effort of a hundred evaluations.
    pub fn cost(&self) -> u64 {
        match self {
            Condition::Atom(tape, _) => 2 * tape.cost() + 5,
            Condition::All(parts) | Condition::Any(parts) => {
                parts.iter().map(Condition::cost).sum()
            }
        }
    }

    /// Whether it holds up to rounding, and strict inequalities by a margin.
    pub fn holds(&self, point: &[f64]) -> bool {
        match self {
            Condition::Atom(tape, sign) => shortfall(tape, *sign, point) == 0.0,
            Condition::All(parts) => parts.iter().all(|part| part.holds(point)),
            Condition::Any(parts) => parts.iter().any(|part| part.holds(point)),
        }
    }

    /// Whether it fails by more than the error of a simulation.
    pub fn clearly_fails(&self, point: &[f64]) -> bool {
        match self {
            Condition::Atom(tape, sign) => {
                let (value, size) = tape.value_and_size(point);
                let excess = if *sign == Sign::Zero { value.abs() } else { -value };
                excess > 1e-4 * size + 1e-5
            }
            Condition::All(parts) => parts.iter().any(|part| part.clearly_fails(point)),
            Condition::Any(parts) => parts.iter().all(|part| part.clearly_fails(point)),
        }
    }

    /// Collects atoms that together imply the condition, taking a random side of each choice.
    pub(super) fn pick<'c>(
        &'c self,
        random: &mut fastrand::Rng,
        atoms: &mut Vec<(&'c Tape, Sign)>,
    ) -> Option<()> {
        match self {
            Condition::Atom(tape, sign) => atoms.push((tape, *sign)),
            Condition::All(parts) => parts.iter().try_for_each(|part| part.pick(random, atoms))?,
            Condition::Any(parts) => random.choice(parts)?.pick(random, atoms)?,
        }
        Some(())
    }
}

/// By how much the term has to rise to have the sign; zero if it has it already.
pub(super) fn shortfall(tape: &Tape, sign: Sign, point: &[f64]) -> f64 {
    let (value, size) = tape.value_and_size(point);
    let margin = MARGIN * size + LEAST_MARGIN;
    match sign {
        _ if !size.is_finite() => f64::NAN,
        Sign::Positive if value > margin => 0.0,
        Sign::Positive => 4.0 * margin - value,
        Sign::Nonnegative if value >= 0.0 => 0.0,
        _ if value.abs() <= ROUNDING * size => 0.0,
        _ => -value,
    }
}
