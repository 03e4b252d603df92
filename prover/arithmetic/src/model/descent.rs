//! Newton's method on polynomial constraints.

use super::Point;
use crate::constraint::Constraint;
use dlcert_algebra::{Meter, Var};
use dlcert_numeric::{Newton, Style};

/// A solution deep inside is typical of its region and easy to round; the last phases find those
/// that lie on a boundary.
const TYPICAL: Style = Style {
    margins: &[(0.05, 0.05), (0.01, 0.0), (3e-4, 0.0), (3e-6, 0.0)],
    steps_in_a_phase: 24,
    slow: 0.85,
    is_normalised: true,
};

pub(super) struct Descent<'a> {
    pub constraints: Vec<&'a Constraint>,
    /// Those that may move.
    pub variables: Vec<Var>,
    pub newton: Newton<'a>,
    pub meter: &'a Meter,
}

impl<'a> Descent<'a> {
    pub fn new(constraints: Vec<&'a Constraint>, variables: Vec<Var>, meter: &'a Meter) -> Self {
        let tapes = constraints.iter().map(|it| (&it.tape, it.known.relation())).collect();
        let movable = variables.iter().map(|x| *x as usize).collect();
        Descent {
            newton: Newton::new(tapes, movable, TYPICAL, meter),
            constraints,
            variables,
            meter,
        }
    }

    /// Whether it reaches a solution.
    pub fn run(&self, point: &mut Point) -> bool {
        if let Some(&last) = self.constraints.iter().filter_map(|it| it.variables.last()).max() {
            point.set(last, point.get(last));
        }
        self.newton.solve(&mut point.0, &|point| {
            self.constraints.iter().all(|it| it.accepts(it.tape.value_and_size(point)))
        })
    }
}
