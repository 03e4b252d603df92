//! Replacing an ODE by its solution, in the shape and with the names that scripts expect.

use crate::assignment::{Earlier, assign, settle, swap};
use crate::differential::Flow;
use crate::lemmas::{decompose, identity, routine};
use crate::names::{fresh, word};
use crate::quantifiers::instantiate;
use crate::rewrite::axioms::by_connectives;
use crate::rewrite::simplify::{simple_term, simplify};
use crate::rewrite::{Rewrite, is_to_be_shown};
use crate::solution::solve as polynomial_solution;
use dlcert_algebra::shape::names;
use dlcert_algebra::{Atoms, Meter, Rational};
use dlcert_arithmetic::Arithmetic;
use dlcert_goal::{Derivation, Derived, Failure, Goal, Part, Position, Principal, behind_pending};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, ProgramForm as P, Term};

/// Leaves `\forall t_ (t_ >= 0 -> \forall s_ (0 <= s_ & s_ <= t_ -> Q(s_)) -> P(t_))`, or its like for a
/// diamond. With `at_end`, a box that is to be shown assumes only `Q(t_)`.
pub fn solve(goal: &Goal, at: &Position, at_end: bool, arithmetic: &Arithmetic) -> Derived {
    let flow = Flow::of(&goal.formula(at)?)?;
    let at_end = at_end && flow.is_box && is_to_be_shown(goal, at)?;
    let (time, moment) = (word("t_"), word("s_"));
    let room =
        [&time, &moment].into_iter().try_fold(Derivation::from(goal.clone()), |so_far, name| {
            so_far.then(|goal| {
                let whole = goal.meaning(goal.top(at)?);
                match whole.mentions(name) || *name == time && names(&whole).contains(name) {
                    true => swap(&goal, name, &fresh(&goal, name)),
                    false => Ok(goal.into()),
                }
            })
        })?;
    let (stays, post) = (at.below(&[0, 1, 0]), at.below(&[0, 1, 1]));
    let simple = |goal: Goal, at: &Position| simplify(&goal, at, &|_| false, arithmetic);
    room.then(|goal| by_rule(goal, at, &time, &moment, arithmetic.meter))?
        .then(|goal| assigned(goal, at, &time, &flow))?
        .then(|goal| settle(goal, at))?
        .then(|goal| simple(goal, &post))?
        .then(|goal| simple(goal, &stays))?
        .then(|goal| match goal.formula(&stays)?.kind() {
            F::True => {
                let rest = at.below(&[0, 1]);
                by_connectives(&goal.formula(&rest)?, &whole_part(&goal, &post)?)
                    .apply(&goal, &rest)
            }
            _ if at_end => instantiate(&goal, &stays, Some(&Term::var(&time)))?
                .then(|goal| without_bounds(&goal, at, arithmetic)),
            _ => Ok(goal.into()),
        })
}

fn whole_part(goal: &Goal, at: &Position) -> Result<Formula, Failure> {
    goal.part(at)?.into_formula().ok_or_else(|| Failure::inapplicable("no formula stands there"))
}

/// Drops `0 <= t_ & t_ <= t_`, which follows from `t_ >= 0`.
fn without_bounds(goal: &Goal, at: &Position, arithmetic: &Arithmetic) -> Derived {
    let (future, stays) = (goal.formula(&at.below(&[0, 0]))?, at.below(&[0, 1, 0]));
    let (bounded, domain) = (goal.formula(&stays)?, whole_part(goal, &stays.below(&[1]))?);
    let lemma = |source: &Formula, target: &Formula| {
        let F::Imply(bounds, _) = source.kind() else { return identity(source) };
        let shown = routine(arithmetic, [Left.of(&future), Right.of(bounds)])?;
        decompose(Left, source, [shown, identity(target)?])
    };
    Rewrite::either_way(&bounded, &domain, lemma).apply(goal, &stays)
}

fn by_rule(goal: Goal, at: &Position, time: &Name, moment: &Name, meter: &Meter) -> Derived {
    let unsolvable = || Failure::inapplicable("the ODE has no polynomial solution");
    let attempt = |goal: &Goal| {
        let modality = goal.formula(at)?;
        let solution = polynomial_solution(&Flow::of(&modality)?.equations, time, meter);
        let solution = solution.ok_or_else(unsolvable)?.into_iter();
        let solution =
            solution.map(|(x, value)| (x, by_falling_powers(&value, time, meter))).collect();
        let (within, time, moment) = (goal.signed(at)?, time.clone(), moment.clone());
        goal.apply(
            &Rule::OdeSolve { within, modality, time, moment, solution },
            Principal::Replaced(at),
        )
    };
    attempt(&goal).or_else(|failure| {
        let rates = Flow::of(&goal.formula(at)?)?;
        let ode = Flow { domain: Formula::truth(true), ..rates }.always(&Formula::truth(true));
        let folded = goal.definitions.used_by(&ode);
        if folded.is_empty() {
            return Err(failure);
        }
        by_rule(goal.clone().expanding(&|name| folded.contains(name)), at, time, moment, meter)
            .map_err(|_| failure)
    })
}

/// `a*(t^2/2) + v*t + x`.
fn by_falling_powers(value: &Term, time: &Name, meter: &Meter) -> Term {
    let (mut atoms, clock) = (Atoms::default(), Term::var(time));
    let var = atoms.intern(&clock);
    let Some(poly) = atoms.expand(value, meter).filter(|it| it.degree_in(var) <= 12) else {
        return value.clone();
    };
    let summands = (0..=poly.degree_in(var)).rev().filter_map(|power| {
        let factorial: u32 = (1..=power).product();
        let factor = poly.coefficient_in(var, power).scaled(&Rational::from(factorial));
        (!factor.is_zero()).then(|| match power {
            0 => atoms.term(&factor),
            1 => atoms.term(&factor).times(&clock),
            _ => atoms.term(&factor).times(&clock.power(power).over(&Term::natural(factorial))),
        })
    });
    summands
        .reduce(|sum, next| sum.plus(&next))
        .map_or_else(|| value.clone(), |it| simple_term(&it, meter))
}

/// Carries out the assignments that the checker's substitution has left before modalities.
fn assigned(goal: Goal, at: &Position, time: &Name, flow: &Flow) -> Derived {
    fn innermost(part: &Part, is_left_over: &dyn Fn(&Formula) -> bool) -> Option<Vec<u8>> {
        let Part::Formula(formula) = part else { return None };
        let below = (0..).zip(part.operands()).find_map(|(step, operand)| {
            Some([vec![step], innermost(&operand?, is_left_over)?].concat())
        });
        below.or_else(|| is_left_over(behind_pending(formula)).then(Vec::new))
    }
    let is_left_over = |formula: &Formula| match formula.kind() {
        F::Box(program, _) if let P::Assign(x, value) = program.form() => {
            flow.evolves(x) && (value.mentions(time) || *value == Term::var(x))
        }
        _ => false,
    };
    match innermost(&goal.part(at)?, &is_left_over) {
        Some(path) => assign(&goal, &at.below(&path), Earlier::SecondFresh)?
            .then(|goal| assigned(goal, at, time, flow)),
        None => Ok(goal.into()),
    }
}
