//! Differential cuts that hold whatever the inputs do.

use super::Flow;
use super::bounds::bounds_in_time;
use crate::calculus::Calculus;
use crate::survey::{Survey, pairs};
use crate::{Advice, piece};
use dlcert_algebra::shape::{conjuncts, distinct};
use dlcert_tactics::invariance::history::replace_old;
use dlcheck::logics::Logic;
use dlcheck::record::Field;
use dlcheck::syntax::Relation::{Eq, Ge, Gt, Le, Lt};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Term, Variables};

/// A constant cofactor for inputs that multiply the state.
const DECAY: u32 = 1000;

struct Cuts<'a> {
    survey: &'a Survey<'a>,
    flow: &'a Flow,
    calculus: Calculus<'a>,
    /// Each evolving variable, with the name of its first value.
    first: Vec<(Name, Name)>,
    known: Vec<Formula>,
    /// Each cut with its cofactor.
    kept: Vec<(Formula, Term)>,
}

/// First the annotations with the cuts that are true at any start, then also cuts from the
/// statement's own inequalities, which have to be true where the flow starts.
pub(super) fn advice(survey: &Survey, flow: &Flow, taken: &mut Variables) -> Vec<Advice> {
    let first: Vec<_> =
        flow.rates.iter().map(|(x, _)| (x.clone(), survey.fresh(x.as_str(), taken))).collect();
    let with = |given: &[Formula], tried: &[Formula]| {
        let known = [survey.constant_facts(), vec![flow.domain.clone()]].concat();
        let calculus = Calculus::new(survey.meter);
        let mut cuts =
            Cuts { survey, flow, calculus, first: first.clone(), known, kept: Vec::new() };
        given.iter().for_each(|formula| cuts.assume(formula));
        cuts.saturate(tried);
        cuts.advice()
    };
    let given = survey.invariants(&flow.node);
    let loops = survey.nodes(&["loop"]);
    let goals = distinct(
        loops.iter().flat_map(|node| survey.invariants(node)).chain(survey.postconditions()),
    );
    let all = distinct(goals.iter().cloned().chain(survey.assumptions()));
    let mut options = vec![with(&given, &[]), with(&given, &goals), with(&given, &all)];
    if !given.is_empty() {
        options.extend([with(&[], &[]), with(&[], &goals)]);
    }
    options
}

/// These cuts and no others. They mention no first value.
pub(super) fn only(survey: &Survey, flow: &Flow, given: &[Formula]) -> Advice {
    let known = [survey.constant_facts(), vec![flow.domain.clone()]].concat();
    let calculus = Calculus::new(survey.meter);
    let mut cuts = Cuts { survey, flow, calculus, first: Vec::new(), known, kept: Vec::new() };
    given.iter().for_each(|formula| cuts.assume(formula));
    cuts.advice()
}

/// The inequalities that a formula asserts.
fn inequalities(formula: &Formula) -> Vec<Formula> {
    let of = |conjunct: Formula| match conjunct.kind() {
        F::Compare(Eq, a, b) => vec![a.compare(Ge, b), a.compare(Le, b)],
        F::Compare(Ge | Gt | Le | Lt, ..) => vec![conjunct],
        F::Not(p) => inequalities_of_negation(p),
        _ => vec![],
    };
    conjuncts(formula).into_iter().flat_map(of).collect()
}

fn inequalities_of_negation(formula: &Formula) -> Vec<Formula> {
    match formula.kind() {
        F::Compare(relation, a, b) => inequalities(&a.compare(relation.negated(), b)),
        F::Or(p, q) => [p, q].into_iter().flat_map(inequalities_of_negation).collect(),
        _ => vec![],
    }
}

/// The larger side minus the smaller, and what the Darboux rule assumes of it.
fn margin(inequality: &Formula) -> Option<(Term, Formula)> {
    let F::Compare(relation, a, b) = inequality.kind() else { return None };
    let p = if matches!(relation, Ge | Gt) { a.minus(b) } else { b.minus(a) };
    let assumed = p.compare_zero(if matches!(relation, Gt | Lt) { Gt } else { Lt });
    Some((p, assumed))
}

impl Cuts<'_> {
    fn at_first(&self, term: &Term) -> Term {
        term.map_variables(&|x| {
            self.first.iter().find(|(name, _)| name == x).map(|(_, old)| Term::var(old))
        })
    }

    /// An annotation may rest on the branch that leads to the flow, so it is taken untried.
    fn assume(&mut self, formula: &Formula) {
        for cut in inequalities(&replace_old(formula, &mut |term| self.at_first(term))) {
            if !self.try_cut(&cut) {
                self.keep(cut, Term::natural(0));
            }
        }
    }

    fn keep(&mut self, cut: Formula, cofactor: Term) {
        self.known.push(cut.clone());
        self.kept.push((cut, cofactor));
    }

    fn try_cut(&mut self, cut: &Formula) -> bool {
        let Some((p, assumed)) = margin(cut) else { return false };
        let is_useful = p.any_free(&mut |x| self.flow.evolves(x)) && !self.flow.reads_input(&p);
        let Some(rate) = self.calculus.lie(&p, &self.flow.rates).filter(|_| is_useful) else {
            return false;
        };
        let exact = self.calculus.quotient(&rate, &p).filter(|g| !self.flow.reads_input(g));
        let cofactors = exact.into_iter().chain([
            Term::natural(0),
            Term::natural(DECAY).negative(),
            Term::natural(DECAY),
        ]);
        let facts = [self.known.clone(), vec![assumed]].concat();
        let found = distinct(cofactors)
            .into_iter()
            .find(|g| self.survey.follows(&facts, &rate.compare(Ge, &g.times(&p))));
        found.map(|cofactor| self.keep(cut.clone(), cofactor)).is_some()
    }

    fn saturate(&mut self, tried: &[Formula]) {
        let variables = self.flow.rates.iter().map(|(x, _)| Term::var(x));
        let mut pending: Vec<Formula> = tried.iter().flat_map(inequalities).collect();
        let timed = bounds_in_time(self.flow, &self.first, &mut self.calculus);
        for term in variables.chain(self.survey.differences()).collect::<Vec<_>>() {
            let Some(change) = self.calculus.simplified(&term.minus(&self.at_first(&term))) else {
                continue;
            };
            let Some(opposite) = self.calculus.simplified(&change.negative()) else { continue };
            pending.extend([change.compare_zero(Ge), opposite.compare_zero(Ge)]);
        }
        pending = distinct(pending.into_iter().chain(timed));
        loop {
            let before = self.kept.len();
            pending.retain(|cut| !self.known.contains(cut) && !self.try_cut(cut));
            if self.kept.len() == before {
                return;
            }
        }
    }

    fn advice(&self) -> Advice {
        let is_used = |old: &Name| self.kept.iter().any(|(cut, _)| cut.mentions(old));
        let old: Vec<_> = self
            .first
            .iter()
            .filter(|(_, old)| is_used(old))
            .map(|(x, old)| (old.clone(), Term::var(x)))
            .collect();
        let cuts = self
            .kept
            .iter()
            .flat_map(|(cut, g)| [Field::Formula(cut.clone()), Field::Term(g.clone())]);
        piece(Logic::Dal, "cuts", &self.flow.node, vec![pairs(&old), Field::List(cuts.collect())])
            .into_iter()
            .collect()
    }
}
