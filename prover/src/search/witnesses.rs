//! Diamonds by a single run: branches, values and durations are guessed from left to right. This
//! leaves far easier arithmetic than the quantified formula for all runs at once.

use super::elimination::solving_rule;
use super::engine::{Search, discrete_step};
use super::memory::Method;
use super::shape::{is_modal, modality, statements, subformulas};
use crate::goal::{Attempt, apply, stuck, without};
use dlcheck::rules::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F, Program, ProgramKind as P};

/// The effort for one diamond, in multiples of that for an arithmetic goal.
const WITNESS_EFFORT: u64 = 5;

impl Search<'_> {
    pub fn by_witnesses(&self, goal: &Sequent, target: &Formula) -> Attempt {
        if !has_many_runs(target) {
            return Err(stuck(goal, "no run found"));
        }
        let effort = self.effort.get().saturating_mul(WITNESS_EFFORT);
        let run = || self.guessing(|| self.pursue(goal, target));
        self.limited(Method::Witnesses, goal, effort, run).or_else(|how| {
            // Each case of an assumption may call for a run of its own.
            match goal.side(Left).find(|known| matches!(known.kind(), F::Or(..))) {
                Some(cases) => self.by(goal, Rule::Decompose(Left.of(cases))),
                None => Err(how),
            }
        })
    }

    fn pursue(&self, goal: &Sequent, target: &Formula) -> Attempt {
        let focus = Right.of(target);
        let step = |rule| apply(goal, rule, |_, premise| self.pursue_last(&premise));
        match target.kind() {
            _ if !has_many_runs(target) || self.meter.spend(1).is_none() => self.prove(goal),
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
        self.by_instances(goal, last, &|goal| self.pursue_last(goal)).or_else(|_| self.prove(goal))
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

/// Whether the formula has a choice or an ODE.
fn has_many_runs(formula: &Formula) -> bool {
    let programs = subformulas(formula).into_iter().filter_map(modality);
    let mut parts = programs.flat_map(|(program, _)| statements(program));
    parts.any(|part| matches!(part.kind(), P::Choice(..) | P::Ode(..)))
}
