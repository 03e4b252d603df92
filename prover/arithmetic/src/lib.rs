//! First-order real arithmetic: Boolean structure, quantifiers, defined atoms and case splits.
//!
//! This crate is internal to `dlcert-prover`, and has no stable interface.

mod balls;
mod bernstein;
mod boundaries;
mod branch;
mod centring;
mod congruence;
mod conjunction;
mod constraint;
mod decision;
mod elimination;
mod evaluation;
mod existence;
mod instances;
mod model;
mod relevance;
mod splits;
mod squares;
mod subdivision;
mod tableau;
#[cfg(test)]
mod tests;
mod univariate;
mod witness;

use boundaries::Boundaries;
use branch::Branch;
use conjunction::Method;
use constraint::{Constraint, Literal};
pub use decision::Decided;
use dlcert_algebra::shape::free_variables;
use dlcert_algebra::{Atoms, Rational, Round, Var, rounds};
use dlcert_algebra::{MILLISECOND, Meter};
use dlcert_goal::{Attempt, Cache, Failure, stuck};

use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{Formula, Name, Term};
use model::{Point, Values};
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;
use tableau::{Open, Tableau};

/// What one conjunction may cost in the first pass over a goal.
const FIRST_EFFORT: u64 = 10 * MILLISECOND;

/// The effort for a goal that is false in floats does not grow with an allowance beyond this.
const MOST_DOUBT: u64 = 20_000 * MILLISECOND;

/// Exact values of variables.
pub type State = BTreeMap<Name, Rational>;

/// Proves goals of one search, and remembers lemmas and failures between them.
pub struct Arithmetic<'m> {
    pub meter: &'m Meter,
    hints: Vec<Term>,
    atoms: RefCell<Atoms>,
    literals: RefCell<HashMap<Signed, Rc<Constraint>>>,
    boundaries: RefCell<HashMap<Formula, Rc<Boundaries>>>,
    lemmas: Cache,
    cores: RefCell<HashMap<Sequent, Vec<Literal>>>,
    /// Conjunctions that a method has not refuted, with the effort that was allowed.
    failures: RefCell<HashMap<(Method, Sequent), u64>>,
}

impl<'m> Arithmetic<'m> {
    /// `instances` are terms worth trying for quantifiers.
    pub fn new(meter: &'m Meter, instances: Vec<Term>) -> Self {
        Arithmetic {
            meter,
            hints: instances,
            atoms: RefCell::default(),
            literals: RefCell::default(),
            boundaries: RefCell::default(),
            lemmas: Cache::default(),
            cores: RefCell::default(),
            failures: RefCell::default(),
        }
    }

    /// Modalities in the goal count as opaque. It gives up soon on a goal that is plainly false,
    /// and otherwise tries for as long as the meter allows.
    pub fn prove(&self, goal: &Sequent) -> Attempt {
        let balls = balls::balls(goal);
        if balls.is_empty() {
            return self.prove_as_given(goal);
        }
        let as_given =
            self.meter.within(self.meter.remaining() / 3 * 2, || self.prove_as_given(goal));
        as_given.or_else(|how| self.prove_boxed(goal, &balls).ok_or(how))
    }

    fn prove_as_given(&self, goal: &Sequent) -> Attempt {
        let origin = self.better_origin(goal);
        if origin.is_empty() {
            return self.prove_in_passes(goal);
        }
        let effort = self.meter.remaining() / 4 * 3;
        self.meter
            .within(effort, || self.prove_centred(goal, &origin))
            .or_else(|_| self.prove_in_passes(goal))
    }

    fn prove_in_passes(&self, goal: &Sequent) -> Attempt {
        let allowed = self.meter.remaining();
        for Round { number: pass, effort } in rounds(FIRST_EFFORT, self.meter) {
            let patience = Cell::new(if pass == 0 { 4 } else { 0 });
            let tableau = Tableau {
                arithmetic: self,
                effort,
                most_instances: 8 + 4 * pass as u32,
                patience,
                wants_exact: false,
            };
            match tableau.close(Branch::default(), goal.0.clone(), 0) {
                Ok(proof) => return Ok(proof),
                Err(Open::Solved { values, certain: true }) => {
                    return Err(stuck(goal, Failure::False(self.state(goal, &values))));
                }
                Err(Open::Solved { values, .. }) => {
                    let doubt = "no instance of a quantifier was found that helps";
                    return Err(stuck(goal, describe(doubt, &self.state(goal, &values))));
                }
                // Floats can be fooled by a multiple root, so witnesses still get a small share.
                Err(Open::Approximate(point)) if effort > allowed.min(MOST_DOUBT) / 120 => {
                    return Err(stuck(goal, self.describe_floats(goal, &point)));
                }
                Err(_) => {}
            }
        }
        let is_spent = self.meter.spend(0).is_none();
        Err(stuck(
            goal,
            if is_spent { Failure::exhausted(self.meter) } else { "no witness found".into() },
        ))
    }

    /// Values of the free variables that make the goal false. They are exact; only quantifiers
    /// that ask for all values are judged in floats. Modalities count as opaque.
    pub fn counterexample(&self, goal: &Sequent) -> Option<State> {
        let (effort, patience) = (2 * MILLISECOND, Cell::new(32));
        let tableau =
            Tableau { arithmetic: self, effort, most_instances: 12, patience, wants_exact: true };
        match tableau.close(Branch::default(), goal.0.clone(), 0) {
            Err(Open::Solved { values, .. }) => Some(self.state(goal, &values)),
            _ => None,
        }
    }

    fn describe_floats(&self, goal: &Sequent, point: &Point) -> String {
        let value = |x: &Name| point.get(self.atoms.borrow_mut().intern(&Term::var(x)));
        let variables = self.state(goal, &Values::new()).into_keys();
        let values: Vec<_> = variables.map(|x| format!(" {x} = {:.4}", value(&x))).collect();
        let place = if values.is_empty() { "" } else { " near" };
        format!(
            "floats suggest that a subgoal, though perhaps not the statement, is broken{place}{}",
            values.join(",")
        )
    }

    fn state(&self, goal: &Sequent, values: &Values) -> State {
        let value = |x: Name| {
            let var = self.atoms.borrow_mut().intern(&Term::var(&x));
            (x, values.get(&var).cloned().unwrap_or_default())
        };
        goal.0.iter().flat_map(|signed| free_variables(&signed.formula)).map(value).collect()
    }

    /// `None` for another formula than a comparison, or if the meter runs out.
    fn literal(&self, signed: &Signed) -> Option<Literal> {
        let known = self.literals.borrow().get(signed).cloned();
        let constraint = known.or_else(|| {
            let new = Rc::new(Constraint::of(signed, &mut self.atoms.borrow_mut(), self.meter)?);
            self.literals.borrow_mut().insert(signed.clone(), new.clone());
            Some(new)
        })?;
        Some(Literal { signed: signed.clone(), constraint })
    }

    fn atom(&self, x: Var) -> Term {
        self.atoms.borrow().all()[x as usize].clone()
    }
}

/// `x = 1, y = -1/2`.
pub fn state_text(state: &State) -> String {
    state.iter().map(|(x, value)| format!("{x} = {value}")).collect::<Vec<_>>().join(", ")
}

fn describe(verdict: &str, state: &State) -> String {
    if state.is_empty() { verdict.into() } else { format!("{verdict} where {}", state_text(state)) }
}
