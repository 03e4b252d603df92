//! The JSON form and the SMT-LIB leaves.

use crate::is_available;
use dlcert_formats::json::{SCHEMA, from_json, to_json};
use dlcert_formats::{Proof, certificate_text, parse_formula, smtlib};
use dlcheck::Limits;
use dlcheck::Rule;
use dlcheck::certificate::{Certificate, Claim};
use dlcheck::sequent::{Sequent, Side};
use dlcheck::syntax::{Witness, WitnessKind};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::process::Command;

/// The proof that the manual shows.
fn example() -> Value {
    let manual =
        std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/json.md"));
    let manual = manual.unwrap();
    serde_json::from_str(manual.split("```json").nth(1).unwrap().split("```").next().unwrap())
        .unwrap()
}

fn import(document: &Value) -> Result<String, String> {
    from_json(document.to_string().as_bytes(), &Limits::default())
        .map_err(|error| error.to_string())
}

fn certificates_in(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|item| item.unwrap().path());
    let all =
        paths.flat_map(|path| if path.is_dir() { certificates_in(&path) } else { vec![path] });
    all.filter(|path| path.extension().is_some_and(|extension| extension == "dlc")).collect()
}

#[test]
fn the_example_of_the_manual_is_a_proof() {
    let verified =
        dlcheck::check(import(&example()).unwrap().as_bytes(), &Limits::default()).unwrap();
    assert_eq!(verified.certificate().statement.to_string(), "x^2 >= 0");
}

#[test]
fn a_round_trip_keeps_every_byte() {
    let mut odd = example();
    odd["entry"] = json!("\"(x) \\u{41} \u{202e}\n𝛼");
    let corpus = certificates_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../corpus"));
    let corpus = corpus.iter().map(|path| std::fs::read_to_string(path).unwrap());
    for text in corpus.chain([import(&odd).unwrap()]) {
        let saved = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let exported = to_json(saved.as_bytes(), &Limits::default()).unwrap();
        assert!(exported.is_ascii());
        assert_eq!(from_json(exported.as_bytes(), &Limits::default()).unwrap(), text);
    }
}

#[test]
fn repeated_and_unused_records_do_not_change_the_certificate() {
    let mut document = example();
    let records = document["records"].as_array_mut().unwrap();
    records.extend([records[0].clone(), json!({"kind": "true"})]);
    assert_eq!(import(&document), import(&example()));
}

#[test]
fn a_wrong_document_is_refused_with_its_place() {
    for (pointer, value, expected) in [
        ("/format", json!("other"), "\"format\" must be"),
        ("/version", json!("3"), "unknown format version"),
        ("/claim", json!("assumes"), "\"claim\" must be"),
        ("/proof", json!(9), "in \"proof\": 9 is not the position"),
        ("/records/0/fields/0", json!(0), "records[0]: 0 is not the position"),
        ("/records/0/fields/0", json!("a b"), "records[0]: \"a b\" is not a name"),
        ("/records/0/kind", json!("var \"x\")\n(var"), "records[0]: \"kind\" must be given"),
        (
            "/records/0",
            json!({"kind": "var", "feilds": []}),
            "records[0]: unknown member \"feilds\"",
        ),
        ("/records/1/fields/0/fields/1", json!("3"), "records[3]: rule arithmetic: "),
    ] {
        let mut document = example();
        *document.pointer_mut(pointer).unwrap() = value;
        let error = import(&document).unwrap_err();
        assert!(error.starts_with(expected), "{error}");
    }
    let error = from_json("[".repeat(100_000).as_bytes(), &Limits::default()).unwrap_err();
    assert!(error.message.starts_with("not a proof in dlcert's JSON form"));
}

#[test]
fn the_schema_asks_for_what_the_importer_asks_for() {
    let schema: Value = serde_json::from_str(SCHEMA).unwrap();
    for key in example().as_object().unwrap().keys() {
        assert!(schema["properties"].get(key).is_some(), "{key}");
    }
    for key in schema["required"].as_array().unwrap() {
        let mut document = example();
        document.as_object_mut().unwrap().remove(key.as_str().unwrap());
        assert!(import(&document).unwrap_err().contains("missing field"), "{key}");
    }
}

/// The leaf of a step that claims the comparison, rightly or not.
fn leaf(claim: &str) -> String {
    let claim = parse_formula(claim).unwrap();
    let rule = Rule::Arithmetic(Witness::new(WitnessKind::Hypothesis(Side::Right.of(&claim))));
    let proof = Proof::stated(Sequent(vec![Side::Right.of(&claim)]), rule, Vec::new());
    let text = certificate_text("name\n(assert false)", Claim::Proves, &claim, &proof);
    let certificate = Certificate::read(text.as_bytes(), &Limits::default()).unwrap();
    smtlib::leaves(&certificate).map(|leaf| leaf.text).collect()
}

#[test]
fn z3_finds_a_leaf_unsatisfiable_exactly_when_its_step_is_true() {
    if !is_available("Z3", Command::new("z3").arg("--version").output().is_ok()) {
        return;
    }
    let long = "(a+b+c+d+e+f+g+h+i+j)";
    for (claim, answer) in [
        ("(x-y)^2 + 0.5 > 0", "unsat"),
        ("(x-y)^3 >= 0", "sat"),
        ("x^0 + x^1 = 1 - -x", "unsat"),
        ("x/2 + x/(1+1) = x", "unsat"),
        ("(x+y)/z = x/z + y/z", "unsat"),
        ("(x+y)/0 = x/0 + y/0", "unsat"),
        ("x/x = 1", "sat"),
        ("let*and + abs(x)^2 != and*let - 1", "unsat"),
        ("f(x) = f(y)", "sat"),
        ("x' = x", "sat"),
        ("x'^2 + \\sin(x)^2 >= 0", "unsat"),
        (&format!("{long}*x = x*{long}"), "unsat"),
    ] {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(file.path(), leaf(claim)).unwrap();
        // Z3 remarks on an answer that is not the file's stated status, after giving it.
        let output = Command::new("z3").arg("-smt2").arg(file.path()).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stdout).lines().next(), Some(answer), "{claim}");
    }
}
