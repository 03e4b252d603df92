//! Diamonds of ODEs. Each rule assumes that the flow never gets there, and shows that it would
//! then stay bounded for ever, clock and all, which `ode_exists` denies.

pub mod boxes;
pub mod estimates;
pub mod growth;
pub mod refinement;
pub mod rounds;
pub mod schemas;

use crate::assignment::with_values;
use crate::differential::Flow;
use crate::equations::name_value;
use crate::lemmas::{assume, decompose, exchange, identity, routine, step};
use crate::loops::require_goal;
use crate::propositional::flatten;
use boxes::{Ode, by_contradiction};
use dlcert_algebra::shape::distinct;
use dlcert_arithmetic::Arithmetic;
use dlcert_formats::Proof;
use dlcert_goal::{Derivation, Derived, Failure, Goal, Position, Principal, fresh_name};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::Relation::{Eq, Le, Lt};
use dlcheck::syntax::{Equations, Formula, Name, Term};

/// A diamond that is a whole alternative, as the checker sees it.
pub fn to_reach(goal: &Goal, at: &Position) -> Result<Flow, Failure> {
    let flow = Flow::of(&goal.meaning(&goal.formula(at)?))?;
    require_goal(at, !flow.is_box, "a diamond")?;
    Ok(flow)
}

/// The first variable whose rate is the numeral 1.
pub fn clock_of(equations: &Equations) -> Option<&Name> {
    equations.iter().find(|(_, rate)| *rate == Term::natural(1)).map(|(clock, _)| clock)
}

/// Leaves the goal as it is if the ODE has a clock, and else adds one. Also gives the clock.
pub fn with_clock(goal: &Goal, at: &Position) -> Result<(Derivation, Name), Failure> {
    if let Some(clock) = clock_of(&to_reach(goal, at)?.equations) {
        return Ok((goal.clone().into(), clock.clone()));
    }
    let clock = fresh_name("time", &goal.whole_sequent());
    Ok((add_clock(goal, at, &clock)?, clock))
}

/// Leaves `G, t=0 |- <{D, t'=1 & Q}>P`, for a new name `t`.
pub fn add_clock(goal: &Goal, at: &Position, clock: &Name) -> Derived {
    let tick = [(clock.clone(), Term::natural(1))];
    name_value(goal, clock, &Term::natural(0))?
        .then(|goal| with_equations(&goal, at, |own| [&own[..], &tick].concat()))
}

/// Leaves the diamond with more equations, whose variables it does not mention.
pub fn with_equations(
    goal: &Goal,
    at: &Position,
    longer: impl Fn(&Equations) -> Equations,
) -> Derived {
    with_values(goal, at, &mut |goal| {
        let (flow, shown) = (to_reach(&goal, at)?, Flow::of(goal.top(at)?)?);
        let all = longer(&shown.equations);
        if distinct(all.iter().map(|(x, _)| x)).len() < all.len() {
            return Err(Failure::inapplicable("a variable would have two equations"));
        }
        let new = Ode(&all).eventually(&shown.domain, &shown.post);
        let (ode, reached) = (Ode(&flow.equations), goal.meaning(&new));
        let never = ode.assumed(&flow.domain, &flow.post.negation())?;
        let never = ode.lifted(&never, Ode(&Flow::of(&reached)?.equations))?;
        let refuted = step(Rule::Dual(Left.of(&reached)), [never.proof])?;
        exchange(
            &goal,
            at,
            &new,
            by_contradiction(&ode.eventually(&flow.domain, &flow.post), refuted)?,
        )
    })
}

/// How long a flow runs, and what holds meanwhile.
pub struct Run<'r> {
    pub clock: &'r Name,
    /// The clock's last value. No variable of the ODE occurs in it, nor in the bound.
    pub end: &'r Term,
    pub bound: &'r Term,
    pub tube: &'r Formula,
}

/// ```text
///  G |- t <= end             C, t <= end, tube |- Q & bounded
///  G |- [{D & t <= end}]tube      C, tube, t = end |- P
/// ------------------------------------------------------------
///                       G |- <{D & Q}>P
/// ```
/// The premises come column by column. `bounded` is [`Ode::bounded_by`] the bound, and `P` may have
/// modalities.
pub fn run_until(goal: &Goal, at: &Position, run: &Run, arithmetic: &Arithmetic) -> Derived {
    with_values(goal, at, &mut |goal| {
        let flow = to_reach(&goal, at)?;
        let (ode, free, time) = (Ode(&flow.equations), Formula::truth(true), Term::var(run.clock));
        let [early, in_time, due] = [Lt, Le, Eq].map(|relation| time.compare(relation, run.end));
        let bounded = ode.bounded_by(run.bound)?;
        let tube = ode.assumed(&in_time, run.tube)?;
        let safe = ode.assumed(&in_time.and(run.tube), &flow.domain.and(&bounded))?;
        let arrives = ode.assumed(run.tube, &due.implies(&flow.post))?;
        let never = ode.assumed(&flow.domain, &flow.post.negation())?;

        let order = [implication(arithmetic, &in_time, &early.or(&due))?];
        let kept = ode.follows(&in_time, &early, &[&tube, &safe, &arrives, &never], &order)?;
        let always_early = ode.enclosed(&kept, identity(&in_time)?)?;
        let order = [implication(arithmetic, &early, &in_time)?];
        let stays = ode.follows(&free, &bounded, &[&always_early, &tube, &safe], &order)?;
        let refuted = ode.never_stays(run.bound, &stays)?;
        let lemma = by_contradiction(&ode.eventually(&flow.domain, &flow.post), refuted)?;

        let boxes = [&tube, &safe, &arrives].map(|it| ode.always(&it.domain, &it.post));
        let premises = [&[in_time.clone()][..], &boxes].concat();
        by_premises(&goal, at, &premises, lemma)?.cases(|number, goal| {
            if number < 2 {
                return Ok(goal.into());
            }
            let weakened = Rule::OdeWeaken(goal.top(at)?.clone());
            let is_ours = |it: &Formula| *it == safe.domain || *it == arrives.post;
            goal.apply(&weakened, Principal::Replaced(at))?.then(|goal| flatten(goal, &is_ours))
        })
    })
}

/// `from -> to` with its proof, for arithmetic that needs no context.
pub fn implication(
    arithmetic: &Arithmetic,
    from: &Formula,
    to: &Formula,
) -> Result<(Formula, Proof), Failure> {
    let (whole, proof) = (from.implies(to), routine(arithmetic, [Left.of(from), Right.of(to)])?);
    Ok((whole.clone(), decompose(Right, &whole, [proof])?))
}

/// One goal for each premise, in the place of the alternative that the lemma shows from them.
pub(crate) fn by_premises(
    goal: &Goal,
    at: &Position,
    premises: &[Formula],
    lemma: Proof,
) -> Derived {
    let Some((first, rest)) = premises.split_first() else { return goal.closed_by(lemma) };
    goal.apply(&Rule::Cut(first.clone()), Principal::Kept)?.cases(|number, mut goal| {
        if number == 0 {
            goal.alternatives.swap_remove(at.index);
            return Ok(goal.into());
        }
        let shown = goal.last(Left);
        let mut goal = goal.hiding(&shown);
        goal.hidden = distinct(goal.hidden);
        by_premises(&goal, at, rest, lemma.clone())
    })
}

/// The box of an ODE with no assignment pending in front of it, as the checker sees it.
fn assumed_box(goal: &Goal, formula: &Formula) -> Option<Flow> {
    let meaning = goal.meaning(formula);
    Flow::of(&meaning).ok().filter(|it| it.always(&it.post) == meaning)
}

/// Restates for the ODE at `at` each assumed box about some of its equations.
pub fn with_assumed_boxes(goal: Goal, at: &Position) -> Derived {
    let own = Flow::of(&goal.meaning(&goal.formula(at)?))?;
    let lifted = |assumed: &Formula| {
        let flow = assumed_box(&goal, assumed)?;
        let is_part = flow.equations.iter().all(|it| own.equations.contains(it));
        (is_part && flow.equations != own.equations).then_some(())?;
        let (ode, longer) = (Ode(&flow.equations), Ode(&own.equations));
        let lifted = ode.lifted(&ode.assumed(&flow.domain, &flow.post).ok()?, longer).ok()?;
        Some((longer.always(&flow.domain, &flow.post), lifted.proof))
    };
    let all: Vec<_> = goal.assumptions.iter().filter_map(lifted).collect();
    all.iter().try_fold(Derivation::from(goal), |so_far, (formula, lemma)| {
        so_far.then(|goal| assume(&goal, formula, lemma.clone()))
    })
}
