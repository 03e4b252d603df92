//! What the variables and undefined symbols of a lemma stand for, found by matching.

use dlcert_algebra::rebuild::{Rebuild, Replacing};
use dlcert_algebra::shape::{modality, names, subformulas};
use dlcert_formats::Proof;
use dlcert_goal::{Failure, Part};
use dlcert_tactics::substitution::instance_of_proof;
use dlcheck::syntax::{
    Formula, FormulaKind as F, Name, ProgramForm as P, Term, TermKind as T, Variables,
};
use std::collections::BTreeMap;
use std::mem::discriminant;

/// The first place where a lemma and a goal differ.
pub struct Mismatch {
    pub lemma: String,
    pub goal: String,
}

#[derive(Clone)]
pub struct Instance {
    /// All names of the lemma's statement, and those of them that it binds.
    names: Variables,
    bound: Variables,
    values: BTreeMap<Name, Term>,
    /// For a function or predicate, a body and the terms that stand for its parameters in that.
    symbols: BTreeMap<Name, (Vec<Term>, Part)>,
    /// How many nodes have been matched.
    pub matched: usize,
}

impl Instance {
    pub fn identity(statement: &Formula) -> Instance {
        let bound = subformulas(statement).into_iter().flat_map(|part| {
            match (part.kind(), modality(part)) {
                (F::Forall(x, _) | F::Exists(x, _), _) => Variables::from([x.clone()]),
                (_, program) => program.map(|(program, _)| program.written()).unwrap_or_default(),
            }
        });
        let (values, symbols) = (BTreeMap::new(), BTreeMap::new());
        Instance { names: names(statement), bound: bound.collect(), values, symbols, matched: 0 }
    }

    pub fn of_proof(&self, proof: &Proof) -> Result<Proof, Failure> {
        let is_identity =
            self.symbols.is_empty() && self.values.iter().all(|(x, value)| Term::var(x) == *value);
        if is_identity {
            return Ok(proof.clone());
        }
        instance_of_proof(proof, &mut self.clone()).map_err(|cause| {
            Failure::inapplicable(format!("the lemma's proof does not carry over: {cause}"))
        })
    }

    /// Symbols come last, when the variables in their arguments are known.
    pub fn fit(&mut self, lemma: &Formula, goal: &Formula) -> Result<(), Mismatch> {
        let mut calls = Vec::new();
        self.fit_part(&Part::Formula(lemma.clone()), &Part::Formula(goal.clone()), &mut calls)?;
        for (name, arguments, body) in calls {
            let parameters = self.terms(&arguments);
            let is_itself =
                head(&body).is_some_and(|(other, given)| *other == name && *given == parameters);
            if !is_itself {
                self.symbols.entry(name).or_insert((parameters, body));
            }
        }
        let instance = self.formula(lemma);
        first_difference(&Part::Formula(instance), &Part::Formula(goal.clone())).map_or(Ok(()), Err)
    }

    fn fit_part(
        &mut self,
        lemma: &Part,
        goal: &Part,
        calls: &mut Vec<(Name, Vec<Term>, Part)>,
    ) -> Result<(), Mismatch> {
        let mismatch = || Mismatch { lemma: text(lemma), goal: text(goal) };
        self.matched += 1;
        if let (Part::Term(variable), Part::Term(value)) = (lemma, goal)
            && let T::Var(x) = variable.kind()
        {
            let may_stand = !self.bound.contains(x) || matches!(value.kind(), T::Var(_));
            let fits =
                may_stand && self.values.entry(x.clone()).or_insert_with(|| value.clone()) == value;
            return if fits { Ok(()) } else { Err(mismatch()) };
        }
        if let Some((name, arguments)) = head(lemma) {
            calls.push((name.clone(), arguments.clone(), goal.clone()));
            if head(goal).is_none_or(|(other, _)| other != name) {
                return Ok(());
            }
        }
        let (own, given) = (inner_parts(lemma), inner_parts(goal));
        if !same_operator(lemma, goal) || own.len() != given.len() {
            return Err(mismatch());
        }
        own.iter().zip(&given).try_for_each(|(own, given)| self.fit_part(own, given, calls))
    }

    fn call(&mut self, name: &Name, arguments: &[Term]) -> Option<Part> {
        let (parameters, body) = self.symbols.get(name)?.clone();
        let values = self.terms(arguments);
        let mut filling = Replacing(|term: &Term| {
            values.get(parameters.iter().position(|it| it == term)?).cloned()
        });
        match body {
            Part::Term(term) => Some(Part::Term(filling.term(&term))),
            Part::Formula(formula) => Some(Part::Formula(filling.formula(&formula))),
            Part::Program(_) => None,
        }
    }

    /// A name that only the lemma's proof has, or that it binds, makes way for the goal's.
    fn value(&self, name: &Name) -> Term {
        let is_taken = || self.values.values().any(|value| value.mentions(name));
        let aside = || Name::new(&format!("Lemma0{name}")).map(|name| Term::var(&name));
        let gives_way = (!self.names.contains(name) || self.bound.contains(name)) && is_taken();
        self.values
            .get(name)
            .cloned()
            .or_else(|| gives_way.then(aside)?)
            .unwrap_or_else(|| Term::var(name))
    }
}

impl Rebuild for Instance {
    fn term(&mut self, term: &Term) -> Term {
        match term.kind() {
            T::Var(name) => self.value(name),
            T::Apply(name, arguments)
                if let Some(Part::Term(body)) = self.call(name, arguments) =>
            {
                body
            }
            _ => self.term_parts(term),
        }
    }

    fn formula(&mut self, formula: &Formula) -> Formula {
        match formula.kind() {
            F::Predicate(name, arguments)
                if let Some(Part::Formula(body)) = self.call(name, arguments) =>
            {
                body
            }
            _ => self.formula_parts(formula),
        }
    }

    fn binder(&mut self, name: &Name) -> Name {
        if let T::Var(other) = self.value(name).kind() { other.clone() } else { name.clone() }
    }
}

fn head(part: &Part) -> Option<(&Name, &Vec<Term>)> {
    match part {
        Part::Term(term) if let T::Apply(name, arguments) = term.kind() => Some((name, arguments)),
        Part::Formula(formula) if let F::Predicate(name, arguments) = formula.kind() => {
            Some((name, arguments))
        }
        _ => None,
    }
}

/// The operands, after the variables that the node binds and the rates of an ODE.
fn inner_parts(part: &Part) -> Vec<Part> {
    let own: Vec<Term> = match part {
        Part::Formula(formula) if let F::Forall(x, _) | F::Exists(x, _) = formula.kind() => {
            vec![Term::var(x)]
        }
        Part::Program(program) => match program.form() {
            P::Assign(x, _) | P::AssignAny(x) => vec![Term::var(x)],
            P::Ode(equations, _) => {
                equations.iter().flat_map(|(x, rate)| [Term::var(x), rate.clone()]).collect()
            }
            _ => Vec::new(),
        },
        _ => Vec::new(),
    };
    own.into_iter().map(Part::Term).chain(part.operands().into_iter().flatten()).collect()
}

fn same_operator(one: &Part, other: &Part) -> bool {
    match (one, other) {
        (Part::Term(a), Part::Term(b)) => match (a.kind(), b.kind()) {
            (T::Num(_) | T::Var(_), _) => a == b,
            (T::Pow(_, m), T::Pow(_, n)) | (T::Root(_, m), T::Root(_, n)) => m == n,
            (a, b) => discriminant(a) == discriminant(b),
        },
        (Part::Formula(p), Part::Formula(q)) => match (p.kind(), q.kind()) {
            (F::Compare(r, ..), F::Compare(s, ..)) => r == s,
            (p, q) => discriminant(p) == discriminant(q),
        },
        (Part::Program(a), Part::Program(b)) => discriminant(a.form()) == discriminant(b.form()),
        _ => false,
    }
}

fn first_difference(lemma: &Part, goal: &Part) -> Option<Mismatch> {
    let pairs = inner_parts(lemma).into_iter().zip(inner_parts(goal));
    let below = || pairs.into_iter().find_map(|(own, given)| first_difference(&own, &given));
    let here = || Mismatch { lemma: text(lemma), goal: text(goal) };
    (lemma != goal).then(|| same_operator(lemma, goal).then(below).flatten().unwrap_or_else(here))
}

fn text(part: &Part) -> String {
    match part {
        Part::Term(term) => term.to_string(),
        Part::Formula(formula) => formula.to_string(),
        Part::Program(program) => program.to_string(),
    }
}
