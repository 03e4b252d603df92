//! Loops in boxes: induction, with an invariant from the hints, the postcondition or saturation.

use crate::effort::Method;
use crate::search::{Policy, Search, Tried, aiming, open, place};
use dlcert_algebra::shape::{conjunction, conjuncts, distinct, final_conditions, is_modal};
use dlcert_formats::{Hints, Proof, TacticHint};
use dlcert_goal::{Derived, Goal, Position};
use dlcert_invariants::loops::{Loop, candidates};
use dlcert_tactics::execution::in_place;
use dlcert_tactics::loops::induction;
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F, Program};

/// Where an invariant comes from.
enum Source<'f> {
    Hint(&'f Formula),
    /// A hint, with what the start says of the constants.
    Strengthened(&'f Formula),
    Postcondition,
    Modes,
    Saturation,
}

impl<'a> Search<'a> {
    pub fn loop_box(self, looped: &Loop) -> Tried {
        let goal = &aiming(&Goal::of(looped.goal), looped.target).0;
        if let Some(proof) = self.guessing().by_assumed_loop(goal, looped) {
            return Ok(proof);
        }
        let hinted = hinted_invariants(self.hints, looped.program);
        let last = conjunction(&final_conditions(looped.post));
        let with = |search: Self, candidate: &Formula| {
            search.with_old_values(goal, candidate, &|search, goal, invariant| {
                search.by_induction(goal, looped, invariant)
            })
        };
        let saturated = |search: Self, goal: &Goal, hinted: &Formula| {
            let sequent = goal.sequent();
            search.by_saturation(
                &Loop { goal: &sequent, written: looped.written.clone(), ..*looped },
                hinted,
            )
        };
        let guesses = [Source::Postcondition, Source::Modes, Source::Saturation];
        let tried = self.first_of(
            hinted
                .iter()
                .map(Source::Hint)
                .chain(hinted.first().map(Source::Strengthened))
                .chain(guesses),
            |search, source| {
                match source {
                    Source::Hint(invariant) => Some(with(search, invariant)),
                    Source::Strengthened(invariant) => {
                        let lasting = candidates::lasting(looped, self.meter);
                        (!lasting.is_empty() && !search.is_listing()).then_some(())?;
                        with(search.guessing(), &invariant.and(&conjunction(&lasting))).ok().map(Ok)
                    }
                    Source::Postcondition if hinted.contains(&last) => None,
                    Source::Postcondition => {
                        let invariant = if search.is_listing() {
                            search.with_support(goal, looped, &last)
                        } else {
                            last.clone()
                        };
                        Some(with(
                            search.with(Policy { is_guessing: true, ..search.policy }),
                            &invariant,
                        ))
                    }
                    Source::Modes => search.by_modes(looped),
                    // A hint gets a round to itself before the search looks for something better.
                    Source::Saturation => (hinted.is_empty() || self.policy.round.number > 0)
                        .then(|| search.with_old_values(goal, &conjunction(&hinted), &saturated)),
                }
            },
        );
        tried.unwrap_or_else(|| Err(open(goal, "no loop invariant found")))
    }

    /// The conjunction, with the invariants by which some of its parts are proved alone. Those parts
    /// are then not among the goals that stay open.
    fn with_support(self, goal: &Goal, looped: &Loop, wanted: &Formula) -> Formula {
        let parts = conjuncts(wanted);
        let alone = parts.iter().filter(|_| parts.len() > 1).filter_map(|part| {
            let (alone, _) = aiming(goal, &Formula::boxed(looped.program, part));
            self.limited(Method::Lemma, &alone, |search| search.prove(&alone)).ok()
        });
        let support = alone.flat_map(|proof| match proof.by() {
            Rule::Induction(_, invariant) => conjuncts(invariant),
            _ => Vec::new(),
        });
        let all = distinct(parts.iter().cloned().chain(support));
        if all == parts { wanted.clone() } else { conjunction(&all) }
    }

    /// An assumed box of the same loop is an invariant of it.
    fn by_assumed_loop(self, goal: &Goal, looped: &Loop) -> Option<Proof> {
        let is_same = |p: &&Formula| matches!(p.kind(), F::Box(a, _) if a == looped.program);
        goal.assumptions.iter().filter(is_same).find_map(|assumed| {
            let unfold = Rule::Unfold(Left.of(assumed), assumed.clone());
            let close = |search: Self, number, premise: &Goal| match number {
                1 => search.by(
                    premise,
                    in_place(premise, &place(premise, &Left.of(assumed)), unfold.clone()),
                ),
                _ => search.prove(premise),
            };
            let step = induction(goal, &place(goal, &Right.of(looped.target)), assumed, true);
            self.meter.within(self.effort(), || self.closing(goal, step, close)).ok()
        })
    }

    pub fn by_induction(self, goal: &Goal, looped: &Loop, invariant: &Formula) -> Tried {
        let (goal, at) = aiming(goal, looped.target);
        self.by_rounds(&goal, &at, induction(&goal, &at, invariant, true), !is_modal(looped.post))
    }

    /// Closes the start, the step and the exit that a rule for the loop at `at` leaves. The step is
    /// the dearest, so an easy exit comes before it.
    pub fn by_rounds(self, goal: &Goal, at: &Position, step: Derived, is_exit_easy: bool) -> Tried {
        let first: &[usize] = if is_exit_easy { &[0, 2] } else { &[] };
        self.closing_first(first, goal, step, |search, number, premise| {
            let claim = &premise.alternatives[if number == 0 { at.index } else { 0 }];
            search.prove(&aiming(premise, claim).0)
        })
    }
}

/// The loop's own annotations, and then the tactics' invariants.
pub(crate) fn hinted_invariants(hints: &Hints, program: &Program) -> Vec<Formula> {
    let own = hints.annotations.iter().filter(|annotation| annotation.program == *program);
    let annotated = own.filter(|annotation| !annotation.invariants.is_empty()).map(|annotation| {
        conjunction(&annotation.invariants.iter().map(|c| c.formula.clone()).collect::<Vec<_>>())
    });
    let scripted = hints.tactics.iter().flatten().filter_map(|hint| match hint {
        TacticHint::LoopInvariant(invariant) => Some(invariant.clone()),
        _ => None,
    });
    distinct(annotated.chain(scripted))
}
