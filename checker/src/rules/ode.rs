//! Differential equations: domains, ghosts, projections and Darboux inequalities. `D` stands for the equations.

use super::Outcome;
use super::derivative::Derivation;
use super::programs::{constants, open_modality};
use crate::sequent::Context::{self, All};
use crate::sequent::Side::{Left, Right};
use crate::sequent::{Inference, Premise, Signed};
use crate::syntax::Relation::{Eq, Ge, Gt, Le, Lt};
use crate::syntax::{Equations, Formula, FormulaKind as F, Name, Program, ProgramForm as P, Term};
use crate::{Budget, Limit, Reason};
use hashbrown::HashMap;

/// The parts of `[{D & Q}]P` or `<{D & Q}>P`.
pub struct Flow<'a> {
    pub equations: &'a Equations,
    pub domain: &'a Formula,
    pub post: &'a Formula,
    constants: Context,
}

impl<'a> Flow<'a> {
    pub fn of_modality(formula: &'a Formula, budget: &mut Budget) -> Result<Flow<'a>, Reason> {
        let (program, post) = open_modality(formula)?;
        let P::Ode(equations, domain) = program.form() else {
            return Err(Reason::WrongShape("an ODE", formula.clone()));
        };
        Ok(Flow { equations, domain, post, constants: constants(program, budget)? })
    }

    pub fn of_box(formula: &'a Formula, budget: &mut Budget) -> Result<Flow<'a>, Reason> {
        match formula.kind() {
            F::Box(..) => Flow::of_modality(formula, budget),
            _ => Err(Reason::WrongShape("a box", formula.clone())),
        }
    }

    pub fn restricted_to(&self, domain: &Formula) -> Program {
        Program::new(P::Ode(self.equations.clone(), domain.clone()))
    }

    /// The premise `G, Q |- P`.
    pub fn initially(&self) -> Premise {
        All.with([Left.of(self.domain), Right.of(self.post)])
    }

    /// The premise `C, Q |-` with more formulas added, which speaks of every state on the flow.
    pub fn throughout(&self, added: &[Signed]) -> Premise {
        self.constants.with([&[Left.of(self.domain)], added].concat())
    }

    /// The premise `C, Q |- F1 & (F2 & ... true)`.
    pub fn all_throughout(&self, facts: &[Formula], budget: &Budget) -> Result<Premise, Reason> {
        Ok(self.throughout(&[Right.of(&conjunction(facts, budget)?)]))
    }
}

/// `F1 & (F2 & ... true)`
pub fn conjunction(facts: &[Formula], budget: &Budget) -> Result<Formula, Reason> {
    budget.limits.allow(Limit::Nesting, facts.len() as u64)?;
    Ok(facts.iter().rfold(Formula::truth(true), |rest, fact| fact.and(&rest)))
}

/// A flow starts inside its domain, and may stop at once.
/// ```text
///      G, Q |-              G, Q -> P |-
/// -------------------    -------------------
///  G |- [{D & Q}]P        G, [{D & Q}]P |-
/// ```
pub fn ode_start(principal: &Signed, budget: &mut Budget) -> Outcome {
    let flow = Flow::of_box(&principal.formula, budget)?;
    let known = match principal.side {
        Right => flow.domain.clone(),
        Left => flow.domain.implies(flow.post),
    };
    Ok(Inference::new([principal.clone()], [All.with([Left.of(&known)])]))
}

/// ```text
///     C, Q |- P
/// -----------------
///  G |- [{D & Q}]P
/// ```
pub fn ode_weaken(goal: &Formula, budget: &mut Budget) -> Outcome {
    let flow = Flow::of_box(goal, budget)?;
    Ok(Inference::new([Right.of(goal)], [flow.throughout(&[Right.of(flow.post)])]))
}

/// ```text
///  G |- [{D & Q}]R     G |- [{D & Q & R}]P
/// -----------------------------------------
///             G |- [{D & Q}]P
/// ```
pub fn ode_cut(goal: &Formula, r: &Formula, budget: &mut Budget) -> Outcome {
    let flow = Flow::of_box(goal, budget)?;
    let shown = Formula::boxed(&flow.restricted_to(flow.domain), r);
    let used = Formula::boxed(&flow.restricted_to(&flow.domain.and(r)), flow.post);
    Ok(Inference::new([Right.of(goal)], [shown, used].map(|p| All.with([Right.of(&p)]))))
}

/// ```text
///  G |- [{D & Q}]R     G |- [{D & R}]P        G |- [{D & R}]Q     G |- <{D & R}>P
/// -------------------------------------      -------------------------------------
///           G |- [{D & Q}]P                            G |- <{D & Q}>P
/// ```
pub fn ode_refine(goal: &Formula, r: &Formula, budget: &mut Budget) -> Outcome {
    let flow = Flow::of_modality(goal, budget)?;
    let (old, new) = (flow.restricted_to(flow.domain), flow.restricted_to(r));
    let premises = match goal.kind() {
        F::Box(..) => [Formula::boxed(&old, r), Formula::boxed(&new, flow.post)],
        _ => [Formula::boxed(&new, flow.domain), Formula::diamond(&new, flow.post)],
    };
    Ok(Inference::new([Right.of(goal)], premises.map(|p| All.with([Right.of(&p)]))))
}

/// ```text
///  C, Q |- guards of a and b     G |- [{D, y'=a*y + b & Q}]P
/// -----------------------------------------------------------
///                     G |- [{D & Q}]P
/// ```
/// `y` is not free in the goal, `a` or `b`; `G` may fix its first value. The guards make `a` and
/// `b` continuous, so that the ghost lives as long as the flow.
pub fn ode_ghost(goal: &Formula, y: &Name, a: &Term, b: &Term, budget: &mut Budget) -> Outcome {
    let flow = Flow::of_box(goal, budget)?;
    let mut derivation = Derivation::along(flow.equations);
    derivation.lie(a, budget)?;
    derivation.lie(b, budget)?;
    budget.walk(goal)?;
    if goal.mentions(y) || a.mentions(y) || b.mentions(y) {
        return Err(Reason::NotFresh(y.clone()));
    }
    let mut equations = flow.equations.clone();
    equations.push((y.clone(), a.times(&Term::var(y)).plus(b)));
    let haunted = Formula::boxed(&Program::new(P::Ode(equations, flow.domain.clone())), flow.post);
    let guards = flow.all_throughout(&derivation.guards, budget)?;
    Ok(Inference::new([Right.of(goal)], [guards, All.with([Right.of(&haunted)])]))
}

/// ```text
///  C, Q |- R & (d1 = e1 & ... true)     G |- [{x1'=e1, ... & R}]P
/// ----------------------------------------------------------------
///                        G |- [{D & Q}]P
/// ```
/// `D` has an equation `x'=d` for each `x`. Its other variables are not free in the second premise.
pub fn ode_project(goal: &Formula, part: &Formula, budget: &mut Budget) -> Outcome {
    let (flow, projected) = (Flow::of_box(goal, budget)?, Flow::of_box(part, budget)?);
    if flow.post != projected.post {
        return Err(Reason::WrongShape("the goal's postcondition", part.clone()));
    }
    let mut dropped: HashMap<&Name, &Term> = flow.equations.iter().map(|(x, d)| (x, d)).collect();
    let mut facts = vec![projected.domain.clone()];
    for (x, e) in projected.equations {
        facts.push(dropped.remove(x).ok_or(Reason::NoEquation(x.clone()))?.compare(Eq, e));
    }
    budget.walk(part)?;
    if part.any_free(&mut |x| dropped.contains_key(x)) {
        return Err(Reason::WrongShape("a box without the dropped variables", part.clone()));
    }
    let agrees = flow.all_throughout(&facts, budget)?;
    Ok(Inference::new([Right.of(goal)], [agrees, All.with([Right.of(part)])]))
}

/// ```text
///  G, Q |- P     C, Q |- guards of p and g     C, Q, H |- L p >= g*p
/// -------------------------------------------------------------------
///                         G |- [{D & Q}]P
/// ```
/// `P` is an inequality, and `p` is its larger side minus its smaller. The hypothesis `H` is
/// `p > 0` if `P` is strict, and `p < 0` if it is not.
pub fn darboux(goal: &Formula, g: &Term, budget: &mut Budget) -> Outcome {
    let flow = Flow::of_box(goal, budget)?;
    let mut derivation = Derivation::along(flow.equations);
    let (assumed, bounded) = darboux_step(flow.post, g, &mut derivation, budget)?;
    let guards = flow.all_throughout(&derivation.guards, budget)?;
    let step = flow.throughout(&[Left.of(&assumed), Right.of(&bounded)]);
    Ok(Inference::new([Right.of(goal)], [flow.initially(), guards, step]))
}

/// The hypothesis `H` and the bound `L p >= g*p`.
pub fn darboux_step(
    inequality: &Formula,
    g: &Term,
    derivation: &mut Derivation,
    budget: &mut Budget,
) -> Result<(Formula, Formula), Reason> {
    let (p, assumed) = match inequality.kind() {
        F::Compare(Ge, a, b) | F::Compare(Le, b, a) => (a.minus(b), Lt),
        F::Compare(Gt, a, b) | F::Compare(Lt, b, a) => (a.minus(b), Gt),
        _ => return Err(Reason::WrongShape("an inequality", inequality.clone())),
    };
    let bounded = derivation.lie(&p, budget)?.compare(Ge, &g.times(&p));
    derivation.lie(g, budget)?;
    Ok((p.compare_zero(assumed), bounded))
}
