//! Rewriting a loop-free formula into a first-order one, in any position of a sequent.

use crate::solution::solve;
use dlcert_algebra::Meter;
use dlcert_algebra::shape::{children, modality, names, subformulas};
use dlcert_formats::Proof;
use dlcert_goal::{Attempt, extended, stuck, subgoals, unused_name};
use dlcheck::Rule;
use dlcheck::sequent::{Sequent, Side, Signed};
use dlcheck::syntax::{Formula, FormulaKind as F, ProgramForm as P};

/// Choices copy what follows them, so a formula can double with each.
const LARGEST_FORMULA: u64 = 50_000;

/// Equivalences that lead from one formula to another with fewer modalities.
pub struct Elimination {
    source: Signed,
    steps: Vec<Rule>,
    pub result: Signed,
}

impl Elimination {
    /// Unfolds programs and solves ODEs, innermost first. Loops stay, as do ODEs with no polynomial
    /// solution and assignments in front of a quantifier that would capture them.
    pub fn of(source: &Signed, meter: &Meter) -> Elimination {
        let (mut steps, mut result) = (Vec::new(), source.clone());
        while let size @ ..LARGEST_FORMULA = result.formula.extent().size
            && meter.spend(size).is_some()
            && let Some((rule, next)) = innermost_step(&result, &result.formula, meter)
        {
            steps.push(rule);
            result = next;
        }
        Elimination { source: source.clone(), steps, result }
    }

    /// Proves `goal`, given a way to prove it with the result in place of the source.
    pub fn apply(&self, goal: &Sequent, close: impl FnOnce(Sequent) -> Attempt) -> Attempt {
        let rest = goal.0.iter().filter(|signed| **signed != self.source).cloned().collect();
        let proof = close(extended(&Sequent(rest), [self.result.clone()]))?;
        let step = |proof, rule: &Rule| Proof::infer(rule.clone(), vec![proof]);
        self.steps.iter().rev().try_fold(proof, step).map_err(|reason| stuck(goal, reason))
    }
}

/// An equivalent formula with no modality and no quantifier, if unfolding gives one.
pub fn plain_precondition(formula: &Formula, meter: &Meter) -> Option<Formula> {
    let result = Elimination::of(&Side::Right.of(formula), meter).result.formula;
    let is_plain = |part: &&Formula| {
        !matches!(part.kind(), F::Forall(..) | F::Exists(..) | F::Box(..) | F::Diamond(..))
    };
    subformulas(&result).iter().all(is_plain).then_some(result)
}

fn innermost_step(within: &Signed, part: &Formula, meter: &Meter) -> Option<(Rule, Signed)> {
    let below = children(part).into_iter().find_map(|child| innermost_step(within, child, meter));
    below.or_else(|| {
        let rule = match modality(part)?.0.form() {
            P::Loop(_) => return None,
            P::Ode(..) => solving_rule(within, part, &Sequent::default(), meter)?,
            _ => Rule::Unfold(within.clone(), part.clone()),
        };
        let next = subgoals(&Sequent::default(), &rule).ok()?.pop()?.0.pop()?;
        (next != *within).then_some((rule, next))
    })
}

/// The rule that solves the ODE of `part`, with names for time that are new to `context` too.
pub fn solving_rule(
    within: &Signed,
    part: &Formula,
    context: &Sequent,
    meter: &Meter,
) -> Option<Rule> {
    let P::Ode(equations, _) = modality(part)?.0.form() else { return None };
    let used = names(&within.formula);
    let taken = |name: &_| {
        used.contains(name) || context.0.iter().any(|signed| signed.formula.mentions(name))
    };
    let (time, moment) = (unused_name("time", taken), unused_name("moment", taken));
    let solution = solve(equations, &time, meter)?;
    Some(Rule::OdeSolve { within: within.clone(), modality: part.clone(), time, moment, solution })
}
