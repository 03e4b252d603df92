//! The searches for one entry, each within its time limit.

use super::watchdog::{Silence, Watched};
use super::worker::{Advice, Goal, Note, Question, Reply, Request, TIME_FOR_SCRIPT};
use super::{Search, Verdict};
use crate::models::Place;
use dlcert_exporter::{Checked, assumptions};
use std::time::{Duration, Instant};

/// How long after its time limit a search may still say where it was stuck.
const GRACE: Duration = Duration::from_secs(1);
/// The search for side evidence counts its own effort, so this only guards against a hang.
const EVIDENCE_TIMEOUT: Duration = Duration::from_secs(180);

pub struct Attempt {
    pub verdict: Verdict,
    pub search_time: Duration,
    /// What is left to prove, if the verdict is unknown.
    pub goals: Vec<Goal>,
    pub advice: Vec<Advice>,
    pub notes: Vec<Note>,
    /// How far the search got, if that was asked for.
    pub script: Option<String>,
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
                let verdict = Verdict::of_defect(defect);
                Attempt {
                    verdict,
                    search_time: Duration::ZERO,
                    goals: Vec::new(),
                    advice: Vec::new(),
                    notes: Vec::new(),
                    script: None,
                }
            }
            Ok(problem) => {
                let lemmas = self.search.lemmas.for_entry(entry);
                let question = Question::Statement { earlier: earlier.map(text), lemmas };
                let (reply, search_time) = self.ask(question, timeout);
                let (mut reply, notes, script, advice, conditional) = match reply {
                    Reply::Noted { reply, notes, script, advice, conditional } => {
                        (*reply, notes, script, advice, conditional)
                    }
                    plain => (plain, Vec::new(), None, Vec::new(), None),
                };
                let goals = match &mut reply {
                    Reply::Unknown { goals, .. } => std::mem::take(goals),
                    _ => Vec::new(),
                };
                let (name, statement, limits) =
                    (&entry.name, &problem.statement, self.search.limits);
                let mut verdict = Verdict::of_reply(reply, name, statement, limits);
                if let Some(text) = conditional {
                    verdict = verdict.with_conditional(text, name, statement, limits);
                }
                self.share(|| verdict.evidence().map(|evidence| text(&evidence.checked)));
                Attempt { verdict, search_time, goals, advice, notes, script }
            }
        }
    }

    /// Lets the scripts of later entries use this one's certificate.
    pub fn share(&self, certificate: impl FnOnce() -> Option<String>) {
        self.search.lemmas.offer(self.search.models.entry(self.place), certificate);
    }

    /// The goals at a place in one of the entry's scripts, or why they are not known.
    pub fn script_goals(
        &mut self,
        line: usize,
        column: usize,
        timeout: Duration,
    ) -> Result<Vec<String>, String> {
        match self.ask(Question::ScriptGoals { line, column }, timeout).0 {
            Reply::ScriptGoals(goals) => Ok(goals),
            Reply::Unknown { reason, .. } => Err(reason),
            _ => Err("the search answered out of turn".into()),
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
        let timeout = time_left.map_or(EVIDENCE_TIMEOUT, |left| left.min(EVIDENCE_TIMEOUT));
        self.evidence(Question::Assumptions, timeout).map(|mut found| found.pop())
    }

    /// Searches for certificates that settle these checks of the entry, whose proof is given.
    pub fn checks(&mut self, positions: Vec<usize>, proof: &Checked) -> Vec<Checked> {
        if positions.is_empty() {
            return Vec::new();
        }
        let question = Question::Checks { positions, proof: text(proof) };
        self.evidence(question, EVIDENCE_TIMEOUT).unwrap_or_default()
    }

    fn evidence(&mut self, question: Question, limit: Duration) -> Result<Vec<Checked>, CutShort> {
        match self.ask(question, limit).0 {
            Reply::Evidence { certificates, is_cut_short: true } if certificates.is_empty() => {
                Err(CutShort)
            }
            Reply::Evidence { certificates, .. } => {
                let check = |text: String| Checked::new(text.into(), self.search.limits).ok();
                Ok(certificates.into_iter().filter_map(check).collect())
            }
            _ => Err(CutShort),
        }
    }

    fn ask(&mut self, question: Question, timeout: Duration) -> (Reply, Duration) {
        let request = Request { place: self.place, question, timeout };
        let mut start = Instant::now();
        let answer = self.search.ready(self.idle.take()).and_then(|mut worker| {
            start = Instant::now();
            worker.send(&serde_json::json!(request).to_string())?;
            let grace = GRACE + TIME_FOR_SCRIPT * u32::from(self.search.writes_scripts);
            let reply = worker.reply(timeout.saturating_add(grace), self.search.stop)?;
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
        let unknown = |silence| Reply::Unknown { reason: explain(silence), goals: Vec::new() };
        (answer.unwrap_or_else(unknown), start.elapsed())
    }
}

fn text(certificate: &Checked) -> String {
    String::from_utf8_lossy(certificate.bytes()).into()
}
