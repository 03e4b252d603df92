//! The rules for discrete programs and loops.

use crate::steps::{accepted, rejected};

#[test]
#[rustfmt::skip]
fn unfold() {
    accepted(&[
        "unfold right @ @ // |- [x:=x+1;]x>0 // |- x+1>0",
        "unfold left # # // <x:=2;>x>0 |- // 2>0 |-",
        r"unfold right @ @ // |- [x:=*;]x>0 // |- \forall x x>0",
        r"unfold right @ @ // |- <x:=*;>x>0 // |- \exists x x>0",
        "unfold right @ @ // |- [?Q();]P() // |- Q() -> P()",
        "unfold right @ @ // |- <?Q();>P() // |- Q() & P()",
        "unfold right @ @ // |- [x:=1; y:=2;]P() // |- [x:=1;][y:=2;]P()",
        "unfold right @ @ // |- <x:=1; y:=2;>P() // |- <x:=1;><y:=2;>P()",
        "unfold right @ @ // |- [x:=1; ++ y:=2;]P() // |- [x:=1;]P() & [y:=2;]P()",
        "unfold right @ @ // |- <x:=1; ++ y:=2;>P() // |- <x:=1;>P() | <y:=2;>P()",
        "unfold right @ @ // |- [{x:=1;}*]P() // |- P() & [x:=1;][{x:=1;}*]P()",
        "unfold right @ @ // |- <{x:=1;}*>P() // |- P() | <x:=1;><{x:=1;}*>P()",
        r"unfold left # `[x:=1;]x>0` // !\exists y <y:=1;>(P() <-> [x:=1;]x>0) |- // !\exists y <y:=1;>(P() <-> 1>0) |-",
    ]);
    rejected(&[
        (r"unfold right @ @ // |- [x:=y;]\forall y x=y // |- \forall y y=y", "premise 1 may not hold"),
        ("unfold right @ @ // |- [x:=0;][{x'=1}]x=0 // |- [{x'=1}]0=0", "premise 1 may not hold"),
        (r"unfold right @ @ // |- [x:=*;]x>0 // |- \exists x x>0", "premise 1 may not hold"),
        ("unfold right @ @ // |- <?Q();>P() // |- Q() -> P()", "premise 1 may not hold"),
        ("unfold right @ @ // |- [{x'=1}]P() // |-", "expected a program other than an ODE"),
        ("unfold right @ @ // |- P() // |-", "expected a box or diamond, found P()"),
    ]);
}

#[test]
#[rustfmt::skip]
fn assign() {
    accepted(&[
        r#"assign right @ "y" // x>0 |- [x:=x+1;]x>1 // y>0, x=y+1 |- x>1"#,
        r#"assign left # "y" // <x:=z;>x>1 |- P(x) // x=z, x>1 |- P(y)"#,
    ]);
    rejected(&[
        (r#"assign right @ "y" // x=0 |- [x:=1;]x=0 // x=0 |- x=0"#, "premise 1 may not hold x = 0 on the left"),
        (r#"assign right @ "y" // y=0 |- [x:=1;]x=0 // x=0 |- x=0"#, "the variable y is not fresh"),
        (r#"assign right @ "x" // |- [x:=x+1;]false // x=x+1 |-"#, "the variable x is not fresh"),
        (r#"assign right @ "y" // |- [x:=*;]x=0 // |-"#, "expected an assignment"),
    ]);
}

#[test]
#[rustfmt::skip]
fn dual() {
    accepted(&[
        "dual right @ // |- <x:=1;>P() // [x:=1;]!P() |-",
        "dual left # // [x:=1;]P() |- // |- <x:=1;>!P()",
    ]);
    rejected(&[
        ("dual right @ // |- <x:=1;>P() // |- [x:=1;]!P()", "premise 1 may not hold"),
    ]);
}

#[test]
#[rustfmt::skip]
fn vacuous() {
    accepted(&[
        "vacuous @ // y>0 |- [x:=y; ?y>0;]y>0 // y>0 |- y>0",
        r"vacuous @ // \forall x x>0 |- [x:=1;]P() // \forall x x>0 |- P()",
    ]);
    rejected(&[
        ("vacuous @ // x>0 |- [x:=0;]x>0 // x>0 |- x>0", "premise 1 may not hold x > 0 on the left"),
        ("vacuous @ // |- x<=0, [x:=*;]x>0 // |- x<=0, x>0", "premise 1 may not hold x <= 0 on the right"),
        ("vacuous @ // x>0 |- [y:=1; ++ ?true; {{y'=1, x'=1}}*]x>0 // x>0 |-", "premise 1 may not hold x > 0 on the left"),
        ("vacuous @ // |- <?false;>true // |- true", "expected a box"),
    ]);
}

#[test]
#[rustfmt::skip]
fn box_and() {
    accepted(&[
        "box_and @ // x>0 |- [x:=1;](P() & Q()) // x>0 |- [x:=1;]P() // x>0 |- [x:=1;]Q()",
    ]);
    rejected(&[
        ("box_and @ // |- <x:=*;>(x>0 & x<0) // |- // |-", "expected a box with a conjunction"),
        ("box_and @ // |- [x:=*;](P() | Q()) // |- // |-", "expected a box with a conjunction"),
    ]);
}

#[test]
#[rustfmt::skip]
fn monotone() {
    accepted(&[
        "monotone @ `Q()` // x>0, y>0 |- [x:=1;]P() // x>0 |- [x:=1;]Q() // y>0, Q() |- P()",
        "monotone @ `Q()` // |- <x:=1;>P() // |- <x:=1;>Q() // Q() |- P()",
    ]);
    rejected(&[
        ("monotone @ `true` // x=0 |- [x:=1;]x=0 // |- [x:=1;]true // x=0 |- x=0", "premise 2 may not hold x = 0 on the left"),
        ("monotone @ `false` // |- <?false;>true // |- [?false;]false // |- true", "premise 1 may not hold"),
    ]);
}

#[test]
#[rustfmt::skip]
fn induction() {
    accepted(&[
        "induction @ `J(x)` // x=0, y>0 |- [{x:=y;}*]P(x) // x=0 |- J(x) // y>0, J(x) |- [x:=y;]J(x) // y>0, J(x) |- P(x)",
    ]);
    rejected(&[
        ("induction @ `x<=1` // x=0 |- [{x:=x+1;}*]x<=1 // |- x<=1 // x=0 |- [x:=x+1;]x<=1 // |- x<=1", "premise 2 may not hold x = 0 on the left"),
        ("induction @ `true` // x=0 |- [{x:=1;}*]x=0 // |- // |- // x=0 |- x=0", "premise 3 may not hold x = 0 on the left"),
        ("induction @ `false` // |- [{x:=1;}*]P() // |- // |-", "2 premises, not 3"),
        ("induction @ `true` // |- [x:=1;]P() // |- // |- // |-", "expected a box with a loop"),
        ("induction @ `true` // |- <{x:=1;}*>P() // |- // |- // |-", "expected a box with a loop"),
    ]);
}

#[test]
#[rustfmt::skip]
fn convergence() {
    accepted(&[
        r#"convergence @ "v" `x<=v` // x=9, y=1 |- <{x:=x-y;}*>x<=0 // x=9 |- \exists v x<=v // y=1, v>0, x<=v |- <x:=x-y;>x<=v-1 // y=1, v<=0, x<=v |- x<=0"#,
    ]);
    rejected(&[
        (r#"convergence @ "x" `true` // |- <{x:=x;}*>x<=0 // |- // |- // x<=0 |- x<=0"#, "the variable x is not fresh"),
        (r#"convergence @ "v" `true` // v>0 |- <{?true;}*>false // |- // |- // v>0, v<=0 |-"#, "the variable v is not fresh"),
        (r#"convergence @ "v" `x<=v` // x=9 |- <{x:=8;}*>x<=0 // |- // x=9 |- // |-"#, "premise 2 may not hold x = 9 on the left"),
        (r#"convergence @ "v" `x<=v` // x=9 |- <{x:=8;}*>x<=0 // |- // |- // x=9 |-"#, "premise 3 may not hold x = 9 on the left"),
        (r#"convergence @ "v" `x<=v` // |- [{x:=x-1;}*]x<=0 // |- // |- // |-"#, "expected a diamond with a loop"),
    ]);
}
