//! Facial reduction: from iterates that approach a singular solution, to smaller exact bases.

use super::cone::{Block, Cone};
use crate::dense::{Matrix, add_scaled};
use dlcert_algebra::{Poly, Rational};

/// A quantity vanishes if it has fallen to this share of its earlier value.
const VANISHING: f64 = 0.2;
/// How far a coefficient of a new basis may be from the rational that replaces it.
const TOLERANCES: [f64; 3] = [1e-7, 1e-5, 1e-3];

/// The cone without the directions that vanish, or `Some(None)` if they are not rational. `None`
/// if the wanted blocks vanish too.
pub(super) fn restricted(
    cone: &Cone,
    units: &[Vec<f64>],
    earlier: &[Matrix],
    last: &[Matrix],
) -> Option<Option<Cone>> {
    let lasting = |at: usize| {
        let stays = move |i: &usize| last[at][(*i, *i)] > VANISHING * earlier[at][(*i, *i)];
        (0..last[at].size).filter(stays)
    };
    let count = cone.blocks.len();
    (0..count).find(|at| cone.blocks[*at].wanted && lasting(*at).next().is_some())?;
    let with_bases = |basis: &dyn Fn(usize) -> Vec<Poly>| {
        let blocks = (0..count).map(|at| Block { basis: basis(at), ..cone.blocks[at].clone() });
        let blocks: Vec<_> = blocks.filter(|block| !block.basis.is_empty()).collect();
        let size = |blocks: &[Block]| blocks.iter().map(|block| block.basis.len()).sum::<usize>();
        (size(&blocks) < size(&cone.blocks)).then(|| Cone { blocks, free: cone.free.clone() })
    };
    // Dropping whole elements needs no guess at numbers, and makes the next iterates more accurate.
    let fewer = with_bases(&|at| lasting(at).map(|i| cone.blocks[at].basis[i].clone()).collect());
    Some(fewer.or_else(|| {
        with_bases(&|at| {
            let basis = &cone.blocks[at].basis;
            range(basis, &units[at], &earlier[at], &last[at]).unwrap_or_else(|| basis.clone())
        })
    }))
}

/// A rational basis, in echelon form, for the range of the limit.
fn range(basis: &[Poly], units: &[f64], earlier: &Matrix, last: &Matrix) -> Option<Vec<Poly>> {
    let order = pivot_order(last);
    let factor = |matrix: &Matrix| matrix.select(&order).cholesky_skipping(0.0);
    let (then, now) = (factor(earlier)?, factor(last)?);
    let stays =
        |i: &usize| now[(*i, *i)].is_finite() && now[(*i, *i)] > VANISHING.sqrt() * then[(*i, *i)];
    let (kept, dependent) = order.split_at((0..order.len()).take_while(stays).count());
    let corner = last.select(kept).cholesky()?;
    let mut elements: Vec<_> = kept.iter().map(|i| basis[*i].clone()).collect();
    for &j in dependent {
        let weights = corner.solve(kept.iter().map(|i| last[(*i, j)]).collect());
        for ((element, i), weight) in elements.iter_mut().zip(kept).zip(weights) {
            element.add_scaled(&recognised(weight, units[j] / units[*i])?, &basis[j]);
        }
    }
    Some(elements)
}

/// The order in which Cholesky's method meets the largest pivots first.
fn pivot_order(matrix: &Matrix) -> Vec<usize> {
    let mut rest = matrix.clone();
    let mut order: Vec<_> = (0..matrix.size).collect();
    for done in 0..order.len() {
        order[done..].sort_by(|a, b| rest[(*b, *b)].total_cmp(&rest[(*a, *a)]));
        let (pivot, row) = (order[done], rest.row(order[done]).to_vec());
        for &i in order[done + 1..].iter().filter(|_| row[pivot] > 0.0) {
            add_scaled(rest.row_mut(i), -row[i] / row[pivot], &row);
        }
    }
    order
}

/// A rational near `weight * unit` that is too simple to be so near by chance.
fn recognised(weight: f64, unit: f64) -> Option<Rational> {
    let candidate = |tolerance: f64| {
        let bound = |side: f64| Rational::try_from((weight + side * tolerance) * unit).ok();
        let simplest = Rational::simplest_in(bound(-1.0)?, bound(1.0)?);
        let denominator = u32::try_from(simplest.denominator()).map(f64::from).ok()?;
        let chance = denominator * denominator * tolerance * unit;
        (simplest.is_zero() || chance < 1.0).then_some((chance, simplest))
    };
    let best = TOLERANCES.into_iter().filter_map(candidate).min_by(|a, b| a.0.total_cmp(&b.0));
    best.map(|(_, simplest)| simplest)
}
