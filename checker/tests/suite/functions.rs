//! What is known of the built-in functions, of roots and of undefined functions.

use crate::steps::{accepted, rejected};

#[test]
#[rustfmt::skip]
fn each_function_has_one_fact() {
    accepted(&[
        r"2: define `\exp(x)` // |- // \exp(0)=1 |-",
        r"2: define `\cos(x)` // |- // \cos(0)=1 |-",
        r"2: define `\sin(x)` // |- // \sin(0)=0 |-",
        r"2: define `\tanh(x)` // |- // \tanh(0)=0 |-",
        r"2: define `\arctan(x)` // |- // \arctan(0)=0 |-",
        r"2: define `\arcsin(x)` // |- // \arcsin(0)=0 |-",
        r"2: define `\ln(x)` // |- // x>0 -> \exp(\ln(x))=x |-",
        r"2: define `\pow(x, y)` // |- // x>0 -> \pow(x, y)=\exp(y*\ln(x)) |-",
        r"2: define `\pi()` // |- // \pi()>0 & \sin(\pi())=0 & \forall x (x>0 & x<\pi() -> \sin(x)>0) |-",
    ]);
    rejected(&[
        (r"2: define `\ln(x)` // |- // \exp(\ln(x))=x |-", "premise 1 may not hold"),
        ("2: define `exp(x)` // |- // exp(0)=1 |-", "exp(x) is not a quotient, root or built-in function"),
    ]);
}

/// `darboux` shows the guards and the derivative of `term` along `x'=v`.
fn differentiating(term: &str, guards: &str, derivative: &str) -> String {
    let step = format!("{derivative} - 0 >= 0*({term} - 0)");
    format!("2: darboux @ `0` // |- [{{x'=v}}]{term}>=0 // |- // |- {guards} // |- {step}")
}

#[test]
fn derivatives_come_with_their_guards() {
    for (term, guards, derivative) in [
        (r"\exp(x)", "true", r"\exp(x)*v"),
        (r"\sin(x)", "true", r"\cos(x)*v"),
        (r"\cos(x)", "true", r"(-\sin(x))*v"),
        (r"\tanh(x)", "true", r"(1 - \tanh(x)^2)*v"),
        (r"\arctan(x)", "true", "1/(1 + x^2)*v"),
        (r"\ln(x)", "x>0 & true", "1/x*v"),
        (r"\arcsin(x)", "x^2<1 & true", "1/(1 - x^2)^(1/2)*v"),
        ("x^(1/3)", "x>0 & true", "x^(1/3)/(3*x)*v"),
        (r"\pow(x, c)", "x>0 & true", r"\pow(x, c)*(0*\ln(x) + c*v/x)"),
        (r"\ln(\ln(x))", r"x>0 & \ln(x)>0 & true", r"1/\ln(x)*(1/x*v)"),
        ("f(x)", r"\differentiable_f(x) & true", "f'(x)*v"),
    ] {
        accepted(&[&differentiating(term, guards, derivative)]);
        let (unguarded, wrong) =
            (differentiating(term, "P()", derivative), differentiating(term, guards, "v"));
        rejected(&[(&unguarded, "premise 2 may not hold"), (&wrong, "premise 3 may not hold")]);
    }
}

#[test]
#[rustfmt::skip]
fn some_terms_have_no_derivative() {
    rejected(&[
        ("darboux @ `0` // |- [{x'=1}]x^(1/2)>=0 // |- // |- // |-", "x^(1/2) "),
        ("darboux @ `0` // |- [{x'=1}]f(x)>=0 // |- // |- // |-", "f(x) "),
        ("2: darboux @ `0` // |- [{x'=1}]g(x, x)>=0 // |- // |- // |-", "g(x, x) "),
        ("2: darboux @ `0` // |- [{x'=1}]abs(x)>=0 // |- // |- // |-", "abs(x) "),
        ("2: darboux @ `0` // |- [{x'=1}]f'(x)>=0 // |- // |- // |-", "x "),
    ]);
}
