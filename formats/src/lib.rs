//! Reading models, and building and writing certificates.

mod model;
mod proof;
mod writer;

pub use model::{Annotation, Candidate, Hints, Problem, TacticHint};
pub use proof::Proof;
pub use writer::certificate_text;
