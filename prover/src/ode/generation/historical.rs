//! Candidates that compare the state with the initial one.

use super::cluster::Cluster;
use crate::ode::flow::{Flow, assumptions};
use crate::ode::history::History;
use crate::ode::saturation::Saturation;
use dlcert_algebra::normal::sum;
use dlcert_algebra::shape::{distinct, free_variables};
use dlcert_algebra::{Poly, Rational, Var};
use dlcheck::syntax::{Formula, Name, Relation, Term, TermKind as T};

/// The highest degree in time of a bound on a rate.
const MOST_DERIVATIVES: u32 = 4;

impl Saturation<'_> {
    /// First integrals keep their values, variables may move one way only, and a variable moves
    /// no further than a bound on its rate allows.
    pub fn historical_candidates(&self, history: &mut History) -> Vec<Formula> {
        let (flow, mut found) = (&self.flow, Vec::new());
        for cluster in self.clusters() {
            let mut change = |p: &Poly| {
                let term = flow.field.term(p);
                term.minus(&history.initial(&term, &flow.evolving))
            };
            // A template of high degree has no room for parameters.
            let highest = (2..=4).rev().find_map(|degree| flow.first_integrals(&cluster, degree));
            let integrals = highest.into_iter().chain(flow.first_integrals(&cluster, 1)).flatten();
            found.extend(integrals.map(|p| change(&p).compare_zero(Relation::Eq)));
            let clock =
                cluster.variables.iter().find(|var| flow.field.rates[var] == Poly::constant(1));
            for var in &cluster.variables {
                let rate = &flow.field.rates[var];
                for relation in [Relation::Ge, Relation::Le] {
                    if !flow.simulation_leaves(&flow.field.term(rate).compare_zero(relation)) {
                        found.push(change(&Poly::var(*var)).compare_zero(relation));
                    }
                }
                let Some(clock) = clock else { continue };
                if let Some(speed) = flow.top_speed(rate).or_else(|| flow.speed(rate, &cluster)) {
                    let passed = change(&Poly::var(*clock));
                    let Some(reach) = flow.integral_over(&speed, &passed) else { continue };
                    let moved = change(&Poly::var(*var));
                    found.push(moved.compare(Relation::Le, &reach));
                    found.push(moved.compare(Relation::Ge, &reach.negative()));
                }
            }
        }
        distinct(found)
    }
}

impl Flow<'_> {
    /// For a rate that is one product, what is left without the factors that stay within one of
    /// zero while they turn, as the components of a direction do.
    fn speed(&self, rate: &Poly, cluster: &Cluster) -> Option<Poly> {
        let is_small = |var: &Var| {
            let small = self.field.atom(*var).power(2).compare(Relation::Le, &Term::natural(1));
            cluster.variables.contains(var) && !self.simulation_leaves(&small)
        };
        let direction = rate.variables().into_iter().rev().find(is_small)?;
        let speed = rate.substitute(direction, &Poly::constant(1));
        let is_negative = *speed.leading()?.1 < Rational::ZERO;
        (rate.terms().len() == 1).then(|| if is_negative { -&speed } else { speed })
    }

    /// A constant that a hypothesis ties to a constant rate, and that seems to bound its size.
    fn top_speed(&self, rate: &Poly) -> Option<Poly> {
        let size = Term::new(T::Abs(self.field.term(rate)));
        let own = size.variables();
        let known = assumptions(&self.throughout());
        let related = known.iter().map(free_variables).filter(|names| !names.is_disjoint(&own));
        let mut others =
            related.flatten().filter(|x| !own.contains(x) && !self.evolving.contains(x));
        let bounds = |x: &Name| self.seems_initial(&size.compare(Relation::Le, &Term::var(x)));
        let bound = self.field.is_constant(rate).then(|| others.find(bounds))??;
        self.field.poly(&Term::var(&bound))
    }

    /// The integral of a polynomial over the last `duration`, if its derivatives come to an end.
    fn integral_over(&self, poly: &Poly, duration: &Term) -> Option<Term> {
        let (mut coefficient, mut parts) = (poly.clone(), Vec::new());
        for power in 1..=MOST_DERIVATIVES {
            parts.push(self.field.term(&coefficient).times(&duration.power(power)));
            coefficient =
                self.field.lie(&coefficient)?.scaled(&(-Rational::ONE / Rational::from(power + 1)));
            if coefficient.is_zero() {
                return Some(sum(parts));
            }
        }
        None
    }
}
