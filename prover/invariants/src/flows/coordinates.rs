//! Coordinates in which the states that matter are of moderate size, as floats need.

use super::Study;
use super::cluster::Cluster;
use dlcert_algebra::{Rational, Var, simplest_within};
use dlcert_numeric::{Point, Tape};
use dlcheck::sequent::Side::Right;
use dlcheck::syntax::Formula;

/// A variable, its centre and its unit.
pub(super) type Coordinate = (Var, Rational, Rational);

/// Runs that spread this many times further than their initial states count as unbounded.
const ESCAPE: f64 = 30.0;

impl Study<'_> {
    /// Initial states, and states near them in which the goal fails.
    pub(super) fn landmarks(&self, goal: &Formula) -> Vec<Point> {
        let initial = &self.runs().initial;
        let failing = self.conditions(&[self.throughout(), vec![Right.of(goal)]].concat());
        let (failing, mut solver) = (failing.iter().collect::<Vec<_>>(), self.solver());
        let near = initial.iter().take(3).filter_map(|state| solver.find_near(state, &failing));
        near.chain(initial.iter().cloned()).collect()
    }

    /// A centre and a unit. The origin stays where it can, as moving it fills in sparse terms.
    pub(super) fn coordinate(&self, var: Var, landmarks: &[Point]) -> Coordinate {
        let (low, high) = self.range(var, landmarks).unwrap_or_default();
        let width = (high - low).max(1.0);
        let is_far = low > 1.5 * width || high < -1.5 * width;
        let centre = if is_far { simplest_within(low - 0.6, low + 0.6) } else { Rational::ZERO };
        let doublings = ((width / 4.0) as u64).clamp(1, 1 << 60).ilog2();
        (var, centre, Rational::from(1u64 << doublings))
    }

    /// The centre and the half axes of an ellipsoid that holds the simulated runs with room to spare.
    pub(super) fn axes(&self, cluster: &Cluster) -> Option<Vec<Coordinate>> {
        let runs = self.runs();
        let initial = cluster.variables.iter().filter_map(|var| self.range(*var, &runs.initial));
        let size = initial.map(|(low, high)| high.max(-low)).fold(1.0, f64::max);
        let axis = |var: &Var| {
            let (low, high) = self.range(*var, &runs.reached)?;
            let (middle, width) = ((low + high) / 2.0, high - low);
            let half = (0.75 * width + 0.2 + 0.05 * middle.abs())
                * (cluster.variables.len() as f64).sqrt();
            let centre = simplest_within(middle - half / 10.0, middle + half / 10.0);
            (width < ESCAPE * size).then(|| (*var, centre, simplest_within(half, 1.4 * half)))
        };
        cluster.variables.iter().map(axis).collect()
    }

    fn range(&self, var: Var, states: &[Point]) -> Option<(f64, f64)> {
        let tape = Tape::new(&self.field.atom(var), &self.space)?;
        let values = states.iter().map(|state| tape.value(state)).map(|x| (x, x));
        values.reduce(|(low, high), (x, _)| (low.min(x), high.max(x)))
    }
}
