//! Listing every open goal. A round ends at the first, so this goes over the goal once more.

use crate::search::{Policy, Tried};
use crate::{FIRST_EFFORT, Prover};
use dlcert_algebra::Round;
use dlcert_goal::{Derivation, Goal};
use std::convert::Infallible;
use std::time::Duration;

const OVERTIME: Duration = Duration::from_millis(700);
const LAST_EFFORT: u64 = 50 * FIRST_EFFORT;

/// A list seldom leads to a proof, so it lags behind the round with this number.
fn lagging(number: usize) -> Policy {
    Policy::listing(Round { number, effort: FIRST_EFFORT / 5 * [1, 6, 30][number.min(2)] })
}

impl Prover<'_> {
    /// Goes on past the goals that stay open, with what the rounds up to this one have proved.
    pub fn list(&self, goal: &Goal, round: usize) -> Tried {
        self.with(lagging(round), &self.lemmas.borrow()).prove(goal)
    }

    /// When the search is over, and if need be for a moment past its time limit: makes a quick list
    /// and then a better one, and keeps the last that no limit has cut short.
    pub fn last_list(&self, goal: &Goal, mut kept: Derivation) -> Tried {
        let (meter, lemmas) = (self.arithmetic.meter, self.lemmas.borrow());
        let quick = Policy::listing(Round { number: 0, effort: FIRST_EFFORT / 50 });
        for policy in [quick, lagging(0)] {
            let list = || (self.with(policy, &lemmas).prove(goal), meter.afford(0));
            match meter.with_overtime(OVERTIME, || meter.within(LAST_EFFORT, list)) {
                (Ok(proof), _) => return Ok(proof),
                (Err(all), Some(())) => kept = all,
                _ => break,
            }
        }
        self.updated(kept)
    }

    /// Closes the goals that have been proved since the list was made.
    pub fn updated(&self, partial: Derivation) -> Tried {
        let Ok(updated) = partial.continued::<Infallible>(&mut |open, failure| {
            let known = self.cache.proof_of(&open.sequent());
            Ok(known.map_or(Derivation::Open(open.into(), failure), Derivation::Closed))
        });
        updated.finish()
    }
}
