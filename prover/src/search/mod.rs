//! The search for a proof of a whole statement.

mod automata;
mod convergence;
mod cuts;
mod diagnosis;
mod domains;
mod engine;
mod flows;
pub(crate) mod friction;
mod instances;
mod leaves;
mod lemmas;
mod loops;
pub(crate) mod memory;
mod merging;
pub(crate) mod old_values;
mod rounds;
mod saturation;
mod shortcuts;
mod unrolling;
mod variants;
mod witnesses;

use crate::logics::{prove_extended, settle_by_variant};
use crate::refutation::{guess, refute};
use crate::{OpenGoal, Options, Outcome, Report};
use diagnosis::explanation;
use dlcert_algebra::{MILLISECOND, Meter};
use dlcert_formats::{Hints, Problem, Proof, certificate_text};
use dlcert_goal::Attempt;
use dlcheck::certificate::{Claim, Statement};
use dlcheck::sequent::Side;
use dlcheck::syntax::Formula;
use rounds::{EFFORTS, Rounds};

/// The effort for a refutation after each round, in multiples of that for an arithmetic goal.
const REFUTATION_EFFORT: [u64; 5] = [5, 3, 1, 0, 0];

const VACUITY_EFFORT: u64 = 500 * MILLISECOND;

/// Searches for a proof or a refutation. `lemmas` are the file's other entries, by name, which a
/// `useLemma` hint may call for. The calling thread needs `dlcheck::Limits::stack_bytes` of stack.
pub fn prove(
    entry: &str,
    problem: &Problem,
    lemmas: &[(&str, &Problem)],
    meter: &Meter,
) -> Outcome {
    prove_with(entry, problem, lemmas, &Options::default(), meter).outcome
}

/// The same as [`prove`], with options, and with the goals that stay open.
pub fn prove_with(
    entry: &str,
    problem: &Problem,
    lemmas: &[(&str, &Problem)],
    options: &Options,
    meter: &Meter,
) -> Report {
    let mut goals = Vec::new();
    let search = || settle(entry, problem, lemmas, options, meter, &mut goals);
    let search = || meter.within(options.effort.unwrap_or(u64::MAX), search);
    let (outcome, _) = dlcert_formats::steps::within(&options.limits, search);
    goals.retain(|_| matches!(outcome, Outcome::Unknown { .. }));
    Report { outcome, goals }
}

fn settle(
    entry: &str,
    problem: &Problem,
    lemmas: &[(&str, &Problem)],
    options: &Options,
    meter: &Meter,
    goals: &mut Vec<OpenGoal>,
) -> Outcome {
    let formula = match &problem.statement {
        Statement::Dl(formula) => formula,
        Statement::Extended(formula) => {
            return prove_extended(entry, formula, &problem.hints, meter);
        }
        _ => return Outcome::Unknown { reason: "no search for this logic".into() },
    };
    if options.only == Some(Claim::Refutes) {
        let reason = "no counterexample found".into();
        return refuted(entry, formula, meter).unwrap_or(Outcome::Unknown { reason });
    }
    let mut rounds = Rounds::new(formula, &problem.hints, lemmas, meter);
    options.known.iter().for_each(|proof| rounds.search.cache.keep(proof));
    let (mut reason, mut wrong_hint, mut suspicion) = (String::new(), None, None);
    for (round, effort) in EFFORTS.into_iter().enumerate() {
        let how = match rounds.next() {
            Some(Ok(proof)) => return proved(entry, formula, &proof),
            Some(Err(how)) => how,
            None => break,
        };
        // A round that the clock cut short says less about the cause than the one before it.
        if round > 0 && meter.expired() {
            break;
        }
        let effort = effort * REFUTATION_EFFORT[round] * u64::from(options.only.is_none());
        if let Some(outcome) = meter.within(effort, || refuted(entry, formula, meter)) {
            return outcome;
        }
        let by_variant = |claim| settle_by_variant(entry, claim, formula, &problem.hints, meter);
        if round == 0
            && let Some(outcome) = by_variant(Claim::Proves)
        {
            return outcome;
        }
        if suspicion.is_none() {
            suspicion = meter.within(effort / 4, || guess(formula, meter));
            if let Some(outcome) = suspicion.as_ref().and_then(|_| by_variant(Claim::Refutes)) {
                return outcome;
            }
        }
        wrong_hint = wrong_hint.or_else(|| rounds.search.wrong_hint());
        reason = explanation(&how, wrong_hint.as_deref());
        let side = |side| how.goal.side(side).map(Formula::to_string).collect();
        let (assumptions, alternatives) = (side(Side::Left), side(Side::Right));
        *goals = vec![OpenGoal {
            assumptions,
            alternatives,
            path: Vec::new(),
            line: None,
            reason: how.cause.to_string(),
        }];
    }
    if let Some(suspicion) = suspicion {
        reason = format!("{suspicion}\n{reason}");
    }
    Outcome::Unknown { reason }
}

/// Asks, with little effort, whether the assumptions of a theorem contradict each other. The
/// outcome is about their negation: a refutation of that is a state that satisfies them.
pub fn vacuity(entry: &str, assumptions: &Formula, meter: &Meter) -> Outcome {
    let never = assumptions.negation();
    meter.within(VACUITY_EFFORT, || refuted(entry, &never, meter)).unwrap_or_else(|| {
        let hints = Hints::default();
        match meter.within(VACUITY_EFFORT, || prove_formula(&never, &hints, meter)) {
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

/// A proof of `|- formula`.
pub(crate) fn prove_formula(formula: &Formula, hints: &Hints, meter: &Meter) -> Attempt {
    Rounds::new(formula, hints, &[], meter).last().expect("there is always a first round")
}
