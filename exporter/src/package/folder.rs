//! A package that has been unpacked.

use super::container::NEVER_EXCEEDED;
use super::layout::require_safe_and_distinct;
use super::{Fault, Files};
use std::fs::File;
use std::io::Read;
use std::path::{MAIN_SEPARATOR, Path};
use walkdir::WalkDir;

/// Every file under the folder, each read once, so that none can change during the audit.
pub(super) fn read(folder: &Path) -> Result<Files, Fault> {
    let (mut found, mut room) = (Vec::new(), NEVER_EXCEEDED);
    for item in WalkDir::new(folder).min_depth(1).sort_by_file_name() {
        let item = item.map_err(Fault::whole)?;
        let inner = item.path().strip_prefix(folder).unwrap_or(item.path());
        let name = inner.to_string_lossy().replace(MAIN_SEPARATOR, "/");
        match item.file_type() {
            kind if kind.is_dir() => continue,
            kind if kind.is_file() => {}
            kind if kind.is_symlink() => {
                return Err(Fault::at(&name, "unsafe: it is a symbolic link"));
            }
            _ => return Err(Fault::at(&name, "unsafe: it is not an ordinary file")),
        }
        let mut bytes = Vec::new();
        let size = File::open(item.path())
            .and_then(|file| file.take(room + 1).read_to_end(&mut bytes))
            .map_err(|error| Fault::at(&name, format!("cannot be read: {error}")))?;
        room = (room.checked_sub(size as u64))
            .ok_or_else(|| Fault::at(&name, "the package is larger than 1 GiB"))?;
        found.push((name, bytes));
    }
    require_safe_and_distinct(&found.iter().map(|(name, _)| name.clone()).collect::<Vec<_>>())?;
    Ok(found.into_iter().collect())
}
