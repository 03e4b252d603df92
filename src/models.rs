//! Models named on the command line.

use crate::exit::{Failure, Result};
use crate::files;
use dlcert_exporter::ModelSource;
use dlcert_formats::{Archive, Defect, Entry, Question};
use dlcheck::Limits;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(next_help_heading = "For SpaceEx automata")]
pub struct ModelFlags {
    /// The configuration [default: the .cfg file beside the .xml file]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// The initial states, in place of the configuration's
    #[arg(long, value_name = "CONDITION", allow_hyphen_values = true)]
    initially: Option<String>,
    /// The states that must never be reached, in place of the configuration's
    #[arg(long, value_name = "CONDITION", allow_hyphen_values = true)]
    forbidden: Option<String>,
    /// What must always hold, in place of the configuration's forbidden states
    #[arg(long, value_name = "CONDITION", allow_hyphen_values = true)]
    property: Option<String>,
}

impl ModelFlags {
    pub fn any_given(&self) -> bool {
        let conditions = [&self.initially, &self.forbidden, &self.property];
        self.config.is_some() || conditions.iter().any(|condition| condition.is_some())
    }

    fn question(&self, automaton: &Path) -> Result<Question> {
        let beside = Some(automaton.with_extension("cfg")).filter(|path| path.exists());
        let mut question = Question::default();
        if let Some(path) = self.config.as_ref().or(beside.as_ref()) {
            question.config = Some((path.to_string_lossy().into(), files::read(path)?));
        }
        question.initially.clone_from(&self.initially);
        question.forbidden.clone_from(&self.forbidden);
        question.property.clone_from(&self.property);
        Ok(question)
    }
}

pub const NEEDS_AUTOMATON: &str =
    "--config, --initially, --forbidden and --property apply only to a SpaceEx model (.xml)";

pub struct Model {
    pub source: ModelSource,
    pub archive: Archive,
}

pub fn load(path: &Path, flags: &ModelFlags, limits: &Limits) -> Result<Model> {
    let (name, bytes) = (path.to_string_lossy().into(), files::read(path)?);
    let source = match path.extension().map(|extension| extension.to_ascii_lowercase()) {
        Some(xml) if xml == "xml" => ModelSource::automaton(name, bytes, flags.question(path)?),
        Some(other) if other == "cfg" || other == "dlc" => {
            return Err(Failure::file("read", path, "a model is a .kyx or .xml file"));
        }
        _ if flags.any_given() => return Err(Failure::wrong_call(NEEDS_AUTOMATON)),
        _ => ModelSource::archive(name, bytes),
    };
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
    pub fn load(paths: &[PathBuf], flags: &ModelFlags, limits: &Limits) -> Result<Models> {
        paths.iter().map(|path| load(path, flags, limits)).collect::<Result<_>>().map(Models)
    }

    pub fn entry(&self, place: Place) -> &Entry {
        &self.0[place.model].archive.entries[place.entry]
    }

    pub fn file_name(&self, place: Place) -> &str {
        self.0[place.model].source.file_name()
    }

    /// What the variables that stand for an automaton's modes mean.
    pub fn legend(&self, place: Place) -> Vec<&str> {
        let definitions = self.entry(place).definitions.iter();
        let is_automaton = self.0[place.model].source.is_automaton();
        definitions.filter(|_| is_automaton).map(|definition| definition.text.as_str()).collect()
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
