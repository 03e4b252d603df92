//! The zip file. It is unpacked in memory, and only if every unzip tool would see the same files.

use super::layout::require_safe_and_distinct;
use super::{Fault, Files};
use std::io::{Cursor, Read, Write};
use zip::result::ZipResult;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipArchive, ZipWriter};

/// A package may unpack to this many times its size, within the next two bounds.
const LARGEST_RATIO: u64 = 100;
const ALWAYS_ALLOWED: u64 = 32 << 20;
pub(super) const NEVER_EXCEEDED: u64 = 1 << 30;
/// A file's data may be followed by a record of its sizes, which is at most this long.
const LONGEST_DESCRIPTOR: u64 = 24;

pub(super) fn write(files: &Files) -> ZipResult<Vec<u8>> {
    let options = SimpleFileOptions::default()
        .compression_method(CompressionMethod::Deflated)
        .last_modified_time(DateTime::default())
        .unix_permissions(0o644);
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (path, bytes) in files {
        zip.start_file(path, options)?;
        zip.write_all(bytes)?;
    }
    Ok(zip.finish()?.into_inner())
}

pub(super) fn read(bytes: &[u8]) -> Result<Files, Fault> {
    let unreadable = |error| Fault::whole(format!("not a readable zip file: {error}"));
    let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    let raw_names = directory_names(bytes, zip.central_directory_start());
    let names: Vec<String> = raw_names.iter().map(|n| String::from_utf8_lossy(n).into()).collect();
    require_safe_and_distinct(&names)?;
    if names.len() != zip.len() {
        return Err(Fault::whole("the zip file's directory is inconsistent"));
    }
    require_plain_layout(&mut zip, &raw_names, bytes)?;
    let mut files = Files::new();
    for (position, name) in names.into_iter().enumerate() {
        let damaged = |error: &dyn std::fmt::Display| Fault::at(&name, format!("damaged: {error}"));
        let file = zip.by_index(position).map_err(|error| damaged(&error))?;
        let (size, mut content) = (file.size(), Vec::new());
        file.take(size + 1).read_to_end(&mut content).map_err(|error| damaged(&error))?;
        if content.len() as u64 != size {
            return Err(damaged(&"it does not unpack to its stated size"));
        }
        // Tools that pack a folder again add an empty record for each folder in it.
        if !(name.ends_with('/') && size == 0) {
            files.insert(name, content);
        }
    }
    Ok(files)
}

/// Every name in the zip file's directory. The library keeps only one of two equal names.
fn directory_names(bytes: &[u8], start: u64) -> Vec<&[u8]> {
    let mut rest = bytes.get(start as usize..).unwrap_or_default();
    let record = || {
        let head = rest.get(..46).filter(|head| head.starts_with(b"PK\x01\x02"))?;
        let [name, extra, comment] = [28, 30, 32].map(|at| length_at(head, at));
        let text = rest.get(46..46 + name)?;
        rest = rest.get(46 + name + extra + comment..)?;
        Some(text)
    };
    std::iter::from_fn(record).collect()
}

/// The name in the header that precedes a file's data.
fn local_name(bytes: &[u8], start: u64) -> Option<&[u8]> {
    let header = bytes.get(start as usize..)?;
    header.get(30..30 + length_at(header.get(..30)?, 26))
}

fn length_at(header: &[u8], at: usize) -> usize {
    u16::from_le_bytes([header[at], header[at + 1]]).into()
}

/// The files must be ordinary ones of a modest size, and fill the zip file with no gap or overlap.
fn require_plain_layout(
    zip: &mut ZipArchive<Cursor<&[u8]>>,
    names: &[&[u8]],
    bytes: &[u8],
) -> Result<(), Fault> {
    let allowed = (bytes.len() as u64 * LARGEST_RATIO).clamp(ALWAYS_ALLOWED, NEVER_EXCEEDED);
    let (mut total, mut spans) = (0u64, Vec::new());
    for (position, raw_name) in names.iter().enumerate() {
        let name = &String::from_utf8_lossy(raw_name);
        let file =
            zip.by_index_raw(position).map_err(|e| Fault::at(name, format!("damaged: {e}")))?;
        total = total.saturating_add(file.size());
        if total > allowed {
            let cause = format!("zip bomb: the package would unpack to more than {allowed} bytes");
            return Err(Fault::at(name, cause));
        }
        if file.is_symlink() {
            return Err(Fault::at(name, "unsafe: it is a symbolic link"));
        }
        if local_name(bytes, file.header_start()) != Some(raw_name) || file.name_raw() != *raw_name
        {
            return Err(Fault::at(name, "unsafe: the zip file gives it two names"));
        }
        spans.push((file.header_start(), file.data_start().saturating_add(file.compressed_size())));
    }
    spans.sort_unstable();
    let mut end = 0;
    for (next_start, next_end) in spans.into_iter().chain([(zip.central_directory_start(), 0)]) {
        if next_start.checked_sub(end).is_none_or(|gap| gap > LONGEST_DESCRIPTOR) {
            return Err(Fault::whole(format!(
                "the zip file has hidden or overlapping data at byte {end}"
            )));
        }
        end = next_end;
    }
    Ok(())
}
