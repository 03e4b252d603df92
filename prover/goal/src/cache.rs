//! The lemmas that a search has proved.

use crate::proves;
use dlcert_formats::Proof;
use dlcheck::sequent::{Sequent, Side, Signed};
use std::cell::RefCell;
use std::collections::HashMap;

/// A proof holds only the formulas that it needs, so it serves every goal that has those. Branches
/// that differ in nothing relevant thereby share one lemma.
#[derive(Default)]
pub struct Cache {
    /// Each proof is filed under one formula of its sequent.
    proofs: RefCell<HashMap<Signed, Vec<Proof>>>,
}

impl Cache {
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
}
