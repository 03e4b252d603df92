//! Lemmas, whose proofs are built only if the last one needs them.

use super::Covering;
use super::literal::Literal;
use crate::Arithmetic;
use crate::witness::{self, Fact, Origin};
use dlcert_algebra::{Known, MILLISECOND, Rational};
use dlcert_formats::Proof;
use dlcheck::Rule;
use dlcheck::sequent::{Sequent, Side, Signed};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

const OVERDRAFT: u64 = 20 * MILLISECOND;

/// These literals cannot all hold, given the formulas that are being refuted.
#[derive(Clone)]
pub(super) struct Lemma {
    /// Sorted, each once.
    pub cube: Rc<[Literal]>,
    pub why: Rc<Why>,
}

pub(super) enum Why {
    Absurd(Fact),
    Step(Rule, Vec<Rc<Why>>),
    /// Comparisons in one variable that have no solution.
    Univariate(Vec<Signed>),
    /// A goal without quantifiers that follows at once from its equations.
    Plain(Vec<Signed>),
}

impl Lemma {
    pub fn new(literals: impl IntoIterator<Item = Literal>, why: Why) -> Lemma {
        let mut cube = Vec::from_iter(literals);
        cube.sort_unstable();
        cube.dedup();
        Lemma { cube: cube.into(), why: Rc::new(why) }
    }

    pub fn step(rule: Rule, premises: &[Lemma]) -> Lemma {
        let why = Why::Step(rule, premises.iter().map(|lemma| lemma.why.clone()).collect());
        match premises {
            [only] => Lemma { cube: only.cube.clone(), why: Rc::new(why) },
            _ => Lemma::new(premises.iter().flat_map(|lemma| lemma.cube.iter().copied()), why),
        }
    }

    pub fn needs(&self, literal: Literal) -> bool {
        self.cube.binary_search(&literal).is_ok()
    }
}

impl Covering<'_, '_> {
    /// Closes the case of a literal and then, if that needed it, the case of its negation.
    pub(super) fn resolved(
        &mut self,
        holds: Lemma,
        literal: Literal,
        otherwise: impl FnOnce(&mut Self) -> Option<Lemma>,
    ) -> Option<Lemma> {
        if !holds.needs(literal) {
            return Some(holds);
        }
        let fails = otherwise(self)?;
        if !fails.needs(literal.negated()) {
            return Some(fails);
        }
        self.meter.spend(1 + (holds.cube.len() + fails.cube.len()) as u64 / 16)?;
        let first = holds.cube.iter().filter(|it| **it != literal);
        let cube = first.chain(fails.cube.iter().filter(|it| **it != literal.negated())).copied();
        let Signed { side, formula } = self.signed(literal);
        let (left, right) = if side == Side::Left { (&holds, &fails) } else { (&fails, &holds) };
        Some(Lemma::new(
            cube,
            Why::Step(Rule::Cut(formula), vec![right.why.clone(), left.why.clone()]),
        ))
    }

    /// The lemma that a fact cannot hold. `None` unless it is false at the point.
    pub(super) fn contradiction(&mut self, fact: &Fact) -> Option<Lemma> {
        let needed = if fact.is_strict() { Known::Nonnegative } else { Known::Positive };
        let absurd = match self.shown(&-&fact.poly, needed) {
            Some(opposite) => fact.plus(&opposite),
            None if fact.is_equation() => {
                fact.scaled(Rational::NEG_ONE).plus(&self.shown(&fact.poly, needed)?)
            }
            None => return None,
        };
        self.absurdity(absurd)
    }

    pub(super) fn absurdity(&self, absurd: Fact) -> Option<Lemma> {
        absurd.is_absurd().then_some(())?;
        let (mut cube, mut seen, mut pending) = (Vec::new(), HashSet::new(), vec![&absurd]);
        while let Some(fact) = pending.pop() {
            match &fact.origin {
                _ if !seen.insert(fact.address()) => {}
                Origin::Hypothesis(_) => cube.extend(self.table.assumed.get(&fact.address())),
                Origin::Pinched(a, b) => pending.extend([a, b]),
                Origin::Multiple(_, part) | Origin::Lemma(part) => pending.push(part),
                Origin::Sum(parts) => pending.extend(parts.iter().map(|(_, part)| part)),
                Origin::Product(parts) => pending.extend(parts),
                _ => {}
            }
        }
        self.meter.spend(2 + seen.len() as u64 / 2)?;
        Some(Lemma::new(cube, Why::Absurd(absurd)))
    }
}

impl Arithmetic<'_> {
    /// Each part is proved once, after its premises.
    pub(super) fn proof_from(&self, root: &Rc<Why>) -> Option<Proof> {
        let (mut proofs, mut pending) = (HashMap::new(), vec![root]);
        let mut overdraft = OVERDRAFT;
        while let Some(why) = pending.last().copied() {
            let proof_of = |why: &Rc<Why>| proofs.get(&Rc::as_ptr(why)).cloned();
            let proof: Proof = match &**why {
                _ if proof_of(why).is_some() => {
                    pending.pop();
                    continue;
                }
                Why::Step(rule, premises) => {
                    match premises.iter().find(|it| proof_of(it).is_none()) {
                        Some(next) => {
                            pending.push(next);
                            continue;
                        }
                        None => Proof::infer(
                            rule.clone(),
                            premises.iter().filter_map(proof_of).collect(),
                        )
                        .ok()?,
                    }
                }
                Why::Absurd(fact) => {
                    let _ = self.meter.spend(60);
                    self.absurdity(fact)?
                }
                Why::Univariate(given) => {
                    let literals: Option<Vec<_>> =
                        given.iter().map(|it| self.literal(it)).collect();
                    self.by_subdivision(&literals?)?
                }
                Why::Plain(given) => witness::refute_linear(given, self.meter)
                    .or_else(|| self.by_tableau(&Sequent(given.clone())))?,
            };
            // What has been found is worth somewhat more than the effort that is left.
            let effort = 12 + proof.sequent().0.len().pow(2) as u64 / 8;
            if self.meter.spend(effort).is_none() {
                overdraft = overdraft.checked_sub(effort).filter(|_| !self.meter.expired())?;
            }
            proofs.insert(Rc::as_ptr(why), proof);
            pending.pop();
        }
        proofs.remove(&Rc::as_ptr(root))
    }
}
