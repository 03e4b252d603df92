//! Models named on the command line.

use crate::exit::{Exit, Failure, Result};
use crate::limits::thread_pool;
use crate::terminal::{note, note_error};
use crate::{files, project};
use dlcert_exporter::ModelSource;
use dlcert_exporter::text::{counted, visible};
use dlcert_formats::{Archive, Defect, Entry, Question};
use dlcheck::Limits;
use dlcheck::certificate::Statement;
use rayon::prelude::*;
use std::collections::{HashMap, HashSet};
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

#[derive(Clone)]
pub struct Model {
    pub path: PathBuf,
    pub source: ModelSource,
    pub archive: Archive,
}

impl Model {
    pub fn read(path: &Path, source: ModelSource, limits: &Limits) -> Result<Model> {
        let archive = source.read(limits).map_err(Failure::wrong_call)?;
        Ok(Model { path: path.into(), source, archive })
    }

    fn load(path: &Path, flags: &ModelFlags, limits: &Limits) -> Result<Model> {
        let (name, bytes) = (path.to_string_lossy().into(), files::read(path)?);
        let source = match path.extension().map(|extension| extension.to_ascii_lowercase()) {
            Some(xml) if xml == "xml" => ModelSource::automaton(name, bytes, flags.question(path)?),
            Some(other) if other == "cfg" || other == "dlc" => {
                return Err(Failure::file("read", path, "a model is a .kyx, .xml or .smt2 file"));
            }
            _ if flags.any_given() => return Err(Failure::wrong_call(NEEDS_AUTOMATON)),
            _ => ModelSource::archive(name, bytes),
        };
        Model::read(path, source, limits)
    }

    /// Whether all its entries are known. An unclosed comment in one can hide those after it.
    pub fn is_whole(&self) -> bool {
        !self.archive.entries.iter().any(|entry| matches!(entry.problem, Err(Defect::Error(_))))
    }

    /// Each entry that has the name of an earlier one, and what to say of it.
    pub fn namesakes(&self) -> impl Iterator<Item = (&Entry, String)> {
        let mut first_lines = HashMap::new();
        self.archive.entries.iter().filter_map(move |entry| {
            let Some(line) = first_lines.get(&entry.name) else {
                first_lines.insert(&entry.name, entry.start_line);
                return None;
            };
            Some((entry, format!("the entry on line {line} is also named {:?}", entry.name)))
        })
    }
}

/// Where an entry is: the positions of its model, and of the entry in that model.
#[derive(Clone, Copy, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct Place {
    pub model: usize,
    pub entry: usize,
}

#[derive(Default)]
pub struct Models {
    pub readable: Vec<Model>,
    /// Files that were found in a folder and could not be read, each with its error.
    pub unreadable: Vec<(PathBuf, String)>,
}

impl Models {
    /// Reads the files, and every model in each folder.
    pub fn load(paths: &[PathBuf], flags: &ModelFlags, limits: &Limits) -> Result<Models> {
        let models = Models::load_readable(paths, flags, limits)?;
        match models.unreadable.len() {
            0 => Ok(models),
            count => Err(Failure::wrong_call(format!(
                "{} cannot be read",
                counted(count, "model", "models")
            ))),
        }
    }

    /// The same, but one broken file in a folder does not hold up the others. Its error is printed.
    pub fn load_readable(paths: &[PathBuf], flags: &ModelFlags, limits: &Limits) -> Result<Models> {
        let files = project::model_files(paths)?;
        let load = |file: &PathBuf| Model::load(file, flags, limits);
        let loaded: Vec<_> = thread_pool(None, files.len(), limits)?
            .install(|| files.par_iter().map(load).collect());
        let (named, mut models) = (paths.iter().collect::<HashSet<_>>(), Models::default());
        for (file, model) in files.into_iter().zip(loaded) {
            match model {
                Ok(model) => models.readable.push(model),
                Err(failure) if named.contains(&file) || failure.message == NEEDS_AUTOMATON => {
                    return Err(failure);
                }
                Err(failure) => {
                    note_error(&failure.message);
                    models.unreadable.push((file, failure.message));
                }
            }
        }
        Ok(models)
    }

    /// Prints what is odd about the files, and about these of their entries.
    pub fn warn(&self, places: impl IntoIterator<Item = Place>) {
        for model in &self.readable {
            model.archive.warnings.iter().for_each(note);
            for (entry, warning) in model.namesakes() {
                let file = visible(model.source.file_name());
                note(format!("{file}:{}:1: warning: {warning}", entry.start_line));
            }
        }
        // Entries that share a definition share its warnings.
        let mut seen = HashSet::new();
        let warnings = places.into_iter().flat_map(|place| &self.entry(place).warnings);
        warnings.map(ToString::to_string).filter(|text| seen.insert(text.clone())).for_each(note);
    }

    /// The least exit code of a command that has gone on without some models.
    pub fn exit(&self) -> Exit {
        if self.unreadable.is_empty() { Exit::Holds } else { Exit::WrongCall }
    }

    /// The entry's name in quotes, and its file if there are several.
    pub fn label(&self, place: Place) -> String {
        let name = &self.entry(place).name;
        match self.readable.len() + self.unreadable.len() {
            1 => format!("{name:?}"),
            _ => format!("{name:?} in {:?}", self.file_name(place)),
        }
    }

    pub fn entry(&self, place: Place) -> &Entry {
        &self.readable[place.model].archive.entries[place.entry]
    }

    pub fn statement(&self, place: Place) -> Option<&Statement> {
        self.entry(place).problem.as_ref().ok().map(|problem| &problem.statement)
    }

    pub fn file_name(&self, place: Place) -> &str {
        self.readable[place.model].source.file_name()
    }

    /// What the variables that stand for an automaton's modes mean.
    pub fn legend(&self, place: Place) -> Vec<&str> {
        let definitions = self.entry(place).definitions.iter();
        let is_automaton = self.readable[place.model].source.is_automaton();
        definitions.filter(|_| is_automaton).map(|definition| definition.text.as_str()).collect()
    }

    pub fn places(&self) -> impl Iterator<Item = Place> {
        self.readable.iter().enumerate().flat_map(|(model, Model { archive, .. })| {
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
