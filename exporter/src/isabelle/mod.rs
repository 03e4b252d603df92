//! The Isabelle export: the library, one theory for each certificate, and a ROOT file.

mod data;
mod library;
mod notation;
mod theory;

use crate::theory::{Theory, theory_names};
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
    let names: Vec<String> =
        theory_names(entries, &[]).iter().map(|name| format!("{name}_Proof")).collect();
    let mut files = library::files(&names);
    for (name, verified) in names.iter().zip(certificates) {
        let text = theory::text(name, &Theory::of(verified), computation);
        files.push((format!("Proofs/{name}.thy"), text));
    }
    files
}
