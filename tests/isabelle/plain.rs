//! Theorems in plain mathematics: the corollary of a statement, and its open goals.

use crate::folder::{EVAL, Isabelle, NO_EVAL};
use crate::proofs::{certificate, formula, tautology};
use crate::support::{Sandbox, project};
use dlcert_formats::{Conditional, Proof};
use dlcheck::Rule;
use dlcheck::certificate::Statement;
use dlcheck::sequent::Side::Right;

/// Between them, they have every operator and every way to write a program.
const FORMULAS: [&str; 9] = [
    r"a - (b - c) - -(d*e)/(f/g)*(-h)^2 <= (x^2)^3 + x^(1/2) + x^(1/3) + x^0 - 0.05*10/3 & 1 < 2",
    r"abs(-x) != min(x, max(1, 0)) | \forall x \exists y (x < y & true) | (false <-> p() | q(x, 1))",
    r"\exp(x) + \ln(x) + \sin(\pi) + \cos(x) > \tanh(x) + \arctan(x) + \arcsin(x) + \pow(x, y)",
    r"\differentiable_f(x + 1) -> f'(x) = g(f(x), 2) & [x' := o;]x' > sin + exp_ + pi + T + M",
    r"[{x:=*; ++ ?x>0; o:=-1;} {{o'=1, x'=-o & o<1 -> x>0}}*]!<{{y:=1;}*}* {x:=*;}*>y>0",
    r"<{x:=1; ++ y:=x;} {x'=y} {?x>0;}* {y:=x; x:=y; ++ x:=2;}>[{x'=1} ++ y:=0;]x>y",
    r"[{{x:=x+1; ++ y:=*;}^@ {x'=y}^@}* ?x>0;]<{{x:=0; ++ x:=1;}^@ ++ {y:=1;}*}*>x=y",
    r"[{?[{x:=x+1;}*]x>y; y:=x;}*]<{?true;^@}*>y>0",
    r"[{x'=1 & <{y'=x}>y>0}]x>0",
];

#[test]
fn each_construct_has_a_plain_form_that_isabelle_accepts() {
    let sandbox = Sandbox::new();
    for (number, text) in FORMULAS.iter().enumerate() {
        let p = formula(text);
        let whole = certificate(&format!("Whole {number}"), &tautology(&p));
        sandbox.write(&format!("proofs/whole{number}.dlc"), whole);

        let mut free = Vec::new();
        p.any_free(&mut |x| {
            free.push(x.clone());
            false
        });
        free.sort();
        free.dedup();
        let goal = free.iter().fold(p, |body, x| dlcheck::syntax::Formula::forall(x, &body));
        let open = Conditional::new(
            &format!("Open {number}"),
            vec![goal.clone(); 2],
            Statement::Dl(goal.clone()),
        );
        let proof = Proof::infer(
            Rule::Decompose(Right.of(&goal.implies(&goal.implies(&goal)))),
            vec![tautology(&goal)],
        );
        sandbox
            .write(&format!("proofs/open{number}.dlc"), open.text(&[], &proof.unwrap()).unwrap());
    }
    for mode in [EVAL, NO_EVAL] {
        mode.export(&sandbox);
        for name in sandbox.names(&format!("{}/Proofs", mode.folder)) {
            let text = sandbox.text(&format!("{}/Proofs/{name}", mode.folder));
            assert!(
                text.contains("theorem statement_plain") && !text.contains("\"valid open_goal"),
                "{text}"
            );
        }
        Isabelle::find().inspect(|isabelle| isabelle.accepts(&sandbox, mode));
    }
}

#[test]
fn a_refutation_says_that_meanings_of_the_symbols_exist() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "model.kyx",
        r#"ArchiveEntry "Symbols"
          Definitions Real f(Real x); Real g(Real x, Real y); Bool p(Real x); Bool q(); End.
          ProgramVariables Real x, y; End.
          Problem p(x) & f(x) > 0 -> [x := x + 1;](p(x) | q() | g(x, y) > f(1/y)) End.
        End."#,
    );
    sandbox.dlcert("prove model.kyx -o proofs").exits(1);
    for mode in [EVAL, NO_EVAL] {
        mode.export(&sandbox);
        let text = sandbox.text(&format!("{}/Proofs/Symbols_Proof.thy", mode.folder));
        assert!(text.contains(r#"shows "\<exists>(f :: real \<Rightarrow> real) (g ::"#), "{text}");
        Isabelle::find().inspect(|isabelle| isabelle.accepts(&sandbox, mode));
    }
}

#[test]
fn the_models_definitions_keep_their_names() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "model.kyx",
        r#"ArchiveEntry "Named"
          Definitions
            Real m = 2; Real valid = m + 1; Real of(Real m, Real x_) = m*x_ + k; Real k;
            Bool end(Real x) <-> [x := x + 1;]x > of(valid, u);
            Bool far(Real y) <-> \exists z (z > y & [{w := w + y;}*]w > z);
            HP step ::= { x := x + m; ++ ?far(x) & end(x); y := *; };
            HP idle ::= { ?true; };
            HP steps ::= { {step; idle;}* };
            HP turn ::= { {step;}^@ };
          End.
          ProgramVariables Real x, y, u, w; End.
          Problem [steps; turn;]far(1) -> [steps; turn;]far(1) End.
        End."#,
    );
    sandbox.dlcert("prove model.kyx -o proofs").exits(0);
    for mode in [EVAL, NO_EVAL] {
        mode.export(&sandbox);
        let text = sandbox.text(&format!("{}/Proofs/Named_Proof.thy", mode.folder));
        for expected in [
            r"\<lbrace>[$steps; $turn] $far(1) \<longrightarrow>",
            r#""of_dl m_dl x__dl = \<lbrace>\<^sub>t $m * $x_ + k\<rbrace>""#,
            r#""of' m' x_' k = m' * x_' + k""#,
            r#"definition "step" ::"#,
        ] {
            assert!(text.contains(expected), "no {expected} in\n{text}");
        }
        Isabelle::find().inspect(|isabelle| isabelle.accepts(&sandbox, mode));
    }
}

#[test]
fn an_open_goal_is_a_premise_that_the_user_must_prove() {
    let sandbox = Sandbox::new();
    sandbox.write("model.kyx", std::fs::read(project("examples/isabelle/bearings.kyx")).unwrap());
    sandbox.dlcert("prove --conditional model.kyx -o proofs").exits(1);
    EVAL.export(&sandbox);
    let theory = sandbox.text("eval/Proofs/Bearings_Conditional.thy");
    assert!(theory.contains("theorem statement_valid_if:\n  assumes goal_1:"), "{theory}");
    assert!(!theory.contains("theorem statement_valid:"), "{theory}");

    // The example is the exported file, with a proof in place of `oops`.
    let template = sandbox.text("eval/Goals/Bearings_Goals.thy");
    let example = std::fs::read_to_string(project("examples/isabelle/Bearings.thy")).unwrap();
    let (before, after) = template.split_once("  oops\n").unwrap();
    let (_, goal) = before.split_once("\nbegin\n").unwrap();
    assert!(example.contains(goal) && example.ends_with(after), "{template}");

    let Some(isabelle) = Isabelle::find() else { return };
    let session = sandbox.text("eval/Goals/ROOT").replace("DL_Goals =", "DL_Goals in Goals =");
    sandbox.write("eval/ROOT", sandbox.text("eval/ROOT") + &session);
    isabelle.check(&sandbox, EVAL).exits(1).says("Undefined fact: \"goal_1\"");
}
