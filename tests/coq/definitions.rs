//! A model's definitions keep their names, in the statement and in its plain corollary.

use crate::folder::has_coq;
use crate::support::Sandbox;

/// Definitions, and a formula that uses them.
const MODELS: &[(&str, &str)] = &[
    (
        "Real limit = 2*c; Real c; Real gap(Real x, Real y) = limit - x/y; \
         Bool safe(Real x) <-> gap(x, 2) >= 0; Bool anywhere() <-> true; \
         HP ctrl ::= { ?safe(x + 1); y := 1; ++ z := -0.5; }; HP plant ::= { {x' = y & anywhere()} }; \
         HP round ::= { ctrl; plant; };",
        "[{round;}*]safe(x)",
    ),
    // Parameters that are bound, and that have the name of a variable that is read further in.
    (
        "Bool above() <-> x > 0; Bool grows(Real x) <-> [x := x + 1;]x > y; \
         Bool both(Real x) <-> x > 1 & [{y := y + x; ?above();}*]y > 0;",
        "grows(x) & both(z + 1)",
    ),
    (
        "Real f(Real x); Bool p(Real x); Real twice(Real x) = f(f(x)); \
         HP move ::= { {x := twice(x); ++ y := *;}^@ ?p(y); }; HP idle ::= { {?x > 0;}* };",
        "<{move; ++ idle;}*>[move;]x > f(z)",
    ),
    (
        "Real R = 2; Real Var(Real fun) = fun^R; Bool statement(Real S, Real I) <-> Var(S) > I; \
         HP Loop ::= { x := sin(pi*R) + ln(y)^(1/3); }; import kyx.math.{sin, pi, ln};",
        "[{Loop;}*]statement(x, y)",
    ),
];

fn proved() -> Sandbox {
    let sandbox = Sandbox::new();
    let entries = MODELS.iter().enumerate().map(|(number, (definitions, formula))| {
        format!(
            "ArchiveEntry \"M{number}\" Definitions {definitions} End. \
             ProgramVariables Real x, y, z; End. Problem ({formula}) -> ({formula}) End. End.\n"
        )
    });
    sandbox.write("model.kyx", entries.collect::<String>());
    sandbox.dlcert("prove model.kyx -o proofs").exits(0);
    sandbox
}

#[test]
fn a_theory_shows_definitions_by_name() {
    let sandbox = proved();
    sandbox.dlcert("export --to coq proofs -o export").exits(0);
    let text = sandbox.text("export/Proofs/M0.v");
    let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
    for expected in [
        "Definition gap (x y : term) : term := limit - x / y.",
        r#"Definition statement : formula := [{ Loop Model.round }] Model.safe "x" ->"#,
        "Definition safe (c : R) (x : R) : Prop := gap c x 2 >= 0.",
        "repeats (loop_step_1 c) (y, z, x) (y', z', x') -> safe c x'",
    ] {
        assert!(words.contains(expected), "no {expected} in\n{text}");
    }
}

#[test]
fn coq_ties_the_theorem_to_the_definitions() {
    if !has_coq() {
        return;
    }
    let sandbox = proved();
    sandbox.check_all(MODELS.len());
    let path = "export/Proofs/M0.v";
    sandbox.write(path, sandbox.text(path).replace("limit - x / y", "limit + x / y"));
    sandbox.run("make", "-C export Proofs/M0.vo").exits(2).notes("concludes");
}
