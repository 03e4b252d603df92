//! Imported functions, real exponents and implicit definitions.

use crate::{assert_prints, assert_refused, entry, with};
use dlcert_formats::{Phrase, TacticHint};

#[test]
fn imports_and_exponents_are_the_built_in_functions() {
    for (term, printed) in [
        ("exp(ln(x)) + e + e()", r"\exp(\ln(x)) + \exp(1) + \exp(1)"),
        ("tan(pi)*tanh(pi())", r"\sin(\pi)/\cos(\pi)*\tanh(\pi)"),
        ("arctan(x) - arcsin(y)", r"\arctan(x) - \arcsin(y)"),
        ("2^x*x^pi", r"\pow(2, x)*\pow(x, \pi)"),
        ("e^-x + e^2", r"\exp(-x) + \exp(1)^2"),
        ("x^(1/0)", r"\pow(x, 1/0)"),
    ] {
        assert_prints(
            &with("import kyx.math.*;", &format!("{term} > 0")),
            &format!("{printed} > 0"),
        );
    }
}

#[test]
fn a_model_keeps_its_own_symbols() {
    let own = "import kyx.math.*; Real e; Real exp(Real u); Real sin(Real pi) = pi + 1;";
    assert_prints(&with(own, "exp(e^x) > sin(cos(x))"), r"exp(\pow(e, x)) > \cos(x) + 1");
    let bare = entry("Problem sin(x) < e End.");
    assert_prints(&bare, "sin(x) < e");
    assert!(bare.warnings[0].message.contains("`sin` is not imported"));
}

#[test]
fn hints_and_scripts_have_the_functions_too() {
    let entry = entry(
        r#"Definitions import kyx.math.{exp,e}; Real g(Real e) = e^n; Real n = 2;
          implicit Real th(Real t) = {th:=0; {th'=1-th^2}}; End.
        ProgramVariables Real x; End.
        Problem [{x'=x}@invariant(exp(x)>0)]true End. Tactic cut("th(x) < e") End."#,
    );
    let hints = entry.problem.unwrap().hints;
    assert_eq!(hints.annotations[0].invariants[0].formula.to_string(), r"\exp(x) > 0");
    let TacticHint::Cut(cut) = &hints.tactics[0][0] else { panic!("no cut") };
    assert_eq!(cut.to_string(), r"\tanh(x) < \exp(1)");
    let folded = hints.folded.unwrap();
    assert_eq!(folded.read("th(x) < e").unwrap(), Phrase::Formula(cut.clone()));
    let Phrase::Term(body) = &folded.definitions.iter().next().unwrap().body else { panic!() };
    assert_eq!(body.to_string(), "e^2");
}

#[test]
fn an_implicit_function_with_the_problem_of_a_built_in_one_is_that() {
    for (definition, printed) in [
        ("f(Real t) = {{f:=1;}; {f'=f}}", r"\exp"),
        ("f(Real s) = {{f:=0; s:=0;} {f'=1/(s*s+1), s'=1}}", r"\arctan"),
        ("f(Real t) = {f:=0; {f'=1-f^2}}", r"\tanh"),
        ("g(Real t), f(Real t) = {{g:=0; f:=1;} {f'=-g, g'=f}}", r"\cos"),
        ("f(Real t), g(Real t) = {{f:=0; g:=1;} {f'=g, g'=-f}}", r"\sin"),
    ] {
        let entry = with(&format!("implicit Real {definition};"), "f(x) > 0");
        assert_prints(&entry, &format!("{printed}(x) > 0"));
    }
}

#[test]
fn of_any_other_the_statement_assumes_its_definition() {
    let run = |rate: &str, back: &str, domain: &str| {
        format!(
            "<f_1:=1; t_1:=0; {{{{f_1'={rate}, t_1'=1{domain}}} ++ {{f_1'={back}, t_1'=-1{domain}}}}}>"
        )
    };
    let (square, guarded, free) = (
        run("f_1^2", "-f_1^2", ""),
        run("1/f_1", "-1/f_1", " & f_1 != 0"),
        run("1/f_1", "-1/f_1", ""),
    );
    let slope = r"\differentiable_f(t_2) & f'(t_2)";
    for (body, assumed) in [
        ("f:=1; t:=2; {f'=f}", format!(r"f(2) = 1 & \forall t_2 ({slope} = f(t_2))")),
        ("f:=k; {f'=t*f/k}", format!(r"f(0) = k & \forall t_2 ({slope} = t_2*f(t_2)/k)")),
        (
            "f:=1; {f'=f^2}",
            format!(r"f(0) = 1 & \forall t_2 ({square}(t_1 = t_2) -> {slope} = f(t_2)^2)"),
        ),
        (
            "f:=1; {f'=1/f}",
            format!(
                "f(0) = 1 & \\forall t_2 ({guarded}(t_1 = t_2) -> {slope} = 1/f(t_2)) & \
                \\forall t_2 ({free}(t_1 = t_2) -> {free}(t_1 = t_2 & f_1 = f(t_2)))"
            ),
        ),
    ] {
        let entry = with(&format!("Real k; implicit Real f(Real t) = {{{body}}};"), "f(x) > 0");
        assert_prints(&entry, &format!("{assumed} -> f(x) > 0"));
        assert_eq!(entry.definitions[0].text, format!("implicit Real f(Real t) = {{{body}}}"));
    }
}

#[test]
fn an_implicit_function_that_only_a_hint_uses_adds_nothing() {
    let entry = with("implicit Real f(Real t) = {f:=2; {f'=f}};", "[{x'=1}@invariant(f(x)>0)]true");
    assert_prints(&entry, "[{x'=1}]true");
}

#[test]
fn faulty_implicit_definitions_are_refused() {
    for (definition, expected) in [
        ("f(Real t) = {f'=f}", "error: no initial value"),
        ("f(Real t) = {f:=1; {t'=1}}", "error: no equation"),
        ("f(Real t) = {f:=1; f:=2; {f'=f}}", "error: comes twice"),
        ("f(Real t) = {f:=1; {f'=f, t'=2}}", "error: its rate is 1"),
        ("f(Real t) = {f:=1; {f'=f & f>0}}", "error: no domain"),
        ("f(Real t) = {f:=1; {f'=f, y'=1}}", "error: neither a function"),
        ("f(Real t) = {t:=1; f:=t; {f'=f}}", "error: must be constant"),
        ("f(Real t) = {f:=y; {f'=f}}", "error: the variable `y`"),
        ("f(Real t) = {f:=1; {f'=x}}", "error: the variable `x`"),
        ("f(Real t) = {f:=1; {f'=f(t)}}", "error: in terms of itself"),
        ("f(Real t, Real s) = {f:=1; {f'=f}}", "error: one parameter"),
        ("f(Real t) = {f:=1; {f'=g(t)}}; Real g(Real t)", "unsupported: may not be continuous"),
    ] {
        assert_refused(&with(&format!("implicit Real {definition};"), "f(x) > 0"), expected);
    }
}
