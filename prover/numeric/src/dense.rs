//! Vectors and square matrices of floats.
//!
//! The loops are our own because library kernels pick their instructions by processor, which would
//! make certificates differ between machines.

use std::ops::{Index, IndexMut};

/// Stored by rows.
#[derive(Clone)]
pub struct Matrix {
    pub size: usize,
    entries: Vec<f64>,
}

/// The second vector may be the longer.
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b[..a.len()].as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (x, y) in a.iter().zip(b) {
        sums = [
            sums[0] + x[0] * y[0],
            sums[1] + x[1] * y[1],
            sums[2] + x[2] * y[2],
            sums[3] + x[3] * y[3],
        ];
    }
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(x, y)| x * y).sum();
    (sums[0] + sums[2]) + (sums[1] + sums[3]) + rest
}

pub fn add_scaled(sum: &mut [f64], factor: f64, vector: &[f64]) {
    if factor != 0.0 {
        sum.iter_mut().zip(vector).for_each(|(x, y)| *x += factor * y);
    }
}

impl Matrix {
    pub fn zero(size: usize) -> Matrix {
        Matrix { size, entries: vec![0.0; size * size] }
    }

    pub fn from_fn(size: usize, entry: impl Fn(usize, usize) -> f64) -> Matrix {
        let mut matrix = Matrix::zero(size);
        for i in 0..size {
            matrix.row_mut(i).iter_mut().enumerate().for_each(|(j, value)| *value = entry(i, j));
        }
        matrix
    }

    pub fn identity(size: usize) -> Matrix {
        Matrix::from_fn(size, |i, j| f64::from(i == j))
    }

    pub fn row(&self, i: usize) -> &[f64] {
        &self.entries[i * self.size..(i + 1) * self.size]
    }

    pub fn row_mut(&mut self, i: usize) -> &mut [f64] {
        &mut self.entries[i * self.size..(i + 1) * self.size]
    }

    pub fn inner(&self, other: &Matrix) -> f64 {
        dot(&self.entries, &other.entries)
    }

    pub fn plus(&self, factor: f64, other: &Matrix) -> Matrix {
        let mut sum = self.clone();
        add_scaled(&mut sum.entries, factor, &other.entries);
        sum
    }

    /// The symmetric part of `self * middle * last`, for symmetric matrices.
    pub fn sandwich(&self, middle: &Matrix, last: &Matrix) -> Matrix {
        let first = Matrix::from_fn(self.size, |i, j| dot(self.row(i), middle.row(j)));
        let whole = Matrix::from_fn(self.size, |i, j| dot(first.row(i), last.row(j)));
        Matrix::from_fn(self.size, |i, j| (whole[(i, j)] + whole[(j, i)]) / 2.0)
    }

    /// The lower triangular factor, if the matrix is positive definite.
    pub fn cholesky(&self) -> Option<Matrix> {
        self.factor(|pivot, _| (pivot > 0.0).then(|| pivot.sqrt()))
    }

    /// The factor without the rows whose pivot is at most that share of their diagonal entry. Their
    /// pivots are infinite, so that [`Matrix::solve`] makes their unknowns zero.
    pub fn cholesky_skipping(&self, share: f64) -> Option<Matrix> {
        self.factor(|pivot, entry| {
            let root = if pivot > share * entry.abs() { pivot.sqrt() } else { f64::INFINITY };
            pivot.is_finite().then_some(root)
        })
    }

    fn factor(&self, root: impl Fn(f64, f64) -> Option<f64>) -> Option<Matrix> {
        let mut factor = Matrix::zero(self.size);
        for i in 0..self.size {
            let (above, rest) = factor.entries.split_at_mut(i * self.size);
            for (j, earlier) in above.chunks_exact(self.size).enumerate() {
                rest[j] = (self[(i, j)] - dot(&rest[..j], earlier)) / earlier[j];
            }
            rest[i] = root(self[(i, i)] - dot(&rest[..i], &rest[..i]), self[(i, i)])?;
        }
        Some(factor)
    }

    /// Solves `self * transpose(self) * x = right`, for a Cholesky factor.
    pub fn solve(&self, mut right: Vec<f64>) -> Vec<f64> {
        for i in 0..self.size {
            right[i] = (right[i] - dot(&right[..i], self.row(i))) / self[(i, i)];
        }
        for i in (0..self.size).rev() {
            right[i] /= self[(i, i)];
            let value = right[i];
            add_scaled(&mut right[..i], -value, self.row(i));
        }
        right
    }

    pub fn inverse(&self) -> Option<Matrix> {
        let (factor, identity) = (self.cholesky()?, Matrix::identity(self.size));
        let entries = (0..self.size).flat_map(|i| factor.solve(identity.row(i).to_vec())).collect();
        Some(Matrix { size: self.size, entries })
    }

    /// The rows and columns with those numbers, in that order.
    pub fn select(&self, order: &[usize]) -> Matrix {
        Matrix::from_fn(order.len(), |i, j| self[(order[i], order[j])])
    }
}

impl Index<(usize, usize)> for Matrix {
    type Output = f64;

    #[inline(always)]
    fn index(&self, (i, j): (usize, usize)) -> &f64 {
        &self.entries[i * self.size + j]
    }
}

impl IndexMut<(usize, usize)> for Matrix {
    #[inline(always)]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut f64 {
        &mut self.entries[i * self.size + j]
    }
}
