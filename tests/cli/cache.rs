//! Proving only what has changed.

use crate::projects::with_project;
use crate::support::{Ran, Sandbox, entry};

fn cached(ran: &Ran) -> Vec<bool> {
    ran.rows().iter().map(|row| row["cached"] == true).collect()
}

#[test]
fn a_second_run_says_the_same_without_searching() {
    let sandbox = Sandbox::with_plant();
    let [first, second, forced] =
        ["", "", "--force"].map(|flag| sandbox.dlcert(&format!("prove plant.kyx --json {flag}")));
    assert_eq!(cached(&second)[..4], [true; 4]);
    assert_eq!([cached(&first), cached(&forced)], [[false; 5]; 2]);
    for (first, second) in first.rows().iter().zip(second.rows()) {
        for field in ["status", "certificate", "reason", "run", "assumptions", "vacuity"] {
            assert_eq!(first[field], second[field]);
        }
    }
    assert_eq!(second.code, Some(1));
}

#[test]
fn only_a_certificate_that_checks_against_the_statement_counts() {
    let sandbox = with_project();
    sandbox.dlcert("prove m -o out").exits(0);
    let whole = sandbox.text("out/Other.dlc");
    sandbox.write("out/Other.dlc", &whole[..whole.len() - 9]);
    sandbox.write("out/Safe-2.dlc", sandbox.text("out/Safe.dlc"));
    assert_eq!(cached(&sandbox.dlcert("prove m -o out --json").exits(0)), [true, false, false]);
    sandbox.dlcert("check out --model m --require-all").exits(0);
}

#[test]
fn a_changed_statement_is_shown_as_a_difference() {
    let sandbox = Sandbox::new();
    let model = |bound| entry("e", &format!("x > {bound} -> [y := x;] y > 0"));
    sandbox.write("m.kyx", model(1));
    sandbox.dlcert("prove m.kyx -o out").exits(0);
    sandbox.write("m.kyx", model(2));
    let difference = "- x > 1 -> [y:=x;](y > 0)\n+ x > 2 -> [y:=x;](y > 0)";
    let reasons = sandbox.dlcert("check out --model m.kyx --json").exits(1).column("reason");
    assert!(reasons[0].ends_with(difference));
    let ran = sandbox.dlcert("prove m.kyx -o out --json").exits(0);
    assert_eq!((cached(&ran), ran.column("difference")), (vec![false], vec![difference.into()]));
    assert_eq!(sandbox.names("out"), ["e.dlc"]);
}

#[test]
fn a_moved_model_or_a_damaged_index_costs_no_certificate() {
    let sandbox = with_project();
    sandbox.dlcert("prove m -o out").exits(0);
    std::fs::rename(sandbox.path("m/a.kyx"), sandbox.path("m/z.kyx")).unwrap();
    sandbox.dlcert("prove m -o out").exits(0).notes("(3 cached)");
    let outside = sandbox.text("out/.dlcert/index.json").replace("\"Other\": {", "\"../x\": {");
    for index in ["{", &outside] {
        sandbox.write("out/.dlcert/index.json", index);
        sandbox.dlcert("prove m -o out").exits(0).notes("(3 cached)");
    }
    let earlier = sandbox.text("out/Other.dlc");
    sandbox.write("out/.dlcert/index.json", "");
    sandbox.write("new.kyx", entry("Other", "y^2 >= 0"));
    sandbox.dlcert("prove new.kyx -o out").exits(0);
    assert_eq!(sandbox.text("out/Other.dlc.stale"), earlier);
}

#[test]
fn an_earlier_proof_lends_its_invariant_even_after_a_false_step_between() {
    let sandbox = Sandbox::new();
    let prove = |start: &str, hint: &str, flags: &str| {
        let problem = format!("x = {start} -> [{{x := x + 1;}}*{hint}] x >= 0");
        sandbox.write("m.kyx", entry("e", &problem));
        sandbox.dlcert(&format!("prove m.kyx -o out {flags}"))
    };
    let has_hint = || sandbox.dlcert("show out/e.dlc").stdout.contains("invariant x >= 7.125");
    prove("9", "@invariant(x >= 7.125)", "").exits(0);
    prove("-1", "", "").exits(1).says("refuted");
    prove("8", "", "").exits(0);
    assert!(has_hint());
    prove("8", "", "--force").exits(0);
    assert!(!has_hint());
    // An invariant that the edit has made wrong does not stand in the way.
    prove("9", "@invariant(x >= 7.125)", "--force").exits(0);
    prove("1", "", "").exits(0);
}
