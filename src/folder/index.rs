//! Which entry each file name belongs to. A certificate names its entry but not its model, so only
//! this tells an edited entry from its namesake in another file. No verdict rests on it.

use crate::exit::{Failure, Result};
use crate::files;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fs::File;
use std::path::{Path, PathBuf};

/// By the file name, without its endings.
pub type Index = BTreeMap<String, Record>;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub owner: Owner,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub notes: Option<Notes>,
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Owner {
    /// The way to the model from the folder, so that both can be moved together.
    pub model: String,
    pub entry: String,
    /// How many earlier entries of the model have the same name.
    pub repeat: usize,
}

/// What was printed with a certificate, and would take a search to find again.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Notes {
    /// The hash of what they hold for.
    pub about: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub assumptions: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub vacuity: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub run: Vec<String>,
}

pub struct IndexFile {
    path: PathBuf,
    bytes: Vec<u8>,
    pub index: Index,
}

impl IndexFile {
    /// A missing or damaged index is an empty one.
    pub fn read(folder: &Path) -> IndexFile {
        let path = folder.join(".dlcert/index.json");
        let bytes = files::read(&path).unwrap_or_default();
        IndexFile { index: parse(&bytes), path, bytes }
    }

    /// Makes a change to the latest index, while no other run can.
    pub fn update<R>(&mut self, change: impl FnOnce(&mut Index) -> R) -> Result<R> {
        let _held = lock(&self.path.with_file_name("lock"))?;
        let latest = files::read(&self.path).unwrap_or_default();
        if latest != self.bytes {
            (self.index, self.bytes) = (parse(&latest), latest);
        }
        let result = change(&mut self.index);
        let text = serde_json::to_vec_pretty(&self.index).expect("the index has only text keys");
        if text != self.bytes {
            files::write(&self.path, &text)?;
            self.bytes = text;
        }
        Ok(result)
    }
}

fn parse(bytes: &[u8]) -> Index {
    let mut index: Index = serde_json::from_slice(bytes).unwrap_or_default();
    // A name from the file must not lead out of the folder.
    index.retain(|stem, _| !stem.is_empty() && !stem.contains(['/', '\\', ':', '\0']));
    index
}

fn lock(path: &Path) -> Result<File> {
    path.parent().map(files::make_folder).transpose()?;
    let opened = File::options().create(true).append(true).open(path);
    let file = opened.map_err(|error| Failure::file("write", path, error))?;
    // Some network file systems have no locks. One run at a time still works there.
    let _ = file.lock();
    Ok(file)
}
