//! Polynomials whose coefficients are affine in unknown numbers.

use dlcert_algebra::{Poly, Rational};
use std::collections::BTreeMap;
use std::ops::{Add, Sub};

/// The unknown that stands for the number one.
pub(super) const ONE: usize = 0;

/// The sum of each unknown times its polynomial.
#[derive(Clone, Default)]
pub struct Affine(pub(super) BTreeMap<usize, Poly>);

impl Affine {
    /// The image under a linear map.
    pub fn map(&self, mut linear: impl FnMut(&Poly) -> Poly) -> Affine {
        Affine(self.0.iter().map(|(unknown, poly)| (*unknown, linear(poly))).collect())
    }

    pub fn times(&self, factor: &Poly) -> Affine {
        self.map(|poly| poly * factor)
    }

    pub(super) fn value(&self, unknown: impl Fn(usize) -> Rational) -> Poly {
        let mut sum = Poly::default();
        self.0.iter().for_each(|(index, poly)| sum.add_scaled(&unknown(*index), poly));
        sum
    }

    fn plus(&self, factor: &Rational, other: &Affine) -> Affine {
        let mut sum = self.clone();
        for (unknown, poly) in &other.0 {
            sum.0.entry(*unknown).or_default().add_scaled(factor, poly);
        }
        sum
    }
}

impl From<Poly> for Affine {
    fn from(poly: Poly) -> Affine {
        Affine(BTreeMap::from([(ONE, poly)]))
    }
}

impl Add for &Affine {
    type Output = Affine;

    fn add(self, other: &Affine) -> Affine {
        self.plus(&Rational::ONE, other)
    }
}

impl Sub for &Affine {
    type Output = Affine;

    fn sub(self, other: &Affine) -> Affine {
        self.plus(&Rational::NEG_ONE, other)
    }
}
