//! Two searches take turns at a goal, with rising effort: the tableau, which is guided by floats
//! and good at many variables, and coverings, which are exact and good at quantifiers.

use crate::branch::Branch;
use crate::covering::{Covered, Solution, Wishes};
use crate::model::{Point, Values, simple_numbers};
use crate::tableau::{Open, Tableau};
use crate::{Arithmetic, State, state_text};
use dlcert_algebra::real::{self, Real};
use dlcert_algebra::shape::subformulas;
use dlcert_algebra::{MILLISECOND, Rational, Round, Var, rounds, to_float};
use dlcert_formats::Proof;
use dlcert_goal::{Attempt, Failure, stuck};
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::Left;
use dlcheck::syntax::{FormulaKind as F, Name, Term, TermKind as T};
use std::cell::{Cell, LazyCell};
use std::collections::BTreeSet;

/// What one conjunction may cost in the first pass over a goal.
const FIRST_EFFORT: u64 = 10 * MILLISECOND;
/// Each search is stopped after this many times as much. The tableau's lemmas stay.
const LEAD: u64 = 4;
/// The effort for a goal that is false in floats does not grow with an allowance beyond this.
const MOST_DOUBT: u64 = 20_000 * MILLISECOND;

/// Why a goal is not proved.
pub(crate) enum Doubt {
    Unknown,
    /// Floats falsify it.
    Approximate(Point),
    /// These values falsify it, if the quantifiers are as floats judge them.
    Suspected(Solution),
    False(Solution),
}

pub(crate) type Finding = Result<Proof, Doubt>;

/// The turns of the two searches at one goal.
pub(crate) struct Passes<'a, 'm> {
    arithmetic: &'a Arithmetic<'m>,
    goal: &'a Sequent,
    wishes: Wishes,
    /// How many orders of the variables have been tried.
    orders: u64,
}

/// How well a goal suits coverings, from best to worst. They are sure to settle the first two
/// kinds, given the effort.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Fragment {
    QuantifiedLinear,
    LinearOrUnivariate,
    /// Few variables have a degree above two.
    LowDegree,
    Other,
}

impl Fragment {
    /// The effort for coverings in a round.
    fn share(self, effort: u64) -> u64 {
        if self == Fragment::Other { effort / 2 } else { effort.saturating_mul(LEAD) }
    }
}

impl<'a, 'm> Passes<'a, 'm> {
    pub fn new(arithmetic: &'a Arithmetic<'m>, goal: &'a Sequent, wishes: Wishes) -> Self {
        Passes { arithmetic, goal, wishes, orders: 0 }
    }

    /// Shows each finding to `judge`, with the round's effort, until that returns something.
    /// Coverings go first, as they are quick at small goals and at false ones.
    pub fn run<T>(&mut self, mut judge: impl FnMut(Finding, u64) -> Option<T>) -> Option<T> {
        let fragment = self.fragment();
        rounds(FIRST_EFFORT, self.arithmetic.meter).find_map(|round| {
            let left = self.arithmetic.meter.remaining();
            let (own, other) = match fragment {
                Fragment::QuantifiedLinear => (round.effort.saturating_mul(4 * LEAD), 1),
                _ => (fragment.share(round.effort).min(left / 2), LEAD),
            };
            judge(self.by_covering(round.number, own), round.effort)
                .or_else(|| judge(self.by_tableau(round, other), round.effort))
        })
    }

    fn by_tableau(&mut self, Round { number, effort }: Round, conjunctions: u64) -> Finding {
        let arithmetic = self.arithmetic;
        let patience = Cell::new(if number == 0 { 4 } else { 0 });
        let tableau = Tableau { arithmetic, effort, round: number, patience, wants_exact: false };
        let close = || tableau.close(Branch::default(), self.goal.0.clone(), 0);
        let closed = arithmetic.meter.within(effort.saturating_mul(conjunctions), close);
        closed.map_err(|open| match open {
            Open::Unknown => Doubt::Unknown,
            Open::Approximate(point) => {
                let count = arithmetic.atoms.borrow().all().len() as Var;
                self.wishes = (0..count).filter_map(|x| Some((x, near(point.get(x))?))).collect();
                Doubt::Approximate(point)
            }
            Open::Solved { values, certain } => {
                self.wishes = values.clone().into_iter().collect();
                let solution = values.into_iter().map(|(x, it)| (x, Real::Rational(it))).collect();
                if certain { Doubt::False(solution) } else { Doubt::Suspected(solution) }
            }
        })
    }

    /// The order of the variables matters a great deal, so later rounds try several.
    fn by_covering(&mut self, round: usize, effort: u64) -> Finding {
        let (arithmetic, meter) = (self.arithmetic, self.arithmetic.meter);
        let others = 2 * round.min(3) as u64;
        let new = (self.orders + 1..=self.orders + others).map(|at| (at, effort / 2 / others));
        self.orders += others;
        let mut attempts =
            [(0, if others == 0 { effort } else { effort / 2 })].into_iter().chain(new);
        let found = attempts.find_map(|(order, share)| {
            meter.within(share, || arithmetic.cover(self.goal, order, &self.wishes))
        });
        match found {
            Some(Covered::Closed(proof)) => Ok(proof),
            Some(Covered::Solved { solution, is_certain: true }) => Err(Doubt::False(solution)),
            _ => Err(Doubt::Unknown),
        }
    }

    fn fragment(&self) -> Fragment {
        let (mut degree, mut variables, mut steep) = (0, BTreeSet::new(), BTreeSet::new());
        let (mut is_quantified, mut is_pure) = (false, true);
        for part in self.goal.0.iter().flat_map(|signed| subformulas(&signed.formula)) {
            is_pure &= !matches!(part.kind(), F::Predicate(..) | F::Box(..) | F::Diamond(..));
            is_quantified |= matches!(part.kind(), F::Forall(..) | F::Exists(..));
            if let Some(literal) = self.arithmetic.literal(&Left.of(part)) {
                degree = degree.max(literal.poly.degree());
                variables.extend(literal.variables.iter().copied());
                steep.extend(
                    literal.variables.iter().copied().filter(|x| literal.poly.degree_in(*x) > 2),
                );
            }
        }
        is_pure &= variables.iter().all(|x| matches!(self.arithmetic.atom(*x).kind(), T::Var(_)));
        match degree {
            ..=1 if is_pure && is_quantified => Fragment::QuantifiedLinear,
            _ if is_pure && (degree <= 1 || variables.len() == 1) => Fragment::LinearOrUnivariate,
            _ if steep.len() * if is_quantified { 2 } else { 4 } <= variables.len() => {
                Fragment::LowDegree
            }
            _ => Fragment::Other,
        }
    }
}

/// A short rational near a float.
fn near(value: f64) -> Option<Rational> {
    let is_near = |number: &_| (to_float(number) - value).abs() <= 1e-3 * value.abs() + 1e-9;
    simple_numbers(value).into_iter().find(is_near)
}

impl<'m> Arithmetic<'m> {
    /// The tableau goes first, as its proofs are the shorter.
    pub(crate) fn prove_in_passes(&self, goal: &Sequent) -> Attempt {
        let (allowed, mut passes) =
            (self.meter.remaining(), Passes::new(self, goal, Wishes::new()));
        let mut doubt = Doubt::Unknown;
        let breach = LazyCell::new(|| self.needs_laws(goal).then(|| self.breaking_point(goal))?);
        for round in rounds(FIRST_EFFORT, self.meter) {
            doubt = match passes.by_tableau(round, LEAD) {
                Ok(proof) => return Ok(proof),
                Err(certain @ Doubt::False(_)) => {
                    return Err(stuck(goal, self.failure(goal, &certain)));
                }
                Err(doubt) => Option::clone(&breach).map_or(doubt, Doubt::Approximate),
            };
            let fragment = passes.fragment();
            let is_decidable = fragment <= Fragment::LinearOrUnivariate;
            let is_doubted = matches!(doubt, Doubt::Approximate(_)) && !is_decidable;
            let effort = if is_doubted { round.effort / 2 } else { fragment.share(round.effort) };
            let effort = effort.min(self.meter.remaining());
            match (passes.by_covering(round.number, effort), &doubt) {
                (Ok(proof), _) => return Ok(proof),
                (Err(certain @ Doubt::False(_)), _) => {
                    return Err(stuck(goal, self.failure(goal, &certain)));
                }
                _ if is_decidable => {}
                (_, Doubt::Unknown) => {}
                (_, Doubt::Suspected(_))
                    if fragment == Fragment::LowDegree
                        && round.effort <= allowed.min(MOST_DOUBT) / 30 => {}
                // Floats can be fooled, by a multiple root for one, so the goal gets a small share.
                _ if round.effort > allowed.min(MOST_DOUBT) / 120 => break,
                _ => {}
            }
        }
        Err(stuck(goal, self.failure(goal, &doubt)))
    }

    /// For a goal that needs no search to speak of.
    pub(crate) fn by_tableau(&self, goal: &Sequent) -> Option<Proof> {
        let round = Round { number: 1, effort: 4 * FIRST_EFFORT };
        Passes::new(self, goal, Wishes::new()).by_tableau(round, LEAD).ok()
    }

    pub(crate) fn failure(&self, goal: &Sequent, doubt: &Doubt) -> Failure {
        let near = |source: &str, value: &dyn Fn(Var) -> f64| {
            let value = |x: &Name| value(self.atoms.borrow_mut().intern(&Term::var(x)));
            let variables = self.state(goal, &Values::new()).into_keys();
            let values: Vec<_> = variables.map(|x| format!(" {x} = {:.4}", value(&x))).collect();
            let place = if values.is_empty() { "" } else { " near" };
            let what = "a subgoal, though perhaps not the statement, is broken";
            format!("{source}{what}{place}{}", values.join(",")).into()
        };
        match doubt {
            Doubt::Unknown if self.meter.spend(0).is_none() => Failure::exhausted(self.meter),
            Doubt::Unknown => "no witness found".into(),
            Doubt::Approximate(point) => near("floats suggest that ", &|x| point.get(x)),
            Doubt::Suspected(solution) => {
                let state = self.rational_state(goal, solution).unwrap_or_default();
                let place = if state.is_empty() { "" } else { " where " };
                let doubt = match self.needs_laws(goal) {
                    true => "no law of a function or instance of a quantifier was found that helps",
                    false => "no instance of a quantifier was found that helps",
                };
                format!("{doubt}{place}{}", state_text(&state)).into()
            }
            Doubt::False(solution) => match self.rational_state(goal, solution) {
                Some(state) => Failure::False(state),
                None => {
                    let point = self.point(solution);
                    near("", &|x| point.approximate(&point.get(x).value))
                }
            },
        }
    }

    pub(crate) fn point(&self, solution: &Solution) -> real::Point<'m> {
        let mut point = real::Point::new(self.meter);
        solution.iter().for_each(|(x, value)| point.set(*x, value.clone()));
        point
    }

    /// `None` if a free variable of the goal has an irrational value.
    fn rational_state(&self, goal: &Sequent, solution: &Solution) -> Option<State> {
        let values = solution.iter().filter_map(|(x, value)| Some((*x, value.rational()?)));
        let state = self.state(goal, &values.collect());
        let is_free = |x: &Var| state.keys().any(|name| Term::var(name) == self.atom(*x));
        solution.iter().all(|(x, value)| value.rational().is_some() || !is_free(x)).then_some(state)
    }
}
