//! Values as plain applications of constructors, with shared nodes by name.

use crate::theory::{Table, Value};

/// Isabelle's parser is slow on a longer list, so that is written as a concatenation.
const LONGEST_LIST: usize = 100;

pub(super) fn expression(table: &Table, value: &Value) -> String {
    match table.in_place(value) {
        Value::Apply(constructor, arguments) => {
            let arguments = arguments.iter().map(|value| format!(" {}", argument(table, value)));
            format!("{constructor}{}", arguments.collect::<String>())
        }
        Value::Node(position) => table.name(*position),
        Value::Name(name) => format!("''{name}''"),
        Value::Decimal(value) => {
            let (numerator, denominator) = value.fraction();
            format!("{numerator} {denominator}")
        }
        Value::Exponent(value) => value.to_string(),
        Value::Integer(value) => value.to_string(),
        Value::List(items) => values(table, items),
        Value::Pair(parts) => {
            format!("({})", parts.each_ref().map(|part| expression(table, part)).join(", "))
        }
    }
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
