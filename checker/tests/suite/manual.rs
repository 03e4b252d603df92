//! The examples of the specification.

use crate::steps::accepted;
use crate::support::verdict;
use dlcheck::syntax::{Name, Term};

fn page(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../docs/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The blocks of a page that are fenced with the given tag.
fn blocks(name: &str, tag: &str) -> Vec<String> {
    let text = page(name);
    let opening = format!("```{tag}\n");
    text.split(&opening).skip(1).map(|rest| rest.split_once("```").unwrap().0.into()).collect()
}

#[test]
fn the_certificates_check() {
    let verdicts: Vec<String> =
        blocks("format.md", "dlc").iter().map(|text| verdict(text)).collect();
    assert_eq!(verdicts, ["x^2 >= 0", "x > 0"]);
}

#[test]
fn the_encoding_and_its_hash_are_the_checkers() {
    let block = blocks("format.md", "hash").remove(0);
    let (encoding, hash) = block.trim().split_once('\n').unwrap();
    let bytes: Vec<u8> =
        encoding.split(' ').map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect();
    assert_eq!(blake3::hash(&bytes).to_string(), hash);
    assert_eq!(Term::var(&Name::new("x").unwrap()).hash().to_string(), hash);
}

#[test]
fn the_steps_are_accepted() {
    accepted(&blocks("rules.md", "steps")[0].lines().collect::<Vec<_>>());
}

#[test]
fn the_limits_are_the_checkers() {
    let page = page("limits.md").replace(',', "");
    for (_, flag, default) in dlcheck::Limit::TABLE {
        assert!(page.contains(&format!("| `--{flag}` | {default} |")), "{flag}");
    }
}
