//! Would-be proofs of false formulas, one for each classic fault. The hashes are right and the
//! premises are honestly proved, so the one forged step is all that stands in the way.

use dlcert_formats::{Proof, certificate_text, parse_formula, parse_problem, parse_term};
use dlcert_prover::{Meter, Outcome, prove};
use dlcheck::Limits;
use dlcheck::Rule::{self, *};
use dlcheck::certificate::{Certificate, Claim};
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind, Name, Term, Witness, WitnessKind};
use std::time::Duration;

fn f(text: &str) -> Formula {
    parse_formula(text).unwrap()
}

fn t(text: &str) -> Term {
    parse_term(text).unwrap()
}

fn n(text: &str) -> Name {
    Name::new(text).unwrap()
}

/// `A -> P` as `A |- P`, and any other formula as `|- P`.
fn sequent(formula: &Formula) -> Sequent {
    Sequent(match formula.kind() {
        FormulaKind::Imply(assumption, goal) => vec![Left.of(assumption), Right.of(goal)],
        _ => vec![Right.of(formula)],
    })
}

fn honest(premise: &str) -> Proof {
    let meter = Meter::new(Duration::from_secs(600), Default::default());
    let Outcome::Proved { certificate } =
        prove("premise", &parse_problem(premise).unwrap(), &[], &meter)
    else {
        panic!("no proof of {premise}")
    };
    let mut proofs: Vec<Proof> = Vec::new();
    for step in Certificate::read(certificate.as_bytes(), &Limits::default()).unwrap().steps {
        let premises = step.premises.iter().map(|position| proofs[*position].clone()).collect();
        proofs.push(Proof::stated(step.sequent, step.by, premises));
    }
    let wanted = sequent(&f(premise));
    proofs
        .into_iter()
        .find(|proof| proof.sequent().0.iter().all(|it| wanted.0.contains(it)))
        .unwrap()
}

fn unfold(goal: Formula) -> Rule {
    Unfold(Right.of(&goal), goal)
}

fn invariant(goal: Formula) -> Rule {
    Darboux(goal, t("0"))
}

fn solve(goal: Formula, time: &str, solution: &[(&str, &str)]) -> Rule {
    let solution = solution.iter().map(|(x, y)| (n(x), t(y))).collect();
    OdeSolve { within: Right.of(&goal), modality: goal, time: n(time), moment: n("s"), solution }
}

fn linear(goal: Formula) -> Rule {
    solve(goal, "t", &[("x", "x+t")])
}

fn ghost(goal: Formula, slope: &str) -> Rule {
    OdeGhost { goal, ghost: n("y"), slope: t(slope), offset: t("0") }
}

/// The negated goal plus a square.
fn by_square(goal: Formula, base: &str) -> Rule {
    let parts =
        [WitnessKind::Hypothesis(Right.of(&goal)), WitnessKind::Square(vec![(1.into(), t(base))])];
    Arithmetic(Witness::new(WitnessKind::Sum(parts.map(Witness::new).into())))
}

type Forgery = (&'static str, fn(Formula) -> Rule, &'static [&'static str], &'static str);

/// A false formula, the forged rule, its premises, and the reason for the rejection.
#[rustfmt::skip]
const FORGERIES: &[Forgery] = &[
    (r"[x:=y;]\forall y x=y", unfold, &[r"\forall y y=y"], "premise 1 may not hold"),
    ("[x:=0;][{x:=x+1;}*]x<=1", unfold, &["[{x:=x+1;}*]0<=1"], "premise 1 may not hold"),
    (r"\exists x \forall y 2*x+1<y", |g| Instantiate(Right.of(&g), t("y/2-1")), &[r"\forall y 2*(y/2-1)+1<y"], "premise 1 may not hold"),
    (r"x>0 -> \forall x x>0", |g| Skolem(Right.of(&g), n("x")), &["x>0 -> x>0"], "the variable x is not fresh"),
    ("x>0 -> [x:=-1; ++ y:=1;]x>0", Vacuous, &["x>0 -> x>0"], "premise 1 may not hold x > 0 on the left"),
    ("x<=0 -> [{x:=x+1;}*]x<=1", |g| Induction(g, f("x<=1")), &["x<=0 -> x<=1", "x<=0 -> [x:=x+1;]x<=1", "x<=1 -> x<=1"], "premise 2 may not hold x <= 0 on the left"),
    ("x<=c -> [{c:=c/2;}*]x<=c", |g| Induction(g, f("x<=c")), &["x<=c -> x<=c", "x<=c -> x<=c"], "2 premises, not 3"),
    ("(x>=0 | y>=0) -> [{x'=-1, y'=1}](x>=0 | y>=0)", invariant, &["-1>=0 | 1>=0"], "expected an inequality"),
    ("x!=0 -> [{x'=1}]x!=0", invariant, &["1!=0"], "expected an inequality"),
    ("x^2<=0 -> [{x'=1}]x^2<=0", invariant, &["x^2<=0 -> x^2<=0", "true", "x^2<=0 -> 0-2*x^1*1>=0*(0-x^2)"], "premise 3 may not hold x^2 <= 0"),
    ("x^3<=0 -> [{x'=1}]x^3<=0", invariant, &["x^3<=0 -> x^3<=0", "true", "0-x^3=0 -> 0-3*x^2*1>=0*(0-x^3)"], "premise 3 may not hold 0 - x^3 = 0"),
    ("x<0 -> [{x'=1 & (x<0 | x>=0)}]x<0", |g| OdeRefine(g, f("x<0")), &["[{x'=1 & x<0}](x<0 | x>=0)", "[{x'=1 & x<0}]x<0"], "premise 1 may not hold"),
    ("x=0 -> [{x'=1}]x<1", |g| ghost(g, "y"), &["true"], "the variable y is not fresh"),
    ("x=-1 -> [{x'=1}]x<0", |g| ghost(g, "-1/(2*x)"), &["x=-1 -> 2*x!=0 & true", "true"], "premise 1 may not hold x = -1"),
    ("x=0 & y=0 -> <{x'=1, y'=1+y^2}>x>=6", linear, &[r"\exists t (t>=0 & x+t>=6)"], "the solution's variables are not the ODE's"),
    ("x>0 -> <{x'=-x}>x<=0", |g| solve(g, "t", &[("x", "x-x*t")]), &[r"\exists t (t>=0 & x-x*t<=0)"], "the system is not triangular at x"),
    ("<{x'=1 & x<=0}>x>=0", linear, &[r"\exists t (t>=0 & x+t>=0)"], "premise 1 may not hold"),
    ("x=0 -> <{x'=1 & (x<=1 | x>=2)}>x>=3", linear, &[r"\exists t (t>=0 & (x+t<=1 | x+t>=2) & x+t>=3)"], "premise 1 may not hold"),
    ("x=0 -> <{x'=1 & x!=2}>x>=3", linear, &[r"\exists t (t>=0 & x+t!=2 & x+t>=3)"], "premise 1 may not hold"),
    ("x=0 -> [{x'=1 & x<=2}]x*(2-x)<=0", linear, &["x=0 -> (x+2)*(2-(x+2))<=0"], "premise 1 may not hold"),
    ("x=0 -> [{x'=1}]x=t", linear, &[r"x=0 -> \forall t x+t=t"], "the variable t is not fresh"),
    ("[{x'=1 & x<=m}]x<m", |g| Monotone(g, f("x<=m")), &["[{x'=1 & x<=m}]x<=m", "x<=m -> x<=m"], "premise 2 may not hold x <= m on the right"),
    ("y>0 -> [{?x>0;}^@]y>0", Vacuous, &["y>0 -> y>0"], "expected a program with no dual"),
    ("[{x:=0; ++ x:=1;}^@](x=0 & x=1)", BoxAnd, &["[{x:=0; ++ x:=1;}^@]x=0", "[{x:=0; ++ x:=1;}^@]x=1"], "expected a program with no dual"),
    ("<{x:=0; ++ x:=1;}^@>x=0", unfold, &["<x:=0; ++ x:=1;>x=0"], "premise 1 may not hold"),
    ("x=0 -> [{x'=1}]x<=0", OdeEnclose, &["x=0 -> x<=0", "[{x'=1 & true & x<=0}]x<=0"], "expected strict inequalities"),
    ("y=0 -> [{x'=1, y'=1}]y=0", |g| OdeProject(g, f("[{x'=1}]y=0")), &["true", "y=0 -> [{x'=1}]y=0"], "expected a box without the dropped variables"),
    ("x=0 -> <{x'=-x}>x^2>=1", |_| OdeExists(vec![(n("x"), t("-x"))], t("1")), &["true"], "no variable has the rate 1"),
    ("x=1 -> [{x'=-1}]x^(1/2)*x^(1/2)-x>=0", invariant, &["x=1 -> x^(1/2)*x^(1/2)-x>=0", "x=1 -> x>0 & x>0 & true", "true"], "premise 2 may not hold x = 1"),
    ("x/x=1", |g| by_square(g, "0"), &[], "the witness does not expand to a constant"),
    ("(x^2)^(1/2)=x", |g| by_square(g, "0"), &[], "the witness does not expand to a constant"),
    ("c*max(x, y)=max(c*x, c*y)", |g| by_square(g, "0"), &[], "the witness does not expand to a constant"),
    ("9*x^2-6*x+1>=1/10^30", |g| by_square(g, "3*x-1"), &[], "the witness expands to a constant of its own sign"),
    ("7*0.142857142857142857142857=1", |g| by_square(g, "0"), &[], "the witness expands to a constant of its own sign"),
];

/// Each forgery's certificate, its forged rule, and the reason for its rejection.
pub fn forged() -> impl Iterator<Item = (String, &'static str, &'static str)> {
    FORGERIES.iter().map(|(statement, rule, premises, reason)| {
        let (statement, premises) = (f(statement), premises.iter().map(|it| honest(it)).collect());
        let conclusion = sequent(&statement);
        let rule = rule(conclusion.0.last().unwrap().formula.clone());
        let (name, mut proof) = (rule.name(), Proof::stated(conclusion, rule, premises));
        if proof.sequent().0.len() > 1 {
            let whole = Right.of(&statement);
            proof = Proof::stated(Sequent(vec![whole.clone()]), Decompose(whole), vec![proof]);
        }
        (certificate_text("forged", Claim::Proves, &statement, &proof), name, *reason)
    })
}

#[test]
fn each_forgery_is_rejected_at_its_forged_step() {
    for (forged, name, reason) in forged() {
        let rejection = dlcheck::check(forged.as_bytes(), &Limits::default()).unwrap_err();
        assert_eq!(rejection.rule, Some(name), "{forged}: {rejection}");
        assert!(rejection.reason.to_string().starts_with(reason), "{forged}: {rejection}");
    }
}
