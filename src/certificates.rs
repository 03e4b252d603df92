//! Certificates named on the command line.

use crate::exit::{Failure, Result};
use crate::files;
use dlcheck::{Limit, Limits};
use std::path::{Path, PathBuf};

/// The files themselves, and every `.dlc` file of each folder.
pub fn expand(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for path in paths {
        if path.is_dir() {
            found.extend(in_folder(path)?);
        } else {
            found.push(path.clone());
        }
    }
    Ok(found)
}

fn in_folder(folder: &Path) -> Result<Vec<PathBuf>> {
    let listing = folder.read_dir().and_then(|items| items.map(|item| Ok(item?.path())).collect());
    let mut found: Vec<PathBuf> = listing.map_err(|error| Failure::file("list", folder, error))?;
    found.retain(|file| file.extension().is_some_and(|extension| extension == "dlc"));
    found.sort();
    if found.is_empty() {
        return Err(Failure::wrong_call(format!("{folder:?} holds no .dlc file")));
    }
    Ok(found)
}

pub fn read(path: &Path, limits: &Limits) -> Result<Vec<u8>> {
    files::read_up_to(path, limits.get(Limit::FileBytes))
}
