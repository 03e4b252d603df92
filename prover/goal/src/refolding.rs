//! Folding a formula of the checker again, as far as a guide shows how.

use crate::Definitions;
use crate::pending::{assigned_value, is_marker, marked, pending};
use dlcert_algebra::rebuild::{map_children, map_operands, operands};
use dlcert_algebra::shape::children;
use dlcheck::syntax::{Formula, FormulaKind as F, Program, ProgramForm as P, Term};
use std::mem::discriminant;

impl Definitions {
    /// A formula whose meaning is `actual`, and which is `guide` wherever the two agree.
    pub fn refolded(&self, guide: &Formula, actual: &Formula) -> Formula {
        if self.meaning(guide) == *actual {
            return guide.clone();
        }
        match (guide.kind(), actual.kind()) {
            (F::Predicate(name, _), _) if self.get(name).is_some() => {
                let body = self.opened(guide, &|other| other == name);
                if body == *guide { actual.clone() } else { self.refolded(&body, actual) }
            }
            // The checker's substitution stopped here, though the guide's went on.
            (_, F::Box(program, post))
                if let P::Assign(x, value) = program.form()
                    && !self.starts_alike(guide, program) =>
            {
                pending(x, value, &self.refolded(guide, post))
            }
            (F::Compare(_, a, b), F::Compare(relation, c, d)) => {
                self.refolded_term(a, c).compare(*relation, &self.refolded_term(b, d))
            }
            (F::Box(a, p), F::Box(b, q)) => {
                Formula::boxed(&self.refolded_program(a, b), &self.refolded(p, q))
            }
            (F::Diamond(a, p), F::Diamond(b, q)) => {
                Formula::diamond(&self.refolded_program(a, b), &self.refolded(p, q))
            }
            (F::Forall(x, p), F::Forall(y, q)) => {
                Formula::forall(y, &self.refolded(&p.swap(x, y), q))
            }
            (F::Exists(x, p), F::Exists(y, q)) => {
                Formula::exists(y, &self.refolded(&p.swap(x, y), q))
            }
            (one, other) if discriminant(one) == discriminant(other) => {
                let mut guides = children(guide).into_iter();
                map_children(actual, |part| self.refolded(guides.next().unwrap_or(part), part))
            }
            _ => actual.clone(),
        }
    }

    fn starts_alike(&self, guide: &Formula, assignment: &Program) -> bool {
        let F::Box(program, _) = guide.kind() else { return false };
        let program = self.meaning_of_program(program);
        matches!((program.form(), assignment.form()), (P::Assign(x, _), P::Assign(y, _)) if x == y)
    }

    fn refolded_term(&self, guide: &Term, actual: &Term) -> Term {
        if self.meaning_of_term(guide) == *actual {
            guide.clone()
        } else if is_marker(guide) {
            marked(&self.refolded_term(assigned_value(guide), actual))
        } else {
            let mut guides = operands(guide).into_iter();
            map_operands(actual, |part| self.refolded_term(guides.next().unwrap_or(part), part))
        }
    }

    fn refolded_program(&self, guide: &Program, actual: &Program) -> Program {
        if self.meaning_of_program(guide) == *actual {
            return guide.clone();
        }
        if let Some(symbol) = self.program_symbol(guide).and_then(|name| self.get(name))
            && let crate::Body::Program(body) = &symbol.body
        {
            return self.refolded_program(body, actual);
        }
        let part = |guide, actual| self.refolded_program(guide, actual);
        Program::new(match (guide.form(), actual.form()) {
            (P::Assign(_, a), P::Assign(x, b)) => P::Assign(x.clone(), self.refolded_term(a, b)),
            (P::Test(p), P::Test(q)) => P::Test(self.refolded(p, q)),
            (P::Ode(guides, p), P::Ode(equations, q)) => {
                let rates = equations.iter().enumerate().map(|(index, (x, rate))| {
                    let guide = guides.get(index).map_or(rate, |(_, guide)| guide);
                    (x.clone(), self.refolded_term(guide, rate))
                });
                P::Ode(rates.collect(), self.refolded(p, q))
            }
            (P::Sequence(a, b), P::Sequence(c, d)) => P::Sequence(part(a, c), part(b, d)),
            (P::Choice(a, b), P::Choice(c, d)) => P::Choice(part(a, c), part(b, d)),
            (P::Loop(a), P::Loop(b)) => P::Loop(part(a, b)),
            (P::Dual(a), P::Dual(b)) => P::Dual(part(a, b)),
            _ => return actual.clone(),
        })
    }
}
