//! A script as it is written.

use dlcheck::sequent::Side;
use std::rc::Rc;

/// A line and a column of the model's file, counted from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub line: usize,
    pub column: usize,
}

#[derive(Debug, PartialEq)]
pub struct SyntaxError {
    pub place: Place,
    pub message: String,
}

#[derive(Debug, PartialEq)]
pub enum Tactic {
    Call(Call),
    Sequence(Vec<Rc<Tactic>>),
    /// `<(s, t)`, or `<("a": s, "b": t)`.
    Branches(Place, Vec<Case>),
    /// `doall(t)`.
    Each(Rc<Tactic>),
    /// `s | t`, and `?s` if there is no second.
    Either(Rc<Tactic>, Option<Rc<Tactic>>),
    /// `t*`, or `t*3`.
    Repeat(Rc<Tactic>, Option<usize>),
    Using(Rc<Tactic>, Text),
    Let(Text, Rc<Tactic>),
    Define(String, Rc<Tactic>),
}

#[derive(Debug, PartialEq)]
pub struct Case {
    pub label: Option<String>,
    pub tactic: Rc<Tactic>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub name: String,
    pub texts: Vec<Text>,
    pub locators: Vec<Locator>,
    pub place: Place,
    /// Of the token that follows it.
    pub end: Place,
}

/// A string, and the place of its first character.
#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    pub content: String,
    pub place: Place,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Locator {
    pub side: Side,
    pub choice: Choice,
    pub path: Vec<u8>,
    /// The text after `==` or `~=`.
    pub quote: Option<Text>,
    /// Whether the quote's symbols stand for anything.
    pub is_pattern: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Choice {
    /// Counted from 0.
    Index(usize),
    Last,
    /// The first formula to which the tactic applies.
    First,
}

impl Tactic {
    /// Every call, in the order of the text.
    pub fn calls(&self) -> Vec<&Call> {
        match self {
            Tactic::Call(call) => vec![call],
            Tactic::Sequence(steps) => steps.iter().flat_map(|step| step.calls()).collect(),
            Tactic::Branches(_, cases) => {
                cases.iter().flat_map(|case| case.tactic.calls()).collect()
            }
            Tactic::Either(first, second) => {
                [first].into_iter().chain(second).flat_map(|it| it.calls()).collect()
            }
            Tactic::Each(inner)
            | Tactic::Repeat(inner, _)
            | Tactic::Using(inner, _)
            | Tactic::Let(_, inner)
            | Tactic::Define(_, inner) => inner.calls(),
        }
    }
}
