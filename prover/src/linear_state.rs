//! An exact counterexample by the simplex method. A search in floats crawls along a long chain of
//! inequalities, such as assumptions about many ordered objects.

use dlcert_algebra::normal::{gap, normal_form};
use dlcert_algebra::shape::{conjuncts, free_variables, is_modal};
use dlcert_algebra::simplex::{Minimum, minimise};
use dlcert_algebra::{Atoms, Meter, Poly, Rational, Row, rational_term};
use dlcert_arithmetic::{Arithmetic, State};
use dlcert_formats::Proof;
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{Formula, FormulaKind as F, Relation, Term, TermKind as T};

/// A proof of `x1 = c1, ..., xn = cn |- !formula`.
pub(crate) fn refute_linearly(formula: &Formula, meter: &Meter) -> Option<Proof> {
    (!is_modal(formula)).then_some(())?;
    let (arithmetic, mut atoms) = (Arithmetic::new(meter, Vec::new()), Atoms::default());
    let (mut linear, mut others) = (Vec::new(), Vec::new());
    for condition in conjuncts(&normal_form(formula, false)) {
        match linear_gap(&condition, &mut atoms, meter) {
            Some(gap) => linear.push(gap),
            None => others.push(Left.of(&condition)),
        }
    }
    // The other conditions choose their values first.
    let mut state = arithmetic.counterexample(&Sequent(others))?;
    for (x, value) in &state {
        let fixed = Term::var(x).minus(&rational_term(value));
        linear.push((atoms.expand(&fixed, meter)?, Relation::Eq));
    }
    let values = solve(&linear, atoms.all().len(), meter)?;
    for x in free_variables(formula) {
        let value = values.get(atoms.intern(&Term::var(&x)) as usize);
        state.entry(x).or_insert_with(|| value.cloned().unwrap_or_default());
    }
    show(&Right.of(&formula.negation()), &state, &arithmetic)
}

fn linear_gap(condition: &Formula, atoms: &mut Atoms, meter: &Meter) -> Option<(Poly, Relation)> {
    let (gap, relation) = gap(condition)?;
    let poly = atoms.expand(&gap, meter)?;
    let is_variable = |x: &u32| matches!(atoms.all()[*x as usize].kind(), T::Var(_));
    (poly.degree() <= 1 && poly.variables().iter().all(is_variable)).then_some((poly, relation))
}

/// Each variable is a difference of two columns, and each inequality has one for its slack. The
/// strict ones keep a common margin, which is made as near to 1 as it can be.
fn solve(gaps: &[(Poly, Relation)], variables: usize, meter: &Meter) -> Option<Vec<Rational>> {
    let margin = 2 * variables + gaps.len();
    let (shortfall, width) = (margin + 1, margin + 2);
    let equation = |(position, (poly, relation)): (usize, &(Poly, Relation))| {
        let terms = poly.terms().flat_map(|(monomial, c)| match monomial.variables().next() {
            Some(x) => vec![(2 * x as usize, c.clone()), (2 * x as usize + 1, -c)],
            None => vec![(width, -c)],
        });
        let slack = (*relation != Relation::Eq).then_some(2 * variables + position);
        let spare = slack.into_iter().chain((*relation == Relation::Gt).then_some(margin));
        terms.chain(spare.map(|column| (column, Rational::NEG_ONE))).collect::<Row>()
    };
    let ones = |columns: &[usize]| columns.iter().map(|at| (*at, Rational::ONE)).collect::<Row>();
    let equations =
        gaps.iter().enumerate().map(equation).chain([ones(&[margin, shortfall, width])]);
    let Minimum::At(weights) = minimise(equations.collect(), [ones(&[shortfall])], width, meter)?
    else {
        return None;
    };
    let mut values = vec![Rational::ZERO; variables];
    for (column, weight) in weights.into_iter().filter(|(column, _)| *column < 2 * variables) {
        values[column / 2] += if column % 2 == 0 { weight } else { -weight };
    }
    Some(values)
}

/// Takes the target apart first, so that each comparison meets only its own variables' values.
fn show(target: &Signed, state: &State, arithmetic: &Arithmetic) -> Option<Proof> {
    let parts = match (target.side, target.formula.kind()) {
        (side, F::Not(p)) => vec![side.opposite().of(p)],
        (Right, F::And(p, q)) | (Left, F::Or(p, q)) => vec![target.side.of(p), target.side.of(q)],
        (Left, F::Imply(p, q)) => vec![Right.of(p), Left.of(q)],
        _ => {
            let known = free_variables(&target.formula)
                .into_iter()
                .map(|x| Left.of(&Term::var(&x).compare(Relation::Eq, &rational_term(&state[&x]))));
            return arithmetic.prove(&Sequent(known.chain([target.clone()]).collect())).ok();
        }
    };
    let proofs = parts.iter().map(|part| show(part, state, arithmetic)).collect::<Option<_>>()?;
    Proof::infer(Rule::Decompose(target.clone()), proofs).ok()
}
