//! Stages: open sets that a flow is to stay in until it arrives. Each is a conjunction of walls,
//! which are strict inequalities.

use dlcert_algebra::normal::{gap, normal_form};
use dlcert_algebra::shape::{conjuncts, distinct, is_modal, literals, subformulas};
use dlcert_algebra::{Atoms, Meter};
use dlcert_tactics::differential::Flow;
use dlcheck::syntax::Relation::{Eq, Ge, Gt, Le, Lt, Ne};
use dlcheck::syntax::{Formula, FormulaKind as F, Relation, Term};

const MOST_WALLS: usize = 8;
/// How far a flow is run into an open set before another takes over, as one over these.
const DEPTHS: [u32; 2] = [1, 1000];

type Literal = (Relation, Term, Term);

pub struct Walls {
    /// The interior of each inequality of the domain.
    pub limits: Vec<Formula>,
    /// Those at which the postcondition may begin to hold, the likeliest first.
    pub finishes: Vec<Formula>,
}

/// The comparisons that evolve and are to hold in the end, or for a later program to run.
pub fn aims(flow: &Flow) -> Vec<Literal> {
    let all = match is_modal(&flow.post) {
        true => subformulas(&flow.post)
            .into_iter()
            .filter(|it| matches!(it.kind(), F::Compare(..)))
            .flat_map(literals)
            .collect(),
        false => literals(&flow.post),
    };
    distinct(all.into_iter().filter(|(_, a, b)| a.minus(b).any_free(&mut |x| flow.evolves(x))))
}

/// The terms that must rise to zero, or past it, for a comparison to hold.
pub fn leads((relation, a, b): &Literal) -> Vec<Term> {
    match relation {
        Ge | Gt => vec![a.minus(b)],
        Le | Lt => vec![b.minus(a)],
        Eq | Ne => vec![a.minus(b), b.minus(a)],
    }
}

impl Walls {
    /// `elapsed` is the time since the start.
    pub fn of(flow: &Flow, elapsed: &Term, meter: &Meter) -> Walls {
        let parts = conjuncts(&normal_form(&flow.domain, true));
        let changing = parts.iter().filter(|it| it.any_free(&mut |x| flow.evolves(x)));
        let limits: Vec<Formula> =
            changing.flat_map(literals_of_atom).filter_map(interior).collect();
        let (aims, mut finishes) = (aims(flow), Vec::new());
        for (relation, a, b) in &aims {
            match relation {
                Ge | Le => finishes.push(a.compare(relation.negated(), b)),
                Eq => finishes.extend([Lt, Gt].map(|side| a.compare(side, b))),
                _ => {}
            }
        }
        let open: Vec<Term> =
            aims.iter().filter(|it| matches!(it.0, Gt | Lt | Ne)).flat_map(leads).collect();
        let edges = limits.iter().filter_map(|it| Some(gap(it)?.0));
        let others: Vec<Term> = aims.iter().flat_map(leads).chain(edges).collect();
        for lead in &open {
            finishes.extend(ridges(lead, flow, meter));
            let is_opposite = |other: &&Term| {
                *other != lead && other.any_free(&mut |x| flow.evolves(x) && lead.mentions(x))
            };
            finishes.extend(others.iter().filter(is_opposite).map(|other| lead.compare(Lt, other)));
            if is_modal(&flow.post) || !limits.is_empty() {
                let inside = DEPTHS.map(|depth| Term::natural(1).over(&Term::natural(depth)));
                finishes.extend(inside.map(|depth| lead.compare(Lt, &depth)));
            }
        }
        finishes = distinct(finishes);
        finishes.truncate(MOST_WALLS);
        finishes.extend(is_modal(&flow.post).then(|| elapsed.compare(Lt, &Term::natural(1))));
        Walls { limits, finishes }
    }

    /// The walls of each stage that is worth a try, the plainest first.
    pub fn stages(&self, flow: &Flow) -> Vec<Vec<Formula>> {
        let missed = conjuncts(&normal_form(&flow.post, false));
        let choices = |walls: &[Formula]| {
            let singles = walls.iter().map(|wall| vec![wall.clone()]);
            [Vec::new()].into_iter().chain(singles).chain([walls.to_vec()]).collect::<Vec<_>>()
        };
        let mut finishes = choices(&self.finishes);
        finishes
            .insert(1, self.finishes.iter().filter(|it| missed.contains(it)).cloned().collect());
        let joined =
            |limits: Vec<Formula>| finishes.iter().map(move |it| [&limits[..], it].concat());
        let is_useful = |walls: &Vec<Formula>| match walls.is_empty() {
            true => !is_modal(&flow.post),
            // A flow that never arrives is inside these anyway.
            false => *flow.domain.kind() != F::True || !walls.iter().all(|it| missed.contains(it)),
        };
        distinct(choices(&self.limits).into_iter().flat_map(joined).filter(is_useful))
    }
}

fn literals_of_atom(formula: &Formula) -> Vec<Literal> {
    if matches!(formula.kind(), F::Compare(..)) { literals(formula) } else { Vec::new() }
}

fn interior((relation, a, b): Literal) -> Option<Formula> {
    match relation {
        Ge | Gt => Some(a.compare(Gt, &b)),
        Le | Lt => Some(a.compare(Lt, &b)),
        Eq | Ne => None,
    }
}

/// The two sides of the middle of a band, which a term of degree two in one variable describes.
fn ridges(lead: &Term, flow: &Flow, meter: &Meter) -> Vec<Formula> {
    let mut atoms = Atoms::default();
    let moving: Vec<_> = lead.variables().into_iter().filter(|x| flow.evolves(x)).collect();
    let ([x], Some(poly)) = (&moving[..], atoms.expand(lead, meter)) else { return Vec::new() };
    let x = atoms.intern(&Term::var(x));
    let slope = (poly.degree_in(x) == 2).then(|| atoms.term(&poly.derivative(x)));
    slope.into_iter().flat_map(|slope| [Gt, Lt].map(|side| slope.compare_zero(side))).collect()
}
