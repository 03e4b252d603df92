//! The order in which free variables get their values. The last is the first to be eliminated.

use super::Covering;
use super::graph::Kind;
use super::literal::Mask;
use dlcert_algebra::Var;
use dlcheck::syntax::TermKind;
use std::collections::{BTreeMap, BTreeSet};

impl Covering<'_, '_> {
    /// Variables of low degree that occur in few terms come last, and of those first the ones that
    /// an equation gives. A later attempt departs from that at random.
    pub(super) fn order(&self, variables: &BTreeSet<Var>, attempt: u64) -> Vec<Var> {
        let literals = self.nodes.iter().filter_map(|node| match node.kind {
            Kind::Compare { literal, .. } => Some(literal),
            _ => None,
        });
        let mut usage: BTreeMap<Var, Usage> =
            variables.iter().map(|x| (*x, Usage::default())).collect();
        for literal in literals.collect::<BTreeSet<_>>() {
            let entry = &self.table.entries[literal.poly];
            for (monomial, _) in entry.poly.terms() {
                for (x, exponent) in monomial.powers() {
                    let Some(usage) = usage.get_mut(x) else { continue };
                    usage.degree = usage.degree.max(*exponent);
                    usage.total_degree = usage.total_degree.max(monomial.degree());
                    usage.terms += 1;
                }
            }
            let is_equation = matches!(literal.mask, Mask::ZERO | Mask::NONZERO);
            for x in entry.variables.iter().filter(|_| is_equation) {
                let Some(usage) = usage.get_mut(x) else { continue };
                usage.is_fixed |= entry.variables.len() == 1;
                usage.is_given |= entry.poly.degree_in(*x) == 1;
            }
        }
        for (x, usage) in &mut usage {
            usage.is_root = matches!(self.arithmetic.atom(*x).kind(), TermKind::Root(..));
        }
        let mut random = fastrand::Rng::with_seed(attempt);
        let mut costs: Vec<(f64, Var)> = usage
            .iter()
            .map(|(x, usage)| {
                (usage.cost(attempt % 4 < 2) * (1.0 + attempt.min(2) as f64 * random.f64()), *x)
            })
            .collect();
        costs.sort_by(|a, b| b.0.total_cmp(&a.0));
        costs.into_iter().map(|(_, x)| x).collect()
    }
}

#[derive(Default)]
struct Usage {
    degree: u32,
    /// Of the terms that it occurs in.
    total_degree: u32,
    terms: u32,
    /// Whether an equation speaks of it alone.
    is_fixed: bool,
    /// Whether it is linear in an equation.
    is_given: bool,
    /// Its values are irrational, and every later variable would have to work with them.
    is_root: bool,
}

impl Usage {
    fn cost(&self, heeds_equations: bool) -> f64 {
        let plain = f64::from(self.degree.pow(2) * (2 + self.total_degree))
            * f64::from(4 + self.terms).sqrt();
        match self {
            Usage { is_root: true, .. } => plain / 1000.0,
            _ if !heeds_equations => plain,
            Usage { is_fixed: true, .. } => plain * 100.0,
            Usage { is_given: true, .. } => plain / 8.0,
            _ => plain,
        }
    }
}
