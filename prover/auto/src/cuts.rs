//! The formulas that tactics cut in. Each is used only where it follows from the goal.

use crate::search::{Close, Search, Tried, aiming};
use dlcert_algebra::shape::{distinct, free_variables, is_modal, modality};
use dlcert_formats::TacticHint;
use dlcert_goal::Goal;
use dlcert_tactics::lemmas::assume;
use dlcheck::syntax::{Formula, Name, Term, Variables};

impl<'a> Search<'a> {
    /// The hints' cuts that speak only of the goal's variables, and of a program only if it does.
    pub fn cuts_for(self, goal: &Goal) -> Vec<Formula> {
        let names: Variables = goal.formulas().flat_map(|(_, p)| free_variables(p)).collect();
        let cuts = self.tactic_hints().filter_map(|hint| match hint {
            TacticHint::Cut(cut) => Some(with_our_duration(cut, &names)),
            _ => None,
        });
        let programs: Vec<_> = goal.formulas().filter_map(|(_, p)| Some(modality(p)?.0)).collect();
        let is_useful = |cut: &Formula| {
            modality(cut).map_or(!is_modal(cut), |(a, _)| programs.contains(&a))
                && free_variables(cut).is_subset(&names)
                && !goal.assumptions.contains(cut)
        };
        distinct(cuts.filter(is_useful))
    }

    /// Adds those of the cuts that follow with little effort, in order.
    pub fn with_cuts(self, goal: &Goal, cuts: &[Formula], close: Close<'_, 'a>) -> Tried {
        let show = |search: Self, premise: &Goal| {
            self.meter.within(self.effort() / 2, || search.prove(premise))
        };
        self.with_shown(goal, cuts, &show, close)
    }

    /// Adds those of the cuts that `show` proves, in order. Each is the last alternative of its goal.
    pub fn with_shown(
        self,
        goal: &Goal,
        cuts: &[Formula],
        show: Close<'_, 'a>,
        close: Close<'_, 'a>,
    ) -> Tried {
        let Some((cut, rest)) = cuts.split_first() else { return close(self, goal) };
        let go_on = |search: Self, _, after: &Goal| search.with_shown(after, rest, show, close);
        match show(self.guessing(), &aiming(goal, cut).0) {
            Ok(lemma) => self.closing(goal, assume(goal, cut, lemma), go_on),
            Err(_) => go_on(self, 0, goal),
        }
    }
}

/// Tactics call the duration of a solved ODE `t_`.
fn with_our_duration(cut: &Formula, names: &Variables) -> Formula {
    let ours = names.iter().rfind(|name| name.as_str().starts_with("time_"));
    match (Name::new("t_").filter(|theirs| !names.contains(theirs)), ours) {
        (Some(theirs), Some(ours)) => cut.substitute(&theirs, &Term::var(ours)),
        _ => cut.clone(),
    }
}
