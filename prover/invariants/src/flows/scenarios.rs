//! Values for uncertain parameters, which keep those out of a semidefinite program.

use super::Study;
use dlcert_algebra::{Poly, Rational, Var, simplest_within};
use dlcert_numeric::{Point, Tape};

/// Values of some symbols.
pub(super) type Scenario = Vec<(Var, Rational)>;

impl Study<'_> {
    /// Moves one parameter after the other, as far as it may go, to make the barrier rise faster.
    pub(super) fn worst_case(&self, barrier: &Poly, parameters: &[Var], mut state: Point) -> Point {
        let rate = self.field.term(&self.field.lie(barrier).unwrap_or_default());
        let Some(tape) = Tape::new(&rate, &self.space) else { return state };
        let limits = self.conditions(&self.throughout());
        let names = parameters.iter().flat_map(|var| self.field.atom(*var).variables());
        for position in names.filter_map(|name| self.space.position(&name)) {
            let mut stride =
                (1.0 + state[position].abs()).copysign(tape.gradient(&state)[position]);
            let binding: Vec<_> = limits.iter().filter(|limit| limit.holds(&state)).collect();
            for _ in 0..20 {
                let before = state[position];
                state[position] += stride;
                if !binding.iter().all(|limit| limit.holds(&state)) {
                    state[position] = before;
                }
                stride /= 2.0;
            }
        }
        state
    }

    pub(super) fn scenario(&self, parameters: &[Var], state: &[f64]) -> Scenario {
        let value = |var: &Var| {
            let value = Tape::new(&self.field.atom(*var), &self.space)?.value(state);
            let room = 1e-4 * value.abs() + 1e-9;
            Some((*var, simplest_within(value - room, value + room)))
        };
        parameters.iter().filter_map(value).collect()
    }
}
