//! Candidates for the potential of a stochastic flow.

use super::borders_of;
use crate::calculus::Calculus;
use crate::survey::{Survey, name_in, read_pairs};
use dlcert_algebra::shape::distinct;
use dlcheck::logics::{any_part, parts};
use dlcheck::record::Field;
use dlcheck::syntax::Relation::{Ge, Le};
use dlcheck::syntax::{Builtin, Equations, Formula, Name, Term};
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
            candidates
                .extend(self.scaled_to_goals(q, goals, calculus).iter().map(|it| level.times(it)));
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
        let exponentials =
            self.exponentials(goals, calculus).into_iter().map(|it| level.times(&it));
        let constant = candidates.iter().position(|v| !v.any_free(&mut |x| self.evolves(x)));
        let at = constant.unwrap_or(candidates.len());
        candidates.splice(at..at, exponentials);
        candidates
    }

    /// The multiples of a border that are 1 where a goal is reached.
    fn scaled_to_goals(&self, q: &Term, goals: &[Term], calculus: &mut Calculus) -> Vec<Term> {
        let pairs = goals.iter().flat_map(|goal| self.drift.iter().map(move |(x, _)| (goal, x)));
        let scaled = pairs.filter_map(|(goal, x)| {
            let root = calculus.root(goal, x)?;
            let there = calculus.simplified(&q.substitute(x, &root))?;
            (!there.any_free(&mut |x| self.evolves(x)) && there != Term::natural(0))
                .then(|| q.over(&there))
        });
        scaled.collect()
    }

    /// `exp(k*g)` for a goal `g` of constant drift and noise, with the `k` that makes it a martingale.
    fn exponentials(&self, goals: &[Term], calculus: &mut Calculus) -> Vec<Term> {
        let each = goals.iter().filter_map(|g| {
            let drift = self.generator(g, calculus)?;
            let noise = self
                .generator(&g.power(2), calculus)?
                .minus(&Term::natural(2).times(g).times(&drift));
            let noise = calculus.simplified(&noise)?;
            let k = calculus
                .simplified(&Term::natural(2).negative().times(&drift).over(&noise))
                .filter(|_| noise != Term::natural(0))?;
            let is_useful = !k.any_free(&mut |x| self.evolves(x)) && k != Term::natural(0);
            is_useful.then(|| Builtin::Exp.of(&[&k.times(g)]))
        });
        each.collect()
    }

    /// How much faster `f` nears the level than the potential does, where it gets there.
    pub fn slope(&self, v: &Term, f: Option<&Term>, level: &Term, calculus: &mut Calculus) -> Term {
        let mut exponent = None;
        any_part(&Field::Term(v.clone()), &mut |part, _| {
            if let Field::Term(e) = part
                && let Some((Builtin::Exp, [a])) = e.builtin()
            {
                exponent = Some(a.clone());
            }
            exponent.is_some()
        });
        let mut rate = |f: &Term| {
            let x = self.drift.iter().map(|(x, _)| x).find(|x| f.mentions(x))?;
            let steep = level.times(&calculus.derivative(exponent.as_ref()?, x)?);
            let slope = calculus.derivative(f, x)?.over(&steep);
            calculus.simplified(&slope).filter(|it| !it.any_free(&mut |x| self.evolves(x)))
        };
        f.and_then(&mut rate).unwrap_or(Term::natural(1))
    }

    /// Terms that are at most 1 and do not fall on average, the sharpest first.
    pub fn chances(&self, survey: &Survey, goals: &[Term], calculus: &mut Calculus) -> Vec<Term> {
        let (one, borders) = (Term::natural(1), borders_of(self.domain));
        let mut candidates = Vec::new();
        for e in self.exponentials(goals, calculus) {
            for (q, (x, _)) in borders.iter().flat_map(|q| self.drift.iter().map(move |it| (q, it)))
            {
                let far = calculus
                    .root(q, x)
                    .filter(|_| !goals.contains(q))
                    .map(|root| e.substitute(x, &root));
                candidates.extend(far.map(|far| e.minus(&far).over(&one.minus(&far))));
            }
        }
        let mut plain = Vec::new();
        for q in &borders {
            plain.extend(self.scaled_to_goals(q, goals, calculus));
        }
        let facts = [survey.constant_facts(), vec![self.domain.clone()]].concat();
        let mut plain = distinct(plain.iter().filter_map(|v| calculus.simplified(v)));
        plain.retain(|v| {
            let steady =
                self.generator(v, calculus).map(|it| it.compare_zero(Ge).and(&v.compare(Le, &one)));
            steady.is_some_and(|steady| survey.follows(&facts, &steady))
        });
        [plain, candidates, vec![one]].concat()
    }

    /// A nonnegative term that falls at least at rate 1 on average: a border, or a product of two.
    pub fn clock(&self, survey: &Survey, calculus: &mut Calculus) -> Option<Term> {
        let borders = borders_of(self.domain);
        let products = borders
            .iter()
            .enumerate()
            .flat_map(|(n, p)| borders[..n].iter().map(move |q| p.times(q)));
        let shapes: Vec<Term> =
            borders.iter().cloned().chain(products).flat_map(|it| [it.negative(), it]).collect();
        let facts = [survey.constant_facts(), vec![self.domain.clone()]].concat();
        shapes.iter().find_map(|shape| {
            let rate = self.generator(shape, calculus).filter(|it| *it != Term::natural(0))?;
            let is_constant = !rate.any_free(&mut |x| self.evolves(x));
            let exact = is_constant.then(|| Term::natural(1).negative().over(&rate));
            let guessed =
                WIDENINGS[1..].iter().filter(|_| !is_constant).map(|it| Term::natural(*it));
            exact.into_iter().chain(guessed).find_map(|factor| {
                let falls = factor.times(&rate).compare(Le, &Term::natural(1).negative());
                let clock = factor.times(shape);
                survey.follows(&facts, &falls.and(&clock.compare_zero(Ge))).then_some(clock)
            })
        })
    }

    /// `f + k*q`, where `k` cancels the growth of `f` at the origin.
    fn compensated(&self, f: &Term, q: &Term, calculus: &mut Calculus) -> Option<Term> {
        let growth = self.generator(f, calculus)?;
        let (growth, fall) =
            (calculus.at_origin(&growth, &|x| self.evolves(x))?, self.generator(q, calculus)?);
        Some(f.minus(&calculus.quotient(&growth, &fall)?.times(q)))
    }

    pub fn squared_radius(&self, survey: &Survey, calculus: &mut Calculus) -> Option<Term> {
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
        widened.find(|radius| survey.follows(&facts, &norm.compare(Le, radius)))
    }
}
