//! `dlcert bench`: what each entry of a model costs, from the search to Coq.

use super::{CoqTimer, median};
use crate::exit::{Exit, Result};
use crate::models::{ModelFlags, Models};
use crate::search::{self, Attempt, Search, SearchFlags};
use crate::terminal::{note, say, say_json};
use dlcheck::Limits;
use serde::Serialize;
use std::num::NonZeroUsize;
use std::path::PathBuf;

/// Measure each entry: verdict, search time, certificate size, check time and Coq time
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dlcert bench corpus/*/*.kyx
  dlcert bench train.kyx --coq --json")]
pub struct Arguments {
    /// KeYmaera X archives (.kyx), SpaceEx automata (.xml), or folders of them
    #[arg(required = true, value_name = "MODEL")]
    models: Vec<PathBuf>,
    #[command(flatten)]
    search: SearchFlags,

    /// Also time Coq on each export, with its library compiled beforehand
    #[arg(long)]
    coq: bool,
    /// Run `dlcert smt` and Z3 side by side on SMT-LIB scripts, or folders of them
    #[arg(long, conflicts_with_all = ["coq", "entries"])]
    z3: bool,
    /// Print one JSON object for each entry
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: ModelFlags,
}

#[derive(Default, Serialize)]
struct Row<'a> {
    entry: &'a str,
    status: &'static str,
    search_seconds: f64,
    bytes: Option<usize>,
    steps: Option<usize>,
    check_seconds: Option<f64>,
    coq_seconds: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    coq_failure: Option<String>,
    model: &'a str,
}

/// An entry that is not proved is a measurement. Only a failure of Coq makes the command fail.
pub fn run(arguments: &Arguments, limits: &Limits) -> Result<Exit> {
    if arguments.z3 {
        return super::z3::run(&arguments.models, arguments.search.timeout, arguments.json, limits);
    }
    let models = Models::load_readable(&arguments.models, &arguments.reading, limits)?;
    let places = models.select(&arguments.search.entries)?;
    models.warn(places.iter().copied());
    let coq = arguments.coq.then(CoqTimer::new).transpose()?;
    if !arguments.json {
        say(line(
            "verdict",
            ["search s", "bytes", "steps", "check ms", "Coq s"].map(String::from),
            "entry",
        ));
    }
    let mut rows = Vec::new();
    let work = |job: &mut search::Job| {
        let (entry, model) = (&models.entry(job.place).name, models.file_name(job.place));
        Row { entry, model, ..measure(&job.attempt(None, arguments.search.timeout), coq.as_ref()) }
    };
    let search = Search::new(&models, Some(&arguments.search), limits)?;
    search.each(&places, Some(NonZeroUsize::MIN), work, |_, row| {
        if arguments.json {
            say_json(&row)
        } else {
            print(&row)
        }
        rows.push(row);
    })?;
    note(search::summary(&rows.iter().map(|row| row.status).collect::<Vec<_>>()));
    let proved = || rows.iter().filter(|row| row.status == "proved");
    spread("search seconds", proved().map(|row| Some(row.search_seconds)));
    spread("kilobytes", proved().map(|row| Some(row.bytes? as f64 / 1e3)));
    spread("check milliseconds", proved().map(|row| Some(row.check_seconds? * 1e3)));
    spread("Coq seconds", proved().map(|row| row.coq_seconds));
    let failed = search::interrupted() || rows.iter().any(|row| row.coq_failure.is_some());
    Ok(models.exit().max(if failed { Exit::Fails } else { Exit::Holds }))
}

fn measure(attempt: &Attempt, coq: Option<&CoqTimer>) -> Row<'static> {
    let (status, search_seconds) = (attempt.verdict.status(), attempt.search_time.as_secs_f64());
    let row = Row { status, search_seconds, ..Row::default() };
    let Some(evidence) = attempt.verdict.evidence() else { return row };
    let verified = evidence.checked.verified();
    let coq = coq.map(|coq| coq.seconds(std::slice::from_ref(verified))).transpose();
    Row {
        bytes: Some(evidence.checked.bytes().len()),
        steps: Some(verified.certificate().steps.len()),
        check_seconds: Some(evidence.check_time.as_secs_f64()),
        coq_seconds: coq.as_ref().ok().copied().flatten(),
        coq_failure: coq.err().map(|failure| failure.message),
        ..row
    }
}

fn line(status: &str, cells: [String; 5], entry: &str) -> String {
    format!("{status:<11}{}  {entry}", cells.map(|cell| format!("{cell:>10}")).concat())
}

fn print(row: &Row) {
    let cells = [
        Some(format!("{:.3}", row.search_seconds)),
        row.bytes.map(|bytes| bytes.to_string()),
        row.steps.map(|steps| steps.to_string()),
        row.check_seconds.map(|seconds| format!("{:.2}", seconds * 1e3)),
        row.coq_seconds.map(|seconds| format!("{seconds:.2}")),
    ];
    say(line(
        row.status,
        cells.map(|cell| cell.unwrap_or("-".into())),
        &format!("{:?}", row.entry),
    ));
    row.coq_failure.iter().for_each(|failure| note(format!("error: Coq failed:\n{failure}")));
}

fn spread(what: &str, values: impl Iterator<Item = Option<f64>>) {
    let values: Vec<f64> = values.flatten().collect();
    let (largest, total) = (values.iter().copied().fold(0.0, f64::max), values.iter().sum::<f64>());
    if let Some(median) = median(values) {
        note(format!(
            "proved entries, {what}: median {median:.3}, largest {largest:.3}, total {total:.3}"
        ));
    }
}
