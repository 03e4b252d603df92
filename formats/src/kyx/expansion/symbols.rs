//! The names that an entry declares.

use crate::kyx::lexer;
use crate::kyx::library::IMPORTABLE;
use crate::kyx::parser::RENAMED;
use crate::kyx::tree::{Blocks, Declaration, Meaning};
use crate::source::{Fault, Parsed, shortened};
use dlcheck::syntax::Name;
use std::collections::HashMap;
use std::mem::discriminant;

static VARIABLE: Meaning = Meaning::Variable;

/// The declarations of an entry, or those that all entries share.
#[derive(Default)]
pub struct Declarations<'a> {
    by_name: HashMap<&'a str, &'a Declaration<'a>>,
    implicit: Vec<&'a Declaration<'a>>,
}

impl<'a> Declarations<'a> {
    pub fn of(
        blocks: &'a Blocks<'a>,
        outer: &Declarations<'a>,
        warnings: &mut Vec<Fault>,
    ) -> Parsed<Self> {
        let mut declared = HashMap::new();
        for new in &blocks.declarations {
            let name = new.name;
            let kept = match declared.get(name.text).or(outer.by_name.get(name.text)).copied() {
                None => new,
                Some(earlier) if says_the_same(earlier, new) => earlier,
                Some(earlier) => {
                    let twice = format!("`{}` is declared twice", shortened(name.text));
                    let variable =
                        variable_of([earlier, new]).ok_or_else(|| Fault::error(name.at, &twice))?;
                    let advice = "as a variable and as a constant; it is read as a variable";
                    warnings.push(Fault::error(name.at, format!("{twice}, {advice}")));
                    variable
                }
            };
            declared.insert(name.text, kept);
        }
        let is_implicit = |it: &&Declaration| matches!(it.meaning, Meaning::Implicit(_));
        let implicit = blocks.declarations.iter().filter(is_implicit).collect();
        Ok(Declarations { by_name: declared, implicit })
    }
}

fn says_the_same(a: &Declaration, b: &Declaration) -> bool {
    let has_body = |it: &Declaration| {
        !matches!(
            it.meaning,
            Meaning::Variable
                | Meaning::Imported
                | Meaning::Sort
                | Meaning::Game
                | Meaning::Function(None)
                | Meaning::Predicate(None)
                | Meaning::Program(None)
        )
    };
    let spelt = |it: &Declaration| {
        let (tokens, _) = lexer::tokens(&it.text[it.name.at - it.span.start..], usize::MAX);
        tokens.iter().map(|token| token.text.to_owned()).collect::<Vec<_>>()
    };
    discriminant(&a.meaning) == discriminant(&b.meaning)
        && a.parameters.len() == b.parameters.len()
        && !matches!(a.meaning, Meaning::Unsupported(_) | Meaning::Implicit(_))
        && match (has_body(a), has_body(b)) {
            (true, true) => a.text.len() <= 64 * b.text.len() && spelt(a) == spelt(b),
            (first, second) => first == second,
        }
}

/// Of a variable and a constant with no value, the variable. Exports declare some names as both.
fn variable_of<'a>([a, b]: [&'a Declaration<'a>; 2]) -> Option<&'a Declaration<'a>> {
    let (variable, other) = if matches!(a.meaning, Meaning::Variable) { (a, b) } else { (b, a) };
    let fits =
        matches!((&variable.meaning, &other.meaning), (Meaning::Variable, Meaning::Function(None)));
    (fits && other.is_constant()).then_some(variable)
}

pub struct Symbols<'a> {
    /// The entry's own come first.
    declared: [&'a Declarations<'a>; 2],
    blocks: [&'a Blocks<'a>; 2],
    /// The statement's names for [`RENAMED`].
    renamed: Vec<Name>,
    /// If an entry declares nothing and uses nothing shared, a name is whatever its use makes it.
    pub are_inferred: bool,
    /// Whether this is a formula or a term outside any archive.
    pub is_bare: bool,
}

impl<'a> Symbols<'a> {
    pub fn new(declared: [&'a Declarations<'a>; 2], blocks: [&'a Blocks<'a>; 2]) -> Symbols<'a> {
        let is_import = |it: &Declaration| matches!(it.meaning, Meaning::Imported);
        let mut shared_used =
            blocks[0].mentions.words.iter().filter_map(|word| declared[1].by_name.get(word));
        let are_inferred =
            blocks[0].declarations.iter().all(is_import) && shared_used.all(|it| is_import(it));
        let mut symbols =
            Symbols { declared, blocks, renamed: Vec::new(), are_inferred, is_bare: false };
        symbols.renamed = RENAMED.iter().map(|word| symbols.fresh(word, |_| false)).collect();
        symbols
    }

    pub(super) fn get(&self, name: &str) -> Option<&'a Declaration<'a>> {
        self.declared.iter().find_map(|it| it.by_name.get(name)).copied()
    }

    /// A name that some program writes is a variable even with no declaration, as older exports have it.
    pub(super) fn meaning(&self, name: &str) -> Option<&'a Meaning<'a>> {
        let is_written = || {
            !self.are_inferred
                && !self.is_built_in(name, false)
                && self.blocks.iter().any(|it| it.mentions.written.contains(name))
        };
        self.get(name).map(|it| &it.meaning).or_else(|| is_written().then_some(&VARIABLE))
    }

    pub(super) fn implicit_functions(&self) -> impl Iterator<Item = &'a Declaration<'a>> + use<'a> {
        self.declared.into_iter().flat_map(|it| it.implicit.iter().copied())
    }

    /// Whether the model writes this name of the statement, unlike one that expansion has made.
    pub(super) fn is_in_text(&self, name: &Name) -> bool {
        self.blocks.iter().any(|it| it.mentions.words.contains(self.word(name)))
    }

    pub(super) fn is_created(&self, name: &str) -> bool {
        self.blocks.iter().any(|it| it.mentions.created.contains(name))
    }

    /// Older archives use `abs`, `min` and `max` with no import.
    pub fn is_built_in(&self, name: &str, has_arguments: bool) -> bool {
        match self.get(name) {
            Some(declaration) => matches!(declaration.meaning, Meaning::Imported),
            None if self.blocks.iter().any(|it| it.imports_all) => {
                // KeYmaera X has no `ln`, so a model may have a variable of that name.
                IMPORTABLE.contains(&name) && (has_arguments || name != "ln")
            }
            None => has_arguments && RENAMED.contains(&name),
        }
    }

    /// The name in the statement. A model's own `abs`, `min` or `max` gets an index there.
    pub fn name(&self, word: &str) -> Name {
        let renamed = RENAMED.iter().position(|it| *it == word).map(|at| self.renamed[at].clone());
        renamed.or_else(|| Name::new(word)).expect("the parser admits no other word as a name")
    }

    /// How the model writes a name of the statement.
    pub(super) fn word<'n>(&self, name: &'n Name) -> &'n str {
        self.renamed.iter().position(|it| it == name).map_or(name.as_str(), |at| RENAMED[at])
    }

    /// `like` with an index that makes it new to the entry, whatever its hints may say.
    pub(super) fn fresh(&self, like: &str, is_taken: impl Fn(&Name) -> bool) -> Name {
        let stem = like.split_once('_').map_or(like, |(stem, _)| stem);
        let is_written =
            |name: &Name| self.blocks.iter().any(|it| it.mentions.words.contains(name.as_str()));
        (1_u64..)
            .filter_map(|index| Name::new(&format!("{stem}_{index}")))
            .find(|name| !is_written(name) && !self.renamed.contains(name) && !is_taken(name))
            .expect("an entry has finitely many names")
    }
}
