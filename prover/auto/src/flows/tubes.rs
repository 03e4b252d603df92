//! Boxes of flows that last for a bounded time.

use crate::effort::Method;
use crate::search::{Search, Tried, open};
use dlcert_goal::Goal;
use dlcheck::syntax::Formula;

impl Search<'_> {
    /// A tube is too dear for a goal that rests on a guess, and its failure says nothing of a cause.
    pub(super) fn by_tube(self, goal: &Goal, target: &Formula) -> Option<Tried> {
        (!self.policy.is_guessing).then_some(())?;
        let tried = self.limited(Method::Tubes, goal, |search| {
            let proof = dlcert_tubes::stays(&goal.sequent(), target, search.arithmetic);
            proof.ok_or_else(|| open(goal, "no tube found"))
        });
        tried.ok().map(Ok)
    }
}
