//! Sees an automaton in a loop: a variable that is only ever set to numerals numbers the modes.

use super::region::Region;
use super::space::{Space, Values, meet};
use crate::algebra::{Poly, Var};
use crate::meter::Meter;
use crate::search::shape::{conditions, conjuncts, distinct, is_modal, modality, statements};
use dlcheck::sequent::{Sequent, Side};
use dlcheck::syntax::{
    Formula, FormulaKind as F, Name, Program, ProgramKind as P, Relation, Term, TermKind as T,
};

pub(super) struct Automaton<'a> {
    pub space: Space<'a>,
    pub mode: Name,
    /// The value of the mode variable in each mode.
    pub numerals: Vec<Term>,
    pub body: &'a Program,
    /// The alternatives of the body, each with the mode that it begins by testing for.
    pub branches: Vec<(&'a Program, Option<usize>)>,
    pub post: &'a Formula,
    /// What holds when the loop starts.
    pub known: Vec<Formula>,
    /// The part of that which holds all the time.
    pub constants: Region,
}

impl<'a> Automaton<'a> {
    pub fn recognise(goal: &Sequent, target: &'a Formula, meter: &'a Meter) -> Option<Self> {
        let (program, post) = modality(target)?;
        let P::Loop(body) = program.kind() else { return None };
        let (mode, mut numerals) = mode_variable(body)?;
        let assumed = goal.0.iter().filter(|signed| !is_modal(&signed.formula));
        let known: Vec<_> = assumed
            .flat_map(|signed| match signed.side {
                Side::Left => conjuncts(&signed.formula),
                Side::Right => vec![signed.formula.negation()],
            })
            .collect();
        numerals.extend(known.iter().filter_map(|formula| tested_numeral(formula, &mode)));
        let numerals = distinct(numerals);
        let written = body.written();
        let is_constant = |formula: &&Formula| !formula.any_free(&mut |x| written.contains(x));
        let constants: Vec<_> = known.iter().filter(is_constant).cloned().collect();
        let space = Space::new(written, &known, meter);
        let constants = space.hull(&constants, &Values::new());
        let source = |branch| {
            let numeral = leading_test(branch).iter().find_map(|it| tested_numeral(it, &mode))?;
            numerals.iter().position(|known| *known == numeral)
        };
        let branches = alternatives(body).into_iter().map(|it| (it, source(it))).collect();
        Some(Automaton { space, mode, numerals, body, branches, post, known, constants })
    }

    pub fn mode_var(&self) -> Var {
        self.space.var(&self.mode)
    }

    /// The mode in which the mode variable has this value.
    pub fn mode_with(&self, value: &Poly) -> Option<usize> {
        self.numerals.iter().position(|numeral| self.space.poly(numeral).as_ref() == Some(value))
    }

    pub fn values_in(&self, mode: usize) -> Option<Values> {
        Some(Values::from([(self.mode_var(), self.space.poly(&self.numerals[mode])?)]))
    }

    pub fn is_in(&self, mode: usize) -> Formula {
        Term::var(&self.mode).compare(Relation::Eq, &self.numerals[mode])
    }

    /// The positions of the branches that may run in a mode.
    pub fn branches_from(&self, mode: usize) -> impl Iterator<Item = usize> {
        (0..self.branches.len()).filter(move |at| self.branches[*at].1.is_none_or(|it| it == mode))
    }

    pub fn initial_regions(&self, mode: usize) -> Option<Vec<Region>> {
        let values = self.values_in(mode)?;
        let cases = self.known.iter().map(|formula| self.space.cases(formula, true, &values));
        Some(cases.fold(vec![Region::default()], meet))
    }
}

/// Whether `[{body}*]post` says that an automaton is safe.
pub(crate) fn has_modes(body: &Program, post: &Formula) -> bool {
    !is_modal(post) && mode_variable(body).is_some()
}

/// The first variable that is tested against numerals and set to nothing else, and all of those.
fn mode_variable(body: &Program) -> Option<(Name, Vec<Term>)> {
    let parts = statements(body);
    if parts.iter().any(|part| matches!(part.kind(), P::Loop(_))) {
        return None;
    }
    let tests: Vec<_> = conditions(body).into_iter().flat_map(conjuncts).collect();
    let tested = tests.iter().filter_map(|test| match test.kind() {
        F::Compare(Relation::Eq, left, _) if let T::Var(name) = left.kind() => Some(name),
        _ => None,
    });
    distinct(tested).into_iter().find_map(|name| {
        let mut numerals: Vec<_> = tests.iter().filter_map(|it| tested_numeral(it, name)).collect();
        for part in &parts {
            match part.kind() {
                P::Assign(x, value) if x == name && is_numeral(value) => {
                    numerals.push(value.clone())
                }
                P::Assign(..) | P::AssignAny(_) | P::Ode(..) if part.written().contains(name) => {
                    return None;
                }
                _ => {}
            }
        }
        (!numerals.is_empty()).then(|| (name.clone(), numerals))
    })
}

fn is_numeral(term: &Term) -> bool {
    term.variables().is_empty()
}

fn tested_numeral(test: &Formula, name: &Name) -> Option<Term> {
    let F::Compare(Relation::Eq, left, right) = test.kind() else { return None };
    (*left == Term::var(name) && is_numeral(right)).then(|| right.clone())
}

fn leading_test(program: &Program) -> Vec<Formula> {
    match program.kind() {
        P::Sequence(first, _) => leading_test(first),
        P::Test(condition) => conjuncts(condition),
        _ => Vec::new(),
    }
}

fn alternatives(program: &Program) -> Vec<&Program> {
    match program.kind() {
        P::Choice(left, right) => [alternatives(left), alternatives(right)].concat(),
        _ => vec![program],
    }
}
