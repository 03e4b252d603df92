//! Nonnegative least squares after Lawson and Hanson. Unlike the simplex method it does not stall
//! on a right-hand side full of zeros, and being greedy it finds short combinations.

use dlcert_algebra::Meter;
use dlcert_numeric::dense::{add_scaled, dot};

const SOLVED: f64 = 1e-10;
const NO_PROGRESS: f64 = 1e-9;
/// Multiplications and additions in one unit of effort.
const FLOPS: usize = 800;

/// The chosen columns with their weights, factored as `Q R`.
#[derive(Default)]
struct Active {
    chosen: Vec<usize>,
    weights: Vec<f64>,
    q: Vec<Vec<f64>>,
    /// By columns, each down to the diagonal.
    r: Vec<Vec<f64>>,
}

/// Columns of which the first unit vector is a nonnegative combination, up to rounding.
pub(super) fn support(
    columns: &[Vec<(usize, f64)>],
    rows: usize,
    meter: &Meter,
) -> Option<Vec<usize>> {
    let entries: usize = columns.iter().map(Vec::len).sum();
    let mut active = Active::default();
    let mut barred = vec![false; columns.len()];
    for _ in 0..4 * rows + 10 {
        meter.spend(1 + ((2 * entries + 3 * rows * active.q.len()) / FLOPS) as u64)?;
        let mut residual = vec![0.0; rows];
        residual[0] = 1.0;
        active.q.iter().for_each(|q| add_scaled(&mut residual, -q[0], q));
        let length = dot(&residual, &residual).sqrt();
        if length < SOLVED {
            return Some(active.chosen);
        }
        if length < 1e-4 {
            active.orthogonalise(&mut residual);
        }
        let slope = |index: usize| columns[index].iter().map(|(row, c)| c * residual[*row]).sum();
        let slopes = (0..columns.len()).filter(|index| !barred[*index]).map(|i| (i, slope(i)));
        let (best, _) = slopes
            .filter(|(_, slope): &(usize, f64)| *slope > NO_PROGRESS * length)
            .min_by(|a, b| b.1.total_cmp(&a.1))?;
        barred[best] = true;
        if active.push(best, &columns[best], rows) {
            let dropped = active.settle();
            meter.spend((dropped.len() * 2 * rows * active.q.len() / FLOPS) as u64)?;
            dropped.into_iter().for_each(|index| barred[index] = index == best);
        }
    }
    None
}

impl Active {
    /// Takes away the part in the span of the chosen columns, and returns its coordinates.
    fn orthogonalise(&self, vector: &mut [f64]) -> Vec<f64> {
        let remove = |q: &Vec<f64>| {
            let along = dot(q, vector);
            add_scaled(vector, -along, q);
            along
        };
        self.q.iter().map(remove).collect()
    }

    /// Adds a column with weight zero, unless it depends on the others.
    fn push(&mut self, index: usize, column: &[(usize, f64)], rows: usize) -> bool {
        let mut rest = vec![0.0; rows];
        column.iter().for_each(|(row, c)| rest[*row] = *c);
        let along = |q: &Vec<f64>| column.iter().map(|(row, c)| c * q[*row]).sum();
        let mut r: Vec<f64> = self.q.iter().map(along).collect();
        self.q.iter().zip(&r).for_each(|(q, along)| add_scaled(&mut rest, -along, q));
        if dot(&rest, &rest) < 0.1 {
            r.iter_mut().zip(self.orthogonalise(&mut rest)).for_each(|(r, more)| *r += more);
        }
        let length = dot(&rest, &rest).sqrt();
        if length < 1e-12 {
            return false;
        }
        rest.iter_mut().for_each(|value| *value /= length);
        r.push(length);
        self.chosen.push(index);
        self.weights.push(0.0);
        self.q.push(rest);
        self.r.push(r);
        true
    }

    /// Moves towards the unconstrained optimum, and returns the columns whose weight reached zero.
    fn settle(&mut self) -> Vec<usize> {
        let mut dropped = Vec::new();
        loop {
            let mut optimum: Vec<_> = self.q.iter().map(|q| q[0]).collect();
            for (at, r) in self.r.iter().enumerate().rev() {
                optimum[at] /= r[at];
                let weight = optimum[at];
                add_scaled(&mut optimum[..at], -weight, r);
            }
            let reach = |at: usize| self.weights[at] / (self.weights[at] - optimum[at]).max(1e-300);
            let blocking = (0..optimum.len()).filter(|at| optimum[*at] <= 0.0);
            let Some((at, step)) =
                blocking.map(|at| (at, reach(at))).min_by(|a, b| a.1.total_cmp(&b.1))
            else {
                self.weights = optimum;
                return dropped;
            };
            self.weights.iter_mut().zip(optimum).for_each(|(w, goal)| *w += step * (goal - *w));
            dropped.push(self.remove(at));
        }
    }

    /// Restores the triangle by Givens rotations.
    fn remove(&mut self, at: usize) -> usize {
        self.weights.remove(at);
        self.r.remove(at);
        for row in at..self.r.len() {
            let (a, b) = (self.r[row][row], self.r[row][row + 1]);
            let (cos, sin) = (a / (a * a + b * b).sqrt(), b / (a * a + b * b).sqrt());
            let rotate = |x: f64, y: f64| (cos * x + sin * y, cos * y - sin * x);
            for r in &mut self.r[row..] {
                (r[row], r[row + 1]) = rotate(r[row], r[row + 1]);
            }
            self.r[row].pop();
            let (upper, lower) = self.q.split_at_mut(row + 1);
            upper[row].iter_mut().zip(&mut lower[0]).for_each(|(x, y)| (*x, *y) = rotate(*x, *y));
        }
        self.q.pop();
        self.chosen.remove(at)
    }
}
