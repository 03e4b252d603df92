//! First-order goals: they go to arithmetic, with lemmas and cuts as a second try.

use crate::effort::Method;
use crate::search::{Search, Tried, open};
use dlcert_algebra::MILLISECOND;
use dlcert_algebra::shape::{comparisons, distinct, subformulas};
use dlcert_formats::Proof;
use dlcert_goal::Goal;
use dlcert_tactics::magnitudes::by_magnitude;
use dlcert_tactics::propositional::decompose;
use dlcheck::sequent::Side::Right;
use dlcheck::syntax::{Formula, FormulaKind as F, Relation, Term, TermKind as T};

const MANY_COMPARISONS: usize = 32;
const WHOLE_EFFORT: u64 = 3_000 * MILLISECOND;

impl<'a> Search<'a> {
    /// Arithmetic keeps the sequents of a long formula short. Taken apart here, its conjuncts would
    /// stand in every step, and the certificate would grow with the square of their number.
    pub fn as_a_whole(self, goal: &Goal) -> Option<Proof> {
        let ([], [claim]) = (&goal.assumptions[..], &goal.alternatives[..]) else { return None };
        let is_plain = |part: &&Formula| {
            !matches!(part.kind(), F::Forall(..) | F::Exists(..) | F::Box(..) | F::Diamond(..))
        };
        let is_long = comparisons(claim).len() > MANY_COMPARISONS;
        (is_long && subformulas(claim).iter().all(is_plain)).then_some(())?;
        self.meter.within(WHOLE_EFFORT, || self.arithmetic.prove(&goal.sequent()).ok())
    }

    pub fn close_first_order(self, goal: &Goal) -> Tried {
        // Each conjunct gets its own share of effort, and its own lemma. Several conjunctions would
        // multiply, and are left to arithmetic.
        let mut splits =
            goal.on(Right).filter(|(_, p)| matches!(p.kind(), F::And(..) | F::Equiv(..)));
        if let Some((at, _)) = splits.next_back()
            && (splits.next().is_none() || at == goal.last(Right))
        {
            return self.by(goal, decompose(goal, &at));
        }
        self.by_arithmetic(goal).or_else(|partial| {
            if self.policy.is_guessing {
                return Err(partial);
            }
            let (search, cuts) = (self.hasty(), self.cuts_for(goal));
            let with_cuts =
                |search: Self, goal: &Goal| search.with_cuts(goal, &cuts, &Self::by_arithmetic);
            let with_hints = || search.with_lemmas(goal, &with_cuts).ok();
            search
                .by_magnitude(goal)
                .or_else(|| search.by_signs_of_bounds(goal))
                .or_else(with_hints)
                .or_else(|| search.by_unfolding(goal))
                .ok_or(partial)
        })
    }

    /// Modalities count as opaque.
    pub fn by_arithmetic(self, goal: &Goal) -> Tried {
        self.limited(Method::Arithmetic, goal, |_| {
            self.arithmetic.prove(&goal.sequent()).map_err(|how| open(goal, how.cause))
        })
    }

    fn by_magnitude(self, goal: &Goal) -> Option<Proof> {
        let attempt = |_| {
            by_magnitude(&goal.sequent(), self.arithmetic)
                .ok_or_else(|| open(goal, "no bound found"))
        };
        let has_claim = goal.alternatives.iter().any(|it| matches!(it.kind(), F::Exists(..)));
        has_claim.then(|| self.limited(Method::Magnitudes, goal, attempt).ok())?
    }

    /// Of a bound with a quotient in it, often only the sign matters. This weakens each such bound
    /// of an assumption to zero, so that arithmetic has no denominators to clear.
    fn by_signs_of_bounds(self, goal: &Goal) -> Option<Proof> {
        let is_bounded = |formula: &&Formula| !bounds(formula).is_empty();
        let (bounded, plain): (Vec<&Formula>, Vec<_>) =
            goal.assumptions.iter().partition(is_bounded);
        if bounded.is_empty() || goal.alternatives.iter().any(|it| is_bounded(&it)) {
            return None;
        }
        let weaker: Vec<Formula> = bounded.iter().map(|p| with_zero_bounds(p)).collect();
        let terms = distinct(bounded.iter().flat_map(|p| bounds(p)));
        let signs = terms.iter().flat_map(|bound| {
            [Relation::Gt, Relation::Ge, Relation::Le].map(|sign| bound.compare_zero(sign))
        });
        let close = |search: Self, after: &Goal| {
            let shown = weaker.iter().filter(|p| after.assumptions.contains(p));
            let assumptions = plain.iter().copied().chain(shown).cloned().collect();
            search.by_arithmetic(&Goal { assumptions, ..goal.clone() })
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
