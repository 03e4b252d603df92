//! Changing and building programs.

use crate::source::Parsed;
use dlcheck::Hash;
use dlcheck::syntax::{Formula, FormulaKind as F, Program, ProgramForm as P};
use std::collections::HashMap;

type Change<'a> = dyn Fn(&Program, Program) -> Parsed<Program> + 'a;

/// Changes every program from the inside out.
pub struct Rewriting<'a> {
    /// Sees a program as it was, and with its parts changed.
    change: Box<Change<'a>>,
    programs: HashMap<Hash, Program>,
    formulas: HashMap<Hash, Formula>,
}

impl<'a> Rewriting<'a> {
    pub fn new(change: impl Fn(&Program, Program) -> Parsed<Program> + 'a) -> Self {
        Rewriting { change: Box::new(change), programs: HashMap::new(), formulas: HashMap::new() }
    }

    pub fn formula(&mut self, whole: &Formula) -> Parsed<Formula> {
        if let Some(known) = self.formulas.get(whole.hash()) {
            return Ok(known.clone());
        }
        let result = match whole.kind() {
            F::True | F::False | F::Compare(..) | F::Predicate(..) => whole.clone(),
            F::Not(p) => self.formula(p)?.negation(),
            F::And(p, q) => self.formula(p)?.and(&self.formula(q)?),
            F::Or(p, q) => self.formula(p)?.or(&self.formula(q)?),
            F::Imply(p, q) => self.formula(p)?.implies(&self.formula(q)?),
            F::Equiv(p, q) => self.formula(p)?.iff(&self.formula(q)?),
            F::Forall(x, p) => Formula::forall(x, &self.formula(p)?),
            F::Exists(x, p) => Formula::exists(x, &self.formula(p)?),
            F::Box(a, p) => Formula::boxed(&self.program(a)?, &self.formula(p)?),
            F::Diamond(a, p) => Formula::diamond(&self.program(a)?, &self.formula(p)?),
        };
        self.formulas.insert(*whole.hash(), result.clone());
        Ok(result)
    }

    pub fn program(&mut self, whole: &Program) -> Parsed<Program> {
        if let Some(known) = self.programs.get(whole.hash()) {
            return Ok(known.clone());
        }
        let rebuilt = Program::new(match whole.form() {
            P::Test(p) => P::Test(self.formula(p)?),
            P::Ode(equations, domain) => P::Ode(equations.clone(), self.formula(domain)?),
            P::Sequence(a, b) => P::Sequence(self.program(a)?, self.program(b)?),
            P::Choice(a, b) => P::Choice(self.program(a)?, self.program(b)?),
            P::Loop(a) => P::Loop(self.program(a)?),
            P::Dual(a) => P::Dual(self.program(a)?),
            atom => atom.clone(),
        });
        let result = (self.change)(whole, rebuilt)?;
        self.programs.insert(*whole.hash(), result.clone());
        Ok(result)
    }
}

/// The steps one after another. There must be some.
pub fn in_sequence(steps: Vec<P>) -> Program {
    let programs = steps.into_iter().rev().map(Program::new);
    programs.reduce(|rest, first| Program::new(P::Sequence(first, rest))).expect("there is a step")
}
