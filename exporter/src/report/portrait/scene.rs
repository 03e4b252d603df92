//! What a statement gives to draw: an ODE in two variables, and its regions.

use super::field::{Plane, Point};
use crate::shape::implication;
use crate::vacuity::assumptions;
use dlcheck::certificate::Statement;
use dlcheck::logics::parts;
use dlcheck::record::Field;
use dlcheck::syntax::{
    Equations, Formula, FormulaKind as F, Name, Program, ProgramForm as P, Term, Variables,
};

/// Every formula is evaluated at thousands of points, so large ones are not drawn.
const LARGEST_STATEMENT: u64 = 4_000;
const LARGEST_INVARIANTS: u64 = 4_000;

pub(super) struct Scene {
    pub plane: Plane,
    pub ode: Program,
    pub rates: [Term; 2],
    /// Whether the ODE is the whole program, so that its solutions are the runs.
    pub is_alone: bool,
    /// A point that satisfies the assumptions, if one is known, and else the origin.
    pub start: Point,
    pub initial: Option<Formula>,
    pub invariant: Option<Formula>,
    pub safe: Option<Formula>,
    pub domain: Option<Formula>,
}

impl Scene {
    /// The first ODE in two variables of a statement `A -> [a]P`. The other variables have their
    /// first assigned values, if those precede the ODE, or else their values in `state`, or else 1.
    pub fn of(
        statement: &Statement,
        invariants: &[&Formula],
        state: &[(Name, Term)],
    ) -> Option<Scene> {
        let assumed = assumptions(statement).unwrap_or(Formula::truth(true));
        let conclusion = plain_form(&implication(statement).1)?;
        let formula = &assumed.and(&conclusion);
        if formula.extent().size > LARGEST_STATEMENT {
            return None;
        }
        let mut steps = Vec::new();
        let post = postcondition(&conclusion, &mut steps);
        let (position, [(x, x_rate), (y, y_rate)], domain) =
            steps.iter().enumerate().find_map(|(position, step)| match step.form() {
                P::Ode(equations, domain) => Some((position, planar(equations)?, domain)),
                _ => None,
            })?;
        let mut plane = Plane { axes: [x.clone(), y.clone()], values: Default::default() };
        for name in variables(formula) {
            let given = state.iter().find(|(variable, _)| *variable == name);
            let value = given.map(|(_, value)| plane.value(value, [0.0; 2]));
            let default = if plane.axes.contains(&name) { 0.0 } else { 1.0 };
            plane.values.insert(name, value.filter(|value| value.is_finite()).unwrap_or(default));
        }
        let start = [x, y].map(|axis| plane.values.remove(axis).unwrap_or_default());
        // The assumptions speak of the values before the assignments.
        let mut assigned = Variables::new();
        for step in &steps[..position] {
            if let P::Assign(name, value) = step.form()
                && !value.any_free(&mut |used| plane.axes.contains(used))
                && !plane.axes.contains(name)
                && !assigned.contains(name)
            {
                plane.values.insert(name.clone(), plane.value(value, start));
                assigned.insert(name.clone());
            }
        }
        if !plane.can_evaluate(x_rate) || !plane.can_evaluate(y_rate) {
            return None;
        }
        let on_plane = |part: &&Formula| {
            plane.can_draw(part) && part.any_free(&mut |name| plane.axes.contains(name))
        };
        let initial = conjuncts(&assumed)
            .into_iter()
            .filter(|part| !part.any_free(&mut |name| assigned.contains(name)));
        // An invariant that fails at the start belongs to another case of the proof.
        let fits =
            |part: &&Formula| state.is_empty() || plane.depth(part, false, start, [1e-6; 2]) <= 0.0;
        let parts = invariants.iter().flat_map(|all| conjuncts(all));
        let invariant = conjunction(parts.filter(on_plane).filter(fits));
        Some(Scene {
            ode: steps[position].clone(),
            rates: [x_rate.clone(), y_rate.clone()],
            is_alone: steps.len() == 1,
            start,
            initial: conjunction(initial.filter(on_plane)),
            invariant: invariant.filter(|all| all.extent().size <= LARGEST_INVARIANTS),
            safe: post.filter(on_plane).cloned(),
            domain: conjunction(conjuncts(domain).into_iter().filter(on_plane)),
            plane,
        })
    }

    /// The values of the other variables on which the picture depends.
    pub fn parameters(&self) -> impl Iterator<Item = (&Name, f64)> {
        let regions = [&self.initial, &self.invariant, &self.safe, &self.domain];
        let is_used = move |name: &Name| {
            self.rates.iter().any(|rate| rate.mentions(name))
                || regions.into_iter().flatten().any(|region| region.mentions(name))
        };
        self.plane.values.iter().filter(move |(name, _)| is_used(name)).map(|(x, v)| (x, *v))
    }
}

/// A dL formula that has the same picture. To the eye, what holds throughout holds at the end.
fn plain_form(conclusion: &Field) -> Option<Formula> {
    match (conclusion, parts(conclusion).as_slice()) {
        (Field::Formula(plain), _) => Some(plain.clone()),
        (_, [Field::Word(word), Field::Program(a), Field::Formula(p)]) => match *word {
            "box_always" | "almost_always" => Some(Formula::boxed(a, p)),
            _ => Some(Formula::diamond(a, p)),
        },
        _ => None,
    }
}

/// Collects the atomic programs of the conclusion. Returns what must hold after all their runs.
fn postcondition<'a>(formula: &'a Formula, steps: &mut Vec<&'a Program>) -> Option<&'a Formula> {
    match formula.kind() {
        F::Forall(_, rest) if steps.is_empty() => postcondition(rest, steps),
        F::Box(program, rest) => {
            atomic_programs(program, steps);
            postcondition(rest, steps)
        }
        // Nothing is unsafe where only some run has to reach the goal.
        F::Diamond(program, _) => {
            atomic_programs(program, steps);
            None
        }
        _ => Some(formula),
    }
}

fn atomic_programs<'a>(program: &'a Program, found: &mut Vec<&'a Program>) {
    match program.form() {
        P::Sequence(a, b) | P::Choice(a, b) => {
            atomic_programs(a, found);
            atomic_programs(b, found);
        }
        P::Loop(body) | P::Dual(body) => atomic_programs(body, found),
        _ => found.push(program),
    }
}

/// The two equations, leaving out clocks on which no rate depends if there are more.
fn planar(equations: &Equations) -> Option<[&(Name, Term); 2]> {
    let is_clock = |(name, rate): &(Name, Term)| {
        *rate == Term::natural(1) && equations.iter().all(|(_, other)| !other.mentions(name))
    };
    let kept = equations.iter().filter(|equation| equations.len() == 2 || !is_clock(equation));
    kept.collect::<Vec<_>>().try_into().ok()
}

fn variables(formula: &Formula) -> Variables {
    let mut found = Variables::new();
    formula.any_free(&mut |name| {
        found.insert(name.clone());
        false
    });
    found
}

fn conjuncts(formula: &Formula) -> Vec<&Formula> {
    let (mut found, mut open) = (Vec::new(), vec![formula]);
    while let Some(part) = open.pop() {
        match part.kind() {
            F::And(p, q) => open.extend([q, p]),
            _ => found.push(part),
        }
    }
    found
}

fn conjunction<'a>(parts: impl Iterator<Item = &'a Formula>) -> Option<Formula> {
    parts.take(200).cloned().reduce(|all, part| all.and(&part))
}
