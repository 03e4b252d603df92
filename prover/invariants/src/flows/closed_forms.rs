//! Candidates that need a function which the model does not mention: exact solutions of linear
//! flows, and first integrals with logarithms.

use super::integrals::relations;
use super::{Cluster, Study};
use dlcert_algebra::{Poly, Rational, Var, rational_term, simplest_within, to_float};
use dlcert_tactics::invariance::history::History;
use dlcheck::syntax::Builtin::{Cos, Exp, Sin};
use dlcheck::syntax::Relation::{Eq, Ge, Gt, Le};
use dlcheck::syntax::{Formula, Term};

impl Study<'_> {
    pub(super) fn closed_forms(&self, cluster: &Cluster, history: &mut History) -> Vec<Formula> {
        let mut initial = |term: &Term| history.initial(term, &self.evolving);
        let mut found = self.logarithmic_integrals(cluster, &mut initial).unwrap_or_default();
        let is_clock = |(_, rate): &&(_, Term)| *rate == Term::natural(1);
        let Some((clock, _)) = self.equations.iter().find(is_clock) else { return found };
        let clock = Term::var(clock);
        let solutions = cluster.variables.iter().filter_map(|x| {
            self.first_order(*x, &clock, &mut initial)
                .or_else(|| self.second_order(*x, &clock, &mut initial))
        });
        let solutions: Vec<Formula> = solutions.flatten().collect();
        found.extend(solutions.first().map(|_| clock.compare(Ge, &initial(&clock))));
        [found, solutions].concat()
    }

    /// Such an integral keeps its value, or at least does not rise or does not fall.
    fn logarithmic_integrals(&self, cluster: &Cluster, initial: Initial) -> Option<Vec<Formula>> {
        let functions = self.antiderivatives(cluster);
        functions.first()?;
        let atoms = functions.iter().map(|it| self.field.poly(it)?.variables().pop_first());
        let atoms: Vec<Var> = atoms.collect::<Option<_>>()?;
        let mut integrals = self.kept_with(&|p| self.field.lie(p), cluster, 2, &atoms)?;
        integrals.retain(|p| atoms.iter().any(|atom| p.degree_in(*atom) > 0));
        integrals.first()?;
        let guards = cluster.variables.iter().map(|x| self.field.atom(*x).compare_zero(Gt));
        let kept = integrals.iter().map(|p| self.field.term(p)).flat_map(|p| {
            let first = initial(&p);
            [Le, Ge].map(|side| p.compare(side, &first))
        });
        Some(guards.filter(|it| !self.simulation_leaves(it)).chain(kept).collect())
    }

    /// For `x' = a*x + b` with constants, the rate itself grows as `exp(a*t)`.
    fn first_order(&self, x: Var, clock: &Term, initial: Initial) -> Option<Vec<Formula>> {
        let rate = &self.field.rates[&x];
        let [offset, slope] = &rate.coefficients_in(x)[..] else { return None };
        (self.field.is_constant(offset) && self.field.is_constant(slope)).then_some(())?;
        let grown = if offset.is_zero() { self.field.atom(x) } else { self.field.term(rate) };
        let growth = Exp.of(&[&self.field.term(slope).times(&since(clock, initial))]);
        Some(vec![grown.compare(Eq, &initial(&grown).times(&growth))])
    }

    /// For `x'' = 2*a*x' - b*(x - rest)` with numbers: two exponentials, or a damped wave.
    fn second_order(&self, x: Var, clock: &Term, initial: Initial) -> Option<Vec<Formula>> {
        let (field, rate) = (&self.field, &self.field.rates[&x]);
        let second = field.lie(rate)?;
        let moving = |p: &Poly| -> Poly {
            let terms = p.terms().filter(|(m, _)| m.variables().any(|it| field.evolves(it)));
            terms.map(|(m, c)| (m.clone(), c.clone())).collect()
        };
        let found = relations(&[Poly::var(x), moving(rate), moving(&second)], self.meter)?;
        let [b, twice, lead] = &found.first()?[..] else { return None };
        (!lead.is_zero() && !b.is_zero()).then_some(())?;
        let (a, b) = (-twice / lead / Rational::from(2), b / lead);
        // The distance from the state of rest, and its rate beyond the common growth.
        let gap = (&rate.scaled(&(&a * Rational::from(2))) - &second).scaled(&(Rational::ONE / &b));
        let (gap, drift) = (field.term(&gap), field.term(&(rate - &gap.scaled(&a))));
        let (spread, time) = (a.sqr() - &b, since(clock, initial));
        let (a, (gap_0, drift_0)) = (rational_term(&a), (initial(&gap), initial(&drift)));
        let growth = |exponent: &Term| Exp.of(&[&exponent.times(&time)]);
        if spread < Rational::ZERO {
            let speed = square_root(&-spread);
            let [sin, cos] = [Sin, Cos].map(|f| f.of(&[&speed.times(&time)]));
            let (scaled, scaled_0) = (speed.times(&gap), speed.times(&gap_0));
            let first = scaled_0.times(&cos).plus(&drift_0.times(&sin));
            let second = drift_0.times(&cos).minus(&scaled_0.times(&sin));
            let waves = [(scaled, first), (drift, second)];
            return Some(waves.map(|(it, wave)| it.compare(Eq, &growth(&a).times(&wave))).into());
        }
        if spread.is_zero() {
            let line = gap_0.plus(&drift_0.times(&time));
            let parts = [(drift, drift_0), (gap, line)];
            return Some(
                parts.map(|(it, factor)| it.compare(Eq, &growth(&a).times(&factor))).into(),
            );
        }
        let mode = |root: Term| {
            let form = drift.plus(&root.times(&gap));
            form.compare(Eq, &initial(&form).times(&growth(&a.plus(&root))))
        };
        Some([square_root(&spread), square_root(&spread).negative()].map(mode).into())
    }
}

/// Gives the value that a term has when the flow starts.
type Initial<'a> = &'a mut dyn FnMut(&Term) -> Term;

fn since(clock: &Term, initial: Initial) -> Term {
    clock.minus(&initial(clock))
}

fn square_root(square: &Rational) -> Term {
    let near = to_float(square).sqrt();
    let short = simplest_within(near * (1.0 - 1e-12), near * (1.0 + 1e-12));
    if short.sqr() == *square { rational_term(&short) } else { rational_term(square).root(2) }
}
