//! Certificates near the checker's limits export to small theories that Coq accepts.

use crate::folder::has_coq;
use crate::proofs::{by_false, certificate, containing, cut_away, tautology, term, with_false};
use crate::support::Sandbox;
use dlcert_formats::Proof;
use dlcheck::Limits;
use dlcheck::Rule;
use dlcheck::sequent::Side::Left;
use dlcheck::syntax::{Formula, Program, ProgramForm, Relation, Term, Witness, WitnessKind as W};

fn repeated<Item>(times: usize, first: Item, next: impl Fn(Item) -> Item) -> Item {
    (0..times).fold(first, |item, _| next(item))
}

fn positive(e: &Term) -> Formula {
    e.compare_zero(Relation::Gt)
}

/// Each step uses the one before it twice.
fn doubled_steps(times: usize) -> Proof {
    let double = |proof: Proof| {
        Proof::stated(with_false(&[]), Rule::Cut(Formula::truth(true)), vec![proof.clone(), proof])
    };
    containing([repeated(times, by_false(&[]), double)])
}

/// `e > 0` contradicts `e <= 0`, with `padding` zeros added to the witness.
fn expansion(e: &Term, padding: usize) -> Proof {
    let facts = [positive(e), e.compare_zero(Relation::Le)].map(|p| Left.of(&p));
    let mut parts = vec![Witness::new(W::Natural(0_u32.into())); padding];
    parts.extend(facts.clone().map(|fact| Witness::new(W::Hypothesis(fact))));
    let rule = Rule::Arithmetic(Witness::new(W::Sum(parts)));
    containing([cut_away(Proof::stated(with_false(&facts), rule, vec![]))])
}

/// The named lemma about this invariant is too large for the readable notation.
fn invariant(j: &Formula) -> Proof {
    let body = Program::new(ProgramForm::Test(j.clone()));
    let goal = Formula::boxed(&Program::new(ProgramForm::Loop(body)), j);
    let principal = dlcheck::sequent::Side::Right.of(&goal);
    let premises = vec![by_false(&[]), by_false(&[Left.of(j)]), by_false(&[])];
    let step = Proof::stated(with_false(&[principal]), Rule::Induction(goal, j.clone()), premises);
    containing([cut_away(step)])
}

fn certificates() -> Vec<(&'static str, Proof)> {
    let doubled = |times| repeated(times, term("x"), |e| e.plus(&e));
    let nested = |times| repeated(times, positive(&term("x")), |p| p.negation());
    let long_number = term(&format!("{0}.{0}", "123456789".repeat(1100)));
    vec![
        ("doubled steps", doubled_steps(60)),
        ("long proof", doubled_steps(5000)),
        ("doubled term", tautology(&positive(&doubled(18)))),
        ("doubled invariant", invariant(&positive(&doubled(15)))),
        ("deep and readable", tautology(&nested(290))),
        ("deepest", tautology(&nested(1990))),
        ("long number", tautology(&positive(&long_number))),
        ("long product", expansion(&long_number.times(&term("(x + 1)^2")), 0)),
        ("high power", expansion(&term("x^1000"), 0)),
        ("long list", expansion(&term("x"), 20_000)),
    ]
}

#[test]
fn extreme_certificates_are_checked() {
    if !has_coq() {
        return;
    }
    let sandbox = Sandbox::new();
    let write = || {
        let write_one = |(name, proof): &(&str, Proof)| {
            sandbox.write(&format!("proofs/{name}.dlc"), certificate(name, proof));
        };
        certificates().iter().map(write_one).count()
    };
    let thread = std::thread::Builder::new().stack_size(Limits::default().stack_bytes());
    let count = std::thread::scope(|scope| thread.spawn_scoped(scope, write).unwrap().join());
    sandbox.check_all(count.unwrap());
    for name in ["Doubled_steps", "Doubled_term", "Doubled_invariant"] {
        assert!(sandbox.bytes(&format!("export/Proofs/{name}.v")).len() < 10_000, "{name}");
    }
}
