//! Calls of defined functions, predicates and programs. Each is expanded once and then shared.

use super::Expander;
use super::capture::{Cause, Note, depends_on};
use super::names::fault;
use super::scope::{Local, Scope, Spelling};
use crate::Definition;
use crate::kyx::tree::{Declaration, Expression, Meaning, Word};
use crate::source::Parsed;
use dlcheck::record::Field;
use dlcheck::syntax::{Formula, Program, Term, Variables};
use std::collections::BTreeMap;

#[derive(PartialEq, Eq, Hash)]
pub(super) struct Call<'a> {
    name: &'a str,
    arguments: Vec<Term>,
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
    notes: Vec<Note<'a>>,
}

impl<'a> Expander<'a> {
    /// The definitions that went into the statement, in the order of the file.
    pub fn definitions_used(&self) -> Vec<Definition> {
        let implicit = self.implicits.names().map(|name| self.symbols.word(name));
        let used = self.expansions.keys().map(|call| call.name).chain(implicit);
        let used = used.filter_map(|name| self.symbols.get(name));
        let by_place: BTreeMap<_, _> = used.map(|it| (it.span.start, it)).collect();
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
        let call = Call { name: definition.name.text, arguments };
        let expansion = match self.expansions.get(&call) {
            Some(known) => known.clone(),
            None => {
                let new = self.expand(word, definition, &call.arguments)?;
                self.expansions.insert(call, new.clone());
                new
            }
        };
        self.add_notes(word.at, expansion.notes.into_iter())?;
        match &expansion.body {
            Body::Term(_) => {}
            Body::Formula(p) => self.check_unknown_programs(word.at, &Field::Formula(p.clone()))?,
            Body::Program(a) => self.check_unknown_programs(word.at, &Field::Program(a.clone()))?,
        }
        Ok(expansion.body)
    }

    fn expand(
        &mut self,
        word: Word,
        definition: &'a Declaration<'a>,
        arguments: &[Term],
    ) -> Parsed<Expansion<'a>> {
        let name = definition.name.text;
        let sizes = arguments.iter().map(|value| 10 * value.extent().size);
        self.spend(word.at, sizes.sum::<u64>() + definition.text.len() as u64)?;
        let scope = Scope::of_definition(name, self.parameters(word, definition, arguments));
        if !self.active.insert(name) {
            return Err(fault(word, "is defined in terms of itself"));
        }
        let caller = (std::mem::replace(&mut self.scope, scope), std::mem::take(&mut self.globals));
        let result = self.with_own_notes(|this| this.body(word, definition));
        (self.scope, self.globals) = caller;
        self.active.remove(name);
        result.map(|(body, notes)| Expansion { body, notes })
    }

    fn parameters(
        &mut self,
        call: Word,
        definition: &Declaration,
        arguments: &[Term],
    ) -> Vec<Local> {
        let mut locals = Vec::new();
        for (position, (word, value)) in definition.parameters.iter().zip(arguments).enumerate() {
            if definition.has_dots {
                locals.push(Local::argument(Spelling::Dot(position), value));
            }
            let Some(word) = word else { continue };
            let local = Local::argument(Spelling::Name(self.symbols.name(word)), value);
            let is_constant = self.symbols.get(word).is_some_and(Declaration::is_constant);
            if is_constant && !local.is_itself() && !self.is_constant_value(word, value) {
                self.warn(call, &format!(
                    "has a parameter with the name of the constant `{word}`, which some releases of \
                    KeYmaera X read in its place; give the parameter a name of its own"
                ));
            }
            locals.push(local);
        }
        locals
    }

    /// Whether a constant has been expanded to this value.
    fn is_constant_value(&self, word: &str, value: &Term) -> bool {
        let call =
            self.symbols.get(word).map(|it| Call { name: it.name.text, arguments: Vec::new() });
        let expansion = call.and_then(|call| self.expansions.get(&call));
        expansion.is_some_and(|it| matches!(&it.body, Body::Term(term) if term == value))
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
        let mut globals = std::mem::take(&mut self.globals);
        if let Body::Formula(formula) = &body {
            self.spend(word.at, formula.extent().size.saturating_mul(globals.len() as u64))?;
            globals.retain(|variable| depends_on(formula, variable));
        }
        self.note(word.at, &globals, Cause::Global)?;
        Ok(body)
    }

    /// A named program must see each local name of its caller as itself.
    pub(super) fn check_called_program(&mut self, at: usize, program: &Program) -> Parsed<()> {
        self.note_named_program();
        if self.scope.definition.is_none() && self.scope.size() == 0 {
            return Ok(());
        }
        self.spend(at, program.extent().size)?;
        let mut mentioned = Variables::new();
        program.any_free(&mut |name| {
            mentioned.insert(name.clone());
            false
        });
        mentioned.retain(|name| !self.is_constant(name));
        mentioned.iter().try_for_each(|name| self.used_by_program(at, name))
    }
}
