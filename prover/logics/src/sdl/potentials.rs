//! Candidates for the potential of a stochastic flow.

use super::borders_of;
use crate::calculus::Calculus;
use crate::survey::{Survey, name_in, read_pairs};
use dlcert_algebra::shape::distinct;
use dlcheck::logics::parts;
use dlcheck::record::Field;
use dlcheck::syntax::Relation::{Ge, Le};
use dlcheck::syntax::{Equations, Formula, Name, Term};
use std::collections::BTreeMap;

/// The factors by which a guess at the radius of a domain is widened.
const WIDENINGS: [u32; 3] = [1, 1_000, 1_000_000_000];

pub(super) struct Diffusion<'a> {
    drift: Equations,
    noises: BTreeMap<Name, Equations>,
    domain: &'a Formula,
}

impl<'a> Diffusion<'a> {
    pub fn read(increments: &Field, domain: &'a Formula) -> Self {
        let mut diffusion = Diffusion { drift: Vec::new(), noises: BTreeMap::new(), domain };
        for increment in parts(increments) {
            if let [_, x, Field::Term(drift), noises] = parts(&increment).as_slice()
                && let Some(x) = name_in(x)
            {
                for (noise, coefficient) in read_pairs(noises) {
                    diffusion.noises.entry(noise).or_default().push((x.clone(), coefficient));
                }
                diffusion.drift.push((x, drift.clone()));
            }
        }
        diffusion
    }

    fn evolves(&self, name: &Name) -> bool {
        self.drift.iter().any(|(x, _)| x == name)
    }

    fn generator(&self, v: &Term, calculus: &mut Calculus) -> Option<Term> {
        let mut sum = calculus.lie(v, &self.drift)?;
        for column in self.noises.values() {
            for (x, coefficient) in column {
                let slope = calculus.derivative(v, x)?;
                sum = sum.plus(
                    &coefficient.times(&calculus.lie(&slope, column)?).over(&Term::natural(2)),
                );
            }
        }
        calculus.simplified(&sum)
    }

    /// Terms that are nonnegative and do not rise on average: the seeds, the seeds with their growth
    /// paid for by a border of the domain such as the time left, and borders scaled to the level.
    pub fn potentials(
        &self,
        survey: &Survey,
        seeds: &[Term],
        goals: &[Term],
        level: &Term,
        calculus: &mut Calculus,
    ) -> Vec<Term> {
        let borders: Vec<Term> =
            borders_of(self.domain).into_iter().flat_map(|q| [q.negative(), q]).collect();
        let squares = seeds.iter().map(|f| f.power(2).over(level));
        let seeds: Vec<Term> = seeds.iter().cloned().chain(squares).collect();
        let mut candidates = seeds.clone();
        for q in &borders {
            for f in &seeds {
                candidates.extend(self.compensated(f, q, calculus));
            }
            for (goal, (x, _)) in
                goals.iter().flat_map(|goal| self.drift.iter().map(move |it| (goal, it)))
            {
                let reached = calculus
                    .root(goal, x)
                    .and_then(|root| calculus.simplified(&q.substitute(x, &root)));
                let constant = reached
                    .filter(|it| !it.any_free(&mut |x| self.evolves(x)) && *it != Term::natural(0));
                candidates.extend(constant.map(|there| level.times(q).over(&there)));
            }
        }
        let facts = [survey.constant_facts(), vec![self.domain.clone()]].concat();
        let mut candidates = distinct(candidates.iter().filter_map(|v| calculus.simplified(v)));
        candidates.retain(|v| {
            let steady = self
                .generator(v, calculus)
                .map(|rate| rate.compare_zero(Le).and(&v.compare_zero(Ge)));
            steady.is_some_and(|steady| survey.follows(&facts, &steady))
        });
        // A constant potential ignores the flow, which is rarely enough.
        candidates.sort_by_key(|v| !v.any_free(&mut |x| self.evolves(x)));
        candidates
    }

    /// `f + k*q`, where `k` cancels the growth of `f` at the origin.
    fn compensated(&self, f: &Term, q: &Term, calculus: &mut Calculus) -> Option<Term> {
        let growth = self.generator(f, calculus)?;
        let (growth, fall) =
            (calculus.at_origin(&growth, &|x| self.evolves(x))?, self.generator(q, calculus)?);
        Some(f.minus(&calculus.quotient(&growth, &fall)?.times(q)))
    }

    pub fn squared_radius(&self, survey: &Survey, calculus: &mut Calculus) -> Term {
        let sum_of_squares = |terms: Vec<Term>, start| {
            terms.iter().fold(Term::natural(start), |sum, it| sum.plus(&it.power(2)))
        };
        let offsets = borders_of(self.domain)
            .into_iter()
            .filter_map(|q| calculus.at_origin(&q, &|x| self.evolves(x)));
        let guess =
            sum_of_squares(offsets.collect(), 1).times(&Term::natural(self.drift.len() as u32));
        let norm = sum_of_squares(self.drift.iter().map(|(x, _)| Term::var(x)).collect(), 0);
        let facts = [survey.constant_facts(), vec![self.domain.clone()]].concat();
        let mut widened = WIDENINGS.iter().map(|factor| Term::natural(*factor).times(&guess));
        widened.find(|radius| survey.follows(&facts, &norm.compare(Le, radius))).unwrap_or(guess)
    }
}
