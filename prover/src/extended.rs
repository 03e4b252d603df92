//! The open goals of a reduction to dL, in the logic and the names of the statement.

use crate::OpenGoal;
use dlcert_goal::BROKEN_SUBGOAL;
use dlcert_logics::Spelling;
use dlcheck::certificate::Statement;

/// A reduction gives only a sufficient condition, so a goal that fails says nothing of the statement.
const UNPROVED: &str = "it does not follow";
const NO_ADVICE: &str = "no invariant, potential or witness was found that proves it";
const OWN_NAMES: [&str; 2] = ["budget", "__"];
const LONGEST_QUOTE: usize = 200;

/// Goals that say nothing in the user's terms give way to one that is the statement itself: those
/// with nothing left to show, and those about a name that only the reduction has.
pub(crate) fn respelt(
    goals: Vec<OpenGoal>,
    statement: &Statement,
    spelling: &Spelling,
) -> Vec<OpenGoal> {
    let all = |texts: &[String]| texts.iter().map(|it| spelling.applied_to(it)).collect();
    let each = goals.iter().map(|goal| OpenGoal {
        assumptions: all(&goal.assumptions),
        alternatives: all(&goal.alternatives),
        path: all(&goal.path),
        line: goal.line,
        reason: spelling.applied_to(&goal.reason.replace(BROKEN_SUBGOAL, UNPROVED)),
    });
    let whole = statement.to_string();
    let is_empty = |goal: &OpenGoal| goal.alternatives.iter().all(|it| it == "false");
    let is_foreign = |goal: &OpenGoal| {
        OWN_NAMES.iter().any(|name| goal.to_string().contains(name) && !whole.contains(name))
    };
    let (hidden, mut shown): (Vec<_>, Vec<_>) = each.partition(|it| is_empty(it) || is_foreign(it));
    if let Some(first) = hidden.first() {
        let nearest =
            hidden.iter().find(|it| !is_empty(it) && it.to_string().len() < LONGEST_QUOTE);
        let reason = nearest
            .map_or(NO_ADVICE.into(), |it| format!("{NO_ADVICE}; the nearest attempt needs {it}"));
        let (assumptions, path) = (Vec::new(), Vec::new());
        shown.push(OpenGoal {
            assumptions,
            alternatives: vec![whole.clone()],
            path,
            line: first.line,
            reason,
        });
    }
    shown
}
