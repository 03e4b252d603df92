//! Definitions that stay folded in a goal, and the formulas that the checker sees in their place.
//!
//! Folded formulas use the checker's syntax. A defined predicate is a `Predicate`, a function an
//! `Apply`, a constant a `Var`, and the program symbol `a` is `Test(Predicate(a, []))`.

use crate::pending::{assigned_value, is_marker};
use crate::unused_name;
use dlcert_algebra::rebuild::Rebuild;
use dlcert_algebra::shape::names;
use dlcheck::Rule;
use dlcheck::syntax::{
    Formula, FormulaKind as F, Name, Program, ProgramForm as P, Term, TermKind as T,
};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::{Mutex, PoisonError};

/// A definition that expands to more nodes than this is left undefined.
const LARGEST_BODY: u64 = 2_000_000;

#[derive(Clone, Debug)]
pub enum Body {
    Term(Term),
    Formula(Formula),
    Program(Program),
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub parameters: Vec<Name>,
    pub body: Body,
}

/// By default nothing is folded and no assignment is pending, so a formula is its own meaning.
#[derive(Debug, Default)]
pub struct Definitions {
    table: Option<BTreeMap<Name, Definition>>,
    meanings: Mutex<HashMap<Formula, Formula>>,
}

impl Definitions {
    /// Leaves out those that are recursive or huge.
    pub fn new(given: impl IntoIterator<Item = (Name, Definition)>) -> Definitions {
        let mut waiting: BTreeMap<Name, Definition> = given.into_iter().collect();
        let (mut table, mut sizes) = (BTreeMap::new(), HashMap::<Name, u64>::new());
        let calls: HashMap<Name, Vec<Name>> =
            waiting.iter().map(|(name, it)| (name.clone(), it.calls(&waiting))).collect();
        let is_ready = |name: &Name, sizes: &HashMap<Name, u64>| {
            calls[name].iter().all(|callee| sizes.contains_key(callee))
        };
        while let Some(name) = waiting.keys().find(|name| is_ready(name, &sizes)).cloned() {
            let Some(definition) = waiting.remove(&name) else { break };
            let own = definition.as_formula().extent().size;
            let size = calls[&name].iter().fold(own, |sum, it| sum.saturating_add(sizes[it]));
            if size <= LARGEST_BODY {
                sizes.insert(name.clone(), size);
                table.insert(name, definition);
            }
        }
        Definitions { table: Some(table), meanings: Mutex::default() }
    }

    /// These definitions and more, which take the place of any of the same name.
    pub fn with(&self, more: impl IntoIterator<Item = (Name, Definition)>) -> Definitions {
        Definitions::new(self.table.clone().into_iter().flatten().chain(more))
    }

    /// Whether every formula is its own meaning.
    pub fn is_plain(&self) -> bool {
        self.table.is_none()
    }

    pub fn get(&self, name: &Name) -> Option<&Definition> {
        self.table.as_ref()?.get(name)
    }

    /// The defined names that a formula shows.
    pub fn used_by(&self, formula: &Formula) -> BTreeSet<Name> {
        symbols(formula).into_iter().filter(|name| self.get(name).is_some()).collect()
    }

    /// The name of a defined program symbol.
    pub fn program_symbol<'p>(&self, program: &'p Program) -> Option<&'p Name> {
        let P::Test(test) = program.form() else { return None };
        let F::Predicate(name, _) = test.kind() else { return None };
        matches!(self.get(name)?.body, Body::Program(_)).then_some(name)
    }

    /// The formula as the checker sees it.
    pub fn meaning(&self, formula: &Formula) -> Formula {
        if self.is_plain() { formula.clone() } else { self.opening(None).formula(formula) }
    }

    pub fn meaning_of_term(&self, term: &Term) -> Term {
        if self.is_plain() { term.clone() } else { self.opening(None).term(term) }
    }

    pub fn meaning_of_program(&self, program: &Program) -> Program {
        if self.is_plain() { program.clone() } else { self.opening(None).program(program) }
    }

    pub fn meaning_of_rule(&self, rule: &Rule) -> Rule {
        if self.is_plain() { rule.clone() } else { self.opening(None).rule(rule) }
    }

    /// A formula of the same meaning, in which the `wanted` names are replaced by their bodies.
    pub fn expanded(&self, formula: &Formula, wanted: &dyn Fn(&Name) -> bool) -> Formula {
        self.refolded(&self.opened(formula, wanted), &self.meaning(formula))
    }

    pub(crate) fn opened(&self, formula: &Formula, wanted: &dyn Fn(&Name) -> bool) -> Formula {
        self.opening(Some(wanted)).formula(formula)
    }

    fn opening<'a>(&'a self, wanted: Option<&'a dyn Fn(&Name) -> bool>) -> Opening<'a> {
        Opening { definitions: self, wanted, values: Vec::new() }
    }
}

impl Definition {
    fn as_formula(&self) -> Formula {
        match &self.body {
            Body::Term(term) => term.compare_zero(dlcheck::syntax::Relation::Eq),
            Body::Formula(formula) => formula.clone(),
            Body::Program(program) => Formula::boxed(program, &Formula::truth(true)),
        }
    }

    fn calls(&self, defined: &BTreeMap<Name, Definition>) -> Vec<Name> {
        let is_call = |name: &Name| defined.contains_key(name) && !self.parameters.contains(name);
        symbols(&self.as_formula()).into_iter().filter(is_call).collect()
    }
}

/// Each occurrence of a variable, function, predicate or program symbol.
pub fn symbols(formula: &Formula) -> Vec<Name> {
    struct Symbols(Vec<Name>);
    impl Rebuild for Symbols {
        fn term(&mut self, term: &Term) -> Term {
            if let T::Var(name) | T::Apply(name, _) = term.kind() {
                self.0.push(name.clone());
            }
            self.term_parts(term)
        }

        fn formula(&mut self, formula: &Formula) -> Formula {
            if let F::Predicate(name, _) = formula.kind() {
                self.0.push(name.clone());
            }
            self.formula_parts(formula)
        }

        fn binder(&mut self, name: &Name) -> Name {
            self.0.push(name.clone());
            name.clone()
        }
    }
    let mut found = Symbols(Vec::new());
    found.formula(formula);
    found.0
}

/// Replaces defined names by their bodies.
struct Opening<'a> {
    definitions: &'a Definitions,
    /// `None` stands for all names, and drops the marks of pending assignments too.
    wanted: Option<&'a dyn Fn(&Name) -> bool>,
    /// The parameters and bound names of the body that is being copied.
    values: Vec<(Name, Term)>,
}

impl<'a> Opening<'a> {
    fn value(&self, name: &Name) -> Option<&Term> {
        self.values.iter().rfind(|(own, _)| own == name).map(|(_, value)| value)
    }

    fn call(&mut self, name: &Name, arguments: &[Term]) -> Option<(&'a Body, Opening<'a>)> {
        let definition = self.definitions.get(name)?;
        let is_wanted = self.wanted.is_none_or(|wanted| wanted(name));
        if !is_wanted || definition.parameters.len() != arguments.len() {
            return None;
        }
        let values = definition.parameters.iter().cloned().zip(self.terms(arguments)).collect();
        Some((&definition.body, Opening { values, ..*self }))
    }

    /// Renames the bound variable if it would capture part of an argument.
    fn quantified(&mut self, whole: &Formula, bound: &Name, body: &Formula) -> (Name, Formula) {
        let captures = |name: &Name| {
            self.values.iter().any(|(own, value)| own != bound && value.mentions(name))
        };
        let name = match captures(bound) {
            true => {
                let used = names(whole);
                unused_name(bound.as_str(), |name| captures(name) || used.contains(name))
            }
            false => bound.clone(),
        };
        self.values.push((bound.clone(), Term::var(&name)));
        let body = self.formula(body);
        self.values.pop();
        (name, body)
    }

    fn open(&mut self, formula: &Formula) -> Formula {
        match formula.kind() {
            F::Predicate(name, arguments) => match self.call(name, arguments) {
                Some((Body::Formula(body), mut inside)) => inside.formula(body),
                _ => self.formula_parts(formula),
            },
            F::Forall(bound, body) if !self.values.is_empty() => {
                let (name, body) = self.quantified(formula, bound, body);
                Formula::forall(&name, &body)
            }
            F::Exists(bound, body) if !self.values.is_empty() => {
                let (name, body) = self.quantified(formula, bound, body);
                Formula::exists(&name, &body)
            }
            _ => self.formula_parts(formula),
        }
    }
}

impl Rebuild for Opening<'_> {
    fn term(&mut self, term: &Term) -> Term {
        let (name, arguments) = match term.kind() {
            T::Var(name) => match self.value(name) {
                Some(value) => return value.clone(),
                None => (name, &[][..]),
            },
            _ if is_marker(term) && self.wanted.is_none() => {
                return self.term(assigned_value(term));
            }
            T::Apply(name, arguments) => (name, &arguments[..]),
            _ => return self.term_parts(term),
        };
        match self.call(name, arguments) {
            Some((Body::Term(body), mut inside)) => inside.term(body),
            _ => self.term_parts(term),
        }
    }

    fn formula(&mut self, formula: &Formula) -> Formula {
        if self.wanted.is_some() || !self.values.is_empty() {
            return self.open(formula);
        }
        let meanings = || self.definitions.meanings.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = meanings().get(formula) {
            return known.clone();
        }
        let (meanings, meaning) = (&self.definitions.meanings, self.open(formula));
        let mut meanings = meanings.lock().unwrap_or_else(PoisonError::into_inner);
        meanings.insert(formula.clone(), meaning.clone());
        meaning
    }

    fn program(&mut self, program: &Program) -> Program {
        let called = self.definitions.program_symbol(program).and_then(|name| self.call(name, &[]));
        match called {
            Some((Body::Program(body), mut inside)) => inside.program(body),
            _ => self.program_parts(program),
        }
    }

    fn binder(&mut self, name: &Name) -> Name {
        match self.value(name).map(Term::kind) {
            Some(T::Var(other)) => other.clone(),
            _ => name.clone(),
        }
    }
}
