//! Quantifier-free formulas over floats, with tolerances for rounding.

use super::{Space, Tape};
use dlcert_algebra::normal::{disjuncts, gap, normal_form};
use dlcert_algebra::shape::conjuncts;
use dlcheck::sequent::{Side, Signed};
use dlcheck::syntax::{Formula, FormulaKind as F, Relation};

/// Relative to a term's size: how far from zero still counts as zero.
const ROUNDING: f64 = 1e-11;
/// Relative to a term's size: how far from zero is surely not zero.
const MARGIN: f64 = 1e-5;
const LEAST_MARGIN: f64 = 1e-9;

#[derive(Clone)]
pub enum Condition {
    Atom(Tape, Relation),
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
            Condition::Atom(tape, Relation::Ge) => Condition::Atom(tape, Relation::Gt),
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
            Condition::Atom(tape, sign) => meets(tape, *sign, point),
            Condition::All(parts) => parts.iter().all(|part| part.holds(point)),
            Condition::Any(parts) => parts.iter().any(|part| part.holds(point)),
        }
    }

    /// Whether it fails by more than the error of a simulation.
    pub fn clearly_fails(&self, point: &[f64]) -> bool {
        match self {
            Condition::Atom(tape, sign) => {
                let (value, size) = tape.value_and_size(point);
                let excess = if *sign == Relation::Eq { value.abs() } else { -value };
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
        atoms: &mut Vec<(&'c Tape, Relation)>,
    ) -> Option<()> {
        match self {
            Condition::Atom(tape, sign) => atoms.push((tape, *sign)),
            Condition::All(parts) => parts.iter().try_for_each(|part| part.pick(random, atoms))?,
            Condition::Any(parts) => random.choice(parts)?.pick(random, atoms)?,
        }
        Some(())
    }
}

/// Whether the term has the sign, up to rounding; a strict one by a margin.
pub(super) fn meets(tape: &Tape, sign: Relation, point: &[f64]) -> bool {
    let (value, size) = tape.value_and_size(point);
    size.is_finite()
        && match sign {
            Relation::Gt => value > MARGIN * size + LEAST_MARGIN,
            Relation::Ge => value >= -ROUNDING * size,
            _ => value.abs() <= ROUNDING * size,
        }
}
