//! Dependency clusters: the part of an ODE that one goal depends on.

use super::Study;
use dlcert_algebra::shape::{conjuncts, free_variables};
use dlcert_algebra::{Monomial, Poly, Var};
use dlcheck::syntax::{Formula, Term, Variables};
use std::collections::BTreeSet;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Cluster {
    /// Variables that evolve. Their rates mention no others that do.
    pub variables: Vec<Var>,
    /// The constants in their rates.
    pub parameters: Vec<Var>,
    pub names: Variables,
}

impl Cluster {
    /// The goal's variables, the clocks that the domain bounds, and all that the rates and the
    /// domain tie to those.
    pub fn of(goal: &Formula, flow: &Study) -> Cluster {
        let evolving = |all: Variables| &all & &flow.evolving;
        let limits: Vec<Variables> =
            conjuncts(&flow.domain).iter().map(|part| evolving(free_variables(part))).collect();
        let is_clock = |rate: &Term| rate.variables().is_empty();
        let clocks = flow.equations.iter().filter(|(x, e)| is_clock(e) && flow.domain.mentions(x));
        let mut names = evolving(free_variables(goal));
        names.extend(clocks.map(|(x, _)| x.clone()));
        loop {
            let rates = flow.equations.iter().filter(|(x, _)| names.contains(x));
            let mut more: Variables = rates.flat_map(|(_, e)| evolving(e.variables())).collect();
            more.extend(limits.iter().filter(|own| !own.is_disjoint(&names)).flatten().cloned());
            if more.is_subset(&names) {
                break;
            }
            names.extend(more);
        }
        let field = &flow.field;
        let is_member = |var: &Var| field.atom(*var).any_free(&mut |x| names.contains(x));
        let variables: Vec<Var> = field.rates.keys().copied().filter(is_member).collect();
        let mentioned: BTreeSet<Var> =
            variables.iter().flat_map(|var| field.rates[var].variables()).collect();
        let parameters = mentioned.into_iter().filter(|var| !field.evolves(*var)).collect();
        Cluster { variables, parameters, names }
    }

    /// Whether the formula speaks of the cluster, and of nothing else that evolves.
    pub fn covers(&self, formula: &Formula, flow: &Study) -> bool {
        flow.changes(formula)
            && !formula.any_free(&mut |x| flow.evolving.contains(x) && !self.names.contains(x))
    }

    pub fn symbols(&self) -> Vec<Var> {
        [&self.variables[..], &self.parameters].concat()
    }

    pub fn rates<'f>(&self, flow: &'f Study) -> Vec<&'f Poly> {
        self.variables.iter().map(|var| &flow.field.rates[var]).collect()
    }

    /// How much of a monomial's degree is in variables that evolve.
    pub fn degree_of(&self, monomial: &Monomial) -> u32 {
        self.variables.iter().map(|var| monomial.exponent(*var)).sum()
    }
}
