//! Which parts of a statement a claim has to show, and which it may assume.

use crate::survey::{Survey, owned};
use dlcheck::certificate::Claim;
use dlcheck::logics::{Part, parts};
use dlcheck::record::Field::{self, Word};

impl Survey<'_> {
    /// Every subformula outside programs, with whether the reduction needs a stronger formula for it.
    pub fn occurrences(&self, claim: Claim) -> Vec<(Part, bool)> {
        let mut found = Vec::new();
        collect(self.statement.formula(), claim == Claim::Proves, &mut found);
        found
    }

    /// The programs of which the claim has to find a run.
    pub fn runs_wanted(&self, claim: Claim) -> Vec<Part> {
        let program = |(formula, stronger): &(Part, bool)| match parts(formula).as_slice() {
            [Word(word @ ("box" | "diamond")), a, _] if (*word == "diamond") == *stronger => {
                owned(a)
            }
            _ => None,
        };
        self.occurrences(claim).iter().filter_map(program).collect()
    }
}

fn collect(formula: &Field, stronger: bool, found: &mut Vec<(Part, bool)>) {
    let Some(occurrence) = owned(formula).map(|it| (it, stronger)) else { return };
    if found.contains(&occurrence) {
        return;
    }
    found.push(occurrence);
    let inner: Vec<(Field, bool)> = match parts(formula).as_slice() {
        [Word("not"), p] => vec![(p.clone(), !stronger)],
        [Word("and" | "or"), p, q] => vec![(p.clone(), stronger), (q.clone(), stronger)],
        [Word("imply"), p, q] => vec![(p.clone(), !stronger), (q.clone(), stronger)],
        [Word("equiv"), p, q] => {
            [p, q].into_iter().flat_map(|it| [(it.clone(), true), (it.clone(), false)]).collect()
        }
        [.., p @ (Field::Formula(_) | Field::Tree(_))] => vec![(p.clone(), stronger)],
        _ => Vec::new(),
    };
    inner.iter().for_each(|(p, stronger)| collect(p, *stronger, found));
}
