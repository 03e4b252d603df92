//! `[{D & Q}](A -> B)`, where a run that has left `A` never comes back, and `B` is kept within `A`.
//!
//! The checker cannot cut a run at the moment that it leaves `A`. Real induction sees the same from
//! the derivatives of `B`, taken until the next one is a combination of the earlier ones.

use crate::assignment::with_values;
use crate::constants::Constants;
use crate::differential::{Flow, weaken};
use crate::lemmas::{Lemma, routine};
use crate::names::word;
use crate::propositional::obligation;
use crate::substitution::instance_of_proof;
use dlcert_algebra::rebuild::{Rebuild, Replacing};
use dlcert_algebra::shape::distinct;
use dlcert_algebra::{Atoms, Ideal, Meter, Poly, lie};
use dlcert_arithmetic::Arithmetic;
use dlcert_goal::{Derived, Failure, Goal, Position, Principal};
use dlcheck::Rule;
use dlcheck::rules::Chain;
use dlcheck::sequent::Signed;
use dlcheck::syntax::Relation::{Eq, Ge, Gt, Le, Lt};
use dlcheck::syntax::{Formula, FormulaKind as F, Term, TermKind as T};

const MOST_DERIVATIVES: usize = 12;
const CHAIN_EFFORT: u64 = 3_000_000;

/// For inequalities `A` and `B`. The obligations are that the implication holds at first, that the
/// flow crosses the boundary of `A` strictly outward, and that `B` has its derivative within `A`.
pub fn conditional_invariant(goal: &Goal, at: &Position, arithmetic: &Arithmetic) -> Derived {
    Flow::to_show(goal, at)?;
    with_values(goal, at, &mut |goal| {
        let flow = Flow::of(&goal.meaning(goal.top(at)?))?;
        let unfit =
            || Failure::inapplicable("it needs an implication between two polynomial inequalities");
        let plan = arithmetic
            .meter
            .within(CHAIN_EFFORT, || Plan::new(&flow, arithmetic.meter))
            .ok_or_else(unfit)?;
        let refined = goal.apply(
            &Rule::OdeRefine(goal.top(at)?.clone(), plan.domain.clone()),
            Principal::Replaced(at),
        )?;
        refined.cases(|number, goal| match number {
            0 => weaken(&goal, at)?.then(obligation),
            _ => Constants::of(&goal, at, false)?
                .exposed(&goal)?
                .then(|goal| plan.induction(&goal, at, arithmetic)),
        })
    })
}

struct Plan {
    domain: Formula,
    chains: Vec<Chain>,
    /// The terms whose signs are all that the induction asks about.
    terms: Vec<Term>,
}

impl Plan {
    fn new(flow: &Flow, meter: &Meter) -> Option<Plan> {
        let F::Imply(condition, claim) = flow.post.kind() else { return None };
        let (F::Compare(inside, a, b), F::Compare(kept, c, d)) = (condition.kind(), claim.kind())
        else {
            return None;
        };
        let is_above = |relation| match relation {
            Gt | Ge => Some(true),
            Lt | Le => Some(false),
            _ => None,
        };
        let mut atoms = Atoms::default();
        let [p, q] = [a.minus(b), c.minus(d)].map(|gap| atoms.expand(&gap, meter));
        let rates: Vec<Poly> = flow
            .equations
            .iter()
            .map(|(_, rate)| atoms.expand(rate, meter))
            .collect::<Option<_>>()?;
        let derive = |poly: &Poly| {
            lie::derivative(poly, |var| match &atoms.all()[var as usize] {
                atom if !atom.any_free(&mut |x| flow.evolves(x)) => Some(Poly::default()),
                atom => rates
                    .get(flow.equations.iter().position(|(x, _)| Term::var(x) == *atom)?)
                    .cloned(),
            })
        };
        let (derivatives, cofactors) = until_dependent(derive(&q?)?, &derive, meter)?;
        let [derivatives, cofactors] = [derivatives, cofactors]
            .map(|polys| polys.iter().map(|it| atoms.term(it)).collect::<Vec<_>>());
        let (crossing, rate) = (atoms.term(&derive(&p?)?), &derivatives[0]);
        let leaves = a.compare(Eq, b).implies(&crossing.compare_zero(if is_above(*inside)? {
            Lt
        } else {
            Gt
        }));
        let stays = condition.implies(&rate.compare_zero(if is_above(*kept)? { Ge } else { Le }));
        let zero = Term::natural(0);
        let chains = vec![
            Chain { terms: vec![a.minus(b), crossing.clone()], cofactors: Vec::new() },
            Chain {
                terms: [&[c.minus(d)], &derivatives[..]].concat(),
                cofactors: [std::slice::from_ref(&zero), &cofactors].concat(),
            },
            Chain { terms: [&[rate.minus(&zero)], &derivatives[1..]].concat(), cofactors },
        ];
        let terms = [a, b, c, d, &crossing].into_iter().chain(&derivatives);
        let terms = distinct(terms.filter(|term| !matches!(term.kind(), T::Num(_))).cloned());
        Some(Plan { domain: stays.and(&leaves), chains, terms })
    }

    fn induction(&self, goal: &Goal, at: &Position, arithmetic: &Arithmetic) -> Derived {
        let rule = Rule::RealInduction(goal.meaning(goal.top(at)?), self.chains.clone());
        let premises = dlcert_formats::steps::inference(&rule)?.premises;
        goal.apply(&rule, Principal::Removed(at))?.cases(|number, goal| match number {
            0 => obligation(goal),
            1 => obligation(
                goal.clone().keeping(|at, _| *at == goal.last(dlcheck::sequent::Side::Right)),
            ),
            _ => goal.closed_by(self.by_signs(&premises[number].added, arithmetic)?),
        })
    }

    /// With a variable for each of the terms, the premise is linear.
    fn by_signs(&self, premise: &[Signed], arithmetic: &Arithmetic) -> Lemma {
        let names: Vec<Term> =
            (0..self.terms.len()).map(|index| Term::var(&word(&format!("Sign_{index}")))).collect();
        let mapping = |from: &[Term], to: &[Term], term: &Term| {
            Some(to[from.iter().position(|it| it == term)?].clone())
        };
        let mut naming = Replacing(|term: &Term| mapping(&self.terms, &names, term));
        let linear = routine(arithmetic, premise.iter().map(|signed| naming.signed(signed)))?;
        instance_of_proof(&linear, &mut Replacing(|term: &Term| mapping(&names, &self.terms, term)))
    }
}

/// A polynomial and its derivatives, and the cofactors with which they give the next one.
fn until_dependent(
    first: Poly,
    derive: &dyn Fn(&Poly) -> Option<Poly>,
    meter: &Meter,
) -> Option<(Vec<Poly>, Vec<Poly>)> {
    let mut chain = vec![first];
    while chain.len() <= MOST_DERIVATIVES {
        let next = derive(chain.last()?)?;
        match Ideal::new(&chain, meter)?.divide(&next, meter)? {
            (cofactors, remainder) if remainder.is_zero() => return Some((chain, cofactors)),
            _ => chain.push(next),
        }
    }
    None
}
