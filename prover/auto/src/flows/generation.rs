//! Trying the candidates that no hint gives.

use super::saturation::{MOST_TOGETHER, Saturation};
use dlcert_algebra::Poly;
use dlcert_algebra::normal::{gap, is_equation};
use dlcert_algebra::shape::{conjunction, conjuncts, distinct};
use dlcert_formats::Proof;
use dlcert_invariants::flows::{Cluster, Role, Source};
use dlcheck::syntax::{Formula, Term};

/// How many times in a row a barrier cuts off states at which the flow leaves a goal.
const MOST_EXCLUSIONS: usize = 5;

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
            let found = meter
                .within(meter.remaining() / 2, || self.flow.candidates(source, &cluster, &goals));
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

    /// Looks for barriers of this degree for each goal that is open.
    pub fn separate(&mut self, role: Role, degree: u32) -> Option<Proof> {
        for goal in self.open.clone() {
            let flow = &self.flow;
            if !self.open.contains(&goal) || !flow.changes(&goal) || flow.simulation_leaves(&goal) {
                continue;
            }
            let (cluster, smooth) = (Cluster::of(&goal, flow), flow.without_kinks(&goal));
            for part in conjuncts(&smooth) {
                if role == Role::Auxiliary {
                    self.exclude_crossings(&part, &cluster, degree);
                } else if self.flow.is_news(&part) {
                    self.find_barrier(
                        &self.flow.open_half(&part, &cluster),
                        &cluster,
                        degree,
                        role,
                    );
                }
            }
            self.adopt(Vec::new());
            if let Some(proof) = self.conclude_with_goals() {
                return Some(proof);
            }
        }
        None
    }

    /// Cuts off the whole place at which the flow leaves the goal, or else one state of it.
    fn exclude_crossings(&mut self, goal: &Formula, cluster: &Cluster, degree: u32) {
        for _ in 0..MOST_EXCLUSIONS {
            let Some(crossing) = self.flow.crossing(goal) else { return };
            let places = [crossing.place, self.flow.at_state(cluster, &crossing.state)];
            if !places
                .iter()
                .any(|bad| self.find_barrier(&bad.negation(), cluster, degree, Role::Auxiliary))
            {
                return;
            }
        }
    }

    fn find_barrier(&mut self, goal: &Formula, cluster: &Cluster, degree: u32, role: Role) -> bool {
        let accept = |barrier: &Formula, g: &Term| self.invariant(barrier, std::slice::from_ref(g));
        self.flow.barrier(goal, cluster, degree, role, &accept).is_some_and(|it| self.record(&it))
    }

    pub fn clusters(&self) -> Vec<Cluster> {
        let changing = self.open.iter().filter(|goal| self.flow.changes(goal));
        distinct(changing.map(|goal| Cluster::of(goal, &self.flow)))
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
