//! Phase portraits of ODEs in two variables, as SVG paths. They illustrate, and prove nothing.

mod contour;
mod field;
mod run;
mod scene;
mod window;

use super::typeset;
use dlcheck::certificate::Statement;
use dlcheck::syntax::{Formula, Name, Term};
use field::Point;
use minijinja::Value;
pub(super) use run::{RunPlot, run_plot};
use scene::Scene;
use serde::Serialize;
use window::Window;

/// The side of the picture in the template's units.
const SIDE: f64 = 300.0;
const CELLS: usize = 120;
const ARROWS: usize = 15;
const RUNS: usize = 7;

#[derive(Serialize)]
pub(super) struct Portrait {
    system: Value,
    axes: [String; 2],
    parameters: String,
    ticks: [Vec<(i32, String)>; 2],
    /// Each region's name and path, from the back to the front.
    regions: Vec<(&'static str, String)>,
    arrows: String,
    runs: String,
}

pub(super) fn portrait(
    statement: &Statement,
    invariants: Vec<&Formula>,
    state: &[(Name, Term)],
) -> Option<Portrait> {
    let scene = Scene::of(statement, &invariants, state)?;
    let picture = Picture { window: Window::for_scene(&scene), scene: &scene };
    let regions = [
        ("invariant", &scene.invariant, true),
        ("unsafe", &scene.safe, false),
        ("outside", &scene.domain, false),
        ("initial", &scene.initial, true),
    ];
    let regions = regions.into_iter().filter_map(|(name, region, wanted)| {
        Some((name, picture.region(region.as_ref()?, wanted))).filter(|(_, path)| !path.is_empty())
    });
    let parameters = scene.parameters().map(|(name, value)| format!("{name} = {}", rounded(value)));
    let tick = |(share, value): (f64, f64)| ((share * SIDE).round() as i32, rounded(value));
    Some(Portrait {
        system: typeset::inline(&scene.ode.to_string()),
        axes: scene.plane.axes.each_ref().map(Name::to_string),
        parameters: parameters.collect::<Vec<_>>().join(", "),
        ticks: [0, 1].map(|axis| picture.window.ticks(axis).into_iter().map(tick).collect()),
        regions: regions.collect(),
        arrows: picture.arrows(),
        runs: picture.runs(),
    })
}

/// Its points are on the unit square.
struct Picture<'a> {
    scene: &'a Scene,
    window: Window,
}

impl Picture<'_> {
    fn region(&self, region: &Formula, wanted: bool) -> String {
        let borders =
            contour::borders(CELLS, |at| self.window.depth(self.scene, region, wanted, at));
        borders.iter().map(|curve| path(curve) + "Z").collect()
    }

    fn velocity(&self, at: Point) -> (Point, f64) {
        let Scene { plane, rates, .. } = self.scene;
        let [x, y] = rates.each_ref().map(|rate| plane.value(rate, self.window.to_plane(at)));
        ([x, y], (x * x + y * y).sqrt())
    }

    /// The flow's direction, where it has one and is inside its domain.
    fn direction(&self, at: Point) -> Option<Point> {
        let (velocity, speed) = self.velocity(at);
        let is_inside = |domain| self.window.depth(self.scene, domain, true, at) > 0.0;
        let allowed = self.scene.domain.as_ref().is_none_or(is_inside);
        (allowed && speed.is_normal()).then(|| velocity.map(|part| part / speed))
    }

    fn arrows(&self) -> String {
        let share = |index: usize| (index as f64 + 0.5) / ARROWS as f64;
        let arrow = |index: usize| {
            let at = [index / ARROWS, index % ARROWS].map(share);
            let [x, y] = self.direction(at)?;
            let tip = moved(at, [x, y], 0.018);
            let barb = |side: f64| moved(moved(tip, [x, y], -0.012), [-y, x], side * 0.007);
            Some(path(&[moved(at, [x, y], -0.018), tip]) + &path(&[barb(1.0), tip, barb(-1.0)]))
        };
        (0..ARROWS * ARROWS).filter_map(arrow).collect()
    }

    fn runs(&self) -> String {
        let Scene { initial: Some(initial), is_alone: true, .. } = self.scene else {
            return String::new();
        };
        let mut starts = self.window.probes(self.scene, initial);
        starts.insert(0, self.window.to_unit(self.scene.start));
        starts.retain(|at| self.window.depth(self.scene, initial, true, *at) > 0.0);
        let spread = starts.iter().step_by(starts.len().div_ceil(RUNS).max(1));
        spread.map(|start| path(&self.run(*start))).collect()
    }

    /// The midpoint rule at unit speed, until the curve leaves the picture or comes to rest.
    fn run(&self, start: Point) -> Vec<Point> {
        const STEP: f64 = 0.003;
        let at_rest = self.velocity(start).1 / 1000.0;
        let next = |at: &Point| {
            let first = self.direction(*at)?;
            let second = self.direction(moved(*at, first, STEP / 2.0))?;
            let next = moved(*at, second, STEP);
            let turns_back = first[0] * second[0] + first[1] * second[1] < 0.5;
            let goes_on = !turns_back && self.velocity(next).1 > at_rest;
            (goes_on && next.iter().all(|share| (0.0..=1.0).contains(share))).then_some(next)
        };
        std::iter::successors(Some(start), next).take(1200).collect()
    }
}

fn moved(from: Point, direction: Point, distance: f64) -> Point {
    [0, 1].map(|axis| from[axis] + direction[axis] * distance)
}

/// An SVG path through the points, without those that hardly bend it.
fn path(points: &[Point]) -> String {
    let mut kept: Vec<Point> = Vec::new();
    for (position, point) in points.iter().enumerate() {
        let bends = |(last, next): (&Point, &Point)| {
            let [a, b] = [point, next].map(|to| [to[0] - last[0], to[1] - last[1]]);
            (a[0] * b[1] - a[1] * b[0]).abs() * SIDE * SIDE > 0.3
        };
        if kept.last().zip(points.get(position + 1)).is_none_or(bends) {
            kept.push(*point);
        }
    }
    let pairs = kept.iter().map(|[x, y]| format!("{:.1} {:.1}", x * SIDE, (1.0 - y) * SIDE));
    format!("M{}", pairs.collect::<Vec<_>>().join(" "))
}

/// Four significant digits, with no needless zero.
fn rounded(value: f64) -> String {
    let short: f64 = format!("{value:.3e}").parse().unwrap_or(value);
    if short.abs() < 1e7 { format!("{}", short + 0.0) } else { format!("{short:e}") }
}
