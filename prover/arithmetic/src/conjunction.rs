//! Refuting a conjunction of comparisons: by one witness if possible, and else case by case.

use super::Arithmetic;
use super::constraint::{Literal, comparisons_of};
use super::covering::{Covered, Wishes};
use super::relevance::with_bounds;
use crate::witness;
use dlcert_algebra::MILLISECOND;
use dlcert_formats::Proof;
use dlcheck::sequent::Sequent;

/// So few literals are not worth the search for a core.
const FEW_LITERALS: usize = 2;
/// The effort for a witness that is there at a glance.
const GLANCE: u64 = 2 * MILLISECOND;

/// Below this degree, products of bounds give what intervals would.
const HIGH_DEGREE: u32 = 4;

/// A core pays for itself even where witnesses get less than this.
const CORE_EFFORT: u64 = 60 * MILLISECOND;

/// A way to refute a conjunction.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Method {
    Witness,
    Covering,
    Subdivision,
    Intervals,
}

impl Arithmetic<'_> {
    /// For literals of which no numerical solution has been found.
    pub(super) fn refute(&self, literals: &[Literal], effort: u64) -> Option<Proof> {
        if let Some(proof) = self.attempt(Method::Witness, literals, GLANCE.min(effort / 4)) {
            return Some(proof);
        }
        (effort > GLANCE).then_some(())?;
        if literals.iter().any(|literal| literal.poly.degree() >= HIGH_DEGREE)
            && let Some(proof) = self.attempt(Method::Intervals, literals, effort / 2)
        {
            return Some(proof);
        }
        let core = self.meter.within(effort.max(CORE_EFFORT), || self.known_core(literals))?;
        let bounded = with_bounds(&core, literals);
        // The last two get what a witness search that runs out of methods leaves over.
        let attempts = [
            (Method::Witness, &bounded[..], effort / 6),
            (Method::Witness, &core, effort / 12),
            (Method::Covering, &bounded, effort / 8),
            (Method::Subdivision, &bounded, effort / 8),
            (Method::Witness, literals, effort / 12),
            (Method::Witness, &bounded, effort),
            (Method::Subdivision, &bounded, effort / 2),
            (Method::Covering, &bounded, effort),
        ];
        let attempt = |(method, literals, effort): (_, _, u64)| {
            self.attempt(method, literals, effort.max(GLANCE))
        };
        self.meter.within(effort, || attempts.into_iter().find_map(attempt))
    }

    /// For literals that floats satisfy and rationals seem not to: rounding errors may hide a gap.
    pub(super) fn refute_despite_floats(&self, literals: &[Literal], effort: u64) -> Option<Proof> {
        let mut methods = [Method::Witness, Method::Covering].into_iter();
        methods.find_map(|method| self.attempt(method, literals, effort / 2))
    }

    fn known_core(&self, literals: &[Literal]) -> Option<Vec<Literal>> {
        if literals.len() <= FEW_LITERALS {
            return Some(literals.to_vec());
        }
        let key = Sequent(comparisons_of(literals));
        let known = self.cores.borrow().get(&key).cloned();
        known.or_else(|| {
            self.core(literals)
                .inspect(|core| drop(self.cores.borrow_mut().insert(key, core.clone())))
        })
    }

    /// Tries a method, unless these literals have already withstood it with as much effort.
    fn attempt(&self, method: Method, literals: &[Literal], effort: u64) -> Option<Proof> {
        let key = (method, Sequent(comparisons_of(literals)));
        if let Some(proof) = self.lemmas.proof_of(&key.1) {
            return Some(proof);
        }
        let (effort, before) = (effort.min(self.meter.remaining()), self.meter.spent());
        if effort == 0 || self.failures.borrow().get(&key).is_some_and(|allowed| *allowed >= effort)
        {
            return None;
        }
        let proof = self.meter.within(effort, || match method {
            Method::Witness => witness::refute(&key.1.0, self.meter),
            Method::Covering => self.by_covering(&key.1),
            Method::Intervals => self.by_intervals(literals),
            Method::Subdivision => self.by_subdivision(literals),
        });
        // If one of these ends early, more effort will not help.
        let is_final = matches!(method, Method::Subdivision | Method::Intervals | Method::Covering)
            && self.meter.spent() - before < effort;
        match &proof {
            Some(proof) => self.lemmas.keep(proof),
            None => drop(
                self.failures.borrow_mut().insert(key, if is_final { u64::MAX } else { effort }),
            ),
        }
        proof
    }

    fn by_covering(&self, comparisons: &Sequent) -> Option<Proof> {
        match self.cover(comparisons, 0, &Wishes::new())? {
            Covered::Closed(proof) => Some(proof),
            Covered::Solved { .. } => None,
        }
    }
}
