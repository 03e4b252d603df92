//! The folded statement as a certificate holds it, where the checker gives it its meaning.

use super::{Folded, FoldedDefinition, Phrase};
use crate::kyx::rewriting::Rewriting;
use dlcheck::definitions;
use dlcheck::record::{Field, names};
use dlcheck::syntax::{Formula, FormulaKind as F, Program, ProgramForm as P};
use dlcheck::syntax::{Term, TermKind as T, Variables};
use dlcheck::{Budget, Limit, Limits};

/// Expansion may take this part of the checker's work, so that it leaves room for the proof.
const SHARE_OF_WORK: u64 = 10;

/// How many parts of a statement are tried on their own before the rest is left expanded.
const MOST_PARTS: usize = 200;

impl Folded {
    /// `statement` with the definitions that it uses, if it uses any. A part stays expanded if the
    /// checker would not make the same of it, as where a quantified variable had to be renamed.
    pub(crate) fn certified(
        &self,
        statement: &Formula,
        limits: &Limits,
    ) -> Option<definitions::Folded> {
        let mut limits = limits.clone();
        limits.set(Limit::Work, limits.get(Limit::Work) / SHARE_OF_WORK);
        let mut fitting = Fitting { model: self, limits: &limits, tries_left: MOST_PARTS };
        let fitted = fitting.fitted(&self.statement, statement);
        fitting.expanding_to(&fitted, statement).filter(|it| !it.definitions.is_empty())
    }

    /// Those that a formula uses, directly or not, in the order of the model.
    fn used_by(&self, formula: &Formula) -> Vec<&FoldedDefinition> {
        let mut pending = Vec::from_iter(names(&Field::Formula(formula.clone())));
        let mut used = Variables::new();
        while let Some(name) = pending.pop() {
            if let Some(definition) = self.definitions.get(&name)
                && used.insert(name)
            {
                let inner = names(&definition.body.field()).into_iter();
                pending.extend(inner.filter(|it| !definition.parameters.contains(it)));
            }
        }
        self.definitions.iter().filter(|it| used.contains(&it.name)).collect()
    }

    /// The formula and its definitions, with a call for each use of a program.
    fn with_definitions(&self, formula: &Formula) -> Option<definitions::Folded> {
        let mut calls = Rewriting::new(|_, program| {
            Ok(match program.form() {
                P::Test(p)
                    if let F::Predicate(name, _) = p.kind()
                        && let Some(definition) = self.definitions.get(name)
                        && matches!(definition.body, Phrase::Program(_)) =>
                {
                    Program::new(P::Call(name.clone()))
                }
                _ => program,
            })
        });
        let mut fields = vec![Field::Formula(calls.formula(formula).ok()?)];
        for FoldedDefinition { name, parameters, body } in self.used_by(formula) {
            let (name, arguments) = (name.clone(), parameters.iter().map(Term::var).collect());
            fields.extend(match body {
                Phrase::Term(e) if parameters.is_empty() => {
                    [Term::var(&name), e.clone()].map(Field::Term)
                }
                Phrase::Term(e) => {
                    [Term::new(T::Apply(name, arguments)), e.clone()].map(Field::Term)
                }
                Phrase::Formula(p) => {
                    [Formula::new(F::Predicate(name, arguments)), calls.formula(p).ok()?]
                        .map(Field::Formula)
                }
                Phrase::Program(a) => {
                    [Program::new(P::Call(name)), calls.program(a).ok()?].map(Field::Program)
                }
            });
        }
        definitions::Folded::read(&fields).ok()
    }
}

impl Phrase {
    fn field(&self) -> Field<'static> {
        match self {
            Phrase::Term(term) => Field::Term(term.clone()),
            Phrase::Formula(formula) => Field::Formula(formula.clone()),
            Phrase::Program(program) => Field::Program(program.clone()),
        }
    }
}

struct Fitting<'a> {
    model: &'a Folded,
    limits: &'a Limits,
    tries_left: usize,
}

impl Fitting<'_> {
    fn expanding_to(&self, written: &Formula, meant: &Formula) -> Option<definitions::Folded> {
        let folded = self.model.with_definitions(written)?;
        (folded.expanded(&mut Budget::new(self.limits)).ok()? == *meant).then_some(folded)
    }

    fn fits(&mut self, written: &Formula, meant: &Formula) -> bool {
        self.tries_left = self.tries_left.saturating_sub(1);
        written == meant || self.tries_left > 0 && self.expanding_to(written, meant).is_some()
    }

    /// As much of `written` as expands to its part of `meant`.
    fn fitted(&mut self, written: &Formula, meant: &Formula) -> Formula {
        if self.fits(written, meant) {
            return written.clone();
        }
        match (written.kind(), meant.kind()) {
            (F::Not(p), F::Not(r)) => self.fitted(p, r).negation(),
            (F::And(p, q), F::And(r, s)) => self.fitted(p, r).and(&self.fitted(q, s)),
            (F::Or(p, q), F::Or(r, s)) => self.fitted(p, r).or(&self.fitted(q, s)),
            (F::Imply(p, q), F::Imply(r, s)) => self.fitted(p, r).implies(&self.fitted(q, s)),
            (F::Equiv(p, q), F::Equiv(r, s)) => self.fitted(p, r).iff(&self.fitted(q, s)),
            (F::Forall(_, p), F::Forall(x, r)) => Formula::forall(x, &self.fitted(p, r)),
            (F::Exists(_, p), F::Exists(x, r)) => Formula::exists(x, &self.fitted(p, r)),
            (F::Box(a, p), F::Box(b, r)) => Formula::boxed(self.program(a, b), &self.fitted(p, r)),
            (F::Diamond(a, p), F::Diamond(b, r)) => {
                Formula::diamond(self.program(a, b), &self.fitted(p, r))
            }
            _ => meant.clone(),
        }
    }

    fn program<'p>(&mut self, written: &'p Program, meant: &'p Program) -> &'p Program {
        let runs = |program| Formula::boxed(program, &Formula::truth(true));
        if self.fits(&runs(written), &runs(meant)) { written } else { meant }
    }
}
