//! First-order real arithmetic: Boolean structure, quantifiers, defined atoms and case splits.
//!
//! This crate is internal to `dlcert-prover`, and has no stable interface.

mod bernstein;
mod boundaries;
mod branch;
mod centring;
mod congruence;
mod conjunction;
mod constraint;
mod covering;
mod decision;
mod evaluation;
mod existence;
mod functions;
mod hulls;
mod instances;
mod intervals;
mod model;
mod narrowing;
mod passes;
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
use dlcert_algebra::{Atoms, Rational, Var};
use dlcert_algebra::{MILLISECOND, Meter};
use dlcert_goal::{Attempt, Cache};
pub use functions::{Passage, exchange, has_builtin, has_guard};

use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{Formula, Name, Term};
use model::Values;
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;
use tableau::{Open, Tableau};

/// Exact values of variables.
pub type State = BTreeMap<Name, Rational>;

/// Proves goals of one search, and remembers lemmas and failures between them.
pub struct Arithmetic<'m> {
    pub meter: &'m Meter,
    hints: Vec<Term>,
    atoms: RefCell<Atoms>,
    literals: RefCell<HashMap<Signed, Rc<Constraint>>>,
    boundaries: RefCell<HashMap<Formula, Rc<Boundaries>>>,
    hulls: RefCell<HashMap<Signed, hulls::Hull>>,
    lemmas: Cache,
    cores: RefCell<HashMap<Sequent, Vec<Literal>>>,
    /// Conjunctions that a method has not refuted, with the effort that was allowed.
    failures: RefCell<HashMap<(Method, Sequent), u64>>,
    /// Without them, a built-in function is as unknown as any other.
    uses_laws: bool,
    paid: functions::Paid,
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
            hulls: RefCell::default(),
            lemmas: Cache::default(),
            cores: RefCell::default(),
            failures: RefCell::default(),
            uses_laws: true,
            paid: functions::Paid::default(),
        }
    }

    /// Modalities in the goal count as opaque. It gives up soon on a goal that is plainly false,
    /// and otherwise tries for as long as the meter allows.
    pub fn prove(&self, goal: &Sequent) -> Attempt {
        let origin = self.better_origin(goal);
        if origin.is_empty() {
            return self.prove_in_passes(goal);
        }
        let effort = self.meter.remaining() / 4 * 3;
        self.meter
            .within(effort, || self.prove_centred(goal, &origin))
            .or_else(|_| self.prove_in_passes(goal))
    }

    /// Values of the free variables that make the goal false. They are exact; only quantifiers
    /// that ask for all values, and built-in functions, are judged in floats. Modalities count as opaque.
    pub fn counterexample(&self, goal: &Sequent) -> Option<State> {
        if self.needs_laws(goal)
            && let Some(state) = self.breaking_state(goal)
        {
            return Some(state);
        }
        let (effort, patience) = (2 * MILLISECOND, Cell::new(32));
        let tableau = Tableau { arithmetic: self, effort, round: 1, patience, wants_exact: true };
        match tableau.close(Branch::default(), goal.0.clone(), 0) {
            Err(Open::Solved { values, .. }) => Some(self.state(goal, &values)),
            _ => None,
        }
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
