//! The Boolean search. A numerical solution of the literals so far says which formula to split
//! next, and a proof that does not use its case closes the other cases too.

use super::Arithmetic;
use super::branch::{Branch, Step, cases, conclude_all};
use super::constraint::{comparisons_of, constraints_of};
use super::hulls::MANY_CHOICES;
use super::model::{Point, Values, exact_solution};
use super::narrowing::narrowed;
use crate::witness::refute_linear;
use dlcert_algebra::MILLISECOND;
use dlcert_algebra::shape::free_variables;
use dlcert_algebra::to_float;
use dlcert_formats::Proof;
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::Signed;
use dlcheck::syntax::FormulaKind as F;
use std::cell::Cell;

/// The most splits on one branch, which bounds the use of the stack.
const DEEPEST_BRANCH: u32 = 1_500;
const FEW_CHOICES: usize = 3;
const LAWS_FOR_AN_INSTANCE: u32 = 4;
const ROUNDING_EFFORT: u64 = 30 * MILLISECOND;

/// Why a branch stays open, from the least to the most telling.
pub(super) enum Open {
    Unknown,
    /// Floats satisfy the branch.
    Approximate(Point),
    /// These values satisfy the literals. Unless `certain`, quantifiers or functions were judged in floats.
    Solved {
        values: Values,
        certain: bool,
    },
}

type Closed = Result<Proof, Open>;

/// One pass over a goal.
pub(super) struct Tableau<'a, 'm> {
    pub arithmetic: &'a Arithmetic<'m>,
    /// What one conjunction of literals may cost.
    pub effort: u64,
    /// Later passes allow more instances of quantifiers and laws.
    pub round: usize,
    /// How many open branches to pass over in the search for a counterexample.
    pub patience: Cell<u32>,
    /// Whether to go on after a counterexample in floats.
    pub wants_exact: bool,
}

impl Tableau<'_, '_> {
    pub fn close(&self, mut branch: Branch, added: Vec<Signed>, depth: u32) -> Closed {
        let known = branch.literals.len();
        let (steps, closed) = branch.extend(added, self.arithmetic).ok_or(Open::Unknown)?;
        let lemmas = &self.arithmetic.lemmas;
        let proof = match closed.or_else(|| lemmas.proof_of(&branch.formulas)) {
            Some(proof) => proof,
            None if depth > DEEPEST_BRANCH => return Err(Open::Unknown),
            None => {
                let has_news = branch.literals.len() > known;
                let origins = branch.origins.clone();
                let proof = self.decide(branch, has_news, depth + 1)?;
                lemmas.keep(&proof);
                narrowed(proof, &origins)
            }
        };
        conclude_all(&steps, proof).ok_or(Open::Unknown)
    }

    fn decide(&self, mut branch: Branch, has_news: bool, depth: u32) -> Closed {
        let (arithmetic, meter) = (self.arithmetic, self.arithmetic.meter);
        if let Some(at) = conjunctive_goal(&branch) {
            return self.split(branch, at, depth);
        }
        let constraints = constraints_of(&branch.literals);
        let mut is_solved = branch.point.settle(&constraints, 0, meter);
        if !is_solved && has_news {
            if let Some(proof) = meter
                .within(self.effort, || refute_linear(&comparisons_of(&branch.literals), meter))
            {
                return Ok(proof);
            }
            is_solved = branch.point.settle(&constraints, 4, meter);
        }
        if let Some(steps) = arithmetic.hull_steps(&branch) {
            return self.with_steps(branch, &steps, depth);
        }
        // While cases are left, they may well make the conjunction easier.
        let is_leaf = branch.choices.is_empty();
        let effort = if is_leaf { self.effort } else { self.effort / 3 };
        if !is_solved
            && (has_news || is_leaf)
            && let Some(proof) = arithmetic.refute(&branch.literals, effort)
        {
            return Ok(proof);
        }
        meter.spend(1).ok_or(Open::Unknown)?;
        let choice = self.next_choice(&branch);
        branch.has_cases = true;
        if let Some((at, Some(false) | None)) = choice {
            return self.split(branch, at, depth);
        }
        if let Some(steps) = self.missing_facts(&mut branch) {
            return self.with_steps(branch, &steps, depth);
        }
        match choice {
            Some((at, _)) => self.split(branch, at, depth),
            None => self.finish(branch, is_solved, depth),
        }
    }

    /// The choice that the point meets least, and whether it does. Small ones come first, as they
    /// tend to be definitions and guards with only one possible case. Among many, those that bear
    /// on the newest literal come before the rest.
    fn next_choice(&self, branch: &Branch) -> Option<(usize, Option<bool>)> {
        let rated = branch.choices.iter().map(|choice| self.truth(choice, branch)).enumerate();
        let newest = branch.literals.last().filter(|_| branch.choices.len() >= MANY_CHOICES);
        let names =
            newest.map(|literal| free_variables(&literal.signed.formula)).unwrap_or_default();
        rated.min_by_key(|(at, truth)| {
            let formula = &branch.choices[*at].formula;
            let is_apart = !names.is_empty() && !formula.any_free(&mut |x| names.contains(x));
            (rank(*truth), is_apart, formula.extent().size)
        })
    }

    /// Whether the point does what the formula's side asks, if the literals alone decide that.
    fn truth(&self, signed: &Signed, branch: &Branch) -> Option<bool> {
        self.arithmetic.meter.spend(1)?;
        let part = |side: dlcheck::sequent::Side, p| self.truth(&side.of(p), branch);
        let (same, opposite) = (signed.side, signed.side.opposite());
        let join =
            |is_conjunction: bool, a, b| if is_conjunction { both(a, b) } else { either(a, b) };
        match signed.formula.kind() {
            F::True => Some(same == Left),
            F::False => Some(same == Right),
            F::Compare(..) => Some(branch.point.satisfies(&*self.arithmetic.literal(signed)?)),
            F::Not(p) => part(opposite, p),
            F::And(p, q) => join(same == Left, part(same, p), part(same, q)),
            F::Or(p, q) => join(same == Right, part(same, p), part(same, q)),
            F::Imply(p, q) => join(same == Right, part(opposite, p), part(same, q)),
            F::Equiv(p, q) => Some(part(Left, p)? == part(same, q)?),
            _ if branch.holds(signed) => Some(true),
            _ => branch.holds(&opposite.of(&signed.formula)).then_some(false),
        }
    }

    fn split(&self, mut branch: Branch, at: usize, depth: u32) -> Closed {
        let rule = Rule::Decompose(branch.choices.remove(at));
        let cases = cases(&rule).ok_or(Open::Unknown)?;
        let mut order: Vec<usize> = (0..cases.len()).collect();
        order.sort_by_cached_key(|case| {
            let truth =
                cases[*case].iter().map(|new| self.truth(new, &branch)).fold(Some(true), both);
            // A quotient or root is more likely to be defined than not.
            (std::cmp::Reverse(rank(truth)), cases[*case][0].side == Right)
        });
        let (mut proofs, mut open) = (vec![None; cases.len()], None);
        for case in order {
            match self.close(branch.clone(), cases[case].clone(), depth) {
                Ok(proof) if proof.sequent().0.iter().all(|used| branch.holds(used)) => {
                    return Ok(proof);
                }
                Ok(proof) => proofs[case] = Some(proof),
                Err(solved @ Open::Solved { .. }) => return Err(solved),
                Err(near @ Open::Approximate(_)) if !self.wants_exact => return Err(near),
                Err(how) if self.patience.get() == 0 => {
                    return Err(open.filter(is_approximate).unwrap_or(how));
                }
                Err(how) => open = open.filter(is_approximate).or(Some(how)),
            }
        }
        match open {
            Some(how) => Err(how),
            None => Proof::infer(rule, proofs.into_iter().flatten().collect())
                .map_err(|_| Open::Unknown),
        }
    }

    /// Consequences of the branch that the point does not meet.
    fn missing_facts(&self, branch: &mut Branch) -> Option<Vec<Step>> {
        let arithmetic = self.arithmetic;
        (!self.is_full(branch)).then_some(())?;
        // Each instance inside a function brings new applications, so their laws come before the next.
        let is_late = arithmetic.quantifies_functions(branch);
        let mut found = arithmetic
            .congruence(branch)
            .or_else(|| (!is_late).then(|| arithmetic.instance(branch))?);
        if found.is_none()
            && let Some(laws) = arithmetic.laws(branch, self.round)
        {
            branch.laws += 1;
            return Some(laws);
        }
        if found.is_none() && is_late && branch.choices.is_empty() {
            found = arithmetic.function_instance(branch).or_else(|| arithmetic.instance(branch));
        }
        found.inspect(|_| branch.instances += 1)
    }

    fn is_full(&self, branch: &Branch) -> bool {
        let most = 8 + 4 * self.round as u32;
        branch.instances >= most || branch.laws >= LAWS_FOR_AN_INSTANCE * most
    }

    fn with_steps(&self, mut branch: Branch, steps: &[Step], depth: u32) -> Closed {
        let added =
            steps.iter().map(Step::added).collect::<Option<Vec<_>>>().ok_or(Open::Unknown)?;
        steps.iter().zip(&added).for_each(|(step, added)| branch.note(step, added));
        let proof = self.close(branch, added.concat(), depth)?;
        conclude_all(steps, proof).ok_or(Open::Unknown)
    }

    /// Nothing is left to split, and no proof of the literals has been found.
    fn finish(&self, mut branch: Branch, is_solved: bool, depth: u32) -> Closed {
        let (arithmetic, meter) = (self.arithmetic, self.arithmetic.meter);
        self.patience.update(|patience| patience.saturating_sub(1));
        if self.is_full(&branch) {
            return Err(Open::Unknown);
        }
        let constraints: Vec<_> = branch.literals.iter().map(|l| l.constraint.clone()).collect();
        let effort = if is_solved && self.wants_exact {
            ROUNDING_EFFORT
        } else {
            ROUNDING_EFFORT.min(self.effort / 2)
        };
        let Some(values) =
            meter.within(effort, || exact_solution(&constraints, &branch.point, meter))
        else {
            return match is_solved {
                true => arithmetic
                    .refute_despite_floats(&branch.literals, self.effort)
                    .ok_or(Open::Approximate(branch.point)),
                false => Err(Open::Unknown),
            };
        };
        branch.point = Point::default();
        for x in 0..arithmetic.atoms.borrow().all().len() as u32 {
            branch.point.set(x, values.get(&x).map_or(0.0, to_float));
        }
        match self.missing_facts(&mut branch) {
            Some(steps) => self.with_steps(branch, &steps, depth),
            None if meter.spend(1).is_none() => Err(Open::Unknown),
            None => {
                let certain = branch.universals.is_empty() && !branch.has_builtin();
                Err(Open::Solved { values, certain })
            }
        }
    }
}

/// The one conjunction that is to be shown, where there are many cases. Each of its parts needs few
/// of them, while a proof of the whole has to go through all their combinations.
fn conjunctive_goal(branch: &Branch) -> Option<usize> {
    (!branch.has_cases && branch.choices.len() > FEW_CHOICES).then_some(())?;
    let is_claim = |at: &usize| {
        matches!(
            (branch.choices[*at].side, branch.choices[*at].formula.kind()),
            (Right, F::And(..))
        )
    };
    let mut claims = (0..branch.choices.len()).filter(is_claim);
    claims.next().filter(|_| claims.next().is_none())
}

fn is_approximate(how: &Open) -> bool {
    matches!(how, Open::Approximate(_))
}

fn rank(truth: Option<bool>) -> u8 {
    truth.map_or(1, |holds| if holds { 2 } else { 0 })
}

fn both(a: Option<bool>, b: Option<bool>) -> Option<bool> {
    if rank(a) < rank(b) { a } else { b }
}

fn either(a: Option<bool>, b: Option<bool>) -> Option<bool> {
    if rank(a) > rank(b) { a } else { b }
}
