//! From a value that serves at the point, to one that serves in some region around the point.

use super::Covering;
use super::existence::{Instance, Origin};
use super::lemma::Lemma;
use super::literal::{Literal, Mask};
use super::ranges::{End, Range, Ranges};
use dlcert_algebra::real::Real;
use dlcert_algebra::{Poly, Rational, Var};
use dlcheck::syntax::{Term, TermKind as T};

impl Covering<'_, '_> {
    /// Rids a lemma of its literals about `x`, which is free in none of its formulas.
    pub(super) fn without(&mut self, x: Var, mut lemma: Lemma) -> Option<Lemma> {
        let mut own = lemma.cube.to_vec();
        own.retain(|literal| self.table.mentions(*literal, x));
        if own.is_empty() {
            return Some(lemma);
        }
        let mut allowed = Ranges::all();
        for literal in &own {
            allowed = allowed.meet(&self.ranges(*literal, x)?, &self.point)?;
        }
        // Linear literals stay linear, and those about `x` alone need no more than a number.
        if own.iter().any(|it| self.table.poly(*it).degree() > 1 && !self.table.is_univariate(*it))
            && let Some(limit) = self.limit(x, &allowed)
            && let Some(lemma) = self.without_by_limit(x, &own, &limit, lemma.clone())
        {
            return Some(lemma);
        }
        let instance = self.instance(x, &own, &allowed)?;
        for literal in own.into_iter().filter(|it| !instance.literals.contains(it)) {
            let denied = [&instance.literals[..], &[literal.negated()]].concat();
            lemma = self.resolved(lemma, literal, |this| this.explain(x, &denied))?;
        }
        lemma = self.introduced(x, &instance, lemma)?;
        instance.conditions.into_iter().try_fold(lemma, |lemma, condition| {
            self.resolved(lemma, condition, |this| this.refuted(condition.negated()))
        })
    }

    /// The lemma that a literal, which is false at the point, contradicts those about its factors.
    fn refuted(&mut self, literal: Literal) -> Option<Lemma> {
        let fact = self.fact(literal)?;
        self.contradiction(&fact)
    }

    fn instance(&mut self, x: Var, literals: &[Literal], allowed: &Ranges) -> Option<Instance> {
        let sample = self.point.get(x).value.rational();
        let constant = sample.map(|value| &Poly::var(x) - &Poly::constant(value));
        let mut candidates = Vec::new();
        if constant.is_none() || !literals.iter().all(|it| self.table.is_univariate(*it)) {
            candidates.extend(allowed.0.iter().flat_map(|range| self.candidates(x, range)));
        }
        candidates.sort_by_cached_key(|poly| (poly.degree_in(x), poly.terms().len()));
        // A constant serves for a smaller region, but any higher degree is hard to reason about.
        let low = candidates.partition_point(|poly| poly.degree_in(x) <= 2);
        candidates.splice(low..low, constant);
        for poly in candidates.into_iter().filter(|poly| poly.degree_in(x) > 0) {
            let number = self.table.number(&poly);
            let line = self.line(number, x)?;
            let kept = &self.table.entries[number].poly.coefficients_in(x)[..=line.degree];
            let poly = Poly::in_powers(x, kept);
            for (root, signs) in line.roots.iter().zip(line.between.windows(2)) {
                if allowed.contains(root, &self.point)? {
                    let rising = if signs[1].is_gt() { poly.clone() } else { -&poly };
                    return self.root_instance(x, rising, root);
                }
            }
        }
        None
    }

    /// The polynomial that is zero at the end, and positive just inside.
    pub(super) fn inward(&self, end: &End) -> Poly {
        let poly = &self.table.entries[end.source.0].poly;
        if end.source.1.is_lt() { -poly } else { poly.clone() }
    }

    /// Polynomials that have a root in the range, wherever it keeps its shape.
    fn candidates(&self, x: Var, range: &Range) -> Vec<Poly> {
        let inward = |end| self.inward(end);
        let ends: Vec<&End> = range.low.iter().chain(&range.high).collect();
        let mut found: Vec<Poly> =
            ends.iter().filter(|end| end.is_closed).map(|end| inward(end)).collect();
        match ends[..] {
            [low, high] if found.is_empty() => found.push(&inward(low) - &inward(high)),
            [end] if found.is_empty() => found.push(&inward(end) - &Poly::constant(1)),
            [] => found.push(Poly::var(x)),
            _ => {}
        }
        found.extend(ends.iter().map(|end| inward(end).derivative(x)));
        found
    }

    /// The polynomial is positive just after the root.
    fn root_instance(&mut self, x: Var, poly: Poly, root: &Real) -> Option<Instance> {
        let term = |poly: &Poly| self.arithmetic.atoms.borrow().term(poly);
        let mut literals = vec![(poly.clone(), Mask::ZERO)];
        let (conditions, origin) = match poly.coefficients_in(x).as_slice() {
            [b, a] => (vec![(a.clone(), Mask::POSITIVE)], Origin::Quotient(-b, a.clone())),
            [c, b, a] => {
                let discriminant =
                    &b.times(b, self.meter)? - &a.times(c, self.meter)?.scaled(&4.into());
                let radical = Term::new(T::Root(term(&discriminant), 2));
                literals.push((poly.derivative(x), Mask::NONNEGATIVE));
                let sign = Mask::only(self.point.sign(a)?);
                let value = radical.minus(&term(b)).over(&term(&(a + a)));
                (vec![(a.clone(), sign), (discriminant, Mask::NONNEGATIVE)], Origin::Radical(value))
            }
            _ => {
                let (low, high) = root.bounds();
                let at = |end: &Rational| poly.substitute(x, &Poly::constant(end.clone()));
                let offset = |end: &Rational| &Poly::var(x) - &Poly::constant(end.clone());
                literals.extend([offset(&low), -&offset(&high)].map(|it| (it, Mask::NONNEGATIVE)));
                let signs = [-&at(&low), at(&high)].map(|it| (it, Mask::NONNEGATIVE));
                (signs.into(), Origin::Between(poly, low, high))
            }
        };
        let mut numbered = |conditions: Vec<(Poly, Mask)>| {
            let varying = conditions.iter().filter(|(poly, _)| poly.degree() > 0);
            varying.map(|(poly, mask)| self.table.literal(poly, *mask)).collect()
        };
        Some(Instance { literals: numbered(literals), conditions: numbered(conditions), origin })
    }
}
