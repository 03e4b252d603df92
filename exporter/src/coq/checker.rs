//! The verified checker: the library, the reader and printer written in Coq, and the driver.

use super::library::{SOURCES, required, sources};
use std::collections::BTreeMap;

const OWN_SOURCES: &[(&str, &str)] = sources![
    "Checker/Extract",
    "Checker/Integers",
    "Checker/Main",
    "Checker/Print",
    "Checker/Printer/Extended",
    "Checker/Printer/Plain",
    "Checker/Printer/Qdl",
    "Checker/Printer/Sdl",
    "Checker/Reader/Basics",
    "Checker/Reader/Blake3",
    "Checker/Reader/Certificate",
    "Checker/Reader/Extended",
    "Checker/Reader/Fields",
    "Checker/Reader/Folded",
    "Checker/Reader/Formats",
    "Checker/Reader/Grammar",
    "Checker/Reader/Line",
    "Checker/Reader/Literals",
    "Checker/Reader/Logics",
    "Checker/Reader/Nodes",
    "Checker/Reader/Primes",
    "Checker/Reader/Qdl",
    "Checker/Reader/Records",
    "Checker/Reader/Sdl",
    "Checker/Reader/Steps",
    "Checker/Reduced",
    "Checker/Statement",
    "Checker/Theorems",
];

const BIGNUMS: &str = "From Bignums Require Export BigZ.";
const PLAIN_INTEGERS: &str = "From DL Require Export Checker.Integers.";

/// The files of a folder in which `make` proves and builds `dlcheck-verified`, each as its relative
/// path and its content.
pub fn verified_checker() -> Vec<(String, String)> {
    let known: BTreeMap<_, _> = SOURCES.iter().chain(OWN_SOURCES).copied().collect();
    let (mut pending, mut needed) = (vec!["Checker/Extract".to_string()], BTreeMap::new());
    while let Some(path) = pending.pop() {
        needed.entry(path).or_insert_with_key(|path: &String| {
            let text = known[path.as_str()].replace(BIGNUMS, PLAIN_INTEGERS);
            pending.extend(required(&text));
            text
        });
    }
    let rule = |(path, text): (&String, &String)| {
        let others: String = required(text).map(|other| format!(" DL/{other}.vo")).collect();
        format!("DL/{path}.vo:{others}\n")
    };
    let mut files = vec![
        ("Makefile".into(), include_str!("../../coq/Checker/Makefile").into()),
        ("Files.mk".into(), needed.iter().map(rule).collect()),
        ("driver.ml".into(), include_str!("../../coq/Checker/driver.ml").into()),
        ("uint63.ml".into(), include_str!("../../coq/Checker/uint63.ml").into()),
        ("version.ml".into(), format!("let number = \"{}\"\n", crate::RELEASE)),
    ];
    files.extend(needed.into_iter().map(|(path, text)| (format!("DL/{path}.v"), text)));
    files
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_file_of_the_checker_is_used_and_none_needs_bignums() {
        let files = verified_checker();
        for (path, _) in OWN_SOURCES {
            assert!(files.iter().any(|(name, _)| *name == format!("DL/{path}.v")), "{path}");
        }
        assert!(files.iter().all(|(_, text)| !text.contains("From Bignums")));
    }
}
