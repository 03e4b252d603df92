//! The relatives of dL. The checker reduces a statement and advice to a dL formula, so the search
//! here is for advice; the plain search does the rest.
//!
//! This crate is internal to `dlcert-prover`, and has no stable interface.

mod calculus;
mod dal;
mod pdtl;
mod qdl;
mod sdl;
mod survey;

use dlcert_algebra::{MILLISECOND, Meter, rounds};
use dlcert_arithmetic::State;
use dlcert_auto::prove_formula;
use dlcert_auto::{FIRST_EFFORT, Prover, refute, refute_from};
use dlcert_formats::{Hints, Proof, TacticHint, extended_certificate_text};
use dlcert_goal::{Derivation, Goal};
use dlcheck::certificate::Claim;
use dlcheck::logics::{Extended, Logic, Part, Tree};
use dlcheck::record::Field;
use dlcheck::syntax::Formula;
use dlcheck::{Budget, Reason};
use survey::Survey;

/// What one plan may cost in the first round.
const PLAN_EFFORT: u64 = 4 * FIRST_EFFORT;
const REFUTATION_EFFORT: u64 = 500 * MILLISECOND;
/// What all the differential variants of a plain formula may cost.
const VARIANTS_EFFORT: u64 = 3_000 * MILLISECOND;

/// One way to reduce the statement.
type Advice = Vec<Tree>;

struct Plan {
    advice: Advice,
    obligation: Formula,
}

/// A certificate. That of a refutation comes with its run.
pub struct Settled {
    pub certificate: String,
    pub run: Option<Vec<String>>,
}

/// An error has the goals that stay open of the most promising reduction, or says why there is none.
pub fn prove_extended(
    entry: &str,
    statement: &Extended,
    hints: &Hints,
    meter: &Meter,
) -> Result<Settled, Result<Derivation, String>> {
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
    let reductions = plans(statement, Claim::Proves, &choices);
    let reductions = reductions.map_err(|reason| Err(format!("no reduction to dL: {reason}")))?;
    let (mut open, mut likeliest) = (Vec::from_iter(&reductions), None);
    for round in rounds(PLAN_EFFORT, meter) {
        for plan in std::mem::take(&mut open) {
            let (tried, was_cut_short) = meter.within(round.effort, || {
                (prove_formula(&plan.obligation, &hints, meter), meter.remaining() == 0)
            });
            match tried {
                Ok(proof) => {
                    return Ok(Settled {
                        certificate: certificate(Claim::Proves, plan, &proof),
                        run: None,
                    });
                }
                // A plan that was plainly wrong says less than one that ran out of effort.
                Err(partial) if likeliest.is_none() || was_cut_short && round.number == 0 => {
                    likeliest = Some((plan, partial));
                }
                Err(_) => {}
            }
            open.extend(was_cut_short.then_some(plan));
        }
        let doubts = (round.number == 0).then(|| plans(statement, Claim::Refutes, &choices));
        for plan in doubts.into_iter().flatten().flatten() {
            if let Some((proof, run)) =
                meter.within(REFUTATION_EFFORT, || refute(&plan.obligation, meter))
            {
                return Ok(Settled {
                    certificate: certificate(Claim::Refutes, &plan, &proof),
                    run: Some(run),
                });
            }
        }
    }
    let (plan, partial) = likeliest.ok_or(Err("no reduction to dL was found".into()))?;
    let goal = Goal::new(&plan.obligation, Default::default());
    match Prover::new(&hints, &[], meter).last_list(&goal, partial) {
        Ok(proof) => {
            Ok(Settled { certificate: certificate(Claim::Proves, plan, &proof), run: None })
        }
        Err(listed) => Err(Ok(listed)),
    }
}

/// A proof or refutation of a plain formula with a differential variant, a rule that only DAL has.
/// Given a state in which the formula is suspected to fail, and the effort of the round, it is
/// refuted there.
pub fn settle_by_variant(
    entry: &str,
    suspicion: Option<(&State, u64)>,
    formula: &Formula,
    hints: &Hints,
    meter: &Meter,
) -> Option<Settled> {
    let claim = if suspicion.is_some() { Claim::Refutes } else { Claim::Proves };
    let statement = Extended::new(Logic::Dal, &Field::Formula(formula.clone())).ok()?;
    let survey = Survey { statement: &statement, hints, meter };
    if claim == Claim::Proves {
        survey.nodes(&["diamond"]).first()?;
    }
    let plans = plans(&statement, claim, &dal::advice(&survey, claim)).ok()?;
    let settle = |plan: &Plan| {
        let text =
            |proof| extended_certificate_text(entry, claim, &statement, &plan.advice, &proof);
        Some(match suspicion {
            None => {
                let proof = prove_formula(&plan.obligation, hints, meter).ok()?;
                Settled { certificate: text(proof), run: None }
            }
            Some((start, _)) => {
                let (proof, run) = refute_from(&plan.obligation, start, meter)?;
                Settled { certificate: text(proof), run: Some(run) }
            }
        })
    };
    let mut advised = plans.iter().filter(|plan| plan.obligation != *formula);
    let scale = suspicion.map_or(1, |(_, effort)| (effort / FIRST_EFFORT).max(1));
    meter.within(VARIANTS_EFFORT.saturating_mul(scale), || {
        advised.find_map(|plan| meter.within(PLAN_EFFORT.saturating_mul(scale), || settle(plan)))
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
