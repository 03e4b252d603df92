//! Formulas.

use super::Expander;
use super::definitions::Body;
use super::logics::has_quantity;
use super::names::{Usage, fault};
use crate::kyx::library::differentiable;
use crate::kyx::tree::{Expression, ExpressionKind as E, Meaning, Statement, Word};
use crate::source::{Fault, Parsed};
use dlcheck::syntax::{Formula, FormulaKind as F, Program, ProgramForm as P};

impl Expander<'_> {
    pub fn formula(&mut self, tree: &Expression) -> Parsed<Formula> {
        let at = tree.at;
        self.placed(at, |this| match &*tree.kind {
            E::Truth(value) => Ok(Formula::truth(*value)),
            E::Compare(relation, a, b) if has_quantity(a) || has_quantity(b) => {
                this.compared_quantities(*relation, a, b)
            }
            E::Compare(relation, a, b) => Ok(this.term(a)?.compare(*relation, &this.term(b)?)),
            E::Symbol(word, given) => this.predicate(*word, given.as_deref()),
            E::Not(p) => Ok(this.formula(p)?.negation()),
            E::Connect(connective, p, q) => {
                Ok(connective.join(&this.formula(p)?, &this.formula(q)?))
            }
            E::Forall(x, p) => this.binding(*x, |it, x| Ok(Formula::forall(x, &it.formula(p)?))),
            E::Exists(x, p) => this.binding(*x, |it, x| Ok(Formula::exists(x, &it.formula(p)?))),
            E::Box(program, p) => this.modality(program, p, Formula::boxed),
            E::Diamond(program, p) => this.modality(program, p, Formula::diamond),
            E::Extended(formula) => this.extended_formula(at, formula),
            E::Primed(operand) => this.primed_formula(at, operand),
            E::OverPrime(quantifier, x, p) => {
                let primed = this.written_prime(*x)?;
                let any = Program::new(P::AssignAny(primed.clone()));
                Ok(quantifier(&primed, &this.after(at, |_| Ok(any), |it| it.formula(p))?.1))
            }
            E::Differentiable(f, argument) => {
                differentiable(at, &this.differentiated_function(*f)?, &this.term(argument)?)
            }
            E::Unsupported(what) => Err(Fault::unsupported(at, *what)),
            E::Number(_)
            | E::Placeholder(_)
            | E::Negative(_)
            | E::Arithmetic(..)
            | E::Builtin(..)
            | E::Derivative(..) => Err(Fault::error(at, "expected a formula, found a term")),
        })
    }

    fn modality(
        &mut self,
        program: &Statement,
        after: &Expression,
        build: fn(&Program, &Formula) -> Formula,
    ) -> Parsed<Formula> {
        let (program, formula) = self.without_rates(|this| {
            this.after(after.at, |it| it.program(program), |it| it.formula(after))
        })?;
        Ok(build(&program, &formula))
    }

    fn predicate(&mut self, word: Word, given: Option<&[Expression]>) -> Parsed<Formula> {
        let (name, arguments) = (self.symbols.name(word.text), given.unwrap_or_default());
        self.spend(word.at, word.text.len() as u64)?;
        let is_term = self.symbols.is_built_in(word.text, !arguments.is_empty())
            || given.is_none() && self.scope.local(&name).is_some();
        let count = match self.symbols.get(word.text).map(|it| (it, &it.meaning)) {
            _ if is_term => return Err(fault(word, "is a term, but a formula must stand here")),
            Some((declaration, Meaning::Predicate(None))) => Some(declaration.parameters.len()),
            Some((definition, Meaning::Predicate(_))) => {
                if let Body::Formula(formula) = self.call(word, definition, arguments)? {
                    return Ok(formula);
                }
                unreachable!("the body of a predicate is a formula")
            }
            Some(_) => return Err(fault(word, "is not a formula")),
            None if self.symbols.meaning(word.text).is_some() => {
                return Err(fault(word, "is not a formula"));
            }
            None => self.undeclared(word, Usage::Predicate(arguments.len())).map(|()| None)?,
        };
        Ok(Formula::new(F::Predicate(name, self.arguments(word, arguments, count)?)))
    }
}
