//! What a printer asks of the table.

use super::{Table, Value};
use dlcheck::logics::Part;

/// Past these, a formula is of no use to a reader and too much for a prover's parser. It is then
/// written as data, which keeps its sharing.
const LARGEST_READABLE: u64 = 10_000;
const DEEPEST_READABLE: u64 = 300;

impl Table {
    /// The name under which a node is defined.
    pub(crate) fn name(&self, position: usize) -> String {
        format!("{}{position}", &self.entries[position].sort[..1])
    }

    /// What is written for a value: a node with no name of its own stands for its content.
    pub(crate) fn in_place<'a>(&'a self, value: &'a Value) -> &'a Value {
        match value {
            Value::Node(position) if !self.entries[*position].named => {
                &self.entries[*position].value
            }
            _ => value,
        }
    }

    /// A node's constructor and arguments.
    pub(crate) fn parts(&self, value: &Value) -> Option<(&str, &[Value])> {
        let Value::Node(position) = value else { return None };
        match &self.entries[*position].value {
            Value::Apply(constructor, arguments) => Some((constructor, arguments)),
            _ => None,
        }
    }

    /// The plain dL that a value inside a node of another logic was made from.
    pub(crate) fn source(&self, value: &Value) -> Option<&Part> {
        if let Value::Node(position) = value { self.sources.get(position) } else { None }
    }

    /// Whether the value is small enough to be written out without the table's names.
    pub(crate) fn is_readable(&self, value: &Value) -> bool {
        match value {
            Value::Node(position) => {
                let extent = self.entries[*position].extent;
                extent.size <= LARGEST_READABLE && extent.depth <= DEEPEST_READABLE
            }
            Value::Apply(_, parts) | Value::List(parts) => {
                parts.iter().all(|part| self.is_readable(part))
            }
            Value::Pair(parts) => parts.iter().all(|part| self.is_readable(part)),
            _ => true,
        }
    }
}
