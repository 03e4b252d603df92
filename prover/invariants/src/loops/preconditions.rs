//! Candidates from weakest preconditions: a postcondition's boundary, as seen from the moment at
//! which a flow turns round or meets another boundary. Each is a first integral of that flow; for
//! a car that brakes, it is the stopping distance. A flow that has no polynomial solution is taken
//! without its friction.

use super::Loop;
use super::enclosures::carried;
use crate::friction::frictionless;
use crate::instances::root;
use dlcert_algebra::Meter;
use dlcert_algebra::shape::{conditions, distinct, literals, statements};
use dlcert_algebra::{Atoms, Poly, Rational, Var};
use dlcert_goal::fresh_name;
use dlcert_tactics::solution::{along, solve};
use dlcheck::syntax::Relation::{Ge, Gt, Le, Lt};
use dlcheck::syntax::{Equations, Formula, FormulaKind as F, Name, ProgramForm as P, Term};

/// How many choices of the controller are followed for one ODE.
const MOST_SETTINGS: usize = 16;
/// How many delays in a row are looked back over, and how many candidates each may give.
const MOST_DELAYS: usize = 2;
const MOST_DELAYED: usize = 60;

pub fn at_turning_points(looped: &Loop, meter: &Meter) -> Vec<Formula> {
    let mut found = Vec::new();
    for statement in statements(looped.body) {
        if let P::Ode(equations, domain) = statement.form() {
            for flow in settings(equations, looped, meter) {
                found.extend(for_flow(&flow, domain, looped, meter).unwrap_or_default());
            }
        }
    }
    distinct(found)
}

/// The ODE with its control inputs at the extreme values that the loop's body gives them.
fn settings(equations: &Equations, looped: &Loop, meter: &Meter) -> Vec<Equations> {
    let is_input = |name: &&Name| {
        equations.iter().all(|(x, _)| x != *name) && equations.iter().any(|(_, e)| e.mentions(name))
    };
    looped.written.iter().filter(is_input).fold(vec![equations.clone()], |flows, input| {
        let values = extreme_values(input, looped, meter);
        let set = |flow: &Equations, value: &Term| {
            flow.iter().map(|(x, rate)| (x.clone(), rate.substitute(input, value))).collect()
        };
        let all = flows.iter().flat_map(|flow| values.iter().map(move |value| set(flow, value)));
        all.take(MOST_SETTINGS).collect()
    })
}

/// The constants that `input` is set to or compared with; failing those, the input itself.
fn extreme_values(input: &Name, looped: &Loop, meter: &Meter) -> Vec<Term> {
    let assigned = statements(looped.body).into_iter().filter_map(|part| match part.form() {
        P::Assign(name, value) if name == input => Some(value.clone()),
        _ => None,
    });
    let tested = conditions(looped.body).into_iter().flat_map(literals);
    let bounds = tested.filter_map(|(_, a, b)| root(&a.minus(&b), input, meter));
    let values = distinct(assigned.chain(bounds).filter(|value| !looped.changes(value)));
    if values.is_empty() { vec![Term::var(input)] } else { values }
}

/// The candidates as seen from earlier: before a timer runs out, and before it is set. For a train
/// whose brakes bite after a delay, that is the stopping distance with the rest of the delay.
pub fn before_delays(looped: &Loop, candidates: &[Formula], meter: &Meter) -> Vec<Formula> {
    let (mut found, mut latest) = (Vec::new(), candidates.to_vec());
    for _ in 0..MOST_DELAYS {
        let mut earlier = Vec::new();
        for statement in statements(looped.body) {
            let P::Ode(equations, _) = statement.form() else { continue };
            for (timer, left) in deadlines(equations, looped, meter) {
                for flow in settings(equations, looped, meter) {
                    earlier.extend(after(&flow, &left, &latest, looped, meter).unwrap_or_default());
                }
                let values = extreme_values(&timer, looped, meter);
                let set = earlier
                    .iter()
                    .flat_map(|it| values.iter().map(|value| it.substitute(&timer, value)));
                earlier.extend(set.collect::<Vec<_>>());
            }
        }
        latest = distinct(earlier.iter().filter_map(|it| expanded(it, meter)));
        latest.truncate(MOST_DELAYED);
        found.extend(latest.iter().cloned());
    }
    distinct(found)
}

/// Each clock that runs on from round to round, with the time until a bound that the body tests.
fn deadlines(equations: &Equations, looped: &Loop, meter: &Meter) -> Vec<(Name, Term)> {
    let (tests, lasting) = (conditions(looped.body), carried(looped));
    let mut found = Vec::new();
    for (timer, rate) in equations.iter().filter(|(x, _)| lasting.contains(x)) {
        let bounds = tests
            .iter()
            .flat_map(|it| literals(it))
            .filter_map(|(_, a, b)| root(&a.minus(&b), timer, meter));
        for bound in bounds.filter(|it| !looped.changes(it)) {
            let left = match rate {
                _ if *rate == Term::natural(1) => bound.minus(&Term::var(timer)),
                _ if *rate == Term::natural(1).negative() => Term::var(timer).minus(&bound),
                _ => continue,
            };
            found.push((timer.clone(), left));
        }
    }
    distinct(found)
}

/// That each candidate holds once the flow has run for this long.
fn after(
    flow: &Equations,
    duration: &Term,
    candidates: &[Formula],
    looped: &Loop,
    meter: &Meter,
) -> Option<Vec<Formula>> {
    let time = fresh_name("time", looped.goal);
    let solution = solution(flow, &time, meter)?;
    let later = |term: &Term| along(&solution, term).substitute(&time, duration);
    let each = candidates.iter().filter_map(|it| match it.kind() {
        F::Compare(relation, a, b) => Some(later(a).compare(*relation, &later(b))),
        _ => None,
    });
    Some(each.collect())
}

fn expanded(comparison: &Formula, meter: &Meter) -> Option<Formula> {
    let F::Compare(relation, a, b) = comparison.kind() else { return None };
    let mut atoms = Atoms::default();
    let gap = atoms.expand(&a.minus(b), meter)?;
    Some(atoms.term(&gap).compare_zero(*relation))
}

fn solution(flow: &Equations, time: &Name, meter: &Meter) -> Option<Equations> {
    solve(flow, time, meter).or_else(|| solve(&frictionless(flow, meter)?, time, meter))
}

fn for_flow(
    flow: &Equations,
    domain: &Formula,
    looped: &Loop,
    meter: &Meter,
) -> Option<Vec<Formula>> {
    let time = fresh_name("time", looped.goal);
    let solution = solution(flow, &time, meter)?;
    let mut atoms = Atoms::default();
    let clock = atoms.intern(&Term::var(&time));
    let mut course = |formula: &Formula| -> Option<Vec<_>> {
        let over_time = literals(formula).into_iter().map(|(relation, a, b)| {
            Some((relation, atoms.expand(&along(&solution, &a.minus(&b)), meter)?))
        });
        over_time.collect()
    };
    let goals: Option<Vec<_>> = looped.aims(meter).iter().map(&mut course).collect();
    let (goals, limits) = (goals?.concat(), course(domain)?);
    let boundaries = goals.iter().chain(&limits).map(|(_, gap)| gap.clone());
    let turns = goals.iter().map(|(_, gap)| gap.derivative(clock));
    let events: Vec<Poly> = boundaries.chain(turns).filter(|e| e.degree_in(clock) == 1).collect();
    let mut found = Vec::new();
    for (relation, gap) in goals.iter().filter(|(_, gap)| gap.degree_in(clock) > 0) {
        for event in &events {
            meter.spend((gap.terms().len() * event.terms().len()).pow(2) as u64)?;
            let term = atoms.term(&without_content(&at_event(gap, event, clock)));
            if looped.changes(&term) && !term.mentions(&time) {
                let signs = if matches!(relation, Lt | Gt) { [Gt, Lt] } else { [Ge, Le] };
                found.extend(signs.iter().map(|sign| term.compare_zero(*sign)));
            }
        }
    }
    Some(found)
}

/// The value of `gap` at the root of the linear `event`, cleared of denominators.
fn at_event(gap: &Poly, event: &Poly, clock: Var) -> Poly {
    let parts = event.coefficients_in(clock);
    let (numerator, denominator) = (-&parts[0], &parts[1]);
    let degree = gap.degree_in(clock);
    (0..).zip(gap.coefficients_in(clock)).fold(Poly::default(), |sum, (power, coefficient)| {
        &sum + &(&coefficient * &(&numerator.pow(power) * &denominator.pow(degree - power)))
    })
}

/// Divides by the monomial that all terms share, and by the leading coefficient.
fn without_content(poly: &Poly) -> Poly {
    let Some((_, scale)) = poly.leading() else { return poly.clone() };
    poly.without_common_monomial().scaled(&(Rational::ONE / scale))
}
