//! `dlcert check`.

use crate::certificates::{self, Shown};
use crate::exit::{Exit, Failure, Result};
use crate::limits::thread_pool;
use crate::models::{self, ModelFlags};
use crate::parallel::in_order;
use crate::terminal::{indented, note, say, say_json};
use dlcert_exporter::matching_entry;
use dlcert_exporter::text::{counted, falsity};
use dlcert_formats::Archive;
use dlcheck::certificate::Claim;
use dlcheck::{Limits, Verified};
use serde::Serialize;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

/// Check certificates, and print what each one shows
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dlcert check proofs/Safety.dlc
  dlcert check proofs --model train.kyx --json")]
pub struct Arguments {
    /// Certificates, or folders of them
    #[arg(required = true, value_name = "CERT")]
    certificates: Vec<PathBuf>,
    /// Require each certificate to prove this model's entry of the same name
    #[arg(long, value_name = "MODEL")]
    model: Option<PathBuf>,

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
    #[serde(skip)]
    exit: Exit,
}

pub fn run(arguments: &Arguments, limits: &Limits) -> Result<Exit> {
    if arguments.model.is_none() && arguments.reading.any_given() {
        return Err(Failure::wrong_call(models::NEEDS_AUTOMATON));
    }
    let model = arguments
        .model
        .as_deref()
        .map(|path| models::load(path, &arguments.reading, limits))
        .transpose()?;
    let model = model.as_ref().map(|model| &model.archive);
    let files = certificates::expand(&arguments.certificates)?;
    let pool = thread_pool(arguments.jobs, files.len(), limits)?;
    let mut exits = Vec::new();
    let work =
        |(): &mut (), file: &PathBuf| check(file, model, arguments.allow_refutations, limits);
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
    });
    let valid = exits.iter().filter(|exit| **exit == Exit::Holds).count();
    let total = counted(exits.len(), "certificate", "certificates");
    note(format!("{total}: {valid} valid, {} rejected", exits.len() - valid));
    Ok(Exit::worst(exits))
}

fn check(file: &Path, model: Option<&Archive>, allow_refutations: bool, limits: &Limits) -> Row {
    let verified = certificates::read(file, limits)
        .and_then(|bytes| dlcheck::check(&bytes, limits).map_err(Failure::rejected));
    let shown = verified.as_ref().ok().map(Shown::of);
    let outcome = verified.and_then(|verified| match model {
        Some(model) => require_entry(model, &verified, allow_refutations),
        None => Ok(()),
    });
    let file = file.to_string_lossy().into();
    match outcome {
        Ok(()) => Row { file, status: "valid", shown, reason: None, exit: Exit::Holds },
        Err(Failure { exit, message }) => {
            Row { file, status: "rejected", shown, reason: Some(message), exit }
        }
    }
}

fn require_entry(model: &Archive, verified: &Verified, allow_refutations: bool) -> Result<()> {
    matching_entry(model, verified.certificate()).map_err(Failure::rejected)?;
    if verified.certificate().claim == Claim::Refutes && !allow_refutations {
        let falsity = falsity(verified);
        return Err(Failure::rejected(format!(
            "a refutation, not a proof: the entry is {falsity}"
        )));
    }
    Ok(())
}

fn print(row: &Row) {
    let refutes = row.shown.as_ref().and_then(|shown| shown.counterexample.as_ref());
    let kind = if refutes.is_some() && row.reason.is_none() { " REFUTATION" } else { "" };
    say(format!("{}{kind} {:?}", row.status, row.file));
    if let Some(reason) = &row.reason {
        say(indented(reason));
    } else if let Some(shown) = &row.shown {
        say(format!("  entry: {:?}\n  logic: {}", shown.entry, shown.logic));
        match refutes {
            Some(falsity) => say(format!("  {}\n  {falsity}", shown.statement)),
            None => say(format!("  proves: {}", shown.statement)),
        }
        say(format!("  statement hash: {}", shown.statement_hash));
        say(format!("  certificate hash: {}", shown.hash));
    }
}
