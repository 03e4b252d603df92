//! `dlcert pack`.

use crate::dossier::{DossierFlags, tally};
use crate::exit::{Exit, Failure, Result};
use crate::files;
use crate::terminal::say;
use dlcert_exporter::package::{self, SecretKey};
use dlcheck::Limits;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

/// Put models, their certificates, the exports and a report in one zip file
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dlcert pack train.kyx proofs -o evidence.zip
  minisign -G -p me.pub -s me.key
  dlcert pack train.kyx proofs -o evidence.zip --sign me.key")]
pub struct Arguments {
    /// The package to write
    #[arg(short, long, value_name = "PACKAGE")]
    output: PathBuf,
    /// Sign with this minisign secret key; its password is asked for, or read from standard input
    #[arg(long, value_name = "SECRET_KEY")]
    sign: Option<PathBuf>,
    #[command(flatten)]
    dossier: DossierFlags,
}

pub fn run(arguments: &Arguments, limits: &Limits) -> Result<Exit> {
    files::require_distinct(&arguments.output, &arguments.sign)?;
    let key = arguments.sign.as_deref().map(secret_key).transpose()?;
    let dossier = arguments.dossier.gather(&arguments.output, limits)?;
    let bytes = package::pack(&dossier, key.as_ref())
        .map_err(|fault| Failure::rejected(format!("cannot make the package: {fault}")))?;
    files::write(&arguments.output, &bytes)?;
    let signed = if key.is_some() { "signed" } else { "unsigned" };
    say(format!("wrote {:?}, {signed}: {}", arguments.output, tally(&dossier)));
    Ok(Exit::Holds)
}

fn secret_key(path: &Path) -> Result<SecretKey> {
    let ask = || password().map_err(|error| format!("it needs a password: {error}"));
    SecretKey::read(&String::from_utf8_lossy(&files::read(path)?), ask)
        .map_err(|cause| Failure::file("use the key", path, cause))
}

fn password() -> io::Result<String> {
    if io::stdin().is_terminal() {
        return rpassword::prompt_password("Password: ");
    }
    io::stdin().lines().next().unwrap_or_else(|| Ok(String::new()))
}
