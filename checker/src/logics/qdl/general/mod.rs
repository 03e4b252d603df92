//! The reduction of QdL in format 2. It has a fixed list of slots, each for one object.
//!
//! For a proof, the slots hold any objects: if the statement is false, they can be filled, in their
//! order, with the objects that show it. For a refutation, they are the whole population, numbered
//! from 1, but for a reserve of objects that are never created. Nothing is known of an object
//! without a slot, except that one of the reserve has `E = 0`.

mod modalities;
mod programs;
mod terms;

use crate::logics::reduction::Reduction;
use crate::logics::{Reduced, any_part, names, parts, refuse};
use crate::record::Field::{self, List, Text, Word};
use crate::syntax::Relation::{Eq, Ne};
use crate::syntax::read::name;
use crate::syntax::{Formula, Name, Program, ProgramForm as P, Term, TermKind as T};
use crate::{Limit, Reason};
use std::collections::BTreeSet;

/// A slot is one digit of a name.
const SLOTS: usize = 9;

struct Census<'r, 'a, 'l> {
    r: &'r mut Reduction<'a, 'l>,
    sorts: Vec<Name>,
    is_population: bool,
    /// The statement has `E`, and changes it only at single objects.
    has_reserve: bool,
    /// Each function at all slots.
    places: Vec<(Name, Vec<usize>)>,
    /// The functions whose values are objects, with their sorts.
    typed: Vec<(Name, Name)>,
    /// The terms that stand for objects, with their sorts and slots, innermost last.
    bound: Vec<(Term, Name, Option<usize>)>,
    /// One bit for each slot that another part of the statement may have filled.
    taken: u16,
    /// What is being reduced depends on the slots below this, so it cannot fill them.
    floor: usize,
    /// The assignment that is being reduced runs once, so objects that write in it may take slots.
    names_writers: bool,
    depth: u64,
}

/// What remains to be shown.
type Then<'t> = &'t dyn Fn(&mut Census) -> Reduced;

pub fn obligation(r: &mut Reduction, statement: &Field, is_proof: bool) -> Reduced {
    let whole = List(
        [vec![statement.clone()], r.advice.iter().cloned().map(Field::Tree).collect()].concat(),
    );
    r.visit(&whole)?;
    if names(&whole).iter().any(|x| x.as_str().contains('_') || x.as_str() == "object") {
        return refuse("in QdL no name holds _ or is the word object");
    }
    let slots = r.advice.iter().filter(|it| it.kind().production.word == "slot");
    let sorts =
        terms::names_in(&slots.flat_map(|it| it.kind().arguments.clone()).collect::<Vec<_>>())?;
    let (mut functions, mut places) = (BTreeSet::new(), Vec::new());
    any_part(&whole, &mut |_, record| {
        if let [Word("apply"), Text(f), List(arguments)] = record {
            functions.extend(Name::new(f).map(|f| (f, arguments.len())));
        }
        false
    });
    if !(1..=SLOTS).contains(&sorts.len()) || functions.iter().any(|(_, arity)| *arity > 4) {
        return refuse("QdL has 1 to 9 slots, and a function at most 4 arguments");
    }
    for (f, arity) in functions {
        let digits = |n: usize| {
            (0..arity as u32).rev().map(|k| n / sorts.len().pow(k) % sorts.len()).collect()
        };
        places.extend((0..sorts.len().pow(arity as u32)).map(|n| (f.clone(), digits(n))));
        r.budget.limits.allow(Limit::Nesting, places.len() as u64)?;
    }
    let is_created = |e: &Field| matches!(parts(e).as_slice(), [Word("apply"), Text(f), List(at)] if f == "E" && at.len() == 1);
    let has_reserve = any_part(statement, &mut |e, _| is_created(e))
        && !any_part(if is_proof { &whole } else { statement }, &mut |_, record| {
            programs::changes(record).is_some_and(|(binders, changes)| {
                !binders.is_empty() && changes.iter().any(|change| is_created(&change[0]))
            })
        });
    let (typed, bound, is_population) = (Vec::new(), Vec::new(), !is_proof);
    let mut census = Census {
        r,
        sorts,
        is_population,
        has_reserve,
        places,
        typed,
        bound,
        taken: 0,
        floor: 0,
        names_writers: false,
        depth: 0,
    };
    Ok(census.consistent()?.implies(&census.statement(statement)?))
}

impl Census<'_, '_, '_> {
    /// `\values f:C P` says that `P` holds if all values of `f` are objects of `C`.
    fn statement(&mut self, statement: &Field) -> Reduced {
        let record = parts(statement);
        let [Word("values"), Text(f), Text(sort), p] = record.as_slice() else {
            return self.formula(statement, !self.is_population);
        };
        if f == "E" || self.typed.iter().any(|it| it.0.as_str() == f) {
            return refuse("\\values names a function once, and never E");
        }
        self.typed.push((name(f)?, name(sort)?));
        let mut reduced = self.statement(p)?;
        for (f, at) in
            self.places.clone().iter().filter(|(g, _)| self.is_population && g.as_str() == f)
        {
            let value = Term::var(&terms::copy(f.as_str(), at)?);
            let cases =
                self.slots(sort)?.into_iter().map(|k| Ok(value.compare(Eq, &self.number(k)?)));
            reduced = self
                .r
                .admitted(joined(cases.collect::<Result<_, Reason>>()?, false).implies(&reduced))?;
        }
        Ok(reduced)
    }

    /// Slots that hold one object have one sort and one state.
    fn consistent(&mut self) -> Reduced {
        self.r.budget.spend(40 * self.places.len() as u64)?;
        let mut known = Vec::new();
        for (j, k) in (0..self.sorts.len())
            .flat_map(|k| (0..k).map(move |j| (j, k)))
            .filter(|_| !self.is_population)
        {
            let mut agree = Formula::truth(self.sorts[j] == self.sorts[k]);
            for (f, at) in self.places.iter().filter(|_| self.sorts[j] == self.sorts[k]) {
                for position in (0..at.len()).filter(|position| at[*position] == k) {
                    let other = [&at[..position], &[j], &at[position + 1..]].concat();
                    let [a, b] = [&other, at].map(|at| terms::copy(f.as_str(), at));
                    agree =
                        self.r.admitted(Term::var(&a?).compare(Eq, &Term::var(&b?)).and(&agree))?;
                }
            }
            known.push(self.number(j)?.compare(Eq, &self.number(k)?).implies(&agree));
        }
        Ok(joined(known, true))
    }

    /// A stronger or a weaker formula. A tracked term's value gets a slot, where one is free.
    fn formula(&mut self, formula: &Field, stronger: bool) -> Reduced {
        let tracked = self.r.pieces("track", formula)?.concat();
        self.deeper(&|it| {
            it.tracking(&tracked[..tracked.len() * usize::from(stronger)], formula, stronger)
        })
    }

    fn tracking(&mut self, tracked: &[Field], formula: &Field, stronger: bool) -> Reduced {
        let [Field::Term(t), rest @ ..] = tracked else {
            return self.connective(formula, stronger);
        };
        let Some(k) = self.sort_of(t).and_then(|sort| self.take_from(self.floor, sort.as_str()))
        else {
            return self.connective(formula, stronger);
        };
        let is_it = self.atom(&self.number(k)?.compare(Eq, t), false)?;
        Ok(is_it.implies(&self.above(k + 1, &|it| it.tracking(rest, formula, stronger))?))
    }

    fn connective(&mut self, formula: &Field, stronger: bool) -> Reduced {
        let signed = |p: Formula| if stronger { p } else { p.negation() };
        match parts(formula).as_slice() {
            [Word("not"), p] => Ok(self.formula(p, !stronger)?.negation()),
            [Word(word @ ("and" | "or" | "imply")), p, q] => {
                let left = |it: &mut Census| it.formula(p, stronger != (*word == "imply"));
                let [q, p] =
                    self.both((*word == "and") == stronger, &|it| it.formula(q, stronger), &left)?;
                Ok(if *word == "and" {
                    p.and(&q)
                } else if *word == "or" {
                    p.or(&q)
                } else {
                    p.implies(&q)
                })
            }
            [Word("equiv"), p, q] => {
                let [there, back] = [[p, q], [q, p]]
                    .map(|[p, q]| self.r.node(&[Word("imply"), p.clone(), q.clone()]));
                self.formula(&self.r.node(&[Word("and"), there?, back?])?, stronger)
            }
            [Word(word @ ("forall_objects" | "exists_object")), Text(i), Text(sort), p] => self
                .quantified(i, sort, *word == "forall_objects", stronger, &|it| {
                    it.formula(p, stronger)
                }),
            [Word(word @ ("forall" | "exists" | "box" | "diamond")), a, p] => {
                let a = match a {
                    Text(x) => Field::Program(Program::new(P::AssignAny(name(x)?))),
                    _ => a.clone(),
                };
                let is_box = matches!(*word, "forall" | "box") == stronger;
                self.modality(is_box, &a, &|it| it.formula(p, stronger).map(signed)).map(signed)
            }
            _ if let Field::Formula(atom) = formula => self.atom(atom, stronger),
            _ => refuse("\\values stands only at the front of a statement"),
        }
    }

    /// A goal about all objects, or an assumption about some, takes a free slot. In the other two
    /// cases every slot gives an instance, and so does a new object: any one with `E = 0` that is in
    /// no earlier slot.
    fn quantified(
        &mut self,
        i: &str,
        sort: &str,
        is_all: bool,
        stronger: bool,
        body: Then,
    ) -> Reduced {
        let slots = self.slots(sort)?;
        let instance = |it: &mut Self, k: Option<usize>| {
            it.binding(i, sort, k, |it| it.above(k.map_or(0, |k| k + 1), body))
        };
        if is_all == stronger && !self.is_population {
            let k = self.take_from(self.floor, sort);
            return instance(self, k);
        }
        let reserve = (self.is_population && self.has_reserve).then_some(None);
        let mut instances = Vec::new();
        for k in slots.into_iter().map(Some).chain(reserve) {
            instances.push(instance(self, k)?);
        }
        let creates = self.has_reserve && !self.r.pieces("create", &Text(sort.into()))?.is_empty();
        if creates && let Some(k) = self.take_from(self.floor, sort) {
            let others = (0..k).map(|j| Ok(self.number(j)?.compare(Ne, &self.number(k)?)));
            let is_new = joined(others.collect::<Result<_, Reason>>()?, true);
            let is_new = Term::var(&terms::copy("E", &[k])?).compare_zero(Eq).and(&is_new);
            let p = instance(self, Some(k))?;
            instances.push(if stronger { is_new.implies(&p) } else { is_new.and(&p) });
        }
        Ok(joined(instances, is_all))
    }

    fn take_from(&mut self, floor: usize, sort: &str) -> Option<usize> {
        let is_free = |k: &usize| self.sorts[*k].as_str() == sort && self.taken & (1 << k) == 0;
        let k = (floor..self.sorts.len()).find(is_free).filter(|_| !self.is_population)?;
        self.taken |= 1 << k;
        Some(k)
    }

    /// Only one of two goals has to be shown false, so these may share slots.
    fn both(&mut self, are_goals: bool, first: Then, second: Then) -> Result<[Formula; 2], Reason> {
        let (before, p) = (self.taken, first(self)?);
        let after = if are_goals { std::mem::replace(&mut self.taken, before) } else { before };
        let q = second(self)?;
        self.taken |= after;
        Ok([p, q])
    }

    fn above(&mut self, floor: usize, then: Then) -> Reduced {
        let outer = self.floor;
        self.floor = outer.max(floor);
        then(self).inspect(|_| self.floor = outer)
    }

    /// Every recursion passes through here, which bounds the stack and the work.
    fn deeper(&mut self, then: Then) -> Reduced {
        self.depth += 3;
        self.r.budget.limits.allow(Limit::Nesting, self.depth)?;
        self.r.budget.spend(500)?;
        let reduced = then(self)?;
        self.depth -= 3;
        self.r.admitted(reduced)
    }

    fn sort_of(&self, e: &Term) -> Option<Name> {
        match e.kind() {
            T::Apply(f, _) => self.typed.iter().find(|it| it.0 == *f).map(|it| it.1.clone()),
            _ => self.bound.iter().rfind(|it| it.0 == *e).map(|it| it.1.clone()),
        }
    }
}

/// The conjunction or the disjunction of a short list.
fn joined(items: Vec<Formula>, is_all: bool) -> Formula {
    let join = |rest: Formula, p: Formula| if is_all { p.and(&rest) } else { p.or(&rest) };
    items.into_iter().rev().reduce(join).unwrap_or_else(|| Formula::truth(is_all))
}
