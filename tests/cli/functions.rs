//! Models with built-in and implicit functions, and their false twins.

use crate::support::{Ran, Sandbox, project};

fn prove(name: &str, flags: &str) -> Ran {
    let path = project(&format!("tests/fixtures/functions/{name}"));
    Sandbox::new().dlcert_with(&format!("prove --json -o out {flags}"), &[&path])
}

/// Effort is counted, so the timeout only has to outlast a busy machine.
#[test]
fn valid_models_are_proved_with_no_hints() {
    assert_eq!(prove("valid.kyx", "--timeout 300").exits(0).column("status"), ["proved"; 16]);
}

/// Some are only unknown, and would use all the time that they are given.
#[test]
fn no_false_twin_is_proved() {
    let statuses = prove("invalid.kyx", "--timeout 2").exits(1).column("status");
    assert_eq!(statuses.len(), 10);
    assert!(statuses.iter().all(|it| it == "refuted" || it == "unknown"), "{statuses:?}");
}

#[test]
fn refutations_use_the_true_values() {
    assert_eq!(prove("refuted.kyx", "--timeout 300").exits(1).column("status"), ["refuted"; 2]);
}

#[test]
fn scripts_unfold_functions() {
    let ran = prove("scripts.kyx", "--timeout 300 --scripts only").exits(0);
    assert_eq!(ran.column("status"), ["proved"; 2]);
    assert!(!ran.stderr.contains("warning"), "{}", ran.stderr);
}
