//! Reading models, and building and writing certificates.

mod files;
mod kyx;
mod model;
mod proof;
mod source;
mod writer;

pub use files::{file_stem, write_atomically};
pub use kyx::{parse_formula, parse_term, read_archive, read_archive_within};
pub use model::{
    Annotation, Archive, Candidate, Defect, Definition, Entry, Hints, Problem, TacticHint,
};
pub use proof::Proof;
pub use source::Diagnostic;
pub use writer::certificate_text;
