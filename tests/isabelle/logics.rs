//! Statements of the other logics.

use crate::folder::{EVAL, Isabelle, NO_EVAL};
use crate::proofs::{formula, tautology};
use crate::support::{Sandbox, project};
use crate::theories::USES_HOLS_NAMES;
use dlcert_formats::extended_certificate_text;
use dlcheck::Limits;
use dlcheck::certificate::Claim;
use dlcheck::logics::{Extended, Logic};
use dlcheck::record::Field::{self, Word};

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
fn a_theory_proves_its_statement_and_names_its_premise() {
    for (certificate, shown, theorem) in [
        ("dtl/train/The-speed-stays-nonnegative", r"\always", r#"valid: "extended_valid"#),
        (
            "dal/constraints-false/A-jump-does-not-assign-in-turn.refutation",
            "(Jump",
            r#"not_valid: "\<not> extended_valid"#,
        ),
        ("pdtl/axioms/The-exact-closure", "(Closure", r#"valid: "extended_valid"#),
        ("qdl/calculus/A-function-of-two-objects", "(Slot ", r#"valid: "qdl_valid"#),
        ("sdl/choice/Two-coins", "The statement is in SdL:", r#"valid: "sdl_valid"#),
        (
            "sdl/bounds/The-chance-to-leave-at-the-top",
            "(Escape",
            "valid:\n  assumes flows: flows_exist\n  shows \"sdl_valid",
        ),
    ] {
        let (_, text) = exported(certificate);
        let theorem = format!("theorem statement_{theorem} statement\"\n");
        assert!(text.contains(shown) && text.contains(&theorem), "{text}");
        assert_eq!(text.contains("has the premise"), theorem.contains("assumes"), "{text}");
    }
}

#[test]
fn no_logic_hides_hols_names() {
    let Some(isabelle) = Isabelle::find() else { return };
    for certificate in
        ["pdtl/axioms/Test", "qdl/calculus/The-Barcan-formula", "sdl/bounds/The-supremum-of-a-test"]
    {
        let (sandbox, text) = exported(certificate);
        let path = format!("eval/Proofs/{}", sandbox.names("eval/Proofs")[0]);
        sandbox.write(
            &path,
            format!("{}{USES_HOLS_NAMES}\nend\n", text.strip_suffix("end\n").unwrap()),
        );
        isabelle.check(&sandbox, EVAL).exits(0);
    }
}

#[test]
fn a_statement_too_large_to_read_is_proved_all_the_same() {
    let large = (0..12).fold(formula("x > 0"), |p, _| p.and(&p));
    let node = |record: &[Field]| Logic::Dtl.node(record, &Limits::default()).unwrap();
    let test = node(&[Word("test"), Field::Formula(large)]);
    let always = node(&[Word("box_always"), test, Field::Formula(formula("y > 0"))]);
    let statement = Extended::new(Logic::Dtl, &node(&[Word("imply"), always.clone(), always]));
    let proof = tautology(&formula("y > 0"));
    let text = extended_certificate_text("Large", Claim::Proves, &statement.unwrap(), &[], &proof);
    let sandbox = Sandbox::new();
    sandbox.write("proofs/large.dlc", text);
    for mode in [EVAL, NO_EVAL] {
        mode.export(&sandbox);
        let theory = sandbox.text(&format!("{}/Proofs/Large_Proof.thy", mode.folder));
        assert!(theory.len() < 4000 && theory.contains("extended_valid statement"), "{theory}");
        Isabelle::find().inspect(|isabelle| isabelle.accepts(&sandbox, mode));
    }
}

#[test]
fn an_obligation_proves_no_other_statement() {
    let Some(isabelle) = Isabelle::find() else { return };
    let (sandbox, honest) = exported("dtl/liveness/A-state-before-a-failed-test-is-reached");
    assert_eq!(honest.matches("(DiamondEventually").count(), 1, "{honest}");
    let path = format!("eval/Proofs/{}", sandbox.names("eval/Proofs")[0]);
    sandbox.write(&path, honest.replace("(DiamondEventually", "(DiamondAlways"));
    isabelle.check(&sandbox, EVAL).exits(1).says("does not reduce to the obligation");
}
