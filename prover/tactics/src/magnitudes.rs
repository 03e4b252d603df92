//! `\exists k ... \forall x ...`, where any `k` will do that is small enough, or large enough.
//!
//! Such are the goals of continuity and compactness in stability proofs. No closed form is guessed.
//! The claim is shown for every `k` within bounds that are read off its polynomials, and then some
//! such `k` is shown to exist.

use crate::lemmas::{cut, from_conjuncts, routine, step};
use crate::names::word;
use crate::substitution::instance_of_proof;
use dlcert_algebra::rebuild::{Rebuild, Replacing};
use dlcert_algebra::shape::{
    comparisons, conjunction, distinct, free_variables, is_modal, names, subformulas,
};
use dlcert_algebra::{Atoms, Monomial, Poly, Rational, Var, rational_term};
use dlcert_arithmetic::Arithmetic;
use dlcert_formats::Proof;
use dlcert_goal::{Attempt, Failure, apply, extended, fresh_name, stuck, unused_name};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::Relation::{Ge, Gt, Le, Lt};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Term, TermKind as T, Variables};
use std::collections::BTreeMap;

const MOST_BOUNDS: usize = 24;
/// The share of the effort that one try gets while bounds are still being dropped.
const TRIES: u64 = 30;

#[derive(Clone, Copy, PartialEq)]
enum Magnitude {
    SmallPositive,
    SmallNegative,
    Large,
}

/// `None` also if the goal has no such alternative.
pub fn by_magnitude(goal: &Sequent, arithmetic: &Arithmetic) -> Option<Proof> {
    let is_plain = |signed: &&Signed| {
        signed.side == Left && !is_modal(&signed.formula) && !has_forall(&signed.formula)
    };
    let known = Sequent(goal.0.iter().filter(is_plain).cloned().collect());
    let claims = goal
        .side(Right)
        .filter(|it| matches!(it.kind(), F::Exists(..)) && has_forall(it) && !is_modal(it));
    claims.into_iter().find_map(|claim| {
        let magnitudes = [Magnitude::SmallPositive, Magnitude::SmallNegative, Magnitude::Large];
        magnitudes
            .into_iter()
            .find_map(|magnitude| Estimate::new(&known, claim, magnitude, arithmetic)?.prove())
    })
}

fn has_forall(formula: &Formula) -> bool {
    subformulas(formula).iter().any(|part| matches!(part.kind(), F::Forall(..)))
}

struct Estimate<'a, 'm> {
    known: &'a Sequent,
    claim: &'a Formula,
    body: Formula,
    unknown: Name,
    magnitude: Magnitude,
    arithmetic: &'a Arithmetic<'m>,
}

impl<'a, 'm> Estimate<'a, 'm> {
    fn new(
        known: &'a Sequent,
        claim: &'a Formula,
        magnitude: Magnitude,
        arithmetic: &'a Arithmetic<'m>,
    ) -> Option<Self> {
        let F::Exists(bound, body) = claim.kind() else { return None };
        let is_taken = known.0.iter().any(|signed| signed.formula.mentions(bound));
        let unknown = if is_taken {
            unused_name("bound", |it| {
                names(claim).contains(it) || known.0.iter().any(|s| s.formula.mentions(it))
            })
        } else {
            bound.clone()
        };
        let body = body.substitute(bound, &Term::var(&unknown));
        Some(Estimate { known, claim, body, unknown, magnitude, arithmetic })
    }

    /// The size of the unknown, which is positive.
    fn size(&self) -> Term {
        let unknown = Term::var(&self.unknown);
        if self.magnitude == Magnitude::SmallNegative { unknown.negative() } else { unknown }
    }

    fn within(&self, bound: &Term) -> Formula {
        self.size().compare(if self.magnitude == Magnitude::Large { Ge } else { Le }, bound)
    }

    fn prove(&self) -> Option<Proof> {
        let (bounds, sign) = (self.bounds()?, self.size().compare_zero(Gt));
        let limits: Vec<Signed> = bounds.iter().map(|bound| Left.of(&self.within(bound))).collect();
        let goal = extended(self.known, [Left.of(&sign), Right.of(&self.body)]);
        let proof = self.show(&goal, &Right.of(&self.body), &limits).ok()?;
        let is_used = |bound: &Term| proof.sequent().0.contains(&Left.of(&self.within(bound)));
        let used: Vec<Term> = bounds.iter().filter(|bound| is_used(bound)).cloned().collect();
        let range =
            conjunction(&[vec![sign], used.iter().map(|it| self.within(it)).collect()].concat());
        let some = Formula::exists(&self.unknown, &range);
        let shown =
            step(Rule::Instantiate(Right.of(self.claim), Term::var(&self.unknown)), [proof])
                .ok()?;
        let freed = step(
            Rule::Skolem(Left.of(&some), self.unknown.clone()),
            [from_conjuncts(&range, shown).ok()?],
        );
        cut(&some, self.existence(&some, &used)?, freed.ok()?).ok()
    }

    /// The least or the greatest of the bounds is within all of them. With a variable for each
    /// bound, that is linear.
    fn existence(&self, some: &Formula, bounds: &[Term]) -> Option<Proof> {
        let names: Vec<Term> =
            (0..bounds.len()).map(|index| Term::var(&word(&format!("Bound_{index}")))).collect();
        let join = if self.magnitude == Magnitude::Large { T::Max } else { T::Min };
        let extreme = names
            .iter()
            .fold(Term::natural(1), |so_far, next| Term::new(join(so_far, next.clone())));
        let value =
            if self.magnitude == Magnitude::SmallNegative { extreme.negative() } else { extreme };
        let range =
            [vec![self.size().compare_zero(Gt)], names.iter().map(|it| self.within(it)).collect()]
                .concat();
        let general = Formula::exists(&self.unknown, &conjunction(&range));
        let signs = names
            .iter()
            .filter(|_| self.magnitude != Magnitude::Large)
            .map(|it| Left.of(&it.compare_zero(Gt)));
        let goal = Sequent(signs.chain([Right.of(&general)]).collect());
        let linear = apply(&goal, Rule::Instantiate(Right.of(&general), value), |_, it| {
            self.arithmetic.prove(&it)
        })
        .ok()?;
        let mut naming =
            Replacing(|term: &Term| Some(bounds[names.iter().position(|it| it == term)?].clone()));
        debug_assert_eq!(naming.formula(&general), *some);
        let proof = instance_of_proof(&linear, &mut naming).ok()?;
        let signs: Vec<Formula> = proof.sequent().side(Left).cloned().collect();
        signs.iter().try_fold(proof, |proof, sign| cut(sign, self.follows(sign)?, proof).ok())
    }

    fn follows(&self, claim: &Formula) -> Option<Proof> {
        routine(self.arithmetic, self.known.0.iter().cloned().chain([Right.of(claim)])).ok()
    }

    /// Takes `focus` apart, and shows each conjunct by itself.
    fn show(&self, goal: &Sequent, focus: &Signed, limits: &[Signed]) -> Attempt {
        let last = |premise: &Sequent| premise.0[premise.0.len() - 1].clone();
        let rule = match focus.formula.kind() {
            F::And(..) | F::Imply(..) => Rule::Decompose(focus.clone()),
            F::Forall(x, _) => Rule::Skolem(
                focus.clone(),
                fresh_name(x.as_str(), &extended(goal, limits.to_vec())),
            ),
            F::Exists(..) if has_forall(&focus.formula) => {
                return by_magnitude(goal, self.arithmetic)
                    .ok_or_else(|| stuck(goal, "no bound found"));
            }
            _ => {
                return self
                    .with_fewest(goal, limits)
                    .or_else(|how| self.by_monomials(goal, &focus.formula, limits).ok_or(how));
            }
        };
        apply(goal, rule, |_, premise| self.show(&premise, &last(&premise), limits))
    }

    /// Drops each limit without which no counterexample is found, from the last to the first.
    fn with_fewest(&self, goal: &Sequent, limits: &[Signed]) -> Attempt {
        let meter = self.arithmetic.meter;
        let attempt = |limits: &[Signed], effort| {
            meter.within(effort, || self.arithmetic.prove(&extended(goal, limits.to_vec())))
        };
        let is_refuted = |attempt: &Attempt| matches!(attempt, Err(how) if matches!(how.cause, Failure::False(_)));
        let (brief, mut kept) = ((meter.remaining() / TRIES).min(50_000), limits.to_vec());
        let whole = attempt(&kept, brief);
        if whole.is_ok() || is_refuted(&whole) {
            return whole;
        }
        for index in (0..kept.len()).rev() {
            let dropped = kept.remove(index);
            match attempt(&kept, brief) {
                Ok(proof) => return Ok(proof),
                refuted if is_refuted(&refuted) => kept.insert(index, dropped),
                Err(_) => {}
            }
        }
        attempt(&kept, meter.remaining() / 3)
    }

    /// Near the origin each monomial of the claim is at most as large as the unknown, and with
    /// those facts the claim has a low degree.
    fn by_monomials(&self, goal: &Sequent, claim: &Formula, limits: &[Signed]) -> Option<Proof> {
        let (outer, mut atoms) = (free_variables(&self.body), Atoms::default());
        let is_ball = |it: &&Formula| matches!(it.kind(), F::Compare(Lt | Le, _, radius) if radius.mentions(&self.unknown));
        let is_inner =
            |it: &&Formula| it.any_free(&mut |x| !outer.contains(x) && x != &self.unknown);
        let ball = goal.side(Left).filter(is_inner).find(is_ball)?;
        let (a, b) = comparisons(claim).pop()?;
        let parts = by_inner_monomials(
            &atoms.expand(&a.minus(b), self.arithmetic.meter)?,
            &atoms,
            &(&free_variables(ball) - &outer),
        );
        let (size, small) = (self.size(), self.size().compare(Le, &Term::natural(1)));
        let monomials = parts.keys().filter(|it| it.degree() > 0).map(|it| atoms.monomial_term(it));
        let facts: Vec<Formula> = monomials
            .flat_map(|it| [it.compare(Le, &size), it.compare(Ge, &size.negative())])
            .collect();
        let given = [ball, &small, &size.compare_zero(Gt)].map(|it| Left.of(it));
        let lemmas = facts.iter().filter_map(|fact| {
            Some((
                fact,
                routine(self.arithmetic, given.iter().cloned().chain([Right.of(fact)])).ok()?,
            ))
        });
        let lemmas: Vec<(&Formula, Proof)> = lemmas.collect();
        let rest = goal.0.iter().filter(|signed| signed.formula != *ball).cloned();
        let low = Sequent(rest.chain(lemmas.iter().map(|(fact, _)| Left.of(fact))).collect());
        let proof = lemmas
            .into_iter()
            .try_fold(self.with_fewest(&low, limits).ok()?, |proof, (fact, lemma)| {
                cut(fact, lemma, proof).ok()
            })?;
        let is_small =
            routine(self.arithmetic, [limits.first()?.clone(), Right.of(&small)]).ok()?;
        cut(&small, is_small, proof).ok()
    }

    /// Powers of the levels, which are the parts of comparisons that no inner variable touches,
    /// alone and scaled by the coefficients. The first bound is a number.
    fn bounds(&self) -> Option<Vec<Term>> {
        let inner = &(&names(&self.body) - &free_variables(&self.body))
            | &Variables::from([self.unknown.clone()]);
        let (mut atoms, meter) = (Atoms::default(), self.arithmetic.meter);
        let (mut levels, mut coefficients, mut degree) = (Vec::new(), Vec::new(), 2);
        let (mut total, mut least) = (Rational::ONE, Rational::ONE);
        for (a, b) in comparisons(&self.body) {
            let mut sum = Rational::ZERO;
            for (monomial, factor) in
                by_inner_monomials(&atoms.expand(&a.minus(b), meter)?, &atoms, &inner)
            {
                degree = degree.max(monomial.degree());
                if monomial.degree() == 0 {
                    levels.push(factor);
                    continue;
                }
                let sizes = factor
                    .terms()
                    .map(|(_, it)| if *it < Rational::ZERO { -it } else { it.clone() });
                sizes.for_each(|size| (sum, least) = (&sum + &size, least.clone().min(size)));
                coefficients.extend(factor.as_constant().is_none().then_some(factor));
            }
            total = total.max(sum);
        }
        let ratio = total / least * Rational::from(8);
        let scale = std::iter::successors(Some(Rational::ONE), |it| Some(it * Rational::from(2)))
            .find(|it| *it >= ratio)?;
        let signed = |polys: Vec<Poly>| {
            distinct(polys.iter().flat_map(|it| [atoms.term(it), atoms.term(&-it)]))
        };
        let positive = |terms: Vec<Term>| -> Vec<Term> {
            terms.into_iter().filter(|it| self.follows(&it.compare_zero(Gt)).is_some()).collect()
        };
        let is_large = self.magnitude == Magnitude::Large;
        let levels = if is_large { signed(levels) } else { positive(signed(levels)) };
        let powers = (1..=degree.div_ceil(2)).flat_map(|n| {
            levels.iter().map(move |it| if n == 1 { it.clone() } else { it.power(n) })
        });
        let spread = |it: &Poly| Term::natural(1).plus(&atoms.term(it).power(2));
        let factors: Vec<Term> = match (is_large, self.is_radius(&inner)) {
            (true, _) => coefficients.iter().map(spread).collect(),
            (_, true) => coefficients.iter().map(|it| Term::natural(1).over(&spread(it))).collect(),
            _ => {
                let parameters =
                    coefficients.iter().flat_map(Poly::variables).map(Poly::var).collect();
                positive(signed([parameters, coefficients].concat()))
            }
        };
        let scaled =
            factors.iter().flat_map(|factor| levels.iter().map(|level| level.times(factor)));
        let scale = rational_term(&if is_large { scale } else { Rational::ONE / scale });
        let bounds = distinct(powers.chain(scaled)).into_iter().map(|it| scale.times(&it));
        Some([scale.clone()].into_iter().chain(bounds).take(MOST_BOUNDS).collect())
    }

    /// Whether the unknown bounds the inner variables in an assumption, as the delta of continuity.
    fn is_radius(&self, inner: &Variables) -> bool {
        subformulas(&self.body).iter().any(|part| match part.kind() {
            F::Imply(assumed, _) => {
                assumed.mentions(&self.unknown)
                    && assumed.any_free(&mut |x| *x != self.unknown && inner.contains(x))
            }
            _ => false,
        })
    }
}

/// The coefficient of each monomial in the atoms that mention an inner variable.
fn by_inner_monomials(poly: &Poly, atoms: &Atoms, inner: &Variables) -> BTreeMap<Monomial, Poly> {
    let is_inner =
        |(var, _): &(Var, u32)| atoms.all()[*var as usize].any_free(&mut |x| inner.contains(x));
    let mut parts: BTreeMap<Monomial, Poly> = BTreeMap::new();
    for (monomial, coefficient) in poly.terms() {
        let (own, rest): (Vec<_>, Vec<_>) = monomial.powers().iter().copied().partition(is_inner);
        parts
            .entry(Monomial::new(own))
            .or_default()
            .add_term(Monomial::new(rest), coefficient.clone());
    }
    parts
}
