//! The rules by which a flow is shown to exist.

use crate::steps::{accepted, rejected};

#[test]
#[rustfmt::skip]
fn ode_project() {
    accepted(&[
        "2: ode_project @ `[{x'=2 & x<5}]x>0` // c=2 |- [{x'=c, y'=y^2 & x<4}]x>0 // c=2, x<4 |- x<5 & c=2 & true // c=2 |- [{x'=2 & x<5}]x>0",
    ]);
    rejected(&[
        ("2: ode_project @ `[{x'=1}]y=0` // |- [{x'=1, y'=1}]y=0 // |- // |-", "expected a box without the dropped variables"),
        ("2: ode_project @ `[{x'=y}]x=0` // |- [{x'=y, y'=1}]x=0 // |- // |-", "expected a box without the dropped variables"),
        ("2: ode_project @ `[{x'=1, y'=1}]x<y` // |- [{x'=1}]x<y // |- // |-", "the goal has no equation for y"),
        ("2: ode_project @ `[{x'=1}]true` // |- [{x'=1}]x=0 // |- // |-", "expected the goal's postcondition"),
        ("2: ode_project @ `[{x'=0}]x=0` // y=0 |- [{x'=y, y'=1}]x=0 // y=0 |- // |-", "premise 1 may not hold y = 0"),
        ("2: ode_project @ `<{x'=1}>x=0` // |- <{x'=1, y'=y^2}>x=0 // |- // |-", "expected a box"),
    ]);
}

#[test]
#[rustfmt::skip]
fn ode_enclose() {
    accepted(&[
        "2: ode_enclose @ // x=1 |- [{x'=-x & Q()}](x>0 & (x<2 | c>x)) // x=1, Q() |- x>0 & (x<2 | c>x) // x=1 |- [{x'=-x & Q() & x>=0 & (x<=2 | c>=x)}](x>0 & (x<2 | c>x))",
        r"2: ode_enclose @ // |- [{x'=1}]abs(\sin(x))<1/c // |- // |-",
    ]);
    let continuous = "expected strict inequalities between continuous terms";
    rejected(&[
        ("2: ode_enclose @ // |- [{x'=1}]x<=0 // |- // |-", continuous),
        ("2: ode_enclose @ // |- [{x'=1}]x!=0 // |- // |-", continuous),
        ("2: ode_enclose @ // |- [{x'=1}]!x>=0 // |- // |-", continuous),
        ("2: ode_enclose @ // |- [{x'=1}]1/x<0 // |- // |-", continuous),
        ("2: ode_enclose @ // |- [{x'=-1}]x^(1/2)<5 // |- // |-", continuous),
        (r"2: ode_enclose @ // |- [{x'=-1}]\pow(x, c)<5 // |- // |-", continuous),
        (r"2: ode_enclose @ // |- [{x'=1}]\exp(1/x)<5 // |- // |-", continuous),
        ("2: ode_enclose @ // |- <{x'=1}>x<5 // |- // |-", "expected a box"),
        ("2: ode_enclose @ // |- [{x'=1}]f(x)>0 // |- // |-", "f(x) is not known to be locally Lipschitz"),
        ("2: ode_enclose @ // |- [{x'=1}]x<0 // |- // |- [{x'=1 & true & x<0}]x<0", "premise 2 may not hold"),
    ]);
}

#[test]
#[rustfmt::skip]
fn ode_exists() {
    accepted(&[
        r#"2: ode_exists ["x" `x^2` "t" `1`] `b` // |- // <{x'=x^2, t'=1}>!(x^2<b & t^2<b & true) |-"#,
        r#"2: ode_exists ["x" `1/x+\ln(t)/c` "t" `1`] `9` // |- // <{x'=1/x+\ln(t)/c, t'=1}>!(x^2<9 & t^2<9 & x^2*9>1 & t*9>1 & true) |-"#,
        r#"2: ode_exists ["x" `\pow(x, t)` "t" `1`] `9` // |- // <{x'=\pow(x, t), t'=1}>!(x^2<9 & t^2<9 & x*9>1 & true) |-"#,
        r#"2: ode_exists ["x" `f(c)*x^(1/2)` "t" `1`] `9` // |- // <{x'=f(c)*x^(1/2), t'=1}>!(x^2<9 & t^2<9 & x*9>1 & true) |-"#,
    ]);
    rejected(&[
        (r#"2: ode_exists ["x" `-x`] `9` // |- // |-"#, "no variable has the rate 1"),
        (r#"2: ode_exists ["t" `1`] `t^2+1` // |- // |-"#, "the variable t is not fresh"),
        (r#"2: ode_exists ["x" `f(x)` "t" `1`] `9` // |- // |-"#, "f(x) is not known to be locally Lipschitz"),
        (r#"2: ode_exists ["x" `\arcsin(t)` "t" `1`] `9` // |- // |-"#, r"\arcsin(t) is not known to be locally Lipschitz"),
        (r#"2: ode_exists ["x" `x^2` "t" `1`] `9` // |- // <{x'=x^2, t'=1}>!(t^2<9 & true) |-"#, "premise 1 may not hold"),
        (r#"2: ode_exists ["x" `-1/x` "t" `1`] `9` // |- // <{x'=-1/x, t'=1}>!(x^2<9 & t^2<9 & true) |-"#, "premise 1 may not hold"),
    ]);
}
