//! Differential variants from templates: polynomials that rise and yet stay bounded.

use crate::flows::Study;
use dlcert_algebra::normal::gap;
use dlcert_algebra::shape::free_variables;
use dlcert_algebra::{Poly, Var, monomials_up_to};
use dlcert_numeric::sos::{Affine, Program};
use dlcert_tactics::invariance::assumptions;
use dlcheck::syntax::{Relation, Term};

/// The precision of a variant's coefficients.
const BITS: u32 = 8;

impl Study<'_> {
    /// A polynomial of this degree, in the variables that are no clocks, whose rate seems to be at
    /// least 1 wherever the facts hold, and which seems to have a ceiling there.
    pub fn variant(&self, degree: u32) -> Option<Term> {
        let field = &self.field;
        let moving = field.rates.iter().filter(|(_, rate)| rate.as_constant().is_none());
        let variables: Vec<Var> = moving.map(|(var, _)| *var).collect();
        let mut template = monomials_up_to(&variables, degree);
        template.retain(|monomial| monomial.degree() > 0);
        let mut program = Program::default();
        let variant = program.polynomial(&template);
        let rate = variant.map(|p| field.lie(p).unwrap_or_default());
        let rates = variables.iter().flat_map(|var| field.rates[var].variables());
        let names: Vec<Term> = rates.chain(variables.clone()).map(|var| field.atom(var)).collect();
        let (mut nonnegative, mut zero) = (Vec::new(), Vec::new());
        for fact in assumptions(&self.throughout()) {
            let Some((p, sign)) = gap(&fact).and_then(|(p, sign)| Some((field.poly(&p)?, sign)))
            else {
                continue;
            };
            let is_own = |var: &Var| names.contains(&field.atom(*var));
            if p.as_constant().is_none()
                && !free_variables(&fact).is_empty()
                && p.variables().iter().all(is_own)
            {
                if sign == Relation::Eq { &mut zero } else { &mut nonnegative }.push(p);
            }
        }
        // Products of linear bounds describe the corners between them.
        let linear: Vec<Poly> =
            nonnegative.iter().filter(|p| p.degree() == 1).take(4).cloned().collect();
        nonnegative.extend(
            linear.iter().enumerate().flat_map(|(at, p)| linear[..at].iter().map(move |q| p * q)),
        );
        let ceiling = program.polynomial(&monomials_up_to(&[], 0));
        let even = 2 * degree.div_ceil(2);
        program.require_nonnegative(
            &rate - &Affine::from(Poly::constant(1)),
            &nonnegative,
            &zero,
            even,
        );
        program.require_nonnegative(&ceiling - &variant, &nonnegative, &zero, even);
        Some(field.term(&program.solve(self.meter)?.rounded(&variant, BITS)))
    }
}
