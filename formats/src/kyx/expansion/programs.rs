//! Programs.

use super::Expander;
use super::definitions::Body;
use super::names::fault;
use crate::kyx::tree::{Equation, Expression, Meaning, Statement, StatementKind as S, Word};
use crate::source::{Fault, Parsed};
use dlcheck::syntax::{Formula, Name, Program, ProgramForm as P, Variables};

impl Expander<'_> {
    pub fn program(&mut self, tree: &Statement) -> Parsed<Program> {
        let at = tree.at;
        self.placed(at, |this| {
            Ok(Program::new(match &*tree.kind {
                S::Assign(x, value) => P::Assign(this.written_variable(*x)?, this.term(value)?),
                S::AssignAny(x) => P::AssignAny(this.written_variable(*x)?),
                S::AssignPrimed(x, Some(e)) => P::Assign(this.written_prime(*x)?, this.term(e)?),
                S::AssignPrimed(x, None) => P::AssignAny(this.written_prime(*x)?),
                S::Test(condition) => P::Test(this.formula(condition)?),
                S::Call(word) => return this.named_program(*word),
                S::Ode(equations, domain) => {
                    return this.throughout(at, |this| this.ode(equations, domain.as_ref()));
                }
                S::Sequence(a, b) => {
                    let (a, b) = this.after(at, |it| it.program(a), |it| it.program(b))?;
                    P::Sequence(a, b)
                }
                S::Choice(left, right) => P::Choice(this.program(left)?, this.program(right)?),
                S::Loop(body) => P::Loop(this.throughout(at, |this| this.program(body))?),
                S::Dual(game) => {
                    this.beyond_other_logics = Some("hybrid games");
                    P::Dual(this.program(game)?)
                }
                S::If(condition, then, otherwise) => {
                    let condition = this.formula(condition)?;
                    let then = this.guarded(&condition, Some(then))?;
                    P::Choice(then, this.guarded(&condition.negation(), otherwise.as_ref())?)
                }
                S::Annotated(program, advice) => {
                    let program = this.program(program)?;
                    this.annotate(&program, advice);
                    return Ok(program);
                }
                S::Extended(program) => return this.extended_program(at, program),
                S::Unsupported(what) => return Err(Fault::unsupported(at, *what)),
            }))
        })
    }

    fn guarded(&mut self, condition: &Formula, body: Option<&Statement>) -> Parsed<Program> {
        let test = Program::new(P::Test(condition.clone()));
        let Some(body) = body else { return Ok(test) };
        Ok(Program::new(P::Sequence(test, self.program(body)?)))
    }

    fn ode(&mut self, system: &[Equation], domain: Option<&Expression>) -> Parsed<Program> {
        let (mut evolving, mut equations) = (Variables::new(), Vec::new());
        for (word, rate) in system {
            let variable = self.written_variable(*word)?;
            if !evolving.insert(variable.clone()) {
                return Err(fault(*word, "has two equations in this ODE"));
            }
            let value = self.term(rate)?;
            let may_be_primed = self.beyond_other_logics.is_some();
            self.spend(rate.at, if may_be_primed { value.extent().size } else { 0 })?;
            if may_be_primed && value.any_free(&mut Name::is_primed) {
                let rule = "a primed symbol may not stand on the right of an ODE: \
                    the system must be in explicit form";
                return Err(Fault::error(rate.at, rule));
            }
            equations.push((variable, value));
        }
        Ok(Program::new(P::Ode(equations, self.domain(domain)?)))
    }

    pub(super) fn domain(&mut self, tree: Option<&Expression>) -> Parsed<Formula> {
        tree.map_or(Ok(Formula::truth(true)), |tree| self.formula(tree))
    }

    fn named_program(&mut self, word: Word) -> Parsed<Program> {
        match self.symbols.get(word.text).map(|it| (it, &it.meaning)) {
            Some((definition, Meaning::Program(Some(_)))) => {
                let Body::Program(program) = self.call(word, definition, &[])? else {
                    unreachable!("the body of a program is a program")
                };
                self.check_called_program(word.at, &program)?;
                Ok(program)
            }
            None if !self.symbols.are_inferred => Err(fault(word, "is not declared")),
            None | Some((_, Meaning::Program(None) | Meaning::Game)) => self.unknown_program(word),
            Some(_) => Err(fault(word, "is not a program")),
        }
    }
}
