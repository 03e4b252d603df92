//! A state whose values are fractions or roots of polynomials.

use dlcert_algebra::rebuild::Rebuild;
use dlcert_algebra::shape::is_modal;
use dlcert_arithmetic::{Arithmetic, Decided};
use dlcert_formats::Proof;
use dlcert_formats::smt::Number;
use dlcert_tactics::elimination::Elimination;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::Relation::{Eq, Le};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Program, ProgramForm as P};
use dlcheck::syntax::{Term, TermKind as T};

/// A loop is written out for at most so many rounds.
const MOST_ROUNDS: usize = 3;

pub(super) struct Point {
    pub values: Vec<(Name, Term)>,
    /// Each with what singles it out.
    pub roots: Vec<(Name, Vec<Formula>)>,
}

impl Point {
    /// The state of a refutation.
    pub fn assumed_by(refutation: &Proof) -> Point {
        let values = refutation.sequent().side(Left).filter_map(|assumed| {
            let F::Compare(Eq, variable, value) = assumed.kind() else { return None };
            let T::Var(x) = variable.kind() else { return None };
            Some((x.clone(), value.clone()))
        });
        Point { values: values.collect(), roots: Vec::new() }
    }

    /// A state in which the formula is false if its loops stop early.
    pub fn breaking(formula: &Formula, arithmetic: &Arithmetic) -> Option<Point> {
        let (meter, has_loop) = (arithmetic.meter, Rounds(0).formula(formula) != *formula);
        (0..=if has_loop { MOST_ROUNDS } else { 0 }).find_map(|rounds| {
            let bounded = Right.of(&Rounds(rounds).formula(formula));
            let plain = Elimination::of(&bounded, meter).result.formula;
            (!is_modal(&plain)).then_some(())?;
            let decided = meter.within(meter.remaining() / 2, || arithmetic.decide(&plain));
            let Ok(Decided::Invalid { proof, irrational, .. }) = decided else { return None };
            let described = |(x, number)| (Name::clone(x), description(x, number));
            let mut roots: Vec<_> = irrational.iter().map(described).collect();
            roots.sort_by(|a, b| a.0.cmp(&b.0));
            Some(Point { roots, ..Point::assumed_by(&proof) })
        })
    }

    pub fn is_irrational(&self) -> bool {
        !self.roots.is_empty()
    }

    pub fn equations(&self) -> Vec<Formula> {
        self.values.iter().map(|(x, value)| Term::var(x).compare(Eq, value)).collect()
    }

    pub fn descriptions(&self) -> Vec<Formula> {
        self.roots.iter().flat_map(|(_, facts)| facts.clone()).collect()
    }
}

fn description(x: &Name, number: &Number) -> Vec<Formula> {
    let x = Term::var(x);
    match number {
        Number::Rational(value) => vec![x.compare(Eq, value)],
        Number::Root { coefficients, low, high } => {
            let is_falling = coefficients.last().is_some_and(|c| matches!(c.kind(), T::Neg(_)));
            let rising = |c: &Term| match c.kind() {
                _ if !is_falling || *c == Term::natural(0) => c.clone(),
                T::Neg(size) => size.clone(),
                _ => c.negative(),
            };
            let powers = coefficients.iter().zip(0..).map(|(c, n)| (rising(c), power(&x, n)));
            let zero = sum_of_multiples(powers.collect::<Vec<_>>().into_iter().rev());
            vec![zero.compare_zero(Eq), low.compare(Le, &x), x.compare(Le, high)]
        }
    }
}

/// `None` stands for the empty product.
pub(super) fn power(x: &Term, exponent: u32) -> Option<Term> {
    (exponent > 0).then(|| if exponent == 1 { x.clone() } else { x.power(exponent) })
}

/// As one would write it: with no factor 1, no summand 0, and no `+ -`.
pub(super) fn sum_of_multiples(parts: impl Iterator<Item = (Term, Option<Term>)>) -> Term {
    let (zero, one) = (Term::natural(0), Term::natural(1));
    let signed = parts.filter(|(factor, _)| *factor != zero).map(|(factor, base)| {
        let (is_negative, size) = match factor.kind() {
            T::Neg(size) => (true, size.clone()),
            _ => (false, factor),
        };
        let multiple = |base: Term| if size == one { base } else { size.times(&base) };
        (is_negative, base.map_or(size.clone(), multiple))
    });
    let sum =
        signed.fold(None, |sum: Option<Term>, (is_negative, part)| match (sum, is_negative) {
            (None, false) => Some(part),
            (None, true) => Some(part.negative()),
            (Some(sum), false) => Some(sum.plus(&part)),
            (Some(sum), true) => Some(sum.minus(&part)),
        });
    sum.unwrap_or(zero)
}

/// Puts at most so many rounds in the place of each loop.
struct Rounds(usize);

impl Rebuild for Rounds {
    fn program(&mut self, program: &Program) -> Program {
        let P::Loop(body) = program.form() else { return self.program_parts(program) };
        let (body, stop) = (self.program(body), Program::new(P::Test(Formula::truth(true))));
        (0..self.0).fold(stop.clone(), |later, _| {
            Program::new(P::Choice(stop.clone(), Program::new(P::Sequence(body.clone(), later))))
        })
    }
}
