//! Finding a package's own files after it has travelled: in a top folder, or with macOS's litter.

use super::{Fault, Files, manifest};
use std::collections::BTreeSet;

const LONGEST_PATH: usize = 240;
/// How a file starts in which macOS keeps another file's attributes.
const APPLE_DOUBLE: &[u8] = &[0, 5, 0x16, 7];

/// The package's files, and the names of those that were passed over.
pub(super) struct Unpacked {
    pub files: Files,
    pub litter: Vec<String>,
}

/// Refuses names that would land outside the folder that they are unpacked to, or on each other.
pub(super) fn require_safe_and_distinct(names: &[String]) -> Result<(), Fault> {
    let mut seen = BTreeSet::new();
    for name in names {
        let path = name.strip_suffix('/').unwrap_or(name);
        let is_odd = |character: char| character.is_control() || "\\:".contains(character);
        if path.contains(is_odd) || path.split('/').any(|part| ["", ".."].contains(&part)) {
            return Err(unsafe_path(name));
        }
        // Many file systems do not tell cases apart.
        if !seen.insert(path.to_lowercase()) {
            return Err(Fault::at(name, "duplicated: the package holds it twice"));
        }
    }
    Ok(())
}

fn unsafe_path(name: &str) -> Fault {
    let rule = "a path is relative, and has only letters, digits, '.', '_' and '-'";
    Fault::at(name, format!("unsafe path: {rule}"))
}

/// The package lies where its manifest does, and no other file may lie beside it.
pub(super) fn unpacked(all: Files) -> Result<Unpacked, Fault> {
    let (litter, all): (Files, Files) = all.into_iter().partition(|(p, bytes)| is_litter(p, bytes));
    let tops = all.keys().filter_map(|path| path.strip_suffix(manifest::FILE));
    let tops = tops.filter(|top| top.is_empty() || top.ends_with('/'));
    let top = tops.min_by_key(|top| top.len()).unwrap_or_default().to_string();
    let own = |(path, bytes): (String, Vec<u8>)| match path.strip_prefix(&top) {
        None => Err(Fault::at(&path, format!("added: it lies outside the package in {top:?}"))),
        Some(inner) if is_plain(inner) => Ok((inner.to_string(), bytes)),
        Some(inner) => {
            Err(Fault::at(inner, format!("added, with an {}", unsafe_path(inner).cause)))
        }
    };
    let files = all.into_iter().map(own).collect::<Result<_, _>>()?;
    Ok(Unpacked { files, litter: litter.into_keys().collect() })
}

pub(super) fn is_plain(path: &str) -> bool {
    let allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"._-".contains(&byte);
    let is_plain = |part: &str| !part.ends_with('.') && part.bytes().all(allowed);
    path.len() <= LONGEST_PATH && path.split('/').all(is_plain)
}

fn is_litter(path: &str, bytes: &[u8]) -> bool {
    let name = path.rsplit('/').next().unwrap_or(path);
    let is_set_apart = path.split('/').any(|part| part == "__MACOSX");
    name == ".DS_Store"
        || (name.starts_with("._") && (is_set_apart || bytes.starts_with(APPLE_DOUBLE)))
}
