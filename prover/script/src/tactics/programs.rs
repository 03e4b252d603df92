//! Discrete programs, loops and the laws of the modalities.

use super::Form::{At, Split, Strategy};
use super::sequents::double_negation;
use super::{Step, Table};
use crate::interpreter::{Interpreter, Outcome};
use crate::syntax::Call;
use crate::tree::Id;
use dlcert_algebra::shape::modality;
use dlcert_goal::{Derivation, Derived, Failure, Goal, Position, behind_pending};
use dlcert_tactics::equations::remember;
use dlcert_tactics::loops::{convergence, induction, is_loop, monotone};
use dlcert_tactics::names::word;
use dlcert_tactics::programs::{chase, is_unfoldable, unfold};
use dlcert_tactics::propositional::{close, decompose, flatten};
use dlcert_tactics::quantifiers::skolemise;
use dlcert_tactics::rewrite::axioms;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F, ProgramForm as P};

pub(super) const TABLE: Table = &[
    ("composeb composed", At(Right, |it| operator(it, |kind| matches!(kind, P::Sequence(..))))),
    ("choiceb choiced", At(Right, |it| operator(it, |kind| matches!(kind, P::Choice(..))))),
    ("testb testd", At(Right, |it| operator(it, |kind| matches!(kind, P::Test(_))))),
    ("randomb randomd", At(Right, |it| operator(it, |kind| matches!(kind, P::AssignAny(_))))),
    ("dualDirectb dualDirectd", At(Right, other_player)),
    ("dualb duald", At(Right, other_player_negated)),
    ("iterateb iterated", At(Right, |it| operator(it, |kind| matches!(kind, P::Loop(_))))),
    (
        "assignb assignd assignEquality assignbeq",
        At(Right, |it| operator(it, |kind| matches!(kind, P::Assign(..)))),
    ),
    ("boxAnd diamondOr", At(Right, |it| it.by_law(axioms::distribution))),
    ("box diamond", At(Right, |it| it.by_law(axioms::from_dual))),
    ("boxd diamondd", At(Right, |it| it.by_law(axioms::to_dual))),
    ("GV abstractionb V", At(Right, |it| it.by_law(|part| axioms::abstraction(it.goal, part)))),
    ("boxTrue", At(Right, box_true)),
    ("useAt", Strategy(use_axiom)),
    ("unfold", Strategy(|it, call, id| it.unfold(call, id))),
    ("chase", At(Right, |it| chase(it.goal.clone(), it.at))),
    ("chaseAt", At(Right, |it| chase_onward(it.goal.clone(), it.at))),
    ("discreteGhost", At(Right, ghost)),
    ("loop", Split(Some(Right), |it| flat(it, &induction_with_constants))),
    ("loopRule", Split(Some(Right), |it| induction(it.goal, it.at, &it.formula(0)?, false))),
    ("throughout", Split(Some(Right), |it| flat(it, &throughout))),
    ("con", Split(Some(Right), converge)),
    (
        "MR generalize",
        Split(Some(Right), |it| it.with_old(it.goal.clone(), it.at, &it.formula(0)?, &monotone)),
    ),
];

fn operator(step: &Step, fits: fn(&P) -> bool) -> Derived {
    step.require(modality(&step.part()?).is_some_and(|(program, _)| fits(program.form())))?;
    unfold(step.goal, step.at)
}

fn other_player(step: &Step) -> Derived {
    operator(step, |kind| matches!(kind, P::Dual(_)))
}

/// `![a]!P` for `[{a}^@]P`, and `!<a>!P` for `<{a}^@>P`.
fn other_player_negated(step: &Step) -> Derived {
    other_player(step)?.then(|goal| {
        let law = axioms::to_dual(&goal.formula(step.at)?);
        law.ok_or_else(|| Failure::inapplicable("it has no program"))?.apply(&goal, step.at)
    })
}

fn box_true(step: &Step) -> Derived {
    let rewritten = step.by_law(|part| axioms::abstraction(step.goal, part))?;
    rewritten.then(|goal| close(&goal).or(Ok(goal.into())))
}

/// Takes the flat steps, and then runs a rule for loops with the last argument.
fn flat(step: &Step, rule: &dyn Fn(&Goal, &Position, &Formula) -> Derived) -> Derived {
    let (target, formula) = (step.goal.top(step.at)?, step.formula(step.last())?);
    flatten(step.goal.clone(), &|_| true)?.then(|goal| {
        let mut loops = goal
            .on(Right)
            .filter(|(_, it)| *it == target || is_loop(it) && !goal.alternatives.contains(target));
        let (at, _) =
            loops.next().ok_or_else(|| Failure::inapplicable("it has no loop in front"))?;
        step.with_old(goal.clone(), &at, &formula, rule)
    })
}

/// Scripts expect no constant facts in the rounds of a game. They are only hidden there.
fn induction_with_constants(goal: &Goal, at: &Position, invariant: &Formula) -> Derived {
    let target = goal.meaning(&goal.formula(at)?);
    induction(goal, at, invariant, !modality(&target).is_some_and(|(it, _)| it.is_game()))
}

fn converge(step: &Step) -> Derived {
    let counter = if step.call.texts.len() > 1 { step.name(0)? } else { word("v") };
    flat(step, &|goal, at, variant| convergence(goal, at, &counter, variant))
}

/// Induction, with the invariant also between the parts of the body.
fn throughout(goal: &Goal, at: &Position, invariant: &Formula) -> Derived {
    fn between(goal: Goal, invariant: &Formula) -> Derived {
        let at = Position::new(Right, 0);
        match modality(&goal.formula(&at)?).map(|(program, _)| program.form()) {
            Some(P::Sequence(..)) => unfold(&goal, &at)?
                .then(|goal| monotone(&goal, &at, invariant))?
                .then(|mut goal| {
                    goal.trail.pop();
                    between(goal, invariant)
                }),
            _ => Ok(goal.into()),
        }
    }
    let premises = induction(goal, at, invariant, true)?;
    premises
        .cases(|number, goal| if number == 1 { between(goal, invariant) } else { Ok(goal.into()) })
}

fn ghost(step: &Step) -> Derived {
    let name = step.optional(1, Step::name)?;
    remember(
        step.goal,
        step.at,
        &step.term(0)?,
        name.as_ref(),
        step.arithmetic(),
        &mut |goal, _, _| Ok(goal.into()),
    )
}

/// `chase`, but on a whole formula it also takes the steps that do not split.
fn chase_onward(goal: Goal, at: &Position) -> Derived {
    let part = goal.formula(at)?;
    if !at.is_top() || is_unfoldable(&goal, &part) || matches!(part.kind(), F::Not(_)) {
        return chase(goal, at);
    }
    let (step, added): (Derivation, &[(_, usize)]) = match (at.side, behind_pending(&part).kind()) {
        (Right, F::Forall(..)) => {
            return skolemise(&goal, at, None)?.then(|goal| chase_onward(goal, at));
        }
        (Left, F::Exists(..)) => (skolemise(&goal, at, None)?, &[(Left, 0)]),
        (Right, F::Imply(..)) => (decompose(&goal, at)?, &[(Left, 0), (Right, 0)]),
        (Right, F::Or(..)) => (decompose(&goal, at)?, &[(Right, 0), (Right, 1)]),
        (Left, F::And(..)) => (decompose(&goal, at)?, &[(Left, 0), (Left, 1)]),
        _ => return Ok(goal.into()),
    };
    step.then(|goal| {
        let places: Vec<Position> = added
            .iter()
            .map(|(side, back)| Position::new(*side, goal.last(*side).index - back))
            .collect();
        places.iter().try_fold(Derivation::from(goal), |so_far, at| {
            so_far.then(|goal| chase_onward(goal, at))
        })
    })
}

/// The second argument says which side of the axiom the formula is.
fn use_axiom(interpreter: &mut Interpreter, call: &Call, id: Id) -> Outcome {
    if call.texts.first().is_some_and(|name| name.content.starts_with("DCC")) {
        return super::differential::conditional_cut(interpreter, call, id);
    }
    let derivation = interpreter.at_position(call, interpreter.goal(id), Right, |step| {
        let is_right_side = step.call.texts.get(1).is_some_and(|key| key.content == "1");
        match step.text(0)?.content.as_str() {
            "[] box" | "<> diamond" if is_right_side => step.by_law(axioms::to_dual),
            "[] box" | "<> diamond" => step.by_law(axioms::from_dual),
            "DW differential weakening" => step.by_law(axioms::domain_assumed),
            "!! double negation" => double_negation(step, is_right_side),
            "<*> merge" => step.by_law(axioms::loop_doubled),
            other => {
                Err(Failure::inapplicable(format!("dlcert does not derive the axiom \"{other}\"")))
            }
        }
    })?;
    interpreter.derived(call, id, derivation)
}
