//! `show`.

use crate::support::{Sandbox, entry, installed};
use dlcert_formats::{Proof, certificate_text, parse_formula};
use dlcheck::Rule;
use dlcheck::certificate::Claim;
use dlcheck::sequent::{Sequent, Side};
use dlcheck::syntax::{Formula, Term};

#[test]
fn the_outline_tells_the_ideas_in_order() {
    let sandbox = Sandbox::with_plant();
    let ran = sandbox.dlcert("show proofs/Braking.dlc").exits(0);
    let mut rest = ran.stdout.as_str();
    for part in [
        "\"Braking\"",
        "where canStop(x, v) <-> v^2 <= 2*b*(10 - x)",
        "loop invariant canStop(x, v)",
        "at first",
        "each round keeps it",
        "enough",
    ] {
        rest = rest.split_once(part).unwrap_or_else(|| panic!("no {part:?} in {}", ran.stdout)).1;
    }
    assert!(!ran.stdout.contains("witness:"));
    sandbox
        .dlcert("show proofs/Vacuous.dlc --witnesses")
        .says("witness: ")
        .says("[x > 1]")
        .says("[x < 0]");
}

#[test]
fn every_step_is_listed_and_drawn() {
    let sandbox = Sandbox::with_plant();
    let steps = sandbox.text("proofs/Spiral.dlc").matches("\n(step ").count();
    let count = |flags: &str, mark: &str| {
        sandbox
            .dlcert(&format!("show proofs/Spiral.dlc {flags}"))
            .exits(0)
            .stdout
            .matches(mark)
            .count()
    };
    assert_eq!(count("--steps", "    by "), steps);
    assert_eq!(count("--steps --dot", "[label="), steps + 1);
}

#[test]
fn graphviz_takes_a_name_as_text() {
    if !installed("dot") {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("m.kyx", entry("\\N &lt; ]; x -> y", "x > 0 -> [{x := 2*x;}*] x > 0"));
    sandbox.dlcert("prove m.kyx -o out").exits(0);
    for flags in ["--dot", "--dot --steps"] {
        sandbox.write("proof.dot", sandbox.dlcert(&format!("show out {flags}")).exits(0).stdout);
        sandbox
            .run("dot", "-Tsvg proof.dot")
            .exits(0)
            .says(">proves \\N &amp;lt; ]; x &#45;&gt; y<");
    }
}

/// Each step uses the one before it twice, so the tree has 2^60 leaves.
#[test]
fn sixty_doublings_stay_small_in_every_view() {
    let problem = "[{x'=1}]true";
    let (truth, goal) = (Formula::truth(true), parse_formula(problem).unwrap());
    let step = |p: &Formula, rule, premises| {
        Proof::stated(Sequent(vec![Side::Right.of(p)]), rule, premises)
    };
    let leaf = step(&truth, Rule::Decompose(Side::Right.of(&truth)), vec![]);
    let mut proof = step(&goal, Rule::OdeWeaken(goal.clone()), vec![leaf]);
    for n in 0..60 {
        let lemma = Term::natural(n).compare_zero(dlcheck::syntax::Relation::Ge);
        proof = step(&goal, Rule::Cut(lemma), vec![proof.clone(), proof]);
    }
    let sandbox = Sandbox::new();
    sandbox.write("m.kyx", entry("e", problem));
    sandbox.write("e.dlc", certificate_text("e", Claim::Proves, &goal, &proof));
    for flags in ["", "--witnesses", "--steps", "--dot", "--dot --steps"] {
        let lines = sandbox.dlcert(&format!("show e.dlc {flags}")).exits(0).stdout.lines().count();
        assert!((60..300).contains(&lines), "{lines} lines with {flags:?}");
    }
    sandbox.dlcert("pack m.kyx e.dlc -o p.zip").exits(0);
    sandbox.dlcert("audit p.zip").exits(0);
}
