//! The rules for differential equations.

use crate::steps::{accepted, rejected};

#[test]
#[rustfmt::skip]
fn ode_start() {
    accepted(&[
        "ode_start right @ // x=0 |- [{x'=1 & Q(x)}]P(x) // x=0, Q(x) |-",
        "ode_start left # // [{x'=1 & Q(x)}]P(x) |- // Q(x) -> P(x) |-",
    ]);
    rejected(&[
        ("ode_start left # // [{x'=1 & Q(x)}]P(x) |- // P(x) |-", "premise 1 may not hold"),
        ("ode_start right @ // |- <{x'=1 & false}>true // false |-", "expected a box"),
        ("ode_start right @ // |- [x:=1;]P() // |-", "expected an ODE"),
    ]);
}

#[test]
#[rustfmt::skip]
fn ode_weaken() {
    accepted(&[
        "ode_weaken @ // y>0 |- [{x'=y & x>y}]x>0 // y>0, x>y |- x>0",
    ]);
    rejected(&[
        ("ode_weaken @ // x=0 |- [{x'=1}]x=0 // x=0 |- x=0", "premise 1 may not hold x = 0 on the left"),
        ("ode_weaken @ // |- <{x'=1 & x>0}>x>0 // x>0 |- x>0", "expected a box"),
    ]);
}

#[test]
#[rustfmt::skip]
fn ode_cut() {
    accepted(&[
        "ode_cut @ `R(x)` // x=0 |- [{x'=1 & Q()}]P(x) // x=0 |- [{x'=1 & Q()}]R(x) // x=0 |- [{x'=1 & Q() & R(x)}]P(x)",
    ]);
    rejected(&[
        ("ode_cut @ `P(x)` // |- [{x'=1 & Q()}]P(x) // |- [{x'=1 & Q() & P(x)}]P(x) // |-", "premise 1 may not hold"),
        ("ode_cut @ `true` // |- <{x'=1}>false // |- // |-", "expected a box"),
    ]);
}

#[test]
#[rustfmt::skip]
fn ode_refine() {
    accepted(&[
        "ode_refine @ `R(x)` // x=0 |- [{x'=1 & Q(x)}]P() // x=0 |- [{x'=1 & Q(x)}]R(x) // x=0 |- [{x'=1 & R(x)}]P()",
        "ode_refine @ `R(x)` // |- <{x'=1 & Q(x)}>P() // |- [{x'=1 & R(x)}]Q(x) // |- <{x'=1 & R(x)}>P()",
    ]);
    rejected(&[
        ("ode_refine @ `true` // |- <{x'=1 & x<0}>x>1 // |- [{x'=1 & x<0}]true // |-", "premise 1 may not hold"),
    ]);
}

#[test]
#[rustfmt::skip]
fn ode_ghost() {
    accepted(&[
        r#"ode_ghost @ "y" `x` `1` // y=1, c>0 |- [{x'=1 & Q(x)}]P(x) // c>0, Q(x) |- true // y=1 |- [{x'=1, y'=x*y+1 & Q(x)}]P(x)"#,
        r#"ode_ghost @ "y" `1/x` `1/(x+1)` // |- [{x'=1}]P(x) // |- x!=0 & x+1!=0 & true // |-"#,
    ]);
    rejected(&[
        (r#"ode_ghost @ "y" `1/x` `0` // |- [{x'=1}]P(x) // |- true // |-"#, "premise 1 may not hold true on the right"),
        (r#"ode_ghost @ "y" `1/x` `0` // x<0 |- [{x'=1}]P(x) // x<0 |- // |-"#, "premise 1 may not hold x < 0 on the left"),
        (r#"ode_ghost @ "y" `y` `1` // |- [{x'=1}]x<6 // |- // |-"#, "the variable y is not fresh"),
        (r#"ode_ghost @ "y" `0` `y^2` // |- [{x'=1}]x<6 // |- // |-"#, "the variable y is not fresh"),
        (r#"ode_ghost @ "y" `0` `1` // |- [{x'=1}]x=y // |- // |-"#, "the variable y is not fresh"),
        (r#"ode_ghost @ "y" `f(x)` `0` // |- [{x'=1}]P(x) // |- // |-"#, "f(x) has no known derivative"),
        (r#"ode_ghost @ "y" `0` `f(x)` // |- [{x'=1}]P(x) // |- // |-"#, "f(x) has no known derivative"),
    ]);
}

#[test]
#[rustfmt::skip]
fn ode_solve() {
    accepted(&[
        r#"ode_solve right @ @ "t" "s" ["x" `x+t`] // |- [{x'=1 & Q(x)}]P(x) // |- \forall t (t>=0 -> \forall s (0<=s & s<=t -> Q(x+s)) -> P(x+t))"#,
        r#"ode_solve right @ @ "t" "s" ["v" `v+a*t` "x" `x+v*t+a*t^2/2`] // |- <{x'=v, v'=a}>x>v // |- \exists t (t>=0 & \forall s (0<=s & s<=t -> true) & x+v*t+a*t^2/2 > v+a*t)"#,
    ]);
    rejected(&[
        (r#"ode_solve right @ @ "t" "s" ["x" `x+t`] // |- <{x'=1 & x!=2}>x>3 // |- \exists t (t>=0 & x+t!=2 & x+t>3)"#, "premise 1 may not hold"),
        (r#"ode_solve right @ @ "t" "s" ["x" `x+2*t`] // |- [{x'=1}]P(x) // |-"#, "the solution for x does not solve the ODE"),
        (r#"ode_solve right @ @ "t" "s" ["x" `t`] // |- [{x'=1}]P(x) // |-"#, "the solution for x does not start at x"),
        (r#"ode_solve right @ @ "t" "s" ["x" `x+t`] // |- [{x'=1, y'=1}]P(y) // |-"#, "the solution's variables are not the ODE's"),
        (r#"ode_solve right @ @ "t" "s" ["x" `x+t` "y" `y`] // |- [{x'=1}]P(y) // |-"#, "the solution's variables are not the ODE's"),
        (r#"ode_solve right @ @ "t" "s" ["x" `x+v*t` "v" `v+t`] // |- [{x'=v, v'=1}]P(x) // |-"#, "the system is not triangular at x"),
        (r#"ode_solve right @ @ "t" "s" ["x" `x+x*t`] // |- [{x'=x}]P(x) // |-"#, "the system is not triangular at x"),
        (r#"ode_solve right @ @ "t" "s" ["x" `x+0*y` "y" `y`] // |- [{x'=0, y'=0}]P(x) // |-"#, "the system is not triangular at x"),
        (r#"ode_solve right @ @ "t" "s" ["x" `x/(1-x*t)`] // |- [{x'=x^2}]P(x) // |-"#, "x/(1 - x*t) is not a polynomial in the varying variable"),
        (r#"ode_solve right @ @ "t" "s" ["x" `x+t`] // |- [{x'=1}]x>=t // |-"#, "the variable t is not fresh"),
        (r#"ode_solve right @ @ "t" "s" ["x" `x+t`] // |- [{x'=1 & x<=s}]P(x) // |-"#, "the variable s is not fresh"),
        (r#"ode_solve right @ @ "t" "s" ["x" `x+t+0*s`] // |- [{x'=1}]P(x) // |-"#, "the variable s is not fresh"),
        (r#"ode_solve right @ @ "t" "t" ["x" `x`] // |- [{x'=0}]P(x) // |-"#, "the variable t is not fresh"),
    ]);
}

#[test]
#[rustfmt::skip]
fn darboux() {
    accepted(&[
        "darboux @ `g` // x=1, c>0 |- [{x'=a & Q(x)}]x>=0 // x=1, Q(x) |- x>=0 // c>0, Q(x) |- true // c>0, Q(x), x-0<0 |- a-0 >= g*(x-0)",
        "darboux @ `0` // |- [{x'=a}]x<c // |- x<c // |- // c-x>0 |- 0-a >= 0*(c-x)",
        "darboux @ `0` // |- [{x'=a, y'=b}]-x*y + x^3 > f(c) // |- // |- // |- -(a*y + x*b) + 3*x^2*a - 0 >= 0*(-x*y + x^3 - f(c))",
        "darboux @ `1/y` // |- [{x'=a, y'=b}]c/x <= x/c // |- // |- x!=0 & y!=0 & true // |- a/c - (0*x - c*a)/x/x >= 1/y*(x/c - c/x)",
    ]);
    rejected(&[
        ("darboux @ `0` // |- [{x'=1}]x^2<=0 // |- // |- // x^2<=0 |-", "premise 3 may not hold x^2 <= 0 on the left"),
        ("darboux @ `0` // |- [{x'=1}]x^2<=0 // |- // |- // 0-x^2=0 |-", "premise 3 may not hold"),
        ("darboux @ `0` // |- [{x'=-1}]x>0 // |- // |- // x-0<0 |-", "premise 3 may not hold"),
        ("darboux @ `0` // v=0 |- [{x'=v, v'=-1}]x>=0 // |- // |- // v=0 |-", "premise 3 may not hold v = 0 on the left"),
        ("darboux @ `-1/x` // x=1 |- [{x'=-1}]x>0 // |- // x=1 |- x!=0 & true // |-", "premise 2 may not hold x = 1 on the left"),
        ("darboux @ `-1/x` // |- [{x'=-1}]x>0 // |- // |- true // |-", "premise 2 may not hold true on the right"),
        ("darboux @ `0` // |- [{x'=1}]x!=0 // |- // |- // |-", "expected an inequality, found x != 0"),
        ("darboux @ `0` // |- [{x'=1}](x<=0 | y<=0) // |- // |- // |-", "expected an inequality"),
        ("darboux @ `0` // |- [{x'=1}]abs(x)<=1 // |- // |- // |-", "abs(x) has no known derivative"),
        ("darboux @ `f(x)` // |- [{x'=1}]x<=1 // |- // |- // |-", "f(x) has no known derivative"),
        ("darboux @ `0` // |- <{x'=1}>x>=0 // |- // |- // |-", "expected a box"),
    ]);
}

#[test]
#[rustfmt::skip]
fn real_induction() {
    accepted(&[
        "real_induction @ [`x-0` `v`] [] // x=1 |- [{x'=v}]x>0 // x=1 |- x>0 // |- v-0=v & true // x>0 |- x-0>0 | x-0=0 & (v>0 | v=0 & false), false // |- x>0, (x-0<0 | x-0=0 & (v>0 | v=0 & false)) | x-0=0 & v=0 & false, false",
        "real_induction @ [`x-0`] [`g`] // |- [{x'=a}]x=0 // |- // |- a-0=g*(x-0)+0 & true // |- x-0=0 & true // |- (x-0>0 | x-0=0 & false) | (x-0<0 | x-0=0 & false)",
        "real_induction @ [`x-0`] [] // |- [{x'=a}]x<0 // |- // |- // |- x-0<0 | x-0=0 & false // |- (x-0>0 | x-0=0 & false) | x-0=0 & false",
        "real_induction @ [`x-0`] [`1/x`] // |- [{x'=a}]x=0 // |- // |- x!=0 & a-0=1/x*(x-0)+0 & true // |- // |-",
        "real_induction @ // |- [{x'=a & !true}](true & P() | (false -> x>0)) // |- // |- // |- true & false | (true | false), true // |- (false | false) & false & false",
    ]);
    rejected(&[
        ("real_induction @ [`x-0`] [] // |- [{x'=1}]x=0 // |- // |- // |- x-0=0 & true // |-", "premise 3 may not hold"),
        ("real_induction @ [`x-1`] [] // |- [{x'=1}]x>0 // |- // |- // |- x-1>0 | x-1=0 & false // |-", "premise 3 may not hold"),
        ("real_induction @ [`x-0`] [] // x=0 |- [{x'=1}]x<0 // |- // x=0 |- // |- // |-", "premise 2 may not hold x = 0 on the left"),
        ("real_induction @ [`x-0`] [] // x=0 |- [{x'=1}]x<0 // |- // |- // x=0 |- // |-", "premise 3 may not hold x = 0 on the left"),
        ("real_induction @ [`x-0`] [] // |- [{x'=1}]x<0 // |- // |- // |- // x<0 |-", "premise 4 may not hold x < 0 on the left"),
        ("real_induction @ [`x-0` `1`] [`0`] // |- [{x'=1}]x=0 // |- // |- // |- // |-", "a chain needs one cofactor for each term, or none"),
        ("real_induction @ [`x-0`] [`f(x)`] // |- [{x'=1}]x=0 // |- // |- // |- // |-", "f(x) has no known derivative"),
        ("real_induction @ // |- <{x'=1}>true // |- // |- // |- // |-", "expected a box"),
    ]);
}
