//! The relatives of dL. The checker reduces a statement and advice to a dL formula, so the search
//! here is for advice; the plain search does the rest.
//!
//! This crate is internal to `dlcert-prover`, and has no stable interface.

mod calculus;
mod dal;
mod pdtl;
mod plan;
mod polarity;
mod qdl;
mod sdl;
mod spelling;
mod survey;

use dlcert_algebra::shape::conjunction;
use dlcert_algebra::{MILLISECOND, Meter, rounds};
use dlcert_arithmetic::State;
use dlcert_auto::prove_formula;
use dlcert_auto::{FIRST_EFFORT, Prover, refute, refute_from};
use dlcert_formats::{Hints, Proof, TacticHint};
use dlcert_goal::{Derivation, Goal};
use dlcheck::certificate::Claim;
use dlcheck::logics::{Extended, Logic, Part, Tree};
use dlcheck::record::Field;
use dlcheck::syntax::Formula;
pub use plan::Plan;
use plan::plans;
pub use spelling::Spelling;
use survey::Survey;

/// What one plan may cost in the first round.
const PLAN_EFFORT: u64 = 4 * FIRST_EFFORT;
/// How many of the plans that ran out of effort get a second round.
const LATE_PLANS: usize = 8;
const REFUTATION_EFFORT: u64 = 500 * MILLISECOND;
/// What all the differential variants of a plain formula may cost.
const VARIANTS_EFFORT: u64 = 3_000 * MILLISECOND;

/// One way to reduce the statement.
type Advice = Vec<Tree>;

/// A certificate. That of a refutation comes with its run.
pub struct Settled {
    pub certificate: String,
    pub run: Option<Vec<String>>,
}

/// The goals that stay open of the most promising reduction.
pub struct Unproved {
    pub partial: Derivation,
    pub plan: Plan,
}

fn choices(survey: &Survey, claim: Claim) -> (Vec<Advice>, Vec<Formula>) {
    match survey.statement.logic() {
        Logic::Dal => {
            let loops = survey.nodes(&["loop"]);
            let given = loops.iter().map(|it| conjunction(&survey.invariants(it)));
            (dal::advice(survey, claim), given.filter(|it| *it != Formula::truth(true)).collect())
        }
        Logic::Pdtl => (pdtl::advice(survey, claim), survey.loop_candidates()),
        Logic::Qdl => qdl::advice(survey, claim),
        Logic::Sdl => (sdl::advice(survey, claim), Vec::new()),
        _ => (vec![Advice::new()], survey.loop_candidates()),
    }
}

/// An error has the goals that stay open, or says why there is no reduction.
pub fn prove_extended(
    entry: &str,
    statement: &Extended,
    hints: &Hints,
    meter: &Meter,
) -> Result<Settled, Result<Unproved, String>> {
    let survey = Survey { statement, hints, meter };
    let (ways, invariants) = choices(&survey, Claim::Proves);
    let mut hints = hints.clone();
    let hint =
        |j: &Formula| [TacticHint::LoopInvariant(j.clone()), TacticHint::OdeInvariant(j.clone())];
    hints.tactics.extend(invariants.iter().map(|j| hint(j).to_vec()));
    let variants = survey.hints.extended.iter().flat_map(|it| &it.variants);
    hints.tactics.extend(variants.map(|j| vec![TacticHint::Variant(None, j.clone())]));
    let proved = |plan: &Plan, proof: &Proof| Settled {
        certificate: plan.certificate(entry, statement, Claim::Proves, proof),
        run: None,
    };
    let reductions = plans(statement, Claim::Proves, &ways);
    let (mut open, mut likeliest) = (Vec::from_iter(reductions.iter().flatten()), None);
    let mut doubts = None;
    for round in rounds(PLAN_EFFORT, meter) {
        for plan in std::mem::take(&mut open) {
            let (tried, was_cut_short) = meter.within(round.effort, || {
                (prove_formula(&plan.obligation, &hints, meter), meter.remaining() == 0)
            });
            match tried {
                Ok(proof) => return Ok(proved(plan, &proof)),
                Err(_) if !plan.is_readable() => {}
                // A plan that was plainly wrong says less than one that ran out of effort.
                Err(partial)
                    if likeliest
                        .as_ref()
                        .is_none_or(|(_, _, is_hard)| was_cut_short && !is_hard) =>
                {
                    likeliest = Some((plan, partial, was_cut_short));
                }
                Err(_) => {}
            }
            open.extend(was_cut_short.then_some(plan));
        }
        // Each later round has the effort for fewer plans.
        open.truncate(LATE_PLANS >> round.number.min(2));
        let doubts = doubts.get_or_insert_with(|| {
            plans(statement, Claim::Refutes, &choices(&survey, Claim::Refutes).0)
                .unwrap_or_default()
        });
        let effort = REFUTATION_EFFORT * (1 + 3 * round.number as u64);
        for plan in std::mem::take(doubts).into_iter().filter(|_| round.number < 2) {
            match meter.within(effort, || refute(&plan.obligation, meter).ok_or(meter.remaining()))
            {
                Ok((proof, run)) => return Ok(plan.refutation(entry, statement, &proof, run)),
                Err(left) if left < effort / 2 && doubts.len() < LATE_PLANS / 2 => {
                    doubts.push(plan)
                }
                Err(_) => {}
            }
        }
    }
    let why = reductions.as_ref().err().map_or(" was found".into(), |reason| format!(": {reason}"));
    let (plan, partial, _) = likeliest.ok_or(Err(format!("no reduction to dL{why}")))?;
    let goal = Goal::new(&plan.obligation, Default::default());
    match Prover::new(&hints, &[], meter).last_list(&goal, partial) {
        Ok(proof) => Ok(proved(plan, &proof)),
        Err(partial) => Err(Ok(Unproved { partial, plan: plan.clone() })),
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
        let text = |proof| plan.certificate(entry, &statement, claim, &proof);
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
