use super::*;
use dlcert_algebra::MILLISECOND;
use dlcert_formats::{certificate_text, parse_formula};
use dlcheck::Limits;
use dlcheck::certificate::Claim;
use std::time::Duration;

/// The conditions of a refutation that the checker accepts.
fn conditions(text: &str) -> Option<String> {
    let work = || {
        let formula = parse_formula(text).unwrap();
        let meter = Meter::new(Duration::MAX, Default::default());
        let (proof, _) =
            meter.within(600 * MILLISECOND, || refute_by_description(&formula, &meter))?;
        let certificate = certificate_text("test", Claim::Refutes, &formula, &proof);
        let verified = dlcheck::check(certificate.as_bytes(), &Limits::default()).unwrap();
        let mut all: Vec<_> = verified.conditions().iter().map(Formula::to_string).collect();
        all.sort();
        Some(all.join(", "))
    };
    let thread = std::thread::Builder::new().stack_size(Limits::default().stack_bytes());
    std::thread::scope(|scope| thread.spawn_scoped(scope, work).unwrap().join().unwrap())
}

#[test]
fn a_fault_at_irrational_values_is_refuted() {
    for (text, root) in [
        ("x^2 != 2", "x^2 - 2 = 0"),
        ("x^2 = 2 & y^2 = 3 -> x*y < 2", "y^2 - 3 = 0"),
        ("x^3 = 5 & v = 1 -> [{x'=v & x<=2}]x < 2", "x^3 - 5 = 0"),
        ("x^2 = 2 & x > 0 -> [{x:=x+1;}*]x < 3", "x^2 - 2 = 0"),
    ] {
        let found = conditions(text).unwrap_or_else(|| panic!("{text}"));
        assert!(found.contains(root), "{text}: {found}");
    }
}

#[test]
fn undefined_symbols_get_a_meaning() {
    for (text, symbol) in [
        ("f(x) >= 0", "\\forall x"),
        ("f(x) = f(y)", "f(x) = "),
        ("p(x) -> p(x+1)", "p(x) <-> "),
        ("\\exists x p(x) -> \\forall x p(x)", "p(x) <-> "),
        ("g(x, y) = g(y, x)", "g(x1, x2) = "),
        ("f(0) = 0 & f(1) = 0 -> f(2) = 0", "x^2"),
        ("p(x) -> [x:=f(x);]p(x)", "p(x) <-> "),
        ("x = 0 -> [{x:=x+f(x);}*]x >= 0", "f(x) = "),
    ] {
        let found = conditions(text).unwrap_or_else(|| panic!("{text}"));
        assert!(found.contains(symbol), "{text}: {found}");
    }
}

#[test]
fn true_twins_are_not_refuted() {
    for text in [
        "x^2 != -2",
        "x^2 = 2 -> x < 2",
        "x = y -> f(x) = f(y)",
        "\\forall x p(x) -> p(y)",
        "x^2 = 2 & x > 0 -> [{x:=x+1;}*]x > 1",
    ] {
        assert_eq!(conditions(text), None, "{text}");
    }
}
