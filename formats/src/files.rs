//! Naming and writing files.

use std::io::{self, Write};
use std::path::Path;

/// Leaves room for a suffix and an extension within every file system's limit.
const LONGEST_STEM: usize = 120;

/// Replaces the file in one step: a reader sees the old contents or the new, never a part.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty());
    let mut builder = tempfile::Builder::new();
    // As for any new file, the umask decides who may read it.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut file = builder.tempfile_in(folder.unwrap_or(Path::new(".")))?;
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}

/// A file name for an entry, of ASCII letters, digits, `_` and inner `-` only.
/// Different entries may get the same one.
pub fn file_stem(entry: &str) -> String {
    let words = entry.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let mut stem = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
    stem.truncate(LONGEST_STEM);
    match stem.trim_end_matches('-') {
        "" => "entry".into(),
        stem if is_windows_device(&stem.to_ascii_lowercase()) => format!("entry-{stem}"),
        stem => stem.into(),
    }
}

fn is_windows_device(stem: &str) -> bool {
    let port = stem.strip_suffix(|c: char| c.is_ascii_digit());
    matches!(stem, "con" | "prn" | "aux" | "nul") || matches!(port, Some("com" | "lpt"))
}
