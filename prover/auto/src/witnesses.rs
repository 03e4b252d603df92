//! Diamonds by a single run: branches, values and durations are guessed from left to right. This
//! leaves far easier arithmetic than the quantified formula for all runs at once.

use crate::effort::Method;
use crate::execution::eliminated;
use crate::search::{Close, Search, Tried, aiming, dropping, open, place};
use dlcert_algebra::shape::{distinct, is_modal, modality, statements, subformulas};
use dlcert_formats::{Hints, Proof, TacticHint};
use dlcert_goal::{Goal, Position};
use dlcert_invariants::instances::guesses;
use dlcert_tactics::elimination::Elimination;
use dlcert_tactics::execution::{in_place, run_statement, solve};
use dlcert_tactics::names::word;
use dlcert_tactics::propositional::{cut, decompose};
use dlcert_tactics::solution::solve as solution;
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F, Program, ProgramForm as P, Term};

/// Whether arithmetic has already failed to find the values that are still to be chosen.
#[derive(Clone, Copy, PartialEq)]
enum Values {
    Untried,
    Guessed,
}

impl<'a> Search<'a> {
    pub fn by_witnesses(self, goal: &Goal, target: &Formula) -> Option<Proof> {
        let (alone, at) = aiming(goal, target);
        let run = |search: Self| search.guessing().pursue(&alone, &at, Values::Untried);
        let method = if self.has_plant(target) { Method::Plants } else { Method::Witnesses };
        self.limited(method, &alone, run).ok().or_else(|| {
            // Each case of an assumption may call for a run of its own.
            let (cases, _) = goal.on(Left).find(|(_, known)| matches!(known.kind(), F::Or(..)))?;
            self.by(goal, decompose(goal, &cases)).ok()
        })
    }

    /// For `\exists` on the right and `\forall` on the left: the hints' terms, and then guesses.
    pub fn by_instances(self, goal: &Goal, at: &Position, close: Close<'_, 'a>) -> Tried {
        let signed = goal.signed(at).map_err(|failure| open(goal, failure))?;
        let is_free = |x: &_| goal.formulas().any(|(_, formula)| formula.mentions(x));
        let terms = [hinted_instances(self.hints), guesses(&signed.formula, is_free, self.meter)];
        let by_term = |term| {
            let instance = in_place(goal, at, Rule::Instantiate(signed.clone(), term));
            self.hasty().closing(goal, instance, |search, _, premise| close(search, premise)).ok()
        };
        let proof = distinct(terms.concat()).into_iter().find_map(by_term);
        proof.ok_or_else(|| open(goal, "no instance of the quantifier was found that helps"))
    }

    fn pursue(self, goal: &Goal, at: &Position, values: Values) -> Tried {
        let target = goal.top(at).map_err(|failure| open(goal, failure))?;
        let go_on = |search: Self, _, premise: &Goal| search.pursue(premise, at, values);
        let is_assignment =
            modality(target).is_some_and(|(a, _)| matches!(a.form(), P::Assign(..)));
        match target.kind() {
            _ if self.meter.spend(20).is_none() => Err(open(goal, "no run found")),
            F::Or(p, q) if !has_freedom(target) && self.has_contested_plant(p) => {
                self.closing(goal, decompose(goal, at), |search, _, goal| {
                    search.pursue_one(goal, p, q, values)
                })
            }
            _ if !has_freedom(target) => self.prove(goal),
            _ if values == Values::Untried && !has_many_runs(target) => self
                .by_brief_arithmetic(goal, at)
                .or_else(|_| self.pursue(goal, at, Values::Guessed)),
            F::And(..) => self.closing(goal, decompose(goal, at), go_on),
            F::Or(p, q) => self.closing(goal, decompose(goal, at), |search, _, goal| {
                search.pursue_one(goal, p, q, values)
            }),
            F::Exists(..) => self.by_instances(goal, at, &|search, premise| {
                // A tactic may give some of the values, and leave the rest to arithmetic.
                let is_advised = !hinted_instances(self.hints).is_empty();
                let values = if is_advised { Values::Untried } else { values };
                // A plant would spend all the effort on the first wrong value.
                let share = self.meter.remaining() / if self.has_plant(target) { 3 } else { 1 };
                self.meter.within(share, || search.pursue(premise, at, values))
            }),
            F::Box(..) if !is_assignment => self.prove(goal),
            F::Box(..) | F::Diamond(..) => match run_statement(goal, at) {
                Some(step) => self.closing(goal, step, go_on),
                None => {
                    let Some(solved) = solve(goal, at, self.arithmetic) else {
                        return self.flow_diamond(goal, at, target);
                    };
                    self.closing(goal, solved, |search, _, goal| {
                        (search.by_instances(goal, at, &|search, goal| go_on(search, 0, goal)))
                            .or_else(|_| search.by_brief_arithmetic(goal, at))
                    })
                }
            },
            _ => self.prove(goal),
        }
    }

    /// Whether a diamond of the formula has an ODE with no polynomial solution.
    fn has_plant(self, formula: &Formula) -> bool {
        self.has_unsolved_ode(formula, |it| matches!(it, F::Diamond(..)))
    }

    /// The same of a box. Arithmetic then cannot say which move wins.
    fn has_contested_plant(self, formula: &Formula) -> bool {
        self.has_unsolved_ode(formula, |it| matches!(it, F::Box(..)))
    }

    fn has_unsolved_ode(self, formula: &Formula, is_wanted: fn(&F) -> bool) -> bool {
        let wanted = subformulas(formula).into_iter().filter(|it| is_wanted(it.kind()));
        wanted.filter_map(modality).flat_map(|(program, _)| statements(program)).any(|part| {
            match part.form() {
                P::Ode(equations, _) => solution(equations, &word("Time"), self.meter).is_none(),
                _ => false,
            }
        })
    }

    fn by_brief_arithmetic(self, goal: &Goal, at: &Position) -> Tried {
        let focus = goal.signed(at).map_err(|failure| open(goal, failure))?;
        eliminated(goal, &Elimination::of(&focus, self.meter), |rest| {
            self.meter.within(self.effort() / 4, || self.by_arithmetic(rest))
        })
    }

    /// Proves one of two goals alone; if the first opens with a test, that may decide which.
    fn pursue_one(self, goal: &Goal, first: &Formula, second: &Formula, values: Values) -> Tried {
        let pursue = |goal: &Goal, kept| self.pursue(goal, &place(goal, &Right.of(kept)), values);
        let only = |goal: &Goal, kept, dropped| match kept == dropped {
            true => pursue(goal, kept),
            false => pursue(&dropping(goal, &Right.of(dropped)), kept),
        };
        // A losing move would spend all the effort on its plant.
        let shares = if self.has_contested_plant(first) { 4 } else { 1 };
        let briefly = |attempt: &dyn Fn() -> Tried| {
            self.meter.within(self.meter.remaining() / shares, attempt)
        };
        let alone = |kept, dropped| briefly(&|| only(goal, kept, dropped));
        alone(first, second).or_else(|_| alone(second, first)).or_else(|partial| {
            let guard = modality(first).map_or(Some(first), |(program, _)| opening_test(program));
            let split = |condition: &Formula, then, otherwise| {
                self.closing(goal, cut(goal, condition), |_, number, premise| match number {
                    0 => only(premise, otherwise, then),
                    _ => only(premise, then, otherwise),
                })
            };
            match guard.filter(|guard| !is_modal(guard)) {
                Some(guard) if guard == first => pursue(goal, second),
                Some(guard) => split(guard, first, second),
                None => (self.deciding_conditions(goal, first).iter())
                    .find_map(|it| {
                        let by = |then, otherwise| briefly(&|| split(it, then, otherwise)).ok();
                        by(first, second).or_else(|| by(second, first))
                    })
                    .ok_or(partial),
            }
        })
    }
}

pub(crate) fn hinted_instances(hints: &Hints) -> Vec<Term> {
    distinct(hints.tactics.iter().flatten().filter_map(|hint| match hint {
        TacticHint::Instance(term) | TacticHint::Witness(term) => Some(term.clone()),
        _ => None,
    }))
}

/// Whether this is a loop-free diamond that leaves something to choose.
pub(crate) fn asks_for_a_run(target: &Formula) -> bool {
    matches!(target.kind(), F::Diamond(..) | F::Exists(..))
        && has_freedom(target)
        && !programs_in(target).iter().any(|part| matches!(part.form(), P::Loop(_)))
}

fn opening_test(program: &Program) -> Option<&Formula> {
    match program.form() {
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
            .any(|step| matches!(step.form(), P::AssignAny(_) | P::Choice(..) | P::Ode(..))),
        _ => false,
    })
}

fn has_many_runs(formula: &Formula) -> bool {
    programs_in(formula).iter().any(|part| matches!(part.form(), P::Choice(..) | P::Ode(..)))
}

fn programs_in(formula: &Formula) -> Vec<&Program> {
    let programs = subformulas(formula).into_iter().filter_map(modality);
    programs.flat_map(|(program, _)| statements(program)).collect()
}
