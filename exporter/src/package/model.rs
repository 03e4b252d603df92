//! The models in a package, and their records in `package.json`.

use super::index::required;
use super::{Fault, Files};
use crate::ModelSource;
use dlcert_formats::{Question, file_stem};
use serde::{Deserialize, Serialize};
use std::collections::{HashMap, HashSet};
use std::path::Path;

/// Leaves room for the file's name within the longest path of a package.
const LONGEST_FOLDER: usize = 100;

#[derive(Serialize, Deserialize)]
pub(super) struct ModelRecord {
    pub file: String,
    /// The file's own path in its project. An automaton's entry is named after it.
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
    /// Also adds the models to `files`, each under a plain path that no other has in any case.
    pub fn all<'a>(
        sources: impl Iterator<Item = &'a ModelSource>,
        files: &mut Files,
    ) -> Vec<ModelRecord> {
        let (mut taken, mut folders) = (HashSet::new(), HashMap::new());
        let record = |source: &ModelSource| {
            let plain = plain_stem(&source.file_name, &mut folders);
            let numbered = (2..).map(|number| format!("{plain}-{number}"));
            let mut stems = [plain.clone()].into_iter().chain(numbered);
            let stem = stems.find(|stem| taken.insert(stem.to_lowercase()));
            ModelRecord::new(source, &stem.expect("only finitely many are taken"), files)
        };
        sources.map(record).collect()
    }

    fn new(source: &ModelSource, stem: &str, files: &mut Files) -> ModelRecord {
        let mut add = |extension: &str, bytes: &[u8]| {
            let path = format!("{stem}.{extension}");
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

/// `folders` holds the first spelling of each folder, since many file systems have only one.
fn plain_stem(name: &str, folders: &mut HashMap<String, String>) -> String {
    let mut folder = String::from("model");
    for part in name.rsplit_once('/').into_iter().flat_map(|(parts, _)| parts.split('/')) {
        let inner = format!("{folder}/{}", file_stem(part));
        if inner.len() <= LONGEST_FOLDER {
            folder = folders.entry(inner.to_lowercase()).or_insert(inner).clone();
        }
    }
    let stem = Path::new(name).file_stem().unwrap_or_default().to_string_lossy();
    format!("{folder}/{}", file_stem(&stem))
}
