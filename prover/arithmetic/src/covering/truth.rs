//! The truth of a formula at the point, and a lemma that it keeps that value nearby.
//!
//! The lemma of a true formula has it on the right, and that of a false one on the left.

use super::Covering;
use super::graph::{Kind, Local, Truth};
use super::lemma::Lemma;
use super::line::Trial;
use crate::witness::Fact;
use dlcert_algebra::{Known, Rational, Var};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::Signed;
use dlcheck::syntax::{FormulaKind as F, Term};

/// A longer polynomial is shown to be positive or negative, as its square would cost too much.
const LONGEST_SQUARED: usize = 12;

impl Covering<'_, '_> {
    /// `None` where undefined symbols decide it, or if the search gives up.
    pub(super) fn truth(&mut self, node: usize) -> Option<Truth> {
        let time = self.point.time_of(&self.nodes[node].variables);
        if let Some((then, truth)) = self.nodes[node].known
            && then == time
        {
            return truth;
        }
        self.meter.spend(u64::from(node.is_multiple_of(4)))?;
        let truth = match self.nodes[node].kind {
            Kind::Constant(value) => Some((value, 0)),
            Kind::Compare { literal, .. } => self.holds(literal).map(|holds| (holds, time)),
            Kind::Not(part) => self.truth(part).map(|(holds, time)| (!holds, time)),
            Kind::Junction { parts, outcome } => match self.deciding(parts) {
                Some(part) => self.truth(part).map(|(_, time)| (outcome, time)),
                None => self.both(parts.map(|(part, _)| part)).map(|(_, time)| (!outcome, time)),
            },
            Kind::Equivalence(parts) => self.both(parts).map(|([p, q], time)| (p == q, time)),
            Kind::Quantifier { x, body, stores } => {
                let found = self.quantified(node, x, body, stores);
                self.searched(node, found)
            }
            Kind::Defined { ref atoms, comparison } => {
                let atoms = atoms.clone();
                let case = |holds| Some((holds, self.enclosed(&atoms, comparison, holds)?.err()?));
                let found = [true, false].into_iter().find_map(case);
                self.searched(node, found)
            }
            Kind::Opaque => None,
        };
        self.nodes[node].known = Some((time, truth));
        truth
    }

    fn searched(&mut self, node: usize, found: Option<(bool, Lemma)>) -> Option<Truth> {
        let (holds, lemma) = found?;
        let time = |it: &super::literal::Literal| {
            self.point.time_of(&self.table.entries[it.poly].variables)
        };
        let time = lemma.cube.iter().map(time).max().unwrap_or(0);
        self.nodes[node].lemma = Some(lemma);
        Some((holds, time))
    }

    fn both(&mut self, [p, q]: [usize; 2]) -> Option<([bool; 2], u64)> {
        let (p, q) = (self.truth(p)?, self.truth(q)?);
        Some(([p.0, q.0], p.1.max(q.1)))
    }

    /// The part that has its decisive value for the earliest reason, and takes no needless search.
    fn deciding(&mut self, mut parts: [(usize, bool); 2]) -> Option<usize> {
        let cost = |(part, _): &(usize, bool)| {
            let node = &self.nodes[*part];
            (node.is_deep, self.point.time_of(&node.variables))
        };
        if cost(&parts[1]) < cost(&parts[0]) {
            parts.swap(0, 1);
        }
        let mut best: Option<(u64, usize)> = None;
        for (part, decisive) in parts {
            if (best.is_none() || !self.nodes[part].is_deep)
                && let Some((holds, time)) = self.truth(part)
                && holds == decisive
                && best.is_none_or(|(earliest, _)| time < earliest)
            {
                best = Some((time, part));
            }
        }
        best.map(|(_, part)| part)
    }

    /// The lemma of a node whose truth is known.
    pub(super) fn reason(&mut self, node: usize) -> Option<Lemma> {
        let (holds, _) = self.truth(node)?;
        let signed = self.refuted_side(node, holds);
        self.meter.spend(1)?;
        let parts = match self.nodes[node].kind {
            Kind::Constant(_) => Vec::new(),
            Kind::Compare { literal, ref shift } => {
                let shift = if holds && is_order(&signed) {
                    shift.scaled(Rational::NEG_ONE)
                } else {
                    shift.clone()
                };
                return self.compared(node, &signed, &shift, literal.poly);
            }
            Kind::Not(part) => vec![part],
            Kind::Junction { parts, .. } => match self.deciding(parts) {
                Some(part) => vec![part],
                None => parts.map(|(part, _)| part).into(),
            },
            // The first premise has `p` on the left.
            Kind::Equivalence([p, q]) => {
                if self.truth(p)?.0 {
                    vec![q, p]
                } else {
                    vec![p, q]
                }
            }
            _ => return self.nodes[node].lemma.clone(),
        };
        let premises =
            parts.into_iter().map(|part| self.reason(part)).collect::<Option<Vec<_>>>()?;
        Some(Lemma::step(Rule::Decompose(signed), &premises))
    }

    fn refuted_side(&self, node: usize, holds: bool) -> Signed {
        if holds { Right } else { Left }.of(&self.nodes[node].formula)
    }

    /// The shift is that of the comparison's polynomial on this side.
    fn compared(
        &mut self,
        node: usize,
        signed: &Signed,
        shift: &Fact,
        number: usize,
    ) -> Option<Lemma> {
        let mut signs = Vec::new();
        for (factor, _) in self.factors(&self.table.entries[number].poly.clone())?.iter() {
            signs.push(self.sign(*factor)?);
        }
        let key = (node, signs);
        if let Some(known) = self.comparisons.get(&key) {
            return Some(known.clone());
        }
        let condition = self.arithmetic.literal(signed)?.condition.clone();
        let reduced = &condition.poly + &shift.poly;
        let fact = Fact::assumed(signed, condition.clone(), self.meter)?;
        let lemma = match condition.known {
            Known::Nonzero => {
                let zero =
                    self.shown(&reduced, Known::Zero)?.plus(&shift.scaled(Rational::NEG_ONE));
                self.absurdity(fact.plus(&zero.multiple(-&condition.poly)))?
            }
            Known::Zero if reduced.terms().len() < LONGEST_SQUARED && reduced.degree() > 0 => {
                let square = self.shown(&reduced, Known::Nonzero)?;
                self.absurdity(square.plus(&fact.plus(shift).multiple(-&reduced)))?
            }
            _ => self.contradiction(&fact.plus(shift))?,
        };
        self.comparisons.insert(key, lemma.clone());
        Some(lemma)
    }

    /// Succeeds if the node has this truth, and otherwise gives its lemma.
    pub(super) fn require(&mut self, node: usize, wanted: bool) -> Option<Trial<()>> {
        Some(if self.truth(node)?.0 == wanted { Ok(()) } else { Err(self.reason(node)?) })
    }

    fn quantified(
        &mut self,
        node: usize,
        x: Var,
        body: usize,
        stores: [usize; 3],
    ) -> Option<(bool, Lemma)> {
        let [own, results @ ..] = stores;
        for holds in [false, true] {
            if let Some(lemma) = self.recall(results[usize::from(holds)]) {
                return Some((holds, lemma));
            }
        }
        let (wanted, name) = match self.nodes[node].formula.kind() {
            F::Exists(name, _) => (true, name.clone()),
            F::Forall(name, _) => (false, name.clone()),
            _ => return None,
        };
        let outer = self.point.get(x);
        let trial = self.search(x, own, &|this| this.require(body, wanted));
        let found = trial.and_then(|trial| match trial {
            Ok(()) => {
                let rule = Rule::Instantiate(self.refuted_side(node, wanted), Term::var(&name));
                let lemma = Lemma::step(rule, &[self.reason(body)?]);
                Some((wanted, self.without(x, lemma)?))
            }
            Err(lemma) => {
                let rule = Rule::Skolem(self.refuted_side(node, !wanted), name);
                Some((!wanted, Lemma::step(rule, &[lemma])))
            }
        });
        self.point.restore(x, outer);
        found.inspect(|(holds, lemma)| self.keep(results[usize::from(*holds)], lemma))
    }

    /// Looks for values of the atoms that meet their definitions, and at which the comparison does
    /// not have this truth.
    fn enclosed(&mut self, atoms: &[Local], comparison: usize, holds: bool) -> Option<Trial<()>> {
        let Some((first, later)) = atoms.split_first() else {
            return self.require(comparison, !holds);
        };
        let trial =
            self.search(first.atom, first.stores[usize::from(holds)], &|this| match first
                .definition
                .map_or(Some(Ok(())), |it| this.require(it, true))?
            {
                Ok(()) => this.enclosed(later, comparison, holds),
                refuted => Some(refuted),
            })?;
        Some(trial.map_err(|lemma| match first.definition {
            Some(_) => Lemma::step(Rule::Define(self.arithmetic.atom(first.atom)), &[lemma]),
            None => lemma,
        }))
    }
}

/// Whether the comparison's polynomial changes its sign with the side.
fn is_order(signed: &Signed) -> bool {
    Known::of_comparison(signed)
        .is_some_and(|(known, ..)| matches!(known, Known::Positive | Known::Nonnegative))
}
