//! Each rule, given random arguments, asks for the same premises in Coq as in dlcheck.

use crate::folder::has_coq;
use crate::proofs::{certificate, tautology};
use crate::random::Random;
use crate::random_steps;
use crate::support::Sandbox;
use dlcheck::Limits;
use dlcheck::syntax::Formula;

#[test]
fn coq_accepts_each_random_step_that_dlcheck_accepts() {
    if !has_coq() {
        return;
    }
    let (sandbox, all) = (Sandbox::new(), random_steps::certificates(25));
    for (number, text) in all.iter().enumerate() {
        sandbox.write(&format!("proofs/{number}.dlc"), text);
    }
    sandbox.check_all(all.len());
}

/// A statement is printed in notation, its steps as data, and its corollary as plain mathematics.
/// Coq finds out if they differ.
#[test]
fn coq_reads_a_statement_as_the_formula_that_was_checked() {
    if !has_coq() {
        return;
    }
    let mut random = Random(fastrand::Rng::with_seed(2));
    let sandbox = Sandbox::new();
    for number in 0..40 {
        let attempt = |_| {
            let arithmetic = random.term(4).compare(random.relation(), &random.term(4));
            let statement = Formula::boxed(&random.program(3), &random.formula(4)).and(&arithmetic);
            // A statement that mentions `x'` must say what an ODE does to it.
            let text = certificate("any", &tautology(&statement));
            dlcheck::check(text.as_bytes(), &Limits::default()).is_ok().then_some(text)
        };
        sandbox.write(&format!("proofs/{number}.dlc"), (0..1000).find_map(attempt).unwrap());
    }
    sandbox.check_all(40);
}
