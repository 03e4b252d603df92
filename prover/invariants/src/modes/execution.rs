//! Runs one branch of the loop on a region.

use super::automaton::Automaton;
use super::region::{Reasons, Region, Supremum};
use super::space::Values;
use super::templates::Templates;
use dlcert_algebra::Poly;
use dlcheck::syntax::{Formula, Program, ProgramForm as P};

#[derive(Clone)]
pub(super) struct State {
    pub region: Region,
    pub values: Values,
}

/// A formula that holds along an ODE, given those before it.
pub(super) struct Cut {
    pub ode: Program,
    pub formula: Formula,
}

pub(super) struct Execution<'e> {
    pub automaton: &'e Automaton<'e>,
    pub templates: &'e Templates,
    pub cuts: Vec<Cut>,
    /// Why the paths that were dropped cannot be taken.
    pub blocked: Reasons,
}

impl<'e> Execution<'e> {
    pub fn new(automaton: &'e Automaton, templates: &'e Templates) -> Execution<'e> {
        Execution { automaton, templates, cuts: Vec::new(), blocked: Reasons::new() }
    }

    /// The states in which the program may end.
    pub fn run(&mut self, program: &Program, mut state: State) -> Option<Vec<State>> {
        let space = &self.automaton.space;
        space.meter.spend(1 + state.region.0.len() as u64)?;
        match program.form() {
            P::Assign(name, term) => {
                let value = space.value(term, &state.values).unwrap_or_else(|| space.arbitrary());
                state.values.insert(space.var(name), value);
                Some(vec![state])
            }
            P::AssignAny(name) => {
                state.values.insert(space.var(name), space.arbitrary());
                Some(vec![state])
            }
            P::Test(condition) => self.assume(condition, &state),
            P::Ode(equations, domain) => {
                let mut ends = Vec::new();
                for start in self.assume(domain, &state)? {
                    let end = self.flow(program, equations, domain, &start)?;
                    ends.extend(self.assume(domain, &end)?);
                }
                Some(ends)
            }
            P::Sequence(first, second) => {
                let middles = self.run(first, state)?.into_iter();
                Some(middles.map(|it| self.run(second, it)).collect::<Option<Vec<_>>>()?.concat())
            }
            P::Choice(left, right) => {
                Some([self.run(left, state.clone())?, self.run(right, state)?].concat())
            }
            _ => None,
        }
    }

    fn assume(&mut self, condition: &Formula, state: &State) -> Option<Vec<State>> {
        let (space, mut states) = (&self.automaton.space, Vec::new());
        for case in space.cases(condition, true, &state.values) {
            let region = state.region.with(case.0);
            match region.emptiness(space.meter)? {
                Some(reasons) => self.blocked.extend(reasons),
                None => states.push(State { region, values: state.values.clone() }),
            }
        }
        Some(states)
    }

    pub fn supremum(&self, state: &State, poly: &Poly) -> Option<(Supremum, Reasons)> {
        let space = &self.automaton.space;
        state.region.supremum(&space.substituted(poly, &state.values)?, space.meter)
    }

    pub fn mode_of(&self, state: &State) -> Option<usize> {
        self.automaton.mode_with(&state.values)
    }
}
