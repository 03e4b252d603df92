//! Reading and writing files, with errors that name them.

use crate::exit::{Failure, Result};
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

/// Far above any model, key or configuration; it only keeps an endless input from filling memory.
const LARGEST_INPUT: u64 = 256 << 20;

pub fn read(path: &Path) -> Result<Vec<u8>> {
    let bytes = read_up_to(path, LARGEST_INPUT)?;
    if bytes.len() as u64 > LARGEST_INPUT {
        return Err(Failure::file("read", path, "it is larger than 256 MiB"));
    }
    Ok(bytes)
}

/// Stops one byte past `bound`, which is enough to tell that the file is too long.
pub fn read_up_to(path: &Path, bound: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    fs::File::open(path)
        .and_then(|file| file.take(bound.saturating_add(1)).read_to_end(&mut bytes))
        .map_err(|error| Failure::file("read", path, error))?;
    Ok(bytes)
}

/// The files themselves, and what `in_folder` finds in each folder.
pub fn expand(
    paths: &[PathBuf],
    in_folder: fn(&Path) -> Result<Vec<PathBuf>>,
) -> Result<Vec<PathBuf>> {
    let named =
        |path: &PathBuf| if path.is_dir() { in_folder(path) } else { Ok(vec![path.clone()]) };
    Ok(paths.iter().map(named).collect::<Result<Vec<_>>>()?.concat())
}

/// Writes the whole file or none of it, and makes its folder if need be.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    if let Some(folder) = path.parent() {
        make_folder(folder)?;
    }
    dlcert_formats::write_atomically(path, bytes).map_err(|e| Failure::file("write", path, e))
}

pub fn make_folder(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder).map_err(|error| Failure::file("make the folder", folder, error))
}

/// Makes the folder if need be, and fails now if writing to it would fail later.
pub fn require_writable_folder(folder: &Path) -> Result<()> {
    make_folder(folder)?;
    let probe = tempfile::tempfile_in(folder);
    probe.map(drop).map_err(|error| Failure::file("write to the folder", folder, error))
}

/// The same for a file, which is not touched.
pub fn require_writable(file: &Path) -> Result<()> {
    if file.is_dir() {
        return Err(Failure::file("write", file, "it is a folder"));
    }
    let folder = file.parent().filter(|folder| !folder.as_os_str().is_empty());
    require_writable_folder(folder.unwrap_or(Path::new(".")))
}

/// Files that are up to date are left alone, so that `make` does not check them again.
pub fn write_folder(folder: &Path, files: &[(String, String)]) -> Result<()> {
    make_folder(folder)?;
    files.iter().try_for_each(|(name, text)| match folder.join(name) {
        path if path.is_file() && fs::read(&path).is_ok_and(|old| old == text.as_bytes()) => Ok(()),
        path => write(&path, text.as_bytes()),
    })
}

/// Refuses an output that would replace one of the command's own inputs.
pub fn require_distinct<'a>(
    output: &Path,
    inputs: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<()> {
    let Ok(target) = output.canonicalize() else { return Ok(()) };
    if inputs.into_iter().any(|input| input.canonicalize().is_ok_and(|input| input == target)) {
        return Err(Failure::file("write", output, "it is one of the inputs"));
    }
    Ok(())
}
