//! Variables that stand for the inverse of a polynomial or of its root, as `1/distance` does where a
//! flow under gravity has been made polynomial.

use super::integrals::{combination, relations};
use super::{Cluster, Study};
use dlcert_algebra::templates::template;
use dlcert_algebra::{Poly, Rational, Var};
use dlcert_tactics::invariance::assumptions;
use dlcheck::syntax::{Formula, Relation};

const MOST_MONOMIALS: usize = 200;

impl Study<'_> {
    pub(super) fn reciprocals(&self, cluster: &Cluster) -> Vec<Formula> {
        cluster.variables.iter().filter_map(|r| self.reciprocal(*r, cluster)).collect()
    }

    /// If `r' = r^(n+1)*q`, then `1/r^n` has the rate `-n*q`. So does a quadratic `p` of the other
    /// variables perhaps, and then `r^n*p = 1` is kept.
    fn reciprocal(&self, r: Var, cluster: &Cluster) -> Option<Formula> {
        let (field, rate) = (&self.field, &self.field.rates[&r]);
        let n = rate.common_monomial().exponent(r).checked_sub(1).filter(|n| *n > 0)?;
        let wanted = rate.exact_quotient(&Poly::var(r).pow(n + 1))?.scaled(&Rational::from(n));
        let others = Vec::from_iter(cluster.variables.iter().copied().filter(|x| *x != r));
        let monomials = template(&others, 2, MOST_MONOMIALS)?;
        let basis = Vec::from_iter(monomials.into_iter().skip(1).map(Poly::monomial));
        let rates = basis.iter().map(|m| field.lie(m)).chain([Some(wanted)]);
        let weights = relations(&rates.collect::<Option<Vec<_>>>()?, self.meter)?.pop()?;
        let scale = weights.last().filter(|it| !it.is_zero())?;
        let p = combination(&weights, &basis).scaled(&(Rational::ONE / scale));
        let start = field.zeros(&assumptions(&self.at_start()));
        let power = Poly::var(r).pow(n);
        let first = start.reduce(&power, self.meter)?.as_constant().filter(|it| !it.is_zero())?;
        let offset = &Poly::constant(Rational::ONE / first) - &start.reduce(&p, self.meter)?;
        let product = field.is_constant(&offset).then(|| &power * &(&p + &offset))?;
        Some(field.term(&product).compare(Relation::Eq, &field.term(&Poly::constant(1))))
    }
}
