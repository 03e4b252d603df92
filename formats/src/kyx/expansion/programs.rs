//! Programs and their annotations.

use super::Expander;
use super::definitions::Body;
use super::names::fault;
use crate::kyx::tree::{
    Advice, Connective, Equation, Expression, ExpressionKind as E, Meaning, Statement,
    StatementKind as S, Word,
};
use crate::source::{Fault, Parsed};
use crate::{Annotation, Candidate};
use dlcheck::syntax::{Formula, Program, ProgramKind as P, Relation, Variables};

impl Expander<'_> {
    pub fn program(&mut self, tree: &Statement) -> Parsed<Program> {
        let (at, mark) = (tree.at, self.hidden.len());
        self.placed(at, |this| {
            Ok(Program::new(match &*tree.kind {
                S::Assign(x, value) => P::Assign(this.written_variable(*x)?, this.term(value)?),
                S::AssignAny(x) => P::AssignAny(this.written_variable(*x)?),
                S::AssignPrimed(..) => {
                    return Err(Fault::unsupported(at, "an assignment to a primed symbol"));
                }
                S::Test(condition) => P::Test(this.formula(condition)?),
                S::Call(word) => return this.named_program(*word),
                S::Ode(equations, domain) => this.ode(at, equations, domain.as_ref())?,
                S::Sequence(first, second) => {
                    let (first, mark) = (this.program(first)?, this.hidden.len());
                    let second = this.program(second)?;
                    this.check_program(at, mark, &first)?;
                    P::Sequence(first, second)
                }
                S::Choice(left, right) => P::Choice(this.program(left)?, this.program(right)?),
                S::Loop(body) => {
                    let body = this.program(body)?;
                    this.check_program(at, mark, &body)?;
                    P::Loop(body)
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

    fn ode(&mut self, at: usize, system: &[Equation], domain: Option<&Expression>) -> Parsed<P> {
        let (mark, mut evolving, mut equations) = (self.hidden.len(), Variables::new(), Vec::new());
        for (word, rate) in system {
            let variable = self.written_variable(*word)?;
            if !evolving.insert(variable.clone()) {
                return Err(fault(*word, "has two equations in this ODE"));
            }
            self.in_rate = true;
            let rate = self.term(rate);
            self.in_rate = false;
            equations.push((variable, rate?));
        }
        let domain = domain.map_or(Ok(Formula::truth(true)), |domain| self.formula(domain))?;
        self.check_capture(at, mark, &evolving)?;
        Ok(P::Ode(equations, domain))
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
            None | Some((_, Meaning::Program(None))) => {
                let what = format!("the program symbol `{}`, which has no definition", word.text);
                Err(Fault::unsupported(word.at, what))
            }
            Some(_) => Err(fault(word, "is not a program")),
        }
    }

    /// Annotations never affect validity, so one that cannot be used is left out.
    fn annotate(&mut self, program: &Program, advice: &Advice) {
        if !self.in_hint {
            self.ends.entry(*program.hash()).or_insert(advice.at);
        }
        if [&advice.invariants, &advice.variants, &advice.potentials].iter().all(|it| it.is_empty())
        {
            return;
        }
        let invariants = advice.invariants.iter();
        let invariants: Vec<_> =
            invariants.filter_map(|tree| self.advice(tree, false, Self::candidate)).collect();
        let variants = advice.variants.iter();
        let variants = variants.filter_map(|tree| self.advice(tree, true, Self::formula)).collect();
        for tree in &advice.potentials {
            let potential = self.advice(tree, false, Self::term);
            self.lifting.potentials.extend(potential.map(|term| (program.clone(), term)));
        }
        if !self.in_hint {
            self.annotations.push(Annotation { program: program.clone(), invariants, variants });
        }
    }

    /// Reads one item of an annotation. Only a variant has a name of its own, for its counter.
    fn advice<T>(
        &mut self,
        tree: &Expression,
        has_counter: bool,
        read: fn(&mut Self, &Expression) -> Parsed<T>,
    ) -> Option<T> {
        let (is_reported, mut failure) = (!self.in_hint, None);
        self.unknown_in_hint = None;
        let result =
            self.hint(|this| read(this, tree).inspect_err(|fault| failure = Some(fault.clone())));
        let warning = match failure {
            Some(fault) => {
                let cause = if fault.is_unsupported { "dlcert lacks " } else { "" };
                Some(Fault::error(
                    fault.at,
                    format!("this annotation is ignored: {cause}{}", fault.message),
                ))
            }
            None => self.unknown_in_hint.take().filter(|_| !has_counter),
        };
        self.warnings.extend(warning.filter(|_| is_reported));
        result
    }

    fn candidate(&mut self, tree: &Expression) -> Parsed<Candidate> {
        if let E::Connect(Connective::Imply, condition, formula) = &*tree.kind
            && let E::Compare(Relation::Eq, left, rate) = &*condition.kind
            && let E::Primed(variable) = &*left.kind
            && let E::Symbol(word, None) = &*variable.kind
        {
            let when_rate = Some((self.written_variable(*word)?, self.term(rate)?));
            return Ok(Candidate { when_rate, formula: self.formula(formula)? });
        }
        Ok(Candidate { when_rate: None, formula: self.formula(tree)? })
    }
}
