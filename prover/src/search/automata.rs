//! Loops that embed a hybrid automaton: induction with an invariant for each mode.

use super::engine::Search;
use super::loops::Loop;
use super::memory::Method;
use crate::modes::{find_invariant, has_modes};
use dlcert_formats::Hints;
use dlcert_goal::{Attempt, extended, stuck};
use dlcheck::sequent::{Sequent, Side};

/// The effort for the invariant and its proof, in multiples of that for an arithmetic goal.
const MODES_EFFORT: u64 = 50;

impl Search<'_> {
    /// `None` if no variable of the loop numbers modes.
    pub fn by_modes(&self, looped: &Loop) -> Option<Attempt> {
        let Loop { goal, target, body, post, .. } = *looped;
        let close = |premise: &Sequent, cuts: Option<&Hints>| {
            let Some(cuts) = cuts else { return self.prove(premise) };
            self.with_hints(cuts).prove(premise)
        };
        has_modes(body, post).then(|| {
            self.limited(Method::Modes, goal, self.effort.saturating_mul(MODES_EFFORT), || {
                let invariant = find_invariant(goal, target, self.meter);
                let invariant = invariant.ok_or_else(|| {
                    stuck(goal, "no bounds for each mode were found that imply the property")
                })?;
                invariant.prove(
                    &extended(&looped.entry(), [Side::Right.of(target)]),
                    target,
                    &close,
                )
            })
        })
    }
}
