//! `dlcert report`.

use crate::dossier::DossierFlags;
use crate::exit::{Exit, Result};
use crate::files;
use crate::terminal::say;
use dlcheck::Limits;
use std::path::PathBuf;

/// Write one HTML page about models and their certificates
#[derive(clap::Args)]
#[command(after_help = "Example:
  dlcert report train.kyx proofs -o report.html")]
pub struct Arguments {
    /// The page to write
    #[arg(short, long, value_name = "PAGE", default_value = "report.html")]
    output: PathBuf,
    #[command(flatten)]
    dossier: DossierFlags,
}

pub fn run(arguments: &Arguments, limits: &Limits) -> Result<Exit> {
    let dossier = arguments.dossier.gather(&arguments.output, limits)?;
    files::write(&arguments.output, dlcert_exporter::report(&dossier).as_bytes())?;
    say(format!("wrote {:?}: {}", arguments.output, crate::dossier::tally(&dossier)));
    Ok(Exit::Holds)
}
