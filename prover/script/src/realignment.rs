//! Renames variables whose indices differ from those that a locator quotes.
//!
//! Releases of KeYmaera X number the earlier values of a variable differently. Once the goal has
//! the script's names, the arguments of later steps mean what their author meant.

use crate::interpreter::Interpreter;
use crate::matching::Likeness;
use crate::syntax::Call;
use crate::tree::Id;
use dlcert_algebra::shape::free_variables;
use dlcert_goal::{Derivation, Goal, Part, unused_name, view};
use dlcert_tactics::assignment::swap;
use dlcert_tactics::names::{names_of, stem_and_index};
use dlcheck::syntax::{Formula, Name};
use std::collections::BTreeMap;

impl Interpreter<'_> {
    /// The goal with the script's names, which is the same node if it has them already.
    pub fn realigned(&mut self, call: &Call, id: Id) -> Id {
        match self.realignment(call, self.goal(id)) {
            Some(derivation) => self.run.tree.derive(id, derivation)[0],
            None => id,
        }
    }

    fn realignment(&self, call: &Call, goal: &Goal) -> Option<Derivation> {
        let locator = call
            .locators
            .last()
            .filter(|it| !it.is_pattern && it.path.is_empty() && !self.scope.is_tentative)?;
        let Part::Formula(quoted) = self.reader.quote(&locator.quote.as_ref()?.content).ok()?.whole
        else {
            return None;
        };
        let owns: Vec<_> =
            goal.on(locator.side).map(|(at, formula)| (at, formula.clone())).collect();
        let [(_, own)] = self.locating(true).best(goal, &owns, &quoted, false)[..] else {
            return None;
        };
        if self.matcher.likeness(goal, own, &quoted) >= Some(Likeness::Respelt) {
            return None;
        }
        let (owns, quoteds) = (indexed(goal, own), indexed(goal, &quoted));
        let pairs = owns.iter().filter_map(|(stem, own)| Some((own, quoteds.get(stem)?)));
        let pairs = pairs
            .filter(|(own, quoted)| own.len() == quoted.len())
            .flat_map(|(own, quoted)| own.iter().zip(quoted));
        let moves: Vec<(&Name, &Name)> = pairs.filter(|(own, quoted)| own != quoted).collect();
        let mut taken = names_of(goal);
        let spare: Vec<Name> = (moves.iter().map(|_| {
            let name = unused_name("Spare", |name| taken.contains(name));
            taken.insert(name.clone());
            name
        }))
        .collect();
        // By way of spare names, since one's new name may be another's old one. Whatever had a new
        // name before ends with an old one that is free then.
        let aside = moves.iter().zip(&spare).map(|((own, _), spare)| (*own, spare));
        let renamed =
            aside.chain(moves.iter().zip(&spare).map(|((_, quoted), spare)| (spare, *quoted)));
        let vacated = moves
            .iter()
            .map(|(own, _)| *own)
            .filter(|own| moves.iter().all(|(_, quoted)| quoted != own));
        let displaced = moves
            .iter()
            .zip(&spare)
            .filter(|((_, quoted), _)| moves.iter().all(|(own, _)| own != quoted));
        let swaps: Vec<(&Name, &Name)> =
            renamed.chain(displaced.map(|(_, spare)| spare).zip(vacated)).collect();
        let start = (!moves.is_empty()).then(|| Derivation::from(goal.clone()))?;
        swaps
            .into_iter()
            .try_fold(start, |so_far, (x, y)| so_far.then(|goal| swap(&goal, x, y)))
            .ok()
    }
}

/// The free names with an index, by stem and in the order of their indices.
fn indexed(goal: &Goal, formula: &Formula) -> BTreeMap<String, Vec<Name>> {
    let mut names =
        Vec::from_iter(free_variables(&view(&goal.definitions.expanded(formula, &|_| true))));
    names.sort_by_key(|name| stem_and_index(name).1);
    let mut by_stem: BTreeMap<String, Vec<Name>> = BTreeMap::new();
    for name in names.into_iter().filter(|name| stem_and_index(name).1.is_some()) {
        by_stem.entry(stem_and_index(&name).0.into()).or_default().push(name.clone());
    }
    by_stem
}
