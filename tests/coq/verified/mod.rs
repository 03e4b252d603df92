//! The verified checker, built by `make` from its export and compared with `dlcheck`.

mod agreement;
mod command;
#[path = "../../../prover/tests/forgeries.rs"]
mod forgeries;
mod hostile;
mod mutants;
mod reductions;
mod trust;

use crate::folder::{LIBRARY, files_in, has_coq};
use crate::support::{DLCERT, Ran, Sandbox, installed, project};
use dlcheck::certificate::Claim;
use dlcheck::{Limits, Reason};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::time::SystemTime;

/// The export, built once for all tests.
static BUILT: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("verified-checker");
    let is_new = !folder.exists();
    Ran::of(Command::new(DLCERT).args(["export", "--to", "verified-checker", "-o"]).arg(&folder))
        .exits(0);
    if is_new {
        borrow_library(&folder);
    }
    Ran::of(Command::new("make").arg("-j2").current_dir(&folder)).exits(0);
    folder
});

/// Saves checking the library twice. `make` checks again whatever rests on the integers.
fn borrow_library(folder: &Path) {
    let (compiled, now) = (files_in(&LIBRARY.join("DL"), "vo"), SystemTime::now());
    for file in compiled {
        let copy = folder.join(file.strip_prefix(&*LIBRARY).unwrap());
        if copy.with_extension("v").exists() {
            fs::copy(&file, &copy).unwrap();
            fs::File::options().write(true).open(copy).unwrap().set_modified(now).unwrap();
        }
    }
}

/// The path of `dlcheck-verified`, where it can be built.
pub fn checker() -> Option<String> {
    let path = || BUILT.join("dlcheck-verified").to_string_lossy().into();
    (has_coq() && installed("ocamlfind")).then(path)
}

fn corpus() -> Vec<Vec<u8>> {
    let files = files_in(Path::new(&project("corpus")), "dlc");
    files.iter().map(|path| fs::read(path).unwrap()).collect()
}

/// The certificate with the hash that its content has, if it is well enough formed to have one.
fn rehashed(mut bytes: Vec<u8>) -> Vec<u8> {
    let reason = dlcheck::certificate::Certificate::read(&bytes, &Limits::default()).err();
    if let Some(Reason::WrongHash(hash)) = reason.map(|rejection| rejection.reason) {
        let end = bytes.iter().rposition(|byte| *byte == b'"').unwrap();
        let start = bytes[..end].iter().rposition(|byte| *byte == b'"').unwrap();
        bytes.splice(start + 1..end, hash.to_hex().bytes());
    }
    bytes
}

/// Requires the same verdict of both checkers, with the same statement and hashes where they
/// accept. Gives the number that they accept.
pub fn assert_agreement(checker: &str, certificates: &[impl AsRef<[u8]>]) -> usize {
    let sandbox = Sandbox::new();
    for (number, bytes) in certificates.iter().enumerate() {
        sandbox.write(&format!("proofs/{number:06}.dlc"), bytes);
    }
    let ran = sandbox.run(checker, "proofs");
    let reports: Vec<&str> = ran.stdout.split(" \"proofs/").skip(1).collect();
    let verdicts: Vec<&str> = ran.stdout.lines().filter(|line| !line.starts_with(' ')).collect();
    assert_eq!((reports.len(), verdicts.len()), (certificates.len(), certificates.len()));
    let mut accepted = 0;
    for ((bytes, report), verdict) in certificates.iter().zip(reports).zip(verdicts) {
        let (bytes, is_valid) = (bytes.as_ref(), verdict.starts_with("valid "));
        let text = String::from_utf8_lossy(bytes);
        match dlcheck::check(bytes, &Limits::default()) {
            Ok(verified) => {
                let certificate = verified.certificate();
                let (statement, hash) = (&certificate.statement, certificate.hash);
                let verb = if certificate.claim == Claim::Proves { "proves" } else { "REFUTES" };
                let expected = format!(
                    "  logic: {}\n  {verb}: {statement}\n  statement hash: {}\n  \
                     certificate hash: {hash}\n",
                    statement.logic(),
                    statement.hash()
                );
                assert!(is_valid && report.contains(&expected), "{text}\n{report}\n{expected}");
                let has_premise = dlcert_exporter::Target::Coq.gap(&verified).is_some();
                // An export of a plain formula needs no reduction, whatever the advice.
                if statement.hash() != verified.obligation().hash() {
                    assert_eq!(report.contains("\n  assuming: "), has_premise, "{report}");
                }
                accepted += 1;
            }
            Err(rejection) => assert!(!is_valid, "{text}\n{report}\ndlcheck: {rejection}"),
        }
    }
    ran.exits((accepted < certificates.len()).into());
    accepted
}
