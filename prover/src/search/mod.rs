//! The search for a proof of a whole statement.

use crate::meter::Meter;
use dlcert_formats::Problem;

/// What a search found. A certificate's text still has to pass `dlcheck::check`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Outcome {
    Proved {
        certificate: String,
    },
    /// `run` tells, one line for each step, how the statement fails.
    Refuted {
        certificate: String,
        run: Vec<String>,
    },
    Unknown {
        reason: String,
    },
}

/// Searches for a proof or a refutation. `lemmas` are the file's other entries, by name, which a
/// `useLemma` hint may call for.
pub fn prove(
    _entry: &str,
    _problem: &Problem,
    _lemmas: &[(&str, &Problem)],
    _meter: &Meter,
) -> Outcome {
    Outcome::Unknown { reason: "no proof found".into() }
}
