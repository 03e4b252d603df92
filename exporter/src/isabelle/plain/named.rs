//! The model's definitions, and the bodies of loops, as definitions of HOL.

use super::formulas::State;
use super::hol::{Free, Hol, LAMBDA};
use super::writing::quoted;
use super::{LARGEST, Translator};
use crate::theory::Block;
use dlcheck::record::Field;
use dlcheck::syntax::{Name, Program, Term};

/// A constant that has been defined, and what it takes.
#[derive(Clone)]
pub(super) struct Constant {
    name: String,
    formals: Vec<Free>,
}

impl Constant {
    fn applied(&self, actual: impl Fn(&Free) -> Hol) -> Hol {
        Hol::word(&self.name).applied(self.formals.iter().map(actual))
    }
}

impl Translator<'_> {
    /// A use of a constant, function or predicate of the model.
    pub(super) fn used(
        &mut self,
        (position, arguments): (usize, Vec<Term>),
        parameters: &[Name],
        state: &State,
    ) -> Option<Hol> {
        let own = &self.definitions.used[position].parameters;
        let arguments = self.terms(&arguments, parameters, state)?;
        Some(self.constant(position)?.applied(|formal| match formal {
            Free::Parameter(x) if let Some(index) = own.iter().position(|it| it == x) => {
                arguments[index].clone()
            }
            _ => state.get(formal.clone()),
        }))
    }

    /// That a program of the model can go from one state to the other.
    pub(super) fn called(&mut self, position: usize, start: &State, end: &State) -> Option<Hol> {
        Some(self.constant(position)?.applied(|formal| match formal {
            Free::Outcome(x) => end.value(x),
            _ => start.get(formal.clone()),
        }))
    }

    fn constant(&mut self, position: usize) -> Option<Constant> {
        if let Some(known) = self.constants.get(&position) {
            return Some(known.clone());
        }
        let (defined, start) = (&self.definitions.used[position], State::default());
        let parameters = &defined.parameters;
        let first: Vec<_> = parameters.iter().cloned().map(Free::Parameter).collect();
        let (body, last, result) = match &defined.source.body {
            Field::Term(e) => (self.term(e, parameters, &start)?, Vec::new(), "real"),
            Field::Formula(p) => (self.formula(p, parameters, &start)?, Vec::new(), "bool"),
            Field::Program(a) => {
                let written = self.definitions.written(a);
                let last: Vec<_> = written.iter().cloned().map(Free::Outcome).collect();
                let end = start.with(written.iter().zip(last.iter().cloned().map(Hol::free)));
                (self.runs(a, &[], &start, &end)?, last, "bool")
            }
            _ => return None,
        };
        let constant =
            self.define(self.model_names[position].clone(), [first, last], result, &body)?;
        self.constants.insert(position, constant.clone());
        Some(constant)
    }

    /// One round of a loop, as a relation between tuples of the variables that it writes.
    pub(super) fn round(
        &mut self,
        body: &Program,
        parameters: &[Name],
        state: &State,
    ) -> Option<Hol> {
        let key = (*body.hash(), parameters.to_vec(), self.operators);
        if !self.rounds.contains_key(&key) {
            let written = self.definitions.written(body);
            let (before, start) = self.outcome(&written, &State::default(), false);
            let (after, end) = self.outcome(&written, &start, false);
            let relation = self.runs(body, parameters, &start, &end)?;
            let relation = relation.under(LAMBDA, vec![before, after], None);
            let tuple = vec!["real"; written.len()].join(r" \<times> ");
            let tuple = if written.is_empty() { "unit" } else { &tuple };
            let result = format!(r"{tuple} \<Rightarrow> {tuple} \<Rightarrow> bool");
            let name = format!("loop_body_{}", self.rounds.len() + 1);
            let constant = self.define(name, Default::default(), &result, &relation)?;
            self.rounds.insert(key.clone(), constant);
        }
        Some(self.rounds[&key].applied(|formal| state.get(formal.clone())))
    }

    /// Whatever else is free in the body is taken between the first and the last arguments.
    fn define(
        &mut self,
        name: String,
        [first, last]: [Vec<Free>; 2],
        result: &str,
        body: &Hol,
    ) -> Option<Constant> {
        (body.0.size <= LARGEST).then_some(())?;
        let others =
            body.frees().into_iter().filter(|it| !first.contains(it) && !last.contains(it));
        let formals: Vec<Free> = first.iter().cloned().chain(others).chain(last.clone()).collect();
        let mut names = self.names.with(&formals);
        let types: String = formals.iter().map(argument_type).collect();
        let arguments: String = formals.iter().map(|it| format!(" {}", names.of(it))).collect();
        let fixed: String = formals.iter().map(|it| format!(" {}", quoted(names.of(it)))).collect();
        let fixed = if formals.is_empty() { fixed } else { format!("\n  for{fixed}") };
        let (equals, lowest) =
            if result == "bool" { (r"\<longleftrightarrow>", 26) } else { ("=", 51) };
        let head = Block::text(format!("{name}{arguments} {equals}"));
        let equation = Block::joined(vec![head, names.write(lowest, body)], "");
        self.text += &format!(
            "definition {} :: \"{types}{result}\" where\n  \"{}\"{fixed}\n\n",
            quoted(&name),
            equation.render(3)
        );
        self.facts.push(format!("{name}_def"));
        Some(Constant { name, formals })
    }
}

fn argument_type(formal: &Free) -> String {
    match formal.hol_type() {
        function if function.contains(' ') => format!(r"({function}) \<Rightarrow> "),
        simple => simple + r" \<Rightarrow> ",
    }
}
