//! Reading models, and building and writing certificates.

mod bounds;
mod conditional;
mod files;
pub mod json;
mod kyx;
mod model;
mod numbers;
mod proof;
pub mod smt;
pub mod smtlib;
mod source;
mod spaceex;
#[doc(hidden)]
pub mod steps;
mod writer;

pub use conditional::Conditional;
pub use files::{file_stem, write_atomically};
pub use kyx::{
    Folded, FoldedDefinition, FoldedDefinitions, Phrase, parse_formula, parse_problem, parse_term,
    read_archive, read_archive_within,
};
pub use model::{
    Annotation, Archive, Candidate, Declaration, Defect, Definition, Entry, ExtendedAnnotation,
    Hints, Places, Problem, Script, TacticHint,
};
pub use proof::Proof;
pub use source::Diagnostic;
pub use spaceex::{Question, read_automaton};
#[doc(hidden)]
pub use writer::rule_arguments;
pub use writer::{
    certificate_text, extended_certificate_text, folded_certificate_text, model_certificate_text,
};
