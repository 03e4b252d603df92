//! The steps that a reader of a proof looks for: loop invariants and differential cuts.

use dlcheck::Rule;
use dlcheck::certificate::Step;
use std::collections::{HashMap, HashSet};

/// A step whose sequent is worth stating by name.
pub(crate) struct Lemma {
    /// Such as `loop_invariant_1`.
    pub(crate) name: String,
    pub(crate) step: usize,
}

/// The premises which show that an invariant is preserved, a variant falls or a cut holds.
pub(super) fn named(steps: &[Step]) -> Vec<Lemma> {
    let (mut counts, mut seen) = (HashMap::new(), HashSet::new());
    let lemma = |step: &Step| {
        let (kind, step) = match step.by {
            Rule::Induction(..) => ("loop_invariant", step.premises[1]),
            Rule::Convergence(..) => ("loop_variant", step.premises[1]),
            Rule::OdeCut(..) | Rule::OdeRefine(..) => ("differential_cut", step.premises[0]),
            _ => return None,
        };
        seen.insert((kind, step)).then(|| {
            let count = counts.entry(kind).or_insert(0_usize);
            *count += 1;
            Lemma { name: format!("{kind}_{count}"), step }
        })
    };
    steps.iter().filter_map(lemma).collect()
}
