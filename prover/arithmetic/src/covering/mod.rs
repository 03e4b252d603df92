//! Cylindrical coverings with proofs: an exact search, one variable after another.
//!
//! A point that fails is ruled out by a lemma, which also rules out all the points that share some
//! signs with it. Once lemmas cover the line of a variable, they give a lemma about the variables
//! before it. A quantifier is a variable like any other, so they may alternate at will.

mod bisection;
mod conflict;
mod existence;
mod graph;
mod instance;
mod lemma;
mod limit;
mod line;
mod literal;
mod order;
mod ranges;
#[cfg(test)]
mod tests;
mod truth;

use crate::Arithmetic;
use crate::branch::{Branch, Step, conclude_all};
use crate::witness::Fact;
use dlcert_algebra::real::{Point, Real};
use dlcert_algebra::shape::{is_modal, subformulas};
use dlcert_algebra::{Meter, Rational, Var};
use dlcert_formats::Proof;
use dlcert_goal::proves;
use dlcheck::Rule;
use dlcheck::sequent::{Sequent, Side, Signed};
use dlcheck::syntax::{Formula, FormulaKind as F, TermKind as T, Variables};
use graph::Node;
use lemma::Lemma;
use line::Trial;
use std::cmp::Ordering;
use std::collections::{BTreeSet, HashMap};

/// Values in the order in which they were found, each given over those before it.
pub(crate) type Solution = Vec<(Var, Real)>;

/// The values that are tried first.
pub(crate) type Wishes = HashMap<Var, Rational>;

pub(crate) enum Covered {
    Closed(Proof),
    /// The goal is false here, if it `is_certain`. Otherwise undefined symbols or modalities have
    /// been given values at will.
    Solved {
        solution: Solution,
        is_certain: bool,
    },
}

struct Covering<'a, 'm> {
    arithmetic: &'a Arithmetic<'m>,
    meter: &'m Meter,
    point: Point<'m>,
    table: literal::Table,
    /// The names that some quantifier binds.
    bound: Variables,
    /// Whether every defined atom is eliminated where it occurs, as those with bound variables are.
    encloses_all: bool,
    /// Equations that give a variable with the factor one. None mentions an earlier one's.
    solved: Vec<(Var, Fact)>,
    /// Variables that have only even powers. Factors are not split so far that they lose that.
    even: Vec<Var>,
    nodes: Vec<Node>,
    numbers: HashMap<(Formula, bool), usize>,
    /// The atoms whose definitions are being read.
    open_atoms: Vec<Var>,
    stores: Vec<Vec<Lemma>>,
    /// The lemma of a comparison, by the signs of its factors.
    comparisons: HashMap<(usize, Vec<Ordering>), Lemma>,
    /// The last value of each variable, which is tried first.
    wishes: Wishes,
}

/// A free variable, with the formulas in which it is the last and the truth that they must have.
struct Level {
    x: Var,
    store: usize,
    formulas: Vec<(usize, bool)>,
}

impl Arithmetic<'_> {
    /// Each `attempt` has another order of the variables and atoms. `None` if the search gives up.
    pub(crate) fn cover(&self, goal: &Sequent, attempt: u64, wishes: &Wishes) -> Option<Covered> {
        let mut branch = Branch::default();
        let (mut steps, closed) = branch.extend(goal.0.clone(), self)?;
        if let Some(proof) = closed {
            return conclude_all(&steps, proof).map(Covered::Closed);
        }
        let mut covering = Covering::new(self, &branch, attempt, wishes.clone());
        let formulas = covering.formulas(&branch, &mut steps)?;
        match covering.solve(&formulas, attempt)? {
            Ok(()) => {
                let is_certain = covering.is_certain(goal, &formulas)?;
                Some(Covered::Solved { solution: covering.completed()?, is_certain })
            }
            Err(lemma) => {
                let proof = self.proof_from(&lemma.why)?;
                conclude_all(&steps, proof).filter(|it| proves(it, goal)).map(Covered::Closed)
            }
        }
    }
}

impl<'a, 'm> Covering<'a, 'm> {
    fn new(arithmetic: &'a Arithmetic<'m>, branch: &Branch, attempt: u64, wishes: Wishes) -> Self {
        let compound = branch.choices.iter().chain(&branch.universals);
        let binder = |formula: &Formula| match formula.kind() {
            F::Forall(x, _) | F::Exists(x, _) => Some(x.clone()),
            _ => None,
        };
        Covering {
            arithmetic,
            meter: arithmetic.meter,
            point: Point::new(arithmetic.meter),
            table: Default::default(),
            bound: compound.flat_map(|it| subformulas(&it.formula)).filter_map(binder).collect(),
            encloses_all: attempt % 2 == 1,
            solved: Vec::new(),
            even: Vec::new(),
            nodes: Vec::new(),
            numbers: HashMap::new(),
            open_atoms: Vec::new(),
            stores: Vec::new(),
            comparisons: HashMap::new(),
            wishes,
        }
    }

    /// The nodes that must be true or false. Adds the steps that define their atoms.
    fn formulas(&mut self, branch: &Branch, steps: &mut Vec<Step>) -> Option<Vec<(usize, bool)>> {
        let mut equations: Vec<_> = branch.literals.iter().filter(|it| it.is_equation()).collect();
        equations.sort_by_key(|it| (it.poly.degree(), it.poly.terms().len()));
        for equation in equations {
            if !equation.variables.iter().any(|x| self.is_local(&self.arithmetic.atom(*x))) {
                self.solve_for_a_variable(&equation.signed)?;
            }
        }
        let comparisons = branch.literals.iter().map(|literal| &literal.signed);
        let given = comparisons.chain(&branch.choices).chain(&branch.universals);
        let mut pending: Vec<Signed> = given.filter(|it| !is_modal(&it.formula)).cloned().collect();
        let (mut formulas, mut seen) = (Vec::new(), BTreeSet::new());
        while let Some(Signed { side, formula }) = pending.pop() {
            let node = self.node(&formula)?;
            formulas.push((node, side == Side::Left));
            for x in self.nodes[node].variables.iter().filter(|x| seen.insert(**x)) {
                let atom = self.arithmetic.atom(*x);
                if let Some(axiom) =
                    graph::definition(&atom).filter(|_| !branch.atoms.contains(&atom))
                {
                    pending.push(Side::Left.of(&axiom));
                    steps.push(Step::Rule(Rule::Define(atom)));
                }
            }
        }
        formulas.reverse();
        let entries = &self.table.entries;
        let mut even: BTreeSet<Var> = entries.iter().flat_map(|it| it.variables.clone()).collect();
        for entry in entries {
            for x in entry.variables.iter().filter(|x| !literal::is_even_in(&entry.poly, **x)) {
                even.remove(x);
            }
        }
        self.even = even.into_iter().collect();
        Some(formulas)
    }

    fn solve_for_a_variable(&mut self, equation: &Signed) -> Option<()> {
        let fact = self.arithmetic.fact(equation)?;
        let fact = fact.plus(&self.shift(&fact.poly)?);
        let slope = |x| Some((x, fact.poly.derivative(x).as_constant()?));
        let is_plain = |(x, _): &(Var, _)| matches!(self.arithmetic.atom(*x).kind(), T::Var(_));
        if let Some((x, slope)) =
            fact.poly.variables().into_iter().filter_map(slope).max_by_key(is_plain)
        {
            self.solved.push((x, fact.scaled(Rational::ONE / slope)));
        }
        Some(())
    }

    fn solve(&mut self, formulas: &[(usize, bool)], attempt: u64) -> Option<Trial<()>> {
        let free = formulas.iter().flat_map(|(node, _)| &self.nodes[*node].variables);
        let order = self.order(&free.copied().collect(), attempt);
        let places: HashMap<Var, usize> = order.iter().copied().zip(0..).collect();
        let level = |x| Level { x, store: self.new_store(), formulas: Vec::new() };
        let (mut levels, mut closed): (Vec<Level>, _) =
            (order.into_iter().map(level).collect(), Vec::new());
        let mut formulas = formulas.to_vec();
        formulas.sort_by_key(|(node, _)| {
            (self.nodes[*node].is_deep, self.nodes[*node].formula.extent().size)
        });
        for formula in formulas {
            match self.nodes[formula.0].variables.iter().map(|x| places[x]).max() {
                Some(last) => levels[last].formulas.push(formula),
                None => closed.push(formula),
            }
        }
        self.descend(&closed, &levels)
    }

    fn descend(&mut self, formulas: &[(usize, bool)], levels: &[Level]) -> Option<Trial<()>> {
        for &(node, wanted) in formulas {
            if self.truth(node).is_some_and(|(holds, _)| holds != wanted) {
                return self.reason(node).map(Err);
            }
        }
        let Some((first, later)) = levels.split_first() else { return self.meter.spend(0).map(Ok) };
        self.search(first.x, first.store, &|this| this.descend(&first.formulas, later))
    }

    /// `None` if the truth of some formula is not known at all.
    fn is_certain(&mut self, goal: &Sequent, formulas: &[(usize, bool)]) -> Option<bool> {
        formulas.iter().try_for_each(|(node, _)| self.truth(*node).map(drop))?;
        let is_opaque =
            |part: &&Formula| matches!(part.kind(), F::Predicate(..) | F::Box(..) | F::Diamond(..));
        let is_free = |x: &Var| {
            matches!(self.arithmetic.atom(*x).kind(), T::Apply(..) | T::Div(..) | T::Root(..))
        };
        let solved = self.solved.iter().flat_map(|(_, equation)| equation.poly.variables());
        let used = formulas.iter().flat_map(|(node, _)| self.nodes[*node].variables.clone());
        for x in used.chain(solved).filter(is_free).collect::<BTreeSet<Var>>() {
            let atom = self.arithmetic.atom(x);
            let Some(F::Imply(guard, _)) = graph::definition(&atom).map(|it| it.kind().clone())
            else {
                return Some(false);
            };
            let guard = self.node(&guard)?;
            if !self.truth(guard)?.0 {
                return Some(false);
            }
        }
        Some(!goal.0.iter().any(|it| subformulas(&it.formula).iter().any(is_opaque)))
    }

    /// The point, with the solved variables too.
    fn completed(mut self) -> Option<Solution> {
        for (x, equation) in self.solved.iter().rev() {
            let root = self.point.signs_along(&equation.poly, *x)?.roots.pop()?;
            self.point.set(*x, self.point.simplified(&root)?);
        }
        Some(self.point.values())
    }
}
