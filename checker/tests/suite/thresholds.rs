//! Each limit, at the exact point where it starts to refuse.

use crate::reading::holding;
use crate::steps::certificate_of;
use dlcheck::{Limit, Limits, Reason, check};

fn within(certificate: &str, limit: Limit, bound: u64) -> Result<u64, Reason> {
    let mut limits = Limits::default();
    limits.set(limit, bound);
    check(certificate.as_bytes(), &limits).map(|verified| verified.work()).map_err(|it| it.reason)
}

fn identity(a: &str, b: &str) -> String {
    certificate_of(&format!("arithmetic (hypothesis right `{a} = {b}`) // |- {a} = {b}"))
}

#[test]
fn a_certificate_passes_at_a_limit_and_is_refused_below_it() {
    let (small, square) = (holding("`x>0`"), identity("(x+y+z)^2", "(z+y+x)^2"));
    let longest = small.lines().map(str::len).max().unwrap();
    let work = within(&square, Limit::Work, u64::MAX).unwrap();
    for (certificate, limit, needed) in [
        (&small, Limit::FileBytes, small.len() as u64),
        (&small, Limit::LineBytes, longest as u64),
        (&small, Limit::Nesting, 3),
        (&holding("`f(x, g(x))>0`"), Limit::Nesting, 5),
        (&small, Limit::TreeSize, 5),
        (&holding(&format!("`{}>0`", "x".repeat(40))), Limit::TreeSize, 7),
        (&holding("`x>123.5`"), Limit::Digits, 5),
        (&holding("`x^7>0`"), Limit::Exponent, 7),
        (&identity("(x^2)^3", "(x^3)^2"), Limit::Exponent, 6),
        (&square, Limit::Monomials, 6),
        (&identity("x+y+z", "x+y+z"), Limit::Monomials, 3),
        (&square, Limit::Work, work),
    ] {
        assert!(within(certificate, limit, needed).is_ok(), "{limit:?}");
        assert_eq!(within(certificate, limit, needed - 1), Err(Reason::Exceeds(limit, needed - 1)));
    }
}

/// Prices are part of the format: a release that raised one could refuse an older certificate.
#[test]
#[rustfmt::skip]
fn work_has_fixed_prices() {
    let long = "7".repeat(400);
    let monomial = "x*x*x*x*x*x*x*x*x*x";
    let work: Vec<u64> = [
        identity(&format!("{long}*x/{long}1 + y/3 + {monomial}"), &format!("{monomial} + y/3 + x/{long}1*{long}")),
        certificate_of(r#"skolem right @ "y" // P() |- \forall x !!!!!!!!x>0 // P() |-"#),
        certificate_of("real_induction @ [`x-0` `v`] [] // |- [{x'=v}]x>0 // |- // |- // |- // |-"),
        certificate_of("unfold right @ `[x:=*;]P()` // |- ![x:=*;]P() // |-"),
    ].iter().map(|certificate| within(certificate, Limit::Work, u64::MAX).unwrap()).collect();
    assert_eq!(work, [2044, 330, 2118, 51]);
}

#[test]
fn small_records_cannot_ask_for_endless_arithmetic() {
    for (term, limit) in [
        ("((9^1000)^1000)^1000", Limit::Work),
        ("(a+b+c+d+e+f+g+h)^1000", Limit::Work),
        ("(x^1000)^1000", Limit::Exponent),
    ] {
        let refusal = within(&identity(term, "0"), Limit::Work, 1_000_000).unwrap_err();
        assert!(
            matches!(refusal, Reason::Exceeds(found, _) if found == limit),
            "{term}: {refusal}"
        );
    }
}
