//! The Isabelle export: the library, one theory for each certificate, and a ROOT file.

mod data;
mod library;
mod logics;
mod notation;
mod operators;
mod plain;
mod subject;
mod theorems;
mod theory;

use crate::theory::theory_names;
use dlcert_formats::Conditional;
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
    let open: Vec<_> = certificates.iter().map(|it| Conditional::of(it.certificate())).collect();
    let entries = certificates.iter().zip(&open).map(|(verified, open)| match open {
        Some(conditional) => conditional.entry.as_str(),
        None => verified.certificate().entry.as_str(),
    });
    let (mut files, mut proofs, mut goals) = (Vec::new(), Vec::new(), Vec::new());
    for ((stem, verified), open) in theory_names(entries, &[]).iter().zip(certificates).zip(&open) {
        // The suffix keeps a name apart from every keyword and from every theory of HOL.
        let name = format!("{stem}_{}", if open.is_some() { "Conditional" } else { "Proof" });
        let open = format!("{stem}_Goals");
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
