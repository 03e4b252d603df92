//! Bounds of a polynomial over a box, with witnesses of about its own length.

use crate::decimal::{above, size};
use crate::witness::{product, square, sum, times, zero};
use dlcert_algebra::{Meter, Monomial, Poly, Rational, Var};
use dlcheck::syntax::{Term, Witness};
use std::collections::BTreeMap;

/// A lower bound of a polynomial. The witness is the polynomial minus the value.
#[derive(Clone)]
pub struct Bound {
    pub value: Rational,
    pub witness: Witness,
}

impl Bound {
    /// The witness for a bound that is no higher.
    pub fn down_to(&self, value: &Rational) -> Witness {
        sum([self.witness.clone(), product(&(&self.value - value), &[])])
    }

    pub fn shortened(&self, digits: i32) -> Bound {
        let value = -above(&-&self.value, digits);
        Bound { witness: self.down_to(&value), value }
    }
}

/// Lower bounds of a polynomial and of its negative.
#[derive(Clone)]
pub struct Range(pub Bound, pub Bound);

impl Range {
    pub fn low(&self) -> Rational {
        self.0.value.clone()
    }

    pub fn high(&self) -> Rational {
        -&self.1.value
    }

    pub fn shortened(&self) -> Range {
        Range(self.0.shortened(4), self.1.shortened(4))
    }

    pub fn magnitude(&self) -> Rational {
        size(&self.0.value).max(size(&self.1.value))
    }

    /// For `|u| <= w`, given as `w + u` and `w - u`: a number `b`, and the witness `b*w + u*self`.
    pub fn times_small(&self, plus: &Witness, minus: &Witness) -> (Rational, Witness) {
        let (low, half) = (self.low(), Rational::ONE / Rational::from(2));
        if self.0.witness == zero() && self.1.witness == zero() {
            let side = if low < Rational::ZERO { minus } else { plus };
            return (size(&low), product(&size(&low), &[side]));
        }
        let most = above(&self.magnitude(), 3);
        let both = [times(plus, &self.0.down_to(&-&most)), times(minus, &self.1.down_to(&-&most))];
        (most, product(&half, &[&sum(both)]))
    }
}

/// The ranges of some variables.
#[derive(Default)]
pub struct Cell {
    pub ranges: BTreeMap<Var, Range>,
    /// The terms of those variables whose range has zero in its middle.
    pub centred: BTreeMap<Var, Term>,
    /// Whether to spend longer witnesses on closer bounds.
    pub is_sharp: bool,
}

impl Cell {
    pub fn range(&self, poly: &Poly, meter: &Meter) -> Option<Range> {
        Some(Range(self.least(poly, meter)?, self.least(&-poly, meter)?))
    }

    pub fn least(&self, poly: &Poly, meter: &Meter) -> Option<Bound> {
        let Some(x) = poly.variables().pop_last() else {
            return Some(Bound { value: poly.as_constant()?, witness: zero() });
        };
        meter.spend(5 * poly.weight())?;
        let range = self.ranges.get(&x)?;
        if let Some(term) = self.centred.get(&x) {
            return self.around_zero(poly, x, term, range, meter);
        }
        let (low, width) = (range.low(), range.high() - range.low());
        let shifted = match low.is_zero() {
            true => poly.coefficients_in(x),
            false => poly.substitute(x, &(&Poly::var(x) + &Poly::constant(low))).coefficients_in(x),
        };
        let bounds = shifted.iter().map(|it| self.least(it, meter)).collect::<Option<Vec<_>>>()?;
        match self.is_sharp && !width.is_zero() && bounds.len() > 2 {
            true => {
                meter.spend(6 * (bounds.len() as u64).pow(2))?;
                Some(by_bernstein(&bounds, range, &width))
            }
            false => by_horner(bounds, range, &width),
        }
    }

    /// Splits the polynomial as `p0 + x*p1 + x^2*p2`, where only `p2` may have `x`.
    fn around_zero(
        &self,
        poly: &Poly,
        x: Var,
        term: &Term,
        range: &Range,
        meter: &Meter,
    ) -> Option<Bound> {
        let (parts, radius) = (poly.coefficients_in(x), range.high());
        let (plus, minus) = (&range.0.witness, &range.1.witness);
        let Bound { mut value, witness } = self.least(&parts[0], meter)?;
        let (slope, linear) = self.range(&parts[1], meter)?.times_small(plus, minus);
        value -= slope * &radius;
        let mut all = vec![witness, linear];
        if parts.len() > 2 {
            let curve = self.least(&Poly::in_powers(x, &parts[2..]), meter)?;
            all.push(times(&square(term), &curve.witness));
            if curve.value < Rational::ZERO {
                all.push(product(&-&curve.value, &[plus, minus]));
                value += curve.value * &radius * &radius;
            } else {
                all.push(product(&curve.value, &[&square(term)]));
            }
        }
        Some(Bound { value, witness: sum(all) })
    }
}

/// The bounds are those of the coefficients of the powers of `x - low`.
fn by_horner(bounds: Vec<Bound>, range: &Range, width: &Rational) -> Option<Bound> {
    let (from_low, to_high) = (&range.0.witness, &range.1.witness);
    bounds.into_iter().rev().reduce(|higher, Bound { value, witness }| {
        let carried = times(from_low, &higher.witness);
        let (value, rest) = match higher.value < Rational::ZERO {
            true => (value + &higher.value * width, product(&-higher.value, &[to_high])),
            false => (value, product(&higher.value, &[from_low])),
        };
        Bound { value, witness: sum([witness, carried, rest]) }
    })
}

/// The least coefficient in Bernstein's basis, which is exact at both ends of the range.
fn by_bernstein(bounds: &[Bound], range: &Range, width: &Rational) -> Bound {
    let (from_low, to_high, degree) = (&range.0.witness, &range.1.witness, bounds.len() - 1);
    // With `u = x - low` and `v = high - x`, the polynomial times `(u + v)^degree`.
    let both = &Poly::constant(1) + &Poly::var(0);
    let (mut weights, mut power) = (Poly::default(), Rational::ONE);
    for (k, bound) in bounds.iter().enumerate() {
        let monomial = Poly::monomial(Monomial::new([(0, k as u32)]));
        weights = &weights * &both;
        weights.add_scaled(&(&bound.value * &power), &monomial);
        power *= width;
    }
    let (binomials, scale) = (both.pow(degree as u32), width / power);
    let at = |poly: &Poly, k: usize| poly.coefficient(&Monomial::new([(0, k as u32)]));
    let values = (0..=degree).map(|k| at(&weights, k) / at(&binomials, k));
    let value = values.min().unwrap_or_default();
    let (mut nested, mut rest, mut far) = (zero(), zero(), product(&Rational::ONE, &[]));
    for k in (0..=degree).rev() {
        let excess = at(&weights, k) - &value * at(&binomials, k);
        nested = sum([times(from_low, &nested), product(&excess, &[&far])]);
        rest = sum([times(from_low, &rest), bounds[k].witness.clone()]);
        far = times(to_high, &far);
    }
    Bound { value, witness: sum([product(&scale, &[&nested]), rest]) }
}
