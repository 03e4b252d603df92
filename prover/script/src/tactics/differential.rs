//! Differential equations.

use super::Form::{At, Nothing, Search, Split, Strategy};
use super::{Step, Table};
use crate::interpreter::{Interpreter, Outcome};
use crate::syntax::Call;
use crate::tasks::Purpose;
use crate::tree::Id;
use dlcert_goal::{Derivation, Derived, Goal, Label, Position};
use dlcert_tactics::conditional::conditional_invariant;
use dlcert_tactics::derivatives::{induction_rule, invariant};
use dlcert_tactics::differential::{Flow, differential_cut, refine, start, weaken, weaken_keeping};
use dlcert_tactics::ghosts::ghost;
use dlcert_tactics::propositional::{cut, obligation};
use dlcert_tactics::rewrite::axioms;
use dlcert_tactics::solving::solve;
use dlcheck::sequent::Side::Right;
use dlcheck::syntax::{Formula, Term};

pub(super) const TABLE: Table = &[
    ("dC diffCut", Split(Some(Right), |it| cuts(it, &|goal| Ok(goal.into())))),
    ("diffInvariant", At(Right, |it| cuts(it, &by_induction))),
    ("dR", Split(Some(Right), |it| refine(it.goal, it.at, &it.formula(0)?))),
    (
        "compatCut",
        Split(Some(Right), |it| cut(it.goal, &Flow::of(&it.part()?)?.always(&it.formula(0)?))),
    ),
    ("dW diffWeaken", At(Right, |it| weaken(it.goal, it.at))),
    ("dWplus", At(Right, |it| weaken_keeping(it.goal, it.at, it.arithmetic()))),
    ("DW", At(Right, |it| it.by_law(axioms::domain_assumed))),
    ("diffUnpackEvolDomain", At(Right, |it| start(it.goal, it.at))),
    ("dI dIClose diffInd DI dbx", Strategy(or_search)),
    ("dIRule", Split(Some(Right), |it| induction_rule(it.goal, it.at))),
    ("Dassignb derive", Nothing),
    ("dG", At(Right, add_ghost)),
    ("solve", At(Right, |it| solve(it.goal, it.at, false, it.arithmetic()))),
    ("solveEnd", At(Right, |it| solve(it.goal, it.at, true, it.arithmetic()))),
    ("ODE", Strategy(|it, call, id| it.ode(call, id))),
    ("ODEinv odeInvC barrier dRI dCClosure", Search),
    (
        "stabilityCLF stabilityStateMLF stabilityTimeMLF",
        Strategy(|it, call, id| it.lyapunov(call, id)),
    ),
    (
        "attractivityCLF attractivityStateMLF attractivityTimeMLF",
        Strategy(|it, call, id| it.lyapunov(call, id)),
    ),
];

/// Cuts in each formula of a list. `show` gets each "Show", whose last alternative is the box.
fn cuts(step: &Step, show: &dyn Fn(Goal) -> Derived) -> Derived {
    fn next(
        step: &Step,
        goal: Goal,
        at: &Position,
        facts: &[Formula],
        show: &dyn Fn(Goal) -> Derived,
    ) -> Derived {
        let Some((fact, rest)) = facts.split_first() else { return Ok(goal.into()) };
        step.with_old(goal, at, fact, &|goal, at, fact| {
            let depth = goal.trail.len();
            differential_cut(goal, at, fact)?.then(|mut goal| match goal.trail.get(depth) {
                Some(Label::Word(word)) if word == "Show" => show(goal),
                _ => {
                    if step.call.name == "diffInvariant" {
                        goal.trail.truncate(depth);
                    }
                    next(step, goal, at, rest, show)
                }
            })
        })
    }
    Flow::of(&step.part()?)?;
    next(step, step.goal.clone(), step.at, &step.interpreter.reader.formulas(step.text(0)?)?, show)
}

fn by_induction(goal: Goal) -> Derived {
    invariant(&goal, &goal.last(Right), &Term::natural(0)).or_else(|_| obligation(goal))
}

/// `dI`, or `dbx` with its cofactor. Where the checker has no derivative, or the cofactor has to be
/// found, it is a task for the search.
fn or_search(interpreter: &mut Interpreter, call: &Call, id: Id) -> Outcome {
    let derivation =
        interpreter.at_position(call, interpreter.goal(id), Right, |step| -> Derived {
            let cofactor = if step.call.name == "dbx" { step.term(0)? } else { Term::natural(0) };
            invariant(step.goal, step.at, &cofactor)
        });
    let derivation: Derivation = match derivation {
        Ok(derivation) => derivation,
        Err(_) => {
            interpreter.at_position(call, interpreter.goal(id), Right, |step| {
                Flow::of(&step.part()?).map(|_| step.goal.clone().into())
            })?;
            return interpreter.automate(call, id, Purpose::Search);
        }
    };
    interpreter.derived(call, id, derivation)
}

fn add_ghost(step: &Step) -> Derived {
    let rates = step.interpreter.reader.equations(&step.text(0)?.content)?;
    ghost(
        step.goal,
        step.at,
        &rates,
        step.optional(1, Step::formula)?.as_ref(),
        step.arithmetic().meter,
    )
}

/// The axiom DCC, for `[ODE](A -> B)`. The checker cannot split a run where `A` ends, so the
/// implication is shown invariant as a whole, and the script's two branches are not needed.
pub(super) fn conditional_cut(interpreter: &mut Interpreter, call: &Call, id: Id) -> Outcome {
    let derivation = interpreter.at_position(call, interpreter.goal(id), Right, |step| {
        conditional_invariant(step.goal, step.at, step.arithmetic())
    })?;
    interpreter.derived(call, id, derivation)
}
