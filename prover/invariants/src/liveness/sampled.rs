//! Variants of a loop that runs a plant: every round either arrives, or comes closer by a step.

use super::bounds::Region;
use super::stages::leads;
use crate::instances::root;
use crate::loops::Loop;
use crate::loops::variants::{first_order_gains, first_value};
use dlcert_algebra::Meter;
use dlcert_algebra::normal::normal_form;
use dlcert_algebra::shape::{
    conditions, conjunction, conjuncts, distinct, is_modal, literals, statements,
};
use dlcert_tactics::derivatives::rate_of;
use dlcert_tactics::differential::Flow;
use dlcert_tactics::invariance::history::replace_old;
use dlcert_tactics::names::word;
use dlcert_tactics::solution::along;
use dlcheck::syntax::Relation::{Eq, Ge, Gt, Le};
use dlcheck::syntax::{Equations, Formula, Name, Program, Term, TermKind as T};

/// So many of the closest guesses at a step are tried, and then these shares of a period.
const CLOSE_STEPS: usize = 3;
const SMALL_STEPS: [u32; 2] = [1_000, 1_000_000];
const AMPLE_SPEED: u32 = 1_000;
const FARTHEST_STATES: usize = 2;

/// `lead` is to rise to zero, by `step` in each round. `old(e)` is the first value of `e`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Progress {
    pub lead: Term,
    pub step: Term,
    /// What must hold for a round to make that step.
    pub kept: Formula,
    /// Whether the lead must get past zero.
    is_strict: bool,
    /// What a round would gain on one of its paths, if the plant kept its first rates.
    pub gains: Vec<Term>,
}

impl Progress {
    /// That so many rounds will do.
    pub fn variant(&self, count: &Name) -> Formula {
        let reach = self.lead.plus(&Term::var(count).times(&self.step));
        let reach = reach.compare_zero(if self.is_strict { Gt } else { Ge });
        conjunction(&[conjuncts(&self.kept), vec![reach]].concat())
    }

    /// A number of rounds that is enough at first.
    pub fn rounds(&self) -> Term {
        Term::natural(1).minus(&self.lead).over(&self.step)
    }
}

pub fn guessed_progress(looped: &Loop, meter: &Meter) -> Vec<Progress> {
    let aims = conjuncts(&normal_form(looped.post, true));
    let facts = looped
        .facts()
        .iter()
        .flat_map(|it| conjuncts(&normal_form(it, true)))
        .filter(|it| !is_modal(it))
        .collect::<Vec<_>>();
    let halves = |fact: &Formula| match &literals(fact)[..] {
        [(Eq, a, b)] if looped.changes(a) != looped.changes(b) => {
            vec![a.compare(Ge, b), a.compare(Le, b)]
        }
        _ => vec![fact.clone()],
    };
    let bounds: Vec<Formula> = facts.iter().flat_map(halves).collect();
    let mut found = Vec::new();
    for literal in aims.iter().flat_map(literals) {
        let gaps: Vec<Term> = leads(&literal).into_iter().filter(|it| looped.changes(it)).collect();
        let is_simple = aims.len() == 1 && gaps.len() == 1;
        let hastened = gaps.iter().filter(|_| is_simple).filter_map(|gap| with_speed(looped, gap));
        for (moving, limit) in gaps.iter().map(|gap| (gap.clone(), None)).chain(hastened) {
            let (gains, periods) = first_order_gains(looped, &moving, meter);
            let lead = limit.as_ref().map_or(moving.clone(), |(_, most)| moving.minus(most));
            let mut needed: Vec<Formula> =
                aims.iter().filter(|it| !literals(it).contains(&literal)).cloned().collect();
            needed.extend((literal.0 == Eq || aims.len() > 1).then(|| lead.compare_zero(Le)));
            needed.extend(limit.map(|(speed, most)| speed.compare(Le, &most)));
            let rising = |e: &Term| {
                first_value(e).filter(|_| looped.changes(e)).map(|old| e.compare(Ge, &old))
            };
            let behind: Vec<Formula> = bounds
                .iter()
                .filter(|it| gains.iter().any(|gain| it.any_free(&mut |x| gain.mentions(x))))
                .cloned()
                .collect();
            let singles = behind.iter().chain(&bounds).map(|it| vec![it.clone()]);
            let kept = [Vec::new(), Vec::from_iter(rising(&moving))]
                .into_iter()
                .chain(singles)
                .chain([facts.clone()]);
            for kept in distinct(kept.chain(gains.iter().map(|it| Vec::from_iter(rising(it))))) {
                let known = [&kept[..], &[lead.compare_zero(Le)]].concat();
                let steps = steps(looped, &known, &gains, &periods, meter);
                found.extend(steps.into_iter().map(|step| Progress {
                    lead: lead.clone(),
                    step,
                    kept: conjunction(&[&needed[..], &kept].concat()),
                    is_strict: !matches!(literal.0, Ge | Le | Eq),
                    gains: gains.clone(),
                }));
            }
        }
    }
    distinct(found)
}

/// The gap plus its rate, where the controller only steers that rate's rate. Also gives the rate
/// and an ample bound on it, which the sum must make up for.
fn with_speed(looped: &Loop, gap: &Term) -> Option<(Term, Option<(Term, Term)>)> {
    let flow = |part: &Program| Flow::of(&Formula::boxed(part, looped.post)).ok();
    let flow = statements(looped.body).into_iter().find_map(flow)?;
    let speed = rate_of(&flow, gap).ok()?;
    let is_own = |x: &Name| flow.evolves(x) && !gap.mentions(x);
    let is_steered = speed.any_free(&mut |x| looped.written.contains(x) && !flow.evolves(x));
    (!is_steered && speed.any_free(&mut |x| is_own(x))).then_some(())?;
    let most = Term::new(T::Abs(first_value(&speed)?)).plus(&Term::natural(AMPLE_SPEED));
    Some((gap.plus(&speed), Some((speed, most))))
}

/// For a `threshold` that the loop only tests: values for it, each with a guess that also keeps
/// the test true of the farthest state that the remaining rounds can reach.
pub fn generous(
    looped: &Loop,
    guess: &Progress,
    threshold: &Name,
    count: &Name,
    meter: &Meter,
) -> Vec<(Term, Progress)> {
    let tests = conditions(looped.body).into_iter().flat_map(literals);
    let mut tests =
        tests.filter(|(sign, a, b)| matches!(sign, Ge | Le) && a.minus(b).mentions(threshold));
    let Some((sign, a, b)) = tests.next() else { return Vec::new() };
    let mut states = vec![Equations::new()];
    for x in looped.written.iter().filter(|x| a.minus(&b).mentions(x)) {
        let ahead = |gain: Term| Term::var(x).plus(&Term::var(count).times(&gain));
        let steady = || {
            first_order_gains(looped, &Term::var(x), meter)
                .0
                .into_iter()
                .filter(|it| !looped.changes(it))
        };
        let values = root(&guess.lead, x, meter)
            .map_or_else(|| steady().map(ahead).collect(), |it| vec![it]);
        let longer = |state: &Equations| {
            values
                .iter()
                .map(|it| [state.clone(), vec![(x.clone(), it.clone())]].concat())
                .collect::<Vec<_>>()
        };
        states = states.iter().flat_map(longer).take(FARTHEST_STATES).collect();
    }
    let with_value = |state: &Equations| {
        let (a, b) = (along(state, &a), along(state, &b));
        let value = root(&a.minus(&b), threshold, meter)?.substitute(count, &guess.rounds());
        Some((value, Progress { kept: guess.kept.and(&a.compare(sign, &b)), ..guess.clone() }))
    };
    states.iter().filter_map(with_value).collect()
}

/// A short number costs least, where it will do.
fn steps(
    looped: &Loop,
    known: &[Formula],
    gains: &[Term],
    periods: &[Term],
    meter: &Meter,
) -> Vec<Term> {
    // A name stands for each old value meanwhile, since that is a constant.
    let mut olds: Equations = Vec::new();
    let mut name = |e: &Term| {
        olds.extend(first_value(e).map(|old| (word(&format!("Old_{}", olds.len())), old)));
        olds.last().map_or_else(|| e.clone(), |(name, _)| Term::var(name))
    };
    let known: Vec<Formula> = known.iter().map(|it| replace_old(it, &mut name)).collect();
    let region = Region::new(&known, &looped.written, meter);
    let close =
        gains.iter().flat_map(|gain| region.close_floors(gain).into_iter().take(CLOSE_STEPS));
    let close: Vec<Term> =
        close.filter(|it| !it.variables().is_empty()).map(|it| along(&olds, &it)).collect();
    let small = |share: u32| periods.iter().map(move |period| period.over(&Term::natural(share)));
    distinct(small(SMALL_STEPS[0]).chain(close).chain(small(SMALL_STEPS[1])))
}
