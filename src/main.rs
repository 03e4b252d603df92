//! The `dlcert` command.

mod certificates;
mod commands;
mod dossier;
mod exit;
mod files;
mod folder;
mod junit;
mod limits;
mod lsp;
mod models;
mod parallel;
mod project;
mod replay;
mod search;
mod shard;
mod terminal;

use clap::Parser;
use exit::{Exit, Failure, Result};
use std::process::ExitCode;

/// Proves differential dynamic logic formulas, with certificates that a small checker, Coq and
/// Isabelle accept
#[derive(Parser)]
#[command(name = "dlcert", version, after_help = AFTER_HELP)]
struct Call {
    #[command(subcommand)]
    command: commands::Command,
    #[command(flatten)]
    limits: limits::LimitFlags,
}

const AFTER_HELP: &str = "Examples:
  dlcert prove train.kyx -o proofs
  dlcert check proofs --model train.kyx
  dlcert export --to coq proofs -o coq && make -C coq
  dlcert pack train.kyx proofs -o evidence.zip && dlcert audit evidence.zip

Exit codes:
  0  everything asked for holds
  1  an entry is not proved, or a certificate or package is rejected
  2  the call is wrong, a file cannot be opened, or a model is malformed";

fn main() -> ExitCode {
    let exit = run(Call::parse()).unwrap_or_else(|Failure { exit, message }| {
        terminal::note_error(&message);
        exit
    });
    ExitCode::from(exit as u8)
}

fn run(Call { command, limits }: Call) -> Result<Exit> {
    let thread = std::thread::Builder::new().stack_size(limits::stack_bytes(&limits.0));
    let running = thread.spawn(move || command.run(&limits.0)).map_err(|error| {
        Failure::wrong_call(format!("cannot make a stack for this --max-nesting: {error}"))
    })?;
    let exit =
        running.join().map_err(|_| Failure::wrong_call("dlcert failed; there is no verdict"))?;
    match terminal::output_error() {
        Some(error) => Err(Failure::wrong_call(format!("cannot print the results: {error}"))),
        None => exit,
    }
}
