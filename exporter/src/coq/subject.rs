//! The statement, its definitions and its open goals, in Coq.

use super::identifiers::{binders, identifier};
use super::notation::{self, Uses};
use crate::theory::{Stated, Subject};
use dlcheck::record::Field;

/// Coq expands the model's definitions itself when it compares the statement with a step.
pub(super) fn text(subject: &Subject) -> Vec<String> {
    let define = |name: &str, text: String| format!("Definition {name} : formula :=\n  {text}.\n");
    let expanded =
        |it: &Stated| define(&it.name, notation::formula(subject.table, it.value).render(2));
    let mut parts = Vec::new();
    if subject.definitions.used.is_empty() {
        parts.push(expanded(&subject.statement));
    } else {
        let each = (0..subject.definitions.used.len()).map(|at| definition(subject, at));
        parts.push(format!("Module Model.\n{}End Model.\n", each.collect::<String>()));
        let uses = Uses { definitions: &subject.definitions, parameters: &[], module: "Model." };
        let folded = notation::folded(&Field::Formula(subject.statement.formula.clone()), uses);
        parts.push(define(&subject.statement.name, folded.render(2)));
    }
    parts.extend(subject.goals.iter().map(expanded));
    parts
}

fn definition(subject: &Subject, position: usize) -> String {
    let source = subject.definitions.used[position].source;
    let sort = match source.body {
        Field::Term(_) => "term",
        Field::Program(_) => "program",
        _ => "formula",
    };
    let parameters = &source.parameters;
    let uses = Uses { definitions: &subject.definitions, parameters, module: "" };
    let formals: Vec<String> = parameters.iter().map(|x| uses.parameter(x)).collect();
    let formals = binders(&formals, "term");
    let body = notation::folded(&source.body, uses).render(2);
    format!("Definition {}{formals} : {sort} :=\n  {body}.\n", identifier(&source.name))
}
