//! The automatic search, written in the tactics that scripts call too.
//!
//! This crate is internal to `dlcert-prover`, and has no stable interface.

mod automata;
mod convergence;
mod counterexample;
mod cuts;
mod diagnosis;
mod effort;
mod execution;
mod falsity;
pub mod findings;
mod flows;
mod implicit;
mod inherited;
mod leaves;
mod lemmas;
mod listing;
mod loops;
mod merging;
mod old_values;
mod progress;
mod saturation;
mod search;
mod shortcuts;
mod stability;
mod strategies;
mod unfolding;
mod witnesses;

pub use counterexample::{Simulation, refute, refute_from};
use dlcert_algebra::{Meter, Round, rounds};
use dlcert_arithmetic::Arithmetic;
use dlcert_formats::{Hints, Problem, Proof, TacticHint};
use dlcert_goal::{Cache, Failure, Goal};
use dlcheck::certificate::Statement;
use dlcheck::syntax::Formula;
pub use effort::FIRST_EFFORT;
use effort::{Memory, Method};
pub use falsity::refute_by_description;
pub use search::Tried;
use search::{Policy, Search};
use std::cell::RefCell;
use witnesses::hinted_instances;

/// The search for one entry. It keeps what it has proved, and what it has tried in vain.
pub struct Prover<'a> {
    pub arithmetic: Arithmetic<'a>,
    pub cache: Cache,
    hints: &'a Hints,
    memory: Memory,
    /// The entries that the hints name, each after those that it names.
    named: Vec<(&'a Formula, Prover<'a>)>,
    /// The proofs of those that have one so far.
    lemmas: RefCell<Vec<Proof>>,
}

impl<'a> Prover<'a> {
    /// `others` are the entries that a `useLemma` hint may call for.
    pub fn new(hints: &'a Hints, others: &[(&str, &'a Problem)], meter: &'a Meter) -> Prover<'a> {
        let mut problems = Vec::new();
        lemmas::collect_named(hints, &mut others.to_vec(), &mut problems);
        let named = problems.into_iter().filter_map(|problem| match &problem.statement {
            Statement::Dl(lemma) => Some((lemma, Prover::new(&problem.hints, &[], meter))),
            _ => None,
        });
        Prover {
            arithmetic: Arithmetic::new(meter, hinted_instances(hints)),
            cache: Cache::default(),
            hints,
            memory: Memory::default(),
            named: named.collect(),
            lemmas: RefCell::default(),
        }
    }

    /// One round with more hints, and the cause if it fails.
    pub fn attempt_with(
        &self,
        goal: &Goal,
        extra: &[TacticHint],
        round: Round,
    ) -> Result<Proof, Failure> {
        let search = self.with(Policy::first_failure(round), &[]);
        let tried = if extra.is_empty() {
            search.prove(goal)
        } else {
            let mut hints = self.hints.clone();
            hints.tactics.push(extra.to_vec());
            // What failed without the extra hints may succeed with them.
            let arithmetic = &Arithmetic::new(self.arithmetic.meter, hinted_instances(&hints));
            Search { arithmetic, memory: &Memory::default(), hints: &hints, ..search }.prove(goal)
        };
        tried.map_err(|partial| search::first_failure(&partial).cause)
    }

    /// One round, on a goal with nothing folded. It ends at the first goal that stays open.
    pub fn attempt(&self, goal: &Goal, round: Round) -> Tried {
        let lemmas = self.lemmas_for(round);
        let search = self.with(Policy::first_failure(round), &lemmas);
        let whole = (round.number == 0).then(|| search.as_a_whole(goal)).flatten();
        whole.map_or_else(|| search.prove(goal), Ok)
    }

    /// The named entries are proved alongside, round by round.
    fn lemmas_for(&self, round: Round) -> Vec<Proof> {
        let mut proved = Vec::new();
        for (statement, prover) in &self.named {
            let search = prover.with(Policy::first_failure(round), &proved);
            let goal = Goal::new(statement, Default::default());
            let tried = search.limited(Method::Lemma, &goal, |search| search.prove(&goal));
            proved.extend(tried.ok());
        }
        self.lemmas.replace(proved.clone());
        proved
    }

    fn with<'s>(&'s self, policy: Policy, lemmas: &'s [Proof]) -> Search<'s> {
        let Prover { arithmetic, cache, hints, memory, .. } = self;
        Search { meter: arithmetic.meter, arithmetic, cache, memory, hints, lemmas, policy }
    }
}

/// A proof of `|- formula`, with all the effort that the meter allows.
pub fn prove_formula(formula: &Formula, hints: &Hints, meter: &Meter) -> Tried {
    let (prover, goal) = (Prover::new(hints, &[], meter), Goal::new(formula, Default::default()));
    let mut last = None;
    for round in rounds(FIRST_EFFORT, meter) {
        match prover.attempt(&goal, round) {
            Ok(proof) => return Ok(proof),
            // A round that a limit cuts short says less about the cause than the one before it.
            Err(partial) if last.is_none() || meter.afford(0).is_some() => last = Some(partial),
            Err(_) => {}
        }
    }
    Err(last.unwrap_or_else(|| goal.into()))
}
