//! Connectives, quantifiers, the structure of a goal, and definitions.

use super::Form::{At, Each, Nothing, Shows, Split, Strategy, Whole};
use super::{Step, Table};
use crate::reading::items;
use dlcert_goal::{Derived, Failure, Part, Position};
use dlcert_tactics::assignment::swap;
use dlcert_tactics::lemmas::exchange;
use dlcert_tactics::propositional::{cut, cut_in_place, decompose};
use dlcert_tactics::quantifiers::{instantiate, renamed, replace, skolemise};
use dlcert_tactics::rewrite::axioms::{by_connectives, negation_pushed};
use dlcert_tactics::rewrite::simplify::absorbed;
use dlcert_tactics::tautology::tautology;
use dlcheck::sequent::Side::{self, Left, Right};
use dlcheck::syntax::{FormulaKind as F, Name, Term};
use std::sync::Arc;

pub(super) const TABLE: Table = &[
    ("nil skip partial pending useSolver", Nothing),
    ("print todo", Shows),
    ("done", Strategy(|_, _, _| Err(Failure::inapplicable("a goal is still open")))),
    ("label", Each(|it| Ok(it.goal.clone().labelled(it.text(0)?.content.as_str()).into()))),
    ("implyR", At(Right, |it| connective(it, Right, |kind| matches!(kind, F::Imply(..))))),
    ("orR", At(Right, |it| connective(it, Right, |kind| matches!(kind, F::Or(..))))),
    ("notR", At(Right, |it| connective(it, Right, |kind| matches!(kind, F::Not(_))))),
    ("andL", At(Left, |it| connective(it, Left, |kind| matches!(kind, F::And(..))))),
    ("notL", At(Left, |it| connective(it, Left, |kind| matches!(kind, F::Not(_))))),
    ("andR", Split(Some(Right), |it| connective(it, Right, |kind| matches!(kind, F::And(..))))),
    ("equivR", Split(Some(Right), |it| connective(it, Right, |kind| matches!(kind, F::Equiv(..))))),
    ("orL", Split(Some(Left), |it| connective(it, Left, |kind| matches!(kind, F::Or(..))))),
    ("implyL", Split(Some(Left), |it| connective(it, Left, |kind| matches!(kind, F::Imply(..))))),
    ("equivL", Split(Some(Left), |it| connective(it, Left, |kind| matches!(kind, F::Equiv(..))))),
    ("implyRi", Whole(join_implication)),
    ("cut", Split(None, |it| cut(it.goal, &it.formula(0)?))),
    ("cutR", Split(Some(Right), |it| cut_in_place(it.goal, it.at, &it.formula(0)?))),
    ("cutL", Split(Some(Left), |it| cut_in_place(it.goal, it.at, &it.formula(0)?))),
    ("hideL hide", At(Left, hide)),
    ("hideR", At(Right, hide)),
    ("cohideR cohide", At(Right, |it| keep(it, |at| at == it.at))),
    ("cohideL", At(Left, |it| keep(it, |at| at == it.at))),
    ("cohideOnlyR", At(Right, |it| keep(it, |at| at == it.at || at.side == Left))),
    ("cohideOnlyL", At(Left, |it| keep(it, |at| at == it.at || at.side == Right))),
    ("hideFactsAbout", Whole(hide_facts)),
    (
        "id close closeId closeT closeF closeTrue closeFalse",
        Split(None, |it| it.interpreter.close(it.goal)),
    ),
    ("prop", Strategy(|it, call, id| it.prop(call, id))),
    ("propClose propAuto", Strategy(|it, call, id| it.prop_close(call, id))),
    ("allR", At(Right, |it| skolemise(it.goal, it.at, quoted_name(it).as_ref()))),
    ("existsL", At(Left, |it| skolemise(it.goal, it.at, quoted_name(it).as_ref()))),
    ("allL", At(Left, instance)),
    ("existsR", At(Right, instance)),
    ("allLkeep", At(Left, instance_beside)),
    ("existsRmon", Split(Some(Right), stronger_body)),
    ("uniformRename", Whole(|it| swap(it.goal, &it.name(0)?, &it.name(1)?))),
    (
        "boundRename",
        At(Right, |it| renamed(it.goal, &it.part()?, &it.name(it.last())?).apply(it.goal, it.at)),
    ),
    ("trueAnd andTrue trueImply implyTrue", At(Right, absorb)),
    ("notAnd notOr notImply notAll notExists doubleNegation", At(Right, push_negation)),
    (
        "notEqual notNotEqual notGreater notGreaterEqual notLess notLessEqual",
        At(Right, push_negation),
    ),
    (
        "expand",
        Each(|it| {
            Ok(it.name(0).map(|name| it.goal.clone().expanding(&|other| *other == name))?.into())
        }),
    ),
    ("expandAllDefs", Each(|it| Ok(it.goal.clone().expanding(&|_| true).into()))),
    ("US", Each(substitute)),
    ("useLemma useLemmaAt", Strategy(|it, call, id| it.use_lemma(call, id))),
];

fn connective(step: &Step, side: Side, fits: fn(&F) -> bool) -> Derived {
    step.require(step.at.side == side && fits(step.goal.top(step.at)?.kind()))?;
    decompose(step.goal, step.at)
}

fn hide(step: &Step) -> Derived {
    keep(step, |at| !at.is_in_formula_of(step.at))
}

fn keep(step: &Step, is_kept: impl Fn(&Position) -> bool) -> Derived {
    step.goal.top(step.at)?;
    Ok(step.goal.clone().keeping(|at, _| is_kept(at)).into())
}

fn hide_facts(step: &Step) -> Derived {
    let names: Vec<Name> = items(step.text(0)?)
        .map(|it| step.interpreter.reader.name(it))
        .collect::<Result<_, _>>()?;
    Ok(step
        .goal
        .clone()
        .keeping(|_, fact| !step.goal.meaning(fact).any_free(&mut |x| names.contains(x)))
        .into())
}

/// The converse of `implyR`, by default for the first formula of each side.
fn join_implication(step: &Step) -> Derived {
    let position = |side| match step.call.locators.iter().find(|locator| locator.side == side) {
        Some(locator) => {
            Ok(step.interpreter.locating(true).candidates(step.goal, locator)?.remove(0).at)
        }
        None => Ok::<_, Failure>(Position::new(side, 0)),
    };
    let (left, right) = (position(Left)?, position(Right)?);
    let (known, wanted) = (step.goal.top(&left)?, step.goal.top(&right)?);
    let joined = known.implies(wanted);
    let lemma = tautology(
        [Left.of(&joined), Left.of(known), Right.of(wanted)]
            .map(|it| it.side.of(&step.goal.meaning(&it.formula))),
    )?;
    exchange(&step.goal.clone().hiding(&left), &right, &joined, lemma)
}

/// The bound name as the locator spells it, which is the one that later steps use.
fn quoted_name(step: &Step) -> Option<Name> {
    let Some(Part::Formula(quoted)) = step.quoted else { return None };
    let (F::Forall(name, _) | F::Exists(name, _)) = quoted.kind() else { return None };
    Some(name.clone())
}

fn instance(step: &Step) -> Derived {
    let term = step
        .optional(step.last(), Step::term)?
        .or_else(|| quoted_name(step).as_ref().map(Term::var));
    instantiate(step.goal, step.at, term.as_ref())
}

fn instance_beside(step: &Step) -> Derived {
    let mut goal = step.goal.clone();
    goal.assumptions.push(step.goal.top(step.at)?.clone());
    instance(&Step { goal: &goal, at: &goal.last(Left), ..*step })
}

fn stronger_body(step: &Step) -> Derived {
    let part = step.part()?;
    step.require(matches!(part.kind(), F::Exists(..)))?;
    let named = match (part.kind(), quoted_name(step)) {
        (F::Exists(own, _), Some(name)) if *own != name => {
            renamed(step.goal, &part, &name).apply(step.goal, step.at)?
        }
        _ => step.goal.clone().into(),
    };
    let body = step.formula(0)?;
    named.then(|goal| replace(&goal, &step.at.below(&[0]), &body))
}

fn absorb(step: &Step) -> Derived {
    step.by_law(|part| Some(absorbed(part)).filter(|it| it.to != it.from))
}

fn push_negation(step: &Step) -> Derived {
    step.by_law(|part| Some(negation_pushed(part, 1)).filter(|it| it.to != it.from))
}

/// `!!P` for `P`, or `P` for `!!P`.
pub(super) fn double_negation(step: &Step, adds: bool) -> Derived {
    match adds {
        true => step.by_law(|part| Some(by_connectives(part, &part.negation().negation()))),
        false => push_negation(step),
    }
}

/// Expands symbols that the model defines. Others get their definition here, which serves those
/// that only the script uses.
fn substitute(step: &Step) -> Derived {
    let pairs = items(step.text(0)?).map(|pair| step.interpreter.reader.substitution_pair(pair));
    let (mut goal, pairs) = (step.goal.clone(), pairs.collect::<Result<Vec<_>, _>>()?);
    let new = pairs.iter().filter(|(name, _)| step.goal.definitions.get(name).is_none());
    goal.definitions = Arc::new(goal.definitions.with(new.cloned()));
    if goal.whole_sequent() != step.goal.whole_sequent() {
        return Err(Failure::inapplicable(
            "it gives a meaning to a symbol that the goal leaves open",
        ));
    }
    Ok(goal.expanding(&|name| pairs.iter().any(|(own, _)| own == name)).into())
}
