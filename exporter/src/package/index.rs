//! `package.json`. Every release must go on reading it, so fields may only be added.

use super::model::ModelRecord;
use super::{Fault, Files};
use crate::{Dossier, Finding, RELEASE};
use dlcheck::{Format, Verified};
use serde::{Deserialize, Serialize};

pub(super) const FILE: &str = "package.json";
/// Format 2 adds `more_models` and `checks`. A package that has neither says that it is of format 1.
const LATEST_FORMAT: u32 = 2;
const BUILD: &str = env!("DLCERT_BUILD");

#[derive(Serialize, Deserialize)]
pub(super) struct Index {
    package_format: u32,
    /// The latest format that any of its certificates has.
    certificate_format: String,
    pub dlcert_version: String,
    pub dlcert_build: String,
    /// The key that the package claims to be signed with. It shows damage, but not who signed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub signer: Option<String>,
    model: ModelRecord,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    more_models: Vec<ModelRecord>,
    pub certificates: Vec<Record>,
}

#[derive(PartialEq, Serialize, Deserialize)]
pub(super) struct Record {
    pub file: String,
    entry: String,
    claim: String,
    logic: String,
    statement_hash: String,
    pub certificate_hash: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub assumptions: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub checks: Vec<String>,
}

impl Record {
    pub fn new(
        file: String,
        assumptions: Option<String>,
        checks: Vec<String>,
        verified: &Verified,
    ) -> Record {
        let certificate = verified.certificate();
        Record {
            file,
            entry: certificate.entry.clone(),
            claim: certificate.claim.word().into(),
            logic: certificate.statement.logic().into(),
            statement_hash: certificate.statement.hash().to_string(),
            certificate_hash: certificate.hash.to_string(),
            assumptions,
            checks,
        }
    }
}

impl Index {
    /// Adds the dossier's models to `files`.
    pub fn new(
        dossier: &Dossier,
        certificates: Vec<Record>,
        signer: Option<String>,
        files: &mut Files,
    ) -> Index {
        let mut more_models = ModelRecord::all(dossier.sources(), files);
        let model = more_models.remove(0);
        let is_plain = more_models.is_empty() && certificates.iter().all(|r| r.checks.is_empty());
        let formats = dossier.entries().filter_map(|(_, finding)| finding.map(Finding::format));
        Index {
            package_format: if is_plain { 1 } else { LATEST_FORMAT },
            certificate_format: formats.max().unwrap_or(Format::First).version().into(),
            dlcert_version: RELEASE.into(),
            dlcert_build: BUILD.into(),
            signer,
            model,
            more_models,
            certificates,
        }
    }

    pub fn read(files: &Files) -> Result<Index, Fault> {
        #[derive(Deserialize)]
        struct Head {
            package_format: u32,
        }
        let bytes = required(files, FILE)?;
        let malformed = |error| Fault::at(FILE, format!("malformed: {error}"));
        match serde_json::from_slice::<Head>(bytes).map_err(malformed)?.package_format {
            1..=LATEST_FORMAT => serde_json::from_slice(bytes).map_err(malformed),
            other => Err(Fault::at(FILE, format!("package format {other} needs a later dlcert"))),
        }
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("the index has only text keys") + "\n"
    }

    pub fn is_from_this_build(&self) -> bool {
        self.dlcert_version == RELEASE && self.dlcert_build == BUILD
    }

    /// The first model, and the others.
    pub fn models(&self) -> (&ModelRecord, &[ModelRecord]) {
        (&self.model, &self.more_models)
    }

    /// The models and the certificates: the files from which all others are made.
    pub fn sources(&self) -> impl Iterator<Item = &String> {
        let records = self.certificates.iter();
        let certificates = records.flat_map(|record| {
            record.assumptions.iter().chain(&record.checks).chain([&record.file])
        });
        certificates
            .chain(self.more_models.iter().chain([&self.model]).flat_map(ModelRecord::files))
    }
}

pub(super) fn required<'a>(files: &'a Files, path: &str) -> Result<&'a [u8], Fault> {
    files.get(path).map(Vec::as_slice).ok_or_else(|| Fault::at(path, "missing"))
}
