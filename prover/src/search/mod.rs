//! The search for a proof of a whole statement.

mod convergence;
pub(crate) mod elimination;
mod engine;
mod flows;
mod instances;
mod leaves;
mod lemmas;
mod loops;
mod memory;
pub(crate) mod old_values;
pub(crate) mod shape;
pub(crate) mod solution;

use crate::goal::{Attempt, Stuck};
use crate::meter::{MILLISECOND, Meter};
use dlcert_formats::{Hints, Problem, Proof, TacticHint, certificate_text};
use dlcheck::certificate::{Claim, Statement};
use dlcheck::sequent::{Sequent, Side};
use dlcheck::syntax::Formula;
use engine::Search;

/// What one arithmetic goal may cost in each round. Every round keeps what the earlier ones proved,
/// so a hard goal on a wrong path cannot use up the time of an easy one on the right path.
const ROUNDS: [u64; 5] = [
    100 * MILLISECOND,
    600 * MILLISECOND,
    4_000 * MILLISECOND,
    30_000 * MILLISECOND,
    u64::MAX / 64,
];

/// What a search found. A certificate's text still has to pass `dlcheck::check`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Outcome {
    Proved {
        certificate: String,
    },
    /// `run` tells, one line for each step, how the statement fails.
    Refuted {
        certificate: String,
        run: Vec<String>,
    },
    Unknown {
        reason: String,
    },
}

/// Searches for a proof or a refutation. `lemmas` are the file's other entries, by name, which a
/// `useLemma` hint may call for. The calling thread needs `dlcheck::Limits::stack_bytes` of stack.
pub fn prove(
    entry: &str,
    problem: &Problem,
    lemmas: &[(&str, &Problem)],
    meter: &Meter,
) -> Outcome {
    let Statement::Dl(formula) = &problem.statement else {
        return Outcome::Unknown { reason: "no search for this logic".into() };
    };
    let lemmas = prove_lemmas(&problem.hints, lemmas, meter);
    match prove_formula(formula, &problem.hints, lemmas, meter) {
        Ok(proof) => {
            Outcome::Proved { certificate: certificate_text(entry, Claim::Proves, formula, &proof) }
        }
        Err(Stuck { goal, cause }) => {
            Outcome::Unknown { reason: format!("{cause}\nopen goal: {goal}") }
        }
    }
}

/// A proof of `|- formula`, which may use the proofs in `lemmas`.
pub(crate) fn prove_formula(
    formula: &Formula,
    hints: &Hints,
    lemmas: Vec<Proof>,
    meter: &Meter,
) -> Attempt {
    let search = Search::new(hints, lemmas, meter);
    let goal = Sequent(vec![Side::Right.of(formula)]);
    let round = |effort| {
        search.effort.set(effort);
        search.starved.set(false);
        search.prove(&goal)
    };
    let mut attempt = round(ROUNDS[0]);
    for effort in &ROUNDS[1..] {
        if attempt.is_ok() || !search.starved.get() || meter.spend(1).is_none() {
            break;
        }
        // A round that the clock cut short says less about the cause than the one before it.
        match round(*effort) {
            Err(_) if meter.expired() => {}
            later => attempt = later,
        }
    }
    attempt
}

/// Proofs of the entries that the hints name. A lemma never sees itself, so there is no cycle.
fn prove_lemmas(hints: &Hints, others: &[(&str, &Problem)], meter: &Meter) -> Vec<Proof> {
    let is_named = |name: &str| {
        let mut hints = hints.tactics.iter().flatten();
        hints.any(|hint| matches!(hint, TacticHint::Lemma(used) if used == name))
    };
    let prove_one = |(name, problem): &(&str, &Problem)| {
        let Statement::Dl(formula) = &problem.statement else { return None };
        let rest: Vec<_> = others.iter().filter(|(other, _)| other != name).copied().collect();
        meter.within(ROUNDS[2] * 4, || {
            let lemmas = prove_lemmas(&problem.hints, &rest, meter);
            prove_formula(formula, &problem.hints, lemmas, meter).ok()
        })
    };
    others.iter().filter(|(name, _)| is_named(name)).filter_map(prove_one).collect()
}
