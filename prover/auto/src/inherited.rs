//! Using a step from before an edit whose assumptions the goal no longer has, but implies. So a
//! guard that is made stricter does not cost the proof of all that follows it.

use crate::search::Search;
use dlcert_algebra::MILLISECOND;
use dlcert_algebra::shape::is_modal;
use dlcert_formats::Proof;
use dlcheck::Rule;
use dlcheck::sequent::{Sequent, Side, Signed};

const MOST_TRIED: usize = 4;
const MOST_LACKING: usize = 4;
/// For each formula that is lacking.
const EFFORT: u64 = 20 * MILLISECOND;

impl Search<'_> {
    pub fn by_inherited(self, goal: &Sequent) -> Option<Proof> {
        let mut near = self.cache.near_misses(goal);
        near.retain(|(_, lacking)| {
            lacking.len() <= MOST_LACKING && !lacking.iter().any(|it| is_modal(&it.formula))
        });
        near.sort_by_key(|(_, lacking)| lacking.len());
        near.into_iter().take(MOST_TRIED).find_map(|(proof, lacking)| {
            lacking.iter().try_fold(proof, |proof, needed| self.supplied(proof, needed, goal))
        })
    }

    /// Cuts a formula out of a proof's sequent, by arithmetic on the goal's assumptions.
    fn supplied(self, proof: Proof, needed: &Signed, goal: &Sequent) -> Option<Proof> {
        let known = goal.0.iter().filter(|it| it.side == Side::Left && !is_modal(&it.formula));
        let claim =
            Sequent(known.cloned().chain([needed.side.opposite().of(&needed.formula)]).collect());
        let shown = self.meter.within(EFFORT, || self.arithmetic.prove(&claim)).ok()?;
        let premises =
            if needed.side == Side::Left { vec![shown, proof] } else { vec![proof, shown] };
        Proof::infer(Rule::Cut(needed.formula.clone()), premises).ok()
    }
}
