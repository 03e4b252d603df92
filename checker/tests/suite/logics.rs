//! The reductions of the other logics: a statement, its advice, and the obligation or the refusal.
//! In advice, `$` stands for the statement.

use crate::support::{certificate, items, verdict};
use dlcheck::certificate::{Certificate, Claim, Statement};
use dlcheck::{Budget, Limits, Reason};

const STEP: &str = "(step [] [`true`] [] decompose right `true`)";

fn text(logic: &str, statement: &str, advice: &str) -> String {
    certificate(
        logic,
        items(&format!(r#"proves "e" {statement} {STEP} [{}]"#, advice.replace('$', statement))),
    )
}

fn read(logic: &str, statement: &str, advice: &str) -> Result<Certificate, Reason> {
    Certificate::read(text(logic, statement, advice).as_bytes(), &Limits::default())
        .map_err(|it| it.reason)
}

fn obligation(logic: &str, claim: Claim, statement: &str, advice: &str) -> String {
    let reduced = read(logic, statement, advice).and_then(|certificate| {
        let Statement::Extended(formula) = &certificate.statement else { unreachable!() };
        assert_eq!(certificate.statement.logic(), logic);
        let limits = Limits::default();
        let mut budget = Budget::in_format(&limits, certificate.format);
        formula.obligation(claim, &certificate.advice, &mut budget)
    });
    reduced.map_or_else(|reason| format!("refused: {reason}"), |formula| formula.to_string())
}

fn reduce(logic: &str, rows: &[(&str, &str, &str)]) {
    for (statement, advice, expected) in rows {
        assert_eq!(
            obligation(logic, Claim::Proves, statement, advice),
            *expected,
            "{statement} {advice}"
        );
    }
}

#[test]
fn the_root_step_proves_the_obligation() {
    assert_eq!(
        verdict(&text("dTL", "(box_always `{?false;}` `true`)", "")),
        r"[?false;]\always true"
    );
    assert!(
        verdict(&text("dTL", "(box_always `{?false;}` `false`)", ""))
            .contains("proves something else")
    );
    assert!(verdict(&text("QdL", "`x_1>0`", "")).contains("a side condition fails"));
}

/// As in plain dL, prices are part of the format.
#[test]
fn reductions_have_fixed_prices() {
    let flow = r#"(flow ["u"] ["x" `u` "y" `1` "z" `1`] `true`)"#;
    let variant = format!(
        r#"(variant {flow} ["u" `1`] `x` "e" `1`) (cuts {flow} [] []) (cuts {flow} ["w" `1`] [])"#
    );
    let rows = [
        ("DAL", format!("(diamond {flow} `x>0`)"), variant.as_str()),
        (
            "QdL",
            r#"(forall_objects "i" "C" (forall_objects "j" "C" `i=j`))"#.into(),
            r#"(follow "C") (follow "C")"#,
        ),
    ];
    let spent = rows.map(|(logic, statement, advice)| {
        let (certificate, limits) = (read(logic, &statement, advice).unwrap(), Limits::default());
        let (Statement::Extended(formula), mut budget) =
            (&certificate.statement, Budget::in_format(&limits, certificate.format))
        else {
            unreachable!()
        };
        assert!(!certificate.advice[0].kind().arguments().is_empty());
        formula.obligation(Claim::Proves, &certificate.advice, &mut budget).unwrap();
        budget.spent()
    });
    assert_eq!(spent, [2316, 873]);
}

#[test]
fn a_refutation_rests_on_the_weaker_formula() {
    let flow = r#"(flow ["u"] ["x" `u`] `true`)"#;
    let (statement, advice) =
        (format!("(box {flow} `x>0`)"), format!(r#"(steer {flow} ["u" `1`])"#));
    assert_eq!(obligation("DAL", Claim::Refutes, &statement, &advice), "!<{x'=1}>!(x > 0)");
    assert_eq!(
        obligation("QdL", Claim::Refutes, r#"(forall_objects "i" "C" `x(i)>0`)"#, ""),
        "true"
    );
}

#[test]
#[rustfmt::skip]
fn statements_are_printed_in_the_notation_of_models() {
    for (logic, statement, printed) in [
        ("dTL", "(and (or (box_always `{?true;}` `x>0`) `P()`) (not (imply (equiv (box_always `{?true;}` `P() & Q()`) `P()`) `P() <-> Q()`)))", r"([?true;]\always (x > 0) | P()) & !(([?true;]\always (P() & Q()) <-> P()) -> (P() <-> Q()))"),
        ("DAL", r#"(box (sequence `{x:=1; x:=2;}` (choice (flow ["u" "w"] ["x" `u` "y" `w`] `P() | Q()`) (jump ["u"] ["x" `u`] `true`))) `P() -> Q()`)"#, r"[{x:=1; x:=2;} {{\exists u \exists w (x'=u, y'=w & (P() | Q()))} ++ {\exists u (x:=u & true)}}](P() -> Q())"),
        ("SdL", r#"(not (supremum (sde [(increment "x" `a` ["W" `c` "W2" `1`]) (increment "y" `0` [])] `x<1`) `x+y` `g`))"#, r"!(\sup(<{dx = (a) dt + (c) dW + (1) dW2, dy = (0) dt & x < 1}>(x + y)) <= g)"),
        ("DAL", r#"(box (choice `{x:=1;}` (jump ["u"] ["x" `u`] `true`)) `true`)"#, r"[x:=1; ++ {\exists u (x:=u & true)}]true"),
        ("SdL", r#"(probability (uniform "x") `x>0` `1` `p`)"#, r"\Pr(<x:=\uniform;>\indicator(x > 0) >= 1) <= p"),
    ] {
        assert_eq!(read(logic, statement, "").unwrap().statement.to_string(), printed);
    }
}

#[test]
#[rustfmt::skip]
fn connectives() {
    reduce("dTL", &[
        ("(and (not (box_always `{?true;}` `P()`)) (or (imply (box_always `{?true;}` `P()`) `Q()`) (equiv `Q()` (box_always `{?true;}` `P()`))))", "",
            "!P() & ((P() -> Q()) | (Q() -> P()) & (P() -> Q()))"),
        (r#"(forall "x" (exists "y" (box `{x:=1;}` (diamond `{y:=1;}` (box_always `{?true;}` `P()`)))))"#, "",
            r"\forall x \exists y [x:=1;]<y:=1;>P()"),
        ("`[x:=1;]x>0`", "",
            "[x:=1;](x > 0)"),
    ]);
}

#[test]
#[rustfmt::skip]
fn dtl() {
    reduce("dTL", &[
        ("(box_always `{x:=1; {x'=1 & Q()} ++ {y:=*;}*}` `P(x)`)", "",
            "((P(x) & [x:=1;]P(x)) & [x:=1;](P(x) & [{x'=1 & Q()}]P(x))) & [{y:=*;}*](P(x) & [y:=*;]P(x))"),
        ("(diamond_eventually `{x:=1;}` `P(x)`)", "",
            "!(!P(x) & [x:=1;]!P(x))"),
        ("(box_eventually `{x:=1; {x'=1 & Q()} ++ {?R();}*}` `P(x)`)", "",
            "P(x) | [{x:=1; ?!P(x);} {x'=1 & Q() & !P(x)} ++ {?R();}*]false"),
        ("(diamond_always `{x:=*;}` `P(x)`)", "",
            "P(x) & <x:=*; ?P(x);>true"),
        ("(box_eventually `{x:=1;}` `x`)", "",
            "refused: a record box_eventually with the wrong fields"),
        ("(box_always `{x:=1;}`)", "",
            "refused: a record box_always with the wrong fields"),
        (r#"(box (flow ["u"] ["x" `u`] `u>=0`) `true`)"#, "",
            "refused: an unknown record, or one with the wrong fields"),
    ]);
}

#[test]
#[rustfmt::skip]
fn dal() {
    reduce("DAL", &[
        (r#"(box (flow ["u"] ["x" `u`] `u>=0`) `P(x)`)"#, "",
            "false"),
        (r#"(box (flow ["u"] ["x" `u`] `u>=0`) `P(x)`)"#, r#"(cuts (flow ["u"] ["x" `u`] `u>=0`) ["y" `x`] [`x>=y` `0` `1/x>0` `g`])"#,
            r"\forall y (y = x -> \forall u (u >= 0 -> x >= y & 1/x > 0 & true) & \forall x \forall u (u >= 0 -> (x - y < 0 -> u - 0 >= 0*(x - y)) & (x >= y -> (x != 0 & (1/x - 0 > 0 -> (0*x - 1*u)/x/x - 0 >= g*(1/x - 0))) & (1/x > 0 -> P(x)))))"),
        (r#"(box (flow ["u"] ["x" `u`] `u>=0`) `P(x)`)"#, r#"(cuts (flow ["u"] ["x" `u`] `u>=0`) [] []) (cuts (flow ["u"] ["x" `u`] `u>=0`) [] []) (steer (flow ["u"] ["x" `u`] `u>=0`) ["u" `1`]) (cuts (jump ["u"] ["x" `u` "y" `y+1`] `u>y`) [] [])"#,
            r"\forall u (u >= 0 -> true) & \forall x \forall u (u >= 0 -> P(x)) | \forall u (u >= 0 -> true) & \forall x \forall u (u >= 0 -> P(x))"),
        (r#"(diamond (flow ["u"] ["x" `u`] `u>=0`) `P(x)`)"#, r#"(steer (flow ["u"] ["x" `u`] `u>=0`) ["u" `x`])"#,
            "<{x'=x & x >= 0}>P(x)"),
        (r#"(not (box (flow ["u"] ["x" `u`] `u>=0`) `P(x)`))"#, r#"(steer (flow ["u"] ["x" `u`] `u>=0`) ["u" `1`])"#,
            "!!<{x'=1 & 1 >= 0}>!P(x)"),
        (r#"(imply (diamond (flow ["u"] ["x" `u`] `u>=0`) `P(x)`) `false`)"#, r#"(cuts (flow ["u"] ["x" `u`] `u>=0`) [] [])"#,
            r"!(\forall u (u >= 0 -> true) & \forall x \forall u (u >= 0 -> !P(x))) -> false"),
        (r#"(equiv (box (flow ["u"] ["x" `u`] `u>=0`) `P(x)`) `Q()`)"#, "",
            "(!false -> Q()) & (Q() -> false)"),
        (r#"(diamond (flow ["u"] ["x" `u`] `u>=0`) `P(x)`)"#, r#"(steer (flow ["u"] ["x" `u`] `u>=0`) ["u" `1`]) (variant (flow ["u"] ["x" `u`] `u>=0`) ["u" `-x/c + 2*x - f(c)`] `x-c` "e" `x`)"#,
            r"<{x'=1 & 1 >= 0}>P(x) | x - c >= 0 & -x/c + 2*x - f(c) >= 0 & P(x) | x - c <= 0 & \forall e (e = x -> e > 0 & [{x'=-x/c + 2*x - f(c) & x - c <= 0}](-x/c + 2*x - f(c) >= 0 & -x/c + 2*x - f(c) - 0 >= e & (x - c = 0 -> P(x))))"),
        ("`[y:=1;]<y:=2; {x'=1}>P(x)`", r#"(variant `{x'=1}` [] `x` "e" `1`)"#,
            r"[y:=1;]<y:=2;>(x >= 0 & true & P(x) | x <= 0 & \forall e (e = 1 -> e > 0 & [{x'=1 & x <= 0}](true & 1 >= e & (x = 0 -> P(x)))))"),
        ("`[{x'=1}]P(x) & <{{x'=1}}*>P(x)`", r#"(variant `{x'=1}` [] `x` "e" `1`)"#,
            "[{x'=1}]P(x) & <{{x'=1}}*>P(x)"),
        (r#"(box (choice (jump ["u"] ["x" `u` "y" `y+1`] `u>y`) `{x:=1;}`) `P(x)`)"#, "",
            r"\forall u (u > y -> [x:=u;][y:=y + 1;]P(x)) & [x:=1;]P(x)"),
        (r#"(diamond (choice (jump ["u"] ["x" `u` "y" `y+1`] `u>y`) `{x:=1;}`) `P(x)`)"#, "",
            r"\exists u (u > y & [x:=u;][y:=y + 1;]P(x)) | <x:=1;>P(x)"),
        (r#"(box (loop (sequence `{z:=*;}` (jump ["u"] ["x" `u` "y" `y+1`] `u>y`))) `P(x)`)"#, r#"(invariant (loop (sequence `{z:=*;}` (jump ["u"] ["x" `u` "y" `y+1`] `u>y`))) `J(x)`)"#,
            r"J(x) & \forall z \forall y \forall x (J(x) -> P(x) & [z:=*;]\forall u (u > y -> [x:=u;][y:=y + 1;]J(x)))"),
        (r#"(box (loop (jump ["u"] ["x" `u` "y" `y+1`] `u>y`)) `P(x)`)"#, "",
            "false"),
        (r#"(diamond (loop (jump ["u"] ["x" `u` "y" `y+1`] `u>y`)) `P(x)`)"#, "",
            "P(x)"),
        (r#"(box (flow ["u"] ["x" `u`] `u>=0`) `u>0`)"#, "",
            "refused: the variable u is not fresh"),
        (r#"(box (flow ["x"] ["x" `1`] `true`) `true`)"#, "",
            "refused: the variable x is not fresh"),
        (r#"(box (jump ["u"] ["x" `1` "y" `x`] `true`) `true`)"#, "",
            "refused: a side condition fails: no term of a jump reads a variable that the jump assigns before it"),
        (r#"(box (flow ["u"] ["x" `u`] `u>=0`) `true`)"#, r#"(cuts (flow ["u"] ["x" `u`] `u>=0`) [] [`x>=u` `0`])"#,
            "refused: the variable u is not fresh"),
        (r#"(box (flow ["u"] ["x" `u`] `u>=0`) `true`)"#, r#"(cuts (flow ["u"] ["x" `u`] `u>=0`) [] [`x>=0` `u`])"#,
            "refused: the variable u is not fresh"),
        (r#"(box (flow ["u"] ["x" `u`] `u>=0`) `true`)"#, r#"(cuts (flow ["u"] ["x" `u`] `u>=0`) [] [`x!=0` `0`])"#,
            "refused: expected an inequality, found x != 0"),
        (r#"(box (flow ["u"] ["x" `u`] `u>=0`) `y>0`)"#, r#"(cuts (flow ["u"] ["x" `u`] `u>=0`) ["y" `1`] [])"#,
            "refused: the variable y is not fresh"),
        (r#"(box (flow ["u"] ["x" `u`] `u>=0`) `true`)"#, r#"(cuts (flow ["u"] ["x" `u`] `u>=0`) ["x" `1`] [])"#,
            "refused: the variable x is not fresh"),
        (r#"(box (flow ["u"] ["x" `u`] `u>=0`) `true`)"#, r#"(cuts (flow ["u"] ["x" `u`] `u>=0`) ["y" `y+1`] [])"#,
            "refused: the variable y is not fresh"),
        (r#"(box (flow ["u"] ["x" `1`] `true`) `true`)"#, r#"(cuts (flow ["u"] ["x" `1`] `true`) ["u" `1`] [])"#,
            "refused: the variable u is not fresh"),
        (r#"(diamond (flow ["u"] ["x" `u`] `u>=0`) `true`)"#, r#"(steer (flow ["u"] ["x" `u`] `u>=0`) [])"#,
            "refused: a side condition fails: steering gives one term for each input, in their order"),
        (r#"(diamond (flow ["u"] ["x" `u`] `u>=0`) `true`)"#, r#"(steer (flow ["u"] ["x" `u`] `u>=0`) ["u" `1` "x" `1`])"#,
            "refused: a side condition fails: steering gives one term for each input, in their order"),
        (r#"(diamond (flow ["u"] ["x" `u`] `u>=0`) `true`)"#, r#"(variant (flow ["u"] ["x" `u`] `u>=0`) ["u" `1+x*x`] `x` "e" `1`)"#,
            "refused: a side condition fails: a differential variant needs an affine system"),
        (r#"(diamond (flow ["u"] ["x" `u`] `u>=0`) `true`)"#, r#"(variant (flow ["u"] ["x" `u`] `u>=0`) ["u" `-x^2`] `x` "e" `1`)"#,
            "refused: a side condition fails: a differential variant needs an affine system"),
        (r#"(diamond (flow ["u"] ["x" `u`] `u>=0`) `true`)"#, r#"(variant (flow ["u"] ["x" `u`] `u>=0`) ["u" `1/x`] `x` "e" `1`)"#,
            "refused: a side condition fails: a differential variant needs an affine system"),
        (r#"(diamond (flow ["u"] ["x" `u`] `u>=0`) `true`)"#, r#"(variant (flow ["u"] ["x" `u`] `u>=0`) ["u" `x^2-1`] `x` "e" `1`)"#,
            "refused: a side condition fails: a differential variant needs an affine system"),
        (r#"(diamond (flow ["u"] ["x" `u`] `u>=0`) `true`)"#, r#"(variant (flow ["u"] ["x" `u`] `u>=0`) ["u" `x*x/2`] `x` "e" `1`)"#,
            "refused: a side condition fails: a differential variant needs an affine system"),
        (r#"(diamond (flow ["u"] ["x" `u`] `u>=0`) `true`)"#, r#"(variant (flow ["u"] ["x" `u`] `u>=0`) ["u" `1`] `1/x` "e" `1`)"#,
            "refused: 1/x is not a polynomial in the varying variable"),
        (r#"(diamond (flow ["u"] ["x" `u`] `u>=0`) `true`)"#, r#"(variant (flow ["u"] ["x" `u`] `u>=0`) ["u" `1`] `x` "x" `1`)"#,
            "refused: the variable x is not fresh"),
        (r#"(diamond (flow ["u"] ["x" `u`] `u>=0`) `true`)"#, r#"(variant (flow ["u"] ["x" `u`] `u>=0`) ["u" `1`] `x-e` "e" `1`)"#,
            "refused: the variable e is not fresh"),
        (r#"(box (flow [] ["x" `1`] `true`) `true`)"#, "",
            "refused: a record flow with the wrong fields"),
        (r#"(box (flow ["u" "u"] ["x" `1`] `true`) `true`)"#, "",
            "refused: a record flow with the wrong fields"),
        (r#"(box (flow ["u"] ["x" `1` "x" `2`] `true`) `true`)"#, "",
            "refused: a record flow with the wrong fields"),
        (r#"(box (flow ["u"] ["x" `u`] `u>=0`) (flow ["u"] ["x" `u`] `u>=0`))"#, "",
            "refused: a record box with the wrong fields"),
        (r#"(box (box (flow ["u"] ["x" `u`] `u>=0`) `true`) `true`)"#, "",
            "refused: a record box with the wrong fields"),
        (r#"(flow ["u"] ["x" `u`] `u>=0`)"#, "",
            "refused: the statement is not a formula"),
        ("`true`", r#"(flow ["u"] ["x" `u`] `u>=0`)"#,
            "refused: expected advice in a list"),
    ]);
}

#[test]
#[rustfmt::skip]
fn pdtl() {
    reduce("PdTL", &[
        ("(almost_always `{{x'=v} y:=1;}` `x<1`)", r#"(approach `x<1` "s" ["x" `-x`]) (crossings `{x'=v}` [`x-1`])"#,
            r"((\forall s (0 < s & s < 1 -> x + s*(-x) < 1) | x < 1) & [{x'=v}]((x - 1 = 0 & v - 0 != 0 | false) | x < 1)) & [{x'=v}]((\forall s (0 < s & s < 1 -> x + s*(-x) < 1) | x < 1) & [y:=1;](\forall s (0 < s & s < 1 -> x + s*(-x) < 1) | x < 1))"),
        ("(not (almost_always `{?true;}` `x<1`))", "",
            "!true"),
        ("(almost_always `{?true;}` `x<s`)", r#"(approach `x<s` "s" ["x" `1`])"#,
            "refused: the variable s is not fresh"),
        ("(almost_always `{?true;}` `x<1`)", r#"(approach `x<1` "s" ["x" `1/s`])"#,
            "refused: 1/s is not a polynomial in the varying variable"),
        (r"(almost_always `{?true;}` `\forall y x<y`)", "",
            r"refused: a side condition fails: \almostalways takes a formula with no quantifier or modality"),
        ("(almost_always `{x'=1}` `false`)", "(crossings `{x'=1}` [`1/x`])",
            "refused: 1/x is not a polynomial in the varying variable"),
        ("(almost_always `{?true;}` `x<1`)", r#"(approach `x<1` "1" ["x" `1`])"#,
            "refused: a record approach with the wrong fields"),
    ]);
}

#[test]
#[rustfmt::skip]
fn qdl() {
    reduce("QdL", &[
        (r#"(imply (forall_objects "i" "C" `x(i)>0`) (forall_objects "j" "C" (forall_objects "k" "C" `P(j, x(k))`)))"#, r#"(follow "C") (follow "C")"#,
            "(object_1 = object_2 -> x_1 = x_2 & true) & true -> x_2 > 0 & x_1 > 0 & true -> P(object_1, x_2)"),
        (r#"(forall_objects "i" "C" (forall_objects "j" "C" `i=j`))"#, r#"(follow "C")"#,
            "true -> false"),
        (r#"(forall_objects "i" "C" `x(i)>0`)"#, r#"(follow "D")"#,
            "true -> false"),
        (r#"(and (forall_objects "i" "C" `x(i)>0`) (or (forall_objects "i" "C" `x(i)>1`) (forall_objects "i" "C" `x(i)>2`)))"#, r#"(follow "C")"#,
            "true -> x_1 > 0 & (false | x_1 > 2)"),
        (r#"(imply (exists_object "i" "C" `x(i)>0`) (exists_object "i" "C" `x(i)>1`))"#, r#"(follow "C") (follow "D")"#,
            "(object_1 = object_2 -> x_1 = x_2 & true) & true -> true -> x_1 > 1 | false"),
        (r#"(and (forall "y" (forall_objects "i" "C" `x(i)>y`)) (exists "y" (forall_objects "i" "C" `x(i)>y`)))"#, r#"(follow "C")"#,
            r"true -> \forall y (x_1 > y) & \exists y false"),
        (r#"(equiv (not (forall_objects "i" "C" `x(i)>0`)) (forall_objects "i" "C" `x(i)>1`))"#, r#"(follow "C")"#,
            "true -> (!false -> x_1 > 1) & (x_1 > 1 & true -> !(x_1 > 0 & true))"),
        (r#"(and (diamond `{y:=1;}` (forall_objects "i" "C" `true`)) (not (and (box `{y:=1;}` (forall_objects "i" "C" `true`)) (diamond `{y:=*;}` (forall_objects "i" "C" `x(i)>y`)))))"#, r#"(follow "C")"#,
            "true -> false & !(true & <y:=*;>(x_1 > y & true))"),
        (r#"(box (update_all "i" "C" [`x(i)` `v(i)` `v(i)` `x(i)`]) `true`)"#, r#"(follow "C")"#,
            "true -> [x__1:=v_1; v__1:=x_1; x_1:=x__1; v_1:=v__1;]true"),
        (r#"(box (update_all_if "i" "C" `x(i)` (forall_objects "j" "C" `x(j)>0`) `1` `2`) `true`)"#, r#"(follow "C")"#,
            "true -> [{?x_1 > 0 & true; x__1:=1; ++ ?!false; x__1:=2;} x_1:=x__1;]true"),
        (r#"(box (evolve_all "i" "C" [`x(i)` `t` `t` `1`] `x(i)>0`) `true`)"#, r#"(follow "C") (follow "C")"#,
            "(object_1 = object_2 -> x_1 = x_2 & true) & true -> [{x_1'=t, x_2'=t, t'=1 & x_2 > 0 & x_1 > 0 & true}]true"),
        (r#"(box (evolve_all "i" "C" [`x(i)` `1`] `true`) `true`)"#, "",
            "true -> [?true;]true"),
        (r#"(box (with_object "n" "C" (update `x(n)` `1`)) `true`)"#, r#"(follow "C")"#,
            "true -> [object_2:=*; x_2:=*; ?(object_1 = object_2 -> x_1 = x_2 & true) & true; x_2:=1; {?object_1 = object_2; x_1:=x_2; ++ ?object_1 != object_2;}]true"),
        (r#"(box (loop (choice (test (forall_objects "i" "C" `x(i)>0`)) `{y:=1; {y'=1}}`)) `true`)"#, r#"(follow "C")"#,
            "true -> [{?x_1 > 0 & true; ++ y:=1; {y'=1}}*]true"),
        (r#"(forall_objects "i" "C" `[i:=0;]x(i)>0`)"#, r#"(follow "C")"#,
            "refused: a side condition fails: an object variable is not a real variable"),
        (r#"(forall_objects "i" "C" `\forall i x(i)>0`)"#, r#"(follow "C")"#,
            "refused: a side condition fails: an object variable is not a real variable"),
        ("`x(i)>0`", r#"(follow "C")"#,
            "refused: a side condition fails: a function of QdL takes one object variable"),
        (r#"(forall_objects "i" "C" `x(i+1)>0`)"#, r#"(follow "C")"#,
            "refused: a side condition fails: a function of QdL takes one object variable"),
        ("`x_1>0`", r#"(follow "C")"#,
            "refused: a side condition fails: in QdL no name holds _ or is the word object"),
        ("`object>0`", r#"(follow "C")"#,
            "refused: a side condition fails: in QdL no name holds _ or is the word object"),
        (r#"(forall_objects "j" "C" (box (update_all "i" "C" [`x(j)` `1`]) `true`))"#, r#"(follow "C")"#,
            "refused: a side condition fails: a quantified program writes distinct functions of its own variable"),
        (r#"(box (update_all "i" "C" [`y` `x(i)`]) `true`)"#, r#"(follow "C")"#,
            "refused: a side condition fails: a quantified program writes distinct functions of its own variable"),
        (r#"(box (update_all "i" "C" [`x(i)` `1` `x(i)` `2`]) `true`)"#, r#"(follow "C")"#,
            "refused: a side condition fails: a quantified program writes distinct functions of its own variable"),
        (r#"(box (evolve_all "i" "C" [`t` `x(i)`] `true`) `true`)"#, r#"(follow "C")"#,
            "refused: a side condition fails: a quantified program writes distinct functions of its own variable"),
        (r#"(box (evolve_all "i" "C" [`i` `1`] `true`) `true`)"#, r#"(follow "C")"#,
            "refused: a side condition fails: a quantified program writes distinct functions of its own variable"),
        (r#"(box (evolve_all "i" "C" [`t` `1` `t` `2`] `true`) `true`)"#, r#"(follow "C")"#,
            "refused: a side condition fails: a quantified program writes distinct functions of its own variable"),
        (r#"(box (update_all "i" "C" [`x(i)`]) `true`)"#, r#"(follow "C")"#,
            "refused: a record update_all with the wrong fields"),
        (r#"(box (update_all "i" "C" [`x(i)` `true`]) `true`)"#, r#"(follow "C")"#,
            "refused: a record update_all with the wrong fields"),
    ]);
}

#[test]
#[rustfmt::skip]
fn sdl() {
    reduce("SdL", &[
        ("(probability `{?Q>0; x:=1; ++ x:=*;}` `x` `l` `p`)", r#"(budget $ "b")"#,
            r"l > 0 & \forall b (b = l*p -> ((Q > 0 -> [x:=1;](b >= 0 & (x < l | b >= l))) & (Q > 0 | b >= 0)) & [x:=*;](b >= 0 & (x < l | b >= l)))"),
        ("(probability `{x:=1;}` `x` `l` `p`)", "",
            "false"),
        ("(not (probability `{x:=1;}` `x` `l` `p`))", "",
            "!true"),
        ("(supremum `{x:=1;}` `x>0` `g`)", r#"(budget $ "b")"#,
            r"\forall b (b = g -> [x:=1;](0 <= b & (x > 0 -> 1 <= b)))"),
        ("(probability `{x:=1;}` `x>0` `l` `p`)", r#"(budget $ "b")"#,
            r"l > 0 & \forall b (b = l*p -> [x:=1;](b >= 0 & (0 < l & (x > 0 -> 1 < l) | b >= l)))"),
        ("(probability (mix `v` `{x:=1;}` `w` `{x:=0;}`) `x` `l` `p`)", r#"(budget $ "b") (shares (mix `v` `{x:=1;}` `w` `{x:=0;}`) `c` `d`)"#,
            r"l > 0 & \forall b (b = l*p -> ((v >= 0 & w >= 0) & v + w = 1) & v*c + w*d <= b & [b:=c;][x:=1;](b >= 0 & (x < l | b >= l)) & [b:=d;][x:=0;](b >= 0 & (x < l | b >= l)))"),
        ("(supremum (mix `v` `{x:=1;}` `w` `{x:=0;}`) `x` `g`)", r#"(budget $ "b")"#,
            r"\forall b (b = g -> ((v >= 0 & w >= 0) & v + w = 1) & [x:=1;](x <= b) & [x:=0;](x <= b))"),
        (r#"(probability (uniform "x") `x` `l` `p`)"#, r#"(budget $ "b") (integral (uniform "x") [`c` `0` `1` `x`])"#,
            r"l > 0 & \forall b (b = l*p -> (1 = 1 & 0 + (0 - 0) + (1 - c) <= b) & (c <= 1 & \forall x (c < x & x < 1 -> [b:=1;](b >= 0 & (x < l | b >= l)))) & (0 <= c & \forall x (0 < x & x < c -> [b:=0;](b >= 0 & (x < l | b >= l)))) & true)"),
        (r#"(supremum (uniform "x") `x` `g`)"#, r#"(budget $ "b")"#,
            r"\forall b (b = g -> \forall x (0 <= x & x <= 1 -> x <= b))"),
        (r#"(probability (loop (uniform "x")) `x` `l` `p`)"#, r#"(budget $ "b") (invariant (loop (uniform "x")) `x<=b`)"#,
            r"l > 0 & \forall b (b = l*p -> x <= b & \forall x \forall b (x <= b -> (b >= 0 & (x < l | b >= l)) & false))"),
        (r#"(supremum (loop (sde [(increment "x" `a` ["W" `c`])] `x<1`)) `x` `g`)"#, r#"(budget $ "b") (invariant (loop (sde [(increment "x" `a` ["W" `c`])] `x<1`)) `x<=b`)"#,
            r"\forall b (b = g -> x <= b & \forall x (x <= b -> x <= b & (x < 1 -> \forall x (x <= 1 -> x <= b & (x >= 1 -> x <= b))) & (x < 1 | x <= b & x <= b)))"),
        (r#"(probability (sde [(increment "x" `a` ["W" `c`])] `x<1`) `x` `l` `p`)"#, r#"(budget $ "b") (potential (sde [(increment "x" `a` ["W" `c`])] `x<1`) `x^2` `r`)"#,
            r"l > 0 & \forall b (b = l*p -> (x < 1 -> x^2 <= b & \forall x ((x < 1 -> 2*(2*x^1*a) + c*((0*x^1 + 2*(1*x^0*c))*1 + 2*x^1*0) <= 0 & 0 + x^2 <= r) & (x <= 1 -> [b:=x^2;]((b >= 0 & (x <= b | b >= l)) & (x >= 1 -> b >= 0 & (x < l | b >= l)))))) & (x < 1 | (b >= 0 & (x <= b | b >= l)) & b >= 0 & (x < l | b >= l)))"),
        (r#"(supremum (sde [(increment "x" `1` []) (increment "y" `1` [])] `(!(x=0 | x>1) | true) & false & (x>0 -> x>1)`) `x` `g`)"#, r#"(budget $ "b")"#,
            r"\forall b (b = g -> ((!(x = 0 | x > 1) | true) & false & (x > 0 -> x > 1) -> \forall y \forall x ((true & x <= 1 | true) & false & true -> x <= b & ((x = 0 | x >= 1) & false | true | true -> x <= b))) & ((!(x = 0 | x > 1) | true) & false & (x > 0 -> x > 1) | x <= b & x <= b))"),
        ("(probability `{x:=1;}` `x` `l` `p`)", r#"(budget $ "x")"#,
            "refused: the variable x is not fresh"),
        ("(probability `{l:=1;}` `x` `l` `p`)", r#"(budget $ "b")"#,
            "refused: a side condition fails: the program does not change the level of a probability"),
        ("(probability `{x:=f(x);}` `x` `l` `p`)", r#"(budget $ "b")"#,
            r"refused: a side condition fails: \Pr and \sup hold no undefined symbol, modality or plain ODE"),
        ("(probability `{x'=1}` `x` `l` `p`)", r#"(budget $ "b")"#,
            r"refused: a side condition fails: \Pr and \sup hold no undefined symbol, modality or plain ODE"),
        (r#"(box (uniform "x") `true`)"#, "",
            r"refused: a side condition fails: a stochastic program stands only in \Pr or \sup"),
        (r#"(probability (uniform "x") `x` `l` `p`)"#, r#"(budget $ "b") (integral (uniform "x") [`x` `0`])"#,
            "refused: the variable x is not fresh"),
        (r#"(probability (uniform "x") `x` `l` `p`)"#, r#"(budget $ "b") (integral (uniform "x") [`1` `1/x`])"#,
            "refused: 1/x is not a polynomial in the varying variable"),
        (r#"(probability (sde [(increment "x" `a` ["W" `c`])] `x<1`) `x` `l` `p`)"#, r#"(budget $ "b") (potential (sde [(increment "x" `a` ["W" `c`])] `x<1`) `1/x` `r`)"#,
            "refused: 1/x is not a polynomial in the varying variable"),
        (r#"(probability (sde [(increment "x" `a` ["W" `c`])] `x<1`) `x` `l` `p`)"#, r#"(budget $ "b") (potential (sde [(increment "x" `a` ["W" `c`])] `x<1`) `x` `x^2`)"#,
            "refused: a side condition fails: the radius of a domain does not evolve"),
        (r#"(supremum (sde [(increment "x" `1/x` [])] `true`) `x` `g`)"#, r#"(budget $ "b")"#,
            "refused: 1/x is not a polynomial in the varying variable"),
        (r#"(supremum (sde [(increment "x" `0` ["W" `x^(1/2)`])] `true`) `x` `g`)"#, r#"(budget $ "b")"#,
            "refused: x^(1/2) has no known derivative"),
        (r#"(supremum (sde [(increment "x" `1` [])] `1/x<0`) `x` `g`)"#, r#"(budget $ "b")"#,
            "refused: 1/x - 0 is not a polynomial in the varying variable"),
        (r#"(supremum (sde [(increment "x" `1` []) (increment "x" `2` [])] `true`) `x` `g`)"#, r#"(budget $ "b")"#,
            "refused: a side condition fails: a variable has one increment"),
        (r#"(supremum (sde [(increment "x" `1` ["t" `1`])] `true`) `x` `g`)"#, r#"(budget $ "b")"#,
            "refused: a record increment with the wrong fields"),
        (r#"(supremum (sde [(uniform "x")] `true`) `x` `g`)"#, r#"(budget $ "b")"#,
            "refused: a record sde with the wrong fields"),
    ]);
}
