//! Symbolic execution: the steps that lose nothing come first, and then the ones that choose.

use super::elimination::Elimination;
use super::memory::Memory;
use super::shape::{conjunction, is_modal, modality};
use crate::arithmetic::Arithmetic;
use crate::goal::{Attempt, Stuck, apply, fresh_name, stuck};
use crate::meter::Meter;
use dlcert_formats::{Hints, Proof, TacticHint};
use dlcheck::rules::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, ProgramKind as P};
use std::cell::Cell;

/// The longest branch of a proof that is searched, which bounds the use of the stack.
const DEEPEST_BRANCH: u32 = 3_000;

/// One search, which lasts through all rounds of rising effort.
pub(super) struct Search<'a> {
    pub meter: &'a Meter,
    pub hints: &'a Hints,
    pub arithmetic: Arithmetic<'a>,
    /// Proofs of the entries that the hints name.
    pub lemmas: Vec<Proof>,
    pub memory: Memory,
    /// What one arithmetic goal may cost in this round.
    pub effort: Cell<u64>,
    /// Whether some attempt of this round might succeed with more effort.
    pub starved: Cell<bool>,
    depth: Cell<u32>,
}

impl<'a> Search<'a> {
    pub fn new(hints: &'a Hints, lemmas: Vec<Proof>, meter: &'a Meter) -> Search<'a> {
        let instances = hints.tactics.iter().flatten().filter_map(|hint| match hint {
            TacticHint::Instance(term) | TacticHint::Witness(term) => Some(term.clone()),
            _ => None,
        });
        Search {
            meter,
            hints,
            arithmetic: Arithmetic::new(meter, super::shape::distinct(instances)),
            lemmas,
            memory: Memory::default(),
            effort: Cell::new(0),
            starved: Cell::new(false),
            depth: Cell::new(0),
        }
    }

    pub fn tactic_hints(&self) -> impl Iterator<Item = &'a TacticHint> + use<'a> {
        self.hints.tactics.iter().flatten()
    }

    pub fn prove(&self, goal: &Sequent) -> Attempt {
        if let Some(known) = self.memory.proof_of(goal) {
            return Ok(known);
        }
        let size: u64 = goal.0.iter().map(|signed| signed.formula.extent().size).sum();
        if self.meter.spend(10 + size / 16).is_none() {
            self.starved.set(true);
            return Err(stuck(goal, "the search ran out of time"));
        }
        if self.depth.get() >= DEEPEST_BRANCH {
            return Err(stuck(goal, "a branch of the proof is too long"));
        }
        self.depth.update(|depth| depth + 1);
        let attempt = self.step(goal);
        self.depth.update(|depth| depth - 1);
        attempt.inspect(|proof| self.memory.keep(proof))
    }

    /// Applies a rule and searches on in every premise.
    pub fn by(&self, goal: &Sequent, rule: Rule) -> Attempt {
        apply(goal, rule, |_, premise| self.prove(&premise))
    }

    fn step(&self, goal: &Sequent) -> Attempt {
        if let Some(both) = goal.side(Right).find(|p| goal.0.contains(&Left.of(p))) {
            return self.by(goal, Rule::Identity(both.clone()));
        }
        if let Some(signed) = goal.0.iter().find(|signed| decomposes_in_place(signed)) {
            return self.by(goal, Rule::Decompose(signed.clone()));
        }
        if let Some((signed, bound)) = goal.0.iter().find_map(|s| Some((s, eigenvariable(s)?))) {
            return self.skolemise(goal, signed, bound, |premise| self.prove(&premise));
        }
        let modal: Vec<&Signed> = goal.0.iter().filter(|s| is_modal(&s.formula)).collect();
        if modal.is_empty() {
            return self.close_first_order(goal);
        }
        if let Some(proof) = self.by_same_program(goal).or_else(|| self.by_lemma(goal)) {
            return Ok(proof);
        }
        if let Some(rule) = modal.iter().find_map(|signed| forward_step(signed, goal)) {
            return self.by(goal, rule);
        }
        for signed in modal.iter().filter(|signed| !is_box_goal(signed)) {
            let elimination = Elimination::of(signed, self.meter);
            if !is_modal(&elimination.result.formula) {
                return elimination.apply(goal, |premise| self.prove(&premise));
            }
        }
        if let Some(rule) = modal.iter().find_map(|signed| remaining_step(signed, goal)) {
            return self.by(goal, rule);
        }
        self.choose(goal, &modal)
    }

    /// Only loops, ODEs and quantifiers that need an instance are left.
    fn choose(&self, goal: &Sequent, modal: &[&Signed]) -> Attempt {
        let (goals, assumptions): (Vec<&Signed>, _) =
            modal.iter().rev().partition(|signed| signed.side == Right);
        let attempts = goals.into_iter().chain(assumptions).map(|signed| {
            let target = &signed.formula;
            let is_loop = modality(target).is_some_and(|(a, _)| matches!(a.kind(), P::Loop(_)));
            match (signed.side, target.kind()) {
                (Right, F::Box(..)) if is_loop => self.loop_box(goal, target),
                (Right, F::Box(..)) => self.flow_box(goal, target),
                (Right, F::Diamond(..)) if is_loop => self.loop_diamond(goal, target),
                (Right, F::Diamond(..)) => self.flow_diamond(goal, target),
                (Left, F::Box(..)) => self.assumed_box(goal, signed),
                _ => self.instantiate(goal, signed),
            }
        });
        first_success(attempts).unwrap_or_else(|| Err(stuck(goal, "no rule applies")))
    }

    /// Frees the bound variable under its own name, by which annotations and hints know it. Any
    /// earlier variable of that name gets a new one.
    pub fn skolemise(
        &self,
        goal: &Sequent,
        signed: &Signed,
        bound: &Name,
        close: impl Fn(Sequent) -> Attempt,
    ) -> Attempt {
        let skolem = |goal: &Sequent, signed: Signed| {
            apply(goal, Rule::Skolem(signed, bound.clone()), |_, premise| close(premise))
        };
        if !goal.0.iter().any(|other| other.formula.mentions(bound)) {
            return skolem(goal, signed.clone());
        }
        let old = fresh_name(bound.as_str(), goal);
        let renamed = signed.side.of(&signed.formula.swap(bound, &old));
        apply(goal, Rule::Swap(bound.clone(), old), |_, premise| skolem(&premise, renamed.clone()))
    }

    /// Monotonicity, where an assumption speaks of the same program as a goal.
    fn by_same_program(&self, goal: &Sequent) -> Option<Proof> {
        goal.side(Right).find_map(|target| {
            let (program, _) = modality(target)?;
            let mut known = goal.side(Left).filter_map(|p| match (p.kind(), target.kind()) {
                (F::Box(a, post), F::Box(..)) | (F::Diamond(a, post), F::Diamond(..)) => {
                    (a == program).then(|| post.clone())
                }
                _ => None,
            });
            let posts: Vec<Formula> = match target.kind() {
                F::Box(..) => known.collect(),
                _ => known.next().into_iter().collect(),
            };
            let rule = Rule::Monotone(target.clone(), conjunction(&posts));
            let close = |position, premise: Sequent| match position {
                0 => self.conjunct_wise(&premise, &posts, |goal| self.prove(goal)),
                _ => self.prove(&premise),
            };
            let is_new = !posts.is_empty() && posts != [modality(target)?.1.clone()];
            is_new.then(|| apply(goal, rule, close).ok())?
        })
    }

    /// Proves a goal that ends in `[a](P1 & (P2 & ...))` for one of these parts at a time.
    pub fn conjunct_wise(
        &self,
        goal: &Sequent,
        parts: &[Formula],
        close: impl Fn(&Sequent) -> Attempt + Copy,
    ) -> Attempt {
        let (Some(target), [_, rest @ ..]) = (goal.0.last(), parts) else { return close(goal) };
        if rest.is_empty() {
            return close(goal);
        }
        apply(goal, Rule::BoxAnd(target.formula.clone()), |position, premise| match position {
            0 => close(&premise),
            _ => self.conjunct_wise(&premise, rest, close),
        })
    }

    /// Runs an attempt with limited effort, unless the goal has already withstood as much.
    pub fn limited(&self, goal: &Sequent, effort: u64, run: impl FnOnce() -> Attempt) -> Attempt {
        let effort = effort.min(self.meter.remaining());
        let attempt = match self.memory.failure(goal, effort) {
            Some(how) => Err(how),
            None => self
                .meter
                .within(effort, run)
                .inspect_err(|how| self.memory.keep_failure(goal, effort, how)),
        };
        attempt.inspect_err(|_| self.starved.set(true))
    }
}

/// The first proof, or else the first failure: the ways are in order of promise.
pub(super) fn first_success(attempts: impl IntoIterator<Item = Attempt>) -> Option<Attempt> {
    let mut failure: Option<Stuck> = None;
    for attempt in attempts {
        match attempt {
            Ok(proof) => return Some(Ok(proof)),
            Err(how) => failure = failure.or(Some(how)),
        }
    }
    failure.map(Err)
}

/// Whether the outermost connective leaves at most one premise.
fn decomposes_in_place(signed: &Signed) -> bool {
    matches!(
        (signed.side, signed.formula.kind()),
        (_, F::Not(_))
            | (Left, F::False | F::And(..))
            | (Right, F::True | F::Or(..) | F::Imply(..))
    )
}

fn eigenvariable(signed: &Signed) -> Option<&Name> {
    match (signed.side, signed.formula.kind()) {
        (Right, F::Forall(bound, _)) | (Left, F::Exists(bound, _)) => Some(bound),
        _ => None,
    }
}

fn is_box_goal(signed: &Signed) -> bool {
    signed.side == Right && matches!(signed.formula.kind(), F::Box(..))
}

/// The next step in a formula that asks for all runs.
fn forward_step(signed: &Signed, goal: &Sequent) -> Option<Rule> {
    match (signed.side, signed.formula.kind()) {
        (Right, F::And(..) | F::Equiv(..)) => Some(Rule::Decompose(signed.clone())),
        (Right, F::Box(..)) => discrete_step(signed, goal),
        _ => None,
    }
}

/// The next step in a formula that has no first-order form.
fn remaining_step(signed: &Signed, goal: &Sequent) -> Option<Rule> {
    match (signed.side, signed.formula.kind()) {
        (Left, F::Or(..) | F::Imply(..) | F::Equiv(..)) => Some(Rule::Decompose(signed.clone())),
        (Left, F::Diamond(..)) => Some(Rule::Dual(signed.clone())),
        _ => discrete_step(signed, goal),
    }
}

fn discrete_step(signed: &Signed, goal: &Sequent) -> Option<Rule> {
    let (program, post) = modality(&signed.formula)?;
    match program.kind() {
        P::Loop(_) | P::Ode(..) => None,
        P::Assign(name, value)
            if post.mentions(name) && is_modal(&post.substitute(name, value)) =>
        {
            Some(Rule::Assign(signed.clone(), fresh_name(name.as_str(), goal)))
        }
        _ => Some(Rule::Unfold(signed.clone(), signed.formula.clone())),
    }
}
