//! ODEs without a polynomial solution, followed in floats. This gives guesses, never proofs.

use super::path::{Path, Store, Task};
use super::search::Explorer;
use dlcert_algebra::shape::modality;
use dlcert_algebra::{Rational, rational_term, to_float};
use dlcert_numeric::{Condition, Integrator, Space};
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::Signed;
use dlcheck::syntax::{Formula, FormulaKind as F, ProgramForm as P, Relation, Term, TermKind as T};

/// How many of the states on one flow are tried as its end.
const ENDS: usize = 6;

impl Explorer<'_> {
    /// The paths on which the ODE of `boxed` runs for a while, and its postcondition is to fail.
    pub fn simulate(&self, mut path: Path, boxed: &Formula, store: Store) -> Option<Vec<Path>> {
        let (program, post) = modality(boxed)?;
        let P::Ode(equations, domain) = program.form() else { return None };
        path.require(&Right.of(domain), &store);
        // A condition that always holds gives every value of the state a part in the solution.
        path.conditions
            .0
            .extend(store.values().map(|value| Left.of(&value.compare(Relation::Eq, value))));
        let corner = self.seeks_corners.then(|| self.corner(&path)).flatten();
        let Some(solution) = corner.or_else(|| self.random_solution(&path)) else {
            return Some(Vec::new());
        };
        path.agenda.push(Task { targets: vec![Left.of(post)], store });
        path.commit(solution);
        let start = path.state(&path.agenda.last()?.store, self.meter)?;
        let space = Space::new(start.keys().cloned().collect());
        let (integrator, domain) =
            (Integrator::new(equations, &space)?, Condition::new(domain, &space)?);
        let states = integrator.run(&start.values().map(to_float).collect(), &domain, self.meter);
        let short = |value: f64| Some(rational_term(&Rational::simplest_from_f32(value as f32)?));
        let end_at = |(time, state): &(f64, Vec<f64>)| {
            let (mut path, mut written) = (path.clone(), Store::new());
            for (x, _) in equations {
                let value = state[space.position(x)?];
                written.insert(x.clone(), short(value)?);
                path.simulated.insert(x.clone(), value);
            }
            path.agenda.last_mut()?.store.extend(written.clone());
            path.story.push((program.clone(), short(*time), written));
            Some(path)
        };
        let spread = states.iter().rev().step_by(states.len().div_ceil(ENDS).max(1));
        let wanted = Condition::new(post, &space);
        let failing = states
            .iter()
            .filter(|(_, state)| wanted.as_ref().is_some_and(|it| it.clearly_fails(state)));
        let failing: Vec<_> = failing.collect();
        Some(spread.chain(failing.get(failing.len() / 2).copied()).filter_map(end_at).collect())
    }
}

/// The target, such that a comparison of simulated values counts only if rounding errors cannot
/// explain it.
pub(super) fn with_margins(target: &Signed, path: &Path) -> Signed {
    target.side.of(&robust(&target.formula, target.side == Right, path))
}

fn robust(formula: &Formula, wanted: bool, path: &Path) -> Formula {
    let same = |p| robust(p, wanted, path);
    match formula.kind() {
        _ if !formula.any_free(&mut |x| path.simulated.contains_key(x)) => formula.clone(),
        F::Compare(relation, a, b) => {
            let abs = |term: &Term| Term::new(T::Abs(term.clone()));
            let size = Term::natural(1).plus(&abs(a)).plus(&abs(b));
            let is_clear =
                abs(&a.minus(b)).times(&Term::natural(1_000)).compare(Relation::Gt, &size);
            match (wanted, relation) {
                (true, Relation::Eq) | (false, Relation::Ne) => formula.clone(),
                (true, _) => formula.and(&is_clear),
                (false, _) => is_clear.implies(formula),
            }
        }
        F::Not(p) => robust(p, !wanted, path).negation(),
        F::And(p, q) => same(p).and(&same(q)),
        F::Or(p, q) => same(p).or(&same(q)),
        F::Imply(p, q) => robust(p, !wanted, path).implies(&same(q)),
        _ => Formula::truth(!wanted),
    }
}
