//! Searching for unknown polynomials under sum-of-squares constraints.

use super::affine::{Affine, ONE};
use super::cone::{Block, Cone, Image};
use super::rounding::on_grid;
use super::scaling::binary_exponent;
use dlcert_algebra::Meter;
use dlcert_algebra::{Monomial, Poly, Rational, Var, monomials_up_to};
use std::collections::{BTreeMap, BTreeSet};

const MOST_MONOMIALS: f64 = 20_000.0;

/// Unknowns, and constraints on them. What it finds is a candidate, to be proved by arithmetic.
pub struct Program {
    /// Where each unknown number occurs.
    images: Vec<Image>,
    squares: Vec<Block>,
    identities: usize,
    is_too_large: bool,
}

/// A solution in floats, far from the boundary where the constraints allow it.
pub struct Approximate(BTreeMap<usize, f64>);

/// A solution that satisfies the constraints exactly.
pub struct Exact(BTreeMap<usize, Rational>);

impl Default for Program {
    fn default() -> Program {
        Program {
            images: vec![Image::new()],
            squares: Vec::new(),
            identities: 0,
            is_too_large: false,
        }
    }
}

impl Program {
    /// An unknown combination of the monomials.
    pub fn polynomial(&mut self, monomials: &[Monomial]) -> Affine {
        let first = self.images.len();
        self.images.resize(first + monomials.len(), Image::new());
        Affine((first..).zip(monomials.iter().cloned().map(Poly::monomial)).collect())
    }

    pub fn require_zero(&mut self, value: Affine) {
        for (unknown, poly) in value.0.into_iter().filter(|(_, poly)| !poly.is_zero()) {
            self.images[unknown].push((self.identities, poly));
        }
        self.identities += 1;
    }

    /// That `value` is nonnegative where the `nonnegative` are so and the `zero` vanish, shown by
    /// Putinar's multipliers, with products of at most that degree or of the degree of `value`.
    pub fn require_nonnegative(
        &mut self,
        mut value: Affine,
        nonnegative: &[Poly],
        zero: &[Poly],
        degree: u32,
    ) {
        let polys = value.0.values().chain(nonnegative).chain(zero);
        let variables =
            Vec::<Var>::from_iter(polys.flat_map(Poly::variables).collect::<BTreeSet<_>>());
        let degree = value.0.values().map(Poly::degree).fold(degree, u32::max);
        // All of them would be equations, so nothing is set up if there are far too many.
        let monomials = (1..=variables.len())
            .fold(1.0, |count, k| count * (1.0 + f64::from(degree) / k as f64));
        self.is_too_large |= monomials > MOST_MONOMIALS;
        if self.is_too_large {
            return;
        }
        for given in [Poly::constant(1)].iter().chain(nonnegative).filter(|given| !given.is_zero())
        {
            if let Some(spare) = degree.checked_sub(given.degree()) {
                self.subtract_squares(&monomials_up_to(&variables, spare / 2), given);
            }
        }
        for given in zero {
            if let Some(spare) = degree.checked_sub(given.degree()) {
                value = &value + &self.polynomial(&monomials_up_to(&variables, spare)).times(given);
            }
        }
        self.require_zero(value);
    }

    /// Puts an unknown sum of squares, times `factor`, on the other side of the next identity.
    fn subtract_squares(&mut self, basis: &[Monomial], factor: &Poly) {
        let basis = basis.iter().cloned().map(Poly::monomial).collect();
        let image = vec![(self.identities, -factor)];
        self.squares.push(Block { tag: self.squares.len(), basis, image, wanted: false });
    }

    pub fn solve(&self, meter: &Meter) -> Option<Approximate> {
        let mut cone = self.cone()?;
        let (_, point, _) = cone.solve(meter)?;
        let one = point.grams.first()?[(0, 0)];
        let free = cone.free.iter().zip(point.free).map(|((tag, _), value)| (*tag, value / one));
        Some(Approximate(free.chain([(ONE, 1.0)]).collect()))
    }

    pub fn solve_exactly(&self, meter: &Meter) -> Option<Exact> {
        let mut cone = self.cone()?;
        let rounded = cone.solve_exactly(meter)?;
        let (weight, root) = rounded.blocks.first()?.first()?;
        let one = weight * root.as_constant()?.sqr();
        let free = cone.free.iter().zip(rounded.free).map(|((tag, _), value)| (*tag, value / &one));
        Some(Exact(free.chain([(ONE, Rational::ONE)]).collect()))
    }

    /// The first block, a positive number, multiplies all that is constant.
    fn cone(&self) -> Option<Cone> {
        let image = self.images[ONE].clone();
        let one = Block { tag: ONE, basis: vec![Poly::constant(1)], image, wanted: true };
        let free = self.images.iter().cloned().enumerate().skip(1).collect();
        let blocks = [one].into_iter().chain(self.squares.iter().cloned()).collect();
        (!self.is_too_large).then_some(Cone { blocks, free })
    }
}

impl Approximate {
    /// The polynomial, with each unknown rounded to that many bits of the largest.
    pub fn rounded(&self, poly: &Affine, bits: u32) -> Poly {
        let value = |unknown: usize| self.0.get(&unknown).copied().unwrap_or(0.0);
        let unknowns = poly.0.keys().filter(|unknown| **unknown != ONE);
        let largest = unknowns.map(|unknown| value(*unknown).abs()).fold(1e-30, f64::max);
        let grid = binary_exponent(largest) + 1 - bits as i32;
        poly.value(
            |unknown| if unknown == ONE { Rational::ONE } else { on_grid(value(unknown), grid) },
        )
    }
}

impl Exact {
    pub fn value(&self, poly: &Affine) -> Poly {
        poly.value(|unknown| self.0.get(&unknown).cloned().unwrap_or_default())
    }
}
