//! Candidates for the invariants of one ODE, and the floats that choose among them.

mod barriers;
mod closed_forms;
mod cluster;
mod conditions;
mod coordinates;
mod darboux_polynomials;
mod dissipation;
mod extremes;
mod functions;
mod integrals;
mod probes;
mod reciprocals;
mod region;
mod scenarios;
mod separation;
mod starts;
mod taylor;

use crate::ellipsoid::enclosing_ellipsoid;
pub use barriers::Role;
pub use cluster::Cluster;
use dlcert_algebra::Poly;
use dlcert_algebra::normal::disjuncts;
use dlcert_algebra::shape::{conjunction, conjuncts, distinct, free_variables};
use dlcert_arithmetic::Arithmetic;
use dlcert_goal::Stuck;
use dlcert_numeric::{Condition, Runs, Space};
use dlcert_tactics::invariance::{KnownFlow, assumptions};
use dlcheck::sequent::Sequent;
use dlcheck::syntax::{Formula, Term};
use integrals::primitive;
pub use starts::Reference;
use std::cell::OnceCell;

/// A flow, with runs of it that are simulated when they are first asked for.
pub struct Study<'a> {
    pub known: KnownFlow<'a>,
    /// The free variables of the goal.
    pub space: Space,
    runs: OnceCell<Runs>,
}

impl<'a> std::ops::Deref for Study<'a> {
    type Target = KnownFlow<'a>;

    fn deref(&self) -> &KnownFlow<'a> {
        &self.known
    }
}

/// A way to find candidates, with the degree of its template.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    Signs,
    Integrals(u32),
    Darboux(u32),
    /// For rates with kinks or functions, which the other sources cannot see into.
    Ellipsoid,
    /// First integrals that tie the cluster to further variables, which the domain bounds.
    Bounded,
}

impl<'a> Study<'a> {
    /// `target` is a box with an ODE, on the right of `goal`.
    pub fn new(
        goal: &Sequent,
        target: &Formula,
        arithmetic: &'a Arithmetic<'a>,
    ) -> Result<Self, Stuck> {
        let space = Space::new(goal.0.iter().flat_map(|it| free_variables(&it.formula)).collect());
        Ok(Study { known: KnownFlow::new(goal, target, arithmetic)?, space, runs: OnceCell::new() })
    }

    /// Whether the flow has friction, and a clock that ends it, as the plant of a sampled loop does.
    pub fn is_one_period(&self) -> bool {
        let is_timer = |(x, rate): &(_, Term)| *rate == Term::natural(1) && self.domain.mentions(x);
        self.equations.iter().any(is_timer)
            && self.equations.iter().any(|(x, rate)| rate.mentions(x))
    }

    /// Candidates that may help to show the goals, which lie in the cluster.
    pub fn candidates(
        &self,
        source: Source,
        cluster: &Cluster,
        goals: &[Formula],
    ) -> Option<Vec<Formula>> {
        let goals: &[Formula] =
            &goals.iter().map(|goal| self.without_kinks(goal)).collect::<Vec<_>>();
        let signs_and_bounds = |p: &Poly| [self.signs(p), self.initial_bounds(p)].concat();
        Some(match source {
            Source::Signs => {
                let sides = goals.iter().flat_map(disjuncts).flat_map(|side| conjuncts(&side));
                let polys = self.model_polynomials(cluster, goals);
                let variables = cluster.variables.iter().map(|var| Poly::var(*var));
                (sides.filter(|side| !self.simulation_leaves(side)))
                    .chain(polys.iter().flat_map(|p| self.signs(p)))
                    .chain(variables.flat_map(|x| self.initial_bounds(&x)))
                    .collect()
            }
            Source::Integrals(degree) => {
                let kept = |p: &Poly| {
                    self.initial_value(p).map_or_else(|| signs_and_bounds(p), |value| vec![value])
                };
                let integrals = self.first_integrals(cluster, degree).unwrap_or_default();
                integrals.iter().flat_map(kept).chain(self.reciprocals(cluster)).collect()
            }
            Source::Bounded => {
                let wider = Cluster::of(&conjunction(goals).and(&self.domain), self);
                (wider != *cluster)
                    .then(|| self.candidates(Source::Integrals(2), &wider, goals))??
            }
            Source::Ellipsoid => {
                let rates = self.equations.iter().filter(|(x, _)| cluster.names.contains(x));
                let is_opaque = |it: &&Poly| self.field.has_kink(it) || self.field.has_function(it);
                cluster.rates(self).into_iter().find(is_opaque)?;
                let mut start = assumptions(&self.at_start());
                start.retain(|it| Condition::new(it, &self.space).is_some());
                let (start, goal) = (conjunction(&start), conjunction(goals));
                vec![enclosing_ellipsoid(
                    &cluster.names,
                    &[rates.cloned().collect()],
                    &start,
                    &goal,
                    self.meter,
                )?]
            }
            Source::Darboux(degree) => {
                let polys = self.darboux_polynomials(cluster, degree)?;
                // The signs of its partial derivatives tell apart the components of a polynomial's sign.
                let partials = polys.iter().filter(|p| p.degree() > 1).flat_map(|p| {
                    cluster.variables.iter().map(|var| primitive(&p.derivative(*var)))
                });
                let partials = distinct(partials.filter(|p| !self.field.is_constant(p)));
                polys
                    .iter()
                    .flat_map(signs_and_bounds)
                    .chain(partials.iter().flat_map(|p| self.signs(p)))
                    .collect()
            }
        })
    }
}
