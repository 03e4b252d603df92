//! A model's files, and which of its entries a certificate speaks of.

use dlcert_formats::{Archive, Defect, Diagnostic, Question, read_archive_within, read_automaton};
use dlcheck::Limits;
use dlcheck::certificate::Certificate;
use serde::{Deserialize, Serialize};
use std::path::Path;

/// All that decides a model's statements.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ModelSource {
    pub(crate) file_name: String,
    pub(crate) bytes: Vec<u8>,
    /// Only an automaton has one.
    pub(crate) question: Option<Question>,
}

impl ModelSource {
    /// A KeYmaera X archive.
    pub fn archive(file_name: String, bytes: Vec<u8>) -> ModelSource {
        ModelSource { file_name, bytes, question: None }
    }

    /// A SpaceEx model, and what is asked of it.
    pub fn automaton(file_name: String, bytes: Vec<u8>, question: Question) -> ModelSource {
        ModelSource { file_name, bytes, question: Some(question) }
    }

    pub fn is_automaton(&self) -> bool {
        self.question.is_some()
    }

    pub fn file_name(&self) -> &str {
        &self.file_name
    }

    /// The BLAKE3 hash of the model's file.
    pub fn hash(&self) -> dlcheck::Hash {
        blake3::hash(&self.bytes)
    }

    /// The same model, under its name without the folders.
    pub(crate) fn without_folders(&self) -> ModelSource {
        let name = Path::new(&self.file_name).file_name().unwrap_or_default();
        ModelSource { file_name: name.to_string_lossy().into(), ..self.clone() }
    }

    pub fn read(&self, limits: &Limits) -> Result<Archive, Diagnostic> {
        match &self.question {
            None => read_archive_within(&self.file_name, &self.bytes, limits),
            Some(question) => read_automaton(&self.file_name, &self.bytes, question, limits),
        }
    }
}

/// The position of the entry that has the certificate's name and statement, or why there is none.
pub fn matching_entry(model: &Archive, certificate: &Certificate) -> Result<usize, String> {
    let name = &certificate.entry;
    let mut mismatch = format!("the model has no entry named {name:?}");
    for (position, entry) in model.entries.iter().enumerate().filter(|(_, e)| e.name == *name) {
        mismatch = match &entry.problem {
            Ok(problem) if problem.statement == certificate.statement => return Ok(position),
            Ok(problem) => format!(
                "the statement is not that of the model's entry {name:?}, which is: {}",
                problem.statement
            ),
            Err(Defect::Unsupported(what)) => {
                format!("the model's entry {name:?} is unsupported: {what}")
            }
            Err(_) => format!("the model's entry {name:?} is malformed"),
        };
    }
    Err(mismatch)
}
