//! Keeps sequents short. Each step lists its sequent, so a proof that carries `n` conjuncts through
//! `n` steps has size `n^2`. Here it carries the conjunction, and takes each part where it is used.

use crate::branch::Step;
use dlcert_algebra::Known;
use dlcert_formats::Proof;
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::Signed;
use dlcheck::syntax::{Combination, Term, TermKind as T, Witness, WitnessKind as W};
use num_bigint::Sign;
use std::collections::{HashMap, VecDeque};

/// Up to this many formulas, carrying them costs less than the cuts would.
const WIDEST: usize = 24;
const SUMMANDS_IN_A_LEMMA: usize = 8;

/// The formulas of a branch that one step gives without a split or a new variable.
pub(super) type Origins = Vec<(Signed, Step)>;

struct Narrowing<'o> {
    origins: HashMap<&'o Signed, &'o Step>,
    /// For a formula, the proof of it on the other side from formulas that have no origin.
    sources: HashMap<Signed, Proof>,
}

/// A proof that needs the same formulas of the branch, or those that they come from.
pub(super) fn narrowed(proof: Proof, origins: &Origins) -> Proof {
    if proof.sequent().0.len() <= WIDEST {
        return proof;
    }
    let origins = origins.iter().map(|(signed, step)| (signed, step)).collect();
    let mut narrowing = Narrowing { origins, sources: HashMap::new() };
    let narrower = match proof.by() {
        Rule::Arithmetic(witness) if let W::Sum(parts) = witness.kind() => {
            narrowing.by_partial_sums(parts)
        }
        _ => narrowing.discharged(proof.clone(), None),
    };
    narrower.filter(|it| it.sequent().0.len() <= WIDEST).unwrap_or(proof)
}

impl Narrowing<'_> {
    fn discharged(&mut self, mut proof: Proof, but: Option<&Signed>) -> Option<Proof> {
        for signed in proof.sequent().0.clone().into_iter().filter(|it| Some(it) != but) {
            if let Some(source) = self.source(&signed) {
                let premises =
                    if signed.side == Left { vec![source, proof] } else { vec![proof, source] };
                proof = Proof::infer(Rule::Cut(signed.formula), premises).ok()?;
            }
        }
        Some(proof)
    }

    fn source(&mut self, signed: &Signed) -> Option<Proof> {
        if let Some(step) = self.origins.remove(signed) {
            let shown = match step {
                Step::Lemma(_, shown) => shown.clone(),
                _ => step.conclude(
                    Proof::infer(Rule::Identity(signed.formula.clone()), Vec::new()).ok()?,
                )?,
            };
            let source =
                self.discharged(shown, Some(&signed.side.opposite().of(&signed.formula)))?;
            self.sources.insert(signed.clone(), source);
        }
        self.sources.get(signed).cloned()
    }

    /// Sums a few parts at a time, in lemmas whose terms share those of the lemmas below them.
    fn by_partial_sums(&mut self, parts: &[Witness]) -> Option<Proof> {
        let mut pending: VecDeque<(Witness, Option<Proof>)> =
            parts.iter().map(|it| (it.clone(), None)).collect();
        loop {
            let (mut parts, lemmas): (Vec<_>, Vec<_>) =
                pending.drain(..pending.len().min(SUMMANDS_IN_A_LEMMA)).unzip();
            let (sum, known) = value(&Witness::new(W::Sum(parts.clone())))?;
            let claim = sum.compare_zero(known.max(Known::Nonnegative).relation());
            let claims: Vec<Witness> = parts.clone();
            parts.extend(
                (!pending.is_empty()).then(|| Witness::new(W::Hypothesis(Right.of(&claim)))),
            );
            let leaf =
                Proof::infer(Rule::Arithmetic(Witness::new(W::Sum(parts))), Vec::new()).ok()?;
            let mut proof = self.discharged(leaf, None)?;
            for (part, lemma) in claims.iter().zip(lemmas) {
                if let (W::Hypothesis(used), Some(lemma)) = (part.kind(), lemma) {
                    proof =
                        Proof::infer(Rule::Cut(used.formula.clone()), vec![lemma, proof]).ok()?;
                }
            }
            if pending.is_empty() {
                return Some(proof);
            }
            pending.push_back((Witness::new(W::Hypothesis(Left.of(&claim))), Some(proof)));
        }
    }
}

/// A term that expands as the witness does, and the witness's sign.
fn value(witness: &Witness) -> Option<(Term, Known)> {
    let joined =
        |parts: &[Witness], join: fn(&Term, &Term) -> Term, known: fn(Known, Known) -> Known| {
            let values = parts.iter().map(value).collect::<Option<Vec<_>>>()?;
            values.into_iter().reduce(|a, b| (join(&a.0, &b.0), known(a.1, b.1)))
        };
    Some(match witness.kind() {
        W::Hypothesis(signed) => match Known::of_comparison(signed)? {
            (Known::Nonzero, a, b) => (a.minus(b).power(2), Known::Positive),
            (known, a, b) if *b == Term::natural(0) => (a.clone(), known),
            (known, a, b) => (a.minus(b), known),
        },
        W::Natural(n) => (
            Term::new(T::Num(n.clone().into())),
            if n.bits() == 0 { Known::Zero } else { Known::Positive },
        ),
        W::Square(base) => (term(base)?.power(2), Known::Nonnegative),
        W::Multiple(factor, equation) => (term(factor)?.times(&value(equation)?.0), Known::Zero),
        W::Sum(parts) => joined(parts, Term::plus, Known::max)?,
        W::Product(parts) => joined(parts, Term::times, Known::min)?,
    })
}

fn term(combination: &Combination) -> Option<Term> {
    let parts = combination.iter().map(|(factor, term)| {
        let size = Term::new(T::Num(factor.magnitude().clone().into())).times(term);
        if factor.sign() == Sign::Minus { size.negative() } else { size }
    });
    parts.reduce(|a, b| a.plus(&b))
}
