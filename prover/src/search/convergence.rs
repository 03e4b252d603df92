//! Loops in diamonds: a few rounds written out, or convergence by a variant.

use super::engine::{Search, first_success};
use super::lemmas::without_modal_goals;
use super::loops::Loop;
use super::memory::Method;
use super::variants::guessed_variants;
use dlcert_algebra::shape::{free_variables, modality};
use dlcert_formats::TacticHint;
use dlcert_goal::{Attempt, Stuck, apply, fresh_name, stuck, subgoals};
use dlcheck::rules::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::syntax::{Formula, FormulaKind as F, Name};
use std::iter::once_with;

const MOST_ROUNDS: usize = 3;
/// The effort for a loop with no hint, in multiples of that for an arithmetic goal.
const GUESSING_EFFORT: u64 = 30;

/// What it means that each premise of the convergence rule stays open.
const FAULTS: [&str; 3] = [
    "is not shown to hold for some count when the loop starts",
    "is not shown to come one closer in the loop's body",
    "is not shown to imply the postcondition once the count is used up",
];

impl Search<'_> {
    pub fn loop_diamond(&self, looped: &Loop) -> Attempt {
        let Loop { goal, target, .. } = *looped;
        let with = |count: &Name, variant: &Formula| {
            self.with_old_values(goal, variant, &|goal, variant| {
                self.by_convergence(goal, target, count, variant)
            })
        };
        let hinted = self.hinted_variants(target).into_iter().map(|(count, j)| with(&count, &j));
        let guess = || {
            let count = fresh_name("count", goal);
            let unrolled =
                |rounds| self.meter.within(self.effort * 2, || self.by_unrolling(looped, rounds));
            let variants = guessed_variants(looped, &count, self.meter);
            let converging = variants.iter().map(|variant| with(&count, variant));
            let proof = (0..=1)
                .map(unrolled)
                .chain(converging)
                .chain((2..=MOST_ROUNDS).map(unrolled))
                .find_map(Result::ok);
            proof.ok_or_else(|| stuck(goal, "no variant found"))
        };
        let effort = self.effort.saturating_mul(GUESSING_EFFORT);
        let guessed =
            once_with(|| self.limited(Method::Variants, goal, effort, || self.guessing(guess)));
        first_success(hinted.chain(guessed)).unwrap_or_else(|| Err(stuck(goal, "no variant found")))
    }

    /// Each variant with its counter, which, if it is not named, is a variable new to the loop.
    fn hinted_variants(&self, target: &Formula) -> Vec<(Name, Formula)> {
        let program = modality(target).map(|(program, _)| program);
        let own = self.hints.annotations.iter().filter(|a| Some(&a.program) == program);
        let annotated = own.flat_map(|annotation| &annotation.variants).map(|j| (None, j));
        let scripted = self.tactic_hints().filter_map(|hint| match hint {
            TacticHint::Variant(count, variant) => Some((count.as_ref(), variant)),
            _ => None,
        });
        let with_counter = |(count, variant): (Option<&Name>, &Formula)| match variant.kind() {
            F::Exists(count, body) if !target.mentions(count) => {
                vec![(count.clone(), body.clone())]
            }
            _ => free_variables(variant)
                .into_iter()
                .filter(|name| count.map_or(!target.mentions(name), |count| count == name))
                .map(|name| (name, variant.clone()))
                .collect(),
        };
        annotated.chain(scripted).flat_map(with_counter).collect()
    }

    fn by_convergence(
        &self,
        goal: &Sequent,
        target: &Formula,
        count: &Name,
        variant: &Formula,
    ) -> Attempt {
        let is_taken = goal.0.iter().any(|signed| signed.formula.mentions(count));
        let fresh = if is_taken { fresh_name(count.as_str(), goal) } else { count.clone() };
        let rule = Rule::Convergence(target.clone(), fresh.clone(), variant.swap(count, &fresh));
        let close = |position: usize, premise: &Sequent| {
            self.prove(&without_modal_goals(premise)).map_err(|how| Stuck {
                cause: format!("the variant {variant} {}: {}", FAULTS[position], how.cause).into(),
                ..how
            })
        };
        // The step is the dearest premise, so it comes last.
        let premises = subgoals(goal, &rule)?;
        close(0, &premises[0])?;
        close(2, &premises[2])?;
        apply(goal, rule, |position, premise| close(position, &premise))
    }
}
