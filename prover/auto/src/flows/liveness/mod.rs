//! Diamonds of ODEs with no polynomial solution.
//!
//! Suppose that the flow never arrives. It is then caught in a [`trap`]: a stage that it cannot
//! leave. There a variant gives it a [`deadline`], and up to that it stays bounded, by [`existence`].
//! But no flow is bounded for ever together with its clock.

mod bounds;
mod deadline;
mod existence;
mod trap;

use super::explained;
use crate::effort::Method;
use crate::search::{Search, Tried, aiming, first_failure, open};
use dlcert_algebra::shape::{conjunction, is_modal};
use dlcert_formats::Proof;
use dlcert_goal::{Attempt, Failure, Goal, apply, extended, stuck, without};
use dlcert_invariants::liveness::stages::Walls;
use dlcert_tactics::differential::Flow;
use dlcert_tactics::invariance::history::History;
use dlcert_tactics::lemmas::{Lemma, cut};
use dlcert_tactics::liveness::boxes::{Along, Ode, by_contradiction};
use dlcert_tactics::liveness::{implication, with_assumed_boxes, with_clock};
use dlcheck::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F, Term, Variables};
use trap::Trap;

/// How often the start is split into the two sides of a wall.
const MOST_SPLITS: usize = 2;

/// A diamond whose ODE has a clock, in a context that names the first value of each variable.
struct Journey<'j> {
    flow: &'j Flow,
    clock: &'j Term,
    history: &'j History,
    evolving: &'j Variables,
}

impl Journey<'_> {
    fn initial(&self, term: &Term) -> Term {
        self.history.clone().initial(term, self.evolving)
    }

    fn elapsed(&self) -> Term {
        self.clock.minus(&self.initial(self.clock))
    }

    fn ode(&self) -> Ode<'_> {
        Ode(&self.flow.equations)
    }

    /// The postcondition's negation, where arithmetic can use that.
    fn missed(&self) -> Option<Formula> {
        (!is_modal(&self.flow.post)).then(|| self.flow.post.negation())
    }
}

impl Search<'_> {
    /// `target` is `<{D & Q}>P`, on the right.
    pub fn by_liveness(self, goal: &Goal, target: &Formula) -> Tried {
        let (goal, at) = &aiming(goal, target);
        self.limited(Method::Liveness, goal, |search| {
            let (timed, clock) = with_clock(goal, at).map_err(|why| open(goal, why))?;
            let prepared = timed.then(|goal| with_assumed_boxes(goal, at));
            let reached = search.closing(goal, prepared, |search, _, timed| {
                let target = timed.top(at).map_err(|why| open(timed, why))?;
                explained(timed, search.arrive(&timed.sequent(), target, &Term::var(&clock)))
            });
            explained(goal, reached.map_err(|partial| first_failure(&partial)))
        })
    }

    fn arrive(self, goal: &Sequent, target: &Formula, clock: &Term) -> Attempt {
        let flow = &Flow::of(target).map_err(|why| stuck(goal, why))?;
        let (context, mut history) = (without(goal, &Right.of(target)), History::new(goal));
        let in_domain = self.at_first(&context, &flow.domain).map_err(|how| {
            stuck(goal, format!("the domain is not shown to hold at first: {how}"))
        })?;
        let evolving: &Variables = &flow.equations.iter().map(|(x, _)| x.clone()).collect();
        for x in evolving {
            history.initial(&Term::var(x), evolving);
        }
        let journey = Journey { flow, clock, history: &history, evolving };
        let missed = flow.post.negation();
        let context = extended(&context, journey.missed().map(|it| Left.of(&it)));
        let walls = Walls::of(flow, &journey.elapsed(), self.meter);
        let refuted = history.recorded(&context, evolving, |context| {
            self.by_stages(context, &journey, &walls, MOST_SPLITS)
        })?;
        let conclude = || {
            let never = journey.ode().assumed(&flow.domain, &missed)?;
            by_contradiction(
                target,
                cut(&missed, journey.ode().at_start(&never, in_domain)?, refuted)?,
            )
        };
        conclude().map_err(|why| stuck(goal, why))
    }

    /// Proves a first-order formula from the first-order part of the context.
    fn at_first(self, context: &Sequent, claim: &Formula) -> Attempt {
        let plain = context.0.iter().filter(|it| !is_modal(&it.formula)).cloned().collect();
        let goal = Goal::of(&extended(&Sequent(plain), [Right.of(claim)]));
        self.by_arithmetic(&goal).map_err(|partial| first_failure(&partial))
    }

    /// Refutes the context together with `[{D & Q}]!P`.
    fn by_stages(
        self,
        context: &Sequent,
        journey: &Journey,
        walls: &Walls,
        splits: usize,
    ) -> Attempt {
        let starts_inside = |wall: &Formula| {
            journey.ode().closure(wall).is_ok_and(|it| self.at_first(context, &it).is_ok())
        };
        let (finishes, others): (Vec<_>, Vec<_>) =
            walls.finishes.iter().cloned().partition(starts_inside);
        let stages = Walls { limits: walls.limits.clone(), finishes }.stages(journey.flow);
        let undecided =
            others.iter().find(|wall| self.at_first(context, &wall.negation()).is_err());
        let undecided = undecided.filter(|_| splits > 0);
        let mut fault = None;
        for (number, stage) in stages.iter().enumerate() {
            let is_last = number + 1 == stages.len() && undecided.is_none();
            let share = self.meter.remaining() / if is_last { 1 } else { 2 };
            match self.meter.within(share, || self.by_stage(context, journey, stage)) {
                Ok(proof) => return Ok(proof),
                Err(why) => fault = fault.or(why),
            }
        }
        let fault = stuck(
            context,
            fault.unwrap_or_else(|| {
                "the flow is not shown to stay in its domain until it arrives".into()
            }),
        );
        let Some(wall) = undecided else { return Err(fault) };
        let by_cases = |_, case| self.by_stages(&case, journey, walls, splits - 1);
        apply(context, Rule::Cut(wall.clone()), by_cases).map_err(|_| fault)
    }

    /// The error is `None` if the stage does not even lie in the domain.
    fn by_stage(
        self,
        context: &Sequent,
        journey: &Journey,
        walls: &[Formula],
    ) -> Result<Proof, Option<Failure>> {
        let (ode, flow, stage) = (journey.ode(), journey.flow, conjunction(walls));
        let closure = if walls.is_empty() { stage.clone() } else { ode.closure(&stage)? };
        let start = self.at_first(context, &closure).map_err(|_| None)?;
        let allowed = ode.follows(&closure, &flow.domain, &[], &[]).or_else(|_| {
            let share = self.meter.remaining() / 2;
            self.meter
                .within(share, || self.along_flow(context, ode, &closure, &flow.domain))
                .ok_or(None)
        })?;
        let parts = [closure.clone(), flow.domain.clone()].into_iter().chain(journey.missed());
        let inside = conjunction(&parts.filter(|it| *it.kind() != F::True).collect::<Vec<_>>());
        let held = if journey.missed().is_some() { stage.clone() } else { stage.or(&flow.post) };
        let sprung = Trap::new(self, context, journey, &inside, &held)?.spring()?;
        let conclude = || -> Lemma {
            let (free, never) =
                (Formula::truth(true), ode.assumed(&flow.domain, &flow.post.negation())?);
            let stays = if walls.is_empty() {
                ode.follows(&free, &sprung.bounded.post, &[&allowed, &never, &sprung.bounded], &[])?
            } else {
                let kept = ode.follows(&closure, &stage, &[&allowed, &never, &sprung.held], &[])?;
                let order = implication(self.arithmetic, &stage, &closure)?;
                let known = [&ode.enclosed(&kept, start)?, &allowed, &never, &sprung.bounded];
                ode.follows(&free, &sprung.bounded.post, &known, &[order])?
            };
            sprung.ledger.discharge(ode.never_stays(&sprung.bound, &stays)?)
        };
        Ok(conclude()?)
    }

    /// A box by the whole search for invariants.
    fn along_flow(
        self,
        context: &Sequent,
        ode: Ode,
        domain: &Formula,
        post: &Formula,
    ) -> Option<Along> {
        let target = ode.always(domain, post);
        let (goal, at) = aiming(&Goal::of(context), &target);
        let proof = self.guessing().flow_box(&goal, &at, &target).ok()?;
        Some(Along { domain: domain.clone(), post: post.clone(), proof })
    }
}
