//! Elimination of variables that needs no case split and loses nothing.

use super::fact::Fact;
use super::signs::Signs;
use super::system::System;
use super::{Search, Stop, spend};
use crate::algebra::{Poly, Var};
use crate::meter::Meter;

/// A fact, and that the size of its leading coefficient in some variable is positive.
struct Bound<'a> {
    fact: &'a Fact,
    size: Fact,
    degree: u32,
}

/// The facts that hold for large values of a variable, and those that fail for them.
struct Bounds<'a> {
    x: Var,
    lower: Vec<Bound<'a>>,
    upper: Vec<Bound<'a>>,
}

/// Eliminates variables for as long as the number of facts does not grow.
pub(super) fn projected(mut system: System, meter: &Meter) -> Search<System> {
    loop {
        let size: u64 = system.facts.iter().map(|fact| fact.poly.weight()).sum();
        let variables = system.variables();
        spend(meter, size * (8 + variables.len() as u64) / 8)?;
        let signs = Signs::new(&system.facts);
        if let Some(smaller) = system.without_quotient(&signs, meter)? {
            system = smaller.substituted(meter)?;
            continue;
        }
        let candidates = variables.into_iter().filter_map(|x| Bounds::new(x, &system, &signs));
        let priced = candidates.filter_map(|bounds| Some((bounds.price()?, bounds)));
        let Some((_, bounds)) = priced.min_by_key(|(price, _)| *price) else { return Ok(system) };
        let facts = bounds.eliminate(&system, meter).ok_or(Stop::Exhausted)?;
        system = System::new(facts, meter)?.substituted(meter)?;
    }
}

impl<'a> Bounds<'a> {
    fn new(x: Var, system: &'a System, signs: &Signs) -> Option<Bounds<'a>> {
        let mut bounds = Bounds { x, lower: Vec::new(), upper: Vec::new() };
        if system.equations().any(|fact| fact.poly.degree_in(x) > 0) {
            return None;
        }
        for fact in &system.facts {
            let degree = fact.poly.degree_in(x);
            if degree > 0 {
                let top = fact.poly.terms().filter(|(m, _)| m.exponent(x) == degree);
                let top: Poly = top.map(|(m, c)| (m.without(x), c.clone())).collect();
                let bound = |size| Bound { fact, size, degree };
                match signs.positive(&top, &system.facts) {
                    Some(size) => bounds.lower.push(bound(size)),
                    None => bounds.upper.push(bound(signs.positive(&-&top, &system.facts)?)),
                }
            }
        }
        Some(bounds)
    }

    /// Whether all the facts hold as the variable goes to one of the infinities.
    fn are_one_sided(&self) -> bool {
        let hold_below = self.lower.iter().all(|bound| bound.degree % 2 == 0)
            && self.upper.iter().all(|bound| bound.degree % 2 == 1);
        self.upper.is_empty() || hold_below
    }

    /// The degree and the number of terms that elimination would bring, if it is worth doing.
    fn price(&self) -> Option<(u32, u64)> {
        if self.are_one_sided() {
            return Some((0, 0));
        }
        let (lower, upper) = (self.lower.len(), self.upper.len());
        let all = || self.lower.iter().chain(&self.upper);
        let linear = all().all(|bound| bound.degree == 1);
        let degree = all().map(|bound| bound.size.poly.degree()).max()?;
        let terms = self.pairs().map(|(a, b)| {
            a.fact.poly.weight() * b.size.poly.weight()
                + b.fact.poly.weight() * a.size.poly.weight()
        });
        (linear && lower * upper <= lower + upper).then(|| (degree, terms.sum()))
    }

    fn pairs(&self) -> impl Iterator<Item = (&Bound<'a>, &Bound<'a>)> {
        self.lower.iter().flat_map(|lower| self.upper.iter().map(move |upper| (lower, upper)))
    }

    /// Fourier-Motzkin elimination. The signs that it relies on may have come from the facts that
    /// go, so they are kept.
    fn eliminate(&self, system: &System, meter: &Meter) -> Option<Vec<Fact>> {
        let kept = system.facts.iter().filter(|fact| fact.poly.degree_in(self.x) == 0);
        let sizes = self.lower.iter().chain(&self.upper).map(|bound| &bound.size);
        let mut facts: Vec<_> = kept.chain(sizes).cloned().collect();
        for (lower, upper) in self.pairs().filter(|_| !self.are_one_sided()) {
            facts.push(if lower.size.poly == upper.size.poly {
                lower.fact.plus(upper.fact)
            } else {
                let first = lower.fact.metered_times(&upper.size, meter)?;
                first.plus(&upper.fact.metered_times(&lower.size, meter)?)
            });
        }
        Some(facts)
    }
}
