//! Proving an entry again after an edit, with what its earlier proof still gives.

use crate::{Options, Outcome, Report, prove_with};
use dlcert_algebra::shape::{distinct, modality};
use dlcert_algebra::{MILLISECOND, Meter};
use dlcert_formats::{Hints, Problem, Proof, TacticHint};
use dlcheck::Rule;
use dlcheck::certificate::{Certificate, Statement};
use dlcheck::syntax::{Formula, Program, ProgramForm as P};

/// What the earlier invariants may cost before the search goes on without them. After an edit they
/// can be wrong, and must not keep it from what it would have found by itself.
const HINTED_EFFORT: u64 = 1_500 * MILLISECOND;

/// As [`prove_with`]. Each step of `earlier` serves as a lemma, and its invariants as hints. If
/// its steps are wrong, the checker may reject what is found.
pub fn prove_again(
    entry: &str,
    problem: &Problem,
    lemmas: &[(&str, &Problem)],
    earlier: &Certificate,
    options: &Options,
    meter: &Meter,
) -> Report {
    let mut options = options.clone();
    options.known.extend(steps(earlier));
    let advice = advice(earlier, &problem.hints);
    if !advice.is_empty() && matches!(problem.statement, Statement::Dl(_)) {
        let mut hinted = problem.clone();
        hinted.hints.tactics.push(advice);
        let attempt = || prove_with(entry, &hinted, lemmas, &options, meter);
        let report = meter.within(HINTED_EFFORT, attempt);
        if !matches!(report.outcome, Outcome::Unknown { .. }) || meter.expired() {
            return report;
        }
    }
    prove_with(entry, problem, lemmas, &options, meter)
}

pub(crate) fn steps(certificate: &Certificate) -> Vec<Proof> {
    let mut proofs: Vec<Proof> = Vec::with_capacity(certificate.steps.len());
    for step in &certificate.steps {
        let premises = step.premises.iter().map(|position| proofs[*position].clone()).collect();
        proofs.push(Proof::stated(step.sequent.clone(), step.by.clone(), premises));
    }
    proofs
}

/// The invariants of a proof's loops, outermost first.
pub fn loop_invariants(certificate: &Certificate) -> Vec<Formula> {
    distinct(certificate.steps.iter().rev().filter_map(|step| match &step.by {
        Rule::Induction(_, invariant) => Some(invariant.clone()),
        _ => None,
    }))
}

/// The ideas of a proof, from its root on, about programs that the model says nothing of. Another
/// list beside the model's own would only be more candidates to try.
fn advice(certificate: &Certificate, given: &Hints) -> Vec<TacticHint> {
    let is_new = |goal: &Formula| modality(goal).is_some_and(|(it, _)| !is_advised(it, given));
    let rules = || certificate.steps.iter().rev().map(|step| &step.by);
    let of_loops = distinct(rules().filter_map(|rule| match rule {
        Rule::Induction(goal, invariant) if is_new(goal) => Some(invariant.clone()),
        _ => None,
    }));
    let of_flows = distinct(rules().filter_map(|rule| match rule {
        Rule::OdeCut(goal, cut) if is_new(goal) => Some(cut.clone()),
        Rule::Darboux(goal, _) | Rule::RealInduction(goal, _) if is_new(goal) => {
            Some(modality(goal)?.1.clone())
        }
        _ => None,
    }));
    let cofactors = distinct(rules().filter_map(|rule| match rule {
        Rule::Darboux(goal, g) if is_new(goal) && !g.variables().is_empty() => Some(g.clone()),
        _ => None,
    }));
    let variants = distinct(rules().filter_map(|rule| match rule {
        Rule::Convergence(goal, n, variant) if is_new(goal) => Some((n.clone(), variant.clone())),
        _ => None,
    }));
    (of_loops.into_iter().map(TacticHint::LoopInvariant))
        .chain(of_flows.into_iter().map(TacticHint::OdeInvariant))
        .chain(cofactors.into_iter().map(TacticHint::Cofactor))
        .chain(variants.into_iter().map(|(n, variant)| TacticHint::Variant(Some(n), variant)))
        .collect()
}

/// An edit changes a program, so it is known by its kind and by the variables that it writes.
fn is_advised(program: &Program, given: &Hints) -> bool {
    let is_loop = |program: &Program| matches!(program.form(), P::Loop(_));
    let is_scripted = |hint: &TacticHint| match hint {
        TacticHint::LoopInvariant(_) | TacticHint::Variant(..) => is_loop(program),
        TacticHint::OdeInvariant(_) => !is_loop(program),
        _ => false,
    };
    let mut annotated = given.annotations.iter().map(|annotation| &annotation.program);
    annotated.any(|it| is_loop(it) == is_loop(program) && it.written() == program.written())
        || given.tactics.iter().flatten().any(is_scripted)
}
