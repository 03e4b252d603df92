//! Proving a document's entries in the background, until the next edit.

use super::Settings;
use super::context::Context;
use super::document::{Document, Key};
use crate::exit::Result;
use crate::models::{Models, Place};
use crate::search::{Attempt, Job, Search, Verdict};
use dlcert_exporter::{Checked, Vacuity};
use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// No search starts while somebody is typing.
const PAUSE: Duration = Duration::from_millis(200);
/// Every entry gets this long first, so that a hard one does not hold up the others.
const FIRST_TRY: Duration = Duration::from_secs(3);

/// What became of an entry.
pub struct Finding {
    pub attempt: Attempt,
    pub vacuity: Option<Vacuity>,
    /// Where the entry began at the time.
    pub start_line: usize,
}

impl Finding {
    pub fn proof(&self) -> Option<&Checked> {
        let Verdict::Proved(evidence) = &self.attempt.verdict else { return None };
        Some(&evidence.checked)
    }

    pub fn names_lines(&self) -> bool {
        self.attempt.verdict.evidence().is_none() || !self.attempt.notes.is_empty()
    }
}

struct Wanted {
    key: Key,
    earlier: Option<Arc<Finding>>,
}

pub struct Batch {
    /// The entries without a verdict, the one that was edited first.
    order: Vec<Place>,
    wanted: HashMap<Place, Wanted>,
    stop: Arc<AtomicBool>,
}

impl Batch {
    pub fn of(document: &Document, settings: &Settings) -> Option<Batch> {
        let (chosen, mut wanted) = (&settings.search.entries, HashMap::new());
        for (position, entry) in document.entries().iter().enumerate() {
            if let Ok(problem) = &entry.problem
                && document.finding(position).is_none()
                && (chosen.is_empty() || chosen.contains(&entry.name))
            {
                // If only the hints have changed, the author wants to see what they do.
                let is_edited =
                    |old: &Checked| old.verified().certificate().statement != problem.statement;
                let earlier =
                    document.proofs.get(&entry.name).filter(|_| !settings.search.no_hints);
                let earlier = earlier.filter(|old| old.proof().is_some_and(is_edited)).cloned();
                let key = document.key_of(position);
                wanted.insert(Place { model: 0, entry: position }, Wanted { key, earlier });
            }
        }
        let mut order: Vec<Place> = wanted.keys().copied().collect();
        let is_above = |entry: usize| document.entries()[entry].end_line < document.edited_line;
        order.sort_by_key(|place| (is_above(place.entry), place.entry));
        (!order.is_empty()).then(|| Batch { order, wanted, stop: document.stop.clone() })
    }

    fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    pub fn run(
        &self,
        context: &Context,
        settings: &Settings,
        report: impl Fn(Key, Finding) + Sync,
    ) -> Result<()> {
        std::thread::sleep(PAUSE);
        if self.is_stopped() {
            return Ok(());
        }
        let models = context.models(settings.limits);
        let search = Search::until(&self.stop, &models, Some(settings.search), settings.limits)?;
        let (mut places, longest) = (self.order.clone(), settings.search.timeout);
        for timeout in [FIRST_TRY.min(longest), longest] {
            let settle = |job: &mut Job| {
                let finding = self.settle(job, &models, timeout);
                let Attempt { verdict, search_time, .. } = &finding.attempt;
                let is_late = verdict.evidence().is_none() && *search_time >= timeout;
                let is_final = !self.is_stopped() && (timeout == longest || !is_late);
                is_final.then(|| report(self.wanted[&job.place].key, finding))
            };
            let mut left = Vec::new();
            let keep =
                |place, reported: Option<()>| left.extend(reported.is_none().then_some(place));
            search.each(&places, Some(settings.jobs), settle, keep)?;
            places = left;
        }
        Ok(())
    }

    fn settle(&self, job: &mut Job, models: &Models, timeout: Duration) -> Finding {
        let earlier = self.wanted[&job.place].earlier.as_ref().and_then(|old| old.proof());
        let attempt = job.attempt(earlier, timeout);
        let proved = matches!(attempt.verdict, Verdict::Proved(_));
        let vacuity = models.statement(job.place).filter(|_| proved).map(|statement| {
            let evidence = job.assumptions(None).ok().flatten();
            Vacuity::of(statement, evidence.as_ref().map(Checked::verified))
        });
        Finding { attempt, vacuity, start_line: models.entry(job.place).start_line }
    }
}
