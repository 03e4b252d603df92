//! Polynomial identities that are linear in unknown numbers and sums of squares.

use dlcert_algebra::Meter;
use dlcert_algebra::{Monomial, Poly, Rational, Row};
use std::collections::HashMap;

/// Keeps the equations within about 200 MB.
const MOST_ENTRIES: usize = 2_000_000;

/// The polynomial by which an unknown is multiplied in each identity in which it occurs.
pub type Image = Vec<(usize, Poly)>;

/// An unknown sum of squares of linear combinations of the basis.
#[derive(Clone)]
pub struct Block {
    /// The caller's name for it.
    pub tag: usize,
    pub basis: Vec<Poly>,
    pub image: Image,
    pub wanted: bool,
}

/// The values of the unknowns for which each identity sums to zero.
#[derive(Clone, Default)]
pub struct Cone {
    pub blocks: Vec<Block>,
    /// Numbers of any sign, each under the caller's name for it.
    pub free: Vec<(usize, Image)>,
}

#[derive(Clone, Copy)]
pub(super) enum Unknown {
    /// An entry of a Gram matrix, on or below the diagonal.
    Gram {
        block: usize,
        i: usize,
        j: usize,
    },
    Free(usize),
}

/// One equation for each monomial of each identity, stored by columns.
pub(super) struct Equations {
    pub columns: Vec<(Unknown, Row)>,
    pub rows: usize,
}

impl Cone {
    /// Drops what the signs in the equations force to be zero, which includes every monomial outside
    /// half the Newton polytope. `None` if no wanted block is left.
    pub(super) fn pruned(&mut self, meter: &Meter) -> Option<Equations> {
        loop {
            let equations = self.equations(meter)?;
            let (mut in_basis, free) = self.possibly_nonzero(&equations, meter)?;
            if in_basis.iter().flatten().chain(&free).all(|kept| *kept) {
                return self.blocks.iter().any(|block| block.wanted).then_some(equations);
            }
            in_basis
                .iter_mut()
                .zip(&mut self.blocks)
                .for_each(|(kept, b)| keep(&mut b.basis, kept));
            self.blocks.retain(|block| !block.basis.is_empty());
            keep(&mut self.free, &free);
            self.blocks.iter().find(|block| block.wanted)?;
        }
    }

    fn equations(&self, meter: &Meter) -> Option<Equations> {
        let entries = |block: &Block| {
            let terms: usize = block.basis.iter().map(|element| element.terms().len()).sum();
            terms * terms / 2
                * block.image.iter().map(|(_, poly)| 1 + poly.terms().len()).sum::<usize>()
        };
        (self.blocks.iter().map(entries).sum::<usize>() <= MOST_ENTRIES).then_some(())?;
        let mut rows: HashMap<(usize, Monomial), usize> = HashMap::new();
        let mut column = |factor: &Poly, image: &Image| {
            let mut entries = Vec::new();
            for (identity, poly) in image {
                for ((m, c), (n, d)) in
                    factor.terms().flat_map(|a| poly.terms().map(move |b| (a, b)))
                {
                    let next = rows.len();
                    entries.push((*rows.entry((*identity, m.times(n))).or_insert(next), c * d));
                }
            }
            meter.spend(1 + entries.len() as u64 / 3).map(|()| Row::from_iter(entries))
        };
        let mut columns = Vec::new();
        for (block, Block { basis, image, .. }) in self.blocks.iter().enumerate() {
            for (i, first) in basis.iter().enumerate() {
                let twice = first.scaled(&Rational::from(2));
                for (j, second) in basis[..=i].iter().enumerate() {
                    let factor = if i == j { first } else { &twice } * second;
                    columns.push((Unknown::Gram { block, i, j }, column(&factor, image)?));
                }
            }
        }
        for (index, (_, image)) in self.free.iter().enumerate() {
            columns.push((Unknown::Free(index), column(&Poly::constant(1), image)?));
        }
        Some(Equations { columns, rows: rows.len() })
    }

    /// An equation forces its unknowns to be zero if it has only one that is free, or only
    /// diagonal entries of one sign.
    fn possibly_nonzero(
        &self,
        equations: &Equations,
        meter: &Meter,
    ) -> Option<(Vec<Vec<bool>>, Vec<bool>)> {
        let mut in_basis: Vec<_> = self.blocks.iter().map(|b| vec![true; b.basis.len()]).collect();
        let mut free = vec![true; self.free.len()];
        let mut live: Vec<_> = equations.columns.iter().collect();
        loop {
            // How many terms of each equation can be positive, and how many negative.
            let mut counts = vec![[0u32; 2]; equations.rows];
            for (unknown, column) in &live {
                let signed = matches!(unknown, Unknown::Gram { i, j, .. } if i == j);
                for (row, c) in column.entries() {
                    let negative = usize::from(*c < Rational::ZERO);
                    counts[*row][negative] += 1;
                    counts[*row][1 - negative] += u32::from(!signed);
                }
            }
            for (unknown, column) in &live {
                let mut counts = column.entries().iter().map(|(row, _)| counts[*row]);
                match *unknown {
                    Unknown::Gram { block, i, j } if i == j => {
                        in_basis[block][i] = !counts.any(|count| count.contains(&0));
                    }
                    Unknown::Gram { .. } => {}
                    Unknown::Free(index) => free[index] = !counts.any(|count| count == [1, 1]),
                }
            }
            let before = live.len();
            meter
                .spend(1 + live.iter().map(|(_, c)| c.entries().len() as u64).sum::<u64>() / 40)?;
            live.retain(|(unknown, _)| match *unknown {
                Unknown::Gram { block, i, j } => in_basis[block][i] && in_basis[block][j],
                Unknown::Free(index) => free[index],
            });
            if live.len() == before {
                return Some((in_basis, free));
            }
        }
    }
}

fn keep<T>(items: &mut Vec<T>, kept: &[bool]) {
    let mut kept = kept.iter();
    items.retain(|_| kept.next() == Some(&true));
}
