//! A hypothesis `a^2 + b^2 <= r^2` is often needed only for the box around the ball, which is linear.

use super::Arithmetic;
use dlcert_algebra::shape::conjunction;
use dlcert_formats::Proof;
use dlcert_goal::{extended, without};
use dlcheck::rules::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::Relation::{Ge, Gt, Le, Lt};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Term, TermKind as T};

/// A ball with a radius that is no number, and the box that holds it if the radius is not negative.
pub(super) struct Ball<'g> {
    hypothesis: &'g Formula,
    enclosure: Formula,
}

pub(super) fn balls(goal: &Sequent) -> Vec<Ball<'_>> {
    let ball = |hypothesis| {
        let (F::Compare(Le | Lt, sum, bound) | F::Compare(Ge | Gt, bound, sum)) =
            Formula::kind(hypothesis)
        else {
            return None;
        };
        let (coordinates, T::Pow(radius, 2)) = (squared(sum)?, bound.kind()) else { return None };
        let sides = coordinates
            .iter()
            .flat_map(|a| [radius.negative().compare(Le, a), a.compare(Le, radius)]);
        let enclosure = radius.compare_zero(Ge).implies(&conjunction(&sides.collect::<Vec<_>>()));
        let mut others = goal.0.iter().filter(|signed| signed.formula != *hypothesis);
        let moves = |x: &Name| coordinates.iter().any(|a| a.mentions(x));
        let matters = others.any(|signed| signed.formula.any_free(&mut |x| moves(x)));
        (matters && coordinates.len() > 1 && !radius.variables().is_empty())
            .then_some(Ball { hypothesis, enclosure })
    };
    goal.side(Left).filter_map(ball).collect()
}

/// The terms of which this one adds up the squares.
fn squared(term: &Term) -> Option<Vec<&Term>> {
    match term.kind() {
        T::Pow(a, 2) => Some(vec![a]),
        T::Add(a, b) => Some([squared(a)?, squared(b)?].concat()),
        _ => None,
    }
}

impl Arithmetic<'_> {
    pub(super) fn prove_boxed(&self, goal: &Sequent, balls: &[Ball]) -> Option<Proof> {
        let weaker = balls.iter().fold(goal.clone(), |goal, ball| {
            extended(&without(&goal, &Left.of(ball.hypothesis)), [Left.of(&ball.enclosure)])
        });
        balls.iter().try_fold(self.prove_in_passes(&weaker).ok()?, |proof, ball| {
            if !proof.sequent().0.contains(&Left.of(&ball.enclosure)) {
                return Some(proof);
            }
            let lemma = Sequent(vec![Left.of(ball.hypothesis), Right.of(&ball.enclosure)]);
            let shown = self.prove_in_passes(&lemma).ok()?;
            Proof::infer(Rule::Cut(ball.enclosure.clone()), vec![shown, proof]).ok()
        })
    }
}
