//! Sizes of rationals, and the ways to and from floats.

use super::Rational;
use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::UBig;

/// The length of numerator and denominator together.
pub fn bits(value: &Rational) -> usize {
    value.numerator().bit_len() + value.denominator().bit_len()
}

/// The positive number by which the values divide into coprime integers; one if all are zero.
pub fn content<'a>(values: impl IntoIterator<Item = &'a Rational>) -> Rational {
    let (mut numerator, mut denominator) = (UBig::ZERO, UBig::ONE);
    for value in values.into_iter().filter(|value| !value.is_zero()) {
        if !numerator.is_one() {
            numerator = numerator.gcd(value.numerator().unsigned_abs());
        }
        if !value.denominator().is_one() {
            denominator =
                &denominator / (&denominator).gcd(value.denominator()) * value.denominator();
        }
    }
    Rational::from_parts(numerator.max(UBig::ONE).into(), denominator)
}

/// A nearby float, kept far enough from overflow that it can be squared.
pub fn to_float(value: &Rational) -> f64 {
    let short = (i64::try_from(value.numerator()), u64::try_from(value.denominator()));
    match short {
        (Ok(numerator), Ok(denominator)) => numerator as f64 / denominator as f64,
        _ => value.to_f64_fast().clamp(-1e100, 1e100),
    }
}

/// The rational with the smallest denominator between two floats; zero if one is not finite.
pub fn simplest_within(low: f64, high: f64) -> Rational {
    match (Rational::try_from(low), Rational::try_from(high)) {
        (Ok(low), Ok(high)) => Rational::simplest_in(low, high),
        _ => Rational::ZERO,
    }
}
