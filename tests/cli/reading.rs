//! Models that are easily misread. Each says in a comment what is right.

use crate::support::{Sandbox, names_in, project};

#[test]
#[rustfmt::skip]
fn every_verdict_agrees_with_the_models_comment() {
    let rows: [(&str, &[&str]); 12] = [
        ("declared-in-both-blocks.kyx", &["proved"]),
        ("flow-single-equals.xml", &["refuted"]),
        ("inner-const.xml", &["error"]),
        ("line-comments.kyx", &["proved"; 3]),
        ("map-link.xml", &["proved"]),
        ("name-two-sorts.kyx", &["error"]),
        ("shared-repeated.kyx", &["proved"; 2]),
        ("signed-base.xml", &["error"]),
        ("single-equals.xml", &["proved"]),
        ("sync-both-control.xml", &["proved"]),
        ("tactics-after-the-entry.kyx", &["proved"]),
        ("undeclared-clock.kyx", &["proved"]),
    ];
    let folder = project("tests/fixtures/reading");
    assert_eq!(names_in(&folder).iter().filter(|it| !it.ends_with(".cfg")).count(), rows.len() + 1);
    for (name, expected) in rows {
        let ran = Sandbox::new().dlcert_with("prove --json -o out", &[&format!("{folder}/{name}")]);
        assert_eq!(ran.column("status"), expected, "{name}");
    }
}

#[test]
fn no_misread_entry_is_proved() {
    let model = project("tests/fixtures/reading/misread.kyx");
    let statuses =
        Sandbox::new().dlcert_with("prove --json --timeout 5 -o out", &[&model]).column("status");
    assert_eq!(statuses.len(), 11);
    assert!(!statuses.contains(&"proved".into()), "{statuses:?}");
}

#[test]
fn a_warning_names_its_line_and_changes_no_verdict() {
    let model = project("tests/fixtures/reading/undeclared-clock.kyx");
    Sandbox::new()
        .dlcert_with("list", &[&model])
        .exits(0)
        .notes(":7:25: warning: `k` is not declared");
}
