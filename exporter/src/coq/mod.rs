//! The Coq export: the library, one theory for each certificate, and a Makefile.

mod checker;
mod data;
mod goals;
mod identifiers;
mod library;
mod logics;
mod notation;
mod plain;
mod subject;
mod theory;

use crate::theory::theory_names;
pub use checker::verified_checker;
use dlcheck::Verified;

/// Names that Coq cannot take for a file, or that `Require` would confuse.
const RESERVED: &[&str] = &[
    "Axiom",
    "CoFixpoint",
    "Coq",
    "Definition",
    "DL",
    "Fixpoint",
    "Hypothesis",
    "Parameter",
    "Proofs",
    "Prop",
    "Set",
    "SProp",
    "Theorem",
    "Type",
    "Variable",
];

/// The files of a folder that `make` checks, each as its relative path and its content.
///
/// The calling thread needs as much stack as checking the certificates did.
pub(crate) fn export(certificates: &[Verified]) -> Vec<(String, String)> {
    let entries = certificates.iter().map(|verified| verified.certificate().entry.as_str());
    let names = theory_names(entries, RESERVED);
    let theories = names.into_iter().zip(certificates).map(|(name, verified)| {
        let (text, goals) = (theory::text(verified), goals::file(&name, verified));
        library::Exported { name, text, goals }
    });
    library::around(theories.collect())
}
