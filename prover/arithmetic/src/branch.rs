//! One branch of a tableau, and the steps that extend it without a case split.

use super::Arithmetic;
use super::constraint::Literal;
use super::model::Point;
use super::narrowing::Origins;
use dlcert_algebra::Known;
use dlcert_formats::Proof;
use dlcert_goal::{fresh_name, subgoals};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, ProgramForm as P, Term, TermKind as T};
use std::collections::VecDeque;
use std::rc::Rc;

/// The formulas that a counterexample would have to make true (left) and false (right).
#[derive(Clone, Default)]
pub(super) struct Branch {
    /// All of them, also those that have been taken apart.
    pub formulas: Sequent,
    pub literals: Vec<Literal>,
    /// Those that split into cases, and have not been split yet.
    pub choices: Vec<Signed>,
    /// Those that can be instantiated.
    pub universals: Vec<Signed>,
    /// The atoms other than variables that occur in the literals.
    pub atoms: Vec<Term>,
    /// How many instances and other derived facts it has been given.
    pub instances: u32,
    /// How often it has been given laws of the built-in functions.
    pub laws: u32,
    /// A solution of the literals, or the closest to one that was found.
    pub point: Point,
    pub origins: Rc<Origins>,
    /// Whether it has been split on anything but the goal's own conjunctions.
    pub has_cases: bool,
}

/// A way to get more formulas that leaves one premise.
#[derive(Clone)]
pub(super) enum Step {
    Rule(Rule),
    /// Cuts in a formula that has this proof.
    Lemma(Formula, Proof),
    /// Turns `[x:=e]P(x)` into `y = e` and `P(y)`.
    Assignment {
        signed: Signed,
        x: Name,
        y: Name,
    },
}

impl Step {
    /// An instance of a valid formula, from its proof. No value mentions a later variable.
    pub fn instance_of(valid: &Formula, proof: Proof, values: &[(Name, Term)]) -> Option<Step> {
        let (mut general, mut shown) = (valid.clone(), proof);
        for (x, _) in values.iter().rev() {
            general = Formula::forall(x, &general);
            shown = Step::Rule(Rule::Skolem(Right.of(&general), x.clone())).conclude(shown)?;
        }
        let mut steps = vec![Step::Lemma(general.clone(), shown)];
        for (_, value) in values {
            let step = Step::Rule(Rule::Instantiate(Left.of(&general), value.clone()));
            general = step.added()?.pop()?.formula;
            steps.push(step);
        }
        let identity = Proof::infer(Rule::Identity(general.clone()), Vec::new()).ok()?;
        Some(Step::Lemma(general, conclude_all(&steps, identity)?))
    }

    pub fn is_news(&self, branch: &Branch) -> bool {
        self.added().is_some_and(|added| added.iter().any(|new| !branch.holds(new)))
    }

    pub fn added(&self) -> Option<Vec<Signed>> {
        match self {
            Step::Rule(rule) => cases(rule)?.pop(),
            Step::Lemma(formula, _) => Some(vec![Left.of(formula)]),
            Step::Assignment { signed, x, y } => {
                let added = cases(&Rule::Assign(signed.clone(), y.clone()))?.pop()?;
                Some(added.iter().map(|new| new.side.of(&new.formula.swap(x, y))).collect())
            }
        }
    }

    /// A proof of the branch before the step, from one of the branch after it.
    pub fn conclude(&self, proof: Proof) -> Option<Proof> {
        let is_used = || Some(self.added()?.iter().any(|new| proof.sequent().0.contains(new)));
        match self {
            Step::Rule(rule) => Proof::infer(rule.clone(), vec![proof]).ok(),
            _ if !is_used()? => Some(proof),
            Step::Lemma(formula, shown) => {
                Proof::infer(Rule::Cut(formula.clone()), vec![shown.clone(), proof]).ok()
            }
            Step::Assignment { signed, x, y } => {
                let swapped = Proof::infer(Rule::Swap(x.clone(), y.clone()), vec![proof]).ok()?;
                Proof::infer(Rule::Assign(signed.clone(), y.clone()), vec![swapped]).ok()
            }
        }
    }
}

/// Concludes a list of steps, the last one first.
pub(super) fn conclude_all(steps: &[Step], proof: Proof) -> Option<Proof> {
    steps.iter().try_rfold(proof, |proof, step| step.conclude(proof))
}

/// What a rule adds to each of its premises.
pub(super) fn cases(rule: &Rule) -> Option<Vec<Vec<Signed>>> {
    Some(subgoals(&Sequent::default(), rule).ok()?.into_iter().map(|premise| premise.0).collect())
}

impl Branch {
    pub fn holds(&self, signed: &Signed) -> bool {
        self.formulas.0.contains(signed)
    }

    /// Adds formulas and all that follows from them without a split. Returns the steps taken, and
    /// a proof if the branch closes by logic alone. `None` if the meter runs out.
    pub fn extend(
        &mut self,
        added: Vec<Signed>,
        arithmetic: &Arithmetic,
    ) -> Option<(Vec<Step>, Option<Proof>)> {
        let (mut pending, mut steps) = (VecDeque::new(), Vec::new());
        self.admit(added, &mut pending);
        while let Some(signed) = pending.pop_front() {
            arithmetic.meter.spend(2 + self.formulas.0.len() as u64 / 32)?;
            let closing = match (signed.side, signed.formula.kind()) {
                (Left, F::False) | (Right, F::True) => Some(Rule::Decompose(signed.clone())),
                (side, _) => self
                    .holds(&side.opposite().of(&signed.formula))
                    .then(|| Rule::Identity(signed.formula.clone())),
            };
            if let Some(rule) = closing {
                return Some((steps, Some(Proof::infer(rule, Vec::new()).ok()?)));
            }
            for step in self.file(signed, arithmetic)? {
                let added = step.added()?;
                self.note(&step, &added);
                self.admit(added, &mut pending);
                steps.push(step);
            }
        }
        Some((steps, None))
    }

    /// Records the step as the origin of those formulas that the branch does not hold yet.
    pub fn note(&mut self, step: &Step, added: &[Signed]) {
        if matches!(step, Step::Lemma(..) | Step::Rule(Rule::Decompose(_) | Rule::Define(_))) {
            for signed in added.iter().filter(|signed| !self.formulas.0.contains(signed)) {
                Rc::make_mut(&mut self.origins).push((signed.clone(), step.clone()));
            }
        }
    }

    fn admit(&mut self, added: Vec<Signed>, pending: &mut VecDeque<Signed>) {
        for signed in added {
            if !self.holds(&signed) {
                self.formulas.0.push(signed.clone());
                pending.push_back(signed);
            }
        }
    }

    /// Puts a formula where it belongs, or says how to take it apart.
    fn file(&mut self, signed: Signed, arithmetic: &Arithmetic) -> Option<Vec<Step>> {
        let fresh = |x: &Name| fresh_name(x.as_str(), &self.formulas);
        match (signed.side, signed.formula.kind()) {
            (_, F::Not(_)) | (Left, F::And(..)) | (Right, F::Or(..) | F::Imply(..)) => {
                return Some(vec![Step::Rule(Rule::Decompose(signed))]);
            }
            (Right, F::Forall(x, _)) | (Left, F::Exists(x, _)) => {
                let is_taken = self.formulas.0.iter().any(|other| other.formula.mentions(x));
                let y = if is_taken { fresh(x) } else { x.clone() };
                return Some(vec![Step::Rule(Rule::Skolem(signed, y))]);
            }
            (_, F::Box(program, _) | F::Diamond(program, _)) => {
                if let P::Assign(x, _) = program.form() {
                    let (x, y) = (x.clone(), fresh(x));
                    return Some(vec![Step::Assignment { signed, x, y }]);
                }
            }
            (_, F::Compare(..)) => {
                return self.file_literal(arithmetic.literal(&signed)?, arithmetic);
            }
            (_, F::And(..) | F::Or(..) | F::Imply(..) | F::Equiv(..)) => self.choices.push(signed),
            (_, F::Forall(..) | F::Exists(..)) => self.universals.push(signed),
            (_, F::True | F::False | F::Predicate(..)) => {}
        }
        Some(Vec::new())
    }

    /// Each new atom brings its definition.
    fn file_literal(&mut self, literal: Literal, arithmetic: &Arithmetic) -> Option<Vec<Step>> {
        let mut steps = Vec::new();
        for atom in literal.variables.iter().map(|x| arithmetic.atom(*x)) {
            if matches!(atom.kind(), T::Var(_)) || self.atoms.contains(&atom) {
                continue;
            }
            if !matches!(atom.kind(), T::Apply(..)) {
                steps.push(Step::Rule(Rule::Define(atom.clone())));
            }
            self.atoms.push(atom);
        }
        if let Some(equations) = arithmetic.vanishing_squares(&literal) {
            return Some([steps, equations].concat());
        }
        let is_trivial = literal.constant_truth() == Some(true);
        let is_known = |old: &Literal| {
            old.poly == literal.poly
                && (old.known == literal.known
                    || (old.known, literal.known) == (Known::Positive, Known::Nonnegative))
        };
        if !is_trivial && !self.literals.iter().any(is_known) {
            self.literals.push(literal);
        }
        Some(steps)
    }
}
