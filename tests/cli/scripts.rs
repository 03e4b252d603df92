//! `prove` on entries with proof scripts.

use crate::support::{Sandbox, project, require};
use std::path::Path;

const SCRIPTS: &str = include_str!("../fixtures/scripts.kyx");

fn scripted(name: &str, problem: &str, script: &str) -> String {
    format!(
        "ArchiveEntry \"{name}\"\nProgramVariables Real x, y; End.\nProblem {problem} End.\n\
        Tactic \"t\"\n{script}\nEnd.\nEnd.\n"
    )
}

fn with_model(text: impl AsRef<[u8]>) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("m.kyx", text);
    sandbox
}

#[test]
fn scripts_alone_give_certificates() {
    let sandbox = with_model(SCRIPTS);
    let ran = sandbox.dlcert("prove m.kyx -o out --scripts only --timeout 600").exits(0);
    assert!(!ran.stderr.contains("warning"), "{}", ran.stderr);
    sandbox.dlcert("check out --model m.kyx --require-all").exits(0);
}

#[test]
fn no_script_proves_a_false_twin() {
    let twins = [
        ("Drain, with other names and a term for a constant", "k > 0 & level", "k < 0 & level"),
        ("Hoist", "++ a := -brake;", "++ a := -brake/2;"),
        ("Cooling, for as long as it is hot", "x <= 5 - t)", "x <= 5 - 3*t)"),
        ("Two dampers: stability", "{p' = -2*p - 3*q", "{p' = 2*p - 3*q"),
    ];
    for (entry, right, wrong) in twins {
        assert!(SCRIPTS.contains(right));
        let sandbox = with_model(SCRIPTS.replace(right, wrong));
        let ran =
            sandbox.dlcert_with("prove m.kyx --scripts only --json --timeout 2 --entry", &[entry]);
        assert_eq!(ran.exits(1).column("status"), ["unknown"], "{entry}");
    }
}

#[test]
fn a_stale_script_costs_nothing_and_is_reported() {
    let problem = "x > 0 -> [{x := x + 1;}*] x > 0";
    for (script, warning) in [
        ("implyR(1); (", "m.kyx:6:1: warning: the script is not run: expected a tactic"),
        (
            "implyR(1); frobnicate(1)",
            "m.kyx:5:12: warning: `frobnicate` fails: there is no such tactic\n  -1: x > 0\n",
        ),
        ("implyR(1); loop(\"x > z\", 1); doall(auto)", "m.kyx:5:18: warning: `z` is not declared"),
        ("implyR(1); loop(\"x > 1\", 1); <(QE, QE, auto)", "m.kyx:5:32: warning: this step fails"),
        ("implyR(1); andR(1)", "m.kyx:5:12: warning: `andR` fails"),
    ] {
        let sandbox = with_model(scripted("e", problem, script));
        let ran = sandbox.dlcert("prove m.kyx --scripts only --json").exits(1).notes(warning);
        assert_eq!(ran.column("status"), ["unknown"]);
        sandbox.dlcert("prove m.kyx -o first").exits(0);
        let ran = sandbox.dlcert("prove m.kyx -o hints --scripts hints").exits(0);
        assert!(!ran.stderr.contains("warning"), "{}", ran.stderr);
    }
}

#[test]
fn todo_shows_its_goal_and_leaves_it_open() {
    let script = "implyR(1); loop(\"x > 0\", 1); <(id, id,\ntodo)";
    let sandbox = with_model(scripted("e", "x > 0 -> [{x := x + 1;}*] x > 0", script));
    let goal = "m.kyx:6:1: note: todo\n  -1: x > 0\n  ==>\n   1: [x:=x + 1;](x > 0)";
    let ran = sandbox.dlcert("prove m.kyx --scripts only --json").exits(1).notes(goal);
    let goals = &ran.rows()[0]["goals"];
    assert_eq!(goals.as_array().unwrap().len(), 1);
    assert_eq!((&goals[0]["line"], &goals[0]["path"][0]), (&6.into(), &"Step".into()));
}

#[test]
fn the_search_s_progress_is_a_script_that_ends_in_its_open_goals() {
    // It is true, since x stays even.
    let problem = "x = 2 -> [{x := x + 2; ++ x := 2*x;}*@invariant(x > 0 & x != 99)] x != 99";
    let model = |script: &str| scripted("e", problem, script);
    let ran =
        with_model(model("auto")).dlcert("prove m.kyx --print-script --json --timeout 3").exits(1);
    let script = ran.column("script").remove(0);
    assert!(script.contains("loop(") && script.contains("todo"), "{script}");
    let pasted = with_model(model(&script));
    let ran = pasted.dlcert("prove m.kyx --scripts only --json").exits(1);
    assert!(!ran.stderr.contains("warning"), "{}", ran.stderr);
    assert_eq!(ran.rows()[0]["goals"].as_array().unwrap().len(), script.matches("todo").count());
}

#[test]
fn a_lemma_may_be_in_another_file_and_says_where_it_does_not_fit() {
    let sandbox = with_model(scripted("Grows", "x > 0 -> [{x' = x^2}] x > 0", "implyR(1); dI(1)"));
    let user = |problem| scripted("User", problem, "useLemma(\"Grows\")");
    sandbox.write("n.kyx", user("y > 0 -> [{y' = y^2}] y > 0"));
    sandbox.dlcert("prove n.kyx m.kyx --scripts only --entry User").exits(0);
    sandbox
        .dlcert("prove n.kyx --scripts only --force")
        .exits(1)
        .notes("no other entry of dL is called \"Grows\"");
    sandbox.write("n.kyx", user("y > 0 -> [{y' = y^4}] y > 0"));
    sandbox
        .dlcert("prove n.kyx m.kyx --entry User")
        .exits(0)
        .notes("it has `x^2` where the goal has `y^4`");
}

#[test]
fn the_shared_cases_of_scripts_are_proved() {
    let folder = project("../shared/cases/scripts");
    if require("../shared", Path::new(&folder).is_dir()) {
        for file in [
            "box-assumed-under-quantifiers",
            "constant-fact-through-a-variable",
            "lemma-renamed",
            "named-ghost-in-a-cut",
        ] {
            Sandbox::new()
                .dlcert_with("prove --timeout 600", &[&format!("{folder}/{file}.kyx")])
                .exits(0);
        }
    }
}

#[test]
fn the_manual_s_example_shows_its_goal_and_is_then_proved() {
    let manual = include_str!("../../docs/scripts.md");
    let block = |kind: &str| manual.split(kind).nth(1).unwrap().split("```").next().unwrap();
    let (model, (_, shown)) = (block("```kyx\n"), block("```text\n").split_once('\n').unwrap());
    let sandbox = Sandbox::new();
    sandbox.write("tank.kyx", model);
    sandbox.dlcert("prove tank.kyx --scripts only").exits(1).notes(shown);
    let rest = manual.split("Put `").nth(1).unwrap().split('`').next().unwrap();
    sandbox.write("tank.kyx", model.replace("todo", rest));
    sandbox.dlcert("prove tank.kyx --scripts only").exits(0);
}

#[test]
fn a_script_that_splits_without_end_leaves_the_entry_to_the_search() {
    let cases: Vec<String> = (1..=40).map(|n| format!("(y > {n} | y < -{n})")).collect();
    let problem = format!("{} & x > 0 -> x > -1", cases.join(" & "));
    let sandbox = with_model(scripted("e", &problem, "prop; doall(QE)"));
    sandbox.dlcert("prove m.kyx --timeout 600").exits(0).notes("the script stops");
}
