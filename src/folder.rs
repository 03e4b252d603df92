//! The folder that `prove` writes to: a file name for each entry, and no stale certificate left.

use crate::exit::{Failure, Result};
use crate::models::{Models, Place};
use crate::{certificates, files};
use dlcert_formats::{Entry, file_stem};
use dlcheck::Limits;
use dlcheck::certificate::{Certificate, Claim};
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

const CLAIMS: [Claim; 2] = [Claim::Proves, Claim::Refutes];

fn file_name(stem: &str, claim: Claim) -> String {
    match claim {
        Claim::Proves => format!("{stem}.dlc"),
        Claim::Refutes => format!("{stem}.refutation.dlc"),
    }
}

pub struct Folder<'a> {
    path: &'a Path,
    limits: &'a Limits,
    stems: HashMap<Place, String>,
}

impl<'a> Folder<'a> {
    /// Names every entry of the models, so that a name does not depend on which are proved today.
    /// Names that differ only by case count as the same, as they do on many file systems.
    pub fn open(path: &'a Path, models: &Models, limits: &'a Limits) -> Result<Folder<'a>> {
        files::make_folder(path)?;
        let listing = path.read_dir().map_err(|error| Failure::file("list", path, error))?;
        let present: HashMap<String, PathBuf> = listing
            .flatten()
            .map(|item| (item.file_name().to_string_lossy().to_lowercase(), item.path()))
            .collect();
        let (mut taken, mut stems) = (HashSet::new(), HashMap::new());
        for place in models.places() {
            let name = &models.entry(place).name;
            let is_free = |key: &String| {
                let owner = present.get(key).and_then(|file| read(file, limits));
                !taken.contains(key) && owner.is_none_or(|earlier| earlier.entry == *name)
            };
            let keys = |stem: &str| CLAIMS.map(|claim| file_name(stem, claim).to_lowercase());
            let plain = file_stem(name);
            let stem = std::iter::once(plain.clone())
                .chain((2..).map(|number| format!("{plain}-{number}")))
                .find(|stem| keys(stem).iter().all(is_free))
                .expect("only finitely many names are in use");
            taken.extend(keys(&stem));
            stems.insert(place, stem);
        }
        Ok(Folder { path, limits, stems })
    }

    pub fn file(&self, place: Place, claim: Claim) -> PathBuf {
        self.path.join(file_name(&self.stems[&place], claim))
    }

    /// Renames the entry's earlier certificates if they speak of another statement, so that they
    /// are neither lost nor read with the folder. Returns a remark on each file that it finds.
    pub fn retire_stale(
        &self,
        place: Place,
        entry: &Entry,
        written: Option<Claim>,
    ) -> Result<Vec<String>> {
        let statement = entry.problem.as_ref().ok().map(|problem| &problem.statement);
        let mut remarks = Vec::new();
        for claim in CLAIMS.into_iter().filter(|claim| Some(*claim) != written) {
            let file = self.file(place, claim);
            let Some(earlier) = read(&file, self.limits) else { continue };
            if Some(&earlier.statement) == statement {
                remarks
                    .push(format!("kept {file:?}, which an earlier run wrote for this statement"));
            } else {
                let aside = file.with_added_extension("stale");
                std::fs::rename(&file, &aside).map_err(|e| Failure::file("rename", &file, e))?;
                remarks.push(format!("an earlier statement's certificate is now {aside:?}"));
            }
        }
        Ok(remarks)
    }
}

fn read(file: &Path, limits: &Limits) -> Option<Certificate> {
    let bytes = file.is_file().then(|| certificates::read(file, limits))?.ok()?;
    Certificate::read(&bytes, limits).ok()
}
