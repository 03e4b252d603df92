//! The order in which hints, the model's formulas and generated candidates are tried.

use super::advice::Advice;
use super::saturation::Saturation;
use crate::effort::leaves_of_flow;
use crate::search::Search;
use dlcert_algebra::normal::{is_equation, normal_form};
use dlcert_algebra::shape::{distinct, is_modal};
use dlcert_formats::Proof;
use dlcert_goal::{Attempt, Failure, Stuck, apply, stuck};
use dlcert_invariants::flows::{Reference, Role, Source};
use dlcert_tactics::invariance::assumptions;
use dlcert_tactics::invariance::history::History;
use dlcheck::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::Left;
use dlcheck::syntax::{Formula, FormulaKind as F};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Stage {
    /// The boxes of the same ODE among the assumptions.
    Assumed,
    Annotation,
    Postcondition,
    Tactics,
    /// Ends the search if a simulated run leaves the postcondition.
    Simulation,
    /// Bounds that keep the flow where its functions have derivatives.
    Margins,
    Sides,
    InitialConditions,
    Ghosts,
    Generate(Source),
    /// With the degree of the barrier.
    Barrier(Role, u32),
    Comparison(Reference),
    /// The start and the ideal flow at once, if a clock ends the flow before it strays far from either.
    Period,
    InitialCases,
}

use Stage::*;

/// The stages that only try what they are given.
const GIVEN: [Stage; 3] = [Assumed, Annotation, Postcondition];
const COMPARISONS: [Stage; 2] = [Comparison(Reference::Start), Comparison(Reference::Ideal)];

/// What the model suggests, and then every source of candidates by rising degree.
pub(super) fn stages() -> Vec<Stage> {
    let mut all = GIVEN.to_vec();
    all.extend([
        Tactics,
        Simulation,
        Margins,
        Sides,
        InitialConditions,
        Ghosts,
        Generate(Source::Signs),
    ]);
    all.extend([Period, Generate(Source::Ellipsoid)]);
    for degree in 1..=10 {
        let is_even = degree % 2 == 0;
        all.extend((degree <= 2).then_some(Generate(Source::Integrals(2 * degree))));
        all.extend((degree <= 4).then_some(Generate(Source::Darboux(degree))));
        all.extend((degree == 1).then_some(Generate(Source::Bounded)));
        all.extend((is_even || degree == 1).then_some(Barrier(Role::Global, degree)));
        all.extend(COMPARISONS.into_iter().filter(|_| degree == 2));
        all.extend((degree == 2).then_some(Comparison(Reference::Taylor)));
        all.extend((degree == 4).then_some(Comparison(Reference::ClosedForm)));
        all.extend((is_even && degree <= 6).then_some(Barrier(Role::Enclosed, degree)));
        all.extend((is_even && degree <= 4).then_some(Barrier(Role::Auxiliary, degree / 2)));
        all.extend((degree == 2).then_some(InitialCases));
    }
    all
}

impl Stage {
    /// No stage can starve those after it, and the next round comes back with more effort. Most get
    /// a quarter of the unit; those with many candidates or a large program to solve get more.
    fn share(self, unit: u64) -> u64 {
        match self {
            Margins | InitialCases | Barrier(_, 8..) => unit,
            Annotation | Sides | Comparison(_) | Barrier(_, 4..) => unit / 2,
            _ => unit / 4,
        }
    }
}

impl Search<'_> {
    pub(super) fn follow(
        self,
        stages: &[Stage],
        goal: &Sequent,
        target: &Formula,
        advice: &Advice,
    ) -> Attempt {
        // Conjuncts about constants must stand alone to be kept along the flow.
        if let Some(both) = goal.side(Left).find(|p| matches!(p.kind(), F::And(..))) {
            let rule = Rule::Decompose(Left.of(both));
            return apply(goal, rule, |_, premise| self.follow(stages, &premise, target, advice));
        }
        let mut saturation = Saturation::new(self, goal, target, &advice.cofactors)?;
        let unit = self.effort().saturating_mul(leaves_of_flow(saturation.open.len()));
        let (meter, unit, mut fault) = (self.meter, unit.min(self.meter.remaining()), None);
        for stage in stages.iter().take_while(|_| meter.spend(1).is_some()) {
            // One arithmetic goal may take half of its stage.
            saturation.flow.known.effort = stage.share(unit) / 2;
            match meter.within(stage.share(unit), || self.run(*stage, &mut saturation, advice)) {
                Ok(Some(proof)) => return Ok(proof),
                Ok(None) => fault = fault.or_else(|| saturation.fault(&advice.annotated)),
                Err(how) => return Err(fault.unwrap_or(how)),
            }
        }
        let unshown =
            saturation.fault(&advice.annotated).or_else(|| saturation.fault(&saturation.open));
        Err(unshown.or(saturation.remainder).unwrap_or_else(|| match meter.afford(0) {
            Some(()) => stuck(goal, "no invariant found"),
            None => stuck(goal, Failure::exhausted(meter)),
        }))
    }

    /// An error ends the search.
    fn run(
        self,
        stage: Stage,
        saturation: &mut Saturation,
        advice: &Advice,
    ) -> Result<Option<Proof>, Stuck> {
        let flow = &saturation.flow;
        let given = match stage {
            Assumed => {
                saturation.flow.known.adopt_assumed_boxes();
                return Ok(None);
            }
            Annotation => advice.annotated.clone(),
            Postcondition => Vec::new(),
            Tactics if advice.scripted.is_empty() => return Ok(None),
            Tactics => [&advice.annotated[..], &advice.scripted].concat(),
            Simulation => {
                let Some(run) = flow.failing_run(&saturation.post) else { return Ok(None) };
                let guess = "a simulated run of the ODE leaves the postcondition, which is only a guess about this goal";
                return Err(stuck(&saturation.goal(), format!("{guess}: {run}")));
            }
            InitialConditions => {
                let mut initial = assumptions(&flow.context.0);
                initial.retain(|p| !is_modal(p) && flow.changes(p) && !flow.simulation_leaves(p));
                initial.sort_by_key(|p| !is_equation(p));
                [initial, advice.annotated.clone()].concat()
            }
            Ghosts => return Ok(self.with_ghosts(saturation, advice)),
            Margins => return Ok(self.by_margins(saturation, advice)),
            Sides => return Ok(self.by_sides(saturation, advice)),
            Generate(source) => return Ok(saturation.generate(source)),
            Barrier(role, degree) => return Ok(self.by_barriers(saturation, role, degree)),
            Comparison(reference) => return Ok(self.by_comparison(saturation, &[reference])),
            Period if flow.is_one_period() => {
                return Ok(self.by_comparison(saturation, &[Reference::Ideal, Reference::Start]));
            }
            Period => return Ok(None),
            InitialCases => return Ok(self.by_cases(saturation, advice)),
        };
        saturation.saturate(&given);
        Ok(if stage == Annotation {
            saturation.conclude()
        } else {
            saturation.conclude_with_goals()
        })
    }

    /// Semidefinite programs are dear, so those that had all the effort they asked for are not
    /// solved again in the next round.
    fn by_barriers(self, saturation: &mut Saturation, role: Role, degree: u32) -> Option<Proof> {
        let key = (Barrier(role, degree), saturation.goal(), saturation.facts());
        (!self.memory.fruitless.borrow().contains(&key)).then_some(())?;
        let refusals = self.meter.refusals();
        let proof = saturation.separate(role, degree);
        if proof.is_none() && self.meter.refusals() == refusals && saturation.facts() == key.2 {
            self.memory.fruitless.borrow_mut().insert(key);
        }
        proof
    }

    fn with_ghosts(self, saturation: &Saturation, advice: &Advice) -> Option<Proof> {
        advice.ghosts.iter().find_map(|ghost| {
            let close = |goal: &Sequent, target: &Formula, invariant: &Formula| {
                let annotated = [&advice.annotated[..], &[normal_form(invariant, true)]].concat();
                self.follow(&GIVEN, goal, target, &Advice { annotated, ..Advice::default() })
            };
            saturation.flow.with_ghost(&saturation.post, ghost, close).ok()
        })
    }

    /// The goals are candidates too, as they may be what keeps the margins.
    fn by_margins(self, saturation: &mut Saturation, advice: &Advice) -> Option<Proof> {
        let annotated = [&advice.annotated[..], &saturation.open].concat();
        let inner = Advice { annotated, ..Advice::default() };
        let stages = Vec::from_iter(stages().into_iter().filter(|it| *it != Margins));
        let close = |goal: &Sequent, target: &Formula| self.follow(&stages, goal, target, &inner);
        let shown = super::margins::by_margins(&saturation.flow, &close)?;
        saturation.record(&shown);
        saturation.saturate(&advice.annotated);
        saturation.conclude_with_goals()
    }

    /// A disjunction may have many sides, so each gets only the cheap stages.
    fn by_sides(self, saturation: &mut Saturation, advice: &Advice) -> Option<Proof> {
        let stages =
            [&GIVEN[..], &[InitialConditions, Generate(Source::Signs)], &COMPARISONS].concat();
        let close = |goal: &Sequent, target: &Formula| self.follow(&stages, goal, target, advice);
        for part in saturation.open.clone() {
            let shown = super::sides::by_sides(&saturation.flow, &part, &close);
            saturation.flow.known.facts.extend(shown);
        }
        saturation.conclude()
    }

    fn by_comparison(self, saturation: &Saturation, references: &[Reference]) -> Option<Proof> {
        let (flow, goal) = (&saturation.flow, saturation.goal());
        let mut history = History::new(&goal);
        let clusters = saturation.clusters();
        let all =
            clusters.iter().flat_map(|cluster| references.iter().map(move |it| (cluster, *it)));
        let found =
            distinct(all.flat_map(|(cluster, it)| flow.comparisons(cluster, it, &mut history)));
        found.first()?;
        let advice =
            Advice { annotated: [saturation.facts(), found].concat(), ..Advice::default() };
        let close =
            |goal: &Sequent| self.follow(&GIVEN, goal, &flow.always(&saturation.post), &advice);
        history.recorded(&goal, &flow.evolving, close).ok()
    }

    /// Each side of a disjunction in the context may need invariants of its own.
    fn by_cases(self, saturation: &Saturation, advice: &Advice) -> Option<Proof> {
        let (flow, target) = (&saturation.flow, saturation.flow.always(&saturation.post));
        let is_choice = |p: &&Formula| matches!(p.kind(), F::Or(..) | F::Imply(..)) && !is_modal(p);
        let rule = Rule::Decompose(Left.of(flow.context.side(Left).find(is_choice)?));
        apply(&saturation.goal(), rule, |_, case| self.follow(&stages(), &case, &target, advice))
            .ok()
    }
}
