//! The names in a plain proposition, and the definitions that it needs.

use super::phrase::Phrase;
use super::symbol::Symbol;
use crate::coq::identifiers::{binders, identifier, is_taken};
use crate::coq::notation::{APPLICATION, ATOM};
use crate::theory::{Block, Definitions};
use dlcheck::record::{Field, names};
use dlcheck::syntax::Name;
use std::collections::{BTreeSet, HashMap, HashSet};

/// What variables stand for. One that is missing has the value that it had outside.
pub(super) type Values = HashMap<Name, String>;

/// The definition or theorem that is being written.
#[derive(Default)]
pub(super) struct Frame {
    /// Those of the model's definition, each with its spelling.
    pub(super) parameters: Vec<(Name, String)>,
    /// What it takes from outside.
    pub(super) used: BTreeSet<Symbol>,
    bound: HashSet<String>,
}

/// A definition that has been written. Its first arguments are the symbols that it uses.
#[derive(Clone)]
pub(super) struct Written {
    name: String,
    used: BTreeSet<Symbol>,
}

pub(super) struct Writer<'a> {
    pub(super) model: &'a Definitions<'a>,
    /// Whether division and the like are known only on their domains.
    pub(super) is_goal: bool,
    pub(super) frame: Frame,
    /// Each comes after those that it uses.
    pub(super) definitions: String,
    pub(super) written: HashMap<String, Written>,
    pub(super) loops: usize,
    spellings: HashMap<Symbol, String>,
    spelt: HashSet<String>,
    /// No name that is made up is one of these.
    models_names: HashSet<String>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(model: &'a Definitions, subjects: &[Field], is_goal: bool) -> Writer<'a> {
        let sources = || model.used.iter().map(|it| it.source);
        let parts = sources().flat_map(|it| [&it.head, &it.body]).chain(subjects);
        Writer {
            model,
            is_goal,
            frame: Frame::default(),
            definitions: String::new(),
            written: HashMap::new(),
            loops: 0,
            spellings: HashMap::new(),
            spelt: sources().map(|it| identifier(&it.name)).collect(),
            models_names: parts.flat_map(names).map(|name| identifier(&name)).collect(),
        }
    }

    /// A variable and a function may have one name in a model, but not here.
    pub(super) fn spelling(&mut self, symbol: &Symbol) -> String {
        let name = match symbol {
            Symbol::Variable(name) | Symbol::Function(name, _) | Symbol::Predicate(name, _) => name,
            _ => return symbol.partial().map(|it| it.name).unwrap_or_default(),
        };
        let spell = || {
            let mut word = identifier(name);
            while !self.spelt.insert(word.clone()) {
                word += "_other";
            }
            word
        };
        self.spellings.entry(symbol.clone()).or_insert_with(spell).clone()
    }

    pub(super) fn outside(&mut self, symbol: Symbol) -> String {
        let spelling = self.spelling(&symbol);
        self.frame.used.insert(symbol);
        spelling
    }

    pub(super) fn value(&mut self, x: &Name, values: &Values) -> Phrase {
        let known = values.get(x).cloned();
        let text = known.unwrap_or_else(|| self.outside(Symbol::Variable(x.clone())));
        Phrase::new(if text.contains(' ') { APPLICATION } else { ATOM }, Block::text(text))
    }

    /// A name to bind: `stem` with `suffix` if that is free, and otherwise with a number.
    pub(super) fn fresh(&mut self, stem: &str, suffix: &str) -> String {
        let numbered = (1_usize..).map(|number| format!("{stem}{number}"));
        let mut candidates = [format!("{stem}{suffix}")].into_iter().chain(numbered);
        let is_free = |word: &String| {
            !is_taken(word)
                && !self.models_names.contains(word)
                && self.frame.bound.insert(word.clone())
        };
        candidates.find(is_free).expect("the numbers go on")
    }

    /// Names for new values of the variables, and `values` with those.
    pub(super) fn renewed(
        &mut self,
        variables: &[Name],
        suffix: &str,
        values: &Values,
    ) -> (Vec<String>, Values) {
        let names: Vec<String> =
            variables.iter().map(|x| self.fresh(&identifier(x), suffix)).collect();
        let mut values = values.clone();
        values.extend(variables.iter().cloned().zip(names.iter().cloned()));
        (names, values)
    }

    /// Such as ` (f : R -> R) (x y : R)`.
    pub(super) fn binders_of(&mut self, symbols: &BTreeSet<Symbol>) -> String {
        let typed: Vec<_> = symbols.iter().map(|it| (self.spelling(it), it.sort())).collect();
        let group = |run: &[(String, String)]| {
            binders(&run.iter().map(|(name, _)| name.clone()).collect::<Vec<_>>(), &run[0].1)
        };
        typed.chunk_by(|a, b| a.1 == b.1).map(group).collect()
    }

    /// What `write` gives in a frame of its own, and the symbols that it used.
    pub(super) fn apart<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> (T, BTreeSet<Symbol>) {
        let outer = std::mem::take(&mut self.frame);
        let result = write(self);
        (result, std::mem::replace(&mut self.frame, outer).used)
    }

    /// `signature` holds the binders after the symbols', and the type.
    pub(super) fn define(
        &mut self,
        name: String,
        used: BTreeSet<Symbol>,
        signature: &str,
        body: Phrase,
    ) -> Written {
        let (symbols, body) = (self.binders_of(&used), body.block().render(2));
        self.definitions += &format!("Definition {name}{symbols}{signature} :=\n  {body}.\n");
        Written { name, used }
    }

    pub(super) fn apply(&mut self, defined: &Written, values: &Values, own: Vec<Phrase>) -> Phrase {
        let given = defined.used.iter().map(|symbol| match symbol {
            Symbol::Variable(x) => self.value(x, values),
            _ => Phrase::word(self.outside(symbol.clone())),
        });
        Phrase::call(&defined.name, given.chain(own))
    }
}
