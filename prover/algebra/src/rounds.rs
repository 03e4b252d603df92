//! The scheduler of effort: whatever may need more of it is repeated in rounds.

use crate::{MILLISECOND, Meter};

const GROWTH: u64 = 6;
/// A round that would be allowed more than this is the last.
const LONGEST: u64 = 50_000 * MILLISECOND;

#[derive(Clone, Copy, Debug)]
pub struct Round {
    /// Counted from 0.
    pub number: usize,
    pub effort: u64,
}

/// Rounds of rising effort, for as long as the meter allows; there is always a first. A round starts
/// its attempts afresh, so the last one gets all that is left, and never a small rest.
pub fn rounds(first: u64, meter: &Meter) -> impl Iterator<Item = Round> {
    let mut planned = Some(first);
    (0..).map_while(move |number| {
        let (effort, left) = (planned.take()?, meter.remaining());
        if number > 0 {
            meter.spend(0)?;
        }
        let is_last = effort > LONGEST.min(if number == 0 { left } else { left / 4 });
        planned = (!is_last).then_some(effort * GROWTH);
        Some(Round { number, effort: if is_last { left } else { effort } })
    })
}
