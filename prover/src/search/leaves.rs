//! First-order goals: they go to arithmetic, with lemmas and cuts as a second try.

use super::engine::Search;
use super::memory::Method;
use dlcert_algebra::shape::{comparisons, distinct, subformulas};
use dlcert_formats::Proof;
use dlcert_goal::Attempt;
use dlcheck::rules::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{Formula, FormulaKind as F, Relation, Term, TermKind as T};

impl Search<'_> {
    pub fn close_first_order(&self, goal: &Sequent) -> Attempt {
        // Each conjunct gets its own share of effort, and its own lemma.
        if let Some(last) = goal.0.last()
            && let (Right, F::And(..) | F::Equiv(..)) = (last.side, last.formula.kind())
        {
            return self.by(goal, Rule::Decompose(last.clone()));
        }
        self.by_arithmetic(goal).or_else(|how| {
            if self.is_guessing.get() {
                return Err(how);
            }
            let cuts = self.cuts_for(goal);
            let with_cuts =
                |goal: &Sequent| self.with_cuts(goal, &cuts, &|g| self.by_arithmetic(g));
            let with_hints = || self.with_lemmas(goal, &self.lemmas, &with_cuts).ok();
            self.by_signs_of_bounds(goal).or_else(with_hints).ok_or(how)
        })
    }

    /// Modalities count as opaque.
    pub fn by_arithmetic(&self, goal: &Sequent) -> Attempt {
        self.limited(Method::Arithmetic, goal, self.effort, || self.arithmetic.prove(goal))
    }

    /// Of a bound with a quotient in it, often only the sign matters. This weakens each such bound
    /// of an assumption to zero, so that arithmetic has no denominators to clear.
    fn by_signs_of_bounds(&self, goal: &Sequent) -> Option<Proof> {
        let (bounded, plain): (Vec<&Signed>, Vec<&Signed>) =
            goal.0.iter().partition(|signed| !bounds(&signed.formula).is_empty());
        if bounded.is_empty() || bounded.iter().any(|signed| signed.side == Right) {
            return None;
        }
        let weaker: Vec<Formula> = bounded.iter().map(|s| with_zero_bounds(&s.formula)).collect();
        let terms = distinct(bounded.iter().flat_map(|signed| bounds(&signed.formula)));
        let signs = terms.iter().flat_map(|bound| {
            [Relation::Gt, Relation::Ge, Relation::Le].map(|sign| bound.compare_zero(sign))
        });
        let close = |after: &Sequent| {
            let shown = weaker.iter().map(|p| Left.of(p)).filter(|p| after.0.contains(p));
            self.by_arithmetic(&Sequent(plain.iter().copied().cloned().chain(shown).collect()))
        };
        self.with_cuts(goal, &signs.chain(weaker.clone()).collect::<Vec<_>>(), &close).ok()
    }
}

/// The sides of comparisons that divide by a variable.
fn bounds(formula: &Formula) -> Vec<&Term> {
    let sides = comparisons(formula).into_iter().flat_map(|(a, b)| [a, b]);
    sides.filter(|side| has_quotient(side)).collect()
}

fn with_zero_bounds(formula: &Formula) -> Formula {
    let side = |term: &Term| if has_quotient(term) { Term::natural(0) } else { term.clone() };
    subformulas(formula).into_iter().fold(formula.clone(), |whole, part| match part.kind() {
        F::Compare(relation, a, b) => whole.replace(part, &side(a).compare(*relation, &side(b))),
        _ => whole,
    })
}

fn has_quotient(term: &Term) -> bool {
    match term.kind() {
        T::Div(a, b) => has_quotient(a) || !b.variables().is_empty(),
        T::Add(a, b) | T::Sub(a, b) | T::Mul(a, b) => has_quotient(a) || has_quotient(b),
        T::Neg(a) | T::Pow(a, _) => has_quotient(a),
        _ => false,
    }
}
