//! Programs, as the slots see them: with `all` runs and maybe more, or else with only true ones.
//! The latter serves for a whole population alone.

use super::Census;
use super::terms::{Stuck, copy, names_in};
use crate::Reason;
use crate::logics::dal::is_affine;
use crate::logics::reduction::{assign, sequence, test};
use crate::logics::{parts, refuse};
use crate::record::Field::{self, List, Text, Word};
use crate::record::uses;
use crate::syntax::Relation::Eq;
use crate::syntax::read::name;
use crate::syntax::{Equations, Formula, Name, Program, ProgramForm as P, Term, TermKind as T};

type Projected = Result<Program, Reason>;
/// Object variables, each followed by its sort; and places, each with what becomes of it.
type Changes<'a> = (Vec<Field<'a>>, Vec<Vec<Field<'a>>>);
/// Object variables with their sorts, and equations.
type Unmatched = (Vec<Name>, Vec<Formula>);

/// The parts of an assignment to functions, or of a flow.
pub fn changes<'a>(record: &[Field<'a>]) -> Option<Changes<'a>> {
    let pairs = |items: &[Field<'a>]| items.chunks(2).map(<[_]>::to_vec).collect();
    Some(match record {
        [Word("update"), change @ ..] => (Vec::new(), pairs(change)),
        [Word("update_all_if"), i, sort, change @ ..] => {
            (vec![i.clone(), sort.clone()], vec![change.to_vec()])
        }
        [Word("update_all" | "evolve_all"), i, sort, List(items), ..] => {
            (vec![i.clone(), sort.clone()], pairs(items))
        }
        [Word("update_each" | "evolve_each"), List(binders), List(items), ..] => {
            (binders.clone(), pairs(items))
        }
        [Word("ode"), List(items), _] => (Vec::new(), pairs(items)),
        _ => return None,
    })
}

impl Census<'_, '_, '_> {
    pub(super) fn program(&mut self, program: &Field, all: bool) -> Projected {
        let record = parts(program);
        let projected = match record.as_slice() {
            [Word("assign"), Text(x), e] => {
                self.set(&self.real(x)?, std::slice::from_ref(e), all)?
            }
            [Word("assign_any"), Text(x)] => Program::new(P::AssignAny(self.real(x)?)),
            [Word("test"), q] => test(self.condition(q, !all)?),
            [Word("sequence"), a, b] => {
                Program::new(P::Sequence(self.program(a, all)?, self.program(b, all)?))
            }
            [Word("choice"), a, b] => choice(self.program(a, all)?, self.program(b, all)?),
            [Word("loop"), a] => Program::new(P::Loop(self.program(a, all)?)),
            [Word("with_object"), binder @ .., a] => {
                self.any_of(&names_in(binder)?, all, &|it| it.program(a, all))?
            }
            [Word("ode" | "evolve_all" | "evolve_each"), ..] => {
                let (rates, domain) = self.flow(&record, !all && self.has_reserve)?;
                Program::new(P::Ode(rates, self.condition(&domain, !all)?))
            }
            _ => self.update(&record, all)?,
        };
        self.r.budget.walk(&projected)?;
        Ok(projected)
    }

    /// A formula inside a program may be met in many states, so it fills no slot.
    fn condition(&mut self, q: &Field, stronger: bool) -> Result<Formula, Reason> {
        self.above(usize::MAX, &|it| it.formula(q, stronger))
    }

    pub(super) fn real(&self, x: &str) -> Result<Name, Reason> {
        let x = name(x)?;
        if self.object(&Term::var(&x)).is_some() {
            refuse("an object variable is not a real variable")
        } else {
            Ok(x)
        }
    }

    /// A choice among the slots for each variable, and an object without one where there may be any.
    fn any_of(
        &mut self,
        binders: &[Name],
        all: bool,
        body: &dyn Fn(&mut Census) -> Projected,
    ) -> Projected {
        let [i, sort, rest @ ..] = binders else { return body(self) };
        let other = (all && (self.has_reserve || !self.is_population)).then_some(None);
        let mut any = test(Formula::truth(false));
        for (n, k) in self.slots(sort.as_str())?.into_iter().map(Some).chain(other).enumerate() {
            let a = self.binding(i.as_str(), sort.as_str(), k, |it| it.any_of(rest, all, body))?;
            any = if n == 0 { a } else { choice(any, a) };
            self.r.budget.walk(&any)?;
        }
        Ok(any)
    }

    /// `x:=e`, or `x:=if (Q) e else h`. A value that the slots do not fix is any that may be right.
    pub(super) fn set(&mut self, x: &Name, value: &[Field], all: bool) -> Projected {
        let steps = match value {
            [Field::Term(e)] => match self.value(e, false) {
                Ok(value) => vec![assign(x.clone(), value)],
                Err(Stuck::Refused(reason)) => return Err(reason),
                _ => {
                    let any = name("object__0")?;
                    let fits = test(self.atom(&Term::var(&any).compare(Eq, e), !all)?);
                    vec![
                        Program::new(P::AssignAny(any.clone())),
                        fits,
                        assign(x.clone(), Term::var(&any)),
                    ]
                }
            },
            _ => {
                let holds =
                    vec![test(self.condition(&value[0], !all)?), self.set(x, &value[1..2], all)?];
                let fails = vec![
                    test(self.condition(&value[0], all)?.negation()),
                    self.set(x, &value[2..], all)?,
                ];
                vec![choice(sequence(holds, self.r.budget)?, sequence(fails, self.r.budget)?)]
            }
        };
        sequence(steps, self.r.budget)
    }

    /// All places change at once, each by way of a variable such as `f__12`.
    fn update(&mut self, record: &[Field], all: bool) -> Projected {
        let Some((binders, changes)) = changes(record) else {
            return refuse("not a program of QdL");
        };
        let (binders, mut computed, mut stored) = (binders_in(&binders)?, Vec::new(), Vec::new());
        for change in &changes {
            let (f, arguments) = self.target(&binders, change)?;
            for (_, at) in
                self.places.clone().iter().filter(|it| it.0 == f && it.1.len() == arguments.len())
            {
                let next = copy(&format!("{f}_"), at)?;
                let outer = self.bound.len();
                let step = self.update_place(
                    &binders,
                    &arguments,
                    at,
                    &change[1..],
                    [&copy(f.as_str(), at)?, &next],
                    all,
                )?;
                self.bound.truncate(outer);
                if stored.contains(&assign(copy(f.as_str(), at)?, Term::var(&next))) {
                    return refuse("a quantified program writes distinct functions");
                }
                stored.push(assign(copy(f.as_str(), at)?, Term::var(&next)));
                computed.push(step);
            }
        }
        let steps = sequence([computed, stored].concat(), self.r.budget)?;
        self.r.budget.walk(&steps)?;
        let is_loose = uses(&Field::Program(steps.clone()), &["assign_any"]);
        Ok(if is_loose {
            Program::new(P::Sequence(steps, test(self.consistent()?)))
        } else {
            steps
        })
    }

    /// The function and the arguments of a place. A function to objects keeps its sort.
    fn target(&mut self, binders: &[Name], change: &[Field]) -> Result<(Name, Vec<Term>), Reason> {
        let Field::Term(place) = &change[0] else { return refuse("not a place") };
        let T::Apply(f, arguments) = place.kind() else {
            return refuse("a place applies a function");
        };
        self.r.budget.spend(20 * self.places.len() as u64)?;
        let outer = self.bound.len();
        self.bound.extend(binders.chunks(2).map(|it| (Term::var(&it[0]), it[1].clone(), None)));
        let fits = |value: &Field| {
            let sort =
                if let Field::Term(e) = value { self.sort_of(e) } else { self.sort_of(place) };
            self.sort_of(place).is_none_or(|wanted| sort == Some(wanted))
        };
        let is_spare = |i: &Term| {
            self.is_population
                && self.has_reserve
                && f.as_str() == "E"
                && self.object(i).flatten().is_none()
        };
        if !f.is_plain() || !change[1..].iter().all(fits) || arguments.iter().any(is_spare) {
            return refuse(
                "a function keeps the sort of its values, and the reserve is not created",
            );
        }
        self.bound.truncate(outer);
        Ok((f.clone(), arguments.clone()))
    }

    /// Binds each variable that is an argument to its slot. Gives the other variables, and equations
    /// for the other arguments, unless the place is plainly not meant.
    fn matched(
        &mut self,
        binders: &[Name],
        arguments: &[Term],
        at: &[usize],
    ) -> Result<Option<Unmatched>, Reason> {
        self.r.budget.spend(500)?;
        let (mut open, mut equal) = (binders.to_vec(), Vec::new());
        for (t, k) in arguments.iter().zip(at) {
            if let Some(n) = open.chunks(2).position(|it| Term::var(&it[0]) == *t) {
                let binder: Vec<Name> = open.drain(2 * n..2 * n + 2).collect();
                self.bound.push((t.clone(), binder[1].clone(), Some(*k)));
                if !self.slots(binder[1].as_str())?.contains(k) {
                    return Ok(None);
                }
            } else if self.object(t) != Some(Some(*k)) {
                equal.push(t.compare(Eq, &self.number(*k)?));
            }
        }
        Ok(Some((open, equal)))
    }

    /// The place takes the value for some objects that give it. If there are none, it stays.
    fn update_place(
        &mut self,
        binders: &[Name],
        arguments: &[Term],
        at: &[usize],
        value: &[Field],
        [old, next]: [&Name; 2],
        all: bool,
    ) -> Projected {
        let keep = assign(next.clone(), Term::var(old));
        let Some((open, equal)) = self.matched(binders, arguments, at)? else { return Ok(keep) };
        if equal.is_empty() {
            return self.any_of(&open, all, &|it| it.set(next, value, all));
        }
        let hit = Field::Formula(super::joined(equal, true));
        let write = |it: &mut Census| {
            Ok(Program::new(P::Sequence(
                test(it.condition(&hit, !all)?),
                it.set(next, value, all)?,
            )))
        };
        let floor = at.iter().fold(self.floor, |floor, k| floor.max(k + 1));
        let set = match open.as_slice() {
            [i, sort]
                if self.names_writers
                    && let Some(k) = self.take_from(floor, sort.as_str()) =>
            {
                self.binding(i.as_str(), sort.as_str(), Some(k), |it| write(it))?
            }
            _ => self.any_of(&open, all, &write)?,
        };
        let missed = self.for_all(&open, self.r.node(&[Word("not"), hit.clone()])?)?;
        Ok(choice(set, Program::new(P::Sequence(test(self.condition(&missed, !all)?), keep))))
    }

    fn for_all<'f>(&self, binders: &[Name], p: Field<'f>) -> Result<Field<'f>, Reason> {
        binders.chunks(2).try_rfold(p, |p, it| {
            self.r.node(&[Word("forall_objects"), Field::text(&it[0]), Field::text(&it[1]), p])
        })
    }

    /// The equations of a flow, and its domain for all objects. A place has distinct quantified
    /// variables for its arguments, and its rate reads no other one. If all objects must have a
    /// solution, the system is affine.
    pub(super) fn flow<'f>(
        &mut self,
        record: &[Field<'f>],
        must_exist: bool,
    ) -> Result<(Equations, Field<'f>), Reason> {
        let (Some((binders, changes)), Some(domain)) = (changes(record), record.last()) else {
            return refuse("not a flow");
        };
        let (binders, outer, mut rates) =
            (binders_in(&binders)?, self.bound.len(), Equations::new());
        self.bound.extend(binders.chunks(2).map(|it| (Term::var(&it[0]), it[1].clone(), None)));
        for change in &changes {
            let (stem, arguments, places) = match (&change[0], parts(&change[0]).as_slice()) {
                (Text(x), _) | (_, [Word("var"), Text(x)]) => {
                    (self.real(x)?, Vec::new(), vec![(self.real(x)?, Vec::new())])
                }
                _ => {
                    let (f, arguments) = self.target(&binders, change)?;
                    let places =
                        self.places.iter().filter(|it| it.0 == f && it.1.len() == arguments.len());
                    let copies = places.map(|(_, at)| Ok((copy(f.as_str(), at)?, at.clone())));
                    (f.clone(), arguments.clone(), copies.collect::<Result<_, Reason>>()?)
                }
            };
            for (x, at) in places {
                let inner = self.bound.len();
                if let Some((open, _)) = self.matched(&binders, &arguments, &at)? {
                    let is_own = open.len() + 2 * at.len() == binders.len()
                        && self.typed.iter().all(|it| it.0 != stem);
                    match &change[1] {
                        Field::Term(e)
                            if is_own
                                && rates.iter().all(|it| it.0 != x)
                                && let Ok(rate) = self.value(e, false) =>
                        {
                            rates.push((x, rate))
                        }
                        _ => {
                            return refuse(
                                "a flow gives each real place one rate, which reads its own objects",
                            );
                        }
                    }
                    self.r.budget.limits.allow(crate::Limit::Nesting, rates.len() as u64)?;
                }
                self.bound.truncate(inner);
            }
        }
        self.bound.truncate(outer);
        if rates.is_empty()
            || must_exist && !is_affine(&rates, rates.iter().map(|it| &it.1), self.r)?
        {
            return refuse("all objects have a solution only if their flow is affine");
        }
        Ok((rates, self.for_all(&binders, domain.clone())?))
    }
}

/// At most four distinct variables, each followed by its sort.
fn binders_in(items: &[Field]) -> Result<Vec<Name>, Reason> {
    let all = names_in(items)?;
    let is_new = |n: usize| all.iter().step_by(2).take(n).all(|i| *i != all[2 * n]);
    if all.len() <= 8 && (0..all.len() / 2).all(is_new) {
        Ok(all)
    } else {
        refuse("a program binds at most 4 distinct variables")
    }
}

fn choice(a: Program, b: Program) -> Program {
    Program::new(P::Choice(a, b))
}
