//! The certificate that an entry follows from the goals that stayed open.

use dlcert_formats::{Conditional, Problem, certificate_text};
use dlcert_goal::{Derivation, Goal};
use dlcert_tactics::assumed_goals::from_open_goals;
use dlcheck::certificate::{Claim, Statement};

/// With no steps at all, the one goal is the statement itself. An error says why there is none.
pub(crate) fn conditional_certificate(
    entry: &str,
    problem: &Problem,
    partial: Option<&Derivation>,
) -> Result<String, String> {
    let Statement::Dl(statement) = &problem.statement else {
        return Err("only a statement of plain dL gets a conditional certificate".into());
    };
    let untouched = Goal::new(statement, Default::default()).into();
    let (goals, proof) = from_open_goals(statement, partial.unwrap_or(&untouched))
        .map_err(|why| format!("no conditional certificate could be built: {why}"))?;
    let conditional = Conditional::new(entry, goals, statement);
    Ok(certificate_text(&conditional.name(), Claim::Proves, &conditional.implication(), &proof))
}
