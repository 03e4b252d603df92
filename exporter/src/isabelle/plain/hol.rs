//! Terms of HOL. Their variables get names only when they are written.

use crate::isabelle::operators::{ANY, ATOM, BINDER, Infix};
use dlcheck::syntax::Name;
use std::collections::BTreeSet;
use std::rc::Rc;

/// What a term takes from its surroundings.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Free {
    /// The values of partial operators outside their domains.
    Interpretation,
    /// With its number of arguments.
    Function(Name, usize),
    Predicate(Name, usize),
    Parameter(Name),
    Variable(Name),
    /// The value of a variable after a program.
    Outcome(Name),
}

impl Free {
    pub(super) fn hol_type(&self) -> String {
        let from_reals = |count: &usize, result| r"real \<Rightarrow> ".repeat(*count) + result;
        match self {
            Free::Interpretation => "interpretation".into(),
            Free::Function(_, count) => from_reals(count, "real"),
            Free::Predicate(_, count) => from_reals(count, "bool"),
            _ => "real".into(),
        }
    }
}

/// A bound variable. No two have one `number`.
#[derive(Clone)]
pub(super) struct Bound {
    pub(super) number: usize,
    pub(super) wish: String,
    /// Whether `:: real` is to be written, as nothing else may say so.
    pub(super) typed: bool,
}

pub(super) enum Shape {
    /// A constant or a numeral.
    Word(String),
    Free(Free),
    Bound(usize),
    /// Parts with the lowest priority that needs no brackets.
    Mixed {
        open: &'static str,
        parts: Vec<(u16, Hol)>,
        separator: &'static str,
        close: &'static str,
    },
    /// Each pattern is a variable or a tuple of them. A range ends in the bound that it holds.
    Binder {
        symbol: &'static str,
        patterns: Vec<Vec<Bound>>,
        until: Option<Hol>,
        body: Hol,
    },
}

pub(super) struct Node {
    pub(super) shape: Shape,
    pub(super) level: u16,
    /// As a tree, which is how it is written.
    pub(super) size: usize,
    pub(super) has_variable: bool,
}

#[derive(Clone)]
pub(super) struct Hol(pub(super) Rc<Node>);

impl Shape {
    fn inside(&self) -> Vec<&Hol> {
        match self {
            Shape::Mixed { parts, .. } => parts.iter().map(|(_, part)| part).collect(),
            Shape::Binder { until, body, .. } => until.iter().chain([body]).collect(),
            _ => Vec::new(),
        }
    }
}

impl Hol {
    fn new(level: u16, shape: Shape) -> Hol {
        let inside = shape.inside();
        let size = inside.iter().fold(1_usize, |size, part| size.saturating_add(part.0.size));
        let has_variable = matches!(shape, Shape::Free(_) | Shape::Bound(_))
            || inside.iter().any(|part| part.0.has_variable);
        Hol(Rc::new(Node { shape, level, size, has_variable }))
    }

    pub(super) fn word(text: impl ToString) -> Hol {
        Hol::new(ATOM, Shape::Word(text.to_string()))
    }

    pub(super) fn free(free: Free) -> Hol {
        Hol::new(ATOM, Shape::Free(free))
    }

    pub(super) fn bound(bound: &Bound) -> Hol {
        Hol::new(ATOM, Shape::Bound(bound.number))
    }

    pub(super) fn between(
        open: &'static str,
        parts: Vec<Hol>,
        separator: &'static str,
        close: &'static str,
    ) -> Hol {
        let parts = parts.into_iter().map(|part| (ANY, part)).collect();
        Hol::new(ATOM, Shape::Mixed { open, parts, separator, close })
    }

    pub(super) fn tuple(mut parts: Vec<Hol>) -> Hol {
        if parts.len() == 1 { parts.remove(0) } else { Hol::between("(", parts, ",", ")") }
    }

    /// With an operator before or after it that has this priority, and asks for the other.
    pub(super) fn affixed(
        self,
        open: &'static str,
        close: &'static str,
        [level, lowest]: [u16; 2],
    ) -> Hol {
        Hol::new(level, Shape::Mixed { open, parts: vec![(lowest, self)], separator: "", close })
    }

    pub(super) fn applied(self, arguments: impl IntoIterator<Item = Hol>) -> Hol {
        let mut parts: Vec<_> = [self].into_iter().chain(arguments).map(|it| (ATOM, it)).collect();
        if parts.len() == 1 {
            return parts.remove(0).1;
        }
        Hol::new(ATOM - 1, Shape::Mixed { open: "", parts, separator: "", close: "" })
    }

    /// A run of one operator becomes one node, so that its operands line up.
    pub(super) fn infix(self, operator: Infix, right: Hol) -> Hol {
        let Infix { symbol, level, lowest } = operator;
        let side = |(lowest, operand): (u16, Hol)| match &operand.0.shape {
            Shape::Mixed { parts, separator, .. } if *separator == symbol && lowest == level => {
                parts.iter().map(|(_, part)| (level + 1, part.clone())).collect()
            }
            _ => vec![(lowest, operand)],
        };
        let parts = lowest.into_iter().zip([self, right]).flat_map(side).collect();
        Hol::new(level, Shape::Mixed { open: "", parts, separator: symbol, close: "" })
    }

    pub(super) fn under(
        self,
        symbol: &'static str,
        patterns: Vec<Vec<Bound>>,
        until: Option<Hol>,
    ) -> Hol {
        let level = if symbol == LAMBDA { ANY } else { BINDER };
        Hol::new(level, Shape::Binder { symbol, patterns, until, body: self })
    }

    /// Joins a quantifier of the same kind that stands first in the body.
    pub(super) fn quantified(self, symbol: &'static str, variables: Vec<Bound>) -> Hol {
        let mut outer: Vec<_> = variables.into_iter().map(|variable| vec![variable]).collect();
        match &self.0.shape {
            _ if outer.is_empty() => self,
            Shape::Binder { symbol: inner, patterns, until: None, body } if *inner == symbol => {
                outer.extend(patterns.iter().cloned());
                body.clone().under(symbol, outer, None)
            }
            _ => self.under(symbol, outer, None),
        }
    }

    pub(super) fn frees(&self) -> BTreeSet<Free> {
        match &self.0.shape {
            Shape::Free(free) => BTreeSet::from([free.clone()]),
            shape => shape.inside().into_iter().flat_map(Hol::frees).collect(),
        }
    }
}

pub(super) const FOR_ALL: &str = r"\<forall>";
pub(super) const EXISTS: &str = r"\<exists>";
pub(super) const LAMBDA: &str = r"\<lambda>";
