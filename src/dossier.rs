//! Models and their certificates, as `pack`, `report` and `audit` take them.

use crate::exit::{Failure, Result};
use crate::models::{ModelFlags, Models, Place};
use crate::project::relative_name;
use crate::search::{self, Job, Search};
use crate::terminal::note;
use crate::{certificates, files};
use dlcert_exporter::text::{counted, falsity};
use dlcert_exporter::{Checked, Dossier, Finding, Standing, Vacuity};
use dlcheck::Limits;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct DossierFlags {
    /// A KeYmaera X archive (.kyx), a SpaceEx automaton (.xml), or a folder of them
    #[arg(value_name = "MODEL")]
    model: PathBuf,
    /// Their certificates, or folders of them
    #[arg(required = true, value_name = "CERT")]
    certificates: Vec<PathBuf>,
    #[command(flatten)]
    reading: ModelFlags,
}

impl DossierFlags {
    /// Checks the certificates against the models, and looks into whether each theorem is empty.
    pub fn gather(&self, output: &Path, limits: &Limits) -> Result<Dossier> {
        files::require_writable(output)?;
        let models = Models::load(std::slice::from_ref(&self.model), &self.reading, limits)?;
        models.warn(models.places());
        let mut loaded = certificates::load_all(&self.certificates, limits)?;
        let inputs = models.readable.iter().map(|model| &model.path);
        files::require_distinct(output, loaded.iter().map(|(file, _)| file).chain(inputs))?;
        let mut dossier = self.dossier(&models, limits)?;
        // Which of two equal entries gets which proof must not depend on the files' names.
        loaded.sort_by_key(|(_, checked)| *checked.verified().certificate().hash.as_bytes());
        let mut add = |(file, checked)| dossier.add(checked).err().map(|cause| (file, cause));
        if let Some((file, cause)) = loaded.into_iter().filter_map(&mut add).min() {
            return Err(certificates::rejected(&file, cause));
        }
        examine(&mut dossier, &models, limits)?;
        warn(&dossier);
        Ok(dossier)
    }

    /// Each model is named by its path in the project, so nothing depends on where that lies.
    fn dossier(&self, models: &Models, limits: &Limits) -> Result<Dossier> {
        let root = if self.model.is_dir() { Some(&*self.model) } else { self.model.parent() };
        let mut sources = (models.readable.iter()).map(|model| {
            model.source.named(relative_name(&model.path, root.unwrap_or(&self.model)))
        });
        let first = sources.next().expect("a folder with no model is refused");
        let mut dossier = Dossier::of_project(first, limits).map_err(Failure::wrong_call)?;
        sources
            .try_for_each(|source| dossier.add_model(source, limits))
            .map_err(Failure::wrong_call)?;
        Ok(dossier)
    }
}

/// Searches for the certificates of every check that has none yet. `models` are the dossier's.
pub fn examine(dossier: &mut Dossier, models: &Models, limits: &Limits) -> Result<()> {
    let entries = models.places().zip(dossier.entries().enumerate());
    let proved: HashMap<Place, (usize, &Finding)> = entries
        .filter_map(|(place, (at, (_, found)))| {
            Some((place, (at, found.filter(|f| f.is_proof())?)))
        })
        .collect();
    let places: Vec<Place> = models.places().filter(|place| proved.contains_key(place)).collect();
    let work = |job: &mut Job| {
        let (position, finding) = proved[&job.place];
        let is_open = finding.vacuity() == Some(Vacuity::Undecided);
        let assumptions = is_open.then(|| job.assumptions(None).ok().flatten()).flatten();
        (position, assumptions, job.checks(finding.open_checks(), finding.certificate()))
    };
    let mut found: Vec<(usize, Option<Checked>, Vec<Checked>)> = Vec::new();
    Search::new(models, None, limits)?.each(&places, None, work, |_, one| found.push(one))?;
    if search::interrupted() {
        return Err(Failure::rejected("interrupted: nothing is written"));
    }
    // Evidence that does not fit leaves its check undecided, and that is reported.
    for (position, assumptions, checks) in found {
        let _ = assumptions.map(|evidence| dossier.add_assumptions(position, evidence));
        checks.iter().for_each(|evidence| drop(dossier.add_check(position, evidence)));
    }
    Ok(())
}

/// The checks of a theorem's programs that are refuted, in words.
pub fn refuted_checks(finding: &Finding) -> impl Iterator<Item = String> {
    let of_programs = finding.checks().into_iter().filter(|check| check.kind != "assumptions");
    of_programs.filter(|check| check.status == Standing::Refuted).map(|check| check.to_string())
}

fn warn(dossier: &Dossier) {
    for (position, (_, finding)) in dossier.entries().enumerate() {
        let remarks = match finding.map(|finding| (finding, finding.vacuity())) {
            None => vec!["it has no certificate".into()],
            Some((finding, None)) => {
                vec![format!("it is REFUTED, {}", falsity(finding.verified()))]
            }
            Some((_, Some(vacuity))) if vacuity.is_warning() => vec![vacuity.to_string()],
            Some((finding, _)) => refuted_checks(finding).collect(),
        };
        for remark in remarks {
            note(format!("warning: {}: {remark}", dossier.label(position)));
        }
    }
}

/// `3 entries, 2 proved, 1 with no certificate`.
pub fn tally(dossier: &Dossier) -> String {
    let count =
        |wanted| dossier.entries().filter(|(_, f)| f.map(Finding::is_proof) == wanted).count();
    let mut text = counted(dossier.entries().count(), "entry", "entries");
    text += &format!(", {} proved", count(Some(true)));
    for (count, what) in [(count(Some(false)), "REFUTED"), (count(None), "with no certificate")] {
        if count > 0 {
            text += &format!(", {count} {what}");
        }
    }
    text
}
