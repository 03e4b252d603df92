//! The versions of the certificate format. The second adds to the first, and changes nothing in it.

use crate::record::Field::{self, List, Text, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Format {
    First,
    Second,
}

/// The records and rules that format 1 lacks.
const SECOND_WORDS: &[&str] = &["call", "granted", "ode_project", "ode_enclose", "ode_exists"];

/// The syntax and advice that format 2 adds to the other logics.
const SECOND_LOGIC_WORDS: &str = "assign_all abbreviate choose unroll lower refine \
    almost_always_in closure exact relax \
    values update_each evolve_each slot track create converge keeps \
    probability_at_least weighted split estimate exceed supermartingale rounds escape";

pub(crate) fn extends_a_logic(record: &[Field]) -> bool {
    match record {
        [Word("box_eventually" | "diamond_always"), _, Field::Tree(_)] => true,
        [Word(word), ..] => SECOND_LOGIC_WORDS.split(' ').any(|later| later == *word),
        _ => false,
    }
}

impl Format {
    /// As the header writes it.
    pub fn version(self) -> &'static str {
        if self == Format::First { "1" } else { "2" }
    }

    pub fn from_version(version: &str) -> Option<Format> {
        [Format::First, Format::Second].into_iter().find(|format| format.version() == version)
    }

    /// The first format that has the words and names of a record other than the root.
    pub fn of_record(record: &[Field]) -> Format {
        fn is_new(field: &Field) -> bool {
            match field {
                Word(word) => SECOND_WORDS.contains(word),
                Text(text) => text.contains(['\'', '\\']),
                List(items) => items.iter().any(is_new),
                _ => false,
            }
        }
        // The rule `dual` is older than the program.
        let is_game = matches!(record, [Word("dual"), ..]);
        if is_game || extends_a_logic(record) || record.iter().any(is_new) {
            Format::Second
        } else {
            Format::First
        }
    }
}
