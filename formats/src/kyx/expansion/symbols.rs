//! The names that an entry declares.

use crate::kyx::tree::{Blocks, Declaration, Meaning};
use crate::source::{Fault, Parsed};
use dlcheck::syntax::Name;
use std::collections::{HashMap, HashSet};

/// All that `kyx.math` offers.
pub const IMPORTABLE: &[&str] = &[
    "abs", "min", "max", "sqrt", "div", "exp", "e", "sin", "cos", "pi", "tan", "tanh", "arcsin",
    "arctan",
];

#[derive(Default)]
pub struct Symbols<'a> {
    declared: HashMap<&'a str, &'a Declaration<'a>>,
    imports_all: bool,
    words: HashSet<&'a str>,
    /// With no declarations at all, a name is whatever its use makes it.
    pub are_inferred: bool,
}

impl<'a> Symbols<'a> {
    pub fn inferred(words: HashSet<&'a str>) -> Symbols<'a> {
        Symbols { words, are_inferred: true, ..Symbols::default() }
    }

    pub fn declared(shared: &'a Blocks<'a>, own: &'a Blocks<'a>) -> Parsed<Symbols<'a>> {
        let mut symbols = Symbols::inferred(&shared.words | &own.words);
        symbols.imports_all = shared.imports_all || own.imports_all;
        for declaration in shared.declarations.iter().chain(&own.declarations) {
            let name = declaration.name;
            let is_import = |it: &Declaration| matches!(it.meaning, Meaning::Imported);
            symbols.are_inferred &= is_import(declaration);
            if let Some(earlier) = symbols.declared.insert(name.text, declaration)
                && !(is_import(earlier) && is_import(declaration))
            {
                return Err(Fault::error(name.at, format!("`{}` is declared twice", name.text)));
            }
        }
        Ok(symbols)
    }

    pub(super) fn get(&self, name: &str) -> Option<&'a Declaration<'a>> {
        self.declared.get(name).copied()
    }

    /// Older archives use `abs`, `min` and `max` with no import.
    pub fn is_built_in(&self, name: &str, has_arguments: bool) -> bool {
        match self.get(name) {
            Some(declaration) => matches!(declaration.meaning, Meaning::Imported),
            None if self.imports_all => IMPORTABLE.contains(&name),
            None => has_arguments && matches!(name, "abs" | "min" | "max"),
        }
    }

    /// The name in the statement. A model's own `abs`, `min` or `max` gets an index there.
    pub fn name(&self, word: &str) -> Name {
        Name::new(word).unwrap_or_else(|| self.fresh(word, |_| false))
    }

    /// `like` with an index that makes it new to the entry.
    pub(super) fn fresh(&self, like: &str, is_taken: impl Fn(&Name) -> bool) -> Name {
        let stem = like.split_once('_').map_or(like, |(stem, _)| stem);
        (1_u64..)
            .filter_map(|index| Name::new(&format!("{stem}_{index}")))
            .find(|name| !self.words.contains(name.as_str()) && !is_taken(name))
            .expect("an entry has finitely many names")
    }
}
