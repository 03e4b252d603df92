//! Differential equations at the top of a formula: solved where they can be, else by invariants.
//!
//! [`plan`] says where candidates for invariants come from and in which order, and [`saturation`]
//! turns them into facts.

mod advice;
mod diamonds;
mod generation;
mod liveness;
mod margins;
mod plan;
mod saturation;
mod sides;
mod solving;
#[cfg(test)]
mod tests;
mod tubes;

use crate::effort::Method;
use crate::search::{Search, Tried, first_failure, open};
use advice::Advice;
use dlcert_algebra::shape::{conjunction, final_conditions, is_modal, modality};
use dlcert_formats::TacticHint;
use dlcert_goal::{Attempt, Failure, Goal, Position};
use dlcert_invariants::flows::Study;
use dlcert_tactics::elimination::plain_precondition;
use dlcert_tactics::execution::{in_place, solve, split_box};
use dlcert_tactics::invariance::history::History;
use dlcheck::Rule;
use dlcheck::syntax::{Formula, FormulaKind as F};
pub(crate) use plan::Stage;

/// The ways to prove a box, in the order in which they are tried.
#[derive(Clone, Copy, PartialEq)]
enum Way {
    Annotation,
    Solution,
    Midpoint,
    Precondition,
    Invariants,
    Cuts,
    Tube,
}

impl Search<'_> {
    pub fn flow_box(self, goal: &Goal, at: &Position, target: &Formula) -> Tried {
        use Way::*;
        let program = modality(target).map(|(program, _)| program);
        let is_annotated = self.hints.annotations.iter().any(|a| Some(&a.program) == program);
        let solved = solve(goal, at, self.arithmetic);
        let follow = |search: Self, way: Way| match way {
            Annotation | Invariants => Some(search.by_invariants(goal, at, target)),
            Solution => Some(search.by_solution(goal, at, solved.clone()?)),
            Midpoint => search.by_midpoint(goal, at, target),
            Precondition => search.by_precondition(goal, at, target),
            Cuts => search.after_cuts(goal),
            Tube => search.by_tube(goal, target),
        };
        const UNSOLVED: [Way; 5] = [Midpoint, Precondition, Invariants, Cuts, Tube];
        let ways = is_annotated.then_some(Annotation).into_iter().chain([Solution]);
        let ways = ways.chain(UNSOLVED.into_iter().filter(|_| solved.is_none()));
        let tried = self.first_of(ways, |search, way| {
            Some(follow(search, *way)?.or_else(|partial| {
                // A solution loses nothing, so only the limits of arithmetic speak for another way.
                let is_final =
                    || self.arithmetic.counterexample(&first_failure(&partial).goal).is_some();
                if *way != Solution || search.is_listing() || is_final() {
                    return Err(partial);
                }
                let is_patient = self.policy.round.number > 0 && !self.policy.is_guessing;
                let others = || {
                    UNSOLVED.iter().filter(|_| is_patient).find_map(|it| follow(search, *it)?.ok())
                };
                search.by_solved_facts(goal, at, target).or_else(others).ok_or(partial)
            }))
        });
        tried.unwrap_or_else(|| Err(open(goal, "no invariant found")))
    }

    /// A tactic may split cases, or name a value that its invariants mention, before an ODE.
    fn after_cuts(self, goal: &Goal) -> Option<Tried> {
        let cuts = if self.policy.is_guessing { Vec::new() } else { self.cuts_for(goal) };
        let go_on = |search: Self, after: &Goal| match after.assumptions == goal.assumptions {
            true => Err(open(goal, "no invariant found")),
            false => search.guessing().prove(after),
        };
        self.with_cuts(goal, &cuts, &go_on).ok().map(Ok)
    }

    /// Runs the programs after an ODE first, where that leaves a postcondition with no quantifier.
    fn by_precondition(self, goal: &Goal, at: &Position, target: &Formula) -> Option<Tried> {
        let (_, post) = modality(target).filter(|(_, post)| is_modal(post))?;
        Some(self.by_monotonicity(goal, at, &plain_precondition(post, self.meter)?))
    }

    /// A list of open goals has each conjunct that is not proved alone.
    pub fn by_invariants(self, goal: &Goal, at: &Position, target: &Formula) -> Tried {
        if self.is_listing()
            && modality(target).is_some_and(|(_, it)| matches!(it.kind(), F::And(..)))
        {
            return self.by(goal, split_box(goal.clone(), at, &|_| false));
        }
        let method = Method::OdeInvariants(final_conditions(target).len());
        self.limited(method, goal, |search| {
            explained(goal, search.along(goal, target, &plan::stages()))
        })
    }

    /// Proves `target`, a formula `[{D & Q}]P` on the right, without solving `D`.
    fn along(self, goal: &Goal, target: &Formula, stages: &[Stage]) -> Attempt {
        let goal = goal.sequent();
        let (flow, mut history) =
            (Study::new(&goal, target, self.arithmetic)?, History::new(&goal));
        let advice = Advice::gather(self.hints, &flow, &mut history);
        history.recorded(&goal, &flow.evolving, |goal| self.follow(stages, goal, target, &advice))
    }

    /// Guesses a first-order condition that holds between a program and those that follow it.
    fn by_midpoint(self, goal: &Goal, at: &Position, target: &Formula) -> Option<Tried> {
        let (_, post) = modality(target).filter(|(_, post)| is_modal(post))?;
        let hinted = self.tactic_hints().filter_map(|hint| match hint {
            TacticHint::Intermediate(midpoint) => Some(midpoint.clone()),
            _ => None,
        });
        let mut midpoints =
            hinted.chain([conjunction(&final_conditions(post))]).filter(|it| !is_modal(it));
        midpoints
            .find_map(|midpoint| self.guessing().by_monotonicity(goal, at, &midpoint).ok().map(Ok))
    }

    /// Starts with the second premise, where a wrong guess shows soonest.
    pub fn by_monotonicity(self, goal: &Goal, at: &Position, midpoint: &Formula) -> Tried {
        let step = goal
            .top(at)
            .and_then(|it| in_place(goal, at, Rule::Monotone(it.clone(), midpoint.clone())));
        self.closing_first(&[1], goal, step, |search, _, premise| search.prove(premise))
    }
}

/// The goal stays open as a whole, and the cause names the subgoal that it is about.
fn explained(goal: &Goal, attempt: Attempt) -> Tried {
    attempt.map_err(|how| match how.cause {
        Failure::False(_) => open(goal, how.to_string()),
        cause => open(goal, cause),
    })
}
