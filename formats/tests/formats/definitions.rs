//! Definitions expand without capture, and constants stay constant.

use crate::{assert_means, assert_refused, entry};
use dlcert_formats::Entry;

fn with(definitions: &str, problem: &str) -> Entry {
    entry(&format!(
        "Definitions {definitions} End. ProgramVariables Real x, y; End. Problem {problem} End."
    ))
}

#[test]
fn definitions_expand() {
    for (definitions, problem, expected) in [
        ("Real c; Real d();", "c() > d", "c > d"),
        ("Real f(Real x) = g(x)*2; Real g(Real y) = y+1;", "f(x-y) > 0", "(x-y+1)*2 > 0"),
        ("Real f(Real x, Real y) = x-y;", "f(y, x) > 0", "y-x > 0"),
        ("Real c; Real f(Real c) = c+c();", "f(1) > 0", "1+c > 0"),
        ("Real n = 3;", "x^n > 0", "x^3 > 0"),
        ("Real f(Real); Bool p(Real), q;", "p(f(x)) & q", "p(f(x)) & q()"),
        ("R f(R) = (. + 1). B p(R, R) <-> (._0 > ._1).", "p(f(x), y)", "x+1 > y"),
        ("HP a ::= {x'=1 & x<2};", "[{a;}*]x>0", "[{{x'=1 & x<2}}*]x>0"),
        ("HP a ::= {x:=x+1;};", "\\forall x [x:=0; a;]x>0", "\\forall x [x:=0; x:=x+1;]x>0"),
        (
            "Real f = x+1;",
            "f > 0 -> [y:=f;][?f > 0; x:=f;]y>0",
            "x+1 > 0 -> [y:=x+1;][?x+1 > 0; x:=x+1;]y>0",
        ),
        ("Bool p(Real x) <-> \\exists y y>x;", "p(y)", "\\exists y_1 y_1>y"),
        (
            "Bool p(Real x) <-> \\exists y \\forall y_1 y>x+y_1;",
            "p(y)",
            "\\exists y_2 \\forall y_1 y_2>y+y_1",
        ),
        ("Bool p(Real x) <-> x>0 & \\exists x x<0;", "p(y)", "y>0 & \\exists x x<0"),
        ("Bool p(Real x) <-> [{x'=1}]x>0;", "[x:=1;]p(x)", "[x:=1;][{x'=1}]x>0"),
        ("Bool p(Real x) <-> [y:=x;]y>0;", "[y:=1;]p(x)", "[y:=1;][y:=x;]y>0"),
        ("", "\\forall z [z:=z+1;]z>x", "\\forall z [z:=z+1;]z>x"),
        ("import kyx.math.{sqrt,div};", "sqrt(x) > div(x, y)", "x^(1/2) > x/y"),
        ("import kyx.math.*;", "abs(x) > min(x, y)", "abs(x) > min(x, y)"),
        ("R abs(R).", "abs(x) >= max(x, 0)", "abs(x) >= max(x, 0)"),
        ("Real abs(Real x); Real max, max_1;", "abs(x) >= max+max_1", "abs_1(x) >= max_2+max_1"),
        ("Real e; Real exp(Real x);", "exp(e) > 0", "exp(e) > 0"),
        ("HG unused ::= {{x:=1;}^@};", "x > 0", "x > 0"),
    ] {
        assert_means(&with(definitions, problem), expected);
    }
}

#[test]
fn no_binder_captures_a_hidden_variable() {
    let definitions = "Real f = x+1; Bool p <-> f > 0; HP a ::= {?p;}; HP b ::= {x:=0;};";
    for problem in [
        "[x:=0;]p",
        "<x:=*;>f > 0",
        "\\exists x p",
        "[x:=0; y:=f;]true",
        "[{?p; x:=0;}*]true",
        "[{x'=f}]true",
        "[{x'=1 & p}]true",
        "[y:=0; ++ x:=0;]p",
        "[a;]true & [b; a;]true",
        "[if (true) {b;}]p",
    ] {
        assert_refused(&with(definitions, problem), "error: mentions the variable `x`");
    }
}

#[test]
fn wrong_uses_are_refused() {
    for (definitions, problem, expected) in [
        ("Real c;", "[c:=1;]true", "error: nothing may bind"),
        ("Real c;", "[{c'=1}]true", "error: nothing may bind"),
        ("Real c;", "\\forall c c>0", "error: nothing may bind"),
        ("Real c; Bool p(Real c) <-> [c:=1;]c>0;", "p(c)", "error: nothing may bind"),
        ("Bool p(Real x) <-> [y:=0;]x>0;", "p(y)", "error: would capture"),
        ("Bool p(Real x) <-> [x:=x+1;]x>0;", "p(y)", "error: another meaning"),
        ("Bool p(Real x) <-> [a;]true; HP a ::= {?x>0;};", "p(1)", "error: another meaning"),
        ("Bool p <-> [a;]false; HP a ::= {?x>0;};", "[x:=0;]p", "error: mentions the variable `x`"),
        ("Bool p <-> [y:=1; ++ ?true;]y>0;", "[y:=0;]p", "error: mentions the variable `y`"),
        ("Real f = z;", "\\forall z f > 0", "error: `z` is not declared"),
        ("", "z > 0", "error: `z` is not declared"),
        ("", "x() > 0", "error: takes no parentheses"),
        ("", "sin(x) > 0", "error: import kyx.math.sin"),
        ("Real x = 1;", "true", "error: declared twice"),
        ("Real f(Real a, Real a) = a;", "true", "error: comes twice"),
        ("Real f(Real a) = a;", "f(1, 2) > 0", "error: takes 1 argument, not 2"),
        ("Real f = g; Real g = f;", "f > 0", "error: in terms of itself"),
        ("Bool p;", "p > 0", "error: not a term"),
        ("import kyx.math.sinh;", "true", "error: has no `sinh`"),
        ("Real f<< ._0 > 0 >>(Real x);", "f(x) > 0", "unsupported: by its graph"),
    ] {
        assert_refused(&with(definitions, problem), expected);
    }
}

#[test]
fn the_definitions_that_are_used_are_kept_as_written() {
    let entry = with("Real c; Real unused = 1; Real f(Real x) = x + c;", "f(1) > f(2)");
    let kept: Vec<_> = entry.definitions.iter().map(|it| (&*it.name, &*it.text)).collect();
    assert_eq!(kept, [("f", "Real f(Real x) = x + c")]);
}
