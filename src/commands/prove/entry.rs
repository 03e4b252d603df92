//! The work on one entry: the cache or the search, and then its certificate's file.

use super::Arguments;
use super::row::Row;
use crate::exit::Exit;
use crate::folder::{Folder, Held, Notes};
use crate::models::{Models, Place};
use crate::search::worker::Scripts;
use crate::search::{self, Attempt, Job, Verdict};
use dlcert_exporter::text::difference;
use dlcert_exporter::{Checked, Vacuity, assumptions};
use dlcheck::certificate::{Claim, Statement};
use std::path::Path;
use std::time::Duration;

pub struct Prover<'a> {
    pub arguments: &'a Arguments,
    pub models: &'a Models,
    pub folder: &'a Folder<'a>,
}

impl Prover<'_> {
    pub fn row(&self, job: &mut Job) -> Row {
        let place = job.place;
        let row = Row {
            entry: self.models.entry(place).name.clone(),
            model: self.models.file_name(place).into(),
            ..Row::default()
        };
        let mut row = match self.folder.cached(place).filter(|_| !self.arguments.force) {
            Some(held) => {
                job.share(|| std::fs::read_to_string(&held.file).ok());
                self.cached(place, held, row)
            }
            None => self.searched(job, row),
        };
        if let (Some(statement), "proved") = (self.models.statement(place), row.status) {
            self.look_at_assumptions(job, statement, &mut row);
        }
        // An entry that was never tried keeps the files that it has.
        if row.certificate.is_some() || !search::interrupted() {
            match self.folder.retire_stale(place, row.certificate.as_deref().map(Path::new)) {
                Ok(remarks) => row.remarks = remarks,
                Err(failure) => (row.remarks, row.exit) = (vec![failure.message], failure.exit),
            }
        }
        row
    }

    fn cached(&self, place: Place, held: &Held, row: Row) -> Row {
        let certificate = Some(held.file.to_string_lossy().into());
        let row = Row { status: "proved", cached: true, certificate, ..row };
        let Some(falsity) = held.falsity.clone() else { return row };
        let run = self.folder.notes(place, &held.hash.to_hex()).map(|notes| notes.run.clone());
        let run = run.unwrap_or_default();
        Row { status: "refuted", reason: Some(falsity), run, exit: Exit::Fails, ..row }
    }

    fn searched(&self, job: &mut Job, row: Row) -> Row {
        let (place, Arguments { force, search, .. }) = (job.place, self.arguments);
        let earlier = self.folder.earlier(place);
        let certificate = earlier.as_ref().map(|earlier| earlier.verified().certificate());
        let statements = certificate.map(|c| &c.statement).zip(self.models.statement(place));
        let changed = statements.filter(|(old, new)| old != new);
        let difference = changed.map(|(old, new)| difference(&old.to_string(), &new.to_string()));
        // An earlier proof holds the hints that it was found with.
        let is_of_use = !force
            && !search.no_hints
            && search.scripts != Scripts::Only
            && certificate.is_some_and(|c| c.claim == Claim::Proves);
        let attempt = job.attempt(earlier.as_ref().filter(|_| is_of_use), search.timeout);
        self.saved(place, &attempt, Row { difference, ..row })
    }

    /// Writes the certificate, if there is one. An entry whose file is not written is not proved.
    fn saved(&self, place: Place, attempt: &Attempt, row: Row) -> Row {
        let Attempt { verdict, search_time, goals, advice, notes, script } = attempt;
        let mut row = Row {
            status: verdict.status(),
            seconds: search_time.as_millis() as f64 / 1000.0,
            reason: verdict.reason(),
            goals: matches!(verdict.status(), "unknown" | "conditional").then(|| goals.clone()),
            advice: advice.clone(),
            exit: verdict.exit(),
            script: script.clone(),
            script_notes: notes.clone(),
            ..row
        };
        let Some(checked) = verdict.certificate() else { return row };
        match self.folder.write(place, checked) {
            Ok(file) => row.certificate = Some(file.to_string_lossy().into()),
            Err(failure) => {
                let (reason, goals) = (Some(failure.message), Some(Vec::new()));
                return Row { status: "unknown", reason, goals, exit: failure.exit, ..row };
            }
        }
        let certificate = checked.verified().certificate();
        if let Verdict::Refuted(evidence) = verdict {
            row.run.clone_from(&evidence.run);
            row.run.extend(self.models.legend(place).into_iter().map(String::from));
            let about = certificate.hash.to_string();
            row.new_notes = Some(Notes { about, run: row.run.clone(), ..Notes::default() });
        }
        row
    }

    fn look_at_assumptions(&self, job: &mut Job, statement: &Statement, row: &mut Row) {
        let about = assumptions(statement).map(|assumed| assumed.hash().to_string());
        let known = about.as_ref().and_then(|about| self.folder.notes(job.place, about));
        if let Some(notes) = known.filter(|_| !self.arguments.force) {
            (row.assumptions, row.vacuity) = (notes.assumptions.clone(), notes.vacuity.clone());
            return;
        }
        let spent = Duration::from_secs_f64(row.seconds);
        let found = job.assumptions(Some(self.arguments.search.timeout.saturating_sub(spent)));
        let evidence = found.as_ref().ok().and_then(Option::as_ref).map(Checked::verified);
        let vacuity = Vacuity::of(statement, evidence);
        row.assumptions = Some(vacuity.word().into());
        row.vacuity = (vacuity != Vacuity::NoAssumptions).then(|| vacuity.remark());
        row.new_notes = about.filter(|_| found.is_ok()).map(|about| Notes {
            about,
            assumptions: row.assumptions.clone(),
            vacuity: row.vacuity.clone(),
            run: Vec::new(),
        });
    }
}
