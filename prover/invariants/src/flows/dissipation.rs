//! Candidates that compare a flow with the same flow without its friction.

use super::Study;
use super::cluster::Cluster;
use crate::friction::{frictionless, without_relaxation};
use dlcert_algebra::Poly;
use dlcert_goal::unused_name;
use dlcert_tactics::invariance::history::History;
use dlcert_tactics::solution::solve;
use dlcheck::syntax::Relation::{Ge, Le};
use dlcheck::syntax::{Equations, Formula, Name, Term};

impl Study<'_> {
    pub(super) fn without_friction(
        &self,
        cluster: &Cluster,
        history: &mut History,
    ) -> Vec<Formula> {
        let mut equations = self.equations.to_vec();
        equations.retain(|(x, _)| cluster.names.contains(x));
        let Some(ideal) = frictionless(&equations, self.meter) else { return Vec::new() };
        let mut found = self.bounds_in_time(&equations, &ideal, history).unwrap_or_default();
        found.extend(self.fading_integrals(cluster, &ideal, history).unwrap_or_default());
        found
    }

    /// If a clock tells the time, each variable may stay on one side of its first value, of its first
    /// tangent, and of its solutions without friction and without relaxation.
    fn bounds_in_time(
        &self,
        equations: &Equations,
        ideal: &Equations,
        history: &mut History,
    ) -> Option<Vec<Formula>> {
        let (clock, _) = equations.iter().find(|(_, rate)| *rate == Term::natural(1))?;
        let time = unused_name("time", |name| self.space.position(name).is_some());
        let first = equations.iter().map(|(x, _)| (x.clone(), Term::var(x)));
        let tangents = (equations.iter().filter(|(x, rate)| rate.mentions(x)))
            .map(|(x, rate)| (x.clone(), Term::var(x).plus(&rate.times(&Term::var(&time)))));
        let simpler = [ideal.clone(), without_relaxation(equations)];
        let solution = simpler.iter().filter_map(|it| solve(it, &time, self.meter)).flatten();
        let mut initial = |term: &Term| history.initial(term, &self.evolving);
        let passed = Term::var(clock).minus(&initial(&Term::var(clock)));
        let bounds = |(x, value): (Name, Term)| {
            let value = initial(&value).substitute(&time, &passed);
            [Le, Ge].map(|side| Term::var(&x).compare(side, &value))
        };
        Some(first.chain(tangents).chain(solution).flat_map(bounds).collect())
    }

    /// A first integral of the flow without friction moves as the simulated runs move it.
    fn fading_integrals(
        &self,
        cluster: &Cluster,
        ideal: &Equations,
        history: &mut History,
    ) -> Option<Vec<Formula>> {
        let field = &self.field;
        let rate = |(x, rate): &(Name, Term)| {
            Some((field.poly(&Term::var(x))?.variables().pop_first()?, field.poly(rate)?))
        };
        let rates = ideal.iter().map(rate).collect::<Option<_>>()?;
        let lie = |p: &Poly| field.lie_along(p, &rates);
        let integrals = [4, 2].iter().find_map(|degree| self.kept_by(&lie, cluster, *degree))?;
        let mut found = Vec::new();
        for p in integrals {
            let (term, change) = (field.term(&p), field.term(&field.lie(&p)?));
            let kept = [Le, Ge].into_iter();
            let kept = kept.filter(|sign| !self.simulation_leaves(&change.compare_zero(*sign)));
            found.extend(
                kept.map(|sign| term.compare(sign, &history.initial(&term, &self.evolving))),
            );
        }
        Some(found)
    }
}
