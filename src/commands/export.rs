//! `dlcert export`.

use crate::exit::{Exit, Failure, Result};
use crate::terminal::{note, say};
use crate::{certificates, files};
use dlcert_exporter::text::counted;
use dlcert_exporter::{Target, verified_checker};
use dlcert_formats::{file_stem, json, smtlib};
use dlcheck::certificate::Claim;
use dlcheck::{Limits, Verified};
use std::collections::HashSet;
use std::path::{Path, PathBuf};

/// Check certificates, and write them for another tool
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dlcert export --to coq proofs -o coq && make -C coq
  dlcert export --to isabelle proofs -o isabelle && isabelle build -D isabelle
  dlcert export --to smtlib proofs/Safety.dlc -o leaves
  dlcert export --to json proofs/Safety.dlc -o json
  dlcert export --to verified-checker -o checker && make -C checker")]
pub struct Arguments {
    /// What to write
    #[arg(long, value_name = "FORMAT")]
    to: Format,
    /// Certificates, or folders of them; the verified checker takes none
    #[arg(value_name = "CERT")]
    certificates: Vec<PathBuf>,
    /// The folder to write to
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// For Isabelle: have the kernel check every computation, which is slower but needs no oracle
    #[arg(long)]
    no_eval: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// A folder that `make` checks
    Coq,
    /// A session that `isabelle build -D` checks
    Isabelle,
    /// One unsatisfiable problem for each arithmetic leaf
    Smtlib,
    /// One file for each certificate, which `dlcert import` reads
    Json,
    /// A folder in which `make` proves and builds the checker `dlcheck-verified`
    VerifiedChecker,
}

pub fn run(arguments: &Arguments, limits: &Limits) -> Result<Exit> {
    if arguments.no_eval && !matches!(arguments.to, Format::Isabelle) {
        return Err(Failure::wrong_call("--no-eval goes only with --to isabelle"));
    }
    match (arguments.to, arguments.certificates.is_empty()) {
        (Format::VerifiedChecker, false) => {
            return Err(Failure::wrong_call("--to verified-checker takes no certificate"));
        }
        (Format::VerifiedChecker, true) | (_, false) => {}
        (_, true) => {
            return Err(Failure::wrong_call("no certificate given: name a CERT to export"));
        }
    }
    let loaded = certificates::load_all(&arguments.certificates, limits)?;
    let verified: Vec<Verified> =
        loaded.iter().map(|(_, checked)| checked.verified().clone()).collect();
    let theories = |target: Target, build_file: &str| -> Result<_> {
        require_ours(&arguments.output.join(build_file))?;
        for one in &verified {
            let entry = &one.certificate().entry;
            target.gap(one).iter().for_each(|gap| note(format!("note: {entry:?}: {gap}")));
        }
        Ok(target.export(&verified))
    };
    let named = loaded.iter().zip(distinct_stems(loaded.iter().map(|(file, _)| file)));
    let mut export = match arguments.to {
        Format::Coq => theories(Target::Coq, "Makefile")?,
        Format::Isabelle if arguments.no_eval => theories(Target::IsabelleWithoutEval, "ROOT")?,
        Format::Isabelle => theories(Target::Isabelle, "ROOT")?,
        Format::Smtlib => (named.flat_map(|((_, checked), stem)| {
            let leaves = smtlib::leaves(checked.verified().certificate());
            leaves.map(move |leaf| (format!("{stem}-{}.smt2", leaf.line), leaf.text))
        }))
        .collect(),
        Format::Json => (named.map(|((file, checked), stem)| {
            let text = json::to_json(checked.bytes(), limits);
            Ok((format!("{stem}.json"), text.map_err(|e| certificates::rejected(file, e))?))
        }))
        .collect::<Result<_>>()?,
        Format::VerifiedChecker => {
            require_ours(&arguments.output.join("Makefile"))?;
            verified_checker()
        }
    };
    // A file of goals may by now hold the user's proofs.
    export.retain(|(name, _)| {
        let path = arguments.output.join(name);
        let is_kept = name.starts_with("Goals/") && path.exists();
        if is_kept {
            note(format!("note: {path:?} is left as it is; delete it to get a new one"));
        }
        !is_kept
    });
    files::write_folder(&arguments.output, &export)?;
    for certificate in verified.iter().map(Verified::certificate) {
        if certificate.claim == Claim::Refutes {
            note(format!("note: {:?} is REFUTED; its export shows it false", certificate.entry));
        }
    }
    let from = match verified.len() {
        0 => String::new(),
        count => format!(", from {}", counted(count, "certificate", "certificates")),
    };
    say(format!(
        "wrote {} to {:?}{from}",
        counted(export.len(), "file", "files"),
        arguments.output
    ));
    Ok(Exit::Holds)
}

/// The files' names without `.dlc`, numbered where two would be the same.
fn distinct_stems<'a>(files: impl Iterator<Item = &'a PathBuf>) -> impl Iterator<Item = String> {
    let mut taken = HashSet::new();
    files.map(move |file| {
        let plain = file_stem(&file.file_stem().unwrap_or_default().to_string_lossy());
        let numbered = (2..).map(|number| format!("{plain}.{number}"));
        let mut stems = [plain.clone()].into_iter().chain(numbered);
        stems.find(|stem| taken.insert(stem.to_lowercase())).expect("only finitely many are taken")
    })
}

/// An earlier export may be written over, but not somebody's own project.
fn require_ours(build_file: &Path) -> Result<()> {
    match std::fs::read(build_file) {
        Ok(text) if !String::from_utf8_lossy(&text).to_lowercase().contains("dlcert") => {
            Err(Failure::file("replace", build_file, "dlcert did not write it; use another folder"))
        }
        _ => Ok(()),
    }
}
