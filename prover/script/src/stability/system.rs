//! Reads a switched system off an epsilon-delta claim about it.

use dlcert_algebra::shape::{modality, statements, subformulas};
use dlcert_tactics::differential::Flow;
use dlcheck::syntax::Relation::{Ge, Le, Lt};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Program, ProgramForm as P, Term};

pub struct System {
    /// The names of epsilon and delta.
    pub tolerance: Name,
    pub radius: Name,
    /// The squared distance from the origin.
    pub norm: Term,
    pub modes: Vec<Mode>,
    /// The clock of a claim of attractivity.
    pub elapsed: Option<Name>,
    /// A clock that switches reset.
    pub dwell: Option<Name>,
}

pub struct Mode {
    pub flow: Flow,
    /// Holds in the states from which the flow may start: the test before it, or else its domain.
    pub selector: Formula,
}

impl Mode {
    pub fn is(&self, flow: &Flow) -> bool {
        self.flow.equations == flow.equations && self.flow.domain == flow.domain
    }
}

impl System {
    /// From `\forall eps ... (norm < del^2 -> [...](norm < eps^2))`, or that with `time >= T ->`
    /// before the last bound.
    pub fn of(claim: &Formula) -> Option<System> {
        let parts = subformulas(claim);
        let (start, run) = parts.iter().find_map(|part| match part.kind() {
            F::Imply(start, run) if modality(run).is_some() => Some((start, run)),
            _ => None,
        })?;
        let (program, post) = modality(run)?;
        let (elapsed, end) = match post.kind() {
            F::Imply(late, end) if let F::Compare(_, time, _) = late.kind() => {
                (time.variables().pop_first(), end)
            }
            _ => (None, post),
        };
        let ((norm, radius), (_, tolerance)) = (ball(start)?, ball(end)?);
        let modes = modes(program, None);
        let is_reset = |name: &Name| {
            statements(program).iter().any(|it| matches!(it.form(), P::Assign(x, _) if x == name))
        };
        let clocks =
            modes.first()?.flow.equations.iter().filter(|(_, rate)| *rate == Term::natural(1));
        let dwell = clocks
            .map(|(name, _)| name.clone())
            .find(|it| Some(it) != elapsed.as_ref() && is_reset(it));
        Some(System { tolerance, radius, norm, modes, elapsed, dwell })
    }

    /// Where tests select the modes, a switch is only safe if one of them was selected before.
    pub fn some_mode(&self) -> Option<Formula> {
        let tests = self
            .modes
            .iter()
            .map(|it| (it.selector != it.flow.domain).then(|| it.selector.clone()));
        tests.collect::<Option<Vec<_>>>()?.into_iter().reduce(|some, next| some.or(&next))
    }

    pub fn clock_signs(&self) -> Vec<Formula> {
        self.elapsed
            .iter()
            .chain(&self.dwell)
            .map(|clock| Term::var(clock).compare_zero(Ge))
            .collect()
    }
}

/// The norm and the radius of `norm < radius^2`.
fn ball(formula: &Formula) -> Option<(Term, Name)> {
    let F::Compare(Lt | Le, norm, square) = formula.kind() else { return None };
    Some((norm.clone(), square.variables().pop_first()?))
}

fn modes(program: &Program, guard: Option<&Formula>) -> Vec<Mode> {
    match program.form() {
        P::Ode(equations, domain) => {
            let (equations, post) = (equations.clone(), Formula::truth(true));
            let flow = Flow { equations, domain: domain.clone(), post, is_box: true };
            vec![Mode { flow, selector: guard.unwrap_or(domain).clone() }]
        }
        P::Sequence(a, b) if let P::Test(test) = a.form() => modes(b, Some(test)),
        P::Sequence(a, b) | P::Choice(a, b) => {
            modes(a, None).into_iter().chain(modes(b, None)).collect()
        }
        P::Loop(body) => modes(body, None),
        _ => Vec::new(),
    }
}
