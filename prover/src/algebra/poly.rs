//! Sparse polynomials with rational coefficients.

use super::{Rational, Var};
use std::cmp::Ordering;
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Add, Mul, Neg, Sub};

/// Variables in rising order, each with a positive exponent. Ordered by degree, then
/// lexicographically with the higher variable the greater.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Monomial(Vec<(Var, u32)>);

impl Monomial {
    pub fn new(powers: impl IntoIterator<Item = (Var, u32)>) -> Monomial {
        let mut powers: Vec<_> = powers.into_iter().filter(|(_, exponent)| *exponent > 0).collect();
        powers.sort_unstable();
        powers.dedup_by(|next, kept| {
            if next.0 == kept.0 {
                kept.1 += next.1;
            }
            next.0 == kept.0
        });
        Monomial(powers)
    }

    pub fn powers(&self) -> &[(Var, u32)] {
        &self.0
    }

    pub fn degree(&self) -> u32 {
        self.0.iter().map(|(_, exponent)| exponent).sum()
    }

    pub fn exponent(&self, var: Var) -> u32 {
        self.0.iter().find(|(x, _)| *x == var).map_or(0, |(_, exponent)| *exponent)
    }

    pub fn times(&self, other: &Monomial) -> Monomial {
        Monomial::new(self.0.iter().chain(&other.0).copied())
    }

    pub fn divided_by(&self, other: &Monomial) -> Option<Monomial> {
        let divides = other.0.iter().all(|(x, exponent)| self.exponent(*x) >= *exponent);
        divides.then(|| {
            Monomial::new(self.0.iter().map(|(x, exponent)| (*x, exponent - other.exponent(*x))))
        })
    }
}

impl Ord for Monomial {
    fn cmp(&self, other: &Monomial) -> Ordering {
        self.degree()
            .cmp(&other.degree())
            .then_with(|| self.0.iter().rev().cmp(other.0.iter().rev()))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Monomial) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Poly(BTreeMap<Monomial, Rational>);

impl Poly {
    pub fn constant(value: impl Into<Rational>) -> Poly {
        Poly::from_iter([(Monomial::default(), value.into())])
    }

    pub fn var(var: Var) -> Poly {
        Poly::from_iter([(Monomial::new([(var, 1)]), Rational::ONE)])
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
        self.0.keys().flat_map(|monomial| monomial.0.iter().map(|(x, _)| *x)).collect()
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

    pub fn pow(&self, exponent: u32) -> Poly {
        (0..exponent).fold(Poly::constant(1), |power, _| &power * self)
    }

    /// The coefficients of `var^0`, `var^1`, ...
    pub fn coefficients_in(&self, var: Var) -> Vec<Poly> {
        let mut result = vec![Poly::default(); self.degree_in(var) as usize + 1];
        for (monomial, c) in self.terms() {
            let rest = Monomial(monomial.0.iter().filter(|(x, _)| *x != var).copied().collect());
            result[monomial.exponent(var) as usize].add_term(rest, c.clone());
        }
        result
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
        let row = |(m, c): (&Monomial, &Rational)| {
            other.terms().map(|(n, d)| (m.times(n), c * d)).collect::<Vec<_>>()
        };
        self.terms().flat_map(row).collect()
    }
}
