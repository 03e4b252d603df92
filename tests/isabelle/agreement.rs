//! Isabelle's copies of the rules and of the reductions compute what dlcheck does.

use crate::folder::{EVAL, Isabelle, Mode, NO_EVAL};
use crate::support::Sandbox;
use crate::{random_statements, random_steps};

fn exported(certificates: &[String], mode: Mode) -> Sandbox {
    let sandbox = Sandbox::new();
    for (number, text) in certificates.iter().enumerate() {
        sandbox.write(&format!("proofs/{number:03}.dlc"), text);
    }
    mode.export(&sandbox);
    assert_eq!(sandbox.names(&format!("{}/Proofs", mode.folder)).len(), certificates.len());
    sandbox
}

#[test]
fn isabelle_accepts_each_random_step_that_dlcheck_accepts() {
    let Some(isabelle) = Isabelle::find() else { return };
    isabelle.accepts(&exported(&random_steps::certificates(8), EVAL), EVAL);
}

#[test]
fn isabelle_finds_the_same_obligations() {
    let Some(isabelle) = Isabelle::find() else { return };
    isabelle.accepts(&exported(&random_statements::certificates(10), NO_EVAL), NO_EVAL);
}

#[test]
fn a_statement_of_any_logic_follows_once_its_goal_is_closed() {
    let Some(isabelle) = Isabelle::find() else { return };
    let sandbox = exported(&random_statements::conditionals(2), NO_EVAL);
    for name in sandbox.names("no-eval/Goals") {
        let path = format!("no-eval/Goals/{name}");
        sandbox.write(&path, sandbox.text(&path).replace("  oops\n", "  by simp\n"));
    }
    let session = sandbox.text("no-eval/Goals/ROOT").replace("DL_Goals =", "DL_Goals in Goals =");
    sandbox.write("no-eval/ROOT", sandbox.text("no-eval/ROOT") + &session);
    isabelle.accepts(&sandbox, NO_EVAL);
}
