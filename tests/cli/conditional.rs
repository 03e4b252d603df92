//! `prove --conditional`.

use crate::support::{Sandbox, entry};

/// True, but no invariant of real arithmetic shows that `x` stays even.
const OPEN: &str = "x=0 & y=0 -> [y:=y+1; {x:=x+2; y:=y+1; {y'=1}}*](x!=1001 & y>=0)";

fn with_open_entry() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("m.kyx", entry("Even", OPEN) + &entry("Easy", "x>0 -> x>=0"));
    sandbox
}

#[test]
fn open_goals_imply_the_entry_and_never_count_as_its_proof() {
    let sandbox = with_open_entry();
    let ran = sandbox.dlcert("prove m.kyx -o out --conditional --timeout 3 --json").exits(1);
    let ran = ran.notes("1 proved, 1 conditional");
    assert_eq!(ran.column("status"), ["conditional", "proved"]);
    assert_eq!(ran.column("certificate")[0], "out/Even.conditional.dlc");
    assert_eq!(ran.rows()[0]["goals"].as_array().unwrap().len(), 1);
    let checked = sandbox.dlcert("check out/Even.conditional.dlc --json").exits(0);
    assert_eq!(checked.column("entry"), ["Even (conditional on 1 open goal)"]);
    let statement = &checked.column("statement")[0];
    let own = &sandbox.dlcert("list m.kyx --json").column("statement")[0];
    assert!(statement.starts_with("\\forall ") && statement.ends_with(own), "{statement}");

    sandbox.dlcert("check out --model m.kyx").exits(1).says("conditional, not a proof");
    let all = sandbox.dlcert("check out --model m.kyx --require-all --allow-refutations");
    all.exits(1).notes("is not proved");
    sandbox.dlcert("pack m.kyx out -o p.zip").exits(1).notes("conditional, not a proof");
    let again = sandbox.dlcert("prove m.kyx -o out --timeout 1 --json").exits(1).notes("kept");
    assert_eq!(again.column("status"), ["unknown", "proved"]);
}

#[test]
fn the_conditional_certificate_makes_way_when_the_entry_changes() {
    let sandbox = with_open_entry();
    sandbox.dlcert("prove m.kyx -o out --conditional --timeout 2").exits(1);
    sandbox.write("m.kyx", entry("Even", "x=0 -> x<1") + &entry("Easy", "x>0 -> x>=0"));
    sandbox.dlcert("prove m.kyx -o out --conditional").exits(0);
    assert_eq!(sandbox.names("out"), ["Easy.dlc", "Even.conditional.dlc.stale", "Even.dlc"]);
}

#[test]
fn an_entry_of_another_logic_follows_from_the_goals_of_its_obligation() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "m.kyx",
        r#"ArchiveEntry "Even"
          Definitions Sort Car; End.
          ProgramVariables Real x(Car i); End.
          Problem \forall i:Car x(i)=0 -> [{\forall i:Car x(i):=x(i)+2;}*]\forall i:Car x(i)!=1001 End.
        End."#,
    );
    let ran = sandbox.dlcert("prove m.kyx -o out --conditional --timeout 3 --json").exits(1);
    assert_eq!(ran.column("status"), ["conditional"]);
    let checked = sandbox.dlcert("check out/Even.conditional.dlc --json").exits(0);
    assert_eq!(checked.column("logic"), ["QdL"]);
    let statement = &checked.column("statement")[0];
    let own = &sandbox.dlcert("list m.kyx --json").column("statement")[0];
    assert!(
        statement.starts_with(r"if \valid(\forall x_1 ") && statement.ends_with(own),
        "{statement}"
    );
    sandbox.dlcert("check out --model m.kyx").exits(1).says("conditional, not a proof");
    sandbox.dlcert("pack m.kyx out -o p.zip").exits(1).notes("conditional, not a proof");
    sandbox.dlcert("show out/Even.conditional.dlc").exits(0).says("logic: QdL");
}
