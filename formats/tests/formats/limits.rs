//! Past a limit, the reader names it. It never overflows its stack or fills the memory.

use crate::{assert_refused, entry, outcome};
use dlcert_formats::json::from_json;
use dlcert_formats::{Question, read_archive_within, read_automaton};
use dlcheck::{Limit, Limits};

#[test]
fn deep_nesting_is_refused() {
    for (before, core, after) in [
        ("(", "x>0", ")"),
        ("!", "x>0", ""),
        ("-", "x>0", ""),
        ("x+", "x>0", ""),
        ("x*-", "x>0", ""),
        ("x^", "1>0", ""),
        ("f(", "x", ")"),
        ("A & ", "A", ""),
        ("A <- ", "A", ""),
        ("\\forall x ", "A", ""),
        ("[?", "A", ";]A"),
        ("[{x'=1 & ", "A", "}]A"),
        ("[{x:=1;}*@invariant(", "A", ")]A"),
    ] {
        let formula = [before.repeat(20_000), core.into(), after.repeat(20_000)].concat();
        assert_refused(&entry(&format!("Problem {formula} End.")), "unsupported: --max-nesting");
    }
    for part in ["{", "x:=1;", "x:=1; ++ ", "if (A) {"] {
        let blocks = format!("Problem [{}", part.repeat(20_000));
        assert_refused(&entry(&blocks), "unsupported: --max-nesting");
    }
}

#[test]
fn long_sums_inside_one_another_count_as_nesting() {
    let term =
        (0..100).fold("x".to_string(), |inner, _| format!("({inner}{})", "+1".repeat(1_000)));
    assert_refused(&entry(&format!("Problem {term} > 0 End.")), "unsupported: --max-nesting");
}

#[test]
fn huge_expansions_are_refused() {
    for (count, body, limit) in [
        (60, "f#(x) + f#(x)", "--max-tree-size"),
        (60, "f#(x + x)", "--max-tree-size"),
        (60, "f#(f#(x))", "--max-nesting"),
        (10_000, "f#(x)", "--max-nesting"),
    ] {
        let level =
            |n: usize| format!("Real f{}(Real x) = {};", n + 1, body.replace('#', &n.to_string()));
        let levels: String = (0..count).map(level).collect();
        let blocks =
            format!("Definitions Real f0(Real x) = -x; {levels} End. Problem f{count}(1) > 0 End.");
        assert_refused(&entry(&blocks), &format!("unsupported: {limit}"));
    }
}

#[test]
fn huge_numbers_are_refused() {
    for (term, limit) in [
        ("x^1000000000".into(), "--max-exponent"),
        ("x^(1/1001)".into(), "--max-exponent"),
        ("x^999^999".into(), "--max-exponent"),
        ("9".repeat(1_000_000), "--max-digits"),
    ] {
        assert_refused(
            &entry(&format!("Problem {term} > 0 End.")),
            &format!("unsupported: {limit}"),
        );
    }
}

#[test]
fn a_limit_can_be_raised() {
    let mut limits = Limits::default();
    limits.set(Limit::Exponent, 5_000);
    let archive = read_archive_within("model.kyx", b"Problem x^5000 >= 0 End.", &limits).unwrap();
    assert_eq!(outcome(&archive.entries[0]), "x^5000 >= 0");
}

#[test]
fn a_model_past_a_limit_on_its_size_is_refused_unread() {
    let mut limits = Limits::default();
    limits.set(Limit::TreeSize, 1);
    let refusal =
        |text: String| read_archive_within("m.kyx", text.as_bytes(), &limits).unwrap_err().message;
    assert!(
        refusal(" ".repeat(20_000_001)).contains("at most 20000000 (a fifth of --max-file-bytes)")
    );
    assert!(refusal(";".repeat(2_000_001)).contains("at most 2000000 words and symbols"));
    assert!(refusal("Lemma ".repeat(20_001)).contains("at most 20000 entries"));
    let automaton =
        |text: String| read_automaton("m.xml", text.as_bytes(), &Question::default(), &limits);
    assert!(automaton(" ".repeat(20_000_001)).unwrap_err().message.contains("--max-file-bytes"));
    assert!(
        automaton(format!("<a {}/>", "b='' ".repeat(101)))
            .unwrap_err()
            .message
            .contains("attributes")
    );
    let proof = format!("[{}0]", "0,".repeat(6_000_000));
    assert!(
        from_json(proof.as_bytes(), &limits)
            .unwrap_err()
            .message
            .contains("at most 6000000 values")
    );
}

#[test]
fn short_entries_share_one_allowance_for_large_expansions() {
    let mut limits = Limits::default();
    limits.set(Limit::Work, 100_000);
    let text = format!(
        "Definitions Real f(Real x) = {}x; End. {} Lemma \"plain\" Problem 1 > 0 End. End.",
        "x+".repeat(400),
        "Lemma \"large\" Problem f(1) > 0 End. End. ".repeat(10)
    );
    let entries = read_archive_within("m.kyx", text.as_bytes(), &limits).unwrap().entries;
    assert!(entries[0].problem.is_ok() && entries[10].problem.is_ok());
    assert_refused(&entries[9], "unsupported: --max-work");
}
