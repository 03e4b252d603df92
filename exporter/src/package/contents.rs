//! The files of a package, apart from its manifest and signature.

use super::Files;
use super::index::{self, Index, Record};
use crate::{Checked, Dossier, Target, report};
use dlcert_formats::file_stem;

pub(super) const REPORT: &str = "report.html";
const README: &str = "README.txt";

const FIXED: &[(&str, &str)] = &[
    (README, include_str!("README.txt")),
    ("spec/format.md", include_str!("../../spec/format.md")),
    ("spec/limits.md", include_str!("../../spec/limits.md")),
    ("spec/logics.md", include_str!("../../spec/logics.md")),
    ("spec/rules.md", include_str!("../../spec/rules.md")),
];

/// Whether another release may make this file differently from the same certificates.
pub(super) fn is_derived(path: &str) -> bool {
    let folders = ["coq/", "isabelle/", "spec/"];
    [README, REPORT].contains(&path) || folders.iter().any(|folder| path.starts_with(folder))
}

/// What this release puts in an unsigned package of the dossier.
pub fn contents(dossier: &Dossier) -> Files {
    with_signer(dossier, None)
}

pub(super) fn with_signer(dossier: &Dossier, signer: Option<String>) -> Files {
    let mut files = derived(dossier);
    let mut records = Vec::new();
    for (number, (entry, finding)) in (1..).zip(dossier.entries()) {
        let Some(finding) = finding else { continue };
        let mut add = |file: String, certificate: &Checked| {
            files.insert(file.clone(), certificate.bytes().into());
            file
        };
        let stem = format!("{number:03}-{}", file_stem(&entry.name));
        let kind = if finding.is_proof() { "" } else { ".refutation" };
        let file = add(format!("certificates/{stem}{kind}.dlc"), &finding.certificate);
        // Not named .dlc, so that no search for certificates takes one for the entry's own.
        let assumptions = (finding.assumptions.as_ref())
            .map(|evidence| add(format!("assumptions/{stem}.cert"), evidence));
        let checks = (finding.examination.evidence()).map(|(position, evidence)| {
            add(format!("checks/{stem}.{}.cert", position + 1), evidence)
        });
        records.push(Record::new(file, assumptions, checks.collect(), finding.verified()));
    }
    let index = Index::new(dossier, records, signer, &mut files);
    files.insert(index::FILE.into(), index.to_json().into());
    files
}

pub(super) fn derived(dossier: &Dossier) -> Files {
    let mut files: Files =
        FIXED.iter().map(|(path, text)| ((*path).into(), (*text).into())).collect();
    files.insert(REPORT.into(), report(dossier).into());
    let certificates = dossier.certificates();
    for (folder, target) in [("coq", Target::Coq), ("isabelle", Target::Isabelle)] {
        let export = target.export(&certificates);
        files.extend(
            export.into_iter().map(|(path, text)| (format!("{folder}/{path}"), text.into())),
        );
    }
    files
}
