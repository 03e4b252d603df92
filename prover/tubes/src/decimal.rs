//! Short decimals, which keep certificates small and their arithmetic cheap.

use dashu_int::UBig;
use dlcert_algebra::{Atoms, Poly, Rational, rational_term, to_float};
use dlcheck::syntax::{Decimal, Term, TermKind as T};

/// The greatest power of ten that does not exceed a positive float.
pub(crate) fn unit_below(size: f64) -> Rational {
    let exponent = libm::log10(size).floor().clamp(-90.0, 90.0) as i32;
    let power = Rational::from(UBig::from(10u8).pow(exponent.unsigned_abs() as usize));
    if exponent < 0 { Rational::ONE / power } else { power }
}

/// A decimal within `error` of the float.
pub fn near(value: f64, error: f64) -> Option<Rational> {
    let (value, unit) = (Rational::try_from(value).ok()?, unit_below(error.max(1e-90)));
    Some(Rational::from((value / &unit).round()) * unit)
}

/// The least number of so many significant digits that is not below the value.
pub(crate) fn above(value: &Rational, digits: i32) -> Rational {
    if value.is_zero() {
        return Rational::ZERO;
    }
    multiple_above(value, &unit_below(to_float(value).abs() / 10f64.powi(digits - 1)))
}

pub(crate) fn multiple_above(value: &Rational, unit: &Rational) -> Rational {
    Rational::from((value / unit).ceil()) * unit
}

pub(crate) fn size(value: &Rational) -> Rational {
    if *value < Rational::ZERO { -value } else { value.clone() }
}

/// The places that a fraction with this denominator takes, and the factor that no decimal has.
pub(crate) fn places(denominator: &UBig) -> (usize, UBig) {
    let twos = denominator.trailing_zeros().unwrap_or(0);
    let mut rest = denominator >> twos;
    let fives = rest.remove(&UBig::from(5u8)).unwrap_or(0);
    (twos.max(fives), rest)
}

/// A decimal numeral if there is one, and otherwise a fraction.
pub fn number(value: &Rational) -> Term {
    let (places, rest) = places(value.denominator());
    if places == 0 || !rest.is_one() {
        return rational_term(value);
    }
    let scaled = size(value) * Rational::from(UBig::from(10u8).pow(places));
    let mut text = format!("{:0>1$}", scaled.numerator().to_string(), places + 1);
    text.insert(text.len() - places, '.');
    match Decimal::new(&text).map(|it| Term::new(T::Num(it))) {
        Some(numeral) if *value < Rational::ZERO => numeral.negative(),
        Some(numeral) => numeral,
        None => rational_term(value),
    }
}

/// A term that expands to the polynomial, with its lowest monomial first.
pub(crate) fn poly_term(poly: &Poly, atoms: &Atoms) -> Term {
    let sum = poly.terms().fold(None, |sum: Option<Term>, (monomial, c)| {
        let summand = |c: &Rational| match monomial.degree() {
            0 => number(c),
            _ if c.is_one() => atoms.monomial_term(monomial),
            _ => number(c).times(&atoms.monomial_term(monomial)),
        };
        Some(match sum {
            None => summand(c),
            Some(sum) if *c < Rational::ZERO => sum.minus(&summand(&-c)),
            Some(sum) => sum.plus(&summand(c)),
        })
    });
    sum.unwrap_or_else(|| Term::natural(0))
}
