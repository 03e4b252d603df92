//! Open goals become premises in plain mathematics, which a user's file closes.

use crate::folder::{assert_standard_axioms, has_coq};
use crate::proofs::{formula, tautology};
use crate::random_statements::conditionals;
use crate::support::Sandbox;
use dlcert_formats::{Conditional, Proof};
use dlcheck::Rule;
use dlcheck::certificate::Statement;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::Right;

/// A certificate that the goals imply `x > 0 -> x > 0`.
fn conditional(goals: &[&str]) -> String {
    let mut proof = tautology(&formula("x > 0"));
    let goals = goals.iter().map(|goal| formula(goal)).collect();
    let conditional = Conditional::new("Open", goals, Statement::Dl(formula("x > 0 -> x > 0")));
    for goal in conditional.goals.iter().rev() {
        let implied = Right.of(&goal.implies(&proof.sequent().0[0].formula));
        proof =
            Proof::stated(Sequent(vec![implied.clone()]), Rule::Decompose(implied), vec![proof]);
    }
    conditional.text(&[], &proof).unwrap()
}

#[test]
fn the_theorem_follows_once_each_goal_is_closed() {
    if !has_coq() {
        return;
    }
    let sandbox = Sandbox::new();
    let goals = [
        r"\forall x (x != 0 -> x/x = 2/2)",
        r"\forall x (x = x | f(x^(1/2)) > x^(1/3) & p(x) | [{x := x + 1;}*]x > 0)",
    ];
    sandbox.write("proofs/open.dlc", conditional(&goals));
    sandbox.export();
    let name = "Open_conditional_on_2_open_goals";
    let theory = sandbox.text(&format!("export/Proofs/{name}.v"));
    assert!(!theory.contains("Theorem statement_valid :"), "{theory}");
    let path = format!("export/Goals/{name}.v");
    let blank = sandbox.text(&path);
    // Nothing may be assumed of `1/0`.
    assert!(blank.contains("x * any_inverse x = 2 / 2"), "{blank}");
    sandbox.run("make", "-C export goals").exits(2).notes("goal_1_holds");
    let filled = blank
        .replace(
            "(* Your proof of goal 1. *)",
            "intros ? known x ?. rewrite known; [now field | easy].",
        )
        .replace("(* Your proof of goal 2. *)", "auto.");
    sandbox.write(&path, &filled);
    sandbox.dlcert("export --to coq proofs -o export").exits(0).notes("left as it is");
    assert_eq!(sandbox.text(&path), filled);
    assert_standard_axioms(&sandbox.run("make", "-C export goals").exits(0).stdout, 1);
}

#[test]
fn a_statement_of_any_logic_follows_once_its_goal_is_closed() {
    if !has_coq() {
        return;
    }
    let (sandbox, all) = (Sandbox::new(), conditionals(1));
    for (number, text) in all.iter().enumerate() {
        sandbox.write(&format!("proofs/{number}.dlc"), text);
    }
    sandbox.export();
    let mut files = String::new();
    for name in sandbox.names("export/Goals") {
        let path = format!("export/Goals/{name}");
        let filled = sandbox.text(&path).replace("(* Your proof of goal 1. *)", "reflexivity.");
        // Listing the axioms would take most of the time.
        sandbox.write(&path, filled.replace("Print Assumptions", "Check"));
        files += &filled;
    }
    for conclusion in
        [": extended_valid statement.", ": qdl_valid statement.", " sdl_valid statement."]
    {
        assert!(files.contains(conclusion), "no {conclusion} in {files}");
    }
    sandbox.run("make", "-j2 -C export goals").exits(0);
}
