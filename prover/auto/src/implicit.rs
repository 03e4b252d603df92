//! Implicit functions whose derivative is assumed only as far as their ODE has a solution.

use crate::effort::Method;
use crate::search::{Search, Tried};
use dlcert_algebra::shape::{is_modal, modality, statements};
use dlcert_arithmetic::has_guard;
use dlcert_formats::Proof;
use dlcert_goal::{Goal, Position};
use dlcert_tactics::lemmas::{decompose, exchange, identity, own_instance, step};
use dlcert_tactics::propositional::cut;
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::{Formula, FormulaKind as F, ProgramForm as P, Relation, Term};

impl Search<'_> {
    /// Drops the condition of such an assumption, if the solution is shown to exist at all times.
    pub fn with_total_function(
        self,
        goal: &Goal,
        at: &Position,
        assumed: &Formula,
    ) -> Option<Tried> {
        let F::Forall(time, body) = assumed.kind() else { return None };
        let F::Imply(reaches, facts) = body.kind() else { return None };
        (at.side == Left && !is_modal(facts) && has_guard(facts)).then_some(())?;
        let cases = [self.existence(reaches)?, identity(facts).ok()?];
        let instance = own_instance(assumed, decompose(Left, body, cases).ok()?).ok()?;
        let total = Formula::forall(time, facts);
        let lemma = step(Rule::Skolem(Right.of(&total), time.clone()), [instance]).ok()?;
        Some(self.by(goal, exchange(goal, at, &total, lemma)))
    }

    /// Proves `<start; {forward ++ backward}>clock = time`, for later times and for earlier ones.
    fn existence(self, reaches: &Formula) -> Option<Proof> {
        let (program, post) = modality(reaches)?;
        let F::Compare(Relation::Eq, clock, time) = post.kind() else { return None };
        let first = statements(program).into_iter().find_map(|it| match it.form() {
            P::Assign(x, value) if Term::var(x) == *clock => Some(value),
            _ => None,
        })?;
        let (goal, is_later) =
            (Goal::new(reaches, Default::default()), time.compare(Relation::Ge, first));
        self.limited(Method::Lemma, &goal, |search| search.by(&goal, cut(&goal, &is_later))).ok()
    }
}
