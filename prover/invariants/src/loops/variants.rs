//! Guessing variants: some path through the body brings the goal closer by a step that never shrinks.

use super::Loop;
use crate::instances::root;
use dlcert_algebra::Atoms;
use dlcert_algebra::Meter;
use dlcert_algebra::shape::{
    conditions, conjunction, conjuncts, distinct, free_variables, is_modal, literals, statements,
};
use dlcert_goal::fresh_name;
use dlcert_tactics::liveness::clock_of;
use dlcert_tactics::solution::{along, solve};
use dlcheck::syntax::Relation::{self, Eq, Ge, Gt, Le, Lt, Ne};
use dlcheck::syntax::{Equations, Formula, Name, Program, ProgramForm as P, Term, TermKind as T};

const MOST_PATHS: usize = 24;

/// Formulas `distance + count*step >= 0`, with what must be kept for the next step to be as long.
/// `old(step)` is the first step.
pub fn guessed_variants(looped: &Loop, count: &Name, meter: &Meter) -> Vec<Formula> {
    let walk = Walk { time: fresh_name("time", looped.goal), is_rough: false, meter };
    let paths = walk.effects(looped.body, &Vec::new());
    let goals = looped.aims(meter);
    let mut variants = Vec::new();
    for goal in &goals {
        for (lead, relation) in literals(goal).into_iter().flat_map(leads) {
            let mut others: Vec<Formula> =
                goals.iter().filter(|other| *other != goal).cloned().collect();
            // An equation is approached from one side, and must not be passed.
            others.extend((relation == Eq).then(|| lead.compare_zero(Le)));
            let steps = paths.iter().filter_map(|effect| progress(&lead, effect, meter));
            let steps = distinct(steps);
            let last = steps.iter().flat_map(|step| on_arrival(step, &lead, looped, meter));
            for step in distinct(steps.iter().cloned().chain([Term::natural(1)]).chain(last)) {
                let (least, mut parts) = lower_bound(&step, looped);
                let reach = lead.plus(&Term::var(count).times(&least));
                parts.push(match relation {
                    // The last step is a short one, after which the count may still be positive.
                    Eq => reach.compare_zero(Ge).or(&lead.compare_zero(Eq)),
                    _ => reach.compare_zero(relation),
                });
                parts.extend(others.iter().cloned());
                variants.extend(
                    kept_facts(looped)
                        .iter()
                        .map(|kept| conjunction(&[&kept[..], &parts].concat())),
                );
            }
        }
    }
    distinct(variants)
}

/// By how much the paths raise `lead`, where a flow with no polynomial solution keeps its first
/// rates. Also gives the constant times for which flows may run.
pub(crate) fn first_order_gains(
    looped: &Loop,
    lead: &Term,
    meter: &Meter,
) -> (Vec<Term>, Vec<Term>) {
    let walk = Walk { time: fresh_name("time", looped.goal), is_rough: true, meter };
    let paths = walk.effects(looped.body, &Vec::new());
    let gains = distinct(paths.iter().filter_map(|effect| progress(lead, effect, meter)));
    let limits = statements(looped.body).into_iter().flat_map(|part| match part.form() {
        P::Ode(equations, domain) if let Some(clock) = clock_of(equations) => literals(domain)
            .iter()
            .filter_map(|(_, a, b)| root(&a.minus(b), clock, meter))
            .collect(),
        _ => Vec::new(),
    });
    let mut periods = distinct(limits.filter(|it| !looped.changes(it) && *it != Term::natural(0)));
    periods.extend(periods.is_empty().then(|| Term::natural(1)));
    (gains, periods)
}

/// `old(e)`.
pub(crate) fn first_value(e: &Term) -> Option<Term> {
    Some(Term::new(T::Apply(Name::new("old")?, vec![e.clone()])))
}

/// The terms that must rise to zero for a comparison to hold.
fn leads((relation, a, b): (Relation, Term, Term)) -> Vec<(Term, Relation)> {
    let (up, down) = (a.minus(&b), b.minus(&a));
    match relation {
        Ge | Gt => vec![(up, relation)],
        Le => vec![(down, Ge)],
        Lt => vec![(down, Gt)],
        Eq => vec![(up, Eq), (down, Eq)],
        Ne => vec![(up, Gt), (down, Gt)],
    }
}

/// The length of a step that starts at the goal. Steps that shrink on the way are at least as long.
fn on_arrival(step: &Term, lead: &Term, looped: &Loop, meter: &Meter) -> Vec<Term> {
    let arrived = |x: &Name| Some(step.substitute(x, &root(lead, x, meter)?));
    let moving = looped.written.iter().filter(|x| step.mentions(x));
    moving.filter_map(arrived).filter(|last| !looped.changes(last)).collect()
}

/// A constant that the step starts at, and the claim that it does not fall below.
fn lower_bound(step: &Term, looped: &Loop) -> (Term, Vec<Formula>) {
    match first_value(step).filter(|_| looped.changes(step)) {
        Some(first) => (first.clone(), vec![step.compare(Ge, &first)]),
        None => (step.clone(), Vec::new()),
    }
}

/// Nothing; the bounds known on entry; those of the variables' domains.
fn kept_facts(looped: &Loop) -> Vec<Vec<Formula>> {
    let is_bound = |fact: &Formula| literals(fact).iter().all(|(relation, ..)| *relation != Eq);
    let facts = looped.facts();
    let bounds = facts.iter().filter(|fact| is_bound(fact)).cloned().collect();
    let is_known = |test: &Formula| {
        let names = free_variables(test);
        let mut changed = names.intersection(&looped.written);
        !is_modal(test) && changed.all(|name| facts.iter().any(|fact| fact.mentions(name)))
    };
    let tests = conditions(looped.body).into_iter().flat_map(conjuncts).filter(is_known).collect();
    distinct([Vec::new(), bounds, tests, facts])
}

/// By how much a path raises `lead`, unless that is plainly not at all.
fn progress(lead: &Term, effect: &Equations, meter: &Meter) -> Option<Term> {
    let mut atoms = Atoms::default();
    let gain = atoms.expand(&along(effect, lead).minus(lead), meter)?;
    let is_loss = gain.as_constant().is_some_and(|gain| gain <= 0.into());
    (!is_loss).then(|| atoms.term(&gain))
}

struct Walk<'m> {
    time: Name,
    /// Whether a flow with no polynomial solution follows its tangent.
    is_rough: bool,
    meter: &'m Meter,
}

impl Walk<'_> {
    /// The values that paths give to variables, when each flow runs for as long as it may.
    fn effects(&self, program: &Program, before: &Equations) -> Vec<Equations> {
        let then = |changes: &[(Name, Term)]| {
            let changed = changes.iter().map(|(name, value)| (name.clone(), along(before, value)));
            let kept = before.iter().filter(|(name, _)| changes.iter().all(|(x, _)| x != name));
            changed.chain(kept.cloned()).collect::<Equations>()
        };
        let mut effects = match program.form() {
            _ if self.meter.spend(before.iter().map(|(_, e)| e.extent().size).sum()).is_none() => {
                vec![]
            }
            P::Assign(name, value) => vec![then(&[(name.clone(), value.clone())])],
            P::Dual(game) => self.effects(game, before),
            P::Test(condition) => self.at_bounds(condition, before),
            P::Ode(equations, domain) => {
                self.flows(equations, domain).iter().map(|to| then(to)).collect()
            }
            P::Sequence(a, b) => {
                self.effects(a, before).iter().flat_map(|middle| self.effects(b, middle)).collect()
            }
            P::Choice(a, b) => [self.effects(a, before), self.effects(b, before)].concat(),
            _ => vec![before.clone()],
        };
        effects = distinct(effects);
        effects.truncate(MOST_PATHS);
        effects
    }

    /// After a test, a variable that it bounds by a constant may stand at that bound.
    fn at_bounds(&self, condition: &Formula, before: &Equations) -> Vec<Equations> {
        let bounded =
            literals(condition).into_iter().flat_map(|(_, a, b)| [(a.clone(), b.clone()), (b, a)]);
        let at_bound = bounded.filter_map(|(variable, bound)| match variable.kind() {
            T::Var(name) if before.iter().all(|(x, _)| x != name) => {
                Some([before.clone(), vec![(name.clone(), along(before, &bound))]].concat())
            }
            _ => None,
        });
        [before.clone()].into_iter().chain(at_bound).collect()
    }

    /// The solution at each time at which it leaves the domain, and at time 1.
    fn flows(&self, equations: &Equations, domain: &Formula) -> Vec<Equations> {
        let line = |(x, rate): &(Name, Term)| {
            (x.clone(), Term::var(x).plus(&rate.times(&Term::var(&self.time))))
        };
        let tangent = || self.is_rough.then(|| equations.iter().map(line).collect());
        let Some(solution) = solve(equations, &self.time, self.meter).or_else(tangent) else {
            return Vec::new();
        };
        let exit = |(_, a, b): (_, Term, Term)| {
            root(&along(&solution, &a.minus(&b)), &self.time, self.meter)
        };
        let durations = literals(domain).into_iter().filter_map(exit).chain([Term::natural(1)]);
        let after = |duration: Term| {
            solution.iter().map(|(x, e)| (x.clone(), e.substitute(&self.time, &duration))).collect()
        };
        durations.map(after).collect()
    }
}
