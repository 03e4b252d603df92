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

/// Names that are declared together share their text and their comment, and come once.
pub(super) fn commented(declarations: &[Declaration]) -> Vec<Commented> {
    let mut found: Vec<(&str, &str)> =
        declarations.iter().filter_map(|one| Some((&*one.text, one.comment.as_deref()?))).collect();
    found.dedup();
    let view = |(text, words)| Commented { text: typeset::source(text), comment: prose(words) };
    found.into_iter().map(view).collect()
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
