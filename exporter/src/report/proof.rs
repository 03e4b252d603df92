//! The outline of a proof as nested folds. A browser lays out only the open ones.

use super::typeset;
use crate::outline::{self, Item};
use dlcheck::Rule;
use dlcheck::Verified;
use minijinja::Value;
use serde::Serialize;

#[derive(Serialize)]
pub(super) struct ProofView {
    folds: Vec<Fold>,
    /// How many goals and witnesses did not fit.
    left_out: usize,
}

#[derive(Serialize)]
struct Fold {
    heading: String,
    goal: Value,
    line: usize,
    open: bool,
    witnesses: Vec<WitnessView>,
    /// How many folds end after this one's own content.
    ends: usize,
}

#[derive(Serialize)]
struct WitnessView {
    line: usize,
    goal: String,
    expression: String,
}

/// About `room` bytes of text. Goals come first, and witnesses get the rest.
pub(super) fn proof_view(verified: &Verified, room: usize) -> ProofView {
    let items = outline::outline(verified);
    let (mut folds, mut bytes) = (Vec::new(), 0);
    for item in &items {
        let (heading, goal) = (item.heading(), outline::sequent(&item.goal));
        bytes += heading.len() + goal.len();
        if bytes > room {
            break;
        }
        let (goal, line, open) = (typeset::inline(&goal), item.step.line, opens(item));
        folds.push(Fold { heading, goal, line, open, witnesses: Vec::new(), ends: 0 });
    }
    let count = folds.len();
    for (index, (fold, item)) in folds.iter_mut().zip(&items).enumerate() {
        let next_depth = if index + 1 < count { items[index + 1].depth } else { 0 };
        fold.ends = item.depth + 1 - next_depth;
        for step in &item.witnesses {
            if let Rule::Arithmetic(witness) = &step.by
                && bytes <= room
            {
                let (goal, expression) =
                    (outline::sequent(&step.sequent), outline::witness(witness));
                bytes += goal.len() + expression.len();
                fold.witnesses.push(WitnessView { line: step.line, goal, expression });
            }
        }
    }
    let all: usize = items.iter().map(|item| 1 + item.witnesses.len()).sum();
    let shown: usize = folds.iter().map(|fold| 1 + fold.witnesses.len()).sum();
    ProofView { folds, left_out: all - shown }
}

/// The first ideas are open from the start, which is also what a printed page shows.
fn opens(item: &Item) -> bool {
    item.depth == 0 && item.witnesses.is_empty()
}
