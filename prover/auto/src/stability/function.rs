//! A Lyapunov function `V`, with the estimates that tie it to the squared distance `N` from the
//! point of rest. After these, no step looks into either.

use crate::search::Search;
use dlcert_algebra::shape::distinct;
use dlcert_formats::Proof;
use dlcert_invariants::liveness::lyapunov::Centred;
use dlcert_invariants::liveness::stability::{System, magnitudes};
use dlcert_tactics::derivatives::rate_of;
use dlcert_tactics::differential::Flow;
use dlcert_tactics::invariance::Lemma as Fact;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::Relation::{Ge, Gt, Le};
use dlcheck::syntax::{Formula, Term};

/// The highest power of `N` that may bound `V` or its fall from below.
const HIGHEST_POWER: u32 = 3;

/// The fact `N^power <= factor*e`, where `N <= radius`, and that the factor is positive.
pub(super) struct Definite {
    pub power: u32,
    pub factor: Term,
    pub positive: Fact,
    pub holds: Fact,
}

/// Each fact but those of signs assumes `N <= radius`.
pub(super) struct Lyapunov {
    pub value: Term,
    /// At most 1.
    pub radius: Term,
    pub has_room: Fact,
    /// For each flow, `-V' >= 0` in its domain.
    pub falls: Vec<Fact>,
    pub below: Definite,
    /// `V <= ceiling*N`.
    pub ceiling: Term,
    pub above: Fact,
    pub is_high: Fact,
}

/// A system with what is known of its constants.
#[derive(Clone, Copy)]
pub(super) struct Analysis<'s, 'a> {
    pub search: Search<'a>,
    pub system: &'s System,
    pub constants: &'s Sequent,
}

impl Analysis<'_, '_> {
    pub fn show(self, given: &[&Formula], claim: &Formula) -> Option<Fact> {
        let added = given.iter().map(|it| Left.of(it)).chain([Right.of(claim)]);
        let goal: Vec<Signed> = self.constants.0.iter().cloned().chain(added).collect();
        let (search, goal) = (self.search, Sequent(distinct(goal)));
        let proof: Proof =
            search.meter.within(search.effort(), || search.arithmetic.prove(&goal)).ok()?;
        Some(Fact { formula: claim.clone(), proof })
    }

    pub fn near(self, radius: &Term) -> Formula {
        self.system.distance.compare(Le, radius)
    }

    /// The first candidate that is a Lyapunov function, and of which `more` makes something.
    pub fn find<R>(self, is_strict: bool, more: impl Fn(&Lyapunov) -> Option<R>) -> Option<R> {
        let (system, meter) = (self.system, self.search.meter);
        let flows: Vec<_> =
            system.flows.iter().map(|it| (it.equations.clone(), it.domain.clone())).collect();
        let centred = Centred::new(&system.centre, &flows, meter)?;
        let programs = [
            (2, true, true),
            (2, false, false),
            (4, false, is_strict),
            (4, true, true),
            (6, true, true),
        ];
        let by_squares = programs.into_iter().filter_map(|(degree, is_local, is_strict)| {
            meter.within(meter.remaining() / 3, || centred.by_squares(degree, is_local, is_strict))
        });
        let weights = centred.determinants();
        centred.functions().into_iter().chain(by_squares).find_map(|value| {
            meter.within(meter.remaining() / 2, || more(&self.confirmed(value, &weights)?))
        })
    }

    pub fn fall(self, flow: &Flow, value: &Term) -> Option<Term> {
        Some(rate_of(flow, value).ok()?.negative())
    }

    fn confirmed(self, value: Term, weights: &[Term]) -> Option<Lyapunov> {
        let (system, meter) = (self.system, self.search.meter);
        let falls: Vec<Term> =
            system.flows.iter().map(|it| self.fall(it, &value)).collect::<Option<_>>()?;
        let (radius, has_room, falls) =
            system.radii(&falls, meter).into_iter().find_map(|radius| {
                let has_room = self.show(
                    &[],
                    &radius.compare_zero(Gt).and(&radius.compare(Le, &Term::natural(1))),
                )?;
                let each = system.flows.iter().zip(&falls).map(|(flow, fall)| {
                    self.show(&[&self.near(&radius), &flow.domain], &fall.compare_zero(Ge))
                });
                Some((radius.clone(), has_room, each.collect::<Option<_>>()?))
            })?;
        let below = self.definite(&value, &radius, &Formula::truth(true), weights)?;
        let (ceiling, is_high, above) =
            magnitudes(&value, system, meter).into_iter().find_map(|it| {
                let above = self.show(
                    &[&self.near(&radius)],
                    &value.compare(Le, &it.times(&system.distance)),
                )?;
                Some((it.clone(), self.show(&[], &it.compare_zero(Gt))?, above))
            })?;
        Some(Lyapunov { value, radius, has_room, falls, below, ceiling, above, is_high })
    }

    /// `weights` are further guesses at the least ratio of `e` to `N`.
    pub fn definite(
        self,
        e: &Term,
        radius: &Term,
        domain: &Formula,
        weights: &[Term],
    ) -> Option<Definite> {
        let (distance, near) = (&self.system.distance, self.near(radius));
        let factors = self.system.inverse_weights(e, weights, self.search.meter);
        let factors =
            factors.into_iter().filter_map(|it| Some((self.show(&[], &it.compare_zero(Gt))?, it)));
        let factors: Vec<(Fact, Term)> = factors.collect();
        (1..=HIGHEST_POWER).find_map(|power| {
            factors.iter().find_map(|(positive, factor)| {
                let holds = self
                    .show(&[&near, domain], &distance.power(power).compare(Le, &factor.times(e)))?;
                Some(Definite { power, factor: factor.clone(), positive: positive.clone(), holds })
            })
        })
    }
}
