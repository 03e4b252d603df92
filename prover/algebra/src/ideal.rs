//! Gröbner bases by Buchberger's algorithm, with the cofactors of the generators.

use super::{Monomial, Poly, Rational, bits};
use crate::Meter;
use std::collections::BTreeSet;

/// The ideal of some generators.
#[derive(Clone, Default)]
pub struct Ideal {
    generators: usize,
    elements: Vec<Element>,
    /// Pairs still to be examined, under the least common multiple of their leading monomials.
    pairs: BTreeSet<(Monomial, usize, usize)>,
}

/// A monic member of the ideal. Its cofactors are costly, and are worked out only on demand.
#[derive(Clone)]
struct Element {
    poly: Poly,
    lead: Monomial,
    /// The element is this multiple of a generator, plus those multiples of earlier elements.
    generator: Option<(usize, Rational)>,
    earlier: Vec<(usize, Poly)>,
    /// Whether a later leading monomial divides this one.
    superseded: bool,
}

impl Ideal {
    pub fn new(generators: &[Poly], meter: &Meter) -> Option<Ideal> {
        let mut ideal = Ideal::default();
        generators.iter().try_for_each(|generator| ideal.admit(generator, meter))?;
        ideal.complete(meter).map(|()| ideal)
    }

    pub fn basis(&self) -> impl Iterator<Item = &Poly> {
        self.elements.iter().filter(|element| !element.superseded).map(|element| &element.poly)
    }

    /// The normal form.
    pub fn remainder(&self, poly: &Poly, meter: &Meter) -> Option<Poly> {
        self.reduce(poly.clone(), |_, _, _| (), meter)
    }

    /// A cofactor for each generator, and the normal form that their sum leaves of `poly`.
    pub fn divide(&self, poly: &Poly, meter: &Meter) -> Option<(Vec<Poly>, Poly)> {
        let (mut quotients, remainder) = self.quotients(poly.clone(), meter)?;
        let mut cofactors = vec![Poly::default(); self.generators];
        while let Some(quotient) = quotients.pop() {
            let element = &self.elements[quotients.len()];
            if let Some((index, factor)) = &element.generator {
                cofactors[*index].add_scaled(factor, &quotient);
            }
            for (index, factor) in element.earlier.iter().filter(|_| !quotient.is_zero()) {
                quotients[*index].add_scaled(&Rational::ONE, &factor.times(&quotient, meter)?);
            }
        }
        Some((cofactors, remainder))
    }

    fn quotients(&self, poly: Poly, meter: &Meter) -> Option<(Vec<Poly>, Poly)> {
        let mut quotients = vec![Poly::default(); self.elements.len()];
        let record = |index: usize, shift, factor| quotients[index].add_term(shift, factor);
        let remainder = self.reduce(poly, record, meter)?;
        Some((quotients, remainder))
    }

    fn reduce(
        &self,
        mut rest: Poly,
        mut record: impl FnMut(usize, Monomial, Rational),
        meter: &Meter,
    ) -> Option<Poly> {
        let mut remainder = Poly::default();
        while let Some((monomial, c)) = rest.pop_leading() {
            let mut usable = self.elements.iter().enumerate().filter(|(_, e)| !e.superseded);
            let step = usable.find_map(|(at, e)| Some((at, e, monomial.divided_by(&e.lead)?)));
            let Some((index, element, shift)) = step else {
                remainder.add_term(monomial, c);
                continue;
            };
            meter.spend(1 + element.poly.weight() * (1 + bits(&c) as u64 / 64) / 2)?;
            for (lower, d) in element.poly.terms().rev().skip(1) {
                rest.add_term(lower.times(&shift), -(d * &c));
            }
            record(index, shift, c);
        }
        Some(remainder)
    }

    fn admit(&mut self, generator: &Poly, meter: &Meter) -> Option<()> {
        self.generators += 1;
        let (quotients, remainder) = self.quotients(generator.clone(), meter)?;
        self.insert(&remainder, Some(self.generators - 1), &quotients);
        Some(())
    }

    fn complete(&mut self, meter: &Meter) -> Option<()> {
        while let Some((lcm, i, j)) = self.pairs.first().cloned() {
            meter.spend(1 + self.elements.len() as u64 / 4)?;
            if !self.is_chained(&lcm, i, j) {
                let shift = |at: usize| lcm.divided_by(&self.elements[at].lead).map(Poly::monomial);
                let (first, second) = (shift(i)?, shift(j)?);
                let difference = &first.times(&self.elements[i].poly, meter)?
                    - &second.times(&self.elements[j].poly, meter)?;
                let (mut quotients, remainder) = self.quotients(difference, meter)?;
                quotients[i] = &quotients[i] - &first;
                quotients[j] = &quotients[j] + &second;
                self.insert(&remainder, None, &quotients);
            }
            self.pairs.remove(&(lcm, i, j));
        }
        Some(())
    }

    /// Buchberger's chain criterion: two pairs with a third element have settled this one.
    fn is_chained(&self, lcm: &Monomial, i: usize, j: usize) -> bool {
        let settled = |a: usize, b: usize| {
            let lcm = self.elements[a].lead.lcm(&self.elements[b].lead);
            !self.pairs.contains(&(lcm, a.min(b), a.max(b)))
        };
        let links = |k: usize| self.elements[k].lead.divides(lcm) && settled(i, k) && settled(j, k);
        (0..self.elements.len()).any(|k| k != i && k != j && links(k))
    }

    /// Adds `remainder`, which is the generator, if any, less those multiples of the elements.
    fn insert(&mut self, remainder: &Poly, generator: Option<usize>, quotients: &[Poly]) {
        let Some((lead, c)) = remainder.leading() else { return };
        let (inverse, new) = (Rational::ONE / c, self.elements.len());
        for (old, element) in self.elements.iter_mut().enumerate() {
            let lcm = element.lead.lcm(lead);
            if lcm.degree() < element.lead.degree() + lead.degree() {
                self.pairs.insert((lcm, old, new));
            }
            element.superseded |= lead.divides(&element.lead);
        }
        let used = quotients.iter().enumerate().filter(|(_, quotient)| !quotient.is_zero());
        self.elements.push(Element {
            poly: remainder.scaled(&inverse),
            lead: lead.clone(),
            earlier: used.map(|(index, quotient)| (index, quotient.scaled(&-&inverse))).collect(),
            generator: generator.map(|index| (index, inverse)),
            superseded: false,
        });
    }
}
