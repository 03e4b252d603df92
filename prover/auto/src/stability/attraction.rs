//! `<ODE>[ODE]end`. Outside a small level the function falls at some least rate, so the flow gets
//! there, and then it stays.

use super::function::{Analysis, Definite, Lyapunov};
use super::levels::{Level, using};
use crate::search::{aiming, first_failure};
use dlcert_algebra::shape::{is_modal, modality};
use dlcert_formats::Proof;
use dlcert_goal::{Goal, apply, extended};
use dlcert_tactics::differential::Flow;
use dlcert_tactics::invariance::{KnownFlow, Lemma as Fact};
use dlcert_tactics::lemmas::{cut, decompose, step};
use dlcert_tactics::liveness::estimates::Ledger;
use dlcert_tactics::liveness::schemas::{given, product};
use dlcert_tactics::tautology::tautology;
use dlcheck::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::Relation::{Ge, Gt, Le, Lt};
use dlcheck::syntax::{Formula, Term, TermKind as T};

impl Analysis<'_, '_> {
    /// Chooses the radius, and leaves the rest to the search, which finds the same function again.
    pub fn attracts_nearby(
        self,
        goal: &Sequent,
        target: &Formula,
        function: &Lyapunov,
    ) -> Option<Proof> {
        self.strictly_falling(function)?;
        let mut radius = Term::natural(1);
        if !function.value.variables().iter().any(|x| !self.system.distance.mentions(x)) {
            let (below, level) = (&function.below, self.whole(function)?);
            let slope = below.factor.times(&function.ceiling).times(&self.system.dimension());
            radius =
                level.height().over(&slope.plus(&self.system.dimension()).times(&Term::natural(2)));
        }
        let prove = |_, premise: Sequent| {
            self.search.prove(&Goal::of(&premise)).map_err(|partial| first_failure(&partial))
        };
        apply(goal, Rule::Instantiate(Right.of(target), radius), prove).ok()
    }

    fn strictly_falling(self, function: &Lyapunov) -> Option<(Term, Definite)> {
        let fall = self.fall(&self.system.flows[0], &function.value)?;
        Some((fall.clone(), self.definite(&fall, &function.radius, &Formula::truth(true), &[])?))
    }

    pub fn attracts(self, goal: &Sequent, target: &Formula, function: &Lyapunov) -> Option<Proof> {
        let (mut ledger, (program, stays)) = (Ledger::new(goal), modality(target)?);
        let (fall, strict) = self.strictly_falling(function)?;
        let (level, ends) = self.within(function, modality(stays)?.1, &mut ledger)?;
        let inside = self.inside(&level);
        let rests = step(
            Rule::Monotone(stays.clone(), inside.clone()),
            [self.kept(&level, program).ok()?, ends],
        )
        .ok()?;
        let always = Flow::of(target).ok()?.always(&inside);
        let flow = KnownFlow::new(self.constants, &always, self.search.arithmetic).ok()?;
        let flow = &KnownFlow { effort: self.search.effort(), ..flow };
        let (is_steady, steady) = self.steadiness(&level, &fall, &strict, &mut ledger)?;
        let mut facts = self
            .caught(goal, flow, &level, &steady)
            .or_else(|| self.anywhere(flow, &level, (&fall, &strict), &steady, &mut ledger))?;
        for fact in &mut facts {
            fact.formula = flow.always(&fact.formula);
        }
        facts.push(is_steady);
        let known = Sequent(facts.iter().map(|it| Left.of(&it.formula)).collect());
        let arrives = Formula::diamond(program, &inside);
        let reached =
            self.search.by_liveness(&aiming(&Goal::of(&known), &arrives).0, &arrives).ok()?;
        let reached = using(&facts.iter().collect::<Vec<_>>(), reached).ok()?;
        ledger.discharge(step(Rule::Monotone(target.clone(), inside), [reached, rests]).ok()?).ok()
    }

    /// A positive name, and that where `N <= radius` the scaled function is low or falls that fast.
    fn steadiness(
        self,
        level: &Level,
        fall: &Term,
        strict: &Definite,
        ledger: &mut Ledger,
    ) -> Option<(Fact, Steady)> {
        let (function, distance, power) = (level.function, &self.system.distance, strict.power);
        let (below, count) = (&function.below, self.system.dimension());
        let gap = self.short_radius(level, |value| ledger.name("gap", value))?;
        let facts =
            [&function.above, &gap.bounds[1], &gap.is_positive, &below.positive, &function.is_high];
        let terms = [
            distance,
            &gap.value,
            &function.value,
            &below.factor,
            &function.ceiling,
            &level.height(),
        ];
        let apart = self.by_schema(&facts, terms, |[n, gap, v, c, k, height]| {
            let signs = [gap, c, k].map(|it| it.compare_zero(Gt));
            let known = [
                v.compare(Le, &k.times(n)),
                c.times(k).times(&count).times(gap).compare(Lt, height),
            ];
            ([&known[..], &signs].concat(), c.times(v).compare(Lt, height).or(&n.compare(Ge, gap)))
        });
        let least = self.positive_power(&gap.is_positive, power).ok()?;
        let one = self.show(&[], &Term::natural(1).compare_zero(Gt))?;
        let rate = self
            .small([[&strict.positive, &least], [&strict.positive, &one]], |value| {
                ledger.name("rate", value)
            })
            .ok()?;
        let (facts, low) =
            ([&strict.holds, &gap.is_positive, &rate.bounds[0], &strict.positive], level.low());
        let fast = self.by_schema(
            &facts,
            [distance, &gap.value, fall, &strict.factor, &rate.value],
            |[n, gap, fall, g, rate]| {
                let known = vec![
                    n.power(power).compare(Le, &g.times(fall)),
                    gap.compare_zero(Gt),
                    g.times(rate).compare(Lt, &gap.power(power)),
                    g.compare_zero(Gt),
                ];
                (known, n.compare(Ge, gap).implies(&fall.compare(Ge, rate)))
            },
        );
        let (apart, fast) = (apart.ok()?, fast.ok()?);
        let formula = low.or(&fall.compare(Ge, &rate.value));
        let either =
            tautology([Left.of(&apart.formula), Left.of(&fast.formula), Right.of(&formula)])
                .ok()?;
        let nearby = Fact { formula, proof: using(&[&apart, &fast], either).ok()? };
        let is_steady = Fact {
            formula: rate.is_positive.formula.and(&below.positive.formula),
            proof: decompose(
                Right,
                &rate.is_positive.formula.and(&below.positive.formula),
                [rate.is_positive.proof, below.positive.proof.clone()],
            )
            .ok()?,
        };
        Some((is_steady, Steady { nearby, rate: rate.value, is_slow: rate.bounds[1].clone() }))
    }

    /// The facts of a flow that starts in the largest level.
    fn caught(
        self,
        goal: &Sequent,
        flow: &KnownFlow,
        level: &Level,
        steady: &Steady,
    ) -> Option<Vec<Fact>> {
        let whole = self.whole(level.function)?;
        let inside = self.inside(&whole);
        let plain = Sequent(goal.0.iter().filter(|it| !is_modal(&it.formula)).cloned().collect());
        let starts = self.search.prove(&Goal::of(&extended(&plain, [Right.of(&inside)]))).ok()?;
        let stays = Fact {
            proof: cut(&inside, starts, self.kept(&whole, &flow.program).ok()?).ok()?,
            formula: inside,
        };
        let near = flow
            .conjunct(&stays, &self.system.distance.compare(Lt, &level.function.radius))
            .ok()?;
        let leaf =
            using(&[&self.weakly_near(level.function).ok()?], steady.nearby.proof.clone()).ok()?;
        Some(vec![flow.entailed(&[&near], &steady.nearby.formula, leaf).ok()?, near])
    }

    /// The facts of any flow, if the function also falls and grows far from the point of rest.
    fn anywhere(
        self,
        flow: &KnownFlow,
        level: &Level,
        (fall, strict): (&Term, &Definite),
        steady: &Steady,
        ledger: &mut Ledger,
    ) -> Option<Vec<Fact>> {
        let (function, distance, one) = (level.function, &self.system.distance, Term::natural(1));
        (function.radius == one).then_some(())?;
        let (near, scaled) = (self.near(&one), function.below.factor.times(&function.value));
        let beyond = |claim: Formula| self.show(&[], &near.or(&claim));
        let falls = beyond(one.compare(Le, &strict.factor.times(fall)))?;
        let grows = beyond(distance.compare(Le, &scaled))?;
        let always = |fact: Fact| flow.entailed(&[], &fact.formula, fact.proof).ok();
        let unless_near = |fact: &Fact| {
            let formula = near.implies(&fact.formula);
            Some(Fact { proof: decompose(Right, &formula, [fact.proof.clone()]).ok()?, formula })
        };
        let facts = [&unless_near(&steady.nearby)?, &falls, &steady.is_slow, &strict.positive];
        let terms = [distance, &scaled, &level.height(), fall, &strict.factor, &steady.rate];
        let is_steady = self.by_schema(&facts, terms, |[n, v, height, fall, g, rate]| {
            let (near, claim) =
                (n.compare(Le, &one), v.compare(Lt, height).or(&fall.compare(Ge, rate)));
            let far = near.or(&one.compare(Le, &g.times(fall)));
            (
                vec![
                    near.implies(&claim),
                    far,
                    g.times(rate).compare(Lt, &one),
                    g.compare_zero(Gt),
                ],
                claim,
            )
        });
        let facts = [&unless_near(&function.falls[0])?, &falls, &strict.positive];
        let never_rises =
            self.by_schema(&facts, [distance, fall, &strict.factor], |[n, fall, g]| {
                let (near, claim) = (n.compare(Le, &one), fall.compare_zero(Ge));
                (
                    vec![
                        near.implies(&claim),
                        near.or(&one.compare(Le, &g.times(fall))),
                        g.compare_zero(Gt),
                    ],
                    claim,
                )
            });
        let (never_rises, positive) =
            (always(never_rises.ok()?)?, always(function.below.positive.clone())?);
        let slack = product(&given(&positive.formula), &given(&never_rises.formula));
        let (kept, first) =
            flow.never_falls(ledger, &scaled.negative(), &[&never_rises, &positive], slack).ok()?;
        let grows_along = always(grows.clone())?;
        let bounded =
            flow.by_schema(&[&kept, &grows_along], [distance, &scaled, &first], |[n, v, first]| {
                let known = vec![
                    v.negative().compare(Ge, first),
                    n.compare(Le, &one).or(&n.compare(Le, v)),
                ];
                (known, n.compare(Le, &one.plus(&Term::new(T::Abs(first.clone())))))
            });
        let power = function.below.power;
        let facts = [&grows, &unless_near(&function.below.holds)?, &level.is_positive, &level.fits];
        let is_inside = self.by_schema(&facts, [distance, &scaled, &level.size], |[n, v, size]| {
            let near = n.compare(Le, &one);
            let known = vec![
                near.or(&n.compare(Le, v)),
                near.implies(&n.power(power).compare(Le, v)),
                size.compare_zero(Gt),
                size.compare(Le, &one),
            ];
            (known, v.compare(Lt, &size.power(power)).implies(&n.compare(Lt, &one)))
        });
        Some(vec![always(is_steady.ok()?)?, bounded.ok()?, always(is_inside.ok()?)?])
    }
}

struct Steady {
    nearby: Fact,
    rate: Term,
    /// `factor*rate < 1`, with the factor of the fall.
    is_slow: Fact,
}
