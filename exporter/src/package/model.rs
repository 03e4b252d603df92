//! The model in a package, and its record in `package.json`.

use super::index::required;
use super::{Fault, Files};
use crate::ModelSource;
use dlcert_formats::{Question, file_stem};
use serde::{Deserialize, Serialize};
use std::path::Path;

#[derive(Serialize, Deserialize)]
pub(super) struct ModelRecord {
    pub file: String,
    /// The file's own name, which an automaton's entry is named after.
    name: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    automaton: Option<QuestionRecord>,
}

#[derive(Serialize, Deserialize)]
struct QuestionRecord {
    config: Option<String>,
    initially: Option<String>,
    forbidden: Option<String>,
    property: Option<String>,
}

impl ModelRecord {
    /// Also adds the model to `files`.
    pub fn new(source: &ModelSource, files: &mut Files) -> ModelRecord {
        let stem = Path::new(&source.file_name).file_stem().unwrap_or_default().to_string_lossy();
        let mut add = |extension: &str, bytes: &[u8]| {
            let path = format!("model/{}.{extension}", file_stem(&stem));
            files.insert(path.clone(), bytes.into());
            path
        };
        let text = if source.is_smt_script() { "smt2" } else { "kyx" };
        let file = add(if source.is_automaton() { "xml" } else { text }, &source.bytes);
        let automaton = source.question.as_ref().map(|question| QuestionRecord {
            config: question.config.as_ref().map(|(_, bytes)| add("cfg", bytes)),
            initially: question.initially.clone(),
            forbidden: question.forbidden.clone(),
            property: question.property.clone(),
        });
        ModelRecord { file, name: source.file_name.clone(), automaton }
    }

    pub fn files(&self) -> impl Iterator<Item = &String> {
        self.automaton.iter().flat_map(|record| &record.config).chain([&self.file])
    }

    pub fn source(&self, files: &Files) -> Result<ModelSource, Fault> {
        let (name, bytes) = (self.name.clone(), required(files, &self.file)?.into());
        let Some(record) = &self.automaton else { return Ok(ModelSource::archive(name, bytes)) };
        let mut question = Question::default();
        if let Some(path) = &record.config {
            question.config = Some((path.clone(), required(files, path)?.into()));
        }
        question.initially.clone_from(&record.initially);
        question.forbidden.clone_from(&record.forbidden);
        question.property.clone_from(&record.property);
        Ok(ModelSource::automaton(name, bytes, question))
    }
}
