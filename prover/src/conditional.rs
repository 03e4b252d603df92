//! The certificate that an entry follows from the goals that stayed open.

use dlcert_formats::Conditional;
use dlcert_goal::{Derivation, Goal};
use dlcert_logics::Plan;
use dlcert_tactics::assumed_goals::from_open_goals;
use dlcheck::certificate::{Claim, Statement};
use std::fmt::Display;

/// With no steps at all, the one goal is the statement itself, or in another logic the obligation of
/// its `plan`. An error says why there is no certificate.
pub(crate) fn conditional_certificate(
    entry: &str,
    statement: &Statement,
    plan: Option<&Plan>,
    partial: Option<&Derivation>,
) -> Result<String, String> {
    let failed = |why: &dyn Display| format!("no conditional certificate could be built: {why}");
    let (wanted, advice) = match (statement, plan) {
        (Statement::Dl(p), _) => (p, Vec::new()),
        (Statement::Extended(p), Some(plan)) => {
            (&plan.obligation, plan.needed_advice(p, Claim::Proves))
        }
        _ => return Err(failed(&"there is no reduction to dL")),
    };
    let untouched = Goal::new(wanted, Default::default()).into();
    let (goals, proof) =
        from_open_goals(wanted, partial.unwrap_or(&untouched)).map_err(|why| failed(&why))?;
    Conditional::new(entry, goals, statement.clone())
        .text(&advice, &proof)
        .map_err(|why| failed(&why))
}
