//! The names of the tactics, and what each does with its arguments.

mod arithmetic;
mod differential;
mod functions;
mod liveness;
mod programs;
mod sequents;
mod tubes;

use crate::interpreter::{Interpreter, Outcome};
use crate::syntax::{Call, Text};
use crate::tree::Id;
use dlcert_arithmetic::Arithmetic;
use dlcert_goal::{Derived, Failure, Goal, Part, Position};
use dlcert_tactics::assignment::settle;
use dlcert_tactics::equations::with_old_values;
use dlcert_tactics::rewrite::Rewrite;
use dlcheck::sequent::Side;
use dlcheck::syntax::{Formula, Name, Term};

pub(crate) type Action = fn(&Step) -> Derived;

#[derive(Clone, Copy)]
pub(crate) enum Form {
    /// Works at a position, by default on this side, and leaves one goal.
    At(Side, Action),
    /// Takes no position, and leaves one goal.
    Whole(Action),
    /// Likewise, but works on every goal.
    Each(Action),
    /// Leaves no goal or several, so the script cannot go on without it.
    Split(Option<Side>, Action),
    Strategy(fn(&mut Interpreter, &Call, Id) -> Outcome),
    Arithmetic,
    Search,
    Shows,
    Nothing,
}

/// Each row has the names of one tactic.
type Table = &'static [(&'static str, Form)];

const TABLES: [Table; 7] = [
    sequents::TABLE,
    programs::TABLE,
    differential::TABLE,
    functions::TABLE,
    liveness::TABLE,
    tubes::TABLE,
    arithmetic::TABLE,
];

pub(crate) fn form_of(name: &str) -> Option<Form> {
    let mut rows = TABLES.into_iter().flatten();
    rows.find(|(names, _)| names.split(' ').any(|it| it == name)).map(|(_, form)| *form)
}

pub fn tactic_names() -> impl Iterator<Item = &'static str> {
    TABLES.into_iter().flatten().flat_map(|(names, _)| names.split(' '))
}

/// A call, at one of the positions that it may mean.
pub(crate) struct Step<'s, 'a> {
    pub goal: &'s Goal,
    pub at: &'s Position,
    /// What the locator quotes for the position.
    pub quoted: Option<&'s Part>,
    pub call: &'s Call,
    pub interpreter: &'s Interpreter<'a>,
}

impl<'a> Step<'_, 'a> {
    pub fn arithmetic(&self) -> &'a Arithmetic<'a> {
        self.interpreter.arithmetic
    }

    fn is_usable(&self, formula: &Formula) -> bool {
        self.interpreter.is_usable(self.goal, formula)
    }

    fn part(&self) -> Result<Formula, Failure> {
        self.goal.formula(self.at)
    }

    fn text(&self, index: usize) -> Result<&Text, Failure> {
        self.call.texts.get(index).ok_or_else(|| Failure::inapplicable("an argument is missing"))
    }

    fn formula(&self, index: usize) -> Result<Formula, Failure> {
        self.interpreter.reader.formula(&self.text(index)?.content)
    }

    fn term(&self, index: usize) -> Result<Term, Failure> {
        self.interpreter.reader.term(&self.text(index)?.content)
    }

    fn name(&self, index: usize) -> Result<Name, Failure> {
        self.interpreter.reader.name(&self.text(index)?.content)
    }

    /// Reads an argument that may be left out.
    fn optional<T>(
        &self,
        index: usize,
        read: fn(&Self, usize) -> Result<T, Failure>,
    ) -> Result<Option<T>, Failure> {
        (index < self.call.texts.len()).then(|| read(self, index)).transpose()
    }

    fn last(&self) -> usize {
        self.call.texts.len().saturating_sub(1)
    }

    fn require(&self, fits: bool) -> Result<(), Failure> {
        match fits {
            true => Ok(()),
            false => {
                Err(Failure::inapplicable(format!("the formula at {} has another shape", self.at)))
            }
        }
    }

    /// Rewrites the formula at the position by a law, which is `None` where it does not fit.
    fn by_law<'r>(&self, law: impl FnOnce(&Formula) -> Option<Rewrite<'r>>) -> Derived {
        let rewrite = law(&self.part()?);
        self.require(rewrite.is_some())?;
        let rewritten =
            rewrite.map_or_else(|| Ok(self.goal.clone().into()), |it| it.apply(self.goal, self.at));
        rewritten?.then(|goal| settle(goal, self.at))
    }

    /// Runs a tactic on a formula that may speak of `old` values.
    fn with_old(
        &self,
        goal: Goal,
        at: &Position,
        formula: &Formula,
        tactic: &dyn Fn(&Goal, &Position, &Formula) -> Derived,
    ) -> Derived {
        with_old_values(goal, at, formula, self.arithmetic(), &mut |goal, at, formula| {
            tactic(&goal, at, formula)
        })
    }
}
