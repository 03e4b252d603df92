//! Differential variants. A term that rises steadily and has a ceiling limits the time.

use super::bounds::Floor;
use super::trap::{Tier, Trap};
use dlcert_algebra::normal::gap;
use dlcert_algebra::shape::distinct;
use dlcert_invariants::liveness::stages::{aims, leads};
use dlcert_tactics::invariance::{Lemma as Fact, assumptions};
use dlcert_tactics::liveness::schemas::given;
use dlcheck::sequent::Side::Left;
use dlcheck::syntax::Relation::{Ge, Gt, Le};
use dlcheck::syntax::{Term, TermKind as T};

/// The highest derivative of a variant that is asked to be positive.
const HIGHEST_ORDER: u32 = 4;

/// The fact `clock <= end`, where `end` is a name.
pub(super) struct Deadline {
    pub end: Term,
    pub holds: Fact,
}

/// The facts `variant - slope*clock >= offset` and `slope > 0`.
struct Rise {
    variant: Term,
    slope: Term,
    offset: Term,
    holds: Fact,
    positive: Fact,
}

impl Trap<'_, '_> {
    pub fn deadline(&self, tier: Tier) -> Option<Deadline> {
        let flow = self.flow();
        let wanted: Vec<Term> = distinct(aims(self.journey.flow).iter().flat_map(leads));
        let edges = assumptions(&[Left.of(&flow.domain)])
            .into_iter()
            .filter_map(|it| Some(gap(&it)?.0.negative()));
        let variables =
            flow.equations.iter().map(|(x, _)| Term::var(x)).flat_map(|x| [x.negative(), x]);
        let edges: Vec<Term> = edges.filter(|it| self.moves(it)).collect();
        let steady = edges.iter().filter(|it| flow.rate(it).is_some_and(|rate| !self.moves(&rate)));
        let mut variants = [steady.cloned().collect(), wanted.clone(), edges].concat();
        if tier > Tier::Given {
            variants.extend(variables.chain(self.lyapunov_functions().iter().map(Term::negative)));
        }
        if tier == Tier::Generated {
            // A rate that settles at a positive value makes up for being slow at first.
            variants.extend(wanted.iter().filter_map(|it| Some(it.plus(&flow.rate(it)?))));
        }
        let templates = [1, 2, 4].into_iter().filter(|_| tier == Tier::Generated);
        let mut pending = Vec::new();
        distinct(variants).into_iter().chain(templates.filter_map(|it| flow.variant(it))).find_map(
            |variant| {
                let rise = self.rise(&variant, HIGHEST_ORDER)?;
                if let Some((most, below)) = self.ceiling(&variant) {
                    let (end, passed) = self.passing(&rise, &most)?;
                    return self.deadline_from(&end, &[&passed, &below]);
                }
                // Several aims may each be met for good, one after the other.
                pending.push(
                    wanted.contains(&variant).then(|| self.passing(&rise, &Term::natural(0)))??,
                );
                let last = pending
                    .iter()
                    .map(|(end, _)| end.clone())
                    .reduce(|a, b| Term::new(T::Max(a, b)))?;
                self.deadline_from(
                    &last,
                    &pending.iter().map(|(_, passed)| passed).collect::<Vec<_>>(),
                )
            },
        )
    }

    fn deadline_from(&self, end: &Term, facts: &[&Fact]) -> Option<Deadline> {
        let (flow, shape) = (self.flow(), |end: &Term| self.journey.clock.compare(Le, end));
        let holds = flow.estimate(&shape(end), facts).ok()?;
        let (holds, end) =
            flow.abbreviated(&mut self.ledger.borrow_mut(), &holds, end, shape).ok()?;
        Some(Deadline { end, holds })
    }

    /// A name `end`, and the fact `clock <= end | variant > level`.
    fn passing(&self, rise: &Rise, level: &Term) -> Option<(Term, Fact)> {
        let (flow, clock) = (self.flow(), self.journey.clock);
        let terms = [&rise.variant, &rise.slope, &rise.offset, level, clock];
        let passed = flow.by_schema(
            &[&rise.holds, &rise.positive],
            terms,
            |[p, slope, offset, level, t]| {
                let known =
                    vec![p.minus(&slope.times(t)).compare(Ge, offset), slope.compare_zero(Gt)];
                (known, t.compare(Le, &level.minus(offset).over(slope)).or(&p.compare(Gt, level)))
            },
        );
        let end = level.minus(&rise.offset).over(&rise.slope);
        let shape = |end: &Term| clock.compare(Le, end).or(&rise.variant.compare(Gt, level));
        let (passed, end) =
            flow.abbreviated(&mut self.ledger.borrow_mut(), &passed.ok()?, &end, shape).ok()?;
        Some((end, passed))
    }

    fn rise(&self, variant: &Term, order: u32) -> Option<Rise> {
        (order > 0 && self.moves(variant)).then_some(())?;
        let rate = self.flow().rate(variant)?;
        match self.floor(&rate) {
            Some(floor) => self.steady_rise(variant, floor),
            None => self.quickening_rise(variant, self.rise(&rate, order - 1)?),
        }
    }

    fn steady_rise(&self, variant: &Term, rate: Floor) -> Option<Rise> {
        let lead = variant.minus(&rate.least.times(self.journey.clock));
        let (ledger, slack) = (&mut self.ledger.borrow_mut(), given(&rate.holds.formula));
        let (holds, offset) = self.flow().never_falls(ledger, &lead, &[&rate.holds], slack).ok()?;
        Some(Rise {
            variant: variant.clone(),
            slope: rate.least,
            offset,
            holds,
            positive: rate.positive,
        })
    }

    /// The variant stays above a parabola, and so above its tangent of the same slope as the rate's.
    fn quickening_rise(&self, variant: &Term, rate: Rise) -> Option<Rise> {
        let (flow, clock, two) = (self.flow(), self.journey.clock, Term::natural(2));
        let lead = |p: &Term, slope: &Term, start: &Term, t: &Term| {
            p.minus(&start.times(t)).minus(&slope.times(&t.power(2)).over(&two))
        };
        let lowest = |slope: &Term, start: &Term, first: &Term| {
            first.minus(&start.minus(slope).power(2).over(slope).over(&two))
        };
        let (ledger, slack) = (&mut self.ledger.borrow_mut(), given(&rate.holds.formula));
        let own = lead(variant, &rate.slope, &rate.offset, clock);
        let (above, first) = flow.never_falls(ledger, &own, &[&rate.holds], slack).ok()?;
        let terms = [variant, &rate.slope, &rate.offset, &first, clock];
        let holds =
            flow.by_schema(&[&above, &rate.positive], terms, |[p, slope, start, first, t]| {
                let known =
                    vec![lead(p, slope, start, t).compare(Ge, first), slope.compare_zero(Gt)];
                (known, p.minus(&slope.times(t)).compare(Ge, &lowest(slope, start, first)))
            });
        let shape = |offset: &Term| variant.minus(&rate.slope.times(clock)).compare(Ge, offset);
        let offset = lowest(&rate.slope, &rate.offset, &first);
        let (holds, offset) = flow.abbreviated(ledger, &holds.ok()?, &offset, shape).ok()?;
        Some(Rise { variant: variant.clone(), offset, holds, ..rate })
    }
}
