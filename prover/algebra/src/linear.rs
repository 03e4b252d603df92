//! Exact sparse Gaussian elimination.

use super::{Monomial, Poly, Rational, bits};
use crate::Meter;
use std::collections::BTreeMap;

/// A sparse vector: its nonzero entries in rising order of index.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Row(Vec<(usize, Rational)>);

impl Row {
    pub fn entries(&self) -> &[(usize, Rational)] {
        &self.0
    }

    pub fn get(&self, index: usize) -> Option<&Rational> {
        self.0.binary_search_by_key(&index, |(at, _)| *at).ok().map(|at| &self.0[at].1)
    }

    pub fn scale(&mut self, factor: &Rational) {
        self.0.iter_mut().for_each(|(_, value)| *value *= factor);
    }

    /// Adds `factor * other`, for a nonzero factor, and returns the effort that it took.
    pub fn add_scaled(&mut self, factor: &Rational, other: &Row) -> u64 {
        let mut own = std::mem::take(&mut self.0).into_iter().peekable();
        let mut effort = own.len() / 16;
        self.0.reserve(own.len() + other.0.len());
        for (index, value) in &other.0 {
            while let Some(earlier) = own.next_if(|(at, _)| at < index) {
                self.0.push(earlier);
            }
            let mut sum = value * factor;
            if let Some((_, old)) = own.next_if(|(at, _)| at == index) {
                sum += old;
            }
            effort += 1 + bits(&sum) / 24;
            if !sum.is_zero() {
                self.0.push((*index, sum));
            }
        }
        self.0.extend(own);
        1 + effort as u64 / 4
    }

    /// For each monomial, its coefficients in the numbered polynomials.
    pub fn by_monomial<'a>(
        columns: impl IntoIterator<Item = (usize, &'a Poly)>,
    ) -> BTreeMap<&'a Monomial, Row> {
        let mut rows: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (index, poly) in columns {
            for (monomial, c) in poly.terms() {
                rows.entry(monomial).or_default().push((index, c.clone()));
            }
        }
        rows.into_iter().map(|(monomial, row)| (monomial, Row::from_iter(row))).collect()
    }
}

/// Entries at the same index are added.
impl FromIterator<(usize, Rational)> for Row {
    fn from_iter<I: IntoIterator<Item = (usize, Rational)>>(entries: I) -> Row {
        let mut entries: Vec<_> = entries.into_iter().collect();
        entries.sort_by_key(|(index, _)| *index);
        entries.dedup_by(|next, kept| {
            if next.0 == kept.0 {
                kept.1 += &next.1;
            }
            next.0 == kept.0
        });
        entries.retain(|(_, value)| !value.is_zero());
        Row(entries)
    }
}

/// Homogeneous linear equations. Each has coefficient one at its pivot, and no earlier pivot.
#[derive(Clone, Default)]
pub struct Echelon {
    rows: Vec<(usize, Row)>,
}

impl Echelon {
    /// What is left of an equation once the pivots are eliminated, and the effort that it took.
    pub fn reduce(&self, mut row: Row) -> (Row, u64) {
        let mut effort = self.rows.len() as u64 / 64;
        for (pivot, known) in &self.rows {
            if let Some(factor) = row.get(*pivot).map(|value| -value) {
                effort += row.add_scaled(&factor, known);
            }
        }
        (row, effort)
    }

    /// Adds a reduced equation, to be solved for an unknown that occurs in it.
    pub fn push(&mut self, pivot: usize, mut reduced: Row) {
        if let Some(inverse) = reduced.get(pivot).map(|value| Rational::ONE / value) {
            reduced.scale(&inverse);
            self.rows.push((pivot, reduced));
        }
    }

    /// Adds an equation, to be solved for its first unknown, and returns the effort that it took.
    fn absorb(&mut self, row: Row) -> u64 {
        let (row, effort) = self.reduce(row);
        if let Some((pivot, _)) = row.0.first() {
            self.push(*pivot, row);
        }
        effort
    }

    /// The equations, each solved for the first unknown that it can be.
    pub fn new(rows: impl IntoIterator<Item = Row>, meter: &Meter) -> Option<Echelon> {
        let mut echelon = Echelon::default();
        rows.into_iter().try_for_each(|row| meter.spend(echelon.absorb(row)))?;
        Some(echelon)
    }

    pub fn pivots(&self) -> impl Iterator<Item = usize> {
        self.rows.iter().map(|(pivot, _)| *pivot)
    }

    /// Overwrites the values of the pivots so that all equations hold.
    pub fn complete(&self, values: &mut [Rational]) {
        for (pivot, row) in self.rows.iter().rev() {
            let others = row.0.iter().filter(|(at, _)| at != pivot && !values[*at].is_zero());
            values[*pivot] = others.fold(Rational::ZERO, |sum, (at, c)| sum - c * &values[*at]);
        }
    }

    /// A basis of the solutions in that many unknowns.
    pub fn solutions(&self, unknowns: usize) -> Vec<Vec<Rational>> {
        let solution = |free: usize| {
            let mut values = vec![Rational::ZERO; unknowns];
            values[free] = Rational::ONE;
            self.complete(&mut values);
            values
        };
        (0..unknowns)
            .filter(|index| self.pivots().all(|pivot| pivot != *index))
            .map(solution)
            .collect()
    }
}

/// A basis of the linear relations among the polynomials.
pub fn null_space(polys: &[Poly]) -> Vec<Vec<Rational>> {
    let mut echelon = Echelon::default();
    for row in Row::by_monomial(polys.iter().enumerate()).into_values() {
        echelon.absorb(row);
    }
    echelon.solutions(polys.len())
}
