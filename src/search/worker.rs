//! The process in which searches run.
//!
//! A thread can be neither stopped nor kept from taking the whole program down when it runs out of
//! stack or memory. A process can, so each job has one. It reads a [`Setup`] and then one
//! [`Request`] a line, and answers each with a [`Reply`]. Nothing that it says is trusted.

use super::answers::Task;
use crate::exit::{Exit, Failure, Result};
use crate::limits::stack_bytes;
use crate::models::Place;
use dlcert_exporter::ModelSource;
use dlcert_formats::Archive;
use dlcert_prover::{Meter, Options};
use dlcheck::Limits;
use serde::{Deserialize, Serialize};
use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

const STACK_BYTES: usize = 256 << 20;
/// For `--print-script`, after the time limit of the search.
pub const TIME_FOR_SCRIPT: Duration = Duration::from_secs(10);

#[derive(Serialize, Deserialize)]
pub struct Setup {
    pub sources: Vec<ModelSource>,
    pub use_hints: bool,
    pub scripts: Scripts,
    pub writes_scripts: bool,
    pub is_conditional: bool,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
pub enum Scripts {
    /// Run them, and search on whatever they leave
    First,
    /// Run them, and search only where they call automation
    Only,
    /// Run none, and try their arguments as candidates
    Hints,
}

/// What a step of a script has to say.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Note {
    pub line: usize,
    pub column: usize,
    pub message: String,
    pub goal: Option<String>,
    pub is_fault: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Request {
    pub place: Place,
    pub question: Question,
    pub timeout: Duration,
}

#[derive(Serialize, Deserialize)]
pub enum Question {
    /// Is the entry's statement valid? `earlier` is a certificate from before it was edited.
    /// `lemmas` are certificates of the entries that its scripts name.
    Statement { earlier: Option<String>, lemmas: Vec<String> },
    /// What are the goals at this place in one of its scripts?
    ScriptGoals { line: usize, column: usize },
    /// Can its assumptions hold?
    Assumptions,
    /// What of these checks of its programs? `proof` is its certificate.
    Checks { positions: Vec<usize>, proof: String },
}

/// A goal that stayed open, as `prove --json` prints it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Goal {
    pub goal: String,
    pub assumptions: Vec<String>,
    pub alternatives: Vec<String>,
    pub path: Vec<String>,
    pub line: Option<usize>,
    pub reason: String,
}

/// What is known of a loop or an ODE, as `prove --json` prints it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Advice {
    pub program: String,
    pub line: usize,
    pub annotation: Option<String>,
    pub remarks: Vec<String>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub enum Reply {
    /// The models have been read.
    Ready,
    Proved {
        certificate: String,
    },
    Refuted {
        certificate: String,
        run: Vec<String>,
    },
    Unknown {
        reason: String,
        goals: Vec<Goal>,
    },
    /// A reply about the statement, with what its scripts have to say, and the script that was asked for.
    Noted {
        reply: Box<Reply>,
        notes: Vec<Note>,
        script: Option<String>,
        advice: Vec<Advice>,
        /// A certificate that the open goals imply the statement.
        conditional: Option<String>,
    },
    ScriptGoals(Vec<String>),
    /// Certificates about the assumptions, or about checks.
    Evidence {
        certificates: Vec<String>,
        is_cut_short: bool,
    },
}

/// Serves until standard input closes, which it also does if the parent dies.
pub fn serve(limits: &Limits) -> Result<Exit> {
    // Ctrl-C reaches every process of the terminal, and the parent decides what it means.
    ctrlc::set_handler(|| {}).map_err(Failure::wrong_call)?;
    let (sender, requests) = mpsc::channel();
    let searcher = std::thread::Builder::new()
        .name("search".into())
        .stack_size(STACK_BYTES.max(stack_bytes(limits)));
    let limits = limits.clone();
    let search = move || {
        if let Ok(Err(error)) = std::panic::catch_unwind(move || answer(&requests, &limits)) {
            crate::terminal::note(format!("error: {error}"));
        }
        std::process::exit(Exit::Fails as i32)
    };
    searcher.spawn(search).map_err(Failure::wrong_call)?;
    let _ = io::stdin().lines().map_while(io::Result::ok).try_for_each(|line| sender.send(line));
    Ok(Exit::Holds)
}

fn answer(requests: &Receiver<String>, limits: &Limits) -> io::Result<()> {
    let Ok(first) = requests.recv() else { return Ok(()) };
    let setup: Setup = serde_json::from_str(&first)?;
    let archives = setup.sources.iter().map(|source| read(source, setup.use_hints, limits));
    let archives = archives.collect::<io::Result<Vec<_>>>()?;
    let mut options = Options::default();
    options.limits = limits.clone();
    options.time_for_script = setup.writes_scripts.then_some(TIME_FOR_SCRIPT);
    options.conditional = setup.is_conditional;
    options.scripts = match setup.scripts {
        Scripts::First => dlcert_prover::Scripts::First,
        Scripts::Only => dlcert_prover::Scripts::Only,
        Scripts::Hints => dlcert_prover::Scripts::Hints,
    };
    send(&Reply::Ready)?;
    for request in requests {
        let Request { place, question, timeout } = serde_json::from_str(&request)?;
        let meter = Meter::new(timeout, Default::default());
        send(
            &Task { archives: &archives, place, options: &options, meter: &meter }
                .answer(&question),
        )?;
    }
    Ok(())
}

fn read(source: &ModelSource, use_hints: bool, limits: &Limits) -> io::Result<Archive> {
    let mut archive = source.read(limits).map_err(|error| io::Error::other(error.to_string()))?;
    if !use_hints {
        let problems = archive.entries.iter_mut().filter_map(|entry| entry.problem.as_mut().ok());
        // The folded statement is no hint for the search, and goes into the certificate.
        problems
            .for_each(|problem| problem.hints.folded = std::mem::take(&mut problem.hints).folded);
    }
    Ok(archive)
}

fn send(reply: &Reply) -> io::Result<()> {
    writeln!(io::stdout(), "{}", serde_json::to_string(reply)?)
}
