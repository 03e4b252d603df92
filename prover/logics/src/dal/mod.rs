//! Advice for DAL: invariants for loops, cuts for boxes, and inputs and variants for diamonds.

mod automata;
mod bounds;
mod cuts;
mod refinement;

use super::calculus::Calculus;
use super::survey::{Survey, name_in, pairs, plain, read_pairs};
use super::{Advice, in_step, piece, product};
use dlcert_algebra::shape::{comparisons, conjunction, conjuncts, distinct, literals};
use dlcheck::certificate::Claim;
use dlcheck::logics::{Logic, Part, parts};
use dlcheck::record::Field::{self, Word};
use dlcheck::syntax::{Equations, Formula, Name, Relation, Term, Variables};

/// How many ways to steer a flow are tried.
const STEERINGS: usize = 12;
const EARLY_PLANS: usize = 6;
/// One over this is the rate of a variant for which no better bound is known.
const SLOW: u32 = 100;

struct Flow {
    node: Part,
    inputs: Vec<Name>,
    rates: Equations,
    domain: Formula,
}

impl Flow {
    fn read(node: Part) -> Option<Flow> {
        let (inputs, rates, domain) = match parts(&node).as_slice() {
            [Word("flow"), inputs, rates, q] => {
                (parts(inputs).iter().filter_map(name_in).collect(), read_pairs(rates), plain(q)?)
            }
            [Word("ode"), rates, q] => (Vec::new(), read_pairs(rates), plain(q)?),
            _ => return None,
        };
        Some(Flow { node, inputs, rates, domain })
    }

    fn evolves(&self, name: &Name) -> bool {
        self.rates.iter().any(|(x, _)| x == name)
    }

    /// The rates, with a term in place of each input.
    fn steered(&self, choices: &Equations) -> Equations {
        let chosen =
            |e: &Term| choices.iter().fold(e.clone(), |e, (u, choice)| e.substitute(u, choice));
        self.rates.iter().map(|(x, e)| (x.clone(), chosen(e))).collect()
    }

    fn reads_input(&self, term: &Term) -> bool {
        term.any_free(&mut |x| self.inputs.contains(x))
    }
}

/// A refutation has to reach the opposite of a postcondition.
pub(super) fn advice(survey: &Survey, claim: Claim) -> Vec<Advice> {
    let (mut taken, mut boxes, mut diamonds) = (Variables::new(), Vec::new(), Vec::new());
    let is_proof = claim == Claim::Proves;
    let must_reach = !survey.nodes(&[if is_proof { "diamond" } else { "box" }]).is_empty();
    let goals =
        survey.postconditions().into_iter().map(|p| if is_proof { p } else { p.negation() });
    let given = survey.hints.annotations.iter().flat_map(|annotation| annotation.variants.clone());
    let goals: Vec<Formula> = given.chain(goals).collect();
    let flows: Vec<Flow> =
        survey.nodes(&["flow", "ode"]).into_iter().filter_map(Flow::read).collect();
    let wanted = survey.runs_wanted(claim);
    for flow in &flows {
        if !flow.inputs.is_empty() {
            let mut options = cuts::advice(survey, flow, &mut taken);
            options.extend(refinement::explicit(survey, flow));
            boxes.push(options);
        }
        if !flow.inputs.is_empty() || must_reach {
            diamonds.push(reaching(survey, flow, &goals, &survey.fresh("rate", &mut taken)));
        }
    }
    let loops = survey.nodes(&["loop"]).into_iter().filter(|node| matches!(node, Field::Tree(_)));
    let loops: Vec<_> = loops.map(|node| invariants(survey, &node)).collect();
    let general = product(&product(&in_step(&loops), &in_step(&boxes)), &in_step(&diamonds));
    let is_unaided = is_proof && survey.hints.extended.is_empty();
    let mut all: Vec<Advice> =
        is_unaided.then(|| automata::advice(survey)).flatten().into_iter().collect();
    let compared = if is_proof { refinement::by_other_flows(survey, &flows) } else { Vec::new() };
    let cut = in_step(&boxes).into_iter().take(1).collect::<Vec<_>>();
    let mut later =
        [product(&refinement::plain_loops(survey, &flows, &wanted), &cut), compared].concat();
    // The first plans of format 1 go before these, and its many variants after them.
    let mut general = general.into_iter();
    all.extend(general.by_ref().take(EARLY_PLANS));
    all.append(&mut later);
    all.into_iter().chain(general).collect()
}

fn invariants(survey: &Survey, node: &Part) -> Vec<Advice> {
    let given =
        Some(survey.invariants(node)).filter(|all| !all.is_empty()).map(|all| conjunction(&all));
    let candidates = distinct(given.into_iter().chain(survey.loop_candidates()));
    let advice =
        |j| piece(Logic::Dal, "invariant", node, vec![Field::Formula(j)]).into_iter().collect();
    candidates.into_iter().map(advice).collect()
}

/// Each steering alone, and then each with each variant.
fn reaching(survey: &Survey, flow: &Flow, goals: &[Formula], least_rate: &Name) -> Vec<Advice> {
    let mut calculus = Calculus::new(survey.meter);
    let steerings = steerings(flow, &mut calculus);
    let steer = |choices: &Equations| piece(Logic::Dal, "steer", &flow.node, vec![pairs(choices)]);
    let mut options: Vec<Advice> =
        steerings.iter().map(|choices| steer(choices).into_iter().collect()).collect();
    let slow = Term::natural(1).over(&Term::natural(SLOW));
    for choices in &steerings {
        let rates = flow.steered(choices);
        for p in variants(goals, flow, &mut calculus) {
            // The present rate serves where it never falls, and the rate on arrival where it never rises.
            let Some(now) = calculus.lie(&p, &rates) else { continue };
            let on_arrival = calculus.remainder(&now, &p);
            let arrivals = flow
                .rates
                .iter()
                .filter_map(|(x, _)| Some(now.substitute(x, &calculus.root(&p, x)?)));
            for least in distinct(
                [now.clone()].into_iter().chain(arrivals).chain(on_arrival).chain([slow.clone()]),
            ) {
                let rest = vec![
                    pairs(choices),
                    Field::Term(p.clone()),
                    Field::text(least_rate),
                    Field::Term(least),
                ];
                options
                    .extend(piece(Logic::Dal, "variant", &flow.node, rest).map(|tree| vec![tree]));
            }
        }
    }
    options
}

/// Terms that must rise to 0. A strict goal is passed by 1, by a little, or by half of its constant side.
fn variants(goals: &[Formula], flow: &Flow, calculus: &mut Calculus) -> Vec<Term> {
    let little = Term::natural(1).over(&Term::natural(SLOW));
    let mut beyond = |gap: Term| {
        let constant = calculus.at_origin(&gap, &|x| flow.evolves(x));
        let half = constant.filter(|c| *c != Term::natural(0)).map(|c| c.over(&Term::natural(2)));
        [Term::natural(1), little.clone()]
            .into_iter()
            .chain(half)
            .map(|margin| gap.minus(&margin))
            .collect()
    };
    let terms = goals.iter().flat_map(literals).flat_map(|(relation, a, b)| match relation {
        Relation::Ge => vec![a.minus(&b)],
        Relation::Le => vec![b.minus(&a)],
        Relation::Gt => beyond(a.minus(&b)),
        Relation::Lt => beyond(b.minus(&a)),
        Relation::Eq => vec![a.minus(&b), b.minus(&a)],
        Relation::Ne => [beyond(a.minus(&b)), beyond(b.minus(&a))].concat(),
    });
    distinct(terms.filter(|p| p.any_free(&mut |x| flow.evolves(x))))
}

/// Each input at a value where a comparison of the domain is tight, or at 0 or 1 or -1.
fn steerings(flow: &Flow, calculus: &mut Calculus) -> Vec<Equations> {
    let mut all = vec![Equations::new()];
    for u in &flow.inputs {
        let tight = comparisons(&flow.domain)
            .into_iter()
            .filter_map(|(a, b)| calculus.root(&a.minus(b), u));
        let later = &flow.inputs[flow.inputs.iter().position(|it| it == u).unwrap_or(0)..];
        let mut values = distinct(tight.filter(|value| {
            !value.any_free(&mut |x| flow.inputs.contains(x) && !later.contains(x))
        }));
        if values.is_empty() {
            values = vec![Term::natural(0), Term::natural(1), Term::natural(1).negative()];
        }
        let extended = all.iter().flat_map(|chosen| {
            values.iter().map(|value| [chosen.clone(), vec![(u.clone(), value.clone())]].concat())
        });
        all = extended.take(STEERINGS).collect();
    }
    all
}
