//! What the annotations and tactics suggest for one ODE.

use dlcert_algebra::normal::normal_form;
use dlcert_algebra::shape::{distinct, is_modal};
use dlcert_formats::{Annotation, Candidate, Hints, TacticHint};
use dlcert_invariants::flows::Study;
use dlcert_tactics::invariance::history::{History, replace_old};
use dlcheck::syntax::{Formula, Name, ProgramForm as P, Term};

#[derive(Default)]
pub(super) struct Advice {
    /// From the ODE's annotation, in normal form.
    pub annotated: Vec<Formula>,
    /// From the tactics, which may have been meant for another ODE.
    pub scripted: Vec<Formula>,
    pub cofactors: Vec<Term>,
    /// A new variable, its rate, and an invariant that uses it.
    pub ghosts: Vec<(Name, Term, Formula)>,
}

impl Advice {
    /// `history` gets a constant for each variable under an `old`.
    pub fn gather(hints: &Hints, flow: &Study, history: &mut History) -> Advice {
        let mut prepare = |formula: &Formula| {
            let is_usable = !is_modal(formula)
                && flow.changes(formula)
                && !formula.any_free(&mut |x| flow.space.position(x).is_none());
            let mut initial = |value: &Term| history.initial(value, &flow.evolving);
            is_usable.then(|| normal_form(&replace_old(formula, &mut initial), true))
        };
        let annotated = candidates(hints, flow).into_iter().filter_map(|c| prepare(&c.formula));
        let mut advice = Advice { annotated: distinct(annotated), ..Advice::default() };
        for hint in hints.tactics.iter().flatten() {
            match hint {
                TacticHint::OdeInvariant(formula) => advice.scripted.extend(prepare(formula)),
                TacticHint::Cofactor(term) => advice.cofactors.push(term.clone()),
                TacticHint::Ghost(name, rate, Some(invariant)) => {
                    advice.ghosts.push((name.clone(), rate.clone(), invariant.clone()));
                }
                _ => {}
            }
        }
        advice.scripted.retain(|formula| !advice.annotated.contains(formula));
        advice
    }
}

/// The invariants of this ODE's annotation. Symbolic execution may have put values into its
/// equations, so any ODE with the same variables stands in where none is equal.
fn candidates<'h>(hints: &'h Hints, flow: &Study) -> Vec<&'h Candidate> {
    let is_similar = |annotation: &&Annotation| {
        matches!(annotation.program.form(), P::Ode(..))
            && annotation.program.written() == flow.evolving
    };
    let (equal, similar): (Vec<_>, Vec<_>) =
        hints.annotations.iter().filter(is_similar).partition(|a| a.program == flow.program);
    let annotations = if equal.is_empty() { similar } else { equal };
    let all: Vec<_> = annotations.into_iter().flat_map(|a| &a.invariants).collect();
    let fits = |candidate: &Candidate| {
        let (name, expected) = candidate.when_rate.as_ref()?;
        let (_, rate) = flow.equations.iter().find(|(x, _)| x == name)?;
        Some(flow.field.poly(&rate.minus(expected))?.is_zero())
    };
    let has_branch = all.iter().any(|candidate| fits(candidate) == Some(true));
    all.into_iter().filter(|candidate| !has_branch || fits(candidate) != Some(false)).collect()
}
