//! `dlcert check`.

use crate::certificates::{self, Shown};
use crate::exit::{Exit, Failure, Result};
use crate::limits::thread_pool;
use crate::models::{self, ModelFlags, Models, Place};
use crate::parallel::in_order;
use crate::terminal::{indented, note, say, say_json};
use dlcert_exporter::matching_entries;
use dlcert_exporter::text::{counted, falsity};
use dlcert_formats::Entry;
use dlcheck::certificate::Claim;
use dlcheck::{Limits, Verified};
use serde::Serialize;
use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

/// Check certificates, and print what each one shows
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dlcert check proofs/Safety.dlc
  dlcert check proofs --model train.kyx --json
  dlcert check proofs --model models --require-all")]
pub struct Arguments {
    /// Certificates, or folders of them
    #[arg(required = true, value_name = "CERT")]
    certificates: Vec<PathBuf>,
    /// Require each certificate to prove the entry of its name in this model, or folder of models
    #[arg(long, value_name = "MODEL")]
    model: Vec<PathBuf>,
    /// With --model, fail unless every entry is proved
    #[arg(long, requires = "model")]
    require_all: bool,
    /// With --model, also accept a certificate that shows its entry to be false
    #[arg(long, requires = "model")]
    allow_refutations: bool,
    /// How many certificates to check at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Print one JSON object for each certificate
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: ModelFlags,
}

#[derive(Serialize)]
struct Row {
    file: String,
    status: &'static str,
    #[serde(flatten)]
    shown: Option<Shown>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    /// The positions of the entries that it proves, among those of all the models.
    #[serde(skip)]
    proved: Vec<usize>,
    #[serde(skip)]
    exit: Exit,
}

pub fn run(arguments: &Arguments, limits: &Limits) -> Result<Exit> {
    if arguments.model.is_empty() && arguments.reading.any_given() {
        return Err(Failure::wrong_call(models::NEEDS_AUTOMATON));
    }
    let models = Models::load(&arguments.model, &arguments.reading, limits)?;
    let entries: Vec<&Entry> = models.places().map(|place| models.entry(place)).collect();
    let entries = (!arguments.model.is_empty()).then_some(&entries[..]);
    let files = certificates::expand(&arguments.certificates)?;
    let pool = thread_pool(arguments.jobs, files.len(), limits)?;
    let (mut exits, mut proved) = (Vec::new(), HashSet::new());
    let work =
        |(): &mut (), file: &PathBuf| check(file, entries, arguments.allow_refutations, limits);
    in_order(&pool, &files, work, |_, row| {
        if arguments.json {
            say_json(&row)
        } else {
            print(&row)
        }
        if let (Exit::WrongCall, Some(reason)) = (row.exit, &row.reason) {
            note(format!("error: {reason}"));
        }
        exits.push(row.exit);
        proved.extend(row.proved);
    });
    let valid = exits.iter().filter(|exit| **exit == Exit::Holds).count();
    let total = counted(exits.len(), "certificate", "certificates");
    note(format!("{total}: {valid} valid, {} rejected", exits.len() - valid));
    if arguments.require_all {
        let unproved = models.places().enumerate().filter(|(at, _)| !proved.contains(at));
        exits.extend(unproved.map(|(_, place)| object_to_unproved(&models, place)));
    }
    Ok(Exit::worst(exits))
}

fn object_to_unproved(models: &Models, place: Place) -> Exit {
    let entry = models.entry(place);
    let obstacle = dlcert_exporter::obstacle(entry).map(|why| format!(" ({why})"));
    note(format!("error: {} is not proved{}", models.label(place), obstacle.unwrap_or_default()));
    Exit::Fails
}

fn check(file: &Path, entries: Option<&[&Entry]>, allow_refutations: bool, limits: &Limits) -> Row {
    let verified = certificates::read(file, limits)
        .and_then(|bytes| dlcheck::check(&bytes, limits).map_err(Failure::rejected));
    let shown = verified.as_ref().ok().map(Shown::of);
    let outcome = verified.and_then(|verified| match entries {
        Some(entries) => entries_proved(entries, &verified, allow_refutations),
        None => Ok(Vec::new()),
    });
    let file = file.to_string_lossy().into();
    match outcome {
        Ok(proved) => Row { file, status: "valid", shown, reason: None, proved, exit: Exit::Holds },
        Err(Failure { exit, message }) => {
            Row { file, status: "rejected", shown, reason: Some(message), proved: Vec::new(), exit }
        }
    }
}

fn entries_proved(
    entries: &[&Entry],
    verified: &Verified,
    allow_refutations: bool,
) -> Result<Vec<usize>> {
    let certificate = verified.certificate();
    let found =
        matching_entries(entries.iter().copied(), certificate).map_err(Failure::rejected)?;
    // A script asks a question and claims nothing, so either answer will do.
    let is_asked = found.iter().all(|at| entries[*at].kind == Some(dlcert_formats::smt::KIND));
    match certificate.claim {
        Claim::Proves => Ok(found),
        Claim::Refutes if allow_refutations || is_asked => Ok(Vec::new()),
        Claim::Refutes => Err(Failure::rejected(format!(
            "a refutation, not a proof: the entry is {}",
            falsity(verified)
        ))),
    }
}

fn print(row: &Row) {
    let refutes = row.shown.as_ref().and_then(|shown| shown.counterexample.as_ref());
    let kind = if refutes.is_some() && row.reason.is_none() { " REFUTATION" } else { "" };
    say(format!("{}{kind} {:?}", row.status, row.file));
    if let Some(reason) = &row.reason {
        say(indented(reason));
    } else if let Some(shown) = &row.shown {
        say(format!("  entry: {:?}\n  logic: {}", shown.entry, shown.logic));
        let written = shown.text();
        match refutes {
            Some(falsity) => say(format!("  {written}\n  {falsity}")),
            None => say(format!("  proves: {written}")),
        }
        say(format!("  statement hash: {}", shown.statement_hash));
        say(format!("  certificate hash: {}", shown.hash));
    }
}
