//! Models named on the command line.

use crate::exit::{Failure, Result};
use crate::files;
use dlcert_exporter::ModelSource;
use dlcert_formats::{Archive, Defect, Entry};
use dlcheck::Limits;
use std::path::{Path, PathBuf};

pub struct Model {
    pub source: ModelSource,
    pub archive: Archive,
}

pub fn load(path: &Path, limits: &Limits) -> Result<Model> {
    let source = ModelSource::archive(path.to_string_lossy().into(), files::read(path)?);
    let archive = source.read(limits).map_err(Failure::wrong_call)?;
    Ok(Model { source, archive })
}

/// Where an entry is: the positions of its model, and of the entry in that model.
#[derive(Clone, Copy, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct Place {
    pub model: usize,
    pub entry: usize,
}

pub struct Models(pub Vec<Model>);

impl Models {
    pub fn load(paths: &[PathBuf], limits: &Limits) -> Result<Models> {
        paths.iter().map(|path| load(path, limits)).collect::<Result<_>>().map(Models)
    }

    pub fn entry(&self, place: Place) -> &Entry {
        &self.0[place.model].archive.entries[place.entry]
    }

    pub fn file_name(&self, place: Place) -> &str {
        self.0[place.model].source.file_name()
    }

    pub fn places(&self) -> impl Iterator<Item = Place> {
        self.0.iter().enumerate().flat_map(|(model, Model { archive, .. })| {
            (0..archive.entries.len()).map(move |entry| Place { model, entry })
        })
    }

    /// The entries with these names, in the models' order; all of them if no name is given.
    pub fn select(&self, names: &[String]) -> Result<Vec<Place>> {
        let name_at = |place| &self.entry(place).name;
        if let Some(name) = names.iter().find(|name| self.places().all(|p| name_at(p) != *name)) {
            let wanted = name.to_lowercase();
            let similar = self.places().map(name_at).find(|n| n.to_lowercase().contains(&wanted));
            let advice = similar.map_or("`dlcert list` shows the names".into(), |similar| {
                format!("did you mean {similar:?}?")
            });
            return Err(Failure::wrong_call(format!("no entry is named {name:?}; {advice}")));
        }
        Ok(self.places().filter(|p| names.is_empty() || names.contains(name_at(*p))).collect())
    }
}

/// Why an entry has no statement.
pub fn defect_reason(defect: &Defect) -> String {
    match defect {
        Defect::Unsupported(what) => what.clone(),
        Defect::Error(diagnostic) => diagnostic.to_string(),
    }
}
