//! `old(e)` in a loop's annotation: a new variable keeps the value that `e` has on entry.

use crate::search::{Search, Tried};
use dlcert_algebra::shape::{is_modal, names};
use dlcert_goal::{Derivation, Goal, unused_name};
use dlcert_invariants::loops::assumption;
use dlcert_tactics::equations::name_value;
use dlcert_tactics::invariance::history::replace_old;
use dlcheck::sequent::Sequent;
use dlcheck::syntax::{Formula, Name, Relation, Term, TermKind as T};

impl<'a> Search<'a> {
    /// Calls `close` with the goal that defines the new variables, and the candidate rid of `old`.
    pub fn with_old_values(
        self,
        goal: &Goal,
        candidate: &Formula,
        close: &dyn Fn(Self, &Goal, &Formula) -> Tried,
    ) -> Tried {
        let mut used = names(candidate);
        used.extend(goal.formulas().flat_map(|(_, formula)| names(formula)));
        let mut values: Vec<(Name, Term)> = Vec::new();
        let candidate = replace_old(candidate, &mut |value| {
            if let Some((name, _)) = values.iter().find(|(_, known)| known == value) {
                return Term::var(name);
            }
            let like = if let T::Var(name) = value.kind() { name.as_str() } else { "old" };
            let name = unused_name(like, |name| used.contains(name));
            used.insert(name.clone());
            values.push((name.clone(), value.clone()));
            Term::var(&name)
        });
        let facts = facts_about(&values, &goal.sequent());
        let named =
            values.iter().try_fold(Derivation::from(goal.clone()), |so_far, (name, value)| {
                so_far.then(|goal| name_value(&goal, name, value))
            });
        self.closing(goal, named, |search, _, goal| {
            search.with_cuts(goal, &facts, &|search, goal| close(search, goal, &candidate))
        })
    }
}

/// What may be worth knowing of the old values after the loop has changed the present ones: their
/// signs, and the assumptions restated for them.
fn facts_about(values: &[(Name, Term)], goal: &Sequent) -> Vec<Formula> {
    let restate = |fact: Formula, (old, value): &(Name, Term)| match value.kind() {
        T::Var(name) => fact.swap(name, old),
        _ => fact,
    };
    let known = goal.0.iter().filter(|signed| !is_modal(&signed.formula)).map(assumption);
    let restated = known.filter_map(|fact| {
        Some(values.iter().fold(fact.clone(), restate)).filter(|restated| *restated != fact)
    });
    let compound = values.iter().filter(|(_, value)| !matches!(value.kind(), T::Var(_)));
    let signs = [Relation::Gt, Relation::Ge, Relation::Lt, Relation::Le];
    let signs = compound.flat_map(|(old, _)| signs.map(|sign| Term::var(old).compare_zero(sign)));
    restated.chain(signs).collect()
}
