//! Reading the record of a step: `(step (left...) (right...) (premises...) rule arguments...)`.

use super::nodes::{each, equations, name, side, terms};
use super::{Step, malformed};
use crate::Reason;
use crate::record::Field::{self, Formula, List, Term, Text, Witness, Word};
use crate::rules::{Chain, Rule};
use crate::sequent::{Sequent, Side, Signed};

pub fn step(line: usize, fields: &[Field]) -> Result<Step, Reason> {
    let [List(left), List(right), List(premises), Word(word), arguments @ ..] = fields else {
        return Err(malformed("a step needs two lists of formulas, a list of steps and a rule"));
    };
    let sequent = Sequent([signed(Side::Left, left)?, signed(Side::Right, right)?].concat());
    let premises = each(premises, 1, "a step", |item| match item {
        [Field::Step(position, _)] => Ok(Some(*position)),
        _ => Ok(None),
    })?;
    Ok(Step { line, sequent, rule: rule(word, arguments)?, premises })
}

fn signed(side: Side, items: &[Field]) -> Result<Vec<Signed>, Reason> {
    each(items, 1, "a formula", |item| match item {
        [Formula(p)] => Ok(Some(side.of(p))),
        _ => Ok(None),
    })
}

fn rule(word: &str, arguments: &[Field]) -> Result<Rule, Reason> {
    Ok(match (word, arguments) {
        ("identity", [Formula(p)]) => Rule::Identity(p.clone()),
        ("cut", [Formula(p)]) => Rule::Cut(p.clone()),
        ("decompose", [Word(at), Formula(p)]) => Rule::Decompose(side(at)?.of(p)),
        ("skolem", [Word(at), Formula(p), Text(y)]) => Rule::Skolem(side(at)?.of(p), name(y)?),
        ("instantiate", [Word(at), Formula(p), Term(e)]) => {
            Rule::Instantiate(side(at)?.of(p), e.clone())
        }
        ("swap", [Text(x), Text(y)]) => Rule::Swap(name(x)?, name(y)?),
        ("leibniz", [Text(x), Term(e), Formula(p)]) => {
            Rule::Leibniz(name(x)?, e.clone(), p.clone())
        }
        ("define", [Term(e)]) => Rule::Define(e.clone()),
        ("intermediate_value", [Text(x), Term(p), Term(low), Term(high)]) => {
            Rule::IntermediateValue {
                variable: name(x)?,
                polynomial: p.clone(),
                low: low.clone(),
                high: high.clone(),
            }
        }
        ("arithmetic", [Witness(witness)]) => Rule::Arithmetic(witness.clone()),
        ("unfold", [Word(at), Formula(p), Formula(modality)]) => {
            Rule::Unfold(side(at)?.of(p), modality.clone())
        }
        ("assign", [Word(at), Formula(p), Text(y)]) => Rule::Assign(side(at)?.of(p), name(y)?),
        ("dual", [Word(at), Formula(p)]) => Rule::Dual(side(at)?.of(p)),
        ("vacuous", [Formula(goal)]) => Rule::Vacuous(goal.clone()),
        ("box_and", [Formula(goal)]) => Rule::BoxAnd(goal.clone()),
        ("monotone", [Formula(goal), Formula(q)]) => Rule::Monotone(goal.clone(), q.clone()),
        ("induction", [Formula(goal), Formula(j)]) => Rule::Induction(goal.clone(), j.clone()),
        ("convergence", [Formula(goal), Text(v), Formula(j)]) => {
            Rule::Convergence(goal.clone(), name(v)?, j.clone())
        }
        ("ode_start", [Word(at), Formula(p)]) => Rule::OdeStart(side(at)?.of(p)),
        ("ode_weaken", [Formula(goal)]) => Rule::OdeWeaken(goal.clone()),
        ("ode_cut", [Formula(goal), Formula(r)]) => Rule::OdeCut(goal.clone(), r.clone()),
        ("ode_refine", [Formula(goal), Formula(r)]) => Rule::OdeRefine(goal.clone(), r.clone()),
        ("ode_ghost", [Formula(goal), Text(y), Term(a), Term(b)]) => Rule::OdeGhost {
            goal: goal.clone(),
            ghost: name(y)?,
            slope: a.clone(),
            offset: b.clone(),
        },
        ("ode_solve", [Word(at), Formula(p), Formula(modality), Text(t), Text(s), List(pairs)]) => {
            Rule::OdeSolve {
                within: side(at)?.of(p),
                modality: modality.clone(),
                time: name(t)?,
                moment: name(s)?,
                solution: equations(pairs)?,
            }
        }
        ("darboux", [Formula(goal), Term(g)]) => Rule::Darboux(goal.clone(), g.clone()),
        ("real_induction", [Formula(goal), lists @ ..]) => {
            Rule::RealInduction(goal.clone(), chains(lists)?)
        }
        _ => return Err(malformed(&format!("no rule {word:.40} takes these arguments"))),
    })
}

fn chains(lists: &[Field]) -> Result<Vec<Chain>, Reason> {
    each(lists, 2, "a chain's terms and cofactors", |pair| match pair {
        [List(p), List(g)] => Ok(Some(Chain { terms: terms(p)?, cofactors: terms(g)? })),
        _ => Ok(None),
    })
}
