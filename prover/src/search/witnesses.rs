//! Diamonds by a single run: branches, values and durations are guessed from left to right. This
//! leaves far easier arithmetic than the quantified formula for all runs at once.

use super::engine::{Search, discrete_step};
use super::instances::hinted_instances;
use super::memory::Method;
use dlcert_algebra::shape::{is_modal, modality, statements, subformulas};
use dlcert_formats::Proof;
use dlcert_goal::{Attempt, apply, stuck, without};
use dlcert_tactics::elimination::{Elimination, solving_rule};
use dlcheck::rules::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{Formula, FormulaKind as F, Program, ProgramKind as P};

/// The effort for one diamond, in multiples of that for an arithmetic goal.
const WITNESS_EFFORT: u64 = 10;

/// Whether arithmetic has already failed to find the values that are still to be chosen.
#[derive(Clone, Copy, PartialEq)]
enum Values {
    Untried,
    Guessed,
}

impl Search<'_> {
    pub fn by_witnesses(&self, goal: &Sequent, signed: &Signed) -> Option<Proof> {
        if !asks_for_a_run(signed) {
            return None;
        }
        let is_kept = |other: &&Signed| other.side == Left || !is_modal(&other.formula);
        let alone = Sequent(goal.0.iter().filter(is_kept).chain([signed]).cloned().collect());
        let effort = self.effort.saturating_mul(WITNESS_EFFORT);
        let run = || self.guessing(|| self.pursue_last(&alone, Values::Untried));
        self.limited(Method::Witnesses, &alone, effort, run).ok().or_else(|| {
            // Each case of an assumption may call for a run of its own.
            let cases = goal.side(Left).find(|known| matches!(known.kind(), F::Or(..)))?;
            self.by(goal, Rule::Decompose(Left.of(cases))).ok()
        })
    }

    fn pursue(&self, goal: &Sequent, target: &Formula, values: Values) -> Attempt {
        let focus = Right.of(target);
        let go_on = |premise: &Sequent| self.pursue_last(premise, values);
        let step = |rule| apply(goal, rule, |_, premise| go_on(&premise));
        let is_assignment =
            modality(target).is_some_and(|(a, _)| matches!(a.kind(), P::Assign(..)));
        match target.kind() {
            _ if self.meter.spend(20).is_none() => Err(stuck(goal, "no run found")),
            _ if !has_freedom(target) => self.prove(goal),
            _ if values == Values::Untried && !has_many_runs(target) => self
                .by_brief_arithmetic(goal, &focus)
                .or_else(|_| self.pursue(goal, target, Values::Guessed)),
            F::And(..) => step(Rule::Decompose(focus)),
            F::Or(p, q) => {
                apply(goal, Rule::Decompose(focus), |_, goal| self.pursue_one(&goal, p, q, values))
            }
            F::Exists(..) => self.by_instances(goal, &focus, &|premise| {
                // A tactic may give some of the values, and leave the rest to arithmetic.
                let is_advised = hinted_instances(self.hints).next().is_some();
                self.pursue_last(premise, if is_advised { Values::Untried } else { values })
            }),
            F::Box(..) if !is_assignment => self.prove(goal),
            F::Box(..) | F::Diamond(..) => match discrete_step(&focus, goal) {
                Some(rule) => step(rule),
                None => match solving_rule(&focus, target, goal, self.meter) {
                    Some(rule) => apply(goal, rule, |_, goal| self.pursue_duration(&goal, values)),
                    None => Err(stuck(goal, "no run found")),
                },
            },
            _ => self.prove(goal),
        }
    }

    fn pursue_last(&self, goal: &Sequent, values: Values) -> Attempt {
        let Some(last) = goal.0.last() else { return self.prove(goal) };
        self.pursue(goal, &last.formula, values)
    }

    fn pursue_duration(&self, goal: &Sequent, values: Values) -> Attempt {
        let Some(last) = goal.0.last() else { return self.prove(goal) };
        self.by_instances(goal, last, &|goal| self.pursue_last(goal, values))
            .or_else(|_| self.by_brief_arithmetic(goal, last))
    }

    fn by_brief_arithmetic(&self, goal: &Sequent, focus: &Signed) -> Attempt {
        Elimination::of(focus, self.meter).apply(goal, |premise| {
            self.meter.within(self.effort / 4, || self.by_arithmetic(&premise))
        })
    }

    /// Proves one of two goals alone; if the first opens with a test, that may decide which.
    fn pursue_one(
        &self,
        goal: &Sequent,
        first: &Formula,
        second: &Formula,
        values: Values,
    ) -> Attempt {
        let only = |goal: &Sequent, kept: &Formula, dropped: &Formula| match kept == dropped {
            true => self.pursue(goal, kept, values),
            false => self.pursue(&without(goal, &Right.of(dropped)), kept, values),
        };
        only(goal, first, second).or_else(|_| only(goal, second, first)).or_else(|how| {
            let guard = modality(first).map_or(Some(first), |(program, _)| opening_test(program));
            let Some(guard) = guard.filter(|guard| !is_modal(guard)) else { return Err(how) };
            if guard == first {
                return self.pursue(goal, second, values);
            }
            apply(goal, Rule::Cut(guard.clone()), |position, premise| match position {
                0 => only(&premise, second, first),
                _ => only(&premise, first, second),
            })
        })
    }
}

/// Whether this is a loop-free diamond on the right that leaves something to choose.
pub(super) fn asks_for_a_run(signed: &Signed) -> bool {
    let target = &signed.formula;
    signed.side == Right
        && matches!(target.kind(), F::Diamond(..) | F::Exists(..))
        && has_freedom(target)
        && !programs_in(target).iter().any(|part| matches!(part.kind(), P::Loop(_)))
}

fn opening_test(program: &Program) -> Option<&Formula> {
    match program.kind() {
        P::Test(condition) => Some(condition),
        P::Sequence(first, _) => opening_test(first),
        _ => None,
    }
}

/// Whether the formula leaves a value, a branch or a duration to choose.
fn has_freedom(formula: &Formula) -> bool {
    subformulas(formula).into_iter().any(|part| match part.kind() {
        F::Exists(..) => true,
        F::Diamond(program, _) => statements(program)
            .iter()
            .any(|step| matches!(step.kind(), P::AssignAny(_) | P::Choice(..) | P::Ode(..))),
        _ => false,
    })
}

fn has_many_runs(formula: &Formula) -> bool {
    programs_in(formula).iter().any(|part| matches!(part.kind(), P::Choice(..) | P::Ode(..)))
}

fn programs_in(formula: &Formula) -> Vec<&Program> {
    let programs = subformulas(formula).into_iter().filter_map(modality);
    programs.flat_map(|(program, _)| statements(program)).collect()
}
