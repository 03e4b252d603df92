use super::*;
use crate::search::prove_formula;
use dlcert_algebra::MILLISECOND;
use dlcert_formats::{Hints, certificate_text, parse_formula};
use dlcheck::certificate::Claim;
use dlcheck::sequent::Side;
use dlcheck::syntax::FormulaKind as F;
use std::time::Duration;

const TANK: &str = "?q=0; {x'=1, y'=1 & y<=10} ++ ?q=0 & y=10; x:=0; q:=1;
    ++ ?q=1; {x'=1, y'=1 & x<=2} ++ ?q=1 & x=2; q:=2;
    ++ ?q=2; {x'=1, y'=-2 & y>=5} ++ ?q=2 & y=5; x:=0; q:=3;
    ++ ?q=3; {x'=1, y'=-2 & x<=2} ++ ?q=3 & x=2; q:=0;";
const BALL: &str = "?q=0; {h'=v, v'=-g & h>=0} ++ ?q=0; ?h=0; v:=-c*v;";
const SPRING: &str = "?q=0; {x'=v, v'=2-2*x-v}";
const SADDLE: &str = "?q=0; {x'=-x+2*y, y'=x-y-5}";

/// The start, the body of the loop, a true property, and a false one close to it.
const AUTOMATA: &[[&str; 4]] = &[
    ["q=0 & 1<=y & y<=12", TANK, "1<=y & y<=12", "y<12"],
    ["q=0 & h=10 & v=0 & g=9.81 & c=0.5", BALL, "h<=10", "h<10"],
    ["q=0 & x=3 & v=0", SPRING, "x<=4", "x>=0.5"],
    ["q=0 & x=0 & y=0", SADDLE, "x<=0", "x>=0"],
    ["q=0 & x=1", "?q=0; {x'=-x} ++ ?q=0; ?x<=0; q:=1;", "q=0", "x>0.001"],
    ["q=0 & x=0 & y=0", "?q=0; u:=*; ?2<=u & u<=3; {x'=u, y'=1 & y<=2}", "x<=6", "x<6"],
    ["q=0 & x=0", "?q=0; x:=x/2+1;", "x<2", "x<1.99"],
    ["q=0 & x=0 & t=0", "?q=0; {x'=2-x, t'=1 & t<=0.5}", "x<=1", "x<=0.7"],
    ["q=0 & x=0", "{?q=0; ?x=1; q:=1; ++ ?q=1; q:=0; ++ ?true;} {x'=1-2*q & x<=1}", "x<=1", "x>=0"],
    [
        "q=0 & a=1 & x=0",
        "?q=0; {x'=a, a'=0 & x*a<=3} ++ ?q=0; a:=-1; ++ ?q=0; a:=1;",
        "-3<=x & x<=3",
        "x<3",
    ],
];

fn safety(start: &str, body: &str, property: &str) -> Formula {
    parse_formula(&format!("{start} -> [{{{body}}}*]({property})")).unwrap()
}

fn meter() -> Meter {
    Meter::new(Duration::MAX, Default::default())
}

fn invariant(safety: &Formula) -> Option<Formula> {
    let F::Imply(start, target) = safety.kind() else { panic!("{safety}") };
    let goal = Sequent(vec![Side::Left.of(start), Side::Right.of(target)]);
    let meter = meter();
    let found = meter.within(20_000 * MILLISECOND, || find_invariant(&goal, target, &meter));
    found.map(|invariant| invariant.formula())
}

#[test]
fn true_properties_have_invariants_and_certificates() {
    for [start, body, property, _] in AUTOMATA {
        let (formula, meter) = (safety(start, body, property), meter());
        assert!(invariant(&formula).is_some(), "{formula}");
        let attempt = meter
            .within(20_000 * MILLISECOND, || prove_formula(&formula, &Hints::default(), &meter));
        let proof = attempt.unwrap_or_else(|how| panic!("{formula}: {}", how.cause));
        let text = certificate_text("automaton", Claim::Proves, &formula, &proof);
        dlcheck::check(text.as_bytes(), &Default::default()).unwrap();
    }
}

#[test]
fn false_properties_have_no_invariant() {
    for [start, body, _, property] in AUTOMATA {
        let found = invariant(&safety(start, body, property));
        assert_eq!(found.map(|it| it.to_string()), None, "{property}");
    }
    assert!(invariant(&safety("q=0", TANK, "1<=y & y<=12")).is_none());
}

#[test]
fn the_invariant_holds_only_what_the_property_needs() {
    let body = "?q=0; {x'=1, y'=2 & x<=4} ++ ?q=0; ?x>=5; q:=1; ++ ?q=1; {y'=-1}";
    let found = invariant(&safety("q=0 & x=0 & y=0", body, "y>=0")).unwrap();
    assert_eq!(found.to_string(), "q = 0 & x <= 4 & y >= 0");
}
