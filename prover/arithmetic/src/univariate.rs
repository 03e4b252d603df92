//! Problems in one variable. Subdivision isolates the roots; on an interval where only one factor
//! of the literals can vanish, the sign of that factor decides them all.

use super::bernstein::Side;
use super::subdivision::Subdivision;
use crate::witness::Fact;
use dlcert_algebra::Meter;
use dlcert_algebra::{Poly, Rational, Var};
use dlcert_formats::Proof;

/// Square-free polynomials with no common root, of which the given ones are products.
pub(super) fn coprime_factors(mut pending: Vec<Poly>, x: Var, meter: &Meter) -> Option<Vec<Poly>> {
    let mut factors: Vec<Poly> = Vec::new();
    'pending: while let Some(poly) = pending.pop() {
        if poly.degree() == 0 {
            continue;
        }
        let repeated = poly.univariate_gcd(&poly.derivative(x), meter)?;
        if repeated.degree() > 0 {
            pending.extend([quotient(&poly, &repeated)?, repeated]);
            continue;
        }
        for at in 0..factors.len() {
            let common = poly.univariate_gcd(&factors[at], meter)?;
            if common.degree() > 0 {
                let old = factors.remove(at);
                pending.extend([quotient(&poly, &common)?, quotient(&old, &common)?, common]);
                continue 'pending;
            }
        }
        factors.push(primitive(&poly));
    }
    Some(factors)
}

fn primitive(poly: &Poly) -> Poly {
    poly.scaled(&(Rational::ONE / poly.content()))
}

/// `None` if the division leaves a remainder.
fn quotient(a: &Poly, b: &Poly) -> Option<Poly> {
    let (mut whole, remainder) = a.divide(std::slice::from_ref(b));
    remainder.is_zero().then(|| whole.pop())?
}

impl Subdivision<'_, '_> {
    pub fn by_factors(&self, sides: &[Side]) -> Option<Proof> {
        let (mut signs, mut open) = (Vec::new(), None);
        for factor in &self.factors {
            match self.on_box(factor, true, sides).or_else(|| self.on_box(&-factor, true, sides)) {
                Some(sign) => signs.push(sign),
                None if open.is_none() => open = Some(factor),
                None => return None,
            }
        }
        self.arithmetic.by_sign(open?, &|case| {
            let signs = [signs.as_slice(), &[self.arithmetic.fact(&case.signed)?]].concat();
            self.facts
                .iter()
                .find_map(|fact| self.arithmetic.clash(fact, &self.product(&fact.poly, &signs)?))
        })
    }

    /// The fact about a multiple of `poly` that the signs of its factors give.
    fn product(&self, poly: &Poly, signs: &[Fact]) -> Option<Fact> {
        let (mut rest, mut product) = (poly.clone(), Fact::one());
        for sign in signs {
            while let Some(smaller) = quotient(&rest, &sign.poly).filter(|_| rest.degree() > 0) {
                (rest, product) = (smaller, product.metered_times(sign, self.arithmetic.meter)?);
            }
        }
        Some(product)
    }
}
