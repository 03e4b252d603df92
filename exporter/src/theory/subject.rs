//! What a theory is about: the statement as its model has it, and the goals that are still open.

use super::{Definitions, Table, Theory, Value};
use dlcert_formats::Conditional;
use dlcheck::certificate::{Certificate, Statement};
use dlcheck::definitions::Folded;
use dlcheck::syntax::{Formula, FormulaKind as F};

/// A formula that the theory defines by name.
pub(crate) struct Stated<'a> {
    pub(crate) name: String,
    pub(crate) formula: Formula,
    /// The same with no definition in it.
    pub(crate) value: &'a Value,
    pub(crate) is_readable: bool,
}

pub(crate) struct Subject<'a> {
    pub(crate) definitions: Definitions<'a>,
    /// Folded, if there are definitions.
    pub(crate) statement: Stated<'a>,
    pub(crate) goals: Vec<Stated<'a>>,
    pub(crate) table: &'a Table,
}

/// The formulas from which the certificate derives its statement.
pub(crate) fn open_goals(certificate: &Certificate) -> Vec<Formula> {
    match &certificate.statement {
        Statement::Extended(statement) => statement.granted().0,
        _ => Conditional::of(certificate).map_or(Vec::new(), |it| it.goals),
    }
}

/// What follows so many implications.
fn consequence(p: &Formula, count: usize) -> Option<&Formula> {
    (0..count).try_fold(p, |p, _| if let F::Imply(_, q) = p.kind() { Some(q) } else { None })
}

impl<'a> Subject<'a> {
    /// The statement stays folded if the prover's syntax `can_write` its definitions.
    pub(crate) fn of(
        theory: &'a Theory,
        obligation: &Formula,
        can_write: fn(&Folded) -> bool,
    ) -> Subject<'a> {
        let table = &theory.table;
        let stated = |name, formula: &Formula, value| Stated {
            name,
            formula: formula.clone(),
            value,
            is_readable: table.is_readable(value),
        };
        let (mut goals, mut rest) = (Vec::new(), &theory.statement);
        for goal in &open_goals(theory.certificate) {
            let Some((_, [first, then])) = table.parts(rest) else {
                unreachable!("each goal stands before an implication")
            };
            goals.push(stated(format!("open_goal_{}", goals.len() + 1), goal, first));
            rest = then;
        }
        let name = if theory.is_obligation { "obligation" } else { "statement" };
        let expanded = consequence(obligation, goals.len()).unwrap_or(obligation);
        let (mut statement, mut definitions) =
            (stated(name.into(), expanded, rest), Definitions::default());
        if let Some(folded) = theory.certificate.folded.as_ref().filter(|_| statement.is_readable)
            && let Some(short) = consequence(&folded.statement, goals.len())
            && can_write(folded)
        {
            (statement.formula, definitions) = (short.clone(), Definitions::of(folded));
        }
        Subject { definitions, statement, goals, table }
    }

    pub(crate) fn formulas(&self) -> impl Iterator<Item = &Stated<'a>> {
        [&self.statement].into_iter().chain(&self.goals)
    }

    /// If not, the text refers to the certificate's nodes.
    pub(crate) fn is_readable(&self) -> bool {
        self.formulas().all(|it| it.is_readable)
    }
}
