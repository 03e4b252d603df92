//! A run in the making: its choices so far, and the conditions on its open values.

use dlcert_algebra::Meter;
use dlcert_algebra::shape::free_variables;
use dlcert_algebra::{Atoms, Rational, rational_term};
use dlcert_arithmetic::State;
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{Formula, Name, Program, Term, TermKind as T, Variables};
use std::collections::BTreeMap;

/// Each variable's value: a polynomial in symbols, which are names that the formula does not have.
pub(super) type Store = BTreeMap<Name, Term>;

/// A longer value gets a symbol of its own, so that values do not grow with the length of the run.
const LONGEST_VALUE: usize = 12;

#[derive(Clone)]
pub enum Decision<V> {
    /// Which formula of a premise is shown.
    Case(usize),
    /// An instance, or a duration.
    Value(V),
    /// The values that a step leaves in the variables that it writes.
    Written(BTreeMap<Name, V>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Task {
    /// Any one of them will do.
    pub targets: Vec<Signed>,
    pub store: Store,
}

#[derive(Clone, Default)]
pub(super) struct Path {
    pub initial: Store,
    /// The next one comes last.
    pub agenda: Vec<Task>,
    /// The symbols must make this sequent false.
    pub conditions: Sequent,
    /// How many of the conditions are known to have a solution.
    pub checked: usize,
    pub decisions: Vec<Decision<Term>>,
    /// Symbols whose values have been chosen for good.
    pub fixed: State,
    pub rounds: u32,
    pub has_universal: bool,
    /// The state after the last simulated ODE, for the variables that simulation has changed.
    pub simulated: BTreeMap<Name, f64>,
    /// In a simulation: each program that was run, for how long, and what it wrote.
    pub story: Vec<(Program, Option<Term>, Store)>,
    pub symbols: Vec<Name>,
}

/// A run with exact values.
pub struct Run {
    pub initial: State,
    pub decisions: Vec<Decision<Rational>>,
}

impl Path {
    pub fn symbol(&mut self, taken: &Variables) -> Name {
        let candidates =
            (self.symbols.len()..).filter_map(|index| Name::new(&format!("s_{index}")));
        let mut unused =
            candidates.filter(|name| !taken.contains(name) && !self.symbols.contains(name));
        let name = unused.next().expect("there is no end to the indices");
        self.symbols.push(name.clone());
        name
    }

    /// Adds the condition that the target holds in the store.
    pub fn require(&mut self, target: &Signed, store: &Store) {
        let put = |formula: Formula, x: &Name| match store.get(x) {
            Some(value) => formula.substitute(x, value),
            None => formula,
        };
        let formula = free_variables(&target.formula).iter().fold(target.formula.clone(), put);
        let condition = target.side.opposite().of(&formula);
        if !self.conditions.0.contains(&condition) {
            self.conditions.0.push(condition);
        }
    }

    /// The value of a term in the store.
    pub fn value(
        &mut self,
        term: &Term,
        store: &Store,
        taken: &Variables,
        meter: &Meter,
    ) -> Option<Term> {
        let (mut atoms, term) = (Atoms::default(), term.map_variables(&|x| store.get(x).cloned()));
        let poly = atoms.expand(&term, meter)?;
        let is_plain =
            poly.variables().iter().all(|x| matches!(atoms.all()[*x as usize].kind(), T::Var(_)));
        if is_plain && poly.degree() <= 2 && poly.terms().len() <= LONGEST_VALUE {
            return Some(atoms.term(&poly));
        }
        let symbol = Term::var(&self.symbol(taken));
        let equation = symbol.compare(dlcheck::syntax::Relation::Eq, &term);
        self.conditions.0.push(dlcheck::sequent::Side::Left.of(&equation));
        Some(symbol)
    }

    /// Settles the symbols of the conditions for good, given a solution of those.
    pub fn commit(&mut self, solution: State) {
        for value in self.agenda.iter_mut().flat_map(|task| task.store.values_mut()) {
            *value = value.map_variables(&|x| solution.get(x).map(rational_term));
        }
        self.fixed.extend(solution);
        (self.conditions, self.checked) = (Sequent::default(), 0);
    }

    /// A symbol that has not been fixed counts as zero.
    pub fn exact(&self, term: &Term, meter: &Meter) -> Option<Rational> {
        let value = |x: &Name| Some(self.fixed.get(x).map_or(Term::natural(0), rational_term));
        Atoms::default().expand(&term.map_variables(&value), meter)?.as_constant()
    }

    pub fn state(&self, store: &Store, meter: &Meter) -> Option<State> {
        store.iter().map(|(x, value)| Some((x.clone(), self.exact(value, meter)?))).collect()
    }

    pub fn run(&self, meter: &Meter) -> Option<Run> {
        let exact = |decision: &Decision<Term>| {
            Some(match decision {
                Decision::Case(case) => Decision::Case(*case),
                Decision::Value(value) => Decision::Value(self.exact(value, meter)?),
                Decision::Written(store) => Decision::Written(self.state(store, meter)?),
            })
        };
        let decisions = self.decisions.iter().map(exact).collect::<Option<_>>()?;
        Some(Run { initial: self.state(&self.initial, meter)?, decisions })
    }
}
