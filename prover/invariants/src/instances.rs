//! Instances for quantifiers over formulas that keep a loop or an unsolved ODE.

use dlcert_algebra::shape::{comparisons, distinct, free_variables, modality, subformulas};
use dlcert_algebra::{Atoms, Meter, Poly, Rational};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Term, TermKind as T};

const MOST_INSTANCES: usize = 16;

/// The values at, beside and beyond which a comparison changes its truth. The variable itself comes
/// first if its name `is_free` in the goal.
pub fn guesses(quantified: &Formula, is_free: impl Fn(&Name) -> bool, meter: &Meter) -> Vec<Term> {
    let (F::Forall(bound, body) | F::Exists(bound, body)) = quantified.kind() else {
        return Vec::new();
    };
    let one = Term::natural(1);
    // The domain of a solved ODE limits the duration through a variable of its own.
    let moments = subformulas(body).into_iter().filter_map(|part| match part.kind() {
        F::Forall(moment, _) => Some(moment),
        _ => None,
    });
    let unknowns: Vec<&Name> = [bound].into_iter().chain(moments).collect();
    let gaps: Vec<Term> = comparisons(body).into_iter().map(|(a, b)| a.minus(b)).collect();
    let roots_for = |name| gaps.iter().filter_map(move |gap| root(gap, name, meter));
    let is_known = |root: &Term| unknowns.iter().all(|name| !root.mentions(name));
    let roots = distinct(unknowns.iter().copied().flat_map(roots_for).filter(is_known));
    let beside = roots.iter().flat_map(|root| [root.plus(&one), root.minus(&one)]);
    let extreme =
        |pick: fn(Term, Term) -> T| roots.iter().cloned().reduce(|a, b| Term::new(pick(a, b)));
    let beyond = [extreme(T::Max).map(|e| e.plus(&one)), extreme(T::Min).map(|e| e.minus(&one))];
    let present = is_free(bound).then(|| Term::var(bound));
    let plain = [Term::natural(0), one.clone(), one.negative()];
    let likely =
        present.into_iter().chain(roots.iter().cloned()).chain(beyond.into_iter().flatten());
    // A radius that depends on a tolerance is often that tolerance, or a share of it.
    let parameters = free_variables(quantified);
    let parameters = parameters.iter().filter(|name| !is_written(name, body)).map(Term::var);
    let shares = parameters.flat_map(|e| [e.clone(), e.over(&Term::natural(4))]);
    distinct(likely.chain(plain).chain(beside).chain(shares))
        .into_iter()
        .take(MOST_INSTANCES)
        .collect()
}

fn is_written(name: &Name, formula: &Formula) -> bool {
    let mut modalities = subformulas(formula).into_iter().filter_map(modality);
    modalities.any(|(program, _)| program.written().contains(name))
}

/// The value of `name` at which `term` vanishes, if `term` is linear in it.
pub(crate) fn root(term: &Term, name: &Name, meter: &Meter) -> Option<Term> {
    if !term.mentions(name) {
        return None;
    }
    let mut atoms = Atoms::default();
    let unknown = atoms.intern(&Term::var(name));
    let poly = atoms.expand(term, meter)?;
    let [offset, slope]: [Poly; 2] = poly.coefficients_in(unknown).try_into().ok()?;
    let root = match slope.as_constant() {
        Some(slope) => atoms.term(&offset.scaled(&(Rational::NEG_ONE / slope))),
        None => atoms.term(&-&offset).over(&atoms.term(&slope)),
    };
    (!root.mentions(name)).then_some(root)
}
