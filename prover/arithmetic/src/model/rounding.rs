//! From a solution in floats to one in rationals, one variable at a time.

use super::Point;
use crate::constraint::Constraint;
use dlcert_algebra::Meter;
use dlcert_algebra::shape::distinct;
use dlcert_algebra::{Condition, Known};
use dlcert_algebra::{Poly, Rational, Var, to_float};
use std::collections::BTreeMap;
use std::rc::Rc;

/// An atom that is missing has the value zero.
pub(crate) type Values = BTreeMap<Var, Rational>;

/// How often a choice that looked right in floats may turn out to lead nowhere.
const MOST_DEAD_ENDS: u32 = 6;

/// Short rationals that meet the constraints exactly, looked for near `point`.
pub(crate) fn exact_solution(
    constraints: &[Rc<Constraint>],
    point: &Point,
    meter: &Meter,
) -> Option<Values> {
    if constraints.iter().any(|constraint| constraint.constant_truth() == Some(false)) {
        return None;
    }
    let open: Vec<_> = constraints.iter().filter(|c| !c.variables.is_empty()).cloned().collect();
    Rounding { meter, dead_ends: 0 }.solve(&open, point)
}

struct Rounding<'m> {
    meter: &'m Meter,
    dead_ends: u32,
}

impl Rounding<'_> {
    fn solve(&mut self, constraints: &[Rc<Constraint>], point: &Point) -> Option<Values> {
        if let Some((x, value)) = solved_equation(constraints) {
            let mut values = self.solve(&self.substituted(constraints, x, &value)?, point)?;
            values.insert(x, evaluate(&value, &values));
            return Some(values);
        }
        let Some(x) = next_variable(constraints) else { return Some(Values::new()) };
        for value in candidates(constraints, x, point.get(x)) {
            let Some(rest) = self.substituted(constraints, x, &Poly::constant(value.clone()))
            else {
                continue;
            };
            let mut near = point.clone();
            let rows: Vec<&Constraint> = rest.iter().map(Rc::as_ref).collect();
            if !near.settle(&rows, 0, self.meter) {
                continue;
            }
            if let Some(mut values) = self.solve(&rest, &near) {
                values.insert(x, value);
                return Some(values);
            }
            self.dead_ends += 1;
            if self.dead_ends > MOST_DEAD_ENDS {
                break;
            }
        }
        None
    }

    /// `None` if a constraint becomes false.
    fn substituted(
        &self,
        constraints: &[Rc<Constraint>],
        x: Var,
        value: &Poly,
    ) -> Option<Vec<Rc<Constraint>>> {
        let mut rest = Vec::new();
        for constraint in constraints {
            if !constraint.mentions(x) {
                rest.push(constraint.clone());
                continue;
            }
            self.meter.spend(2 + constraint.poly.weight())?;
            let horner = |higher: Poly, c: &Poly| Some(&higher.times(value, self.meter)? + c);
            let poly =
                constraint.poly.coefficients_in(x).iter().try_rfold(Poly::default(), horner)?;
            let changed = Constraint::new(Condition { poly, known: constraint.known });
            match changed.constant_truth() {
                Some(holds) => holds.then_some(())?,
                None => rest.push(Rc::new(changed)),
            }
        }
        Some(rest)
    }
}

fn equations(constraints: &[Rc<Constraint>]) -> impl Iterator<Item = &Rc<Constraint>> {
    constraints.iter().filter(|constraint| constraint.known == Known::Zero)
}

/// A variable that an equation gives as a polynomial in the others.
fn solved_equation(constraints: &[Rc<Constraint>]) -> Option<(Var, Poly)> {
    let solved = equations(constraints).filter_map(|equation| {
        equation.variables.iter().rev().find_map(|x| Some((*x, linear_root(&equation.poly, *x)?)))
    });
    solved.min_by_key(|(_, value)| (value.degree(), value.terms().len()))
}

fn linear_root(poly: &Poly, x: Var) -> Option<Poly> {
    let [offset, slope]: [Poly; 2] = poly.coefficients_in(x).try_into().ok()?;
    Some(offset.scaled(&(Rational::NEG_ONE / slope.as_constant()?)))
}

/// One that an equation determines, or else the one that does most to make the equations linear.
fn next_variable(constraints: &[Rc<Constraint>]) -> Option<Var> {
    if let Some(determined) = equations(constraints).find(|c| c.variables.len() == 1) {
        return Some(determined.variables[0]);
    }
    let in_equations = equations(constraints).flat_map(|c| c.variables.iter().copied());
    let degree = |x: &Var| equations(constraints).map(|c| c.poly.degree_in(*x)).max();
    let hardest = in_equations.max_by_key(|x| (degree(x), std::cmp::Reverse(*x)));
    hardest.or_else(|| constraints.iter().map(|constraint| constraint.variables[0]).min())
}

/// Short numbers near the float, and the variable's own bounds.
fn candidates(constraints: &[Rc<Constraint>], x: Var, near: f64) -> Vec<Rational> {
    let own = constraints.iter().filter(|constraint| constraint.variables == [x]);
    let mut bounds: Vec<_> = own.filter_map(|c| linear_root(&c.poly, x)?.as_constant()).collect();
    bounds.sort_by(|a, b| (to_float(a) - near).abs().total_cmp(&(to_float(b) - near).abs()));
    bounds.truncate(2);
    let middle = bounds.iter().fold(Rational::ZERO, |sum, bound| sum + bound) / Rational::from(2);
    distinct(simple_numbers(near).into_iter().chain(bounds).chain([middle]))
}

/// Rationals that come ever closer to a float. Fifths are there for points on circles.
pub(crate) fn simple_numbers(near: f64) -> Vec<Rational> {
    let over = |numerator: f64, denominator: f64| {
        Rational::from(numerator as i64) / Rational::from(denominator as i64)
    };
    let mut found = vec![over(near.round(), 1.0), over(near.floor(), 1.0), over(near.ceil(), 1.0)];
    found.extend([2.0, 5.0, 10.0].map(|parts| over((near * parts).round(), parts)));
    let (mut rest, mut last, mut before) = (near, (1.0, 0.0), (0.0, 1.0));
    while rest.is_finite() && found.len() < 24 {
        let whole = rest.floor();
        (last, before) = ((whole * last.0 + before.0, whole * last.1 + before.1), last);
        if last.1 > 1e9 || last.0.abs() > 1e15 {
            break;
        }
        found.push(over(last.0, last.1));
        rest = 1.0 / (rest - whole);
    }
    distinct(found)
}

fn evaluate(poly: &Poly, values: &Values) -> Rational {
    let at = |poly: Poly, x: Var| {
        poly.substitute(x, &Poly::constant(values.get(&x).cloned().unwrap_or_default()))
    };
    poly.variables().into_iter().fold(poly.clone(), at).as_constant().unwrap_or_default()
}
