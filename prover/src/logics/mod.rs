//! The relatives of dL. The checker reduces a statement and advice to a dL formula, so the search
//! here is for advice; the plain search does the rest.

mod calculus;
mod dal;
mod pdtl;
mod qdl;
mod sdl;
mod survey;

use crate::Outcome;
use crate::refutation::refute;
use crate::search::prove_formula;
use dlcert_algebra::{MILLISECOND, Meter};
use dlcert_formats::{Hints, Proof, TacticHint, extended_certificate_text};
use dlcheck::certificate::Claim;
use dlcheck::logics::{Extended, Logic, Part, Tree};
use dlcheck::record::Field;
use dlcheck::syntax::Formula;
use dlcheck::{Budget, Reason};
use survey::Survey;

/// What one plan may cost in each round.
const ROUNDS: [u64; 4] =
    [300 * MILLISECOND, 3_000 * MILLISECOND, 20_000 * MILLISECOND, u64::MAX / 64];
const REFUTATION_EFFORT: u64 = 500 * MILLISECOND;
/// What all the differential variants of a plain formula may cost.
const VARIANTS_EFFORT: u64 = 3_000 * MILLISECOND;

/// One way to reduce the statement.
type Advice = Vec<Tree>;

struct Plan {
    advice: Advice,
    obligation: Formula,
}

pub(crate) fn prove_extended(
    entry: &str,
    statement: &Extended,
    hints: &Hints,
    meter: &Meter,
) -> Outcome {
    let survey = Survey { statement, hints, meter };
    let (choices, invariants) = match statement.logic() {
        Logic::Dal => (dal::advice(&survey, Claim::Proves), Vec::new()),
        Logic::Pdtl => (pdtl::advice(&survey), survey.loop_candidates()),
        Logic::Qdl => qdl::advice(&survey),
        Logic::Sdl => (sdl::advice(&survey), Vec::new()),
        _ => (vec![Advice::new()], survey.loop_candidates()),
    };
    let mut hints = hints.clone();
    let hint =
        |j: &Formula| [TacticHint::LoopInvariant(j.clone()), TacticHint::OdeInvariant(j.clone())];
    hints.tactics.extend(invariants.iter().map(|j| hint(j).to_vec()));
    let certificate = |claim, plan: &Plan, proof: &Proof| {
        extended_certificate_text(entry, claim, statement, &plan.advice, proof)
    };
    let mut open = match plans(statement, Claim::Proves, &choices) {
        Ok(plans) => plans,
        Err(reason) => return Outcome::Unknown { reason: format!("no reduction to dL: {reason}") },
    };
    let mut stuck = None;
    for (round, effort) in ROUNDS.into_iter().enumerate() {
        for plan in std::mem::take(&mut open) {
            let (attempt, was_cut_short) = meter.within(effort, || {
                (prove_formula(&plan.obligation, &hints, meter), meter.remaining() == 0)
            });
            match attempt {
                Ok(proof) => {
                    return Outcome::Proved {
                        certificate: certificate(Claim::Proves, &plan, &proof),
                    };
                }
                // A plan that was plainly wrong says less than one that ran out of effort.
                Err(how) if stuck.is_none() || was_cut_short && round == 0 => stuck = Some(how),
                Err(_) => {}
            }
            open.extend((was_cut_short && !meter.expired()).then_some(plan));
        }
        let doubts = if round == 0 {
            plans(statement, Claim::Refutes, &choices).unwrap_or_default()
        } else {
            Vec::new()
        };
        for plan in doubts {
            if let Some((proof, run)) =
                meter.within(REFUTATION_EFFORT, || refute(&plan.obligation, meter))
            {
                return Outcome::Refuted {
                    certificate: certificate(Claim::Refutes, &plan, &proof),
                    run,
                };
            }
        }
    }
    let explained =
        stuck.map(|how| format!("in the reduction to dL, {}\nopen goal: {}", how.cause, how.goal));
    Outcome::Unknown { reason: explained.unwrap_or_else(|| "no reduction to dL was found".into()) }
}

/// A proof or refutation of a plain formula with a differential variant, a rule that only DAL has.
pub(crate) fn settle_by_variant(
    entry: &str,
    claim: Claim,
    formula: &Formula,
    hints: &Hints,
    meter: &Meter,
) -> Option<Outcome> {
    let statement = Extended::new(Logic::Dal, &Field::Formula(formula.clone())).ok()?;
    let survey = Survey { statement: &statement, hints, meter };
    if claim == Claim::Proves {
        survey.nodes(&["diamond"]).first()?;
    }
    let plans = plans(&statement, claim, &dal::advice(&survey, claim)).ok()?;
    let settle = |plan: &Plan| {
        let text =
            |proof| extended_certificate_text(entry, claim, &statement, &plan.advice, &proof);
        Some(match claim {
            Claim::Proves => {
                let proof = prove_formula(&plan.obligation, hints, meter).ok()?;
                Outcome::Proved { certificate: text(proof) }
            }
            Claim::Refutes => {
                let (proof, run) = refute(&plan.obligation, meter)?;
                Outcome::Refuted { certificate: text(proof), run }
            }
        })
    };
    let mut advised = plans.iter().filter(|plan| plan.obligation != *formula);
    meter.within(VARIANTS_EFFORT, || {
        advised.find_map(|plan| meter.within(ROUNDS[0], || settle(plan)))
    })
}

/// One plan for each distinct obligation, with only the advice that bears on it.
fn plans(statement: &Extended, claim: Claim, choices: &[Advice]) -> Result<Vec<Plan>, Reason> {
    let limits = dlcert_formats::steps::limits();
    let reduce = |advice: &[Tree]| statement.obligation(claim, advice, &mut Budget::new(&limits));
    let (mut found, mut refusal) = (Vec::<Plan>::new(), None);
    for advice in choices {
        match reduce(advice) {
            Ok(obligation) if found.iter().any(|plan| plan.obligation == obligation) => {}
            Ok(obligation) => {
                let mut advice = advice.clone();
                for position in (0..advice.len()).rev() {
                    let piece = advice.remove(position);
                    if reduce(&advice).as_ref() != Ok(&obligation) {
                        advice.insert(position, piece);
                    }
                }
                found.push(Plan { advice, obligation });
            }
            Err(reason) => refusal = refusal.or(Some(reason)),
        }
    }
    refusal.filter(|_| found.is_empty()).map_or(Ok(found), Err)
}

/// The record `(word key rest...)`.
fn piece(logic: Logic, word: &'static str, key: &Part, rest: Vec<Part>) -> Option<Tree> {
    match logic.node(
        &[vec![Field::Word(word), key.clone()], rest].concat(),
        &dlcert_formats::steps::limits(),
    ) {
        Ok(Field::Tree(tree)) => Some(tree),
        _ => None,
    }
}

/// The n-th way to advise on every program at once: each takes its n-th option, or its last.
fn in_step(options: &[Vec<Advice>]) -> Vec<Advice> {
    let nth = |n: usize| {
        options.iter().filter_map(|own| own.get(n).or(own.last())).flatten().cloned().collect()
    };
    (0..options.iter().map(Vec::len).max().unwrap_or(0).max(1)).map(nth).collect()
}

/// Each of the first with each of the second.
fn product(first: &[Advice], second: &[Advice]) -> Vec<Advice> {
    first.iter().flat_map(|a| second.iter().map(move |b| [a.clone(), b.clone()].concat())).collect()
}
