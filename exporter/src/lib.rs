//! Coq and Isabelle exports, reports and evidence packages.

mod model;
pub mod text;

pub use model::{ModelSource, matching_entry};
