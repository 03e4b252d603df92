//! Annotations and other hints, all of which the adviser reads.

use super::Expander;
use crate::kyx::tree::{Advice, Connective, Expression, ExpressionKind as E};
use crate::source::{Fault, MOST_WARNINGS, Parsed};
use crate::{Annotation, Candidate};
use dlcheck::syntax::{Program, Relation};

impl Expander<'_> {
    /// Has the adviser read a hint, with the names that are in scope here.
    pub fn hint<T>(&mut self, at: usize, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let adviser = self.adviser.as_mut().expect("a hint's own annotations are not read");
        adviser.spend(at, self.scope.size())?;
        (adviser.scope, adviser.depth) = (self.scope.clone(), self.depth);
        (adviser.lifting.logic, adviser.first_undeclared) = (self.lifting.logic, None);
        adviser.beyond_other_logics = None;
        adviser.findings.starts.clear();
        read(adviser)
    }

    /// Annotations never affect validity, so one that cannot be used is left out.
    pub(super) fn annotate(&mut self, program: &Program, advice: &Advice) {
        if self.is_adviser {
            return;
        }
        self.findings.ends.entry(*program.hash()).or_insert(advice.at);
        if [&advice.invariants, &advice.variants, &advice.potentials].iter().all(|it| it.is_empty())
        {
            return;
        }
        let invariants = self.items(&advice.invariants, false, Self::candidate);
        let variants = self.items(&advice.variants, true, Self::formula);
        let potentials = self.items(&advice.potentials, false, Self::term);
        self.findings.potentials.extend(potentials.into_iter().map(|term| (program.clone(), term)));
        self.findings.annotations.push(Annotation {
            program: program.clone(),
            invariants,
            variants,
        });
    }

    /// Only a variant has a name of its own, for its counter.
    fn items<T>(
        &mut self,
        trees: &[Expression],
        has_counter: bool,
        read: fn(&mut Self, &Expression) -> Parsed<T>,
    ) -> Vec<T> {
        let mut items = Vec::new();
        for tree in trees {
            let result = self.hint(tree.at, |it| Ok((read(it, tree)?, it.first_undeclared.take())));
            let warning = match result {
                Ok((item, undeclared)) => {
                    items.push(item);
                    let starts =
                        self.adviser.iter_mut().flat_map(|it| it.findings.starts.drain(..));
                    self.findings.starts.extend(starts);
                    undeclared.filter(|_| !has_counter)
                }
                Err(Fault { at, message, is_unsupported }) => {
                    let kind = if is_unsupported { " as unsupported" } else { "" };
                    Some(Fault::error(at, format!("this annotation is ignored{kind}: {message}")))
                }
            };
            let warnings = &mut self.findings.warnings;
            warnings.extend(warning.filter(|_| warnings.len() < MOST_WARNINGS));
        }
        items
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
