//! A model and its certificates, as `pack` and `report` take them.

use crate::exit::{Failure, Result};
use crate::models::{ModelFlags, Models, Place};
use crate::search::{self, Search};
use crate::terminal::note;
use crate::{certificates, files};
use dlcert_exporter::text::{counted, falsity};
use dlcert_exporter::{Dossier, Finding};
use dlcheck::Limits;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct DossierFlags {
    /// A KeYmaera X archive (.kyx) or a SpaceEx automaton (.xml)
    #[arg(value_name = "MODEL")]
    model: PathBuf,
    /// Its certificates, or folders of them
    #[arg(required = true, value_name = "CERT")]
    certificates: Vec<PathBuf>,
    #[command(flatten)]
    reading: ModelFlags,
}

impl DossierFlags {
    /// Checks the certificates against the model, and looks into each theorem's assumptions.
    pub fn gather(&self, output: &Path, limits: &Limits) -> Result<Dossier> {
        files::require_writable(output)?;
        let models = Models::load(std::slice::from_ref(&self.model), &self.reading, limits)?;
        models.warn(models.places());
        let loaded = certificates::load_all(&self.certificates, limits)?;
        files::require_distinct(output, loaded.iter().map(|(file, _)| file).chain([&self.model]))?;
        let mut dossier =
            Dossier::new(&models.readable[0].source, limits).map_err(Failure::wrong_call)?;
        for (file, checked) in loaded {
            dossier.add(checked).map_err(|cause| certificates::rejected(&file, cause))?;
        }
        let entries = dossier.entries().enumerate();
        let proved = entries.filter(|(_, (_, finding))| finding.is_some_and(Finding::is_proof));
        let places: Vec<Place> = proved.map(|(entry, _)| Place { model: 0, entry }).collect();
        let file = |place: Place, evidence: Option<_>| {
            // Evidence that does not fit leaves the question open, and that is warned of below.
            let _ = evidence.map(|evidence| dossier.add_assumptions(place.entry, evidence));
        };
        Search::new(&models, None, limits)?.each(
            &places,
            None,
            |job| job.assumptions(None).ok().flatten(),
            file,
        )?;
        if search::interrupted() {
            return Err(Failure::rejected("interrupted: nothing is written"));
        }
        warn(&dossier);
        Ok(dossier)
    }
}

fn warn(dossier: &Dossier) {
    for (entry, finding) in dossier.entries() {
        let remark = match finding.map(|finding| (finding, finding.vacuity())) {
            None => "it has no certificate".into(),
            Some((finding, None)) => format!("it is REFUTED, {}", falsity(finding.verified())),
            Some((_, Some(vacuity))) if vacuity.is_warning() => vacuity.to_string(),
            Some(_) => continue,
        };
        note(format!("warning: {:?}: {remark}", entry.name));
    }
}

/// `3 entries: 2 proved, 1 with no certificate`.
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
