//! The action that writes a proof's invariants into the model, as annotations.

use super::document::Document;
use super::protocol::{Change, Range};
use dlcert_exporter::annotations_found;
use dlcheck::Limits;
use serde_json::{Value, json};

/// One action for each loop and ODE of the entry that has no annotation and could have one.
pub fn actions(document: &Document, uri: &str, line: usize, limits: &Limits) -> Option<Value> {
    let position = document.entry_at(line)?;
    let problem = document.entries()[position].problem.as_ref().ok()?;
    let proof = document.finding(position)?.proof()?.verified();
    let action = |(program, invariants): (_, Vec<_>)| {
        problem.hints.annotations.iter().all(|given| given.program != program).then_some(())?;
        let (line, column) = problem.places.end_of_program(&program)?;
        let place = document.text.position(line, column);
        let list: Vec<String> = invariants.iter().map(ToString::to_string).collect();
        let (range, text) =
            (Range { start: place, end: place }, format!("@invariant({})", list.join(", ")));
        let change = Change { range: Some(range), text: text.clone() };
        keeps_every_statement(document, change, limits).then(|| {
            json!({
                "title": format!("Insert the invariant found, on line {line}: {text}"),
                "kind": "quickfix",
                "edit": { "changes": { uri: [{ "range": range, "newText": text }] } },
            })
        })
    };
    Some(annotations_found(proof).into_iter().filter_map(action).collect())
}

/// The program may stand in a definition, where the invariant's names mean something else or
/// nothing.
fn keeps_every_statement(document: &Document, change: Change, limits: &Limits) -> bool {
    let mut edited = Document::new("", document.text.changed(change).as_str().into(), None);
    edited.read(limits);
    let outline = |document: &Document| -> Vec<_> {
        let entries = document.entries().iter();
        entries
            .map(|e| (e.problem.as_ref().ok().map(|p| *p.statement.hash()), e.warnings.len()))
            .collect()
    };
    outline(&edited) == outline(document)
}
