//! What the verified checker's theorem assumes, and how many lines it leaves to trust.

use super::{BUILT, checker};
use crate::folder::{CHOICE, REAL_AXIOMS};
use crate::support::project;
use std::fs::read_to_string;

/// Coq lists these operations with the axioms. No fact about them is assumed.
const MACHINE_INTEGERS: &str = "int add sub mul lsl lsr land lor lxor eqb ltb leb";

#[test]
fn the_theorem_rests_on_standard_axioms() {
    if checker().is_none() {
        return;
    }
    let output = read_to_string(BUILT.join("theorem.txt")).unwrap();
    let (theorem, list) = output.split_once("Axioms:\n").unwrap();
    assert!(theorem.contains("shown = print_claim made /\\ is_right made"), "{theorem}");
    let entries = list.lines().filter(|line| !line.starts_with(' '));
    let names: Vec<_> = entries.map(|line| line.split(' ').next().unwrap()).collect();
    assert!(names.contains(&"classic"), "{list}");
    for name in names {
        let mut allowed =
            REAL_AXIOMS.into_iter().chain([CHOICE]).chain(MACHINE_INTEGERS.split(' '));
        assert!(allowed.any(|it| name.rsplit('.').next() == Some(it)), "{name} is assumed");
    }
}

fn lines_of(file: &str) -> usize {
    let text = read_to_string(project(&format!("exporter/coq/{file}"))).unwrap();
    text.lines().filter(|line| !line.trim().is_empty()).count()
}

/// The files that a trusted file loads, but for the reader, whose output is never trusted.
fn loaded(file: &str, found: &mut Vec<String>) {
    let is_untrusted = file.starts_with("Checker/Reader/");
    if is_untrusted || found.iter().any(|other| other == file) {
        return;
    }
    found.push(file.into());
    let text = read_to_string(project(&format!("exporter/coq/{file}"))).unwrap();
    for line in text.lines().filter_map(|line| line.strip_prefix("From DL Require ")) {
        for module in line.trim_end_matches('.').split(' ').skip(1) {
            loaded(&format!("{}.v", module.replace('.', "/")), found);
        }
    }
}

#[test]
fn the_manual_counts_every_trusted_line() {
    let page = read_to_string(project("docs/trust.md")).unwrap();
    let section = page.split_once("## The verified checker").unwrap().1;
    let rows = section.lines().skip_while(|line| !line.starts_with("|---")).skip(1);
    let mut counted = Vec::new();
    for row in rows.take_while(|line| line.starts_with('|')) {
        let files: Vec<&str> = row.split('`').skip(1).step_by(2).collect();
        let lines: usize = files.iter().map(|file| lines_of(file)).sum();
        assert!(row.ends_with(&format!("| {lines} |")), "{row} has {lines} lines");
        counted.extend(files);
    }
    let mut trusted = ["Checker/driver.ml", "Checker/uint63.ml"].map(String::from).to_vec();
    loaded("Checker/Extract.v", &mut trusted);
    trusted.sort();
    counted.sort();
    assert_eq!(counted, trusted);
    let driver = read_to_string(project("exporter/coq/Checker/driver.ml")).unwrap();
    assert!(driver.lines().count() < 100);
}
