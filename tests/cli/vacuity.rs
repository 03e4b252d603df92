//! Theorems that are true and worthless, and some that only look so.

use crate::support::Sandbox;
use crate::tampering::Package;
use serde_json::Value;

fn model(problems: &[&str]) -> String {
    let entry = |(number, problem)| {
        format!(
            "ArchiveEntry \"e{number}\" Definitions Real T, f(Real x); Bool p(Real x); End.\n\
             ProgramVariables Real a, b, c, t, v, x, y; End. Problem {problem} End. End.\n"
        )
    };
    problems.iter().enumerate().map(entry).collect()
}

fn packed(model: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("m.kyx", model);
    sandbox.dlcert("prove m.kyx -o out").exits(0);
    sandbox.dlcert("pack m.kyx out -o p.zip").exits(0);
    sandbox
}

/// For each entry, the kinds of its checks: with `!` if refuted, and with `?` if undecided.
fn checks(sandbox: &Sandbox) -> Vec<String> {
    let brief = |check: &Value| {
        let mark = [("shown", ""), ("refuted", "!"), ("undecided", "?")];
        let (_, mark) = mark.iter().find(|(status, _)| check["status"] == *status).unwrap();
        format!("{}{mark}", check["kind"].as_str().unwrap())
    };
    let audit = &sandbox.dlcert("audit p.zip --json").exits(0).rows()[0];
    let of_entry = |entry: &Value| {
        entry["checks"].as_array().into_iter().flatten().map(brief).collect::<Vec<_>>().join(" ")
    };
    audit["entries"].as_array().unwrap().iter().map(of_entry).collect()
}

#[track_caller]
fn assert_checks(table: &[(&str, &str)]) -> Sandbox {
    let (problems, expected): (Vec<&str>, Vec<&str>) = table.iter().copied().unzip();
    let sandbox = packed(&model(&problems));
    assert_eq!(checks(&sandbox), expected);
    sandbox
}

#[test]
fn an_empty_model_is_named_as_such_wherever_it_is_shown() {
    let sandbox = packed(include_str!("../fixtures/empty-models.kyx"));
    let expected = [
        "assumptions loop! time! flow! domain",
        "assumptions loop time flow domain!",
        "assumptions loop time! flow domain",
        "assumptions flow! domain",
    ];
    assert_eq!(checks(&sandbox), expected);
    let strict = sandbox.dlcert("audit p.zip --require-nonvacuous").exits(1);
    strict.says(
        "\"clock never reset\" is vacuous; refuted: the loop can go on for longer than t <= 1",
    );
    sandbox.dlcert("report m.kyx out").exits(0).notes("\"flow cannot start\": refuted: the flow");
    let page = sandbox.text("report.html");
    assert!(page.contains("4 proved, but vacuous"));
    assert_eq!(page.matches("a check below is refuted").count(), 4);
}

#[test]
fn leaving_out_the_evidence_hides_nothing() {
    let sandbox = packed(&model(&["x > 1 -> [{x' = 1 & x < 0}] x > 7"]));
    let older = Package::open(&sandbox, "p.zip")
        .replacing("package.json", "_version\": \"", "_version\": \"0.")
        .replacing("package.json", "\"checks/001-e0.1.cert\",", "")
        .without("checks/001-e0.1.cert")
        .resealed();
    older.audit(&sandbox, "").exits(0).says("undecided: the flow");
    older.audit(&sandbox, "--require-nonvacuous").exits(1).says("refuted: the flow");
    let swapped = Package::open(&sandbox, "p.zip")
        .with("checks/001-e0.1.cert", sandbox.bytes("out/e0.dlc"))
        .resealed();
    swapped.audit(&sandbox, "").exits(1).says("\"checks/001-e0.1.cert\": added");
}

#[test]
fn each_kind_of_emptiness_is_refuted() {
    assert_checks(&[
        // The dead branch needs the proof's invariant.
        (
            "x = 0 -> [{x := x + 1; ++ ?x < 0; x := -9;}*@invariant(x >= 0)] x > -1",
            "assumptions loop branch branch!",
        ),
        ("[{a := 1; ++ a := -1;} ?a > 0;] a = 1", "run branch branch!"),
        ("x = 0 -> [x := 1;][?x = 2;] x = 3", "assumptions run run!"),
        ("x = 0 -> [{?x = 0; x := 1;}*] x >= 0", "assumptions loop!"),
        (
            "T = 0 & x = 0 -> [t := 0; {x' = 1, t' = 1 & t <= T}] x = 0",
            "assumptions run flow! domain",
        ),
        // The wrong variable is reset; a countdown is set only once.
        (
            "T > 0 & x > 0 -> [{c := 0; {x' = -x, t' = 1 & T >= t}}*] x > 0",
            "assumptions loop time! flow domain",
        ),
        (
            "x = 0 -> [t := 3; {{v := 1; ++ v := 2;} {x' = v, t' = -1 & t > 0}}*] x >= 0",
            "assumptions run loop time! branch branch flow domain",
        ),
        (
            "t = 0 & x = 0 -> [{{x' = 1, t' = 2 & t <= 2}}*] x <= 1",
            "assumptions loop time! flow domain",
        ),
        ("T < 5 & x = 0 -> [{x' = 1 & x <= T}] x < 6", "assumptions flow domain!"),
    ]);
}

#[test]
fn a_sound_model_passes() {
    let sandbox = assert_checks(&[
        (
            "T > 0 & v = 0 -> [{{a := 1; ++ ?v > 2; a := 0;} t := 0; {v' = a, t' = 1 & t <= T}}*] v >= 0",
            "assumptions loop time branch branch flow domain",
        ),
        // The clock runs on, and its start is noted.
        (
            "x = 0 -> [{c := t; {x' = 2, t' = 1 & t - c <= 1}}*] x >= 0",
            "assumptions loop time flow domain",
        ),
        // An event splits one flow in two.
        (
            "x <= 5 -> [{v := 0; {{x' = v & x <= 5} ++ {x' = v & x >= 5}}}*] x <= 5",
            "assumptions loop branch flow branch flow domain",
        ),
        // The first domain says nothing of the end.
        ("x = 0 -> [{x' = 1 & x <= 1}; {x' = -1}] x <= 1", "assumptions run flow flow"),
        ("x = 1 & y = 0 -> [{x' = y, y' = -x}] x <= 1", "assumptions flow"),
        ("x = 0 & y = 1 -> [{x' = 1 + x^2, y' = x & x >= 0}] y > 0", "assumptions flow domain"),
        // No rule shows that a flow exists where it is not Lipschitz.
        (
            "x = 0 & y = 1 -> [{x' = 1 + x^(1/2), y' = x & x >= 0}] y > 0",
            "assumptions flow? domain",
        ),
        ("x > 0 -> <x := 1;> x = 1", "assumptions"),
    ]);
    sandbox.dlcert("audit p.zip --require-nonvacuous").exits(0).says("undecided: the flow");
}

#[test]
fn satisfiable_assumptions_get_no_warning() {
    let variables: Vec<String> = (0..=100).map(|n| format!("x{n}")).collect();
    let chain = |relation: &str| {
        let links: Vec<String> = variables.windows(2).map(|pair| pair.join(relation)).collect();
        format!(
            "ArchiveEntry \"chain\" ProgramVariables Real {}; End. Problem {} -> x0 < x1 + 1 End. End.\n",
            variables.join(", "),
            links.join(" & ")
        )
    };
    let problems = [
        "a^3 = b^2 + 6 -> a > 0",
        "a^2 = 2 & b^2 = 3 & a < 0 & c > a*b & T > 1 -> a < 1",
        "p(x) -> p(x)",
        "p(x) & !p(y) & f(x) > f(y) + 1 -> f(x) > f(y)",
        "(\\forall x p(x)) & f(1) > 0 -> p(1)",
    ];
    let sandbox = Sandbox::new();
    sandbox.write("m.kyx", model(&problems) + &chain(" < ") + &chain(" + 1 <= "));
    let ran = sandbox.dlcert("prove m.kyx --json").exits(0);
    assert_eq!(ran.column("assumptions"), ["satisfiable"; 7]);
    sandbox.dlcert("pack m.kyx certificates -o p.zip").exits(0);
    assert!(
        !sandbox.dlcert("audit p.zip --require-nonvacuous").exits(0).stdout.contains("warning")
    );
    sandbox.write("m.kyx", model(&["p(x) & !p(y) & x = y -> x = y"]));
    assert_ne!(sandbox.dlcert("prove m.kyx --json").column("assumptions"), ["satisfiable"]);
}

#[test]
fn a_game_is_examined_by_its_plays_and_a_function_keeps_its_meaning() {
    assert_checks(&[
        ("[{?false;} x:=1;^@]x=7", "game!"),
        // Demon need never pick the second branch, but he can.
        ("[{x:=1; -- x:=2;} {?x=1; ++ ?x=2; x:=1;}]x=1", "game branch branch branch branch"),
        ("[{x:=1; -- x:=2;} {?x=1; ++ ?x=3; x:=1;}]x=1", "game! branch branch! branch branch!"),
    ]);
    let sandbox = Sandbox::new();
    sandbox.write("m.kyx", model(&[r"\sin(x) > 2 -> \sin(x) > 2"]));
    assert_ne!(sandbox.dlcert("prove m.kyx -o out --json").column("assumptions"), ["satisfiable"]);
}
