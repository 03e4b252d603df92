//! Carries an inequality from one value of a variable to another, along a clock. This is how the
//! derivatives that the checker knows become facts of arithmetic.

use crate::branch::{Step, cases};
use dlcert_algebra::shape::conjuncts;
use dlcert_formats::Proof;
use dlcert_goal::{extended, unused_name};
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::Relation::{Eq, Ge, Le};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Program, ProgramForm as P, Term};
use dlcheck::{Reason, Rule};

/// Proves a first-order goal.
type Close<'a> = &'a dyn Fn(&Sequent) -> Option<Proof>;

/// A clock that runs from one value to another. Neither of those mentions it.
pub struct Passage {
    pub clock: Name,
    pub from: Term,
    pub to: Term,
    pub is_rising: bool,
    /// Whether the domain bounds the clock by `from` as well as by `to`.
    pub is_fenced: bool,
}

impl Passage {
    /// That the clock runs the right way.
    pub fn order(&self) -> Formula {
        self.from.compare(if self.is_rising { Le } else { Ge }, &self.to)
    }

    fn signed(&self, term: &Term) -> Term {
        if self.is_rising { term.clone() } else { term.negative() }
    }

    pub fn program(&self) -> Program {
        let clock = Term::var(&self.clock);
        let (low, high) =
            if self.is_rising { (&self.from, &self.to) } else { (&self.to, &self.from) };
        let (above, below) = (low.compare(Le, &clock), clock.compare(Le, high));
        let between = match (self.is_fenced, self.is_rising) {
            (true, _) => above.and(&below),
            (false, true) => below,
            (false, false) => above,
        };
        Program::new(P::Ode(vec![(self.clock.clone(), self.signed(&Term::natural(1)))], between))
    }

    fn is_at(&self, value: &Term) -> Formula {
        Term::var(&self.clock).compare(Eq, value)
    }

    /// The lemma `order -> (P(from) -> P(to))`, for an inequality `P` about the clock, by Darboux's
    /// rule. `during` proves what that asks of the values in between, and `plain` what is linear.
    pub(super) fn carry(
        &self,
        context: &Sequent,
        claim: &Formula,
        cofactor: &Term,
        (during, plain): (Close, Close),
    ) -> Option<Step> {
        let rule = Rule::Darboux(Formula::boxed(&self.program(), claim), self.signed(cofactor));
        let mut premises = vec![exchange(&self.clock, &self.from, claim, false).ok()?];
        for added in cases(&rule)?.into_iter().skip(1) {
            premises.push(during(&extended(context, added))?);
        }
        let proof = self.started(self.at_the_end(claim, infer(rule, premises)?, plain)?, plain)?;
        let at = |value| claim.substitute(&self.clock, value);
        let carried = at(&self.from).implies(&at(&self.to));
        let lemma = self.order().implies(&carried);
        let proof = infer(Rule::Decompose(Right.of(&carried)), vec![proof])?;
        Some(Step::Lemma(lemma.clone(), infer(Rule::Decompose(Right.of(&lemma)), vec![proof])?))
    }

    /// `clock = from, order |- P(to)` from a proof of `[ODE]P`.
    pub fn at_the_end(&self, claim: &Formula, kept: Proof, plain: Close) -> Option<Proof> {
        let (program, end) = (self.program(), self.is_at(&self.to));
        let arrives = Formula::diamond(&program, &end);
        let met = exchange(&self.clock, &self.to, claim, true).ok()?;
        let met = infer(Rule::Decompose(Right.of(&end.negation())), vec![met])?;
        let never = Formula::boxed(&program, &end.negation());
        let never = infer(Rule::Monotone(never, claim.clone()), vec![kept, met])?;
        let used = infer(Rule::Dual(Left.of(&arrives)), vec![never])?;
        infer(Rule::Cut(arrives.clone()), vec![self.arrival(&arrives, plain)?, used])
    }

    /// Removes the assumption `clock = from` from a proof.
    fn started(&self, proof: Proof, plain: Close) -> Option<Proof> {
        let starts = Formula::exists(&self.clock, &self.is_at(&self.from));
        let named = infer(Rule::Skolem(Left.of(&starts), self.clock.clone()), vec![proof])?;
        let instance = Rule::Instantiate(Right.of(&starts), self.from.clone());
        let same = plain(&Sequent(cases(&instance)?.pop()?))?;
        infer(Rule::Cut(starts), vec![infer(instance, vec![same])?, named])
    }

    /// `clock = from, order |- <ODE>clock = to`
    fn arrival(&self, arrives: &Formula, plain: Close) -> Option<Proof> {
        let [time, moment] = ["time", "moment"].map(|it| unused_name(it, |x| arrives.mentions(x)));
        let clock = Term::var(&self.clock);
        let solution = vec![(self.clock.clone(), clock.plus(&self.signed(&Term::var(&time))))];
        let (within, modality) = (Right.of(arrives), arrives.clone());
        let solved = Rule::OdeSolve { within, modality, time, moment, solution };
        let duration = self.signed(&self.to.minus(&clock));
        let instance = Rule::Instantiate(cases(&solved)?.pop()?.pop()?, duration);
        let known: Vec<Signed> = vec![Left.of(&self.is_at(&self.from)), Left.of(&self.order())];
        let proof = plain(&extended(&Sequent(known), cases(&instance)?.pop()?))?;
        infer(solved, vec![infer(instance, vec![proof])?])
    }
}

/// The inequalities that a conjunction of comparisons amounts to.
pub(super) fn inequalities(claim: &Formula) -> Vec<Formula> {
    let halves = |part: Formula| match part.kind() {
        F::Compare(Eq, a, b) => vec![a.compare(Le, b), a.compare(Ge, b)],
        _ => vec![part],
    };
    conjuncts(claim).into_iter().flat_map(halves).collect()
}

/// `x = e, P(x) |- P(e)` if `is_forward`, and else `x = e, P(e) |- P(x)`.
pub fn exchange(x: &Name, e: &Term, p: &Formula, is_forward: bool) -> Result<Proof, Reason> {
    let identity = |p: &Formula| Proof::infer(Rule::Identity(p.clone()), Vec::new());
    let (equation, instance) = (Term::var(x).compare(Eq, e), p.substitute(x, e));
    if instance == *p {
        return identity(p);
    }
    let (same, (wanted, given)) =
        (p.iff(&instance), if is_forward { (&instance, p) } else { (p, &instance) });
    let cases = vec![identity(wanted)?, identity(given)?];
    let cases = vec![identity(&equation)?, Proof::infer(Rule::Decompose(Left.of(&same)), cases)?];
    let used = Proof::infer(Rule::Decompose(Left.of(&equation.implies(&same))), cases)?;
    Proof::infer(Rule::Leibniz(x.clone(), e.clone(), p.clone()), vec![used])
}

fn infer(rule: Rule, premises: Vec<Proof>) -> Option<Proof> {
    Proof::infer(rule, premises).ok()
}
