use super::*;
use dlcert_algebra::MILLISECOND;
use dlcheck::sequent::Side;
use dlcheck::syntax::FormulaKind as F;
use std::time::Duration;

use automata::{AUTOMATA, TANK, safety};

#[path = "../../../tests/support/automata.rs"]
mod automata;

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
fn true_properties_have_invariants() {
    for [start, body, property, _] in AUTOMATA {
        assert!(invariant(&safety(start, body, property)).is_some(), "{property}");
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
