//! The steps that carry a proof's ideas, in words.

use super::brief::{node, shortened};
use dlcheck::Rule;
use dlcheck::Verified;
use dlcheck::sequent::{Sequent, Side};
use dlcheck::syntax::{Formula, FormulaKind as F};
use std::collections::HashSet;

/// The role of a premise that carries on with the same goal.
pub(super) const THEN: &str = "then";

pub(crate) const LOOP_INVARIANT: &str = "loop invariant";

const AT_FIRST: &str = "it holds at first";
const DEFINED: &str = "its terms are defined";

pub(super) struct Idea {
    pub method: String,
    /// What each premise is for.
    pub roles: &'static [&'static str],
}

pub(super) fn is_idea(rule: &Rule) -> bool {
    matches!(
        rule,
        Rule::Monotone(..)
            | Rule::Induction(..)
            | Rule::Convergence(..)
            | Rule::OdeWeaken(..)
            | Rule::OdeCut(..)
            | Rule::OdeRefine(..)
            | Rule::OdeGhost { .. }
            | Rule::OdeSolve { .. }
            | Rule::Darboux(..)
            | Rule::RealInduction(..)
            | Rule::OdeProject(..)
            | Rule::OdeEnclose(..)
            | Rule::OdeExists(..)
    )
}

pub(super) fn is_trivial(sequent: &Sequent) -> bool {
    sequent.side(Side::Right).any(|goal| matches!(goal.kind(), F::True))
}

impl Idea {
    pub fn of(rule: &Rule) -> Idea {
        let (method, roles): (String, &[&str]) = match rule {
            Rule::Monotone(_, q) => (
                format!("intermediate condition {}", node(q)),
                &["the program gives it", "it is enough"],
            ),
            Rule::Induction(_, j) => (
                format!("loop invariant {}", node(j)),
                &[AT_FIRST, "each round keeps it", "it is enough"],
            ),
            Rule::Convergence(_, count, j) => (
                format!("loop variant {}, counting {count} down", node(j)),
                &[AT_FIRST, "a round makes progress", "at zero it is enough"],
            ),
            Rule::OdeWeaken(_) => ("use the ODE's domain".into(), &["the domain is enough"]),
            Rule::OdeCut(_, r) => {
                (format!("differential cut {}", node(r)), &["it holds along the ODE", THEN])
            }
            Rule::OdeRefine(_, r) => {
                (format!("change the ODE's domain to {}", node(r)), &["the flow allows it", THEN])
            }
            Rule::OdeGhost { ghost, slope, offset, .. } => (
                format!("ghost variable {ghost}' = ({})*{ghost} + ({})", node(slope), node(offset)),
                &[DEFINED, THEN],
            ),
            Rule::OdeSolve { time, solution, .. } => {
                let values = solution.iter().map(|(x, value)| format!("{x} = {}", node(value)));
                (format!("solve the ODE: after time {time}, {}", shortened(values, ", ")), &[THEN])
            }
            Rule::Darboux(goal, cofactor) => (
                match (node(postcondition(goal)), node(cofactor)) {
                    (p, zero) if zero == "0" => format!("differential invariant {p}"),
                    (p, g) => format!("Darboux invariant {p}, with cofactor {g}"),
                },
                &[AT_FIRST, DEFINED, "its derivative keeps it"],
            ),
            Rule::RealInduction(goal, _) => (
                format!("real induction on {}", node(postcondition(goal))),
                &[AT_FIRST, "the derivatives are right", "it goes on holding", "it cannot be left"],
            ),
            Rule::OdeProject(..) => (
                "keep only the equations that matter".into(),
                &["they have the same rates, and no smaller domain", THEN],
            ),
            Rule::OdeEnclose(goal) => (
                format!(
                    "no solution leaves {} without touching its edge",
                    node(postcondition(goal))
                ),
                &[AT_FIRST, "it holds up to the edge"],
            ),
            Rule::OdeExists(_, bound) => {
                (format!("a solution goes on while it is bounded by {}", node(bound)), &[])
            }
            _ => ("a lemma that is used more than once".into(), &[]),
        };
        Idea { method, roles }
    }
}

fn postcondition(goal: &Formula) -> &Formula {
    match goal.kind() {
        F::Box(_, post) | F::Diamond(_, post) => post,
        _ => goal,
    }
}

/// Each invariant and variant of the proof once, with its kind, starting from the root.
pub(crate) fn invariants(verified: &Verified) -> Vec<(&'static str, &Formula)> {
    let mut seen = HashSet::new();
    let found = verified.certificate().steps.iter().rev().filter_map(|step| match &step.by {
        Rule::Induction(_, j) => Some((LOOP_INVARIANT, j)),
        Rule::Convergence(_, _, j) => Some(("loop variant", j)),
        Rule::OdeCut(_, r) => Some(("ODE invariant", r)),
        Rule::Darboux(goal, _) | Rule::RealInduction(goal, _) => {
            Some(("ODE invariant", postcondition(goal)))
        }
        _ => None,
    });
    found.filter(|invariant| seen.insert(*invariant)).collect()
}
