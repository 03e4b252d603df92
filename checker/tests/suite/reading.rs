//! The file's form, and what an auditor is shown.

use crate::support::{Item, certificate, items, text, verdict};
use dlcheck::certificate::{Certificate, Claim};
use dlcheck::{Limits, Reason, check};

const TRUE: &str = r#"proves "e" `true` (step [] [`true`] [] decompose right `true`)"#;

fn valid() -> String {
    certificate("dL", items(TRUE))
}

/// A true certificate whose statement holds the given formula.
pub fn holding(formula: &str) -> String {
    let (p, either) = (formula, format!("(or `true` {formula})"));
    let closed = format!("(step [] [`true` {p}] [] decompose right `true`)");
    certificate(
        "dL",
        items(&format!(
            r#"proves "e" {either} (step [] [{either}] [{closed}] decompose right {either})"#
        )),
    )
}

fn assert_rejected(certificate: &str, reason: &str) {
    let verdict = verdict(certificate);
    assert!(
        verdict.starts_with("rejected") && verdict.contains(reason),
        "{certificate}\n{verdict}"
    );
}

#[test]
fn line_ends_and_a_byte_order_mark_change_nothing() {
    let hash = |text: &str| check(text.as_bytes(), &Limits::default()).unwrap().certificate().hash;
    let clean = valid();
    for saved in [
        clean.replace('\n', "\r\n"),
        format!("\u{feff}{clean}"),
        clean.trim_end().into(),
        format!("{clean}\n\n"),
    ] {
        assert_eq!(hash(&saved), hash(&clean));
    }
}

#[test]
#[rustfmt::skip]
fn a_damaged_file_is_rejected_at_its_line() {
    for (old, new, reason) in [
        ("(dlcert ", "(other ", "line 1: not a dlcert certificate"),
        ("\"1\"", "\"3\"", "line 1: unknown format version \"3\""),
        ("\"dL\"", "\"dGL\"", "line 1: the header names no known logic"),
        ("\"dL\"", "\"dTL\"", "line 4: the root needs a name"),
        ("\"e\"", "\"f\"", "line 4: the root's hash is not that of the contents"),
        ("proves", "refutes", "line 4: the root's hash is not that of the contents"),
        ("(true)", "(false)", "line 4: the root's hash is not that of the contents"),
        ("(true)", "true)", "line 2: a record starts with ("),
        ("(true)", "(true", "line 2: a ( is not closed"),
        ("(true)", "(true) x", "line 2: text after the record"),
        ("(true)", "(true (()))", "line 2: over the limit of one list inside a record"),
        ("(true)", "(var \"x)", "line 2: an open string"),
        ("(true)", "(not 2)", "line 2: 2 is not the line of an earlier record"),
        ("(true)", "(not 1)", "line 2: 1 is not the line of an earlier record"),
        ("(true)", "(not 1e5)", "line 2: 1e5 is not the line of an earlier record"),
        ("(true)", "(maybe)", "line 2: an unknown record"),
        ("(true)", "(true)\t", "line 2: a character that is not printable ASCII"),
        ("(true)\n", "(true)\r", "line 2: a character that is not printable ASCII"),
        ("\"e\"", "\"\u{202e}e\"", "line 4: a character that is not printable ASCII"),
        ("\"e\"", r#""\n""#, "line 4: a bad escape in a string"),
        ("\"e\"", r#""\u{d800}""#, "line 4: a bad escape in a string"),
        ("decompose", "assume", "line 3: no rule assume takes these arguments"),
        ("right", "middle", "line 3: expected left or right"),
        ("(step ()", "(step", "line 3: a step needs two lists"),
        ("(2) ()", "(2) (2)", "line 3: expected a step in a list"),
        ("(proves", "(false)\n(proves", "line 4: the root does not reach this record"),
    ] {
        assert_rejected(&valid().replacen(old, new, 1), reason);
    }
    assert_rejected(&holding("`x>0`").replace("(proves", "(false)\n(proves"), "line 9: the root does not reach");
    assert_rejected(&(valid() + "\n(false)\n"), "line 6: the root does not reach this record");
    assert_rejected(valid().rsplit_once("(proves").unwrap().0, "line 3: the file ends before its root");
    assert_rejected("", "line 1: not a dlcert certificate");
    assert_eq!(check(b"(dlcert \xff", &Limits::default()).unwrap_err().line, 1);
}

#[test]
fn no_two_names_print_alike() {
    let with = |name: &str| holding(&format!(r#"(= (var "{name}") `0`)"#));
    for name in ["x", "X1", "x_", "x_0", "x_10", "x__1", "iff"] {
        assert_eq!(verdict(&with(name)), format!("true | {name} = 0"));
    }
    for name in [
        "",
        "x ",
        "\u{445}",
        "x\u{200b}",
        "x\u{202e}",
        "x\n",
        "1",
        "x+y",
        "_x",
        "x_01",
        "x_a",
        "x___1",
        "true",
        "abs",
        "End",
    ] {
        assert_rejected(&with(name), "is not a name");
    }
}

#[test]
fn a_number_has_one_spelling() {
    let with = |digits: &str| holding(&format!(r#"(= (num "{digits}") `0`)"#));
    for digits in ["0", "10", "0.5", "10.01", "123456789012345678901234567890"] {
        assert_eq!(verdict(&with(digits)), format!("true | {digits} = 0"));
    }
    for digits in ["", "01", "-1", "+1", "1.", ".5", "1.0", "01.5", "1e5", "inf", "1_0", "1.2.3"] {
        assert_rejected(&with(digits), "is not a numeral");
    }
}

#[test]
#[rustfmt::skip]
fn ill_formed_nodes_are_rejected() {
    for (formula, reason) in [
        (r#"(= (root `x` "1") `0`)"#, "a root's degree is at least 2"),
        (r#"(= (pow `x` "0.5") `0`)"#, "is not a whole number"),
        (r#"(= (apply "f" []) `0`)"#, "an unknown record"),
        (r#"(= (apply "f" [`true`]) `0`)"#, "expected a term in a list"),
        ("(= `true` `0`)", "an unknown record"),
        ("(== `0` `0`)", "an unknown record"),
        ("(box (ode [] `true`) `true`)", "an unknown record"),
        ("`[{x'=1, x'=2}]false`", "two equations for x"),
        ("(box (twice `{x:=1;}`) `true`)", "an unknown record"),
        ("(box_always `{x:=1;}` `true`)", "an unknown record"),
    ] {
        assert_rejected(&holding(formula), reason);
    }
    assert_rejected(&crate::steps::certificate_of(r#"arithmetic (square ["-0" `x`]) // |-"#), "is not a numeral");
}

#[test]
#[rustfmt::skip]
fn statements_are_printed_with_the_brackets_that_they_need() {
    for printed in [
        "a - (b - c) + (-d) - e*(f*g)/(h/i) = -a*b + (-(a + b))*(-c)",
        "(a^2)^3 + (a*b)^(1/2) + (a^(1/2))^2 != abs(a) + min(a, b) + max(a, f(b, c))",
        "(P() -> Q(a, b)) -> (P() | Q()) | (P() & Q()) & !(a < b) & !!true",
        "(P() <-> Q()) <-> (P() -> false)",
        r"\forall x (x <= 1) & \exists y [x:=1;]<x:=*;>(P() | Q())",
        "[{x:=1; ++ ?a >= b;} {x:=2; y:=1;} {{x'=1}}* ++ {x'=1, y'=x & (P() | Q())}]true",
        "[{x:=1; ++ x:=2;} ++ {x'=1 & P() & Q()}]true",
    ] {
        let shown = verdict(&holding(&format!("(not `{printed}`)")));
        assert!([format!("true | !({printed})"), format!("true | !{printed}")].contains(&shown), "{shown}");
    }
}

#[test]
fn claims_and_steps_are_shown_as_written() {
    let text = crate::steps::certificate_of("identity @ // P() |- x>0, P()");
    let read = Certificate::read(text.as_bytes(), &Limits::default()).unwrap();
    assert_eq!([read.claim.word(), Claim::Refutes.word()], ["proves", "refutes"]);
    assert_eq!(read.steps[0].sequent.to_string(), "false, P() |- x > 0, P()");
    assert_eq!(format!("{:?}", read.steps[0].sequent.0[0].formula), "False");
}

#[test]
fn any_entry_name_is_kept_exactly() {
    let (mut root, name) = (items(TRUE), "a\"\\\n\u{1b}[2J\u{202e}é");
    root[1] = text(name);
    let verified = check(certificate("dL", root).as_bytes(), &Limits::default()).unwrap();
    assert_eq!(verified.certificate().entry, name);
}

#[test]
fn the_statement_hash_depends_on_the_statement_alone() {
    let statement = |text: &str| {
        check(text.as_bytes(), &Limits::default()).unwrap().certificate().statement.clone()
    };
    let Item::Record(formula) = &items("`true`")[0] else { unreachable!() };
    assert_eq!(*statement(&valid()).hash(), formula.1);
    assert!(statement(&valid()) == statement(&certificate("DAL", items(&format!("{TRUE} []")))));
    assert!(statement(&valid()) != statement(&holding("`false`")));
}

/// `claim` about `x > 0`, resting on a step that is true because it assumes `false` or `x = 0`.
fn rooted(claim: &str, left: &str, right: &str) -> Result<Vec<String>, Reason> {
    let closed = r#"(step [`x=0` `x>0`] [] [] arithmetic (sum [(hypothesis left `x>0`) (multiple ["-1" `1`] (hypothesis left `x=0`))]))"#;
    let proof = match left.contains("false") {
        true => "[] decompose left `false`".to_string(),
        false => format!("[{closed}] decompose right `!x>0`"),
    };
    let text = certificate(
        "dL",
        items(&format!(r#"{claim} "e" `x>0` (step [{left}] [{right}] {proof})"#)),
    );
    let verified =
        check(text.as_bytes(), &Limits::default()).map_err(|rejection| rejection.reason)?;
    Ok(verified.counterexample().iter().map(|(x, e)| format!("{x}={e}")).collect())
}

#[test]
fn the_root_has_no_assumptions_but_a_state_that_exists() {
    assert_eq!(rooted("refutes", "`x=0` `y=1/2`", "`!x>0`").unwrap(), ["x=0", "y=1/2"]);
    for (claim, left, right) in [
        ("proves", "`false`", "`x>0`"),
        ("proves", "`x=0`", "`!x>0`"),
        ("refutes", "`false`", "`!x>0`"),
        ("refutes", "`x=0` `x=1`", "`!x>0`"),
        ("refutes", "`x=0` `y=y+1`", "`!x>0`"),
        ("refutes", "`x=0` `0=1`", "`!x>0`"),
        ("refutes", "`x=0` `y>1`", "`!x>0`"),
        ("refutes", "`x=0`", "`!x>0` `true`"),
    ] {
        assert_eq!(rooted(claim, left, right), Err(Reason::WrongRoot), "{claim} {left} {right}");
    }
    assert_rejected(
        &certificate("dL", items(&TRUE.replacen("`true`", "`false`", 1))),
        "proves something else",
    );
}
