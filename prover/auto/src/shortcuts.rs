//! Closing a modal goal without running its program.

use crate::search::Search;
use dlcert_algebra::rebuild::Rebuild;
use dlcert_algebra::shape::{conjunction, modality, statements, subformulas};
use dlcert_formats::Proof;
use dlcert_goal::{Goal, Position, extended};
use dlcert_tactics::execution::{in_place, split_box};
use dlcert_tactics::names::stem_and_index;
use dlcert_tactics::quantifiers::{instantiate, renamed};
use dlcheck::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Program, Term};

impl Search<'_> {
    pub fn by_shortcut(self, goal: &Goal, sequent: &Sequent) -> Option<Proof> {
        let known = |(at, target)| {
            self.by_vacuity(goal, &at, target).or_else(|| self.by_parts(sequent, target))
        };
        (goal.on(Right).find_map(known))
            .or_else(|| {
                goal.on(Right).find_map(|(at, target)| self.by_same_program(goal, &at, target))
            })
            .or_else(|| self.by_lemma(goal))
    }

    /// Where an assumption and an alternative hold programs that end alike, the quantifiers around
    /// those may only need the goal's variables of their own names for the two to meet.
    pub fn by_own_names(self, goal: &Goal) -> Option<Proof> {
        let (at, formula, name) = goal.formulas().find_map(|(at, formula)| {
            let ((Left, F::Forall(x, _)) | (Right, F::Exists(x, _))) = (at.side, formula.kind())
            else {
                return None;
            };
            let own = endings(formula);
            let mut others = goal.side(at.side.opposite()).iter().flat_map(endings);
            (!own.is_empty() && others.any(|ending| own.contains(&ending))).then_some(())?;
            let is_free = |name: &Name| goal.formulas().any(|(_, other)| other.mentions(name));
            let mut names = [x.clone(), Stems.binder(x)].into_iter();
            Some((at, formula, names.find(|name| is_free(name) && !formula.mentions(name))?))
        })?;
        // A substitution would leave an assignment in front of each program.
        let named = renamed(goal, formula, &name).apply(goal, &at);
        let instance = named.and_then(|named| named.then(|goal| instantiate(&goal, &at, None)));
        self.meter.within(self.effort(), || self.by(goal, instance).ok())
    }

    /// The postcondition is an assumption that the program cannot change.
    fn by_vacuity(self, goal: &Goal, at: &Position, target: &Formula) -> Option<Proof> {
        let F::Box(program, post) = target.kind() else { return None };
        let is_kept = || program.written().iter().all(|name| !post.mentions(name));
        let is_known = *post.kind() == F::True || goal.assumptions.contains(post) && is_kept();
        is_known.then(|| self.by(goal, in_place(goal, at, Rule::Vacuous(target.clone()))).ok())?
    }

    /// Each conjunct of the postcondition has a proof already.
    fn by_parts(self, sequent: &Sequent, target: &Formula) -> Option<Proof> {
        let F::Box(program, post) = target.kind() else { return None };
        let F::And(p, q) = post.kind() else { return None };
        let known = |part: &Formula| {
            let boxed = Formula::boxed(program, part);
            let whole = self.cache.proof_of(&extended(sequent, [Right.of(&boxed)]));
            whole.or_else(|| self.by_parts(sequent, &boxed))
        };
        Proof::infer(Rule::BoxAnd(target.clone()), vec![known(p)?, known(q)?]).ok()
    }

    /// Monotonicity, where an assumption speaks of the same program as a goal.
    fn by_same_program(self, goal: &Goal, at: &Position, target: &Formula) -> Option<Proof> {
        let (program, wanted) = modality(target)?;
        let known = goal.assumptions.iter().filter_map(|p| match (p.kind(), target.kind()) {
            (F::Box(a, post), F::Box(..)) | (F::Diamond(a, post), F::Diamond(..)) => {
                (a == program).then(|| post.clone())
            }
            _ => None,
        });
        let is_conjunctive = matches!(target.kind(), F::Box(..)) && !program.is_game();
        let most = if is_conjunctive { usize::MAX } else { 1 };
        let posts: Vec<Formula> = known.take(most).collect();
        (!posts.is_empty() && posts != [wanted.clone()]).then_some(())?;
        let step = in_place(goal, at, Rule::Monotone(target.clone(), conjunction(&posts)));
        let parts = step.and_then(|step| {
            step.cases(|number, goal| match number {
                0 => split_box(goal, at, &|post| posts.contains(post)),
                _ => Ok(goal.into()),
            })
        });
        self.by(goal, parts).ok()
    }
}

/// The last statement of each program in the formula, whatever has been renamed in it.
fn endings(formula: &Formula) -> Vec<Program> {
    let programs = subformulas(formula).into_iter().filter_map(modality);
    programs.filter_map(|(program, _)| Some(Stems.program(statements(program).pop()?))).collect()
}

/// Turns `x_0` into `x`.
struct Stems;

impl Rebuild for Stems {
    fn binder(&mut self, name: &Name) -> Name {
        Name::new(stem_and_index(name).0).unwrap_or_else(|| name.clone())
    }

    fn term(&mut self, term: &Term) -> Term {
        term.map_variables(&|name| Some(Term::var(&Stems.binder(name))))
    }
}
