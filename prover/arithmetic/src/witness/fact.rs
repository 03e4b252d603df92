//! Polynomials of known sign, each with the way in which it follows from the hypotheses.

use dlcert_algebra::Meter;
use dlcert_algebra::{Atoms, Condition, Known, Poly, Rational};
use dlcheck::sequent::Signed;
use std::rc::Rc;

#[derive(Clone)]
pub(crate) struct Fact(Rc<Derived>);

pub(crate) struct Derived {
    /// Never `Nonzero`, which the checker reads as a positive square.
    pub condition: Condition,
    pub origin: Origin,
}

pub(crate) enum Origin {
    Hypothesis(Signed),
    /// The equation between a new variable and the term that it names.
    Definition,
    /// Its denial leads to this absurd fact.
    Lemma(Fact),
    /// The denial of a lemma, inside that lemma's proof.
    Denial(Poly, Known),
    Square(Poly),
    /// A polynomial is zero because it and its negation are nonnegative.
    Pinched(Fact, Fact),
    Multiple(Poly, Fact),
    /// Only an equation may have a negative weight.
    Sum(Vec<(Rational, Fact)>),
    Product(Vec<Fact>),
}

impl std::ops::Deref for Fact {
    type Target = Derived;

    fn deref(&self) -> &Derived {
        &self.0
    }
}

impl std::ops::Deref for Derived {
    type Target = Condition;

    fn deref(&self) -> &Condition {
        &self.condition
    }
}

impl Fact {
    fn new(poly: Poly, known: Known, origin: Origin) -> Fact {
        Fact(Rc::new(Derived { condition: Condition { poly, known }, origin }))
    }

    /// A comparison as the checker reads it. `None` for another formula, or if the meter runs out.
    pub fn hypothesis(signed: &Signed, atoms: &mut Atoms, meter: &Meter) -> Option<Fact> {
        Fact::assumed(signed, Condition::of(signed, atoms, meter)?, meter)
    }

    /// [`Fact::hypothesis`], for a comparison whose condition is at hand.
    pub fn assumed(signed: &Signed, condition: Condition, meter: &Meter) -> Option<Fact> {
        let (poly, known) = match condition {
            Condition { poly, known: Known::Nonzero } => {
                (poly.times(&poly, meter)?, Known::Positive)
            }
            Condition { poly, known } => (poly, known),
        };
        meter.spend(2 + poly.weight())?;
        Some(Fact::new(poly, known, Origin::Hypothesis(signed.clone())))
    }

    /// `refute` derives an absurd fact from the denial, which for an equation is a positive square.
    pub fn lemma(poly: Poly, known: Known, refute: impl FnOnce(Fact) -> Fact) -> Fact {
        let (opposite, strictness) = match known {
            Known::Zero => (&poly * &poly, Known::Positive),
            Known::Nonnegative => (-&poly, Known::Positive),
            Known::Positive => (-&poly, Known::Nonnegative),
            Known::Nonzero => (poly.clone(), Known::Zero),
        };
        let absurd = refute(Fact::new(opposite, strictness, Origin::Denial(poly.clone(), known)));
        Fact::new(poly, known, Origin::Lemma(absurd))
    }

    /// That `value` equals a new variable.
    pub fn definition(value: &Poly, atoms: &mut Atoms) -> Fact {
        let name = atoms.intern(&atoms.term(value));
        Fact::new(value - &Poly::var(name), Known::Zero, Origin::Definition)
    }

    pub fn one() -> Fact {
        Fact::new(Poly::constant(1), Known::Positive, Origin::Product(Vec::new()))
    }

    pub fn square(base: Poly) -> Fact {
        match base.as_constant() {
            Some(value) => Fact::one().scaled(value.sqr()),
            None => Fact::new(&base * &base, Known::Nonnegative, Origin::Square(base)),
        }
    }

    /// The polynomial of `opposite` is the negation of this one's.
    pub fn pinched(&self, opposite: &Fact) -> Fact {
        Fact::new(self.poly.clone(), Known::Zero, Origin::Pinched(self.clone(), opposite.clone()))
    }

    /// A multiple of an equation.
    pub fn multiple(&self, factor: Poly) -> Fact {
        Fact::new(&factor * &self.poly, Known::Zero, Origin::Multiple(factor, self.clone()))
    }

    pub fn sum(parts: impl IntoIterator<Item = (Rational, Fact)>) -> Fact {
        let parts: Vec<_> = parts.into_iter().filter(|(weight, _)| !weight.is_zero()).collect();
        let mut poly = Poly::default();
        parts.iter().for_each(|(weight, part)| poly.add_scaled(weight, &part.poly));
        let known = parts.iter().map(|(_, part)| part.known).max().unwrap_or(Known::Zero);
        Fact::new(poly, known, Origin::Sum(parts))
    }

    pub fn plus(&self, other: &Fact) -> Fact {
        Fact::sum([(Rational::ONE, self.clone()), (Rational::ONE, other.clone())])
    }

    pub fn scaled(&self, weight: Rational) -> Fact {
        if weight.is_one() { self.clone() } else { Fact::sum([(weight, self.clone())]) }
    }

    /// The multiple with coprime integer coefficients.
    pub fn primitive(&self) -> Fact {
        self.scaled(Rational::ONE / self.poly.content())
    }

    pub fn times(&self, other: &Fact) -> Fact {
        match (self.known, other.known) {
            _ if self.is_one() => other.clone(),
            _ if other.is_one() => self.clone(),
            (Known::Zero, _) => self.multiple(other.poly.clone()),
            (_, Known::Zero) => other.multiple(self.poly.clone()),
            (a, b) => {
                let origin = Origin::Product(vec![self.clone(), other.clone()]);
                Fact::new(&self.poly * &other.poly, a.min(b), origin)
            }
        }
    }

    /// [`Fact::times`], unless the meter runs out.
    pub fn metered_times(&self, other: &Fact, meter: &Meter) -> Option<Fact> {
        meter.spend(1 + self.poly.weight() * other.poly.weight() / 3)?;
        Some(self.times(other))
    }

    fn is_one(&self) -> bool {
        matches!(&self.origin, Origin::Product(factors) if factors.is_empty())
    }

    /// Whether it is a constant of the wrong sign.
    pub fn is_absurd(&self) -> bool {
        self.constant_truth() == Some(false)
    }

    /// The same for all clones of one fact.
    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }
}
