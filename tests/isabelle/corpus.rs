//! Isabelle accepts the corpus. Where there is none, a digest shows that nothing has changed since
//! one did.

use crate::folder::{EVAL, Isabelle, Mode, NO_EVAL, files_under};
use crate::support::{Sandbox, project};
use std::fs;
use std::path::Path;

const RECORD: &str = "tests/isabelle/checked.txt";
const REFRESH: &str = "DLCERT_ISABELLE_RECORD=1 cargo test --test isabelle corpus";

/// Rewriting is the faster way to check a certificate of up to so many bytes, and `eval` a larger one.
const SMALL: usize = 6000;

/// Covers the name and content of every file.
fn digest(folder: &Path) -> String {
    let mut hasher = blake3::Hasher::new();
    for name in files_under(folder) {
        let content = blake3::hash(&fs::read(folder.join(&name)).unwrap());
        hasher.update(format!("{content} {name}\n").as_bytes());
    }
    hasher.finalize().to_string()
}

/// The corpus, exported in each mode with the certificates that `wanted` picks by mode and size.
fn exported(wanted: impl Fn(Mode, usize) -> bool) -> Sandbox {
    let (sandbox, corpus) = (Sandbox::new(), project("corpus"));
    let mut certificates = files_under(Path::new(&corpus));
    certificates.retain(|name| name.ends_with(".dlc"));
    assert!(certificates.len() >= 20);
    for mode in [EVAL, NO_EVAL] {
        for (number, name) in certificates.iter().enumerate() {
            let content = fs::read(Path::new(&corpus).join(name)).unwrap();
            if wanted(mode, content.len()) {
                sandbox.write(&format!("proofs/{number:04}.dlc"), content);
            }
        }
        mode.export(&sandbox);
        fs::remove_dir_all(sandbox.path("proofs")).unwrap();
    }
    sandbox
}

#[test]
#[ignore = "takes Isabelle about an hour and a half"]
fn isabelle_accepts_every_certificate_in_both_modes() {
    let Some(isabelle) = Isabelle::find() else { return };
    let sandbox = exported(|_, _| true);
    [EVAL, NO_EVAL].into_iter().for_each(|mode| isabelle.accepts(&sandbox, mode));
}

#[test]
fn a_real_isabelle_has_accepted_this_library_and_corpus() {
    let sandbox = exported(|mode, size| (mode.folder == NO_EVAL.folder) == (size <= SMALL));
    let line = |folder| format!("{}  {folder}\n", digest(&sandbox.path(folder)));
    let digests = ["eval/DL", EVAL.folder, NO_EVAL.folder].map(line).concat();

    if let Some(isabelle) = Isabelle::find() {
        [EVAL, NO_EVAL].into_iter().for_each(|mode| isabelle.accepts(&sandbox, mode));
        if std::env::var_os("DLCERT_ISABELLE_RECORD").is_some() {
            fs::write(project(RECORD), &digests).unwrap();
        }
    }
    assert_eq!(
        digests,
        fs::read_to_string(project(RECORD)).unwrap(),
        "the library or the corpus's export has changed since Isabelle checked it; where there is \
         an Isabelle, run `{REFRESH}`"
    );
}
