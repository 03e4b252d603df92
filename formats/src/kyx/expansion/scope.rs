//! What a name means at one place. Every logic binds its names here and nowhere else.
//!
//! A parameter, a dot, a quantified name and a prime are all a [`Local`]: a spelling, and the term
//! that takes its place. A binder that would capture part of such a term gets a new name. What
//! cannot be renamed, since a program changes it, is for [`capture`](super::capture) to refuse.

use super::Expander;
use super::capture::Cause;
use super::names::fault;
use crate::kyx::tree::Word;
use crate::source::{Fault, Parsed};
use dlcheck::logics::names;
use dlcheck::record::Field;
use dlcheck::syntax::{Name, Term, Variables};
use std::rc::Rc;

/// The local names of the problem or of one definition's body. Later ones shadow earlier ones.
#[derive(Clone, Default)]
pub(super) struct Scope<'a> {
    pub definition: Option<&'a str>,
    locals: Vec<Local>,
}

#[derive(Clone, PartialEq)]
pub(super) enum Spelling {
    Name(Name),
    /// `._N`.
    Dot(usize),
    /// `x'`, in a DAL flow.
    Prime(Name),
}

#[derive(Clone)]
pub(super) struct Local {
    spelling: Spelling,
    value: Term,
    /// The variables of the value, and its functions, which are the state of objects.
    reads: Rc<Variables>,
    origin: Origin,
}

#[derive(Clone, Copy, PartialEq)]
enum Origin {
    Argument,
    Binder,
    Flow,
    /// A prime, seen from where it is no longer clear which rate it stands for.
    OutOfReach,
}

impl Local {
    fn new(spelling: Spelling, value: &Term, origin: Origin) -> Local {
        let reads = Rc::new(names(&Field::Term(value.clone())));
        Local { spelling, value: value.clone(), reads, origin }
    }

    pub fn argument(spelling: Spelling, value: &Term) -> Local {
        Local::new(spelling, value, Origin::Argument)
    }

    /// Whether this stands for the variable of its own name, so that a program may use that name.
    pub fn is_itself(&self) -> bool {
        matches!(&self.spelling, Spelling::Name(name) if self.value == Term::var(name))
    }
}

impl<'a> Scope<'a> {
    pub fn of_definition(name: &'a str, parameters: Vec<Local>) -> Scope<'a> {
        Scope { definition: Some(name), locals: parameters }
    }

    pub fn size(&self) -> u64 {
        self.locals.len() as u64
    }

    /// Whether every local is the variable of its own name.
    pub fn is_transparent(&self) -> bool {
        self.locals.iter().all(Local::is_itself)
    }

    pub fn local(&self, name: &Name) -> Option<&Local> {
        self.find(&Spelling::Name(name.clone()))
    }

    fn find(&self, spelling: &Spelling) -> Option<&Local> {
        self.locals.iter().rfind(|local| local.spelling == *spelling)
    }

    /// Whether a binder of `name` would capture part of a local that can still be written.
    fn is_read(&self, name: &Name, shadowed: Option<&Name>) -> bool {
        let is_shadowed =
            |it: &Local| matches!(&it.spelling, Spelling::Name(x) if Some(x) == shadowed);
        self.locals.iter().any(|it| !is_shadowed(it) && it.reads.contains(name))
    }
}

impl Expander<'_> {
    /// Builds with more locals, which end with the building, however that ends.
    fn within<V>(
        &mut self,
        locals: Vec<Local>,
        build: impl FnOnce(&mut Self) -> Parsed<V>,
    ) -> Parsed<V> {
        let outer = self.scope.locals.len();
        self.scope.locals.extend(locals);
        let result = build(self);
        self.scope.locals.truncate(outer);
        result
    }

    /// Binds a variable, under a new name if it would capture part of a local.
    pub(super) fn binding<V>(
        &mut self,
        word: Word,
        build: impl FnOnce(&mut Self, &Name) -> Parsed<V>,
    ) -> Parsed<V> {
        self.check_bindable(word, true)?;
        let name = self.symbols.name(word.text);
        let is_taken = |candidate: &Name| self.scope.is_read(candidate, Some(&name));
        let bound = match is_taken(&name) {
            true => self.symbols.fresh(word.text, is_taken),
            false => name.clone(),
        };
        let mut locals = self.primes_out_of_reach(|x| *x == name);
        locals.push(Local::new(Spelling::Name(name.clone()), &Term::var(&bound), Origin::Binder));
        self.under_binder(word.at, &name, bound != name, |this| {
            this.within(locals, |this| build(this, &bound))
        })
    }

    /// A name like `like` that nothing in scope reads, for a binder that the text does not show.
    pub(super) fn unused_name(&self, like: &str, taken: &[Name]) -> Name {
        self.symbols.fresh(like, |name| taken.contains(name) || self.scope.is_read(name, None))
    }

    /// Builds the conditions of a flow, in which the prime of each variable stands for its rate.
    pub(super) fn with_rates<V>(
        &mut self,
        rates: &[(Name, Term)],
        build: impl FnOnce(&mut Self) -> Parsed<V>,
    ) -> Parsed<V> {
        let local =
            |(x, rate): &(Name, Term)| Local::new(Spelling::Prime(x.clone()), rate, Origin::Flow);
        self.within(rates.iter().map(local).collect(), build)
    }

    /// Builds a modality. Its program may give any variable another rate.
    pub(super) fn without_rates<V>(
        &mut self,
        build: impl FnOnce(&mut Self) -> Parsed<V>,
    ) -> Parsed<V> {
        self.within(self.primes_out_of_reach(|_| true), build)
    }

    fn primes_out_of_reach(&self, is_affected: impl Fn(&Name) -> bool) -> Vec<Local> {
        let is_lost = |it: &&Local| {
            it.origin == Origin::Flow
                && matches!(&it.spelling, Spelling::Prime(x) if is_affected(x))
        };
        let lost = self.scope.locals.iter().filter(is_lost);
        lost.map(|it| Local { origin: Origin::OutOfReach, ..it.clone() }).collect()
    }

    /// The term that takes the place of a local, if there is one that is spelt so.
    pub(super) fn local_value(&mut self, at: usize, spelling: Spelling) -> Parsed<Option<Term>> {
        let Some(local) = self.scope.find(&spelling).cloned() else { return Ok(None) };
        match (local.origin, &spelling) {
            (Origin::OutOfReach, _) => return Ok(None),
            (Origin::Argument, _) if !local.is_itself() => {
                self.note(at, local.reads.iter(), Cause::Argument)?;
                if let Spelling::Name(name) = &spelling {
                    let (word, symbols) = (self.symbols.word(name), self.symbols);
                    self.note(at, [name], Cause::Parameter)?;
                    self.note(at, symbols.is_created(word).then_some(name), Cause::Argument)?;
                }
            }
            (_, Spelling::Name(name)) => self.note_if_created(at, name)?,
            _ => {}
        }
        Ok(Some(local.value))
    }

    pub(super) fn dot(&mut self, at: usize, position: Option<usize>) -> Parsed<Term> {
        let is_clear = position.is_some() || self.scope.find(&Spelling::Dot(1)).is_none();
        let value = self.local_value(at, Spelling::Dot(position.unwrap_or(0)))?;
        let fault = || Fault::error(at, "this placeholder stands for no parameter");
        value.filter(|_| is_clear).ok_or_else(fault)
    }

    /// The variable that an assignment or a flow changes.
    pub(super) fn written_variable(&mut self, word: Word) -> Parsed<Name> {
        let name = self.symbols.name(word.text);
        self.check_bindable(word, self.scope.local(&name).is_some())?;
        self.used_by_program(word.at, &name)?;
        self.note_if_created(word.at, &name)?;
        Ok(name)
    }

    /// A program sees the state, so a local of the name that it uses must be that variable.
    pub(super) fn used_by_program(&mut self, at: usize, name: &Name) -> Parsed<()> {
        match self.scope.local(name) {
            Some(local) if local.is_itself() && local.origin == Origin::Binder => {}
            Some(local) if local.is_itself() => self.note(at, [name], Cause::Lent)?,
            None => self.globals.extend([name.clone()]),
            Some(_) => {
                let word = Word { at, text: name.as_str() };
                return Err(match self.scope.definition {
                    Some(definition) => fault(
                        word,
                        &format!(
                            "is a variable of a program in `{definition}`, \
                        but the arguments of this call give that name another meaning"
                        ),
                    ),
                    None => fault(
                        word,
                        "is both quantified and part of a rate here; rename the quantified variable",
                    ),
                });
            }
        }
        Ok(())
    }
}
