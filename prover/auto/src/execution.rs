//! Symbolic execution: the steps that lose nothing come first, and then the ones that choose.

use crate::effort::Method;
use crate::merging::has_many_paths;
use crate::search::{Branching, Policy, Search, Tried, first_failure, open};
use crate::witnesses::asks_for_a_run;
use dlcert_algebra::shape::is_modal;
use dlcert_goal::{Derived, Failure, Goal, Position, proves};
use dlcert_invariants::loops::Loop;
use dlcert_tactics::elimination::Elimination;
use dlcert_tactics::execution::{free_variable, in_place, run_statement};
use dlcert_tactics::propositional::{close, decompose, flat_position};
use dlcheck::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F};

/// The longest branch of a proof that is searched, which bounds the use of the stack.
const DEEPEST_BRANCH: u32 = 3_000;

type Placed<'g> = (Position, &'g Formula);

impl<'a> Search<'a> {
    pub fn prove(self, goal: &Goal) -> Tried {
        let sequent = goal.sequent();
        if let Some(known) = self.cache.proof_of(&sequent) {
            return Ok(known);
        }
        let size: u64 = sequent.0.iter().map(|signed| signed.formula.extent().size).sum();
        if self.meter.spend(10 + size / 16).is_none() {
            return Err(open(goal, Failure::exhausted(self.meter)));
        }
        if self.policy.depth >= DEEPEST_BRANCH {
            return Err(open(goal, format!("a branch has more than {DEEPEST_BRANCH} steps")));
        }
        let deeper = self.with(Policy { depth: self.policy.depth + 1, ..self.policy });
        // This drops repeated formulas, hidden ones and labels, none of which the search reads.
        deeper.step(&Goal::of(&sequent), &sequent).inspect(|proof| self.cache.keep(proof))
    }

    fn step(self, goal: &Goal, sequent: &Sequent) -> Tried {
        if let Some(lemma) = self.lemmas.iter().find(|lemma| proves(lemma, sequent)) {
            return Ok(lemma.clone());
        }
        if let Some(step) = plain_step(goal) {
            return self.by(goal, step);
        }
        if let Some(proof) = self.by_inherited(sequent) {
            return Ok(proof);
        }
        let modal: Vec<Placed> = goal.formulas().filter(|(_, p)| is_modal(p)).collect();
        if modal.is_empty() {
            return self.close_first_order(goal);
        }
        if let Some(tried) = modal.iter().find_map(|(at, p)| self.with_total_function(goal, at, p))
        {
            return tried;
        }
        if let Some(proof) = self.hasty().by_shortcut(goal, sequent) {
            return Ok(proof);
        }
        if let Some(tried) = modal.iter().find_map(|it| self.with_many_paths(goal, sequent, it)) {
            return tried;
        }
        if let Some(step) = modal.iter().find_map(|placed| forward_step(goal, placed)) {
            return self.by(goal, step);
        }
        if let Some(proof) = self.guessing().by_own_names(goal) {
            return Ok(proof);
        }
        if !self.policy.has_tried_runs
            && let Some(proof) = goal.alternatives.iter().find_map(|it| self.by_lyapunov(goal, it))
        {
            return Ok(proof);
        }
        let mut runs =
            modal.iter().filter(|(at, p)| at.side == Right && asks_for_a_run(p)).peekable();
        if !self.policy.has_tried_runs && runs.peek().is_some() {
            let onward = self.with(Policy { has_tried_runs: true, ..self.policy });
            let by_run = runs.find_map(|(_, target)| self.hasty().by_witnesses(goal, target));
            return by_run.map_or_else(|| onward.step(goal, sequent), Ok);
        }
        for (at, formula) in modal.iter().filter(|placed| !is_box_goal(placed)) {
            let elimination = Elimination::of(&at.side.of(formula), self.meter);
            if !is_modal(&elimination.result.formula) {
                return eliminated(goal, &elimination, |rest| self.hasty().prove(rest));
            }
        }
        if let Some(step) = modal.iter().find_map(|placed| remaining_step(goal, placed)) {
            return self.by(goal, step);
        }
        if !self.is_listing() {
            self.memory.choices.borrow_mut().insert(sequent.clone());
        }
        let is_retracing = self.is_listing() && self.memory.choices.borrow().contains(sequent);
        self.with(Policy { is_retracing, ..self.policy }).choose(goal, sequent, &modal)
    }

    /// Tries to merge the branches of a box with many paths, and else follows each. One answer
    /// holds for all later choices, since asking again at each would take exponential time.
    fn with_many_paths(self, goal: &Goal, sequent: &Sequent, placed: &Placed) -> Option<Tried> {
        match self.policy.branching {
            _ if !is_box_goal(placed) => None,
            Branching::Merge => self.by_merging(goal, &placed.0),
            Branching::Undecided if has_many_paths(placed.1) => {
                let merged = self.limited(Method::Merging, goal, |search| {
                    search.guessing().branching(Branching::Merge).step(goal, sequent)
                });
                Some(merged.or_else(|_| self.branching(Branching::Split).step(goal, sequent)))
            }
            _ => None,
        }
    }

    /// Only loops, ODEs and quantifiers that need an instance are left.
    fn choose(self, goal: &Goal, sequent: &Sequent, modal: &[Placed]) -> Tried {
        let follow = |search: Self, (at, target): &Placed| match (
            at.side,
            target.kind(),
            Loop::of(sequent, target),
        ) {
            (Right, F::Box(..), Some(it)) => search.branching(Branching::Undecided).loop_box(&it),
            (Right, F::Box(..), None) => search.flow_box(goal, at, target),
            (Right, F::Diamond(..), Some(looped)) => search.loop_diamond(&looped),
            (Right, F::Diamond(..), None) => search.flow_diamond(goal, at, target),
            (Left, F::Box(..), looped) => search.assumed_box(goal, at, target, looped.is_some()),
            _ => (search.by_threshold(goal, at))
                .map_or_else(|| search.by_instances(goal, at, &Search::prove), Ok),
        };
        match modal {
            [only] => follow(self, only),
            _ => (self.first_of(modal.iter().rev(), |search, it| Some(follow(search, it))))
                .unwrap_or_else(|| Err(open(goal, "no rule applies"))),
        }
    }
}

/// Proves the goal with the result of an elimination in the place of its source. What stays open
/// is the goal itself, which a user knows better.
pub(crate) fn eliminated(
    goal: &Goal,
    elimination: &Elimination,
    close: impl FnOnce(&Goal) -> Tried,
) -> Tried {
    let close = |rest: Sequent| close(&Goal::of(&rest)).map_err(|partial| first_failure(&partial));
    elimination.apply(&goal.sequent(), close).map_err(|how| open(goal, how.cause))
}

/// A step that leaves at most one goal, and runs no program.
fn plain_step(goal: &Goal) -> Option<Derived> {
    let flat = || Some(decompose(goal, &flat_position(goal, &|_| true)?));
    let freed = || goal.formulas().find_map(|(at, _)| free_variable(goal, &at));
    close(goal).ok().map(Ok).or_else(flat).or_else(freed)
}

fn is_box_goal((at, formula): &Placed) -> bool {
    at.side == Right && matches!(formula.kind(), F::Box(..))
}

/// The next step in a formula that asks for all runs.
fn forward_step(goal: &Goal, (at, formula): &Placed) -> Option<Derived> {
    match (at.side, formula.kind()) {
        (Right, F::And(..) | F::Equiv(..)) => Some(decompose(goal, at)),
        (Right, F::Box(..)) => run_statement(goal, at),
        _ => None,
    }
}

/// The next step in a formula that has no first-order form.
fn remaining_step(goal: &Goal, (at, formula): &Placed) -> Option<Derived> {
    match (at.side, formula.kind()) {
        (Left, F::Or(..) | F::Imply(..) | F::Equiv(..)) => Some(decompose(goal, at)),
        (Left, F::Diamond(..)) => Some(in_place(goal, at, Rule::Dual(Left.of(formula)))),
        _ => run_statement(goal, at),
    }
}
