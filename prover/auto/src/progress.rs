//! Loops in diamonds whose rounds run a plant until it arrives, or for a whole period.

use crate::effort::Method;
use crate::search::{Search, Tried, open};
use dlcert_algebra::shape::{conjunction, is_modal, statements};
use dlcert_formats::Proof;
use dlcert_goal::{Goal, Position, extended, fresh_name};
use dlcert_invariants::liveness::sampled::{Progress, generous, guessed_progress};
use dlcert_invariants::loops::Loop;
use dlcert_tactics::execution::{in_place, run_statement};
use dlcert_tactics::lemmas::cut;
use dlcert_tactics::liveness::rounds::{unless_there, until};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::Relation::{Eq, Ge, Gt, Le};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, ProgramForm as P, Term};

/// The share of the effort that one guess may take.
const SHARE: u64 = 4;

impl Search<'_> {
    /// `None` for a loop of another kind.
    pub fn by_progress(self, goal: &Goal, looped: &Loop) -> Option<Tried> {
        is_sampled(looped).then_some(())?;
        Some(self.limited(Method::Progress, goal, |search| {
            let (search, count) = (search.guessing(), fresh_name("count", looped.goal));
            let follow =
                |guess: &Progress| search.following(goal, looped.target, &count, guess).ok();
            let found = search
                .ranked_progress(looped)
                .iter()
                .find_map(|it| self.meter.within(self.share(), || follow(it)));
            found.ok_or_else(|| open(goal, "no variant found"))
        }))
    }

    /// For `\exists m <loop>P`, where the loop only tests `m`: a value that never holds it up.
    pub fn by_threshold(self, goal: &Goal, at: &Position) -> Option<Proof> {
        let signed = goal.signed(at).ok()?;
        let (Right, F::Exists(threshold, target)) = (at.side, signed.formula.kind()) else {
            return None;
        };
        let sequent = goal.sequent();
        let looped = Loop::of(&sequent, target)
            .filter(|it| is_sampled(it) && !it.written.contains(threshold))?;
        let (search, count) = (self.guessing(), fresh_name("count", &sequent));
        let follow = |(value, guess): (Term, Progress)| {
            let instance = in_place(goal, at, Rule::Instantiate(signed.clone(), value));
            let named = instance
                .and_then(|it| it.then(|goal| run_statement(&goal, at).ok_or("no assignment")?));
            search
                .closing(goal, named, |search, _, goal| {
                    search.following(goal, target, &count, &guess)
                })
                .ok()
        };
        let tried = self.limited(Method::Progress, goal, |_| {
            let guesses = search.ranked_progress(&looped);
            let mut all =
                guesses.iter().flat_map(|it| generous(&looped, it, threshold, &count, self.meter));
            let found = all.find_map(|it| self.meter.within(self.share(), || follow(it)));
            found.ok_or_else(|| open(goal, "no variant found"))
        });
        tried.ok()
    }

    fn share(self) -> u64 {
        self.meter.remaining() / SHARE
    }

    fn ranked_progress(self, looped: &Loop) -> Vec<Progress> {
        let mut guesses = guessed_progress(looped, self.meter);
        guesses.sort_by_cached_key(|it| !self.is_promising(looped, it));
        guesses
    }

    fn following(self, goal: &Goal, target: &Formula, count: &Name, guess: &Progress) -> Tried {
        // One formula carries all that may mention old values.
        let named = guess.variant(count).and(&guess.step.compare(Eq, &guess.rounds()));
        self.with_old_values(goal, &named, &|search, goal, named| {
            let proof = search.converging(goal, target, count, named);
            proof.ok_or_else(|| open(goal, "no variant found"))
        })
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

fn is_sampled(looped: &Loop) -> bool {
    let has_plant = statements(looped.body).iter().any(|it| matches!(it.form(), P::Ode(..)));
    let is_diamond = matches!(looped.target.kind(), F::Diamond(..));
    has_plant && is_diamond && !is_modal(looped.post) && !looped.body.is_game()
}
