//! That a flow exists until a time or an event, and where it is then.
//!
//! If it ended nowhere in the final box, it would never get past its end, by `ode_enclose`. It would
//! then stay in the tube for ever, and `ode_exists` says that no flow stays bounded.

use crate::Effort;
use crate::cuts::{Cuts, premises, without_equation};
use crate::decimal::near;
use crate::facts::{Facts, Value};
use crate::glue::Glue;
use crate::scene::{Scene, TIME};
use crate::tube::{Claim, Tube};
use dlcert_algebra::shape::{conjunction, modality};
use dlcert_algebra::{Rational, to_float};
use dlcert_formats::Proof;
use dlcert_goal::unused_name;
use dlcheck::Rule;
use dlcheck::sequent::Side::Right;
use dlcheck::syntax::Relation::{Eq, Ge, Gt, Lt};
use dlcheck::syntax::{Formula, FormulaKind as F, Program, ProgramForm as P, Term, Variables};

/// The squares of all values stay below ten to this power, and all margins above its inverse.
const BOUND_DIGITS: u32 = 30;

/// Where a flow stops.
#[derive(Clone)]
pub enum End {
    After(Rational),
    /// When the first term comes down to the second, at about this time.
    Meeting(Term, Term, f64),
}

pub struct Reached {
    /// About the variables of the ODE.
    pub facts: Facts,
    pub duration: Value,
    /// From the facts about the start, that the ODE can run to a state with these.
    pub proof: Proof,
}

/// How the end of a flow is recognised.
struct Finish {
    /// Holds, strictly, until the end.
    running: Formula,
    claims: Vec<Claim>,
    facts: Facts,
    duration: Value,
}

/// `taken` has every name of the goal.
pub fn reach(
    ode: &Program,
    start: &Facts,
    taken: &Variables,
    end: &End,
    effort: Effort,
) -> Option<Reached> {
    let P::Ode(equations, domain) = ode.form() else { return None };
    let clock = &unused_name("time", |x| taken.contains(x));
    let timed = [equations.clone(), vec![(clock.clone(), Term::natural(1))]].concat();
    let mut tube = Tube::new(&timed, start, taken, effort)?;
    let exists = Rule::OdeExists(timed.clone(), Term::natural(10).power(BOUND_DIGITS));
    let [axiom] = premises(&exists)?;
    let F::Diamond(_, escape) = axiom[0].formula.kind() else { return None };
    let F::Not(bounded) = escape.kind() else { return None };
    let mut followed: Vec<Term> = equations.iter().map(|(x, _)| Term::var(x)).collect();
    followed.extend(
        tube.coordinates.iter().map(|it| it.term.clone()).filter(|it| it.builtin().is_some()),
    );
    let mut finish = match end {
        End::After(time) => tube.finish_after(time, domain, &followed)?,
        End::Meeting(a, b, about) => match tube.exact_meeting(&a.minus(b)) {
            Some(time) => tube.finish_after(&time, domain, &followed)?,
            None => tube.finish_at_meeting((a, b), *about, domain, &followed)?,
        },
    };
    finish.claims.push(Claim { from: Rational::ZERO, to: tube.end(), formula: bounded.clone() });
    let arrived = conjunction(&finish.facts.formulas());
    let mut glue = Glue::new(effort.meter());
    glue.whole = vec![domain.clone(), bounded.clone()];

    finish.claims.extend(tube.claim_of_setting());
    let (fact, safe) = (tube.proved(&finish.claims)?, tube.setting.domain());
    let (never, mut cuts) =
        (Formula::boxed(ode, &arrived.negation()), Cuts::new(&timed, &Formula::truth(true)));
    let (running, at_first) = tube.in_setting(&finish.running)?;
    cuts.enclose(&running, at_first, |mut inner| {
        inner.import(&fact, &safe, &mut glue)?;
        deny(&mut inner, &never, &mut glue)?;
        inner.weaken(&running, &mut glue)
    })?;
    cuts.import(&fact, &safe, &mut glue)?;
    let stays = cuts.weaken(&escape.negation(), &mut glue)?;
    let absurd = Proof::infer(Rule::Dual(axiom[0].clone()), vec![stays]).ok()?;
    let absurd =
        without_equation(clock, &Term::natural(0), Proof::infer(exists, vec![absurd]).ok()?)?;
    let goal = Formula::diamond(ode, &arrived);
    let proof = Proof::infer(Rule::Dual(Right.of(&goal)), vec![absurd]).ok()?;
    let reached = Reached { facts: finish.facts, duration: finish.duration, proof };
    reached.with_exact_value(ode, &tube.constants, effort)
}

impl Reached {
    /// Where the event fixes the value of one variable, says so in its place.
    fn with_exact_value(self, ode: &Program, constants: &Facts, effort: Effort) -> Option<Reached> {
        let [tie] = self.facts.ties.as_slice() else { return Some(self) };
        let F::Compare(_, a, b) = tie.kind() else { return None };
        let mut scene = Scene::new(&constants.clone().with(&self.facts), effort);
        let gap = scene.expand(&a.minus(b))?;
        let (gap, _) = scene.reduced(&gap)?;
        let (Some(x), 1, 1) = (gap.variables().pop_first(), gap.variables().len(), gap.degree())
        else {
            return Some(self);
        };
        let [offset, slope] = [0, 1].map(|power| gap.coefficient_in(x, power).as_constant());
        let exact =
            Facts::of(scene.atoms.all()[x as usize].clone(), Value::Exact(-offset? / slope?));
        let facts = Facts { ties: Vec::new(), ..self.facts.clone().with(&exact) };
        let [before, after] = [&self.facts, &facts].map(|it| conjunction(&it.formulas()));
        let Some(implied) = scene.show(&Right.of(&after)) else { return Some(self) };
        let rule = Rule::Monotone(Formula::diamond(ode, &after), before.clone());
        let proof =
            Proof::infer(rule, vec![self.proof, crate::unpacked(&before, implied)?]).ok()?;
        Some(Reached { facts, proof, ..self })
    }
}

impl Tube<'_> {
    /// The time at which a term that is linear in the clock is zero.
    pub(crate) fn exact_meeting(&self, gap: &Term) -> Option<Rational> {
        let gap = self.scene(&Rational::ZERO).exactly(gap).filter(|it| it.degree_in(TIME) == 1)?;
        let [offset, slope] = [0, 1].map(|power| gap.coefficient_in(TIME, power).as_constant());
        Some(-offset? / slope?).filter(|time| *time > Rational::ZERO)
    }

    fn finish_after(
        &mut self,
        time: &Rational,
        domain: &Formula,
        followed: &[Term],
    ) -> Option<Finish> {
        self.extend_to(time)?;
        let mut scene = self.moment(time)?;
        let values = followed.iter().map(|term| Some((term.clone(), scene.value(term)?)));
        let facts = Facts { values: values.collect::<Option<_>>()?, ties: Vec::new() };
        let claims = vec![
            Claim { from: Rational::ZERO, to: time.clone(), formula: domain.clone() },
            Claim { from: time.clone(), to: time.clone(), formula: conjunction(&facts.formulas()) },
        ];
        Some(Finish {
            running: self.time_is(Lt, time),
            claims,
            facts,
            duration: Value::Exact(time.clone()),
        })
    }

    fn finish_at_meeting(
        &mut self,
        (a, b): (&Term, &Term),
        about: f64,
        domain: &Formula,
        followed: &[Term],
    ) -> Option<Finish> {
        self.extend_to(&near(about * 1.002, about / 1000.0)?)?;
        let (early, late) = self.bracket(a, b, about)?;
        let mut facts = Facts { values: Vec::new(), ties: vec![a.compare(Eq, b)] };
        for term in followed {
            let mut ends = Vec::new();
            for piece in self.pieces.iter().filter(|it| it.from < late && it.to >= early) {
                let mut scene =
                    self.window(piece, (&early).max(&piece.from), (&late).min(&piece.to));
                let poly = scene.expand(term)?;
                let range = scene.range(&poly)?;
                ends.extend([range.low(), range.high()]);
            }
            facts
                .values
                .push((term.clone(), Value::around(ends.iter().min()?, ends.iter().max()?)));
        }
        let boxed = conjunction(&Facts { ties: Vec::new(), ..facts.clone() }.formulas());
        let claim = |from: &Rational, to: &Rational, formula| Claim {
            from: from.clone(),
            to: to.clone(),
            formula,
        };
        let claims = vec![
            claim(&Rational::ZERO, &early, domain.clone()),
            claim(&early, &early, a.compare(Gt, b)),
            claim(&early, &late, boxed.and(&a.compare(Ge, b).implies(domain))),
            claim(&late, &late, a.compare(Lt, b)),
        ];
        let running = self.time_is(Lt, &early).or(&a.compare(Gt, b).and(&self.time_is(Lt, &late)));
        Some(Finish { running, claims, facts, duration: Value::Between(early, late) })
    }

    /// Two close times, at which `a` is still above `b` and already below it.
    fn bracket(&self, a: &Term, b: &Term, about: f64) -> Option<(Rational, Rational)> {
        let gap_at = |time: f64| {
            let mut scene = self.moment(&near(time, about * 1e-15)?)?;
            let gap = scene.expand(&a.minus(b))?;
            let range = scene.range(&gap)?;
            Some((
                to_float(&(range.low() + range.high())) / 2.0,
                to_float(&(range.high() - range.low())),
            ))
        };
        let (mut time, step) = (about, about * 1e-5);
        let slope = (gap_at(about + step)?.0 - gap_at(about - step)?.0) / (2.0 * step);
        for _ in 0..2 {
            time -= gap_at(time)?.0 / slope;
        }
        let least = (gap_at(time)?.1 / slope.abs()).max(about * self.effort.tolerance);
        [1.0, 4.0, 30.0].into_iter().find_map(|factor| {
            let width = least * factor;
            let (early, late) =
                (near(time - width, width / 10.0)?, near(time + width, width / 10.0)?);
            (early > Rational::ZERO).then_some(())?;
            self.moment(&early)?.show(&Right.of(&a.compare(Gt, b)))?;
            self.moment(&late)?.show(&Right.of(&a.compare(Lt, b)))?;
            Some((early, late))
        })
    }
}

/// Cuts in the postcondition of an assumed box, whose ODE has no clock.
fn deny(cuts: &mut Cuts, never: &Formula, glue: &mut Glue) -> Option<()> {
    let (_, denied) = modality(never)?;
    let project = Rule::OdeProject(cuts.goal(denied), never.clone());
    let [agrees, _] = premises(&project)?;
    let assumed = Proof::infer(Rule::Identity(never.clone()), Vec::new()).ok()?;
    let agrees = glue.prove(&[agrees[1].clone(), agrees[0].clone()])?;
    cuts.add(denied, Proof::infer(project, vec![agrees, assumed]).ok()?);
    Some(())
}
