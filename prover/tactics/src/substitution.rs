//! Instances of a proof: the same steps, with terms and formulas in the place of symbols.

use crate::lemmas::Lemma;
use dlcert_algebra::rebuild::Rebuild;
use dlcert_formats::Proof;
use dlcheck::sequent::Sequent;
use std::collections::HashMap;

/// Each step is inferred again, so a substitution that captures a variable gives a failure, or a
/// proof of another sequent.
pub fn instance_of_proof(proof: &Proof, substitution: &mut impl Rebuild) -> Lemma {
    // Clones of a proof share its sequent, whose address so tells the nodes of the graph apart.
    let address = |proof: &Proof| std::ptr::from_ref(proof.sequent());
    let mut done: HashMap<*const Sequent, Proof> = HashMap::new();
    let mut waiting = vec![proof];
    while let Some(next) = waiting.pop() {
        let missing: Vec<&Proof> =
            next.premises().iter().filter(|it| !done.contains_key(&address(it))).collect();
        if !missing.is_empty() {
            waiting.push(next);
            waiting.extend(missing);
        } else if !done.contains_key(&address(next)) {
            let premises = next.premises().iter().map(|it| done[&address(it)].clone()).collect();
            done.insert(address(next), Proof::infer(substitution.rule(next.by()), premises)?);
        }
    }
    Ok(done[&address(proof)].clone())
}
