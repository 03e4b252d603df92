//! What can only be spelt out once the whole problem is known: the programs that have no
//! definition, the primes that ODEs set, and what is assumed of implicit functions.

use super::{Expander, primes};
use crate::bounds::admit;
use crate::kyx::rewriting::Rewriting;
use crate::source::{Fault, Parsed};
use dlcheck::record::{Field, names};
use dlcheck::syntax::{Formula, Name, ProgramForm as P};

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
            statement =
                self.rewritten(at, &statement, primes::rates_into_domains(at, self.limits))?;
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
