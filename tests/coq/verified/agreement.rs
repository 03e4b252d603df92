//! Honest certificates, in every spelling that the format allows, and forged ones.

use super::{assert_agreement, checker, corpus, rehashed};
use crate::support::project;

#[test]
fn the_corpus_is_accepted_with_the_same_statements() {
    let (Some(checker), corpus) = (checker(), corpus()) else { return };
    assert!(corpus.len() > 100);
    assert_eq!(assert_agreement(&checker, &corpus), corpus.len());
}

#[test]
fn each_forgery_is_rejected() {
    let Some(checker) = checker() else { return };
    let forged: Vec<_> = super::forgeries::forged().map(|(text, _, _)| text).collect();
    assert!(forged.len() > 20);
    assert_eq!(assert_agreement(&checker, &forged), 0);
}

/// What is replaced in the certificate of the rotation, by what, and whether it stays valid.
const SPELLINGS: &[(&str, &str, bool)] = &[
    ("\n", "\r\n", true),
    ("(dlcert", "\u{feff}(dlcert", true),
    ("(var \"x\")", "(  var\"\\u{+078}\"  )", true),
    ("(pow 2 ", "(pow 002 ", true),
    ("Rotation", r"\u{22}\u{5C}\u{e9}\u{20ac}\u{10ffff}\u{0}", true),
    ("\"1\" \"dL\"", "\"2\" \"dL\"", true),
    ("\n", "\r", false),
    ("\n", "\n\n", false),
    ("(dlcert", "( dlcert", false),
    ("\"1\" \"dL\"", "\"3\" \"dL\"", false),
    ("\"dL\"", "\"DAL\"", false),
    ("(var \"x\")", "(var \"x\") ", false),
    ("(var \"x\")", "(var\t\"x\")", false),
    ("(var \"x\")", "(var \"x\"))", false),
    ("(proves", "(true)\n(proves", false),
    ("(proves", "(refutes", false),
    ("Rotation", r"\u{d800}", false),
    ("Rotation", r"\u{110000}", false),
    ("Rotation", r"\u{}", false),
    ("Rotation", "é", false),
    ("\"w\"", "\"w__1\"", true),
    ("\"w\"", "\"w_01\"", false),
    ("\"w\"", "\"abs\"", false),
    ("\"w\"", "\"w + 1\"", false),
    ("\"w\"", "\"w'\"", false),
    ("\"2\")", "\"02\")", false),
];

#[test]
fn spellings_have_the_same_verdicts() {
    let Some(checker) = checker() else { return };
    let text = std::fs::read_to_string(project("corpus/basics/rotation/Rotation.dlc")).unwrap();
    for (old, new, is_valid) in SPELLINGS {
        assert!(text.contains(old), "{old}");
        let changed = rehashed(text.replace(old, new).into());
        assert_eq!(assert_agreement(&checker, &[changed]) == 1, *is_valid, "{new}");
    }
    let endings = [text.trim_end().into(), text.clone() + "\n\r\n", text.clone() + "(true)\n"];
    assert_eq!(assert_agreement(&checker, &endings), 2);
}

/// BLAKE3 works in blocks of 64 bytes and in a tree of chunks of 1,024.
#[test]
fn records_of_every_length_have_the_same_hashes() {
    let Some(checker) = checker() else { return };
    let text = std::fs::read_to_string(project("corpus/basics/rotation/Rotation.dlc")).unwrap();
    let lengths = (0..70).chain(860..890).chain([2000, 3000, 4000, 5000, 8000, 70_000]);
    let named = |length| rehashed(text.replace("Rotation", &"n".repeat(length)).into());
    let certificates: Vec<_> = lengths.map(named).collect();
    assert_eq!(assert_agreement(&checker, &certificates), certificates.len());
}
