//! From an interior point in floats to an exact one with short numbers.
//!
//! All unknowns are rounded, and then one unknown for each equation takes up the error. A large
//! Gram matrix is rounded through its Cholesky factor, so that the error is left in a diagonally
//! dominant remainder: an exact factorisation would have numbers hundreds of bits long.

use super::cone::{Cone, Equations, Unknown};
use super::numeric::Point;
use super::pivots;
use super::scaling::{binary_exponent, power_of_two};
use crate::dense::Matrix;
use dashu_base::Abs;
use dashu_int::{IBig, UBig};
use dlcert_algebra::Meter;
use dlcert_algebra::{Poly, Rational, Row, to_float};

/// Gram matrices up to this size are factored exactly if there are only two: each brings
/// denominators of its own, and a witness needs a common one.
const SMALL: usize = 4;
/// The bits that are kept beyond those that the margin of a block asks for.
const PRECISIONS: [i32; 8] = [1, 4, 7, 10, 14, 19, 25, 32];

/// Positive weights, each with the polynomial whose square it multiplies.
type Squares = Vec<(Rational, Poly)>;

pub struct Rounded {
    pub blocks: Vec<Squares>,
    pub free: Vec<Rational>,
}

/// A Gram matrix as `D M D`, where `D` holds powers of two and `M` has a diagonal near one.
struct Balanced {
    exponents: Vec<i32>,
    matrix: Matrix,
    /// The least eigenvalue is above two to this power.
    margin: i32,
    is_small: bool,
}

/// The lower triangle of an exact symmetric matrix.
type Triangle = Vec<Vec<Rational>>;

pub(super) fn round(
    cone: &Cone,
    equations: &Equations,
    point: &Point,
    meter: &Meter,
) -> Option<Rounded> {
    let small =
        if point.grams.iter().filter(|gram| gram.size > 1).count() <= 2 { SMALL } else { 1 };
    let blocks = point
        .grams
        .iter()
        .map(|gram| Balanced::new(gram, gram.size <= small))
        .collect::<Option<Vec<_>>>()?;
    let slack = slack(equations, &blocks, point);
    let echelon = pivots::solved(equations, &slack, meter)?;
    let mut corrected = vec![false; blocks.len()];
    for (unknown, _) in echelon.pivots().map(|index| &equations.columns[index]) {
        if let Unknown::Gram { block, .. } = unknown {
            corrected[*block] = true;
        }
    }
    let margins = blocks.iter().zip(&corrected).filter(|(_, corrected)| **corrected);
    let least = margins.map(|(block, _)| block.margin).min().unwrap_or(0);
    let effort: usize =
        equations.columns.iter().map(|(_, column)| 3 + column.entries().len()).sum();
    PRECISIONS.into_iter().find_map(|extra| {
        meter.spend(effort as u64 / 2)?;
        let bits = (extra - least).min(52);
        let factors = blocks.iter().zip(&corrected).map(|(block, room)| block.factor(bits, *room));
        let factors = factors.collect::<Option<Vec<_>>>()?;
        let value = |((unknown, _), slack): (&(Unknown, Row), &f64)| match *unknown {
            Unknown::Gram { block, i, j } => {
                blocks[block].entry(&factors[block], (i, j), bits, corrected[block])
            }
            Unknown::Free(at) => on_grid(point.free[at], binary_exponent(*slack) - extra),
        };
        let mut values: Vec<_> = equations.columns.iter().zip(&slack).map(value).collect();
        echelon.complete(&mut values);
        let mut values = values.into_iter();
        let mut squares = Vec::new();
        for ((block, factor), stated) in blocks.iter().zip(&factors).zip(&cone.blocks) {
            let gram =
                (1..=stated.basis.len()).map(|i| values.by_ref().take(i).collect()).collect();
            squares.push(block.squares(gram, factor, bits, &stated.basis)?);
        }
        let wanted =
            cone.blocks.iter().zip(&squares).any(|(b, found)| b.wanted && !found.is_empty());
        wanted.then(|| Rounded { blocks: squares, free: values.collect() })
    })
}

/// The nearest multiple of two to that power.
pub(super) fn on_grid(value: f64, exponent: i32) -> Rational {
    let exponent = exponent.max(binary_exponent(value) - 60);
    shifted((value * power_of_two(-exponent)).round() as i128, exponent)
}

fn shifted(value: i128, exponent: i32) -> Rational {
    let (up, down) = (exponent.max(0) as usize, (-exponent).max(0) as usize);
    Rational::from_parts(IBig::from(value) << up, UBig::ONE << down)
}

/// By how much each unknown can change before a block stops being positive definite.
fn slack(equations: &Equations, blocks: &[Balanced], point: &Point) -> Vec<f64> {
    let mut in_row = vec![0.0_f64; equations.rows];
    let of = |(unknown, column): &(Unknown, Row)| match *unknown {
        Unknown::Gram { block, i, j } => {
            let Balanced { exponents, margin, .. } = &blocks[block];
            let slack = power_of_two(exponents[i] + exponents[j] + margin);
            for (row, c) in column.entries() {
                in_row[*row] = in_row[*row].max(slack * to_float(c).abs());
            }
            slack
        }
        Unknown::Free(at) => {
            let shared = column.entries().iter().filter(|(row, _)| in_row[*row] > 0.0);
            let limits = shared.map(|(row, c)| in_row[*row] / to_float(c).abs());
            limits.reduce(f64::min).unwrap_or(point.free[at].abs().max(1e-9) / 1024.0)
        }
    };
    equations.columns.iter().map(of).collect()
}

impl Balanced {
    fn new(gram: &Matrix, is_small: bool) -> Option<Balanced> {
        let exponents: Vec<_> =
            (0..gram.size).map(|i| binary_exponent(gram[(i, i)]) >> 1).collect();
        let scaled = |i, j| gram[(i, j)] * power_of_two(-exponents[i] - exponents[j]);
        let (matrix, identity) = (Matrix::from_fn(gram.size, scaled), Matrix::identity(gram.size));
        let margins: Vec<_> = (-50..=0).collect();
        let holds =
            |margin: &i32| matrix.plus(-power_of_two(*margin), &identity).cholesky().is_some();
        let margin = margins[margins.partition_point(holds).checked_sub(1)?];
        Some(Balanced { exponents, matrix, margin, is_small })
    }

    /// The Cholesky factor in units of `2^-bits`, with `room` after half the margin is set aside.
    /// A small block has none.
    fn factor(&self, bits: i32, room: bool) -> Option<Vec<Vec<i128>>> {
        let size = self.matrix.size;
        if self.is_small {
            return Some(vec![Vec::new(); size]);
        }
        let aside = if room { power_of_two(self.margin - 1) } else { 0.0 };
        let factor = self.matrix.plus(-aside, &Matrix::identity(size)).cholesky()?;
        let rounded = |value: &f64| (value * power_of_two(bits)).round() as i128;
        Some((0..size).map(|i| factor.row(i)[..=i].iter().map(rounded).collect()).collect())
    }

    fn factor_entry(&self, factor: &[Vec<i128>], (i, j): (usize, usize), bits: i32) -> Rational {
        let product = factor[i].iter().zip(&factor[j]).map(|(a, b)| a * b).sum();
        shifted(product, self.exponents[i] + self.exponents[j] - 2 * bits)
    }

    /// An entry of the rounded Gram matrix.
    fn entry(
        &self,
        factor: &[Vec<i128>],
        (i, j): (usize, usize),
        bits: i32,
        room: bool,
    ) -> Rational {
        let exponent = self.exponents[i] + self.exponents[j];
        if self.is_small {
            let bits = bits.max(2 - self.margin);
            return on_grid(self.matrix[(i, j)] * power_of_two(exponent), exponent - bits);
        }
        self.factor_entry(factor, (i, j), bits)
            + shifted((room && i == j).into(), exponent + self.margin - 1)
    }

    /// The squares whose Gram matrix is `gram`, unless the correction was too large.
    fn squares(
        &self,
        mut gram: Triangle,
        factor: &[Vec<i128>],
        bits: i32,
        basis: &[Poly],
    ) -> Option<Squares> {
        if self.is_small {
            return exact_squares(gram, basis);
        }
        let units: Vec<_> = self.exponents.iter().map(|exponent| shifted(1, *exponent)).collect();
        for (i, row) in gram.iter_mut().enumerate() {
            for (j, entry) in row.iter_mut().enumerate() {
                *entry =
                    (&*entry - self.factor_entry(factor, (i, j), bits)) / (&units[i] * &units[j]);
            }
        }
        let basis: Vec<_> = basis.iter().zip(&units).map(|(b, unit)| b.scaled(unit)).collect();
        let mut squares = dominant_squares(&gram, &basis)?;
        for j in 0..basis.len() {
            let mut base = Poly::default();
            for (row, element) in factor.iter().zip(&basis).skip(j) {
                base.add_scaled(&shifted(row[j], -bits), element);
            }
            squares.extend((!base.is_zero()).then_some((Rational::ONE, base)));
        }
        Some(squares)
    }
}

/// Completes squares, from the last element of the basis to the first.
fn exact_squares(mut gram: Triangle, basis: &[Poly]) -> Option<Squares> {
    let mut squares = Vec::new();
    while let Some(row) = gram.pop() {
        if row.iter().all(Rational::is_zero) {
            continue;
        }
        let pivot = row.last().filter(|pivot| **pivot > Rational::ZERO)?;
        let mut base = Poly::default();
        row.iter().zip(basis).for_each(|(c, element)| base.add_scaled(c, element));
        squares.push((Rational::ONE / pivot, base));
        for (above, c) in gram.iter_mut().zip(&row) {
            above.iter_mut().zip(&row).for_each(|(entry, d)| *entry -= c * d / pivot);
        }
    }
    Some(squares)
}

/// A square of two elements for each entry off the diagonal, if the diagonal outweighs them.
fn dominant_squares(gram: &Triangle, basis: &[Poly]) -> Option<Squares> {
    let mut spare: Vec<_> = gram.iter().enumerate().map(|(i, row)| row[i].clone()).collect();
    let mut squares = Vec::new();
    for (i, row) in gram.iter().enumerate() {
        for (j, entry) in row[..i].iter().enumerate().filter(|(_, entry)| !entry.is_zero()) {
            let size = entry.clone().abs();
            spare[i] -= &size;
            spare[j] -= &size;
            (spare[i] >= Rational::ZERO && spare[j] >= Rational::ZERO).then_some(())?;
            squares.push((
                size,
                if *entry > Rational::ZERO { &basis[i] + &basis[j] } else { &basis[i] - &basis[j] },
            ));
        }
    }
    spare.iter().all(|rest| *rest >= Rational::ZERO).then_some(())?;
    squares
        .extend(spare.into_iter().zip(basis.iter().cloned()).filter(|(rest, _)| !rest.is_zero()));
    Some(squares)
}
