//! The run of a refutation, as a plot of each variable over time. The curves are read off the
//! certificate: they are its solutions, and the centres of its tubes.

use super::field::Plane;
use super::{path, rounded};
use dlcert_algebra::shape::{conjuncts, final_conditions, modality};
use dlcheck::Rule;
use dlcheck::certificate::{Certificate, Statement};
use dlcheck::syntax::{
    Formula, FormulaKind as F, Name, ProgramForm as P, Relation, Term, TermKind as T,
};
use serde::Serialize;
use std::collections::{BTreeMap, BTreeSet};

const MOST_CHARTS: usize = 6;
/// The points of one polynomial.
const SAMPLES: u32 = 12;
/// The height of a chart, as a share of its width.
const HEIGHT: f64 = 0.25;

#[derive(Serialize)]
pub(in crate::report) struct RunPlot {
    duration: String,
    charts: Vec<Chart>,
}

#[derive(Serialize)]
struct Chart {
    variable: String,
    low: String,
    high: String,
    last: String,
    curve: String,
}

/// A variable's value as a term in the time of a flow, from one time to another.
struct Arc<'c> {
    variable: &'c Name,
    value: Term,
    from: f64,
    to: f64,
}

struct Reading<'c> {
    certificate: &'c Certificate,
    values: BTreeMap<Name, f64>,
    now: f64,
    /// Times and values.
    curves: BTreeMap<Name, Vec<[f64; 2]>>,
    flowing: BTreeSet<Name>,
}

/// `None` unless time passes in the run.
pub(in crate::report) fn run_plot(
    certificate: &Certificate,
    start: &[(Name, Term)],
) -> Option<RunPlot> {
    let Statement::Dl(statement) = &certificate.statement else { return None };
    let (values, curves, flowing) = Default::default();
    let mut reading = Reading { certificate, values, now: 0.0, curves, flowing };
    for (x, value) in start {
        reading.values.insert(x.clone(), reading.number(value, None));
    }
    // A step of the run is a use of monotonicity, whose second premise goes on with the run.
    let mut leads_on = Vec::new();
    for step in &certificate.steps {
        leads_on.push(
            matches!(step.by, Rule::Monotone(..)) || step.premises.iter().any(|at| leads_on[*at]),
        );
    }
    let mut next = Some(certificate.root);
    while let Some(step) = next.map(|at| &certificate.steps[at]) {
        next = step.premises.iter().copied().rfind(|at| leads_on[*at]);
        if let (Rule::Monotone(goal, after), &[reached, rest]) =
            (&step.by, step.premises.as_slice())
        {
            if matches!(modality(goal)?.0.form(), P::Ode(..)) {
                reading.flow(reached)?;
            }
            reading.arrive(after);
            next = Some(rest);
        }
    }
    (reading.now > 0.0).then_some(())?;
    let tested = final_conditions(statement);
    let mut shown: Vec<&Name> = reading.curves.keys().collect();
    shown.sort_by_key(|x| (!tested.iter().any(|it| it.mentions(x)), !reading.flowing.contains(*x)));
    let charts = shown.into_iter().filter_map(|x| chart(x, &reading.curves[x], reading.now));
    Some(RunPlot { duration: rounded(reading.now), charts: charts.take(MOST_CHARTS).collect() })
}

/// A variable keeps its value until the next point.
fn chart(variable: &Name, points: &[[f64; 2]], duration: f64) -> Option<Chart> {
    let (last, values) = (points.last()?[1], points.iter().map(|[_, value]| *value));
    let (low, high) = (values.clone().reduce(f64::min)?, values.clone().reduce(f64::max)?);
    (low < high && values.clone().all(f64::is_finite)).then_some(())?;
    let place =
        |[time, value]: [f64; 2]| [time / duration, 1.0 - HEIGHT * (high - value) / (high - low)];
    let placed: Vec<_> = points.iter().copied().chain([[duration, last]]).map(place).collect();
    let [low, high, last] = [low, high, last].map(rounded);
    Some(Chart { variable: variable.to_string(), low, high, last, curve: path(&placed) })
}

fn sides(term: &Term) -> Option<(&Term, &Term)> {
    if let T::Sub(a, b) = term.kind() { Some((a, b)) } else { None }
}

fn variable(term: &Term) -> Option<&Name> {
    if let T::Var(x) = term.kind() { Some(x) } else { None }
}

impl<'c> Reading<'c> {
    fn number(&self, term: &Term, time: Option<(&Name, f64)>) -> f64 {
        let Some(clock) = time.map(|(clock, _)| clock.clone()).or_else(|| Name::new("time")) else {
            return f64::NAN;
        };
        let values =
            term.variables().into_iter().filter_map(|x| Some((x.clone(), *self.values.get(&x)?)));
        let plane = Plane { axes: [clock.clone(), clock], values: values.collect() };
        plane.value(term, [time.map_or(f64::NAN, |(_, time)| time); 2])
    }

    /// Takes the values that a formula gives, or the middles of its bounds.
    fn arrive(&mut self, state: &Formula) {
        let mut found: BTreeMap<Name, Vec<f64>> = BTreeMap::new();
        for fact in conjuncts(state) {
            if let F::Compare(_, a, b) = fact.kind()
                && let Some((x, value)) = variable(a).zip(Some(b)).or(variable(b).zip(Some(a)))
                && value.variables().is_empty()
            {
                found.entry(x.clone()).or_default().push(self.number(value, None));
            }
        }
        for (x, ends) in found {
            let value = ends.iter().sum::<f64>() / ends.len() as f64;
            let before = self.values.insert(x.clone(), value).filter(|_| self.now > 0.0);
            let curve = self.curves.entry(x).or_default();
            curve.extend(
                before
                    .filter(|_| curve.last().is_none_or(|it| it[0] < self.now))
                    .map(|it| [self.now, it]),
            );
            curve.push([self.now, value]);
        }
    }

    /// The rules of the steps that a step rests on, the last ones first.
    fn rules_above(&self, step: usize) -> Vec<&'c Rule> {
        let (mut pending, mut rules) = (BTreeSet::from([step]), Vec::new());
        while let Some(step) = pending.pop_last().map(|at| &self.certificate.steps[at]) {
            pending.extend(&step.premises);
            rules.push(&step.by);
        }
        rules
    }

    fn flow(&mut self, proof: usize) -> Option<()> {
        let rules = self.rules_above(proof);
        let (clock, duration, mut arcs) = self.tube(&rules).or_else(|| self.solution(&rules))?;
        arcs.sort_by(|a, b| a.from.total_cmp(&b.from));
        for Arc { variable, value, from, to } in arcs.into_iter().filter(|it| it.from < duration) {
            for k in 0..=SAMPLES {
                let time = from + (to.min(duration) - from) * f64::from(k) / f64::from(SAMPLES);
                let point = [self.now + time, self.number(&value, Some((&clock, time)))];
                self.curves.entry(variable.clone()).or_default().push(point);
            }
            self.flowing.insert(variable.clone());
        }
        self.now += duration;
        Some(())
    }

    fn solution(&self, rules: &[&'c Rule]) -> Option<(Name, f64, Vec<Arc<'c>>)> {
        let [Rule::OdeSolve { time, solution, .. }, Rule::Instantiate(_, duration), ..] = rules
        else {
            return None;
        };
        let to = self.number(duration, None);
        let arcs = solution.iter().map(|(variable, value)| Arc {
            variable,
            value: value.clone(),
            from: 0.0,
            to,
        });
        Some((time.clone(), to, arcs.collect()))
    }

    /// A chain with cofactors is about a solution. In a piece, the first of each two chains is
    /// about `radius - (x - centre)`, and the last ones about the clock.
    fn tube(&self, rules: &[&'c Rule]) -> Option<(Name, f64, Vec<Arc<'c>>)> {
        let (clock, duration) = rules.iter().find_map(|rule| {
            let Rule::OdeEnclose(goal) = rule else { return None };
            let (_, clock, end) =
                dlcert_algebra::shape::literals(modality(goal)?.1).into_iter().next()?;
            Some((variable(&clock)?.clone(), self.number(&end, None)))
        })?;
        let shadowed = |ghost: &'c Name| {
            let found = rules.iter().find_map(|rule| match rule {
                Rule::Instantiate(some, term) => match some.formula.kind() {
                    F::Exists(y, body)
                        if y == ghost && matches!(body.kind(), F::Compare(Relation::Eq, ..)) =>
                    {
                        variable(term)
                    }
                    _ => None,
                },
                _ => None,
            });
            found.unwrap_or(ghost)
        };
        let mut arcs = Vec::new();
        for rule in rules {
            let Rule::RealInduction(_, chains) = rule else { continue };
            let heads = || chains.iter().filter_map(|chain| sides(chain.terms.first()?));
            let mut times = heads()
                .filter(|(x, _)| variable(x) == Some(&clock))
                .map(|(_, it)| self.number(it, None));
            let (to, from) = (times.next().unwrap_or(duration), times.next().unwrap_or(0.0));
            let is_solution = chains.iter().any(|chain| !chain.cofactors.is_empty());
            let deviations =
                heads().filter_map(|head| if is_solution { Some(head) } else { sides(head.1) });
            arcs.extend(deviations.filter_map(|(x, centre)| {
                Some(Arc { variable: shadowed(variable(x)?), value: centre.clone(), from, to })
            }));
        }
        Some((clock, duration, arcs))
    }
}
