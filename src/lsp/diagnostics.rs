//! What is marked in a document: the reader's errors and warnings, and each entry's verdict.

use super::document::Document;
use super::proofs::Finding;
use super::protocol::Range;
use crate::search::Verdict;
use crate::terminal::visible_lines;
use dlcert_formats::{Defect, Diagnostic, Entry};
use serde::Serialize;
use std::collections::HashSet;

const ERROR: u8 = 1;
const WARNING: u8 = 2;
const INFORMATION: u8 = 3;

#[derive(Serialize)]
pub struct Mark {
    range: Range,
    severity: u8,
    source: &'static str,
    /// An entry's status, `goal`, `script` or `warning`.
    code: &'static str,
    message: String,
}

fn mark(range: Range, severity: u8, code: &'static str, message: &str) -> Mark {
    Mark { range, severity, source: "dlcert", code, message: visible_lines(message) }
}

pub fn marks(document: &Document) -> Vec<Mark> {
    let of_reader = |found: &Diagnostic, severity, code| {
        mark(document.text.token(found.line, found.column), severity, code, &found.message)
    };
    let Some(model) = document.model() else {
        return document
            .error()
            .map(|error| of_reader(error, ERROR, "error"))
            .into_iter()
            .collect();
    };
    let header = |entry: &Entry| document.text.whole_line(entry.start_line);
    let mut marks = Vec::new();
    for (position, entry) in document.entries().iter().enumerate() {
        match (&entry.problem, document.finding(position)) {
            (Err(Defect::Error(error)), _) => marks.push(of_reader(error, ERROR, "error")),
            (Err(Defect::Unsupported(what)), _) => {
                marks.push(mark(
                    header(entry),
                    WARNING,
                    "unsupported",
                    &format!("unsupported: {what}"),
                ));
            }
            (Ok(_), Some(finding)) => marks.extend(of_finding(document, header(entry), finding)),
            (Ok(_), None) => {}
        }
    }
    let warnings = document.entries().iter().flat_map(|entry| &entry.warnings);
    let warnings = model.archive.warnings.iter().chain(warnings);
    marks.extend(warnings.map(|warning| of_reader(warning, WARNING, "warning")));
    marks.extend(
        model.namesakes().map(|(entry, text)| mark(header(entry), WARNING, "warning", &text)),
    );
    // Entries that share a definition share its faults.
    let mut seen = HashSet::new();
    marks.retain(|one| {
        seen.insert((one.range.start.line, one.range.start.character, one.message.clone()))
    });
    marks
}

fn of_finding(document: &Document, header: Range, finding: &Finding) -> Vec<Mark> {
    let verdict = &finding.attempt.verdict;
    let severity = match verdict {
        Verdict::Proved(_) => INFORMATION,
        Verdict::Refuted(_) => ERROR,
        _ => WARNING,
    };
    let mut marks = vec![mark(header, severity, verdict.status(), &verdict_text(verdict))];
    let vacuity = finding.vacuity.iter().filter(|vacuity| vacuity.is_warning());
    marks.extend(vacuity.map(|vacuity| mark(header, WARNING, "warning", &vacuity.to_string())));
    marks.extend(finding.attempt.notes.iter().map(|note| {
        let (range, goal) = (document.text.token(note.line, note.column), note.goal.as_deref());
        let message = format!("{}\n{}", note.message, goal.unwrap_or_default());
        mark(range, if note.is_fault { WARNING } else { INFORMATION }, "script", message.trim_end())
    }));
    marks.extend(finding.attempt.goals.iter().filter_map(|open| {
        let message = format!("open goal: {}\n{}", open.reason, open.goal);
        Some(mark(document.text.whole_line(open.line?), WARNING, "goal", &message))
    }));
    marks
}

/// The status, with the reason and the run if there are any.
pub fn verdict_text(verdict: &Verdict) -> String {
    let reason = verdict.reason().map(|reason| format!(": {reason}")).unwrap_or_default();
    let run = verdict.evidence().into_iter().flat_map(|evidence| &evidence.run);
    run.fold(format!("{}{reason}", verdict.status()), |text, line| format!("{text}\n  {line}"))
}
