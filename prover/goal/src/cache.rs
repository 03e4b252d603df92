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
    /// Those from before an edit, filed alike.
    inherited: RefCell<HashMap<Signed, Vec<Proof>>>,
}

impl Cache {
    pub fn proof_of(&self, goal: &Sequent) -> Option<Proof> {
        let proofs = self.proofs.borrow();
        let mut filed = goal.0.iter().rev().filter_map(|signed| proofs.get(signed)).flatten();
        filed.find(|proof| proves(proof, goal)).cloned()
    }

    pub fn keep(&self, proof: &Proof) {
        file(&mut self.proofs.borrow_mut(), proof);
    }

    /// Keeps a step of the proof that the statement had before it was edited.
    pub fn inherit(&self, proof: &Proof) {
        self.keep(proof);
        file(&mut self.inherited.borrow_mut(), proof);
    }

    /// The inherited proofs of one of the goal's conclusions, each with the formulas that it needs
    /// and the goal lacks.
    pub fn near_misses(&self, goal: &Sequent) -> Vec<(Proof, Vec<Signed>)> {
        let inherited = self.inherited.borrow();
        let conclusions = goal.0.iter().filter(|signed| signed.side == Side::Right);
        let with_lack = |proof: &Proof| {
            let lacking = proof.sequent().0.iter().filter(|signed| !goal.0.contains(signed));
            (proof.clone(), lacking.cloned().collect())
        };
        conclusions.filter_map(|signed| inherited.get(signed)).flatten().map(with_lack).collect()
    }
}

fn file(proofs: &mut HashMap<Signed, Vec<Proof>>, proof: &Proof) {
    let rarity = |signed: &&Signed| (signed.side == Side::Right, signed.formula.extent().size);
    let Some(key) = proof.sequent().0.iter().max_by_key(rarity) else { return };
    let filed = proofs.entry(key.clone()).or_default();
    if !filed.iter().any(|known| proves(known, proof.sequent())) {
        filed.push(proof.clone());
    }
}
