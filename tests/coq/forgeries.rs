//! Coq's rules refuse what would be unsound, and take the nearest thing that is sound.

use crate::folder::has_coq;
use crate::proofs::{certificate, with_coefficients};
use crate::support::Sandbox;

/// Text with a hole, a filling that is accepted, and fillings that are refused.
type Row = (&'static str, &'static str, &'static [&'static str]);

const RULES: &[Row] = &[
    ("Vacuous ([{ # }] Truth)", "Test Falsity", &["DualGame (Test Falsity)"]),
    (
        "BoxAnd ([{ Loop (Test Truth ;; #) }] (Truth /\\ Truth))",
        r#"Test ([{ DualGame (AssignAny "x") }] Truth)"#,
        &[r#"DualGame (AssignAny "x")"#],
    ),
    (r##"Define (Apply "#" [Var "x"])"##, r"\ln", &["ln", r"\pi", r"\pow"]),
    (
        r#"Darboux ([{ Ode ["x" '= 1] Truth }] (# > 0)) 0"#,
        r#"Apply "f" [Var "x"]"#,
        &[r#"Apply "f'" [Var "x"]"#, r#"Apply "f" [Var "x"; Var "y"]"#, r#"Root (Abs "x") 2"#],
    ),
    (
        r#"IntermediateValue "x" (#) 0 1"#,
        r#"Apply "\sin" [Var "x"]"#,
        &[r#"Apply "\ln" [Var "x"]"#, r#"Root "x" 2"#, r#"Apply "f" [Var "x"]"#],
    ),
    (
        r#"OdeProject ([{ Ode ["x" '= "y"; "y" '= 1] Truth }] ("x" > 0)) ([{ Ode # }] ("x" > 0))"#,
        r#"["x" '= 2] Truth"#,
        &[r#"["x" '= "y"] Truth"#, r#"["x" '= 2] ("y" > 0)"#, r#"["x" '= 2; "z" '= 0] Truth"#],
    ),
    (
        r#"OdeEnclose ([{ Ode ["x" '= 1] Truth }] (#))"#,
        r#"Abs "x" / "y" > 0"#,
        &[r#""x" >= 0"#, r#"1 / "x" > 0"#, r#"Apply "f" [Var "x"] > 0"#, r#"~ "x" > 0"#],
    ),
    (
        "OdeExists #",
        r#"["t" '= 1; "x" '= 1 / "x"] "b""#,
        &[
            r#"["x" '= 1 / "x"] "b""#,
            r#"["t" '= 1] ("t" ^ 2 + 1)"#,
            r#"["t" '= 0; "t" '= 1] "b""#,
            r#"["t" '= 1; "x" '= Apply "f" [Var "x"]] "b""#,
        ],
    ),
];

const REFUTATIONS: &[Row] = &[
    (
        r#"[#]%formula (~ Truth) Truth"#,
        r#""x" = 1; ForAll "y" (Apply "f" [Var "y"] = "y" + 1)"#,
        &[
            r#""x" = 1; "x" = 2"#,
            r#""x" = "x" + 1"#,
            r#"Apply "f" [] = 1; Apply "f" [] = 2"#,
            r#"Apply "f" [] = Apply "f" [] + 1"#,
            r#"Apply "\pi" [] = 3"#,
            r#"ForAll "y" (Apply "f" [] = "y")"#,
            r#"ForAll "y" (Predicate "\differentiable_f" [Var "y"] <-> "y" > 0)"#,
        ],
    ),
    (
        r#"[] (ThereExists "x" (#)) ("x" ^ 2 <> 2)"#,
        r#""x" > 1 /\ ~ "x" ^ 2 <> 2"#,
        &[r#""x" > 1 \/ ~ "x" ^ 2 <> 2"#, r#""x" > 1 /\ "x" ^ 2 <> 2"#],
    ),
];

#[test]
fn coq_refuses_each_forgery_and_accepts_its_twin() {
    if !has_coq() {
        return;
    }
    let mut text = String::from(
        "From DL Require Import Claims.\nDefinition applies r := if inference_of r then true else false.\n",
    );
    for (rows, open, close) in [(RULES, "applies (", ")"), (REFUTATIONS, "refutes ", "")] {
        for (pattern, sound, forged) in rows {
            for (filling, verdict) in forged.iter().map(|it| (it, false)).chain([(sound, true)]) {
                let asked = pattern.replace('#', filling);
                text += &format!("Goal {open}{asked}{close} = {verdict}. reflexivity. Qed.\n");
            }
        }
    }
    let sandbox = Sandbox::new();
    sandbox.write("proofs/any.dlc", certificate("Any", &with_coefficients()));
    sandbox.export();
    sandbox.write("export/Proofs/Forgeries.v", text);
    sandbox.run("make", "-C export Proofs/Forgeries.vo").exits(0);
}
