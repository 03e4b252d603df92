use super::*;
use dlcert_algebra::MILLISECOND;
use dlcert_formats::{certificate_text, parse_formula};
use dlcert_refutation::guess;
use dlcheck::certificate::Claim;
use std::time::Duration;

/// Runs a search with counted effort, on a stack as large as the product gives it.
pub(super) fn searched<T: Send>(
    text: &str,
    search: fn(&Formula, &Meter) -> Option<T>,
) -> Option<T> {
    let work = || {
        let (formula, meter) =
            (parse_formula(text).unwrap(), Meter::new(Duration::MAX, Default::default()));
        meter.within(500 * MILLISECOND, || search(&formula, &meter))
    };
    let thread = std::thread::Builder::new().stack_size(dlcheck::Limits::default().stack_bytes());
    std::thread::scope(|scope| thread.spawn_scoped(scope, work).unwrap().join().unwrap())
}

/// The run of a refutation that the checker accepts.
fn run(text: &str) -> Option<Vec<String>> {
    searched(text, |formula, meter| {
        let (proof, run) = refute(formula, meter)?;
        let certificate = certificate_text("test", Claim::Refutes, formula, &proof);
        dlcheck::check(certificate.as_bytes(), &dlcheck::Limits::default()).unwrap();
        Some(run)
    })
}

#[test]
fn a_run_is_told_step_by_step() {
    let expected = [
        "start with x = 0",
        "x = 0 holds",
        "round 1 of the loop begins",
        "x:=x + 1 gives x = 1",
        "round 2 of the loop begins",
        "x:=x + 1 gives x = 2",
        "the loop ends",
        "x <= 1 is false",
    ];
    assert_eq!(run("x=0 -> [{x:=x+1;}*](x>=0 & x<=1)").unwrap(), expected);
    let expected = [
        "start with x = 0",
        "x = 0 holds",
        "{x'=3} runs for time 2/3, to x = 2",
        "x != 2 is false",
    ];
    assert_eq!(run("x=0 -> [{x'=3}]x!=2").unwrap(), expected);
}

#[test]
fn false_formulas_are_refuted() {
    let formulas = [
        "1>2",
        "x/x=1",
        "!(x^2+y^2=1 & x>0 & y>0)",
        "[x:=y;]\\forall y x=y",
        "\\forall x [y:=x;]y>=0",
        "\\exists x \\forall y <x:=2*x+1;>x<y",
        "[x:=*; ?x>3; y:=abs(1-x)/x;]y>1",
        "x>0 -> [x:=-1; ++ y:=1;]x>0",
        "([x:=x+1;]x>0) <-> x>0",
        "x=0 -> <{x'=1 & x!=2}>x>=3",
        "x>=0 -> [{x'=-x}]x>0",
        "x>0 -> <{x'=-x}>x<=0",
        "x=1 -> <{x:=x+1;}*>x<0",
        "x=0 -> [{x:=x+1;}*]x<100",
        "x=0 & y=0 -> [{{y:=y+1;}* ?y>x; x:=x+1; y:=0;}*]x<2",
        "x=0 -> [{{x:=x+1; ++ x:=x+2; ++ x:=x+3;} t:=0; {t'=1, x'=1 & t<=1}}*]x<60",
        "x<m & v>=0 & b>0 & v^2<=2*b*(m-x) -> [{x'=v, v'=-b & v>=0}]x<m",
        "v^2<=2*b*(m-x) & b>0 & A>0 & v>=0 -> [{{?2*b*(m-x)>=v^2+A*(A*e^2+2*e*v); a:=A; ++ a:=-b;} \
         t:=0; {x'=v, v'=a, t'=1 & v>=0 & t<=e}}*]x<=m",
    ];
    let missed: Vec<_> = formulas.into_iter().filter(|text| run(text).is_none()).collect();
    assert_eq!(missed, [""; 0]);
}

#[test]
fn true_formulas_are_neither_refuted_nor_suspected() {
    for text in [
        "x>=0 -> [{x:=x+1;}*]x>=0",
        "x^2+y^2=1 -> [{x'=y, y'=-x}]x^2+y^2=1",
        "x<1 -> [{x'=9-9*x}]x<1",
    ] {
        assert_eq!(run(text), None, "{text}");
        assert_eq!(searched(text, guess).map(|it| it.words), None, "{text}");
    }
}

#[test]
fn simulation_gives_a_guess_and_no_refutation() {
    let text = "x=1 -> [{x'=x}]x<=2";
    assert_eq!(run(text), None);
    let told = searched(text, guess).unwrap().words;
    assert!(told.contains("from x = 1 it reaches about x = "), "{told}");
    assert!(told.contains("\n  {x'=x} runs for time ") && !told.contains("false"), "{told}");
}
