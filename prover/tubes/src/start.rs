//! A box around the states that a goal assumes.

use crate::Effort;
use crate::decimal::near;
use crate::facts::{Facts, Value};
use crate::glue::assumed;
use crate::scene::Scene;
use dlcert_algebra::shape::{conjunction, conjuncts, free_variables, is_modal};
use dlcert_algebra::{Rational, to_float};
use dlcert_numeric::{Condition, Solver, Space};
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{Formula, Name, Relation, Term, TermKind as T, Variables};
use std::collections::BTreeMap;

/// For at most so many variables are bounds sought that no linear assumption states.
const MOST_ROUND: usize = 4;

/// The comparisons that a goal assumes or denies.
pub fn comparisons(goal: &Sequent) -> Vec<Signed> {
    let assumptions =
        goal.side(Left).filter(|it| !is_modal(it)).flat_map(conjuncts).map(|it| Left.of(&it));
    assumptions
        .chain(goal.side(Right).map(|it| Right.of(it)))
        .filter(|it| assumed(it).is_some())
        .collect()
}

/// Bounds of the `wanted` variables. They are yet to be proved.
pub fn start_box(goal: &Sequent, wanted: &Variables, effort: Effort) -> Option<Facts> {
    let (given, mut facts) = (comparisons(goal), Facts::default());
    loop {
        let (mut scene, mut ends) =
            (Scene::new(&facts, effort), BTreeMap::<Name, [Vec<Rational>; 2]>::new());
        for signed in &given {
            let mut open = free_variables(&signed.formula);
            open.retain(|x| facts.value(&Term::var(x)).is_none());
            if let (1, Some(x)) = (open.len(), open.first()) {
                let found = scene.linear_bounds(signed, x).unwrap_or_default();
                let known = ends.entry(x.clone()).or_default();
                known.iter_mut().zip(found).for_each(|(known, found)| known.extend(found));
            }
        }
        let before = facts.values.len();
        for (x, [lows, highs]) in ends {
            if let (Some(low), Some(high)) = (lows.into_iter().max(), highs.into_iter().min()) {
                let value = if low >= high { Value::Exact(low) } else { Value::Between(low, high) };
                facts.values.push((Term::var(&x), value));
            }
        }
        if facts.values.len() == before {
            break;
        }
    }
    let missing: Vec<&Name> =
        wanted.iter().filter(|x| facts.value(&Term::var(x)).is_none()).collect();
    let is_assumed = |x: &&Name| given.iter().any(|it| it.formula.mentions(x));
    (missing.len() <= MOST_ROUND && missing.iter().all(is_assumed)).then_some(())?;
    for x in missing {
        facts.values.push((Term::var(x), sampled_bounds(&given, x, effort)?));
    }
    facts.values.retain(|(term, _)| matches!(term.kind(), T::Var(x) if wanted.contains(x)));
    Some(facts)
}

impl Scene<'_> {
    /// The lower and the upper bound that a comparison puts on `x`, if it is linear in that.
    fn linear_bounds(&mut self, signed: &Signed, x: &Name) -> Option<[Option<Rational>; 2]> {
        let (a, b, relation) = assumed(signed).filter(|it| it.2 != Relation::Ne)?;
        let (gap, x) = (self.expand(&a.minus(b))?, self.atoms.intern(&Term::var(x)));
        let [rest, slope] = gap.coefficients_in(x).try_into().ok()?;
        let slope = self.reduced(&slope)?.0.as_constant().filter(|it| !it.is_zero())?;
        let range = self.range(&rest.scaled(&(-Rational::ONE / &slope)))?;
        let is_lower = slope > Rational::ZERO;
        let is_both = relation == Relation::Eq;
        Some([
            (is_both || is_lower).then(|| range.low()),
            (is_both || !is_lower).then(|| range.high()),
        ])
    }
}

/// A little more than the range in which Newton's method finds states.
fn sampled_bounds(given: &[Signed], x: &Name, effort: Effort) -> Option<Value> {
    let holding =
        |it: &Signed| if it.side == Left { it.formula.clone() } else { it.formula.negation() };
    let all: Formula = conjunction(&given.iter().map(holding).collect::<Vec<_>>());
    let space = Space::new(free_variables(&all));
    let (condition, at) = (Condition::new(&all, &space)?, space.position(x)?);
    let mut solver = Solver::new(space.dimension(), effort.meter());
    let first = solver.find(&[&condition])?;
    let mut end = |sign: f64| {
        let (mut point, mut step) = (first.clone(), 1.0);
        for _ in 0..24 {
            let bound = crate::decimal::number(&near(point[at] + sign * step, step / 100.0)?);
            let beyond =
                Term::var(x).compare(if sign > 0.0 { Relation::Ge } else { Relation::Le }, &bound);
            match solver.find_from(point.clone(), &[&condition, &Condition::new(&beyond, &space)?])
            {
                Some(next) => (point, step) = (next, 2.0 * step),
                None => step /= 3.0,
            }
        }
        (step < 0.1).then_some(point[at])
    };
    let (low, high) = (end(-1.0)?, end(1.0)?);
    let slack = (high - low) / 50.0;
    let (low, high) = (near(low - slack, slack / 4.0)?, near(high + slack, slack / 4.0)?);
    (to_float(&low) < to_float(&high)).then_some(Value::Between(low, high))
}
