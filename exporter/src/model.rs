//! A model's files, and which of its entries a certificate speaks of.

use dlcert_formats::{Archive, Defect, Diagnostic, read_archive_within};
use dlcheck::Limits;
use dlcheck::certificate::Certificate;
use serde::{Deserialize, Serialize};

/// All that decides a model's statements.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ModelSource {
    pub(crate) file_name: String,
    pub(crate) bytes: Vec<u8>,
}

impl ModelSource {
    /// A KeYmaera X archive.
    pub fn archive(file_name: String, bytes: Vec<u8>) -> ModelSource {
        ModelSource { file_name, bytes }
    }

    pub fn file_name(&self) -> &str {
        &self.file_name
    }

    pub fn read(&self, limits: &Limits) -> Result<Archive, Diagnostic> {
        read_archive_within(&self.file_name, &self.bytes, limits)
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
