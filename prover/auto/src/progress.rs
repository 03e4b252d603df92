//! Loops in diamonds whose rounds run a plant until it arrives, or for a whole period.

use crate::effort::Method;
use crate::search::{Search, Tried, open};
use dlcert_algebra::shape::{conjunction, is_modal, statements};
use dlcert_formats::Proof;
use dlcert_goal::{Goal, extended, fresh_name};
use dlcert_invariants::liveness::sampled::{Progress, guessed_progress};
use dlcert_invariants::loops::Loop;
use dlcert_tactics::lemmas::cut;
use dlcert_tactics::liveness::rounds::{unless_there, until};
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::Relation::{Eq, Ge, Gt, Le};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, ProgramForm as P, Term};

/// The share of the effort that one guess may take.
const SHARE: u64 = 4;

impl Search<'_> {
    /// `None` for a loop of another kind.
    pub fn by_progress(self, goal: &Goal, looped: &Loop) -> Option<Tried> {
        let has_plant = statements(looped.body).iter().any(|it| matches!(it.form(), P::Ode(..)));
        (has_plant && !is_modal(looped.post) && !looped.body.is_game()).then_some(())?;
        Some(self.limited(Method::Progress, goal, |search| {
            let (search, count) = (search.guessing(), fresh_name("count", looped.goal));
            let mut guesses = guessed_progress(looped, self.meter);
            guesses.sort_by_cached_key(|it| !search.is_promising(looped, it));
            let follow = |guess: &Progress| {
                // One formula carries all that may mention old values.
                let named = guess.variant(&count).and(&guess.step.compare(Eq, &guess.rounds()));
                search.with_old_values(goal, &named, &|search, goal, named| {
                    let proof = search.converging(goal, looped.target, &count, named);
                    proof.ok_or_else(|| open(goal, "no variant found"))
                })
            };
            let share = || self.meter.remaining() / SHARE;
            let found =
                guesses.iter().find_map(|guess| self.meter.within(share(), || follow(guess).ok()));
            found.ok_or_else(|| open(goal, "no variant found"))
        }))
    }

    /// Whether some path would make the step, if the plant kept its first rates.
    fn is_promising(self, looped: &Loop, guess: &Progress) -> bool {
        let enough =
            guess.gains.iter().map(|gain| gain.compare(Ge, &guess.step)).reduce(|a, b| a.or(&b));
        let known = conjunction(&[guess.kept.clone(), looped.post.negation()]);
        let claim = enough.unwrap_or_else(|| Formula::truth(false));
        let goal = extended(&looped.constants(), [Left.of(&known), Right.of(&claim)]);
        self.meter.within(self.effort() / 10, || self.arithmetic.prove(&goal).is_ok())
    }

    /// `named` is `J & step = rounds`.
    fn converging(
        self,
        goal: &Goal,
        target: &Formula,
        count: &Name,
        named: &Formula,
    ) -> Option<Proof> {
        let F::And(variant, terms) = named.kind() else { return None };
        let F::Compare(_, step, rounds) = terms.kind() else { return None };
        let sequent = goal.sequent();
        let (looped, number) = (Loop::of(&sequent, target)?, Term::var(count));
        let (positive, arrived) = (step.compare_zero(Gt), Right.of(looped.post));
        let prove = |context: Sequent, added: Vec<Signed>| {
            self.prove(&Goal::of(&extended(&context, added))).ok()
        };
        let is_positive = prove(looped.entry(), vec![arrived.clone(), Right.of(&positive)])?;
        let first = Right.of(&variant.substitute(count, rounds));
        let start = prove(looped.entry(), vec![Left.of(&positive), arrived.clone(), first])?;
        let known = |sign| {
            vec![
                Left.of(&positive),
                Left.of(&number.compare_zero(sign)),
                Left.of(variant),
                arrived.clone(),
            ]
        };
        let exit = prove(looped.constants(), known(Le))?;
        let closer = looped.post.or(&variant.substitute(count, &number.minus(&Term::natural(1))));
        let again = Right.of(&Formula::diamond(looped.body, &closer));
        let round = prove(looped.constants(), [known(Gt), vec![again]].concat())?;
        let converges = until(target, (count, rounds), variant, [start, round, exit]).ok()?;
        unless_there(target, cut(&positive, is_positive, converges).ok()?).ok()
    }
}
