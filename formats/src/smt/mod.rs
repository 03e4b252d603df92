//! Reads SMT-LIB 2.6 scripts over the reals. Like every reader of models, it is trusted.

mod context;
mod operators;
mod query;
mod script;
mod syntax;
mod terms;

use crate::{Archive, Diagnostic};
use dlcheck::Limits;
use dlcheck::certificate::{Certificate, Claim, Statement};
use dlcheck::syntax::FormulaKind as F;
pub use query::{Assignment, Number, Probe, Query};
pub use script::{Request, Script};
pub use syntax::string_literal;

/// The [`Entry::kind`](crate::Entry::kind) of a query.
pub const KIND: &str = "check-sat";

/// A script as a model, with one entry for each `check-sat`. It fails if the text breaks off, or if
/// a command is refused and there is no entry to say so. The calling thread needs
/// [`Limits::stack_bytes`] of stack.
pub fn read_script(file_name: &str, bytes: &[u8], limits: &Limits) -> Result<Archive, Diagnostic> {
    let (mut entries, mut first_refusal) = (Vec::new(), None);
    let mut script = Script::new(file_name, bytes, limits);
    for request in &mut script {
        match request {
            Request::CheckSat(query) => entries.push(query.entry),
            Request::Refused { diagnostic, .. } => drop(first_refusal.get_or_insert(diagnostic)),
            _ => {}
        }
    }
    match script.broken_off().or(first_refusal.filter(|_| entries.is_empty())) {
        Some(diagnostic) => Err(diagnostic),
        None => Ok(Archive { entries, declarations: Vec::new(), warnings: Vec::new() }),
    }
}

/// Whether a certificate's claim holds of this statement: it is its own, or it refutes it under a
/// `\forall` or several. That is how a counterexample with irrational values is certified.
pub fn is_about(certificate: &Certificate, statement: &Statement) -> bool {
    let (Claim::Refutes, Statement::Dl(refuted)) = (certificate.claim, &certificate.statement)
    else {
        return certificate.statement == *statement;
    };
    let mut bodies = std::iter::successors(Some(refuted), |formula| match formula.kind() {
        F::Forall(_, body) => Some(body),
        _ => None,
    });
    bodies.any(|body| body.hash() == statement.hash())
}
