//! Darboux polynomials: those `p` with `L p = g * p`, whose sign no run changes.
//!
//! The equation is bilinear. Floats solve it from random starts; the cofactors are isolated, so
//! they can be rounded, and exact linear algebra then gives every `p` that belongs to one.

use super::Study;
use super::cluster::Cluster;
use super::integrals::{combination, primitive, relations};
use dlcert_algebra::Meter;
use dlcert_algebra::templates::template;
use dlcert_algebra::{Monomial, Poly, Rational, Var, simplest_within, to_float};
use dlcert_numeric::{Newton, Style, Tape};
use dlcheck::syntax::Relation;
use std::collections::{BTreeMap, BTreeSet};

const MOST_MONOMIALS: usize = 70;
const STARTS: usize = 36;
const LEAST_SQUARES: Style =
    Style { margins: &[(0.0, 0.0)], steps_in_a_phase: 40, slow: 0.98, is_normalised: false };
const TOLERANCES: [f64; 3] = [1e-7, 1e-4, 2e-2];

impl Study<'_> {
    /// Those up to this degree, as far as the effort goes, without the multiples of smaller ones.
    pub fn darboux_polynomials(&self, cluster: &Cluster, degree: u32) -> Option<Vec<Poly>> {
        let symbols = cluster.symbols();
        let growth = cluster.rates(self).iter().map(|rate| rate.degree()).max()?.max(1) - 1;
        let monomials = template(&symbols, degree, MOST_MONOMIALS)?;
        let factors = template(&symbols, growth, MOST_MONOMIALS)?;
        let basis: Vec<Poly> = monomials.iter().cloned().map(Poly::monomial).collect();
        let rates: Vec<Poly> = basis.iter().map(|m| self.field.lie(m)).collect::<Option<_>>()?;
        let mut equations = BTreeMap::new();
        let leads: Vec<usize> = (0..monomials.len())
            .filter(|at| {
                monomials[*at].degree() == degree && cluster.degree_of(&monomials[*at]) > 0
            })
            .collect();
        let (mut random, mut tried, mut found) =
            (fastrand::Rng::with_seed(1), BTreeSet::new(), Vec::new());
        for lead in leads.iter().rev().cycle().take(STARTS) {
            let equation = equations
                .entry(*lead)
                .or_insert_with(|| Bilinear::new(&monomials[..=*lead], &rates, &factors));
            let Some(guess) = equation.solve(&mut random, self.meter) else { continue };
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

/// `L p - g * p`, with a row for each monomial. The unknowns are the coefficients of `p` but the
/// last, which is one, and then those of `g`.
struct Bilinear {
    rows: Vec<Tape>,
    /// Where the coefficients of `g` stand.
    cofactor: std::ops::Range<usize>,
    scale: f64,
}

impl Bilinear {
    fn new(monomials: &[Monomial], rates: &[Poly], factors: &[Monomial]) -> Bilinear {
        let (mut rows, lead) = (BTreeMap::<Monomial, Poly>::new(), monomials.len() - 1);
        let unknown = |at: usize| Monomial::new([(at as Var, 1)]);
        let mut scale = 1e-9_f64;
        for (at, (monomial, rate)) in monomials.iter().zip(rates).enumerate() {
            let p = if at == lead { Monomial::default() } else { unknown(at) };
            for (row, c) in rate.terms() {
                scale = scale.max(to_float(c).abs());
                rows.entry(row.clone()).or_default().add_term(p.clone(), c.clone());
            }
            for (at, factor) in factors.iter().enumerate() {
                let row = rows.entry(monomial.times(factor)).or_default();
                row.add_term(p.times(&unknown(lead + at)), Rational::NEG_ONE);
            }
        }
        let rows = rows.values().map(Tape::of_poly).collect();
        Bilinear { rows, cofactor: lead..lead + factors.len(), scale }
    }

    /// The coefficients of a cofactor.
    fn solve(&self, random: &mut fastrand::Rng, meter: &Meter) -> Option<Vec<f64>> {
        let (spread, size) = ([0.3, 1.5, 5.0][random.usize(..3)], self.cofactor.end);
        let mut point: Vec<f64> = (0..size).map(|_| spread * (2.0 * random.f64() - 1.0)).collect();
        let is_within = |share: f64, point: &[f64]| {
            self.rows.iter().all(|row| row.value(point).abs() < share * self.scale)
        };
        let zeros = self.rows.iter().map(|row| (row, Relation::Eq)).collect();
        let newton = Newton::new(zeros, (0..size).collect(), LEAST_SQUARES, meter);
        meter.spend(newton.effort)?;
        newton.solve(&mut point, &|point| is_within(1e-12, point));
        is_within(1e-5, &point).then(|| point[self.cofactor.clone()].to_vec())
    }
}
