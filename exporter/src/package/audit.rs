//! Auditing a package. Nothing in it is believed, run or written to disk.

use super::index::{self, Index, Record, required};
use super::layout::{self, Unpacked};
use super::{Fault, Files, PublicKey, Signature, container, contents, folder, manifest, signature};
use crate::{Checked, Dossier};
use dlcheck::Limits;
use std::collections::BTreeSet;
use std::path::Path;

/// What an audit found in a package that it accepts.
#[non_exhaustive]
pub struct Audit {
    pub dossier: Dossier,
    pub signature: Signature,
    /// The release and build that the package says it was made by.
    pub made_by: String,
    /// Exports and reports that are not what this build makes from the certificates. There are
    /// some only if the package says that another build made it. Nothing vouches for them.
    pub unconfirmed: Vec<String>,
    /// Whether the signature is in `minisign`'s legacy form.
    pub has_legacy_signature: bool,
    /// Files that macOS adds to a folder or a zip file, which are no part of the package.
    pub passed_over: Vec<String>,
    seal: Seal,
}

/// The manifest as it came, with its signature and the key that the package names.
struct Seal {
    listing: Vec<u8>,
    signature: Option<Vec<u8>>,
    signer: Option<String>,
}

impl Audit {
    /// The package as this release makes it from the dossier. It keeps its signature if that fits.
    pub fn files(&self) -> Files {
        let mut files = contents::with_signer(&self.dossier, self.seal.signer.clone());
        if manifest::write(&files).as_bytes() == self.seal.listing {
            files.extend(self.seal.signature.clone().map(|bytes| (signature::FILE.into(), bytes)));
            files.insert(manifest::FILE.into(), self.seal.listing.clone());
        } else {
            files = contents::contents(&self.dossier);
            files.insert(manifest::FILE.into(), manifest::write(&files).into());
        }
        files
    }
}

/// Audits the bytes of a zip file.
pub fn audit(bytes: &[u8], key: Option<&PublicKey>, limits: &Limits) -> Result<Audit, Vec<Fault>> {
    audit_files(container::read(bytes), key, limits)
}

/// Audits a package that has been unpacked.
pub fn audit_folder(
    path: &Path,
    key: Option<&PublicKey>,
    limits: &Limits,
) -> Result<Audit, Vec<Fault>> {
    audit_files(folder::read(path), key, limits)
}

fn audit_files(
    all: Result<Files, Fault>,
    key: Option<&PublicKey>,
    limits: &Limits,
) -> Result<Audit, Vec<Fault>> {
    let one = |fault| vec![fault];
    let Unpacked { mut files, litter } = all.and_then(layout::unpacked).map_err(one)?;
    let listing = files.remove(manifest::FILE).ok_or(one(Fault::at(manifest::FILE, "missing")))?;
    let signed = files.remove(signature::FILE);
    none_of(manifest::differences(&listing, &files))?;
    let index = Index::read(&files).map_err(one)?;
    let claimed = index.signer.as_deref().map(PublicKey::read).transpose();
    let claimed = claimed.map_err(|cause| one(Fault::at(index::FILE, cause)))?;
    let signature =
        signature::check(&listing, signed.as_deref(), key, claimed.as_ref()).map_err(one)?;
    let dossier = dossier(&index, &files, limits)?;
    let unconfirmed = if index.is_from_this_build() {
        let expected = contents::with_signer(&dossier, index.signer.clone());
        none_of(differences(&expected, &files))?;
        Vec::new()
    } else {
        none_of(faults_in_any_release(&index, &files))?;
        let expected = contents::derived(&dossier);
        files.retain(|path, bytes| contents::is_derived(path) && expected.get(path) != Some(bytes));
        files.into_keys().collect()
    };
    let made_by = format!("dlcert {}, build {}", index.dlcert_version, index.dlcert_build);
    let has_legacy_signature = signed.as_deref().is_some_and(signature::is_legacy);
    let seal = Seal { listing, signature: signed, signer: index.signer };
    let passed_over = litter;
    Ok(Audit { dossier, signature, made_by, unconfirmed, has_legacy_signature, passed_over, seal })
}

fn none_of(faults: Vec<Fault>) -> Result<(), Vec<Fault>> {
    if faults.is_empty() { Ok(()) } else { Err(faults) }
}

fn models(index: &Index, files: &Files, limits: &Limits) -> Result<Dossier, Fault> {
    let (first, others) = index.models();
    let mut dossier = Dossier::of_project(first.source(files)?, limits)
        .map_err(|error| Fault::at(&first.file, error))?;
    for model in others {
        dossier.add_model(model.source(files)?, limits).map_err(|e| Fault::at(&model.file, e))?;
    }
    Ok(dossier)
}

/// Reads the models, and checks every certificate against them.
fn dossier(index: &Index, files: &Files, limits: &Limits) -> Result<Dossier, Vec<Fault>> {
    let mut seen = BTreeSet::new();
    if let Some(path) = index.sources().find(|path| !seen.insert(*path)) {
        return Err(vec![Fault::at(path, format!("duplicated: {} lists it twice", index::FILE))]);
    }
    let mut dossier = models(index, files, limits).map_err(|fault| vec![fault])?;
    let faults =
        index.certificates.iter().filter_map(|r| add(&mut dossier, r, files, limits).err());
    none_of(faults.collect()).map(|()| dossier)
}

fn add(
    dossier: &mut Dossier,
    record: &Record,
    files: &Files,
    limits: &Limits,
) -> Result<(), Fault> {
    let checked = |path: &str| {
        Checked::new(required(files, path)?.into(), limits).map_err(|e| Fault::at(path, e))
    };
    let (path, certificate) = (&record.file, checked(&record.file)?);
    let (assumptions, checks) = (record.assumptions.clone(), record.checks.clone());
    let true_record = Record::new(path.clone(), assumptions, checks, certificate.verified());
    let position = dossier.add(certificate).map_err(|cause| Fault::at(path, cause))?;
    if true_record != *record {
        return Err(Fault::at(
            path,
            format!("it is not the certificate that {} describes", index::FILE),
        ));
    }
    for path in &record.checks {
        // Another release may make other checks. In this one's packages, the file counts as added.
        let _ = dossier.add_check(position, &checked(path)?);
    }
    let Some(path) = &record.assumptions else { return Ok(()) };
    dossier.add_assumptions(position, checked(path)?).map_err(|cause| Fault::at(path, cause))
}

fn differences(expected: &Files, found: &Files) -> Vec<Fault> {
    let paths: BTreeSet<&String> = expected.keys().chain(found.keys()).collect();
    let fault = |path: &String| match (expected.get(path), found.get(path)) {
        (None, _) => Some(Fault::at(path, ADDED)),
        (_, None) => Some(Fault::at(path, "missing: a package of these certificates has it")),
        (ours, theirs) if ours == theirs => None,
        _ => Some(Fault::at(path, "changed: it is not what the model and the certificates give")),
    };
    paths.into_iter().filter_map(fault).collect()
}

const ADDED: &str = "added: it does not come from the model or the certificates";

/// Whatever release made a package, it holds no other kind of file, and its report names every
/// certificate.
fn faults_in_any_release(index: &Index, files: &Files) -> Vec<Fault> {
    let sources: BTreeSet<&String> = index.sources().collect();
    let is_known =
        |path: &String| path == index::FILE || sources.contains(path) || contents::is_derived(path);
    let mut faults: Vec<Fault> =
        files.keys().filter(|p| !is_known(p)).map(|p| Fault::at(p, ADDED)).collect();
    match required(files, contents::REPORT).map(String::from_utf8_lossy) {
        Err(missing) => faults.push(missing),
        Ok(page) => {
            let unnamed = index.certificates.iter().find(|r| !page.contains(&r.certificate_hash));
            let cause =
                unnamed.map(|record| format!("changed: it does not name {:?}", record.file));
            faults.extend(cause.map(|cause| Fault::at(contents::REPORT, cause)));
        }
    }
    faults
}
