//! How a law is stated and derived, in the notation of models.

use super::laws::Law;
use dlcert_algebra::rebuild::{Rebuild, map_operands};
use dlcert_formats::{parse_formula, parse_term};
use dlcheck::syntax::{Builtin, Formula, Name, Term, TermKind as T};

/// A law, with a term for each of its variables in their alphabetical order, between commas.
pub(super) type Use = (Law, String);

/// The statement follows by arithmetic from the uses, the checker's facts and, if there is one, the flow.
pub(super) struct Recipe {
    pub statement: String,
    pub uses: Vec<Use>,
    /// The terms whose `define` fact is needed, besides the values at zero.
    pub defined: Vec<&'static str>,
    pub flow: Option<Flow>,
}

/// The statement's conclusion holds where the variable has the value `from`, and is kept from there.
pub(super) struct Flow {
    pub variable: &'static str,
    pub from: &'static str,
    pub cofactor: String,
    /// What is needed at the values in between.
    pub uses: Vec<Use>,
}

pub(super) fn law(statement: impl Into<String>) -> Recipe {
    Recipe { statement: statement.into(), uses: Vec::new(), defined: Vec::new(), flow: None }
}

impl Recipe {
    pub fn by(mut self, law: impl Into<Law>, arguments: impl Into<String>) -> Recipe {
        self.uses.push((law.into(), arguments.into()));
        self
    }

    pub fn defining(mut self, term: &'static str) -> Recipe {
        self.defined.push(term);
        self
    }

    pub fn along(self, variable: &'static str, from: &'static str, cofactor: &str) -> Recipe {
        let flow = Flow { variable, from, cofactor: cofactor.into(), uses: Vec::new() };
        Recipe { flow: Some(flow), ..self }
    }

    pub fn during(mut self, law: impl Into<Law>, arguments: &str) -> Recipe {
        let law = law.into();
        self.flow.iter_mut().for_each(|flow| flow.uses.push((law.clone(), arguments.into())));
        self
    }
}

/// A function's name as models write it.
pub(super) fn spelling(f: Builtin) -> String {
    f.name().as_str().trim_start_matches('\\').into()
}

pub(super) fn formula(text: &str) -> Option<Formula> {
    Some(Importing.formula(&parse_formula(text).ok()?))
}

pub(super) fn term(text: &str) -> Option<Term> {
    Some(Importing.term(&parse_term(text).ok()?))
}

pub(super) fn terms(text: &str) -> Option<Vec<Term>> {
    text.split(',').filter(|part| !part.is_empty()).map(term).collect()
}

/// Gives the names of the built-in functions their meaning.
struct Importing;

impl Rebuild for Importing {
    fn term(&mut self, term: &Term) -> Term {
        let term = map_operands(term, |operand| self.term(operand));
        let find = |name: &Name, arity| Builtin::find(&format!("\\{name}"), arity);
        let found = match term.kind() {
            T::Var(name) => find(name, 0).map(|f| f.of(&[])),
            T::Apply(name, at) => find(name, at.len()).map(|f| f.of(&Vec::from_iter(at))),
            _ => None,
        };
        found.unwrap_or(term)
    }
}
