//! Which part of the plane a portrait shows.

use super::field::Point;
use super::scene::Scene;
use dlcheck::syntax::Formula;

const PROBES: usize = 24;
/// How far from its curve an equation is drawn as true, as a share of the picture's side.
const BLUR: f64 = 0.008;

/// A square of the plane. Pictures are computed on the unit square, which maps onto it.
#[derive(Clone, Copy)]
pub(super) struct Window {
    centre: Point,
    radius: f64,
}

impl Window {
    /// A window that shows the initial region whole, if it is bounded, and the nearest danger.
    pub fn for_scene(scene: &Scene) -> Window {
        let sizes = std::iter::successors(Some(0.25), |radius| Some(radius * 2.0)).take(14);
        let around = |centre| sizes.clone().map(move |radius| Window { centre, radius });
        let shows_border = |window: &Window, region: &Option<Formula>| {
            let inside = region.as_ref().map(|region| window.probes(scene, region).len());
            inside.is_some_and(|count| 0 < count && count < PROBES * PROBES)
        };
        let mut radius: f64 = 0.0;
        for region in [&scene.safe, &scene.initial, &scene.invariant] {
            let first = around(scene.start).find(|window| shows_border(window, region));
            radius = radius.max(first.map_or(0.0, |window| window.radius));
        }
        let is_whole = |window: &Window, region: &Formula| {
            let inside = window.probes(scene, region);
            !inside.is_empty() && inside.iter().flatten().all(|share| (0.1..0.9).contains(share))
        };
        for region in [&scene.initial, &scene.invariant].into_iter().flatten() {
            let mut near = around(scene.start).skip_while(|window| window.radius < radius).take(5);
            radius = near.find(|window| is_whole(window, region)).map_or(radius, |w| w.radius);
        }
        // Flows are most telling near the origin, so it is shown too unless it is far away.
        let offset = scene.start[0].abs().max(scene.start[1].abs());
        match radius.max(1.0) {
            radius if offset <= 4.0 * radius => {
                Window { centre: [0.0; 2], radius: (1.5 * offset).max(radius + offset / 2.0) }
            }
            radius => Window { centre: scene.start, radius: 1.5 * radius },
        }
    }

    /// The points of a coarse grid on the unit square that lie in the region.
    pub fn probes(&self, scene: &Scene, region: &Formula) -> Vec<Point> {
        let share = |index: usize| (index as f64 + 0.5) / PROBES as f64;
        let grid = (0..PROBES * PROBES).map(|index| [index / PROBES, index % PROBES].map(share));
        grid.filter(|at| self.depth(scene, region, true, *at) > 0.0).collect()
    }

    pub fn depth(&self, scene: &Scene, region: &Formula, wanted: bool, at: Point) -> f64 {
        scene.plane.depth(region, wanted, self.to_plane(at), [2.0 * self.radius * BLUR; 2])
    }

    pub fn to_plane(self, at: Point) -> Point {
        [0, 1].map(|axis| self.centre[axis] + (2.0 * at[axis] - 1.0) * self.radius)
    }

    pub fn to_unit(self, at: Point) -> Point {
        [0, 1].map(|axis| ((at[axis] - self.centre[axis]) / self.radius + 1.0) / 2.0)
    }

    /// A few round values on an axis, each with its place on the unit square.
    pub fn ticks(&self, axis: usize) -> Vec<(f64, f64)> {
        let tens = std::iter::successors(Some(0.1), |ten| Some(ten * 10.0)).take(300);
        let mut steps = tens.flat_map(|ten| [ten, 2.0 * ten, 5.0 * ten]);
        let step = steps.find(|step| self.radius / step <= 3.0).unwrap_or(self.radius);
        let values = (-4..=4).map(|n| ((self.centre[axis] / step).round() + f64::from(n)) * step);
        let placed = values.map(|value| (self.to_unit([value; 2])[axis], value));
        placed.filter(|(share, _)| (0.0..=1.0).contains(share)).collect()
    }
}
