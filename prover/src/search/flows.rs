//! Differential equations at the top of a formula: solved where they can be, else by invariants.

use super::elimination::{Elimination, solving_rule};
use super::engine::{Search, first_success};
use super::memory::Method;
use super::shape::{conjunction, conjuncts, final_conditions, is_modal, modality, subformulas};
use crate::algebra::Atoms;
use crate::goal::{Attempt, apply, extended, stuck, subgoals};
use crate::ode::prove_by_invariants;
use dlcert_formats::TacticHint;
use dlcheck::rules::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, ProgramKind as P, Relation, Term};
use std::iter::once_with;

/// The effort for the invariants of one ODE, in multiples of that for an arithmetic goal.
const INVARIANT_EFFORT: u64 = 10;
/// The same for each conjunct of a long postcondition.
const CLAIM_EFFORT: u64 = 2;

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
                let is_hopeful = self.round > usize::from(self.is_guessing.get())
                    && self.arithmetic.counterexample(&how.goal).is_none();
                is_hopeful.then(unsolved).flatten().and_then(Result::ok).ok_or(how)
            }))
        });
        first_success(by_annotation.chain(by_solution).flatten())
            .unwrap_or_else(|| Err(stuck(goal, "no invariant found")))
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
        let precondition = Elimination::of(&Right.of(post), self.meter).result.formula;
        let is_plain = |part: &&Formula| {
            !matches!(part.kind(), F::Forall(..) | F::Exists(..) | F::Box(..) | F::Diamond(..))
        };
        let is_usable = subformulas(&precondition).iter().all(is_plain);
        is_usable.then(|| self.by_monotonicity(goal, target, &precondition))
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

    /// Goes from `\forall t (t >= 0 -> stays -> P)` to `t >= 0, stays |- P`.
    fn by_solution(&self, goal: &Sequent, rule: Rule) -> Attempt {
        let Rule::OdeSolve { time, .. } = rule.clone() else { return self.by(goal, rule) };
        let last = |premise: &Sequent| premise.0[premise.0.len() - 1].clone();
        apply(goal, rule, |_, goal| {
            apply(&goal, Rule::Skolem(last(&goal), time.clone()), |_, goal| {
                apply(&goal, Rule::Decompose(last(&goal)), |_, goal| {
                    apply(&goal, Rule::Decompose(last(&goal)), |_, goal| {
                        self.with_domain(&goal, &time)
                    })
                })
            })
        })
    }

    /// The goal ends in the assumption that the domain holds all the way, and the postcondition.
    /// The domain at both ends is tried first; where it is convex in time, it says everything.
    fn with_domain(&self, goal: &Sequent, time: &Name) -> Attempt {
        let [context @ .., stays, post] = goal.0.as_slice() else { return self.prove(goal) };
        let at_ends = |kept: &[Signed]| {
            let ends = [Term::natural(0), Term::var(time)];
            self.with_instances(&Sequent(context.to_vec()), stays, &ends, &|known| {
                self.prove(&extended(known, kept.iter().cloned()))
            })
        };
        match at_ends(std::slice::from_ref(post)) {
            Err(_) if !self.is_convex(&stays.formula) => at_ends(&[stays.clone(), post.clone()]),
            attempt => attempt,
        }
    }

    fn with_instances(
        &self,
        goal: &Sequent,
        stays: &Signed,
        moments: &[Term],
        close: &dyn Fn(&Sequent) -> Attempt,
    ) -> Attempt {
        let Some((moment, later)) = moments.split_first() else { return close(goal) };
        let rule = Rule::Instantiate(stays.clone(), moment.clone());
        apply(&extended(goal, [stays.clone()]), rule, |_, goal| {
            let instance = goal.0[goal.0.len() - 1].clone();
            apply(&goal, Rule::Decompose(instance), |position, premise| match position {
                0 => self.prove(&time_bounds(&premise)),
                _ => self.with_instances(&premise, stays, later, close),
            })
        })
    }

    /// Whether `\forall s (... -> Q)` has a conjunction of bounds that are linear in `s` for `Q`.
    fn is_convex(&self, stays: &Formula) -> bool {
        let F::Forall(moment, body) = stays.kind() else { return false };
        let F::Imply(_, domain) = body.kind() else { return false };
        let is_linear = |gap: Term| {
            let mut atoms = Atoms::default();
            let clock = atoms.intern(&Term::var(moment));
            atoms.expand(&gap, self.meter).is_some_and(|gap| gap.degree_in(clock) <= 1)
                && atoms.all()[1..].iter().all(|atom| !atom.mentions(moment))
        };
        conjuncts(domain).iter().all(|part| match part.kind() {
            _ if !part.mentions(moment) => true,
            F::Compare(relation, a, b) => *relation != Relation::Ne && is_linear(a.minus(b)),
            _ => false,
        })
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

/// `t >= 0 |- 0 <= s & s <= t`, without the rest of the context.
fn time_bounds(premise: &Sequent) -> Sequent {
    let Some(bounds) = premise.0.last() else { return premise.clone() };
    let is_future = |p: &&Formula| match p.kind() {
        F::Compare(Relation::Ge, time, zero) => {
            *zero == Term::natural(0) && time.any_free(&mut |x| bounds.formula.mentions(x))
        }
        _ => false,
    };
    let future = premise.side(Left).find(is_future).map(|p| Left.of(p));
    Sequent(future.into_iter().chain([bounds.clone()]).collect())
}
