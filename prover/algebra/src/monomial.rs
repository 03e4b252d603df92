//! Products of variables.

use super::Var;
use std::cmp::Ordering;

/// Variables in rising order, each with a positive exponent. Ordered by degree, then
/// lexicographically with the higher variable the greater.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomial(Vec<(Var, u32)>);

impl Monomial {
    pub fn new(powers: impl IntoIterator<Item = (Var, u32)>) -> Monomial {
        let mut powers: Vec<_> = powers.into_iter().filter(|(_, exponent)| *exponent > 0).collect();
        powers.sort_unstable();
        powers.dedup_by(|next, kept| {
            if next.0 == kept.0 {
                kept.1 += next.1;
            }
            next.0 == kept.0
        });
        Monomial(powers)
    }

    pub fn powers(&self) -> &[(Var, u32)] {
        &self.0
    }

    pub fn variables(&self) -> impl Iterator<Item = Var> {
        self.0.iter().map(|(x, _)| *x)
    }

    pub fn without(&self, var: Var) -> Monomial {
        Monomial(self.0.iter().filter(|(x, _)| *x != var).copied().collect())
    }

    pub fn degree(&self) -> u32 {
        self.0.iter().map(|(_, exponent)| exponent).sum()
    }

    pub fn exponent(&self, var: Var) -> u32 {
        self.0.iter().find(|(x, _)| *x == var).map_or(0, |(_, exponent)| *exponent)
    }

    pub fn times(&self, other: &Monomial) -> Monomial {
        let mut powers = Vec::with_capacity(self.0.len() + other.0.len());
        let mut rest = other.0.iter().copied().peekable();
        for &(x, exponent) in &self.0 {
            while let Some(lower) = rest.next_if(|(y, _)| *y < x) {
                powers.push(lower);
            }
            powers.push((x, exponent + rest.next_if(|(y, _)| *y == x).map_or(0, |same| same.1)));
        }
        powers.extend(rest);
        Monomial(powers)
    }

    /// The greatest monomial whose square divides this one.
    pub fn square_root(&self) -> Monomial {
        Monomial::new(self.0.iter().map(|(x, exponent)| (*x, exponent / 2)))
    }

    pub fn lcm(&self, other: &Monomial) -> Monomial {
        let excess = other.0.iter().map(|&(x, power)| (x, power.saturating_sub(self.exponent(x))));
        self.times(&Monomial::new(excess))
    }

    pub fn divides(&self, other: &Monomial) -> bool {
        self.0.iter().all(|(x, exponent)| other.exponent(*x) >= *exponent)
    }

    pub fn divided_by(&self, other: &Monomial) -> Option<Monomial> {
        other.divides(self).then(|| {
            Monomial::new(self.0.iter().map(|(x, exponent)| (*x, exponent - other.exponent(*x))))
        })
    }
}

/// All monomials in the variables of at most that degree, in rising order.
pub fn monomials_up_to(variables: &[Var], degree: u32) -> Vec<Monomial> {
    let mut all = vec![Monomial::default()];
    for &x in variables {
        let multiples = |m: &Monomial| {
            (0..=degree - m.degree()).map(|e| m.times(&Monomial::new([(x, e)]))).collect::<Vec<_>>()
        };
        all = all.iter().flat_map(multiples).collect();
    }
    all.sort();
    all
}

impl Ord for Monomial {
    fn cmp(&self, other: &Monomial) -> Ordering {
        self.degree()
            .cmp(&other.degree())
            .then_with(|| self.0.iter().rev().cmp(other.0.iter().rev()))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Monomial) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
