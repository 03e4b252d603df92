//! Certificates made by hand.

use dlcert_formats::{Proof, certificate_text, parse_formula, parse_term};
use dlcheck::Rule;
use dlcheck::certificate::Claim;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{Formula, Term, Witness, WitnessKind as W};

pub fn formula(text: &str) -> Formula {
    parse_formula(text).unwrap()
}

pub fn term(text: &str) -> Term {
    parse_term(text).unwrap()
}

/// The certificate of a proof of `|- P`.
pub fn certificate(entry: &str, proof: &Proof) -> String {
    certificate_text(entry, Claim::Proves, &proof.sequent().0[0].formula, proof)
}

/// `|- P -> P`.
pub fn tautology(p: &Formula) -> Proof {
    let same = Proof::infer(Rule::Identity(p.clone()), vec![]).unwrap();
    Proof::infer(Rule::Decompose(Right.of(&p.implies(p))), vec![same]).unwrap()
}

/// The formulas, with `false` on the left as well. No rule takes that from a premise.
pub fn with_false(formulas: &[Signed]) -> Sequent {
    Sequent([formulas, &[Left.of(&Formula::truth(false))]].concat())
}

pub fn by_false(formulas: &[Signed]) -> Proof {
    Proof::stated(with_false(formulas), Rule::Decompose(Left.of(&Formula::truth(false))), vec![])
}

/// From a proof of a sequent with `false` on the left, one of `false |-` that contains it.
pub fn cut_away(mut proof: Proof) -> Proof {
    let absurd = Left.of(&Formula::truth(false));
    let mut rest: Vec<Signed> = proof.sequent().0.clone();
    rest.retain(|signed| *signed != absurd);
    while let Some(signed) = rest.pop() {
        let mut premises = vec![proof, by_false(&[])];
        if signed.side == Left {
            premises.reverse();
        }
        proof = Proof::stated(with_false(&rest), Rule::Cut(signed.formula), premises);
    }
    proof
}

/// A proof of `|- !false` that contains all the proofs of `false |-`.
pub fn containing(proofs: impl IntoIterator<Item = Proof>) -> Proof {
    let join = |a, b| Proof::stated(with_false(&[]), Rule::Cut(Formula::truth(true)), vec![a, b]);
    let all = proofs.into_iter().reduce(join).unwrap();
    let goal = Right.of(&Formula::truth(false).negation());
    Proof::stated(Sequent(vec![goal.clone()]), Rule::Decompose(goal), vec![all])
}

/// `x >= 0 -> x^2 + 9*x >= 6*x`, since `(6*x - x^2 - 9*x) + x^2 + 3*x = 0`.
pub fn with_coefficients() -> Proof {
    let (given, goal) = (formula("x >= 0"), formula("x^2 + 9*x >= 6*x"));
    let scaled = [W::Natural(3_u32.into()), W::Hypothesis(Left.of(&given))];
    let parts = [
        W::Hypothesis(Right.of(&goal)),
        W::Square(vec![(1.into(), term("x"))]),
        W::Product(scaled.map(Witness::new).into()),
    ];
    let witness = Witness::new(W::Sum(parts.map(Witness::new).into()));
    let leaf = Proof::infer(Rule::Arithmetic(witness), vec![]).unwrap();
    Proof::infer(Rule::Decompose(Right.of(&given.implies(&goal))), vec![leaf]).unwrap()
}
