//! Sparse polynomials with rational coefficients.

use super::{Monomial, Rational, Var, bits, content};
use crate::Meter;
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Add, Mul, Neg, Sub};

pub const HIGHEST_DEGREE: u32 = 2_000;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Poly(BTreeMap<Monomial, Rational>);

impl Poly {
    pub fn constant(value: impl Into<Rational>) -> Poly {
        Poly::from_iter([(Monomial::default(), value.into())])
    }

    pub fn var(var: Var) -> Poly {
        Poly::from_iter([(Monomial::new([(var, 1)]), Rational::ONE)])
    }

    pub fn monomial(monomial: Monomial) -> Poly {
        Poly::from_iter([(monomial, Rational::ONE)])
    }

    /// From the smallest monomial to the leading one.
    pub fn terms(
        &self,
    ) -> impl DoubleEndedIterator<Item = (&Monomial, &Rational)> + ExactSizeIterator {
        self.0.iter()
    }

    pub fn coefficient(&self, monomial: &Monomial) -> Rational {
        self.0.get(monomial).cloned().unwrap_or_default()
    }

    pub fn leading(&self) -> Option<(&Monomial, &Rational)> {
        self.0.last_key_value()
    }

    pub fn pop_leading(&mut self) -> Option<(Monomial, Rational)> {
        self.0.pop_last()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn as_constant(&self) -> Option<Rational> {
        (self.degree() == 0).then(|| self.coefficient(&Monomial::default()))
    }

    pub fn degree(&self) -> u32 {
        self.leading().map_or(0, |(monomial, _)| monomial.degree())
    }

    pub fn degree_in(&self, var: Var) -> u32 {
        self.0.keys().map(|monomial| monomial.exponent(var)).max().unwrap_or(0)
    }

    pub fn variables(&self) -> BTreeSet<Var> {
        self.0.keys().flat_map(|monomial| monomial.variables()).collect()
    }

    pub fn add_term(&mut self, monomial: Monomial, coefficient: Rational) {
        match self.0.entry(monomial) {
            Entry::Vacant(_) if coefficient.is_zero() => {}
            Entry::Vacant(slot) => {
                slot.insert(coefficient);
            }
            Entry::Occupied(mut slot) => {
                *slot.get_mut() += coefficient;
                if slot.get().is_zero() {
                    slot.remove();
                }
            }
        }
    }

    pub fn scaled(&self, factor: &Rational) -> Poly {
        self.terms().map(|(monomial, c)| (monomial.clone(), c * factor)).collect()
    }

    /// Adds `factor * other`.
    pub fn add_scaled(&mut self, factor: &Rational, other: &Poly) {
        other.terms().for_each(|(monomial, c)| self.add_term(monomial.clone(), c * factor));
    }

    /// The positive number by which the coefficients divide into coprime integers.
    pub fn content(&self) -> Rational {
        content(self.0.values())
    }

    /// `None` if the meter runs out, or if the degree is past what a checker would expand.
    pub fn times(&self, other: &Poly, meter: &Meter) -> Option<Poly> {
        meter.spend(1 + self.weight() * other.weight() / 3)?;
        (self.degree() + other.degree() <= HIGHEST_DEGREE).then(|| self * other)
    }

    /// The number of terms, long coefficients counting as several.
    pub fn weight(&self) -> u64 {
        self.0.values().map(|c| 1 + bits(c) as u64 / 64).sum()
    }

    pub fn pow(&self, exponent: u32) -> Poly {
        (0..exponent).fold(Poly::constant(1), |power, _| &power * self)
    }

    /// The coefficient of one power of a variable.
    pub fn coefficient_in(&self, var: Var, power: u32) -> Poly {
        let terms = self.terms().filter(|(monomial, _)| monomial.exponent(var) == power);
        terms.map(|(monomial, c)| (monomial.without(var), c.clone())).collect()
    }

    /// The coefficients of `var^0`, `var^1`, ...
    pub fn coefficients_in(&self, var: Var) -> Vec<Poly> {
        let mut result = vec![Poly::default(); self.degree_in(var) as usize + 1];
        for (monomial, c) in self.terms() {
            result[monomial.exponent(var) as usize].add_term(monomial.without(var), c.clone());
        }
        result
    }

    /// The polynomial with these coefficients of `var^0`, `var^1`, ...
    pub fn in_powers(var: Var, coefficients: &[Poly]) -> Poly {
        let terms = coefficients.iter().zip(0..).flat_map(|(poly, n)| {
            let power = Monomial::new([(var, n)]);
            poly.terms().map(move |(monomial, c)| (monomial.times(&power), c.clone()))
        });
        terms.collect()
    }

    /// The resultant up to its sign: Sylvester's determinant, by Bareiss's elimination.
    pub fn resultant(&self, other: &Poly, var: Var, meter: &Meter) -> Option<Poly> {
        let (p, q) = (self.coefficients_in(var), other.coefficients_in(var));
        let size = p.len() + q.len() - 2;
        let shifts = |c: &[Poly]| {
            let entry =
                |at: Option<usize>| at.and_then(|at| c.get(at)).cloned().unwrap_or_default();
            let row = |shift| (0..size).map(|at| entry(at.checked_sub(shift))).collect();
            (0..size + 1 - c.len()).map(row).collect::<Vec<Vec<Poly>>>()
        };
        let (mut rows, mut divisor) = ([shifts(&p), shifts(&q)].concat(), Poly::constant(1));
        for column in 0..size {
            let Some(at) = rows.iter().position(|row| !row[column].is_zero()) else {
                return Some(Poly::default());
            };
            let pivot = rows.remove(at);
            for row in &mut rows {
                for next in column + 1..size {
                    let kept = row[next].times(&pivot[column], meter)?;
                    let minor = &kept - &row[column].times(&pivot[next], meter)?;
                    row[next] = minor.divide(std::slice::from_ref(&divisor)).0.pop()?;
                }
            }
            divisor = pivot[column].clone();
        }
        Some(divisor)
    }

    pub fn substitute(&self, var: Var, value: &Poly) -> Poly {
        self.coefficients_in(var).iter().rfold(Poly::default(), |higher, c| &(&higher * value) + c)
    }

    pub fn derivative(&self, var: Var) -> Poly {
        let linear = Monomial::new([(var, 1)]);
        let lowered = |(monomial, c): (&Monomial, &Rational)| {
            Some((monomial.divided_by(&linear)?, c * Rational::from(monomial.exponent(var))))
        };
        self.terms().filter_map(lowered).collect()
    }

    /// The greatest monomial that divides every term.
    pub fn common_monomial(&self) -> Monomial {
        let least = |x: Var| (x, self.0.keys().map(|m| m.exponent(x)).min().unwrap_or(0));
        Monomial::new(self.0.keys().take(1).flat_map(Monomial::variables).map(least))
    }

    pub fn without_common_monomial(&self) -> Poly {
        let common = self.common_monomial();
        self.terms().filter_map(|(m, c)| Some((m.divided_by(&common)?, c.clone()))).collect()
    }

    /// `None` if a remainder is left, or if the quotient would be far longer than the dividend.
    pub fn exact_quotient(&self, divisor: &Poly) -> Option<Poly> {
        let (lead, lead_coefficient) = divisor.leading()?;
        let (mut rest, mut quotient) = (self.clone(), Poly::default());
        while let Some((monomial, c)) = rest.pop_leading() {
            let (shift, factor) = (monomial.divided_by(lead)?, c / lead_coefficient);
            for (lower, d) in divisor.terms().rev().skip(1) {
                rest.add_term(lower.times(&shift), -(d * &factor));
            }
            quotient.add_term(shift, factor);
            (quotient.0.len() <= 100 + 4 * self.0.len()).then_some(())?;
        }
        Some(quotient)
    }

    /// The quotients by each divisor, and a remainder that no leading monomial divides.
    pub fn divide(&self, divisors: &[Poly]) -> (Vec<Poly>, Poly) {
        let mut quotients = vec![Poly::default(); divisors.len()];
        let (mut rest, mut remainder) = (self.clone(), Poly::default());
        while let Some((monomial, c)) = rest.0.pop_last() {
            let step = divisors.iter().enumerate().find_map(|(index, divisor)| {
                let (lead, lead_coefficient) = divisor.leading()?;
                Some((index, monomial.divided_by(lead)?, &c / lead_coefficient))
            });
            let Some((index, shift, factor)) = step else {
                remainder.add_term(monomial, c);
                continue;
            };
            for (lower, d) in divisors[index].terms().rev().skip(1) {
                rest.add_term(lower.times(&shift), -(d * &factor));
            }
            quotients[index].add_term(shift, factor);
        }
        (quotients, remainder)
    }
}

impl FromIterator<(Monomial, Rational)> for Poly {
    fn from_iter<I: IntoIterator<Item = (Monomial, Rational)>>(terms: I) -> Poly {
        let mut sum = Poly::default();
        terms.into_iter().for_each(|(monomial, c)| sum.add_term(monomial, c));
        sum
    }
}

impl Add for &Poly {
    type Output = Poly;

    fn add(self, other: &Poly) -> Poly {
        let mut sum = self.clone();
        other.terms().for_each(|(monomial, c)| sum.add_term(monomial.clone(), c.clone()));
        sum
    }
}

impl Sub for &Poly {
    type Output = Poly;

    fn sub(self, other: &Poly) -> Poly {
        self.add(&other.neg())
    }
}

impl Neg for &Poly {
    type Output = Poly;

    fn neg(self) -> Poly {
        Poly(self.terms().map(|(monomial, c)| (monomial.clone(), -c)).collect())
    }
}

impl Mul for &Poly {
    type Output = Poly;

    fn mul(self, other: &Poly) -> Poly {
        self.terms()
            .flat_map(|(m, c)| other.terms().map(move |(n, d)| (m.times(n), c * d)))
            .collect()
    }
}
