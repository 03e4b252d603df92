//! First integrals of a loop: the polynomial equations of degree at most two that hold in every
//! state that simulation reached. Their coefficients solve a linear system.

use super::Loop;
use super::simulation::Reached;
use dlcert_algebra::Meter;
use dlcert_algebra::{Atoms, Monomial, Poly, Rational, Var, monomials_up_to};
use dlcert_numeric::Tape;
use dlcheck::syntax::{Formula, Name, Relation, Term};

const MOST_MONOMIALS: usize = 120;
const LARGEST_DENOMINATOR: u32 = 60;
/// What is left of a column of length one, once it counts as a combination of earlier ones.
const DEPENDENT: f64 = 1e-7;

pub fn satisfied_by(reached: &Reached, looped: &Loop, meter: &Meter) -> Vec<Formula> {
    let Reached { names, space, states, .. } = reached;
    // Constants come first, so that an equation gives a variable in terms of them.
    let mut names: Vec<&Name> = names.iter().collect();
    names.sort_by_key(|name| looped.written.contains(*name));
    let mut atoms = Atoms::default();
    let variables: Vec<Var> = names.iter().map(|name| atoms.intern(&Term::var(name))).collect();
    let mut template = monomials_up_to(&variables, 2);
    template.sort();
    let mut span = Span::default();
    let mut relations: Vec<Poly> = Vec::new();
    for monomial in template.into_iter().take(MOST_MONOMIALS.min(states.len() / 2)) {
        let divides = |known: &Poly| known.leading().is_some_and(|(m, _)| m.divides(&monomial));
        if relations.iter().any(divides) {
            continue;
        }
        if meter.spend((states.len() * (8 + span.monomials.len()) / 100) as u64).is_none() {
            break;
        }
        let tape = Tape::new(&atoms.monomial_term(&monomial), space);
        let column = tape.map(|tape| states.iter().map(|state| tape.value(state)).collect());
        relations.extend(column.and_then(|column| span.add(monomial, column)));
    }
    let terms = relations.iter().map(|relation| atoms.term(relation));
    terms.filter(|term| looped.changes(term)).map(|term| term.compare_zero(Relation::Eq)).collect()
}

/// An orthonormal basis for the columns of values seen so far.
#[derive(Default)]
struct Span {
    monomials: Vec<Monomial>,
    /// Each vector, and its weights as a combination of the monomials.
    basis: Vec<(Vec<f64>, Vec<f64>)>,
}

impl Span {
    /// Gives the equation that makes the column depend on earlier ones, if it has short numbers.
    fn add(&mut self, monomial: Monomial, mut column: Vec<f64>) -> Option<Poly> {
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(x, y)| x * y).sum::<f64>();
        let length = dot(&column, &column).sqrt();
        let mut weights = vec![0.0; self.monomials.len()];
        weights.push(1.0);
        for (vector, made_of) in &self.basis {
            let share = dot(&column, vector);
            column.iter_mut().zip(vector).for_each(|(x, y)| *x -= share * y);
            weights.iter_mut().zip(made_of).for_each(|(x, y)| *x -= share * y);
        }
        let rest = dot(&column, &column).sqrt();
        if rest <= DEPENDENT * length {
            let summands = self.monomials.iter().chain([&monomial]).zip(weights);
            return summands
                .map(|(m, weight)| Some((m.clone(), short_fraction(weight)?)))
                .collect();
        }
        column.iter_mut().chain(&mut weights).for_each(|x| *x /= rest);
        self.monomials.push(monomial);
        self.basis.push((column, weights));
        None
    }
}

fn short_fraction(value: f64) -> Option<Rational> {
    (1..=LARGEST_DENOMINATOR).find_map(|denominator| {
        let scaled = value * f64::from(denominator);
        ((scaled - scaled.round()).abs() < 1e-4)
            .then(|| Rational::from(scaled.round() as i64) / Rational::from(denominator))
    })
}
