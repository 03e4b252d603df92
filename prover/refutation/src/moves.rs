//! How a formula of a sequent is taken apart along one run. The search for a run and the proof
//! that follows it make the same moves.

use dlcert_algebra::Meter;
use dlcert_algebra::shape::{is_modal, modality, names};
use dlcert_arithmetic::has_builtin;
use dlcert_goal::{subgoals, unused_name};
use dlcert_tactics::solution::solve;
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{
    Equations, Formula, FormulaKind as F, Name, Program, ProgramForm as P, Relation, Term,
};

/// The target of a move is to be true if it is on the right, and false if it is on the left.
pub enum Move {
    /// A first-order condition.
    Condition,
    /// It speaks of all values or all runs, so that no single run can show it.
    Universal,
    /// Rules in a row. One formula from each premise of the last must be shown.
    Rules(Vec<Rule>),
    /// A quantifier that needs one value.
    Instance(Name),
    /// A program that changes the state in one go, and what is to hold after it.
    Step(Action, Formula),
}

pub enum Action {
    Assign(Name, Term),
    AssignAny(Name),
    /// The rule is the `ode_solve` that gives this solution.
    Flow {
        solution: Equations,
        time: Name,
        domain: Formula,
        rule: Rule,
    },
}

impl Move {
    pub fn of(target: &Signed, meter: &Meter) -> Move {
        let formula = &target.formula;
        match (target.side, formula.kind()) {
            _ if !is_modal(formula) => Move::Condition,
            (Right, F::Forall(..)) | (Left, F::Exists(..)) => Move::Universal,
            (_, F::Forall(x, _) | F::Exists(x, _)) => Move::Instance(x.clone()),
            (_, F::Box(program, post) | F::Diamond(program, post)) => {
                Move::of_modality(target, program, post, meter)
            }
            _ => Move::Rules(vec![Rule::Decompose(target.clone())]),
        }
    }

    fn of_modality(target: &Signed, program: &Program, post: &Formula, meter: &Meter) -> Move {
        let needs_one_run =
            (target.side == Right) == matches!(target.formula.kind(), F::Diamond(..));
        let dual = Move::Rules(vec![Rule::Dual(target.clone())]);
        match (target.side, program.form()) {
            (_, P::AssignAny(_) | P::Ode(..) | P::Loop(_)) if !needs_one_run => Move::Universal,
            (side, P::Ode(..)) => match (side, Action::flow(&target.formula, meter)) {
                (Right, Some(flow)) => Move::Step(flow, post.clone()),
                // Without a solution, only the run that stops at once is known to exist.
                (Left, None) => Move::split_after(Rule::OdeStart(target.clone())),
                _ => dual,
            },
            (Left, _) => dual,
            // No state of fractions holds such a value, so the rest is one claim.
            (Right, P::Assign(_, value)) if has_builtin(&value.compare_zero(Relation::Eq)) => {
                Move::Universal
            }
            (Right, P::Assign(x, value)) => {
                Move::Step(Action::Assign(x.clone(), value.clone()), post.clone())
            }
            (Right, P::AssignAny(x)) => Move::Step(Action::AssignAny(x.clone()), post.clone()),
            (Right, P::Sequence(..) | P::Dual(_)) => {
                Move::Rules(vec![Rule::Unfold(target.clone(), target.formula.clone())])
            }
            (Right, _) => Move::split_after(Rule::Unfold(target.clone(), target.formula.clone())),
        }
    }

    /// A rule, and the one for the connective that it makes.
    fn split_after(rule: Rule) -> Move {
        match sole_result(&rule) {
            Some(result) => Move::Rules(vec![rule, Rule::Decompose(result)]),
            None => Move::Universal,
        }
    }
}

impl Action {
    /// `None` unless the modality's program is an ODE with a polynomial solution.
    pub fn flow(formula: &Formula, meter: &Meter) -> Option<Action> {
        let P::Ode(equations, domain) = modality(formula)?.0.form() else { return None };
        let used = names(formula);
        let [time, moment] = ["time", "moment"].map(|stem| unused_name(stem, |x| used.contains(x)));
        let solution = solve(equations, &time, meter)?;
        let (within, modality) = (Right.of(formula), formula.clone());
        let rule = Rule::OdeSolve {
            within,
            modality,
            time: time.clone(),
            moment,
            solution: solution.clone(),
        };
        Some(Action::Flow { solution, time, domain: domain.clone(), rule })
    }
}

/// What a rule adds to each of its premises.
pub fn premises(rule: &Rule) -> Option<Vec<Sequent>> {
    subgoals(&Sequent::default(), rule).ok()
}

/// The formula that a rule with one premise makes of its principal formula.
pub fn sole_result(rule: &Rule) -> Option<Signed> {
    premises(rule)?.pop()?.0.pop()
}

/// Whether the move on this target chooses between leaving a loop and running its body.
pub fn is_loop(target: &Signed) -> bool {
    matches!((target.side, target.formula.kind()), (Right, F::Diamond(program, _)) if matches!(program.form(), P::Loop(_)))
}
