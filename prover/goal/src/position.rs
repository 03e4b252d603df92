//! Addresses of formulas and of their parts.

use crate::pending::{as_pending, pending};
use crate::{Failure, Goal};
use dlcert_algebra::rebuild::{map_children, map_operands, operands};
use dlcert_algebra::shape::children;
use dlcheck::sequent::{Side, Signed};
use dlcheck::syntax::{Formula, FormulaKind as F, Program, ProgramForm as P, Term};
use std::fmt;

/// A formula of a goal, counted from 0, and a path into it. Each step of the path picks an operand.
/// A modality has its program and its postcondition, and an ODE its equations and its domain.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Position {
    pub side: Side,
    pub index: usize,
    pub path: Vec<u8>,
}

/// What stands at a position.
#[derive(Clone, Debug, PartialEq)]
pub enum Part {
    Term(Term),
    Formula(Formula),
    Program(Program),
}

impl Position {
    pub fn new(side: Side, index: usize) -> Position {
        Position { side, index, path: Vec::new() }
    }

    pub fn is_top(&self) -> bool {
        self.path.is_empty()
    }

    pub fn top(&self) -> Position {
        Position::new(self.side, self.index)
    }

    pub fn below(&self, path: &[u8]) -> Position {
        Position { path: [&self.path, path].concat(), ..self.top() }
    }

    pub fn is_in_formula_of(&self, other: &Position) -> bool {
        (self.side, self.index) == (other.side, other.index)
    }
}

/// `-2` for the second assumption, and `1.1` for the postcondition of the first alternative.
impl fmt::Display for Position {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}{}", if self.side == Side::Left { "-" } else { "" }, self.index + 1)?;
        self.path.iter().try_for_each(|step| write!(out, ".{step}"))
    }
}

impl Part {
    /// The operands, in the order of their numbers. The equations of an ODE have no address.
    pub fn operands(&self) -> Vec<Option<Part>> {
        let term = |term: &Term| Some(Part::Term(term.clone()));
        let formula = |formula: &Formula| Some(Part::Formula(formula.clone()));
        let program = |program: &Program| Some(Part::Program(program.clone()));
        match self {
            Part::Term(whole) => operands(whole).into_iter().map(term).collect(),
            Part::Formula(whole) => match crate::behind_pending(whole).kind() {
                F::Compare(_, a, b) => vec![term(a), term(b)],
                F::Predicate(_, arguments) => arguments.iter().map(term).collect(),
                F::Box(a, p) | F::Diamond(a, p) => vec![program(a), formula(p)],
                _ => children(crate::behind_pending(whole)).into_iter().map(formula).collect(),
            },
            Part::Program(whole) => match whole.form() {
                P::Assign(_, value) => vec![None, term(value)],
                P::AssignAny(_) => vec![],
                P::Test(p) => vec![formula(p)],
                P::Ode(_, domain) => vec![None, formula(domain)],
                P::Sequence(a, b) | P::Choice(a, b) => vec![program(a), program(b)],
                P::Loop(a) | P::Dual(a) => vec![program(a)],
                _ => vec![],
            },
        }
    }

    pub fn at(&self, path: &[u8]) -> Option<Part> {
        path.iter().try_fold(self.clone(), |part, step| {
            part.operands().into_iter().nth(usize::from(*step)).flatten()
        })
    }

    /// The whole with another part of the same sort at the end of the path. Assignments that are
    /// pending on the way stay.
    pub fn with(&self, path: &[u8], new: &Part) -> Option<Part> {
        if let Part::Formula(whole) = self
            && let Some((x, value, post)) = as_pending(whole)
        {
            let post = Part::Formula(post.clone()).with(path, new)?.into_formula()?;
            return Some(Part::Formula(pending(x, value, &post)));
        }
        let Some((step, rest)) = path.split_first() else {
            return (std::mem::discriminant(self) == std::mem::discriminant(new))
                .then(|| new.clone());
        };
        let operand = self.at(&[*step])?.with(rest, new)?;
        Some(self.with_operand(usize::from(*step), operand))
    }

    fn with_operand(&self, step: usize, operand: Part) -> Part {
        fn nth<N: Clone>(step: usize, new: N) -> impl FnMut(&N) -> N {
            let mut index = 0..;
            move |old| if index.next() == Some(step) { new.clone() } else { old.clone() }
        }
        match (self, operand) {
            (Part::Term(whole), Part::Term(new)) => Part::Term(map_operands(whole, nth(step, new))),
            (Part::Formula(whole), new) => Part::Formula(match (whole.kind(), new) {
                (F::Compare(relation, a, b), Part::Term(new)) => {
                    let mut pick = nth(step, new);
                    pick(a).compare(*relation, &pick(b))
                }
                (F::Predicate(p, arguments), Part::Term(new)) => {
                    let arguments = arguments.iter().map(nth(step, new)).collect();
                    Formula::new(F::Predicate(p.clone(), arguments))
                }
                (F::Box(_, p), Part::Program(new)) => Formula::boxed(&new, p),
                (F::Diamond(_, p), Part::Program(new)) => Formula::diamond(&new, p),
                (F::Box(..) | F::Diamond(..), Part::Formula(new)) => {
                    map_children(whole, nth(0, new))
                }
                (_, Part::Formula(new)) => map_children(whole, nth(step, new)),
                _ => whole.clone(),
            }),
            (Part::Program(whole), new) => Part::Program(Program::new(match (whole.form(), new) {
                (P::Assign(x, _), Part::Term(new)) => P::Assign(x.clone(), new),
                (P::Test(_), Part::Formula(new)) => P::Test(new),
                (P::Ode(equations, _), Part::Formula(new)) => P::Ode(equations.clone(), new),
                (P::Loop(_), Part::Program(new)) => P::Loop(new),
                (P::Dual(_), Part::Program(new)) => P::Dual(new),
                (P::Sequence(a, b), Part::Program(new)) => {
                    let mut pick = nth(step, new);
                    P::Sequence(pick(a), pick(b))
                }
                (P::Choice(a, b), Part::Program(new)) => {
                    let mut pick = nth(step, new);
                    P::Choice(pick(a), pick(b))
                }
                (kind, _) => kind.clone(),
            })),
            _ => self.clone(),
        }
    }

    pub fn into_formula(self) -> Option<Formula> {
        if let Part::Formula(formula) = self { Some(formula) } else { None }
    }
}

impl Goal {
    /// The whole formula in which a position lies.
    pub fn top(&self, at: &Position) -> Result<&Formula, Failure> {
        let missing = || Failure::inapplicable(format!("there is no formula at {}", at.top()));
        self.side(at.side).get(at.index).ok_or_else(missing)
    }

    pub fn signed(&self, at: &Position) -> Result<Signed, Failure> {
        Ok(at.side.of(self.top(at)?))
    }

    pub fn part(&self, at: &Position) -> Result<Part, Failure> {
        let missing = || Failure::inapplicable(format!("there is nothing at {at}"));
        Part::Formula(self.top(at)?.clone()).at(&at.path).ok_or_else(missing)
    }

    /// The formula at a position, behind the assignments that are pending there.
    pub fn formula(&self, at: &Position) -> Result<Formula, Failure> {
        let missing = || Failure::inapplicable(format!("no formula stands at {at}"));
        Ok(crate::behind_pending(&self.part(at)?.into_formula().ok_or_else(missing)?).clone())
    }
}
