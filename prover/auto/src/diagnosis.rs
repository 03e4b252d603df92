//! Hinted invariants that are certainly wrong.

use crate::loops::hinted_invariants;
use crate::{Prover, refute};
use dlcert_algebra::MILLISECOND;
use dlcert_algebra::shape::{conjunction, modality};
use dlcert_formats::{certificate_text, steps};
use dlcert_goal::Derivation;
use dlcheck::Rule;
use dlcheck::certificate::Claim;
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
        self.arithmetic.meter.within(EFFORT, || self.refuted_hint(partial))
    }

    /// Inner loops come first.
    fn refuted_hint(&self, partial: &Derivation) -> Option<String> {
        let Derivation::Step(_, rule, premises) = partial else { return None };
        premises.iter().find_map(|premise| self.refuted_hint(premise)).or_else(|| {
            let Rule::Induction(target, invariant) = &**rule else { return None };
            hinted_invariants(self.hints, modality(target)?.0).first()?;
            premises.iter().zip(FAULTS).find_map(|(premise, fault)| {
                let (Derivation::Open(goal, Some(_)) | Derivation::Step(goal, ..)) = premise else {
                    return None;
                };
                let (claim, others) = goal.alternatives.split_last()?;
                let known =
                    goal.assumptions.iter().cloned().chain(others.iter().map(Formula::negation));
                let formula = conjunction(&known.collect::<Vec<_>>()).implies(claim);
                let (proof, run) = refute(&formula, self.arithmetic.meter)?;
                let certificate = certificate_text("hint", Claim::Refutes, &formula, &proof);
                dlcheck::check(certificate.as_bytes(), &steps::limits()).ok()?;
                let (warning, run) =
                    ("from a state that the model need not reach", run.join("\n  "));
                Some(format!("the invariant {invariant} {fault}, {warning}:\n  {run}"))
            })
        })
    }
}
