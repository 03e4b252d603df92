//! SdL programs.

use super::pairs;
use crate::kyx::expansion::Expander;
use crate::kyx::expansion::names::fault;
use crate::kyx::tree::{Equation, Expression, Statement, Word};
use crate::source::Parsed;
use dlcheck::logics::Logic;
use dlcheck::record::Field;
use dlcheck::syntax::{Program, Term, Variables};

impl Expander<'_> {
    pub(super) fn uniform(&mut self, at: usize, word: Word) -> Parsed<Program> {
        let variable = self.written_variable(word)?;
        let record = vec![Field::Word("uniform"), Field::text(&variable)];
        self.program_stand_in(at, Logic::Sdl, record, Variables::from([variable]))
    }

    pub(super) fn mix(
        &mut self,
        at: usize,
        branches: &[(Expression, Statement)],
    ) -> Parsed<Program> {
        let (mut record, mut written) = (vec![Field::Word("mix")], Variables::new());
        for (weight, branch) in branches {
            let (weight, branch) = (self.term(weight)?, self.program(branch)?);
            written.extend(branch.written());
            record.extend([Field::Term(weight), Field::Program(branch)]);
        }
        self.program_stand_in(at, Logic::Sdl, record, written)
    }

    pub(super) fn sde(
        &mut self,
        at: usize,
        increments: &[(Word, Vec<Equation>)],
        domain: Option<&Expression>,
    ) -> Parsed<Program> {
        let (mut evolving, mut nodes) = (Variables::new(), Vec::new());
        for (word, summands) in increments {
            let variable = self.written_variable(*word)?;
            if !evolving.insert(variable.clone()) {
                return Err(fault(*word, "has two increments in this flow"));
            }
            let (mut drift, mut noises, mut seen) =
                (Term::natural(0), Vec::new(), Variables::new());
            for (driver, coefficient) in summands {
                let (name, coefficient) = (self.symbols.name(driver.text), self.term(coefficient)?);
                if !seen.insert(name.clone()) {
                    return Err(fault(*driver, "drives this increment twice"));
                }
                match driver.text {
                    "t" => drift = coefficient,
                    _ => noises.push((name, coefficient)),
                }
            }
            let record = vec![
                Field::Word("increment"),
                Field::text(&variable),
                Field::Term(drift),
                pairs(&noises),
            ];
            nodes.push(self.construct(at, Logic::Sdl, record)?);
        }
        let domain = self.domain(domain)?;
        let record = vec![Field::Word("sde"), Field::List(nodes), Field::Formula(domain)];
        self.program_stand_in(at, Logic::Sdl, record, evolving)
    }
}
