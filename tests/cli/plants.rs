//! Plants as engineers write them, whose invariants or faults the search must find by itself.

use crate::support::{Ran, Sandbox, project};

/// Effort is counted, so the timeout only has to outlast a busy machine.
fn prove(names: &[&str]) -> Ran {
    let paths: Vec<_> =
        names.iter().map(|it| project(&format!("tests/fixtures/plants/{it}"))).collect();
    let paths: Vec<_> = paths.iter().map(String::as_str).collect();
    Sandbox::new().dlcert_with("prove --json --timeout 300 -o out", &paths)
}

#[test]
fn valid_plants_are_proved() {
    assert_eq!(prove(&["valid.kyx"]).exits(0).column("status"), ["proved"; 11]);
}

#[test]
fn faults_past_delays_and_affine_flows_are_certified() {
    assert_eq!(prove(&["invalid.kyx"]).exits(1).column("status"), ["refuted"; 3]);
}

#[test]
fn automata_with_inputs_are_proved_if_no_input_can_break_them() {
    let ran = prove(&["lag.xml", "draught.xml", "growth.xml", "suspension.xml"]).exits(0);
    assert_eq!(ran.column("status"), ["proved"; 4]);
    assert_ne!(prove(&["lag-false.xml"]).exits(1).column("status"), ["proved"]);
}
