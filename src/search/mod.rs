//! Searching for proofs of many entries at once, each within its time limit.

mod answers;
mod job;
pub mod lemmas;
mod verdict;
mod watchdog;
pub mod worker;

use crate::exit::{Failure, Result};
use crate::limits::{as_flags, thread_pool};
use crate::models::{Models, Place};
use crate::parallel::in_order;
use dlcert_exporter::text::visible;
use dlcheck::Limits;
use indicatif::{ProgressBar, ProgressStyle};
pub use job::{Attempt, Job};
use lemmas::SharedLemmas;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::Command;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
pub use verdict::Verdict;
pub use watchdog::peak_kilobytes;
use watchdog::{Silence, Watched};
use worker::{Scripts, Setup};

/// The hidden command that runs [`worker::serve`].
pub const WORKER_COMMAND: &str = "search-worker";

const DEFAULT_MEBIBYTES: u64 = 2048;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

#[derive(clap::Args)]
pub struct SearchFlags {
    /// Only the entry with this name; may be repeated
    #[arg(long = "entry", value_name = "NAME", allow_hyphen_values = true)]
    pub entries: Vec<String>,
    /// The time limit for each entry
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = parse_seconds)]
    pub timeout: Duration,
    /// Ignore every annotation and tactic
    #[arg(long)]
    pub no_hints: bool,
    /// What to do with proof scripts
    #[arg(long, value_name = "MODE", default_value = "first", conflicts_with = "no_hints")]
    pub scripts: Scripts,
    /// For an unknown entry, print how far the search got as a script to go on with
    #[arg(long)]
    print_script: bool,
    /// The memory limit for each search, kept on Linux
    #[arg(long, value_name = "MIB", default_value_t = DEFAULT_MEBIBYTES)]
    memory: u64,
}

pub fn parse_seconds(text: &str) -> std::result::Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds: &f64| *seconds > 0.0);
    let seconds = seconds.ok_or("expected a positive number of seconds")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

pub struct Search<'a> {
    models: &'a Models,
    limits: &'a Limits,
    mebibytes: u64,
    program: PathBuf,
    use_hints: bool,
    scripts: Scripts,
    writes_scripts: bool,
    /// Whether an entry that stays open gets a certificate that its open goals imply it.
    pub is_conditional: bool,
    lemmas: SharedLemmas,
    /// The first line that each worker reads. A run that searches for nothing never makes it.
    setup: OnceLock<String>,
    /// Ends every search as soon as it is set.
    stop: &'a AtomicBool,
}

/// Whether Ctrl-C has been pressed.
pub fn interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

impl<'a> Search<'a> {
    /// A search that Ctrl-C ends.
    pub fn new(
        models: &'a Models,
        flags: Option<&SearchFlags>,
        limits: &'a Limits,
    ) -> Result<Search<'a>> {
        ctrlc::set_handler(|| INTERRUPTED.store(true, Ordering::Relaxed)).map_err(cannot_start)?;
        Search::until(&INTERRUPTED, models, flags, limits)
    }

    pub fn until(
        stop: &'a AtomicBool,
        models: &'a Models,
        flags: Option<&SearchFlags>,
        limits: &'a Limits,
    ) -> Result<Search<'a>> {
        Ok(Search {
            models,
            limits,
            mebibytes: flags.map_or(DEFAULT_MEBIBYTES, |flags| flags.memory),
            program: std::env::current_exe().map_err(cannot_start)?,
            use_hints: flags.is_none_or(|flags| !flags.no_hints),
            scripts: flags.map_or(Scripts::First, |flags| flags.scripts),
            writes_scripts: flags.is_some_and(|flags| flags.print_script),
            is_conditional: false,
            lemmas: SharedLemmas::new(models),
            setup: OnceLock::new(),
            stop,
        })
    }

    fn setup(&self) -> String {
        let sources = self.models.readable.iter().map(|model| model.source.clone()).collect();
        let setup = Setup {
            sources,
            use_hints: self.use_hints,
            scripts: self.scripts,
            writes_scripts: self.writes_scripts,
            is_conditional: self.is_conditional,
        };
        serde_json::to_string(&setup).expect("the set-up has only text keys")
    }

    /// Runs `work` on several entries at once. `report` gets the results in order.
    pub fn each<Done: Send>(
        &self,
        places: &[Place],
        jobs: Option<NonZeroUsize>,
        work: impl Fn(&mut Job) -> Done + Sync,
        mut report: impl FnMut(Place, Done),
    ) -> Result<()> {
        let pool = thread_pool(jobs, places.len(), self.limits)?;
        let bar = progress_bar(places.len());
        let work = |idle: &mut Option<Watched>, place: &Place| {
            bar.set_message(visible(&self.models.entry(*place).name));
            let done = work(&mut Job { place: *place, search: self, idle });
            bar.inc(1);
            done
        };
        in_order(&pool, places, work, |place, done| bar.suspend(|| report(*place, done)));
        bar.finish_and_clear();
        Ok(())
    }

    /// The process that is left from the last entry, or a new one.
    fn ready(&self, idle: Option<Watched>) -> std::result::Result<Watched, Silence> {
        if self.stop.load(Ordering::Relaxed) {
            return Err(Silence::Interrupted);
        }
        if let Some(worker) = idle {
            return Ok(worker);
        }
        let mut command = Command::new(&self.program);
        command.arg(WORKER_COMMAND).args(as_flags(self.limits));
        let mut worker = Watched::start(&mut command, self.mebibytes.saturating_mul(1024))?;
        worker.send(self.setup.get_or_init(|| self.setup()))?;
        worker.reply(Duration::MAX, self.stop)?;
        Ok(worker)
    }
}

fn cannot_start(cause: impl std::fmt::Display) -> Failure {
    Failure::wrong_call(format!("cannot start the search: {cause}"))
}

/// Drawn only when standard error is a terminal.
fn progress_bar(entries: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:24} {pos}/{len} {elapsed} {wide_msg}");
    let bar = ProgressBar::new(entries as u64).with_style(style.expect("the template is valid"));
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(250));
    }
    bar
}

/// `3 entries: 2 proved, 1 unknown`.
pub fn summary(statuses: &[&str]) -> String {
    let counts = Verdict::STATUSES.iter().filter_map(|status| {
        let count = statuses.iter().filter(|found| *found == status).count();
        (count > 0).then(|| format!("{count} {status}"))
    });
    let total = dlcert_exporter::text::counted(statuses.len(), "entry", "entries");
    format!("{total}: {}", counts.collect::<Vec<_>>().join(", ")).trim_end_matches(": ").into()
}
