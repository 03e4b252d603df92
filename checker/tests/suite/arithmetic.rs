//! Witnesses, and the axioms of the opaque atoms.

use crate::steps::{accepted, rejected};

#[test]
#[rustfmt::skip]
fn witnesses() {
    accepted(&[
        "arithmetic (sum [(hypothesis left `x>0`) (hypothesis left `x<=0`)]) // x>0, x<=0 |-",
        "arithmetic (sum [(hypothesis left `x>=1`) (hypothesis right `x>=1`)]) // x>=1 |- x>=1",
        "arithmetic (sum [(hypothesis left `x<y`) (hypothesis right `x<y`)]) // x<y |- x<y",
        "arithmetic (sum [(hypothesis right `x<=y`) (hypothesis right `x>y`)]) // |- x<=y, x>y",
        r#"arithmetic (sum [(hypothesis right `x^2>=0`) (square ["1" `x`])]) // |- x^2>=0"#,
        r#"arithmetic (sum [(hypothesis right `x^2+4*y^2>=4*x*y`) (square ["1" `x` "-2" `y`])]) // |- x^2+4*y^2>=4*x*y"#,
        r#"arithmetic (sum [(hypothesis left `x!=y`) (multiple ["-1" `x-y`] (hypothesis right `x!=y`))]) // x!=y |- x!=y"#,
        "arithmetic (sum [(product [(hypothesis left `x>0`) (hypothesis left `y>0`)]) (hypothesis right `x*y>0`)]) // x>0, y>0 |- x*y>0",
        r#"arithmetic (sum [(product [(natural "2") (hypothesis left `x>0.5`)]) (hypothesis right `2*x>1`)]) // x>0.5 |- 2*x>1"#,
        "arithmetic (hypothesis left `1=0`) // 1=0 |-",
        "arithmetic (hypothesis left `0>=1`) // 0>=1 |-",
        "arithmetic (hypothesis right `x/(-2) + x/3 = -x/6`) // |- x/(-2) + x/3 = -x/6",
        "arithmetic (hypothesis right `x/y = x*(1/y)`) // |- x/y = x*(1/y)",
        "arithmetic (hypothesis right `x^0 = 1`) // |- x^0 = 1",
    ]);
    rejected(&[
        ("arithmetic (sum [(hypothesis left `x>=0`) (hypothesis left `x<=0`)]) // x>=0, x<=0 |-", "the witness expands to a constant of its own sign"),
        ("arithmetic (sum [(hypothesis left `x>0`) (hypothesis left `x<1`)]) // x>0, x<1 |-", "the witness expands to a constant of its own sign"),
        ("arithmetic (sum [(product [(hypothesis left `x>=0`) (hypothesis left `y>0`)]) (hypothesis right `x*y>0`)]) // x>=0, y>0 |- x*y>0", "the witness expands to a constant of its own sign"),
        (r#"arithmetic (sum [(hypothesis right `x^2>0`) (square ["1" `x`])]) // |- x^2>0"#, "the witness expands to a constant of its own sign"),
        (r#"arithmetic (product [(natural "0") (hypothesis left `x>0`)]) // x>0 |-"#, "the witness expands to a constant of its own sign"),
        ("arithmetic (sum []) // |-", "the witness expands to a constant of its own sign"),
        ("arithmetic (product []) // |-", "the witness expands to a constant of its own sign"),
        ("arithmetic (hypothesis left `0=0`) // 0=0 |-", "the witness expands to a constant of its own sign"),
        ("arithmetic (hypothesis right `0.1+0.2 = 0.30000000000000004`) // |- 0.1+0.2 = 0.30000000000000004", "the witness expands to a constant of its own sign"),
        (r#"arithmetic (multiple ["-1" `1`] (hypothesis left `1>=0`)) // 1>=0 |-"#, "only an equation may have any multiplier"),
        ("arithmetic (hypothesis left `x>0`) // x>0 |-", "the witness does not expand to a constant"),
        ("arithmetic (hypothesis left `x-1>0`) // x-1>0 |-", "the witness does not expand to a constant"),
        ("arithmetic (hypothesis right `x/x = 1`) // |- x/x = 1", "the witness does not expand to a constant"),
        ("arithmetic (hypothesis right `1/0 = 0`) // |- 1/0 = 0", "the witness does not expand to a constant"),
        ("arithmetic (hypothesis right `f(x) = f(y)`) // |- f(x) = f(y)", "the witness does not expand to a constant"),
        ("arithmetic (hypothesis right `(x^2)^(1/2) = x`) // |- (x^2)^(1/2) = x", "the witness does not expand to a constant"),
        ("arithmetic (hypothesis left `1=0`) // |- 1=0", "the conclusion lacks 1 = 0 on the left"),
        ("arithmetic (hypothesis left `P()`) // P() |-", "expected a comparison, found P()"),
    ]);
}

#[test]
#[rustfmt::skip]
fn define() {
    accepted(&[
        "define `a/b` // |- // b!=0 -> b*(1/b)=1 |-",
        "define `a^(1/3)` // |- // a>=0 -> a^(1/3)>=0 & (a^(1/3))^3=a |-",
        "define `abs(a)` // |- // a<0 & abs(a)=-a | a>=0 & abs(a)=a |-",
        "define `min(a, b)` // |- // a<b & min(a, b)=a | a>=b & min(a, b)=b |-",
        "define `max(a, b)` // |- // a<b & max(a, b)=b | a>=b & max(a, b)=a |-",
    ]);
    rejected(&[
        ("define `a/b` // |- // b*(1/b)=1 |-", "premise 1 may not hold"),
        ("define `a^(1/2)` // |- // (a^(1/2))^2=a |-", "premise 1 may not hold"),
        ("define `f(a)` // |- // |-", "f(a) is not a quotient, root or built-in function"),
    ]);
}

#[test]
#[rustfmt::skip]
fn intermediate_value() {
    accepted(&[
        r#"intermediate_value "x" `x^2-a` `0` `b` // |- // 0<=b & 0^2-a<=0 & b^2-a>=0 -> \exists x (0<=x & x<=b & x^2-a=0) |-"#,
    ]);
    rejected(&[
        (r#"intermediate_value "x" `1/x` `-1` `1` // |- // |-"#, "1/x is not a polynomial in the varying variable"),
        (r#"intermediate_value "x" `f(x)` `-1` `1` // |- // |-"#, "f(x) has no known derivative"),
        (r#"intermediate_value "x" `x` `x-1` `1` // |- // |-"#, "the variable x is not fresh"),
        (r#"intermediate_value "x" `x` `0` `x+1` // |- // |-"#, "the variable x is not fresh"),
    ]);
}
