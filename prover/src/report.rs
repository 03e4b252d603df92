//! What a search is asked, and what it answers.

use crate::ProvedLemmas;
use dlcert_formats::Proof;
use dlcheck::Limits;
use dlcheck::certificate::Claim;
use std::time::Duration;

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
    pub scripts: Scripts,
    pub proved: ProvedLemmas,
    /// How long it may take to write [`Report::script`], after the search. By default none is written.
    pub time_for_script: Option<Duration>,
    /// Whether to write [`Report::conditional`].
    pub conditional: bool,
}

/// What is made of an entry's proof scripts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scripts {
    /// They are run, and the search goes on with whatever they leave, and with the whole statement.
    #[default]
    First,
    /// They are run, and the search only where they call automation.
    Only,
    /// They are not run, and their arguments serve the search as candidates.
    Hints,
}

/// A step of a script that failed, or that asks to see its goal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ScriptNote {
    /// Counted from 1, in the model's file.
    pub line: usize,
    pub column: usize,
    pub message: String,
    /// One line for each formula, with its position.
    pub goal: Option<String>,
    pub is_fault: bool,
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
    /// In the order of their places, whatever the outcome.
    pub notes: Vec<ScriptNote>,
    /// For an unknown outcome, if asked for: a script that ends in the goals that the search leaves.
    pub script: Option<String>,
    /// For an unknown outcome. Its reason has the same lines.
    pub advice: Vec<Advice>,
    /// For an unknown outcome of plain dL, if asked for: a certificate that the open goals imply the
    /// statement. See [`dlcert_formats::Conditional`].
    pub conditional: Option<String>,
}

impl Report {
    pub(crate) fn of(outcome: Outcome) -> Report {
        let (goals, notes, advice) = Default::default();
        Report { outcome, goals, notes, script: None, advice, conditional: None }
    }
}

/// What is known of a loop or an ODE at which the search has failed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Advice {
    /// `loop` or `ODE`.
    pub program: String,
    /// Counted from 1.
    pub line: usize,
    /// The candidates that held, as they are written after the program.
    pub annotation: Option<String>,
    /// What became of each candidate and hint, and what to try next.
    pub remarks: Vec<String>,
}

impl std::fmt::Display for Advice {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "the {} at line {}:", self.program, self.line)?;
        self.remarks.iter().try_for_each(|remark| write!(out, "\n  {remark}"))?;
        self.annotation.iter().try_for_each(|it| write!(out, "\n  to paste after it: {it}"))
    }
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
