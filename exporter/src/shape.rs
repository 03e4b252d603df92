//! Taking apart a statement of any logic.

use dlcheck::certificate::Statement;
use dlcheck::logics::{Part, parts};
use dlcheck::record::Field;

pub(crate) fn formula_of(statement: &Statement) -> Part {
    match statement {
        Statement::Dl(formula) => Field::Formula(formula.clone()),
        Statement::Extended(extended) => extended.formula().clone(),
        _ => Field::List(Vec::new()),
    }
}

/// The assumptions and the conclusion of a statement, under its leading quantifiers.
pub(crate) fn implication(statement: &Statement) -> (Vec<Part>, Part) {
    let mut rest = formula_of(statement);
    let mut assumed = Vec::new();
    loop {
        rest = match parts(&rest).as_slice() {
            [Field::Word("forall"), _, body] if assumed.is_empty() => owned(body),
            [Field::Word("imply"), assumption, conclusion] => {
                assumed.push(owned(assumption));
                owned(conclusion)
            }
            _ => break,
        };
    }
    (assumed, rest)
}

fn owned(formula: &Field) -> Part {
    match formula {
        Field::Formula(node) => Field::Formula(node.clone()),
        Field::Tree(node) => Field::Tree(node.clone()),
        _ => Field::List(Vec::new()),
    }
}
