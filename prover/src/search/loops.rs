//! Loops in boxes: induction, with an invariant from the hints, the postcondition or saturation.

use super::engine::{Search, first_success};
use super::lemmas::without_modal_goals;
use dlcert_algebra::Meter;
use dlcert_algebra::shape::{conjunction, distinct, final_conditions, is_modal, modality};
use dlcert_formats::{Proof, TacticHint};
use dlcert_goal::{Attempt, Stuck, apply, stuck, subgoals};
use dlcert_tactics::elimination::plain_precondition;
use dlcheck::rules::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{Formula, FormulaKind as F, Program, ProgramKind as P, Term, Variables};

/// What it means that each premise of the induction rule stays open.
const FAULTS: [&str; 3] = [
    "is not shown to hold when the loop starts",
    "is not shown to be kept by the loop's body",
    "is not shown to imply what must hold after the loop",
];

/// A goal with `[{body}*]post` or `<{body}*>post`, the target, on its right.
pub(super) struct Loop<'g> {
    pub goal: &'g Sequent,
    pub target: &'g Formula,
    pub program: &'g Program,
    pub body: &'g Program,
    pub post: &'g Formula,
    pub written: Variables,
}

impl<'g> Loop<'g> {
    pub fn of(goal: &'g Sequent, target: &'g Formula) -> Option<Loop<'g>> {
        let (program, post) = modality(target)?;
        let P::Loop(body) = program.kind() else { return None };
        Some(Loop { goal, target, program, body, post, written: body.written() })
    }

    pub fn changes(&self, term: &Term) -> bool {
        term.any_free(&mut |name| self.written.contains(name))
    }

    /// What must hold when the loop ends; where that is not plain, what must hold in the very end.
    pub fn aims(&self, meter: &Meter) -> Vec<Formula> {
        final_conditions(&plain_precondition(self.post, meter).unwrap_or_else(|| self.post.clone()))
    }

    /// The goal without its modal conclusions: what is known when the loop starts.
    pub fn entry(&self) -> Sequent {
        let is_known = |signed: &&Signed| signed.side == Left || !is_modal(&signed.formula);
        Sequent(self.goal.0.iter().filter(is_known).cloned().collect())
    }

    /// The part of the entry that the loop cannot change.
    pub fn constants(&self) -> Sequent {
        Sequent(self.entry().0.into_iter().filter(|signed| !self.affects(signed)).collect())
    }

    /// The rest of the entry, as formulas that hold.
    pub fn facts(&self) -> Vec<Formula> {
        self.entry().0.iter().filter(|signed| self.affects(signed)).map(assumption).collect()
    }

    fn affects(&self, signed: &Signed) -> bool {
        signed.formula.any_free(&mut |name| self.written.contains(name))
    }
}

/// What may be assumed of a formula in a sequent that is to be proved.
pub(super) fn assumption(signed: &Signed) -> Formula {
    if signed.side == Right { signed.formula.negation() } else { signed.formula.clone() }
}

impl Search<'_> {
    pub fn loop_box(&self, looped: &Loop) -> Attempt {
        if let Some(proof) = self.by_assumed_loop(looped) {
            return Ok(proof);
        }
        let hinted = self.hinted_invariants(looped.program);
        let last = conjunction(&final_conditions(looped.post));
        let with = |candidate: Formula| {
            self.with_old_values(looped.goal, &candidate, &|goal, invariant| {
                self.by_induction(
                    &Loop { goal, written: looped.written.clone(), ..*looped },
                    invariant,
                )
            })
        };
        let by_hints = hinted.iter().cloned().map(with);
        let by_post = (!hinted.contains(&last)).then_some(last).into_iter();
        let by_post = by_post.map(|last| self.guessing(|| with(last)));
        // A hint gets a round to itself before the search looks for something better.
        let saturates = hinted.is_empty() || self.round > 0;
        let by_saturation = saturates.then_some(()).into_iter().map(|()| {
            self.with_old_values(looped.goal, &conjunction(&hinted), &|goal, hinted| {
                let looped = Loop { goal, written: looped.written.clone(), ..*looped };
                self.by_saturation(&looped, std::slice::from_ref(hinted))
            })
        });
        let by_modes = std::iter::once(()).filter_map(|()| self.by_modes(looped));
        first_success(by_hints.chain(by_post).chain(by_modes).chain(by_saturation))
            .unwrap_or_else(|| Err(stuck(looped.goal, "no loop invariant found")))
    }

    /// An assumed box of the same loop is an invariant of it.
    fn by_assumed_loop(&self, looped: &Loop) -> Option<Proof> {
        let is_same = |p: &&Formula| matches!(p.kind(), F::Box(a, _) if a == looped.program);
        looped.goal.side(Left).filter(is_same).find_map(|assumed| {
            let rule = Rule::Induction(looped.target.clone(), assumed.clone());
            let close = |position, premise: Sequent| match position {
                1 => self.by(&premise, Rule::Unfold(Left.of(assumed), assumed.clone())),
                _ => self.prove(&premise),
            };
            self.meter
                .within(self.effort, || self.guessing(|| apply(looped.goal, rule, close)))
                .ok()
        })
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
        distinct(annotated.chain(scripted))
    }

    pub fn by_induction(&self, looped: &Loop, invariant: &Formula) -> Attempt {
        let rule = Rule::Induction(looped.target.clone(), invariant.clone());
        let close = |position: usize, premise: &Sequent| {
            let premise = without_modal_goals(premise);
            self.prove(&premise).map_err(|how| {
                self.suspect(invariant, position, &premise);
                let cause =
                    format!("the invariant {invariant} {}: {}", FAULTS[position], how.cause);
                Stuck { cause: cause.into(), ..how }
            })
        };
        // The step is the dearest premise, so a first-order exit is tried before it.
        let premises = subgoals(looped.goal, &rule)?;
        close(0, &premises[0])?;
        if !is_modal(looped.post) {
            close(2, &premises[2])?;
        }
        apply(looped.goal, rule, |position, premise| close(position, &premise))
    }
}
