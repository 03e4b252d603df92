//! QdL programs, as the followed objects see them.

use super::{View, compare_copies, copy};
use crate::Reason;
use crate::logics::reduction::{assign, sequence, test};
use crate::logics::{parts, refuse};
use crate::record::Field::{self, List, Text, Word};
use crate::syntax::Relation::{Eq, Ne};
use crate::syntax::read::{equations, name, terms};
use crate::syntax::{Formula, Name, Program, ProgramForm as P, Term, TermKind as T, Variables};

type Projected = Result<Program, Reason>;

impl View<'_, '_> {
    /// A plain program that has every run of the given one, as the followed objects see it.
    pub(super) fn program(&mut self, program: &Field) -> Projected {
        let projected = match parts(program).as_slice() {
            [Word("assign"), Text(x), Field::Term(e)] => assign(self.real(x)?, self.term(e)?),
            [Word("assign_any"), Text(x)] => Program::new(P::AssignAny(self.real(x)?)),
            [Word("test"), q] => test(self.formula(q, false, &[])?),
            [Word("sequence"), a, b] => {
                Program::new(P::Sequence(self.program(a)?, self.program(b)?))
            }
            [Word("choice"), a, b] => Program::new(P::Choice(self.program(a)?, self.program(b)?)),
            [Word("loop"), a] => Program::new(P::Loop(self.program(a)?)),
            [Word("ode"), List(pairs), q] => {
                let rates = equations(pairs)?
                    .into_iter()
                    .map(|(x, e)| Ok((self.real(x.as_str())?, self.term(&e)?)));
                Program::new(P::Ode(
                    rates.collect::<Result<_, Reason>>()?,
                    self.formula(q, false, &[])?,
                ))
            }
            [Word("update"), Field::Term(target), Field::Term(e)] => self.update(target, e)?,
            [Word("update_all"), Text(i), Text(sort), List(pairs)] => {
                let pairs = terms(pairs)?;
                let targets: Vec<Term> = pairs.iter().step_by(2).cloned().collect();
                self.update_all(i, sort, &targets, &mut |view, position, next| {
                    Ok(assign(next, view.term(&pairs[2 * position + 1])?))
                })?
            }
            [
                Word("update_all_if"),
                Text(i),
                Text(sort),
                Field::Term(target),
                q,
                Field::Term(yes),
                Field::Term(no),
            ] => self.update_all(i, sort, std::slice::from_ref(target), &mut |view, _, next| {
                let holds =
                    [test(view.formula(q, false, &[])?), assign(next.clone(), view.term(yes)?)];
                let fails =
                    [test(view.formula(q, true, &[])?.negation()), assign(next, view.term(no)?)];
                Ok(Program::new(P::Choice(
                    sequence(holds.into(), view.budget)?,
                    sequence(fails.into(), view.budget)?,
                )))
            })?,
            [Word("evolve_all"), Text(i), Text(sort), List(pairs), q] => {
                self.evolve_all(i, sort, &terms(pairs)?, q)?
            }
            [Word("with_object"), Text(n), Text(sort), a] => self.with_object(n, sort, a)?,
            _ => return refuse("not a program of QdL"),
        };
        self.budget.walk(&projected)?;
        Ok(projected)
    }

    /// `f(n):=e` also changes every followed object that equals `n`.
    fn update(&mut self, target: &Term, e: &Term) -> Projected {
        let (f, object) = self.location(target)?;
        let changed = copy(f.as_str(), object)?;
        let mut steps = vec![assign(changed.clone(), self.term(e)?)];
        for other in (0..self.sorts.len()).filter(|other| *other != object) {
            let same = test(compare_copies("object", Eq, other, object)?);
            let shared = sequence(
                vec![same, assign(copy(f.as_str(), other)?, Term::var(&changed))],
                self.budget,
            )?;
            steps.push(Program::new(P::Choice(
                shared,
                test(compare_copies("object", Ne, other, object)?),
            )));
        }
        sequence(steps, self.budget)
    }

    /// The function of a target `f(i)` of a quantified program. Its argument is the quantified
    /// variable, so that no place is written twice.
    fn own_function(&self, i: &str, target: &Term, seen: &mut Variables) -> Result<Name, Reason> {
        match target.kind() {
            T::Apply(f, arguments)
                if *arguments == [Term::var(&name(i)?)] && seen.insert(f.clone()) =>
            {
                Ok(f.clone())
            }
            _ => refuse("a quantified program writes distinct functions of its own variable"),
        }
    }

    /// All objects change at once: each new value goes to `f__k` first.
    fn update_all(
        &mut self,
        i: &str,
        sort: &str,
        targets: &[Term],
        compute: &mut dyn FnMut(&mut Self, usize, Name) -> Projected,
    ) -> Projected {
        let (mut computed, mut stored, mut seen) = (Vec::new(), Vec::new(), Variables::new());
        for (position, target) in targets.iter().enumerate() {
            let f = self.own_function(i, target, &mut seen)?;
            for object in self.objects(sort) {
                let next = copy(&format!("{f}_"), object)?;
                stored.push(assign(copy(f.as_str(), object)?, Term::var(&next)));
                computed.push(self.binding(i, object, |view| compute(view, position, next))?);
            }
        }
        sequence([computed, stored].concat(), self.budget)
    }

    /// A target is `f(i)`, or a real variable whose rate is free of `i`. The domain holds for every `i`.
    fn evolve_all(&mut self, i: &str, sort: &str, pairs: &[Term], q: &Field) -> Projected {
        let (mut rates, mut functions, mut reals) =
            (Vec::new(), Variables::new(), Variables::new());
        for pair in pairs.chunks(2) {
            if let T::Var(x) = pair[0].kind()
                && x.as_str() != i
                && !pair[1].mentions(&name(i)?)
                && reals.insert(x.clone())
            {
                rates.push((self.real(x.as_str())?, self.term(&pair[1])?));
                continue;
            }
            let f = self.own_function(i, &pair[0], &mut functions)?;
            for object in self.objects(sort) {
                rates.push((
                    copy(f.as_str(), object)?,
                    self.binding(i, object, |view| view.term(&pair[1]))?,
                ));
            }
        }
        let mut domain = Formula::truth(true);
        for object in self.objects(sort) {
            domain = self.binding(i, object, |view| view.formula(q, false, &[]))?.and(&domain);
        }
        Ok(if rates.is_empty() { test(domain) } else { Program::new(P::Ode(rates, domain)) })
    }

    /// Any object of the sort, followed while the body runs.
    fn with_object(&mut self, n: &str, sort: &str, body: &Field) -> Projected {
        let object = self.sorts.len();
        let consistent = self.follow(name(sort)?, Formula::truth(true))?;
        let stems = std::iter::once("object").chain(self.functions.iter().map(Name::as_str));
        let forgotten = stems.map(|stem| Ok(Program::new(P::AssignAny(copy(stem, object)?))));
        let mut steps = forgotten.collect::<Result<Vec<_>, Reason>>()?;
        steps.extend([test(consistent), self.binding(n, object, |view| view.program(body))?]);
        self.sorts.pop();
        sequence(steps, self.budget)
    }
}
