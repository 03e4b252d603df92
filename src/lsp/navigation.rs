//! Answers about a place in a document: hover, the jump to a definition, and the list of entries.

use super::diagnostics::verdict_text;
use super::document::Document;
use super::protocol::{Position, Range};
use crate::terminal::visible_lines;
use dlcert_formats::{Declaration, Defect, Entry};
use serde_json::{Value, json};

/// The protocol's kind of symbol for a class, which editors list by default.
const ENTRY_SYMBOL: u8 = 5;

/// An entry's own declaration comes before a shared one.
fn declaration(document: &Document, position: Position) -> Option<&Declaration> {
    let name = document.text.word_at(position).0;
    let entry = document.entry_at(position.line).map(|at| &document.entries()[at]);
    let own = entry.into_iter().flat_map(|entry| &entry.declarations);
    own.chain(&document.model()?.archive.declarations).find(|declared| declared.name == name)
}

/// What there is to say of the name at a position, or of the entry that begins on its line.
pub fn description(document: &Document, position: Position) -> Option<String> {
    let begins_here = |at: &usize| document.entries()[*at].start_line - 1 == position.line;
    let verdict = || {
        let finding = document.finding(document.entry_at(position.line).filter(begins_here)?)?;
        Some(verdict_text(&finding.attempt.verdict))
    };
    let declared = declaration(document, position).map(|declared| match &declared.comment {
        Some(comment) => format!("{}\n\n{comment}", declared.text),
        None => declared.text.clone(),
    });
    declared.or_else(verdict)
}

/// As plain text, so that nothing in a model is taken for markup.
pub fn hover(parts: impl IntoIterator<Item = String>) -> Value {
    match parts.into_iter().collect::<Vec<_>>().join("\n\n").replace('\t', "  ") {
        text if text.is_empty() => Value::Null,
        text => json!({ "contents": { "kind": "plaintext", "value": visible_lines(&text) } }),
    }
}

/// Where the entry that is named in quotes begins, or else where the name is declared.
pub fn definition(document: &Document, position: Position) -> Option<Range> {
    let quoted = document.text.quoted_at(position);
    match document.entries().iter().find(|entry| Some(&*entry.name) == quoted) {
        Some(entry) => Some(document.text.whole_line(entry.start_line)),
        None => {
            declaration(document, position).map(|one| document.text.token(one.line, one.column))
        }
    }
}

/// Each entry, with its status.
pub fn symbols(document: &Document) -> Value {
    let symbol = |(position, entry): (usize, &Entry)| {
        let status = match (&entry.problem, document.finding(position)) {
            (Err(Defect::Error(_)), _) => "error",
            (Err(Defect::Unsupported(_)), _) => "unsupported",
            (_, finding) => finding.map_or("pending", |found| found.attempt.verdict.status()),
        };
        let header = document.text.whole_line(entry.start_line);
        let last = document.text.whole_line(entry.end_line.max(entry.start_line));
        json!({
            // The protocol forbids an empty name.
            "name": format!("{:?}", entry.name),
            "detail": status,
            "kind": ENTRY_SYMBOL,
            "range": Range { start: header.start, end: last.end },
            "selectionRange": header,
        })
    };
    document.entries().iter().enumerate().map(symbol).collect()
}
