//! Roots and built-in functions in a flow: as parts of templates, and as the polynomials that stand
//! in for them where only polynomials will do.

use super::{Cluster, Study};
use dlcert_algebra::rebuild::{Rebuild, map_operands, subterms};
use dlcert_algebra::shape::distinct;
use dlcert_algebra::{Poly, Var, rational_term, simplest_within};
use dlcert_numeric::{Tape, builtin};
use dlcert_tactics::invariance::functions::is_function;
use dlcheck::syntax::Builtin::{Arctan, Cos, Ln, Pow, Sin};
use dlcheck::syntax::{Formula, Relation, Term, TermKind as T};
use std::f64::consts::PI;

/// A stand-in holds this much beyond the values that the simulated runs reach.
const WIDENING: f64 = 1.4;
/// The degree of a stand-in rises until its error is this share of the function's size.
const TOLERANCE: f64 = 5e-3;
/// Runs that come nearer than this to the edge of a function's domain may well reach it.
const LEAST_MARGIN: f64 = 1e-3;
const HIGHEST_DEGREE: usize = 5;

impl Study<'_> {
    /// The functions of the cluster's variables that the goal has, and those whose derivatives it has.
    pub(super) fn function_atoms(&self, cluster: &Cluster) -> Vec<Var> {
        let is_own = |term: &Term| cluster.covers(&term.compare_zero(Relation::Eq), self);
        let mut terms = subterms(&self.always(&self.post));
        terms.extend(self.context.0.iter().flat_map(|signed| subterms(&signed.formula)));
        terms.retain(|term| is_function(term) && is_own(term));
        let kin = |term: Term| match (term.kind(), term.builtin()) {
            (T::Root(..), _) => vec![term.clone(), Term::natural(1).over(&term)],
            (_, Some((Sin | Cos, [a]))) => vec![Sin.of(&[a]), Cos.of(&[a])],
            _ => vec![term],
        };
        let atoms = distinct(terms.into_iter().flat_map(kin));
        atoms.iter().filter_map(|atom| self.field.poly(atom)?.variables().pop_first()).collect()
    }

    /// Functions that an integral may need although the goal has none: the logarithm of a variable
    /// that divides its own rate or another, and what has the slope `1/(1 + x^2)` or `-1/x^2`.
    pub(super) fn antiderivatives(&self, cluster: &Cluster) -> Vec<Term> {
        let rates = cluster.rates(self);
        let divides_a_rate = |by: &Term| {
            let inverse = self.field.poly(&Term::natural(1).over(by)).unwrap_or_default();
            rates.iter().any(|rate| !rate.variables().is_disjoint(&inverse.variables()))
        };
        let of = |(var, rate): (&Var, &&Poly)| {
            let x = self.field.atom(*var);
            let is_factor = rate.degree() > 1 && rate.common_monomial().exponent(*var) > 0;
            let is_positive = || !self.simulation_leaves(&x.compare_zero(Relation::Gt));
            let has_angle = divides_a_rate(&Term::natural(1).plus(&x.power(2)));
            let logarithm =
                ((is_factor || divides_a_rate(&x)) && is_positive()).then(|| Ln.of(&[&x]));
            let potential = divides_a_rate(&x.power(2)).then(|| Term::natural(1).over(&x));
            logarithm.into_iter().chain(has_angle.then(|| Arctan.of(&[&x]))).chain(potential)
        };
        cluster.variables.iter().zip(&rates).flat_map(of).collect()
    }

    /// For each function that evolves and needs a positive argument, that this stays well above
    /// zero, as it does in the simulated runs. Those that are known to be positive are left out.
    pub fn margins(&self) -> Vec<Formula> {
        let arguments = subterms(&self.always(&self.post)).into_iter().filter_map(|term| {
            match (term.kind(), term.builtin()) {
                (T::Root(a, _), _) | (_, Some((Ln | Pow, [a, ..]))) => Some(a.clone()),
                _ => None,
            }
        });
        let margin = |a: Term| {
            let positive = Some(a.compare_zero(Relation::Gt)).filter(|it| self.changes(it))?;
            self.show_throughout(&positive).err()?;
            let tape = Tape::new(&a, &self.space)?;
            let least = self.runs().reached.iter().map(|it| tape.value(it)).reduce(f64::min)?;
            let bound =
                (least > LEAST_MARGIN).then(|| simplest_within(least / 4.0, least / 2.0))?;
            Some(a.compare(Relation::Gt, &rational_term(&bound)))
        };
        distinct(arguments).into_iter().filter_map(margin).collect()
    }

    /// With a polynomial for each built-in function, which is near it where the simulated runs go.
    pub(super) fn approximated(&self, formula: &Formula) -> Formula {
        Approximating(self).formula(formula)
    }

    pub(super) fn approximated_rate(&self, var: Var) -> Option<Poly> {
        let rate = self.field.rates.get(&var)?;
        match rate.variables().into_iter().any(|it| self.field.atom(it).builtin().is_some()) {
            true => self.field.poly(&Approximating(self).term(&self.field.term(rate))),
            false => Some(rate.clone()),
        }
    }

    fn stand_in(&self, application: &Term) -> Option<Term> {
        let short = |value: f64| {
            let slack = 1e-3 * value.abs() + 1e-5;
            rational_term(&simplest_within(value - slack, value + slack))
        };
        let (f, arguments) = application.builtin()?;
        if application.variables().is_empty() {
            return Some(short(Tape::new(application, &self.space)?.value(&[])));
        }
        let [argument] = arguments else { return None };
        let tape = Tape::new(argument, &self.space)?;
        self.meter.spend(tape.cost() * self.runs().reached.len() as u64 / 50)?;
        let values = || self.runs().reached.iter().map(|state| tape.value(state));
        let (low, high) = (values().reduce(f64::min)?, values().reduce(f64::max)?);
        let (centre, radius) = (low.midpoint(high), (high - low) / 2.0 + 1e-3);
        let coefficients = [WIDENING, 1.0].into_iter().find_map(|widening| {
            interpolant(&|x| builtin::value(f, centre + x), widening * radius)
        })?;
        let offset = Approximating(self).term(argument).minus(&short(centre));
        coefficients.into_iter().rev().map(short).reduce(|higher, c| higher.times(&offset).plus(&c))
    }
}

struct Approximating<'s, 'a>(&'s Study<'a>);

impl Rebuild for Approximating<'_, '_> {
    fn term(&mut self, term: &Term) -> Term {
        match term.builtin() {
            Some(_) => self.0.stand_in(term).unwrap_or_else(|| term.clone()),
            None => map_operands(term, |operand| self.term(operand)),
        }
    }
}

/// The coefficients of a short Chebyshev series for a function between `-radius` and `radius`.
fn interpolant(f: &dyn Fn(f64) -> f64, radius: f64) -> Option<Vec<f64>> {
    const NODES: usize = 16;
    let angles = (0..NODES).map(|at| PI * (at as f64 + 0.5) / NODES as f64);
    let cos = |angle| builtin::value(Cos, angle);
    let weight = |n: usize| {
        let sum: f64 = angles.clone().map(|it| f(radius * cos(it)) * cos(n as f64 * it)).sum();
        sum * if n == 0 { 1.0 } else { 2.0 } / NODES as f64
    };
    let weights: Vec<f64> = (0..=HIGHEST_DEGREE).map(weight).collect();
    let size: f64 = weights.iter().map(|it| it.abs()).sum();
    let degree = weights.iter().rposition(|it| it.abs() > TOLERANCE * size)?;
    // Each basis polynomial is `2*x/radius` times the last, less the one before.
    let (mut sum, mut before, mut last) =
        (vec![0.0; degree + 1], vec![0.0, 1.0 / radius], vec![1.0]);
    for weight in &weights[..=degree] {
        sum.iter_mut().zip(&last).for_each(|(total, c)| *total += weight * c);
        let mut next = [vec![0.0], last.iter().map(|c| 2.0 * c / radius).collect()].concat();
        next.iter_mut().zip(&before).for_each(|(total, c)| *total -= c);
        before = std::mem::replace(&mut last, next);
    }
    Some(sum)
}
