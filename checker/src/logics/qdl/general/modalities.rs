//! Modalities as goals. A diamond chooses its run before the slots that follow it are filled.

use super::programs::changes;
use super::{Census, Then};
use crate::logics::reduction::{assign, for_all};
use crate::logics::{Reduced, names, parts, refuse};
use crate::record::Field::{self, Text, Word};
use crate::record::uses;
use crate::syntax::Relation::{Eq, Ge, Gt, Le};
use crate::syntax::read::name;
use crate::syntax::{Formula, Name, Program, ProgramForm as P, Term};

impl Census<'_, '_, '_> {
    /// A formula that implies `[a]then` or `<a>then`. An invariant of a program other than a loop is
    /// a cut: it holds afterwards, and is all that is then known of what the program writes.
    pub(super) fn modality(&mut self, is_box: bool, a: &Field, then: Then) -> Reduced {
        if self.is_population {
            let (a, p) = (self.program(a, is_box)?, then(self)?);
            return Ok(if is_box { Formula::boxed(&a, &p) } else { Formula::diamond(&a, &p) });
        }
        let (record, given) = (parts(a), self.r.pieces("keeps", a)?.concat());
        let Some(j) = given.first() else { return self.deeper(&|it| it.step(is_box, a, then)) };
        let holds = |it: &mut Census| it.formula(j, true);
        self.deeper(&|it| match record.as_slice() {
            [Word("loop"), body] if is_box => {
                it.cut(a, &holds, j, &|it| it.and(&|it| it.modality(true, body, &holds), then))
            }
            _ => it.cut(a, &|it| it.step(is_box, a, &holds), j, then),
        })
    }

    fn and(&mut self, first: Then, second: Then) -> Reduced {
        self.both(true, first, second).map(|[p, q]| p.and(&q))
    }

    fn or(&mut self, first: Then, second: Then) -> Reduced {
        self.both(false, first, second).map(|[p, q]| p.or(&q))
    }

    /// `first`, and `J -> then` for all values of what `a` writes.
    fn cut(&mut self, a: &Field, first: Then, j: &Field, then: Then) -> Reduced {
        self.and(first, &|it| {
            let written = it.program(a, true)?.written();
            it.r.budget.limits.allow(crate::Limit::Nesting, written.len() as u64)?;
            let [p, j] = it.both(false, then, &|it| it.formula(j, false))?;
            Ok(for_all(&written, &it.consistent()?.and(&j).implies(&p)))
        })
    }

    fn step(&mut self, is_box: bool, a: &Field, then: Then) -> Reduced {
        let record = parts(a);
        match record.as_slice() {
            [Word("sequence"), a, b] => {
                self.modality(is_box, a, &|it| it.modality(is_box, b, then))
            }
            [Word("choice"), b, c]
                if !is_box || matches!(a, Field::Tree(_)) || uses(a, &["loop"]) =>
            {
                let (first, second): (Then, Then) =
                    (&|it| it.modality(is_box, b, then), &|it| it.modality(is_box, c, then));
                if is_box { self.and(first, second) } else { self.or(first, second) }
            }
            [Word("test"), q] => {
                let [p, q] = self.both(!is_box, then, &|it| it.formula(q, !is_box))?;
                Ok(if is_box { q.implies(&p) } else { q.and(&p) })
            }
            [Word("with_object"), Text(n), Text(sort), body] => {
                let outer = self.bound.clone();
                let after = |it: &mut Census| {
                    let inner = std::mem::replace(&mut it.bound, outer.clone());
                    then(it).inspect(|_| it.bound = inner)
                };
                self.quantified(n, sort, is_box, true, &|it| it.modality(is_box, body, &after))
            }
            [Word("assign_any"), Text(x)] if is_box => {
                Ok(Formula::forall(&self.real(x)?, &then(self)?))
            }
            [Word("assign_any"), Text(x)] => self.chosen(a, &self.real(x)?, then),
            [Word("ode" | "evolve_all" | "evolve_each"), ..] if !is_box => {
                // The solution exists for ever, so it is enough to count down a duration.
                let (time, (mut rates, domain)) = (name("object__1")?, self.flow(&record, true)?);
                let left = Term::var(&time);
                rates.push((time.clone(), Term::natural(1).negative()));
                let ode = Program::new(P::Ode(rates, left.compare_zero(Ge)));
                self.chosen(a, &time, &|it| {
                    let p = it.and(&|it| it.formula(&domain, true), &|it| {
                        Ok(left.compare_zero(Eq).implies(&then(it)?))
                    })?;
                    Ok(left.compare_zero(Ge).and(&Formula::boxed(&ode, &p)))
                })
            }
            [Word("loop"), body] if !is_box => {
                match self.r.pieces("converge", a)?.concat().as_slice() {
                    [Text(v), j, ..] => self.converge(a, body, &self.real(v)?, j, then),
                    _ => {
                        let rounds = self.r.pieces("unroll", a)?.len();
                        self.unrolled(rounds, body, then)
                    }
                }
            }
            // An assignment always has a run, so its box implies its diamond.
            _ => {
                let p = then(self)?;
                let outer = std::mem::replace(&mut self.names_writers, changes(&record).is_some());
                let a = self.program(a, true).inspect(|_| self.names_writers = outer)?;
                Ok(Formula::boxed(&a, &p))
            }
        }
    }

    /// A value for `x`. Unless the advice gives it, it may depend on every slot.
    fn chosen(&mut self, key: &Field, x: &Name, then: Then) -> Reduced {
        match self.r.pieces("choose", key)?.first() {
            Some(value) => Ok(Formula::boxed(&self.set(x, value, true)?, &then(self)?)),
            None => Ok(Formula::exists(x, &self.above(usize::MAX, then)?)),
        }
    }

    fn unrolled(&mut self, rounds: usize, body: &Field, then: Then) -> Reduced {
        let more =
            |it: &mut Census| it.modality(false, body, &|it| it.unrolled(rounds - 1, body, then));
        if rounds == 0 { then(self) } else { self.or(&more, then) }
    }

    /// The rule of convergence, with `v` free in neither the body nor what follows.
    fn converge(&mut self, a: &Field, body: &Field, v: &Name, j: &Field, then: Then) -> Reduced {
        let (count, key) = (Term::var(v), Field::Program(Program::new(P::AssignAny(v.clone()))));
        let fewer = assign(v.clone(), count.minus(&Term::natural(1)));
        let closer = |it: &mut Census| Ok(Formula::boxed(&fewer, &it.formula(j, true)?));
        let round = |it: &mut Census| {
            Ok(count.compare_zero(Gt).implies(&it.modality(false, body, &closer)?))
        };
        let exit = |it: &mut Census| match then(it)? {
            p if p.mentions(v) || names(body).contains(v) => {
                refuse("the counter of a variant is fresh")
            }
            p => Ok(count.compare_zero(Le).implies(&p)),
        };
        let counted = self.r.node(&[Word("sequence"), key.clone(), a.clone()])?;
        self.cut(&counted, &|it| it.chosen(&key, v, &|it| it.formula(j, true)), j, &|it| {
            it.and(&round, &exit)
        })
    }
}
