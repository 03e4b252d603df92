//! What format 2 adds to the other logics: a statement, its advice, and the obligation or the refusal.
//! In advice, `$` stands for the statement.

use crate::support::{certificate_in, items};
use dlcheck::certificate::Claim::{self, Proves, Refutes};
use dlcheck::certificate::{Certificate, Statement};
use dlcheck::{Budget, Limits, Reason};

const STEP: &str = "(step [] [`true`] [] decompose right `true`)";

fn read(version: &str, logic: &str, statement: &str, advice: &str) -> Result<Certificate, Reason> {
    let root = format!(r#"proves "e" {statement} {STEP} [{}]"#, advice.replace('$', statement));
    let text = certificate_in(version, logic, items(&root));
    Certificate::read(text.as_bytes(), &Limits::default()).map_err(|it| it.reason)
}

/// Format 1 refuses every row.
fn reduce(logic: &str, rows: &[(Claim, &str, &str, &str)]) {
    let mut wrong = Vec::new();
    for (claim, statement, advice, expected) in rows {
        assert!(
            matches!(read("1", logic, statement, advice), Err(Reason::LaterFormat)),
            "{statement}"
        );
        let certificate = read("2", logic, statement, advice).expect(statement);
        let Statement::Extended(formula) = &certificate.statement else { unreachable!() };
        let found = formula
            .obligation(*claim, &certificate.advice, &mut Budget::new(&Limits::default()))
            .map_or_else(|reason| format!("refused: {reason}"), |formula| formula.to_string());
        wrong.extend((found != *expected).then(|| format!("{expected} => {found}")));
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn a_modality_in_a_condition_leaves_later_places_their_writers() {
    let condition = r#"(box `{y:=1;}` `y>0`)"#;
    let statement =
        format!(r#"(box (update_all_if "i" "C" `x(l(i))` {condition} `1` `0`) `true`)"#);
    let certificate = read("2", "QdL", &statement, &r#"(slot "C") "#.repeat(3)).unwrap();
    let Statement::Extended(formula) = &certificate.statement else { unreachable!() };
    let found =
        formula.obligation(Proves, &certificate.advice, &mut Budget::new(&Limits::default()));
    let found = found.unwrap().to_string();
    // The third slot writes the second place, so no other slot is tried for it.
    assert!(found.contains("?l_3 = object_2;") && !found.contains("?l_1 = object_2;"), "{found}");
}

#[test]
fn one_bound_variable_has_one_spelling() {
    let statement = |bound| format!("(box (update_each [{bound}] [`x(i)` `1`]) `true`)");
    assert!(read("2", "QdL", &statement(r#""i" "C" "j" "C""#), "").is_ok());
    assert!(matches!(read("2", "QdL", &statement(r#""i" "C""#), ""), Err(Reason::Malformed(_))));
}

#[test]
#[rustfmt::skip]
fn granted_goals() {
    let misplaced = r"refused: a side condition fails: \valid stands only at the front of a statement that is proved";
    reduce("dTL", &[
        (Proves, r#"(granted `next__0>0` (granted `y>0` (box_always (assign_all ["x" `y`]) `x>0`)))"#, "",
            "next__0 > 0 -> y > 0 -> x > 0 & [next__0:=y; x:=next__0;](x > 0)"),
        (Refutes, "(granted `x>0` `false`)", "", misplaced),
        (Proves, "(granted (box (dual `{x:=1;}`) `x>0`) `false`)", "",
            "refused: a side condition fails: games and primed symbols belong to plain dL"),
        (Proves, "(not (granted `x>0` `false`))", "", misplaced),
    ]);
    // The goals are plain dL, and leave the choice of the reduction as it is.
    reduce("QdL", &[
        (Proves, r#"(granted `[{x_1'=1}]x_1>0` (forall_objects "i" "C" `x(i)>0`))"#, r#"(follow "C")"#,
            "[{x_1'=1}](x_1 > 0) -> true -> x_1 > 0"),
        (Proves, r#"(box `{{x:=1;}*}` (forall_objects "i" "C" `true`))"#, r#"(slot "C") (keeps `{{x:=1;}*}` (granted `x>0` `false`))"#,
            misplaced),
    ]);
}

#[test]
#[rustfmt::skip]
fn dal_and_dtl() {
    reduce("dTL", &[
        (Proves, r#"(box_always (assign_all ["x" `y` "y" `x`]) `P(x)`)"#, "",
            "P(x) & [next__0:=y; next__1:=x; x:=next__0; y:=next__1;]P(x)"),
        (Proves, r#"(box_eventually `{x:=1;}` (box_always `{?true;}` `P(x)`))"#, "",
            "P(x) | [x:=1; ?!P(x);]false"),
        (Proves, r#"(box_always (assign_all ["x" `y` "y" `x`]) `next__0>0`)"#, "",
            "refused: the variable next__0 is not fresh"),
    ]);
    reduce("DAL", &[
        (Proves, r#"(box (loop (jump ["u"] ["x" `u`] `u>x`)) `P(x, u)`)"#, r#"(lower (loop (jump ["u"] ["x" `u`] `u>x`)))"#,
            "[{input__0:=*; ?input__0 > x; next__0:=input__0; x:=next__0;}*]P(x, u)"),
        (Proves, r#"(diamond (loop (flow ["u"] ["x" `u`] `u>0`)) `P(x)`)"#, r#"(lower (loop (flow ["u"] ["x" `u`] `u>0`))) (steer (flow ["u"] ["x" `u`] `u>0`) ["u" `1`])"#,
            "<{{x'=1 & 1 > 0}}*>P(x)"),
        (Proves, r#"(box (loop (flow ["u"] ["x" `u`] `u>0`)) `P(x)`)"#, r#"(lower (loop (flow ["u"] ["x" `u`] `u>0`))) (steer (flow ["u"] ["x" `u`] `u>0`) ["u" `1`])"#,
            "refused: a side condition fails: only a steered flow under a diamond is a plain program"),
        (Proves, r#"(box (flow ["u"] ["x" `u`] `u>0`) `P(x)`)"#, r#"(refine (flow ["u"] ["x" `u`] `u>0`) `{x'=1}`)"#,
            r"\forall rate__0 \forall x (\exists u (u = rate__0 & u > 0) -> 1 = rate__0 & true) & [{x'=1}]P(x)"),
        (Proves, r#"(diamond (flow ["u"] ["x" `u`] `u>0`) `P(x)`)"#, r#"(refine (flow ["u"] ["x" `u`] `u>0`) `{x'=1}`)"#,
            r"\forall rate__0 \forall x (1 = rate__0 & true -> \exists u (u = rate__0 & u > 0)) & <{x'=1}>P(x)"),
        (Proves, r#"(box (flow ["u"] ["x" `u`] `u>0`) `P(x)`)"#, r#"(refine (flow ["u"] ["x" `u`] `u>0`) `{y'=1}`)"#,
            "refused: a side condition fails: a flow is refined by one that changes the same variables"),
        (Proves, r#"(box (flow ["u"] ["x" `u`] `u>0`) `x>0`)"#, "(abbreviate $)",
            "claim__0(u, x, 0) | false"),
        (Refutes, r#"(box (flow ["u"] ["x" `u`] `u>0`) `x>0`)"#, "(abbreviate $)",
            "refused: a side condition fails: a refutation abbreviates nothing"),
    ]);
}

#[test]
#[rustfmt::skip]
fn pdtl() {
    reduce("PdTL", &[
        (Proves, r#"(closure ["x"] `c*x>0`)"#, "(exact `c*x>0`)",
            r"c*x > 0 | \forall radius__0 (radius__0 > 0 -> \exists shift__0 (0 + shift__0^2 < radius__0 & c*(x + shift__0) > 0))"),
        (Proves, r#"(closure ["x"] `c*x>0`)"#, r#"(approach `c*x>0` "s" ["x" `1` "c" `1`])"#,
            r"\forall s (0 < s & s < 1 -> c*(x + s*1) > 0) | c*x > 0"),
        (Refutes, "(almost_always `{x'=1}` `x<1`)", "(relax `x<1`)",
            r"x <= 1 & [{x'=1}](x <= 1 & \forall time__0 (time__0 = 0 -> [{x'=1, time__0'=1 & true & !(x < 1)}](time__0 <= 0)))"),
        (Proves, r#"(almost_always_in `{x'=1}` ["y"] `x<y`)"#, "",
            "refused: a side condition fails: the closure moves every variable that the program writes"),
    ]);
}

#[test]
#[rustfmt::skip]
fn qdl() {
    let two = r#"(slot "C") (slot "C")"#;
    reduce("QdL", &[
        (Proves, r#"(exists_object "i" "C" (forall_objects "j" "C" `x(i)>x(j)`))"#, two,
            "(object_1 = object_2 -> x_1 = x_2 & true) -> x_1 > x_2 | false"),
        (Proves, r#"(or (forall_objects "i" "C" `x(i)>0`) (forall_objects "i" "C" `x(i)<1`))"#, r#"(slot "C")"#,
            "true -> false | x_1 < 1"),
        (Proves, r#"(exists "y" (forall_objects "i" "C" `x(i)=y`))"#, r#"(slot "C")"#,
            r"true -> \exists y false"),
        (Proves, r#"(exists_object "i" "C" (= (apply "E" [`i`]) `0`))"#, r#"(slot "C") (create "C")"#,
            "true -> E_1 = 0 | (E_1 = 0 & true -> E_1 = 0)"),
        (Proves, r#"(exists_object "i" "C" (= (apply "E" [`i`]) `0`))"#, r#"(slot "C") (create "C") (keeps `{?true;}` (box (update_all "i" "C" [(apply "E" [`i`]) `1`]) `true`))"#,
            "true -> E_1 = 0"),
        (Refutes, r#"(exists_object "i" "C" (= (apply "E" [`i`]) `0`))"#, r#"(slot "C") (keeps `{?true;}` (box (update_all "i" "C" [(apply "E" [`i`]) `1`]) `true`))"#,
            "true -> E_1 = 0 | 0 = 0"),
        (Refutes, r#"(forall_objects "i" "C" `x(i)>0`)"#, r#"(slot "D")"#,
            "refused: a side condition fails: every sort has a slot"),
        (Refutes, r#"(diamond (with_object "n" "C" (update (apply "E" [`n`]) `1`)) `false`)"#, r#"(slot "C")"#,
            "refused: a side condition fails: a function keeps the sort of its values, and the reserve is not created"),
        (Proves, r#"(diamond (evolve_all "i" "C" [`x(i)` `x(i)^2`] `true`) `true`)"#, r#"(slot "C")"#,
            "refused: a side condition fails: all objects have a solution only if their flow is affine"),
        (Proves, r#"(box (evolve_all "i" "C" [`t` `x(i)`] `true`) `true`)"#, r#"(slot "C")"#,
            "refused: a side condition fails: a flow gives each real place one rate, which reads its own objects"),
        (Proves, r#"(values "l" "C" (box (update_all "i" "C" [`l(i)` `5`]) `true`))"#, r#"(slot "C")"#,
            "refused: a side condition fails: a function keeps the sort of its values, and the reserve is not created"),
        (Proves, r#"(forall_objects "i" "C" `x(l(i))=x(l(i))`)"#, r#"(slot "C") (track `x(l(i))=x(l(i))` `l(i)`)"#,
            "true -> l_1 = object_1 & x_1 = x_1"),
        (Proves, r#"(diamond (loop (update_all "i" "C" [`x(i)` `1`])) `v<=0`)"#, r#"(slot "C") (converge (loop (update_all "i" "C" [`x(i)` `1`])) "v" `true`)"#,
            "refused: a side condition fails: the counter of a variant is fresh"),
        (Refutes, r#"(values "l" "C" (values "l" "D" `false`))"#, r#"(slot "C") (slot "D")"#,
            r"refused: a side condition fails: \values names a function once, and never E"),
        (Refutes, r#"(values "E" "C" `false`)"#, r#"(slot "C")"#,
            r"refused: a side condition fails: \values names a function once, and never E"),
        (Proves, r#"(values "l" "C" (box (update `l(x)` `5`) `true`))"#, "",
            "refused: a side condition fails: QdL has 1 to 9 slots, and a function at most 4 arguments"),
    ]);
}

#[test]
#[rustfmt::skip]
fn sdl() {
    reduce("SdL", &[
        (Proves, "(probability_at_least `{x:=*; ++ ?x>0;}` `x` `l` `p`)", r#"(budget $ "b")"#,
            r"\forall b (b = p -> <x:=*;>(b <= 0 | b <= 1 & x >= l) | x > 0 & (b <= 0 | b <= 1 & x >= l) | b <= 0 | b <= 1 & !(x > 0) & l <= 0)"),
        (Refutes, "(probability `{x:=1;}` `x` `l` `p`)", r#"(budget $ "b") (estimate $ `q`)"#,
            r"!(q > p & \forall b (b = q -> [x:=1;](b <= 0 | b <= 1 & x >= l)))"),
        (Refutes, "(supremum `{x:=1;}` `x` `g`)", r#"(budget $ "b") (exceed $ "x" `1` `1`)"#,
            "refused: a side condition fails: the name of a level is fresh"),
        (Proves, "(probability_at_least `{{x:=x/2;}*}` `x` `l` `p`)", r#"(budget $ "b") (rounds `{{x:=x/2;}*}` `true` `x`)"#,
            "refused: a side condition fails: the gain of a round does not change"),
        (Proves, r#"(probability_at_least (sde [(increment "x" `x^2` [])] `x<1`) `x` `1` `p`)"#, r#"(budget $ "b") (escape (sde [(increment "x" `x^2` [])] `x<1`) `v` `u` `r`)"#,
            r"\forall b (b = p -> b <= 0 | b <= 1 & (x >= 1 | x < 1 & b <= v & \forall x ((x < 1 & !(x >= 1) -> (2*0 >= 0 & 2*0 <= -2) & 0 + x^2 <= r) & (x <= 1 & x <= 1 -> (v <= 1 & u >= 0) & (x >= 1 | (x >= 1 -> [b:=v;](b <= 0 | b <= 1 & x >= 1))))) | !(x < 1) & (b <= 0 | b <= 1 & x >= 1)))"),
        (Proves, r#"(probability_at_least (sde [(increment "x" `1` [])] `\exists y x<y`) `x` `1` `p`)"#, r#"(budget $ "b") (escape (sde [(increment "x" `1` [])] `\exists y x<y`) `v` `u` `r`)"#,
            "refused: a side condition fails: the domain of an escape holds no quantifier and no <->"),
        (Proves, r#"(probability_at_least (sde [(increment "x" `1` [])] `\forall y x<y`) `x` `1` `p`)"#, r#"(budget $ "b") (escape (sde [(increment "x" `1` [])] `\forall y x<y`) `v` `u` `r`)"#,
            "refused: a side condition fails: the domain of an escape holds no quantifier and no <->"),
        (Proves, r#"(probability_at_least (sde [(increment "x" `1` [])] `x<1 <-> y<1`) `x` `1` `p`)"#, r#"(budget $ "b") (escape (sde [(increment "x" `1` [])] `x<1 <-> y<1`) `v` `u` `r`)"#,
            "refused: a side condition fails: the domain of an escape holds no quantifier and no <->"),
        (Proves, r#"(probability (sde [(increment "x" `1` [])] `true`) `x` `1` `p`)"#, r#"(budget $ "b") (supermartingale (sde [(increment "x" `1` [])] `true`) `v` `k`)"#,
            r"1 > 0 & \forall b (b = 1*p -> (true -> k > 0 & v <= b & \forall x ((true -> 2*0 <= 0) & (true -> [b:=v;]((b >= 0 & (x <= 1 + k*(b - 1) | b >= 1)) & (false -> b >= 0 & (x < 1 | b >= 1)))))) & (true | (b >= 0 & (x <= b | b >= 1)) & b >= 0 & (x < 1 | b >= 1)))"),
        (Proves, r#"(probability (sde [(increment "x" `1` [])] `true`) `x` `1` `p`)"#, r#"(budget $ "b") (supermartingale (sde [(increment "x" `1` [])] `true`) `v` `x`)"#,
            r"1 > 0 & \forall b (b = 1*p -> (true -> false) & (true | (b >= 0 & (x <= b | b >= 1)) & b >= 0 & (x < 1 | b >= 1)))"),
    ]);
}
