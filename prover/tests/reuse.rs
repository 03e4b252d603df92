//! What an earlier proof saves after an edit, in counted effort.

use dlcert_formats::parse_problem;
use dlcert_prover::{Meter, Options, Outcome, prove_again, prove_with};
use dlcheck::{Limits, Verified, check};
use std::time::Duration;

/// A disturbed oscillator whose invariants take some search, and a second branch that takes none.
fn model(guard: &str, other: &str) -> String {
    format!(
        "x^2 + y^2 <= 1 -> [{{ d := *; ?{guard}; {{x' = -x + y + d, y' = -x - y^3 - y}} ++ {other} }}*\
         @invariant(x^2 + y^2 <= 1)] x < 2"
    )
}

fn prove(text: &str, earlier: Option<&Verified>) -> (Outcome, u64) {
    let (problem, options) = (parse_problem(text).unwrap(), Options::default());
    let meter = Meter::new(Duration::from_secs(600), Default::default());
    let report = match earlier {
        Some(earlier) => prove_again("e", &problem, &[], earlier.certificate(), &options, &meter),
        None => prove_with("e", &problem, &[], &options, &meter),
    };
    (report.outcome, meter.spent())
}

fn checked(outcome: Outcome) -> Verified {
    let Outcome::Proved { certificate } = outcome else { panic!("{outcome:?}") };
    check(certificate.as_bytes(), &Limits::default()).unwrap()
}

#[test]
fn an_edit_to_one_branch_costs_a_fraction_and_a_false_one_is_still_found_out() {
    let work = || {
        let (first, effort) = prove(&model("d^2 <= 1/4", "x := 0;"), None);
        let earlier = checked(first);
        for edited in [model("d^2 <= 1/4", "y := 0;"), model("d^2 <= 1/9", "x := 0;")] {
            let (again, less) = prove(&edited, Some(&earlier));
            assert_eq!(
                checked(again).certificate().statement,
                parse_problem(&edited).unwrap().statement
            );
            assert!(less * 2 < effort, "{less} after {effort}: {edited}");
        }
        let (wrong, _) = prove(&model("d^2 <= 1/4", "x := 2;"), Some(&earlier));
        assert!(matches!(wrong, Outcome::Refuted { .. }));
    };
    let thread = std::thread::Builder::new().stack_size(Limits::default().stack_bytes());
    thread.spawn(work).unwrap().join().unwrap();
}
