//! `prove` and `list`.

use crate::support::{PLANT, Sandbox, entry, project, require};
use std::path::Path;

#[test]
fn every_verdict_has_its_fields() {
    let sandbox = Sandbox::new();
    sandbox.write("m.kyx", format!("{PLANT}{}", entry("Typo", "z > 0")));
    let ran =
        sandbox.dlcert("prove m.kyx -o out --json --jobs 3").exits(2).notes("6 entries: 3 proved");
    assert_eq!(ran.column("entry"), ["Braking", "Spiral", "Vacuous", "Wrong", "Hole", "Typo"]);
    assert_eq!(
        ran.column("status"),
        ["proved", "proved", "proved", "refuted", "unsupported", "error"]
    );
    assert_eq!(
        ran.column("assumptions"),
        ["satisfiable", "satisfiable", "contradictory", "", "", ""]
    );
    let files =
        ["out/Braking.dlc", "out/Spiral.dlc", "out/Vacuous.dlc", "out/Wrong.refutation.dlc"];
    assert_eq!(ran.column("certificate")[..4], files);
    for (reason, part) in
        ran.column("reason")[3..].iter().zip(["x = 3", "exercise", "`z` is not declared"])
    {
        assert!(reason.contains(part), "{reason}");
    }
    assert!(ran.rows().iter().all(|row| row["seconds"].is_number()));
    assert_eq!(sandbox.names("out").len(), 4);
    let listed = sandbox.dlcert("list m.kyx --json").exits(2);
    assert_eq!(listed.column("status"), ["ok", "ok", "ok", "ok", "unsupported", "error"]);
    assert_eq!(listed.column("statement")[3], "x = 3 -> [x:=x - 4;](x >= 0)");
}

#[test]
fn the_exit_code_speaks_of_the_chosen_entries() {
    let sandbox = Sandbox::with_plant();
    sandbox
        .dlcert("prove plant.kyx --entry Spiral --entry Braking")
        .exits(0)
        .says("the assumptions hold where");
    assert_eq!(sandbox.names("certificates"), ["Braking.dlc", "Spiral.dlc"]);
    sandbox
        .dlcert("prove plant.kyx --entry Vacuous")
        .exits(0)
        .says("warning: the assumptions are contradictory");
    sandbox.dlcert("prove plant.kyx --entry Hole").exits(1);
    sandbox.dlcert("prove plant.kyx --entry spir").exits(2).notes("did you mean \"Spiral\"?");
}

#[test]
fn the_same_model_gives_the_same_bytes() {
    let sandbox = Sandbox::with_plant();
    sandbox.dlcert("prove plant.kyx -o again --jobs 1").exits(1);
    for name in sandbox.names("proofs") {
        assert_eq!(sandbox.text(&format!("proofs/{name}")), sandbox.text(&format!("again/{name}")));
    }
}

#[test]
fn hints_are_ignored_on_request() {
    let sandbox = Sandbox::new();
    sandbox.write("m.kyx", entry("e", "x = 9 -> [{x := x + 1;}*@invariant(x >= 7.125)] x >= 0"));
    for (flag, uses_hint) in [("", true), ("--no-hints", false)] {
        sandbox.dlcert(&format!("prove m.kyx -o out --force {flag}")).exits(0);
        assert_eq!(sandbox.dlcert("show out").stdout.contains("invariant x >= 7.125"), uses_hint);
    }
}

#[test]
fn names_that_give_one_file_name_lose_nothing() {
    let sandbox = Sandbox::new();
    let names = ["a b", "a/b", "A B", "a-b-2", "../../a b", "\u{1b}[2J\u{202e}"];
    sandbox.write("m.kyx", names.map(|name| entry(name, "x = x")).concat());
    sandbox.write("other.kyx", entry("a?b", "y = y"));
    let ran = sandbox.dlcert("prove m.kyx -o out").exits(0);
    assert!(!ran.stdout.contains(['\u{1b}', '\u{202e}']));
    sandbox.dlcert("prove other.kyx -o out").exits(0);
    sandbox.dlcert("prove m.kyx -o out").exits(0);
    let mut found = sandbox.dlcert("check out --json").exits(0).column("entry");
    let mut expected = [&names[..], &["a?b"]].concat();
    found.sort();
    expected.sort();
    assert_eq!(found, expected);
    assert_eq!(sandbox.names(""), ["m.kyx", "other.kyx", "out"]);
}

#[test]
fn a_stale_certificate_is_set_aside() {
    let sandbox = Sandbox::new();
    sandbox.write("m.kyx", entry("e", "x > 1 -> x > 0"));
    sandbox.dlcert("prove m.kyx -o out").exits(0);
    let earlier = sandbox.text("out/e.dlc");
    sandbox.write("m.kyx", entry("e", "x > 1 -> x > 2"));
    sandbox.dlcert("prove m.kyx -o out").exits(1).says("refuted").notes("e.dlc.stale");
    assert_eq!(sandbox.names("out"), ["e.dlc.stale", "e.refutation.dlc"]);
    assert_eq!(sandbox.text("out/e.dlc.stale"), earlier);
}

#[test]
fn an_entry_whose_certificate_is_not_written_or_not_accepted_is_not_proved() {
    let sandbox = Sandbox::new();
    sandbox.write("m.kyx", entry("e", "x > 1 -> x > 0"));
    let refused = sandbox
        .dlcert("prove m.kyx -o out --json --max-file-bytes 150")
        .exits(1)
        .says("--max-file-bytes 150");
    sandbox.write("out/e.dlc/obstacle", "");
    let unwritten = sandbox.dlcert("prove m.kyx -o out --json").exits(2).says("cannot write");
    for ran in [refused, unwritten] {
        assert_eq!([ran.column("status"), ran.column("certificate")], [["unknown"], [""]]);
    }
}

#[test]
fn a_lemma_may_come_later_and_need_not_be_chosen() {
    let sandbox = Sandbox::new();
    let (program, hint) = ("{x := x - y; y := x + y;}*", "x^3 = x & y^3 = y & x*y >= 0");
    let lemma = entry("lemma", &format!("x = 1 & y = 0 -> [{program}@invariant({hint})] x != 0.5"));
    let user = entry("user", &format!("y = 0 & x = 1 -> [{program}] x != 0.5"));
    let tactic = "End.\nTactic \"t\" useLemma(\"lemma\") End.\nEnd.";
    sandbox.write("m.kyx", user.replace("End.\nEnd.", tactic) + &lemma);
    sandbox.dlcert("prove m.kyx --entry user -o out").exits(0);
    sandbox.dlcert("show out/user.dlc").says(hint);
}

#[test]
fn nothing_invalid_is_proved() {
    let sandbox = Sandbox::new();
    for file in ["cases/invalid.kyx", "benchmarks/counterexample.kyx"] {
        let model = project(&format!("../shared/{file}"));
        if require(&model, Path::new(&model).is_file()) {
            let ran = sandbox.dlcert_with("prove --json --timeout 1 -o out", &[&model]).exits(1);
            let statuses = ran.column("status");
            assert!(
                statuses.contains(&"refuted".into()) && !statuses.contains(&"proved".into()),
                "{}",
                ran.stdout
            );
        }
    }
}
