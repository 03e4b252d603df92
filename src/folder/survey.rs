//! The certificates that a folder holds already.

use crate::certificates;
use crate::exit::{Failure, Result};
use dlcert_exporter::Checked;
use dlcert_exporter::text::falsity;
use dlcert_formats::Conditional;
use dlcheck::certificate::{Certificate, Claim};
use dlcheck::{Hash, Limits};
use rayon::prelude::*;
use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

/// What is kept of a certificate that could be read.
pub struct Held {
    pub file: PathBuf,
    pub entry: String,
    pub statement: Hash,
    pub hash: Hash,
    /// The statement that a conditional certificate derives from its open goals.
    pub conclusion: Option<Hash>,
    /// Whether the checker accepts it.
    pub is_valid: bool,
    /// Where a valid refutation shows its statement to be false.
    pub falsity: Option<String>,
    /// A valid certificate itself, if no entry has its statement now. A search will want it.
    pub outdated: Option<Checked>,
}

/// By the file name, without its endings.
pub type Survey = BTreeMap<String, Vec<Held>>;

pub fn file_name(stem: &str, claim: Claim) -> String {
    match claim {
        Claim::Proves => format!("{stem}.dlc"),
        Claim::Refutes => format!("{stem}.refutation.dlc"),
    }
}

pub fn conditional_file_name(stem: &str) -> String {
    format!("{stem}.conditional.dlc")
}

/// The names of the folder's certificates, each with its stem.
pub fn list(folder: &Path) -> Result<Vec<(String, PathBuf)>> {
    let listing = folder.read_dir().map_err(|error| Failure::file("list", folder, error))?;
    let named = listing.flatten().filter_map(|item| {
        let name = item.file_name().into_string().ok()?;
        let stem = name.strip_suffix(".dlc")?;
        let is_file = item.file_type().is_ok_and(|kind| kind.is_file()) || item.path().is_file();
        let plain = stem.strip_suffix(".refutation").or(stem.strip_suffix(".conditional"));
        is_file.then(|| (plain.unwrap_or(stem).into(), item.path()))
    });
    Ok(named.collect())
}

/// Checks the files on the threads of the current pool. `current` are today's statements.
pub fn survey(files: Vec<(String, PathBuf)>, current: &HashSet<Hash>, limits: &Limits) -> Survey {
    let examine = |(stem, file)| Some((stem, held(file, current, limits)?));
    let mut survey = Survey::new();
    for (stem, held) in files.into_par_iter().filter_map(examine).collect::<Vec<_>>() {
        survey.entry(stem).or_default().push(held);
    }
    survey
}

fn held(file: PathBuf, current: &HashSet<Hash>, limits: &Limits) -> Option<Held> {
    let unchecked = |certificate: &Certificate| Held {
        file: file.clone(),
        entry: Conditional::of(certificate).map_or(certificate.entry.clone(), |it| it.entry),
        conclusion: Conditional::of(certificate).map(|it| *it.statement.hash()),
        statement: *certificate.statement.hash(),
        hash: certificate.hash,
        is_valid: false,
        falsity: None,
        outdated: None,
    };
    let Ok(checked) = certificates::load(&file, limits) else {
        let bytes = certificates::read(&file, limits).ok()?;
        return Some(unchecked(&Certificate::read(&bytes, limits).ok()?));
    };
    let (verified, held) = (checked.verified(), unchecked(checked.verified().certificate()));
    let falsity = (verified.certificate().claim == Claim::Refutes).then(|| falsity(verified));
    let outdated = (!current.contains(&held.statement)).then_some(checked);
    Some(Held { is_valid: true, falsity, outdated, ..held })
}
