//! Certificates made to exhaust the checker are refused by name, and long honest ones are not.

use super::{checker, rehashed};
use crate::support::Sandbox;

const HEADER: &str = "(dlcert \"1\" \"dL\")\n";

/// `first`, and then records that each refer to the line before as `#`.
fn chain(first: &str, next: &str, length: usize) -> String {
    let start = first.lines().count() + 1;
    let later = (start..start + length).map(|line| next.replace('#', &line.to_string()) + "\n");
    format!("{first}\n{}", String::from_iter(later))
}

/// A step that expands the last of the terms.
fn expanding(terms: String) -> String {
    let last = terms.lines().count() + 1;
    format!("{terms}(square (\"1\" {last}))\n(step () () () arithmetic {})\n", last + 1)
}

#[test]
fn each_bomb_is_refused_by_its_limit() {
    let (Some(checker), sandbox) = (checker(), Sandbox::new()) else { return };
    let sum = "(var \"x\")\n(var \"y\")\n(var \"z\")\n(add 2 3)\n(add 4 5)";
    let tower = |base| expanding(chain(base, "(pow # \"1000\")", 4));
    for (records, flags, limit) in [
        ("(var \"x\")\n(pow 2 \"1000000000\")\n".into(), "", "--max-exponent"),
        (chain("(var \"x\")", "(add # #)", 60), "", "--max-tree-size"),
        (chain("(true)", "(and # #)", 60), "", "--max-tree-size"),
        (chain("(natural \"2\")", "(product (# #))", 60), "", "--max-tree-size"),
        (chain("(true)", "(not #)", 100_000), "", "--max-nesting"),
        (format!("(num \"{}\")\n", "1".repeat(5_000_000)), "", "--max-line-bytes"),
        (format!("(num \"{}\")\n", "1".repeat(30_000)), "", "--max-digits"),
        ("(".repeat(100_000) + &")".repeat(100_000), "", "of one list inside a record"),
        ("(true)\n".repeat(1000), "--max-file-bytes 5000", "--max-file-bytes"),
        (tower("(num \"7\")"), "--max-work 1000000", "--max-work"),
        (tower(sum), "--max-work 1000000", "--max-work"),
        (tower(sum), "--max-monomials 1000", "--max-monomials"),
    ] {
        sandbox.write("bomb.dlc", format!("{HEADER}{records}"));
        let ran = sandbox.run(&checker, &format!("{flags} bomb.dlc")).exits(1);
        ran.says("rejected \"bomb.dlc\"").says(&format!("over the limit {limit}"));
    }
}

#[test]
fn a_long_chain_of_steps_is_accepted() {
    let (Some(checker), sandbox) = (checker(), Sandbox::new()) else { return };
    let first = "(true)\n(step () (2) () decompose right 2)";
    let steps = chain(first, "(step () (2) (#) swap \"x\" \"y\")", 200_000);
    let text = format!("{HEADER}{steps}(proves \"long\" 2 200003 \"\")\n");
    sandbox.write("long.dlc", rehashed(text.into()));
    sandbox.run(&checker, "long.dlc").exits(0).says("proves: true");
}
