//! `dlcert lsp`, over the protocol.

use crate::editor::Editor;
use crate::support::{PLANT, Sandbox, entry};
use serde_json::{Value, json};

fn codes(marks: &[Value]) -> Vec<&str> {
    marks.iter().map(|mark| mark["code"].as_str().unwrap()).collect()
}

#[test]
fn each_entry_gets_its_verdict_and_keeps_it_while_another_is_edited() {
    let sandbox = Sandbox::new();
    let mut editor = Editor::open(&sandbox, "", PLANT);
    let verdicts = editor.verdicts(5);
    assert_eq!(codes(&verdicts)[..4], ["proved", "proved", "proved", "refuted"]);
    assert_eq!(verdicts[3]["range"]["start"], editor.position("ArchiveEntry \"Wrong\""));
    assert!(editor.hover("\"Wrong\"").starts_with("refuted: false where x = 3\n  start with"));
    let contradictory = |mark: &Value| mark["message"].to_string().contains("contradictory");
    assert!(editor.marks_when(|_| true).iter().any(contradictory));

    editor.replace("x - 4;", "/* \u{1f680} */ x - w;");
    let marks = editor.marks_when(|_| true);
    assert_eq!(codes(&marks).iter().filter(|code| **code == "proved").count(), 3);
    let error = marks.iter().find(|mark| mark["code"] == "error").unwrap();
    assert_eq!([&error["severity"], &error["range"]["start"]], [&json!(1), &editor.position("w;")]);

    editor.replace("w;", "2;");
    assert_eq!(codes(&editor.verdicts(5))[3], "proved");
    assert_eq!(editor.ask("documentSymbol", "Wrong")[3]["detail"], "proved");
    editor.replace("ArchiveEntry", "/* ArchiveEntry");
    editor.replace("/* \u{1f680} */", "");
    assert_eq!(codes(&editor.marks_when(|_| true)), ["error"]);
    assert!(sandbox.names("").is_empty());
}

#[test]
fn a_name_shows_its_definition_and_leads_to_it() {
    let sandbox = Sandbox::new();
    let model = "SharedDefinitions Real g = 9; /* gravity, *not* markup */ End.
        Lemma \"a\" ProgramVariables Real h; End. Problem h^2 >= -g End. End.
        ArchiveEntry \"b\" Definitions Bool low(Real y) <-> y < g; End.
        ProgramVariables Real h; End. Problem h < 1 -> low(h) End.
        Tactic \"t\" useLemma(\"a\") End. End.";
    let mut editor = Editor::open(&sandbox, "", model);
    assert_eq!(editor.hover("g End"), "Real g = 9\n\ngravity, *not* markup");
    assert_eq!(editor.hover("ow(h)"), "Bool low(Real y) <-> y < g");
    assert_eq!(editor.ask("hover", "Problem h < 1"), Value::Null);
    for (used, declared) in [
        ("low(h)", "low(Real"),
        ("g; End", "g = 9"),
        ("h < 1", "h; End. Problem h <"),
        ("a\")", "Lemma \"a"),
    ] {
        let found = editor.ask("definition", used);
        assert_eq!(
            [&found["uri"], &found["range"]["start"]],
            [&json!(editor.uri), &editor.position(declared)]
        );
    }
}

#[test]
fn an_action_inserts_the_invariant_that_was_found() {
    let sandbox = Sandbox::new();
    for (problem, before) in [
        ("x = 1 & y = 1 -> [{x := x + y; y := y + 1;}*] x > 0", "] x > 0"),
        ("x = 1 & y = 0 -> [{x' = y, y' = -x}] x <= 1", "] x <= 1"),
    ] {
        let mut editor = Editor::open(&sandbox, "", &entry("e", problem));
        assert_eq!(codes(&editor.verdicts(1)), ["proved"]);
        let edit =
            editor.ask("codeAction", "Problem")[0]["edit"]["changes"][&editor.uri][0].clone();
        let annotation = edit["newText"].as_str().unwrap();
        assert!(annotation.starts_with("@invariant(") && annotation.contains('y'), "{annotation}");
        assert_eq!(edit["range"]["start"], editor.position(before));
        editor.replace(before, &format!("{annotation}{before}"));
        assert_eq!(codes(&editor.verdicts(1)), ["proved"]);
        assert_eq!(editor.ask("codeAction", "Problem"), json!([]));
    }
}

#[test]
fn a_script_shows_its_goal_at_the_cursor_and_may_use_a_lemma_from_another_file() {
    let sandbox = Sandbox::new();
    let lemma = entry("Grows", "x > 0 -> [{x := 2*x;}*] x > 0");
    sandbox.write("lib/lemmas.kyx", lemma.replace("ArchiveEntry", "Lemma"));
    let model = "ArchiveEntry \"a\" ProgramVariables Real x; End.
        Problem x > 3 -> [{x := x + 1;}*] x > 0 End.
        Tactic \"t\" implyR(1); loop(\"x > 2\", 1); <(\"Init\": QE, \"Post\":  QE, \"Step\": auto) End. End.
        ArchiveEntry \"b\" ProgramVariables Real x; End. Problem x > 0 -> [{x := 2*x;}*] x > 0 End.
        Tactic \"t\" useLemma(\"Grows\", \"prop\") End. End.";
    let mut editor = Editor::open(&sandbox, "--scripts only", model);
    assert_eq!(codes(&editor.verdicts(2)), ["proved", "proved"]);
    assert!(editor.hover("implyR").contains("x > 3 -> ["));
    let post = editor.hover("QE, \"Step");
    assert!(
        post.starts_with("goal 1 of 1:") && post.contains("x > 2") && !post.contains('['),
        "{post}"
    );
    assert!(editor.hover("x > 2").starts_with("Real x\n\ngoal 1 of 1:"));
    editor.replace("implyR(1)", "andR(1)");
    let marks = editor.marks_when(|marks| codes(marks).contains(&"script"));
    let fault = marks.iter().find(|mark| mark["code"] == "script").unwrap();
    assert_eq!(fault["range"]["start"], editor.position("andR"));
}

#[cfg(target_os = "linux")]
#[test]
fn an_edit_ends_the_search() {
    use crate::supervision::{search_process, signal};
    let sandbox = Sandbox::new();
    let entries: String = (0..600).map(|n| entry(&format!("e{n}"), "x^2 >= 0")).collect();
    let mut editor = Editor::open(&sandbox, "--timeout 1000", &entries);
    editor.verdicts(1);
    let searcher = search_process(&editor.server);
    signal(&sandbox, "STOP", &searcher);
    editor.replace(&entries, &entry("new", "x > 0"));
    assert_eq!(codes(&editor.verdicts(1)), ["refuted"]);
    // The server waits for its searches before it ends, and the stopped one would never answer.
    editor.request("shutdown", Value::Null).unwrap();
    editor.notify("exit", Value::Null);
    assert!(editor.server.wait().unwrap().success());
    assert!(!std::path::Path::new(&format!("/proc/{searcher}")).exists());
}

#[test]
fn a_wrong_message_gets_an_error_and_ends_nothing() {
    let sandbox = Sandbox::new();
    let mut editor = Editor::open(&sandbox, "--stdio", "");
    let far = json!({ "line": u64::MAX, "character": u64::MAX });
    assert_eq!(editor.request("textDocument/rename", json!({})).unwrap_err().code, -32601);
    assert_eq!(editor.request("textDocument/hover", json!(7)).unwrap_err().code, -32602);
    editor.notify("textDocument/didChange", json!({ "textDocument": { "uri": "file:///other" } }));
    for uri in [editor.uri.clone(), "untitled:1".into()] {
        let asked = json!({ "textDocument": { "uri": uri }, "position": far });
        assert_eq!(editor.request("textDocument/hover", asked).unwrap(), Value::Null);
    }
    editor.notify("exit", Value::Null);
    assert_eq!(editor.server.wait().unwrap().code(), Some(1));
    sandbox.run_with_input(crate::support::DLCERT, "lsp", "hello\n").exits(2).notes("protocol");
}
