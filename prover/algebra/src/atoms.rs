//! Terms as polynomials, with the same atoms as the checker sees.

use super::{Monomial, Poly, Rational, Var};
use crate::Meter;
use dashu_int::UBig;
use dlcheck::syntax::{Term, TermKind as T};
use num_bigint::BigUint;
use std::collections::HashMap;

/// Numbers variables and opaque terms in the order in which they are met. The inverse of a
/// denominator `b` that is not a nonzero constant is the atom `1/b`.
#[derive(Clone, Default)]
pub struct Atoms {
    terms: Vec<Term>,
    numbers: HashMap<Term, Var>,
}

impl Atoms {
    pub fn intern(&mut self, atom: &Term) -> Var {
        *self.numbers.entry(atom.clone()).or_insert_with(|| {
            self.terms.push(atom.clone());
            (self.terms.len() - 1) as Var
        })
    }

    pub fn all(&self) -> &[Term] {
        &self.terms
    }

    /// `None` if the meter runs out.
    pub fn expand(&mut self, term: &Term, meter: &Meter) -> Option<Poly> {
        let mut expand = |part: &Term| self.expand(part, meter);
        Some(match term.kind() {
            T::Num(value) => {
                let (numerator, denominator) = value.fraction();
                let convert = |n: BigUint| UBig::from_le_bytes(&n.to_bytes_le());
                Poly::constant(Rational::from_parts(
                    convert(numerator).into(),
                    convert(denominator),
                ))
            }
            T::Neg(a) => -&expand(a)?,
            T::Add(a, b) => &expand(a)? + &expand(b)?,
            T::Sub(a, b) => &expand(a)? - &expand(b)?,
            T::Mul(a, b) => expand(a)?.times(&expand(b)?, meter)?,
            T::Div(a, b) => match (expand(a)?, expand(b)?.as_constant()) {
                (p, Some(c)) if !c.is_zero() => p.scaled(&(Rational::ONE / c)),
                (p, _) => &p * &Poly::var(self.intern(&Term::natural(1).over(b))),
            },
            T::Pow(a, n) => {
                let base = expand(a)?;
                (0..*n).try_fold(Poly::constant(1), |power, _| power.times(&base, meter))?
            }
            _ => Poly::var(self.intern(term)),
        })
    }

    pub fn monomial_term(&self, monomial: &Monomial) -> Term {
        let power = |(var, exponent): &(Var, u32)| match (&self.terms[*var as usize], *exponent) {
            (atom, 1) => atom.clone(),
            (atom, _) => atom.power(*exponent),
        };
        let product = monomial.powers().iter().map(power).reduce(|a, b| a.times(&b));
        product.unwrap_or_else(|| Term::natural(1))
    }

    /// A term that expands to `poly`, shallow however long that is.
    pub fn term(&self, poly: &Poly) -> Term {
        const CHUNK: usize = 32;
        let summands: Vec<_> = poly.terms().rev().collect();
        let sums = summands.chunks(CHUNK).filter_map(|chunk| {
            chunk.iter().fold(None, |sum: Option<Term>, (monomial, c)| {
                let negative = **c < Rational::ZERO;
                let size = self.summand(monomial, &if negative { -*c } else { (*c).clone() });
                Some(match (sum, negative) {
                    (None, false) => size,
                    (None, true) => size.negative(),
                    (Some(sum), false) => sum.plus(&size),
                    (Some(sum), true) => sum.minus(&size),
                })
            })
        });
        sums.reduce(|a, b| a.plus(&b)).unwrap_or_else(|| Term::natural(0))
    }

    fn summand(&self, monomial: &Monomial, coefficient: &Rational) -> Term {
        match (monomial.degree(), coefficient.is_one()) {
            (0, _) => rational_term(coefficient),
            (_, true) => self.monomial_term(monomial),
            _ => rational_term(coefficient).times(&self.monomial_term(monomial)),
        }
    }
}

pub fn rational_term(value: &Rational) -> Term {
    let numeral = |n: &UBig| Term::new(T::Num(BigUint::from_bytes_le(&n.to_le_bytes()).into()));
    let mut size = numeral(&value.numerator().clone().into_parts().1);
    if !value.denominator().is_one() {
        size = size.over(&numeral(value.denominator()));
    }
    if *value < Rational::ZERO { size.negative() } else { size }
}
