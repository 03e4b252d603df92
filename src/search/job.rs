//! The searches for one entry, each within its time limit.

use super::watchdog::{Silence, Watched};
use super::worker::{Question, Reply, Request};
use super::{Search, Verdict};
use crate::models::Place;
use dlcert_exporter::{Checked, assumptions};
use std::time::{Duration, Instant};

/// How long after its time limit a search may still say where it was stuck.
const GRACE: Duration = Duration::from_secs(1);
/// The search for a state counts its own effort, so this only guards against a hang.
const ASSUMPTIONS_TIMEOUT: Duration = Duration::from_secs(30);

pub struct Attempt {
    pub verdict: Verdict,
    pub search_time: Duration,
}

/// A search was stopped from outside, so another try might find more.
pub struct CutShort;

pub struct Job<'a> {
    pub place: Place,
    pub(super) search: &'a Search<'a>,
    /// The process that is left from the thread's last search.
    pub(super) idle: &'a mut Option<Watched>,
}

impl Job<'_> {
    /// Searches for a proof or a refutation of the entry. `earlier` is a proof from before an edit.
    pub fn attempt(&mut self, earlier: Option<&Checked>, timeout: Duration) -> Attempt {
        let entry = self.search.models.entry(self.place);
        match &entry.problem {
            Err(defect) => {
                Attempt { verdict: Verdict::of_defect(defect), search_time: Duration::ZERO }
            }
            Ok(problem) => {
                let earlier = earlier.map(|proof| String::from_utf8_lossy(proof.bytes()).into());
                let (reply, search_time) = self.ask(Question::Statement { earlier }, timeout);
                let verdict =
                    Verdict::of_reply(reply, &entry.name, &problem.statement, self.search.limits);
                Attempt { verdict, search_time }
            }
        }
    }

    /// Searches for a certificate that says whether the entry's assumptions can hold.
    pub fn assumptions(
        &mut self,
        time_left: Option<Duration>,
    ) -> Result<Option<Checked>, CutShort> {
        if self.search.models.statement(self.place).and_then(assumptions).is_none() {
            return Ok(None);
        }
        let timeout = time_left.map_or(ASSUMPTIONS_TIMEOUT, |left| left.min(ASSUMPTIONS_TIMEOUT));
        match self.ask(Question::Assumptions, timeout) {
            (Reply::Proved { certificate } | Reply::Refuted { certificate, .. }, _) => {
                Ok(Checked::new(certificate.into(), self.search.limits).ok())
            }
            (_, taken) if taken >= timeout || self.idle.is_none() => Err(CutShort),
            _ => Ok(None),
        }
    }

    fn ask(&mut self, question: Question, timeout: Duration) -> (Reply, Duration) {
        let request = Request { place: self.place, question, timeout };
        let mut start = Instant::now();
        let answer = self.search.ready(self.idle.take()).and_then(|mut worker| {
            start = Instant::now();
            worker.send(&serde_json::json!(request).to_string())?;
            let reply = worker.reply(timeout.saturating_add(GRACE), self.search.stop)?;
            *self.idle = Some(worker);
            Ok(reply)
        });
        let explain = |silence| match silence {
            Silence::Late => format!("the time limit of {} s was reached", timeout.as_secs_f64()),
            Silence::OutOfMemory => {
                format!("the limit --memory {} was reached", self.search.mebibytes)
            }
            Silence::Interrupted => "interrupted".into(),
            Silence::Crashed(how) => format!("the search failed ({how})"),
        };
        (
            answer.unwrap_or_else(|silence| Reply::Unknown { reason: explain(silence) }),
            start.elapsed(),
        )
    }
}
