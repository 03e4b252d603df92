//! `bench` and `bench-checker`. The tests look at what is measured, never at how long it took.

use crate::support::{Sandbox, dlcheck, installed};

#[test]
fn each_entry_is_measured() {
    let sandbox = Sandbox::with_plant();
    let ran = sandbox.dlcert("bench plant.kyx --json").exits(0).notes("search seconds: median");
    assert_eq!(ran.column("status"), ["proved", "proved", "proved", "refuted", "unsupported"]);
    let rows = ran.rows();
    assert_eq!(rows[0]["bytes"], sandbox.bytes("proofs/Braking.dlc").len());
    assert!(rows[0]["check_seconds"].as_f64() > Some(0.0));
    assert!(rows[0]["coq_seconds"].is_null() && rows[4]["bytes"].is_null());
}

#[test]
fn the_checker_is_compared_with_other_tools() {
    if dlcheck().is_none() || !installed("z3") {
        return;
    }
    let ran = Sandbox::with_plant().dlcert("bench-checker proofs --z3 --scaling --json").exits(0);
    assert_eq!(ran.column("tool"), ["dlcheck", "BLAKE3", "Z3", ""]);
    assert!(ran.column("input")[2].ends_with(" 0 unknown, 0 restarts"));
    let bytes = &ran.rows()[3]["bytes"];
    let growth = bytes[1].as_f64().unwrap() / bytes[0].as_f64().unwrap();
    assert!((9.8..10.2).contains(&growth), "{bytes}");
}
