//! Differential equations at the top of a formula: solved where they can be, else by invariants.

use super::cuts::with_shown;
use super::engine::{Search, first_success};
use super::memory::Method;
use crate::ode::prove_by_invariants;
use dlcert_algebra::shape::{
    conjunction, conjuncts, distinct, final_conditions, is_modal, modality,
};
use dlcert_formats::TacticHint;
use dlcert_goal::{Attempt, stuck, subgoals};
use dlcert_tactics::elimination::{plain_precondition, solving_rule};
use dlcheck::rules::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{Formula, ProgramKind as P};
use std::iter::once_with;

/// The effort for the invariants of one ODE, in multiples of that for an arithmetic goal.
const INVARIANT_EFFORT: u64 = 10;
/// The same for each conjunct of a long postcondition.
const CLAIM_EFFORT: u64 = 2;
/// The same for an ODE whose solution has left too hard a goal.
const SOLVED_FACTS_EFFORT: u64 = 4;

impl Search<'_> {
    pub fn flow_box(&self, goal: &Sequent, target: &Formula) -> Attempt {
        let by_invariants = || Some(self.by_invariants(goal, target));
        let by_midpoint = || self.by_midpoint(goal, target);
        let by_precondition = || self.by_precondition(goal, target);
        let after_cuts = || self.after_cuts(goal);
        let ways: [&dyn Fn() -> Option<Attempt>; 4] =
            [&by_midpoint, &by_precondition, &by_invariants, &after_cuts];
        let unsolved = || first_success(ways.iter().filter_map(|way| way()));
        let program = modality(target).map(|(program, _)| program);
        let is_annotated = self.hints.annotations.iter().any(|a| Some(&a.program) == program);
        let by_annotation = once_with(by_invariants).take(is_annotated.into());
        let by_solution = once_with(|| {
            let Some(rule) = solving_rule(&Right.of(target), target, goal, self.meter) else {
                return unsolved();
            };
            // A solution loses nothing, so only the limits of arithmetic speak for another way.
            Some(self.by_solution(goal, rule).or_else(|how| {
                if self.arithmetic.counterexample(&how.goal).is_some() {
                    return Err(how);
                }
                let is_patient = self.round > 0 && !self.is_guessing.get();
                let others = || is_patient.then(unsolved).flatten()?.ok();
                self.by_solved_facts(goal, target).ok().or_else(others).ok_or(how)
            }))
        });
        first_success(by_annotation.chain(by_solution).flatten())
            .unwrap_or_else(|| Err(stuck(goal, "no invariant found")))
    }

    /// Shows by the solution which conjuncts and assumptions hold all along, and gets the rest from
    /// those by invariants. A car stays behind another so, given that its stopping point does.
    fn by_solved_facts(&self, goal: &Sequent, target: &Formula) -> Attempt {
        let Some((program, post)) = modality(target).filter(|(_, post)| !is_modal(post)) else {
            return Err(stuck(goal, "no invariant found"));
        };
        let written = program.written();
        let is_changed = |fact: &Formula| fact.any_free(&mut |name| written.contains(name));
        let facts = conjuncts(post).into_iter().chain(goal.side(Left).cloned());
        let facts = facts.filter(|fact| fact != post && !is_modal(fact) && is_changed(fact));
        let cuts = distinct(facts.map(|fact| Formula::boxed(program, &fact)));
        let show = |premise: &Sequent| {
            let cut = premise.0.last().ok_or_else(|| stuck(premise, "no goal"))?;
            let known = premise.0.iter().filter(|other| !is_modal(&other.formula));
            let alone = Sequent(known.chain([cut]).cloned().collect());
            let rule = solving_rule(cut, &cut.formula, &alone, self.meter);
            self.guessing(|| {
                self.by_solution(&alone, rule.ok_or_else(|| stuck(premise, "no solution"))?)
            })
        };
        self.meter.within(self.effort.saturating_mul(SOLVED_FACTS_EFFORT), || {
            with_shown(goal, &cuts, &show, &|goal| self.by_invariants(goal, target))
        })
    }

    /// A tactic may split cases, or name a value that its invariants mention, before an ODE.
    fn after_cuts(&self, goal: &Sequent) -> Option<Attempt> {
        let cuts = if self.is_guessing.get() { Vec::new() } else { self.cuts_for(goal) };
        let go_on = |after: &Sequent| match after == goal {
            true => Err(stuck(goal, "no invariant found")),
            false => self.guessing(|| self.prove(after)),
        };
        Some(self.with_cuts(goal, &cuts, &go_on))
    }

    /// Runs the programs after an ODE first, where that leaves a postcondition with no quantifier.
    fn by_precondition(&self, goal: &Sequent, target: &Formula) -> Option<Attempt> {
        let (_, post) = modality(target).filter(|(_, post)| is_modal(post))?;
        let precondition = plain_precondition(post, self.meter)?;
        Some(self.by_monotonicity(goal, target, &precondition))
    }

    fn by_invariants(&self, goal: &Sequent, target: &Formula) -> Attempt {
        let finish = |after: &Sequent| self.prove(after);
        let claims = final_conditions(target).len() as u64;
        let effort = self.effort.saturating_mul(INVARIANT_EFFORT.max(claims * CLAIM_EFFORT));
        self.limited(Method::OdeInvariants, goal, effort, || {
            prove_by_invariants(goal, target, self.hints, &self.arithmetic, &finish)
        })
    }

    /// Guesses a first-order condition that holds between a program and those that follow it.
    pub fn by_midpoint(&self, goal: &Sequent, target: &Formula) -> Option<Attempt> {
        let (_, post) = modality(target)?;
        let hinted = self.tactic_hints().filter_map(|hint| match hint {
            TacticHint::Intermediate(midpoint) => Some(midpoint.clone()),
            _ => None,
        });
        let last = is_modal(post).then(|| conjunction(&final_conditions(post)));
        let midpoints = hinted.chain(last).filter(|_| is_modal(post));
        midpoints.filter(|midpoint| !is_modal(midpoint)).find_map(|midpoint| {
            self.guessing(|| self.by_monotonicity(goal, target, &midpoint)).ok().map(Ok)
        })
    }

    /// Starts with the second premise, where a wrong guess shows soonest.
    pub fn by_monotonicity(&self, goal: &Sequent, target: &Formula, midpoint: &Formula) -> Attempt {
        let rule = Rule::Monotone(target.clone(), midpoint.clone());
        self.prove(&subgoals(goal, &rule)?[1])?;
        self.by(goal, rule)
    }

    /// A diamond whose postcondition has loops, or whose ODE has no polynomial solution.
    pub fn flow_diamond(&self, goal: &Sequent, target: &Formula) -> Attempt {
        match solving_rule(&Right.of(target), target, goal, self.meter) {
            Some(rule) => self.by(goal, rule),
            None => self.by(goal, Rule::Dual(Right.of(target))).map_err(|_| {
                stuck(
                    goal,
                    "a diamond needs an ODE with a polynomial solution, unless it holds at once",
                )
            }),
        }
    }

    /// A box on the left that has no first-order form.
    pub fn assumed_box(&self, goal: &Sequent, signed: &Signed) -> Attempt {
        match modality(&signed.formula).map(|(program, _)| program.kind()) {
            Some(P::Loop(_)) => self.by(goal, Rule::Dual(signed.clone())),
            _ => match solving_rule(signed, &signed.formula, goal, self.meter) {
                Some(rule) => self.by(goal, rule),
                None => self.by(goal, Rule::OdeStart(signed.clone())).map_err(|_| {
                    stuck(goal, "an assumed box needs an ODE with a polynomial solution")
                }),
            },
        }
    }
}
