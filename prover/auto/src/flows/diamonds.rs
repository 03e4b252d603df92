//! ODEs that must have a run: in a diamond to show, or in an assumed box.

use crate::search::{Search, Tried, aiming, dropping, open};
use dlcert_algebra::shape::{is_modal, modality};
use dlcert_formats::Proof;
use dlcert_goal::{Goal, Position};
use dlcert_tactics::execution::{in_place, solve};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F};

impl Search<'_> {
    /// A diamond whose postcondition has loops, or whose ODE has no polynomial solution.
    pub fn flow_diamond(self, goal: &Goal, at: &Position, target: &Formula) -> Tried {
        if let Some(solved) = solve(goal, at, self.arithmetic) {
            return self.by(goal, solved);
        }
        let at_once = || {
            let denied = in_place(goal, at, Rule::Dual(Right.of(target)))?;
            denied.then(|goal| {
                let at = goal.last(Left);
                in_place(&goal, &at, Rule::OdeStart(goal.signed(&at)?))
            })
        };
        let (search, (alone, place)) = (self.guessing(), aiming(goal, target));
        let share = self.meter.remaining() / 3;
        let by_middle = || {
            let plain = search.by_precondition(&alone, &place, target).and_then(Result::ok);
            plain.or_else(|| search.by_midpoint(&alone, &place, target)?.ok())
        };
        let short = self.meter.within(share, || self.hasty().by(goal, at_once()).ok());
        let short = short.or_else(|| self.meter.within(share, by_middle));
        short.map_or_else(|| self.by_liveness(goal, target), Ok)
    }

    /// A box on the left that has no first-order form.
    pub fn assumed_box(self, goal: &Goal, at: &Position, known: &Formula, is_loop: bool) -> Tried {
        let denied = || in_place(goal, at, Rule::Dual(Left.of(known)));
        if is_loop {
            return self.by(goal, denied());
        }
        if let Some(solved) = solve(goal, at, self.arithmetic) {
            return self.by(goal, solved);
        }
        self.hasty().by(goal, in_place(goal, at, Rule::OdeStart(Left.of(known)))).or_else(|_| {
            // Beside a goal with programs, a box is far more often a lemma than a contradiction.
            let is_lemma = self.policy.is_guessing || goal.alternatives.iter().any(is_modal);
            let (program, post) = modality(known)
                .filter(|_| !is_lemma && matches!(known.kind(), F::Box(..)))
                .ok_or_else(|| open(goal, "the assumed box does not give the goal"))?;
            let (rest, target) =
                (dropping(goal, &Left.of(known)), Formula::diamond(program, &post.negation()));
            let reached = self.by_liveness(&rest, &target).ok();
            let proof = reached
                .and_then(|proof| Proof::infer(Rule::Dual(Left.of(known)), vec![proof]).ok());
            proof.ok_or_else(|| open(goal, "the assumed box does not give the goal"))
        })
    }
}
