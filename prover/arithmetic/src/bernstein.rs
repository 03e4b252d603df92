//! Signs of polynomials on a box, read off their Bernstein coefficients. On a side that has only
//! one end, Taylor coefficients at that end take their place.

use crate::witness::Fact;
use dlcert_algebra::Meter;
use dlcert_algebra::{Poly, Rational, Var};

/// One end of a side, with the fact that `x - at` (lower) or `at - x` (upper) is not negative.
#[derive(Clone)]
pub(super) struct End {
    pub at: Rational,
    pub fact: Fact,
}

#[derive(Clone)]
pub(super) struct Side {
    pub x: Var,
    pub lower: Option<End>,
    pub upper: Option<End>,
    /// How often it has been divided.
    pub cuts: u32,
}

impl Side {
    /// The coefficients of `poly` in this side's basis, which are free of its variable.
    pub fn coefficients(&self, poly: &Poly, meter: &Meter) -> Option<Vec<Poly>> {
        let degree = poly.degree_in(self.x);
        meter.spend(1 + poly.weight() * u64::from(degree))?;
        let (origin, step) = match (&self.lower, &self.upper) {
            _ if degree == 0 => return Some(vec![poly.clone()]),
            (Some(lower), Some(upper)) => (&lower.at, &upper.at - &lower.at),
            (Some(lower), None) => (&lower.at, Rational::ONE),
            (None, Some(upper)) => (&upper.at, Rational::NEG_ONE),
            (None, None) => return None,
        };
        let shifted = &Poly::var(self.x).scaled(&step) + &Poly::constant(origin.clone());
        let mut coefficients = poly.substitute(self.x, &shifted).coefficients_in(self.x);
        if self.is_bounded() {
            let degree = coefficients.len() - 1;
            for (k, c) in coefficients.iter_mut().enumerate() {
                *c = c.scaled(&(Rational::ONE / binomial(degree, k)));
            }
            for k in (0..degree).flat_map(|first| (first..degree).rev()) {
                coefficients[k + 1] = &coefficients[k + 1] + &coefficients[k];
            }
        }
        Some(coefficients)
    }

    pub fn is_bounded(&self) -> bool {
        self.lower.is_some() && self.upper.is_some()
    }

    /// That the `k`th polynomial of the basis is not negative.
    pub fn basis(&self, degree: usize, k: usize) -> Fact {
        let power = |end: &End, n| (0..n).fold(Fact::one(), |power, _| power.times(&end.fact));
        match (&self.lower, &self.upper) {
            (Some(lower), Some(upper)) => {
                let weight = binomial(degree, k) / (&upper.at - &lower.at).pow(degree);
                power(lower, k).times(&power(upper, degree - k)).scaled(weight)
            }
            (Some(end), None) | (None, Some(end)) => power(end, k),
            (None, None) => Fact::one(),
        }
    }
}

fn binomial(n: usize, k: usize) -> Rational {
    (0..k).fold(Rational::ONE, |c, i| c * Rational::from(n - i) / Rational::from(i + 1))
}

/// A bound below which `poly` does not fall on the box, if there is one that is not negative.
pub(super) fn lower_bound(poly: &Poly, sides: &[Side], meter: &Meter) -> Option<Rational> {
    let Some((side, rest)) = sides.split_first() else {
        return poly.as_constant().filter(|value| *value >= Rational::ZERO);
    };
    let coefficients = side.coefficients(poly, meter)?;
    let bounds: Vec<Rational> =
        coefficients.iter().map(|c| lower_bound(c, rest, meter)).collect::<Option<_>>()?;
    if side.is_bounded() { bounds.into_iter().min() } else { bounds.into_iter().next() }
}

/// That `poly` is not negative on the box, or positive if its [`lower_bound`] is.
pub(super) fn bounded_below(
    poly: &Poly,
    bound: Rational,
    sides: &[Side],
    meter: &Meter,
) -> Option<Fact> {
    let excess = expansion(&(poly - &Poly::constant(bound.clone())), sides, meter)?;
    Some(Fact::sum([(Rational::ONE, excess), (bound, Fact::one())]))
}

fn expansion(poly: &Poly, sides: &[Side], meter: &Meter) -> Option<Fact> {
    let Some((side, rest)) = sides.split_first() else {
        return poly
            .as_constant()
            .filter(|value| *value >= Rational::ZERO)
            .map(|value| Fact::one().scaled(value));
    };
    let coefficients = side.coefficients(poly, meter)?;
    let degree = coefficients.len() - 1;
    let parts = coefficients.iter().enumerate().filter(|(_, c)| !c.is_zero()).map(|(k, c)| {
        meter.spend((degree * degree) as u64)?;
        Some((
            Rational::ONE,
            side.basis(degree, k).metered_times(&expansion(c, rest, meter)?, meter)?,
        ))
    });
    parts.collect::<Option<Vec<_>>>().map(Fact::sum)
}
