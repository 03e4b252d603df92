//! The certificates of entries that scripts use as lemmas, passed from one search to another.

use crate::models::{Models, Place};
use dlcert_formats::{Entry, TacticHint};
use std::collections::{HashMap, HashSet};
use std::sync::{Mutex, PoisonError};

pub struct SharedLemmas {
    /// The names that some `useLemma` has.
    wanted: HashSet<String>,
    certificates: Mutex<HashMap<String, Vec<String>>>,
}

impl SharedLemmas {
    pub fn new(models: &Models) -> SharedLemmas {
        let wanted =
            models.places().flat_map(|place: Place| named_by(models.entry(place))).cloned();
        SharedLemmas { wanted: wanted.collect(), certificates: Mutex::default() }
    }

    /// The certificate is asked for only if some script names the entry.
    pub fn offer(&self, entry: &Entry, certificate: impl FnOnce() -> Option<String>) {
        if let Some(text) = self.wanted.contains(&entry.name).then(certificate).flatten() {
            let mut all = self.certificates.lock().unwrap_or_else(PoisonError::into_inner);
            all.entry(entry.name.clone()).or_default().push(text);
        }
    }

    /// Those that there are so far for the lemmas of an entry.
    pub fn for_entry(&self, entry: &Entry) -> Vec<String> {
        let all = self.certificates.lock().unwrap_or_else(PoisonError::into_inner);
        let names: HashSet<&String> = named_by(entry).collect();
        names.into_iter().filter_map(|name| all.get(name)).flatten().cloned().collect()
    }
}

/// The names in the `useLemma` steps of an entry's scripts.
pub fn named_by(entry: &Entry) -> impl Iterator<Item = &String> {
    let hints = entry.problem.iter().flat_map(|problem| problem.hints.tactics.iter().flatten());
    hints.filter_map(|hint| if let TacticHint::Lemma(name) = hint { Some(name) } else { None })
}
