//! Certificates made to exhaust the checker are refused by name, and long honest ones are not.

use dlcheck::record::{Field, hash_record};
use dlcheck::syntax::Formula;
use dlcheck::{Limit, Limits, Reason, check};
use std::fmt::Write;

const HEADER: &str = "(dlcert \"1\" \"dL\")\n";

/// The reason for refusing the records, on no more stack than the checker asks for.
fn refusal(records: String) -> Reason {
    let limits = Limits::default();
    let thread = std::thread::Builder::new().stack_size(limits.stack_bytes());
    let checker =
        thread.spawn(move || check(format!("{HEADER}{records}").as_bytes(), &limits).map(drop));
    checker.unwrap().join().unwrap().unwrap_err().reason
}

/// `first`, and then records that each refer to the line before as `#`.
fn chain(first: &str, next: &str, length: usize) -> String {
    let later = (2..length + 2).map(|line| next.replace('#', &line.to_string()) + "\n");
    format!("{first}\n{}", String::from_iter(later))
}

#[test]
fn oversized_records_are_refused() {
    for (records, limit) in [
        ("(var \"x\")\n(pow 2 \"1000000000\")\n".into(), Limit::Exponent),
        (format!("(var \"x\")\n(pow 2 \"{}\")\n", "9".repeat(50)), Limit::Exponent),
        (chain("(var \"x\")", "(add # #)", 60), Limit::TreeSize),
        (chain("(true)", "(and # #)", 60), Limit::TreeSize),
        (chain("(natural \"2\")", "(product (# #))", 60), Limit::TreeSize),
        (chain("(true)", "(not #)", 100_000), Limit::Nesting),
        (format!("(num \"{}\")\n", "1".repeat(20_000_000)), Limit::LineBytes),
        (format!("(num \"{}\")\n", "1".repeat(1_000_000)), Limit::Digits),
    ] {
        assert_eq!(refusal(records), Reason::Exceeds(limit, Limits::default().get(limit)));
    }
    assert!(
        refusal("(".repeat(1_000_000)).to_string().contains("limit of one list inside a record")
    );
}

#[test]
fn a_chain_of_a_million_steps_checks_on_a_small_stack() {
    use Field::{List, Step, Word};
    let truth = Field::Formula(Formula::truth(true));
    let step = |premises, rule: &[Field<'static>]| {
        hash_record(
            &[&[Word("step"), List(vec![]), List(vec![truth.clone()]), List(premises)], rule]
                .concat(),
        )
    };
    let mut text = format!("{HEADER}(true)\n(step () (2) () decompose right 2)\n");
    let mut hash = step(vec![], &[Word("decompose"), Word("right"), truth.clone()]);
    for line in 3..1_000_003 {
        writeln!(text, "(step () (2) ({line}) swap \"x\" \"y\")").unwrap();
        hash = step(vec![Step(0, hash)], &[Word("swap"), Field::text(&"x"), Field::text(&"y")]);
    }
    let header = vec![Word("dlcert"), Field::text(&1), Field::text(&"dL")];
    let root = vec![Word("proves"), Field::text(&"e"), truth.clone(), Step(0, hash)];
    writeln!(text, "(proves \"e\" 2 1000003 \"{}\")", hash_record(&[List(header), List(root)]))
        .unwrap();
    let verified = check(text.as_bytes(), &Limits::default()).unwrap();
    assert_eq!(verified.certificate().steps.len(), 1_000_001);
}
