//! Connectives that leave out what is plainly true or false, such as the tests on locations.

use dlcheck::syntax::{Formula, FormulaKind as F};

/// The conjunction, without the parts that are plainly true.
pub fn both(p: &Formula, q: &Formula) -> Formula {
    match (p.kind(), q.kind()) {
        (F::False, _) | (_, F::True) => p.clone(),
        (_, F::False) | (F::True, _) => q.clone(),
        _ => p.and(q),
    }
}

/// The disjunction, without the parts that are plainly false.
pub fn either(p: &Formula, q: &Formula) -> Formula {
    match (p.kind(), q.kind()) {
        (F::True, _) | (_, F::False) => p.clone(),
        (_, F::True) | (F::False, _) => q.clone(),
        _ => p.or(q),
    }
}

pub fn not(p: &Formula) -> Formula {
    match p.kind() {
        F::True | F::False => Formula::truth(*p.kind() == F::False),
        _ => p.negation(),
    }
}

pub fn all(parts: impl DoubleEndedIterator<Item = Formula>) -> Formula {
    parts.rfold(Formula::truth(true), |rest, part| both(&part, &rest))
}

pub fn conjuncts(formula: &Formula) -> Vec<Formula> {
    let (mut parts, mut pending) = (Vec::new(), vec![formula]);
    while let Some(formula) = pending.pop() {
        match formula.kind() {
            F::And(p, q) => pending.extend([q, p]),
            F::True => {}
            _ => parts.push(formula.clone()),
        }
    }
    parts
}
