//! The rules of first-order logic, and what every step must satisfy.

use crate::steps::{accepted, rejected};

#[test]
#[rustfmt::skip]
fn identity() {
    accepted(&[
        "identity @ // P() |- P()",
    ]);
    rejected(&[
        ("identity @ // Q() |- P()", "the conclusion lacks P() on the left"),
        ("identity # // P() |- Q()", "the conclusion lacks P() on the right"),
        ("identity @ // P() |- P() // P() |-", "1 premises, not 0"),
    ]);
}

#[test]
#[rustfmt::skip]
fn cut() {
    accepted(&[
        "cut `P()` // A() |- B() // A() |- B(), P() // A(), P() |- B()",
        "cut `P()` // A() |- B() // |- P() // P() |-",
    ]);
    rejected(&[
        ("cut `P()` // |- B() // P() |- // |- P()", "premise 1 may not hold P() on the left"),
        ("cut `P()` // |- B() // |- P() // A(), P() |- B()", "premise 2 may not hold A() on the left"),
        ("cut `P()` // |- B() // |- P() // B() |-", "premise 2 may not hold B() on the left"),
        ("cut `P()` // |- B() // |- P()", "1 premises, not 2"),
    ]);
}

#[test]
#[rustfmt::skip]
fn decompose() {
    accepted(&[
        "decompose right @ // |- true",
        "decompose left # // !P() |- // |- P()",
        "decompose right @ // |- !P() // P() |-",
        "decompose left # // P() & Q() |- // P(), Q() |-",
        "decompose right @ // |- P() & Q() // |- P() // |- Q()",
        "decompose left # // P() | Q() |- // P() |- // Q() |-",
        "decompose right @ // |- P() | Q() // |- P(), Q()",
        "decompose left # // P() -> Q() |- // |- P() // Q() |-",
        "decompose right @ // |- P() -> Q() // P() |- Q()",
        "decompose left # // P() <-> Q() |- // P(), Q() |- // |- P(), Q()",
        "decompose right @ // |- P() <-> Q() // P() |- Q() // Q() |- P()",
    ]);
    rejected(&[
        ("decompose right @ // |- false", "expected a connective, found false"),
        ("decompose left # // true |-", "expected a connective, found true"),
        ("decompose right `true` // |- P()", "the conclusion lacks true on the right"),
        ("decompose right @ // |- P() & Q() // |- P() // |- P()", "premise 2 may not hold P() on the right"),
        ("decompose left # // P() -> Q() |- // P() |- // Q() |-", "premise 1 may not hold P() on the left"),
    ]);
}

#[test]
#[rustfmt::skip]
fn skolem() {
    accepted(&[
        r#"skolem right @ "y" // x>0 |- \forall x x>1 // x>0 |- y>1"#,
        r#"skolem right @ "x" // |- \forall x x>1 // |- x>1"#,
        r#"skolem left # "y" // \exists x \forall y x>y |- // \forall x y>x |-"#,
        r#"skolem right @ "y" // |- \forall x [x:=x+z; {x'=x & x>0} {?P(x);}* ++ x:=*;]\exists x <z:=x;>f(x)>0 // |- [y:=y+z; {y'=y & y>0} {?P(y);}* ++ y:=*;]\exists y <z:=y;>f(y)>0"#,
    ]);
    rejected(&[
        (r#"skolem right @ "x" // x>0 |- \forall x x>0 // x>0 |- x>0"#, "the variable x is not fresh"),
        (r#"skolem right @ "y" // |- \forall x x=y // |- y=x"#, "the variable y is not fresh"),
        (r#"skolem right @ "y" // |- P(y), \forall x x>0 // |- y>0"#, "the variable y is not fresh"),
        (r#"skolem left # "y" // \forall x x>0 |- // y>0 |-"#, r"expected \forall on the right or \exists on the left"),
        (r#"skolem right @ "y" // |- \exists x x>0 // |- y>0"#, r"expected \forall on the right"),
    ]);
}

#[test]
#[rustfmt::skip]
fn freshness_looks_everywhere() {
    accepted(&[
        r#"skolem right @ "y" // \exists y y>0, [z:=1; {z'=z & z>0} ++ z:=*; {?P(z);}*]f(z)>0 |- \forall x x>0 // |- y>0"#,
    ]);
    rejected(&[
        (r#"skolem right @ "y" // 0>y+1 |- \forall x x>0 // |- y>0"#, "the variable y is not fresh"),
        (r#"skolem right @ "y" // 0>1+y |- \forall x x>0 // |- y>0"#, "the variable y is not fresh"),
        (r#"skolem right @ "y" // y/2>0 |- \forall x x>0 // |- y>0"#, "the variable y is not fresh"),
        (r#"skolem right @ "y" // max(1, y)>0 |- \forall x x>0 // |- y>0"#, "the variable y is not fresh"),
        (r#"skolem right @ "y" // -y>0 |- \forall x x>0 // |- y>0"#, "the variable y is not fresh"),
        (r#"skolem right @ "y" // f(1, y)>0 |- \forall x x>0 // |- y>0"#, "the variable y is not fresh"),
        (r#"skolem right @ "y" // !y>0 |- \forall x x>0 // |- y>0"#, "the variable y is not fresh"),
        (r#"skolem right @ "y" // y>0 & true |- \forall x x>0 // |- y>0"#, "the variable y is not fresh"),
        (r#"skolem right @ "y" // true & y>0 |- \forall x x>0 // |- y>0"#, "the variable y is not fresh"),
        (r#"skolem right @ "y" // \exists z y>0 |- \forall x x>0 // |- y>0"#, "the variable y is not fresh"),
        (r#"skolem right @ "y" // [y:=1;]true |- \forall x x>0 // |- y>0"#, "the variable y is not fresh"),
        (r#"skolem right @ "y" // [z:=y;]true |- \forall x x>0 // |- y>0"#, "the variable y is not fresh"),
        (r#"skolem right @ "y" // [y:=*;]true |- \forall x x>0 // |- y>0"#, "the variable y is not fresh"),
        (r#"skolem right @ "y" // [?y>0;]true |- \forall x x>0 // |- y>0"#, "the variable y is not fresh"),
        (r#"skolem right @ "y" // [{y'=1}]true |- \forall x x>0 // |- y>0"#, "the variable y is not fresh"),
        (r#"skolem right @ "y" // [{z'=y}]true |- \forall x x>0 // |- y>0"#, "the variable y is not fresh"),
        (r#"skolem right @ "y" // [{z'=1 & y>0}]true |- \forall x x>0 // |- y>0"#, "the variable y is not fresh"),
        (r#"skolem right @ "y" // [y:=1; z:=1;]true |- \forall x x>0 // |- y>0"#, "the variable y is not fresh"),
        (r#"skolem right @ "y" // [z:=1; ++ y:=1;]true |- \forall x x>0 // |- y>0"#, "the variable y is not fresh"),
        (r#"skolem right @ "y" // [{y:=1;}*]true |- \forall x x>0 // |- y>0"#, "the variable y is not fresh"),
        (r#"skolem right @ "y" // <z:=1;>y>0 |- \forall x x>0 // |- y>0"#, "the variable y is not fresh"),
    ]);
}

#[test]
#[rustfmt::skip]
fn instantiate() {
    accepted(&[
        r"instantiate left # `y+1` // \forall x (x>0 & P(x)) |- // y+1>0 & P(y+1) |-",
        r"instantiate right @ `2` // |- \exists x \forall z -x^2*abs(x)/x^(1/2) - min(x, z) < max(f(x), 1) // |- \forall z -2^2*abs(2)/2^(1/2) - min(2, z) < max(f(2), 1)",
        r"instantiate right @ `y` // |- \exists x \forall y x=y // |- [x:=y;]\forall y x=y",
        r"instantiate right @ `1` // |- \exists x [x:=x+1;]x>0 // |- [x:=1;][x:=x+1;]x>0",
        r"instantiate right @ `1` // |- \exists x (\forall x x>0 | <y:=1;>y>0) // |- \forall x x>0 | <y:=1;>y>0",
    ]);
    rejected(&[
        (r"instantiate right @ `y` // |- \exists x \forall y x=y // |- \forall y y=y", "premise 1 may not hold"),
        (r"instantiate right @ `1` // |- \exists x \forall x x>0 // |- \forall x 1>0", "premise 1 may not hold"),
        (r"instantiate right @ `y` // |- \exists x [y:=0;]x=0 // |- [y:=0;]y=0", "premise 1 may not hold"),
        (r"instantiate right @ `1` // |- \forall x x>0 // |- 1>0", r"expected \forall on the left or \exists on the right"),
        (r"instantiate left # `1` // \exists x x>0 |- // 1>0 |-", r"expected \forall on the left"),
    ]);
}

#[test]
#[rustfmt::skip]
fn swap() {
    accepted(&[
        r#"swap "x" "y" // x>z |- x<y // y>z |- y<x"#,
    ]);
    rejected(&[
        (r#"swap "x" "y" // x>0 |- x>0 // x>0 |-"#, "premise 1 may not hold x > 0 on the left"),
    ]);
}

#[test]
#[rustfmt::skip]
fn leibniz() {
    accepted(&[
        r#"leibniz "x" `y+1` `P(x)` // |- // x=y+1 -> (P(x) <-> P(y+1)) |-"#,
        r#"leibniz "x" `y` `[y:=0;]x=0` // |- // x=y -> ([y:=0;]x=0 <-> [x:=y;][y:=0;]x=0) |-"#,
    ]);
    rejected(&[
        (r#"leibniz "x" `y` `[y:=0;]x=0` // |- // x=y -> ([y:=0;]x=0 <-> [y:=0;]y=0) |-"#, "premise 1 may not hold"),
    ]);
}
