//! The syntax of the other logics: records that plain dL lacks, around plain dL nodes.

use super::grammar::{Production, Sort};
use crate::record::{Field, Kind, Node};
pub use crate::record::{any_part, names, parts, uses};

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
