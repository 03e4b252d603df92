//! Calls of defined functions, predicates and programs. Each is expanded once and then shared.

use super::Expander;
use super::capture::{Hidden, depends_on};
use super::names::{Local, Scope, fault};
use crate::Definition;
use crate::kyx::tree::{Declaration, Expression, Meaning, Word};
use crate::source::Parsed;
use dlcheck::syntax::{Formula, Program, Term, Variables};
use std::collections::{BTreeMap, BTreeSet};

#[derive(PartialEq, Eq, Hash)]
pub(super) struct Call<'a> {
    name: &'a str,
    arguments: Vec<Term>,
    in_hint: bool,
}

#[derive(Clone)]
pub(super) enum Body {
    Term(Term),
    Formula(Formula),
    Program(Program),
}

#[derive(Clone)]
pub(super) struct Expansion<'a> {
    body: Body,
    hidden: Vec<Hidden<'a>>,
}

impl<'a> Expander<'a> {
    /// The definitions that went into the statement, in the order of the file.
    pub fn definitions_used(&self) -> Vec<Definition> {
        let calls = self.expansions.keys().filter(|call| !call.in_hint);
        let used = calls.filter_map(|call| self.symbols.get(call.name));
        let by_place: BTreeMap<_, _> = used.map(|it| (it.name.at, it)).collect();
        let describe =
            |it: &Declaration| Definition { name: it.name.text.into(), text: it.text.into() };
        by_place.into_values().map(describe).collect()
    }

    /// The values of a call's arguments, of which there must be `count` if that is known.
    pub(super) fn arguments(
        &mut self,
        word: Word,
        arguments: &[Expression],
        count: Option<usize>,
    ) -> Parsed<Vec<Term>> {
        if let Some(count) = count.filter(|count| *count != arguments.len()) {
            let noun = if count == 1 { "argument" } else { "arguments" };
            return Err(fault(word, &format!("takes {count} {noun}, not {}", arguments.len())));
        }
        arguments.iter().map(|argument| self.term(argument)).collect()
    }

    /// The body of a definition that has one.
    pub(super) fn call(
        &mut self,
        word: Word,
        definition: &'a Declaration<'a>,
        arguments: &[Expression],
    ) -> Parsed<Body> {
        let arguments = self.arguments(word, arguments, Some(definition.parameters.len()))?;
        let call = Call { name: definition.name.text, arguments, in_hint: self.in_hint };
        let expansion = match self.expansions.get(&call) {
            Some(known) => known.clone(),
            None => {
                let new = self.expand(word, definition, &call.arguments)?;
                self.expansions.insert(call, new.clone());
                new
            }
        };
        self.spend(word.at, 10 * expansion.hidden.len() as u64)?;
        self.hidden.extend(expansion.hidden.into_iter().map(|note| Hidden { at: word.at, ..note }));
        Ok(expansion.body)
    }

    fn expand(
        &mut self,
        word: Word,
        definition: &'a Declaration<'a>,
        arguments: &[Term],
    ) -> Parsed<Expansion<'a>> {
        if self.active.contains(&definition.name.text) {
            return Err(fault(word, "is defined in terms of itself"));
        }
        self.spend(word.at, arguments.iter().map(|value| 4 * value.extent().size).sum())?;
        let parameters = definition.parameters.iter().zip(arguments).map(|(name, value)| Local {
            name: name.map(|name| self.symbols.name(name)),
            value: value.clone(),
            variables: value.variables(),
            is_parameter: true,
        });
        let own = Scope { locals: parameters.collect(), globals: Variables::new() };
        let (caller, mark) = (std::mem::replace(&mut self.scope, own), self.hidden.len());
        self.active.push(definition.name.text);
        let body = self.body(word, definition);
        self.active.pop();
        self.scope = caller;
        let mut seen = BTreeSet::new();
        let notes = self.hidden.drain(mark..).filter(|note| !note.is_argument);
        let hidden = notes.filter(|note| seen.insert(note.variable.clone())).collect();
        Ok(Expansion { body: body?, hidden })
    }

    /// Also notes the variables that a term or a formula reads past its parameters.
    /// A program is meant to see the state at its call, so its own variables are not hidden.
    fn body(&mut self, word: Word, definition: &Declaration) -> Parsed<Body> {
        let body = match &definition.meaning {
            Meaning::Function(Some(body)) => Body::Term(self.term(body)?),
            Meaning::Predicate(Some(body)) => Body::Formula(self.formula(body)?),
            Meaning::Program(Some(body)) => return self.program(body).map(Body::Program),
            _ => return Err(fault(word, "has no definition")),
        };
        let mut globals = std::mem::take(&mut self.scope.globals);
        if let Body::Formula(formula) = &body {
            self.spend(word.at, formula.extent().size.saturating_mul(globals.len() as u64))?;
            globals.retain(|variable| depends_on(formula, variable));
        }
        self.hide(word.at, globals, false)?;
        Ok(body)
    }

    /// A program that a definition calls must see each of that definition's local names as itself.
    pub(super) fn check_called_program(&mut self, at: usize, program: &Program) -> Parsed<()> {
        if self.active.is_empty() {
            return Ok(());
        }
        self.spend(at, program.extent().size)?;
        let mut mentioned = Variables::new();
        program.any_free(&mut |name| {
            mentioned.insert(name.clone());
            false
        });
        for name in mentioned {
            let declared = self.symbols.get(name.as_str()).map(|it| &it.meaning);
            match self.scope.local(&name).map(Local::is_itself) {
                _ if matches!(declared, Some(Meaning::Function(_))) => {}
                Some(true) => {}
                Some(false) => return Err(self.changed_parameter(Word { at, text: name.as_str() })),
                None => self.scope.globals.extend([name]),
            }
        }
        Ok(())
    }
}
