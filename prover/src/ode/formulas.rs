//! Formulas in the form in which invariants are handled: negations pushed into the comparisons.

use dlcheck::syntax::{Formula, FormulaKind as F, Relation, Term};

/// What a comparison says of its larger side minus its smaller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    Zero,
    Nonnegative,
    Positive,
}

/// An equivalent of the formula, or of its negation, with `&` and `|` as its only connectives.
/// Equivalences stay, since expanding nested ones takes exponential room.
pub(super) fn normal_form(formula: &Formula, holds: bool) -> Formula {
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

pub(super) fn disjuncts(formula: &Formula) -> Vec<Formula> {
    match formula.kind() {
        F::Or(p, q) => [disjuncts(p), disjuncts(q)].concat(),
        F::False => vec![],
        _ => vec![formula.clone()],
    }
}

/// The larger side minus the smaller, for every comparison but `!=`.
pub(super) fn gap(formula: &Formula) -> Option<(Term, Sign)> {
    let F::Compare(relation, a, b) = formula.kind() else { return None };
    Some(match relation {
        Relation::Eq => (a.minus(b), Sign::Zero),
        Relation::Ge => (a.minus(b), Sign::Nonnegative),
        Relation::Gt => (a.minus(b), Sign::Positive),
        Relation::Le => (b.minus(a), Sign::Nonnegative),
        Relation::Lt => (b.minus(a), Sign::Positive),
        Relation::Ne => return None,
    })
}

pub(super) fn sum(terms: impl IntoIterator<Item = Term>) -> Term {
    terms.into_iter().reduce(|a, b| a.plus(&b)).unwrap_or_else(|| Term::natural(0))
}

pub(super) fn is_equation(formula: &Formula) -> bool {
    matches!(formula.kind(), F::Compare(Relation::Eq, ..))
}
