//! Coq reduces random statements of every logic as dlcheck does.

use super::{assert_agreement, checker};
use crate::folder::has_coq;
use crate::random_statements::{certificates, conditionals};
use crate::support::Sandbox;

#[test]
fn the_verified_checker_finds_the_same_obligations() {
    let Some(checker) = checker() else { return };
    let all = [certificates(120), conditionals(5)].concat();
    assert_eq!(assert_agreement(&checker, &all), all.len());
}

#[test]
fn each_export_proves_the_statement_and_names_its_premise() {
    if !has_coq() {
        return;
    }
    let (sandbox, all) = (Sandbox::new(), certificates(4));
    for (number, text) in all.iter().enumerate() {
        sandbox.write(&format!("proofs/{number}.dlc"), text);
    }
    sandbox.check_all(all.len());
    let theories = sandbox.text("export/Proofs/Merged_theories.v");
    for theorem in [
        "statement_valid : extended_valid statement",
        "statement_valid : qdl_valid statement",
        "statement_valid : sdl_valid statement",
        "statement_valid : flows_exist -> sdl_valid statement",
    ] {
        assert!(theories.contains(theorem), "no {theorem}");
    }
}
