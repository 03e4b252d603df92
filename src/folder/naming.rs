//! A file name for each entry, which stays its own from run to run.

use super::index::{Index, Owner, Record};
use super::survey::{Held, Survey};
use dlcert_formats::file_stem;
use dlcheck::Hash;
use std::collections::{HashMap, HashSet};

pub struct Wanted {
    pub owner: Owner,
    pub statement: Option<Hash>,
}

pub struct Name {
    pub stem: String,
    /// The files there have the entry's name, but nothing shows that they are from its model.
    pub is_inherited: bool,
}

/// Gives every entry a name, and files it in the index, whose owners must all still exist.
/// `present` are the stems of files that were not surveyed.
pub fn assign(
    index: &mut Index,
    wanted: &[Wanted],
    survey: &Survey,
    present: &[String],
) -> Vec<Name> {
    // Somebody may have put another certificate under a name.
    index.retain(|stem, record| {
        survey.get(stem).into_iter().flatten().all(|held| held.entry == record.owner.entry)
    });
    let filed: HashMap<&Owner, &String> = index.iter().map(|(stem, r)| (&r.owner, stem)).collect();
    let own =
        |one: &Wanted| Some(Name { stem: (*filed.get(&one.owner)?).clone(), is_inherited: false });
    let mut names: Vec<Option<Name>> = wanted.iter().map(own).collect();
    if names.iter().all(Option::is_some) {
        return names.into_iter().flatten().collect();
    }
    let mut spare = unowned(index, survey);
    for is_inherited in [false, true] {
        for (one, name) in wanted.iter().zip(&mut names).filter(|(_, name)| name.is_none()) {
            let Some(stems) = spare.get_mut(one.owner.entry.as_str()) else { continue };
            let is_same = |held: &Held| Some(held.statement) == one.statement;
            let fits = |stem: &&String| is_inherited || survey[*stem].iter().any(is_same);
            let stem = stems.iter().position(fits).map(|position| stems.remove(position).clone());
            *name = stem.map(|stem| Name { stem, is_inherited });
        }
    }
    let mut unused = Unused::besides(index.keys().chain(survey.keys()).chain(present));
    let complete = |(one, name): (&Wanted, Option<Name>)| {
        let fresh = || Name { stem: unused.stem_for(&one.owner.entry), is_inherited: false };
        let name = name.unwrap_or_else(fresh);
        index.entry(name.stem.clone()).or_insert(Record { owner: one.owner.clone(), notes: None });
        name
    };
    wanted.iter().zip(names).map(complete).collect()
}

/// The stems that belong to nobody, by the entry that their certificates name.
fn unowned<'a>(index: &Index, survey: &'a Survey) -> HashMap<&'a str, Vec<&'a String>> {
    let mut found: HashMap<&str, Vec<&String>> = HashMap::new();
    for (stem, files) in survey.iter().filter(|(stem, _)| !index.contains_key(*stem)) {
        if files.iter().all(|held| held.entry == files[0].entry) {
            found.entry(&files[0].entry).or_default().push(stem);
        }
    }
    found
}

/// Names that differ only by case count as the same, as they do on many file systems.
struct Unused {
    taken: HashSet<String>,
    last_number: HashMap<String, usize>,
}

impl Unused {
    fn besides<'a>(stems: impl Iterator<Item = &'a String>) -> Unused {
        Unused {
            taken: stems.map(|stem| stem.to_lowercase()).collect(),
            last_number: HashMap::new(),
        }
    }

    fn stem_for(&mut self, entry: &str) -> String {
        let plain = file_stem(entry);
        let number = self.last_number.entry(plain.to_lowercase()).or_insert(1);
        let mut stem = plain.clone();
        while !self.taken.insert(stem.to_lowercase()) {
            *number += 1;
            stem = format!("{plain}-{number}");
        }
        stem
    }
}
