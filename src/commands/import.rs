//! `dlcert import`.

use crate::exit::{Exit, Result};
use crate::terminal::say;
use crate::{certificates, files};
use dlcert_exporter::Checked;
use dlcert_formats::json::from_json;
use dlcheck::Limits;
use std::path::PathBuf;

/// Turn a proof in JSON into a certificate, if the checker accepts it
#[derive(clap::Args)]
#[command(after_help = "Example:
  dlcert import proof.json -o proof.dlc")]
pub struct Arguments {
    /// A proof in the form that `dlcert export --to json` writes; hashes may be left out
    #[arg(value_name = "PROOF")]
    proof: PathBuf,
    /// The certificate to write
    #[arg(short, long, value_name = "CERT")]
    output: PathBuf,
}

pub fn run(Arguments { proof, output }: &Arguments, limits: &Limits) -> Result<Exit> {
    files::require_distinct(output, [proof])?;
    let text =
        from_json(&files::read(proof)?, limits).map_err(|e| certificates::rejected(proof, e))?;
    let checked =
        Checked::new(text.into(), limits).map_err(|e| certificates::rejected(proof, e))?;
    files::write(output, checked.bytes())?;
    let certificate = checked.verified().certificate();
    let (claim, entry) = (certificate.claim.word(), &certificate.entry);
    say(format!(
        "wrote {output:?}, which {claim} {entry:?}\n  certificate hash: {}",
        certificate.hash
    ));
    Ok(Exit::Holds)
}
