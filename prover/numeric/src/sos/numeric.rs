//! A cone in floats: scaled, and with the free unknowns eliminated.

use super::cone::{Cone, Equations, Unknown};
use super::scaling::Sizes;
use crate::dense::{Matrix, add_scaled, dot};
use dlcert_algebra::Meter;
use dlcert_algebra::to_float;

/// Multiplications and additions in one unit of effort.
pub(super) const FLOPS: usize = 1500;
const MOST_ROWS: usize = 3000;

pub(super) type Sparse = Vec<(usize, f64)>;

/// The part of one equation in one block: the sum of `c * X[i, j]`, where `j <= i`.
pub(super) struct Part {
    pub row: usize,
    pub entries: Vec<(usize, usize, f64)>,
}

pub(super) struct Numeric {
    pub rows: usize,
    pub parts: Vec<Vec<Part>>,
    /// For each block, the factors by which its basis is scaled.
    pub units: Vec<Vec<f64>>,
    /// The combinations of the equations in which no free unknown is left.
    pub combinations: Vec<Sparse>,
    /// For each equation that was solved for free unknowns, how they depend on the rest of it.
    solved: Vec<(usize, Vec<f64>)>,
    free: usize,
}

/// Values of the unknowns of a cone.
pub(super) struct Point {
    pub grams: Vec<Matrix>,
    pub free: Vec<f64>,
}

impl Numeric {
    pub fn new(
        cone: &Cone,
        equations: &Equations,
        sizes: &Sizes,
        meter: &Meter,
    ) -> Option<Numeric> {
        let rows = Some(equations.rows).filter(|rows| cone.free.len().max(*rows) <= MOST_ROWS)?;
        let units = cone.blocks.iter().map(|block| {
            block.basis.iter().map(|element| sizes.unit(element, &block.image)).collect::<Vec<_>>()
        });
        let units: Vec<_> = units.collect();
        let mut grams = vec![Vec::new(); cone.blocks.len()];
        let mut free = vec![vec![0.0; rows]; cone.free.len()];
        let mut lengths = vec![0.0_f64; rows];
        for (unknown, column) in &equations.columns {
            let entries = column.entries().iter().map(|(row, c)| (*row, to_float(c)));
            match *unknown {
                Unknown::Gram { block, i, j } => entries.for_each(|(row, c)| {
                    let c = c * units[block][i] * units[block][j];
                    lengths[row] = lengths[row].max(c.abs());
                    grams[block].push((row, (i, j, c)));
                }),
                Unknown::Free(index) => entries.for_each(|(row, c)| free[index][row] = c),
            }
        }
        scale_free_rows(&mut lengths, &free);
        for column in &mut free {
            column.iter_mut().zip(&lengths).for_each(|(c, length)| *c /= length);
        }
        let parts = grams.into_iter().map(|mut entries| {
            entries.sort_by_key(|(row, _)| *row);
            let part = |run: &[(usize, (usize, usize, f64))]| Part {
                row: run[0].0,
                entries: run.iter().map(|&(row, (i, j, c))| (i, j, c / lengths[row])).collect(),
            };
            entries.chunk_by(|a, b| a.0 == b.0).map(part).collect()
        });
        let pivots = eliminate(free, meter)?;
        let combination = |row: usize| {
            let used = pivots.iter().filter(|(_, column)| column[row].abs() > 1e-15);
            used.map(|(pivot, column)| (*pivot, -column[row])).chain([(row, 1.0)]).collect()
        };
        let others = (0..rows).filter(|row| pivots.iter().all(|(pivot, _)| pivot != row));
        Some(Numeric {
            rows,
            parts: parts.collect(),
            units,
            combinations: others.map(combination).collect(),
            solved: pivots.iter().map(|(row, column)| (*row, column[rows..].to_vec())).collect(),
            free: cone.free.len(),
        })
    }

    /// The value of each equation, without its free unknowns.
    pub fn apply(&self, x: &[Matrix]) -> Vec<f64> {
        let mut values = vec![0.0; self.rows];
        for (parts, x) in self.parts.iter().zip(x) {
            parts.iter().for_each(|part| values[part.row] += part.apply(x));
        }
        values
    }

    /// The sum of the equations with those weights, as symmetric matrices.
    pub fn adjoint(&self, weights: &[f64]) -> Vec<Matrix> {
        let block = |(parts, units): (&Vec<Part>, &Vec<f64>)| {
            let mut sum = Matrix::zero(units.len());
            for part in parts {
                for &(i, j, c) in &part.entries {
                    sum[(i, j)] += c * weights[part.row] / 2.0;
                    sum[(j, i)] += c * weights[part.row] / 2.0;
                }
            }
            sum
        };
        self.parts.iter().zip(&self.units).map(block).collect()
    }

    /// Undoes the scaling and the elimination.
    pub fn point(&self, x: &[Matrix]) -> Point {
        let (values, mut free) = (self.apply(x), vec![0.0; self.free]);
        self.solved.iter().for_each(|(row, effect)| add_scaled(&mut free, -values[*row], effect));
        let unscaled = |(x, units): (&Matrix, &Vec<f64>)| {
            Matrix::from_fn(x.size, |i, j| x[(i, j)] * units[i] * units[j])
        };
        Point { grams: x.iter().zip(&self.units).map(unscaled).collect(), free }
    }
}

impl Part {
    pub fn apply(&self, x: &Matrix) -> f64 {
        self.entries.iter().map(|&(i, j, c)| c * x[(i, j)]).sum()
    }
}

/// Gives each equation that has only free unknowns the length that the others suggest for them.
fn scale_free_rows(lengths: &mut [f64], free: &[Vec<f64>]) {
    let known = lengths.to_vec();
    for column in free {
        let shares = column.iter().zip(&known).filter(|(_, length)| **length > 0.0);
        let most = shares.map(|(c, length)| c.abs() / length).fold(0.0, f64::max);
        let most = if most > 0.0 { most } else { dot(column, column).sqrt() };
        for row in (0..known.len()).filter(|row| known[*row] == 0.0 && column[*row] != 0.0) {
            lengths[row] = lengths[row].max(column[row].abs() / most);
        }
    }
    lengths.iter_mut().filter(|length| **length == 0.0).for_each(|length| *length = 1.0);
}

/// Gauss-Jordan elimination on the columns. Each result is one in its own row and zero in those of
/// the others, and ends with the combination of the given columns that it is.
fn eliminate(columns: Vec<Vec<f64>>, meter: &Meter) -> Option<Vec<(usize, Vec<f64>)>> {
    let count = columns.len();
    let mut pivots: Vec<(usize, Vec<f64>)> = Vec::new();
    for (index, mut column) in columns.into_iter().enumerate() {
        let (rows, length) = (column.len(), dot(&column, &column).sqrt());
        meter.spend((pivots.len() * (rows + count) / FLOPS) as u64)?;
        column.extend((0..count).map(|other| f64::from(other == index)));
        for (row, known) in &pivots {
            let factor = -column[*row];
            add_scaled(&mut column, factor, known);
        }
        let largest = (0..rows).max_by(|a, b| column[*a].abs().total_cmp(&column[*b].abs()));
        let Some(row) = largest.filter(|row| column[*row].abs() > 1e-10 * length) else { continue };
        let pivot = column[row];
        column.iter_mut().for_each(|c| *c /= pivot);
        for (_, known) in &mut pivots {
            let factor = -known[row];
            add_scaled(known, factor, &column);
        }
        pivots.push((row, column));
    }
    Some(pivots)
}
