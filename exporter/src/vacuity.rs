//! Whether a theorem's assumptions can hold at all. If they cannot, it is true and worthless.

use crate::shape::implication;
use crate::text::state;
use dlcheck::Verified;
use dlcheck::certificate::{Claim, Statement};

use dlcheck::record::Field;
use dlcheck::syntax::{Formula, Name, Term};
use std::fmt;

/// `A & B`, for a statement `A -> B -> P` of any logic, if `A` and `B` are plain dL.
pub fn assumptions(statement: &Statement) -> Option<Formula> {
    let plain = implication(statement).0.into_iter().map(|assumed| match assumed {
        Field::Formula(formula) => Some(formula),
        _ => None,
    });
    plain.collect::<Option<Vec<_>>>()?.into_iter().reduce(|all, next| all.and(&next))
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
}

impl Vacuity {
    /// `evidence` counts only if it proves or refutes the negation of the assumptions.
    pub fn of(statement: &Statement, evidence: Option<&Verified>) -> Vacuity {
        if implication(statement).0.is_empty() {
            return Vacuity::NoAssumptions;
        }
        let Some(assumed) = assumptions(statement) else { return Vacuity::Undecided };
        let negation = Statement::Dl(assumed.negation());
        match evidence.filter(|evidence| evidence.certificate().statement == negation) {
            None => Vacuity::Undecided,
            Some(proof) if proof.certificate().claim == Claim::Proves => Vacuity::Contradictory,
            Some(refutation) => Vacuity::Satisfied(refutation.counterexample().to_vec()),
        }
    }

    pub fn word(&self) -> &'static str {
        match self {
            Vacuity::NoAssumptions => "none",
            Vacuity::Satisfied(_) => "satisfiable",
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
