//! A model with the certificates of its entries: all that a report or a package tells.

use crate::vacuity::Vacuity;
use crate::{ModelSource, matching_entry};
use dlcert_formats::{Archive, Defect, Diagnostic, Entry};
use dlcheck::certificate::Claim;
use dlcheck::{Limits, Rejection, Verified};

/// A certificate's text, which the checker has accepted.
#[derive(Clone, Debug)]
pub struct Checked {
    bytes: Vec<u8>,
    verified: Verified,
}

impl Checked {
    pub fn new(bytes: Vec<u8>, limits: &Limits) -> Result<Checked, Rejection> {
        Ok(Checked { verified: dlcheck::check(&bytes, limits)?, bytes })
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn verified(&self) -> &Verified {
        &self.verified
    }
}

impl From<Checked> for Verified {
    fn from(checked: Checked) -> Verified {
        checked.verified
    }
}

/// What is certified about one entry.
pub struct Finding {
    pub(crate) certificate: Checked,
    /// A certificate about the negation of the entry's assumptions.
    pub(crate) assumptions: Option<Checked>,
}

impl Finding {
    pub fn verified(&self) -> &Verified {
        self.certificate.verified()
    }

    pub fn is_proof(&self) -> bool {
        self.verified().certificate().claim == Claim::Proves
    }

    /// `proved` or `refuted`.
    pub fn verdict(&self) -> &'static str {
        if self.is_proof() { "proved" } else { "refuted" }
    }

    /// `None` for a refutation, which cannot be vacuous.
    pub fn vacuity(&self) -> Option<Vacuity> {
        let evidence = self.assumptions.as_ref().map(Checked::verified);
        self.is_proof().then(|| Vacuity::of(&self.verified().certificate().statement, evidence))
    }
}

/// Every certificate in it has been checked, and speaks of its entry's statement.
pub struct Dossier {
    source: ModelSource,
    archive: Archive,
    findings: Vec<Option<Finding>>,
}

impl Dossier {
    /// Nothing in it depends on the folder in which the model lay.
    pub fn new(source: &ModelSource, limits: &Limits) -> Result<Dossier, Diagnostic> {
        let source = source.without_folders();
        let archive = source.read(limits)?;
        let findings = archive.entries.iter().map(|_| None).collect();
        Ok(Dossier { source, archive, findings })
    }

    /// Files a certificate under its entry, and returns the entry's position.
    pub fn add(&mut self, certificate: Checked) -> Result<usize, String> {
        let new = certificate.verified().certificate();
        let position = matching_entry(&self.archive, new)?;
        match &self.findings[position] {
            None => self.findings[position] = Some(Finding { certificate, assumptions: None }),
            Some(earlier) if earlier.verified().certificate().hash == new.hash => {}
            Some(_) => return Err(format!("the entry {:?} has another certificate", new.entry)),
        }
        Ok(position)
    }

    /// Files a proof or a refutation of the negation of a proved entry's assumptions.
    pub fn add_assumptions(&mut self, position: usize, evidence: Checked) -> Result<(), String> {
        let finding = self.findings.get_mut(position).and_then(Option::as_mut);
        let finding = finding.filter(|found| found.is_proof()).ok_or("the entry is not proved")?;
        match Vacuity::of(&finding.verified().certificate().statement, Some(evidence.verified())) {
            Vacuity::Satisfied(_) | Vacuity::Contradictory => finding.assumptions = Some(evidence),
            _ => return Err("it does not speak of the entry's assumptions".into()),
        }
        Ok(())
    }

    pub fn source(&self) -> &ModelSource {
        &self.source
    }

    /// Every entry of the model, in order.
    pub fn entries(&self) -> impl Iterator<Item = (&Entry, Option<&Finding>)> {
        self.archive.entries.iter().zip(self.findings.iter().map(Option::as_ref))
    }

    /// The certificates, in the model's order.
    pub fn certificates(&self) -> Vec<Verified> {
        self.findings.iter().flatten().map(|finding| finding.verified().clone()).collect()
    }
}

/// Why an entry can have no certificate, if it cannot.
pub fn obstacle(entry: &Entry) -> Option<String> {
    entry.problem.as_ref().err().map(|defect| match defect {
        Defect::Unsupported(what) => format!("unsupported: {what}"),
        _ => "the entry is malformed".into(),
    })
}
