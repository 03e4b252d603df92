//! The calculus. A rule and its arguments give an [`Inference`], which the step must then fit.
//!
//! In the figures, `G` is the rest of the conclusion, on both sides, and `C` is the part of it in
//! which no variable that the program writes is free. `L e` is the Lie derivative of `e`.

mod arithmetic;
pub(crate) mod derivative;
pub(crate) mod logic;
pub(crate) mod ode;
mod programs;
mod real_induction;
mod solution;

use crate::sequent::{Inference, Signed};
use crate::syntax::{Equations, Formula, Name, Term, Witness};
use crate::{Budget, Reason};
pub use real_induction::Chain;

type Outcome = Result<Inference, Reason>;

/// A rule with its arguments. A goal is a formula on the right.
#[derive(Clone, Debug)]
pub enum Rule {
    Identity(Formula),
    Cut(Formula),
    Decompose(Signed),
    Skolem(Signed, Name),
    Instantiate(Signed, Term),
    Swap(Name, Name),
    Leibniz(Name, Term, Formula),
    Define(Term),
    IntermediateValue { variable: Name, polynomial: Term, low: Term, high: Term },
    Arithmetic(Witness),
    Unfold(Signed, Formula),
    Assign(Signed, Name),
    Dual(Signed),
    Vacuous(Formula),
    BoxAnd(Formula),
    Monotone(Formula, Formula),
    Induction(Formula, Formula),
    Convergence(Formula, Name, Formula),
    OdeStart(Signed),
    OdeWeaken(Formula),
    OdeCut(Formula, Formula),
    OdeRefine(Formula, Formula),
    OdeGhost { goal: Formula, ghost: Name, slope: Term, offset: Term },
    OdeSolve { within: Signed, modality: Formula, time: Name, moment: Name, solution: Equations },
    Darboux(Formula, Term),
    RealInduction(Formula, Vec<Chain>),
}

impl Rule {
    /// Checks the side conditions that concern the arguments alone, and says what else must hold.
    pub fn inference(&self, budget: &mut Budget) -> Result<Inference, Reason> {
        match self {
            Rule::Identity(p) => Ok(logic::identity(p)),
            Rule::Cut(p) => Ok(logic::cut(p)),
            Rule::Decompose(p) => logic::decompose(p),
            Rule::Skolem(p, y) => logic::skolem(p, y, budget),
            Rule::Instantiate(p, e) => logic::instantiate(p, e, budget),
            Rule::Swap(x, y) => Ok(logic::swap(x, y)),
            Rule::Leibniz(x, e, p) => logic::leibniz(x, e, p, budget),
            Rule::Define(e) => arithmetic::define(e),
            Rule::IntermediateValue { variable, polynomial, low, high } => {
                arithmetic::intermediate_value(variable, polynomial, low, high, budget)
            }
            Rule::Arithmetic(witness) => arithmetic::arithmetic(witness, budget),
            Rule::Unfold(within, modality) => programs::unfold(within, modality, budget),
            Rule::Assign(p, y) => programs::assign(p, y, budget),
            Rule::Dual(p) => programs::dual(p),
            Rule::Vacuous(goal) => programs::vacuous(goal, budget),
            Rule::BoxAnd(goal) => programs::box_and(goal),
            Rule::Monotone(goal, q) => programs::monotone(goal, q, budget),
            Rule::Induction(goal, j) => programs::induction(goal, j, budget),
            Rule::Convergence(goal, v, j) => programs::convergence(goal, v, j, budget),
            Rule::OdeStart(p) => ode::ode_start(p, budget),
            Rule::OdeWeaken(goal) => ode::ode_weaken(goal, budget),
            Rule::OdeCut(goal, r) => ode::ode_cut(goal, r, budget),
            Rule::OdeRefine(goal, r) => ode::ode_refine(goal, r, budget),
            Rule::OdeGhost { goal, ghost, slope, offset } => {
                ode::ode_ghost(goal, ghost, slope, offset, budget)
            }
            Rule::OdeSolve { within, modality, time, moment, solution } => {
                solution::ode_solve(within, modality, time, moment, solution, budget)
            }
            Rule::Darboux(goal, g) => ode::darboux(goal, g, budget),
            Rule::RealInduction(goal, chains) => {
                real_induction::real_induction(goal, chains, budget)
            }
        }
    }

    /// The rule's name in certificates, in the docs and in the Coq and Isabelle libraries.
    pub fn name(&self) -> &'static str {
        match self {
            Rule::Identity(..) => "identity",
            Rule::Cut(..) => "cut",
            Rule::Decompose(..) => "decompose",
            Rule::Skolem(..) => "skolem",
            Rule::Instantiate(..) => "instantiate",
            Rule::Swap(..) => "swap",
            Rule::Leibniz(..) => "leibniz",
            Rule::Define(..) => "define",
            Rule::IntermediateValue { .. } => "intermediate_value",
            Rule::Arithmetic(..) => "arithmetic",
            Rule::Unfold(..) => "unfold",
            Rule::Assign(..) => "assign",
            Rule::Dual(..) => "dual",
            Rule::Vacuous(..) => "vacuous",
            Rule::BoxAnd(..) => "box_and",
            Rule::Monotone(..) => "monotone",
            Rule::Induction(..) => "induction",
            Rule::Convergence(..) => "convergence",
            Rule::OdeStart(..) => "ode_start",
            Rule::OdeWeaken(..) => "ode_weaken",
            Rule::OdeCut(..) => "ode_cut",
            Rule::OdeRefine(..) => "ode_refine",
            Rule::OdeGhost { .. } => "ode_ghost",
            Rule::OdeSolve { .. } => "ode_solve",
            Rule::Darboux(..) => "darboux",
            Rule::RealInduction(..) => "real_induction",
        }
    }
}
