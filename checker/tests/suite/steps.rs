//! Runs a table of single steps. A row is `rule and arguments // conclusion // premise // ...`, in
//! which `@` is the last formula on the right of the conclusion and `#` the last on its left. A row
//! that starts with `2:` is in format 2.
//!
//! Every sequent also gets the assumption `false`, which proves any premise and fits any context.

use crate::support::{Item, certificate_in, items, record, sequent, text, verdict};

pub fn step([left, right]: [Vec<Item>; 2], premises: Vec<Item>, rule: Vec<Item>) -> Item {
    record("step", [vec![Item::List(left), Item::List(right), Item::List(premises)], rule].concat())
}

fn with_false(source: &str) -> [Vec<Item>; 2] {
    let [left, right] = sequent(source);
    [[items("`false`"), left].concat(), right]
}

/// Gathers a sequent into one formula, which the root can state.
fn rooted([mut left, mut right]: [Vec<Item>; 2], mut proof: Item) -> Vec<Item> {
    while !left.is_empty() || right.len() > 1 {
        let joined = match left.pop() {
            Some(p) => record("not", [p]),
            None => record("or", right.split_off(right.len() - 2)),
        };
        right.push(joined.clone());
        proof = step(
            [left.clone(), right.clone()],
            vec![proof],
            [items("decompose right"), vec![joined]].concat(),
        );
    }
    vec![Item::Word("proves".into()), text("row"), right.remove(0), proof]
}

pub fn certificate_of(row: &str) -> String {
    let (version, row) = in_format(row);
    let mut columns = row.split("//");
    let (rule, conclusion) = (columns.next().unwrap(), with_false(columns.next().unwrap()));
    let argument = |item| match &item {
        Item::Word(word) if word == "@" => conclusion[1].last().unwrap().clone(),
        Item::Word(word) if word == "#" => conclusion[0].last().unwrap().clone(),
        _ => item,
    };
    let rule = items(rule).into_iter().map(argument).collect();
    let premises =
        columns.map(|premise| step(with_false(premise), vec![], items("decompose left `false`")));
    let root = rooted(conclusion.clone(), step(conclusion, premises.collect(), rule));
    certificate_in(version, "dL", root)
}

fn in_format(row: &str) -> (&str, &str) {
    row.strip_prefix("2: ").map_or(("1", row), |rest| ("2", rest))
}

pub fn accepted(rows: &[&str]) {
    for row in rows {
        let verdict = verdict(&certificate_of(row));
        assert!(!verdict.starts_with("rejected"), "{row}\n{verdict}");
    }
}

/// Each row comes with the reason, which the rejection gives after the row's own rule.
pub fn rejected(rows: &[(&str, &str)]) {
    for (row, reason) in rows {
        let (verdict, rule) =
            (verdict(&certificate_of(row)), in_format(row).1.split(' ').next().unwrap());
        let is_about_step = verdict.starts_with("rejected: step on line ");
        assert!(
            is_about_step && verdict.contains(&format!("rule {rule}: {reason}")),
            "{row}\n{verdict}"
        );
    }
}
