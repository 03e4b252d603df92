//! Sequents, and the shape that every rule gives to its conclusion and premises.

use crate::syntax::{Formula, Name, Variables};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub fn word(self) -> &'static str {
        if self == Side::Left { "left" } else { "right" }
    }

    pub fn opposite(self) -> Side {
        if self == Side::Left { Side::Right } else { Side::Left }
    }

    pub fn of(self, formula: &Formula) -> Signed {
        Signed { side: self, formula: formula.clone() }
    }
}

/// A formula on one side of a sequent.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Signed {
    pub side: Side,
    pub formula: Formula,
}

/// Says that in every state some formula on the left is false or some formula on the right is true.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sequent(pub Vec<Signed>);

impl Sequent {
    pub fn side(&self, side: Side) -> impl Iterator<Item = &Formula> {
        self.0.iter().filter(move |signed| signed.side == side).map(|signed| &signed.formula)
    }
}

impl fmt::Display for Sequent {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let list = |side| self.side(side).map(Formula::to_string).collect::<Vec<_>>().join(", ");
        out.write_str(format!("{} |- {}", list(Side::Left), list(Side::Right)).trim())
    }
}

/// Which formulas of the conclusion a premise may keep.
#[derive(Clone, Debug)]
pub enum Context {
    All,
    /// Those in which none of these variables is free.
    Avoiding(Variables),
    /// All, with two names exchanged.
    Swapped(Name, Name),
}

/// The largest sequent that may serve as a premise: its context and the added formulas.
#[derive(Clone, Debug)]
pub struct Premise {
    pub context: Context,
    pub added: Vec<Signed>,
}

impl Context {
    pub fn with(&self, added: impl Into<Vec<Signed>>) -> Premise {
        Premise { context: self.clone(), added: added.into() }
    }

    /// The formula that the conclusion must hold for a premise to keep `kept`, if there is one.
    pub fn origin(&self, kept: &Signed) -> Option<Signed> {
        match self {
            Context::All => Some(kept.clone()),
            Context::Avoiding(written) => {
                (!kept.formula.any_free(&mut |x| written.contains(x))).then(|| kept.clone())
            }
            Context::Swapped(x, y) => Some(kept.side.of(&kept.formula.swap(x, y))),
        }
    }
}

/// What a rule, given its arguments, asks of a step.
#[derive(Clone, Debug)]
pub struct Inference {
    /// Formulas that the conclusion must hold.
    pub principal: Vec<Signed>,
    /// A variable that must not be free in the conclusion.
    pub fresh: Option<Name>,
    pub premises: Vec<Premise>,
}

impl Inference {
    pub(crate) fn new(
        principal: impl Into<Vec<Signed>>,
        premises: impl Into<Vec<Premise>>,
    ) -> Self {
        Inference { principal: principal.into(), fresh: None, premises: premises.into() }
    }

    pub(crate) fn with_fresh(self, name: &Name) -> Inference {
        Inference { fresh: Some(name.clone()), ..self }
    }
}
