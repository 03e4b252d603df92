//! A flow that never arrives, and what is known of it while it stays in a stage.

use super::super::advice::Advice;
use super::super::saturation::Saturation;
use super::Journey;
use super::existence::Bounds;
use crate::search::Search;
use dlcert_algebra::normal::{is_equation, normal_form};
use dlcert_algebra::shape::{conjuncts, distinct, is_modal, literals};
use dlcert_formats::Proof;
use dlcert_goal::{Failure, extended};
use dlcert_invariants::flows::{Cluster, Reference, Source, Study};
use dlcert_invariants::liveness::lyapunov::Centred;
use dlcert_invariants::liveness::stages::{aims, leads};
use dlcert_tactics::invariance::history::replace_old;
use dlcert_tactics::invariance::{Lemma as Fact, assumptions};
use dlcert_tactics::liveness::boxes::Along;
use dlcert_tactics::liveness::estimates::Ledger;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::Right;
use dlcheck::syntax::Relation::{Eq, Ge, Le};
use dlcheck::syntax::{Formula, FormulaKind as F, ProgramForm as P, Term};
use std::cell::RefCell;

/// Where facts come from. The cheapest come first, and a proof keeps only those that it uses.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Tier {
    Given,
    Monotone,
    Generated,
}

pub(super) struct Trap<'a, 'j> {
    pub search: Search<'a>,
    pub journey: &'j Journey<'j>,
    /// Its postcondition says that the flow is in the stage, or has arrived.
    saturation: Saturation<'a>,
    pub ledger: RefCell<Ledger>,
    /// Whether simulated runs meet all that is assumed, so that no fact fails on one.
    is_simulated: bool,
}

/// The boxes that refute a trapped flow.
pub(super) struct Sprung {
    pub held: Along,
    pub bound: Term,
    pub bounded: Along,
    pub ledger: Ledger,
}

impl<'a, 'j> Trap<'a, 'j> {
    pub fn new(
        search: Search<'a>,
        context: &Sequent,
        journey: &'j Journey<'j>,
        domain: &Formula,
        held: &Formula,
    ) -> Result<Self, Failure> {
        let target = journey.ode().always(domain, held);
        let goal = extended(
            context,
            [Right.of(&target), Right.of(&journey.flow.always(&journey.flow.post))],
        );
        let ledger = RefCell::new(Ledger::new(&goal));
        let goal = extended(context, [Right.of(&target)]);
        let mut saturation =
            Saturation::new(search.guessing(), &goal, &target, &[]).map_err(|how| how.cause)?;
        saturation.flow.known.effort = search.effort() / 2;
        let is_simulated = saturation.flow.conditions(&context.0).len() == context.0.len();
        Ok(Trap { search, journey, saturation, ledger, is_simulated })
    }

    pub fn flow(&self) -> &Study<'a> {
        &self.saturation.flow
    }

    /// A fact by arithmetic alone.
    pub fn shown(&self, formula: &Formula) -> Option<Fact> {
        (!self.is_simulated || !self.flow().simulation_leaves(formula)).then_some(())?;
        self.flow().estimate(formula, &[]).ok()
    }

    /// Learns more and more, until the flow has a deadline, stays bounded, and stays in the stage.
    pub fn spring(mut self) -> Result<Sprung, Failure> {
        let (meter, post) = (self.search.meter, self.saturation.post.clone());
        let (mut deadline, mut bounds, mut bounded, mut held) =
            (None, Bounds::default(), None, None);
        for tier in [Tier::Given, Tier::Monotone, Tier::Generated] {
            meter.within(meter.remaining() / 3, || self.learn(tier));
            deadline =
                deadline.or_else(|| meter.within(meter.remaining() / 2, || self.deadline(tier)));
            let Some(deadline) = &deadline else { continue };
            bounded = bounded.or_else(|| {
                meter.within(meter.remaining() / 2, || self.bounded(deadline, &mut bounds))
            });
            if held.is_none() && (tier > Tier::Given || !is_modal(&post)) {
                held = meter.within(meter.remaining() / 2, || self.held(tier));
            }
            if bounded.is_some() && held.is_some() {
                break;
            }
        }
        deadline.ok_or("no variant found that brings the flow to the postcondition")?;
        let (bound, bounded) =
            bounded.ok_or("the solution is not shown to exist for long enough")?;
        let (flow, ode) = (self.flow(), self.journey.ode());
        let along = |post: &Formula, proof| Along {
            domain: flow.domain.clone(),
            post: post.clone(),
            proof,
        };
        let by_search = || {
            (!is_modal(&post)).then_some(())?;
            self.search.along_flow(&flow.context, ode, &flow.domain, &post)
        };
        let held = held.map(|proof| along(&post, proof)).or_else(by_search);
        let held = held.ok_or("the postcondition is not shown to hold where the flow must stop")?;
        let bounded = along(&bounded.formula, bounded.proof);
        Ok(Sprung { held, bound, bounded, ledger: self.ledger.into_inner() })
    }

    fn held(&mut self, tier: Tier) -> Option<Proof> {
        self.saturation.conclude().or_else(|| {
            if tier > Tier::Given {
                self.learn_progress();
            }
            self.saturation.conclude_with_goals()
        })
    }

    fn learn(&mut self, tier: Tier) {
        let candidates = match tier {
            Tier::Given => {
                self.saturation.flow.known.adopt_assumed_boxes();
                self.given()
            }
            Tier::Monotone => self.monotone(),
            Tier::Generated => self.generated(),
        };
        // A later candidate may help an earlier one, but few help only together.
        for _ in 0..2 {
            for candidate in candidates.iter().flat_map(conjuncts) {
                let is_open = self.saturation.is_worth_trying(&candidate);
                if is_open && !(self.is_simulated && self.flow().simulation_leaves(&candidate)) {
                    self.saturation.attempt(&candidate);
                }
            }
        }
        if tier == Tier::Generated {
            self.saturation.saturate(&self.initial_bounds());
        }
    }

    /// The clock's start, the lines that variables of constant rate follow, and the hints.
    fn given(&self) -> Vec<Formula> {
        let (flow, journey) = (self.flow(), self.journey);
        let mut found = vec![journey.clock.compare(Ge, &journey.initial(journey.clock))];
        for (x, rate) in &flow.equations {
            let x = Term::var(x);
            if x != *journey.clock && !rate.any_free(&mut |y| flow.evolving.contains(y)) {
                found.push(
                    x.compare(Eq, &journey.initial(&x).plus(&rate.times(&journey.elapsed()))),
                );
            }
        }
        let advice = Advice::gather(self.search.hints, flow, &mut journey.history.clone());
        let hinted = self.search.hints.annotations.iter().filter(|it| {
            it.program.written().is_subset(&flow.evolving)
                && matches!(it.program.form(), P::Ode(..))
        });
        let annotated = hinted.flat_map(|it| &it.invariants).filter(|it| !is_modal(&it.formula));
        let plain = |formula| normal_form(&replace_old(formula, &mut |e| journey.initial(e)), true);
        found.extend(annotated.map(|it| plain(&it.formula)).chain(advice.scripted));
        found
    }

    /// The bounds that hold at the start, and that variables, aims and their rates move one way.
    fn monotone(&self) -> Vec<Formula> {
        let (flow, journey) = (self.flow(), self.journey);
        let moving = flow.equations.iter().filter(|(x, _)| Term::var(x) != *journey.clock);
        let variables: Vec<Term> = moving.map(|(x, _)| Term::var(x)).collect();
        let aims = aims(journey.flow);
        let leads = aims
            .iter()
            .flat_map(leads)
            .filter(|it| it.variables().intersection(&flow.evolving).count() > 1);
        let terms: Vec<Term> = variables.into_iter().chain(leads).collect();
        let rates: Vec<Term> = terms.iter().filter_map(|it| flow.rate(it)).collect();
        let polys = terms.iter().chain(&rates).filter_map(|it| flow.field.poly(it));
        let factors = polys.flat_map(|p| p.factors(flow.meter).unwrap_or_default());
        let factors = distinct(factors.filter(|p| !flow.field.is_constant(p)));
        let mut found = self.initial_bounds();
        found.extend(factors.iter().flat_map(|p| flow.signs(p)).filter(|it| !is_equation(it)));
        for term in terms.iter().chain(&rates) {
            found.extend([Ge, Le].map(|side| term.compare(side, &journey.initial(term))));
        }
        found.extend(
            aims.iter().map(|(sign, a, b)| a.compare(*sign, b)).filter(|it| !is_equation(it)),
        );
        found.retain(|it| !it.any_free(&mut |x| flow.space.position(x).is_none()));
        distinct(found)
    }

    fn initial_bounds(&self) -> Vec<Formula> {
        let flow = self.flow();
        let mut initial = assumptions(&flow.context.0);
        let is_bound =
            |it: &Formula| matches!(it.kind(), F::Compare(..)) && literals(it)[0].0 != Eq;
        initial.retain(|it| is_bound(it) && flow.changes(it) && !flow.simulation_leaves(it));
        initial
    }

    /// First integrals, energies that friction lowers, Darboux polynomials and numeric bounds.
    fn generated(&self) -> Vec<Formula> {
        let flow = self.flow();
        let moving = flow.equations.iter().filter(|(_, rate)| *rate != Term::natural(1));
        let clusters =
            distinct(moving.map(|(x, _)| Cluster::of(&Term::var(x).compare_zero(Ge), flow)));
        let is_largest = |it: &&Cluster| {
            clusters.iter().all(|other| other == *it || !it.names.is_subset(&other.names))
        };
        let (mut found, mut history) = (Vec::new(), self.journey.history.clone());
        for cluster in clusters.iter().filter(is_largest) {
            for reference in [Reference::Start, Reference::Ideal] {
                found.extend(flow.comparisons(cluster, reference, &mut history));
            }
            for source in [Source::Signs, Source::Darboux(1)] {
                let some = flow
                    .meter
                    .within(flow.meter.remaining() / 4, || flow.candidates(source, cluster, &[]));
                found.extend(some.into_iter().flatten().filter(|it| flow.is_news(it)));
            }
        }
        found.extend(
            self.lyapunov_functions().iter().map(|it| it.compare(Le, &self.journey.initial(it))),
        );
        distinct(found)
    }

    /// That each aim is approached at no less than its least rate.
    fn learn_progress(&mut self) {
        let journey = self.journey;
        for lead in aims(journey.flow).iter().flat_map(leads) {
            let Some(floor) = self.flow().rate(&lead).and_then(|rate| self.floor(&rate)) else {
                continue;
            };
            let line = journey.initial(&lead).plus(&floor.least.times(&journey.elapsed()));
            self.saturation.record(&floor.holds);
            self.saturation.attempt(&lead.compare(Ge, &line));
        }
    }

    pub fn lyapunov_functions(&self) -> Vec<Term> {
        let flow = self.flow();
        let mut equations = flow.equations.clone();
        equations.retain(|(_, rate)| self.moves(rate));
        let centred = Centred::at_rest(&equations, flow.meter).filter(|_| equations.len() > 1);
        centred.map(|it| it.functions()).unwrap_or_default()
    }
}
