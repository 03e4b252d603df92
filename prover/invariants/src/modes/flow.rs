//! The bounds that an ODE keeps, as a sequence of differential cuts.

use super::execution::{Cut, Execution, State};
use super::region::{Bound, Constraint, Reason, Reasons, Region, Supremum};
use super::space::{Space, Values};
use dlcert_algebra::shape::{conjunction, conjuncts};
use dlcert_algebra::{Poly, Rational, Var, lie};
use dlcheck::syntax::{Equations, Formula, Program};
use std::collections::{BTreeMap, BTreeSet};

/// How often each bound is tried with the help of those found since.
const PASSES: usize = 3;

/// The rate of each variable that evolves, where it is a polynomial.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Rates(pub BTreeMap<Var, Option<Poly>>);

impl Rates {
    pub fn new(equations: &Equations, space: &Space, values: &Values) -> Rates {
        Rates(equations.iter().map(|(x, rate)| (space.var(x), space.value(rate, values))).collect())
    }

    /// The Lie derivative.
    pub fn of(&self, poly: &Poly) -> Option<Poly> {
        lie::derivative(poly, |var| self.0.get(&var).cloned().unwrap_or(Some(Poly::default())))
    }
}

/// A template that is bounded when the flow starts.
struct Candidate<'t> {
    poly: &'t Poly,
    rate: Poly,
    start: Bound,
    reasons: Reasons,
}

impl Execution<'_> {
    /// A state that covers the whole flow from `start`.
    pub fn flow(
        &mut self,
        ode: &Program,
        equations: &Equations,
        domain: &Formula,
        start: &State,
    ) -> Option<State> {
        let space = &self.automaton.space;
        let discrete = self.automaton.discrete_vars();
        let values: Values = discrete.map(|var| (var, start.values[&var].clone())).collect();
        let rates = Rates::new(equations, space, &values);
        let mut known = self.templates.background.with(space.hull(&conjuncts(domain), &values).0);
        let mut open = Vec::new();
        for poly in &self.templates.polys {
            if let (Supremum::Finite(start), reasons) = self.supremum(start, poly)? {
                open.extend(rates.of(poly).map(|rate| Candidate { poly, rate, start, reasons }));
            }
        }
        self.cut_in_turn(ode, &mut open, &mut known)?;
        if self.templates.are_joint && self.cut_together(ode, &open, &mut known)? {
            self.cut_in_turn(ode, &mut open, &mut known)?;
        }
        Some(State { region: known, values })
    }

    /// Leaves those candidates open that may still exceed their bound at the start.
    fn cut_in_turn(
        &mut self,
        ode: &Program,
        open: &mut Vec<Candidate>,
        known: &mut Region,
    ) -> Option<()> {
        let meter = self.automaton.space.meter;
        for _ in 0..PASSES {
            let cuts = self.cuts.len();
            for candidate in std::mem::take(open) {
                let (implied, _) = known.supremum(candidate.poly, meter)?;
                if implied <= Supremum::Finite(candidate.start.clone()) {
                    continue;
                }
                let (kept, reasons) = self.kept_bound(&candidate, known)?;
                if let Supremum::Finite(bound) = &kept
                    && kept < implied
                {
                    let constraint = Constraint::new(candidate.poly, bound.clone());
                    known.0.push(self.cut(
                        ode,
                        &[&constraint],
                        constraint.clone(),
                        &reasons | &candidate.reasons,
                    ));
                }
                if kept != Supremum::Finite(candidate.start.clone()) {
                    open.push(candidate);
                }
            }
            if self.cuts.len() == cuts {
                break;
            }
        }
        Some(())
    }

    /// Records a cut with the conjunction of `parts`, and returns `gained` as resting on it.
    fn cut(
        &mut self,
        ode: &Program,
        parts: &[&Constraint],
        gained: Constraint,
        mut reasons: Reasons,
    ) -> Constraint {
        let space = &self.automaton.space;
        let parts: Vec<_> = parts.iter().map(|it| space.formula(&it.poly, &it.bound)).collect();
        reasons.insert(Reason::Cut(self.cuts.len()));
        self.cuts.push(Cut { ode: ode.clone(), formula: conjunction(&parts) });
        gained.because(reasons)
    }

    /// The least bound that holds at the start and that the polynomial cannot rise through.
    fn kept_bound(&self, candidate: &Candidate, known: &Region) -> Option<(Supremum, Reasons)> {
        let start = Supremum::Finite(candidate.start.clone());
        let rising = known.with([Constraint::below_zero(&-&candidate.rate, false)]);
        let (highest, reasons) = rising.supremum(candidate.poly, self.automaton.space.meter)?;
        let highest = match highest {
            Supremum::Finite(bound) => Supremum::Finite(Bound::weak(bound.value)),
            other => other,
        };
        if highest <= start {
            return Some((start, reasons));
        }
        if let Some(reasons) = self.guards(candidate, &candidate.start.value, known)? {
            return Some((start, reasons));
        }
        // A level at which the polynomial stops rising is approached, but never reached.
        if let Supremum::Finite(Bound { value, .. }) = &highest
            && let Some(more) = self.guards(candidate, value, known)?
        {
            let below = Bound { value: value.clone(), is_reached: false };
            return Some((Supremum::Finite(below), &reasons | &more));
        }
        Some((highest, reasons))
    }

    /// Why the polynomial does not rise where it equals `level`, if that is so.
    fn guards(
        &self,
        candidate: &Candidate,
        level: &Rational,
        known: &Region,
    ) -> Option<Option<Reasons>> {
        let gap = candidate.poly - &Poly::constant(level.clone());
        let boundary = known.with([&gap, &-&gap].map(|side| Constraint::below_zero(side, true)));
        let (rate, reasons) = boundary.supremum(&candidate.rate, self.automaton.space.meter)?;
        Some((rate <= Supremum::Finite(Bound::weak(Rational::ZERO))).then_some(reasons))
    }

    /// Finds the largest set of linear bounds of which each guards its boundary given the others.
    fn cut_together(
        &mut self,
        ode: &Program,
        open: &[Candidate],
        known: &mut Region,
    ) -> Option<bool> {
        let bound = |at: usize| {
            Constraint::new(open[at].poly, Bound::weak(open[at].start.value.clone()))
                .because([Reason::Joint(at)])
        };
        let linear = (0..open.len()).filter(|at| open[*at].poly.degree() == 1);
        let mut members: BTreeMap<_, _> = linear.map(|at| (at, Reasons::new())).collect();
        loop {
            let (assumed, mut kept) =
                (known.with(members.keys().map(|at| bound(*at))), BTreeMap::new());
            for at in members.keys() {
                let reasons = self.guards(&open[*at], &open[*at].start.value, &assumed)?;
                kept.extend(reasons.map(|reasons| (*at, &reasons | &open[*at].reasons)));
            }
            if std::mem::replace(&mut members, kept).len() == members.len() {
                break;
            }
        }
        for at in members.keys() {
            let (group, reasons) = closure(*at, &members);
            let parts: Vec<_> = group.into_iter().map(bound).collect();
            known.0.push(self.cut(ode, &parts.iter().collect::<Vec<_>>(), bound(*at), reasons));
        }
        Some(!members.is_empty())
    }
}

/// The members that one member rests on, itself included, and all else that they rest on.
fn closure(first: usize, members: &BTreeMap<usize, Reasons>) -> (BTreeSet<usize>, Reasons) {
    let (mut group, mut outside, mut pending) =
        (BTreeSet::new(), Reasons::new(), vec![Reason::Joint(first)]);
    while let Some(reason) = pending.pop() {
        match reason {
            Reason::Joint(at) if group.insert(at) => pending.extend(&members[&at]),
            Reason::Joint(_) => {}
            _ => outside.extend([reason]),
        }
    }
    (group, outside)
}
