//! Elimination of variables that needs no case split and loses nothing.

use super::fact::Fact;
use super::signs::Signs;
use super::system::System;
use super::{Search, Stop, spend};
use dlcert_algebra::Meter;
use dlcert_algebra::Var;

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
        let variables = system.variables();
        spend(meter, system.weight() * (8 + variables.len() as u64) / 8)?;
        let signs = Signs::new(&system.facts);
        if let Some(smaller) = system.without_quotient(&signs, meter)? {
            system = smaller.substituted(meter)?;
            continue;
        }
        let candidates = variables.into_iter().filter_map(|x| Bounds::new(x, &system, &signs));
        let priced = candidates.filter_map(|bounds| Some((bounds.price()?, bounds)));
        let Some((_, bounds)) = priced.min_by_key(|(price, _)| *price) else {
            return Ok(system.without_trivial());
        };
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
                let top = fact.poly.coefficient_in(x, degree);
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
        if let Some(only) = self.lone_parabola() {
            return Some((only.fact.poly.degree(), only.fact.poly.weight().pow(2)));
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

    /// The only fact with the variable, if it is a short and concave quadratic in it.
    fn lone_parabola(&self) -> Option<&Bound<'a>> {
        let ([], [only]) = (&self.lower[..], &self.upper[..]) else { return None };
        let is_short = only.size.poly.degree() == 0 || only.fact.poly.weight() <= 12;
        let slope = only.fact.poly.coefficient_in(self.x, 1);
        (only.degree == 2
            && is_short
            && 2 * slope.degree() <= only.fact.poly.degree() + only.size.poly.degree())
        .then_some(only)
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
        if let Some(Bound { fact, size, .. }) = self.lone_parabola() {
            // The discriminant: 4a f + f'^2 for f = -a x^2 + b x + c.
            let slope = Fact::square(fact.poly.derivative(self.x));
            facts.push(fact.metered_times(size, meter)?.scaled(4.into()).plus(&slope));
        }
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
