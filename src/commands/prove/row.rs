//! What `prove` prints about one entry.

use crate::exit::Exit;
use crate::folder::Notes;
use crate::search::worker::{Advice, Goal, Note};
use crate::terminal::{indented, say};
use dlcert_exporter::text::visible;
use serde::Serialize;

#[derive(Default, Serialize)]
pub struct Row {
    pub entry: String,
    pub status: &'static str,
    pub seconds: f64,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub cached: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub certificate: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// Only an unknown or conditional entry has the list, which is empty if the search could not say.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub goals: Option<Vec<Goal>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub advice: Vec<Advice>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub script: Option<String>,
    #[serde(skip)]
    pub script_notes: Vec<Note>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub run: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub assumptions: Option<String>,
    /// What is known of the assumptions, in words.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub vacuity: Option<String>,
    /// How the statement differs from that of the entry's earlier certificate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub difference: Option<String>,
    pub model: String,
    #[serde(skip)]
    pub remarks: Vec<String>,
    #[serde(skip)]
    pub new_notes: Option<Notes>,
    #[serde(skip)]
    pub exit: Exit,
}

impl Row {
    pub fn print(&self, label: &str) {
        let cost = if self.cached { "cached".into() } else { format!("{:.2} s", self.seconds) };
        let text = format!("{} {label} ({cost})\n{}", self.status, indented(&self.details()));
        say(text.trim_end());
    }

    /// What the steps of its scripts have to say, each with its place and its goal.
    pub fn diagnostics(&self) -> impl Iterator<Item = String> {
        self.script_notes.iter().map(|Note { line, column, message, goal, is_fault }| {
            let (file, kind) = (visible(&self.model), if *is_fault { "warning" } else { "note" });
            let goal = goal.iter().map(|goal| format!("\n{goal}")).collect::<String>();
            format!("{file}:{line}:{column}: {kind}: {}{goal}", visible(message))
        })
    }

    pub fn details(&self) -> String {
        let mut lines: Vec<String> = self.reason.iter().chain(&self.vacuity).cloned().collect();
        lines.extend(self.run.iter().map(|line| indented(line)));
        lines.extend(self.script.iter().map(|script| format!("script:\n{}", indented(script))));
        let changed = |how: &String| format!("the statement has changed:\n{}", indented(how));
        lines.extend(self.difference.iter().map(changed));
        lines.extend(self.certificate.iter().map(|file| format!("certificate: {file}")));
        lines.join("\n")
    }
}
