//! The structure of archives, old and new, and their encodings.

use crate::{archive, assert_means, assert_refused, outcome};
use dlcert_formats::{Defect, read_archive};

#[test]
fn every_form_of_archive_is_read() {
    for (name, text) in [
        (
            "n",
            r#"package a.b // note
            Definitions Real c = 2; End.
            Lemma l1 : "n" Description "End. /* \" ". ProgramVariables Real x; End.
            Problem x > c End. Tactic auto End. Link "there". End l1. // done"#,
        ),
        (
            "n",
            r#"SharedDefinitions. R c() = (2). End.
            Theorem "n". Functions. R R. End. ProgramVariables. R x. R B. End.
            Problem. x > c() End. Tactic "t". cut({`x>0`}) & <(QE, nil) End. End."#,
        ),
        ("model", "Functions. R c = 2. End. ProgramVariables. R x. End. Problem. x > c End."),
        ("say \"hi\"", r#"Exercise "say \"hi\"" Problem x > 2 End. End."#),
    ] {
        let entries = archive(text).entries;
        assert_eq!(entries.iter().map(|entry| &entry.name).collect::<Vec<_>>(), [name]);
        assert_means(&entries[0], "x > 2");
    }
}

#[test]
fn a_bad_entry_leaves_its_neighbours_alone() {
    let good = "ArchiveEntry \"good\" Problem x > 0 End. End.\n";
    for (bad, expected) in [
        ("ArchiveEntry \"bad\" Problem x > End. End.", "error: found `End`"),
        ("ArchiveEntry \"bad\" Problem x > 0 End.", "error: the entry's `End.`"),
        ("ArchiveEntry \"bad\" End.", "error: `Problem`"),
        ("ArchiveEntry \"bad\" Problem true End. Problem false End. End.", "error: only one"),
        ("ArchiveEntry \"bad\" Problem true End. Tactic auto", "error: expected `End.`"),
        ("ArchiveEntyr \"bad\" Problem true End. End.", "error: found `ArchiveEntyr`"),
        ("Exercise \"bad\" Problem __________ End. End.", "unsupported: exercise"),
    ] {
        let entries = archive(&format!("{good}{bad}\n/* {good} */\n{good}")).entries;
        let names: Vec<_> = entries.iter().map(|entry| entry.name.as_str()).collect();
        assert_eq!(names, ["good", "bad", "good"], "{bad}");
        assert_refused(&entries[1], expected);
        assert_means(&entries[2], "x > 0");
    }
}

#[test]
fn a_file_with_no_entry_is_an_error() {
    for text in ["", "/* nothing */", "implyR(1); QE", "\u{0}\u{0}\u{1}"] {
        let error = read_archive("model.kyx", text.as_bytes()).unwrap_err();
        assert!(error.message.starts_with("expected `ArchiveEntry`"), "{error}");
    }
}

#[test]
fn an_error_shows_its_place_and_nothing_that_moves_the_cursor() {
    let entries = archive("Problem\n\tx ≥ /*\u{1b}\u{202e}*/ ; End.").entries;
    let Err(Defect::Error(error)) = &entries[0].problem else { panic!("{entries:?}") };
    let expected = [
        "model.kyx:2:13: error: expected a term or a formula, found `;`",
        r" 2 |  x ≥ /*\u{1b}\u{202e}*/ ; End.",
        r"   |                         ^",
    ];
    assert_eq!(error.to_string(), expected.join("\n"));
}

#[test]
fn every_encoding_gives_the_same_entry() {
    let text = "ArchiveEntry \"André\" /* Größe */\n// note\nProblem\nx\u{a0}>= 0\nEnd.\nEnd.\n";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{text}");
    let variants: [Vec<u8>; 8] = [
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace(">=", "≥").into(),
        text.chars().map(|c| c as u8).collect(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
    ];
    for bytes in variants {
        let entry = &read_archive("model.kyx", &bytes).unwrap().entries[0];
        assert_eq!((entry.name.as_str(), outcome(entry).as_str()), ("André", "x >= 0"));
    }
}
