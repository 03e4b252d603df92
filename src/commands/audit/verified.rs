//! `audit --verified`: the verified checker reads each certificate of the package.

use super::summary::Replay;
use crate::exit::{Failure, Result};
use crate::files;
use crate::replay::{COQ, answers, scratch_folder};
use crate::terminal::note;
use dlcert_exporter::{Checked, Dossier, verified_checker};
use dlcheck::certificate::Claim;
use dlcheck::{Limit, Limits};
use std::path::{Path, PathBuf};
use std::process::Command;

const PROGRAM: &str = "dlcheck-verified";

pub fn replay(dossier: &Dossier, limits: &Limits) -> Result<Replay> {
    let folder = scratch_folder()?;
    let program = found_or_built(folder.path())?;
    let file = folder.path().join("certificate.dlc");
    let (mut faults, mut gaps) = (Vec::new(), Vec::new());
    for (position, (_, finding)) in dossier.entries().enumerate() {
        let Some(certificate) = finding.map(|finding| finding.certificate()) else { continue };
        files::write(&file, certificate.bytes())?;
        let of_entry = |text| format!("the entry {}: {text}", dossier.label(position));
        match confirm(&program, &file, certificate, limits) {
            Ok(assumed) => gaps.extend(assumed.map(of_entry)),
            Err(fault) => faults.push(of_entry(fault)),
        }
    }
    let reason = (!faults.is_empty()).then(|| faults.join("\n"));
    let status = if reason.is_none() { "accepted" } else { "failed" };
    Ok(Replay { prover: PROGRAM, status, reason, gaps })
}

/// The installed checker, or else one that is built in `folder`. Never one from the package.
fn found_or_built(folder: &Path) -> Result<PathBuf> {
    if answers(PROGRAM, "--version") {
        return Ok(PROGRAM.into());
    }
    if !COQ.is_installed() || !answers("ocamlfind", "printconf") {
        return Err(Failure::wrong_call(format!(
            "--verified needs {PROGRAM} on the PATH, or Coq, make, OCaml and Zarith to build it"
        )));
    }
    note(format!("building {PROGRAM}, which takes a few minutes"));
    files::write_folder(folder, &verified_checker())?;
    COQ.check_part(folder, Some(PROGRAM)).map_err(|failure| {
        Failure::wrong_call(format!("{PROGRAM} could not be built:\n{}", failure.message))
    })?;
    Ok(folder.join(PROGRAM))
}

/// Its theorem is about the statement that it prints, so that must be the one that we report.
/// Gives what the theorem assumes, if anything.
fn confirm(
    program: &Path,
    file: &Path,
    checked: &Checked,
    limits: &Limits,
) -> std::result::Result<Option<String>, String> {
    let mut command = Command::new(program);
    for (limit, flag, _) in Limit::TABLE {
        // OCaml's integers have 63 bits.
        command.arg(format!("--{flag}")).arg(limits.get(*limit).min(1 << 60).to_string());
    }
    let output =
        command.arg(file).output().map_err(|error| format!("it did not start: {error}"))?;
    let text = String::from_utf8_lossy(&output.stdout);
    if !output.status.success() {
        return Err(text.lines().nth(1).unwrap_or("it gave no verdict").trim().into());
    }
    let certificate = checked.verified().certificate();
    let verb = if certificate.claim == Claim::Proves { "proves" } else { "REFUTES" };
    let (logic, statement) = (certificate.statement.logic(), &certificate.statement);
    if text.contains(&format!("\n  logic: {logic}\n  {verb}: {statement}\n")) {
        Ok(text.lines().find(|line| line.starts_with("  assuming: ")).map(|it| it.trim().into()))
    } else {
        Err("it shows another statement".into())
    }
}
