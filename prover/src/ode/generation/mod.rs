//! Candidates for invariants that no hint gives.

mod barriers;
mod cluster;
mod conditions;
mod darboux_polynomials;
mod integrals;
mod separation;

use super::formulas::disjuncts;
use super::history::History;
use super::saturation::Saturation;
use crate::algebra::{Poly, Rational};
use crate::search::shape::{conjuncts, distinct};

pub(super) use cluster::{Cluster, template};
use dlcert_formats::Proof;
use dlcheck::syntax::{Formula, Relation};

/// A way to find candidates, with the degree of its template.
#[derive(Clone, Copy, Debug)]
pub(super) enum Source {
    Signs,
    Equations(u32),
    Integrals(u32),
    Darboux(u32),
}

impl Saturation<'_> {
    /// Saturates with the source's candidates, for each cluster of the goals that are open.
    pub fn generate(&mut self, source: Source) -> Option<Proof> {
        for cluster in self.clusters() {
            let mut goals = self.open.clone();
            goals.retain(|goal| Cluster::of(goal, &self.flow) == cluster);
            if goals.is_empty() {
                continue;
            }
            let meter = self.flow.meter;
            let found =
                meter.within(meter.remaining() / 2, || self.candidates(source, &cluster, &goals));
            self.adopt(found.unwrap_or_default());
            if let Some(proof) = self.conclude_with_goals() {
                return Some(proof);
            }
        }
        None
    }

    fn clusters(&self) -> Vec<Cluster> {
        let changing = self.open.iter().filter(|goal| self.flow.changes(goal));
        distinct(changing.map(|goal| Cluster::of(goal, &self.flow)))
    }

    fn candidates(
        &self,
        source: Source,
        cluster: &Cluster,
        goals: &[Formula],
    ) -> Option<Vec<Formula>> {
        let flow = &self.flow;
        let signs_and_bounds = |p: &Poly| [flow.signs(p), flow.initial_bounds(p)].concat();
        Some(match source {
            Source::Signs => {
                let sides = goals.iter().flat_map(disjuncts).flat_map(|side| conjuncts(&side));
                let polys = flow.model_polynomials(cluster, goals);
                let variables = cluster.variables.iter().map(|var| Poly::var(*var));
                (sides.filter(|side| !flow.simulation_leaves(side)))
                    .chain(polys.iter().flat_map(|p| flow.signs(p)))
                    .chain(variables.flat_map(|x| flow.initial_bounds(&x)))
                    .collect()
            }
            Source::Equations(degree) => {
                let zeros = flow.lasting_zeros(cluster, degree)?;
                zeros.iter().map(|p| flow.field.term(p).compare_zero(Relation::Eq)).collect()
            }
            Source::Integrals(degree) => {
                let kept = |p: &Poly| {
                    flow.initial_value(p).map_or_else(|| signs_and_bounds(p), |value| vec![value])
                };
                flow.first_integrals(cluster, degree)?.iter().flat_map(kept).collect()
            }
            Source::Darboux(degree) => flow
                .darboux_polynomials(cluster, degree)?
                .iter()
                .flat_map(signs_and_bounds)
                .collect(),
        })
    }

    /// Adds candidates to those that wait for more facts, and tries all up to a fixed point.
    fn adopt(&mut self, candidates: Vec<Formula>) {
        let mut waiting = distinct([candidates, std::mem::take(&mut self.waiting)].concat());
        loop {
            let known = self.flow.facts.len();
            waiting.retain(|candidate| {
                !self.is_worth_trying(candidate)
                    || (self.flow.is_news(candidate) && !self.attempt(candidate))
            });
            if self.flow.facts.len() == known {
                break;
            }
        }
        self.waiting = waiting;
    }

    /// Candidates that compare with initial values: first integrals keep theirs, and variables
    /// may move one way only.
    pub fn historical_candidates(&self, history: &mut History) -> Vec<Formula> {
        let (flow, mut found) = (&self.flow, Vec::new());
        for cluster in self.clusters() {
            let mut with_initial = |p: &Poly, relation| {
                let term = flow.field.term(p);
                term.compare(relation, &history.initial(&term, &flow.evolving))
            };
            let integrals = (1..=4).rev().find_map(|degree| flow.first_integrals(&cluster, degree));
            found.extend(integrals.iter().flatten().map(|p| with_initial(p, Relation::Eq)));
            for var in &cluster.variables {
                let rate = flow.field.term(&flow.field.rates[var]);
                let kept = [Relation::Ge, Relation::Le].into_iter();
                let kept =
                    kept.filter(|relation| !flow.simulation_leaves(&rate.compare_zero(*relation)));
                found.extend(kept.map(|relation| with_initial(&Poly::var(*var), relation)));
            }
        }
        distinct(found)
    }
}

/// The rational with the smallest denominator between two floats; zero if one is not finite.
fn simplest_within(low: f64, high: f64) -> Rational {
    match (Rational::try_from(low), Rational::try_from(high)) {
        (Ok(low), Ok(high)) => Rational::simplest_in(low, high),
        _ => Rational::ZERO,
    }
}
