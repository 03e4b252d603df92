//! Candidates that enclose the states that simulation reached: a range for each variable, and
//! ellipsoids. Runs seldom reach the true extremes, so each comes in several sizes.

use super::Loop;
use super::simulation::Reached;
use dlcert_algebra::shape::{distinct, statements};
use dlcert_algebra::{Atoms, Meter, Poly, Rational, rational_term, simplest_within};
use dlcert_numeric::Tape;
use dlcheck::syntax::Relation::{Ge, Le};
use dlcheck::syntax::{Formula, Name, Program, ProgramForm as P, Term, TermKind as T};
use nalgebra::{DMatrix, DVector};

/// The room that a bound leaves beyond the extreme seen, as shares of the spread of the values.
const MARGINS: [(f64, f64); 4] = [(-1e-9, 0.03), (0.03, 0.15), (0.15, 0.5), (0.5, 1.5)];
const MOST_DIMENSIONS: usize = 6;
/// Each squaring doubles the number of rounds that the Lyapunov function sums over.
const SQUARINGS: usize = 14;
/// The least eigenvalue of a form whose entries are rounded to integers.
const RESOLUTION: f64 = 8.0;
/// A form with a larger ratio of eigenvalues belongs to a loop that does not settle.
const WORST_CONDITION: f64 = 1e4;

pub fn ranges(reached: &Reached, looped: &Loop) -> Vec<Formula> {
    let mut found = Vec::new();
    for name in carried(looped) {
        let variable = Term::var(&name);
        let Some((low, high)) = extremes(&variable, reached) else { continue };
        found.extend(beyond(high, high - low).map(|c| variable.compare(Le, &rational_term(&c))));
        found.extend(beyond(-low, high - low).map(|c| variable.compare(Ge, &rational_term(&-c))));
    }
    distinct(found)
}

/// Whether the body is one path of affine assignments and ODEs with numbers for coefficients.
/// The ellipsoids are then the likeliest invariants of all.
pub fn is_linear_control(looped: &Loop, meter: &Meter) -> bool {
    let is_affine = |term: &Term| {
        let mut atoms = Atoms::default();
        atoms.expand(term, meter).is_some_and(|poly| poly.degree() <= 1)
            && atoms
                .all()
                .iter()
                .all(|it| matches!(it.kind(), T::Var(x) if looped.written.contains(x)))
    };
    let parts = statements(looped.body);
    parts.iter().any(|part| matches!(part.form(), P::Ode(..)))
        && parts.iter().all(|part| match part.form() {
            P::Assign(_, value) => is_affine(value),
            P::Ode(equations, _) => equations.iter().all(|(_, rate)| is_affine(rate)),
            P::AssignAny(_) | P::Test(_) | P::Sequence(..) => true,
            _ => false,
        })
}

pub fn ellipsoids(reached: &Reached, looped: &Loop) -> Vec<Formula> {
    let Some(form) = lyapunov_function(&carried(looped), reached) else { return Vec::new() };
    let Some((_, high)) = extremes(&form, reached) else { return Vec::new() };
    distinct(beyond(high, high).map(|level| form.compare(Le, &rational_term(&level))))
}

/// The variables that a round changes, and that it or the postcondition reads from the round before.
pub(super) fn carried(looped: &Loop) -> Vec<Name> {
    let is_carried = |name: &&Name| is_read(name, looped.body, looped.post.mentions(name));
    looped.written.iter().filter(is_carried).cloned().collect()
}

/// Whether the value that `name` has before the program matters, given whether it does afterwards.
fn is_read(name: &Name, program: &Program, afterwards: bool) -> bool {
    match program.form() {
        P::Assign(x, value) => value.mentions(name) || (afterwards && x != name),
        P::AssignAny(x) => afterwards && x != name,
        P::Test(condition) => afterwards || condition.mentions(name),
        P::Ode(equations, domain) => {
            afterwards
                || domain.mentions(name)
                || equations.iter().any(|(x, rate)| x == name || rate.mentions(name))
        }
        P::Sequence(a, b) => is_read(name, a, is_read(name, b, afterwards)),
        P::Choice(a, b) => is_read(name, a, afterwards) || is_read(name, b, afterwards),
        P::Loop(body) => afterwards || is_read(name, body, false),
        _ => true,
    }
}

fn extremes(term: &Term, reached: &Reached) -> Option<(f64, f64)> {
    let tape = Tape::new(term, &reached.space)?;
    let values = || reached.states.iter().map(|state| tape.value(state));
    Some((values().reduce(f64::min)?, values().reduce(f64::max)?))
}

/// Short numbers from `top` upwards.
fn beyond(top: f64, spread: f64) -> impl Iterator<Item = Rational> {
    MARGINS
        .into_iter()
        .map(move |(least, most)| simplest_within(top + least * spread, top + most * spread))
}

/// A quadratic function of the variables that an average round lowers.
fn lyapunov_function(names: &[Name], reached: &Reached) -> Option<Term> {
    (2..=MOST_DIMENSIONS).contains(&names.len()).then_some(())?;
    let (map, rest) = average_round(names, reached)?;
    let form = sum_of_squares_along(map)?;
    let mut atoms = Atoms::default();
    let mut offsets = Vec::new();
    for (name, centre) in names.iter().zip(&rest) {
        let variable = Term::var(name);
        let (low, high) = extremes(&variable, reached)?;
        let room = (high - low) / 20.0;
        let centre = Poly::constant(simplest_within(centre - room, centre + room));
        offsets.push(&Poly::var(atoms.intern(&variable)) - &centre);
    }
    let mut sum = Poly::default();
    for (i, a) in offsets.iter().enumerate() {
        for (j, b) in offsets.iter().enumerate() {
            sum.add_scaled(&Rational::from(form[(i, j)].round() as i64), &(a * b));
        }
    }
    Some(atoms.term(&sum))
}

/// The linear part and the fixed point of the affine map that fits the rounds best.
fn average_round(names: &[Name], reached: &Reached) -> Option<(DMatrix<f64>, DVector<f64>)> {
    let at: Vec<usize> = names.iter().map(|x| reached.space.position(x)).collect::<Option<_>>()?;
    let (rounds, size) = (reached.rounds(), at.len());
    let before = DMatrix::from_fn(rounds.len(), size + 1, |row, column| {
        at.get(column).map_or(1.0, |at| rounds[row].0[*at])
    });
    let after = DMatrix::from_fn(rounds.len(), size, |row, column| rounds[row].1[at[column]]);
    let fit = before.tr_mul(&before).cholesky()?.solve(&before.tr_mul(&after)).transpose();
    let map = fit.columns(0, size).into_owned();
    let rest = (DMatrix::identity(size, size) - &map).lu().solve(&fit.column(size))?;
    Some((map, rest))
}

/// The matrix of `|x|^2 + |Ax|^2 + |AAx|^2 + ...`, scaled for rounding, if that sum converges.
fn sum_of_squares_along(mut map: DMatrix<f64>) -> Option<DMatrix<f64>> {
    let mut form = DMatrix::identity(map.nrows(), map.ncols());
    for _ in 0..SQUARINGS {
        form += map.tr_mul(&form) * &map;
        map = &map * &map;
    }
    (map.norm() < 1.0 && form.norm().is_finite()).then_some(())?;
    let eigenvalues = form.symmetric_eigenvalues();
    let least = eigenvalues.min();
    (eigenvalues.max() < WORST_CONDITION * least).then(|| form * (RESOLUTION / least))
}
