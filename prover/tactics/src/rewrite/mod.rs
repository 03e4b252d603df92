//! Replacing parts of a formula by equivalent or stronger ones, with the proof that this is sound.

pub mod axioms;
mod congruence;
pub mod simplify;

use crate::lemmas::{Lemma, exchange, identity, routine, step};
use crate::quantifiers::renamed;
use dlcert_algebra::rebuild::map_children;
use dlcert_algebra::shape::{children, modality};
use dlcert_arithmetic::Arithmetic;
use dlcert_goal::{Derived, Failure, Goal, Part, Position, as_pending, behind_pending};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F, ProgramForm as P, Variables};
use std::mem::discriminant;

/// Gets the meanings of the old and the new formula. It shows the new from the old if the flag is
/// set, and else the old from the new.
type Justification<'a> = Box<dyn Fn(&Formula, &Formula, bool) -> Lemma + 'a>;

/// A formula, what it becomes, and why. Only the direction that is needed is ever proved.
pub struct Rewrite<'a> {
    pub from: Formula,
    pub to: Formula,
    how: How<'a>,
}

enum How<'a> {
    Same,
    /// One for each operand. The second may use what the first says of its new operand.
    Parts(Vec<Rewrite<'a>>),
    /// Of the domain of an ODE.
    Domain(Box<Rewrite<'a>>),
    Then(Box<Rewrite<'a>>, Box<Rewrite<'a>>),
    By(Justification<'a>),
}

impl<'a> Rewrite<'a> {
    pub fn same(formula: &Formula) -> Self {
        Rewrite { from: formula.clone(), to: formula.clone(), how: How::Same }
    }

    pub fn by(
        from: &Formula,
        to: &Formula,
        lemma: impl Fn(&Formula, &Formula, bool) -> Lemma + 'a,
    ) -> Self {
        Rewrite { from: from.clone(), to: to.clone(), how: How::By(Box::new(lemma)) }
    }

    /// For a lemma that shows its second formula from its first, whichever they are.
    pub fn either_way(
        from: &Formula,
        to: &Formula,
        lemma: impl Fn(&Formula, &Formula) -> Lemma + 'a,
    ) -> Self {
        Rewrite::by(from, to, move |from, to, forward| match forward {
            true => lemma(from, to),
            false => lemma(to, from),
        })
    }

    pub fn by_arithmetic(from: &Formula, to: &Formula, arithmetic: &'a Arithmetic) -> Self {
        Rewrite::either_way(from, to, |source, target| {
            routine(arithmetic, [Left.of(source), Right.of(target)])
        })
    }

    pub fn parts(from: &Formula, parts: impl IntoIterator<Item = Self>) -> Self {
        let parts: Vec<Self> = parts.into_iter().collect();
        let mut new = parts.iter();
        let to = map_children(from, |old| new.next().map_or(old, |part| &part.to).clone());
        Rewrite { from: from.clone(), to, how: How::Parts(parts) }
    }

    pub fn then(self, next: Self) -> Self {
        let (from, to) = (self.from.clone(), next.to.clone());
        Rewrite { from, to, how: How::Then(Box::new(self), Box::new(next)) }
    }

    /// Between two formulas with nothing folded that differ in bound names and in arithmetic.
    pub fn between(from: &Formula, to: &Formula, arithmetic: &'a Arithmetic) -> Self {
        let program = |formula| modality(formula).map(|(program, _)| program);
        match (from.kind(), to.kind()) {
            _ if from == to => Rewrite::same(from),
            (F::Forall(x, _), F::Forall(y, _)) | (F::Exists(x, _), F::Exists(y, _)) if x != y => {
                let first = renamed(&Goal::default(), from, y);
                let rest = Rewrite::between(&first.to, to, arithmetic);
                first.then(rest)
            }
            (one, other)
                if discriminant(one) == discriminant(other)
                    && !children(from).is_empty()
                    && program(from) == program(to) =>
            {
                let pairs = children(from).into_iter().zip(children(to));
                Rewrite::parts(from, pairs.map(|(p, q)| Rewrite::between(p, q, arithmetic)))
            }
            _ => Rewrite::by_arithmetic(from, to, arithmetic),
        }
    }

    /// Rewrites the part at a position, which is `from` behind any pending assignments.
    pub fn apply(self, goal: &Goal, at: &Position) -> Derived {
        self.within(goal.top(at)?, &at.path)?.apply_whole(goal, at)
    }

    /// Rewrites the whole formula of a position, which is `from`.
    pub fn apply_whole(&self, goal: &Goal, at: &Position) -> Derived {
        match self.from == self.to {
            true => Ok(goal.clone().into()),
            false => exchange(goal, at, &self.to, self.proof(&goal.definitions, at.side == Left)?),
        }
    }

    fn within(self, whole: &Formula, path: &[u8]) -> Result<Self, Failure> {
        if let Some((_, _, post)) = as_pending(whole) {
            return Ok(Rewrite::parts(whole, [self.within(post, path)?]));
        }
        let Some((step, rest)) = path.split_first() else { return Ok(self) };
        let index = match (modality(whole), step) {
            (Some(_), 0) => return self.within_program(whole, rest),
            (Some(_), _) => usize::from(step - 1),
            _ => usize::from(*step),
        };
        let mut parts: Vec<Self> = children(whole).into_iter().map(Rewrite::same).collect();
        let part = parts.get_mut(index).ok_or_else(|| Failure::inapplicable("it is in a term"))?;
        *part = self.within(&part.from, rest)?;
        Ok(Rewrite::parts(whole, parts))
    }

    /// Unfolds the program down to the test or domain, and folds it again.
    fn within_program(self, whole: &Formula, path: &[u8]) -> Result<Self, Failure> {
        let unreachable = || Failure::inapplicable("it is inside a loop or an assignment");
        let (program, _) = modality(whole).ok_or_else(unreachable)?;
        let (step, rest) = path.split_first().ok_or_else(unreachable)?;
        let new = Part::Formula(self.to.clone());
        let to = Part::Formula(whole.clone()).with(&[&[0], path].concat(), &new);
        let to = to.and_then(Part::into_formula).ok_or_else(unreachable)?;
        let lead: &[u8] = match (program.form(), step) {
            (P::Ode(_, domain), _) => {
                let how = How::Domain(Box::new(self.within(domain, rest)?));
                return Ok(Rewrite { from: whole.clone(), to, how });
            }
            (P::Test(_), _) | (P::Sequence(..), 0) => &[0],
            (P::Choice(..), 0) => &[0, 0],
            (P::Sequence(..) | P::Choice(..), _) => &[1, 0],
            _ => return Err(unreachable()),
        };
        let inner = self.within(&unfolded(whole)?, &[lead, rest].concat())?;
        let opening = Rewrite::by(whole, &inner.from, unfolding);
        let closing =
            Rewrite::by(&inner.to, &to, |open, to, forward| unfolding(to, open, !forward));
        Ok(opening.then(inner).then(closing))
    }
}

fn unfolded(modality: &Formula) -> Result<Formula, Failure> {
    let rule = Rule::Unfold(Right.of(modality), modality.clone());
    let mut inference = dlcert_formats::steps::inference(&rule)?;
    Ok(inference.premises.remove(0).added.remove(0).formula)
}

fn unfolding(modality: &Formula, unfolded: &Formula, forward: bool) -> Lemma {
    let side = if forward { Left } else { Right };
    step(Rule::Unfold(side.of(modality), modality.clone()), [identity(unfolded)?])
}

/// The position of the innermost formula that holds a part, or is that part.
pub fn enclosing_formula(goal: &Goal, at: &Position) -> Result<Position, Failure> {
    let mut at = at.clone();
    while !matches!(goal.part(&at)?, Part::Formula(_)) {
        at.path.pop();
    }
    Ok(at)
}

/// The formulas on the way down to a position, each with the step that is taken from it.
fn ancestors(goal: &Goal, at: &Position) -> Result<Vec<(Part, u8)>, Failure> {
    let above = |length| goal.part(&at.top().below(&at.path[..length]));
    at.path.iter().enumerate().map(|(length, step)| Ok((above(length)?, *step))).collect()
}

/// Whether the formula at a position is to be shown, rather than assumed.
pub fn is_to_be_shown(goal: &Goal, at: &Position) -> Result<bool, Failure> {
    ancestors(goal, at)?.iter().try_fold(at.side == Right, |is_shown, (part, step)| {
        let Part::Formula(formula) = part else { return Ok(is_shown) };
        match (behind_pending(formula).kind(), step) {
            (F::Not(_) | F::Imply(..) | F::Box(..), 0) => Ok(!is_shown),
            (F::Equiv(..), _) => Err(Failure::inapplicable("it is inside an equivalence")),
            _ => Ok(is_shown),
        }
    })
}

/// The variables that quantifiers and programs bind on the way down to a position.
pub fn binders_above(goal: &Goal, at: &Position) -> Result<Variables, Failure> {
    let mut bound = Variables::new();
    let above = ancestors(goal, at)?.into_iter().map(|(part, _)| (part, true));
    for (part, is_entered) in above.chain([(goal.part(at)?, false)]) {
        let Part::Formula(mut formula) = part else { continue };
        while let Some((x, _, post)) = as_pending(&formula) {
            bound.insert(x.clone());
            formula = post.clone();
        }
        match formula.kind() {
            F::Forall(x, _) | F::Exists(x, _) if is_entered => bound.extend([x.clone()]),
            F::Box(a, _) | F::Diamond(a, _) if is_entered => {
                bound.extend(goal.definitions.meaning_of_program(a).written());
            }
            _ => {}
        }
    }
    Ok(bound)
}
