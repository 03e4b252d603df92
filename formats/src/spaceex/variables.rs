//! The variables of a network, and their names in the statement.

use super::passage::Passage;
use dlcheck::syntax::Name;
use std::collections::HashSet;

pub struct Variable<'a> {
    /// As the `.cfg` file calls it: `x`, or `instance.x` if it is local to an instance.
    pub path: String,
    pub name: Name,
    /// Stands for `x'`: the new value in an assignment, and the rate in a flow.
    pub next: Name,
    /// Stands for the variable while a flow runs that gives it no rate.
    pub input: Name,
    /// The outermost declaration decides.
    pub is_constant: bool,
    /// An inner declaration that calls it constant all the same.
    pub constant_inside: Option<Passage<'a>>,
    pub may_be_controlled: bool,
}

/// Gives out names that are valid in a statement, never the same one twice.
pub struct Namer {
    /// Names in the model that are valid as they stand, kept free for their owners.
    reserved: HashSet<Name>,
    given: HashSet<Name>,
}

impl Namer {
    pub fn new<'a>(names: impl Iterator<Item = &'a str>) -> Namer {
        Namer { reserved: names.filter_map(Name::new).collect(), given: HashSet::new() }
    }

    pub fn variable<'a>(&mut self, path: String) -> Variable<'a> {
        let name = match Name::new(&path) {
            Some(name) if self.given.insert(name.clone()) => name,
            _ => self.like(&path),
        };
        let next = self.like(&format!("{name} next"));
        let input = self.like(&format!("{name} input"));
        Variable {
            path,
            name,
            next,
            input,
            is_constant: false,
            constant_inside: None,
            may_be_controlled: true,
        }
    }

    /// A new name: `tank.x_max` becomes `tankXMax`, with an index if that is taken.
    pub fn like(&mut self, text: &str) -> Name {
        let mut stem = String::new();
        for word in text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|it| !it.is_empty()) {
            let (first, rest) = word.split_at(1);
            stem += &(if stem.is_empty() { first.into() } else { first.to_uppercase() } + rest);
        }
        if !stem.starts_with(|c: char| c.is_ascii_alphabetic()) {
            stem.insert(0, 'v');
        }
        let indexed = (1_u64..).map(|index| format!("{stem}_{index}"));
        let mut names = [stem.clone()].into_iter().chain(indexed).filter_map(|it| Name::new(&it));
        let name = names.find(|it| !self.reserved.contains(it) && self.given.insert(it.clone()));
        name.expect("only finitely many names are taken")
    }
}

/// The position of the one path that `wanted` names. As in SpaceEx, it may leave out the start
/// of the path, or begin with the name of the system.
pub fn resolve<'a>(
    paths: impl Iterator<Item = &'a str>,
    system: &str,
    wanted: &str,
) -> Result<usize, &'static str> {
    let mut found = Vec::new();
    for (position, path) in paths.enumerate() {
        let full = if path.is_empty() { system.into() } else { format!("{system}.{path}") };
        if path == wanted || full == wanted {
            return Ok(position);
        }
        if wanted.is_empty() || full.ends_with(&format!(".{wanted}")) {
            found.push(position);
        }
    }
    match found[..] {
        [position] => Ok(position),
        [] => Err("names nothing in this system"),
        _ => Err("is ambiguous; give the instance's name, with dots for nested ones"),
    }
}
