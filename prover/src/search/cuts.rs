//! The formulas that tactics cut in. Each is used only where it follows from the goal.

use super::engine::Search;
use super::lemmas::without_modal_goals;
use dlcert_algebra::shape::{distinct, free_variables, is_modal, modality};
use dlcert_formats::TacticHint;
use dlcert_goal::{Attempt, apply};
use dlcheck::rules::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::Left;
use dlcheck::syntax::{Formula, Name, Term, Variables};

impl Search<'_> {
    /// The hints' cuts that speak only of the goal's variables, and of a program only if it does.
    pub fn cuts_for(&self, goal: &Sequent) -> Vec<Formula> {
        let names: Variables = goal.0.iter().flat_map(|s| free_variables(&s.formula)).collect();
        let cuts = self.tactic_hints().filter_map(|hint| match hint {
            TacticHint::Cut(cut) => Some(with_our_duration(cut, &names)),
            _ => None,
        });
        let programs: Vec<_> =
            goal.0.iter().filter_map(|s| Some(modality(&s.formula)?.0)).collect();
        let is_useful = |cut: &Formula| {
            modality(cut).map_or(!is_modal(cut), |(a, _)| programs.contains(&a))
                && free_variables(cut).is_subset(&names)
                && !goal.0.contains(&Left.of(cut))
        };
        distinct(cuts.filter(is_useful))
    }

    /// Adds those of the cuts that follow with little effort, in order.
    pub fn with_cuts(
        &self,
        goal: &Sequent,
        cuts: &[Formula],
        close: &dyn Fn(&Sequent) -> Attempt,
    ) -> Attempt {
        let show = |premise: &Sequent| {
            self.meter.within(self.effort / 2, || self.guessing(|| self.prove(premise)))
        };
        with_shown(goal, cuts, &show, close)
    }
}

/// Adds those of the cuts that `show` proves, in order.
pub(super) fn with_shown(
    goal: &Sequent,
    cuts: &[Formula],
    show: &dyn Fn(&Sequent) -> Attempt,
    close: &dyn Fn(&Sequent) -> Attempt,
) -> Attempt {
    let Some((cut, rest)) = cuts.split_first() else { return close(goal) };
    let mut is_shown = false;
    let attempt = apply(goal, Rule::Cut(cut.clone()), |position, premise| match position {
        0 => show(&without_modal_goals(&premise)).inspect(|_| is_shown = true),
        _ => with_shown(&premise, rest, show, close),
    });
    if is_shown { attempt } else { with_shown(goal, rest, show, close) }
}

/// Tactics call the duration of a solved ODE `t_`.
fn with_our_duration(cut: &Formula, names: &Variables) -> Formula {
    let ours = names.iter().rfind(|name| name.as_str().starts_with("time_"));
    match (Name::new("t_").filter(|theirs| !names.contains(theirs)), ours) {
        (Some(theirs), Some(ours)) => cut.substitute(&theirs, &Term::var(ours)),
        _ => cut.clone(),
    }
}
