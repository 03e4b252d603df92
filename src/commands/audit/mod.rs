//! `dlcert audit`.

mod summary;
mod verified;

use crate::dossier::examine;
use crate::exit::{Exit, Failure, Result};
use crate::files;
use crate::models::{Model, Models};
use crate::replay::{Assistant, COQ, ISABELLE, scratch_folder};
use crate::terminal::{note, say_json};
use dlcert_exporter::package::{self, Audit, PublicKey};
use dlcert_exporter::text::counted;
use dlcert_exporter::{Dossier, Finding, ModelSource, Standing};
use dlcheck::{Limits, Verified};
use std::path::{Path, PathBuf};
use summary::{Objection, Replay, Summary};

const LARGEST_PACKAGE: u64 = 512 << 20;

/// Check an evidence package, trusting nothing in it
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dlcert audit evidence.zip
  dlcert audit evidence.zip --key sender.pub --replay --require-all
  dlcert audit evidence.zip --unpack checked --require-nonvacuous")]
pub struct Arguments {
    /// The zip file that `dlcert pack` wrote, or a folder that it was unpacked to
    #[arg(value_name = "PACKAGE")]
    package: PathBuf,
    /// Require a signature by this minisign public key: a file, or the key itself
    #[arg(long, value_name = "PUBLIC_KEY")]
    key: Option<PathBuf>,
    /// Also run Coq and Isabelle, where installed, on exports that are made afresh
    #[arg(long)]
    replay: bool,
    /// Also run the verified checker: dlcheck-verified from the PATH, or one that is built afresh
    #[arg(long)]
    verified: bool,
    /// Fail unless every entry of the models is proved
    #[arg(long)]
    require_all: bool,
    /// Fail if a theorem is shown to be empty; searches wherever the package does not say
    #[arg(long)]
    require_nonvacuous: bool,
    /// Accept a package that shows some of its entries to be false
    #[arg(long, conflicts_with = "require_all")]
    allow_refutations: bool,
    /// Fail if another release made the package, and its exports or report cannot be confirmed
    #[arg(long)]
    strict: bool,
    /// Write the models and the certificates to a new folder, with a report and exports made afresh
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
    let mut summary = Summary::new(&arguments.package);
    match audit(&arguments.package, key.as_ref(), limits)? {
        Ok(mut audit) => {
            if !audit.passed_over.is_empty() {
                let files = counted(audit.passed_over.len(), "file", "files");
                note(format!("note: passed over {files} from macOS (._NAME, .DS_Store)"));
            }
            if arguments.require_nonvacuous {
                // A sender could otherwise leave out the evidence against a theorem.
                let models = models_of(&audit.dossier, limits)?;
                examine(&mut audit.dossier, &models, limits)?;
            }
            follow_up(arguments, &audit, &mut summary)?;
            if arguments.verified {
                summary.add_replay(verified::replay(&audit.dossier, limits)?);
            }
        }
        Err(objections) => objections.into_iter().for_each(|one| summary.object(one)),
    }
    if arguments.json {
        say_json(&summary)
    } else {
        summary.print()
    }
    Ok(summary.exit())
}

type Audited = std::result::Result<Audit, Vec<Objection>>;

fn audit(path: &Path, key: Option<&PublicKey>, limits: &Limits) -> Result<Audited> {
    let audited = if path.is_dir() {
        package::audit_folder(path, key, limits)
    } else {
        let bytes = files::read_up_to(path, LARGEST_PACKAGE)?;
        if bytes.len() as u64 > LARGEST_PACKAGE {
            return Ok(Err(vec![Objection::whole("the package is larger than 512 MiB")]));
        }
        package::audit(&bytes, key, limits)
    };
    Ok(audited.map_err(|faults| faults.into_iter().map(Objection::from).collect()))
}

fn models_of(dossier: &Dossier, limits: &Limits) -> Result<Models> {
    let read = |one: &ModelSource| Model::read(Path::new(one.file_name()), one.clone(), limits);
    Ok(Models {
        readable: dossier.sources().map(read).collect::<Result<_>>()?,
        ..Models::default()
    })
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
    for (position, (_, finding)) in audit.dossier.entries().enumerate() {
        for shortfall in shortfalls(arguments, finding) {
            let entry = audit.dossier.label(position);
            summary.object(Objection::whole(format!("the entry {entry} {shortfall}")));
        }
    }
    for file in audit.unconfirmed.iter().filter(|_| arguments.strict) {
        summary.object(Objection::at(file, "it is not what this release makes"));
    }
    for assistant in [COQ, ISABELLE].iter().filter(|_| arguments.replay) {
        summary.add_replay(replay(assistant, &audit.dossier)?);
    }
    if let Some(folder) = &arguments.unpack {
        audit
            .files()
            .iter()
            .try_for_each(|(path, bytes)| files::write(&folder.join(path), bytes))?;
    }
    Ok(())
}

fn shortfalls(arguments: &Arguments, finding: Option<&Finding>) -> Vec<String> {
    match finding {
        None if arguments.require_all => vec!["has no certificate".into()],
        Some(finding) if !finding.is_proof() && !arguments.allow_refutations => {
            vec!["is REFUTED (see --allow-refutations)".into()]
        }
        Some(finding) if arguments.require_nonvacuous => {
            let refuted = finding.checks().into_iter().filter(|c| c.status == Standing::Refuted);
            refuted.map(|check| format!("is vacuous; {check}")).collect()
        }
        _ => Vec::new(),
    }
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
