//! A player's choice that depends on the state: conditions that may say which move wins.

use crate::search::Search;
use dlcert_algebra::shape::{
    conjuncts, distinct, final_conditions, is_modal, modality, subformulas,
};
use dlcert_formats::TacticHint;
use dlcert_goal::Goal;
use dlcheck::syntax::Relation::{Ge, Gt, Le, Lt};
use dlcheck::syntax::{Formula, FormulaKind as F, Term, Variables};

impl Search<'_> {
    /// For a move after which the opponent still plays: the hints' cuts, the middle of each range
    /// that is to be kept, and the sign of each variable that changes.
    pub fn deciding_conditions(self, goal: &Goal, option: &Formula) -> Vec<Formula> {
        let parts = subformulas(option);
        let is_contested = |part: &&Formula| match part.kind() {
            F::Box(..) => true,
            _ => modality(part).is_some_and(|(program, _)| program.is_game()),
        };
        if !parts.iter().any(is_contested) {
            return Vec::new();
        }
        let programs = parts.into_iter().filter_map(modality);
        let written: Variables = programs.flat_map(|(program, _)| program.written()).collect();
        let hinted = self.tactic_hints().filter_map(|hint| match hint {
            TacticHint::Cut(condition) if !is_modal(condition) => Some(condition.clone()),
            _ => None,
        });
        let known = goal.assumptions.iter().flat_map(conjuncts).chain(final_conditions(option));
        let middles = middles(&known.collect::<Vec<_>>(), &written);
        let is_known = |x: &&_| goal.assumptions.iter().any(|it| it.mentions(x));
        let signs = written.iter().filter(is_known).map(|x| Term::var(x).compare_zero(Ge));
        distinct(hinted.chain(middles).chain(signs))
    }
}

/// `2*e >= low + high` for each pair of facts `low <= e` and `e <= high`.
fn middles(facts: &[Formula], written: &Variables) -> Vec<Formula> {
    let ordered = facts.iter().filter_map(|fact| match fact.kind() {
        F::Compare(Le | Lt, less, more) | F::Compare(Ge | Gt, more, less) => Some((less, more)),
        _ => None,
    });
    let ordered: Vec<_> = ordered.collect();
    let mut found = Vec::new();
    for (low, e) in ordered.iter().filter(|(_, e)| e.any_free(&mut |x| written.contains(x))) {
        for (_, high) in ordered.iter().filter(|(same, _)| same == e) {
            found.push(Term::natural(2).times(e).compare(Ge, &low.plus(high)));
        }
    }
    found
}
