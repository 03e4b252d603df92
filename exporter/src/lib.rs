//! Coq and Isabelle exports, reports and evidence packages.

mod annotations;
mod coq;
mod difference;
mod dossier;
mod isabelle;
mod layout;
mod model;
mod needs;
pub mod outline;
pub mod package;
mod report;
mod shape;
mod target;
pub mod text;
mod theory;
mod vacuity;

pub use annotations::annotations_found;
pub use coq::verified_checker;
pub use dossier::{Checked, Dossier, Finding, obstacle};
pub use model::{ModelSource, matching_entries, matching_entry};
pub use report::report;
pub use target::Target;
pub use vacuity::{Check, CheckResult, Standing, Vacuity, assumptions, assumptions_check, checks};

const RELEASE: &str = env!("CARGO_PKG_VERSION");
