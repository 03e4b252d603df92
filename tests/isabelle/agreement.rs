//! Isabelle's copies of the rules and of the reductions compute what dlcheck does.

use crate::folder::{EVAL, Isabelle, Mode, NO_EVAL};
use crate::support::Sandbox;
use crate::{random_statements, random_steps};

fn assert_accepted(isabelle: &Isabelle, certificates: &[String], mode: Mode) {
    let sandbox = Sandbox::new();
    for (number, text) in certificates.iter().enumerate() {
        sandbox.write(&format!("proofs/{number:03}.dlc"), text);
    }
    mode.export(&sandbox);
    assert_eq!(sandbox.names(&format!("{}/Proofs", mode.folder)).len(), certificates.len());
    isabelle.accepts(&sandbox, mode);
}

#[test]
fn isabelle_accepts_each_random_step_that_dlcheck_accepts() {
    let Some(isabelle) = Isabelle::find() else { return };
    assert_accepted(&isabelle, &random_steps::certificates(8), EVAL);
}

#[test]
fn isabelle_finds_the_same_obligations() {
    let Some(isabelle) = Isabelle::find() else { return };
    assert_accepted(&isabelle, &random_statements::certificates(10), NO_EVAL);
}
