//! What a theory is about: the statement as its model has it, and the goals that are still open.

use super::identifiers::{binders, identifier};
use super::notation::{self, Uses};
use crate::theory::{Definitions, Table, Theory, Value};
use dlcert_formats::Conditional;
use dlcheck::record::Field;
use dlcheck::syntax::{Formula, FormulaKind as F};

/// A formula that the theory defines by name.
pub(super) struct Stated<'a> {
    pub(super) name: String,
    pub(super) formula: Formula,
    /// The same with no definition in it.
    value: &'a Value,
    pub(super) is_readable: bool,
}

pub(super) struct Subject<'a> {
    pub(super) definitions: Definitions<'a>,
    /// Folded, if there are definitions.
    pub(super) statement: Stated<'a>,
    pub(super) goals: Vec<Stated<'a>>,
    table: &'a Table,
}

/// What follows so many implications.
fn consequence(p: &Formula, count: usize) -> Option<&Formula> {
    (0..count).try_fold(p, |p, _| if let F::Imply(_, q) = p.kind() { Some(q) } else { None })
}

impl<'a> Subject<'a> {
    pub(super) fn of(theory: &'a Theory, obligation: &Formula) -> Subject<'a> {
        let table = &theory.table;
        let stated = |name, formula: &Formula, value| Stated {
            name,
            formula: formula.clone(),
            value,
            is_readable: table.is_readable(value),
        };
        let conditional = Conditional::of(theory.certificate);
        let (mut goals, mut rest) = (Vec::new(), &theory.statement);
        for goal in conditional.iter().flat_map(|it| &it.goals) {
            let Some((_, [first, then])) = table.parts(rest) else {
                unreachable!("each goal stands before an implication")
            };
            goals.push(stated(format!("open_goal_{}", goals.len() + 1), goal, first));
            rest = then;
        }
        let name = if theory.is_obligation { "obligation" } else { "statement" };
        let expanded = conditional.as_ref().map_or(obligation, |it| &it.statement);
        let (mut statement, mut definitions) =
            (stated(name.into(), expanded, rest), Definitions::default());
        if let Some(folded) = theory.certificate.folded.as_ref().filter(|_| statement.is_readable)
            && let Some(short) = consequence(&folded.statement, goals.len())
        {
            (statement.formula, definitions) = (short.clone(), Definitions::of(folded));
        }
        Subject { definitions, statement, goals, table }
    }

    /// If not, the text refers to the certificate's nodes.
    pub(super) fn is_readable(&self) -> bool {
        self.goals.iter().chain([&self.statement]).all(|it| it.is_readable)
    }

    /// Coq expands the model's definitions itself when it compares the statement with a step.
    pub(super) fn text(&self) -> Vec<String> {
        let define =
            |name: &str, text: String| format!("Definition {name} : formula :=\n  {text}.\n");
        let expanded =
            |it: &Stated| define(&it.name, notation::formula(self.table, it.value).render(2));
        let mut parts = Vec::new();
        if self.definitions.used.is_empty() {
            parts.push(expanded(&self.statement));
        } else {
            let each = (0..self.definitions.used.len()).map(|at| self.definition(at));
            parts.push(format!("Module Model.\n{}End Model.\n", each.collect::<String>()));
            let uses = Uses { definitions: &self.definitions, parameters: &[], module: "Model." };
            let folded = notation::folded(&Field::Formula(self.statement.formula.clone()), uses);
            parts.push(define(&self.statement.name, folded.render(2)));
        }
        parts.extend(self.goals.iter().map(expanded));
        parts
    }

    fn definition(&self, position: usize) -> String {
        let source = self.definitions.used[position].source;
        let sort = match source.body {
            Field::Term(_) => "term",
            Field::Program(_) => "program",
            _ => "formula",
        };
        let parameters = &source.parameters;
        let uses = Uses { definitions: &self.definitions, parameters, module: "" };
        let formals: Vec<String> = parameters.iter().map(|x| uses.parameter(x)).collect();
        let formals = binders(&formals, "term");
        let body = notation::folded(&source.body, uses).render(2);
        format!("Definition {}{formals} : {sort} :=\n  {body}.\n", identifier(&source.name))
    }
}
