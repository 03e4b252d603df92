//! Renames variables whose indices differ from those that a locator quotes.
//!
//! Releases of KeYmaera X number the earlier values of a variable differently. Once the goal has
//! the script's names, the arguments of later steps mean what their author meant.

use crate::interpreter::Interpreter;
use crate::matching::Likeness;
use crate::reading::items;
use crate::syntax::{Call, Place};
use crate::tree::Id;
use dlcert_algebra::rebuild::subterms;
use dlcert_algebra::shape::{distinct, free_variables, names};
use dlcert_goal::{Derivation, Goal, Part, symbols, unused_name, view};
use dlcert_tactics::assignment::swap;
use dlcert_tactics::names::{names_of, stem_and_index};
use dlcheck::syntax::{Builtin, Formula, Name, Relation, Term, TermKind as T};
use std::collections::BTreeMap;

impl Interpreter<'_> {
    /// The goal with the script's names, which is the same node if it has them already.
    pub fn realigned(&mut self, call: &Call, id: Id) -> Id {
        let ways = [Self::by_locator, Self::by_arguments];
        ways.into_iter().fold(id, |id, way| match way(self, call, self.goal(id)) {
            Some(derivation) => self.run.tree.derive(id, derivation)[0],
            None => id,
        })
    }

    /// The formulas and terms among a call's arguments, unless it introduces names itself.
    fn arguments(&self, call: &Call) -> Vec<(Place, Formula)> {
        let introduces =
            ["abbrv", "con", "dG", "discreteGhost", "US", "label", "uniformRename", "boundRename"];
        let texts = call.texts.iter().filter(|_| !introduces.contains(&call.name.as_str()));
        let items = texts.flat_map(|text| items(text).map(|item| (text.place, item)));
        let read = items.filter_map(|(place, item)| match self.reader.part(item).ok()? {
            Part::Formula(formula) => Some((place, formula)),
            Part::Term(term) => Some((place, term.compare_zero(Relation::Eq))),
            Part::Program(_) => None,
        });
        read.collect()
    }

    /// The names in a call's arguments that neither the model nor the goal has.
    pub fn stray_names(&self, call: &Call, goal: &Goal) -> Vec<(Place, Name)> {
        let arguments = self.arguments(call);
        let known = if arguments.is_empty() { Default::default() } else { names_of(goal) };
        let strays = arguments.iter().flat_map(|(place, formula)| {
            let mut own = &names(formula) - &free_variables(formula);
            own.extend(
                subterms(formula)
                    .iter()
                    .flat_map(|term| match term.kind() {
                        T::Apply(wrapper, parts) if wrapper.as_str() == "abbrv" => {
                            parts.get(1).map(Term::variables)
                        }
                        _ => None,
                    })
                    .flatten(),
            );
            let is_given = |name: &Name| {
                matches!(name.as_str(), "old" | "abbrv" | "expand")
                    || Builtin::TABLE.iter().any(|(f, ..)| f.name() == *name)
                    || own.contains(name)
                    || known.contains(name)
                    || self.reader.folded.declares(name)
                    || goal.definitions.get(name).is_some()
            };
            symbols(formula)
                .into_iter()
                .filter(|name| !is_given(name))
                .map(|name| (*place, name))
                .collect::<Vec<_>>()
        });
        distinct(strays)
    }

    /// A stray name takes the place of the only generated one with its stem that the call lacks.
    fn by_arguments(&self, call: &Call, goal: &Goal) -> Option<Derivation> {
        let (_, stray) =
            self.stray_names(call, goal).into_iter().find(|(_, name)| stem(name).is_some())?;
        let quoted: Vec<Name> =
            self.arguments(call).iter().flat_map(|(_, it)| symbols(it)).collect();
        let free =
            distinct(goal.sequent().0.into_iter().flat_map(|it| free_variables(&it.formula)));
        let is_meant = |name: &&Name| {
            stem(name) == stem(&stray)
                && !quoted.contains(name)
                && !self.reader.folded.declares(name)
        };
        let [own] = free.iter().filter(is_meant).collect::<Vec<_>>()[..] else { return None };
        swap(goal, own, &stray).ok()
    }

    fn by_locator(&self, call: &Call, goal: &Goal) -> Option<Derivation> {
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
    for name in &names {
        if let Some(stem) = stem(name) {
            by_stem.entry(stem.into()).or_default().push(name.clone());
        }
    }
    by_stem
}

/// What comes before the underscore of a name that has one.
fn stem(name: &Name) -> Option<&str> {
    Some(name.as_str().split_once('_')?.0)
}
