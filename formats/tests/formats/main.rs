//! The readers and writers, through the crate's public interface.

mod archives;
mod automata;
mod definitions;
mod exports;
mod files;
mod folded;
mod functions;
mod games;
mod grammar;
mod hints;
mod limits;
mod misreadings;
mod outline;
mod primes;
mod round_trip;
mod smt;

use dlcert_formats::{Archive, Defect, Entry, parse_formula, read_archive};

fn archive(text: &str) -> Archive {
    read_archive("model.kyx", text.as_bytes()).unwrap_or_else(|error| panic!("{error}"))
}

/// The entry that has these blocks.
fn entry(blocks: &str) -> Entry {
    archive(&format!("ArchiveEntry \"test\" {blocks} End.")).entries.remove(0)
}

/// The entry with these definitions and this problem, about the variables `x`, `y` and `z`.
fn with(definitions: &str, problem: &str) -> Entry {
    entry(&format!(
        "Definitions {definitions} End. ProgramVariables Real x, y, z; End. Problem {problem} End."
    ))
}

/// The statement as it is printed, or `error: ...`, or `unsupported: ...`.
fn outcome(entry: &Entry) -> String {
    match &entry.problem {
        Ok(problem) => problem.statement.to_string(),
        Err(Defect::Error(diagnostic)) => format!("error: {}", diagnostic.message),
        Err(Defect::Unsupported(what)) => format!("unsupported: {what}"),
    }
}

#[track_caller]
fn assert_means(entry: &Entry, formula: &str) {
    assert_eq!(outcome(entry), parse_formula(formula).unwrap().to_string());
}

/// The statement is printed so, and that reads back as the statement.
#[track_caller]
fn assert_prints(entry: &Entry, text: &str) {
    assert_eq!(outcome(entry), text);
    assert_means(entry, text);
}

/// `expected` is `error` or `unsupported`, a colon, and a part of the cause.
#[track_caller]
fn assert_refused(entry: &Entry, expected: &str) {
    let (found, (kind, cause)) = (outcome(entry), expected.split_once(": ").unwrap());
    assert!(found.starts_with(kind) && found.contains(cause), "expected {expected}, found {found}");
}

/// Something outside the project that a test needs. Only CI insists on it.
fn is_available(what: &str, is_present: bool) -> bool {
    if !is_present {
        assert!(std::env::var("CI").as_deref() != Ok("true"), "{what} is missing");
        eprintln!("skipped: {what} is missing");
    }
    is_present
}

/// The files below a folder in `../shared`, beside the checkout; none if that is absent.
fn shared_files(folder: &str) -> Vec<std::path::PathBuf> {
    let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared").join(folder);
    if !is_available("../shared", path.is_dir()) {
        return Vec::new();
    }
    let (mut files, mut folders) = (Vec::new(), vec![path]);
    while let Some(folder) = folders.pop() {
        for path in folder.read_dir().unwrap().map(|item| item.unwrap().path()) {
            if path.is_dir() { folders.push(path) } else { files.push(path) }
        }
    }
    files
}
