//! The Isabelle export: the library, one theory for each certificate, and a ROOT file.

mod data;
mod library;
mod notation;
mod operators;
mod plain;
mod subject;
mod theorems;
mod theory;

use crate::theory::theory_names;
use dlcheck::Verified;

/// How Isabelle checks a certificate's steps.
#[derive(Clone, Copy)]
pub(crate) enum Computation {
    /// All at once by `eval`, which trusts the code generator.
    Eval,
    /// Each by rewriting, which the kernel checks.
    Rewriting,
}

/// The files of a folder that `isabelle build -D` checks, each as its relative path and content.
///
/// The calling thread needs as much stack as checking the certificates did.
pub(crate) fn export(certificates: &[Verified], computation: Computation) -> Vec<(String, String)> {
    let entries = certificates.iter().map(|verified| verified.certificate().entry.as_str());
    // The suffix keeps a name apart from every keyword and from every theory of HOL.
    let (mut files, mut proofs, mut goals) = (Vec::new(), Vec::new(), Vec::new());
    for (stem, verified) in theory_names(entries, &[]).iter().zip(certificates) {
        let (name, open) = (format!("{stem}_Proof"), format!("{stem}_Goals"));
        let (text, theorems) = theory::text(&name, verified, computation);
        files.push((format!("Proofs/{name}.thy"), text));
        if let Some(text) = theorems.to_fill_in(&open, &name) {
            files.push((format!("Goals/{open}.thy"), text));
            goals.push(open);
        }
        proofs.push(name);
    }
    [library::files(&proofs, &goals), files].concat()
}
