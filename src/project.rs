//! The model files that a folder stands for.

use crate::exit::{Failure, Result};
use crate::files;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

/// A SpaceEx file names its root element within this many bytes.
const HEAD_BYTES: u64 = 64 << 10;

/// The files themselves, and every model of each folder, at any depth and in the order of their
/// paths. A file that is reached twice comes once.
pub fn model_files(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let (mut found, mut seen) = (files::expand(paths, in_folder)?, HashSet::new());
    found.retain(|file| seen.insert(file.canonicalize().unwrap_or_else(|_| file.clone())));
    Ok(found)
}

fn in_folder(folder: &Path) -> Result<Vec<PathBuf>> {
    let walk = WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter();
    let mut found = Vec::new();
    for item in walk.filter_entry(|item| item.depth() == 0 || !is_hidden(item)) {
        match item {
            Ok(item) if item.file_type().is_file() && is_model(item.path()) => {
                found.push(item.into_path());
            }
            Ok(_) => {}
            Err(error) => match (error.path(), error.io_error()) {
                // A link that leads nowhere matters only if it was meant for a model. Editors
                // leave hidden ones as locks.
                (Some(link), Some(_)) if link.is_symlink() && !link.exists() => {
                    let name = link.file_name().unwrap_or_default().to_string_lossy();
                    found.extend((!name.starts_with('.') && is_model(link)).then(|| link.into()));
                }
                (path, Some(cause)) => {
                    return Err(Failure::file("list", path.unwrap_or(folder), cause));
                }
                // A link to a folder above it adds nothing.
                (_, None) => {}
            },
        }
    }
    if found.is_empty() {
        return Err(Failure::wrong_call(format!("{folder:?} holds no model")));
    }
    Ok(found)
}

fn is_hidden(item: &DirEntry) -> bool {
    item.file_name().as_encoded_bytes().starts_with(b".") || item.file_name() == "__MACOSX"
}

pub fn is_archive(file: &Path) -> bool {
    let extension = file.extension().unwrap_or_default();
    ["kyx", "kya"].iter().any(|wanted| extension.eq_ignore_ascii_case(wanted))
}

fn is_model(file: &Path) -> bool {
    match file.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("kyx" | "kya" | "smt2") => true,
        // A project holds other XML too, such as test reports. Zero bytes come from UTF-16.
        Some("xml") => files::read_up_to(file, HEAD_BYTES).map_or(true, |head| {
            String::from_utf8_lossy(&head).replace('\0', "").contains("<sspaceex")
        }),
        _ => false,
    }
}

/// The way from a folder to a file, with `/` between its parts on every system.
pub fn relative_name(file: &Path, folder: &Path) -> String {
    let way = pathdiff::diff_paths(file, folder).unwrap_or_else(|| file.into());
    way.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}
