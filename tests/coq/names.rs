//! Whatever an entry or a variable is called, it stays a name.

use crate::folder::{assert_standard_axioms, has_coq};
use crate::proofs::{certificate, formula, tautology};
use crate::support::Sandbox;

#[test]
fn hostile_names_stay_names() {
    if !has_coq() {
        return;
    }
    let entries = [
        "x *) Axiom a : False. (*",
        "../../x",
        "X",
        "\"\nAxiom a : False.\n",
        "$(shell touch made); touch made # %",
        "",
        "Type",
        "Claims",
        "Certificate",
        "\u{202e}列車",
    ];
    let variables =
        "Qed + fun + valid + statement + checked + t0 + x_ + x__1 + Var(Type, R) > Prop(match)";
    let sandbox = Sandbox::new();
    for (number, entry) in entries.iter().enumerate() {
        let proof = tautology(&formula(&format!("{variables} + {number} & forall(Set)")));
        sandbox.write(&format!("proofs/{number}.dlc"), certificate(entry, &proof));
    }
    sandbox.export();
    let expected = ["Certificate", "Claims", "Entry", "Entry_2", "Type_2", "X", "X_2"];
    let theories = sandbox.theories();
    assert!(expected.iter().all(|name| theories.contains(&name.to_string())), "{theories:?}");
    assert_standard_axioms(&sandbox.make().exits(0).stdout, entries.len());
    // A second run checks nothing again, and still reports.
    let again = sandbox.make().exits(0).stdout;
    assert!(!again.contains("checking"), "{again}");
    assert_standard_axioms(&again, entries.len());
    assert_eq!(sandbox.names("."), ["export", "proofs"]);
    assert!(!sandbox.path("export/made").exists());
}
