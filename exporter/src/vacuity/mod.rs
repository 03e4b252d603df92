//! Whether a theorem says anything. One whose assumptions cannot hold, or whose program cannot
//! run, is true and worthless.

mod check;
mod examination;
mod flows;
mod symbols;
mod walk;

use crate::shape::implication;
use crate::text::state;
use check::Meaning;
pub use check::{Check, Standing};
use dlcheck::Verified;
use dlcheck::certificate::Statement;
use dlcheck::record::Field;
use dlcheck::syntax::{Formula, Name, Term};
pub(crate) use examination::Examination;
pub use examination::{CheckResult, checks};
use std::fmt;

/// `A & B`, for a statement `A -> B -> P` of any logic, if `A` and `B` are plain dL.
pub fn assumptions(statement: &Statement) -> Option<Formula> {
    let plain = implication(statement).0.into_iter().map(|assumed| match assumed {
        Field::Formula(formula) => Some(formula),
        _ => None,
    });
    plain.collect::<Option<Vec<_>>>()?.into_iter().reduce(|all, next| all.and(&next))
}

const CAN_HOLD: &str = "the assumptions can hold";

/// The check that a statement's [`assumptions`] can hold.
pub fn assumptions_check(statement: &Statement) -> Option<Check> {
    Some(Check::new("assumptions", CAN_HOLD.into(), assumptions(statement)?.negation()))
}

/// What is certified about a statement's assumptions.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Vacuity {
    NoAssumptions,
    /// They hold wherever these variables have these values.
    Satisfied(Vec<(Name, Term)>),
    Contradictory,
    Undecided,
    /// They hold in a state that is irrational, or for some meaning of their undefined symbols.
    Satisfiable,
}

impl Vacuity {
    /// `evidence` counts only if it settles the [`assumptions_check`].
    pub fn of(statement: &Statement, evidence: Option<&Verified>) -> Vacuity {
        if implication(statement).0.is_empty() {
            return Vacuity::NoAssumptions;
        }
        let meaning = |evidence| Some((assumptions_check(statement)?.meaning(evidence)?, evidence));
        match evidence.and_then(meaning) {
            None => Vacuity::Undecided,
            Some((Meaning::Never, _)) => Vacuity::Contradictory,
            Some((Meaning::From, example)) => Vacuity::Satisfied(example.counterexample().to_vec()),
            Some(_) => Vacuity::Satisfiable,
        }
    }

    pub(crate) fn as_check(&self) -> Option<CheckResult> {
        let status = match self {
            Vacuity::NoAssumptions => return None,
            Vacuity::Satisfied(_) | Vacuity::Satisfiable => Standing::Shown,
            Vacuity::Contradictory => Standing::Refuted,
            Vacuity::Undecided => Standing::Undecided,
        };
        let remark = Some(self.to_string());
        Some(CheckResult {
            kind: "assumptions",
            claim: CAN_HOLD.into(),
            status,
            line: None,
            remark,
        })
    }

    pub fn word(&self) -> &'static str {
        match self {
            Vacuity::NoAssumptions => "none",
            Vacuity::Satisfied(_) | Vacuity::Satisfiable => "satisfiable",
            Vacuity::Contradictory => "contradictory",
            Vacuity::Undecided => "undecided",
        }
    }

    /// One line for a terminal.
    pub fn remark(&self) -> String {
        if self.is_warning() { format!("warning: {self}") } else { self.to_string() }
    }

    pub fn is_warning(&self) -> bool {
        matches!(self, Vacuity::Contradictory | Vacuity::Undecided)
    }
}

impl fmt::Display for Vacuity {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Vacuity::NoAssumptions => out.write_str("the statement has no assumptions"),
            Vacuity::Satisfied(values) if values.is_empty() => {
                out.write_str("the assumptions hold in every state")
            }
            Vacuity::Satisfied(values) => {
                write!(out, "the assumptions hold where {}", state(values))
            }
            Vacuity::Satisfiable => out.write_str(
                "the assumptions hold in some state, for some meaning of any undefined symbols",
            ),
            Vacuity::Contradictory => {
                out.write_str("the assumptions are contradictory, so the theorem is vacuous")
            }
            Vacuity::Undecided => out.write_str(
                "no state that satisfies the assumptions was found; the theorem may be vacuous",
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use dlcert_formats::parse_formula;

    #[test]
    fn assumptions_are_those_about_the_first_state() {
        for (statement, expected) in [
            ("x > 0 -> y > 0 -> [x:=1;](x > 2 -> false)", Some("x > 0 & y > 0")),
            ("\\forall x (x > 0 -> \\forall x (x < 0 -> false))", Some("x > 0")),
            ("(x > 0 -> y > 0) | x > 0", None),
        ] {
            let found = assumptions(&Statement::Dl(parse_formula(statement).unwrap()));
            assert_eq!(found.map(|formula| formula.to_string()).as_deref(), expected);
        }
    }
}
