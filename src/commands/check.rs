//! `dlcert check`.

use crate::certificates;
use crate::exit::{Exit, Failure, Result};
use crate::limits::thread_pool;
use crate::models;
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

/// What a certificate with a correct proof says.
#[derive(Serialize)]
struct Shown {
    entry: String,
    hash: String,
    claim: &'static str,
    logic: &'static str,
    /// What holds. For a refutation that is not the model's formula, so no script can confuse them.
    statement: String,
    statement_hash: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<String>,
}

pub fn run(arguments: &Arguments, limits: &Limits) -> Result<Exit> {
    let model = arguments.model.as_deref().map(|path| models::load(path, limits)).transpose()?;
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
    let shown = verified.as_ref().ok().map(shown);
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

fn shown(verified: &Verified) -> Shown {
    let certificate = verified.certificate();
    let (statement, refutes) = (&certificate.statement, certificate.claim == Claim::Refutes);
    Shown {
        entry: certificate.entry.clone(),
        hash: certificate.hash.to_string(),
        claim: certificate.claim.word(),
        logic: statement.logic(),
        statement: if refutes { format!("not valid: {statement}") } else { statement.to_string() },
        statement_hash: statement.hash().to_string(),
        counterexample: refutes.then(|| falsity(verified)),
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
        match refutes {
            Some(falsity) => say(format!("  {}\n  {falsity}", shown.statement)),
            None => say(format!("  proves: {}", shown.statement)),
        }
        say(format!("  statement hash: {}", shown.statement_hash));
        say(format!("  certificate hash: {}", shown.hash));
    }
}
