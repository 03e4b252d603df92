//! The statement, its definitions and its open goals, in Isabelle.

use super::data;
use super::notation::Printer;
use crate::theory::{Block, Definitions, Stated, Subject, Table, Value};
use dlcheck::definitions::Folded;
use dlcheck::record::Field;
use dlcheck::syntax::Formula;

/// A parameter becomes part of an identifier, which a prime cannot.
pub(super) fn can_write(folded: &Folded) -> bool {
    folded.definitions.iter().flat_map(|it| &it.parameters).all(|x| x.is_plain())
}

/// The formula between its brackets or, if it is too large to read, as data.
pub(super) fn written(
    table: &Table,
    definitions: &Definitions,
    p: &Formula,
    value: &Value,
) -> Block {
    if table.is_readable(value) {
        Printer { definitions, parameters: &[] }.bracketed(&Field::Formula(p.clone()))
    } else {
        Block::text(data::expression(table, value))
    }
}

/// What remains of the certificate's formula when so many goals have been shown.
pub(super) fn after(subject: &Subject, shown: usize) -> String {
    let implied = |rest: String, goal: &Stated| format!("(Imply {} {rest})", goal.name);
    subject.goals[shown..].iter().rfold(subject.statement.name.clone(), implied)
}

/// The names of the equations that `text` proves.
pub(super) fn facts(subject: &Subject) -> Vec<String> {
    let of_model = subject.definitions.used.iter().map(|it| format!("{}_dl_def", it.source.name));
    subject.formulas().map(|it| format!("{}_def", it.name)).chain(of_model).collect()
}

pub(super) fn text(subject: &Subject) -> String {
    let of_model = subject.definitions.used.iter().map(|defined| {
        let (name, body) = (&defined.source.name, &defined.source.body);
        let sort = match body {
            Field::Term(_) => "term",
            Field::Program(_) => "program",
            _ => "formula",
        };
        let types = r"term \<Rightarrow> ".repeat(defined.parameters.len());
        let formals: String = defined.parameters.iter().map(|x| format!(" {x}_dl")).collect();
        let fixed = if formals.is_empty() { String::new() } else { format!(" for{formals}") };
        let printer =
            Printer { definitions: &subject.definitions, parameters: &defined.parameters };
        let parts = vec![Block::text(format!("{name}_dl{formals} =")), printer.bracketed(body)];
        let equation = Block::joined(parts, "").render(3);
        format!("definition {name}_dl :: \"{types}{sort}\" where\n  \"{equation}\"{fixed}\n")
    });
    let none = Definitions::default();
    let scopes = [&subject.definitions].into_iter().chain(std::iter::repeat(&none));
    let formulas =
        subject.formulas().zip(scopes).map(|(Stated { name, formula, value, .. }, scope)| {
            let stated = written(subject.table, scope, formula, value).render(3);
            format!("definition {name} :: formula where \"{name} =\n   {stated}\"\n")
        });
    of_model.chain(formulas).collect::<Vec<_>>().join("\n")
}
