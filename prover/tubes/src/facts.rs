//! What is known of a state: each variable exactly, or within bounds.

use crate::decimal::{multiple_above, number, unit_below};
use dlcert_algebra::{Rational, to_float};
use dlcheck::syntax::{Formula, Name, Relation, Term, TermKind as T};
use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Exact(Rational),
    Between(Rational, Rational),
    /// Between bounds, and followed through a flow as a symbol.
    Symbol(Rational, Rational),
    /// That of another term: a symbol, or a root of a number.
    Same(Term),
}

impl Value {
    /// A slightly wider range with shorter ends.
    pub(crate) fn around(low: &Rational, high: &Rational) -> Value {
        if low == high {
            return Value::Exact(low.clone());
        }
        let unit = unit_below(to_float(&(high - low)) / 500.0);
        Value::Between(-multiple_above(&-low, &unit), multiple_above(high, &unit))
    }

    pub(crate) fn formulas(&self, term: &Term) -> Vec<Formula> {
        match self {
            Value::Exact(value) => vec![term.compare(Relation::Eq, &number(value))],
            Value::Between(low, high) | Value::Symbol(low, high) => vec![
                number(low).compare(Relation::Le, term),
                term.compare(Relation::Le, &number(high)),
            ],
            Value::Same(other) => vec![term.compare(Relation::Eq, other)],
        }
    }
}

/// `= 1/3`, or `in [0.3333, 0.3334]` with bounds that are rounded outward.
impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Exact(value) => write!(out, "= {}", number(value)),
            Value::Same(other) => write!(out, "= {other}"),
            Value::Between(low, high) | Value::Symbol(low, high) => {
                let size = to_float(low).abs().max(to_float(high).abs());
                let unit = unit_below((size / 1e5).max(to_float(&(high - low)) / 5.0));
                let (low, high) = (-multiple_above(&-low, &unit), multiple_above(high, &unit));
                write!(out, "in [{}, {}]", number(&low), number(&high))
            }
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Facts {
    /// Of variables, and of the functions of them that a flow has followed.
    pub values: Vec<(Term, Value)>,
    /// Equations that the bounds alone do not show.
    pub ties: Vec<Formula>,
}

impl Facts {
    pub fn formulas(&self) -> Vec<Formula> {
        let values = self.values.iter().flat_map(|(term, value)| value.formulas(term));
        values.chain(self.ties.iter().cloned()).collect()
    }

    pub fn value(&self, term: &Term) -> Option<&Value> {
        self.values.iter().find(|(known, _)| known == term).map(|(_, value)| value)
    }

    /// Those that do not depend on the variables that are `written`.
    pub fn without(&self, written: impl Fn(&Name) -> bool) -> Facts {
        let changes = |term: &Term| term.any_free(&mut |x| written(x));
        let values = self.values.iter().filter(|(term, _)| !changes(term));
        let ties = self.ties.iter().filter(|tie| !tie.any_free(&mut |x| written(x)));
        Facts { values: values.cloned().collect(), ties: ties.cloned().collect() }
    }

    /// The later fact about a term takes the place of the earlier.
    pub fn with(mut self, later: &Facts) -> Facts {
        self.values.retain(|(term, _)| later.value(term).is_none());
        self.values.extend(later.values.iter().cloned());
        self.ties.extend(later.ties.iter().cloned());
        self
    }

    pub fn of(term: Term, value: Value) -> Facts {
        Facts { values: vec![(term, value)], ties: Vec::new() }
    }
}

/// The variables alone, in the order of their names.
impl fmt::Display for Facts {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let variables = self.values.iter().filter(|(term, _)| matches!(term.kind(), T::Var(_)));
        let mut parts: Vec<String> = variables.map(|(x, value)| format!("{x} {value}")).collect();
        parts.sort();
        out.write_str(&parts.join(", "))
    }
}
