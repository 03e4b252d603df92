//! Evidence packages: one zip file with models, their certificates and all that is made from them.

mod audit;
mod container;
mod contents;
mod folder;
mod index;
mod layout;
mod manifest;
mod model;
mod signature;

use crate::Dossier;
pub use audit::{Audit, audit, audit_folder};
pub use contents::contents;
pub use signature::{PublicKey, SecretKey, Signature};
use std::collections::BTreeMap;
use std::fmt;

/// Contents by path. Paths are relative, plain ASCII, and have `/` between their parts.
pub type Files = BTreeMap<String, Vec<u8>>;

/// Why a package is rejected, or cannot be made.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Fault {
    /// The file in the package that is at fault, unless it is the package as a whole.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    pub cause: String,
}

impl Fault {
    fn at(file: &str, cause: impl fmt::Display) -> Fault {
        Fault { file: Some(file.into()), cause: cause.to_string() }
    }

    fn whole(cause: impl fmt::Display) -> Fault {
        Fault { file: None, cause: cause.to_string() }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.file {
            Some(file) => write!(out, "{file:?}: {}", self.cause),
            None => out.write_str(&self.cause),
        }
    }
}

impl std::error::Error for Fault {}

/// The bytes of a package. The same dossier and key always give the same bytes.
pub fn pack(dossier: &Dossier, key: Option<&SecretKey>) -> Result<Vec<u8>, Fault> {
    let mut files = contents::with_signer(dossier, key.map(SecretKey::signer));
    let listing = manifest::write(&files);
    if let Some(key) = key {
        files.insert(signature::FILE.into(), key.sign(listing.as_bytes()).into());
    }
    files.insert(manifest::FILE.into(), listing.into());
    let bytes = container::write(&files).map_err(Fault::whole)?;
    // Better to fail now than to hand out a package that an audit would refuse to open.
    container::read(&bytes).and_then(layout::unpacked).map(|_| bytes)
}
