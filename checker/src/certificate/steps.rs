//! Reading the record of a step: `(step (left...) (right...) (premises...) rule arguments...)`.

use super::nodes::{each, equations, name, side, terms};
use super::{Step, malformed};
use crate::Reason;
use crate::record::Field::{self, Formula, List, Term, Text, Witness, Word};
use crate::rules::Chain;
use crate::rules::Rule::{self, *};
use crate::sequent::{Sequent, Side};

pub fn step(line: usize, fields: &[Field]) -> Result<Step, Reason> {
    let [List(left), List(right), List(premises), Word(word), arguments @ ..] = fields else {
        return Err(malformed("a step needs two lists of formulas, a list of steps and a rule"));
    };
    let signed =
        |side: Side, items: &[Field]| each!(items, 1, "a formula", [Formula(p)] => side.of(p));
    let sequent = Sequent([signed(Side::Left, left)?, signed(Side::Right, right)?].concat());
    let premises = each!(premises, 1, "a step", [Field::Step(position, _)] => *position)?;
    Ok(Step { line, sequent, rule: rule(word, arguments)?, premises })
}

fn rule(word: &str, arguments: &[Field]) -> Result<Rule, Reason> {
    Ok(match (word, arguments) {
        ("identity", [Formula(p)]) => Identity(p.clone()),
        ("cut", [Formula(p)]) => Cut(p.clone()),
        ("decompose", [Word(at), Formula(p)]) => Decompose(side(at)?.of(p)),
        ("skolem", [Word(at), Formula(p), Text(y)]) => Skolem(side(at)?.of(p), name(y)?),
        ("instantiate", [Word(at), Formula(p), Term(e)]) => Instantiate(side(at)?.of(p), e.clone()),
        ("swap", [Text(x), Text(y)]) => Swap(name(x)?, name(y)?),
        ("leibniz", [Text(x), Term(e), Formula(p)]) => Leibniz(name(x)?, e.clone(), p.clone()),
        ("define", [Term(e)]) => Define(e.clone()),
        ("intermediate_value", [Text(x), Term(p), Term(low), Term(high)]) => {
            let (polynomial, low, high) = (p.clone(), low.clone(), high.clone());
            IntermediateValue { variable: name(x)?, polynomial, low, high }
        }
        ("arithmetic", [Witness(witness)]) => Arithmetic(witness.clone()),
        ("unfold", [Word(at), Formula(p), Formula(q)]) => Unfold(side(at)?.of(p), q.clone()),
        ("assign", [Word(at), Formula(p), Text(y)]) => Assign(side(at)?.of(p), name(y)?),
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
        ("ode_ghost", [Formula(goal), Text(y), Term(a), Term(b)]) => {
            OdeGhost { goal: goal.clone(), ghost: name(y)?, slope: a.clone(), offset: b.clone() }
        }
        ("ode_solve", [Word(at), Formula(p), Formula(modality), Text(t), Text(s), List(pairs)]) => {
            let (within, modality, solution) =
                (side(at)?.of(p), modality.clone(), equations(pairs)?);
            OdeSolve { within, modality, time: name(t)?, moment: name(s)?, solution }
        }
        ("darboux", [Formula(goal), Term(g)]) => Darboux(goal.clone(), g.clone()),
        ("real_induction", [Formula(goal), lists @ ..]) => {
            RealInduction(goal.clone(), chains(lists)?)
        }
        _ => return Err(malformed(&format!("no rule {word:.40} takes these arguments"))),
    })
}

fn chains(lists: &[Field]) -> Result<Vec<Chain>, Reason> {
    each!(lists, 2, "a chain", [List(p), List(g)] => Chain { terms: terms(p)?, cofactors: terms(g)? })
}
