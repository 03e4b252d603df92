//! Instances of quantifiers, chosen so that they rule out the solutions found so far.

use super::Arithmetic;
use super::branch::{Branch, Step};
use super::constraint::constraints_of;
use super::evaluation::{Measured, Scope};
use super::existence::root_bound;
use super::model::{Point, simple_numbers};
use dlcert_algebra::shape::{distinct, free_variables};
use dlcert_algebra::{rational_term, to_float};
use dlcheck::Rule;
use dlcheck::sequent::{Side, Signed};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Term, TermKind as T};

/// An instance that rules out many different solutions is likely to rule out all.
const SAMPLES: u64 = 9;

/// `\forall x body` on the left, or `\exists x body` on the right.
pub(super) struct Universal<'a> {
    pub signed: &'a Signed,
    pub x: &'a Name,
    body: &'a Formula,
}

impl<'a> Universal<'a> {
    fn of(signed: &'a Signed) -> Option<Universal<'a>> {
        let (F::Forall(x, body) | F::Exists(x, body)) = signed.formula.kind() else { return None };
        Some(Universal { signed, x, body })
    }

    fn step(&self, term: &Term) -> Step {
        Step::Rule(Rule::Instantiate(self.signed.clone(), term.clone()))
    }

    fn is_new(&self, term: &Term, branch: &Branch) -> bool {
        !branch.holds(&self.signed.side.of(&self.body.substitute(self.x, term)))
    }

    pub fn fails_for(&self, value: Measured, scope: &mut Scope) -> bool {
        value.value.is_finite()
            && scope.truth_with(self.x, value, self.body) == Some(self.signed.side == Side::Right)
    }
}

impl Arithmetic<'_> {
    /// The steps to an instance that the branch's point does not meet, the newest quantifier first.
    pub(super) fn instance(&self, branch: &Branch) -> Option<Vec<Step>> {
        let mut undecided = Vec::new();
        for universal in branch.universals.iter().rev().filter_map(Universal::of) {
            match Scope::new(self, &branch.point).truth(&universal.signed.formula) {
                None => undecided.push(universal),
                Some(truth) if truth == (universal.signed.side == Side::Left) => {}
                Some(_) => {
                    if let Some(steps) = self.refuting_instance(&universal, branch) {
                        return Some(steps);
                    }
                }
            }
        }
        let matched =
            undecided.iter().filter_map(|universal| self.matching_instance(universal, branch));
        Some(matched.collect::<Vec<_>>()).filter(|steps| !steps.is_empty())
    }

    fn refuting_instance(&self, universal: &Universal, branch: &Branch) -> Option<Vec<Step>> {
        let fails_at = |term: &Term, point: &Point| {
            let mut scope = Scope::new(self, point);
            universal.fails_for(scope.value(term), &mut scope)
        };
        let mut candidates = self.candidates(universal, branch)?;
        candidates.retain(|term| fails_at(term, &branch.point) && universal.is_new(term, branch));
        if candidates.is_empty() {
            let root = self.root_instance(universal, branch).map(|step| vec![step]);
            return root.or_else(|| self.numeric_instance(universal, branch));
        }
        candidates.sort_by_key(|term| difficulty(term).0);
        let samples =
            if candidates.len() > 1 { self.samples(universal, branch) } else { Vec::new() };
        let mut best: Option<(usize, &Term)> = None;
        for term in &candidates {
            let score = samples.iter().filter(|point| fails_at(term, point)).count();
            if best.is_none_or(|(most, _)| score > most) {
                best = Some((score, term));
            }
            if score == samples.len() {
                break;
            }
        }
        let (score, term) = best?;
        // Large values may serve for all solutions, where the best term serves only for some.
        let is_poor = difficulty(term).0 || score < samples.len();
        let large = || self.large_instance(universal, &self.floor(universal, branch)?, branch);
        Some(vec![is_poor.then(large).flatten().unwrap_or_else(|| universal.step(term))])
    }

    /// The highest linear boundary, or zero.
    fn floor(&self, universal: &Universal, branch: &Branch) -> Option<Term> {
        let (scope, boundaries) =
            (Scope::new(self, &branch.point), self.boundaries(&universal.signed.formula)?);
        let linear = &boundaries.linear;
        let highest =
            linear.iter().max_by(|a, b| scope.value(a).value.total_cmp(&scope.value(b).value));
        Some(highest.cloned().unwrap_or_else(|| Term::natural(0)))
    }

    /// Boundaries, the hints' terms, and terms between and beyond the boundaries; plain ones first.
    fn candidates(&self, universal: &Universal, branch: &Branch) -> Option<Vec<Term>> {
        let scope = Scope::new(self, &branch.point);
        let mut roots = self.boundaries(&universal.signed.formula)?.roots.clone();
        roots.retain(|root| scope.value(root).value.is_finite());
        roots.sort_by_key(difficulty);
        let in_scope = |term: &&Term| {
            term.variables().iter().all(|x| branch.formulas.0.iter().any(|s| s.formula.mentions(x)))
        };
        let hinted = self.hints.iter().filter(in_scope).cloned();
        let (one, two) = (Term::natural(1), Term::natural(2));
        let mut others: Vec<Term> =
            roots.iter().flat_map(|root| [root.plus(&one), root.minus(&one)]).collect();
        let mut rising = roots.clone();
        rising.sort_by(|a, b| scope.value(a).value.total_cmp(&scope.value(b).value));
        rising.dedup_by(|a, b| {
            scope.value(a).compare(scope.value(b)).is_some_and(|order| order.is_eq())
        });
        others.extend(rising.windows(2).map(|pair| pair[0].plus(&pair[1]).over(&two)));
        for coefficients in self.boundaries(&universal.signed.formula)?.unsolved() {
            let bound = root_bound(coefficients);
            others.extend([bound.negative(), bound]);
        }
        others.sort_by_key(difficulty);
        let variables =
            distinct(branch.formulas.0.iter().rev().flat_map(|s| free_variables(&s.formula)));
        let plain = [Term::natural(0), one].into_iter().chain(variables.iter().map(Term::var));
        let shifts = shifts(universal, &variables);
        Some(distinct(shifts.into_iter().chain(roots).chain(hinted).chain(others).chain(plain)))
    }

    /// More solutions of the literals, at which the quantified formula fails too.
    fn samples(&self, universal: &Universal, branch: &Branch) -> Vec<Point> {
        let constraints = constraints_of(&branch.literals);
        let free = free_variables(&universal.signed.formula);
        let free: Vec<_> =
            free.iter().map(|x| self.atoms.borrow_mut().intern(&Term::var(x))).collect();
        let sample = |seed| {
            let mut point = branch.point.clone();
            point.scatter(free.iter().copied(), seed);
            point.settle(&constraints, 0, self.meter).then_some(())?;
            let truth = Scope::new(self, &point).truth(&universal.signed.formula)?;
            (truth == (universal.signed.side == Side::Right)).then_some(point)
        };
        (0..SAMPLES).filter_map(sample).collect()
    }

    /// The last resort, which serves where the formula has no parameters.
    fn numeric_instance(&self, universal: &Universal, branch: &Branch) -> Option<Vec<Step>> {
        let mut scope = Scope::new(self, &branch.point);
        let values = scope.test_values(&universal.signed.formula)?;
        let failing = values.into_iter().find(|value| universal.fails_for(*value, &mut scope))?;
        let mut numbers = simple_numbers(failing.value).into_iter();
        let number = numbers
            .find(|number| universal.fails_for(Measured::exactly(to_float(number)), &mut scope))?;
        let term = rational_term(&number);
        universal.is_new(&term, branch).then(|| vec![universal.step(&term)])
    }

    /// Where undefined symbols decide the formula: a term that the branch applies them to.
    fn matching_instance(&self, universal: &Universal, branch: &Branch) -> Option<Step> {
        let mut arguments = self.arguments(branch);
        arguments.sort_by_key(|term| term.extent().size);
        let roots = self.boundaries(&universal.signed.formula)?.roots.clone();
        let variables = arguments.iter().flat_map(Term::variables).map(|x| Term::var(&x));
        let fallback = arguments.is_empty().then(|| Term::natural(0));
        let mut terms = arguments.iter().cloned().chain(variables).chain(roots).chain(fallback);
        terms.find(|term| universal.is_new(term, branch)).map(|term| universal.step(&term))
    }
}

/// What holds at all times still holds after a flow: the time asked about, plus the flow's duration.
fn shifts(universal: &Universal, variables: &[Name]) -> Vec<Term> {
    let foreign = variables.iter().filter(|x| !universal.signed.formula.mentions(x));
    let (durations, others): (Vec<_>, Vec<_>) =
        foreign.partition(|x| x.as_str().starts_with("time_"));
    let sums =
        durations.iter().flat_map(|d| others.iter().map(|x| Term::var(x).plus(&Term::var(d))));
    sums.collect()
}

/// Radicals cost most to reason about.
fn difficulty(term: &Term) -> (bool, u64) {
    fn has_root(term: &Term) -> bool {
        match term.kind() {
            T::Root(..) => true,
            T::Add(a, b) | T::Sub(a, b) | T::Mul(a, b) | T::Div(a, b) => has_root(a) || has_root(b),
            _ => false,
        }
    }
    (has_root(term), term.extent().size)
}
