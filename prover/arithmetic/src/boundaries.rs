//! The values of a bound variable at which the truth of a formula may change.

use super::Arithmetic;
use dlcert_algebra::Meter;
use dlcert_algebra::shape::{children, distinct, modality};
use dlcert_algebra::{Atoms, Monomial, Poly, Rational, Var};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, ProgramForm as P, Term, TermKind as T};
use std::rc::Rc;

/// Projection squares the number of polynomials, so only the shortest are kept.
const MOST_POLYNOMIALS: usize = 24;
const LONGEST_POLYNOMIAL: u64 = 150;

#[derive(Default)]
pub(super) struct Boundaries {
    /// Roots of the polynomials of degree one and two, and the vertices of the latter.
    pub roots: Vec<Term>,
    /// Those of degree one alone.
    pub linear: Vec<Term>,
    /// The coefficients of those of degree two or more, from the constant one upward.
    pub polynomials: Vec<Vec<Term>>,
}

impl Boundaries {
    /// The polynomials whose roots are not among `roots`.
    pub fn unsolved(&self) -> impl Iterator<Item = &Vec<Term>> {
        self.polynomials.iter().filter(|coefficients| coefficients.len() > 3)
    }

    /// What it costs to evaluate them at a point.
    pub fn effort(&self) -> u64 {
        let roots: u64 = self.roots.iter().map(|root| root.extent().size).sum();
        1 + roots / 24 + self.unsolved().map(|p| p.len().pow(3) as u64 / 4).sum::<u64>()
    }
}

impl Arithmetic<'_> {
    /// `None` if the formula is not a quantifier, or if the meter runs out.
    pub(super) fn boundaries(&self, quantified: &Formula) -> Option<Rc<Boundaries>> {
        if let Some(known) = self.boundaries.borrow().get(quantified) {
            return Some(known.clone());
        }
        let (F::Forall(x, body) | F::Exists(x, body)) = quantified.kind() else { return None };
        let mut projection = Projection { atoms: Atoms::default(), meter: self.meter };
        let polynomials = projection.polynomials(body)?;
        let var = projection.atoms.intern(&Term::var(x));
        let mut boundaries = Boundaries::default();
        for poly in projection.explicit_in(x, polynomials)? {
            add_roots(&mut boundaries, &poly.coefficients_in(var), &projection.atoms);
        }
        boundaries.roots = distinct(boundaries.roots);
        let boundaries = Rc::new(boundaries);
        self.boundaries.borrow_mut().insert(quantified.clone(), boundaries.clone());
        Some(boundaries)
    }
}

fn add_roots(boundaries: &mut Boundaries, coefficients: &[Poly], atoms: &Atoms) {
    let quotient = |above: &Poly, below: &Poly| match above.divide(std::slice::from_ref(below)) {
        (whole, rest) if rest.is_zero() => atoms.term(&whole[0]),
        _ => {
            let (sign, size) = (leading_sign(below), below.content());
            let factor = sign / size;
            atoms.term(&above.scaled(&factor)).over(&atoms.term(&below.scaled(&factor)))
        }
    };
    match coefficients {
        [] | [_] => {}
        [c, rest @ ..] if c.is_zero() => {
            boundaries.roots.push(Term::natural(0));
            boundaries.linear.push(Term::natural(0));
            add_roots(boundaries, rest, atoms);
            if let [b, a] = rest {
                boundaries.roots.push(quotient(&-b, &(a + a)));
            }
        }
        [c, b] => {
            boundaries.roots.push(quotient(&-c, b));
            boundaries.linear.push(quotient(&-c, b));
        }
        [c, b, a] => {
            boundaries.polynomials.push(coefficients.iter().map(|c| atoms.term(c)).collect());
            let vertex = quotient(&-b, &(a + a));
            let radical = Term::new(T::Root(atoms.term(&discriminant(a, b, c)), 2));
            let reach = radical.times(&quotient(&Poly::constant(1), &(a + a)));
            boundaries.roots.extend([vertex.plus(&reach), vertex.minus(&reach), vertex]);
            if a.as_constant().is_none() && !b.is_zero() {
                boundaries.roots.push(quotient(&-c, b));
            }
        }
        _ => boundaries.polynomials.push(coefficients.iter().map(|c| atoms.term(c)).collect()),
    }
}

fn discriminant(a: &Poly, b: &Poly, c: &Poly) -> Poly {
    &(b * b) - &(a * c).scaled(&4.into())
}

fn leading_sign(poly: &Poly) -> Rational {
    let is_negative = poly.leading().is_some_and(|(_, c)| *c < Rational::ZERO);
    if is_negative { Rational::NEG_ONE } else { Rational::ONE }
}

struct Projection<'m> {
    atoms: Atoms,
    meter: &'m Meter,
}

impl Projection<'_> {
    /// Polynomials in the free variables whose signs roughly decide the formula.
    fn polynomials(&mut self, formula: &Formula) -> Option<Vec<Poly>> {
        let found = match formula.kind() {
            F::Compare(_, a, b) => vec![self.atoms.expand(&a.minus(b), self.meter)?],
            F::Forall(x, body) | F::Exists(x, body) => {
                let inner = self.polynomials(body)?;
                self.without(x, inner)?
            }
            _ if let Some((program, post)) = modality(formula) => {
                let P::Assign(x, value) = program.form() else { return Some(Vec::new()) };
                let terms: Vec<Term> =
                    self.polynomials(post)?.iter().map(|p| self.atoms.term(p)).collect();
                terms
                    .iter()
                    .map(|term| self.atoms.expand(&term.substitute(x, value), self.meter))
                    .collect::<Option<_>>()?
            }
            _ => children(formula)
                .into_iter()
                .map(|p| self.polynomials(p))
                .collect::<Option<Vec<_>>>()?
                .concat(),
        };
        Some(shortest(found, 4 * MOST_POLYNOMIALS))
    }

    /// Rewrites the polynomials until `x` occurs inside no atom, case by case.
    fn explicit_in(&mut self, x: &Name, mut pending: Vec<Poly>) -> Option<Vec<Poly>> {
        let mut found = Vec::new();
        while let Some(poly) = pending.pop().filter(|_| found.len() < 4 * MOST_POLYNOMIALS) {
            self.meter.spend(2 + poly.weight())?;
            let atom = |var: Var| (var, self.atoms.all()[var as usize].clone());
            let hides =
                |(_, atom): &(Var, Term)| !matches!(atom.kind(), T::Var(_)) && atom.mentions(x);
            let Some((var, atom)) = poly.variables().into_iter().map(atom).find(hides) else {
                found.push(poly);
                continue;
            };
            let mut expand = |term: &Term| self.atoms.expand(term, self.meter);
            match atom.kind() {
                T::Abs(a) => {
                    let a = expand(a)?;
                    pending.extend([poly.substitute(var, &a), poly.substitute(var, &-&a), a]);
                }
                T::Min(a, b) | T::Max(a, b) => {
                    let (a, b) = (expand(a)?, expand(b)?);
                    pending.extend([poly.substitute(var, &a), poly.substitute(var, &b), &a - &b]);
                }
                T::Div(_, b) => {
                    let b = expand(b)?;
                    pending.extend([self.at_fraction(&poly, var, &Poly::constant(1), &b)?, b]);
                }
                T::Root(a, n) => {
                    let a = expand(a)?;
                    let power = &Poly::monomial(Monomial::new([(var, *n)])) - &a;
                    pending.extend(self.resultant(&poly, &power, var)?.into_iter().chain([a]));
                }
                _ => {}
            }
        }
        Some(shortest(found, 4 * MOST_POLYNOMIALS))
    }

    /// The part of a projection that needs no more than substitution.
    fn without(&mut self, x: &Name, polynomials: Vec<Poly>) -> Option<Vec<Poly>> {
        let var = self.atoms.intern(&Term::var(x));
        let (with, mut found): (Vec<_>, Vec<_>) =
            self.explicit_in(x, polynomials)?.into_iter().partition(|p| p.degree_in(var) > 0);
        let with = shortest(with, MOST_POLYNOMIALS / 2);
        for (at, poly) in with.iter().enumerate() {
            found.extend(poly.coefficients_in(var).pop());
            if let [c, b, a] = poly.coefficients_in(var).as_slice() {
                self.meter.spend(poly.weight().pow(2) / 3)?;
                found.push(discriminant(a, b, c));
            }
            for other in &with[..at] {
                found.extend(self.resultant(poly, other, var)?);
            }
        }
        found.retain(|poly| poly.weight() <= LONGEST_POLYNOMIAL);
        Some(shortest(found, MOST_POLYNOMIALS))
    }

    /// The resultant, if one of the two is linear.
    fn resultant(&self, p: &Poly, q: &Poly, var: Var) -> Option<Option<Poly>> {
        let (linear, other) = if p.degree_in(var) == 1 { (p, q) } else { (q, p) };
        match linear.coefficients_in(var).as_slice() {
            [offset, slope] => self.at_fraction(other, var, &-offset, slope).map(Some),
            _ => Some(None),
        }
    }

    /// The numerator of `poly` at `above / below`: its value times `below` to the power of its degree.
    fn at_fraction(&self, poly: &Poly, var: Var, above: &Poly, below: &Poly) -> Option<Poly> {
        let mut coefficients = poly.coefficients_in(var);
        let (mut sum, mut power) = (coefficients.pop()?, Poly::constant(1));
        for c in coefficients.iter().rev() {
            power = power.times(below, self.meter)?;
            sum = &sum.times(above, self.meter)? + &c.times(&power, self.meter)?;
        }
        Some(sum)
    }
}

fn shortest(polynomials: Vec<Poly>, most: usize) -> Vec<Poly> {
    let varying = polynomials.into_iter().filter(|poly| poly.degree() > 0);
    let mut found =
        distinct(varying.map(|poly| poly.scaled(&(leading_sign(&poly) / poly.content()))));
    found.sort_by_key(Poly::weight);
    found.truncate(most);
    found
}
