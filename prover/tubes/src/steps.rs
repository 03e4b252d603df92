//! Assignments from a state that is known only within bounds.

use crate::facts::{Facts, Value};
use crate::scene::Scene;
use dlcert_algebra::shape::conjunction;
use dlcert_formats::Proof;
use dlcheck::Rule;
use dlcheck::sequent::Side::Right;
use dlcheck::syntax::{Formula, Name, ProgramForm as P, Term};

impl Scene<'_> {
    /// Shows `goal`, a modality of `x:=e` or `x:=*` whose postcondition says that `x` has the value.
    /// `chosen` is what `x` is to get.
    pub fn assign(
        &mut self,
        goal: &Formula,
        x: &Name,
        chosen: &Term,
        value: &Value,
    ) -> Option<Proof> {
        let after = conjunction(&Facts::of(Term::var(x), value.clone()).formulas());
        let mut proof = self.show(&Right.of(&after.substitute(x, chosen)))?;
        if let P::AssignAny(_) = dlcert_algebra::shape::modality(goal)?.0.form() {
            let rule = Rule::Instantiate(Right.of(&Formula::exists(x, &after)), chosen.clone());
            proof = Proof::infer(rule, vec![proof]).ok()?;
        }
        Proof::infer(Rule::Unfold(Right.of(goal), goal.clone()), vec![proof]).ok()
    }

    /// The value of `x` at which a term is zero, if it has the form `a*x^n + b`: a number, or a
    /// root with the sign of `about`.
    pub fn solution(&mut self, gap: &Term, x: &Name, about: f64) -> Option<Value> {
        let (poly, x) = (self.expand(gap)?, self.atoms.intern(&Term::var(x)));
        let mut coefficients = Vec::new();
        for coefficient in poly.coefficients_in(x) {
            coefficients.push(self.reduced(&coefficient)?.0.as_constant()?);
        }
        let [offset, between @ .., leading] = coefficients.as_slice() else { return None };
        (!leading.is_zero() && between.iter().all(|it| it.is_zero())).then_some(())?;
        let (power, degree) = (-offset / leading, between.len() + 1);
        let short =
            dlcert_algebra::simplest_within(about - 1e-9 * about.abs(), about + 1e-9 * about.abs());
        Some(match degree {
            1 => Value::Exact(power),
            _ if short.pow(degree) == power => Value::Exact(short),
            _ => {
                let root =
                    crate::decimal::number(&crate::decimal::size(&power)).root(degree as u32);
                Value::Same(if about < 0.0 { root.negative() } else { root })
            }
        })
    }
}
