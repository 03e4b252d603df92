//! Hinted invariants that are certainly wrong.

use crate::search::{Policy, Search};
use crate::{Prover, effort, refute};
use dlcert_algebra::MILLISECOND;
use dlcert_algebra::shape::{conjunction, modality};
use dlcert_formats::{certificate_text, steps};
use dlcert_goal::Derivation;
use dlcheck::certificate::Claim;
use dlcheck::rules::Rule;
use dlcheck::syntax::Formula;

const EFFORT: u64 = 500 * MILLISECOND;

/// What it means that each premise of the induction rule is false.
const FAULTS: [&str; 3] = [
    "does not hold when the loop starts",
    "is not kept by the loop's body",
    "does not imply what must hold after the loop",
];

impl Prover<'_> {
    /// A hinted invariant in the derivation that is wrong, with a run that shows it. The checker has
    /// accepted the refutation.
    pub fn wrong_hint(&self, partial: &Derivation) -> Option<String> {
        let search = self.with(Policy::first_failure(effort::listing_round(0)), &[]);
        search.meter.within(EFFORT, || search.wrong_hint(partial))
    }
}

impl Search<'_> {
    /// Inner loops come first.
    fn wrong_hint(self, partial: &Derivation) -> Option<String> {
        let Derivation::Step(_, rule, premises) = partial else { return None };
        premises.iter().find_map(|premise| self.wrong_hint(premise)).or_else(|| {
            let Rule::Induction(target, invariant) = &**rule else { return None };
            self.hinted_invariants(modality(target)?.0).first()?;
            premises.iter().zip(FAULTS).find_map(|(premise, fault)| {
                let (Derivation::Open(goal, Some(_)) | Derivation::Step(goal, ..)) = premise else {
                    return None;
                };
                let (claim, others) = goal.alternatives.split_last()?;
                let known =
                    goal.assumptions.iter().cloned().chain(others.iter().map(Formula::negation));
                let formula = conjunction(&known.collect::<Vec<_>>()).implies(claim);
                let (proof, run) = refute(&formula, self.meter)?;
                let certificate = certificate_text("hint", Claim::Refutes, &formula, &proof);
                dlcheck::check(certificate.as_bytes(), &steps::limits()).ok()?;
                let (warning, run) =
                    ("from a state that the model need not reach", run.join("\n  "));
                Some(format!("the invariant {invariant} {fault}, {warning}:\n  {run}"))
            })
        })
    }
}
