//! Candidates that compare a flow with one whose quotients, roots and functions are at an extreme.

use super::{Cluster, Study};
use crate::liveness::bounds::Region;
use dlcert_algebra::rational_term;
use dlcert_algebra::shape::distinct;
use dlcert_goal::unused_name;
use dlcert_tactics::invariance::assumptions;
use dlcert_tactics::invariance::history::History;
use dlcert_tactics::solution::solve;
use dlcheck::syntax::Relation::{Ge, Le};
use dlcheck::syntax::{Equations, Formula, Term, TermKind as T};

/// How many corners of the domain are tried for a rate.
const CORNERS: usize = 2;

impl Study<'_> {
    /// Each rate that is no polynomial gives way to its value at a corner of the domain, or to a line
    /// whose slope is that of the rate at a corner. A variable of constant rate tells the time.
    pub(super) fn with_extreme_rates(
        &self,
        cluster: &Cluster,
        history: &mut History,
    ) -> Option<Vec<Formula>> {
        let (field, mut equations) = (&self.field, self.equations.clone());
        equations.retain(|(x, _)| cluster.names.contains(x));
        let is_curved = |rate: &Term| {
            let atoms = field.poly(rate).map(|it| it.variables()).unwrap_or_default();
            atoms
                .into_iter()
                .any(|var| field.evolves(var) && !matches!(field.atom(var).kind(), T::Var(_)))
        };
        equations.iter().find(|(_, rate)| is_curved(rate))?;
        let (clock, pace) = equations.iter().find_map(|(x, rate)| {
            Some((Term::var(x), field.poly(rate)?.as_constant().filter(|it| !it.is_zero())?))
        })?;
        let mut initial = |term: &Term| history.initial(term, &self.evolving);
        let passed = clock.minus(&initial(&clock)).over(&rational_term(&pace));
        let future = passed.compare_zero(Ge);
        let known = [assumptions(&self.throughout()), vec![future.clone()]].concat();
        let region = Region::new(&known, &self.evolving, self.meter);
        let time = unused_name("time", |name| self.space.position(name).is_some());
        let mut found = vec![future];
        for (order, corner) in (0..2).flat_map(|order| (0..CORNERS).map(move |at| (order, at))) {
            let mut extreme = |rate: &Term| match order {
                _ if !is_curved(rate) => Some(rate.clone()),
                0 => region.corners(rate).get(corner).cloned(),
                _ => Some(
                    initial(rate)
                        .plus(&region.corners(&self.rate(rate)?).get(corner)?.times(&passed)),
                ),
            };
            let simpler: Option<Equations> =
                equations.iter().map(|(x, rate)| Some((x.clone(), extreme(rate)?))).collect();
            for (x, value) in
                simpler.and_then(|it| solve(&it, &time, self.meter)).unwrap_or_default()
            {
                let value = initial(&value).substitute(&time, &passed);
                found.extend([Le, Ge].map(|side| Term::var(&x).compare(side, &value)));
            }
        }
        Some(distinct(found))
    }
}
