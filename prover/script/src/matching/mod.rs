//! How closely a formula of a goal matches one that a script quotes.

mod fingerprint;
mod pattern;

use dlcert_goal::{Goal, symbols, view};
use dlcert_tactics::names::stem_and_index;
use dlcheck::syntax::{Formula, Name};
use fingerprint::fingerprint;
pub use pattern::fits_pattern;
use std::cell::RefCell;
use std::collections::HashMap;

/// From the weakest to the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    /// With the share of symbols that the two have in common, in percent.
    Similar(usize),
    /// As `Respelt`, but for the indices of names.
    Reindexed,
    /// The same up to definitions, bound names and the spelling of arithmetic and programs.
    Respelt,
    Exact,
}

const LEAST_SIMILARITY: usize = 75;

#[derive(Default)]
pub struct Matcher {
    fingerprints: RefCell<HashMap<(Formula, bool), u64>>,
}

impl Matcher {
    pub fn fingerprint(&self, goal: &Goal, formula: &Formula, with_indices: bool) -> u64 {
        let meaning = goal.meaning(formula);
        let mut known = self.fingerprints.borrow_mut();
        *known
            .entry((meaning.clone(), with_indices))
            .or_insert_with(|| fingerprint(&meaning, with_indices))
    }

    pub fn likeness(&self, goal: &Goal, own: &Formula, quoted: &Formula) -> Option<Likeness> {
        let agree = |with_indices| {
            self.fingerprint(goal, own, with_indices)
                == self.fingerprint(goal, quoted, with_indices)
        };
        match () {
            _ if own == quoted => Some(Likeness::Exact),
            _ if agree(true) && view(own) == *quoted => Some(Likeness::Exact),
            _ if agree(true) => Some(Likeness::Respelt),
            _ if agree(false) => Some(Likeness::Reindexed),
            _ => None,
        }
    }

    /// As [`Matcher::likeness`], down to formulas that merely look alike.
    pub fn nearness(&self, goal: &Goal, own: &Formula, quoted: &Formula) -> Option<Likeness> {
        self.likeness(goal, own, quoted).or_else(|| {
            let [own, quoted] =
                [own, quoted].map(|it| view(&goal.definitions.expanded(it, &|_| true)));
            let is_alike =
                std::mem::discriminant(own.kind()) == std::mem::discriminant(quoted.kind());
            let share = shared_percent(symbols(&own), symbols(&quoted));
            (is_alike && share >= LEAST_SIMILARITY).then_some(Likeness::Similar(share))
        })
    }
}

fn shared_percent(one: Vec<Name>, other: Vec<Name>) -> usize {
    let mut surplus: HashMap<&str, isize> = HashMap::new();
    for (names, sign) in [(&one, 1), (&other, -1)] {
        names.iter().for_each(|name| *surplus.entry(stem_and_index(name).0).or_default() += sign);
    }
    let unshared: usize = surplus.values().map(|count| count.unsigned_abs()).sum();
    100 - 100 * unshared / (one.len() + other.len()).max(1)
}
