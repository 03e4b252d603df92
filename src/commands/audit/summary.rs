//! What an audit prints.

use crate::certificates::Shown;
use crate::dossier::tally;
use crate::exit::Exit;
use crate::terminal::{indented, say};
use dlcert_exporter::package::{Audit, Fault, Signature};
use dlcert_exporter::text::{counted, falsity, visible};
use dlcert_exporter::{CheckResult, Dossier, Finding, ModelSource, Standing, obstacle};
use dlcert_formats::Entry;
use serde::Serialize;
use std::path::Path;

#[derive(Serialize)]
pub struct Summary {
    package: String,
    status: &'static str,
    /// Absent unless the package is intact.
    #[serde(flatten)]
    findings: Option<Findings>,
    replays: Vec<Replay>,
    reasons: Vec<Objection>,
}

#[derive(Serialize)]
struct Findings {
    made_by: String,
    signature: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    key_id: Option<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    legacy_signature: bool,
    /// The first of `models`.
    #[serde(flatten)]
    first: ModelRow,
    models: Vec<ModelRow>,
    entries: Vec<Row>,
    unconfirmed: Vec<String>,
    #[serde(skip)]
    tally: String,
}

#[derive(Serialize)]
struct ModelRow {
    model: String,
    model_hash: String,
}

#[derive(Serialize)]
struct Row {
    #[serde(skip)]
    label: String,
    entry: String,
    model: String,
    status: &'static str,
    #[serde(flatten)]
    shown: Option<Shown>,
    #[serde(skip_serializing_if = "Option::is_none")]
    assumptions: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    remark: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    checks: Vec<CheckResult>,
}

#[derive(Serialize)]
pub struct Replay {
    pub prover: &'static str,
    pub status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// What the prover has not verified.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub gaps: Vec<String>,
}

#[derive(Serialize)]
pub struct Objection {
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    reason: String,
}

impl Objection {
    pub fn whole(reason: impl Into<String>) -> Objection {
        Objection { file: None, reason: reason.into() }
    }

    pub fn at(file: &str, reason: &str) -> Objection {
        Objection { file: Some(file.into()), reason: reason.into() }
    }
}

impl From<Fault> for Objection {
    fn from(fault: Fault) -> Objection {
        Objection { file: fault.file, reason: fault.cause }
    }
}

impl Summary {
    pub fn new(package: &Path) -> Summary {
        let package = package.to_string_lossy().into();
        Summary { package, status: "valid", findings: None, replays: vec![], reasons: vec![] }
    }

    pub fn object(&mut self, objection: Objection) {
        self.status = "rejected";
        self.reasons.push(objection);
    }

    pub fn add_replay(&mut self, replay: Replay) {
        if let Some(reason) = &replay.reason {
            self.object(Objection::whole(format!("{} failed:\n{reason}", replay.prover)));
        }
        self.replays.push(replay);
    }

    pub fn describe(&mut self, audit: &Audit) {
        let (signature, key_id) = match &audit.signature {
            Signature::Unsigned => ("unsigned", None),
            Signature::Unverified(id) => ("unverified", Some(id.clone())),
            Signature::Verified(id) => ("verified", Some(id.clone())),
        };
        let dossier = &audit.dossier;
        let model = |source: &ModelSource| ModelRow {
            model: source.file_name().into(),
            model_hash: source.hash().to_string(),
        };
        self.findings = Some(Findings {
            made_by: audit.made_by.clone(),
            signature,
            key_id,
            legacy_signature: audit.has_legacy_signature,
            first: model(dossier.source()),
            models: dossier.sources().map(model).collect(),
            entries: dossier
                .entries()
                .enumerate()
                .map(|(at, entry)| row(dossier, at, entry))
                .collect(),
            unconfirmed: audit.unconfirmed.clone(),
            tally: tally(&audit.dossier),
        });
    }

    pub fn exit(&self) -> Exit {
        if self.reasons.is_empty() { Exit::Holds } else { Exit::Fails }
    }

    pub fn print(&self) {
        let mut last_line = format!("{} {:?}", self.status, self.package);
        if let Some(findings) = &self.findings {
            findings.print();
            last_line += &format!(": {}", findings.tally);
            if !findings.unconfirmed.is_empty() {
                let files = counted(findings.unconfirmed.len(), "file", "files");
                last_line += &format!("; {files} NOT CONFIRMED");
            }
        }
        for Replay { prover, status, gaps, .. } in &self.replays {
            let ran = if *status == "not installed" { "did not run" } else { "ran" };
            say(format!("replay: {prover} {ran}: {status}"));
            gaps.iter().for_each(|gap| say(indented(gap)));
        }
        say(last_line);
        for Objection { file, reason } in &self.reasons {
            let place = file.as_ref().map(|file| format!("{file:?}: ")).unwrap_or_default();
            say(indented(&format!("{place}{reason}")));
        }
    }
}

impl Findings {
    fn print(&self) {
        for ModelRow { model, model_hash } in &self.models {
            say(format!("model: {model:?}, BLAKE3 {model_hash}"));
        }
        for row in &self.entries {
            let status = if row.status == "refuted" { "REFUTED" } else { row.status };
            say(format!("{status} {}", row.label));
            if let Some(shown) = &row.shown {
                say(indented(&shown.text()));
                say(format!("  logic: {}, certificate hash: {}", shown.logic, shown.hash));
            }
            row.remark.iter().for_each(|remark| say(indented(remark)));
            print_checks(&row.checks);
        }
        say("manifest: every file is listed and unchanged");
        say(match (self.signature, &self.key_id) {
            ("verified", Some(id)) => format!("signature: verified, by key {id}"),
            (_, Some(id)) => format!("signature: NOT VERIFIED; it claims key {id}; give --key"),
            (_, None) => "signature: none; the package is unsigned".into(),
        });
        if self.legacy_signature {
            say("  it is a legacy signature, as `minisign -l` makes");
        }
        if self.unconfirmed.is_empty() {
            return say("exports and report: confirmed to be those of these certificates");
        }
        say(format!(
            "exports and report: NOT CONFIRMED. The package says that it is from {}.\n  \
             These files differ from what this release makes. Do not rely on them; \
             --unpack writes fresh ones.",
            visible(&self.made_by)
        ));
        self.unconfirmed.iter().for_each(|file| say(format!("    {file}")));
    }
}

/// The count of the checks of an entry's programs, and each one that is not shown.
fn print_checks(all: &[CheckResult]) {
    let checks: Vec<_> = all.iter().filter(|check| check.kind != "assumptions").collect();
    let shown = checks.iter().filter(|check| check.status == Standing::Shown).count();
    if !checks.is_empty() {
        say(format!("  checks that its programs can run: {shown} of {} shown", checks.len()));
    }
    for check in checks.iter().filter(|check| check.status != Standing::Shown) {
        let warning = if check.status == Standing::Refuted { "warning: " } else { "" };
        say(format!("    {warning}{check}"));
    }
}

fn row(dossier: &Dossier, position: usize, (entry, finding): (&Entry, Option<&Finding>)) -> Row {
    let vacuity = finding.and_then(Finding::vacuity);
    let remark = match (finding, &vacuity) {
        (None, _) => obstacle(entry),
        (Some(refutation), None) => Some(falsity(refutation.verified())),
        (_, Some(vacuity)) => Some(vacuity.remark()),
    };
    Row {
        label: dossier.label(position),
        entry: entry.name.clone(),
        model: dossier.source_of(position).file_name().into(),
        status: finding.map_or("no certificate", Finding::verdict),
        shown: finding.map(|finding| Shown::of(finding.verified())),
        assumptions: vacuity.map(|vacuity| vacuity.word()),
        remark,
        checks: finding.map(Finding::checks).unwrap_or_default(),
    }
}
