//! Damped Gauss-Newton steps towards a solution of equations and inequalities.

use super::Point;
use crate::constraint::Constraint;
use dlcert_algebra::Meter;
use dlcert_algebra::Var;
use dlcheck::syntax::Relation;

/// How far inside the strict and the weak inequalities each phase aims. A solution deep inside is
/// typical of its region and easy to round; the last phases find those that lie on a boundary.
const MARGINS: [(f64, f64); 4] = [(0.05, 0.05), (0.01, 0.0), (3e-4, 0.0), (3e-6, 0.0)];
const STEPS_IN_A_PHASE: usize = 24;
/// Beyond this, constant terms drown in rounding errors.
const LARGEST_VALUE: f64 = 1e7;

pub(super) struct Descent<'a> {
    pub constraints: Vec<&'a Constraint>,
    /// Those that may move, in rising order.
    pub variables: Vec<Var>,
    /// For each constraint, the places of its variables in `variables`.
    places: Vec<Vec<Option<usize>>>,
    /// The effort of evaluating everything once.
    pub effort: u64,
    pub meter: &'a Meter,
}

/// A constraint near a point: a step `d` meets it if `normal . d` is at least, or just, `lack`.
struct Tangent {
    normal: Vec<f64>,
    lack: f64,
    /// What the constraint's value is multiplied by, so that `normal` has length one.
    factor: f64,
    is_equation: bool,
    margin: f64,
}

impl Tangent {
    fn error(&self, lack: f64) -> f64 {
        if self.is_equation || lack > 0.0 { lack * lack } else { 0.0 }
    }
}

impl<'a> Descent<'a> {
    pub fn new(
        constraints: Vec<&'a Constraint>,
        variables: Vec<Var>,
        meter: &'a Meter,
    ) -> Descent<'a> {
        let place = |x: &Var| variables.binary_search(x).ok();
        let places = constraints.iter().map(|c| c.variables.iter().map(place).collect()).collect();
        let factors = constraints.iter().flat_map(|c| &c.terms).map(|(_, powers)| 1 + powers.len());
        let effort = 1 + factors.sum::<usize>() as u64 / 100;
        Descent { constraints, variables, places, effort, meter }
    }

    /// Whether it reaches a solution.
    pub fn run(&self, point: &mut Point) -> bool {
        for margins in MARGINS {
            match self.phase(point, margins) {
                Some(0.0) => return true,
                // A smaller margin helps only where the margin explains the error.
                Some(error) if error < 4.0 * margins.0.powi(2) * self.constraints.len() as f64 => {}
                _ => break,
            }
        }
        self.snap(point)
    }

    fn is_solved(&self, point: &Point) -> bool {
        self.constraints.iter().all(|constraint| point.satisfies(constraint))
    }

    /// Steps approach a multiple root slowly, but it is often a round number.
    fn snap(&self, point: &mut Point) -> bool {
        let mut snapped = point.clone();
        for &x in &self.variables {
            let round = (point.get(x) * 4.0).round() / 4.0;
            if (point.get(x) - round).abs() < 2e-3 {
                snapped.set(x, round);
            }
        }
        let solved = self.is_solved(&snapped);
        if solved {
            *point = snapped;
        }
        solved
    }

    /// The error that is left, which is zero only at a solution.
    fn phase(&self, point: &mut Point, margins: (f64, f64)) -> Option<f64> {
        let (mut damping, mut slow_steps, mut error) = (1e-4, 0, f64::INFINITY);
        for _ in 0..STEPS_IN_A_PHASE {
            self.meter.spend(4 * self.effort + self.constraints.len() as u64 / 4)?;
            let scales: Vec<f64> =
                self.variables.iter().map(|x| 0.5 + point.get(*x).abs()).collect();
            let tangents: Vec<Tangent> = (0..self.constraints.len())
                .map(|at| self.tangent(at, point, &scales, margins))
                .collect();
            let before: f64 = tangents.iter().map(|tangent| tangent.error(tangent.lack)).sum();
            let step = self.step(&tangents, damping)?;
            let (length, after) = self.advance(point, &step, &scales, &tangents, before)?;
            if self.is_solved(point) {
                return Some(0.0);
            }
            error = after.max(f64::MIN_POSITIVE);
            damping = if length < 1.0 {
                (damping * 30.0).clamp(1e-3, 1.0)
            } else {
                (damping * 0.03).max(1e-12)
            };
            slow_steps += usize::from(after > 0.85 * before);
            if slow_steps == 3 {
                break;
            }
        }
        Some(error)
    }

    fn tangent(&self, at: usize, point: &Point, scales: &[f64], margins: (f64, f64)) -> Tangent {
        let (constraint, places) = (self.constraints[at], &self.places[at]);
        let value_at = |own: usize| point.get(constraint.variables[own]);
        let mut normal = vec![0.0; self.variables.len()];
        for (c, powers) in &constraint.terms {
            for (own, exponent) in powers {
                let Some(place) = places[*own] else { continue };
                let lowered =
                    powers.iter().map(|(x, n)| value_at(*x).powi(n - i32::from(x == own)));
                normal[place] +=
                    c * f64::from(*exponent) * lowered.product::<f64>() * scales[place];
            }
        }
        let (value, size) = constraint.measure(|x| point.get(x));
        let length = dot(&normal, &normal).sqrt().max(1e-6 * size).max(1e-100);
        let flipped = constraint.relation == Relation::Ne && value < 0.0;
        let factor = if flipped { -1.0 } else { 1.0 } / length;
        normal.iter_mut().for_each(|entry| *entry *= factor);
        let margin = match constraint.relation {
            Relation::Eq => 0.0,
            Relation::Ge => margins.1,
            _ => margins.0,
        };
        let is_equation = constraint.relation == Relation::Eq;
        Tangent { normal, lack: margin - factor * value, factor, is_equation, margin }
    }

    /// Roughly the shortest step that meets all tangents, by a few changes of the active set.
    fn step(&self, tangents: &[Tangent], damping: f64) -> Option<Vec<f64>> {
        let mut active: Vec<bool> =
            tangents.iter().map(|t| t.is_equation || t.lack > 0.0).collect();
        let mut step = vec![0.0; self.variables.len()];
        for _ in 0..5 {
            let rows: Vec<usize> = (0..tangents.len()).filter(|at| active[*at]).collect();
            self.meter.spend(1 + (rows.len() * (rows.len() + 4) * step.len()) as u64 / 1000)?;
            let weights =
                multipliers(&rows.iter().map(|at| &tangents[*at]).collect::<Vec<_>>(), damping);
            step.fill(0.0);
            let mut next = vec![false; tangents.len()];
            for (at, weight) in rows.iter().zip(weights) {
                step.iter_mut().zip(&tangents[*at].normal).for_each(|(d, n)| *d += weight * n);
                next[*at] = tangents[*at].is_equation || weight > 0.0;
            }
            for (at, tangent) in tangents.iter().enumerate().filter(|(at, _)| !active[*at]) {
                next[at] = dot(&tangent.normal, &step) < tangent.lack;
            }
            if next == active {
                break;
            }
            active = next;
        }
        Some(step)
    }

    /// Takes as much of the step as lessens the error; returns that share and the new error.
    fn advance(
        &self,
        point: &mut Point,
        step: &[f64],
        scales: &[f64],
        tangents: &[Tangent],
        before: f64,
    ) -> Option<(f64, f64)> {
        let start: Vec<f64> = self.variables.iter().map(|x| point.get(*x)).collect();
        let longest = step.iter().fold(1.0, |longest: f64, d| longest.max(d.abs() / 20.0));
        for length in [1.0, 0.4, 0.1, 0.02] {
            self.meter.spend(self.effort)?;
            for (at, x) in self.variables.iter().enumerate() {
                let value = start[at] + length / longest * step[at] * scales[at];
                let value = if value.abs() < 1e-11 { 0.0 } else { value };
                point.set(*x, value.clamp(-LARGEST_VALUE, LARGEST_VALUE));
            }
            let errors = self.constraints.iter().zip(tangents).map(|(constraint, tangent)| {
                let (value, _) = constraint.measure(|x| point.get(x));
                tangent.error(tangent.margin - tangent.factor * value)
            });
            let after: f64 = errors.sum();
            if after < before {
                return Some((length, after));
            }
        }
        self.variables.iter().zip(start).for_each(|(x, value)| point.set(*x, value));
        Some((0.0, before))
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

/// Solves `(N N' + damping) w = lack`, where the rows of `N` are the normals.
fn multipliers(rows: &[&Tangent], damping: f64) -> Vec<f64> {
    let entry = |i: usize, j: usize| match i.cmp(&j) {
        std::cmp::Ordering::Less => 0.0,
        std::cmp::Ordering::Equal => 1.0 + damping,
        std::cmp::Ordering::Greater => dot(&rows[i].normal, &rows[j].normal),
    };
    let lacks = nalgebra::DVector::from_iterator(rows.len(), rows.iter().map(|row| row.lack));
    match nalgebra::DMatrix::from_fn(rows.len(), rows.len(), entry).cholesky() {
        Some(factors) => factors.solve(&lacks).data.into(),
        None => vec![0.0; rows.len()],
    }
}
