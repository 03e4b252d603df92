//! Certificates named on the command line.

use crate::exit::{Failure, Result};
use crate::files;
use crate::limits::thread_pool;
use crate::parallel::in_order;
use dlcert_exporter::Checked;
use dlcert_exporter::text::falsity;
use dlcheck::certificate::Claim;
use dlcheck::{Limit, Limits, Verified};
use serde::Serialize;
use std::collections::HashSet;
use std::fmt::Display;
use std::path::{Path, PathBuf};

/// The files themselves, and every `.dlc` file of each folder.
pub fn expand(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    files::expand(paths, in_folder)
}

fn in_folder(folder: &Path) -> Result<Vec<PathBuf>> {
    let listing = folder.read_dir().and_then(|items| items.map(|item| Ok(item?.path())).collect());
    let mut found: Vec<PathBuf> = listing.map_err(|error| Failure::file("list", folder, error))?;
    found.retain(|file| file.extension().is_some_and(|extension| extension == "dlc"));
    found.sort();
    if found.is_empty() {
        return Err(Failure::wrong_call(format!("{folder:?} holds no .dlc file")));
    }
    Ok(found)
}

pub fn read(path: &Path, limits: &Limits) -> Result<Vec<u8>> {
    files::read_up_to(path, limits.get(Limit::FileBytes))
}

pub fn rejected(path: &Path, cause: impl Display) -> Failure {
    Failure::rejected(format!("rejected {path:?}: {cause}"))
}

/// Reads and checks a certificate.
pub fn load(path: &Path, limits: &Limits) -> Result<Checked> {
    Checked::new(read(path, limits)?, limits).map_err(|cause| rejected(path, cause))
}

/// Reads and checks all the certificates, on every core. One that is named twice comes once.
pub fn load_all(paths: &[PathBuf], limits: &Limits) -> Result<Vec<(PathBuf, Checked)>> {
    let (files, mut results) = (expand(paths)?, Vec::new());
    let work = |(): &mut (), file: &PathBuf| Ok((file.clone(), load(file, limits)?));
    in_order(&thread_pool(None, files.len(), limits)?, &files, work, |_, done| results.push(done));
    let (mut loaded, mut seen) = (results.into_iter().collect::<Result<Vec<_>>>()?, HashSet::new());
    loaded.retain(|(_, checked)| seen.insert(checked.verified().certificate().hash));
    Ok(loaded)
}

/// What a certificate with a correct proof says.
#[derive(Serialize)]
pub struct Shown {
    pub entry: String,
    pub hash: String,
    pub claim: &'static str,
    pub logic: &'static str,
    /// What holds. For a refutation that is not the model's formula, so no script can confuse them.
    pub statement: String,
    pub statement_hash: String,
    /// The same with its definitions folded, if the certificate has any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub written: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub definitions: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counterexample: Option<String>,
}

impl Shown {
    /// What holds, for people: folded, with a line for each definition.
    pub fn text(&self) -> String {
        let definitions = self.definitions.iter().map(|it| format!("\n    where {it}"));
        self.written.as_ref().unwrap_or(&self.statement).clone() + &String::from_iter(definitions)
    }

    pub fn of(verified: &Verified) -> Shown {
        let certificate = verified.certificate();
        let (statement, refutes) = (&certificate.statement, certificate.claim == Claim::Refutes);
        let held = |formula: &dyn Display| match refutes {
            true => format!("not valid: {formula}"),
            false => formula.to_string(),
        };
        let folded = certificate.folded.as_ref();
        Shown {
            entry: certificate.entry.clone(),
            hash: certificate.hash.to_string(),
            claim: certificate.claim.word(),
            logic: statement.logic(),
            statement: held(statement),
            written: folded.map(|it| held(&it.statement)),
            definitions: folded
                .iter()
                .flat_map(|it| &it.definitions)
                .map(ToString::to_string)
                .collect(),
            statement_hash: statement.hash().to_string(),
            counterexample: refutes.then(|| falsity(verified)),
        }
    }
}
