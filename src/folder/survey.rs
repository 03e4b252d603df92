//! The certificates that a folder holds already.

use crate::certificates;
use crate::exit::{Failure, Result};
use dlcert_exporter::text::falsity;
use dlcheck::certificate::{Certificate, Claim};
use dlcheck::{Hash, Limits};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// What is kept of a certificate that could be read.
pub struct Held {
    pub file: PathBuf,
    pub entry: String,
    pub statement: Hash,
    pub hash: Hash,
    /// Whether the checker accepts it.
    pub is_valid: bool,
    /// Where a valid refutation shows its statement to be false.
    pub falsity: Option<String>,
}

/// By the file name, without its endings.
pub type Survey = BTreeMap<String, Vec<Held>>;

pub fn file_name(stem: &str, claim: Claim) -> String {
    match claim {
        Claim::Proves => format!("{stem}.dlc"),
        Claim::Refutes => format!("{stem}.refutation.dlc"),
    }
}

/// The names of the folder's certificates, each with its stem.
pub fn list(folder: &Path) -> Result<Vec<(String, PathBuf)>> {
    let listing = folder.read_dir().map_err(|error| Failure::file("list", folder, error))?;
    let named = listing.flatten().filter_map(|item| {
        let name = item.file_name().into_string().ok()?;
        let stem = name.strip_suffix(".dlc")?;
        let is_file = item.file_type().is_ok_and(|kind| kind.is_file()) || item.path().is_file();
        is_file.then(|| (stem.strip_suffix(".refutation").unwrap_or(stem).into(), item.path()))
    });
    Ok(named.collect())
}

/// Checks the files on the threads of the current pool.
pub fn survey(files: Vec<(String, PathBuf)>, limits: &Limits) -> Survey {
    let examine = |(stem, file)| Some((stem, held(file, limits)?));
    let mut survey = Survey::new();
    for (stem, held) in files.into_par_iter().filter_map(examine).collect::<Vec<_>>() {
        survey.entry(stem).or_default().push(held);
    }
    survey
}

fn held(file: PathBuf, limits: &Limits) -> Option<Held> {
    let bytes = certificates::read(&file, limits).ok()?;
    let summary = |certificate: &Certificate, is_valid, falsity| Held {
        file,
        entry: certificate.entry.clone(),
        statement: *certificate.statement.hash(),
        hash: certificate.hash,
        is_valid,
        falsity,
    };
    Some(match dlcheck::check(&bytes, limits) {
        Ok(verified) => {
            let refutes = verified.certificate().claim == Claim::Refutes;
            summary(verified.certificate(), true, refutes.then(|| falsity(&verified)))
        }
        Err(_) => summary(&Certificate::read(&bytes, limits).ok()?, false, None),
    })
}
