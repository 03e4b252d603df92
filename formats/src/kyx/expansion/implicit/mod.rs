//! Functions that are defined as the solution of an initial value problem.
//!
//! Such a function is a built-in one if it has that one's problem. Otherwise it is an undefined
//! symbol, and the statement assumes what the definition says of it.

mod system;

use super::Expander;
use super::names::fault;
use super::scope::{Local, Scope, Spelling};
use crate::bounds::allow;
use crate::kyx::tree::{Equation, Expression, InitialValueProblem, Meaning, Word};
use crate::kyx::tree::{Statement, StatementKind as S};
use crate::source::{Fault, Parsed};
use dlcheck::Limit;
use dlcheck::syntax::{Builtin, Formula, Name, Term, Variables};
use std::collections::BTreeMap;
use system::{Component, System};

/// Every entry looks at this many for its scripts, and they may all be shared.
const MOST_LISTED: usize = 64;

/// The implicit functions that have been read.
#[derive(Default)]
pub(super) struct Implicits {
    meanings: BTreeMap<Name, Option<Builtin>>,
    /// Those that are smooth on the whole line.
    total: Variables,
    hypotheses: Vec<Formula>,
}

impl Implicits {
    pub fn hypothesis(&self) -> Option<Formula> {
        system::conjunction(self.hypotheses.clone())
    }

    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.meanings.keys()
    }
}

type Parts<'t, 'a> = (Vec<(Word<'a>, &'t Expression<'a>)>, &'t [Equation<'a>]);

/// The assignments and the equations of `{x:=e; ... {x'=f, ...}}`.
fn parts<'t, 'a>(body: &'t Statement<'a>) -> Parsed<Parts<'t, 'a>> {
    let (mut pending, mut assignments) = (vec![body], Vec::new());
    while let Some(next) = pending.pop() {
        match &*next.kind {
            S::Sequence(first, rest) => pending.extend([rest, first]),
            S::Annotated(inner, _) => pending.push(inner),
            S::Assign(x, value) => assignments.push((*x, value)),
            S::Ode(equations, None) if pending.is_empty() => return Ok((assignments, equations)),
            _ => break,
        }
    }
    let form = "an implicit definition is the initial values, then an ODE with no domain, \
        as in `{{f:=1; t:=0;} {f'=f, t'=1}}`";
    Err(Fault::error(body.at, form))
}

impl<'a> Expander<'a> {
    /// The built-in function that an implicit one is, if it is one.
    pub(super) fn implicit(
        &mut self,
        word: Word,
        problem: &'a InitialValueProblem<'a>,
    ) -> Parsed<Option<Builtin>> {
        let name = self.symbols.name(word.text);
        if !self.implicits.meanings.contains_key(&name) {
            let first = problem.functions[0].text;
            if !self.active.insert(first) {
                return Err(fault(word, "is defined in terms of itself"));
            }
            let caller = (std::mem::take(&mut self.scope), std::mem::take(&mut self.globals));
            let system = self.with_own_notes(|this| this.system(problem));
            (self.scope, self.globals) = caller;
            self.active.remove(first);
            self.adopt(word.at, &system?.0)?;
        }
        Ok(self.implicits.meanings[&name])
    }

    fn adopt(&mut self, at: usize, system: &System) -> Parsed<()> {
        let builtins = system.builtins();
        if builtins.is_none() {
            let (hypothesis, is_total) = system.hypothesis(at, &self.implicits.total)?;
            self.spend(at, hypothesis.extent().size)?;
            self.implicits.hypotheses.push(hypothesis);
            allow(at, self.limits, Limit::Nesting, self.implicits.hypotheses.len() as u64)?;
            let functions = system.components.iter().map(|it| it.function.clone());
            self.implicits.total.extend(functions.filter(|_| is_total));
            self.beyond_other_logics = Some("an implicit function");
        }
        for (position, component) in system.components.iter().enumerate() {
            let builtin = builtins.as_ref().map(|all| all[position]);
            self.implicits.meanings.insert(component.function.clone(), builtin);
        }
        Ok(())
    }

    fn system(&mut self, problem: &'a InitialValueProblem<'a>) -> Parsed<System> {
        let InitialValueProblem { functions, time, body } = problem;
        let (starts, equations) = parts(body)?;
        let rates: Vec<_> = equations.iter().map(|(x, e)| (*x, e)).collect();
        let words: Vec<_> = functions.iter().chain([time]).copied().collect();
        let (starts, rates) = (in_order(&words, &starts)?, in_order(&words, &rates)?);
        let mut variables = Vec::new();
        for word in words.iter().chain([time]) {
            variables.push(self.unused_name(word.text, &variables));
        }
        let argument = variables.pop().expect("the time comes twice");

        let local = |(word, variable): (&Word, &Name)| {
            Local::argument(Spelling::Name(self.symbols.name(word.text)), &Term::var(variable))
        };
        let locals = words.iter().zip(&variables).map(local).collect();
        self.scope = Scope::of_definition(functions[0].text, locals);
        let starts = self.closed_terms(&starts, &[])?;
        let rates = self.closed_terms(&rates, &variables)?;

        let last = functions.len();
        if rates[last].as_ref().is_some_and(|rate| *rate != Term::natural(1)) {
            return Err(fault(*time, "is the argument, so its rate is 1"));
        }
        let component = |(position, word): (usize, &Word)| {
            let lacks = |what| fault(*word, &format!("has no {what} in its definition"));
            Ok(Component {
                function: self.symbols.name(word.text),
                variable: variables[position].clone(),
                start: starts[position].clone().ok_or_else(|| lacks("initial value"))?,
                rate: rates[position].clone().ok_or_else(|| lacks("equation"))?,
            })
        };
        Ok(System {
            components: functions.iter().enumerate().map(component).collect::<Parsed<_>>()?,
            time: variables[last].clone(),
            start: starts[last].clone().unwrap_or_else(|| Term::natural(0)),
            argument,
        })
    }

    /// Terms in which nothing varies but the given variables.
    fn closed_terms(
        &mut self,
        trees: &[Option<&Expression>],
        variables: &[Name],
    ) -> Parsed<Vec<Option<Term>>> {
        let mut closed = |tree: &Expression| {
            let term = self.term(tree)?;
            self.spend(tree.at, term.extent().size.saturating_mul(super::NODE_COST))?;
            match term.variables().iter().find(|x| !variables.contains(x) && !self.is_constant(x)) {
                None => Ok(term),
                Some(x) if !self.symbols.is_in_text(x) => {
                    Err(Fault::error(tree.at, "an initial value must be constant"))
                }
                Some(x) => {
                    let rule = "an implicit definition cannot depend on the variable";
                    Err(Fault::error(tree.at, format!("{rule} `{x}`")))
                }
            }
        };
        trees.iter().map(|tree| tree.map(&mut closed).transpose()).collect()
    }

    /// The implicit functions of the entry that are built-in ones, used or not.
    pub fn implicit_builtins(&mut self) -> Vec<(Name, Builtin)> {
        let mut found = Vec::new();
        for declaration in self.symbols.implicit_functions().take(MOST_LISTED) {
            if let Meaning::Implicit(problem) = &declaration.meaning
                && let Ok(Some(builtin)) = self.hint(0, |it| it.implicit(declaration.name, problem))
            {
                found.push((self.symbols.name(declaration.name.text), builtin));
            }
        }
        found
    }
}

/// What `given` has for each of the words, which must be all that it is about.
fn in_order<'t, 'a>(
    words: &[Word],
    given: &[(Word, &'t Expression<'a>)],
) -> Parsed<Vec<Option<&'t Expression<'a>>>> {
    let mut found = vec![None; words.len()];
    for (word, tree) in given {
        let Some(position) = words.iter().position(|it| it.text == word.text) else {
            return Err(fault(*word, "is neither a function of this definition nor its argument"));
        };
        if found[position].replace(*tree).is_some() {
            return Err(fault(*word, "comes twice in this definition"));
        }
    }
    Ok(found)
}
