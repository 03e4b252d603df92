//! Statements of the other logics: proved, left to a named premise, or only shown.

use crate::folder::{EVAL, Isabelle};
use crate::support::{Sandbox, project};

/// The sandbox with the export of a certificate of the corpus, and the text of its theory.
fn exported(certificate: &str) -> (Sandbox, String) {
    let sandbox = Sandbox::new();
    let content = std::fs::read(project(&format!("corpus/{certificate}.dlc"))).unwrap();
    sandbox.write("proofs/one.dlc", content);
    EVAL.export(&sandbox);
    let text = sandbox.text(&format!("eval/Proofs/{}", sandbox.names("eval/Proofs")[0]));
    (sandbox, text)
}

#[test]
fn a_theory_says_what_it_leaves_to_dlcheck() {
    for (certificate, shown, theorem, has_gap) in [
        ("dtl/train/The-speed-stays-nonnegative", r"\always", "statement_valid", false),
        ("dal/constraints/An-input-varies-over-time", "(Flow ", "statement_valid", false),
        (
            "dal/constraints-false/A-jump-does-not-assign-in-turn.refutation",
            "(Jump ",
            "statement_not_valid",
            false,
        ),
        ("dal/constraints/Decay-passes-any-positive-bound", "(Variant ", "statement_valid", false),
        ("pdtl/closure/A-point-off-the-line", "(AlmostAlways ", "statement_valid", false),
        ("qdl/creation/All-objects-change-at-once", "(UpdateAll ", "statement_valid", false),
        ("sdl/choice/Two-coins", "The statement is in SdL:", "obligation_valid", true),
    ] {
        let (_, text) = exported(certificate);
        assert!(
            text.contains(shown) && text.contains(&format!("thm_oracles {theorem}\n")),
            "{text}"
        );
        assert_eq!(text.contains("dlcheck alone"), has_gap, "{text}");
    }
}

#[test]
fn an_obligation_proves_no_other_statement() {
    let Some(isabelle) = Isabelle::find() else { return };
    let (sandbox, honest) = exported("dtl/liveness/A-state-before-a-failed-test-is-reached");
    assert_eq!(honest.matches("(DiamondEventually ").count(), 1, "{honest}");
    let path = format!("eval/Proofs/{}", sandbox.names("eval/Proofs")[0]);
    sandbox.write(&path, honest.replace("(DiamondEventually ", "(DiamondAlways "));
    isabelle.check(&sandbox, EVAL).exits(1).says("does not reduce to the obligation");
}
