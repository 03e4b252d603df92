//! The connectives and the structure of a goal, each with the order of formulas that scripts expect.

use crate::lemmas::{exchange, identity};
use crate::tautology::{cases, tautology};
use dlcert_goal::{Derivation, Derived, Failure, Goal, Label, Position, Principal};
use dlcheck::Rule;
use dlcheck::sequent::Side::{self, Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F};

/// The label of a premise that automation is to close.
pub const OBLIGATION: &str = "side condition";

pub fn obligation(goal: Goal) -> Derived {
    Ok(goal.labelled(OBLIGATION).into())
}

pub fn labelled<L: Into<Label> + Clone>(derivation: Derivation, labels: &[L]) -> Derived {
    derivation.cases(|number, goal| match labels.get(number) {
        Some(label) => Ok(goal.labelled(label.clone()).into()),
        None => Ok(goal.into()),
    })
}

/// Takes the outermost connective apart. The cases of a split are labelled with their formulas.
pub fn decompose(goal: &Goal, at: &Position) -> Derived {
    let signed = goal.signed(at)?;
    let rule = Rule::Decompose(signed.clone());
    match (at.side, signed.formula.kind()) {
        _ if !at.is_top() => Err(Failure::inapplicable("it works only on a whole formula")),
        (Right, F::And(p, q)) | (Left, F::Or(p, q) | F::Imply(p, q)) => {
            let split = goal.apply(&rule, Principal::Replaced(at))?;
            let split = if p == q { labelled(split, &["L", "R"])? } else { split };
            labelled(split, &[p, q])
        }
        (side, F::Equiv(p, q)) => {
            let (both, neither) = (p.and(q), p.negation().and(&q.negation()));
            let split = match side {
                Right => goal.apply(&rule, Principal::Removed(at))?,
                Left => {
                    let either = both.or(&neither);
                    let given = [Left.of(&signed.formula), Right.of(&either)];
                    let lemma = tautology(given.map(|it| it.side.of(&goal.meaning(&it.formula))))?;
                    let rule = Rule::Decompose(Left.of(&either));
                    exchange(goal, at, &either, lemma)?
                        .then(|goal| goal.apply(&rule, Principal::Replaced(at)))?
                }
            };
            labelled(split, &[&both, &neither])
        }
        _ if cases(&signed).is_some() => goal.apply(&rule, Principal::Removed(at)),
        _ => Err(Failure::inapplicable("it has no connective to take apart")),
    }
}

/// Its premises are "Show" and "Use".
pub fn cut(goal: &Goal, formula: &Formula) -> Derived {
    labelled(goal.apply(&Rule::Cut(formula.clone()), Principal::Kept)?, &["Show", "Use"])
}

/// "Use" has the formula in the place of the old one, and "Show" has the implication between them.
pub fn cut_in_place(goal: &Goal, at: &Position, new: &Formula) -> Derived {
    let old = goal.top(at)?.clone();
    let implication = if at.side == Right { new.implies(&old) } else { old.implies(new) };
    cut(goal, &implication)?.cases(|number, mut goal| {
        if number == 0 {
            goal.side_mut(at.side).remove(at.index);
            if at.side == Right {
                goal.alternatives[at.index..].rotate_right(1);
            }
            return Ok(goal.into());
        }
        let given = [Left.of(&implication), at.side.of(&old), at.side.opposite().of(new)];
        let lemma = tautology(given.map(|it| it.side.of(&goal.meaning(&it.formula))))?;
        exchange(&goal.clone().hiding(&goal.last(Left)), at, new, lemma)
    })
}

/// Closes a goal that has one formula on both sides, `false` on the left or `true` on the right.
pub fn close(goal: &Goal) -> Derived {
    let sequent = goal.sequent();
    if let Some(both) = sequent.side(Right).find(|p| sequent.0.contains(&Left.of(p))) {
        return Ok(Derivation::Closed(identity(both)?));
    }
    match sequent.0.iter().find(|signed| cases(signed) == Some(0)) {
        Some(constant) => Ok(Derivation::Closed(tautology([constant.clone()])?)),
        None => Err(Failure::inapplicable("no formula stands on both sides")),
    }
}

/// The first formula whose connective leaves one premise, among those that are `wanted`.
pub fn flat_position(goal: &Goal, wanted: &dyn Fn(&Formula) -> bool) -> Option<Position> {
    let mut formulas = goal.formulas();
    formulas.find(|(at, p)| wanted(p) && cases(&at.side.of(p)) == Some(1)).map(|(at, _)| at)
}

/// Takes apart every connective that leaves one premise.
pub fn flatten(goal: Goal, wanted: &dyn Fn(&Formula) -> bool) -> Derived {
    match flat_position(&goal, wanted) {
        Some(at) => decompose(&goal, &at)?.then(|goal| flatten(goal, wanted)),
        None => Ok(goal.into()),
    }
}

/// Shows exactly these formulas, and hides the others. Each must have the meaning of one that the
/// goal shows or hides.
pub fn arranged(goal: Goal, assumptions: Vec<Formula>, alternatives: Vec<Formula>) -> Goal {
    let mut goal = Goal { assumptions, alternatives, ..goal.keeping(|_, _| false) };
    let hidden = dlcert_algebra::shape::distinct(std::mem::take(&mut goal.hidden));
    let is_shown = |side: Side, formula| goal.side(side).contains(formula);
    goal.hidden = hidden.iter().filter(|it| !is_shown(it.side, &it.formula)).cloned().collect();
    goal
}
