//! Loops in boxes: induction, with invariants from the hints or from the postcondition.

use super::engine::{Search, first_success};
use super::lemmas::without_modal_goals;
use super::shape::{conjunction, distinct, final_conditions, is_modal, modality};
use crate::goal::{Attempt, Stuck, apply, stuck, subgoals};
use dlcert_formats::TacticHint;
use dlcheck::rules::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::syntax::{Formula, Program};

/// What it means that each premise of the induction rule stays open.
const FAULTS: [&str; 3] = [
    "is not shown to hold when the loop starts",
    "is not shown to be kept by the loop's body",
    "is not shown to imply what must hold after the loop",
];

impl Search<'_> {
    pub fn loop_box(&self, goal: &Sequent, target: &Formula) -> Attempt {
        let Some((program, post)) = modality(target) else { return Err(stuck(goal, "no loop")) };
        let mut candidates = self.hinted_invariants(program);
        candidates.push(conjunction(&final_conditions(post)));
        let attempts = distinct(candidates).into_iter().map(|candidate| {
            self.with_old_values(goal, &candidate, &|goal, invariant| {
                self.by_induction(goal, target, invariant)
            })
        });
        first_success(attempts).unwrap_or_else(|| Err(stuck(goal, "no invariant found")))
    }

    /// The loop's own annotations, and then the tactics' invariants.
    fn hinted_invariants(&self, program: &Program) -> Vec<Formula> {
        let own = self.hints.annotations.iter().filter(|annotation| annotation.program == *program);
        let annotated =
            own.filter(|annotation| !annotation.invariants.is_empty()).map(|annotation| {
                let parts: Vec<_> =
                    annotation.invariants.iter().map(|c| c.formula.clone()).collect();
                conjunction(&parts)
            });
        let scripted = self.tactic_hints().filter_map(|hint| match hint {
            TacticHint::LoopInvariant(invariant) => Some(invariant.clone()),
            _ => None,
        });
        annotated.chain(scripted).collect()
    }

    pub fn by_induction(&self, goal: &Sequent, target: &Formula, invariant: &Formula) -> Attempt {
        let rule = Rule::Induction(target.clone(), invariant.clone());
        let close = |position: usize, premise: &Sequent| {
            self.prove(&without_modal_goals(premise)).map_err(|how| Stuck {
                cause: format!("the invariant {invariant} {}: {}", FAULTS[position], how.cause),
                ..how
            })
        };
        // The step is the dearest premise, so a first-order exit is tried before it.
        let premises = subgoals(goal, &rule)?;
        close(0, &premises[0])?;
        if modality(target).is_some_and(|(_, post)| !is_modal(post)) {
            close(2, &premises[2])?;
        }
        apply(goal, rule, |position, premise| close(position, &premise))
    }
}
