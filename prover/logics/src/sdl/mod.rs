//! Advice for SdL. Going backward through a program, it collects the terms that the budget may have
//! to reach at each point, and offers them as shares, integrands and invariants.

mod bounds;
mod claims;
mod extremes;
mod potentials;

use super::calculus::Calculus;
use super::survey::{Survey, name_in, owned};
use super::{Advice, piece};
pub(crate) use bounds::advice;
use dlcert_algebra::Rational;
use dlcert_algebra::shape::{comparisons, conjunction, distinct};
use dlcheck::logics::{Logic, Part, parts};
use dlcheck::record::Field::{self, Word};
use dlcheck::syntax::Relation::Le;
use dlcheck::syntax::{Formula, Name, Term, TermKind};

/// How many needs are kept at one point.
const NEEDS: usize = 6;

#[derive(Clone)]
struct Needs {
    /// The least budget is one of these, depending on the state.
    values: Vec<Term>,
    /// Which one may change where one of these terms changes its sign.
    borders: Vec<Term>,
}

struct Planner<'a> {
    survey: &'a Survey<'a>,
    calculus: Calculus<'a>,
    budget: Name,
    measured: Option<Term>,
    level: Option<Term>,
    /// The budget is a claim: a lower bound on a probability.
    is_lower: bool,
    /// Every flow and every loop takes its candidate with this number, or its last.
    choices: (usize, usize),
    advice: Advice,
}

fn borders_of(formula: &Formula) -> Vec<Term> {
    comparisons(formula).into_iter().map(|(a, b)| a.minus(b)).collect()
}

fn chosen<T: Clone>(candidates: &[T], choice: usize) -> Option<T> {
    candidates.get(choice).or(candidates.last()).cloned()
}

impl Planner<'_> {
    fn advise(&mut self, word: &'static str, key: &Field, rest: Vec<Part>) {
        self.advice.extend(owned(key).and_then(|key| piece(Logic::Sdl, word, &key, rest)));
    }

    fn given_potentials(&self, program: &Field) -> Vec<Term> {
        let annotated = self.survey.hints.extended.iter().filter(|it| it.program == *program);
        annotated.flat_map(|it| it.potentials.clone()).collect()
    }

    fn needs(&mut self, values: impl IntoIterator<Item = Term>, borders: Vec<Term>) -> Needs {
        let mut values =
            distinct(values.into_iter().filter_map(|value| self.calculus.simplified(&value)));
        values.truncate(NEEDS);
        Needs { values, borders: distinct(borders) }
    }

    fn program(&mut self, program: &Field, after: Needs) -> Needs {
        match parts(program).as_slice() {
            [Word("assign"), x, Field::Term(e)] if let Some(x) = name_in(x) => {
                let moved = |terms: &[Term]| {
                    terms.iter().map(|term| term.substitute(&x, e)).collect::<Vec<_>>()
                };
                self.needs(moved(&after.values), moved(&after.borders))
            }
            [Word("test"), Field::Formula(q)] => self.needs(
                [after.values, vec![Term::natural(0)]].concat(),
                [after.borders, borders_of(q)].concat(),
            ),
            [Word("sequence"), a, b] => {
                let between = self.program(b, after);
                self.program(a, between)
            }
            [Word("choice"), a, b] => {
                let (first, second) = (self.program(a, after.clone()), self.program(b, after));
                self.needs(
                    [first.values, second.values].concat(),
                    [first.borders, second.borders].concat(),
                )
            }
            [Word("mix"), Field::Term(v), a, Field::Term(w), b] => {
                let (first, second) = (self.program(a, after.clone()), self.program(b, after));
                let mut averages = Vec::new();
                for (c, d) in
                    first.values.iter().flat_map(|c| second.values.iter().map(move |d| (c, d)))
                {
                    self.advise(
                        "shares",
                        program,
                        vec![Field::Term(c.clone()), Field::Term(d.clone())],
                    );
                    averages.push(v.times(c).plus(&w.times(d)));
                }
                self.needs(averages, [first.borders, second.borders].concat())
            }
            [Word("uniform"), x] if let Some(x) = name_in(x) => self.uniform(program, &x, after),
            [Word("loop"), body] if self.is_lower => self.rounds(program, body, after),
            [Word("sde"), increments, Field::Formula(q)] if self.is_lower => {
                self.escape(program, increments, q, after)
            }
            [Word("loop"), body] => self.repetition(program, body, after),
            [Word("sde"), increments, Field::Formula(q)] => {
                self.flow(program, increments, q, after)
            }
            _ => after,
        }
    }

    /// One integrand for all of [0, 1], or two that meet at a border.
    fn uniform(&mut self, program: &Field, x: &Name, after: Needs) -> Needs {
        let (zero, one) = (Term::natural(0), Term::natural(1));
        let primitives: Vec<Term> =
            after.values.iter().filter_map(|value| self.calculus.primitive(value, x)).collect();
        let mut splits: Vec<Vec<(Term, &Term)>> =
            primitives.iter().map(|all| vec![(one.clone(), all)]).collect();
        for root in
            distinct(after.borders.iter().filter_map(|border| self.calculus.root(border, x)))
        {
            let fixed = self.calculus.poly(&root).and_then(|it| it.as_constant());
            if fixed.is_some_and(|it| it <= Rational::ZERO || it >= Rational::ONE) {
                continue;
            }
            let clamped = Term::new(TermKind::Max(
                zero.clone(),
                Term::new(TermKind::Min(one.clone(), root.clone())),
            ));
            let middle = if root.variables().is_empty() { root } else { clamped };
            let pairs =
                primitives.iter().flat_map(|low| primitives.iter().map(move |high| (low, high)));
            splits.extend(
                pairs
                    .filter(|(low, high)| low != high)
                    .map(|(low, high)| vec![(middle.clone(), low), (one.clone(), high)]),
            );
        }
        let mut totals = Vec::new();
        for pieces in splits {
            let (mut low, mut total) = (&zero, zero.clone());
            for (high, primitive) in &pieces {
                total =
                    total.plus(&primitive.substitute(x, high).minus(&primitive.substitute(x, low)));
                low = high;
            }
            let fields = pieces.iter().flat_map(|(high, primitive)| {
                [high.clone(), (*primitive).clone()].map(Field::Term)
            });
            self.advise("integral", program, vec![Field::List(fields.collect())]);
            totals.push(total);
        }
        self.needs(totals, after.borders.into_iter().filter(|border| !border.mentions(x)).collect())
    }

    /// The invariant says that the budget covers a potential, besides what the model gives.
    fn repetition(&mut self, program: &Field, body: &Field, after: Needs) -> Needs {
        let node = owned(program);
        let given = node.iter().flat_map(|node| self.survey.invariants(node)).collect::<Vec<_>>();
        let mut potentials = self.given_potentials(program);
        potentials.extend(self.measured.clone().into_iter().chain(after.values.clone()));
        let (constant, assumed) = (self.survey.constant_facts(), self.survey.assumptions());
        let facts = if given.is_empty() { vec![constant, assumed] } else { vec![given] };
        let candidates: Vec<_> = distinct(potentials)
            .into_iter()
            .flat_map(|v| facts.iter().map(move |facts| (v.clone(), facts)))
            .collect();
        let Some((v, facts)) = chosen(&candidates, self.choices.1) else { return after };
        let mut invariant = [facts.clone(), vec![v.compare(Le, &Term::var(&self.budget))]].concat();
        invariant.extend(self.level.as_ref().map(|_| Term::natural(0).compare(Le, &v)));
        self.advise("invariant", program, vec![Field::Formula(conjunction(&invariant))]);
        let needs = self.needs([v], after.borders);
        self.program(body, needs.clone());
        needs
    }

    fn flow(
        &mut self,
        program: &Field,
        increments: &Field,
        domain: &Formula,
        after: Needs,
    ) -> Needs {
        let Some(level) = self.level.clone() else { return after };
        let diffusion = potentials::Diffusion::read(increments, domain);
        let mut candidates = self.given_potentials(program);
        let seeds: Vec<Term> = self.measured.iter().chain(&after.values).cloned().collect();
        candidates.extend(diffusion.potentials(
            self.survey,
            &seeds,
            &after.borders,
            &level,
            &mut self.calculus,
        ));
        let Some(v) = chosen(&distinct(candidates), self.choices.0) else { return after };
        let is_polynomial = !dlcheck::record::uses(&Field::Term(v.clone()), &["apply"]);
        let radius =
            is_polynomial.then(|| diffusion.squared_radius(self.survey, &mut self.calculus));
        let (word, last) = match radius.flatten() {
            Some(radius) => ("potential", radius),
            None => (
                "supermartingale",
                diffusion.slope(&v, self.measured.as_ref(), &level, &mut self.calculus),
            ),
        };
        self.advise(word, program, vec![Field::Term(v.clone()), Field::Term(last)]);
        self.needs([vec![v], after.values].concat(), [after.borders, borders_of(domain)].concat())
    }
}
