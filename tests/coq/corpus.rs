//! Coq accepts the whole corpus.

use crate::folder::{files_in, has_coq};
use crate::support::{Sandbox, project};
use std::path::Path;

#[test]
fn every_certificate_of_the_corpus_is_checked() {
    if !has_coq() {
        return;
    }
    let sandbox = Sandbox::new();
    let certificates = files_in(Path::new(&project("corpus")), "dlc");
    assert!(certificates.len() >= 20);
    for (number, path) in certificates.iter().enumerate() {
        sandbox.write(&format!("proofs/{number}.dlc"), std::fs::read(path).unwrap());
    }
    sandbox.check_all(certificates.len());
}
