//! Polynomials in time that bound the variables of a flow whose inputs are bounded.

use super::Flow;
use crate::calculus::Calculus;
use dlcert_algebra::Rational;
use dlcert_algebra::shape::conjuncts;
use dlcheck::syntax::Relation::{Eq, Ge, Gt, Le, Lt};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Term};
use std::collections::BTreeMap;

/// For a variable and a direction, `true` for upward, a bound in terms of the time passed. The
/// clock's own name stands for that time.
type Bounds = BTreeMap<(Name, bool), Term>;

/// Candidates, each of which follows from those before it by integration. `first` names the
/// variables' first values.
pub(super) fn bounds_in_time(
    flow: &Flow,
    first: &[(Name, Name)],
    calculus: &mut Calculus,
) -> Vec<Formula> {
    let clocks = flow.rates.iter().zip(first).filter(|((_, rate), _)| *rate == Term::natural(1));
    let Some((clock, started)) = clocks.map(|(_, names)| names).next() else { return Vec::new() };
    let passed = Term::var(clock).minus(&Term::var(started));
    let (mut bounds, mut found) = (input_bounds(flow, calculus), Vec::new());
    for _ in &flow.rates {
        for ((x, rate), (_, old)) in flow.rates.iter().zip(first) {
            for upward in [true, false] {
                if !bounds.contains_key(&(x.clone(), upward))
                    && let Some(extreme) = extreme_rate(flow, rate, upward, &bounds, calculus)
                    && let Some(gain) = calculus.primitive(&extreme, clock)
                {
                    let bound = Term::var(old).plus(&gain);
                    let relation = if upward { Le } else { Ge };
                    found.extend((x != clock).then(|| {
                        Term::var(x).compare(relation, &bound.substitute(clock, &passed))
                    }));
                    bounds.insert((x.clone(), upward), bound);
                }
            }
        }
    }
    found
}

/// The constant bounds that the domain puts on each input.
fn input_bounds(flow: &Flow, calculus: &mut Calculus) -> Bounds {
    let mut bounds = Bounds::new();
    for conjunct in conjuncts(&flow.domain) {
        let F::Compare(relation @ (Eq | Ge | Gt | Le | Lt), a, b) = conjunct.kind() else {
            continue;
        };
        for u in &flow.inputs {
            if let Some((slope, _)) = calculus.linear_in(&a.minus(b), u)
                && let Some(limit) = calculus.root(&a.minus(b), u)
                && !flow.reads_input(&limit)
                && !limit.any_free(&mut |x| flow.evolves(x))
            {
                let upward = matches!(relation, Le | Lt) == (slope > Rational::ZERO);
                let directions = [Some(upward), (*relation == Eq).then_some(!upward)];
                bounds.extend(
                    directions
                        .into_iter()
                        .flatten()
                        .map(|upward| ((u.clone(), upward), limit.clone())),
                );
            }
        }
    }
    bounds
}

/// The rate, with each input and evolving variable at the bound that makes it extreme.
fn extreme_rate(
    flow: &Flow,
    rate: &Term,
    upward: bool,
    bounds: &Bounds,
    calculus: &mut Calculus,
) -> Option<Term> {
    let mut extremes = BTreeMap::new();
    for y in rate.variables().into_iter().filter(|y| flow.evolves(y) || flow.inputs.contains(y)) {
        let (slope, _) = calculus.linear_in(rate, &y)?;
        extremes.insert(y.clone(), bounds.get(&(y, upward == (slope > Rational::ZERO)))?.clone());
    }
    Some(rate.map_variables(&|y| extremes.get(y).cloned()))
}
