//! Refuting a conjunction of comparisons: by one witness if possible, and else case by case.

use super::Arithmetic;
use super::constraint::{Literal, comparisons_of};
use super::relevance::with_bounds;
use crate::witness;
use dlcert_formats::Proof;
use dlcheck::sequent::Sequent;

/// So few literals are not worth the search for a core.
const FEW_LITERALS: usize = 3;

impl Arithmetic<'_> {
    /// For literals of which no numerical solution has been found.
    pub(super) fn refute(&self, literals: &[Literal], effort: u64) -> Option<Proof> {
        if let Some(proof) = self.refute_whole(literals, (effort / 4).min(2_000)) {
            return Some(proof);
        }
        let key = Sequent(comparisons_of(literals));
        let known = self.cores.borrow().get(&key).cloned();
        let core = match known {
            _ if literals.len() <= FEW_LITERALS => literals.to_vec(),
            Some(core) => core,
            None => {
                let core = self.meter.within(effort * 2, || self.core(literals));
                core.inspect(|core| drop(self.cores.borrow_mut().insert(key, core.clone())))?
            }
        };
        let bounded = with_bounds(&core, literals);
        self.refute_whole(&bounded, effort / 2)
            .or_else(|| self.meter.within(effort / 2, || self.by_cases(&bounded, effort / 16)))
            .or_else(|| self.refute_whole(&core, effort / 4))
            .or_else(|| self.refute_whole(literals, effort / 4))
    }

    /// By one witness, unless these literals have already withstood as much effort.
    pub(super) fn refute_whole(&self, literals: &[Literal], effort: u64) -> Option<Proof> {
        let key = Sequent(comparisons_of(literals));
        if let Some(proof) = self.lemmas.proof_of(&key) {
            return Some(proof);
        }
        let effort = effort.min(self.meter.remaining());
        if self.failures.borrow().get(&key).is_some_and(|spent| *spent >= effort) {
            return None;
        }
        let proof = self.meter.within(effort, || witness::refute(&key.0, self.meter));
        match &proof {
            Some(proof) => self.lemmas.keep(proof),
            None => drop(self.failures.borrow_mut().insert(key, effort)),
        }
        proof
    }
}
