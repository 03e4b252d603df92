//! Stability and attractivity in their epsilon-delta form, by a Lyapunov function that is common
//! to all flows.

mod attraction;
mod deadline;
mod function;
mod levels;

use crate::effort::Method;
use crate::search::{Search, open};
use dlcert_algebra::shape::{is_modal, modality};
use dlcert_formats::Proof;
use dlcert_goal::{Goal, extended};
use dlcert_invariants::liveness::stability::{Neighbourhood, System, Timed};
use dlcert_tactics::invariance::Lemma as Fact;
use dlcert_tactics::lemmas::{own_instance, step};
use dlcert_tactics::liveness::estimates::Ledger;
use dlcert_tactics::tautology::tautology;
use dlcheck::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::Relation::{Gt, Le, Lt};
use dlcheck::syntax::{Formula, FormulaKind as F, Term};
use function::{Analysis, Lyapunov};
use levels::{Level, Small, using};

impl Search<'_> {
    /// For `\exists del (... \forall x (start -> [program]end))` and `<ODE>[ODE]end`, and for the
    /// latter in the place of the former's box; also for a [`Timed`] claim.
    pub fn by_lyapunov(self, goal: &Goal, target: &Formula) -> Option<Proof> {
        let near = Neighbourhood::of(target);
        let timed = Timed::of(target);
        let run = near.as_ref().map(|it| &it.run).or(timed.as_ref().map(|it| &it.run));
        let system = &System::of(run.unwrap_or(target))?;
        let sequent = goal.sequent();
        let is_constant =
            |p: &Formula| !is_modal(p) && system.program.written().iter().all(|x| !p.mentions(x));
        let constants =
            &Sequent(sequent.0.iter().filter(|it| is_constant(&it.formula)).cloned().collect());
        let is_stability = near.as_ref().is_some_and(|it| matches!(it.run.kind(), F::Box(..)));
        (is_stability || system.is_attractivity || timed.is_some()).then_some(())?;
        let tried = self.limited(Method::Lyapunov, goal, |search| {
            let analysis = Analysis { search: search.guessing(), system, constants };
            let found = analysis.find(!is_stability, |function| match &near {
                Some(near) if is_stability => analysis.stable(&sequent, target, near, function),
                Some(_) => analysis.attracts_nearby(&sequent, target, function),
                None if let Some(claim) = &timed => {
                    analysis.settles_in_time(&sequent, target, claim, function)
                }
                None => analysis.attracts(&sequent, target, function),
            });
            found.ok_or_else(|| open(goal, "no Lyapunov function found"))
        });
        tried.ok()
    }
}

impl Analysis<'_, '_> {
    fn stable(
        self,
        goal: &Sequent,
        target: &Formula,
        near: &Neighbourhood,
        function: &Lyapunov,
    ) -> Option<Proof> {
        let ((program, end), mut ledger) = (modality(&near.run)?, Ledger::new(goal));
        goal.0.iter().all(|it| !it.formula.mentions(&near.radius)).then_some(())?;
        let (level, ends) = self.within(function, end, &mut ledger)?;
        let inside = self.inside(&level);
        let runs = step(
            Rule::Monotone(near.run.clone(), inside),
            [self.kept(&level, program).ok()?, ends],
        );
        let (radius, starts) = self.entering(&level, near, &mut ledger)?;
        let lemmas = [using(&[&starts], runs.ok()?).ok()?];
        // The lemma's other hypotheses define the names.
        let defined = lemmas[0]
            .sequent()
            .0
            .iter()
            .filter(|it| it.formula != near.start && it.formula != near.run);
        let known =
            defined.cloned().chain([Left.of(&radius.is_positive.formula), Right.of(&near.body)]);
        let body = Search { lemmas: &lemmas, ..self.search }
            .prove(&Goal::of(&extended(self.constants, known)))
            .ok()?;
        ledger.discharge(own_instance(target, using(&[&radius.is_positive], body).ok()?).ok()?).ok()
    }

    /// Defines the neighbourhood's radius, and shows the level's formula from its start.
    fn entering(
        self,
        level: &Level,
        near: &Neighbourhood,
        ledger: &mut Ledger,
    ) -> Option<(Small, Fact)> {
        let (function, distance) = (level.function, &self.system.distance);
        let (radius, count) = (Term::var(&near.radius), self.system.dimension());
        let is_short =
            [&radius.compare_zero(Gt), &radius.compare(Le, &Term::natural(1)), &near.start];
        let reach = self.show(&is_short, &distance.compare(Le, &count.times(&radius)))?;
        let small = self.short_radius(level, |value| ledger.define(&near.radius, value))?;
        let terms = [&radius, &function.radius];
        let short =
            self.by_schema(&[&small.bounds[0], &function.has_room], terms, |[del, radius]| {
                let room = radius.compare_zero(Gt).and(&radius.compare(Le, &Term::natural(1)));
                (
                    vec![count.times(del).compare(Lt, radius), room],
                    del.compare(Le, &Term::natural(1)),
                )
            });
        let reach =
            Fact { proof: using(&[&small.is_positive, &short.ok()?], reach.proof).ok()?, ..reach };
        let close = self.by_schema(
            &[&reach, &small.bounds[0]],
            [distance, &radius, &function.radius],
            |[n, del, radius]| {
                (
                    vec![n.compare(Le, &count.times(del)), count.times(del).compare(Lt, radius)],
                    n.compare(Lt, radius),
                )
            },
        );
        let (close, below) = (close.ok()?, &function.below);
        let facts = [
            &close,
            &self.weakly_near(function).ok()?,
            &function.above,
            &reach,
            &small.bounds[1],
            &below.positive,
            &function.is_high,
        ];
        let terms =
            [distance, &radius, &function.value, &below.factor, &function.ceiling, &level.height()];
        let low = self.by_schema(&facts, terms, |[n, del, v, c, k, height]| {
            let known = vec![
                v.compare(Le, &k.times(n)),
                n.compare(Le, &count.times(del)),
                c.times(k).times(&count).times(del).compare(Lt, height),
                c.compare_zero(Gt),
                k.compare_zero(Gt),
            ];
            (known, c.times(v).compare(Lt, height))
        });
        let (low, inside) = (low.ok()?, self.inside(level));
        let both =
            tautology([Left.of(&low.formula), Left.of(&close.formula), Right.of(&inside)]).ok()?;
        Some((small, Fact { formula: inside, proof: using(&[&low, &close], both).ok()? }))
    }

    /// A number `del` such that the level holds all states with `N <= dimension*del`.
    fn short_radius(self, level: &Level, name: impl FnOnce(&Term) -> Term) -> Option<Small> {
        let function = level.function;
        let count = self.show(&[], &self.system.dimension().compare_zero(Gt))?;
        let slope = self.positive_product(&function.below.positive, &function.is_high).ok()?;
        let slope = self.positive_product(&slope, &count).ok()?;
        let height = self.positive_power(&level.is_positive, function.below.power).ok()?;
        self.small([[&count, &self.whole(function)?.is_positive], [&slope, &height]], name).ok()
    }
}
