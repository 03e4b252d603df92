//! `dlcheck-verified` as a command, its export, and `audit --verified`.

use super::{BUILT, checker};
use crate::support::{DLCERT, Ran, Sandbox, dlcheck};

#[test]
fn the_exit_codes_are_those_of_dlcheck() {
    let (Some(verified), Some(dlcheck)) = (checker(), dlcheck()) else { return };
    let sandbox = Sandbox::with_plant();
    sandbox.write("empty/broken", "");
    for (line, code) in [
        ("proofs wrong.dlc", 0),
        ("--help", 0),
        ("--version", 0),
        ("proofs plant.kyx", 1),
        ("empty/broken", 1),
        ("--max-nesting 2 proofs", 1),
        ("", 2),
        ("empty", 2),
        ("proofs missing.dlc plant.kyx", 2),
        ("--max-nesting proofs", 2),
        ("proofs --max-nesting", 2),
        ("--quick proofs", 2),
    ] {
        sandbox.run(&dlcheck, line).exits(code);
        sandbox.run(&verified, line).exits(code);
    }
    assert_eq!(
        sandbox.run(&verified, "--help").stdout.replace("-verified", ""),
        sandbox.run(&dlcheck, "--help").stdout
    );
}

#[test]
fn the_export_takes_no_certificate_and_spares_other_projects() {
    let sandbox = Sandbox::with_plant();
    sandbox.dlcert("export --to verified-checker proofs -o out").exits(2).notes("no certificate");
    sandbox.dlcert("export --to coq -o out").exits(2).notes("no certificate given");
    sandbox.write("theirs/Makefile", "all:\n");
    sandbox.dlcert("export --to verified-checker -o theirs").exits(2).notes("did not write it");
}

#[cfg(unix)]
#[test]
fn an_audit_needs_the_verified_checker_to_show_the_same_statements() {
    use std::os::unix::fs::PermissionsExt;
    if checker().is_none() {
        return;
    }
    let sandbox = Sandbox::with_plant();
    sandbox.dlcert("pack plant.kyx proofs wrong.dlc -o evidence.zip").exits(0);
    let audit = |path: &std::path::Path| {
        let line = "audit evidence.zip --verified --allow-refutations";
        Ran::of(sandbox.command(DLCERT, line).env("PATH", path))
    };
    audit(&BUILT).exits(0).says("replay: dlcheck-verified ran: accepted");
    audit(&sandbox.path("nowhere")).exits(2).notes("--verified needs dlcheck-verified");
    for (script, fault) in [
        ("echo valid; echo '  logic: dL'; echo '  proves: true'", "it shows another statement"),
        ("echo rejected; echo '  line 7: wrong'; [ $1 = --version ]", "line 7: wrong"),
    ] {
        sandbox.write("mock/dlcheck-verified", format!("#!/bin/sh\n{script}\n"));
        let runnable = std::fs::Permissions::from_mode(0o755);
        std::fs::set_permissions(sandbox.path("mock/dlcheck-verified"), runnable).unwrap();
        audit(&sandbox.path("mock")).exits(1).says("ran: failed").says(fault);
    }
}
