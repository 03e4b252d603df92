//! Witnesses with rational coefficients. Each stands for a polynomial that is known not to be
//! negative, which the comments of its users give.

use crate::decimal::{number, places};
use dashu_int::UBig;
use dlcert_algebra::Rational;
use dlcert_formats::Proof;
use dlcheck::Rule;
use dlcheck::sequent::Signed;
use dlcheck::syntax::{Term, Witness, WitnessKind as W};
use num_bigint::BigUint;

pub fn zero() -> Witness {
    Witness::new(W::Sum(Vec::new()))
}

fn is_zero(witness: &Witness) -> bool {
    matches!(witness.kind(), W::Sum(parts) if parts.is_empty())
}

pub fn hypothesis(signed: Signed) -> Witness {
    Witness::new(W::Hypothesis(signed))
}

pub fn square(base: &Term) -> Witness {
    Witness::new(W::Square(vec![(1.into(), base.clone())]))
}

/// `sign*factor` times a witness whose value is zero.
pub fn multiple(sign: i32, factor: &Term, equation: &Witness) -> Witness {
    match is_zero(equation) {
        true => equation.clone(),
        false => Witness::new(W::Multiple(vec![(sign.into(), factor.clone())], equation.clone())),
    }
}

pub fn opposite(equation: &Witness) -> Witness {
    multiple(-1, &Term::natural(1), equation)
}

pub fn sum(parts: impl IntoIterator<Item = Witness>) -> Witness {
    let mut parts: Vec<Witness> = parts.into_iter().filter(|it| !is_zero(it)).collect();
    if parts.len() == 1 { parts.remove(0) } else { Witness::new(W::Sum(parts)) }
}

/// A nonnegative number times some witnesses. Only a whole number keeps them strictly positive.
pub fn product(factor: &Rational, parts: &[&Witness]) -> Witness {
    if factor.is_zero() || parts.iter().any(|it| is_zero(it)) {
        return zero();
    }
    // A fraction is a whole number times the square of a unit.
    let (places, rest) = places(factor.denominator());
    let per_unit = Rational::from(UBig::from(10u8).pow(places.div_ceil(2)) * rest);
    let whole = (factor * &per_unit * &per_unit).into_parts().0.into_parts().1;
    let mut all = Vec::with_capacity(parts.len() + 2);
    if !whole.is_one() {
        all.push(Witness::new(W::Natural(BigUint::from_bytes_le(&whole.to_le_bytes()))));
    }
    if !per_unit.is_one() {
        all.push(square(&number(&(Rational::ONE / per_unit))));
    }
    all.extend(parts.iter().copied().cloned());
    if all.len() == 1 { all.remove(0) } else { Witness::new(W::Product(all)) }
}

pub fn times(a: &Witness, b: &Witness) -> Witness {
    product(&Rational::ONE, &[a, b])
}

/// The step in which the parts add up to a contradiction.
pub fn contradiction(parts: impl IntoIterator<Item = Witness>) -> Option<Proof> {
    Proof::infer(Rule::Arithmetic(sum(parts)), Vec::new()).ok()
}
