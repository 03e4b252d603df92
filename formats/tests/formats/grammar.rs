//! Operators group exactly as in KeYmaera X.

use crate::{assert_refused, entry};
use dlcert_formats::{parse_formula, parse_term};

#[test]
fn terms_group_as_their_brackets_say() {
    for (plain, bracketed) in [
        ("a-b-c", "(a-b)-c"),
        ("a/b/c*d", "((a/b)/c)*d"),
        ("a+b*c^2", "a+(b*(c^2))"),
        ("2^3^2", "2^9"),
        ("-x^2", "-(x^2)"),
        ("-x*y", "-(x*y)"),
        ("-x+y", "(-x)+y"),
        ("x--y", "x-(-y)"),
        ("x*-y*z", "x*(-(y*z))"),
        ("x/-y*z", "(x/(-y))*z"),
        ("1e-3+2.5E2−1", "0.001+250-1"),
        ("x^-2*z", "(1/(x^2))*z"),
        ("x^(-1)", "1/x"),
        ("x^0.5", "x^(1/2)"),
        ("x^1.5", "(x^(1/2))^3"),
        ("x^(4/2)", "x^2"),
        ("007.500+1.0", "7.5+1"),
    ] {
        assert_eq!(parse_term(plain).unwrap(), parse_term(bracketed).unwrap(), "{plain}");
    }
}

#[test]
fn formulas_group_as_their_brackets_say() {
    for (plain, bracketed) in [
        ("A & B & C", "A & (B & C)"),
        ("A | B & C | D", "A | ((B & C) | D)"),
        ("A & B -> C | D -> E", "(A & B) -> ((C | D) -> E)"),
        ("A <- B <- C", "C -> (B -> A)"),
        ("A -> B <- C", "C -> (A -> B)"),
        ("A <- B <-> C -> D", "(B -> A) <-> (C -> D)"),
        ("!x>0 & A", "(!(x>0)) & A"),
        ("[x:=1;]A & B", "([x:=1;]A) & B"),
        ("<x:=1;>x>0 -> B", "(<x:=1;>(x>0)) -> B"),
        ("\\forall x,y x>y | A", "(\\forall x (\\forall y (x>y))) | A"),
        ("((x))+1 > (y) & ((A))", "x+1 > y & A()"),
        (
            "∀x ∃y (x≥y ∧ x≠y ∨ x≤y → A ↔ B←C)",
            "\\forall x \\exists y (x>=y & x!=y | x<=y -> A <-> B <- C)",
        ),
        ("[x:=1; y:=2; z:=3; ++ ?A; ∪ ?B;]C", "[{x:=1; {y:=2; z:=3;}} ++ {?A; ++ ?B;}]C"),
        ("[x:=1;; {y:=2;}*; {z'=1};]A", "[x:=1; {{y:=2;}*} {z'=1 & true}]A"),
        ("[{x'=1 & A | B}]C", "[{x'=1 & (A | B)}]C"),
        ("[if (A) {x:=1;} else {x:=2;} y:=x;]B", "[{{?A; x:=1;} ++ {?!A; x:=2;}} y:=x;]B"),
        ("[if (A) {x:=1;}]B", "[{?A; x:=1;} ++ ?!A;]B"),
    ] {
        assert_eq!(parse_formula(plain).unwrap(), parse_formula(bracketed).unwrap(), "{plain}");
    }
}

#[test]
fn similar_names_differ() {
    let term = parse_term("x + x1 + x_ + x_0 + x_1 + x__1").unwrap();
    assert_eq!(term.variables().len(), 6);
}

#[test]
fn refusals_name_their_cause() {
    for (formula, expected) in [
        ("x<-1", "error: write `< -`"),
        ("0<x<1", "error: do not chain"),
        ("A <-> B <-> C", "error: needs parentheses"),
        ("x/-y/z*w > 0", "error: add parentheses"),
        ("x > .5", "error: digit before its point"),
        ("x > 1e100", "error: a power of 10"),
        ("x > +1", "error: found `+`"),
        ("a_b > 0", "error: not a name"),
        ("x_01 > 0", "error: not a name"),
        ("x ≈ 1", "error: U+2248"),
        ("x/-y/z > 0", "error: add parentheses"),
        ("1*8/-4/2 = -4", "error: add parentheses"),
        ("x+1", "error: expected a formula"),
        ("(x>0)+1 > 0", "error: expected a term"),
        ("\\forall x. x>0", "error: no dot"),
        ("x > 7//2", "error: `//` comment"),
        ("[x:=1]A", "error: expected `;`"),
        ("[x'=1;]A", "error: braces"),
        ("[{x'=1}*]A", "error: two pairs of braces"),
        ("[{x'=1, x'=2}]A", "error: two equations"),
        ("[{x'=y', y'=1}]A", "error: explicit form"),
        ("c() > 0 -> [c:=0;]c() > 0", "error: both as a constant"),
        ("\\exists c c() > 0", "error: both as a constant"),
        ("[{x'=1}×]A", "error: two pairs of braces"),
        ("\\exp(1, 2) > 0", "error: takes 1 argument"),
        ("\\sinh(1) > 0", "error: stray character"),
        ("[__________]A", "unsupported: exercise"),
        ("[{x'=1, __________}]__________", "unsupported: exercise"),
    ] {
        assert_refused(&entry(&format!("Problem {formula}\nEnd.")), expected);
    }
}
