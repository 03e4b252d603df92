//! The border of a region, by marching squares.

use super::field::{FAR, Point};
use std::collections::BTreeMap;

/// A node of the grid, and whether the edge goes from it to the next row or to the next column.
type Edge = (usize, usize, bool);

/// Closed curves in the unit square around the points where `depth` is positive.
pub(super) fn borders(cells: usize, depth: impl Fn(Point) -> f64) -> Vec<Vec<Point>> {
    // A ring of nodes that are outside closes every curve. It lies on the square's own border.
    let place = |index: usize| (index.clamp(1, cells + 1) - 1) as f64 / cells as f64;
    let sample = |i, j| match [i, j].iter().all(|index| (1..=cells + 1).contains(index)) {
        true => depth([place(i), place(j)]),
        false => -FAR,
    };
    let grid: Vec<Vec<f64>> =
        (0..cells + 3).map(|i| (0..cells + 3).map(|j| sample(i, j)).collect()).collect();
    let mut next: BTreeMap<Edge, Edge> = BTreeMap::new();
    for (i, j) in (0..cells + 2).flat_map(|i| (0..cells + 2).map(move |j| (i, j))) {
        // Side `k` of the cell runs from corner `k` to the next one.
        let inside =
            [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)].map(|(i, j)| grid[i][j] > 0.0);
        let sides = [(i, j, false), (i + 1, j, true), (i, j + 1, false), (i, j, true)];
        for left in (0..4).filter(|k| inside[*k] && !inside[(k + 1) % 4]) {
            let entered = (left + 1..left + 4).find(|k| inside[(k + 1) % 4]);
            next.extend(entered.map(|k| (sides[left], sides[k % 4])));
        }
    }
    let crossing = |(i, j, upward): Edge| {
        let (k, l) = if upward { (i, j + 1) } else { (i + 1, j) };
        let share = grid[i][j] / (grid[i][j] - grid[k][l]);
        [(i, k), (j, l)].map(|(from, to)| place(from) + share * (place(to) - place(from)))
    };
    let mut curves = Vec::new();
    while let Some((first, mut edge)) = next.pop_first() {
        let mut curve = vec![crossing(first)];
        while let Some(following) = next.remove(&edge) {
            curve.push(crossing(edge));
            edge = following;
        }
        curves.push(curve);
    }
    curves
}

#[cfg(test)]
mod tests {
    use super::borders;

    #[test]
    fn a_ring_has_two_borders_on_its_circles() {
        let radius = |[x, y]: [f64; 2]| (x - 0.5).hypot(y - 0.5);
        let curves = borders(50, |at| 0.1 - (radius(at) - 0.31).abs());
        assert_eq!(curves.len(), 2);
        for (curve, expected) in curves.iter().zip([0.41, 0.21]) {
            assert!(curve.iter().all(|at| (radius(*at) - expected).abs() < 0.002));
        }
    }
}
