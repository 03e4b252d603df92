//! A goal: two ordered lists of formulas, and the path that led to it.

use crate::pending::view;
use crate::{Definitions, Position};
use dlcheck::sequent::{Sequent, Side, Signed};
use dlcheck::syntax::{Formula, Name};
use std::fmt;
use std::sync::Arc;

/// Says that if all assumptions hold, then one of the alternatives does.
#[derive(Clone, Debug, Default)]
pub struct Goal {
    pub assumptions: Vec<Formula>,
    pub alternatives: Vec<Formula>,
    /// Formulas that a proof may still use, though they have no position and are not shown.
    pub hidden: Vec<Signed>,
    /// Equations that hold the values of pending assignments while one tactic runs.
    pub bindings: Vec<Binding>,
    pub definitions: Arc<Definitions>,
    /// The cases that led here, outermost first.
    pub trail: Vec<Label>,
}

#[derive(Clone, Debug)]
pub struct Binding {
    /// `x = e`.
    pub equation: Formula,
    /// The stand-in that holds the earlier value of `x`.
    pub earlier: Name,
}

/// The name of one case of a step.
#[derive(Clone, Debug, PartialEq)]
pub enum Label {
    Word(String),
    Formula(Formula),
}

impl Goal {
    /// The goal `|- formula`.
    pub fn new(formula: &Formula, definitions: Arc<Definitions>) -> Goal {
        Goal { alternatives: vec![formula.clone()], definitions, ..Goal::default() }
    }

    /// A goal with nothing folded.
    pub fn of(sequent: &Sequent) -> Goal {
        Goal {
            assumptions: sequent.side(Side::Left).cloned().collect(),
            alternatives: sequent.side(Side::Right).cloned().collect(),
            ..Goal::default()
        }
    }

    pub fn side(&self, side: Side) -> &[Formula] {
        if side == Side::Left { &self.assumptions } else { &self.alternatives }
    }

    pub fn side_mut(&mut self, side: Side) -> &mut Vec<Formula> {
        if side == Side::Left { &mut self.assumptions } else { &mut self.alternatives }
    }

    /// The formulas of one side, in order, each with its position.
    pub fn on(&self, side: Side) -> impl DoubleEndedIterator<Item = (Position, &Formula)> {
        let formulas = self.side(side).iter().enumerate();
        formulas.map(move |(index, formula)| (Position::new(side, index), formula))
    }

    /// The assumptions and then the alternatives.
    pub fn formulas(&self) -> impl DoubleEndedIterator<Item = (Position, &Formula)> {
        self.on(Side::Left).chain(self.on(Side::Right))
    }

    /// The position of the formula that was added last to a side.
    pub fn last(&self, side: Side) -> Position {
        Position::new(side, self.side(side).len().saturating_sub(1))
    }

    pub fn meaning(&self, formula: &Formula) -> Formula {
        self.definitions.meaning(formula)
    }

    /// What is shown of the goal, as the checker sees it.
    pub fn sequent(&self) -> Sequent {
        let bound = self.bindings.iter().map(|binding| (Side::Left, &binding.equation));
        let shown = self.formulas().map(|(at, formula)| (at.side, formula));
        distinct(bound.chain(shown).map(|(side, formula)| side.of(&self.meaning(formula))))
    }

    /// All that a proof of the goal may use.
    pub fn whole_sequent(&self) -> Sequent {
        let hidden = self.hidden.iter().map(|it| it.side.of(&self.meaning(&it.formula)));
        distinct(hidden.chain(self.sequent().0))
    }

    /// Hides each formula that is not `kept`.
    pub fn keeping(mut self, mut kept: impl FnMut(&Position, &Formula) -> bool) -> Goal {
        for side in [Side::Left, Side::Right] {
            for (index, formula) in std::mem::take(self.side_mut(side)).into_iter().enumerate() {
                match kept(&Position::new(side, index), &formula) {
                    true => self.side_mut(side).push(formula),
                    false => self.hidden.push(Signed { side, formula }),
                }
            }
        }
        self
    }

    pub fn hiding(self, at: &Position) -> Goal {
        self.keeping(|other, _| !other.is_in_formula_of(at))
    }

    /// Moves a formula to the end of its side.
    pub fn moving(mut self, at: &Position) -> Goal {
        let formulas = self.side_mut(at.side);
        if at.index < formulas.len() {
            formulas[at.index..].rotate_left(1);
        }
        self
    }

    /// Replaces the `wanted` defined names by their bodies, in every formula.
    pub fn expanding(mut self, wanted: &dyn Fn(&Name) -> bool) -> Goal {
        for formula in self.assumptions.iter_mut().chain(&mut self.alternatives) {
            *formula = self.definitions.expanded(formula, wanted);
        }
        self
    }

    pub fn labelled(mut self, label: impl Into<Label>) -> Goal {
        self.trail.push(label.into());
        self
    }

    /// A formula as a user writes it.
    pub fn text(&self, formula: &Formula) -> String {
        let shown = view(formula);
        let symbols = self.definitions.used_by(&shown).into_iter();
        symbols.fold(shown.to_string(), |text, name| match self.definitions.get(&name) {
            Some(crate::Definition { body: crate::Body::Program(_), .. }) => {
                text.replace(&format!("?{name}();"), &format!("{name};"))
            }
            _ => text,
        })
    }
}

fn distinct(formulas: impl Iterator<Item = Signed>) -> Sequent {
    Sequent(dlcert_algebra::shape::distinct(formulas))
}

/// One line for each formula, with its position.
impl fmt::Display for Goal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for (at, formula) in self.on(Side::Left) {
            writeln!(out, "{:>4}: {}", at.to_string(), self.text(formula))?;
        }
        write!(out, "  ==>")?;
        self.on(Side::Right).try_for_each(|(at, formula)| {
            write!(out, "\n{:>4}: {}", at.to_string(), self.text(formula))
        })
    }
}

impl From<&str> for Label {
    fn from(word: &str) -> Label {
        Label::Word(word.into())
    }
}

impl From<&Formula> for Label {
    fn from(formula: &Formula) -> Label {
        Label::Formula(formula.clone())
    }
}
