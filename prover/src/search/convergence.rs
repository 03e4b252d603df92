//! Loops in diamonds: a few rounds written out, or convergence by a variant.

use super::engine::{Search, first_success};
use super::lemmas::without_modal_goals;
use super::shape::{free_variables, modality};
use crate::goal::{Attempt, Stuck, apply, fresh_name, stuck};
use dlcert_formats::TacticHint;
use dlcheck::rules::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::syntax::{Formula, FormulaKind as F, Name};

/// What it means that each premise of the convergence rule stays open.
const FAULTS: [&str; 3] = [
    "is not shown to hold for some count when the loop starts",
    "is not shown to come one closer in the loop's body",
    "is not shown to imply the postcondition once the count is used up",
];

impl Search<'_> {
    pub fn loop_diamond(&self, goal: &Sequent, target: &Formula) -> Attempt {
        let hinted = self.hinted_variants(target).into_iter().map(|(count, variant)| {
            self.with_old_values(goal, &variant, &|goal, variant| {
                self.by_convergence(goal, target, &count, variant)
            })
        });
        first_success(hinted).unwrap_or_else(|| Err(stuck(goal, "no variant found")))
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
            F::Exists(count, body) if count_is_bound(count, target) => {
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
        apply(goal, rule, |position, premise| {
            self.prove(&without_modal_goals(&premise)).map_err(|how| Stuck {
                cause: format!("the variant {variant} {}: {}", FAULTS[position], how.cause),
                ..how
            })
        })
    }
}

fn count_is_bound(count: &Name, target: &Formula) -> bool {
    !target.mentions(count)
}
