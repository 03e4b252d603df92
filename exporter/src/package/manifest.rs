//! The list of every file's hash, as `b3sum` writes it.

use super::{Fault, Files};
use std::collections::BTreeMap;

pub(super) const FILE: &str = "MANIFEST.b3";

pub(super) fn write(files: &Files) -> String {
    files.iter().map(|(path, bytes)| format!("{}  {path}\n", blake3::hash(bytes))).collect()
}

/// Every way in which the files are not exactly the listed ones.
pub(super) fn differences(manifest: &[u8], files: &Files) -> Vec<Fault> {
    let text = String::from_utf8_lossy(manifest);
    let (mut listed, mut faults) = (BTreeMap::new(), Vec::new());
    for (number, line) in (1..).zip(text.lines()) {
        let parts = line.split_once("  ");
        let parsed =
            parts.and_then(|(hash, path)| Some((blake3::Hash::from_hex(hash).ok()?, path)));
        let Some((hash, path)) = parsed else {
            return vec![Fault::at(FILE, format!("line {number} is not a hash and a path"))];
        };
        if listed.insert(path, hash).is_some() {
            return vec![Fault::at(path, format!("duplicated: {FILE} lists it twice"))];
        }
    }
    for (path, bytes) in files {
        match listed.remove(path.as_str()) {
            None => faults.push(Fault::at(path, format!("added: {FILE} does not list it"))),
            Some(hash) if hash != blake3::hash(bytes) => {
                faults.push(Fault::at(path, format!("changed: its hash is not the one in {FILE}")));
            }
            Some(_) => {}
        }
    }
    faults.extend(
        listed.into_keys().map(|path| Fault::at(path, format!("missing: {FILE} lists it"))),
    );
    faults
}
