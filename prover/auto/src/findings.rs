//! What can be shown of the loops and ODEs at which a search has failed.

use crate::loops::hinted_invariants;
use crate::search::{Policy, Search, aiming};
use crate::{FIRST_EFFORT, Prover};
use dlcert_algebra::Round;
use dlcert_algebra::shape::{
    conjunction, conjuncts, distinct, final_conditions, is_modal, modality,
};
use dlcert_formats::Proof;
use dlcert_goal::{Derivation, Goal, extended};
use dlcert_invariants::loops::simulation::Reached;
use dlcert_invariants::loops::{Loop, candidates, equations, preconditions};
use dlcert_tactics::invariance::history::replace_old;
use dlcert_tactics::names::word;
use dlcheck::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::Relation::{Eq, Ge, Gt, Le, Lt};
use dlcheck::syntax::{Formula, FormulaKind as F, Program, ProgramForm as P, Term, TermKind as T};

/// Further guesses would only lengthen an annotation that somebody has to read.
const MOST_GUESSES: usize = 24;
const MOST_PROGRAMS: usize = 4;

/// The candidates for the invariant of one loop or ODE, in the terms of an annotation.
pub struct Findings {
    pub program: Program,
    /// Together they are an invariant.
    pub held: Vec<Formula>,
    /// Of the hints and the postcondition.
    pub failed: Vec<Failed>,
    pub hinted: Vec<Formula>,
}

pub struct Failed {
    pub formula: Formula,
    pub is_at_start: bool,
    /// What stays open even with all that held.
    pub partial: Derivation,
}

impl Prover<'_> {
    /// For the loops that are open in the derivation, outer ones first, and then for its ODEs.
    pub fn findings(&self, partial: &Derivation, round: usize) -> Vec<Findings> {
        let effort = FIRST_EFFORT / 5 * [1, 3, 8][round.min(2)];
        let search = self.with(Policy::first_failure(Round { number: 0, effort }), &[]);
        let mut found: Vec<Findings> = Vec::new();
        for (goal, target, is_in_loop) in open_boxes(partial, false) {
            let (goal, _) = aiming(goal, target);
            let program = modality(target).map(|(program, _)| program);
            if found.len() < MOST_PROGRAMS && found.iter().all(|it| Some(&it.program) != program) {
                found.extend(match Loop::of(&goal.sequent(), target) {
                    Some(looped) => Some(search.about_loop(&looped)),
                    None => search.about_ode(&goal, target, is_in_loop),
                });
            }
        }
        found
    }
}

/// Each box of a loop or an ODE that is not proved, with its goal and whether a loop is around it.
fn open_boxes(partial: &Derivation, is_in_loop: bool) -> Vec<(&Goal, &Formula, bool)> {
    let is_open = |p: &&Formula| matches!(p.kind(), F::Box(a, _) if matches!(a.form(), P::Loop(_) | P::Ode(..)));
    match partial {
        Derivation::Closed(_) => Vec::new(),
        Derivation::Open(goal, _) => Vec::from_iter(
            goal.alternatives.iter().rfind(is_open).map(|it| (&**goal, it, is_in_loop)),
        ),
        Derivation::Step(goal, rule, premises) => {
            let own = match &**rule {
                Rule::Induction(target, _) | Rule::BoxAnd(target) => Some(target).filter(is_open),
                _ => None,
            };
            let is_inside = is_in_loop || matches!(**rule, Rule::Induction(..));
            let below = premises.iter().flat_map(|premise| open_boxes(premise, is_inside));
            own.map(|target| (&**goal, target, is_in_loop)).into_iter().chain(below).collect()
        }
    }
}

impl Search<'_> {
    fn about_loop(self, looped: &Loop) -> Findings {
        let entry = looped.entry();
        let hinted = hinted_invariants(self.hints, looped.program);
        let hinted = distinct(hinted.iter().flat_map(conjuncts));
        let aims = distinct(hinted.iter().cloned().chain(final_conditions(looped.post)));
        let meant = |formula: &Formula| replace_old(formula, &mut |e| old_value(e, looped));
        let (mut held, mut failed) = (Vec::new(), Vec::new());
        for pool in [
            distinct([aims.clone(), candidates::stated(looped, &[], self.meter)].concat()),
            self.guesses(looped),
        ] {
            let starts =
                |c: &Formula| self.brief(&extended(&entry, [Right.of(&meant(c))])).is_some();
            let new = pool.into_iter().filter(|c| !held.contains(c)).filter(starts);
            held = self.inductive(looped, distinct(held.iter().cloned().chain(new)), &meant);
        }
        for formula in aims.iter().filter(|aim| !held.contains(aim)) {
            let known = held.iter().chain([formula]).map(|c| Left.of(&meant(c)));
            let step = extended(&looped.constants(), known);
            let step = extended(&step, [Right.of(&Formula::boxed(looped.body, &meant(formula)))]);
            let start = extended(&entry, [Right.of(&meant(formula))]);
            let fault = |goal, is_at_start| {
                Some(Failed { formula: formula.clone(), is_at_start, partial: self.listed(goal)? })
            };
            failed.extend(fault(&start, true).or_else(|| fault(&step, false)));
        }
        let held = self.without_consequences(held, &aims, &looped.constants());
        Findings { program: looped.program.clone(), held, failed, hinted }
    }

    fn guesses(self, looped: &Loop) -> Vec<Formula> {
        self.meter.within(4 * self.effort(), || {
            let reached = self.meter.within(self.effort(), || Reached::by(looped, 1, self.meter));
            let signs = looped
                .written
                .iter()
                .flat_map(|x| [Ge, Le].map(|it| Term::var(x).compare_zero(it)));
            let mut all = preconditions::at_turning_points(looped, self.meter);
            all.extend(equations::satisfied_by(&reached, looped, self.meter));
            all.extend(candidates::guessed(looped).into_iter().chain(signs));
            distinct(all)
                .into_iter()
                .filter(|c| !reached.contradict(c))
                .take(MOST_GUESSES)
                .collect()
        })
    }

    /// The largest part of the candidates that the body is shown to keep.
    fn inductive(
        self,
        looped: &Loop,
        mut members: Vec<Formula>,
        meant: &dyn Fn(&Formula) -> Formula,
    ) -> Vec<Formula> {
        let is_kept = |known: &Sequent, claim: &Formula| {
            self.brief(&extended(known, [Right.of(&Formula::boxed(looped.body, claim))])).is_some()
        };
        loop {
            let all: Vec<Formula> = members.iter().map(meant).collect();
            let known = extended(&looped.constants(), all.iter().map(|c| Left.of(c)));
            members.retain(|member| is_kept(&known, &meant(member)));
            // A player who can keep each of two facts may be unable to keep both.
            if members.len() == all.len()
                && (!looped.body.is_game()
                    || is_kept(&known, &conjunction(&all))
                    || members.pop().is_none())
            {
                return members;
            }
        }
    }

    /// An ODE's facts depend on the way to it, so inside a loop only its hints are looked at.
    fn about_ode(self, goal: &Goal, target: &Formula, is_in_loop: bool) -> Option<Findings> {
        let (program, post) = modality(target)?;
        let own = self.hints.annotations.iter().filter(|it| it.program == *program);
        let everywhere = own.flat_map(|it| &it.invariants).filter(|it| it.when_rate.is_none());
        let hinted = distinct(everywhere.flat_map(|it| conjuncts(&it.formula)));
        (!is_in_loop || !hinted.is_empty()).then_some(())?;
        let written = program.written();
        let changes = |p: &Formula| !is_modal(p) && p.any_free(&mut |x| written.contains(x));
        let trends = written.iter().map(Term::var).flat_map(|x| {
            let signs = [Gt, Lt, Ge, Le].map(|sign| x.compare_zero(sign));
            signs.into_iter().chain([Ge, Le].map(|trend| x.compare(trend, &old(&x))))
        });
        let stated = final_conditions(post).into_iter().chain(goal.assumptions.iter().cloned());
        let guesses =
            stated.filter(changes).chain(trends).take(MOST_GUESSES).filter(|_| !is_in_loop);
        let (mut held, mut failed) = (Vec::new(), Vec::new());
        for formula in distinct(hinted.iter().cloned().chain(guesses)) {
            let attempt = || {
                self.with_old_values(goal, &formula, &|search, goal, fact| {
                    search.prove(&aiming(goal, &Formula::boxed(program, fact)).0)
                })
            };
            let share = if hinted.contains(&formula) { 30 } else { 3 };
            match self.meter.within(share * self.effort(), attempt) {
                Ok(_) => held.push(formula),
                Err(partial) if hinted.contains(&formula) => {
                    failed.push(Failed { formula, is_at_start: false, partial })
                }
                Err(_) => {}
            }
        }
        let held = self.without_consequences(held, &hinted, &Sequent::default());
        Some(Findings { program: program.clone(), held, failed, hinted })
    }

    /// Drops the facts that follow from the others, unless somebody has asked for them.
    fn without_consequences(
        self,
        mut facts: Vec<Formula>,
        asked: &[Formula],
        known: &Sequent,
    ) -> Vec<Formula> {
        for fact in facts.clone().iter().rev().filter(|fact| !asked.contains(fact)) {
            let others = facts.iter().filter(|other| *other != fact).map(|other| Left.of(other));
            if self.brief(&extended(known, others.chain([Right.of(fact)]))).is_some() {
                facts.retain(|other| other != fact);
            }
        }
        facts
    }

    fn brief(self, goal: &Sequent) -> Option<Proof> {
        self.meter.within(10 * self.effort(), || self.guessing().prove(&Goal::of(goal)).ok())
    }

    fn listed(self, goal: &Sequent) -> Option<Derivation> {
        let listing = self.with(Policy::listing(self.policy.round));
        self.meter.within(30 * self.effort(), || listing.prove(&Goal::of(goal)).err())
    }
}

/// The constant that the search has named for `old(e)`.
fn old_value(value: &Term, looped: &Loop) -> Term {
    let named = looped.goal.side(Left).find_map(|assumed| match assumed.kind() {
        F::Compare(Eq, name, e) if e == value && !looped.changes(name) => Some(name.clone()),
        _ => None,
    });
    named.unwrap_or_else(|| old(value))
}

fn old(value: &Term) -> Term {
    Term::new(T::Apply(word("old"), vec![value.clone()]))
}
