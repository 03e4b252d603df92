//! Primed symbols and differentials.

use crate::{assert_prints, assert_refused, with};

#[test]
fn an_ode_sets_the_primes_that_the_statement_has() {
    for (problem, printed) in [
        ("[{x'=y, y'=1}]x'=y", "[{x'=y, y'=1} x':=y;](x' = y)"),
        ("x'>0 -> [{x'=1} z:=0;]y'>0", "x' > 0 -> [{{x'=1} x':=1;} z:=0;](y' > 0)"),
        ("[{x'=2*y & x'>=5 & z'>0}]x<9", "[{x'=2*y & 2*y >= 5 & z' > 0}](x < 9)"),
        ("[x':=1; y':=*; x:=2;]x'=1", "[x':=1; y':=*; x:=2;](x' = 1)"),
        (r"\forall x', y \exists y' x'>y'", r"\forall x' \forall y \exists y' (x' > y')"),
        ("[{x'=1}@invariant(x'=1)]true", "[{x'=1}]true"),
    ] {
        assert_prints(&with("", problem), printed);
    }
}

#[test]
fn an_annotation_stays_with_its_program() {
    let problem = with("", "[{{x'=1}@invariant(x>0)}*@invariant(x'=1)]x'=1").problem.unwrap();
    let programs = problem.hints.annotations.iter().map(|it| it.program.to_string());
    assert_eq!(programs.collect::<Vec<_>>(), ["{x'=1}", "{{x'=1} x':=1;}*"]);
}

#[test]
fn differentials_are_written_out() {
    let definitions = "import kyx.math.*; Real c; Real square(Real u) = u^2; Real f(Real u);";
    for (problem, printed) in [
        ("(c*x + y*z - c)' = c'", "c*x' + (y'*z + y*z') = 0"),
        ("(x/y)' = (1 - x/c)'", "(x'*y - x*y')/y^2 = -x'/c"),
        ("square(x)' = f(c)'", "2*x^1*x' = 0"),
        ("sin(x*y)' = sqrt(x)'", r"\cos(x*y)*(x'*y + x*y') = x^(1/2)/(2*x)*x'"),
        ("(2^x)' > 0", r"\pow(2, x)*(x'*\ln(2)) > 0"),
        ("(x>0 | y!=z)'", "x' >= 0 & y' = z'"),
        ("(x>0 -> !y<z)'", "x' <= 0 & y' >= z'"),
        (r"(\exists x x<y)'", r"\forall x (x' <= y')"),
    ] {
        assert_prints(&with(definitions, problem), printed);
    }
}

#[test]
fn what_has_no_clear_meaning_is_refused() {
    for (definitions, problem, expected) in [
        ("", "(x')' > 0", "error: primed again"),
        ("Real f = y';", "[{x'=f}]true", "error: explicit form"),
        ("Real c;", "[c':=1;]true", "error: nothing may bind it"),
        ("Bool p(Real u) <-> [{x'=1}]u>0;", "p(x')", "error: would capture"),
        (r"Bool p(Real u) <-> \forall x' u>0;", "p(x')", "error: would capture"),
        ("Bool p <-> x'>0;", "[x':=1;]p", "error: mentions the variable `x'`"),
        ("Real f = x;", "f' > 0", "unsupported: through the definition of `f`"),
        ("Bool p(Real x) <-> x'>0;", "p(1)", "unsupported: through the definition of `p`"),
        (r"Bool p(Real u) <-> \forall y y'>u;", "p(y)", "unsupported: a quantified variable"),
        ("Real f(Real u);", "f(x)' > 0", "unsupported: a function with no body"),
        ("", "(x>0 <-> y>0)'", "unsupported: the differential of a formula"),
        ("", "[{x'=1 & [{x'=2}]x'>1}]true", "unsupported: in a domain"),
        ("", r"[{x'=y & \forall y x'>y}]true", "unsupported: in a domain"),
        ("", r"[x:=1;]\always x'>0", "unsupported: in dTL"),
    ] {
        assert_refused(&with(definitions, problem), expected);
    }
}
