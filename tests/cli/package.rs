//! `pack` and `audit` on honest packages.

use crate::support::{DLCERT, PLANT, Ran, Sandbox, installed, project};

/// Also holds the package `p.zip` of the three proofs.
pub fn packed() -> Sandbox {
    let sandbox = Sandbox::with_plant();
    sandbox
        .dlcert("pack plant.kyx proofs -o p.zip")
        .exits(0)
        .notes("\"Vacuous\": the assumptions are contradictory");
    sandbox
}

pub fn unzip(sandbox: &Sandbox, package: &str, folder: &str) {
    let file = std::fs::File::open(sandbox.path(package)).unwrap();
    zip::ZipArchive::new(file).unwrap().extract(sandbox.path(folder)).unwrap();
}

#[test]
fn an_audit_tells_what_is_proved_and_what_is_not() {
    let sandbox = packed();
    let ran = sandbox
        .dlcert("audit p.zip")
        .exits(0)
        .says("the package is unsigned")
        .says("no certificate \"Wrong\"");
    ran.says("warning: the assumptions are contradictory")
        .says("5 entries, 3 proved, 2 with no certificate");
    let audit = &sandbox.dlcert("audit p.zip --json").exits(0).rows()[0];
    assert_eq!([&audit["status"], &audit["signature"]], ["valid", "unsigned"]);
    let statuses: Vec<_> =
        audit["entries"].as_array().unwrap().iter().map(|e| &e["status"]).collect();
    assert_eq!(statuses, ["proved", "proved", "proved", "no certificate", "no certificate"]);
    sandbox
        .dlcert("audit p.zip --require-all")
        .exits(1)
        .says("the entry \"Hole\" has no certificate");
}

#[test]
fn a_packed_refutation_is_not_taken_for_a_proof() {
    let sandbox = Sandbox::with_plant();
    sandbox.dlcert("pack plant.kyx wrong.dlc -o p.zip").exits(0).notes("REFUTED");
    sandbox.dlcert("audit p.zip").exits(1).says("the entry \"Wrong\" is REFUTED");
    sandbox
        .dlcert("audit p.zip --allow-refutations")
        .exits(0)
        .says("0 proved, 1 REFUTED")
        .says("false where x = 3");
}

#[test]
fn packing_again_gives_the_same_bytes_from_any_place_and_order() {
    let sandbox = packed();
    sandbox.write("moved/plant.kyx", PLANT);
    sandbox.write("moved/renamed.dlc", sandbox.text("proofs/Vacuous.dlc"));
    sandbox.dlcert("pack moved/plant.kyx moved proofs/Spiral.dlc proofs -o q.zip").exits(0);
    assert!(sandbox.bytes("p.zip") == sandbox.bytes("q.zip"));
}

#[test]
fn a_package_holds_what_the_other_commands_write() {
    let sandbox = packed();
    unzip(&sandbox, "p.zip", "files");
    sandbox.dlcert("report plant.kyx proofs").exits(0);
    assert_eq!(sandbox.text("files/report.html"), sandbox.text("report.html"));
    assert_eq!(sandbox.text("files/model/plant.kyx"), PLANT);
    sandbox.dlcert("check files/certificates --model plant.kyx").exits(0).notes("3 valid");
    for format in ["coq", "isabelle"] {
        sandbox.dlcert(&format!("export --to {format} proofs -o {format}")).exits(0);
        assert_eq!(sandbox.names(&format!("files/{format}")), sandbox.names(format));
    }
    assert!(sandbox.names("files/spec").contains(&"format.md".into()));
    for page in sandbox.names("files/spec") {
        let original = std::fs::read_to_string(project(&format!("docs/{page}"))).unwrap();
        assert_eq!(sandbox.text(&format!("files/spec/{page}")), original);
    }
}

#[test]
fn b3sum_reads_the_manifest() {
    if installed("b3sum") {
        let sandbox = packed();
        unzip(&sandbox, "p.zip", "");
        sandbox.run("b3sum", "--check MANIFEST.b3").exits(0).says("report.html: OK");
        sandbox.write("report.html", "");
        sandbox.run("b3sum", "--check MANIFEST.b3").exits(1).says("report.html: FAILED");
    }
}

/// The fixture must never be made again: it stands for the packages that people already hold.
#[test]
fn a_package_of_an_earlier_release_is_still_audited() {
    let sandbox = Sandbox::new();
    let [package, key] =
        ["zip", "pub"].map(|end| project(&format!("tests/fixtures/release-0.1.{end}")));
    let audit =
        |flags: &str| sandbox.dlcert_with(&format!("audit {flags} --key"), &[&key, &package]);
    audit("--unpack fresh")
        .exits(0)
        .says("signature: verified")
        .says("3 proved")
        .says("NOT CONFIRMED");
    audit("--strict").exits(1).says("\"README.txt\": it is not what this release makes");
    assert!(sandbox.text("fresh/report.html").contains("3 of 5 proved"));
}

#[cfg(unix)]
#[test]
fn a_replay_says_which_provers_ran_and_how_they_ended() {
    use std::os::unix::fs::PermissionsExt;
    let sandbox = packed();
    let replay = || {
        Ran::of(sandbox.command(DLCERT, "audit p.zip --replay").env("PATH", sandbox.path("bin")))
    };
    replay()
        .exits(0)
        .says("Coq did not run: not installed")
        .says("Isabelle did not run: not installed");
    for (build, code, outcome) in
        [("test -f ROOT", 0, "Isabelle ran: accepted"), ("echo bad lemma; false", 1, "bad lemma")]
    {
        sandbox.write("script", format!("#!/bin/sh\ntest $1 = version && exit\n{build}\n"));
        std::fs::set_permissions(sandbox.path("script"), PermissionsExt::from_mode(0o755)).unwrap();
        std::fs::create_dir_all(sandbox.path("bin")).unwrap();
        // A copy made by another process is never still open for writing when it is run.
        sandbox.run("cp", "script bin/isabelle").exits(0);
        replay().exits(code).says(outcome).says("Coq did not run");
    }
}

#[cfg(unix)]
#[test]
fn a_replay_finds_rocq_and_makes_the_quick_target() {
    use std::os::unix::fs::PermissionsExt;
    let sandbox = packed();
    sandbox.write("script", "#!/bin/sh\ntest \"$1\" = --version || test \"$1\" = quick\n");
    std::fs::set_permissions(sandbox.path("script"), PermissionsExt::from_mode(0o755)).unwrap();
    std::fs::create_dir_all(sandbox.path("bin")).unwrap();
    for (program, outcome) in [("make", "Coq did not run"), ("rocq", "Coq ran: accepted")] {
        sandbox.run("cp", &format!("script bin/{program}")).exits(0);
        let mut audit = sandbox.command(DLCERT, "audit p.zip --replay");
        Ran::of(audit.env("PATH", sandbox.path("bin"))).exits(0).says(outcome);
    }
}

#[test]
fn a_replay_runs_the_real_coq() {
    if installed("coqc") {
        packed().dlcert("audit p.zip --replay").exits(0).says("replay: Coq ran: accepted");
    }
}
