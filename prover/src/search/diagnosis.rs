//! Saying why a search failed, in the model's own names.

use super::engine::Search;
use super::loops::assumption;
use crate::refutation::refute;
use dlcert_algebra::MILLISECOND;
use dlcert_algebra::shape::conjunction;
use dlcert_goal::Stuck;
use dlcheck::sequent::{Sequent, Side, Signed};
use dlcheck::syntax::Formula;

const EFFORT: u64 = 500 * MILLISECOND;

/// What it means that each premise of the induction rule is false.
const FAULTS: [&str; 3] = [
    "does not hold when the loop starts",
    "is not kept by the loop's body",
    "does not imply what must hold after the loop",
];

/// A premise of the induction rule that stayed open for an invariant from the hints.
#[derive(Clone, PartialEq)]
pub(super) struct Suspect {
    invariant: Formula,
    position: usize,
    premise: Sequent,
}

impl Search<'_> {
    pub fn suspect(&self, invariant: &Formula, position: usize, premise: &Sequent) {
        let suspect = Suspect { invariant: invariant.clone(), position, premise: premise.clone() };
        let mut suspects = self.suspects.borrow_mut();
        if !self.is_guessing.get() && !suspects.contains(&suspect) {
            suspects.push(suspect);
        }
    }

    /// A hinted invariant of this round that is certainly wrong, with a run that shows it.
    pub fn wrong_hint(&self) -> Option<String> {
        let suspects = self.suspects.borrow();
        self.meter.within(EFFORT, || {
            suspects.iter().find_map(|Suspect { invariant, position, premise }| {
                let (claim, known) = premise.0.split_last()?;
                let known = conjunction(&known.iter().map(assumption).collect::<Vec<_>>());
                let (_, run) = refute(&known.implies(&claim.formula), self.meter)?;
                let fault = FAULTS[*position];
                Some(format!("the invariant {invariant} {fault}:\n  {}", run.join("\n  ")))
            })
        })
    }
}

pub(super) fn explanation(how: &Stuck, wrong_hint: Option<&str>) -> String {
    let says_something = |signed: &&Signed| **signed != Side::Left.of(&Formula::truth(true));
    let goal = Sequent(how.goal.0.iter().filter(says_something).cloned().collect());
    format!("{}\nopen goal: {goal}", wrong_hint.unwrap_or(&how.cause.to_string()))
}
