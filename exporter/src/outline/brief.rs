//! Formulas and witnesses as text of bounded length.

use dlcheck::record::Node;
use dlcheck::sequent::{Sequent, Side};
use dlcheck::syntax::{
    Combination, FormulaKind, Relation, Term, TermKind, Witness, WitnessKind as W,
};
use num_bigint::Sign;
use std::fmt::Display;

/// The most nodes that are printed of one formula or term.
const LARGEST_NODE: u64 = 600;
/// The length at which a list is cut.
const LONGEST_LIST: usize = 2000;
const LONGEST_EXCERPT: usize = 72;

pub(crate) fn node<K>(node: &Node<K>) -> String
where
    Node<K>: Display,
{
    match node.extent().size {
        ..=LARGEST_NODE => node.to_string(),
        size => format!("(... {size} symbols ...)"),
    }
}

/// Enough of a part of a model to know it by.
pub(crate) fn excerpt<K>(part: &Node<K>) -> String
where
    Node<K>: Display,
{
    // Printed syntax is ASCII.
    match node(part) {
        text if text.len() > LONGEST_EXCERPT => {
            format!("{} ...", text[..LONGEST_EXCERPT].trim_end())
        }
        text => text,
    }
}

/// Joins the parts, and computes none past the point where the text is cut.
pub(super) fn shortened(parts: impl Iterator<Item = String>, separator: &str) -> String {
    let mut text = String::new();
    for (position, part) in parts.enumerate() {
        text.push_str(if position > 0 { separator } else { "" });
        if text.len() > LONGEST_LIST {
            return text + "...";
        }
        text.push_str(&part);
    }
    text
}

pub(crate) fn sequent(sequent: &Sequent) -> String {
    let list = |side| shortened(sequent.side(side).map(node), ", ");
    format!("{} |- {}", list(Side::Left), list(Side::Right)).trim().into()
}

/// The expression that expands to a constant of the wrong sign. A hypothesis is in brackets.
pub(crate) fn witness(part: &Witness) -> String {
    match part.kind() {
        W::Hypothesis(signed) => match signed.formula.kind() {
            FormulaKind::Compare(relation, a, b) => {
                let holds: Relation =
                    if signed.side == Side::Left { *relation } else { relation.negated() };
                format!("[{} {} {}]", node(a), holds.symbol(), node(b))
            }
            _ => format!("[{}]", node(&signed.formula)),
        },
        W::Natural(value) => value.to_string(),
        W::Square(base) => format!("({})^2", combination(base)),
        W::Multiple(multiplier, of) => format!("({})*{}", combination(multiplier), factor(of)),
        W::Sum(parts) if parts.is_empty() => "0".into(),
        W::Sum(parts) => shortened(parts.iter().map(summand), " + "),
        W::Product(parts) if parts.is_empty() => "1".into(),
        W::Product(parts) => shortened(parts.iter().map(factor), "*"),
    }
}

fn summand(part: &Witness) -> String {
    if part.extent().depth > 200 { "(...)".into() } else { witness(part) }
}

fn factor(part: &Witness) -> String {
    match part.kind() {
        W::Sum(_) => format!("({})", summand(part)),
        _ => summand(part),
    }
}

fn combination(parts: &Combination) -> String {
    let signed = parts.iter().enumerate().map(|(position, (coefficient, term))| {
        let sign = match (coefficient.sign(), position) {
            (Sign::Minus, 0) => "-",
            (Sign::Minus, _) => " - ",
            (_, 0) => "",
            _ => " + ",
        };
        match (coefficient.magnitude().to_string(), operand(term)) {
            (one, alone) | (alone, one) if one == "1" => format!("{sign}{alone}"),
            (size, term) => format!("{sign}{size}*{term}"),
        }
    });
    if parts.is_empty() { "0".into() } else { shortened(signed, "") }
}

fn operand(term: &Term) -> String {
    match term.kind() {
        TermKind::Add(..) | TermKind::Sub(..) | TermKind::Neg(_) => format!("({})", node(term)),
        _ => node(term),
    }
}
