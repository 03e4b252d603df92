//! Formulas in the form in which invariants are handled: negations pushed into the comparisons.

use dlcheck::syntax::{Formula, FormulaKind as F, Relation, Term};

/// An equivalent of the formula, or of its negation, with `&` and `|` as its only connectives.
/// Equivalences stay, since expanding nested ones takes exponential room.
pub fn normal_form(formula: &Formula, holds: bool) -> Formula {
    let join = |both: bool, p: Formula, q: Formula| if both { p.and(&q) } else { p.or(&q) };
    match formula.kind() {
        F::True => Formula::truth(holds),
        F::False => Formula::truth(!holds),
        F::Not(p) => normal_form(p, !holds),
        F::And(p, q) => join(holds, normal_form(p, holds), normal_form(q, holds)),
        F::Or(p, q) => join(!holds, normal_form(p, holds), normal_form(q, holds)),
        F::Imply(p, q) => join(!holds, normal_form(p, !holds), normal_form(q, holds)),
        _ if holds => formula.clone(),
        F::Compare(relation, a, b) => a.compare(relation.negated(), b),
        _ => formula.negation(),
    }
}

pub fn disjuncts(formula: &Formula) -> Vec<Formula> {
    match formula.kind() {
        F::Or(p, q) => [disjuncts(p), disjuncts(q)].concat(),
        F::False => vec![],
        _ => vec![formula.clone()],
    }
}

/// The larger side minus the smaller, for every comparison but `!=`, and how that compares with
/// zero: by `=`, `>=` or `>`.
pub fn gap(formula: &Formula) -> Option<(Term, Relation)> {
    let F::Compare(relation, a, b) = formula.kind() else { return None };
    Some(match relation {
        Relation::Eq => (a.minus(b), Relation::Eq),
        Relation::Ge => (a.minus(b), Relation::Ge),
        Relation::Gt => (a.minus(b), Relation::Gt),
        Relation::Le => (b.minus(a), Relation::Ge),
        Relation::Lt => (b.minus(a), Relation::Gt),
        Relation::Ne => return None,
    })
}

pub fn sum(terms: impl IntoIterator<Item = Term>) -> Term {
    terms.into_iter().reduce(|a, b| a.plus(&b)).unwrap_or_else(|| Term::natural(0))
}

pub fn is_equation(formula: &Formula) -> bool {
    matches!(formula.kind(), F::Compare(Relation::Eq, ..))
}
