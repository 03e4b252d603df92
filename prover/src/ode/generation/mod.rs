//! Candidates for invariants that no hint gives.

mod barriers;
mod cluster;
mod conditions;
mod coordinates;
mod darboux_polynomials;
mod dissipation;
mod historical;
mod integrals;
mod scenarios;
mod separation;

use super::saturation::{MOST_TOGETHER, Saturation};
use dlcert_algebra::Poly;
use dlcert_algebra::normal::{disjuncts, gap, is_equation};
use dlcert_algebra::shape::{conjunction, conjuncts, distinct};

pub(super) use barriers::Role;
pub(super) use cluster::Cluster;
use dlcert_formats::Proof;
use dlcheck::syntax::{Formula, Relation};
use integrals::primitive;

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
            let proof = self.conclude_with_goals().or_else(|| {
                matches!(source, Source::Signs | Source::Darboux(1))
                    .then(|| self.adopt_together())?;
                self.conclude_with_goals()
            });
            if proof.is_some() {
                return proof;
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
        let goals: &[Formula] =
            &goals.iter().map(|goal| flow.without_kinks(goal)).collect::<Vec<_>>();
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
            Source::Darboux(degree) => {
                let polys = flow.darboux_polynomials(cluster, degree)?;
                // The signs of its partial derivatives tell apart the components of a polynomial's sign.
                let partials = polys.iter().filter(|p| p.degree() > 1).flat_map(|p| {
                    cluster.variables.iter().map(|var| primitive(&p.derivative(*var)))
                });
                let partials = distinct(partials.filter(|p| !flow.field.is_constant(p)));
                polys
                    .iter()
                    .flat_map(signs_and_bounds)
                    .chain(partials.iter().flat_map(|p| flow.signs(p)))
                    .collect()
            }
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

    /// Tries the largest set of waiting linear bounds whose boundary the flow seems not to cross.
    fn adopt_together(&mut self) {
        let flow = &self.flow;
        let mut bounds: Vec<(Poly, Formula)> = Vec::new();
        for candidate in self.waiting.iter().filter(|p| !is_equation(p) && !flow.knows(p)) {
            if let Some(p) = gap(candidate).and_then(|(p, _)| flow.field.poly(&p))
                && p.degree() == 1
                && bounds.iter().all(|(other, _)| *other != p)
                && flow.seems_initial(candidate)
            {
                bounds.push((p, candidate.clone()));
            }
        }
        let mut kept: Vec<Formula> = bounds.into_iter().map(|(_, bound)| bound).collect();
        while let Some(crossing) = flow.crossing(&conjunction(&kept)) {
            kept.retain(|bound| *bound != crossing.inequality);
        }
        if (2..=MOST_TOGETHER).contains(&kept.len()) && self.attempt(&conjunction(&kept)) {
            self.adopt(Vec::new());
        }
    }
}
