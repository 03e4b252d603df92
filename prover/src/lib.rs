//! Proof search. Nothing here is trusted: a result counts only once `dlcheck` has accepted it.

mod advice;
mod conditional;
mod decision;
mod emptiness;
mod extended;
mod linear_state;
mod paths;
mod report;
mod retelling;
mod reuse;
mod scripted;
mod settle;

pub use decision::{Decision, decide};
pub use dlcert_algebra::Meter;
pub use emptiness::{SideQuestion, answer_briefly};
pub use report::{Advice, OpenGoal, Options, Outcome, Report, ScriptNote, Scripts};
pub use reuse::{loop_invariants, prove_again};
pub use scripted::{ProvedLemmas, script_goals};
pub use settle::{prove, prove_with, vacuity};
