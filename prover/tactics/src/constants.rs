//! What a goal knows that no run of a program changes.

use crate::lemmas::assume;
use crate::tautology::tautology;
use dlcert_algebra::shape::{conjunction, modality};
use dlcert_goal::{Derivation, Derived, Failure, Goal, Position, Principal, shown_name};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F, Variables};

/// The constant conjuncts of the assumptions, in order, and the constant alternatives.
#[derive(Default)]
pub struct Constants {
    pub facts: Vec<Formula>,
    pub alternatives: Vec<Formula>,
    /// The conjunctions that hold the facts, outermost first.
    conjunctions: Vec<Formula>,
}

impl Constants {
    /// For the program of the modality at `at`. A defined predicate that is constant as a whole is
    /// taken apart only if `opens_all`.
    pub fn of(goal: &Goal, at: &Position, opens_all: bool) -> Result<Constants, Failure> {
        let part = goal.formula(at)?;
        let (program, _) =
            modality(&part).ok_or_else(|| Failure::inapplicable("it has no program"))?;
        let written = goal.definitions.meaning_of_program(program).written();
        let written: Variables = written.iter().map(shown_name).collect();
        let mut constants = Constants::default();
        for (place, formula) in goal.formulas().filter(|(place, _)| !place.is_in_formula_of(at)) {
            match place.side {
                Left => constants.collect(goal, formula, &written, opens_all),
                Right if is_constant(goal, formula, &written) => {
                    constants.alternatives.push(formula.clone())
                }
                Right => {}
            }
        }
        Ok(constants)
    }

    fn collect(&mut self, goal: &Goal, formula: &Formula, written: &Variables, opens_all: bool) {
        let is_constant = is_constant(goal, formula, written);
        match formula.kind() {
            F::And(p, q) => {
                let (before, mark) = (self.facts.len(), self.conjunctions.len());
                self.conjunctions.push(formula.clone());
                self.collect(goal, p, written, opens_all);
                self.collect(goal, q, written, opens_all);
                if self.facts.len() == before {
                    self.conjunctions.truncate(mark);
                }
            }
            F::Predicate(name, _)
                if (opens_all || !is_constant)
                    && let body = goal.definitions.expanded(formula, &|other| other == name)
                    && body != *formula =>
            {
                self.collect(goal, &body, written, opens_all);
            }
            F::True => {}
            _ if is_constant => self.facts.push(formula.clone()),
            _ => {}
        }
    }

    /// Makes each fact a hidden formula of its own, so that the checker's rules keep it.
    pub fn exposed(&self, goal: &Goal) -> Derived {
        self.conjunctions.iter().try_fold(Derivation::from(goal.clone()), |so_far, conjunction| {
            let rule = Rule::Decompose(Left.of(conjunction));
            so_far.then(|goal| goal.apply(&rule, Principal::Kept))?.then(|goal| {
                let shown = goal.assumptions.len() - 2;
                Ok(goal.keeping(|at, _| at.side == Right || at.index < shown).into())
            })
        })
    }
}

fn is_constant(goal: &Goal, formula: &Formula, written: &Variables) -> bool {
    !goal.meaning(formula).any_free(&mut |name| written.contains(&shown_name(name)))
}

/// Assumes the conjunction of formulas that each follow from one that the goal shows or hides.
pub fn assume_all(goal: &Goal, parts: &[Formula]) -> Derived {
    let (whole, known) = (conjunction(parts), goal.whole_sequent());
    let sources = parts.iter().map(|part| goal.meaning(part)).map(|part| match part.kind() {
        F::Not(denied) if !known.0.contains(&Left.of(&part)) => Right.of(denied),
        _ => Left.of(&part),
    });
    let lemma = tautology([Right.of(&goal.meaning(&whole))].into_iter().chain(sources))?;
    assume(goal, &whole, lemma)
}
