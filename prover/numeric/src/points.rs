//! Points that meet conditions, by Newton's method from random starts.

use crate::condition::meets;
use crate::{Condition, Newton, Point, Style};
use dlcert_algebra::Meter;

const STARTS: usize = 18;
/// Points on a boundary are welcome: runs from there reach furthest.
const NEAREST: Style = Style {
    margins: &[(1e-3, 0.0), (5e-5, 0.0)],
    steps_in_a_phase: 40,
    slow: 0.85,
    is_normalised: true,
};
const SPREADS: [f64; 6] = [1.0, 3.0, 0.3, 10.0, 2.0, 50.0];

pub struct Solver<'m> {
    dimension: usize,
    meter: &'m Meter,
    random: fastrand::Rng,
}

impl<'m> Solver<'m> {
    pub fn new(dimension: usize, meter: &'m Meter) -> Solver<'m> {
        Solver { dimension, meter, random: fastrand::Rng::with_seed(1) }
    }

    /// Each call starts from other points.
    pub fn find(&mut self, conditions: &[&Condition]) -> Option<Point> {
        (0..STARTS).find_map(|attempt| {
            let spread = SPREADS[attempt % SPREADS.len()];
            let start = (0..self.dimension).map(|_| spread * (2.0 * self.random.f64() - 1.0));
            let start = start.collect();
            self.find_from(start, conditions)
        })
    }

    /// Starts near `centre`, at a random distance.
    pub fn find_near(&mut self, centre: &[f64], conditions: &[&Condition]) -> Option<Point> {
        let spread = SPREADS[self.random.usize(..3)];
        let start = centre.iter().map(|x| x + spread * (2.0 * self.random.f64() - 1.0)).collect();
        self.find_from(start, conditions)
    }

    pub fn find_from(&mut self, point: Point, conditions: &[&Condition]) -> Option<Point> {
        self.find_moving(point, &Vec::from_iter(0..self.dimension), conditions)
    }

    /// Changes only the coordinates at the `movable` positions.
    pub fn find_moving(
        &mut self,
        mut point: Point,
        movable: &[usize],
        conditions: &[&Condition],
    ) -> Option<Point> {
        let mut atoms = Vec::new();
        conditions.iter().try_for_each(|part| part.pick(&mut self.random, &mut atoms))?;
        let is_solved = |point: &[f64]| atoms.iter().all(|(tape, sign)| meets(tape, *sign, point));
        let newton = Newton::new(atoms.clone(), movable.to_vec(), NEAREST, self.meter);
        self.meter.spend(newton.effort)?;
        (is_solved(&point) || newton.solve(&mut point, &is_solved)).then_some(point)
    }
}
