//! Running Coq and Isabelle on exports.

use crate::exit::{Failure, Result};
use crate::files;
use dlcert_exporter::Target;
use dlcheck::Verified;
use std::path::Path;
use std::process::{Command, Stdio};
use tempfile::TempDir;

/// How much of a failed build's output is shown.
const LAST_LINES: usize = 15;

pub struct Assistant {
    pub target: Target,
    /// Where it is installed, one command of each group succeeds.
    probes: &'static [&'static [[&'static str; 2]]],
    /// The command that checks the folder in which it runs.
    build: &'static [&'static str],
    /// The target that checks all of it, if that is not the default one.
    whole: Option<&'static str>,
}

pub const COQ: Assistant = Assistant {
    target: Target::Coq,
    probes: &[&[["coqc", "--version"], ["rocq", "--version"]], &[["make", "--version"]]],
    build: &["make"],
    whole: Some("quick"),
};

pub const ISABELLE: Assistant = Assistant {
    target: Target::Isabelle,
    probes: &[&[["isabelle", "version"]]],
    build: &["isabelle", "build", "-D", "."],
    whole: None,
};

impl Assistant {
    pub fn is_installed(&self) -> bool {
        self.probes.iter().all(|group| group.iter().any(|[program, flag]| answers(program, flag)))
    }

    /// Exports the certificates. What the folder has already built is not built again.
    pub fn export(&self, certificates: &[Verified], folder: &Path) -> Result<()> {
        files::write_folder(folder, &self.target.export(certificates))
    }

    pub fn check(&self, folder: &Path) -> Result<()> {
        self.check_part(folder, self.whole)
    }

    /// `part` names a target of the folder's build file.
    pub fn check_part(&self, folder: &Path, part: Option<&str>) -> Result<()> {
        let mut command = Command::new(self.build[0]);
        // A caller's `make -n` or `make -i` must not turn a failure into a success.
        command.env_remove("MAKEFLAGS").env_remove("GNUMAKEFLAGS");
        let output = command.args(&self.build[1..]).args(part).current_dir(folder).output();
        let output =
            output.map_err(|error| Failure::rejected(format!("it did not start: {error}")))?;
        if output.status.success() {
            return Ok(());
        }
        let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        let lines: Vec<&str> = text.lines().collect();
        Err(Failure::rejected(lines[lines.len().saturating_sub(LAST_LINES)..].join("\n")))
    }
}

/// Whether a program is installed, going by a harmless flag.
pub fn answers(program: &str, flag: &str) -> bool {
    let output = Command::new(program).arg(flag).stdin(Stdio::null()).output();
    output.is_ok_and(|output| output.status.success())
}

pub fn scratch_folder() -> Result<TempDir> {
    let made = tempfile::Builder::new().prefix("dlcert-").tempdir();
    made.map_err(|error| Failure::file("make a folder in", &std::env::temp_dir(), error))
}
