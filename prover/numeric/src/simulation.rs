//! States that an ODE reaches, by numerical integration from sampled initial states.

use super::{Condition, Point, Solver, Space, Tape};
use dlcert_algebra::Meter;
use dlcheck::syntax::{Equations, Relation};

const INITIAL_STATES: usize = 16;
const STEPS: usize = 120;
/// The relative error allowed in one step.
const STEP_ERROR: f64 = 1e-8;
/// A run ends once it has magnified errors so much that its states may be wrong by this.
const DRIFT: f64 = 1e-5;

#[derive(Default)]
pub struct Runs {
    pub initial: Vec<Point>,
    /// The initial states included.
    pub reached: Vec<Point>,
    /// For each of those, the initial state that it comes from, and after what time.
    origins: Vec<(usize, f64)>,
}

impl Runs {
    pub fn simulate(
        start: &[&Condition],
        equations: &Equations,
        domain: &Condition,
        space: &Space,
        meter: &Meter,
    ) -> Runs {
        let initial = initial_states(start, space, meter);
        let mut reached = initial.clone();
        let mut origins: Vec<_> = (0..initial.len()).map(|at| (at, 0.0)).collect();
        let integrator = Integrator::new(equations, space);
        for (at, from) in initial.iter().enumerate() {
            for (time, state) in integrator.iter().flat_map(|it| it.run(from, domain, meter)) {
                reached.push(state);
                origins.push((at, time));
            }
        }
        Runs { initial, reached, origins }
    }

    /// The start, the duration and the end of a run that clearly leaves the condition.
    pub fn departure(&self, condition: &Condition, meter: &Meter) -> Option<(&Point, f64, &Point)> {
        // A stride spreads the first checks over all runs, so that most failures show early.
        let spread = (0..16).flat_map(|first| (first..self.reached.len()).step_by(16));
        let failure =
            spread.enumerate().find(|(_, at)| condition.clearly_fails(&self.reached[*at]));
        let checks = failure.map_or(self.reached.len(), |(checks, _)| checks);
        let _ = meter.spend(condition.cost() * checks as u64 / 100);
        let (_, at) = failure?;
        let (start, time) = self.origins[at];
        Some((&self.initial[start], time, &self.reached[at]))
    }
}

fn initial_states(start: &[&Condition], space: &Space, meter: &Meter) -> Vec<Point> {
    let mut solver = Solver::new(space.dimension(), meter);
    let Some(first) = solver.find(start) else { return Vec::new() };
    let mut states = vec![first.clone()];
    for _ in 1..INITIAL_STATES {
        let state = solver.find_near(&first, start).or_else(|| solver.find(start));
        states.extend(state.filter(|state| states.iter().all(|old| distance(old, state) > 1e-6)));
    }
    states
}

/// The largest difference of coordinates, relative for those above one.
fn distance(a: &[f64], b: &[f64]) -> f64 {
    let gaps = a.iter().zip(b).map(|(x, y)| (x - y).abs() / (1.0 + x.abs()));
    gaps.map(|gap| if gap.is_nan() { f64::INFINITY } else { gap }).fold(0.0, f64::max)
}

pub struct Integrator {
    rates: Vec<(usize, Tape)>,
}

impl Integrator {
    /// `None` if floats cannot evaluate some rate.
    pub fn new(equations: &Equations, space: &Space) -> Option<Integrator> {
        let rate = |(x, e): &(_, _)| Some((space.position(x)?, Tape::new(e, space)?));
        Some(Integrator { rates: equations.iter().map(rate).collect::<Option<_>>()? })
    }

    /// States with their times. A second run from a nearby state shows how much the flow magnifies errors.
    pub fn run(&self, from: &Point, domain: &Condition, meter: &Meter) -> Vec<(f64, Point)> {
        let cost: u64 = self.rates.iter().map(|(_, rate)| rate.cost()).sum();
        let (mut state, mut twin, mut width) = (from.clone(), from.clone(), 0.01);
        for (order, (x, _)) in self.rates.iter().enumerate() {
            twin[*x] += STEP_ERROR * (1.0 + twin[*x].abs()) / (1.0 + order as f64);
        }
        let (mut states, mut time) = (Vec::new(), 0.0);
        for _ in 0..STEPS {
            if meter.spend(4 + cost / 5 + domain.cost() / 100).is_none() {
                break;
            }
            let (next, error) = self.step(&state, width);
            if error > STEP_ERROR || !stays_in(domain, &next) {
                width /= 3.0;
                continue;
            }
            (state, twin) = (next, self.step(&twin, width).0);
            if distance(&state, &twin) > DRIFT || state.iter().any(|x| x.abs() > 1e9) {
                break;
            }
            time += width;
            states.push((time, state.clone()));
            width = (width * (0.8 * libm::pow(STEP_ERROR / error, 0.2)).min(2.0)).min(2.0);
        }
        states
    }

    /// One step of Cash and Karp's method, and an estimate of its error.
    pub fn step(&self, state: &Point, width: f64) -> (Point, f64) {
        const STAGES: [&[f64]; 6] = [
            &[],
            &[0.2],
            &[0.075, 0.225],
            &[0.3, -0.9, 1.2],
            &[-11. / 54., 2.5, -70. / 27., 35. / 27.],
            &[1631. / 55296., 175. / 512., 575. / 13824., 44275. / 110592., 253. / 4096.],
        ];
        const FIFTH: [f64; 6] = [37. / 378., 0., 250. / 621., 125. / 594., 0., 512. / 1771.];
        const FOURTH: [f64; 6] =
            [2825. / 27648., 0., 18575. / 48384., 13525. / 55296., 277. / 14336., 0.25];
        let mut slopes = vec![[0.0; 6]; self.rates.len()];
        let moved = |weights: &[f64], slopes: &[[f64; 6]]| {
            let mut point = state.clone();
            for ((x, _), slope) in self.rates.iter().zip(slopes) {
                point[*x] += width * weights.iter().zip(slope).map(|(w, k)| w * k).sum::<f64>();
            }
            point
        };
        for (stage, weights) in STAGES.iter().enumerate() {
            let point = moved(weights, &slopes);
            for ((_, rate), slope) in self.rates.iter().zip(&mut slopes) {
                slope[stage] = rate.value(&point);
            }
        }
        let next = moved(&FIFTH, &slopes);
        let error = distance(&next, &moved(&FOURTH, &slopes));
        (next, error)
    }
}

/// Equations of a domain hold along a run only up to the error of integration.
fn stays_in(domain: &Condition, state: &[f64]) -> bool {
    match domain {
        Condition::All(parts) => parts.iter().all(|part| stays_in(part, state)),
        Condition::Atom(tape, Relation::Eq) => {
            let (value, size) = tape.value_and_size(state);
            value.abs() <= 10.0 * STEP_ERROR * size
        }
        _ => domain.holds(state),
    }
}
