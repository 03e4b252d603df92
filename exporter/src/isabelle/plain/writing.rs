//! Naming the variables of a term of HOL, and writing it.

use super::hol::{Bound, Free, Hol, Shape};
use crate::isabelle::operators::{ANY, is_keyword};
use crate::theory::Block;
use std::collections::{BTreeMap, HashMap, HashSet};

/// The constants that a plain statement or its proof may mention, and that a model could name.
const NEEDED: &str = "abs arcsin arctan builtin cos entails exp False gfp hd holds lfp ln max min pi \
    primed root sin sqrt statement tanh tl True valid if else";

/// The names that are in use at some place.
#[derive(Clone, Default)]
pub(super) struct Names {
    taken: HashSet<String>,
    free: BTreeMap<Free, String>,
    bound: HashMap<usize, String>,
}

impl Names {
    /// The wish itself if that is possible, or else with primes.
    pub(super) fn take(&mut self, wish: &str) -> String {
        let stem = wish.trim_end_matches('\'');
        let candidates = (wish.len() - stem.len()..).map(|primes| match primes {
            ..=2 => format!("{stem}{}", "'".repeat(primes)),
            _ => format!("{stem}'{primes}"),
        });
        let mut possible = candidates.filter(|name| {
            !(name.ends_with('_') || is_keyword(name) || NEEDED.split(' ').any(|it| it == name))
        });
        possible.find(|name| self.taken.insert(name.clone())).expect("there is no last candidate")
    }

    pub(super) fn with<'a>(&self, frees: impl IntoIterator<Item = &'a Free>) -> Names {
        let mut names = self.clone();
        for free in frees {
            let name = names.take(&match free {
                Free::Interpretation => "M".into(),
                Free::Outcome(x) => format!("{x}'"),
                Free::Function(x, _) | Free::Predicate(x, _) => x.to_string(),
                Free::Parameter(x) | Free::Variable(x) => x.to_string(),
            });
            names.free.insert(free.clone(), name);
        }
        names
    }

    pub(super) fn of(&self, free: &Free) -> &str {
        &self.free[free]
    }

    pub(super) fn write(&mut self, lowest: u16, term: &Hol) -> Block {
        let block = match &term.0.shape {
            Shape::Word(text) => Block::text(text),
            Shape::Free(free) => Block::text(self.of(free)),
            Shape::Bound(number) => Block::text(&self.bound[number]),
            Shape::Mixed { open, parts, separator, close } => {
                let parts = parts.iter().map(|(lowest, part)| self.write(*lowest, part));
                Block::new(*open, parts.collect(), separator, close)
            }
            Shape::Binder { symbol, patterns, until, body } => {
                let range = until.as_ref().map(|end| self.write(ANY, end).render(0));
                let range = range.map(|end| format!(r" \<in> {{0..{end}}}")).unwrap_or_default();
                let alone = patterns.len() == 1;
                let written: Vec<_> = patterns.iter().map(|it| self.bind(it, alone)).collect();
                let head = Block::text(format!("{symbol}{}{range}.", written.join(" ")));
                let body = self.write(ANY, body);
                for variable in patterns.iter().flatten() {
                    self.taken.remove(&self.bound[&variable.number]);
                }
                Block::joined(vec![head, body], "")
            }
        };
        if term.0.level >= lowest { block } else { block.within("(", ")") }
    }

    fn bind(&mut self, pattern: &[Bound], alone: bool) -> String {
        let variable = |Bound { number, wish, typed }: &Bound| {
            let name = self.take(wish);
            self.bound.insert(*number, name.clone());
            if *typed { name + " :: real" } else { name }
        };
        let text = pattern.iter().map(variable).collect::<Vec<_>>().join(", ");
        match pattern {
            [] => "(_ :: unit)".into(),
            [only] if alone || !only.typed => text,
            _ => format!("({text})"),
        }
    }
}

/// A name as a command takes it. Any word of small letters might be one of Isar's own.
pub(super) fn quoted(name: &str) -> String {
    let is_word = name.len() > 1 && name.bytes().all(|byte| byte.is_ascii_alphabetic());
    if is_word { format!("\"{name}\"") } else { name.into() }
}
