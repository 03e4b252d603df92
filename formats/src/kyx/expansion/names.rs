//! What a name that is not local may be used as.

use super::Expander;
use crate::kyx::tree::{Meaning, Word};
use crate::source::{Fault, Parsed, shortened};
use dlcheck::syntax::Name;

/// What its first use makes of a name that has no declaration.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Usage {
    Variable,
    /// With the number of its arguments.
    Function(usize),
    Predicate(usize),
    Program,
}

impl Usage {
    fn described(self) -> String {
        match self {
            Usage::Variable => "a variable".into(),
            Usage::Program => "a program".into(),
            Usage::Function(0) => "a constant, with `()`,".into(),
            Usage::Predicate(0) => "a formula".into(),
            Usage::Function(1) => "a function of 1 argument".into(),
            Usage::Predicate(1) => "a predicate of 1 argument".into(),
            Usage::Function(count) => format!("a function of {count} arguments"),
            Usage::Predicate(count) => format!("a predicate of {count} arguments"),
        }
    }

    fn is_value(self) -> bool {
        matches!(self, Usage::Variable | Usage::Function(0))
    }
}

pub(super) fn fault(word: Word, what: &str) -> Fault {
    Fault::error(word.at, format!("`{}` {what}", shortened(word.text)))
}

impl Expander<'_> {
    /// Admits a name that has no declaration, where none is needed.
    pub(super) fn undeclared(&mut self, word: Word, usage: Usage) -> Parsed<()> {
        if !self.symbols.are_inferred {
            if !self.is_adviser || !usage.is_value() {
                return Err(fault(word, "is not declared"));
            }
            self.first_undeclared
                .get_or_insert_with(|| fault(word, "in this annotation is not declared"));
        }
        // A printed statement may use one name for a variable, a function and a predicate.
        if self.is_adviser || self.symbols.is_bare && !usage.is_value() {
            return Ok(());
        }
        let first = *self.inferred.entry(word.text.into()).or_insert(usage);
        if first == usage {
            return Ok(());
        }
        let [a, b] = if first == Usage::Variable { [usage, first] } else { [first, usage] }
            .map(Usage::described);
        Err(fault(word, &format!("is used both as {a} and as {}", b.trim_end_matches(','))))
    }

    /// Constants are variables that nothing binds, so this is what keeps them constant.
    pub(super) fn check_bindable(&mut self, word: Word, is_local: bool) -> Parsed<()> {
        match self.symbols.meaning(word.text) {
            Some(Meaning::Variable) if is_local => Ok(()),
            Some(Meaning::Variable) => {
                self.warn_if_undeclared(word);
                Ok(())
            }
            Some(_) => Err(fault(word, "is declared under Definitions, so nothing may bind it")),
            None if self.symbols.is_built_in(word.text, false) => {
                Err(fault(word, "is imported, so nothing may bind it"))
            }
            None if is_local && !self.symbols.are_inferred => Ok(()),
            None => self.undeclared(word, Usage::Variable),
        }
    }

    /// For a variable that is one only because some program writes it.
    pub(super) fn warn_if_undeclared(&mut self, word: Word) {
        if self.symbols.get(word.text).is_none() {
            let advice = "is not declared, but a program writes it, so it is read as a variable; \
                add it to ProgramVariables";
            self.warn(word, advice);
        }
    }

    pub(super) fn warn(&mut self, word: Word, what: &str) {
        self.warn_once(fault(word, what));
    }

    pub(super) fn warn_once(&mut self, warning: Fault) {
        if self.warned.insert(warning.message.clone()) {
            self.findings.warnings.push(warning);
        }
    }

    /// Whether the model means this variable of the statement as a constant.
    pub(super) fn is_constant(&self, name: &Name) -> bool {
        let word = self.symbols.word(name);
        matches!(self.symbols.meaning(word), Some(Meaning::Function(_)))
            || self.inferred.get(word) == Some(&Usage::Function(0))
    }
}
