//! `dlcert audit`.

mod summary;

use crate::exit::{Exit, Failure, Result};
use crate::files;
use crate::replay::{Assistant, COQ, ISABELLE, scratch_folder};
use crate::terminal::{note, say_json};
use dlcert_exporter::package::{self, Audit, PublicKey};
use dlcert_exporter::{Dossier, Finding};
use dlcheck::{Limits, Verified};
use std::path::{Path, PathBuf};
use summary::{Objection, Replay, Summary};

const LARGEST_PACKAGE: u64 = 512 << 20;

/// Check an evidence package, trusting nothing in it
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dlcert audit evidence.zip
  dlcert audit evidence.zip --key sender.pub --replay --require-all
  dlcert audit evidence.zip --unpack checked")]
pub struct Arguments {
    /// The zip file that `dlcert pack` wrote
    #[arg(value_name = "PACKAGE")]
    package: PathBuf,
    /// Require a signature by this minisign public key: a file, or the key itself
    #[arg(long, value_name = "PUBLIC_KEY")]
    key: Option<PathBuf>,
    /// Also run Coq and Isabelle, where installed, on exports that are made afresh
    #[arg(long)]
    replay: bool,
    /// Fail unless every entry of the model is proved
    #[arg(long)]
    require_all: bool,
    /// Accept a package that shows some of its entries to be false
    #[arg(long, conflicts_with = "require_all")]
    allow_refutations: bool,
    /// Fail if another release made the package, and its exports or report cannot be confirmed
    #[arg(long)]
    strict: bool,
    /// Write the model and the certificates to a new folder, with a report and exports made afresh
    #[arg(long, value_name = "DIR")]
    unpack: Option<PathBuf>,
    /// Print the result as one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments, limits: &Limits) -> Result<Exit> {
    let key = arguments.key.as_deref().map(public_key).transpose()?;
    if let Some(folder) = &arguments.unpack
        && folder.read_dir().is_ok_and(|mut items| items.next().is_some())
    {
        return Err(Failure::file("unpack to", folder, "the folder is not empty"));
    }
    let bytes = files::read_up_to(&arguments.package, LARGEST_PACKAGE)?;
    let mut summary = Summary::new(&arguments.package);
    if bytes.len() as u64 > LARGEST_PACKAGE {
        summary.object(Objection::whole("the package is larger than 512 MiB"));
    } else {
        match package::audit(&bytes, key.as_ref(), limits) {
            Ok(audit) => follow_up(arguments, &audit, &mut summary)?,
            Err(faults) => faults.into_iter().for_each(|fault| summary.object(fault.into())),
        }
    }
    if arguments.json {
        say_json(&summary)
    } else {
        summary.print()
    }
    Ok(summary.exit())
}

fn public_key(argument: &Path) -> Result<PublicKey> {
    PublicKey::read(&argument.to_string_lossy()).or_else(|_| {
        PublicKey::read(&String::from_utf8_lossy(&files::read(argument)?))
            .map_err(|cause| Failure::file("use the key", argument, cause))
    })
}

/// All that is asked of a package once it is known to be intact.
fn follow_up(arguments: &Arguments, audit: &Audit, summary: &mut Summary) -> Result<()> {
    summary.describe(audit);
    for (entry, finding) in audit.dossier.entries() {
        let shortfall = match finding.map(Finding::is_proof) {
            Some(false) if !arguments.allow_refutations => "is REFUTED (see --allow-refutations)",
            None if arguments.require_all => "has no certificate",
            _ => continue,
        };
        summary.object(Objection::whole(format!("the entry {:?} {shortfall}", entry.name)));
    }
    for file in audit.unconfirmed.iter().filter(|_| arguments.strict) {
        summary.object(Objection::at(file, "it is not what this release makes"));
    }
    for assistant in [COQ, ISABELLE].iter().filter(|_| arguments.replay) {
        summary.add_replay(replay(assistant, &audit.dossier)?);
    }
    if let Some(folder) = &arguments.unpack {
        let contents = package::contents(&audit.dossier);
        contents.iter().try_for_each(|(path, bytes)| files::write(&folder.join(path), bytes))?;
    }
    Ok(())
}

fn replay(assistant: &Assistant, dossier: &Dossier) -> Result<Replay> {
    let prover = assistant.target.name();
    let replay = Replay { prover, status: "not installed", reason: None, gaps: Vec::new() };
    if !assistant.is_installed() {
        return Ok(replay);
    }
    note(format!("running {prover}, which may take minutes"));
    let folder = scratch_folder()?;
    let certificates = dossier.certificates();
    assistant.export(&certificates, folder.path())?;
    let gap = |one: &Verified| {
        Some(format!("{:?}: {}", one.certificate().entry, assistant.target.gap(one)?))
    };
    let gaps = certificates.iter().filter_map(gap).collect();
    Ok(match assistant.check(folder.path()) {
        Ok(()) => Replay { status: "accepted", gaps, ..replay },
        Err(failure) => Replay { status: "failed", reason: Some(failure.message), ..replay },
    })
}
