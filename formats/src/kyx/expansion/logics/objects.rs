//! QdL programs. To its stand-in, a function that a program changes is a variable that it writes.

use crate::kyx::expansion::Expander;
use crate::kyx::expansion::names::fault;
use crate::kyx::extensions::{Binder, Change};
use crate::kyx::tree::{Expression, ExpressionKind as E, Meaning, Statement};
use crate::source::{Fault, Parsed};
use dlcheck::logics::{Logic, Part};
use dlcheck::record::Field::{self, List, Word};
use dlcheck::syntax::{Program, Term, TermKind as T, Variables};

impl Expander<'_> {
    /// The start of a record that binds an object variable, and what is built in its scope.
    pub(super) fn over_objects<V>(
        &mut self,
        word: &'static str,
        Binder { variable, sort }: Binder,
        build: impl FnOnce(&mut Self) -> Parsed<V>,
    ) -> Parsed<(Vec<Part>, V)> {
        match self.symbols.meaning(sort.text) {
            Some(Meaning::Sort) => {}
            None if self.symbols.are_inferred => {}
            _ => return Err(fault(sort, "is not declared with `Sort` under Definitions")),
        }
        self.binding(variable, |this, bound| {
            Ok((
                vec![Word(word), Field::text(bound), Field::text(&this.symbols.name(sort.text))],
                build(this)?,
            ))
        })
    }

    /// `f(i)`, where `f` has no definition.
    fn object_state(&mut self, place: &Expression, changed: &mut Variables) -> Parsed<Term> {
        let term = self.term(place)?;
        match (&*place.kind, term.kind()) {
            (E::Symbol(word, _), T::Apply(f, arguments))
                if f.as_str() == word.text && arguments.len() == 1 =>
            {
                changed.insert(f.clone());
                Ok(term)
            }
            (E::Symbol(_, None), _) => {
                Err(Fault::unsupported(place.at, "a quantified assignment to a real variable"))
            }
            _ => Err(Fault::error(place.at, "expected an undefined function of one object")),
        }
    }

    fn change(&mut self, (place, value): &Change, changed: &mut Variables) -> Parsed<[Part; 2]> {
        Ok([Field::Term(self.object_state(place, changed)?), Field::Term(self.term(value)?)])
    }

    pub(super) fn update(&mut self, at: usize, change: &Change) -> Parsed<Program> {
        let mut changed = Variables::new();
        let [place, value] = self.change(change, &mut changed)?;
        self.program_stand_in(at, Logic::Qdl, vec![Word("update"), place, value], changed)
    }

    pub(super) fn update_all(
        &mut self,
        at: usize,
        binder: Binder,
        changes: &[Change],
    ) -> Parsed<Program> {
        let mut changed = Variables::new();
        let (mut record, changes) = self.over_objects("update_all", binder, |this| {
            changes
                .iter()
                .map(|change| this.change(change, &mut changed))
                .collect::<Parsed<Vec<_>>>()
        })?;
        record.push(List(changes.concat()));
        self.program_stand_in(at, Logic::Qdl, record, changed)
    }

    pub(super) fn update_all_if(
        &mut self,
        at: usize,
        binder: Binder,
        change: &Change,
        condition: &Expression,
        otherwise: &Expression,
    ) -> Parsed<Program> {
        let mut changed = Variables::new();
        let (mut record, rest) = self.over_objects("update_all_if", binder, |this| {
            let [place, value] = this.change(change, &mut changed)?;
            Ok([
                place,
                Field::Formula(this.formula(condition)?),
                value,
                Field::Term(this.term(otherwise)?),
            ])
        })?;
        record.extend(rest);
        self.program_stand_in(at, Logic::Qdl, record, changed)
    }

    pub(super) fn evolve_all(
        &mut self,
        at: usize,
        binder: Binder,
        rates: &[Change],
        domain: Option<&Expression>,
    ) -> Parsed<Program> {
        let mut changed = Variables::new();
        let (mut record, rest) = self.over_objects("evolve_all", binder, |this| {
            let mut items = Vec::new();
            for change in rates {
                if let E::Symbol(word, None) = &*change.0.kind {
                    let variable = this.written_variable(*word)?;
                    items.extend([Term::var(&variable), this.term(&change.1)?].map(Field::Term));
                    changed.insert(variable);
                } else {
                    items.extend(this.change(change, &mut changed)?);
                }
            }
            Ok([List(items), Field::Formula(this.domain(domain)?)])
        })?;
        record.extend(rest);
        self.program_stand_in(at, Logic::Qdl, record, changed)
    }

    pub(super) fn with_object(
        &mut self,
        at: usize,
        binder: Binder,
        body: &Statement,
        is_creation: bool,
    ) -> Parsed<Program> {
        let (mut record, body) =
            self.over_objects("with_object", binder, |this| this.program(body))?;
        let mut written = body.written();
        written.extend(is_creation.then(|| self.symbols.name(binder.variable.text)));
        record.push(Field::Program(body));
        self.program_stand_in(at, Logic::Qdl, record, written)
    }
}
