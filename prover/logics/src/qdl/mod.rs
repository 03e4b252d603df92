//! Advice for QdL.

mod demand;
mod followed;
mod slots;
mod spelling;

use crate::Advice;
use crate::survey::Survey;
use dlcheck::certificate::Claim;
use dlcheck::syntax::Formula;
pub(crate) use spelling::spelling;

/// The ways to reduce the statement, and invariants for the loops and ODEs that they leave. The
/// reduction of format 1 comes first where it may do.
pub(super) fn advice(survey: &Survey, claim: Claim) -> (Vec<Advice>, Vec<Formula>) {
    if claim == Claim::Refutes {
        return (slots::populations(survey), Vec::new());
    }
    let is_early = !survey.statement.has_later_records(&[]) && survey.runs_wanted(claim).is_empty();
    let (early, mut invariants) =
        if is_early { followed::advice(survey) } else { Default::default() };
    let (later, more) = slots::advice(survey);
    invariants.extend(more.into_iter().filter(|it| !invariants.contains(it)).collect::<Vec<_>>());
    ([early, later].concat(), invariants)
}
