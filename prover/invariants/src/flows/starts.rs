//! Candidates that compare the state with the initial one.

use super::{Cluster, Study};
use dlcert_algebra::normal::sum;
use dlcert_algebra::{Poly, Rational, Var};
use dlcert_tactics::invariance::history::History;
use dlcheck::syntax::Relation::{self, Eq, Ge, Le};
use dlcheck::syntax::{Formula, Term};

/// The highest degree in time of a bound on a rate.
const MOST_DERIVATIVES: u32 = 4;

/// What a flow is compared with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reference {
    Start,
    /// A flow from the same start that has no friction.
    Ideal,
    Taylor,
    /// Its exact solution or integral, in built-in functions.
    ClosedForm,
}

impl Study<'_> {
    /// `history` gets a constant for each initial value that a candidate mentions.
    pub fn comparisons(
        &self,
        cluster: &Cluster,
        reference: Reference,
        history: &mut History,
    ) -> Vec<Formula> {
        match reference {
            Reference::Start => self.with_start(cluster, history),
            Reference::ClosedForm => self.closed_forms(cluster, history),
            Reference::Ideal => {
                let extreme = self.with_extreme_rates(cluster, history).unwrap_or_default();
                [self.without_friction(cluster, history), extreme].concat()
            }
            Reference::Taylor => self.taylor_bounds(cluster, history).unwrap_or_default(),
        }
    }

    /// First integrals keep their values, variables may move one way only, and a variable moves
    /// no further than a bound on its rate allows.
    fn with_start(&self, cluster: &Cluster, history: &mut History) -> Vec<Formula> {
        let mut change = |p: &Poly| {
            let term = self.field.term(p);
            term.minus(&history.initial(&term, &self.evolving))
        };
        // A template of high degree has no room for parameters.
        let highest = (2..=4).rev().find_map(|degree| self.first_integrals(cluster, degree));
        let integrals = highest.into_iter().chain(self.first_integrals(cluster, 1)).flatten();
        let mut found: Vec<_> = integrals.map(|p| change(&p).compare_zero(Eq)).collect();
        let clock = cluster.variables.iter().find(|var| self.field.rates[var] == Poly::constant(1));
        for var in &cluster.variables {
            let rate = &self.field.rates[var];
            for relation in [Ge, Le] {
                if !self.simulation_leaves(&self.field.term(rate).compare_zero(relation)) {
                    found.push(change(&Poly::var(*var)).compare_zero(relation));
                }
            }
            let Some(clock) = clock else { continue };
            for (relation, bound) in self.bounds(rate, cluster).into_iter().flatten() {
                let reach = self.integral_over(&bound, &change(&Poly::var(*clock)));
                found.extend(reach.map(|reach| change(&Poly::var(*var)).compare(relation, &reach)));
            }
        }
        found
    }

    /// The rate from above and from below, with each factor that stays within one of zero, as a
    /// sine or a component of a direction does, at its extreme. `None` if it has no such factor.
    fn bounds(&self, rate: &Poly, cluster: &Cluster) -> Option<[(Relation, Poly); 2]> {
        let is_small = |var: &Var| {
            let small = self.field.atom(*var).power(2).compare(Le, &Term::natural(1));
            let is_moving =
                cluster.variables.contains(var) || self.field.has_function(&Poly::var(*var));
            is_moving && !self.simulation_leaves(&small)
        };
        let (mut rest, mut swing) = (Poly::default(), Poly::default());
        for (monomial, c) in rate.terms() {
            let summand = Poly::monomial(monomial.clone());
            match summand.variables().into_iter().rev().find(is_small) {
                Some(var) => {
                    let size = if *c < Rational::ZERO { -c } else { c.clone() };
                    swing.add_scaled(&size, &summand.substitute(var, &Poly::constant(1)));
                }
                None => rest.add_scaled(c, &summand),
            }
        }
        (!swing.is_zero()).then(|| [(Le, &rest + &swing), (Ge, &rest - &swing)])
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
