//! Convergence of a loop that ends as soon as it can.

use super::boxes::by_contradiction;
use crate::lemmas::{Lemma, cut, decompose, identity, step};
use crate::tautology::tautology;
use dlcert_algebra::shape::modality;
use dlcert_formats::Proof;
use dlcert_goal::Failure;
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, Name, ProgramForm as P, Term};

/// ```text
///  G |- J(e), P     C, n > 0, J(n) |- P, <a>(P | J(n - 1))     C, n <= 0, J(n) |- P
/// ----------------------------------------------------------------------------------
///                                   G |- <a*>P
/// ```
/// Unlike `convergence`, it asks for no round from a state in which `P` holds. `a` is no game.
pub fn until(
    target: &Formula,
    (count, first): (&Name, &Term),
    variant: &Formula,
    [start, round, exit]: [Proof; 3],
) -> Lemma {
    let Some((repeated, P::Loop(body), post)) = modality(target).map(|(a, p)| (a, a.form(), p))
    else {
        return Err(Failure::inapplicable("it has no loop"));
    };
    // The variant carries the assumption that the loop never gets there.
    let (missed, fewer) = (post.negation(), Term::var(count).minus(&Term::natural(1)));
    let never = Formula::boxed(repeated, &missed);
    let (whole, later) = (never.and(variant), Formula::boxed(body, &never));
    let unfolded = |proof| {
        let parts = decompose(Left, &missed.and(&later), [decompose(Left, &missed, [proof])?])?;
        step(Rule::Unfold(Left.of(&never), never.clone()), [parts])
    };
    let both = |j: &Formula, proof| decompose(Right, &never.and(j), [identity(&never)?, proof]);

    let begun = both(&variant.substitute(count, first), unfolded(start)?)?;
    let begun =
        step(Rule::Instantiate(Right.of(&Formula::exists(count, &whole)), first.clone()), [begun])?;

    let closer = variant.substitute(count, &fewer);
    let (either, wanted) = (post.or(&closer), never.and(&closer));
    let onward = both(
        &closer,
        unfolded(tautology([Left.of(&either), Right.of(post), Right.of(&closer)])?)?,
    )?;
    let (kept, denied) = (never.and(&wanted.negation()), either.negation());
    let after = decompose(Right, &denied, [decompose(Left, &wanted.negation(), [onward])?])?;
    let boxes = [identity(&later)?, identity(&Formula::boxed(body, &wanted.negation()))?];
    let premises =
        [step(Rule::BoxAnd(Formula::boxed(body, &kept)), boxes)?, decompose(Left, &kept, [after])?];
    let blocked = step(Rule::Monotone(Formula::boxed(body, &denied), kept), premises)?;
    let found = Formula::diamond(body, &either);
    let used = by_contradiction(
        &Formula::diamond(body, &wanted),
        step(Rule::Dual(Left.of(&found)), [blocked])?,
    )?;
    let round = decompose(Left, &whole, [unfolded(cut(&found, round, used)?)?])?;

    let premises = [begun, round, decompose(Left, &whole, [exit])?];
    by_contradiction(
        target,
        step(Rule::Convergence(target.clone(), count.clone(), whole), premises)?,
    )
}

/// Turns a proof of `P, <a*>P` into one of `<a*>P`.
pub fn unless_there(target: &Formula, proof: Proof) -> Lemma {
    let Some((P::Loop(body), post)) = modality(target).map(|(a, p)| (a.form(), p)) else {
        return Err(Failure::inapplicable("it has no loop"));
    };
    let either = decompose(Right, &post.or(&Formula::diamond(body, target)), [proof])?;
    step(Rule::Unfold(Right.of(target), target.clone()), [either])
}
