//! A natural size for each variable: the one at which the terms of each polynomial are most alike.

use super::cone::{Cone, Image};
use dlcert_algebra::{Monomial, Poly, Rational, Var, to_float};
use std::collections::{BTreeMap, BTreeSet};

const SWEEPS: usize = 20;
/// Pulls the sizes that the coefficients leave open towards one.
const DAMPING: f64 = 0.25;

/// Binary logarithms.
pub(super) struct Sizes(BTreeMap<Var, f64>);

/// The exponent of the greatest power of two that is at most the size of the number.
pub(super) fn binary_exponent(value: f64) -> i32 {
    ((value.to_bits() >> 52) & 0x7ff) as i32 - 1023
}

pub(super) fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent.clamp(-1000, 1000) + 1023) as u64) << 52)
}

impl Sizes {
    /// Least squares on the logarithms, one variable at a time.
    pub fn new(cone: &Cone) -> Sizes {
        let images = cone.blocks.iter().map(|block| &block.image);
        let images = images.chain(cone.free.iter().map(|(_, image)| image)).flatten();
        // The multiples of a polynomial by monomials count once.
        let polys: BTreeSet<Poly> =
            images.map(|(_, poly)| poly.without_common_monomial()).collect();
        let variables: BTreeSet<Var> = polys.iter().flat_map(Poly::variables).collect();
        let mut sizes = Sizes(variables.iter().map(|x| (*x, 0.0)).collect());
        for &x in (0..SWEEPS).flat_map(|_| &variables) {
            let (mut slope, mut curvature) = (DAMPING * sizes.0[&x], DAMPING);
            for poly in polys.iter().filter(|poly| poly.degree_in(x) > 0) {
                let count = poly.terms().len() as f64;
                let mean = poly.terms().map(|(m, _)| f64::from(m.exponent(x))).sum::<f64>() / count;
                for (monomial, c) in poly.terms() {
                    let excess = f64::from(monomial.exponent(x)) - mean;
                    slope += excess * sizes.of_term(monomial, c);
                    curvature += excess * excess;
                }
            }
            sizes.0.entry(x).and_modify(|size| *size -= slope / curvature);
        }
        sizes
    }

    fn of_term(&self, monomial: &Monomial, coefficient: &Rational) -> f64 {
        let size =
            |(x, exponent): &(Var, u32)| self.0.get(x).unwrap_or(&0.0) * f64::from(*exponent);
        f64::from(binary_exponent(to_float(coefficient)))
            + monomial.powers().iter().map(size).sum::<f64>()
    }

    fn of(&self, poly: &Poly) -> f64 {
        poly.terms().map(|(monomial, c)| self.of_term(monomial, c)).fold(-1000.0, f64::max)
    }

    /// The factor for a basis element that brings its square, times the image, to about one.
    pub fn unit(&self, element: &Poly, image: &Image) -> f64 {
        let image = image.iter().map(|(_, poly)| self.of(poly)).fold(-1000.0, f64::max);
        power_of_two(-(self.of(element) + image / 2.0).round().clamp(-200.0, 200.0) as i32)
    }
}
