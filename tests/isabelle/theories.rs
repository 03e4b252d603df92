//! The generated theories: what they say, and that Isabelle really checks them.

use crate::folder::{EVAL, Isabelle, NO_EVAL};
use crate::proofs::{certificate, formula, tautology, with_coefficients};
use crate::support::{Sandbox, entry, project};

/// It holds only if these names, which the library has too, still mean HOL's.
pub const USES_HOLS_NAMES: &str = r#"lemma "Not (Min {1, 2} = Max {1, 2 :: nat}) \<and> Sum {0 :: nat} = 0 \<and>
    {} \<in> Pow A \<and> All (\<lambda>x. x = x) \<and> monotone (=) (=) id \<and> cut f {} x = (\<lambda>_. undefined)"
  by (simp add: monotone_def cut_def)
"#;

#[test]
fn a_theory_states_its_theorem_and_lemmas_in_the_models_names() {
    let sandbox = Sandbox::new();
    let growth = "x >= 1 -> [{{x' = 2}}*@invariant(x >= 1)]x > 0.5";
    sandbox.write("model.kyx", entry("growth", growth) + &entry("wrong", "x > 0 -> x/3 > y^2"));
    sandbox.dlcert("prove model.kyx -o proofs").exits(1);
    sandbox.dlcert("export --to coq --no-eval proofs -o coq").exits(2).notes("--no-eval");
    for (mode, uses_eval) in [(EVAL, true), (NO_EVAL, false)] {
        mode.export(&sandbox);
        let read = |name| sandbox.text(&format!("{}/Proofs/{name}_Proof.thy", mode.folder));
        let both = read("Growth") + &read("Wrong");
        for expected in [
            r"\<lbrace>x \<ge> 1 \<longrightarrow> [{x\<acute> = 2 & \<top>}\<^sup>*] x > 0.5\<rbrace>",
            "lemma loop_invariant_1:\n  \"entails [",
            "theorem statement_valid: \"valid statement\"",
            "thm_oracles statement_valid",
            r#"theorem statement_not_valid: "\<not> valid statement""#,
        ] {
            assert!(both.contains(expected), "no {expected} in\n{both}");
        }
        assert_eq!(both.contains("eval"), uses_eval, "{both}");
        Isabelle::find().inspect(|isabelle| isabelle.accepts(&sandbox, mode));
    }
}

#[test]
fn the_worked_examples_are_checked() {
    let Some(isabelle) = Isabelle::find() else { return };
    let sandbox = Sandbox::new();
    let example =
        |name| std::fs::read_to_string(project(&format!("examples/isabelle/{name}"))).unwrap();
    sandbox.write("model.kyx", example("oscillator.kyx"));
    sandbox.dlcert("prove model.kyx -o proofs").exits(0);
    sandbox.write("car.kyx", example("../../corpus/basics/braking-car.kyx"));
    sandbox.dlcert("prove car.kyx -o proofs").exits(0);
    sandbox.write("bearings.kyx", example("bearings.kyx"));
    sandbox.dlcert("prove --conditional bearings.kyx -o proofs").exits(1);
    NO_EVAL.export(&sandbox);
    sandbox.write("no-eval/ROOT", sandbox.text("no-eval/ROOT") + &example("ROOT"));
    for name in ["Bearings.thy", "Braking.thy", "Energy.thy", "NotValid.thy"] {
        sandbox.write(&format!("no-eval/{name}"), example(name));
    }
    isabelle.accepts(&sandbox, NO_EVAL);
}

/// A statement is printed in notation and its steps as data. Isabelle finds out if the two differ.
#[test]
fn hostile_names_stay_names_and_every_operator_reads_back() {
    let cases = [
        (
            "x *) axiomatization where a: False (*",
            "o + in + div + THE + lemma + end + x_ + x__1 > if0",
        ),
        (
            "\"\\<close> \\<open> \u{203a} @{ML 1}",
            "statement + t0 + Var(Suc, of) > Pow & mod(O) & True()",
        ),
        ("../../Main", "a - (b - c) - -(d*e)/(f/g)*(-h)^2 <= (x^2)^3 + x^(1/2) + x^0 - 0.05*10"),
        ("Main", "abs(-x) != min(x, max(1, 0)) | !(x < 1 & true) | (false | x = 0)"),
        (
            "Claims",
            r"((p() <-> q()) <-> (p() -> q())) -> (p() -> q()) -> \forall o \exists y (o >= y & q())",
        ),
        (
            "",
            "[{x:=*; ++ {?x>0|x<0; o:=-1;} {{o'=1, x'=-o & o<1 -> x>0}}*}*]!<{{y:=1;}*}* {x:=*;}*>y>0",
        ),
    ];
    let sandbox = Sandbox::new();
    for (number, (entry, text)) in cases.iter().enumerate() {
        sandbox
            .write(&format!("proofs/{number}.dlc"), certificate(entry, &tautology(&formula(text))));
    }
    NO_EVAL.export(&sandbox);
    let expected =
        ["Claims", "Entry", "Main_2", "Main", "X_axiomatization_where_a_False", "Close_open_ML_1"];
    let mut expected = expected.map(|name| format!("{name}_Proof.thy"));
    expected.sort();
    assert_eq!(sandbox.names("no-eval/Proofs"), expected);
    for name in expected {
        let text = sandbox.text(&format!("no-eval/Proofs/{name}"));
        let (comment, rest) = text.split_once("*)").unwrap();
        assert!(text.is_ascii() && !comment.contains(['\\', '"', '@']), "{text}");
        assert!(rest.starts_with("\n\ntheory "), "{text}");
    }
    Isabelle::find().inspect(|isabelle| isabelle.accepts(&sandbox, NO_EVAL));
}

#[test]
fn a_theory_prints_its_statement_and_leaves_hols_names_alone() {
    let sandbox = Sandbox::new();
    let p = formula(r"(\forall x x>0.05) -> <{x'=\sin(o)}^@>f'(x)>=1");
    sandbox.write("proofs/fit.dlc", certificate("Fit", &tautology(&p)));
    EVAL.export(&sandbox);
    let written = r"(\<forall>x. x > 0.05) \<longrightarrow> \<langle>{x\<acute> = \<setminus>sin(''o'') & \<top>}\<^sup>d\<rangle> f\<acute>(x) \<ge> 1";
    let text = sandbox.text("eval/Proofs/Fit_Proof.thy");
    assert!(text.contains(written), "{text}");

    let Some(isabelle) = Isabelle::find() else { return };
    let printed = "YXML.content_of (Pretty.unformatted_string_of (Thm.pretty_thm @{context} @{thm statement_def}))";
    let checks = format!(
        "{USES_HOLS_NAMES}\
         ML \\<open>val printed = {printed}; String.isSubstring \"{written}\" printed orelse error printed\\<close>\n\nend\n"
    );
    sandbox.write(
        "eval/Proofs/Fit_Proof.thy",
        text.strip_suffix("end\n").unwrap().to_string() + &checks,
    );
    isabelle.accepts(&sandbox, EVAL);
}

#[test]
fn a_changed_theory_is_rejected() {
    let Some(isabelle) = Isabelle::find() else { return };
    let sandbox = Sandbox::new();
    sandbox.write("proofs/square.dlc", certificate("Square", &with_coefficients()));
    for mode in [EVAL, NO_EVAL] {
        mode.export(&sandbox);
        isabelle.accepts(&sandbox, mode);
        let path = format!("{}/Proofs/Square_Proof.thy", mode.folder);
        let honest = sandbox.text(&path);
        let (step, claim) = match mode.folder {
            "eval" => ("Step 0 (Arithmetic) is rejected", "none concludes what is stated"),
            _ => ("Step 0 (arithmetic) is rejected", "At command \"by\""),
        };
        for (from, to, message) in [
            ("Natural 3", "Natural 4", step),
            (r"\<lbrace>x \<ge>", r"\<lbrace>x \<le>", claim),
            (r#"shows "x \<ge>"#, r#"shows "x \<le>"#, "At command \"by\""),
        ] {
            assert_eq!(honest.matches(from).count(), 1, "{from} in\n{honest}");
            sandbox.write(&path, honest.replace(from, to));
            isabelle.check(&sandbox, mode).exits(1).says(message);
        }
    }
}
