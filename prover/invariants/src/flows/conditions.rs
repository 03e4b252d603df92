//! Candidates about given polynomials: the signs and bounds that the simulated runs keep.

use super::Study;
use super::cluster::Cluster;
use super::integrals::primitive;
use dlcert_algebra::shape::{comparisons, distinct};
use dlcert_algebra::{Poly, Rational, rational_term, simplest_within};
use dlcert_numeric::{Condition, Tape};
use dlcert_tactics::invariance::assumptions;
use dlcheck::syntax::{Formula, Relation, Term};

/// How many times the search for a greatest initial value changes its stride.
const CLIMBS: usize = 40;
/// The room that a bound leaves, as a share of the spread of the initial values.
const SLACK: f64 = 2e-3;
/// The same for the bound that is tried where the tight one is wrong or too hard to show.
const WIDE_SLACK: f64 = 0.15;
const HIGHEST_DEGREE: u32 = 10;

impl Study<'_> {
    /// The variables, their rates, the polynomials of the context and the goals, and the
    /// derivatives of the latter.
    pub fn model_polynomials(&self, cluster: &Cluster, goals: &[Formula]) -> Vec<Poly> {
        let gaps = |formulas: &[Formula]| -> Vec<Poly> {
            let atoms = formulas.iter().flat_map(comparisons).map(|(a, b)| a.minus(b));
            let own = atoms.filter(|gap| cluster.covers(&gap.compare_zero(Relation::Eq), self));
            own.filter_map(|gap| self.field.poly(&gap)).collect()
        };
        let wanted = gaps(goals);
        let polys = (cluster.variables.iter().map(|var| Poly::var(*var)))
            .chain(wanted.iter().cloned())
            .chain(gaps(&assumptions(&self.at_start())))
            .chain(cluster.rates(self).into_iter().cloned())
            .chain(wanted.iter().filter_map(|p| self.field.lie(p)));
        distinct(
            polys
                .filter(|p| {
                    p.degree() <= HIGHEST_DEGREE
                        && !self.field.is_constant(p)
                        && self.field.lie(p).is_some()
                })
                .map(|p| primitive(&p)),
        )
    }

    /// The signs of the polynomial that no run leaves, the strongest first.
    pub fn signs(&self, poly: &Poly) -> Vec<Formula> {
        let term = self.field.term(poly);
        let kept = |relation| !self.simulation_leaves(&term.compare_zero(relation));
        let relations: &[Relation] = match (kept(Relation::Ge), kept(Relation::Le)) {
            (true, true) => &[Relation::Eq, Relation::Gt, Relation::Lt, Relation::Ge, Relation::Le],
            (true, false) => &[Relation::Gt, Relation::Ge],
            (false, true) => &[Relation::Lt, Relation::Le],
            (false, false) => &[],
        };
        relations.iter().map(|relation| term.compare_zero(*relation)).collect()
    }

    /// That the polynomial keeps the value that the initial equations give it, if they give one.
    pub fn initial_value(&self, poly: &Poly) -> Option<Formula> {
        let (field, start) = (&self.field, self.field.zeros(&assumptions(&self.at_start())));
        let first = |term: &Term| start.reduce(&field.poly(term)?, self.meter);
        // The equations do not reach into the arguments of functions by themselves.
        let inner =
            || field.term(poly).map_variables(&|x| Some(field.term(&first(&Term::var(x))?)));
        let value = match field.has_function(poly) {
            true => first(&inner())?,
            false => start.reduce(poly, self.meter)?,
        };
        let sides = (self.field.term(poly), self.field.term(&value));
        self.field.is_constant(&value).then(|| sides.0.compare(Relation::Eq, &sides.1))
    }

    /// That the polynomial never passes its greatest or its least initial value.
    pub fn initial_bounds(&self, poly: &Poly) -> Vec<Formula> {
        let term = self.field.term(poly);
        let upper = self.ceilings(&term).into_iter().flatten().map(|limit| (Relation::Le, limit));
        let lower = self
            .ceilings(&term.negative())
            .into_iter()
            .flatten()
            .map(|limit| (Relation::Ge, -limit));
        upper
            .chain(lower)
            .map(|(relation, limit)| term.compare(relation, &rational_term(&limit)))
            .collect()
    }

    /// Short numbers above all initial values of the term, unless some run rises above those.
    fn ceilings(&self, term: &Term) -> Option<[Rational; 2]> {
        let (tape, runs) = (Tape::new(term, &self.space)?, self.runs());
        let higher = |a: &&Vec<f64>, b: &&Vec<f64>| tape.value(a).total_cmp(&tape.value(b));
        let mut best = runs.initial.iter().max_by(higher)?.clone();
        let (sampled, size) = tape.value_and_size(&best);
        let spread = sampled - tape.value(runs.initial.iter().min_by(higher)?) + 1e-2 * size + 1e-6;
        self.meter.spend(tape.cost() * runs.reached.len() as u64 / 50)?;
        let peak = tape.value(runs.reached.iter().max_by(higher)?);
        if peak > sampled + 0.5 * spread {
            return None;
        }
        let (start, mut solver, mut stride) =
            (self.conditions(&self.at_start()), self.solver(), spread / 8.0);
        for _ in 0..CLIMBS {
            let top = tape.value(&best);
            if stride < SLACK * spread / 8.0 {
                let limit = |slack: f64| {
                    simplest_within(top + slack * spread / 2.0, top + slack * spread * 2.0)
                };
                return (peak < top + SLACK * spread).then(|| [SLACK, WIDE_SLACK].map(limit));
            }
            let above = Condition::Atom(tape.shifted(-(top + stride)), Relation::Ge);
            let wanted: Vec<_> = start.iter().chain([&above]).collect();
            match solver
                .find_from(best.clone(), &wanted)
                .or_else(|| solver.find_near(&best, &wanted))
            {
                Some(point) => (best, stride) = (point, stride * 1.5),
                None => stride /= 3.0,
            }
        }
        None
    }
}
