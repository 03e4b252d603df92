//! What to try next at a loop or an ODE, in the words of the model.

use crate::Advice;
use crate::paths::open_goals;
use dlcert_algebra::shape::conjunction;
use dlcert_auto::findings::{Failed, Findings};
use dlcert_formats::Places;
use dlcert_goal::{Derivation, Failure};
use dlcheck::syntax::{Formula, ProgramForm as P, Variables};

/// Of the places where one candidate fails.
const MOST_PLACES: usize = 3;

/// `None` if there is nothing to say, or if the model does not write the program.
pub(crate) fn advice(found: &Findings, own: &Variables, places: &Places) -> Option<Advice> {
    let line = places.line_of_program(&found.program)?;
    let is_loop = matches!(found.program.form(), P::Loop(_));
    let is_readable = |fact: &&Formula| !fact.any_free(&mut |x| !own.contains(x));
    let held: Vec<Formula> = found.held.iter().filter(is_readable).cloned().collect();
    (!held.is_empty() || !found.failed.is_empty()).then_some(())?;
    let label = |fact: &Formula| match found.hinted.contains(fact) {
        true => format!("the hint {fact}"),
        false => fact.to_string(),
    };
    let mut remarks: Vec<String> =
        held.iter().map(|fact| format!("{} holds", label(fact))).collect();
    for failed in &found.failed {
        let fault = match (failed.is_at_start, is_loop) {
            (true, _) => "is not shown to hold when the loop starts",
            (false, true) => "is not shown to be kept by the loop's body",
            (false, false) => "is not shown to hold along the ODE",
        };
        let use_of =
            if found.hinted.contains(&failed.formula) { ", so it is of no use yet" } else { "" };
        remarks.push(format!("{} {fault}{use_of}", label(&failed.formula)));
        for goal in open_goals(&failed.partial, places, own, false).iter().take(MOST_PLACES) {
            let place = if goal.path.is_empty() {
                String::new()
            } else {
                format!("in {}: ", goal.path.join(", "))
            };
            remarks.push(format!("  {place}{}", goal.reason));
        }
    }
    remarks.push(format!("next: {}", next_step(&found.failed, is_loop)));
    let listed = match is_loop {
        true => conjunction(&held).to_string(),
        false => held.iter().map(Formula::to_string).collect::<Vec<_>>().join(", "),
    };
    Some(Advice {
        program: if is_loop { "loop" } else { "ODE" }.into(),
        line,
        annotation: (!held.is_empty()).then(|| format!("@invariant({listed})")),
        remarks,
    })
}

fn next_step(failed: &[Failed], is_loop: bool) -> &'static str {
    let has_state = |partial: &Derivation| {
        partial.open_goals().iter().any(|(_, why)| matches!(why, Some(Failure::False(_))))
    };
    match failed.iter().find(|it| has_state(&it.partial)).or(failed.first()) {
        Some(Failed { is_at_start: true, .. }) => {
            "weaken what fails at the start, or assume more before the loop"
        }
        Some(it) if has_state(&it.partial) => {
            "if a run can reach that state, the model has a fault in that place; if none can, add a \
             fact that rules the state out to the annotation"
        }
        Some(_) if is_loop => {
            "annotate the ODE in that place with facts that hold along it, or raise --timeout"
        }
        Some(_) => "put a fact before the hint that makes its derivative's sign plain, or drop it",
        None if is_loop => "add a fact to the annotation from which the open goals follow",
        None => "add a quantity that the ODE keeps or lowers, compared with its old(...) value",
    }
}
