//! Text about an obligation, in the names of the statement.

use std::collections::BTreeMap;

#[derive(Default)]
pub struct Spelling(pub(crate) BTreeMap<String, String>);

impl Spelling {
    pub fn applied_to(&self, text: &str) -> String {
        let is_in_name = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let respelt = text.split_inclusive(|c| !is_in_name(c)).map(|piece| {
            let (name, end) = piece.split_at(piece.trim_end_matches(|c| !is_in_name(c)).len());
            format!("{}{end}", self.0.get(name).map_or(name, String::as_str))
        });
        respelt.collect()
    }
}
