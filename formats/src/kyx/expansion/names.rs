//! Variables, constants, parameters and quantified names.

use super::Expander;
use crate::kyx::tree::{Expression, Meaning, Word};
use crate::source::{Fault, Parsed};
use dlcheck::syntax::{Formula, Name, Term, Variables};

/// The local names of the problem or of one definition's body. Later ones shadow earlier ones.
#[derive(Default)]
pub(super) struct Scope {
    pub locals: Vec<Local>,
    /// The declared variables that a definition's body mentions.
    pub globals: Variables,
}

#[derive(Clone)]
pub(super) struct Local {
    pub name: Option<Name>,
    pub value: Term,
    pub variables: Variables,
    pub is_parameter: bool,
}

impl Local {
    /// Whether this stands for the variable of its own name, so that a program may use that name.
    pub fn is_itself(&self) -> bool {
        self.name.as_ref().is_some_and(|name| self.value == Term::var(name))
    }
}

impl Scope {
    pub fn local(&self, name: &Name) -> Option<&Local> {
        self.locals.iter().rfind(|local| local.name.as_ref() == Some(name))
    }
}

pub(super) fn fault(word: Word, what: &str) -> Fault {
    Fault::error(word.at, format!("`{}` {what}", crate::source::shortened(word.text)))
}

impl Expander<'_> {
    /// The value of a parameter or of a quantified variable.
    pub(super) fn local_value(&mut self, at: usize, local: Local) -> Parsed<Term> {
        if local.is_parameter && !local.is_itself() {
            self.hide(at, local.variables, true)?;
        }
        Ok(local.value)
    }

    pub(super) fn placeholder(&mut self, at: usize, position: Option<usize>) -> Parsed<Term> {
        let mut parameters = self.scope.locals.iter().filter(|local| local.is_parameter);
        let parameter = match position {
            Some(position) => parameters.nth(position),
            None => parameters.next().filter(|_| parameters.next().is_none()),
        };
        let fault = || Fault::error(at, "this placeholder stands for no parameter");
        let parameter = parameter.ok_or_else(fault)?.clone();
        self.local_value(at, parameter)
    }

    /// Admits a name that has no declaration, where none is needed.
    pub(super) fn undeclared(&mut self, word: Word, is_constant: bool) -> Parsed<()> {
        if self.in_hint {
            if !self.symbols.are_inferred {
                self.unknown_in_hint
                    .get_or_insert_with(|| fault(word, "in this annotation is not declared"));
            }
            return Ok(());
        }
        if !self.symbols.are_inferred {
            return Err(fault(word, "is not declared"));
        }
        if *self.inferred.entry(word.text.into()).or_insert(is_constant) != is_constant {
            return Err(fault(word, "is used both as a constant, with `()`, and as a variable"));
        }
        Ok(())
    }

    /// Constants are variables that nothing binds, so this is what keeps them constant.
    fn check_bindable(&mut self, word: Word, is_local: bool) -> Parsed<()> {
        match self.symbols.get(word.text).map(|declaration| &declaration.meaning) {
            Some(Meaning::Variable) => Ok(()),
            Some(_) => Err(fault(word, "is declared under Definitions, so nothing may bind it")),
            None if self.symbols.is_built_in(word.text, false) => {
                Err(fault(word, "is imported, so nothing may bind it"))
            }
            None if is_local && !self.symbols.are_inferred => Ok(()),
            None => self.undeclared(word, false),
        }
    }

    /// The variable that an assignment or an ODE changes.
    pub(super) fn written_variable(&mut self, word: Word) -> Parsed<Name> {
        let name = self.symbols.name(word.text);
        let is_itself = self.scope.local(&name).map(Local::is_itself);
        self.check_bindable(word, is_itself.is_some())?;
        match is_itself {
            Some(false) => return Err(self.changed_parameter(word)),
            Some(true) => {}
            None => self.scope.globals.extend([name.clone()]),
        }
        Ok(name)
    }

    pub(super) fn changed_parameter(&self, word: Word) -> Fault {
        let (definition, name) = (self.active.last().unwrap_or(&""), word.text);
        let message = format!(
            "a program in `{definition}` uses the variable `{name}`, \
            but the arguments of this call give that name another meaning"
        );
        Fault::error(word.at, message)
    }

    pub(super) fn quantified(
        &mut self,
        word: Word,
        body: &Expression,
        bind: fn(&Name, &Formula) -> Formula,
    ) -> Parsed<Formula> {
        self.binding(word, |this, bound| Ok(bind(bound, &this.formula(body)?)))
    }

    /// Binds a variable, under a new name if it would capture part of an argument.
    pub(super) fn binding<V>(
        &mut self,
        word: Word,
        build: impl FnOnce(&mut Self, &Name) -> Parsed<V>,
    ) -> Parsed<V> {
        self.check_bindable(word, true)?;
        let name = self.symbols.name(word.text);
        let is_taken = |candidate: &Name| {
            let mut others = self.scope.locals.iter().filter(|it| it.name.as_ref() != Some(&name));
            others.any(|local| local.variables.contains(candidate))
        };
        let bound = match is_taken(&name) {
            true => self.symbols.fresh(word.text, |it| is_taken(it) || self.is_renamed(it)),
            false => name.clone(),
        };
        let variables = Variables::from([bound.clone()]);
        let value = Term::var(&bound);
        self.scope.locals.push(Local { name: Some(name), value, variables, is_parameter: false });
        let mark = self.hidden.len();
        let body = build(self, &bound);
        self.scope.locals.pop();
        let body = body?;
        self.check_capture(word.at, mark, &Variables::from([bound]))?;
        Ok(body)
    }

    /// Whether the statement uses this name for the model's own `abs`, `min` or `max`.
    fn is_renamed(&self, name: &Name) -> bool {
        ["abs", "min", "max"].iter().any(|word| self.symbols.name(word) == *name)
    }
}
