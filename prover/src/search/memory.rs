//! What a search has already proved, and what it has tried in vain.

use crate::goal::{Stuck, proves};
use dlcert_formats::Proof;
use dlcheck::sequent::{Sequent, Side, Signed};
use std::cell::RefCell;
use std::collections::HashMap;

/// A way to prove a goal that is given limited effort.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Method {
    Arithmetic,
    OdeInvariants,
    Merging,
    Modes,
    /// With the number of the pool of candidates.
    Saturation(usize),
    Variants,
    Witnesses,
}

/// A proof holds only the formulas that it needs, so it serves every goal that has those. Branches
/// that differ in nothing relevant thereby share one lemma.
#[derive(Default)]
pub(crate) struct Memory {
    /// Each proof is filed under one formula of its sequent.
    proofs: RefCell<HashMap<Signed, Vec<Proof>>>,
    /// With the effort that the attempt was allowed.
    failures: RefCell<HashMap<(Method, Sequent), (u64, Stuck)>>,
}

impl Memory {
    pub fn proof_of(&self, goal: &Sequent) -> Option<Proof> {
        let proofs = self.proofs.borrow();
        let mut filed = goal.0.iter().rev().filter_map(|signed| proofs.get(signed)).flatten();
        filed.find(|proof| proves(proof, goal)).cloned()
    }

    pub fn keep(&self, proof: &Proof) {
        let rarity = |signed: &&Signed| (signed.side == Side::Right, signed.formula.extent().size);
        let Some(key) = proof.sequent().0.iter().max_by_key(rarity) else { return };
        let mut proofs = self.proofs.borrow_mut();
        let filed = proofs.entry(key.clone()).or_default();
        if !filed.iter().any(|known| proves(known, proof.sequent())) {
            filed.push(proof.clone());
        }
    }

    /// How an earlier attempt with at least this effort ended.
    pub(super) fn failure(&self, method: Method, goal: &Sequent, effort: u64) -> Option<Stuck> {
        let failures = self.failures.borrow();
        failures
            .get(&(method, goal.clone()))
            .filter(|(allowed, _)| *allowed >= effort)
            .map(|(_, how)| how.clone())
    }

    pub(super) fn keep_failure(&self, method: Method, goal: &Sequent, effort: u64, how: &Stuck) {
        self.failures.borrow_mut().insert((method, goal.clone()), (effort, how.clone()));
    }
}
