//! Programs of DAL and dTL as plain programs, so that the rules of dL for loops apply to them.

use super::dal::Constraint;
use super::reduction::{Reduction, assign, sequence, test};
use super::{parts, refuse};
use crate::Reason;
use crate::record::Field::{self, List, Word};
use crate::syntax::read::equations;
use crate::syntax::{Equations, Formula, Program, ProgramForm as P, Term};

impl Reduction<'_, '_> {
    /// A program with the same runs, but for names of the reduction's own, which it writes before it
    /// reads them. Where `some_runs` will do, a flow becomes the ODEs that the advice steers it to.
    pub fn lowered(&mut self, program: &Field, some_runs: bool) -> Result<Program, Reason> {
        let mut inner = |a| self.lowered(a, some_runs);
        let record = parts(program);
        let lowered = match (record.as_slice(), program) {
            (_, Field::Program(a)) => return Ok(a.clone()),
            ([Word("sequence"), a, b], _) => Program::new(P::Sequence(inner(a)?, inner(b)?)),
            ([Word("choice"), a, b], _) => Program::new(P::Choice(inner(a)?, inner(b)?)),
            ([Word("loop"), a], _) => Program::new(P::Loop(inner(a)?)),
            ([Word("assign_all"), List(pairs)], _) => {
                self.at_once(Vec::new(), equations(pairs)?)?
            }
            ([Word(word), List(inputs), List(pairs), Field::Formula(q)], _) => {
                let constraint = Constraint::new(inputs, pairs, q, &Formula::truth(true))?;
                if *word == "jump" {
                    let chosen = constraint.inputs.iter().map(|u| P::AssignAny(u.clone()));
                    let start = chosen.map(Program::new).chain([test(q.clone())]).collect();
                    let mut jump = self.at_once(start, constraint.equations)?;
                    for (k, u) in constraint.inputs.iter().enumerate() {
                        self.budget.walk(&jump)?;
                        jump = jump.swap(u, &self.own("input", k)?);
                    }
                    jump
                } else if some_runs && let Some(advice) = self.pieces("steer", program)?.first() {
                    constraint.steered_ode(self, advice)?
                } else {
                    return refuse("only a steered flow under a diamond is a plain program");
                }
            }
            _ => return refuse("a stochastic program stands only in \\Pr or \\sup"),
        };
        self.budget.walk(&lowered)?;
        Ok(lowered)
    }

    /// After `steps`, each new value goes to a name of its own first.
    pub fn at_once(
        &mut self,
        mut steps: Vec<Program>,
        changes: Equations,
    ) -> Result<Program, Reason> {
        let mut stored = Vec::new();
        for (k, (x, e)) in changes.into_iter().enumerate() {
            steps.push(assign(self.own("next", k)?, e));
            stored.push(assign(x, Term::var(&self.own("next", k)?)));
        }
        sequence([steps, stored].concat(), self.budget)
    }
}
