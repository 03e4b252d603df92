//! A plain walk over the tree, which resolves no name.

use super::{Folded, FoldedDefinition, FoldedDefinitions, Library, LibraryName, Phrase, Sort};
use crate::bounds::admit;
use crate::kyx::differential::Differential;
use crate::kyx::library::{IMPORTABLE, derivative, differentiable, imported};
use crate::kyx::tree::{
    Declaration, Expression, ExpressionKind as E, Meaning, Operator, Statement, StatementKind as S,
    Word,
};
use crate::numbers::{is_rational, numeral, power, real_power};
use crate::source::{Fault, Parsed};
use dlcheck::Limits;
use dlcheck::syntax::{
    Formula, FormulaKind as F, Name, Program, ProgramForm as P, Term, TermKind as T,
};

/// How many nodes the definitions in one exponent may unfold to.
const LONGEST_EXPONENT: usize = 200;

#[derive(Clone, Copy)]
pub(super) struct Folder<'f> {
    definitions: &'f FoldedDefinitions,
    library: &'f Library,
    limits: &'f Limits,
    parameters: &'f [Name],
    /// Whether an exponent that is no number is a fault.
    pub waits_for_numbers: bool,
}

impl<'f> Folder<'f> {
    pub fn new(
        definitions: &'f FoldedDefinitions,
        library: &'f Library,
        limits: &'f Limits,
    ) -> Self {
        Folder { definitions, library, limits, parameters: &[], waits_for_numbers: false }
    }

    fn in_library(&self, word: &str) -> Option<&LibraryName> {
        self.library.importable.get(IMPORTABLE.iter().position(|it| *it == word)?)
    }

    pub fn name(&self, word: &str) -> Name {
        let name = self.in_library(word).map(|it| it.name.clone()).or_else(|| Name::new(word));
        name.expect("the parser admits no other word as a name")
    }

    pub fn definition(&self, declaration: &Declaration) -> Option<Parsed<FoldedDefinition>> {
        let name = |(position, name): (usize, &Option<&str>)| match name {
            Some(name) => self.name(name),
            None => self.name(&format!("dot0Number_{position}")),
        };
        let parameters: Vec<_> = declaration.parameters.iter().enumerate().map(name).collect();
        let inner = Folder { parameters: &parameters, ..*self };
        let body = match &declaration.meaning {
            Meaning::Function(Some(body)) => inner.term(body).map(Phrase::Term),
            Meaning::Predicate(Some(body)) => inner.formula(body).map(Phrase::Formula),
            Meaning::Program(Some(body)) => inner.as_program(body),
            _ => return None,
        };
        let name = self.name(declaration.name.text);
        Some(body.map(|body| FoldedDefinition { name, parameters, body }))
    }

    pub fn phrase(&self, tree: &Expression) -> Parsed<Phrase> {
        let sort = match &*tree.kind {
            E::Symbol(word, _) => self.definitions.sort(&self.name(word.text)),
            E::Primed(operand) if let Ok(Phrase::Formula(_)) = self.phrase(operand) => {
                Some(Sort::Formula)
            }
            E::Number(_)
            | E::Placeholder(_)
            | E::Primed(_)
            | E::Builtin(..)
            | E::Derivative(..)
            | E::Negative(_)
            | E::Arithmetic(..) => None,
            _ => Some(Sort::Formula),
        };
        match (sort, &*tree.kind) {
            (Some(Sort::Program), E::Symbol(word, None)) => {
                Ok(Phrase::Program(Program::new(self.program_symbol(*word))))
            }
            (Some(Sort::Formula), _) => self.formula(tree).map(Phrase::Formula),
            _ => self.term(tree).map(Phrase::Term),
        }
    }

    fn terms(&self, trees: &Option<Vec<Expression>>) -> Parsed<Vec<Term>> {
        trees.iter().flatten().map(|tree| self.term(tree)).collect()
    }

    fn term(&self, tree: &Expression) -> Parsed<Term> {
        let at = tree.at;
        let term = match &*tree.kind {
            E::Number(digits) => numeral(at, digits, self.limits)?,
            E::Symbol(word, arguments) => self.symbol(*word, self.terms(arguments)?)?,
            E::Placeholder(position) => match self.parameters.get(position.unwrap_or(0)) {
                Some(parameter) => Term::var(parameter),
                None => return Err(Fault::error(at, "this placeholder stands for no parameter")),
            },
            E::Primed(operand) => {
                let is_constant = |x: &Name| self.is_constant(x);
                Differential { at, is_constant: &is_constant }.of_term(&self.term(operand)?)?
            }
            E::Builtin(function, arguments) => {
                let values = arguments.iter().map(|it| self.term(it)).collect::<Parsed<_>>()?;
                Term::new(T::Apply(function.name(), values))
            }
            E::Derivative(f, argument) => {
                derivative(at, &self.name(f.text), &self.term(argument)?)?
            }
            E::Negative(operand) => self.term(operand)?.negative(),
            E::Arithmetic(operator, left, right) => {
                let (a, b) = (self.term(left)?, self.term(right)?);
                match operator {
                    Operator::Add => a.plus(&b),
                    Operator::Subtract => a.minus(&b),
                    Operator::Multiply => a.times(&b),
                    Operator::Divide => a.over(&b),
                    Operator::Power => self.power(right.at, &a, b)?,
                }
            }
            E::Unsupported(what) => return Err(Fault::unsupported(at, *what)),
            _ => return Err(Fault::error(at, "expected a term, found a formula")),
        };
        admit(at, self.limits, term)
    }

    fn is_constant(&self, name: &Name) -> bool {
        !self.parameters.contains(name)
            && self.definitions.declared(name).is_some_and(|it| !it.is_variable)
    }

    fn symbol(&self, word: Word, arguments: Vec<Term>) -> Parsed<Term> {
        let name = self.name(word.text);
        let is_built_in = self.in_library(word.text).is_some_and(|it| it.is_built_in);
        let implicit = self.library.implicit.iter().find(|(it, _)| *it == name);
        Ok(match (imported(word.text).filter(|_| is_built_in), implicit, &arguments[..]) {
            (_, _, []) if self.parameters.contains(&name) => Term::var(&name),
            (Some((count, build)), ..) if count == arguments.len() => build(&arguments),
            (_, _, []) => Term::var(&name),
            (Some(_), ..) => return Err(Fault::error(word.at, "the number of arguments is wrong")),
            (_, Some((_, function)), [argument]) => function.of(&[argument]),
            _ => Term::new(T::Apply(name, arguments)),
        })
    }

    fn power(&self, at: usize, base: &Term, exponent: Term) -> Parsed<Term> {
        let unfolded = self.exponent(exponent.clone());
        if is_rational(&unfolded) || self.waits_for_numbers {
            return power(at, base, &unfolded, self.limits);
        }
        real_power(at, base, &exponent, self.limits)
    }

    fn exponent(&self, term: Term) -> Term {
        let is_parameter = term.any_free(&mut |name| self.parameters.contains(name));
        let unfolded = self.unfolded(&term, &mut { LONGEST_EXPONENT });
        unfolded.filter(|_| !is_parameter).unwrap_or(term)
    }

    fn unfolded(&self, term: &Term, fuel: &mut usize) -> Option<Term> {
        *fuel = fuel.checked_sub(1)?;
        let mut unfold = |term: &Term| self.unfolded(term, fuel);
        let (name, arguments) = match term.kind() {
            T::Var(name) => (name, &[][..]),
            T::Apply(name, arguments) => (name, &arguments[..]),
            T::Neg(a) => return Some(unfold(a)?.negative()),
            T::Add(a, b) => return Some(unfold(a)?.plus(&unfold(b)?)),
            T::Sub(a, b) => return Some(unfold(a)?.minus(&unfold(b)?)),
            T::Mul(a, b) => return Some(unfold(a)?.times(&unfold(b)?)),
            T::Div(a, b) => return Some(unfold(a)?.over(&unfold(b)?)),
            T::Pow(a, times) => return Some(unfold(a)?.power(*times)),
            _ => return Some(term.clone()),
        };
        let FoldedDefinition { parameters, body, .. } = self.definitions.get(name)?;
        let Phrase::Term(body) = body else { return None };
        let argument = |x: &Name| arguments.get(parameters.iter().position(|it| it == x)?).cloned();
        unfold(&body.map_variables(&argument))
    }

    pub fn formula(&self, tree: &Expression) -> Parsed<Formula> {
        let formula = match &*tree.kind {
            E::Truth(value) => Formula::truth(*value),
            E::Compare(relation, a, b) => self.term(a)?.compare(*relation, &self.term(b)?),
            E::Symbol(word, arguments) => {
                Formula::new(F::Predicate(self.name(word.text), self.terms(arguments)?))
            }
            E::Not(p) => self.formula(p)?.negation(),
            E::Connect(connective, p, q) => connective.join(&self.formula(p)?, &self.formula(q)?),
            E::Forall(x, p) => Formula::forall(&self.name(x.text), &self.formula(p)?),
            E::Exists(x, p) => Formula::exists(&self.name(x.text), &self.formula(p)?),
            E::OverPrime(quantifier, x, p) => {
                quantifier(&Folded::primed(&self.name(x.text)), &self.formula(p)?)
            }
            E::Primed(operand) => {
                let (at, is_constant) = (tree.at, |x: &Name| self.is_constant(x));
                let differential = Differential { at, is_constant: &is_constant };
                differential.of_formula(&self.formula(operand)?, false)?
            }
            E::Differentiable(f, argument) => {
                differentiable(tree.at, &self.name(f.text), &self.term(argument)?)?
            }
            E::Box(a, p) => Formula::boxed(&self.program(a)?, &self.formula(p)?),
            E::Diamond(a, p) => Formula::diamond(&self.program(a)?, &self.formula(p)?),
            E::Extended(_) => return Err(beyond_dl(tree.at)),
            E::Unsupported(what) => return Err(Fault::unsupported(tree.at, *what)),
            _ => return Err(Fault::error(tree.at, "expected a formula, found a term")),
        };
        admit(tree.at, self.limits, formula)
    }

    pub fn as_program(&self, tree: &Statement) -> Parsed<Phrase> {
        self.program(tree).map(Phrase::Program)
    }

    fn program_symbol(&self, word: Word) -> P {
        P::Test(Formula::new(F::Predicate(self.name(word.text), Vec::new())))
    }

    fn program(&self, tree: &Statement) -> Parsed<Program> {
        let kind = match &*tree.kind {
            S::Assign(x, value) => P::Assign(self.name(x.text), self.term(value)?),
            S::AssignAny(x) => P::AssignAny(self.name(x.text)),
            S::AssignPrimed(x, value) => {
                let primed = Folded::primed(&self.name(x.text));
                match value {
                    Some(value) => P::Assign(primed, self.term(value)?),
                    None => P::AssignAny(primed),
                }
            }
            S::Test(condition) => P::Test(self.formula(condition)?),
            S::Call(word) => self.program_symbol(*word),
            S::Ode(equations, domain) => {
                let rates = equations.iter().map(|(x, e)| Ok((self.name(x.text), self.term(e)?)));
                let domain = domain.as_ref().map(|it| self.formula(it)).transpose()?;
                P::Ode(
                    rates.collect::<Parsed<_>>()?,
                    domain.unwrap_or_else(|| Formula::truth(true)),
                )
            }
            S::Sequence(a, b) => P::Sequence(self.program(a)?, self.program(b)?),
            S::Choice(a, b) => P::Choice(self.program(a)?, self.program(b)?),
            S::Loop(a) => P::Loop(self.program(a)?),
            S::Dual(a) => P::Dual(self.program(a)?),
            S::If(condition, then, otherwise) => {
                let condition = self.formula(condition)?;
                let negation = condition.negation();
                P::Choice(
                    self.guarded(condition, Some(then))?,
                    self.guarded(negation, otherwise.as_ref())?,
                )
            }
            S::Annotated(program, _) => return self.program(program),
            S::Extended(_) => return Err(beyond_dl(tree.at)),
            S::Unsupported(what) => return Err(Fault::unsupported(tree.at, *what)),
        };
        admit(tree.at, self.limits, Program::new(kind))
    }

    fn guarded(&self, condition: Formula, body: Option<&Statement>) -> Parsed<Program> {
        let test = Program::new(P::Test(condition));
        let Some(body) = body else { return Ok(test) };
        Ok(Program::new(P::Sequence(test, self.program(body)?)))
    }
}

fn beyond_dl(at: usize) -> Fault {
    Fault::unsupported(at, "syntax from beyond plain dL")
}
