//! Coq checks the theory itself, and does not take dlcheck's word for it.

use crate::folder::has_coq;
use crate::proofs::{certificate, formula, term};
use crate::support::Sandbox;
use dlcert_formats::Proof;
use dlcheck::rules::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Witness, WitnessKind as W};

/// `x >= 0 -> x^2 + 9*x >= 6*x`, since `(6*x - x^2 - 9*x) + x^2 + 3*x = 0`.
fn proof() -> Proof {
    let (given, goal) = (formula("x >= 0"), formula("x^2 + 9*x >= 6*x"));
    let scaled = [W::Natural(3_u32.into()), W::Hypothesis(Left.of(&given))];
    let parts = [
        W::Hypothesis(Right.of(&goal)),
        W::Square(vec![(1.into(), term("x"))]),
        W::Product(scaled.map(Witness::new).into()),
    ];
    let witness = Witness::new(W::Sum(parts.map(Witness::new).into()));
    let leaf = Proof::infer(Rule::Arithmetic(witness), vec![]).unwrap();
    Proof::infer(Rule::Decompose(Right.of(&given.implies(&goal))), vec![leaf]).unwrap()
}

#[test]
fn a_changed_theory_is_rejected() {
    if !has_coq() {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("proofs/square.dlc", certificate("Square", &proof()));
    sandbox.export();
    let path = "export/Proofs/Square.v";
    let honest = sandbox.text(path);
    for (what, from, to) in [
        ("a witness", "Natural 3", "Natural 4"),
        ("a square", "Square [(1,", "Square [(2,"),
        ("the statement", "\"x\" >= 0 ->", "\"x\" <= 0 ->"),
        ("a premise, to the step itself", ") [1]", ") [2]"),
    ] {
        assert_eq!(honest.matches(from).count(), 1, "{what} in\n{honest}");
        sandbox.write(path, honest.replace(from, to));
        let made = sandbox.make().exits(2).notes("concludes");
        assert!(!made.stdout.contains("Axioms"), "{what}");
    }
    sandbox.write(path, honest);
    sandbox.make().exits(0).says("Axioms:");
}
