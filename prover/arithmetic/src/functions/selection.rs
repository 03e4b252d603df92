//! Which laws a branch gets: the plainest that its point breaks. Laws without numbers come first,
//! since there are only so many of them.

use super::exponential::Exponential as E;
use super::inverse::Inverse as I;
use super::laws::Law;
use super::valuation::Valuation;
use super::waves::Wave as W;
use dlcert_algebra::rebuild::{Rebuild, Replacing};
use dlcert_algebra::shape::{distinct, free_variables};
use dlcert_algebra::{Poly, Rational, to_float};
use dlcheck::syntax::Builtin::{self, Arcsin, Arctan, Cos, Exp, Ln, Pi, Pow, Sin, Tanh};
use dlcheck::syntax::{Name, Term};

/// Angles farther from zero than this many quarter turns get no laws about `pi`.
const MOST_TURNS: f64 = 200.0;
/// The largest numerator or denominator in a ratio of two arguments that is bridged by sums.
const LARGEST_RATIO: f64 = 12.0;
/// The size of `pi` takes a long proof, so so many other laws are tried first.
const PATIENCE: u32 = 5;

/// A law, with terms for its variables in their alphabetical order.
pub(super) struct Candidate {
    pub law: Law,
    pub arguments: Vec<Term>,
}

pub(super) fn candidate(law: impl Into<Law>, arguments: &[&Term]) -> Candidate {
    Candidate { law: law.into(), arguments: arguments.iter().copied().cloned().collect() }
}

fn pairs(terms: &[Term]) -> impl Iterator<Item = (&Term, &Term)> {
    terms.iter().flat_map(move |a| terms.iter().filter(move |b| a != *b).map(move |b| (a, b)))
}

impl Valuation<'_, '_> {
    pub fn broken_ranges(&self) -> Vec<Candidate> {
        self.ranges().into_iter().filter(|it| self.is_broken(it)).collect()
    }

    /// All ranges that the point breaks, or else one other law.
    pub fn broken_laws(&self, highest_degree: u32) -> Vec<Candidate> {
        let ranges = self.broken_ranges();
        if !ranges.is_empty() {
            return ranges;
        }
        let tiers = [Self::values, Self::symmetries, Self::sums, Self::orders, Self::reductions];
        let found =
            tiers.iter().find_map(|tier| tier(self).into_iter().find(|it| self.is_broken(it)));
        Vec::from_iter(found.or_else(|| self.refinement(highest_degree)))
    }

    pub fn is_broken(&self, Candidate { law, arguments }: &Candidate) -> bool {
        law.statement().is_some_and(|statement| {
            let variables: Vec<Name> = free_variables(&statement).into_iter().collect();
            let value = |term: &Term| {
                let at = variables.iter().position(|x| Term::var(x) == *term)?;
                arguments.get(at).cloned()
            };
            self.breaks(&Replacing(value).formula(&statement))
        })
    }

    /// The candidates that `laws` gives for each application.
    fn each(&self, laws: impl Fn(Builtin, &[Term]) -> Option<Law>) -> Vec<Candidate> {
        let of = |term: &Term| {
            let (f, arguments) = term.builtin()?;
            Some(Candidate { law: laws(f, arguments)?, arguments: arguments.to_vec() })
        };
        self.applications.iter().filter_map(of).collect()
    }

    fn ranges(&self) -> Vec<Candidate> {
        let mut found = self.each(|f, at| {
            Some(match f {
                Exp => E::Positive.into(),
                Sin | Cos => W::Range(f).into(),
                Tanh => E::TanhRange.into(),
                Pow if at.len() == 2 => E::Power.into(),
                Pi => W::PiPositive.into(),
                _ => return None,
            })
        });
        let both = self.arguments(&[Sin]).into_iter().filter(|x| self.has(&Cos.of(&[x])));
        found.extend(both.map(|x| candidate(W::Circle, &[&x])));
        found
    }

    /// How many quarter turns lie in an angle.
    fn turns(&self, angle: f64) -> Option<f64> {
        Some(2.0 * angle / self.value(&Pi.of(&[]))).filter(|turns| turns.abs() <= MOST_TURNS)
    }

    /// The multiple of `pi/2` that is nearest to an angle, unless that is zero.
    fn nearest_turn(&self, angle: f64) -> Option<i32> {
        let turns = self.turns(angle).filter(|_| self.has(&Pi.of(&[])))?;
        Some(turns.round() as i32).filter(|turns| *turns != 0)
    }

    fn values(&self) -> Vec<Candidate> {
        let mut found = self.each(|f, _| {
            Some(match f {
                Exp => E::AtZero.into(),
                Ln => E::LnAtOne.into(),
                Sin | Cos => W::AtZero(f).into(),
                Tanh => E::TanhAtZero.into(),
                Arctan | Arcsin => I::AtZero(f).into(),
                _ => return None,
            })
        });
        found.extend(self.each(|f, at| match (f, at) {
            (Sin | Cos, [x]) => Some(W::Turn(self.nearest_turn(self.value(x))?).into()),
            _ => None,
        }));
        if self.has(&Pi.of(&[])) {
            found.extend(self.each(|f, _| (f == Arctan).then(|| I::ArctanAtOne.into())));
            found.extend(self.each(|f, _| matches!(f, Sin | Cos).then(|| W::Half(f).into())));
            // With a wild value for `pi`, there is no end of turns.
            found.extend((self.branch.laws >= PATIENCE).then(|| candidate(W::PiRoughly, &[])));
        }
        found
    }

    fn symmetries(&self) -> Vec<Candidate> {
        let mirrors: [(&[Builtin], Law); 6] = [
            (&[Exp], E::Mirror.into()),
            (&[Ln], E::LnMirror.into()),
            (&[Sin, Cos], W::Mirror.into()),
            (&[Tanh], E::TanhMirror.into()),
            (&[Arctan], I::Mirror(Arctan).into()),
            (&[Arcsin], I::Mirror(Arcsin).into()),
        ];
        let mut found = Vec::new();
        for (functions, law) in mirrors {
            found.extend(
                pairs(&self.arguments(functions)).map(|(x, y)| candidate(law.clone(), &[x, y])),
            );
        }
        for (x, y) in pairs(&self.arguments(&[Sin, Cos])) {
            let (first, second) = (self.value(x), self.value(y));
            found
                .extend(self.nearest_turn(second - first).map(|k| candidate(W::Shift(k), &[x, y])));
            let reflection = self.nearest_turn(second + first);
            found.extend(reflection.map(|k| candidate(W::Shift(k), &[&x.negative(), y])));
        }
        found
    }

    /// Addition theorems, in which one argument may be new.
    fn sums(&self) -> Vec<Candidate> {
        let families: [(&[Builtin], Law); 3] =
            [(&[Exp], E::Sum.into()), (&[Sin, Cos], W::Sum.into()), (&[Ln], E::LnProduct.into())];
        let (mut plain, mut bridged) = (Vec::new(), Vec::new());
        for (functions, law) in families {
            let mut arguments = self.arguments(functions);
            if functions.contains(&Sin) {
                let quarters = arguments.iter().filter_map(|x| self.quarter_beside(x));
                arguments = distinct([arguments.clone(), quarters.collect()].concat());
            }
            let is_product = functions == [Ln];
            for (x, z) in pairs(&arguments) {
                let (first, whole) = (self.value(x), self.value(z));
                let rest = if is_product { whole / first } else { whole - first };
                let fits = |y: &&Term| (self.value(y) - rest).abs() <= 1e-9 * rest.abs();
                match arguments.iter().find(fits) {
                    Some(y) => plain.push(candidate(law.clone(), &[x, y, z])),
                    None => bridged.extend(
                        self.bridge(x, z, is_product).map(|y| candidate(law.clone(), &[x, &y, z])),
                    ),
                }
            }
        }
        plain.into_iter().chain(bridged).collect()
    }

    fn poly(&self, term: &Term) -> Option<Poly> {
        self.arithmetic.atoms.borrow_mut().expand(term, self.arithmetic.meter)
    }

    /// For a fraction of `pi`, the next multiple of `pi/2`, at which the values are known.
    fn quarter_beside(&self, angle: &Term) -> Option<Term> {
        let quarter = self.poly(&Pi.of(&[]))?.scaled(&(Rational::ONE / Rational::from(2)));
        let turns = ratio(&self.poly(angle)?, &quarter).filter(|it| !it.denominator().is_one())?;
        let whole = if turns > Rational::ZERO { turns.ceil() } else { turns.floor() };
        Some(self.arithmetic.atoms.borrow().term(&quarter.scaled(&whole.into())))
    }

    /// What takes `x` to `z`, if that is a constant or a smaller multiple of `x`. Like Euclid's
    /// algorithm, these steps come to an end.
    fn bridge(&self, x: &Term, z: &Term, is_product: bool) -> Option<Term> {
        let (part, whole) = (self.poly(x)?, self.poly(z)?);
        let rest = if is_product {
            whole.exact_quotient(&part).filter(|_| part.degree() > 0)?
        } else {
            let is_multiple = ratio(&whole, &part).is_some_and(|it| it > Rational::ONE);
            let is_offset = !x.variables().is_empty() && x.extent().size < z.extent().size;
            let rest = &whole - &part;
            let is_constant = self.arithmetic.atoms.borrow().term(&rest).variables().is_empty();
            (is_multiple || (is_offset && is_constant && !rest.is_zero())).then_some(rest)?
        };
        Some(self.arithmetic.atoms.borrow().term(&rest))
    }

    /// Signs, monotonicity and slopes. Each function is also compared with its known value.
    fn orders(&self) -> Vec<Candidate> {
        let laws: [(Builtin, Vec<Law>); 6] = [
            (Exp, vec![E::Rises.into()]),
            (Ln, vec![E::LnRises.into(), E::LnTangent.into()]),
            (Sin, vec![W::Slope(Sin).into()]),
            (Cos, vec![W::Slope(Cos).into()]),
            (Tanh, vec![E::TanhRises.into(), E::TanhSlope.into()]),
            (Arctan, vec![I::ArctanRises.into(), I::ArctanSlope.into()]),
        ];
        let mut found = if self.has(&Pi.of(&[])) { self.arches() } else { Vec::new() };
        let mut both = self.arguments(&[Sin]);
        both.retain(|x| self.has(&Cos.of(&[x])));
        found.extend(pairs(&both).map(|(x, y)| candidate(W::TanRises, &[x, y])));
        for (f, laws) in laws {
            let known = (!matches!(f, Sin | Cos)).then(|| Term::natural(u32::from(f == Ln)));
            let arguments = distinct(self.arguments(&[f]).into_iter().chain(known));
            for (x, y) in pairs(&arguments) {
                found.extend(laws.iter().map(|law| candidate(law.clone(), &[x, y])));
                let flank = self.half_turn(x, f == Sin).filter(|_| matches!(f, Sin | Cos));
                found.extend(flank.map(|k| candidate(W::Flank(k), &[x, y])));
            }
        }
        found.extend(pairs(&self.arguments(&[Exp])).map(|(x, y)| candidate(E::Tangent, &[x, y])));
        found
    }

    /// The last odd or even number of quarter turns that is not above the angle.
    fn half_turn(&self, angle: &Term, is_odd: bool) -> Option<i32> {
        let turns = (self.turns(self.value(angle))? + 1e-9).floor() as i32;
        Some(turns - (turns - i32::from(is_odd)).rem_euclid(2))
    }

    fn arches(&self) -> Vec<Candidate> {
        self.each(|f, at| match (f, at) {
            (Sin | Cos, [x]) => Some(W::Arch(self.half_turn(x, f == Cos)?).into()),
            _ => None,
        })
    }

    /// Laws that bring in other functions.
    fn reductions(&self) -> Vec<Candidate> {
        let mut found = self.each(|f, _| matches!(f, Arctan | Arcsin).then(|| I::Range(f).into()));
        let has_both = !self.arguments(&[Sin]).is_empty() && !self.arguments(&[Cos]).is_empty();
        found.extend(self.each(|f, _| {
            Some(match f {
                Pi => W::PiRoughly.into(),
                Ln => E::OfLn.into(),
                Tanh => E::TanhByExp.into(),
                Arctan | Arcsin => I::Undone(f).into(),
                Sin | Cos if has_both => W::Circle.into(),
                _ => return None,
            })
        }));
        found
    }
}

/// The short fraction by which one polynomial is a multiple of another.
fn ratio(whole: &Poly, part: &Poly) -> Option<Rational> {
    let ratio = whole.leading()?.1 / part.leading()?.1;
    let height = to_float(&ratio.denominator().clone().into()) * to_float(&ratio).abs().max(1.0);
    (height <= LARGEST_RATIO && part.degree() > 0 && part.scaled(&ratio) == *whole).then_some(ratio)
}
