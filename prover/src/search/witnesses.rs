//! Diamonds by a single run: branches, values and durations are guessed from left to right. This
//! leaves far easier arithmetic than the quantified formula for all runs at once.

use super::elimination::{Elimination, solving_rule};
use super::engine::{Search, discrete_step};
use super::memory::Method;
use super::shape::{is_modal, modality, statements, subformulas};
use crate::goal::{Attempt, apply, stuck, without};
use dlcert_formats::Proof;
use dlcheck::rules::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{Formula, FormulaKind as F, Program, ProgramKind as P};

/// The effort for one diamond, in multiples of that for an arithmetic goal.
const WITNESS_EFFORT: u64 = 5;

impl Search<'_> {
    pub fn by_witnesses(&self, goal: &Sequent, signed: &Signed) -> Option<Proof> {
        let target = &signed.formula;
        let is_loop = |part: &&Program| matches!(part.kind(), P::Loop(_));
        let asks_for_a_run = signed.side == Right
            && matches!(target.kind(), F::Diamond(..) | F::Exists(..))
            && has_many_runs(target)
            && !programs_in(target).iter().any(is_loop);
        if !asks_for_a_run {
            return None;
        }
        let effort = self.effort.saturating_mul(WITNESS_EFFORT);
        let run = || self.guessing(|| self.pursue(goal, target));
        self.limited(Method::Witnesses, goal, effort, run).ok().or_else(|| {
            // Each case of an assumption may call for a run of its own.
            let cases = goal.side(Left).find(|known| matches!(known.kind(), F::Or(..)))?;
            self.by(goal, Rule::Decompose(Left.of(cases))).ok()
        })
    }

    fn pursue(&self, goal: &Sequent, target: &Formula) -> Attempt {
        let focus = Right.of(target);
        let step = |rule| apply(goal, rule, |_, premise| self.pursue_last(&premise));
        match target.kind() {
            _ if self.meter.spend(20).is_none() => Err(stuck(goal, "no run found")),
            _ if !has_many_runs(target) => self.prove(goal),
            F::And(..) => step(Rule::Decompose(focus)),
            F::Or(p, q) => {
                apply(goal, Rule::Decompose(focus), |_, goal| self.pursue_one(&goal, p, q))
            }
            F::Exists(..) => self.by_instances(goal, &focus, &|goal| self.pursue_last(goal)),
            F::Diamond(..) => match discrete_step(&focus, goal) {
                Some(rule) => step(rule),
                None => match solving_rule(&focus, target, goal, self.meter) {
                    Some(rule) => apply(goal, rule, |_, goal| self.pursue_duration(&goal)),
                    None => Err(stuck(goal, "no run found")),
                },
            },
            _ => self.prove(goal),
        }
    }

    fn pursue_last(&self, goal: &Sequent) -> Attempt {
        goal.0.last().map_or_else(|| self.prove(goal), |last| self.pursue(goal, &last.formula))
    }

    fn pursue_duration(&self, goal: &Sequent) -> Attempt {
        let Some(last) = goal.0.last() else { return self.prove(goal) };
        self.by_instances(goal, last, &|goal| self.pursue_last(goal)).or_else(|_| {
            Elimination::of(last, self.meter).apply(goal, |premise| self.by_arithmetic(&premise))
        })
    }

    /// Proves one of two goals alone; if the first opens with a test, that may decide which.
    fn pursue_one(&self, goal: &Sequent, first: &Formula, second: &Formula) -> Attempt {
        let only = |goal: &Sequent, kept: &Formula, dropped: &Formula| match kept == dropped {
            true => self.pursue(goal, kept),
            false => self.pursue(&without(goal, &Right.of(dropped)), kept),
        };
        only(goal, first, second).or_else(|_| only(goal, second, first)).or_else(|how| {
            let guard = modality(first).map_or(Some(first), |(program, _)| opening_test(program));
            let Some(guard) = guard.filter(|guard| !is_modal(guard)) else { return Err(how) };
            if guard == first {
                return self.pursue(goal, second);
            }
            apply(goal, Rule::Cut(guard.clone()), |position, premise| match position {
                0 => only(&premise, second, first),
                _ => only(&premise, first, second),
            })
        })
    }
}

fn opening_test(program: &Program) -> Option<&Formula> {
    match program.kind() {
        P::Test(condition) => Some(condition),
        P::Sequence(first, _) => opening_test(first),
        _ => None,
    }
}

fn has_many_runs(formula: &Formula) -> bool {
    programs_in(formula).iter().any(|part| matches!(part.kind(), P::Choice(..) | P::Ode(..)))
}

fn programs_in(formula: &Formula) -> Vec<&Program> {
    let programs = subformulas(formula).into_iter().filter_map(modality);
    programs.flat_map(|(program, _)| statements(program)).collect()
}
