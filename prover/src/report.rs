//! What a search is asked, and what it answers.

use dlcert_formats::Proof;
use dlcheck::Limits;
use dlcheck::certificate::Claim;

/// How an entry is searched.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The checker's limits, under which each step is built.
    pub limits: Limits,
    /// Proofs that serve as lemmas wherever their sequents fit.
    pub known: Vec<Proof>,
    /// Looks for a proof alone, or for a refutation alone.
    pub only: Option<Claim>,
    /// The most effort in all, in the units of [`crate::Meter::spent`].
    pub effort: Option<u64>,
}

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

/// An outcome, and what is left to prove if it is unknown.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    pub outcome: Outcome,
    /// The reason of an unknown outcome lists these too.
    pub goals: Vec<OpenGoal>,
}

/// A goal that stayed open. It says that the assumptions imply one of the alternatives.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OpenGoal {
    pub assumptions: Vec<String>,
    pub alternatives: Vec<String>,
    /// The steps that led to it from the statement, such as `loop step` and `branch 2`.
    pub path: Vec<String>,
    /// Where the model writes the last thing on that path, counted from 1.
    pub line: Option<usize>,
    /// Why it stayed open.
    pub reason: String,
}

/// `assumptions |- alternatives`.
impl std::fmt::Display for OpenGoal {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (left, right) = (self.assumptions.join(", "), self.alternatives.join(", "));
        out.write_str(format!("{left} |- {right}").trim())
    }
}
