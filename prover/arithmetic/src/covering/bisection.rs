//! Conflicts of degree three and more. The line is cut at rational points until on each piece one
//! bound is plainly false. That serves wherever the conflict has some margin.

use super::Covering;
use super::conflict::Bound;
use super::lemma::Lemma;
use crate::bernstein::Side;
use crate::subdivision::{middle, widest_side};
use crate::witness::Fact;
use dlcert_algebra::{Known, Poly, Rational, Var, simplest_within, to_float};

impl Covering<'_, '_> {
    pub(super) fn by_bisection(
        &mut self,
        x: Var,
        bounds: &[Bound],
        core: &[Bound],
    ) -> Option<Lemma> {
        let (lines, curves): (Vec<&Bound>, Vec<&Bound>) =
            core.iter().partition(|it| it.degree == 1);
        if let ([line], [curve]) = (&lines[..], &curves[..])
            && let Some(lemma) = self.by_taylor(x, curve, line)
        {
            return Some(lemma);
        }
        let is_fixed = |bound: &&Bound| {
            bound.fact.poly.degree() == 1 && bound.fact.poly.variables().len() == 1
        };
        let fixed: Vec<&Bound> = bounds.iter().filter(is_fixed).collect();
        let side = widest_side(x, &fixed.iter().map(|it| it.fact.clone()).collect::<Vec<_>>());
        for curve in curves {
            let meet =
                |ranges: super::ranges::Ranges, end: &&Bound| ranges.meet(&end.ranges, &self.point);
            if fixed.iter().try_fold(curve.ranges.clone(), meet)?.is_empty()
                && let Some(lemma) = self.by_bernstein(curve, &side)
            {
                return Some(lemma);
            }
        }
        self.by_cases(x, bounds, &(&Poly::var(x) - &Poly::constant(middle(&side))), &|_, _, _| {
            Some(())
        })
    }

    /// `None` unless the bound's coefficients in the side's basis show it to be false.
    fn by_bernstein(&mut self, bound: &Bound, side: &Side) -> Option<Lemma> {
        let coefficients = side.coefficients(&-&bound.fact.poly, self.meter)?;
        // The basis adds up to one on a bounded side, and otherwise starts with one.
        let with_margin = if side.is_bounded() { coefficients.len() } else { 1 };
        let mut least = f64::INFINITY;
        for (at, c) in coefficients.iter().enumerate() {
            let value = self.point.estimate(c)?;
            (value >= 0.0).then_some(())?;
            least = if at < with_margin { least.min(value) } else { least };
        }
        let is_weak = !bound.fact.is_strict();
        let margin =
            if is_weak { simplest_within(least / 64.0, least / 8.0) } else { Rational::ZERO };
        (!is_weak || to_float(&margin) > 0.0).then_some(())?;
        let mut parts = vec![(Rational::ONE, bound.fact.clone()), (margin.clone(), Fact::one())];
        for (at, c) in coefficients.iter().enumerate() {
            let margin =
                Poly::constant(if at < with_margin { margin.clone() } else { Rational::ZERO });
            let excess = self.shown(&(c - &margin), Known::Nonnegative)?;
            let basis = side.basis(coefficients.len() - 1, at);
            parts.push((Rational::ONE, excess.metered_times(&basis, self.meter)?));
        }
        self.absurdity(Fact::sum(parts))
    }
}
