//! `dlcert prove`.

use crate::exit::{Exit, Result};
use crate::files;
use crate::folder::Folder;
use crate::models::{ModelFlags, Models, Place};
use crate::search::{self, Attempt, Job, Search, SearchFlags};
use crate::terminal::{draw_attention, indented, note, say, say_json};
use dlcert_exporter::{Checked, Vacuity};
use dlcheck::Limits;
use dlcheck::certificate::Claim;
use serde::Serialize;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::{Duration, Instant};

/// Search for proofs of a model's entries, and write their certificates
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dlcert prove train.kyx -o proofs
  dlcert prove train.kyx --entry Safety --timeout 300 --no-hints
  dlcert prove thermostat.xml --property 'x >= 18'")]
pub struct Arguments {
    /// KeYmaera X archives (.kyx) or SpaceEx automata (.xml)
    #[arg(required = true, value_name = "MODEL")]
    models: Vec<PathBuf>,

    /// The folder for the certificates
    #[arg(short, long, value_name = "DIR", default_value = "certificates")]
    output: PathBuf,
    #[command(flatten)]
    search: SearchFlags,
    /// How many entries to work on at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Print one JSON object for each entry
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: ModelFlags,
}

#[derive(Serialize)]
struct Row<'a> {
    entry: &'a str,
    status: &'static str,
    seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    certificate: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    run: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    assumptions: Option<&'static str>,
    /// What is known of the assumptions, in words.
    #[serde(skip_serializing_if = "Option::is_none")]
    vacuity: Option<String>,
    model: &'a str,
    #[serde(skip)]
    remarks: Vec<String>,
    #[serde(skip)]
    exit: Exit,
}

pub fn run(arguments: &Arguments, limits: &Limits) -> Result<Exit> {
    let start = Instant::now();
    let models = Models::load(&arguments.models, &arguments.reading, limits)?;
    let places = models.select(&arguments.search.entries)?;
    let folder = Folder::open(&arguments.output, &models, limits)?;
    let (mut statuses, mut exit) = (Vec::new(), Exit::Holds);
    let work = |job: &mut Job| prove(&models, &folder, job, arguments.search.timeout);
    let report = |_, row: Row| {
        if arguments.json {
            say_json(&row)
        } else {
            print(&row)
        }
        row.reason.iter().filter(|_| row.exit == Exit::WrongCall).for_each(draw_attention);
        row.remarks.iter().for_each(|remark| note(format!("note: {remark}")));
        statuses.push(row.status);
        exit = exit.max(row.exit);
    };
    Search::new(&models, Some(&arguments.search), limits)?.each(
        &places,
        arguments.jobs,
        work,
        report,
    )?;
    if search::interrupted() {
        note("interrupted: the finished certificates are kept");
    }
    note(format!("{} in {:.1} s", search::summary(&statuses), start.elapsed().as_secs_f64()));
    Ok(exit)
}

fn prove<'a>(models: &'a Models, folder: &Folder, job: &mut Job, timeout: Duration) -> Row<'a> {
    let attempt = job.attempt(timeout);
    let mut row = save(models, folder, job.place, &attempt);
    if let (Ok(problem), "proved") = (&models.entry(job.place).problem, row.status) {
        let evidence = job.assumptions(Some(timeout.saturating_sub(attempt.search_time)));
        let vacuity = Vacuity::of(&problem.statement, evidence.as_ref().map(Checked::verified));
        row.assumptions = Some(vacuity.word());
        row.vacuity = (vacuity != Vacuity::NoAssumptions).then(|| vacuity.remark());
    }
    row
}

/// Writes the certificate, if there is one. An entry whose file is not written is not proved.
fn save<'a>(models: &'a Models, folder: &Folder, place: Place, attempt: &Attempt) -> Row<'a> {
    let (entry, verdict) = (models.entry(place), &attempt.verdict);
    let mut row = Row {
        entry: &entry.name,
        status: verdict.status(),
        seconds: attempt.search_time.as_millis() as f64 / 1000.0,
        certificate: None,
        reason: verdict.reason(),
        run: Vec::new(),
        assumptions: None,
        vacuity: None,
        model: models.file_name(place),
        remarks: Vec::new(),
        exit: verdict.exit(),
    };
    let mut written = None;
    if let Some(evidence) = verdict.evidence() {
        let claim = evidence.checked.verified().certificate().claim;
        let file = folder.file(place, claim);
        if let Err(failure) = files::write(&file, evidence.checked.bytes()) {
            return Row {
                status: "unknown",
                reason: Some(failure.message),
                exit: failure.exit,
                ..row
            };
        }
        row.certificate = Some(file.to_string_lossy().into());
        row.run.clone_from(&evidence.run);
        if claim == Claim::Refutes {
            row.run.extend(models.legend(place).into_iter().map(String::from));
        }
        written = Some(claim);
    }
    match folder.retire_stale(place, entry, written) {
        Ok(remarks) => Row { remarks, ..row },
        Err(failure) => Row { remarks: vec![failure.message], exit: failure.exit, ..row },
    }
}

fn print(row: &Row) {
    say(format!("{} {:?} ({:.2} s)", row.status, row.entry, row.seconds));
    row.reason.iter().chain(&row.vacuity).for_each(|text| say(indented(text)));
    for line in &row.run {
        say(indented(&indented(line)));
    }
    if let Some(file) = &row.certificate {
        say(indented(&format!("certificate: {file}")));
    }
}
