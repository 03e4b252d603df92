//! What a theory is about: the statement as its model has it, and the goals that are still open.

use super::data;
use super::notation::Printer;
use crate::theory::{Block, Definitions, Table, Theory, Value};
use dlcert_formats::Conditional;
use dlcheck::record::Field;
use dlcheck::syntax::{Formula, FormulaKind as F};

/// A formula that the theory defines as a constant.
pub(super) struct Named<'a> {
    pub(super) name: String,
    pub(super) formula: Formula,
    value: &'a Value,
    pub(super) is_readable: bool,
}

pub(super) struct Subject<'a> {
    pub(super) definitions: Definitions<'a>,
    /// Folded, if there are definitions.
    pub(super) statement: Named<'a>,
    pub(super) goals: Vec<Named<'a>>,
    table: &'a Table,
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

/// What follows so many implications.
fn consequence(p: &Formula, count: usize) -> Option<&Formula> {
    (0..count).try_fold(p, |p, _| if let F::Imply(_, q) = p.kind() { Some(q) } else { None })
}

impl<'a> Subject<'a> {
    pub(super) fn of(theory: &'a Theory, obligation: &Formula) -> Subject<'a> {
        let table = &theory.table;
        let named = |name, formula: &Formula, value| Named {
            name,
            formula: formula.clone(),
            value,
            is_readable: table.is_readable(value),
        };
        let conditional = Conditional::of(theory.certificate);
        let (mut goals, mut rest) = (Vec::new(), &theory.statement);
        for goal in conditional.iter().flat_map(|it| &it.goals) {
            let Some((_, [first, then])) = table.parts(rest) else {
                unreachable!("goals are implied from")
            };
            goals.push(named(format!("open_goal_{}", goals.len() + 1), goal, first));
            rest = then;
        }
        let name = if theory.is_obligation { "obligation" } else { "statement" };
        let expanded = conditional.as_ref().map_or(obligation, |it| &it.statement);
        let mut statement = named(name.into(), expanded, rest);
        let mut definitions = Definitions::default();
        if let Some(folded) = theory.certificate.folded.as_ref().filter(|_| statement.is_readable)
            && let Some(short) = consequence(&folded.statement, goals.len())
            && folded.definitions.iter().flat_map(|it| &it.parameters).all(|x| x.is_plain())
        {
            (statement.formula, definitions) = (short.clone(), Definitions::of(folded));
        }
        Subject { definitions, statement, goals, table }
    }

    fn formulas(&self) -> impl Iterator<Item = &Named<'a>> {
        [&self.statement].into_iter().chain(&self.goals)
    }

    /// If not, it refers to the certificate's nodes.
    pub(super) fn is_readable(&self) -> bool {
        self.formulas().all(|it| it.is_readable)
    }

    /// What remains of the certificate's formula when so many goals have been shown.
    pub(super) fn after(&self, shown: usize) -> String {
        let implied = |rest: String, goal: &Named| format!("(Imply {} {rest})", goal.name);
        self.goals[shown..].iter().rfold(self.statement.name.clone(), implied)
    }

    /// The names of the equations that `text` proves.
    pub(super) fn facts(&self) -> Vec<String> {
        let of_model = self.definitions.used.iter().map(|it| format!("{}_dl_def", it.source.name));
        self.formulas().map(|it| format!("{}_def", it.name)).chain(of_model).collect()
    }

    pub(super) fn text(&self) -> String {
        let of_model = self.definitions.used.iter().map(|defined| {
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
                Printer { definitions: &self.definitions, parameters: &defined.parameters };
            let parts = vec![Block::text(format!("{name}_dl{formals} =")), printer.bracketed(body)];
            let equation = Block::joined(parts, "").render(3);
            format!("definition {name}_dl :: \"{types}{sort}\" where\n  \"{equation}\"{fixed}\n")
        });
        let none = Definitions::default();
        let scopes = [&self.definitions].into_iter().chain(std::iter::repeat(&none));
        let formulas =
            self.formulas().zip(scopes).map(|(Named { name, formula, value, .. }, scope)| {
                let stated = written(self.table, scope, formula, value).render(3);
                format!("definition {name} :: formula where \"{name} =\n   {stated}\"\n")
            });
        of_model.chain(formulas).collect::<Vec<_>>().join("\n")
    }
}
