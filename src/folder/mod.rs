//! The folder that `prove` writes to, which is also its cache.

mod index;
mod naming;
mod survey;

use crate::exit::{Failure, Result};
use crate::limits::thread_pool;
use crate::models::{Model, Models, Place};
use crate::project::relative_name;
use crate::{certificates, files};
use dlcert_exporter::Checked;
use dlcert_formats::Conditional;
use dlcheck::Limits;
use dlcheck::certificate::Claim;
pub use index::Notes;
use index::{IndexFile, Owner};
use naming::{Name, Wanted};
use std::collections::{HashMap, HashSet};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
pub use survey::Held;
use survey::{Survey, conditional_file_name, file_name};

const CLAIMS: [Claim; 2] = [Claim::Proves, Claim::Refutes];

pub struct Folder<'a> {
    path: &'a Path,
    models: &'a Models,
    limits: &'a Limits,
    file: IndexFile,
    survey: Survey,
    names: HashMap<Place, Name>,
}

impl<'a> Folder<'a> {
    /// Checks the certificates of the chosen entries, and of no known entry. Names every entry of
    /// the models, so that a name depends neither on which are chosen nor on which are proved.
    pub fn open(
        path: &'a Path,
        models: &'a Models,
        chosen: &[Place],
        jobs: Option<NonZeroUsize>,
        limits: &'a Limits,
    ) -> Result<Folder<'a>> {
        files::require_writable_folder(path)?;
        let base = path.canonicalize().map_err(|error| Failure::file("open", path, error))?;
        let (mut file, wanted) = (IndexFile::read(path), wanted(models, &base));
        let places: HashMap<&Owner, Place> =
            wanted.iter().map(|one| &one.owner).zip(models.places()).collect();
        let whole: Vec<bool> = models.readable.iter().map(Model::is_whole).collect();
        let listed: HashSet<&String> =
            places.iter().filter(|(_, place)| whole[place.model]).map(|(o, _)| &o.model).collect();
        let exists = |owner: &Owner| {
            places.contains_key(owner)
                || (!listed.contains(&owner.model) && base.join(&owner.model).exists())
        };
        let chosen: HashSet<&Place> = chosen.iter().collect();
        let matters = |owner: &Owner| match places.get(owner) {
            Some(place) => chosen.contains(place),
            None => !exists(owner),
        };
        let (surveyed, others): (Vec<_>, Vec<_>) = (survey::list(path)?.into_iter())
            .partition(|(stem, _)| file.index.get(stem).is_none_or(|r| matters(&r.owner)));
        let others: Vec<String> = others.into_iter().map(|(stem, _)| stem).collect();
        let pool = thread_pool(jobs, surveyed.len(), limits)?;
        let current = wanted.iter().filter_map(|one| one.statement).collect();
        let survey = pool.install(|| survey::survey(surveyed, &current, limits));
        let names = file.update(|index| {
            index.retain(|_, record| exists(&record.owner));
            naming::assign(index, &wanted, &survey, &others)
        })?;
        Ok(Folder {
            path,
            models,
            limits,
            file,
            survey,
            names: models.places().zip(names).collect(),
        })
    }

    fn file(&self, place: Place, claim: Claim) -> PathBuf {
        self.path.join(file_name(&self.names[&place].stem, claim))
    }

    fn held(&self, place: Place) -> &[Held] {
        self.survey.get(&self.names[&place].stem).map_or(&[], Vec::as_slice)
    }

    fn is_current(&self, place: Place, held: &Held) -> bool {
        held.entry == self.models.entry(place).name
            && self.models.statement(place).is_some_and(|wanted| *wanted.hash() == held.statement)
    }

    /// The entry's certificate, if the checker has just accepted it for today's statement.
    pub fn cached(&self, place: Place) -> Option<&Held> {
        self.held(place).iter().find(|held| held.is_valid && self.is_current(place, held))
    }

    /// A certificate from before the entry was edited or renamed.
    pub fn earlier(&self, place: Place) -> Option<Checked> {
        let statement = self.models.statement(place)?.hash();
        let renamed = self.survey.values().flatten().filter(|held| held.statement == *statement);
        let [proof, refutation] = CLAIMS.map(|claim| self.file(place, claim));
        let own = [proof.clone(), proof.with_added_extension("stale"), refutation];
        let mut files = own.into_iter().chain(renamed.map(|held| held.file.clone()));
        files.find_map(|file| {
            let held = self.held(place).iter().find(|held| held.file == file);
            let load = || file.is_file().then(|| certificates::load(&file, self.limits).ok())?;
            held.and_then(|held| held.outdated.clone()).or_else(load)
        })
    }

    /// Writes the entry's certificate, and returns its path. A file is written over only if it is
    /// known to be the same entry's.
    pub fn write(&self, place: Place, certificate: &Checked) -> Result<PathBuf> {
        let (found, name) = (certificate.verified().certificate(), &self.models.entry(place).name);
        let file = match Conditional::of(found).filter(|it| it.entry == *name) {
            Some(_) => self.path.join(conditional_file_name(&self.names[&place].stem)),
            None => self.file(place, found.claim),
        };
        if self.names[&place].is_inherited && file.is_file() {
            set_aside(&file)?;
        }
        files::write(&file, certificate.bytes()).map(|()| file)
    }

    /// Renames the entry's other certificates if they speak of another statement, so that they are
    /// neither lost nor read with the folder. Returns a remark on each file that it finds.
    pub fn retire_stale(&self, place: Place, kept: Option<&Path>) -> Result<Vec<String>> {
        let others = self.held(place).iter().filter(|held| Some(&*held.file) != kept);
        let statement = self.models.statement(place).map(|it| *it.hash());
        let remark = |held: &Held| {
            let is_conditional = held.conclusion.is_some() && held.conclusion == statement;
            if self.is_current(place, held) || is_conditional && kept.is_none() {
                return Ok(format!(
                    "kept {:?}, which an earlier run wrote for this statement",
                    held.file
                ));
            }
            let what = if is_conditional { "the conditional" } else { "an earlier statement's" };
            set_aside(&held.file).map(|aside| format!("{what} certificate is now {aside:?}"))
        };
        others.filter(|held| held.file.exists()).map(remark).collect()
    }

    /// Certificates that belong to no entry of these models, nor to another model that exists.
    pub fn gone(&self) -> impl Iterator<Item = &Held> {
        let Models { readable, unreadable } = self.models;
        let is_certain = unreadable.is_empty() && readable.iter().all(Model::is_whole);
        let unowned = self.survey.iter().filter(|(stem, _)| !self.file.index.contains_key(*stem));
        unowned.flat_map(|(_, files)| files).filter(move |_| is_certain)
    }

    pub fn notes(&self, place: Place, about: &str) -> Option<&Notes> {
        let notes = self.file.index.get(&self.names[&place].stem)?.notes.as_ref()?;
        (notes.about == about).then_some(notes)
    }

    pub fn keep_notes(&mut self, all: Vec<(Place, Notes)>) -> Result<()> {
        if all.is_empty() {
            return Ok(());
        }
        self.file.update(|index| {
            for (place, notes) in all {
                if let Some(record) = index.get_mut(&self.names[&place].stem) {
                    record.notes = Some(notes);
                }
            }
        })
    }
}

/// Every entry of the models, in order.
fn wanted(models: &Models, base: &Path) -> Vec<Wanted> {
    let mut found = Vec::new();
    for model in &models.readable {
        let path = model.path.canonicalize().unwrap_or_else(|_| model.path.clone());
        let (way, mut repeats) = (relative_name(&path, base), HashMap::new());
        for entry in &model.archive.entries {
            let repeat = *repeats.entry(&entry.name).and_modify(|n| *n += 1).or_insert(0);
            let statement = entry.problem.as_ref().ok().map(|problem| *problem.statement.hash());
            let owner = Owner { model: way.clone(), entry: entry.name.clone(), repeat };
            found.push(Wanted { owner, statement });
        }
    }
    found
}

fn set_aside(file: &Path) -> Result<PathBuf> {
    let aside = file.with_added_extension("stale");
    std::fs::rename(file, &aside).map(|()| aside).map_err(|e| Failure::file("rename", file, e))
}

/// Deletes a certificate, and any that was set aside under its name.
pub fn prune(held: &Held) -> Result<()> {
    for file in [held.file.clone(), held.file.with_added_extension("stale")] {
        match std::fs::remove_file(&file) {
            Err(error) if error.kind() != std::io::ErrorKind::NotFound => {
                return Err(Failure::file("delete", &file, error));
            }
            _ => {}
        }
    }
    Ok(())
}
