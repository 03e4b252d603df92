//! An open file: its text, what that reads as, and the verdicts that still hold for it.

use super::proofs::Finding;
use super::protocol::{Change, path_of};
use super::text::Text;
use crate::models::Model;
use crate::search::lemmas;
use dlcert_exporter::ModelSource;
use dlcert_formats::{Diagnostic, Entry};
use dlcheck::{Hash, Limits};
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// All that an entry's verdict depends on, hashed.
pub type Key = Hash;

pub struct Document {
    pub text: Text,
    pub version: Option<i64>,
    pub path: PathBuf,
    /// `None` from an edit until the text is read again.
    reading: Option<Result<Arc<Model>, Diagnostic>>,
    /// One for each entry.
    keys: Vec<Key>,
    findings: HashMap<Key, Arc<Finding>>,
    /// The last proof of each name, which an edited entry's search starts from.
    pub proofs: HashMap<String, Arc<Finding>>,
    /// The line of the last edit, counted from 1.
    pub edited_line: usize,
    /// Ends the searches about this text.
    pub stop: Arc<AtomicBool>,
}

impl Document {
    pub fn new(uri: &str, text: String, version: Option<i64>) -> Document {
        Document {
            text: Text::new(text),
            version,
            path: path_of(uri).unwrap_or_else(|| uri.into()),
            reading: None,
            keys: Vec::new(),
            findings: HashMap::new(),
            proofs: HashMap::new(),
            edited_line: 1,
            stop: Arc::default(),
        }
    }

    pub fn edit(&mut self, changes: Vec<Change>, version: Option<i64>) {
        std::mem::take(&mut self.stop).store(true, Ordering::Relaxed);
        for change in changes {
            self.edited_line = change.range.map_or(0, |range| range.start.line).saturating_add(1);
            self.text = self.text.changed(change);
        }
        (self.version, self.reading) = (version, None);
    }

    pub fn is_read(&self) -> bool {
        self.reading.is_some()
    }

    pub fn read(&mut self, limits: &Limits) {
        let source = self.source();
        let model =
            source.read(limits).map(|archive| Model { path: self.path.clone(), source, archive });
        self.reading = Some(model.map(Arc::new));
        self.keys = self.entries().iter().map(|entry| self.key(entry)).collect();
        // While something is half typed, verdicts are kept for when it is whole again.
        if self.model().is_some_and(|model| model.is_whole()) {
            self.findings.retain(|key, _| self.keys.contains(key));
        }
    }

    pub fn source(&self) -> ModelSource {
        ModelSource::archive(self.path.to_string_lossy().into(), self.text.as_str().into())
    }

    /// An entry that names a lemma may depend on any other text.
    fn key(&self, entry: &Entry) -> Key {
        let own = self.text.lines(entry.start_line, entry.end_line);
        let text = if lemmas::named_by(entry).next().is_some() { self.text.as_str() } else { "" };
        let statement = entry.problem.as_ref().map(|problem| problem.statement.hash().to_string());
        let parts = [&entry.name, own, text, statement.as_deref().unwrap_or_default()];
        blake3::hash(&parts.map(|part| *blake3::hash(part.as_bytes()).as_bytes()).concat())
    }

    pub fn model(&self) -> Option<&Arc<Model>> {
        self.reading.as_ref()?.as_ref().ok()
    }

    /// Why no entry can be read.
    pub fn error(&self) -> Option<&Diagnostic> {
        self.reading.as_ref()?.as_ref().err()
    }

    pub fn entries(&self) -> &[Entry] {
        self.model().map_or(&[], |model| &model.archive.entries)
    }

    /// The position of the entry that has a line of the protocol.
    pub fn entry_at(&self, line: usize) -> Option<usize> {
        self.entries()
            .iter()
            .position(|entry| entry.start_line - 1 <= line && line < entry.end_line)
    }

    pub fn key_of(&self, position: usize) -> Key {
        self.keys[position]
    }

    /// A finding that names lines holds only while its entry stays where it was.
    pub fn finding(&self, position: usize) -> Option<&Arc<Finding>> {
        let start = self.entries()[position].start_line;
        let finding = self.findings.get(&self.keys[position])?;
        (finding.start_line == start || !finding.names_lines()).then_some(finding)
    }

    pub fn add(&mut self, key: Key, finding: Finding) {
        let finding = Arc::new(finding);
        if let Some(proof) = finding.proof() {
            self.proofs.insert(proof.verified().certificate().entry.clone(), finding.clone());
        }
        self.findings.insert(key, finding);
    }
}

impl Drop for Document {
    fn drop(&mut self) {
        self.stop.store(true, Ordering::Relaxed);
    }
}
