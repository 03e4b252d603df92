//! Comparisons as polynomials with a sign.

use crate::{Atoms, Meter, Poly, Rational};
use dlcheck::sequent::{Side, Signed};
use dlcheck::syntax::{FormulaKind as F, Relation, Term};
use std::cmp::Ordering;

/// What is known of a value. The first three are in the order that the checker gives them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Known {
    Zero,
    Nonnegative,
    Positive,
    Nonzero,
}

impl Known {
    /// What a comparison says where its side asks it to be true (left) or false (right): this is
    /// known of the first term minus the second.
    pub fn of_comparison(signed: &Signed) -> Option<(Known, &Term, &Term)> {
        let F::Compare(relation, a, b) = signed.formula.kind() else { return None };
        Some(match if signed.side == Side::Left { *relation } else { relation.negated() } {
            Relation::Eq => (Known::Zero, a, b),
            Relation::Ne => (Known::Nonzero, a, b),
            Relation::Ge => (Known::Nonnegative, a, b),
            Relation::Gt => (Known::Positive, a, b),
            Relation::Le => (Known::Nonnegative, b, a),
            Relation::Lt => (Known::Positive, b, a),
        })
    }

    /// The relation of the value to zero.
    pub fn relation(self) -> Relation {
        match self {
            Known::Zero => Relation::Eq,
            Known::Nonnegative => Relation::Ge,
            Known::Positive => Relation::Gt,
            Known::Nonzero => Relation::Ne,
        }
    }

    /// Whether it is true of a number that compares so with zero.
    pub fn admits(self, sign: Ordering) -> bool {
        match self {
            Known::Zero => sign.is_eq(),
            Known::Nonnegative => sign.is_ge(),
            Known::Positive => sign.is_gt(),
            Known::Nonzero => sign.is_ne(),
        }
    }
}

/// A polynomial, and what is known of its sign.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Condition {
    pub poly: Poly,
    pub known: Known,
}

impl Condition {
    /// `None` for another formula than a comparison, or if the meter runs out.
    pub fn of(signed: &Signed, atoms: &mut Atoms, meter: &Meter) -> Option<Condition> {
        let (F::Compare(_, left, right), (known, larger, _)) =
            (signed.formula.kind(), Known::of_comparison(signed)?)
        else {
            return None;
        };
        // Atoms are numbered in the order of the text.
        let gap = &atoms.expand(left, meter)? - &atoms.expand(right, meter)?;
        Some(Condition { poly: if larger == left { gap } else { -&gap }, known })
    }

    /// Whether it holds, if no variable occurs in it.
    pub fn constant_truth(&self) -> Option<bool> {
        Some(self.known.admits(self.poly.as_constant()?.cmp(&Rational::ZERO)))
    }

    pub fn is_equation(&self) -> bool {
        self.known == Known::Zero
    }

    pub fn is_strict(&self) -> bool {
        self.known == Known::Positive
    }
}
