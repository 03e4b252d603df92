//! Darboux polynomials: those `p` with `L p = g * p`, whose sign no run changes.
//!
//! The equation is bilinear. Floats solve it from random starts; the cofactors are isolated, so
//! they can be rounded, and exact linear algebra then gives every `p` that belongs to one.

use super::cluster::Cluster;
use super::integrals::{combination, primitive, relations};
use crate::ode::flow::Flow;
use crate::ode::templates::template;
use dlcert_algebra::Meter;
use dlcert_algebra::{Monomial, Poly, simplest_within, to_float};
use nalgebra::{DMatrix, DVector};
use std::collections::{BTreeMap, BTreeSet};

const MOST_MONOMIALS: usize = 70;
const STARTS: usize = 36;
const STEPS: usize = 40;
const TOLERANCES: [f64; 3] = [1e-7, 1e-4, 2e-2];

impl Flow<'_> {
    /// Those up to this degree, as far as the effort goes, without the multiples of smaller ones.
    pub fn darboux_polynomials(&self, cluster: &Cluster, degree: u32) -> Option<Vec<Poly>> {
        let symbols = cluster.symbols();
        let growth = cluster.rates(self).iter().map(|rate| rate.degree()).max()?.max(1) - 1;
        let monomials = template(&symbols, degree, MOST_MONOMIALS)?;
        let factors = template(&symbols, growth, MOST_MONOMIALS)?;
        let basis: Vec<Poly> = monomials.iter().cloned().map(Poly::monomial).collect();
        let rates: Vec<Poly> = basis.iter().map(|m| self.field.lie(m)).collect::<Option<_>>()?;
        let equation = Bilinear::new(&monomials, &rates, &factors);
        let leads: Vec<usize> = (0..monomials.len())
            .filter(|at| {
                monomials[*at].degree() == degree && cluster.degree_of(&monomials[*at]) > 0
            })
            .collect();
        let (mut random, mut tried, mut found) =
            (fastrand::Rng::with_seed(1), BTreeSet::new(), Vec::new());
        for lead in leads.iter().rev().cycle().take(STARTS) {
            let Some(guess) = equation.solve(*lead, &mut random, self.meter) else { continue };
            for tolerance in TOLERANCES {
                let rounded = guess.iter().map(|c| simplest_within(c - tolerance, c + tolerance));
                let cofactor: Poly = factors.iter().cloned().zip(rounded).collect();
                if tried.insert(cofactor.clone()) {
                    let defects: Vec<Poly> =
                        basis.iter().zip(&rates).map(|(m, rate)| rate - &(&cofactor * m)).collect();
                    let solutions = relations(&defects, self.meter).unwrap_or_default();
                    found.extend(solutions.iter().map(|p| primitive(&combination(p, &basis))));
                }
            }
        }
        found.retain(|p| !self.field.is_constant(p));
        Some(without_multiples(found))
    }
}

fn without_multiples(mut polys: Vec<Poly>) -> Vec<Poly> {
    polys.sort_by_key(|p| (p.degree(), p.terms().len()));
    let mut kept: Vec<Poly> = Vec::new();
    for p in polys {
        if !kept.iter().any(|small| p.divide(std::slice::from_ref(small)).1.is_zero()) {
            kept.push(p);
        }
    }
    kept
}

/// `L p - g * p`, with a row for each monomial.
struct Bilinear {
    lie: DMatrix<f64>,
    /// The row of the product of each monomial of `p` with each of `g`.
    products: Vec<Vec<usize>>,
}

impl Bilinear {
    fn new(monomials: &[Monomial], rates: &[Poly], factors: &[Monomial]) -> Bilinear {
        let mut rows = BTreeMap::new();
        let mut row = |monomial: Monomial| {
            let next = rows.len();
            *rows.entry(monomial).or_insert(next)
        };
        let products =
            monomials.iter().map(|m| factors.iter().map(|g| row(m.times(g))).collect()).collect();
        let mut entries = Vec::new();
        for (column, rate) in rates.iter().enumerate() {
            entries.extend(rate.terms().map(|(m, c)| (row(m.clone()), column, to_float(c))));
        }
        let mut lie = DMatrix::zeros(rows.len(), monomials.len());
        entries.into_iter().for_each(|(row, column, value)| lie[(row, column)] = value);
        Bilinear { lie, products }
    }

    /// The unknowns are the coefficients of `p` below `lead`, whose own is one, and then `g`.
    fn linearised(&self, lead: usize, unknowns: &DVector<f64>) -> (DVector<f64>, DMatrix<f64>) {
        let mut residual = DVector::zeros(self.lie.nrows());
        let mut jacobian = DMatrix::zeros(self.lie.nrows(), unknowns.len());
        for (index, rows) in self.products[..=lead].iter().enumerate() {
            let p = if index == lead { 1.0 } else { unknowns[index] };
            let mut column = self.lie.column(index).into_owned();
            for (factor, row) in rows.iter().enumerate() {
                column[*row] -= unknowns[lead + factor];
                jacobian[(*row, lead + factor)] -= p;
            }
            residual.axpy(p, &column, 1.0);
            if index < lead {
                jacobian.set_column(index, &column);
            }
        }
        (residual, jacobian)
    }

    /// A cofactor, by the method of Levenberg and Marquardt.
    fn solve(&self, lead: usize, random: &mut fastrand::Rng, meter: &Meter) -> Option<Vec<f64>> {
        let size = lead + self.products[0].len();
        let spread = [0.3, 1.5, 5.0][random.usize(..3)];
        let mut unknowns = DVector::from_fn(size, |_, _| spread * (2.0 * random.f64() - 1.0));
        let (mut residual, mut jacobian) = self.linearised(lead, &unknowns);
        let (scale, mut damping) = (self.lie.amax().max(1e-9), 1e-2);
        for _ in 0..STEPS {
            meter.spend(5 + (self.lie.nrows() * size * size) as u64 / 1500)?;
            let normal = jacobian.transpose() * &jacobian + DMatrix::identity(size, size) * damping;
            let moved = &unknowns - normal.cholesky()?.solve(&jacobian.tr_mul(&residual));
            let next = self.linearised(lead, &moved);
            let gain = next.0.norm() / residual.norm();
            if gain < 1.0 {
                ((residual, jacobian), unknowns, damping) = (next, moved, damping / 8.0);
            } else {
                damping *= 10.0;
            }
            if residual.norm() < 1e-12 * scale || (0.999..1.0).contains(&gain) {
                break;
            }
        }
        (residual.norm() < 1e-5 * scale).then(|| unknowns.as_slice()[lead..].to_vec())
    }
}
