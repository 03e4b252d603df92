//! The search for a proof of a whole statement.

mod automata;
mod convergence;
mod diagnosis;
pub(crate) mod elimination;
mod engine;
mod flows;
mod instances;
mod leaves;
mod lemmas;
mod loops;
pub(crate) mod memory;
mod merging;
pub(crate) mod old_values;
mod saturation;
pub(crate) mod shape;
mod shortcuts;
pub(crate) mod solution;
mod unrolling;
mod variants;
mod witnesses;

use crate::goal::Attempt;
use crate::logics::{prove_by_variant, prove_extended};
use crate::meter::{MILLISECOND, Meter};
use crate::refutation::refute;
use diagnosis::explanation;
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

/// The effort for a refutation after each round, in multiples of that for an arithmetic goal.
const REFUTATION_EFFORT: [u64; 5] = [5, 3, 1, 0, 0];

const VACUITY_EFFORT: u64 = 500 * MILLISECOND;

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
    let formula = match &problem.statement {
        Statement::Dl(formula) => formula,
        Statement::Extended(formula) => {
            return prove_extended(entry, formula, &problem.hints, meter);
        }
        _ => return Outcome::Unknown { reason: "no search for this logic".into() },
    };
    let search = Search::new(&problem.hints, prove_lemmas(&problem.hints, lemmas, meter), meter);
    let (mut reason, mut wrong_hint) = (String::new(), None);
    for (round, attempt) in rounds(&search, formula).enumerate() {
        let how = match attempt {
            Ok(proof) => return proved(entry, formula, &proof),
            Err(how) => how,
        };
        // A round that the clock cut short says less about the cause than the one before it.
        if round > 0 && meter.expired() {
            break;
        }
        let effort = ROUNDS[round] * REFUTATION_EFFORT[round];
        if let Some(outcome) = meter.within(effort, || refuted(entry, formula, meter)) {
            return outcome;
        }
        if round == 0
            && let Some(outcome) = prove_by_variant(entry, formula, &problem.hints, meter)
        {
            return outcome;
        }
        wrong_hint = wrong_hint.or_else(|| search.wrong_hint());
        reason = explanation(&how, wrong_hint.as_deref());
    }
    Outcome::Unknown { reason }
}

/// Asks, with little effort, whether the assumptions of a theorem contradict each other. The
/// outcome is about their negation: a refutation of that is a state that satisfies them.
pub fn vacuity(entry: &str, assumptions: &Formula, meter: &Meter) -> Outcome {
    let never = assumptions.negation();
    meter.within(VACUITY_EFFORT, || refuted(entry, &never, meter)).unwrap_or_else(|| {
        let hints = Hints::default();
        match meter.within(VACUITY_EFFORT, || prove_formula(&never, &hints, Vec::new(), meter)) {
            Ok(proof) => proved(entry, &never, &proof),
            Err(_) => {
                Outcome::Unknown { reason: "no state found that satisfies the assumptions".into() }
            }
        }
    })
}

fn proved(entry: &str, formula: &Formula, proof: &Proof) -> Outcome {
    Outcome::Proved { certificate: certificate_text(entry, Claim::Proves, formula, proof) }
}

fn refuted(entry: &str, formula: &Formula, meter: &Meter) -> Option<Outcome> {
    meter.spend(1)?;
    let (proof, run) = refute(formula, meter)?;
    let certificate = certificate_text(entry, Claim::Refutes, formula, &proof);
    Some(Outcome::Refuted { certificate, run })
}

/// A proof of `|- formula`, which may use the proofs in `lemmas`.
pub(crate) fn prove_formula(
    formula: &Formula,
    hints: &Hints,
    lemmas: Vec<Proof>,
    meter: &Meter,
) -> Attempt {
    let search = Search::new(hints, lemmas, meter);
    rounds(&search, formula).last().expect("there is always a first round")
}

/// The attempts with rising effort, for as long as more effort might help.
fn rounds(search: &Search, formula: &Formula) -> impl Iterator<Item = Attempt> {
    let goal = Sequent(vec![Side::Right.of(formula)]);
    ROUNDS.into_iter().enumerate().map_while(move |(round, effort)| {
        let is_worthwhile = search.starved.replace(false) && search.meter.spend(1).is_some();
        (round == 0 || is_worthwhile).then(|| {
            search.round.set(round);
            search.effort.set(effort);
            search.suspects.take();
            search.prove(&goal).inspect(|_| search.starved.set(false))
        })
    })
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
