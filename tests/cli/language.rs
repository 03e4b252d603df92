//! Definitions, games, functions and primes, from the model to every view of a certificate.

use crate::support::{Sandbox, dlcheck, entry};
use serde_json::Value;

const FOLDED: &str = r#"ArchiveEntry "e"
Definitions
  Real unused = 7;
  Real limit = 10;
  Real reach(Real x, Real v) = x + v^2/2;
  Bool safe(Real x, Real v) <-> v >= 0 & reach(x, v) <= limit;
  HP brake ::= { {x'=v, v'=-1 & v>=0} };
End.
ProgramVariables Real x, v; End.
Problem safe(x, v) -> [{brake;}*@invariant(safe(x, v))] x <= limit End.
End."#;

const WRITTEN: &str = "safe(x, v) -> [{brake;}*](x <= limit)";
const DEFINED: &str = "where safe(x, v) <-> v >= 0 & reach(x, v) <= limit";

fn proved(model: &str, flags: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("m.kyx", model);
    sandbox.dlcert(&format!("prove m.kyx -o out --timeout 300 {flags}")).exits(0);
    sandbox
}

#[test]
fn an_auditor_reads_the_definitions_by_their_names() {
    let sandbox = proved(FOLDED, "");
    for command in ["check out --model m.kyx", "show out"] {
        let ran = sandbox.dlcert(command).exits(0).says(WRITTEN).says(DEFINED);
        assert!(!ran.stdout.contains("unused"));
    }
    sandbox.dlcert("show out").says("loop invariant safe(x, v)").says("[brake;]safe(x, v)");
    if let Some(dlcheck) = dlcheck() {
        sandbox.run(&dlcheck, "out").exits(0).says(WRITTEN).says(DEFINED);
    }
    sandbox.dlcert("report m.kyx out -o r.html").exits(0);
    assert!(sandbox.text("r.html").contains("<i>safe</i>(<i>x</i>, <i>v</i>) ↔"));
}

#[test]
fn the_statement_and_its_hash_are_those_of_the_expansion() {
    let sandbox = proved(FOLDED, "--no-hints");
    let (checked, listed) =
        (sandbox.dlcert("check out --json"), sandbox.dlcert("list m.kyx --json"));
    for field in ["statement", "statement_hash"] {
        assert_eq!(checked.column(field), listed.column(field));
    }
    assert_eq!(checked.column("written"), [WRITTEN]);
    assert_eq!(checked.rows()[0]["definitions"][0], "limit = 10");
    assert_eq!(sandbox.dlcert("prove m.kyx -o out --json").rows()[0]["cached"], true);
    sandbox.write("m.kyx", FOLDED.replace("limit = 10", "limit = 11"));
    sandbox.dlcert("check out --model m.kyx").exits(1).says("<= 11");
}

#[test]
fn a_call_that_needs_a_renaming_stays_expanded() {
    let model = r#"ArchiveEntry "e"
        Definitions Bool below(Real a) <-> \exists y y > a; Bool positive(Real a) <-> a > 0; End.
        ProgramVariables Real y; End. Problem positive(y) -> below(y) End. End."#;
    let written = proved(model, "").dlcert("check out --json").column("written");
    assert_eq!(written, [r"positive(y) -> \exists y_1 (y_1 > y)"]);
}

#[test]
fn a_package_says_which_format_its_certificates_need() {
    let with_exp = "Definitions import kyx.math.exp; End. Problem exp(x) >= exp(x) End.";
    for (model, version) in [
        (entry("e", "x > 0 -> [x := 2*x;]x > 0"), "1"),
        (entry("e", "x = 0 -> <{x := 1; -- x := 2;}>x > 0"), "2"),
        (entry("e", "[x' := 1;]x' > 0"), "2"),
        (with_exp.into(), "2"),
        (FOLDED.into(), "2"),
    ] {
        let sandbox = proved(&model, "");
        sandbox.dlcert("pack m.kyx out -o p.zip").exits(0);
        sandbox.dlcert("audit p.zip --unpack unpacked").exits(0);
        let index: Value = serde_json::from_str(&sandbox.text("unpacked/package.json")).unwrap();
        assert_eq!(index["certificate_format"], version, "{model}");
        sandbox.dlcert("export --to json out -o json").exits(0);
        let name = sandbox.names("json").remove(0);
        sandbox.dlcert(&format!("import json/{name} -o again.dlc")).exits(0);
        let [before, after] =
            ["out", "again.dlc"].map(|it| sandbox.dlcert(&format!("check {it} --json")));
        assert_eq!(before.column("hash"), after.column("hash"));
    }
}

#[test]
fn primes_and_unknown_programs_have_their_meaning_in_dl() {
    let rows = [
        ("", "[{x'=y}]x'=y", "proved"),
        ("", "[{x'=1}]x'=1 -> x'=1", "refuted"),
        ("", "[{x'=-y, y'=x}](x^2+y^2)'=0", "proved"),
        ("", r"x'>0 -> \forall x' [x':=x'^2;]x'>=0", "proved"),
        ("", "(x*y)' = x'*y + x*y'", "proved"),
        ("HP a;", "[a;](x>0 & y>0) -> [a;]x>0", "proved"),
        ("HP a; Real c;", "c>0 -> [a;]c>0", "proved"),
        ("HP a;", "x>0 -> [a;]x>0", "refuted"),
        ("HP a;", "[a;]true", "proved"),
        ("HG a;", "[a;]true", "refuted"),
    ];
    let model = rows.map(|(definitions, problem, _)| {
        format!(
            "ArchiveEntry \"{definitions} {problem}\" Definitions {definitions} End.
            ProgramVariables Real x, y; End. Problem {problem} End. End.\n"
        )
    });
    let sandbox = Sandbox::new();
    sandbox.write("m.kyx", model.concat());
    let ran = sandbox.dlcert("prove m.kyx -o out --json --timeout 300");
    assert_eq!(ran.column("status"), rows.map(|row| row.2), "{}", ran.stdout);
}
