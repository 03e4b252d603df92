//! The open goals of a reduction to dL, in the logic and the names of the statement.

use crate::OpenGoal;
use dlcert_goal::BROKEN_SUBGOAL;
use dlcert_logics::Spelling;
use dlcheck::certificate::Statement;

/// A reduction gives only a sufficient condition, so a goal that fails says nothing of the statement.
const UNPROVED: &str = "it does not follow";
const NO_ADVICE: &str = "no invariant, potential or witness was found that proves it";

/// A goal with nothing left to show stands for a part that got no advice. If all are such, the
/// statement itself is what stays open.
pub(crate) fn respelt(
    goals: Vec<OpenGoal>,
    statement: &Statement,
    spelling: &Spelling,
) -> Vec<OpenGoal> {
    let is_empty = |goal: &OpenGoal| goal.alternatives.iter().all(|it| it == "false");
    if goals.iter().all(is_empty) {
        let (alternatives, line) =
            (vec![statement.to_string()], goals.iter().find_map(|it| it.line));
        return vec![OpenGoal {
            assumptions: Vec::new(),
            alternatives,
            path: Vec::new(),
            line,
            reason: NO_ADVICE.into(),
        }];
    }
    let all = |texts: &[String]| texts.iter().map(|it| spelling.applied_to(it)).collect();
    let each = goals.iter().map(|goal| OpenGoal {
        assumptions: all(&goal.assumptions),
        alternatives: all(&goal.alternatives),
        path: all(&goal.path),
        line: goal.line,
        reason: spelling.applied_to(&goal.reason.replace(BROKEN_SUBGOAL, UNPROVED)),
    });
    each.collect()
}
