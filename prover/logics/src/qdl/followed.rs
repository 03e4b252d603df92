//! Advice for the reduction of format 1: which objects to follow, and the model's invariants as those objects see them.

use crate::survey::{Survey, name_in, owned};
use crate::{Advice, piece};
use dlcert_algebra::shape::distinct;
use dlcheck::Budget;
use dlcheck::logics::{Logic, Part, parts, project_formula};
use dlcheck::record::Field::{self, Word};
use dlcheck::syntax::{Formula, FormulaKind as F, Name};

pub(super) fn advice(survey: &Survey) -> (Vec<Advice>, Vec<Formula>) {
    let follow = |sort: &Name| piece(Logic::Qdl, "follow", &Field::text(sort), Vec::new());
    let advice: Advice = needed(survey.statement.formula()).iter().filter_map(follow).collect();
    let annotations = survey.hints.extended.iter();
    let mut candidates: Vec<Part> =
        annotations.filter_map(|it| conjoined(&it.invariants)).collect();
    candidates.extend(survey.nodes(&["box"]).iter().filter_map(|node| owned(parts(node).last()?)));
    if let [Word("imply"), assumption, _] = parts(survey.statement.formula()).as_slice() {
        candidates.extend(owned(assumption));
    }
    let views = candidates.iter().flat_map(|formula| {
        [as_goal(survey, &advice, formula), as_assumption(survey, &advice, formula)]
    });
    let invariants = distinct(views.flatten());
    (vec![advice], invariants)
}

/// A sort for each universal quantifier that stands for an arbitrary object. Conjuncts share them.
fn needed(formula: &Field) -> Vec<Name> {
    match parts(formula).as_slice() {
        [Word("forall_objects"), _, sort, p] => {
            name_in(sort).into_iter().chain(needed(p)).collect()
        }
        [Word("imply" | "or" | "forall" | "box"), _, p] => needed(p),
        [Word("and" | "equiv"), p, q] => {
            let (first, mut more) = (needed(p), needed(q));
            for sort in &first {
                more.iter().position(|it| it == sort).map(|position| more.remove(position));
            }
            [first, more].concat()
        }
        _ => Vec::new(),
    }
}

fn connected(record: &[Field]) -> Option<Part> {
    Logic::Qdl.node(record, &dlcert_formats::steps::limits()).ok()
}

pub(super) fn conjoined(formulas: &[Part]) -> Option<Part> {
    let (last, rest) = formulas.split_last()?;
    rest.iter()
        .try_rfold(last.clone(), |all, formula| connected(&[Word("and"), formula.clone(), all]))
}

/// The instance in which each quantifier stands for an object of its own.
fn as_goal(survey: &Survey, advice: &Advice, formula: &Part) -> Option<Formula> {
    let projected = project_formula(
        survey.statement,
        advice,
        formula,
        &mut Budget::new(&dlcert_formats::steps::limits()),
    );
    match projected.ok()?.kind() {
        F::Imply(_, instance) => Some(instance.clone()),
        _ => None,
    }
}

/// All instances by the followed objects.
fn as_assumption(survey: &Survey, advice: &Advice, formula: &Part) -> Option<Formula> {
    match as_goal(survey, advice, &connected(&[Word("not"), formula.clone()])?)?.kind() {
        F::Not(instances) => Some(instances.clone()),
        _ => None,
    }
}
