//! Primed symbols and differentials.
//!
//! `x'` is a variable of its own, which an ODE for `x` sets to its right side from the start. The
//! checker's ODEs leave it alone, so the statement spells that out.

use super::Expander;
use super::names::{Usage, fault};
use super::scope::Spelling;
use crate::bounds::{admit, allow};
use crate::kyx::differential::Differential;
use crate::kyx::rewriting::Rewriting;
use crate::kyx::tree::{Expression, ExpressionKind as E, Meaning, Word};
use crate::source::{Fault, Parsed};
use dlcheck::primes::assignments;
use dlcheck::record::{Field, any_part, names, uses};
use dlcheck::syntax::{Formula, Name, Program, ProgramForm as P, Term, Variables};
use dlcheck::{Limit, Limits};

const PRIMED: &str = "a primed symbol or differential";

impl Expander<'_> {
    pub(super) fn primed_term(&mut self, at: usize, operand: &Expression) -> Parsed<Term> {
        if let E::Symbol(x, None) = &*operand.kind
            && let Some(rate) = self.local_value(at, Spelling::Prime(self.symbols.name(x.text)))?
        {
            return Ok(rate);
        }
        let term = self.differentiated(at, |this| this.term(operand))?;
        self.spend(at, term.extent().size.saturating_mul(super::NODE_COST))?;
        let result = Differential { at, is_constant: &|x| self.is_constant(x) }.of_term(&term)?;
        self.read_primes(at, &Field::Term(result.clone())).map(|()| result)
    }

    pub(super) fn primed_formula(&mut self, at: usize, operand: &Expression) -> Parsed<Formula> {
        let p = self.differentiated(at, |this| this.formula(operand))?;
        self.spend(at, p.extent().size.saturating_mul(super::NODE_COST))?;
        let result =
            Differential { at, is_constant: &|x| self.is_constant(x) }.of_formula(&p, false)?;
        self.read_primes(at, &Field::Formula(result.clone())).map(|()| result)
    }

    /// `\forall x` does not bind `x'`, so a variable that was renamed has no prime to go with it.
    fn read_primes(&mut self, at: usize, result: &Field) -> Parsed<()> {
        self.spend(at, super::size_of_part(result))?;
        self.beyond_other_logics = Some(PRIMED);
        for primed in names(result).into_iter().filter(Name::is_primed) {
            let word = primed.as_str().trim_end_matches('\'');
            if Name::new(word).is_some_and(|x| !self.symbols.is_in_text(&x)) {
                let what = "the prime of a quantified variable that an argument also has";
                return Err(Fault::unsupported(at, what));
            }
            self.globals.insert(primed);
        }
        Ok(())
    }

    /// The `x'` of `x':=e;` or of a quantifier.
    pub(super) fn written_prime(&mut self, word: Word) -> Parsed<Name> {
        let primed = self.written_variable(word)?.primed();
        self.beyond_other_logics = Some(PRIMED);
        primed.ok_or_else(|| fault(word, "has no prime"))
    }

    /// The `f` of `f'(a)` or of `\differentiable_f(a)`.
    pub(super) fn differentiated_function(&mut self, word: Word) -> Parsed<Name> {
        match self.symbols.get(word.text).map(|it| (&it.meaning, it.parameters.len())) {
            Some((Meaning::Function(None), 1)) => {}
            Some((Meaning::Implicit(problem), _)) if self.implicit(word, problem)?.is_none() => {}
            None if !self.symbols.is_built_in(word.text, true) => {
                self.undeclared(word, Usage::Function(1))?;
            }
            _ => return Err(fault(word, "is not an unknown function of one argument")),
        }
        self.beyond_other_logics = Some(PRIMED);
        Ok(self.symbols.name(word.text))
    }
}

/// The primes of the variables that the ODEs of a part change, wherever they stand in it.
pub(super) fn set_by_odes(part: &Field) -> Variables {
    let mut found = Variables::new();
    any_part(part, &mut |inner, _| {
        if let Field::Program(program) = inner
            && let P::Ode(equations, _) = program.form()
        {
            found.extend(equations.iter().filter_map(|(x, _)| x.primed()));
        }
        false
    });
    found
}

/// Puts each right side in the place of its prime in the domain.
pub(super) fn rates_into_domains(at: usize, limits: &Limits) -> Rewriting<'_> {
    Rewriting::new(move |_, program| {
        let P::Ode(equations, domain) = program.form() else { return Ok(program) };
        let mut domain = domain.clone();
        for (primed, rate) in equations.iter().filter_map(|(x, e)| Some((x.primed()?, e))) {
            allow(at, limits, Limit::Work, domain.extent().size * equations.len() as u64)?;
            if !domain.mentions(&primed) {
                continue;
            }
            let has_program = uses(&Field::Formula(domain.clone()), &["box", "diamond"]);
            domain = admit(at, limits, domain.substitute(&primed, rate))?;
            if has_program || domain.mentions(&primed) {
                let what = format!("`{primed}` in a domain that has programs or binds its rate");
                return Err(Fault::unsupported(at, what));
            }
        }
        Ok(Program::new(P::Ode(equations.clone(), domain)))
    })
}

/// Follows each ODE by `x':=e;` for the primes that are `used`, unless the text does so itself.
pub(super) fn assignments_after_odes<'a>(used: Variables) -> Rewriting<'a> {
    Rewriting::new(move |written, program| {
        Ok(match (written.form(), program.form()) {
            (_, P::Ode(equations, _)) if let Some(after) = assignments(equations, &used) => {
                Program::new(P::Sequence(program, after))
            }
            (P::Sequence(first, _), P::Sequence(completed, rest))
                if let P::Ode(equations, _) = first.form()
                    && assignments(equations, &used).as_ref() == Some(rest) =>
            {
                completed.clone()
            }
            _ => program,
        })
    })
}
