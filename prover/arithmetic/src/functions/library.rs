//! Derives each law once. All goals get the same proof of it, so a certificate holds it once.

use super::laws::Law;
use super::recipe::{self, Flow, Recipe, Use};
use super::transport::{Passage, inequalities};
use crate::Arithmetic;
use crate::branch::{Step, conclude_all};
use dlcert_algebra::rebuild::subterms;
use dlcert_algebra::shape::{distinct, free_variables};
use dlcert_algebra::{MILLISECOND, Meter};
use dlcert_formats::Proof;
use dlcert_goal::{extended, unused_name};
use dlcheck::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::Builtin::{Ln, Pi, Pow};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Term};
use std::collections::HashMap;
use std::sync::{LazyLock, Mutex};
use std::time::Duration;

/// What one goal in the derivation of a law may cost.
const EFFORT: u64 = 1_000 * MILLISECOND;
/// There is no end of laws with numbers, so a long-lived process starts afresh after this many.
const MOST_KEPT: usize = 20_000;

/// The proof of a law, and what it cost given the laws that it uses.
#[derive(Clone)]
pub(super) struct Derived {
    pub proof: Proof,
    pub effort: u64,
}

/// What is kept depends on the law alone, so no search can tell what others have put here.
struct Shelf<T>(LazyLock<Mutex<HashMap<Law, T>>>);

static STATEMENTS: Shelf<Formula> = Shelf(LazyLock::new(Mutex::default));
static PROOFS: Shelf<Derived> = Shelf(LazyLock::new(Mutex::default));

impl<T: Clone> Shelf<T> {
    fn get_or(&self, law: &Law, make: impl FnOnce() -> Option<T>) -> Option<T> {
        let known = self.0.lock().ok()?.get(law).cloned();
        known.or_else(|| {
            let made = make()?;
            let mut kept = self.0.lock().ok()?;
            if kept.len() >= MOST_KEPT {
                kept.clear();
            }
            Some(kept.entry(law.clone()).or_insert(made).clone())
        })
    }
}

impl Law {
    pub fn statement(&self) -> Option<Formula> {
        STATEMENTS.get_or(self, || recipe::formula(&self.recipe()?.statement))
    }

    pub fn derived(&self) -> Option<Derived> {
        PROOFS.get_or(self, || {
            let meter = Meter::new(Duration::MAX, Default::default());
            let proof = derive(&self.statement()?, &self.recipe()?, &meter)?;
            Some(Derived { proof, effort: meter.spent() })
        })
    }

    /// The lemma with these terms for the variables, in their alphabetical order.
    pub fn instance(&self, arguments: &[Term]) -> Option<Step> {
        let (mut statement, mut proof) = (self.statement()?, self.derived()?.proof);
        let mut values = Vec::new();
        for (mut x, value) in free_variables(&statement).into_iter().zip(arguments) {
            let is_used = |x: &Name| arguments.iter().any(|it| it.mentions(x));
            if !values.is_empty() && is_used(&x) {
                let y = unused_name(x.as_str(), |y| is_used(y) || statement.mentions(y));
                proof = Proof::infer(Rule::Swap(x.clone(), y.clone()), vec![proof]).ok()?;
                (statement, x) = (statement.swap(&x, &y), y);
            }
            values.push((x, value.clone()));
        }
        if values.iter().all(|(x, value)| Term::var(x) == *value) {
            return Some(Step::Lemma(statement, proof));
        }
        Step::instance_of(&statement, proof, &values)
    }
}

fn derive(statement: &Formula, recipe: &Recipe, meter: &Meter) -> Option<Proof> {
    let (context, claim) = match statement.kind() {
        F::Imply(condition, claim) => (Sequent(vec![Left.of(condition)]), claim),
        _ => (Sequent::default(), statement),
    };
    let mut steps = instances(&recipe.uses, Term::clone)?;
    let at_zero = subterms(statement).into_iter().filter_map(|term| match term.builtin()? {
        (Pi | Ln | Pow, _) => None,
        (f, _) => Some(f.of(&[&Term::natural(0)])),
    });
    let defined: Vec<Term> =
        recipe.defined.iter().copied().map(recipe::term).collect::<Option<_>>()?;
    steps.extend(distinct(at_zero.chain(defined)).into_iter().map(Rule::Define).map(Step::Rule));
    if let Some(flow) = &recipe.flow {
        steps.extend(carried(&context, claim, flow, meter)?);
    }
    let proof = given(&steps, &extended(&context, [Right.of(claim)]), meter)?;
    match claim == statement {
        true => Some(proof),
        false => Proof::infer(Rule::Decompose(Right.of(statement)), vec![proof]).ok(),
    }
}

/// The lemmas that carry each part of the claim, in each direction that the context leaves open.
fn carried(context: &Sequent, claim: &Formula, flow: &Flow, meter: &Meter) -> Option<Vec<Step>> {
    let (x, clock) = (Name::new(flow.variable)?, Name::new("v")?);
    let (from, cofactor) =
        (recipe::term(flow.from)?, recipe::term(&flow.cofactor)?.swap(&x, &clock));
    let between = instances(&flow.uses, |term| term.swap(&x, &clock))?;
    let plain = |goal: &Sequent| given(&[], goal, meter);
    let during = |goal: &Sequent| given(&between, goal, meter);
    let mut passages = Vec::from([true, false].map(|is_rising| Passage {
        clock: clock.clone(),
        from: from.clone(),
        to: Term::var(&x),
        is_rising,
        is_fenced: true,
    }));
    let suffices = |it: &Passage| plain(&extended(context, [Right.of(&it.order())])).is_some();
    if let Some(at) = passages.iter().position(suffices) {
        passages = vec![passages.remove(at)];
    }
    let parts = inequalities(&claim.swap(&x, &clock));
    let all = passages.iter().flat_map(|passage| parts.iter().map(move |part| (passage, part)));
    all.map(|(passage, part)| passage.carry(context, part, &cofactor, (&during, &plain))).collect()
}

fn instances(uses: &[Use], adapt: impl Fn(&Term) -> Term) -> Option<Vec<Step>> {
    let instance = |(law, arguments): &Use| {
        law.instance(&recipe::terms(arguments)?.iter().map(&adapt).collect::<Vec<_>>())
    };
    uses.iter().map(instance).collect()
}

/// Proves a goal from these lemmas, and from nothing else that is known of functions.
fn given(lemmas: &[Step], goal: &Sequent, meter: &Meter) -> Option<Proof> {
    let added: Vec<_> = lemmas.iter().map(Step::added).collect::<Option<_>>()?;
    let goal = extended(goal, distinct(added.concat()));
    let arithmetic = Arithmetic { uses_laws: false, ..Arithmetic::new(meter, Vec::new()) };
    conclude_all(lemmas, meter.within(EFFORT, || arithmetic.prove(&goal)).ok()?)
}
