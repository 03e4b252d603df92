//! Coq checks the theory itself, and does not take dlcheck's word for it.

use crate::folder::has_coq;
use crate::proofs::{certificate, with_coefficients};
use crate::support::Sandbox;

#[test]
fn a_changed_theory_is_rejected() {
    if !has_coq() {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("proofs/square.dlc", certificate("Square", &with_coefficients()));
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
