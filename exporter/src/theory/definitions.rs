//! The definitions that a folded statement uses, as a prover's own definitions can state them.

use dlcheck::definitions::{Definition, Folded};
use dlcheck::record::Field::{self, List, Text, Word};
use dlcheck::record::{any_part, parts};
use dlcheck::syntax::{Name, Program, ProgramForm as P, Term, Variables};
use std::collections::HashMap;

pub(crate) struct Defined<'a> {
    pub(crate) source: &'a Definition,
    /// Those that the body does not bind. Any other is always given as itself, so it is a variable.
    pub(crate) parameters: Vec<Name>,
}

#[derive(Default)]
pub(crate) struct Definitions<'a> {
    /// Each comes after those that it uses.
    pub(crate) used: Vec<Defined<'a>>,
    positions: HashMap<&'a str, usize>,
}

/// The name and the arguments, if the record could be a use of a definition.
fn head<'r>(record: &'r [Field<'r>], parameters: &[Name]) -> Option<(&'r str, &'r [Field<'r>])> {
    match record {
        [Word("var"), Text(x)] if parameters.iter().any(|it| it.as_str() == x) => None,
        [Word("var" | "call"), Text(name)] => Some((name, &[])),
        [Word("apply" | "predicate"), Text(name), List(arguments)] => Some((name, arguments)),
        _ => None,
    }
}

impl<'a> Definitions<'a> {
    /// The checker must have expanded `folded`, which shows that nothing in use depends on itself.
    pub(crate) fn of(folded: &'a Folded) -> Definitions<'a> {
        let all = folded.definitions.iter().map(|it| (it.name.as_str(), it)).collect();
        let mut definitions = Definitions::default();
        definitions.collect(&Field::Formula(folded.statement.clone()), &[], &all);
        definitions
    }

    fn collect(&mut self, part: &Field, parameters: &[Name], all: &HashMap<&str, &'a Definition>) {
        any_part(part, &mut |_, record| {
            if let Some(&source) = head(record, parameters).and_then(|(name, _)| all.get(name))
                && !self.positions.contains_key(source.name.as_str())
            {
                self.collect(&source.body, &source.parameters, all);
                let bound = self.bound(&source.body);
                let free = source.parameters.iter().filter(|x| !bound.contains(*x));
                self.positions.insert(source.name.as_str(), self.used.len());
                self.used.push(Defined { source, parameters: free.cloned().collect() });
            }
            false
        });
    }

    fn bound(&self, body: &Field) -> Variables {
        use dlcheck::syntax::FormulaKind::{Box, Diamond, Exists, Forall};
        let mut bound = Variables::new();
        any_part(body, &mut |part, _| {
            match part {
                Field::Formula(p) if let Forall(x, _) | Exists(x, _) = p.kind() => {
                    bound.insert(x.clone());
                }
                Field::Formula(p) if let Box(a, _) | Diamond(a, _) = p.kind() => {
                    bound.extend(self.written(a));
                }
                _ => {}
            }
            false
        });
        bound
    }

    /// If the part uses a definition: its position, and an argument for each of its parameters.
    /// `parameters` are those of the definition in which the part stands.
    pub(crate) fn usage(&self, part: &Field, parameters: &[Name]) -> Option<(usize, Vec<Term>)> {
        let record = parts(part);
        let (name, arguments) = head(&record, parameters)?;
        let position = *self.positions.get(name)?;
        let Defined { source, parameters } = &self.used[position];
        let kept = source.parameters.iter().zip(arguments).filter_map(|pair| match pair {
            (x, Field::Term(e)) if parameters.contains(x) => Some(e.clone()),
            _ => None,
        });
        Some((position, kept.collect()))
    }

    /// The programs directly inside a program. That of a call is the definition's body.
    pub(crate) fn inside<'s>(&'s self, a: &'s Program) -> Vec<&'s Program> {
        match a.form() {
            P::Sequence(first, second) | P::Choice(first, second) => vec![first, second],
            P::Loop(body) | P::Dual(body) => vec![body],
            P::Call(name)
                if let Some(&position) = self.positions.get(name.as_str())
                    && let Field::Program(body) = &self.used[position].source.body =>
            {
                vec![body]
            }
            _ => Vec::new(),
        }
    }

    pub(crate) fn is_game(&self, a: &Program) -> bool {
        matches!(a.form(), P::Dual(_)) || self.inside(a).into_iter().any(|b| self.is_game(b))
    }

    /// The variables that the program writes, in the order in which it first does.
    pub(crate) fn written(&self, a: &Program) -> Vec<Name> {
        let mut written = match a.form() {
            P::Assign(x, _) | P::AssignAny(x) => vec![x.clone()],
            P::Ode(equations, _) => equations.iter().map(|(x, _)| x.clone()).collect(),
            _ => self.inside(a).into_iter().flat_map(|b| self.written(b)).collect(),
        };
        let mut seen = Variables::new();
        written.retain(|x| seen.insert(x.clone()));
        written
    }
}
