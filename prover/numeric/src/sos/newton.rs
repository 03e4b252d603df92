//! The linear system of one interior-point step, solved through its Schur complement.

use super::numeric::{FLOPS, Numeric, Part, Sparse};
use crate::dense::{Matrix, add_scaled, dot};

/// The factored map from weights `y` to the values of the equations at `X A*(y) inverse(S)`.
pub(super) struct Newton<'a> {
    numeric: &'a Numeric,
    combinations: &'a [Sparse],
    x: &'a [Matrix],
    inverses: &'a [Matrix],
    factor: Matrix,
}

/// The effort of one step.
pub(super) fn effort(numeric: &Numeric) -> u64 {
    let block = |(parts, units): (&Vec<Part>, &Vec<f64>)| {
        let (size, entries) =
            (units.len(), parts.iter().map(|part| part.entries.len()).sum::<usize>());
        let products: usize = parts.iter().map(|part| size.min(2 * part.entries.len())).sum();
        (products + 20 * size + 300) * size * size
            + (2 * parts.len() + 2 * size + 60) * entries
            + 9000
    };
    let blocks: usize = numeric.parts.iter().zip(&numeric.units).map(block).sum();
    let (rows, kept) = (numeric.rows, numeric.combinations.len());
    let combining = numeric.combinations.iter().map(Vec::len).sum::<usize>() * (rows + kept);
    ((blocks + combining + 10 * rows * rows + kept.pow(3) / 6) / FLOPS) as u64
}

/// The combinations of the equations that do not depend on earlier ones.
pub(super) fn independent(numeric: &Numeric, identity: &[Matrix]) -> Option<Vec<Sparse>> {
    let complement = complement(numeric, &numeric.combinations, identity, identity);
    let factor = complement.cholesky_skipping(1e-13)?;
    let kept =
        (0..factor.size).filter(|i| factor[(*i, *i)].is_finite() && factor[(*i, *i)] > 1e-11);
    Some(kept.map(|i| numeric.combinations[i].clone()).collect())
}

impl<'a> Newton<'a> {
    pub fn new(
        numeric: &'a Numeric,
        combinations: &'a [Sparse],
        x: &'a [Matrix],
        inverses: &'a [Matrix],
    ) -> Option<Newton<'a>> {
        let factor = complement(numeric, combinations, x, inverses).cholesky_skipping(1e-15)?;
        Some(Newton { numeric, combinations, x, inverses, factor })
    }

    /// How far the matrices are from satisfying each combination of the equations.
    pub fn residual(&self, x: &[Matrix]) -> Vec<f64> {
        let values = self.numeric.apply(x);
        self.combinations.iter().map(|combination| combine(combination, &values)).collect()
    }

    /// Changes `primal` until its residual is `target`, and `dual` to match. The second round makes
    /// up for rounding errors in the first.
    pub fn correct(&self, primal: &mut [Matrix], dual: &mut [Matrix], target: &[f64]) {
        for _ in 0..2 {
            let mut excess = self.residual(primal);
            add_scaled(&mut excess, -1.0, target);
            let mut weights = vec![0.0; self.numeric.rows];
            for (combination, weight) in self.combinations.iter().zip(self.factor.solve(excess)) {
                combination.iter().for_each(|(row, c)| weights[*row] += c * weight);
            }
            for (at, change) in self.numeric.adjoint(&weights).iter().enumerate() {
                primal[at] =
                    primal[at].plus(-1.0, &self.x[at].sandwich(change, &self.inverses[at]));
                dual[at] = dual[at].plus(1.0, change);
            }
        }
    }
}

fn combine(combination: &Sparse, values: &[f64]) -> f64 {
    combination.iter().map(|(row, c)| c * values[*row]).sum()
}

/// The lower triangle of the Schur complement.
fn complement(
    numeric: &Numeric,
    combinations: &[Sparse],
    x: &[Matrix],
    inverses: &[Matrix],
) -> Matrix {
    let mut whole = Matrix::zero(numeric.rows);
    for ((parts, x), inverse) in numeric.parts.iter().zip(x).zip(inverses) {
        let mut product = Matrix::zero(x.size);
        for (at, part) in parts.iter().enumerate() {
            sandwich(x, part, inverse, &mut product);
            for other in &parts[..=at] {
                let value = other.apply(&product);
                whole[(part.row, other.row)] += value;
                whole[(other.row, part.row)] = whole[(part.row, other.row)];
            }
        }
    }
    let mut combined = Matrix::zero(combinations.len());
    for (i, combination) in combinations.iter().enumerate() {
        let mut row = vec![0.0; whole.size];
        combination.iter().for_each(|(at, c)| add_scaled(&mut row, *c, whole.row(*at)));
        for (entry, other) in combined.row_mut(i).iter_mut().zip(&combinations[..=i]) {
            *entry = combine(other, &row);
        }
    }
    combined
}

/// Writes the lower triangle of the symmetric part of `x * part * inverse`, using only the rows in
/// which the part has entries.
fn sandwich(x: &Matrix, part: &Part, inverse: &Matrix, product: &mut Matrix) {
    let size = x.size;
    let mut used: Vec<_> = part.entries.iter().flat_map(|&(i, j, _)| [i, j]).collect();
    used.sort_unstable();
    used.dedup();
    let mut half = vec![0.0; used.len() * size];
    for &(i, j, c) in &part.entries {
        for (to, from) in [(i, j), (j, i)] {
            let start = used.partition_point(|row| *row < to) * size;
            add_scaled(&mut half[start..start + size], c / 4.0, inverse.row(from));
        }
    }
    // Row i of `left` and row j of `right` give both halves of the entry in one product.
    let width = 2 * used.len();
    let (mut left, mut right) = (vec![0.0; size * width], vec![0.0; size * width]);
    for (at, (row, half)) in used.iter().zip(half.chunks_exact(size)).enumerate() {
        for (i, (a, b)) in x.row(*row).iter().zip(half).enumerate() {
            let place = i * width + 2 * at;
            (left[place], left[place + 1], right[place], right[place + 1]) = (*a, *b, *b, *a);
        }
    }
    for (i, left) in left.chunks_exact(width).enumerate() {
        for (entry, right) in product.row_mut(i)[..=i].iter_mut().zip(right.chunks_exact(width)) {
            *entry = dot(left, right);
        }
    }
}
