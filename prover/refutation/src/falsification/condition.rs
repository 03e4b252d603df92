//! Conditions on a simulated state, which knows which of its values a proof would have exactly.

use dlcert_algebra::normal::{disjuncts, normal_form};
use dlcert_algebra::rebuild::operands;
use dlcert_algebra::shape::conjuncts;
use dlcert_numeric::{Measured, Space, Tape};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Relation, Term, TermKind as T};

/// Relative to a term's size: how far from zero an exact value still counts as zero.
pub const ROUNDING: f64 = 1e-10;
/// Relative to a term's size: the least margin that an enclosure is trusted to keep.
const LEAST_MARGIN: f64 = 1e-6;

#[derive(Clone)]
pub struct State {
    /// A variable that has no value yet is not a number.
    pub values: Vec<f64>,
    /// For a value that is not exact, the size against which its error is measured.
    pub scales: Vec<Option<f64>>,
}

/// A term, ready to be evaluated.
pub struct Quantity {
    pub tape: Tape,
    pub variables: Vec<usize>,
    is_rational: bool,
}

impl Quantity {
    pub fn new(term: &Term, space: &Space) -> Option<Quantity> {
        let variables =
            term.variables().iter().map(|x| space.position(x)).collect::<Option<_>>()?;
        Some(Quantity { tape: Tape::new(term, space)?, variables, is_rational: is_rational(term) })
    }

    pub fn measure(&self, state: &State) -> Measured {
        self.tape.measure(|x| {
            let value = state.values[x];
            Measured { value, size: value.abs().max(state.scales[x].unwrap_or(0.0)) }
        })
    }

    pub fn is_exact(&self, state: &State) -> bool {
        self.is_rational && self.variables.iter().all(|x| state.scales[*x].is_none())
    }
}

fn is_rational(term: &Term) -> bool {
    !matches!(term.kind(), T::Root(..) | T::Apply(..))
        && operands(term).into_iter().all(is_rational)
}

/// The degree of a term in some quantity, given those of its variables. `None` for no polynomial.
pub fn degree(term: &Term, of: &dyn Fn(&Name) -> Option<u32>) -> Option<u32> {
    let parts =
        operands(term).into_iter().map(|it| degree(it, of)).collect::<Option<Vec<u32>>>()?;
    match (term.kind(), parts.as_slice()) {
        (T::Var(x), _) => of(x),
        (T::Neg(_) | T::Add(..) | T::Sub(..), _) => parts.iter().copied().max(),
        (T::Mul(..), [a, b]) => Some(a.saturating_add(*b)),
        (T::Div(..), [a, 0]) => Some(*a),
        (T::Pow(_, n), [a]) => Some(a.saturating_mul(*n)),
        _ => parts.iter().all(|it| *it == 0).then_some(0),
    }
}

/// `larger - smaller` compared with zero, by `=`, `!=`, `>=` or `>`.
pub struct Comparison {
    pub larger: Term,
    pub smaller: Term,
    pub gap: Quantity,
    pub relation: Relation,
    /// The gap's degree in each of its variables.
    pub degrees: Vec<Option<u32>>,
}

impl Comparison {
    fn new(relation: Relation, a: &Term, b: &Term, space: &Space) -> Option<Comparison> {
        let (larger, smaller, relation) = match relation {
            Relation::Le => (b.clone(), a.clone(), Relation::Ge),
            Relation::Lt => (b.clone(), a.clone(), Relation::Gt),
            other => (a.clone(), b.clone(), other),
        };
        let gap = larger.minus(&smaller);
        let degrees =
            gap.variables().into_iter().map(|x| degree(&gap, &|y| Some(u32::from(x == *y))));
        let degrees = degrees.collect();
        Some(Comparison { gap: Quantity::new(&gap, space)?, larger, smaller, relation, degrees })
    }

    pub fn holds_up_to_rounding(&self, Measured { value, size }: Measured) -> bool {
        let is_zero = value.abs() <= ROUNDING * size;
        match self.relation {
            Relation::Eq => is_zero,
            Relation::Ne => value.abs() > ROUNDING * size,
            Relation::Ge => is_zero || value > 0.0,
            _ => !is_zero && value > 0.0,
        }
    }

    fn margin(&self, state: &State) -> f64 {
        let gap = self.gap.measure(state);
        let margin = match self.relation {
            _ if self.gap.is_exact(state) => f64::from(u8::from(self.holds_up_to_rounding(gap))),
            Relation::Eq => 0.0,
            Relation::Ne => gap.value.abs() / gap.size,
            _ => gap.value / gap.size,
        };
        if margin > LEAST_MARGIN { margin } else { 0.0 }
    }
}

pub enum Condition {
    Compare(Box<Comparison>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

impl Condition {
    /// What floats cannot evaluate gets the truth value `unknown`.
    pub fn new(formula: &Formula, holds: bool, space: &Space, unknown: bool) -> Condition {
        let formula = normal_form(formula, holds);
        let each = |parts: Vec<Formula>| {
            parts.iter().map(|it| Condition::new(it, true, space, unknown)).collect()
        };
        match formula.kind() {
            F::True | F::And(..) => Condition::All(each(conjuncts(&formula))),
            F::False | F::Or(..) => Condition::Any(each(disjuncts(&formula))),
            F::Compare(relation, a, b)
                if let Some(it) = Comparison::new(*relation, a, b, space) =>
            {
                Condition::Compare(Box::new(it))
            }
            _ if unknown => Condition::All(Vec::new()),
            _ => Condition::Any(Vec::new()),
        }
    }

    pub fn conjuncts(&self) -> &[Condition] {
        if let Condition::All(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    pub fn comparisons(&self) -> Vec<&Comparison> {
        match self {
            Condition::Compare(comparison) => vec![comparison],
            Condition::All(parts) | Condition::Any(parts) => {
                parts.iter().flat_map(Self::comparisons).collect()
            }
        }
    }

    /// The least of each conjunction and the greatest of each disjunction.
    pub fn rated(&self, rate: &impl Fn(&Comparison) -> f64) -> f64 {
        match self {
            Condition::Compare(comparison) => rate(comparison),
            Condition::All(parts) => {
                parts.iter().map(|it| it.rated(rate)).fold(f64::INFINITY, f64::min)
            }
            Condition::Any(parts) => {
                parts.iter().map(|it| it.rated(rate)).fold(f64::NEG_INFINITY, f64::max)
            }
        }
    }

    pub fn holds_if(&self, holds: &impl Fn(&Comparison) -> bool) -> bool {
        match self {
            Condition::Compare(comparison) => holds(comparison),
            Condition::All(parts) => parts.iter().all(|it| it.holds_if(holds)),
            Condition::Any(parts) => parts.iter().any(|it| it.holds_if(holds)),
        }
    }

    /// Whether a proof could show it. What has a variable with no value yet may still hold.
    pub fn holds(&self, state: &State) -> bool {
        self.holds_if(&|it| {
            it.gap.variables.iter().any(|x| state.values[*x].is_nan()) || it.margin(state) > 0.0
        })
    }

    /// By how much it holds, relative to the sizes of the values.
    pub fn margin(&self, state: &State) -> f64 {
        self.rated(&|it| it.margin(state)).min(1.0)
    }

    /// Negative where it fails, and rising towards the states where it holds.
    pub fn nearness(&self, state: &State) -> f64 {
        self.rated(&|it| {
            let gap = it.gap.measure(state);
            match it.relation {
                _ if gap.value.is_nan() => f64::NEG_INFINITY,
                Relation::Eq | Relation::Ne if it.holds_up_to_rounding(gap) => f64::INFINITY,
                Relation::Eq => -gap.value.abs(),
                Relation::Ne => f64::NEG_INFINITY,
                _ => gap.value,
            }
        })
    }

    /// The effort of a hundred evaluations.
    pub fn cost(&self) -> u64 {
        self.comparisons().iter().map(|it| 3 * it.gap.tape.cost() + 3).sum()
    }
}
