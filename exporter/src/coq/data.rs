//! Values as plain applications of constructors, with shared nodes by name.

use crate::theory::{Table, Value};

/// Coq reads a list by recursion, so a longer one is written as a concatenation.
const LONGEST_LIST: usize = 200;
pub(super) const LONGEST_DECIMAL: usize = 100;

/// The value, fit to stand alone.
pub(super) fn expression(table: &Table, value: &Value) -> String {
    match value {
        Value::Apply(constructor, arguments) => {
            let arguments = arguments.iter().map(|value| format!(" {}", argument(table, value)));
            format!("{constructor}{}", arguments.collect::<String>())
        }
        Value::Node(position) if table.entries[*position].named => table.name(*position),
        Value::Node(position) => expression(table, &table.entries[*position].value),
        Value::Name(name) => format!("\"{name}\""),
        Value::Decimal(value) => {
            let (numerator, denominator) = value.fraction();
            // Coq takes quadratic time to read a decimal numeral, and linear time in hexadecimal.
            if value.as_str().len() <= LONGEST_DECIMAL {
                format!("(Qmake {numerator} {denominator})")
            } else {
                format!("(Qmake {numerator:#x} {denominator:#x})")
            }
        }
        Value::Exponent(value) => value.to_string(),
        Value::Integer(value) => value.to_string(),
        Value::List(items) => values(table, items),
        Value::Pair(parts) => {
            format!("({}, {})", expression(table, &parts[0]), expression(table, &parts[1]))
        }
    }
}

/// The value, fit to follow a function.
pub(super) fn argument(table: &Table, value: &Value) -> String {
    match value {
        Value::Node(position) if !table.entries[*position].named => {
            argument(table, &table.entries[*position].value)
        }
        Value::Apply(_, arguments) if !arguments.is_empty() => {
            format!("({})", expression(table, value))
        }
        _ => expression(table, value),
    }
}

pub(super) fn values(table: &Table, items: &[Value]) -> String {
    list(&items.iter().map(|item| expression(table, item)).collect::<Vec<_>>())
}

pub(super) fn list(items: &[String]) -> String {
    if items.len() <= LONGEST_LIST {
        return format!("[{}]", items.join("; "));
    }
    let (first, second) = items.split_at(items.len() / 2);
    format!("(List.app {} {})", list(first), list(second))
}
