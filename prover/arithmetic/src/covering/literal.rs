//! Sign conditions on numbered polynomials, and the facts that follow from those true at the point.

use super::Covering;
use super::ranges::Ranges;
use crate::witness::Fact;
use dlcert_algebra::real::Signs;
use dlcert_algebra::{Condition, Known, Poly, Rational, Var};
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::Signed;
use dlcheck::syntax::{Relation, Term};
use std::cmp::Ordering;
use std::collections::HashMap;
use std::rc::Rc;

/// A set of signs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Mask(u8);

impl Mask {
    pub const NEGATIVE: Mask = Mask(1);
    pub const ZERO: Mask = Mask(2);
    pub const POSITIVE: Mask = Mask(4);
    pub const NONZERO: Mask = Mask(5);
    pub const NONNEGATIVE: Mask = Mask(6);

    pub fn only(sign: Ordering) -> Mask {
        Mask(1 << (sign as i8 + 1))
    }

    pub fn has(self, sign: Ordering) -> bool {
        self.0 & Mask::only(sign).0 != 0
    }

    pub fn or_zero(self) -> Mask {
        Mask(self.0 | Mask::ZERO.0)
    }

    fn mirrored(self) -> Mask {
        Mask(self.0 & 2 | self.0 >> 2 | (self.0 & 1) << 2)
    }
}

/// That a normal polynomial has one of some signs, neither none nor all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Literal {
    pub poly: usize,
    pub mask: Mask,
}

impl Literal {
    pub fn negated(self) -> Literal {
        Literal { mask: Mask(7 ^ self.mask.0), ..self }
    }

    pub fn excludes(self, other: Literal) -> bool {
        self.poly == other.poly && self.mask.0 & other.mask.0 == 0
    }
}

/// A polynomial with what has been worked out about it. A time is that of the point's coordinates.
pub(super) struct Entry {
    pub poly: Poly,
    pub variables: Vec<Var>,
    sign: Option<(u64, Ordering)>,
    line: Option<(Var, u64, Rc<Signs>)>,
    /// Each factor with its exponent.
    factors: Option<Rc<[(usize, u32)]>>,
    term: Option<Term>,
}

#[derive(Default)]
pub(super) struct Table {
    pub entries: Vec<Entry>,
    numbers: HashMap<Poly, usize>,
    hypotheses: HashMap<Literal, (Signed, Option<Fact>)>,
    /// The literals of those facts, by their addresses.
    pub assumed: HashMap<usize, Literal>,
}

impl Table {
    /// The number of a polynomial's normal multiple.
    pub fn number(&mut self, poly: &Poly) -> usize {
        *self.numbers.entry(poly.normal()).or_insert_with_key(|poly| {
            let (poly, variables) = (poly.clone(), poly.variables().into_iter().collect());
            let entry =
                Entry { poly, variables, sign: None, line: None, factors: None, term: None };
            self.entries.push(entry);
            self.entries.len() - 1
        })
    }

    /// That a polynomial, which is not zero, has one of these signs.
    pub fn literal(&mut self, poly: &Poly, mask: Mask) -> Literal {
        Literal { poly: self.number(poly), mask: if rises(poly) { mask } else { mask.mirrored() } }
    }

    pub fn poly(&self, literal: Literal) -> &Poly {
        &self.entries[literal.poly].poly
    }

    pub fn mentions(&self, literal: Literal, x: Var) -> bool {
        self.entries[literal.poly].variables.contains(&x)
    }

    pub fn is_univariate(&self, literal: Literal) -> bool {
        self.entries[literal.poly].variables.len() == 1
    }
}

pub(super) fn is_even_in(poly: &Poly, x: Var) -> bool {
    poly.terms().all(|(monomial, _)| monomial.exponent(x).is_multiple_of(2))
}

/// Whether the leading coefficient is positive.
fn rises(poly: &Poly) -> bool {
    poly.leading().is_some_and(|(_, c)| *c > Rational::ZERO)
}

impl Covering<'_, '_> {
    /// A literal and its negation are one formula on the two sides, so that a cut resolves them.
    pub(super) fn signed(&mut self, literal: Literal) -> Signed {
        if let Some((signed, _)) = self.table.hypotheses.get(&literal) {
            return signed.clone();
        }
        let is_single = literal.mask.0.is_power_of_two();
        let relation = match if is_single { literal } else { literal.negated() }.mask {
            Mask::NEGATIVE => Relation::Lt,
            Mask::ZERO => Relation::Eq,
            _ => Relation::Gt,
        };
        let Entry { poly, term, .. } = &mut self.table.entries[literal.poly];
        let term = term.get_or_insert_with(|| {
            let _ = self.meter.spend(3 * poly.weight());
            self.arithmetic.atoms.borrow().term(poly)
        });
        let signed = if is_single { Left } else { Right }.of(&term.compare_zero(relation));
        self.table.hypotheses.insert(literal, (signed.clone(), None));
        signed
    }

    /// The literal as a hypothesis. That of a disequation is about the polynomial's square.
    pub(super) fn fact(&mut self, literal: Literal) -> Option<Fact> {
        let signed = self.signed(literal);
        if let Some((_, Some(fact))) = self.table.hypotheses.get(&literal) {
            return Some(fact.clone());
        }
        let (known, poly) = (Known::of_comparison(&signed)?.0, self.table.poly(literal));
        let is_below = literal.mask.has(Ordering::Less) && known != Known::Nonzero;
        let condition = Condition { poly: if is_below { -poly } else { poly.clone() }, known };
        let fact = Fact::assumed(&signed, condition, self.meter)?;
        self.table.assumed.insert(fact.address(), literal);
        self.table.hypotheses.insert(literal, (signed, Some(fact.clone())));
        Some(fact)
    }

    pub(super) fn sign(&mut self, number: usize) -> Option<Ordering> {
        let entry = &mut self.table.entries[number];
        let time = self.point.time_of(&entry.variables);
        if entry.sign.is_none_or(|(then, _)| then != time) {
            entry.sign = Some((time, self.point.sign(&entry.poly)?));
        }
        entry.sign.map(|(_, sign)| sign)
    }

    pub(super) fn holds(&mut self, literal: Literal) -> Option<bool> {
        Some(literal.mask.has(self.sign(literal.poly)?))
    }

    pub(super) fn line(&mut self, number: usize, x: Var) -> Option<Rc<Signs>> {
        let entry = &mut self.table.entries[number];
        let others = entry.variables.iter().filter(|y| **y != x);
        let time = others.map(|y| self.point.time_of(&[*y])).max().unwrap_or(0);
        if entry.line.as_ref().is_none_or(|(y, then, _)| (*y, *then) != (x, time)) {
            entry.line = Some((x, time, Rc::new(self.point.signs_along(&entry.poly, x)?)));
        }
        entry.line.as_ref().map(|(_, _, signs)| signs.clone())
    }

    /// The values of `x` at which the literal holds.
    pub(super) fn ranges(&mut self, literal: Literal, x: Var) -> Option<Ranges> {
        Some(Ranges::new(&*self.line(literal.poly, x)?, literal))
    }

    pub(super) fn factors(&mut self, poly: &Poly) -> Option<Rc<[(usize, u32)]>> {
        self.meter.spend(1 + poly.weight())?;
        let number = self.table.number(poly);
        if self.table.entries[number].factors.is_none() {
            let factors = self.table.entries[number].poly.factors(self.meter)?;
            let is_even = |factor: &Poly| self.even.iter().all(|x| is_even_in(factor, *x));
            let (mut factors, uneven): (Vec<Poly>, Vec<Poly>) =
                factors.into_iter().partition(is_even);
            factors.extend(uneven.into_iter().reduce(|a, b| &a * &b));
            let mut numbers: Vec<usize> = factors.iter().map(|it| self.table.number(it)).collect();
            numbers.sort_unstable();
            let powers = numbers.chunk_by(|a, b| a == b).map(|same| (same[0], same.len() as u32));
            self.table.entries[number].factors = Some(powers.collect());
        }
        self.table.entries[number].factors.clone()
    }

    /// That this is known of the polynomial, from the weakest literals about its factors that hold
    /// at the point. `None` if it is not so there. For `Nonzero`, that its square is positive.
    pub(super) fn shown(&mut self, poly: &Poly, known: Known) -> Option<Fact> {
        if let Some(value) = poly.as_constant() {
            let size = if known == Known::Nonzero { value.sqr() } else { value.clone() };
            return known.admits(value.cmp(&Rational::ZERO)).then(|| Fact::one().scaled(size));
        }
        let mut factors = Vec::new();
        for &(number, exponent) in self.factors(poly)?.iter() {
            let exponent = if known == Known::Nonzero { 2 * exponent } else { exponent };
            factors.push((number, exponent, self.sign(number)?));
        }
        let vanishing = factors.iter().filter(|(.., sign)| sign.is_eq()).map(|it| it.0);
        let earliest =
            vanishing.min_by_key(|at| self.point.time_of(&self.table.entries[*at].variables));
        let odd = || factors.iter().filter(|(_, exponent, _)| exponent % 2 == 1);
        let negatives = odd().filter(|(.., sign)| sign.is_lt()).count();
        let is_wrong = known != Known::Nonzero && rises(poly) != (negatives % 2 == 0);
        // A factor that is zero may count as negative.
        let turned = odd().find(|(.., sign)| sign.is_eq() && is_wrong).map(|it| it.0);
        match (known, earliest) {
            (Known::Positive | Known::Nonzero, Some(_)) => return None,
            _ if known != Known::Zero && (!is_wrong || turned.is_some()) => {}
            (_, zero) => {
                let equation = self.fact(Literal { poly: zero?, mask: Mask::ZERO })?;
                return Some(
                    equation.multiple(poly.divide(std::slice::from_ref(&equation.poly)).0.pop()?),
                );
            }
        }
        let mut product = Fact::one();
        for (number, exponent, sign) in factors {
            let is_negative = sign.is_lt() || turned == Some(number);
            let strict = if is_negative { Mask::NEGATIVE } else { Mask::POSITIVE };
            let (mask, times) = match (known, exponent % 2) {
                (Known::Nonnegative, 1) => (Some(strict.or_zero()), exponent),
                (Known::Nonnegative, _) => (None, exponent / 2),
                (_, 1) => (Some(strict), exponent),
                _ => (Some(Mask::NONZERO), exponent / 2),
            };
            let factor = match mask {
                Some(mask) => self.fact(Literal { poly: number, mask })?,
                None => Fact::square(self.table.entries[number].poly.clone()),
            };
            for _ in 0..times {
                product = product.metered_times(&factor, self.meter)?;
            }
        }
        let lead = poly.leading()?.1;
        let wanted = if known == Known::Nonzero { lead.sqr() } else { lead.clone() };
        Some(product.scaled(wanted / product.poly.leading()?.1))
    }

    /// That the polynomial or its negation is positive, and whether it is the former.
    pub(super) fn size(&mut self, poly: &Poly) -> Option<(Fact, bool)> {
        match self.shown(poly, Known::Positive) {
            Some(fact) => Some((fact, true)),
            None => Some((self.shown(&-poly, Known::Positive)?, false)),
        }
    }
}
