//! The syntax of the other logics: records that plain dL lacks, around plain dL nodes.

use super::grammar::{Production, Sort};
use crate::record::{Field, Kind, Node};
use crate::syntax::{Name, Variables};

/// A node of any sort, a name, or a list of those.
pub type Part = Field<'static>;
pub type Tree = Node<Branch>;

/// A record that fits a production of its logic.
#[derive(Clone, Debug, PartialEq)]
pub struct Branch {
    pub(super) production: &'static Production,
    pub(super) arguments: Vec<Part>,
}

impl Branch {
    pub fn arguments(&self) -> &[Part] {
        &self.arguments
    }

    pub(super) fn sort(&self) -> Sort {
        self.production.sort
    }
}

impl Kind for Branch {
    fn fields(&self) -> Vec<Field<'_>> {
        [&[Field::Word(self.production.word)], self.arguments.as_slice()].concat()
    }
}

/// The record of a node, or the items of a list. One pattern so matches a plain `sequence` and one
/// that holds programs of another logic.
pub fn parts<'a>(part: &'a Field) -> Vec<Field<'a>> {
    match part {
        Field::Term(node) => node.kind().fields(),
        Field::Formula(node) => node.kind().fields(),
        Field::Program(node) => node.kind().fields(),
        Field::Tree(node) => node.kind().fields(),
        Field::List(items) => items.clone(),
        _ => Vec::new(),
    }
}

/// Whether `wanted` holds of the part or of anything inside it. It sees each with its record.
pub fn any_part(part: &Field, wanted: &mut dyn FnMut(&Field, &[Field]) -> bool) -> bool {
    let record = parts(part);
    wanted(part, &record) || record.iter().any(|inner| any_part(inner, wanted))
}

/// Whether some record inside the part starts with one of these words.
pub fn uses(part: &Field, words: &[&str]) -> bool {
    any_part(part, &mut |inner, _| matches!(inner, Field::Word(word) if words.contains(word)))
}

/// Every name in the part: free or bound, of a variable or of a symbol.
pub fn names(part: &Field) -> Variables {
    let mut found = Variables::new();
    any_part(part, &mut |inner, _| {
        if let Field::Text(text) = inner {
            found.extend(Name::new(text));
        }
        false
    });
    found
}
