//! Candidates that bound an affine flow by its Taylor polynomials in a clock. Each follows from
//! those of lower order, as `cos t >= 1 - t^2/2` does from `sin t <= t`.

use super::{Cluster, Study};
use dlcert_algebra::normal::sum;
use dlcert_algebra::{Poly, Rational};
use dlcert_tactics::invariance::history::History;
use dlcheck::syntax::Formula;
use dlcheck::syntax::Relation::{Ge, Le};

const HIGHEST_ORDER: u32 = 7;
const MOST_VARIABLES: usize = 4;

impl Study<'_> {
    pub(super) fn taylor_bounds(
        &self,
        cluster: &Cluster,
        history: &mut History,
    ) -> Option<Vec<Formula>> {
        let field = &self.field;
        let clock = *field.rates.iter().find(|(_, rate)| **rate == Poly::constant(1))?.0;
        let is_affine = |rate: &&Poly| rate.degree() <= 1;
        let is_small = cluster.variables.len() <= MOST_VARIABLES && cluster.parameters.is_empty();
        (is_small && cluster.rates(self).iter().all(is_affine)).then_some(())?;
        let mut initial = |p: &Poly| history.initial(&field.term(p), &self.evolving);
        let passed = field.atom(clock).minus(&initial(&Poly::var(clock)));
        let mut found = vec![passed.compare_zero(Ge)];
        let mut series: Vec<_> =
            cluster.variables.iter().map(|x| (*x, Poly::var(*x), Vec::new())).collect();
        for order in 0..=HIGHEST_ORDER {
            for (x, coefficient, terms) in series.iter_mut().filter(|(_, it, _)| !it.is_zero()) {
                terms.push(initial(coefficient).times(&passed.power(order)));
                *coefficient =
                    field.lie(coefficient)?.scaled(&(Rational::ONE / Rational::from(order + 1)));
                found
                    .extend([Le, Ge].map(|side| field.atom(*x).compare(side, &sum(terms.clone()))));
            }
        }
        Some(found)
    }
}
