//! Small proofs that are built forward, from their leaves, about formulas with nothing folded.

use dlcert_algebra::MILLISECOND;
use dlcert_arithmetic::Arithmetic;
use dlcert_formats::Proof;
use dlcert_goal::{Derivation, Derived, Failure, Goal, Position, proves};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Side, Signed};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Relation, Term, Witness, WitnessKind};

/// For arithmetic that only respells a formula.
const ROUTINE_EFFORT: u64 = 300 * MILLISECOND;

pub type Lemma = Result<Proof, Failure>;

pub fn step<const N: usize>(rule: Rule, premises: [Proof; N]) -> Lemma {
    Ok(Proof::infer(rule, premises.into())?)
}

/// `P |- P`.
pub fn identity(p: &Formula) -> Lemma {
    step(Rule::Identity(p.clone()), [])
}

pub fn decompose<const N: usize>(side: Side, p: &Formula, premises: [Proof; N]) -> Lemma {
    step(Rule::Decompose(side.of(p)), premises)
}

/// From a proof that shows `P` and one that uses it.
pub fn cut(p: &Formula, shown: Proof, used: Proof) -> Lemma {
    step(Rule::Cut(p.clone()), [shown, used])
}

/// `|- e = e`.
pub fn reflexivity(e: &Term) -> Lemma {
    let denied = WitnessKind::Hypothesis(Right.of(&e.compare(Relation::Eq, e)));
    step(Rule::Arithmetic(Witness::new(denied)), [])
}

pub fn routine(arithmetic: &Arithmetic, formulas: impl IntoIterator<Item = Signed>) -> Lemma {
    let sequent = Sequent(formulas.into_iter().collect());
    let attempt = arithmetic.meter.within(ROUTINE_EFFORT, || arithmetic.prove(&sequent));
    attempt.map_err(|_| Failure::inapplicable(format!("`{sequent}` is not shown")))
}

/// `x = e, P |- P[x:=e]` if `forward`, and else `x = e, P[x:=e] |- P`.
pub fn leibniz(x: &Name, e: &Term, p: &Formula, forward: bool) -> Lemma {
    Ok(dlcert_arithmetic::exchange(x, e, p, forward)?)
}

/// `P |- P[x:=x]` or the converse. They differ where `P` has a modality.
pub fn idle_substitution(x: &Name, p: &Formula, forward: bool) -> Lemma {
    let itself = Term::var(x);
    let equation = itself.compare(Relation::Eq, &itself);
    cut(&equation, reflexivity(&itself)?, leibniz(x, &itself, p, forward)?)
}

/// Turns a proof that has `P` on one side into one that has `\forall x P` on the left, or
/// `\exists x P` on the right.
pub fn own_instance(quantified: &Formula, proof: Proof) -> Lemma {
    let (side, x, p) = match quantified.kind() {
        F::Forall(x, p) => (Left, x, p),
        F::Exists(x, p) => (Right, x, p),
        _ => return Err(Failure::inapplicable("it is not quantified")),
    };
    let bridged = match side {
        _ if p.substitute(x, &Term::var(x)) == *p => proof,
        Left => cut(p, idle_substitution(x, p, false)?, proof)?,
        Right => cut(p, proof, idle_substitution(x, p, true)?)?,
    };
    step(Rule::Instantiate(side.of(quantified), Term::var(x)), [bridged])
}

/// `P` under a universal quantifier for each name, and a way back from that to `P`.
pub struct Closure(Vec<Formula>);

impl Closure {
    pub fn new<'n>(p: &Formula, names: impl DoubleEndedIterator<Item = &'n Name>) -> Closure {
        let mut layers = vec![p.clone()];
        for name in names.rev().filter(|name| p.mentions(name)) {
            layers.push(Formula::forall(name, &layers[layers.len() - 1]));
        }
        Closure(layers)
    }

    pub fn formula(&self) -> &Formula {
        &self.0[self.0.len() - 1]
    }

    pub fn depth(&self) -> usize {
        self.0.len() - 1
    }

    /// Turns a proof that assumes `P` into one that assumes the closure.
    pub fn assumed(&self, proof: Proof) -> Lemma {
        self.0[1..].iter().try_fold(proof, |proof, layer| own_instance(layer, proof))
    }
}

/// `source |- target`, for two quantified formulas that differ only in their bound name.
pub fn renaming(source: &Formula, target: &Formula) -> Lemma {
    match (source.kind(), target.kind()) {
        _ if source == target => identity(source),
        (F::Forall(x, p), F::Forall(..)) => {
            step(Rule::Skolem(Right.of(target), x.clone()), [own_instance(source, identity(p)?)?])
        }
        (F::Exists(..), F::Exists(y, q)) => {
            step(Rule::Skolem(Left.of(source), y.clone()), [own_instance(target, identity(q)?)?])
        }
        _ => Err(Failure::inapplicable("the quantifiers differ")),
    }
}

/// Turns a proof that assumes conjuncts of `P` into one that assumes `P`.
pub fn from_conjuncts(p: &Formula, proof: Proof) -> Lemma {
    match p.kind() {
        F::And(a, b) => decompose(Left, p, [from_conjuncts(a, from_conjuncts(b, proof)?)?]),
        _ => Ok(proof),
    }
}

/// Puts `new` in the place of a whole formula. The lemma shows the old one from it on the right,
/// and it from the old one on the left.
pub fn exchange(goal: &Goal, at: &Position, new: &Formula, lemma: Proof) -> Derived {
    goal.top(at)?;
    let mut after = goal.clone();
    after.side_mut(at.side)[at.index] = new.clone();
    cut_with(goal, at.side.of(new), lemma, after)
}

/// Adds an assumption that the lemma shows.
pub fn assume(goal: &Goal, new: &Formula, lemma: Proof) -> Derived {
    let mut after = goal.clone();
    after.assumptions.push(new.clone());
    cut_with(goal, Left.of(new), lemma, after)
}

fn cut_with(goal: &Goal, new: Signed, lemma: Proof, after: Goal) -> Derived {
    let meaning = goal.meaning(&new.formula);
    let mut allowed = goal.whole_sequent();
    allowed.0.push(new.side.opposite().of(&meaning));
    if !proves(&lemma, &allowed) {
        return Err(Failure::inapplicable(format!("`{}` does not fit here", lemma.sequent())));
    }
    let mut premises = vec![Derivation::Closed(lemma), after.into()];
    if new.side == Right {
        premises.reverse();
    }
    Ok(Derivation::Step(Box::new(goal.clone()), Box::new(Rule::Cut(meaning)), premises))
}
