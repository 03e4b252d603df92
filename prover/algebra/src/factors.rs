//! Factors of polynomials. They are irreducible wherever some variable has degree one or two.

use crate::{Meter, Monomial, Poly, Rational, Var};
use dashu_base::{SquareRoot, UnsignedAbs};

impl Poly {
    /// The multiple with coprime integer coefficients, the leading one positive.
    pub fn normal(&self) -> Poly {
        let is_negative = self.leading().is_some_and(|(_, c)| *c < Rational::ZERO);
        let factor = if is_negative { Rational::NEG_ONE } else { Rational::ONE } / self.content();
        if factor.is_one() { self.clone() } else { self.scaled(&factor) }
    }

    /// Normal polynomials of which this is the product, but for a constant. Each comes as often as
    /// it divides. `None` if the meter runs out.
    pub fn factors(&self, meter: &Meter) -> Option<Vec<Poly>> {
        let common = self.common_monomial();
        let powers = common.powers().iter();
        let mut found: Vec<Poly> =
            powers.flat_map(|&(x, n)| std::iter::repeat_n(Poly::var(x), n as usize)).collect();
        let mut rest = if found.is_empty() { self.clone() } else { self.without_common_monomial() };
        meter.spend(1 + rest.weight())?;
        let variables = rest.variables();
        let Some(x) = variables.iter().copied().min_by_key(|x| rest.degree_in(*x)) else {
            return Some(found);
        };
        if rest.degree() > 1 {
            // A factor without `x` divides every coefficient, so it is one of the shortest's.
            let coefficients = rest.coefficients_in(x).into_iter().filter(|c| !c.is_zero());
            let shortest = coefficients.min_by_key(|c| c.terms().len())?;
            for factor in shortest.factors(meter)?.into_iter().filter(|f| f.terms().len() > 1) {
                meter.spend(1 + rest.weight())?;
                if let Some(quotient) = rest.exact_quotient(&factor) {
                    rest = quotient;
                    found.push(factor);
                }
            }
        }
        match rest.proper_factor(x, meter) {
            Some((factor, other)) => {
                found.extend([factor.factors(meter)?, other.factors(meter)?].concat())
            }
            None => found.push(rest.normal()),
        }
        meter.spend(0).map(|()| found)
    }

    /// Two factors, of a polynomial that has no factor without `x`.
    fn proper_factor(&self, x: Var, meter: &Meter) -> Option<(Poly, Poly)> {
        let candidates = match self.coefficients_in(x).as_slice() {
            [_, _] => return None,
            [c, b, a] => {
                let four_ac = a.times(c, meter)?.scaled(&4.into());
                let root = (&b.times(b, meter)? - &four_ac).square_root(meter)?;
                (&self.derivative(x) + &root).factors(meter)?
            }
            _ if self.variables().len() == 1 => {
                vec![self.univariate_gcd(&self.derivative(x), meter)?]
            }
            _ => vec![self.normal().square_root(meter)?],
        };
        let mut proper = candidates.into_iter().filter(|factor| factor.degree_in(x) > 0);
        proper.find_map(|factor| Some((self.exact_quotient(&factor)?, factor)))
    }

    /// The greatest common divisor of two polynomials in one variable.
    pub fn univariate_gcd(&self, other: &Poly, meter: &Meter) -> Option<Poly> {
        let (mut a, mut b) = (self.normal(), other.normal());
        while !b.is_zero() {
            meter.spend(1 + a.weight() + 2 * b.weight())?;
            let (_, remainder) = a.divide(std::slice::from_ref(&b));
            (a, b) = (b, remainder.normal());
        }
        Some(a)
    }

    /// `None` if it is not a square, or if the meter runs out.
    fn square_root(&self, meter: &Meter) -> Option<Poly> {
        let Some((lead, c)) = self.leading() else { return Some(Poly::default()) };
        let half = |m: &Monomial| Some(m.square_root()).filter(|half| half.times(half) == *m);
        let (top, least) = (half(lead)?, half(self.terms().next()?.0)?);
        let size = rational_root(c)?;
        let mut root = Poly::from_iter([(top.clone(), size.clone())]);
        let mut rest = self - &(&root * &root);
        while let Some((monomial, c)) = rest.leading() {
            let shift = monomial.divided_by(&top).filter(|shift| *shift >= least)?;
            let next = Poly::from_iter([(shift, c / (&size + &size))]);
            rest = &rest - &(&(&root + &root) + &next).times(&next, meter)?;
            root = &root + &next;
        }
        Some(root)
    }
}

/// The nonnegative square root, if it is rational.
pub(crate) fn rational_root(value: &Rational) -> Option<Rational> {
    let (above, below) = (value.numerator().unsigned_abs().sqrt(), value.denominator().sqrt());
    Some(Rational::from_parts(above.into(), below)).filter(|root| root.sqr() == *value)
}
