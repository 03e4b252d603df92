//! Damped Gauss-Newton steps towards a solution of equations and inequalities.

use crate::Tape;
use crate::dense::{Matrix, add_scaled, dot};
use dlcert_algebra::Meter;
use dlcheck::syntax::Relation;

/// Beyond this, constant terms drown in rounding errors.
const LARGEST_VALUE: f64 = 1e7;

/// What kind of solution is wanted, and how long it is pursued.
#[derive(Clone, Copy)]
pub struct Style {
    /// How far inside the strict and the weak inequalities each phase aims.
    pub margins: &'static [(f64, f64)],
    pub steps_in_a_phase: usize,
    /// A phase ends after three steps that leave more than this share of the error.
    pub slow: f64,
    /// Whether errors count as distances. Otherwise the constraints are in one unit already.
    pub is_normalised: bool,
}

pub struct Newton<'a> {
    /// Each value is to stand in its relation to zero, which is never `<` or `<=`.
    constraints: Vec<(&'a Tape, Relation)>,
    /// The coordinates that may move, in rising order.
    movable: Vec<usize>,
    style: Style,
    /// The effort of evaluating everything once.
    pub effort: u64,
    meter: &'a Meter,
}

type IsSolved<'s> = &'s dyn Fn(&[f64]) -> bool;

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

impl<'a> Newton<'a> {
    pub fn new(
        constraints: Vec<(&'a Tape, Relation)>,
        mut movable: Vec<usize>,
        style: Style,
        meter: &'a Meter,
    ) -> Newton<'a> {
        movable.sort_unstable();
        let effort = 1 + constraints.iter().map(|(tape, _)| tape.cost()).sum::<u64>() / 130;
        Newton { constraints, movable, style, effort, meter }
    }

    /// Whether it reaches a solution, as the caller judges that. If not, it ends where it came closest.
    pub fn solve(&self, point: &mut [f64], is_solved: IsSolved) -> bool {
        for &margins in self.style.margins {
            match self.phase(point, margins, is_solved) {
                Some(0.0) => return true,
                // A smaller margin helps only where the margin explains the error.
                Some(error) if error < 4.0 * margins.0.powi(2) * self.constraints.len() as f64 => {}
                _ => break,
            }
        }
        self.snap(point, is_solved)
    }

    /// Steps approach a multiple root slowly, but it is often a round number.
    fn snap(&self, point: &mut [f64], is_solved: IsSolved) -> bool {
        let mut snapped = point.to_vec();
        for &x in &self.movable {
            let round = (point[x] * 4.0).round() / 4.0;
            if (point[x] - round).abs() < 2e-3 {
                snapped[x] = round;
            }
        }
        is_solved(&snapped).then(|| point.copy_from_slice(&snapped)).is_some()
    }

    /// The error that is left, which is zero only at a solution.
    fn phase(&self, point: &mut [f64], margins: (f64, f64), is_solved: IsSolved) -> Option<f64> {
        let (mut damping, mut slow_steps, mut error) = (1e-4, 0, f64::INFINITY);
        for _ in 0..self.style.steps_in_a_phase {
            self.meter.spend(4 * self.effort + self.constraints.len() as u64 / 4)?;
            let scales: Vec<f64> = self.movable.iter().map(|x| 0.5 + point[*x].abs()).collect();
            let tangent = |constraint| self.tangent(constraint, point, &scales, margins);
            let tangents: Vec<Tangent> = self.constraints.iter().copied().map(tangent).collect();
            let before: f64 = tangents.iter().map(|tangent| tangent.error(tangent.lack)).sum();
            let step = self.step(&tangents, damping)?;
            let (length, after) = self.advance(point, &step, &scales, &tangents, before)?;
            if is_solved(point) {
                return Some(0.0);
            }
            error = after.max(f64::MIN_POSITIVE);
            damping = if length < 1.0 {
                (damping * 30.0).clamp(1e-3, 1.0)
            } else {
                (damping * 0.03).max(1e-12)
            };
            slow_steps += usize::from(after > self.style.slow * before || after.is_nan());
            if slow_steps == 3 {
                break;
            }
        }
        Some(error)
    }

    fn tangent(
        &self,
        (tape, relation): (&Tape, Relation),
        point: &[f64],
        scales: &[f64],
        margins: (f64, f64),
    ) -> Tangent {
        let mut normal = vec![0.0; self.movable.len()];
        let (value, size) = tape.differentiate(point, |x, slope| {
            if let Ok(place) = self.movable.binary_search(&x) {
                normal[place] += slope * scales[place];
            }
        });
        let length = match self.style.is_normalised {
            true => dot(&normal, &normal).sqrt().max(1e-6 * size).max(1e-100),
            false => 1.0,
        };
        let factor = if relation == Relation::Ne && value < 0.0 { -1.0 } else { 1.0 } / length;
        normal.iter_mut().for_each(|entry| *entry *= factor);
        let margin = match relation {
            Relation::Eq => 0.0,
            Relation::Ge => margins.1,
            _ => margins.0,
        };
        let is_equation = relation == Relation::Eq;
        Tangent { normal, lack: margin - factor * value, factor, is_equation, margin }
    }

    /// Roughly the shortest step that meets all tangents, by a few changes of the active set.
    fn step(&self, tangents: &[Tangent], damping: f64) -> Option<Vec<f64>> {
        let size = self.movable.len();
        if tangents.len() > size && tangents.iter().all(|tangent| tangent.is_equation) {
            self.meter.spend(1 + ((tangents.len() / 4 + size / 3) * size * size) as u64 / 2000)?;
            return Some(least_squares(tangents, size, damping));
        }
        let mut active: Vec<bool> =
            tangents.iter().map(|t| t.is_equation || t.lack > 0.0).collect();
        let mut step = vec![0.0; self.movable.len()];
        for _ in 0..5 {
            let rows: Vec<usize> = (0..tangents.len()).filter(|at| active[*at]).collect();
            self.meter.spend(1 + (rows.len() * (rows.len() + 4) * step.len()) as u64 / 1000)?;
            let weights =
                multipliers(&rows.iter().map(|at| &tangents[*at]).collect::<Vec<_>>(), damping);
            step.fill(0.0);
            let mut next = vec![false; tangents.len()];
            for (at, weight) in rows.iter().zip(weights) {
                add_scaled(&mut step, weight, &tangents[*at].normal);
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
        point: &mut [f64],
        step: &[f64],
        scales: &[f64],
        tangents: &[Tangent],
        before: f64,
    ) -> Option<(f64, f64)> {
        let start: Vec<f64> = self.movable.iter().map(|x| point[*x]).collect();
        let longest = step.iter().fold(1.0, |longest: f64, d| longest.max(d.abs() / 20.0));
        for length in [1.0, 0.4, 0.1, 0.02] {
            self.meter.spend(self.effort)?;
            for (at, x) in self.movable.iter().enumerate() {
                let value = start[at] + length / longest * step[at] * scales[at];
                let value = if value.abs() < 1e-11 { 0.0 } else { value };
                point[*x] = value.clamp(-LARGEST_VALUE, LARGEST_VALUE);
            }
            let errors = self.constraints.iter().zip(tangents).map(|((tape, _), tangent)| {
                tangent.error(tangent.margin - tangent.factor * tape.value(point))
            });
            let after: f64 = errors.sum();
            if after < before {
                return Some((length, after));
            }
        }
        self.movable.iter().zip(start).for_each(|(x, value)| point[*x] = value);
        Some((0.0, before))
    }
}

/// Solves `(N N' + damping) w = lack`, where the rows of `N` are the normals.
fn multipliers(rows: &[&Tangent], damping: f64) -> Vec<f64> {
    let entry = |i: usize, j: usize| match i.cmp(&j) {
        std::cmp::Ordering::Less => 0.0,
        std::cmp::Ordering::Equal => dot(&rows[i].normal, &rows[i].normal).max(1.0) + damping,
        std::cmp::Ordering::Greater => dot(&rows[i].normal, &rows[j].normal),
    };
    solved(&Matrix::from_fn(rows.len(), entry), rows.iter().map(|row| row.lack).collect())
}

/// The same step from `(N' N + damping) d = N' lack`, which is smaller where equations abound.
fn least_squares(rows: &[Tangent], size: usize, damping: f64) -> Vec<f64> {
    let mut gram = Matrix::from_fn(size, |i, j| if i == j { damping } else { 0.0 });
    let mut right = vec![0.0; size];
    for Tangent { normal, lack, .. } in rows {
        add_scaled(&mut right, *lack, normal);
        for (i, slope) in normal.iter().enumerate() {
            add_scaled(&mut gram.row_mut(i)[..=i], *slope, normal);
        }
    }
    solved(&gram, right)
}

/// Zero, unless the matrix is positive definite. Only its lower half is read.
fn solved(matrix: &Matrix, right: Vec<f64>) -> Vec<f64> {
    let factor = if matrix.size == 0 { None } else { matrix.cholesky() };
    factor.map_or(vec![0.0; matrix.size], |factor| factor.solve(right))
}
