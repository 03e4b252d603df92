//! `dlcert check` and `dlcheck`.

use crate::support::{PLANT, Sandbox, dlcheck};

#[test]
fn both_checkers_print_the_same() {
    let sandbox = Sandbox::with_plant();
    let ours =
        sandbox.dlcert("check proofs --model plant.kyx").exits(0).notes("3 valid, 0 rejected");
    if let Some(dlcheck) = dlcheck() {
        assert_eq!(sandbox.run(&dlcheck, "proofs").exits(0).stdout, ours.stdout);
    }
    let ran = sandbox.dlcert("check proofs/Vacuous.dlc --json").exits(0);
    let row = &ran.rows()[0];
    assert_eq!(
        [&row["file"], &row["entry"], &row["status"]],
        ["proofs/Vacuous.dlc", "Vacuous", "valid"]
    );
    assert_eq!(row["statement"], "x > 1 & x < 0 -> [x:=x + 1;](x = 7)");
    assert!(sandbox.text("proofs/Vacuous.dlc").ends_with(&format!("{})\n", row["hash"])));
}

#[test]
fn a_damaged_certificate_is_rejected_and_the_others_are_still_checked() {
    let sandbox = Sandbox::with_plant();
    let text = sandbox.text("proofs/Spiral.dlc");
    sandbox.write("bad/1.dlc", text.replace("\"2.25\"", "\"2.26\""));
    sandbox.write("bad/2.dlc", &text[..text.len() / 2]);
    sandbox.write("bad/3.dlc", "");
    sandbox.write("bad/4.dlc", [0xff, 0, 0xfe]);
    let ran = sandbox.dlcert("check bad proofs/Spiral.dlc --json").exits(1);
    assert_eq!(ran.column("status"), ["rejected", "rejected", "rejected", "rejected", "valid"]);
    assert!(ran.column("reason")[0].contains("hash"));
    for command in [
        "show bad/1.dlc",
        "export --to json bad -o x",
        "pack plant.kyx bad -o x",
        "report plant.kyx bad -o x",
    ] {
        sandbox.dlcert(command).exits(1).notes("rejected \"bad/1.dlc\"");
        assert!(!sandbox.path("x").exists());
    }
}

#[test]
fn a_true_proof_of_another_model_is_rejected() {
    let sandbox = Sandbox::with_plant();
    sandbox.write(
        "changed.kyx",
        PLANT.replace("x < 2", "x < 1").replace("\"Vacuous\"", "\"Renamed\""),
    );
    let reasons =
        sandbox.dlcert("check proofs --model changed.kyx --json").exits(1).column("reason");
    assert_eq!(reasons[0], "");
    assert!(reasons[1].starts_with("the statement is not that of the model's entry \"Spiral\""));
    assert_eq!(reasons[2], "the model has no entry named \"Vacuous\"");
    sandbox.dlcert("pack changed.kyx proofs -o p.zip").exits(1).notes("proofs/Spiral.dlc");
}

#[test]
fn a_refutation_is_not_taken_for_a_proof() {
    let sandbox = Sandbox::with_plant();
    sandbox.dlcert("check wrong.dlc --model plant.kyx").exits(1).says("a refutation, not a proof");
    sandbox
        .dlcert("check wrong.dlc --model plant.kyx --allow-refutations")
        .exits(0)
        .says("valid REFUTATION");
    let ran = sandbox.dlcert("check wrong.dlc --json").exits(0);
    assert_eq!(ran.column("statement"), ["not valid: x = 3 -> [x:=x - 4;](x >= 0)"]);
    sandbox
        .dlcert("show wrong.dlc")
        .exits(0)
        .says("REFUTATION: this statement is false where x = 3");
    sandbox.dlcert("export --to json wrong.dlc -o json").exits(0).notes("REFUTED");
}

#[test]
fn a_refusal_names_its_limit() {
    let sandbox = Sandbox::with_plant();
    sandbox.dlcert("check proofs --max-file-bytes 100").exits(1).says("--max-file-bytes 100");
    sandbox.dlcert("show proofs --max-nesting 3").exits(1).notes("--max-nesting 3");
}
