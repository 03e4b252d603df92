//! Honest certificates, in every spelling that the format allows, and forged ones.

use super::{assert_agreement, checker, corpus, rehashed};
use crate::proofs::{
    by_false, certificate, containing, cut_away, formula, tautology, term, with_false,
};
use crate::support::project;
use dlcert_formats::{Proof, extended_certificate_text};
use dlcheck::Rule;
use dlcheck::certificate::Claim;
use dlcheck::logics::{Extended, Logic};
use dlcheck::record::Field;
use dlcheck::rules::Chain;
use dlcheck::sequent::Side::Right;
use dlcheck::syntax::{Formula, FormulaKind, Name};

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

/// A certificate with this step in it, under each header.
fn in_both_formats(rule: Rule, goal: &Formula, premises: usize) -> [Vec<u8>; 2] {
    let step = Proof::stated(with_false(&[Right.of(goal)]), rule, vec![by_false(&[]); premises]);
    let text = certificate("any", &containing([cut_away(step)]));
    let (_, records) = text.split_once('\n').unwrap();
    ["1", "2"].map(|format| rehashed(format!("(dlcert \"{format}\" \"dL\")\n{records}").into()))
}

#[test]
fn only_format_2_has_the_chain_rule() {
    let Some(checker) = checker() else { return };
    let goal = &formula("[{x'=1}]x >= 0");
    let ghost = Name::new("z").unwrap();
    for (e, formats) in [("1 + x^(1/2)", 1), ("-f(x)^2", 1), ("x*y^(1/2)/f(y)", 2)] {
        let chain = Chain { terms: vec![term(e)], cofactors: Vec::new() };
        for (rule, premises) in [
            (Rule::Darboux(goal.clone(), term(e)), 3),
            (
                Rule::OdeGhost {
                    goal: goal.clone(),
                    ghost: ghost.clone(),
                    slope: term("1"),
                    offset: term(e),
                },
                2,
            ),
            (Rule::RealInduction(goal.clone(), vec![chain]), 4),
        ] {
            let accepted = assert_agreement(&checker, &in_both_formats(rule, goal, premises));
            assert_eq!(accepted, formats, "{e}");
        }
    }
}

#[test]
fn only_plain_dl_says_that_a_function_is_differentiable() {
    let Some(checker) = checker() else { return };
    let f = Name::new("f").unwrap();
    for (symbol, accepted) in [(f.differentiable().unwrap(), 0), (f, 1)] {
        let said = Formula::new(FormulaKind::Predicate(symbol, vec![term("x")]));
        let statement = Extended::new(Logic::Dal, &Field::Formula(said.implies(&said))).unwrap();
        let proof = tautology(&said);
        let text = extended_certificate_text("any", Claim::Proves, &statement, &[], &proof);
        assert_eq!(assert_agreement(&checker, &[text]), accepted);
    }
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
