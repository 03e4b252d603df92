//! Sees an automaton in a loop: a mode is a choice of values for the discrete variables, which
//! are those that are only ever set to numbers.

use super::region::Region;
use super::space::{Space, Values, meet};
use dlcert_algebra::Meter;
use dlcert_algebra::shape::{conditions, conjuncts, distinct, is_modal, modality, statements};
use dlcert_algebra::{Poly, Rational, Var, rational_term};
use dlcheck::sequent::{Sequent, Side};
use dlcheck::syntax::{
    Formula, FormulaKind as F, Name, Program, ProgramForm as P, Relation, Term, TermKind as T,
};

/// A further discrete variable is told apart only while there are no more modes than this.
const MOST_MODES: usize = 1_000;

/// One alternative of the loop's body.
pub(super) struct Branch<'a> {
    pub program: &'a Program,
    /// The test of the mode variable with which it begins, and the number that is tested for.
    pub guard: Option<(Formula, Rational)>,
}

pub(super) struct Automaton<'a> {
    pub space: Space<'a>,
    /// The first is the mode variable, which the branches test.
    pub discrete: Vec<Name>,
    /// The values of the discrete variables in each mode.
    pub modes: Vec<Vec<Rational>>,
    pub body: &'a Program,
    pub branches: Vec<Branch<'a>>,
    pub post: &'a Formula,
    /// What holds when the loop starts.
    pub known: Vec<Formula>,
    /// The part of that which holds all the time.
    pub constants: Region,
}

impl<'a> Automaton<'a> {
    pub fn recognise(goal: &Sequent, target: &'a Formula, meter: &'a Meter) -> Option<Self> {
        let (program, post) = modality(target)?;
        let P::Loop(body) = program.form() else { return None };
        let mode = mode_variable(body)?;
        let assumed = goal.0.iter().filter(|signed| !is_modal(&signed.formula));
        let known: Vec<_> = assumed
            .flat_map(|signed| match signed.side {
                Side::Left => conjuncts(&signed.formula),
                Side::Right => vec![signed.formula.negation()],
            })
            .collect();
        let written = body.written();
        let is_constant = |formula: &&Formula| !formula.any_free(&mut |x| written.contains(x));
        let constants: Vec<_> = known.iter().filter(is_constant).cloned().collect();
        let space = Space::new(written, &known, meter);
        let constants = space.hull(&constants, &Values::new());
        let branches = alternatives(body).into_iter().map(|program| {
            let guard = leading_test(program).into_iter().find_map(|test| {
                let number = number(&space, tested_value(&test, &mode)?)?;
                Some((test, number))
            });
            Branch { program, guard }
        });
        let branches = branches.collect();
        let (discrete, modes) = discrete_states(&space, body, &known, mode)?;
        Some(Automaton { space, discrete, modes, body, branches, post, known, constants })
    }

    pub fn discrete_vars(&self) -> impl Iterator<Item = Var> {
        self.discrete.iter().map(|name| self.space.var(name))
    }

    pub fn mode_with(&self, values: &Values) -> Option<usize> {
        let numbers = self.discrete_vars().map(|var| values[&var].as_constant());
        let numbers: Vec<_> = numbers.collect::<Option<_>>()?;
        self.modes.iter().position(|mode| *mode == numbers)
    }

    pub fn values_in(&self, mode: usize) -> Values {
        self.discrete_vars().zip(self.modes[mode].iter().cloned().map(Poly::constant)).collect()
    }

    /// The equations that say that the state is in this mode.
    pub fn equations(&self, mode: usize) -> Vec<Formula> {
        let pairs = self.discrete.iter().zip(&self.modes[mode]);
        pairs
            .map(|(name, value)| Term::var(name).compare(Relation::Eq, &rational_term(value)))
            .collect()
    }

    pub fn may_run(&self, branch: &Branch, mode: usize) -> bool {
        branch.guard.as_ref().is_none_or(|(_, number)| *number == self.modes[mode][0])
    }

    pub fn branches_from(&self, mode: usize) -> impl Iterator<Item = &'a Program> {
        self.branches.iter().filter(move |it| self.may_run(it, mode)).map(|it| it.program)
    }

    pub fn initial_regions(&self, mode: usize) -> Vec<Region> {
        let values = self.values_in(mode);
        let cases = self.known.iter().map(|formula| self.space.cases(formula, true, &values));
        cases.fold(vec![Region::default()], meet)
    }
}

/// Whether `[{body}*]post` says that an automaton is safe.
pub fn has_modes(body: &Program, post: &Formula) -> bool {
    !is_modal(post) && mode_variable(body).is_some()
}

/// The first discrete variable that the body tests against a numeral.
fn mode_variable(body: &Program) -> Option<Name> {
    if statements(body).iter().any(|part| matches!(part.form(), P::Loop(_))) {
        return None;
    }
    let is_numeral = |term: &Term| term.variables().is_empty();
    let tests = conditions(body).into_iter().flat_map(conjuncts);
    let tested = tests.filter_map(|test| match test.kind() {
        F::Compare(Relation::Eq, left, right)
            if let T::Var(name) = left.kind()
                && is_numeral(right) =>
        {
            Some(name.clone())
        }
        _ => None,
    });
    let is_discrete =
        |name: &Name| assigned(body, name).is_some_and(|all| all.into_iter().all(is_numeral));
    distinct(tested).into_iter().find(is_discrete)
}

/// The terms that are assigned to a variable, unless it changes in any other way.
fn assigned<'p>(body: &'p Program, name: &Name) -> Option<Vec<&'p Term>> {
    let mut values = Vec::new();
    let moves = |(x, rate): &(Name, Term)| x == name && *rate != Term::natural(0);
    for part in statements(body) {
        match part.form() {
            P::Assign(x, value) if x == name => values.push(value),
            P::AssignAny(x) if x == name => return None,
            P::Ode(equations, _) if equations.iter().any(moves) => return None,
            _ => {}
        }
    }
    Some(values)
}

/// The mode variable and the other discrete variables whose first value is known, and every
/// combination of their values.
fn discrete_states(
    space: &Space,
    body: &Program,
    known: &[Formula],
    mode: Name,
) -> Option<(Vec<Name>, Vec<Vec<Rational>>)> {
    let numbers = |name: &Name, tests: &[Formula]| {
        let tested = tests.iter().filter_map(|test| number(space, tested_value(test, name)?));
        let assigned = assigned(body, name)?.into_iter().map(|value| number(space, value));
        Some(distinct(tested.chain(assigned.collect::<Option<Vec<_>>>()?)))
    };
    let tests = conditions(body).into_iter().flat_map(conjuncts).chain(known.iter().cloned());
    let first = numbers(&mode, &tests.collect::<Vec<_>>())?;
    let mut modes: Vec<_> = first.into_iter().map(|value| vec![value]).collect();
    let mut discrete = vec![mode];
    for name in body.written() {
        let mut first_values =
            known.iter().filter_map(|it| number(space, tested_value(it, &name)?));
        if name != discrete[0]
            && first_values.next().is_some()
            && let Some(values) = numbers(&name, known)
            && modes.len() * values.len() <= MOST_MODES
        {
            let extended = |mode: &Vec<Rational>| {
                values
                    .iter()
                    .map(|value| [mode.clone(), vec![value.clone()]].concat())
                    .collect::<Vec<_>>()
            };
            modes = modes.iter().flat_map(extended).collect();
            discrete.push(name);
        }
    }
    Some((discrete, modes))
}

fn number(space: &Space, term: &Term) -> Option<Rational> {
    space.poly(term)?.as_constant()
}

/// The `e` of `name = e`.
fn tested_value<'f>(test: &'f Formula, name: &Name) -> Option<&'f Term> {
    let F::Compare(Relation::Eq, left, right) = test.kind() else { return None };
    (*left == Term::var(name)).then_some(right)
}

fn leading_test(program: &Program) -> Vec<Formula> {
    match program.form() {
        P::Sequence(first, _) => leading_test(first),
        P::Test(condition) => conjuncts(condition),
        _ => Vec::new(),
    }
}

fn alternatives(program: &Program) -> Vec<&Program> {
    match program.form() {
        P::Choice(left, right) => [alternatives(left), alternatives(right)].concat(),
        _ => vec![program],
    }
}
