//! Points that meet conditions, by Newton's method from random starts.

use super::condition::shortfall;
use super::{Condition, Point, Tape};
use crate::ode::formulas::Sign;
use dlcert_algebra::Meter;
use nalgebra::{DMatrix, DVector};

const STARTS: usize = 18;
const STEPS: usize = 40;
/// A start is given up after this many steps that bring the point no closer.
const PATIENCE: usize = 5;
const SPREADS: [f64; 6] = [1.0, 3.0, 0.3, 10.0, 2.0, 50.0];

pub(crate) struct Solver<'m> {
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
        let cost = conditions.iter().map(|part| part.cost()).sum::<u64>() / 30;
        let (mut shortest, mut stalled, mut previous) = (f64::INFINITY, 0, None);
        for _ in 0..STEPS {
            self.meter.spend(2 + cost + (atoms.len() * self.dimension) as u64 / 20)?;
            let Some(step) = newton_step(&atoms, &point, movable)? else { return Some(point) };
            let length = step.norm();
            stalled = if length < 0.9 * shortest { 0 } else { stalled + 1 };
            shortest = shortest.min(length);
            if stalled > PATIENCE || !length.is_finite() {
                break;
            }
            let stretch = previous.take().map_or(1.0, |previous| extrapolation(&previous, &step));
            previous = (stretch == 1.0).then(|| step.clone());
            for (position, change) in movable.iter().zip(&(step * stretch)) {
                let x = &mut point[*position];
                // Tolerances are relative, so only an exact zero meets `x = 0`.
                *x = if (*x + change).abs() < 1e-12 { 0.0 } else { *x + change };
            }
        }
        None
    }
}

/// Far out on a high power, steps keep their direction and shrink by a fixed ratio. This is the
/// factor that makes one step of most of their sum.
fn extrapolation(previous: &DVector<f64>, step: &DVector<f64>) -> f64 {
    let ratio = step.norm() / previous.norm();
    let is_parallel = step.dot(previous) > 0.999 * step.norm() * previous.norm();
    if is_parallel && (0.7..0.99).contains(&ratio) { 0.7 / (1.0 - ratio) } else { 1.0 }
}

/// The shortest move that meets the linearised atoms, or nothing if all of them hold. Atoms on
/// their boundary are kept there, which stops the point from zigzagging between them.
fn newton_step(
    atoms: &[(&Tape, Sign)],
    point: &[f64],
    movable: &[usize],
) -> Option<Option<DVector<f64>>> {
    let wanted: Vec<f64> = atoms.iter().map(|(tape, sign)| shortfall(tape, *sign, point)).collect();
    if wanted.iter().all(|rise| *rise == 0.0) {
        return Some(None);
    }
    let (mut rows, mut distances) = (Vec::new(), Vec::new());
    for ((tape, sign), rise) in atoms.iter().zip(wanted) {
        let is_tight = || *sign != Sign::Positive && shortfall(tape, Sign::Zero, point) == 0.0;
        if rise == 0.0 && !is_tight() {
            continue;
        }
        let slopes = tape.gradient(point);
        let gradient: Vec<f64> = movable.iter().map(|position| slopes[*position]).collect();
        let slope = gradient.iter().map(|g| g * g).sum::<f64>().sqrt();
        if slope > 0.0 {
            rows.extend(gradient.iter().map(|g| g / slope));
            distances.push(rise / slope);
        } else if rise != 0.0 {
            return None;
        }
    }
    let jacobian = DMatrix::from_row_slice(distances.len(), movable.len(), &rows);
    let damping = DMatrix::identity(distances.len(), distances.len()) * 1e-7;
    let gram = &jacobian * jacobian.transpose() + damping;
    Some(Some(jacobian.tr_mul(&gram.cholesky()?.solve(&DVector::from_vec(distances)))))
}
