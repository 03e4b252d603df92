//! States that break a goal when the functions have their true values, as far as floats can tell.

use crate::model::{Point, simple_numbers};
use crate::{Arithmetic, State};
use dlcert_algebra::shape::{free_variables, is_modal};
use dlcert_algebra::{Rational, to_float};
use dlcert_numeric::{Condition, Solver, Space};
use dlcheck::sequent::Sequent;
use dlcheck::syntax::{Name, Term, Variables};

/// What a state must meet to break a goal.
struct Breach {
    variables: Variables,
    conditions: Vec<Condition>,
}

impl Breach {
    /// `None` if floats cannot evaluate the goal. Modalities count as opaque.
    fn of(goal: &Sequent) -> Option<Breach> {
        let variables: Variables =
            goal.0.iter().flat_map(|it| free_variables(&it.formula)).collect();
        let space = Space::new(variables.clone());
        let plain = goal.0.iter().filter(|signed| !is_modal(&signed.formula));
        let conditions = plain.map(|it| Condition::assuming(it, &space)).collect::<Option<_>>()?;
        Some(Breach { variables, conditions })
    }

    /// With room in every inequality. Without it, `tanh(20) >= 1` would pass for true.
    fn interior(&self) -> Vec<Condition> {
        self.conditions.iter().cloned().map(Condition::interior).collect()
    }
}

impl Arithmetic<'_> {
    /// Whether floats find a state that breaks the goal, with room to spare.
    pub fn seems_false(&self, goal: &Sequent) -> bool {
        self.breaking_point(goal).is_some()
    }

    pub(crate) fn breaking_point(&self, goal: &Sequent) -> Option<Point> {
        let breach = Breach::of(goal)?;
        let mut solver = Solver::new(breach.variables.len(), self.meter);
        let values = solver.find(&Vec::from_iter(&breach.interior()))?;
        let mut point = Point::default();
        for (x, value) in breach.variables.iter().zip(values) {
            point.set(self.atoms.borrow_mut().intern(&Term::var(x)), value);
        }
        Some(point)
    }

    /// Gives one variable after another a short value, and moves the later ones to make up for it.
    pub(crate) fn breaking_state(&self, goal: &Sequent) -> Option<State> {
        let breach = Breach::of(goal)?;
        let (count, wanted) = (breach.variables.len(), Vec::from_iter(&breach.conditions));
        let mut solver = Solver::new(count, self.meter);
        let mut point =
            solver.find(&Vec::from_iter(&breach.interior())).or_else(|| solver.find(&wanted))?;
        let mut fix = |(at, x): (usize, &Name)| {
            let later = Vec::from_iter(at + 1..count);
            let mut tried = |value: Rational| {
                let mut moved = point.clone();
                moved[at] = to_float(&value);
                let is_met = wanted.iter().all(|condition| condition.holds(&moved));
                Some((
                    value,
                    if is_met { moved } else { solver.find_moving(moved, &later, &wanted)? },
                ))
            };
            let (value, moved) = simple_numbers(point[at]).into_iter().find_map(&mut tried)?;
            point = moved;
            Some((x.clone(), value))
        };
        breach.variables.iter().enumerate().map(&mut fix).collect()
    }
}
