//! Models with the certificates of their entries: all that a report or a package tells.

use crate::needs::theorems;
use crate::vacuity::{CheckResult, Examination, Vacuity};
use crate::{ModelSource, matching_entries};
use dlcert_formats::{Archive, Defect, Diagnostic, Entry, TacticHint};
use dlcheck::certificate::Claim;
use dlcheck::{Format, Hash, Limits, Rejection, Verified};
use std::collections::{HashMap, HashSet};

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
    /// A certificate that says whether the entry's assumptions can hold.
    pub(crate) assumptions: Option<Checked>,
    pub(crate) examination: Examination,
}

impl Finding {
    fn new(certificate: Checked, entry: &Entry) -> Finding {
        let is_proof = certificate.verified().certificate().claim == Claim::Proves;
        let problem = entry.problem.as_ref().ok().filter(|_| is_proof);
        let examination = problem.map(Examination::of).unwrap_or_default();
        Finding { certificate, assumptions: None, examination }
    }

    pub fn certificate(&self) -> &Checked {
        &self.certificate
    }

    pub fn verified(&self) -> &Verified {
        self.certificate.verified()
    }

    fn hash(&self) -> Hash {
        self.verified().certificate().hash
    }

    /// The latest format of its certificates.
    pub(crate) fn format(&self) -> Format {
        let others =
            self.examination.evidence().map(|(_, checked)| checked).chain(&self.assumptions);
        let format = |checked: &Checked| checked.verified().certificate().format;
        others.map(format).fold(format(&self.certificate), Format::max)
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

    /// What is known of each way in which the theorem could be empty, its assumptions first.
    pub fn checks(&self) -> Vec<CheckResult> {
        let assumptions = self.vacuity().and_then(|vacuity| vacuity.as_check());
        assumptions.into_iter().chain(self.examination.results()).collect()
    }

    /// The positions, among the statement's [`checks`](crate::checks), of those with no certificate.
    pub fn open_checks(&self) -> Vec<usize> {
        self.examination.open()
    }
}

/// Every certificate in it has been checked, and speaks of its entry's statement.
///
/// A position counts the entries of all its models, in order.
pub struct Dossier {
    /// Never empty.
    pub(crate) models: Vec<(ModelSource, Archive)>,
    /// For each entry, the position of its model and its own position there.
    pub(crate) places: Vec<(usize, usize)>,
    findings: Vec<Option<Finding>>,
}

impl Dossier {
    /// Nothing in it depends on the folder in which the model lay.
    pub fn new(source: &ModelSource, limits: &Limits) -> Result<Dossier, Diagnostic> {
        Dossier::of_project(source.without_folders(), limits)
    }

    /// The first model of a project, under its name in that project.
    pub fn of_project(first: ModelSource, limits: &Limits) -> Result<Dossier, Diagnostic> {
        let mut dossier = Dossier { models: Vec::new(), places: Vec::new(), findings: Vec::new() };
        dossier.add_model(first, limits).map(|()| dossier)
    }

    /// A further model. Certificates that were added before it do not count for it.
    pub fn add_model(&mut self, source: ModelSource, limits: &Limits) -> Result<(), Diagnostic> {
        let archive = source.read(limits)?;
        self.places.extend((0..archive.entries.len()).map(|entry| (self.models.len(), entry)));
        self.findings.resize_with(self.places.len(), || None);
        self.models.push((source, archive));
        Ok(())
    }

    fn entry(&self, position: usize) -> &Entry {
        let (model, entry) = self.places[position];
        &self.models[model].1.entries[entry]
    }

    fn hash_at(&self, position: usize) -> Option<Hash> {
        self.findings[position].as_ref().map(Finding::hash)
    }

    /// Files a certificate under its entry, and returns the entry's position. Entries with the same
    /// name and statement share a certificate until each has one of its own.
    pub fn add(&mut self, certificate: Checked) -> Result<usize, String> {
        let new = certificate.verified().certificate();
        let twins = matching_entries(self.entries().map(|(entry, _)| entry), new)?;
        if let Some(filed) = twins.iter().find(|at| self.hash_at(**at) == Some(new.hash)) {
            return Ok(*filed);
        }
        let has_own = |rank: &usize| match (self.hash_at(twins[*rank]), rank.checked_sub(1)) {
            (None, _) => false,
            (hash, before) => before.is_none_or(|before| self.hash_at(twins[before]) != hash),
        };
        let Some(first) = (0..twins.len()).find(|rank| !has_own(rank)) else {
            return Err(format!("the entry {:?} has another certificate", new.entry));
        };
        for position in &twins[first..] {
            self.findings[*position] =
                Some(Finding::new(certificate.clone(), self.entry(*position)));
        }
        Ok(twins[first])
    }

    /// The findings that share the proof at a position.
    fn proofs_at(&mut self, position: usize) -> Result<Vec<&mut Finding>, String> {
        let finding = self.findings.get(position).and_then(Option::as_ref);
        let hash =
            finding.filter(|found| found.is_proof()).ok_or("the entry is not proved")?.hash();
        Ok(self.findings.iter_mut().flatten().filter(|found| found.hash() == hash).collect())
    }

    /// Files a certificate that says whether a proved entry's assumptions can hold.
    pub fn add_assumptions(&mut self, position: usize, evidence: Checked) -> Result<(), String> {
        for finding in self.proofs_at(position)? {
            let statement = &finding.verified().certificate().statement;
            match Vacuity::of(statement, Some(evidence.verified())) {
                Vacuity::NoAssumptions | Vacuity::Undecided => {
                    return Err("it does not speak of the entry's assumptions".into());
                }
                _ => finding.assumptions = Some(evidence.clone()),
            }
        }
        Ok(())
    }

    /// Files a certificate that settles one of a proved entry's [`checks`](crate::checks).
    pub fn add_check(&mut self, position: usize, evidence: &Checked) -> Result<(), String> {
        let fits = self.proofs_at(position)?.into_iter().all(|one| one.examination.add(evidence));
        fits.then_some(()).ok_or("it settles no check of the entry".into())
    }

    /// The first model.
    pub fn source(&self) -> &ModelSource {
        &self.models[0].0
    }

    pub fn sources(&self) -> impl ExactSizeIterator<Item = &ModelSource> {
        self.models.iter().map(|(source, _)| source)
    }

    /// The model of the entry at a position.
    pub fn source_of(&self, position: usize) -> &ModelSource {
        &self.models[self.places[position].0].0
    }

    /// The name of the entry at a position in quotes, and its model's if there are several.
    pub fn label(&self, position: usize) -> String {
        let name = &self.entry(position).name;
        match self.models.len() {
            1 => format!("{name:?}"),
            _ => format!("{name:?} in {:?}", self.source_of(position).file_name()),
        }
    }

    /// Every entry of the models, in order.
    pub fn entries(&self) -> impl Iterator<Item = (&Entry, Option<&Finding>)> {
        let entries = self.models.iter().flat_map(|(_, archive)| &archive.entries);
        entries.zip(self.findings.iter().map(Option::as_ref))
    }

    /// The certificates, each once, in the models' order.
    pub fn certificates(&self) -> Vec<Verified> {
        let mut seen = HashSet::new();
        let findings = self.findings.iter().flatten().filter(|found| seen.insert(found.hash()));
        findings.map(|finding| finding.verified().clone()).collect()
    }

    /// For each entry, the positions of the other entries that its proof proves on the way.
    pub fn lemmas_used(&self) -> Vec<Vec<usize>> {
        let mut stating: HashMap<&Hash, Vec<usize>> = HashMap::new();
        for (position, (entry, _)) in self.entries().enumerate() {
            if let Ok(problem) = &entry.problem {
                stating.entry(problem.statement.hash()).or_default().push(position);
            }
        }
        let used = |(user, (_, finding)): (usize, (&Entry, Option<&Finding>))| {
            let proof = finding.filter(|found| found.is_proof()).map(Finding::verified);
            let proved = proof.into_iter().flat_map(|proof| theorems(proof.certificate()));
            let mut lemmas: Vec<usize> =
                proved.filter_map(|hash| self.meant_by(user, stating.get(hash)?)).collect();
            lemmas.sort_unstable();
            lemmas
        };
        self.entries().enumerate().map(used).collect()
    }

    /// Of entries with one statement, the one that a script names, or else the nearest.
    fn meant_by(&self, user: usize, candidates: &[usize]) -> Option<usize> {
        let hints = self.entry(user).problem.iter().flat_map(|p| p.hints.tactics.iter().flatten());
        let is_named = |position: usize| {
            let name = &self.entry(position).name;
            hints.clone().any(|hint| matches!(hint, TacticHint::Lemma(named) if named == name))
        };
        let distance = |at: &usize| (!is_named(*at), self.places[*at].0 != self.places[user].0);
        candidates.iter().copied().min_by_key(distance)
    }
}

/// Why an entry can have no certificate, if it cannot.
pub fn obstacle(entry: &Entry) -> Option<String> {
    entry.problem.as_ref().err().map(|defect| match defect {
        Defect::Unsupported(what) => format!("unsupported: {what}"),
        _ => "the entry is malformed".into(),
    })
}
