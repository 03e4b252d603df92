//! QdL programs. To its stand-in, a function that a program changes is a variable that it writes.

use crate::kyx::expansion::Expander;
use crate::kyx::expansion::names::fault;
use crate::kyx::extensions::{Binder, Change};
use crate::kyx::tree::{self, Expression, ExpressionKind as E, Meaning, Statement};
use crate::source::{Fault, Parsed};
use dlcheck::logics::{Logic, Part, names};
use dlcheck::record::Field::{self, List, Word};
use dlcheck::syntax::{Formula, Program, Term, TermKind as T, Variables};

impl Expander<'_> {
    /// The start of a record that binds an object variable, and what is built in its scope.
    pub(super) fn over_objects<V>(
        &mut self,
        word: &'static str,
        Binder { variable, sort }: Binder,
        build: impl FnOnce(&mut Self) -> Parsed<V>,
    ) -> Parsed<(Vec<Part>, V)> {
        let sort = self.sort(sort)?;
        self.binding(variable, |this, bound| {
            Ok((vec![Word(word), Field::text(bound), sort], build(this)?))
        })
    }

    fn sort(&self, sort: tree::Word) -> Parsed<Part> {
        match self.symbols.meaning(sort.text) {
            Some(Meaning::Sort) => {}
            None if self.symbols.are_inferred => {}
            _ => return Err(fault(sort, "is not declared with `Sort` under Definitions")),
        }
        Ok(Field::text(&self.symbols.name(sort.text)))
    }

    pub(super) fn values(
        &mut self,
        at: usize,
        Binder { variable, sort }: Binder,
        p: Formula,
    ) -> Parsed<Formula> {
        let function = Field::text(&self.symbols.name(variable.text));
        let record = vec![Word("values"), function, self.sort(sort)?, Field::Formula(p)];
        self.formula_stand_in(at, Logic::Qdl, record)
    }

    /// The statement says in front what the declarations say of its functions to objects.
    pub(super) fn with_sorts_of_values(
        &mut self,
        at: usize,
        mut formula: Formula,
    ) -> Parsed<Formula> {
        if self.lifting.logic != Some(Logic::Qdl) {
            return Ok(formula);
        }
        let whole = self.lift(Logic::Qdl, &Field::Formula(formula.clone()));
        for name in names(&whole.map_err(|why| super::misplaced(at, why))?).iter().rev() {
            if let Some(it) = self.symbols.get(name.as_str())
                && let Some(sort) = it.sort
            {
                formula = self.values(at, Binder { variable: it.name, sort }, formula)?;
            }
        }
        Ok(formula)
    }

    /// An assignment or, with a domain, a flow, for all values of several variables.
    pub(super) fn change_each(
        &mut self,
        at: usize,
        binders: &[Binder],
        changes: &[Change],
        domain: Option<&Expression>,
    ) -> Parsed<Program> {
        let mut changed = Variables::new();
        let (bound, rest) = self.over_each(binders, &mut |this| match domain {
            Some(domain) => {
                let rates = this.rates(changes, &mut changed)?;
                Ok(vec![rates, Field::Formula(this.formula(domain)?)])
            }
            None => {
                let each = changes.iter().map(|change| this.change(change, &mut changed));
                Ok(vec![List(each.collect::<Parsed<Vec<_>>>()?.concat())])
            }
        })?;
        let word = Word(if domain.is_some() { "evolve_each" } else { "update_each" });
        self.program_stand_in(at, Logic::Qdl, [vec![word, List(bound)], rest].concat(), changed)
    }

    fn over_each(
        &mut self,
        binders: &[Binder],
        build: &mut dyn FnMut(&mut Self) -> Parsed<Vec<Part>>,
    ) -> Parsed<(Vec<Part>, Vec<Part>)> {
        let [first, others @ ..] = binders else { return Ok((Vec::new(), build(self)?)) };
        let (own, (bound, built)) =
            self.over_objects("", *first, |it| it.over_each(others, build))?;
        Ok(([&own[1..], &bound].concat(), built))
    }

    fn rates(&mut self, rates: &[Change], changed: &mut Variables) -> Parsed<Part> {
        let mut items = Vec::new();
        for change in rates {
            if let E::Symbol(word, None) = &*change.0.kind {
                let variable = self.written_variable(*word)?;
                items.extend([Term::var(&variable), self.term(&change.1)?].map(Field::Term));
                changed.insert(variable);
            } else {
                items.extend(self.change(change, changed)?);
            }
        }
        Ok(List(items))
    }

    /// `f(i)`, where `f` has no definition.
    fn object_state(&mut self, place: &Expression, changed: &mut Variables) -> Parsed<Term> {
        let term = self.term(place)?;
        match (&*place.kind, term.kind()) {
            (E::Symbol(word, _), T::Apply(f, _)) if f.as_str() == word.text => {
                changed.insert(f.clone());
                Ok(term)
            }
            (E::Symbol(_, None), _) => Err(Fault::unsupported(
                place.at,
                "a real variable among the places of a quantified assignment",
            )),
            _ => Err(Fault::error(place.at, "expected an undefined function of objects")),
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
            Ok([this.rates(rates, &mut changed)?, Field::Formula(this.domain(domain)?)])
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
