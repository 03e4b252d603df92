//! Values as plain applications of constructors, with shared nodes by name.

use crate::theory::{Table, Value, is_pair};
use dlcheck::syntax::Name;

/// Isabelle's parser is slow on a longer list, so that is written as a concatenation.
const LONGEST_LIST: usize = 100;

/// These constructors are hidden, since HOL has constants of their names.
const HIDDEN: &[&str] =
    &["term.Min", "term.Max", "term.Pow", "formula.Not", "witness.Sum", "side.Left", "side.Right"];

/// The prime keeps it apart from every definition of a model.
pub(super) fn node(table: &Table, position: usize) -> String {
    table.name(position) + "'"
}

/// A literal string can hold neither a backslash nor a prime.
pub(super) fn name(name: &Name) -> String {
    match (name.as_str().strip_prefix('\\'), name.as_str().strip_suffix('\'')) {
        (Some(stem), _) => format!("(builtin ''{stem}'')"),
        (_, Some(stem)) => format!("(primed ''{stem}'')"),
        _ => format!("''{name}''"),
    }
}

pub(super) fn expression(table: &Table, value: &Value) -> String {
    match table.in_place(value) {
        Value::Apply(constructor, parts) if is_pair(constructor) => tuple(table, parts),
        Value::Apply(constructor, arguments) => {
            let arguments = arguments.iter().map(|value| format!(" {}", argument(table, value)));
            let hidden = HIDDEN.iter().find(|it| it.rsplit('.').next() == Some(constructor));
            let constructor = hidden.unwrap_or(constructor);
            format!("{constructor}{}", arguments.collect::<String>())
        }
        Value::Node(position) => node(table, *position),
        Value::Name(x) => name(x),
        Value::Decimal(value) => {
            let (numerator, denominator) = value.fraction();
            format!("{numerator} {denominator}")
        }
        Value::Exponent(value) => value.to_string(),
        Value::Integer(value) => value.to_string(),
        Value::List(items) => values(table, items),
        Value::Pair(parts) => tuple(table, &parts[..]),
    }
}

fn tuple(table: &Table, parts: &[Value]) -> String {
    format!("({})", Vec::from_iter(parts.iter().map(|part| expression(table, part))).join(", "))
}

/// The value, fit to follow a function.
pub(super) fn argument(table: &Table, value: &Value) -> String {
    let text = expression(table, value);
    match table.in_place(value) {
        Value::Apply(_, arguments) if !arguments.is_empty() => format!("({text})"),
        _ => text,
    }
}

pub(super) fn values(table: &Table, items: &[Value]) -> String {
    let written = |chunk: &[Value]| {
        let items: Vec<String> = chunk.iter().map(|item| expression(table, item)).collect();
        format!("[{}]", items.join(", "))
    };
    if items.len() <= LONGEST_LIST {
        return written(items);
    }
    format!("({})", items.chunks(LONGEST_LIST).map(written).collect::<Vec<_>>().join(" @ "))
}
