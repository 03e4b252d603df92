//! Symbolic execution: the steps that lose nothing come first, and then the ones that choose.

use super::diagnosis::Suspect;
use super::instances::hinted_instances;
use super::loops::Loop;
use super::memory::{Memory, Method};
use super::merging::has_many_paths;
use super::witnesses::asks_for_a_run;
use dlcert_algebra::Meter;
use dlcert_algebra::shape::{distinct, is_modal, modality};
use dlcert_arithmetic::Arithmetic;
use dlcert_formats::{Hints, Proof, TacticHint};
use dlcert_goal::{Attempt, Stuck, apply, fresh_name, proves, stuck};
use dlcert_tactics::elimination::Elimination;
use dlcheck::rules::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{FormulaKind as F, Name, ProgramKind as P};
use std::cell::{Cell, RefCell};

/// The longest branch of a proof that is searched, which bounds the use of the stack.
const DEEPEST_BRANCH: u32 = 3_000;

/// The effort for merging branches, in multiples of that for an arithmetic goal.
const MERGING_EFFORT: u64 = 30;

/// What is done with a choice between programs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Branching {
    Undecided,
    Merge,
    Split,
}

/// One search, which lasts through all rounds of rising effort.
pub(super) struct Search<'a> {
    pub meter: &'a Meter,
    pub hints: &'a Hints,
    pub arithmetic: Arithmetic<'a>,
    /// Proofs of the entries that the hints name.
    pub lemmas: Vec<Proof>,
    pub cache: dlcert_goal::Cache,
    pub memory: Memory,
    /// What one arithmetic goal may cost in this round.
    pub effort: u64,
    /// Whether some attempt of this round might succeed with more effort.
    pub starved: Cell<bool>,
    /// How many rounds came before this one.
    pub round: usize,
    /// Whether the goal rests on a guess, and so is likely false and not worth a second try.
    pub is_guessing: Cell<bool>,
    pub suspects: RefCell<Vec<Suspect>>,
    /// Whether guessing a run has failed for the diamond that is now being taken apart.
    has_tried_runs: Cell<bool>,
    branching: Cell<Branching>,
    depth: Cell<u32>,
}

impl<'a> Search<'a> {
    pub fn new(hints: &'a Hints, meter: &'a Meter) -> Search<'a> {
        Search {
            meter,
            hints,
            arithmetic: Arithmetic::new(meter, distinct(hinted_instances(hints))),
            lemmas: Vec::new(),
            cache: Default::default(),
            memory: Memory::default(),
            effort: 0,
            starved: Cell::new(false),
            round: 0,
            is_guessing: Cell::new(false),
            suspects: RefCell::default(),
            has_tried_runs: Cell::new(false),
            branching: Cell::new(Branching::Undecided),
            depth: Cell::new(0),
        }
    }

    /// A search at the same stage, with other hints.
    pub fn with_hints(&self, hints: &'a Hints) -> Search<'a> {
        let mut search = Search::new(hints, self.meter);
        (search.effort, search.round) = (self.effort, self.round);
        search
    }

    pub fn tactic_hints(&self) -> impl Iterator<Item = &'a TacticHint> + use<'a> {
        self.hints.tactics.iter().flatten()
    }

    pub fn prove(&self, goal: &Sequent) -> Attempt {
        if let Some(known) = self.cache.proof_of(goal) {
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
        attempt.inspect(|proof| self.cache.keep(proof))
    }

    /// Applies a rule and searches on in every premise.
    pub fn by(&self, goal: &Sequent, rule: Rule) -> Attempt {
        apply(goal, rule, |_, premise| self.prove(&premise))
    }

    fn step(&self, goal: &Sequent) -> Attempt {
        if let Some(lemma) = self.lemmas.iter().find(|lemma| proves(lemma, goal)) {
            return Ok(lemma.clone());
        }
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
        if let Some(proof) = self.by_shortcut(goal) {
            return Ok(proof);
        }
        if let Some(attempt) = modal.iter().find_map(|signed| self.with_many_paths(goal, signed)) {
            return attempt;
        }
        if let Some(rule) = modal.iter().find_map(|signed| forward_step(signed, goal)) {
            return self.by(goal, rule);
        }
        if !self.has_tried_runs.get() && modal.iter().any(|signed| asks_for_a_run(signed)) {
            let by_run = modal.iter().find_map(|signed| self.by_witnesses(goal, signed));
            return by_run
                .map_or_else(|| with_value(&self.has_tried_runs, true, || self.step(goal)), Ok);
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

    /// Tries to merge the branches of a box with many paths, and else follows each. One answer
    /// holds for all later choices, since asking again at each would take exponential time.
    fn with_many_paths(&self, goal: &Sequent, signed: &Signed) -> Option<Attempt> {
        match self.branching.get() {
            _ if !is_box_goal(signed) => None,
            Branching::Merge => self.by_merging(goal, &signed.formula),
            Branching::Undecided if has_many_paths(&signed.formula) => {
                let effort = self.effort.saturating_mul(MERGING_EFFORT);
                let merged = self.limited(Method::Merging, goal, effort, || {
                    self.guessing(|| self.branching(Branching::Merge, || self.step(goal)))
                });
                Some(merged.or_else(|_| self.branching(Branching::Split, || self.step(goal))))
            }
            _ => None,
        }
    }

    /// Only loops, ODEs and quantifiers that need an instance are left.
    fn choose(&self, goal: &Sequent, modal: &[&Signed]) -> Attempt {
        let (goals, assumptions): (Vec<&Signed>, _) =
            modal.iter().rev().partition(|signed| signed.side == Right);
        let attempts = goals.into_iter().chain(assumptions).map(|signed| {
            let target = &signed.formula;
            match (signed.side, target.kind(), Loop::of(goal, target)) {
                (Right, F::Box(..), Some(looped)) => {
                    self.branching(Branching::Undecided, || self.loop_box(&looped))
                }
                (Right, F::Box(..), None) => self.flow_box(goal, target),
                (Right, F::Diamond(..), Some(looped)) => self.loop_diamond(&looped),
                (Right, F::Diamond(..), None) => self.flow_diamond(goal, target),
                (Left, F::Box(..), _) => self.assumed_box(goal, signed),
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

    pub fn guessing<R>(&self, run: impl FnOnce() -> R) -> R {
        with_value(&self.is_guessing, true, run)
    }

    pub fn branching<R>(&self, branching: Branching, run: impl FnOnce() -> R) -> R {
        with_value(&self.branching, branching, run)
    }

    /// Runs an attempt with limited effort, unless the goal has already withstood as much.
    pub fn limited(
        &self,
        method: Method,
        goal: &Sequent,
        effort: u64,
        run: impl FnOnce() -> Attempt,
    ) -> Attempt {
        let effort = effort.min(self.meter.remaining());
        let attempt = match self.memory.failure(method, goal, effort) {
            Some(how) => Err(how),
            None => self
                .meter
                .within(effort, run)
                .inspect_err(|how| self.memory.keep_failure(method, goal, effort, how)),
        };
        attempt.inspect_err(|_| self.starved.set(true))
    }
}

fn with_value<V: Copy, R>(cell: &Cell<V>, value: V, run: impl FnOnce() -> R) -> R {
    let outer = cell.replace(value);
    let result = run();
    cell.set(outer);
    result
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

pub(super) fn discrete_step(signed: &Signed, goal: &Sequent) -> Option<Rule> {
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
