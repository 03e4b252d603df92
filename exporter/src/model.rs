//! A model's files, and which of its entries a certificate speaks of.

use crate::text::{counted, difference};
use dlcert_formats::{
    Archive, Conditional, Defect, Diagnostic, Entry, Question, read_archive_within, read_automaton,
    smt,
};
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
    /// A KeYmaera X archive, or an SMT-LIB script if its name ends in `.smt2`.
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

    pub fn is_smt_script(&self) -> bool {
        let extension = Path::new(&self.file_name).extension();
        !self.is_automaton() && extension.is_some_and(|it| it.eq_ignore_ascii_case("smt2"))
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
        self.named(name.to_string_lossy().into())
    }

    /// The same model at another path. Its last part may name an entry, and so should stay.
    pub fn named(&self, file_name: String) -> ModelSource {
        ModelSource { file_name, ..self.clone() }
    }

    pub fn read(&self, limits: &Limits) -> Result<Archive, Diagnostic> {
        match &self.question {
            None if self.is_smt_script() => smt::read_script(&self.file_name, &self.bytes, limits),
            None => read_archive_within(&self.file_name, &self.bytes, limits),
            Some(question) => read_automaton(&self.file_name, &self.bytes, question, limits),
        }
    }
}

/// The position of the entry that has the certificate's name and statement, or why there is none.
pub fn matching_entry(model: &Archive, certificate: &Certificate) -> Result<usize, String> {
    matching_entries(&model.entries, certificate).map(|positions| positions[0])
}

/// As [`matching_entry`], with every entry that matches: a project may state a theorem twice.
pub fn matching_entries<'a>(
    entries: impl IntoIterator<Item = &'a Entry>,
    certificate: &Certificate,
) -> Result<Vec<usize>, String> {
    let (name, certified) = (&certificate.entry, &certificate.statement);
    let named = entries.into_iter().enumerate().filter(|(_, entry)| entry.name == *name);
    let (matching, others): (Vec<_>, Vec<_>) = named.partition(|(_, entry)| {
        entry.problem.as_ref().is_ok_and(|p| smt::is_about(certificate, &p.statement))
    });
    if !matching.is_empty() {
        return Ok(matching.into_iter().map(|(position, _)| position).collect());
    }
    if let Some(Conditional { entry, goals, .. }) = Conditional::of(certificate) {
        let open = counted(goals.len(), "open goal", "open goals");
        return Err(format!("conditional, not a proof: it derives {entry:?} from {open}"));
    }
    let problems = others.iter().filter_map(|(_, entry)| entry.problem.as_ref().ok());
    let old = certified.to_string();
    // Of several namesakes, the one that was edited has the most in common with the certificate.
    let common = |new: &String| {
        let is_same = |(a, b): &(u8, u8)| a == b;
        old.bytes().zip(new.bytes()).take_while(is_same).count()
            + old.bytes().rev().zip(new.bytes().rev()).take_while(is_same).count()
    };
    if let Some(new) = problems.map(|problem| problem.statement.to_string()).max_by_key(common) {
        let changes = difference(&old, &new);
        return Err(format!(
            "the statement is not that of the model's entry {name:?} \
             (- certificate, + model):\n{changes}"
        ));
    }
    Err(match others.last().map(|(_, entry)| &entry.problem) {
        None => format!("the model has no entry named {name:?}"),
        Some(Err(Defect::Unsupported(what))) => {
            format!("the model's entry {name:?} is unsupported: {what}")
        }
        Some(_) => format!("the model's entry {name:?} is malformed"),
    })
}
