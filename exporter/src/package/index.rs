//! `package.json`. Every release must go on reading it, so fields may only be added.

use super::model::ModelRecord;
use super::{Fault, Files};
use crate::{ModelSource, RELEASE};
use dlcheck::Verified;
use serde::{Deserialize, Serialize};

pub(super) const FILE: &str = "package.json";
const FORMAT: u32 = 1;
const BUILD: &str = env!("DLCERT_BUILD");

#[derive(Serialize, Deserialize)]
pub(super) struct Index {
    package_format: u32,
    certificate_format: String,
    pub dlcert_version: String,
    pub dlcert_build: String,
    /// The key that the package claims to be signed with. It shows damage, but not who signed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub signer: Option<String>,
    pub model: ModelRecord,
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
}

impl Record {
    pub fn new(file: String, assumptions: Option<String>, verified: &Verified) -> Record {
        let certificate = verified.certificate();
        Record {
            file,
            entry: certificate.entry.clone(),
            claim: certificate.claim.word().into(),
            logic: certificate.statement.logic().into(),
            statement_hash: certificate.statement.hash().to_string(),
            certificate_hash: certificate.hash.to_string(),
            assumptions,
        }
    }
}

impl Index {
    /// An index with no certificate yet. Adds the model to `files`.
    pub fn new(source: &ModelSource, signer: Option<String>, files: &mut Files) -> Index {
        Index {
            package_format: FORMAT,
            certificate_format: dlcheck::certificate::VERSION.into(),
            dlcert_version: RELEASE.into(),
            dlcert_build: BUILD.into(),
            signer,
            model: ModelRecord::new(source, files),
            certificates: Vec::new(),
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
            FORMAT => serde_json::from_slice(bytes).map_err(malformed),
            other => Err(Fault::at(FILE, format!("package format {other} needs a later dlcert"))),
        }
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("the index has only text keys") + "\n"
    }

    pub fn is_from_this_build(&self) -> bool {
        self.dlcert_version == RELEASE && self.dlcert_build == BUILD
    }

    /// The model and the certificates: the files from which all others are made.
    pub fn sources(&self) -> impl Iterator<Item = &String> {
        let records = self.certificates.iter();
        let certificates =
            records.flat_map(|record| record.assumptions.iter().chain([&record.file]));
        certificates.chain(self.model.files())
    }
}

pub(super) fn required<'a>(files: &'a Files, path: &str) -> Result<&'a [u8], Fault> {
    files.get(path).map(Vec::as_slice).ok_or_else(|| Fault::at(path, "missing"))
}
