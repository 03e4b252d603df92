//! What can be seen of the libraries without running a prover.

use crate::folder::{EVAL, files_under};
use crate::support::{Sandbox, project};
use std::fs;
use std::path::Path;

/// The text of all the files under a folder of the checkout.
fn text_under(folder: &str, extension: &str) -> String {
    let folder = project(folder);
    let names =
        files_under(Path::new(&folder)).into_iter().filter(|name| name.ends_with(extension));
    names.map(|name| fs::read_to_string(Path::new(&folder).join(name)).unwrap()).collect()
}

#[test]
fn every_rule_has_its_lemma_in_both_libraries() {
    let table = fs::read_to_string(project("checker/src/rules/table.rs")).unwrap();
    let (_, names) = table.split_once("pub fn name(").unwrap();
    let (names, _) = names.split_once("\n    }\n").unwrap();
    let rules: Vec<&str> = names.split('"').skip(1).step_by(2).collect();
    assert!(rules.len() >= 29 && rules.contains(&"real_induction"), "{rules:?}");
    let (coq, isabelle) =
        (text_under("exporter/coq", ".v"), text_under("exporter/isabelle", ".thy"));
    for rule in rules {
        let (start, claim) = (format!("Lemma {rule}_sound "), format!(": sound ({rule} "));
        assert!(
            coq.lines().any(|line| line.starts_with(&start) && line.contains(&claim)),
            "{rule}"
        );
        assert!(isabelle.contains(&format!("\nlemma {rule}_sound: \"sound ({rule} ")), "{rule}");
    }
}

#[test]
fn the_library_and_the_examples_assume_nothing() {
    let text = text_under("exporter/isabelle", ".thy") + &text_under("examples/isabelle", ".thy");
    let forbidden =
        ["sorry", "oops", "axiomatization", "smt", "Skip_Proof", "add_oracle", "add_axiom"];
    let mut words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    assert_eq!(words.find(|word| forbidden.contains(word)), None);
}

#[test]
fn an_export_holds_the_whole_library() {
    let sandbox = Sandbox::new();
    let certificate = fs::read(project("corpus/basics/rotation/Rotation.dlc")).unwrap();
    sandbox.write("proofs/rotation.dlc", certificate);
    EVAL.export(&sandbox);
    let mut expected = files_under(Path::new(&project("exporter/isabelle")));
    expected.insert(expected.len() - 1, "Proofs/Rotation_Proof.thy".into());
    assert_eq!(files_under(&sandbox.path("eval")), expected);
    assert!(sandbox.text("eval/ROOT").ends_with("= DL +\n  theories\n    Rotation_Proof\n"));
}
