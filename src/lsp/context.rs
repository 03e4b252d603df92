//! The models that a search about a document sees.

use super::document::Document;
use crate::models::{Model, Models};
use crate::search::lemmas;
use crate::{files, project};
use dlcert_exporter::ModelSource;
use dlcheck::Limits;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Cheap to make, so that all reading of other files is left to the search's thread.
pub struct Context {
    own: Arc<Model>,
    /// The other open documents and the folder to look in, if the document lacks a lemma.
    open: Vec<(PathBuf, ModelSource)>,
    folder: Option<PathBuf>,
}

impl Context {
    pub fn of<'a>(
        document: &Document,
        open: impl Iterator<Item = &'a Document>,
        root: Option<&Path>,
    ) -> Option<Context> {
        let (own, entries) = (document.model()?.clone(), document.entries());
        let is_there = |name: &String| entries.iter().any(|entry| entry.name == *name);
        if entries.iter().flat_map(lemmas::named_by).all(is_there) {
            return Some(Context { own, open: Vec::new(), folder: None });
        }
        let folder = root.filter(|root| own.path.starts_with(root)).or(own.path.parent());
        let open = open.map(|one| (one.path.clone(), one.source())).collect();
        Some(Context { folder: folder.map(PathBuf::from), own, open })
    }

    /// The document's own model first. An open file counts as it stands in the editor.
    pub fn models(&self, limits: &Limits) -> Models {
        let mut saved = project::model_files(self.folder.as_slice()).unwrap_or_default();
        saved.retain(|path| project::is_archive(path) && self.open.iter().all(|(p, _)| p != path));
        let saved = saved.into_iter().filter_map(|path| {
            let bytes = files::read(&path).ok()?;
            Some((path.clone(), ModelSource::archive(path.to_string_lossy().into(), bytes)))
        });
        let others = self.open.iter().cloned().chain(saved).filter(|(p, _)| *p != self.own.path);
        let others = others.filter_map(|(path, source)| Model::read(&path, source, limits).ok());
        let readable = std::iter::once(Model::clone(&self.own)).chain(others).collect();
        Models { readable, ..Models::default() }
    }
}
