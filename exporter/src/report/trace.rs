//! What ties an entry to a requirement: the model's own words about it. All of it is only text.

use super::typeset;
use crate::text::visible;
use dlcert_formats::{Declaration, Entry};
use minijinja::Value;
use serde::Serialize;

#[derive(Serialize)]
pub(super) struct Commented {
    text: Value,
    comment: String,
}

/// Names that are declared on one line share their comment, and their row.
pub(super) fn commented(declarations: &[Declaration]) -> Vec<Commented> {
    let row = |group: &[Declaration]| {
        let texts: Vec<&str> = group.iter().map(|one| one.text.as_str()).collect();
        let comment = prose(group[0].comment.as_deref()?);
        Some(Commented { text: typeset::source(&texts.join(", ")), comment })
    };
    declarations
        .chunk_by(|a, b| a.line == b.line && a.comment == b.comment)
        .filter_map(row)
        .collect()
}

pub(super) fn metadata(entry: &Entry) -> Vec<(&'static str, String)> {
    entry.metadata.iter().map(|(field, text)| (*field, prose(text))).collect()
}

pub(super) fn title(entry: &Entry) -> Option<String> {
    entry.metadata.iter().find(|(field, _)| *field == "Title").map(|(_, text)| prose(text))
}

/// A model breaks and indents its lines to fit its own margins.
fn prose(text: &str) -> String {
    visible(&text.split_ascii_whitespace().collect::<Vec<_>>().join(" "))
}
