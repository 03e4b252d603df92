//! Advice for lower bounds on probabilities, where it differs from that for upper bounds.

use super::{Needs, Planner, borders_of, chosen, potentials};
use crate::survey::owned;
use dlcert_algebra::shape::{conjunction, distinct};
use dlcheck::record::Field;
use dlcheck::syntax::Relation::{Le, Lt};
use dlcheck::syntax::{Formula, Term};

/// One over this is what a claim gains in each round of a loop.
const GAIN: u32 = 1_000_000;
const MOST_ROUNDS: usize = 4;

impl Planner<'_> {
    /// An annotated potential, which must rise on average, or else a few rounds.
    pub(super) fn rounds(&mut self, program: &Field, body: &Field, after: Needs) -> Needs {
        if let Some(v) = chosen(&self.given_potentials(program), self.choices.1) {
            let given = owned(program).map(|it| self.survey.invariants(&it)).unwrap_or_default();
            let invariant = [given, vec![Term::var(&self.budget).compare(Le, &v)]].concat();
            let gain = Term::natural(1).over(&Term::natural(GAIN));
            self.advise(
                "rounds",
                program,
                vec![Field::Formula(conjunction(&invariant)), Field::Term(gain)],
            );
            let needs = self.needs([v], after.borders);
            self.program(body, needs.clone());
            return needs;
        }
        let mut needs = after.clone();
        for _ in 0..self.choices.1.min(MOST_ROUNDS) {
            self.advise("unroll", program, Vec::new());
            let more = self.program(body, needs);
            needs = self.needs(
                [more.values, after.values.clone()].concat(),
                [more.borders, after.borders.clone()].concat(),
            );
        }
        needs
    }

    pub(super) fn escape(
        &mut self,
        program: &Field,
        increments: &Field,
        domain: &Formula,
        after: Needs,
    ) -> Needs {
        let going = match (&self.measured, &self.level) {
            (Some(f), Some(level)) => domain.and(&f.compare(Lt, level)),
            _ => domain.clone(),
        };
        let diffusion = potentials::Diffusion::read(increments, &going);
        let mut candidates = self.given_potentials(program);
        candidates.extend(diffusion.chances(self.survey, &after.borders, &mut self.calculus));
        let v = chosen(&distinct(candidates), self.choices.0);
        let (Some(v), Some(clock)) = (v, diffusion.clock(self.survey, &mut self.calculus)) else {
            return after;
        };
        let radius =
            diffusion.squared_radius(self.survey, &mut self.calculus).unwrap_or(Term::natural(0));
        self.advise(
            "escape",
            program,
            [&v, &clock, &radius].map(|it| Field::Term(it.clone())).into(),
        );
        self.needs([vec![v], after.values].concat(), [after.borders, borders_of(domain)].concat())
    }
}
