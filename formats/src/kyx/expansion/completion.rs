//! What can only be spelt out once the whole problem is known: the programs that have no
//! definition, the primes that ODEs set, and what is assumed of implicit functions.

use super::{Expander, primes};
use crate::bounds::admit;
use crate::source::{Fault, Parsed};
use dlcheck::Hash;
use dlcheck::record::{Field, names};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Program, ProgramForm as P};
use std::collections::HashMap;

impl Expander<'_> {
    pub(super) fn completed(&mut self, at: usize, problem: Formula) -> Parsed<Formula> {
        self.check_logic(at)?;
        if self.beyond_other_logics.is_none() {
            return Ok(problem);
        }
        let mut statement = problem.clone();
        if let Some(rewriting) = self.unknown_programs_spelt_out(at, &statement)? {
            statement = self.rewritten(at, &statement, rewriting)?;
        }
        let primed = |p: &Formula| {
            let mut all = names(&Field::Formula(p.clone()));
            all.retain(Name::is_primed);
            all
        };
        if !primed(&statement).is_empty() {
            statement = self.rewritten(at, &statement, primes::rates_into_domains(at))?;
            let rewriting = primes::assignments_after_odes(primed(&statement));
            statement = self.rewritten(at, &statement, rewriting)?;
        }
        self.findings.spelt_out = (statement != problem).then(|| statement.clone());
        self.findings.assumed = self.implicits.hypothesis();
        let assumed = self.findings.assumed.as_ref();
        admit(at, self.limits, assumed.map_or(statement.clone(), |it| it.implies(&statement)))
    }

    pub(super) fn check_logic(&self, at: usize) -> Parsed<()> {
        match (self.beyond_other_logics, self.lifting.logic) {
            (Some(feature), Some(logic)) => {
                Err(Fault::unsupported(at, format!("{feature} in {}", logic.name())))
            }
            _ => Ok(()),
        }
    }

    /// Each annotation stays with its loop or its ODE.
    fn rewritten(&mut self, at: usize, p: &Formula, mut rewriting: Rewriting) -> Parsed<Formula> {
        self.spend(at, p.extent().size.saturating_mul(10))?;
        let result = admit(at, self.limits, rewriting.formula(p)?)?;
        for annotation in &mut self.findings.annotations {
            let new = rewriting.program(&annotation.program)?;
            annotation.program = match (annotation.program.form(), new.form()) {
                (P::Ode(..), P::Sequence(ode, _)) => ode.clone(),
                _ => new,
            };
        }
        Ok(result)
    }
}

type Change<'a> = dyn Fn(&Program, Program) -> Parsed<Program> + 'a;

/// Changes every program from the inside out.
pub(super) struct Rewriting<'a> {
    /// Sees a program as it was, and with its parts changed.
    change: Box<Change<'a>>,
    programs: HashMap<Hash, Program>,
    formulas: HashMap<Hash, Formula>,
}

impl<'a> Rewriting<'a> {
    pub fn new(change: impl Fn(&Program, Program) -> Parsed<Program> + 'a) -> Self {
        Rewriting { change: Box::new(change), programs: HashMap::new(), formulas: HashMap::new() }
    }

    fn formula(&mut self, whole: &Formula) -> Parsed<Formula> {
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

    fn program(&mut self, whole: &Program) -> Parsed<Program> {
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
pub(super) fn in_sequence(steps: Vec<P>) -> Program {
    let programs = steps.into_iter().rev().map(Program::new);
    programs.reduce(|rest, first| Program::new(P::Sequence(first, rest))).expect("there is a step")
}
