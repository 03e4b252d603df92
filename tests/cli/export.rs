//! `export` and `import`. What Coq and Isabelle make of their exports is tested apart.

use crate::support::Sandbox;

#[test]
fn a_round_trip_through_json_keeps_the_bytes() {
    let sandbox = Sandbox::with_plant();
    sandbox.dlcert("export --to json proofs wrong.dlc -o json").exits(0);
    for (json, certificate) in [("Braking", "proofs/Braking.dlc"), ("wrong", "wrong.dlc")] {
        sandbox.dlcert(&format!("import json/{json}.json -o back.dlc")).exits(0);
        assert_eq!(sandbox.text("back.dlc"), sandbox.text(certificate));
    }
}

#[test]
fn a_wrong_proof_is_not_imported() {
    let sandbox = Sandbox::with_plant();
    sandbox.dlcert("export --to json wrong.dlc -o json").exits(0);
    for text in [sandbox.text("json/wrong.json").replace("refutes", "proves"), "{".into()] {
        sandbox.write("bad.json", text);
        sandbox.dlcert("import bad.json -o bad.dlc").exits(1).notes("rejected \"bad.json\"");
        assert!(!sandbox.path("bad.dlc").exists());
    }
}

#[test]
fn each_leaf_gets_a_file_even_if_certificates_have_one_name() {
    let sandbox = Sandbox::with_plant();
    sandbox.write("other/spiral.dlc", sandbox.text("proofs/Braking.dlc"));
    let files = ["proofs/Spiral.dlc", "other/spiral.dlc"];
    sandbox.dlcert_with("export --to json -o json", &files).exits(0);
    assert_eq!(sandbox.names("json"), ["Spiral.json", "spiral.2.json"]);
    sandbox.dlcert_with("export --to smtlib -o smt", &files).exits(0);
    let leaves: usize =
        files.iter().map(|f| sandbox.text(f).matches(") arithmetic ").count()).sum();
    assert!(leaves > 0);
    assert_eq!(sandbox.names("smt").len(), leaves);
}

#[test]
fn an_export_replaces_an_earlier_one_but_no_other_project() {
    let sandbox = Sandbox::with_plant();
    for (format, build_file) in [("coq", "Makefile"), ("isabelle", "ROOT")] {
        for certificates in ["proofs/Spiral.dlc", "proofs"] {
            sandbox.dlcert(&format!("export --to {format} {certificates} -o {format}")).exits(0);
        }
        sandbox.write(build_file, "mine");
        sandbox.dlcert(&format!("export --to {format} proofs -o .")).exits(2).notes(build_file);
        assert_eq!(sandbox.text(build_file), "mine");
    }
}
