//! What a user reads and builds on: the theories' text, and the worked examples.

use crate::folder::{assert_standard_axioms, has_coq};
use crate::support::{DLCERT, Ran, Sandbox, entry, project};

#[test]
fn the_worked_examples_are_checked() {
    if !has_coq() {
        return;
    }
    let sandbox = Sandbox::new();
    for name in
        "Makefile car.kyx oscillator.kyx turns.kyx Car.v Energy.v NotValid.v Turns.v".split(' ')
    {
        sandbox.write(name, std::fs::read(project(&format!("examples/coq/{name}"))).unwrap());
    }
    sandbox.dlcert("prove oscillator.kyx -o proofs").exits(0);
    sandbox.export();
    let made = Ran::of(sandbox.command("make", "").env("DLCERT", DLCERT)).exits(0);
    assert_standard_axioms(&made.stdout, 3);
}

#[test]
fn a_theory_states_its_theorem_and_lemmas_in_the_models_names() {
    let sandbox = Sandbox::new();
    let growth = "x >= 1 & y >= 1 -> [{{x' = y, y' = y^2}@invariant(y >= 1)}*@invariant(x >= 1 & y >= 1)]x > 0.5";
    sandbox.write("model.kyx", entry("growth", growth) + &entry("wrong", "x > 0 -> x > 1"));
    sandbox.dlcert("prove model.kyx -o proofs").exits(1);
    sandbox.dlcert("export --to coq proofs -o export").exits(0);
    let growth = sandbox.text("export/Proofs/Growth.v");
    let words = growth.split_whitespace().collect::<Vec<_>>().join(" ");
    for expected in [
        r#"Definition statement : formula := "x" >= 1 /\ "y" >= 1 -> [{ Loop (Ode ["x" '= "y"; "y" '= "y" ^ 2] Truth) }] ("x" > 0.5)."#,
        "Lemma loop_invariant_1 : entails [",
        "Lemma differential_cut_1 : entails [",
        "Theorem statement_valid : valid statement.",
    ] {
        assert!(words.contains(expected), "no {expected} in\n{growth}");
    }
    let wrong = sandbox.text("export/Proofs/Wrong.v");
    assert!(wrong.contains("Theorem statement_not_valid : ~ valid statement."), "{wrong}");
}
