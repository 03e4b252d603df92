//! The rules by name, with their arguments.

use super::{Chain, arithmetic, existence, logic, ode, programs, real_induction, solution};
use crate::record::Field;
use crate::sequent::{Inference, Signed};
use crate::syntax::read::{each, equations, malformed, name, side, terms, variable};
use crate::syntax::{Equations, Formula, Name, Term, Witness};
use crate::{Budget, Reason};
use Rule::*;

/// A rule with its arguments. A goal is a formula on the right.
#[derive(Clone, Debug)]
#[non_exhaustive]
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
    OdeProject(Formula, Formula),
    OdeEnclose(Formula),
    OdeExists(Equations, Term),
}

impl Rule {
    /// Checks the side conditions that concern the arguments alone, and says what else must hold.
    pub fn inference(&self, budget: &mut Budget) -> Result<Inference, Reason> {
        match self {
            Identity(p) => Ok(logic::identity(p)),
            Cut(p) => Ok(logic::cut(p)),
            Decompose(p) => logic::decompose(p),
            Skolem(p, y) => logic::skolem(p, y, budget),
            Instantiate(p, e) => logic::instantiate(p, e, budget),
            Swap(x, y) => Ok(logic::swap(x, y)),
            Leibniz(x, e, p) => logic::leibniz(x, e, p, budget),
            Define(e) => arithmetic::define(e),
            IntermediateValue { variable, polynomial, low, high } => {
                arithmetic::intermediate_value(variable, polynomial, low, high, budget)
            }
            Arithmetic(witness) => arithmetic::arithmetic(witness, budget),
            Unfold(within, modality) => programs::unfold(within, modality, budget),
            Assign(p, y) => programs::assign(p, y, budget),
            Dual(p) => programs::dual(p),
            Vacuous(goal) => programs::vacuous(goal, budget),
            BoxAnd(goal) => programs::box_and(goal, budget),
            Monotone(goal, q) => programs::monotone(goal, q, budget),
            Induction(goal, j) => programs::induction(goal, j, budget),
            Convergence(goal, v, j) => programs::convergence(goal, v, j, budget),
            OdeStart(p) => ode::ode_start(p, budget),
            OdeWeaken(goal) => ode::ode_weaken(goal, budget),
            OdeCut(goal, r) => ode::ode_cut(goal, r, budget),
            OdeRefine(goal, r) => ode::ode_refine(goal, r, budget),
            OdeGhost { goal, ghost, slope, offset } => {
                ode::ode_ghost(goal, ghost, slope, offset, budget)
            }
            OdeSolve { within, modality, time, moment, solution } => {
                solution::ode_solve(within, modality, time, moment, solution, budget)
            }
            Darboux(goal, g) => ode::darboux(goal, g, budget),
            RealInduction(goal, chains) => real_induction::real_induction(goal, chains, budget),
            OdeProject(goal, part) => ode::ode_project(goal, part, budget),
            OdeEnclose(goal) => existence::ode_enclose(goal, budget),
            OdeExists(equations, bound) => existence::ode_exists(equations, bound, budget),
        }
    }

    /// The rule's name in certificates, in the docs and in the Coq and Isabelle libraries.
    pub fn name(&self) -> &'static str {
        match self {
            Identity(..) => "identity",
            Cut(..) => "cut",
            Decompose(..) => "decompose",
            Skolem(..) => "skolem",
            Instantiate(..) => "instantiate",
            Swap(..) => "swap",
            Leibniz(..) => "leibniz",
            Define(..) => "define",
            IntermediateValue { .. } => "intermediate_value",
            Arithmetic(..) => "arithmetic",
            Unfold(..) => "unfold",
            Assign(..) => "assign",
            Dual(..) => "dual",
            Vacuous(..) => "vacuous",
            BoxAnd(..) => "box_and",
            Monotone(..) => "monotone",
            Induction(..) => "induction",
            Convergence(..) => "convergence",
            OdeStart(..) => "ode_start",
            OdeWeaken(..) => "ode_weaken",
            OdeCut(..) => "ode_cut",
            OdeRefine(..) => "ode_refine",
            OdeGhost { .. } => "ode_ghost",
            OdeSolve { .. } => "ode_solve",
            Darboux(..) => "darboux",
            RealInduction(..) => "real_induction",
            OdeProject(..) => "ode_project",
            OdeEnclose(..) => "ode_enclose",
            OdeExists(..) => "ode_exists",
        }
    }

    /// The rule with this name, and its arguments as a certificate lists them.
    pub(crate) fn read(word: &str, arguments: &[Field]) -> Result<Rule, Reason> {
        use Field::{Formula, List, Term, Text, Witness, Word};
        Ok(match (word, arguments) {
            ("identity", [Formula(p)]) => Identity(p.clone()),
            ("cut", [Formula(p)]) => Cut(p.clone()),
            ("decompose", [Word(at), Formula(p)]) => Decompose(side(at)?.of(p)),
            ("skolem", [Word(at), Formula(p), Text(y)]) => Skolem(side(at)?.of(p), variable(y)?),
            ("instantiate", [Word(at), Formula(p), Term(e)]) => {
                Instantiate(side(at)?.of(p), e.clone())
            }
            ("swap", [Text(x), Text(y)]) => Swap(variable(x)?, variable(y)?),
            ("leibniz", [Text(x), Term(e), Formula(p)]) => {
                Leibniz(variable(x)?, e.clone(), p.clone())
            }
            ("define", [Term(e)]) => Define(e.clone()),
            ("intermediate_value", [Text(x), Term(p), Term(low), Term(high)]) => {
                let (polynomial, low, high) = (p.clone(), low.clone(), high.clone());
                IntermediateValue { variable: name(x)?, polynomial, low, high }
            }
            ("arithmetic", [Witness(witness)]) => Arithmetic(witness.clone()),
            ("unfold", [Word(at), Formula(p), Formula(q)]) => Unfold(side(at)?.of(p), q.clone()),
            ("assign", [Word(at), Formula(p), Text(y)]) => Assign(side(at)?.of(p), variable(y)?),
            ("dual", [Word(at), Formula(p)]) => Dual(side(at)?.of(p)),
            ("vacuous", [Formula(goal)]) => Vacuous(goal.clone()),
            ("box_and", [Formula(goal)]) => BoxAnd(goal.clone()),
            ("monotone", [Formula(goal), Formula(q)]) => Monotone(goal.clone(), q.clone()),
            ("induction", [Formula(goal), Formula(j)]) => Induction(goal.clone(), j.clone()),
            ("convergence", [Formula(goal), Text(v), Formula(j)]) => {
                Convergence(goal.clone(), name(v)?, j.clone())
            }
            ("ode_start", [Word(at), Formula(p)]) => OdeStart(side(at)?.of(p)),
            ("ode_weaken", [Formula(goal)]) => OdeWeaken(goal.clone()),
            ("ode_cut", [Formula(goal), Formula(r)]) => OdeCut(goal.clone(), r.clone()),
            ("ode_refine", [Formula(goal), Formula(r)]) => OdeRefine(goal.clone(), r.clone()),
            ("ode_ghost", [Formula(goal), Text(y), Term(a), Term(b)]) => OdeGhost {
                goal: goal.clone(),
                ghost: name(y)?,
                slope: a.clone(),
                offset: b.clone(),
            },
            (
                "ode_solve",
                [Word(at), Formula(p), Formula(modality), Text(t), Text(s), List(pairs)],
            ) => {
                let (within, modality, solution) =
                    (side(at)?.of(p), modality.clone(), equations(pairs)?);
                OdeSolve { within, modality, time: name(t)?, moment: name(s)?, solution }
            }
            ("darboux", [Formula(goal), Term(g)]) => Darboux(goal.clone(), g.clone()),
            ("real_induction", [Formula(goal), lists @ ..]) => {
                RealInduction(goal.clone(), chains(lists)?)
            }
            ("ode_project", [Formula(goal), Formula(p)]) => OdeProject(goal.clone(), p.clone()),
            ("ode_enclose", [Formula(goal)]) => OdeEnclose(goal.clone()),
            ("ode_exists", [List(pairs), Term(bound)]) => {
                OdeExists(equations(pairs)?, bound.clone())
            }
            _ => return Err(malformed(&format!("no rule {word:.40} takes these arguments"))),
        })
    }
}

fn chains(lists: &[Field]) -> Result<Vec<Chain>, Reason> {
    use Field::List;
    each!(lists, 2, "a chain", [List(p), List(g)] => Chain { terms: terms(p)?, cofactors: terms(g)? })
}
