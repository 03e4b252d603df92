//! The goal at the cursor in a script. The script is run for it, in a process that an edit ends.

use super::Settings;
use super::context::Context;
use super::document::Document;
use super::protocol::Position;
use crate::models::Place;
use crate::search::{Job, Search};
use dlcert_formats::Script;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

const PATIENCE: Duration = Duration::from_secs(20);

pub struct Cursor {
    place: Place,
    line: usize,
    column: usize,
    stop: Arc<AtomicBool>,
}

impl Cursor {
    /// `None` outside the scripts of a well-formed entry.
    pub fn at(document: &Document, position: Position) -> Option<Cursor> {
        let entry = document.entry_at(position.line)?;
        let (line, column) = (position.line + 1, document.text.column(position));
        let holds_it = |script: &Script| {
            let last_line = script.line + script.text.matches('\n').count();
            (script.line, script.column) <= (line, column) && line <= last_line
        };
        let scripts = &document.entries()[entry].problem.as_ref().ok()?.hints.scripts;
        let (place, stop) = (Place { model: 0, entry }, document.stop.clone());
        scripts.iter().any(holds_it).then_some(Cursor { place, line, column, stop })
    }

    /// One text for each goal, or else one that says why there is none.
    pub fn goals(&self, context: &Context, settings: &Settings) -> Vec<String> {
        let (models, mut found) = (context.models(settings.limits), Ok(Vec::new()));
        let ask = |job: &mut Job| job.script_goals(self.line, self.column, PATIENCE);
        let ran = Search::until(&self.stop, &models, Some(settings.search), settings.limits)
            .and_then(|search| search.each(&[self.place], None, ask, |_, goals| found = goals));
        match ran.map_err(|failure| failure.message).and(found) {
            Err(reason) => vec![format!("the goal is not known: {reason}")],
            Ok(goals) if goals.is_empty() => vec!["no goal here".into()],
            Ok(goals) => {
                let count = goals.len();
                (1..).zip(goals).map(|(n, goal)| format!("goal {n} of {count}:\n{goal}")).collect()
            }
        }
    }
}
