//! Loops in diamonds: a few rounds written out, or convergence by a variant.

use crate::effort::Method;
use crate::search::{Search, Tried, aiming, open};
use dlcert_algebra::shape::{free_variables, is_modal, modality};
use dlcert_formats::TacticHint;
use dlcert_goal::{Goal, fresh_name};
use dlcert_invariants::loops::Loop;
use dlcert_invariants::loops::variants::guessed_variants;
use dlcert_tactics::elimination::Elimination;
use dlcert_tactics::execution::unroll;
use dlcert_tactics::loops::convergence;
use dlcheck::sequent::Side::Right;
use dlcheck::syntax::{Formula, FormulaKind as F, Name};

const MOST_ROUNDS: usize = 3;

impl<'a> Search<'a> {
    pub fn loop_diamond(self, looped: &Loop) -> Tried {
        let (goal, at) = &aiming(&Goal::of(looped.goal), looped.target);
        let with = |search: Self, count: &Name, variant: &Formula| {
            search.with_old_values(goal, variant, &|search, goal, variant| {
                let is_taken = goal.formulas().any(|(_, formula)| formula.mentions(count));
                let fresh = if is_taken {
                    fresh_name(count.as_str(), &goal.sequent())
                } else {
                    count.clone()
                };
                search.by_rounds(
                    goal,
                    at,
                    convergence(goal, at, &fresh, &variant.swap(count, &fresh)),
                    true,
                )
            })
        };
        let guess = |search: Self| {
            let (search, count) = (search.guessing(), fresh_name("count", looped.goal));
            let effort = self.effort().saturating_mul(2);
            let unrolled =
                |rounds| self.meter.within(effort, || search.by(goal, unroll(goal, at, rounds)));
            let variants = guessed_variants(looped, &count, self.meter);
            let converging = variants.iter().map(|variant| with(search, &count, variant));
            let mut all =
                (0..=1).map(unrolled).chain(converging).chain((2..=MOST_ROUNDS).map(unrolled));
            all.find_map(Result::ok).ok_or_else(|| open(goal, "no variant found"))
        };
        let once = Formula::diamond(looped.body, looped.post);
        let ways = self.hinted_variants(looped.target).into_iter().map(Some).chain([None]);
        let tried = self.first_of(ways, |search, hinted| match hinted {
            Some((count, variant)) => Some(with(search, count, variant)),
            None => {
                let by_progress = || search.by_progress(goal, looped)?.ok();
                let is_solved =
                    !is_modal(&Elimination::of(&Right.of(&once), self.meter).result.formula);
                let first = (!is_solved).then(by_progress).flatten();
                let guessed =
                    first.map_or_else(|| search.limited(Method::Variants, goal, guess), Ok);
                Some(guessed.or_else(|partial| by_progress().ok_or(partial)))
            }
        });
        tried.unwrap_or_else(|| Err(open(goal, "no variant found")))
    }

    /// Each variant with its counter, which, if it is not named, is a variable new to the loop.
    fn hinted_variants(self, target: &Formula) -> Vec<(Name, Formula)> {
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
}
