use super::Simulation;
use super::tests::searched;
use dlcert_algebra::MILLISECOND;
use dlcert_arithmetic::Arithmetic;
use dlcert_formats::{Proof, certificate_text};
use dlcheck::Rule;
use dlcheck::certificate::Claim;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::FormulaKind as F;

/// The run of a refutation that the checker accepts.
fn run(text: &str) -> Option<Vec<String>> {
    searched(text, |formula, meter| {
        let (proof, run) = Simulation::new(formula).refute(150 * MILLISECOND, meter)?;
        let certificate = certificate_text("test", Claim::Refutes, formula, &proof);
        dlcheck::check(certificate.as_bytes(), &dlcheck::Limits::default()).unwrap();
        Some(run)
    })
}

/// Whether a tube gives a proof of `A -> [ODE]P` that the checker accepts.
fn is_enclosed(text: &str) -> bool {
    let found = searched(text, |formula, meter| {
        let F::Imply(start, target) = formula.kind() else { panic!("no implication") };
        let goal = Sequent(vec![Left.of(start), Right.of(target)]);
        let proof = dlcert_tubes::stays(&goal, target, &Arithmetic::new(meter, Vec::new()))?;
        let proof = Proof::infer(Rule::Decompose(Right.of(formula)), vec![proof]).unwrap();
        let certificate = certificate_text("test", Claim::Proves, formula, &proof);
        dlcheck::check(certificate.as_bytes(), &dlcheck::Limits::default()).unwrap();
        Some(())
    });
    found.is_some()
}

/// Formulas with a `#`, which the first number makes false and the second true.
const TWINS: [(&str, &str, &str); 9] = [
    ("x=1 -> [{x'=x^2 & x<=3}]x<=#", "2", "3"),
    ("p=2 & q=0 -> [{p'=q, q'=(1-p^2)*q/2-p}]p>=#", "-1.5", "-2.1"),
    ("h=4 -> [{h'=3-h^(1/2)}]h<=#", "8", "9"),
    ("x=1 & v=0 -> [{x'=v, v'=-10-v/10 & x>=0} ?x=0; v:=-v;]v<=#", "4.3", "4.5"),
    ("x=0 & v=2 -> [{x'=v, v'=max(-1, min(1, -x-2*v))}]x<=#", "1.9", "2.1"),
    ("v=0 & m=10 -> [{v'=200/m-9.8-v*abs(v)/100/m, m'=-0.5 & m>=5}]v<=#", "90", "200"),
    ("x=0 & w=1 -> [{x'=w, w'=-\\sin(x)}]x<=#", "1", "1.1"),
    ("r^2=2 & x=0 -> [{x'=r-x}]x<=#", "1.3", "1.5"),
    (
        "k>0 & e>0 & 0<=T & T<=M -> [{ {p:=*; ?0<=p & T+#*p*e<=M; ++ p:=0;} t:=0; {T'=p-k*T, t'=1 & t<=e} ?t=e; }*]T<=M",
        "0.8",
        "1",
    ),
];

#[test]
fn faults_past_any_flow_are_certified_and_their_twins_are_not() {
    for (text, breaks, holds) in TWINS {
        assert!(run(&text.replace('#', breaks)).is_some(), "{text}");
        assert_eq!(run(&text.replace('#', holds)), None, "{text}");
    }
}

#[test]
fn a_run_gives_bounds_for_what_is_not_exact() {
    let lines = run("x=1 & t=0 -> [{x'=x, t'=1 & t<=1} ?t=1;]x<=2.7").unwrap();
    assert_eq!(lines[0], "start with t = 0, x = 1");
    assert!(lines[2].contains(" runs for time 1, to t = 1, x in [2.7"), "{lines:?}");
    assert_eq!(lines[3..], ["t = 1 holds", "x <= 2.7 is false"]);
}

#[test]
fn tubes_prove_safety_for_a_bounded_time_and_nothing_false() {
    for (text, holds, breaks) in [
        ("4<=h & h<=5 & t=0 -> [{h'=0.5-h^(1/2)/2, t'=1 & t<=3}]h>=#", "2.5", "2.9"),
        ("x=0 & 25<=v & v<=30 & a=0 -> [{x'=v, v'=a, a'=(-6-a)/0.3 & v>=0}]x<=#", "86", "83"),
        ("x=1 & t=0 & 1<=k & k<=1.1 -> [{x'=-k*x^2, t'=1 & t<=1}](t=1 -> x<=#)", "0.55", "0.49"),
    ] {
        assert!(is_enclosed(&text.replace('#', holds)), "{text}");
        assert!(!is_enclosed(&text.replace('#', breaks)), "{text}");
    }
}
