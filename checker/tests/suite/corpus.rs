//! The checker's size, and the certificates that every release must accept.

use crate::support::verdict;
use dlcheck::certificate::Certificate;
use std::fs::read_to_string;
use std::path::{Path, PathBuf};

fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|item| item.unwrap().path());
    let all =
        paths.flat_map(|path| if path.is_dir() { files(&path, extension) } else { vec![path] });
    all.filter(|path| path.extension().is_some_and(|it| it == extension)).collect()
}

fn beside(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

#[test]
fn plain_dl_fits_in_3300_lines() {
    let plain = files(&beside("src"), "rs").into_iter().filter(|path| {
        !path.starts_with(beside("src/logics")) && *path != beside("src/released.rs")
    });
    let source: String = plain.map(|path| read_to_string(path).unwrap()).collect();
    let count = source
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with("//"))
        .count();
    assert!((1..=3300).contains(&count), "{count} lines");
}

#[test]
fn the_corpus_checks() {
    let certificates = files(&beside("../corpus"), "dlc");
    assert!(!certificates.is_empty());
    for path in certificates {
        let verdict = verdict(&read_to_string(&path).unwrap());
        assert!(!verdict.starts_with("rejected"), "{path:?}: {verdict}");
    }
}

#[test]
fn the_corpus_uses_every_rule() {
    let mut used = std::collections::HashSet::new();
    for path in files(&beside("../corpus"), "dlc") {
        let read = Certificate::read(&std::fs::read(path).unwrap(), &Default::default());
        used.extend(read.unwrap().steps.iter().map(|step| step.by.name()));
    }
    let table = read_to_string(beside("src/rules/table.rs")).unwrap();
    let rules: Vec<&str> =
        table.lines().filter_map(|line| line.split_once("=> \"")?.1.strip_suffix("\",")).collect();
    assert!(rules.len() >= 29, "{rules:?}");
    assert_eq!(Vec::from_iter(rules.into_iter().filter(|rule| !used.contains(rule))), [""; 0]);
}
