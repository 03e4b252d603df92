//! Which monomials a witness may use: those near the Newton polytope, sorted by sign symmetry.

use super::system::System;
use dlcert_algebra::{Monomial, Poly, Var};
use std::collections::BTreeMap;

/// Upper bounds on the degree in sets of variables: all together, each one, and each two.
pub(super) struct Polytope {
    variables: Vec<Var>,
    bounds: Vec<(Vec<Var>, u32)>,
}

fn degree_in(set: &[Var], monomial: &Monomial) -> u32 {
    monomial.powers().iter().filter(|(x, _)| set.contains(x)).map(|(_, exponent)| exponent).sum()
}

fn greatest_degree_in(set: &[Var], poly: &Poly) -> u32 {
    poly.terms().map(|(monomial, _)| degree_in(set, monomial)).max().unwrap_or(0)
}

impl Polytope {
    /// Around the monomials of the system, widened by `extra` degrees.
    pub fn new(system: &System, extra: u32, keeps_linear: bool) -> Polytope {
        let variables = Vec::from_iter(system.variables());
        let pairs = (0..variables.len()).flat_map(|i| (0..=i).map(move |j| (i, j)));
        let sets = pairs.map(|(i, j)| vec![variables[i], variables[j]]).chain([variables.clone()]);
        let bounded = |set: Vec<Var>| {
            let degrees = system.facts.iter().map(|fact| greatest_degree_in(&set, &fact.poly));
            let degree = degrees.max().unwrap_or(0);
            let is_linear = degree == 1 && set.first() == set.last();
            (set, if is_linear && keeps_linear { degree } else { degree + extra })
        };
        Polytope { bounds: sets.map(bounded).collect(), variables }
    }

    /// The degrees of a polynomial. Those of a product are the sums of those of its factors.
    pub fn degrees(&self, poly: &Poly) -> Vec<u32> {
        self.bounds.iter().map(|(set, _)| greatest_degree_in(set, poly)).collect()
    }

    pub fn admits(&self, degrees: &[u32]) -> bool {
        self.bounds.iter().zip(degrees).all(|((_, bound), degree)| degree <= bound)
    }

    /// The monomials whose `power`, times a polynomial of those degrees, is inside, if there are no
    /// more than `most`.
    pub fn multipliers(&self, degrees: &[u32], power: u32, most: usize) -> Option<Vec<Monomial>> {
        let fits = |monomial: &Monomial| {
            let mut bounds = self.bounds.iter().zip(degrees).rev();
            bounds.all(|((set, bound), used)| used + power * degree_in(set, monomial) <= *bound)
        };
        let mut found = Vec::from_iter(Some(Monomial::default()).filter(fits));
        for x in self.variables.iter().map(|x| Monomial::new([(*x, 1)])) {
            let mut next = 0;
            while let Some(multiple) = found.get(next).map(|monomial| monomial.times(&x)) {
                found.extend(Some(multiple).filter(fits));
                (found.len() <= most).then_some(())?;
                next += 1;
            }
        }
        found.sort();
        Some(found)
    }
}

/// The changes of sign that leave a system as it is. Averaging a witness over them leaves only
/// squares of monomials that change sign together.
pub(super) struct Symmetry {
    variables: Vec<Var>,
    /// Sets of variables whose product keeps its sign, in echelon form over the field of two.
    even: Vec<u64>,
}

impl Symmetry {
    /// For at most 64 variables.
    pub fn new(system: &System) -> Symmetry {
        let mut symmetry =
            Symmetry { variables: Vec::from_iter(system.variables()), even: Vec::new() };
        for fact in &system.facts {
            // An equation may change its sign as a whole.
            let lead = fact.poly.leading().filter(|_| fact.is_equation());
            let lead = lead.map(|(monomial, _)| monomial.clone()).unwrap_or_default();
            for (monomial, _) in fact.poly.terms() {
                let class = symmetry.class(&monomial.times(&lead));
                symmetry.even.extend((class != 0).then_some(class));
            }
        }
        symmetry
    }

    /// Zero for a monomial that never changes sign.
    pub fn class(&self, monomial: &Monomial) -> u64 {
        let odd = self.variables.iter().map(|x| u64::from(monomial.exponent(*x) % 2));
        let parities = odd.fold(0, |bits, bit| bits << 1 | bit);
        self.even.iter().fold(parities, |class, even| class.min(class ^ even))
    }

    pub fn classes(&self, monomials: impl IntoIterator<Item = Monomial>) -> Vec<Vec<Poly>> {
        let mut classes: BTreeMap<u64, Vec<Poly>> = BTreeMap::new();
        for monomial in monomials {
            classes.entry(self.class(&monomial)).or_default().push(Poly::monomial(monomial));
        }
        classes.into_values().collect()
    }
}
