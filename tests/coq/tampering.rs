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
    let in_arithmetic = "Step 1%Z is rejected: the rule \"arithmetic\"";
    for (what, from, to, message) in [
        ("a witness", "Natural 3", "Natural 4", in_arithmetic),
        ("a square", "Square [(1,", "Square [(2,", in_arithmetic),
        ("the statement", "\"x\" >= 0 ->", "\"x\" <= 0 ->", "concludes"),
        ("a premise, to the step itself", ") [1]", ") [2]", "Step 2%Z is rejected"),
        ("the corollary", " x >= 0 ->", " x <= 0 ->", "valid_plainly"),
    ] {
        assert_eq!(honest.matches(from).count(), 1, "{what} in\n{honest}");
        sandbox.write(path, honest.replace(from, to));
        let made = sandbox.make().exits(2).notes(message);
        assert!(!made.stdout.contains("Axioms"), "{what}");
    }
    sandbox.write(path, honest.replace("Natural 3", "Natural 4"));
    sandbox.run("make", "-C export quick").exits(2).notes(in_arithmetic);
    sandbox.write(path, honest);
    let summary = sandbox.run("make", "-s -C export quick").exits(0).says("checked: 1,").stdout;
    assert!(summary.contains("classic") && summary.lines().count() < 12, "{summary}");
    sandbox.make().exits(0).says("Axioms:");
}
