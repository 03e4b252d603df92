//! The right-hand sides of an ODE as polynomials, and what equations imply about polynomials.

use super::functions::{is_function, relation, slopes};
use dlcert_algebra::Meter;
use dlcert_algebra::normal::gap;
use dlcert_algebra::shape::distinct;
use dlcert_algebra::templates::monomial_count;
use dlcert_algebra::{Atoms, Poly, Rational, Var, lie};
use dlcheck::syntax::{Equations, Formula, Relation, Term, TermKind as T};
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

/// Above this degree, a quotient by a long polynomial may not fit in memory.
const HIGHEST_DIVIDEND: u32 = 32;

pub struct Field<'m> {
    atoms: RefCell<Atoms>,
    /// The rate of each variable that evolves.
    pub rates: BTreeMap<Var, Poly>,
    /// The values that the context gives to parameters. Every polynomial has them put in.
    parameters: Zeros,
    /// Some of these may give the derivative of an undefined function.
    constant: Vec<Formula>,
    meter: &'m Meter,
}

impl<'m> Field<'m> {
    /// `constant` are formulas that hold all the time and mention nothing that evolves.
    pub fn new(equations: &Equations, constant: &[Formula], meter: &'m Meter) -> Option<Self> {
        let mut field = Field {
            atoms: RefCell::default(),
            rates: BTreeMap::new(),
            parameters: Zeros::default(),
            constant: constant.to_vec(),
            meter,
        };
        field.parameters.solved = field.zeros(constant).solved;
        for (x, rate) in equations {
            let (var, rate) = (field.atoms.get_mut().intern(&Term::var(x)), field.poly(rate)?);
            field.rates.insert(var, rate);
        }
        Some(field)
    }

    pub fn poly(&self, term: &Term) -> Option<Poly> {
        let expanded = self.atoms.borrow_mut().expand(term, self.meter)?;
        let mut poly = self.parameters.substitute(&expanded, self.meter)?;
        for var in poly.variables() {
            if let Some(value) = self.denominator(var).and_then(|b| b.as_constant())
                && !value.is_zero()
            {
                poly = poly.substitute(var, &Poly::constant(Rational::ONE / value));
            }
        }
        Some(poly)
    }

    pub fn term(&self, poly: &Poly) -> Term {
        self.atoms.borrow().term(poly)
    }

    pub fn atom(&self, var: Var) -> Term {
        self.atoms.borrow().all()[var as usize].clone()
    }

    /// `b`, if the atom is `1/b`.
    fn denominator(&self, var: Var) -> Option<Poly> {
        match self.atom(var).kind() {
            T::Div(_, b) => self.poly(b),
            _ => None,
        }
    }

    /// Whether the variable or atom can change along the flow.
    pub fn evolves(&self, var: Var) -> bool {
        let is_written = |x: &_| self.rates.keys().any(|y| self.atom(*y) == Term::var(x));
        match self.atom(var).kind() {
            T::Var(_) => self.rates.contains_key(&var),
            _ => self.atom(var).any_free(&mut |x| is_written(x)),
        }
    }

    pub fn is_constant(&self, poly: &Poly) -> bool {
        !poly.variables().into_iter().any(|var| self.evolves(var))
    }

    /// Whether an atom that evolves has no derivative.
    pub fn has_kink(&self, poly: &Poly) -> bool {
        poly.variables().into_iter().any(|var| self.lie(&Poly::var(var)).is_none())
    }

    /// The Lie derivative, or `None` where the checker knows of none.
    pub fn lie(&self, poly: &Poly) -> Option<Poly> {
        self.lie_along(poly, &self.rates)
    }

    /// The same, with other rates for the variables that evolve.
    pub fn lie_along(&self, poly: &Poly, rates: &BTreeMap<Var, Poly>) -> Option<Poly> {
        lie::derivative(poly, |var| {
            let rate = match rates.get(&var) {
                _ if !self.evolves(var) => return Some(Poly::default()),
                Some(rate) => rate.clone(),
                None => self.chain_rule(&self.atom(var), rates)?,
            };
            self.meter.spend(2 + (poly.terms().len() * rate.terms().len()) as u64 / 2)?;
            Some(rate)
        })
    }

    fn chain_rule(&self, atom: &Term, rates: &BTreeMap<Var, Poly>) -> Option<Poly> {
        slopes(atom, &self.constant)?.iter().try_fold(Poly::default(), |sum, (operand, slope)| {
            Some(&sum + &(&self.poly(slope)? * &self.lie_along(&self.poly(operand)?, rates)?))
        })
    }

    /// Whether a root or a built-in function in the polynomial evolves.
    pub fn has_function(&self, poly: &Poly) -> bool {
        let is_one = |var: Var| match self.denominator(var) {
            Some(b) => self.has_function(&b),
            None => is_function(&self.atom(var)) && self.evolves(var),
        };
        poly.variables().into_iter().any(is_one)
    }

    /// If functions evolve, adds the equations of the roots and waves that have been met.
    pub fn related(&self, mut zeros: Zeros) -> Zeros {
        let atoms = self.atoms.borrow().all().to_vec();
        if (0..atoms.len() as Var).any(|var| self.has_function(&Poly::var(var))) {
            let relations = atoms.iter().filter_map(|atom| self.poly(&relation(atom)?));
            let relations = relations.filter_map(|zero| zeros.substitute(&zero, self.meter));
            zeros.others = distinct(relations.chain(zeros.others.clone()));
        }
        zeros
    }

    /// The polynomials times one common denominator. Only the denominators that evolve count.
    pub fn over_one_denominator(&self, mut polys: Vec<Poly>) -> Option<Vec<Poly>> {
        let variables: BTreeSet<Var> = polys.iter().flat_map(Poly::variables).collect();
        for var in variables.into_iter().filter(|var| self.evolves(*var)) {
            let Some(b) = self.denominator(var) else { continue };
            let degree = polys.iter().map(|p| p.degree_in(var)).max()? as usize;
            for p in &mut polys {
                let mut coefficients = p.coefficients_in(var);
                coefficients.resize(degree + 1, Poly::default());
                let raise = |lower: Poly, c: &Poly| Some(&lower.times(&b, self.meter)? + c);
                *p = coefficients.iter().try_fold(Poly::default(), raise)?;
            }
        }
        Some(polys)
    }

    /// A polynomial without quotients, and the product of inverses that turns it into `poly`.
    pub fn without_quotients(&self, poly: &Poly) -> Option<(Poly, Poly)> {
        let (mut numerator, mut inverses) = (poly.clone(), Poly::constant(1));
        for var in poly.variables() {
            let Some(b) = self.denominator(var) else { continue };
            inverses = &inverses * &Poly::var(var).pow(numerator.degree_in(var));
            let raise = |lower: Poly, c: &Poly| Some(&lower.times(&b, self.meter)? + c);
            numerator = numerator.coefficients_in(var).iter().try_fold(Poly::default(), raise)?;
        }
        Some((numerator, inverses))
    }

    /// The ideal of the equations among the formulas.
    pub fn zeros(&self, formulas: &[Formula]) -> Zeros {
        let mut ideal = Zeros::default();
        for (term, _) in formulas.iter().filter_map(gap).filter(|(_, sign)| *sign == Relation::Eq) {
            if let Some(zero) = self.poly(&term).and_then(|p| ideal.reduce(&p, self.meter)) {
                ideal.add(zero, self);
            }
        }
        ideal
    }
}

/// Polynomials that are zero. Reduction by them is no decision procedure, only a cheap normal form.
#[derive(Clone, Default)]
pub struct Zeros {
    /// Variables with their values. A value has none of the variables before it.
    solved: Vec<(Var, Poly)>,
    pub others: Vec<Poly>,
}

impl Zeros {
    fn add(&mut self, zero: Poly, field: &Field) {
        let is_constant = field.is_constant(&zero);
        let unknowns = zero.variables().into_iter().rev().filter(|var| {
            matches!(field.atom(*var).kind(), T::Var(_)) && (is_constant || field.evolves(*var))
        });
        match unknowns.into_iter().find_map(|var| Some((var, solution(&zero, var)?))) {
            Some((var, value)) => {
                self.others.iter_mut().for_each(|other| *other = other.substitute(var, &value));
                self.solved.push((var, value));
            }
            None if zero.is_zero() => {}
            None => self.others.push(zero),
        }
    }

    /// Puts in the values of the solved variables.
    pub fn substitute(&self, poly: &Poly, meter: &Meter) -> Option<Poly> {
        let mut result = poly.clone();
        for (var, value) in &self.solved {
            let degree = result.degree_in(*var);
            if degree > 0 {
                let growth = monomial_count(value.terms().len().saturating_sub(1), degree) as u64;
                meter.spend(growth.saturating_mul(result.terms().len() as u64))?;
                result = result.substitute(*var, value);
            }
        }
        Some(result)
    }

    pub fn reduce(&self, poly: &Poly, meter: &Meter) -> Option<Poly> {
        Some(self.divide(poly, &[], meter)?.1)
    }

    /// Quotients and remainder, up to members of the ideal.
    pub fn divide(
        &self,
        poly: &Poly,
        divisors: &[Poly],
        meter: &Meter,
    ) -> Option<(Vec<Poly>, Poly)> {
        let poly = self.substitute(poly, meter)?;
        let own = divisors.iter().map(|divisor| self.substitute(divisor, meter));
        let all: Vec<Poly> =
            own.chain(self.others.iter().cloned().map(Some)).collect::<Option<_>>()?;
        let is_long = |divisor: &Poly| divisor.terms().len() > 2;
        if poly.degree() > HIGHEST_DIVIDEND && all.iter().any(is_long) {
            return None;
        }
        let length: usize = all.iter().map(|divisor| divisor.terms().len()).sum();
        meter.spend(1 + (poly.terms().len() * (1 + length)) as u64 / 3)?;
        let (mut quotients, remainder) = poly.divide(&all);
        quotients.truncate(divisors.len());
        Some((quotients, remainder))
    }
}

/// The value that makes the polynomial zero, if the variable occurs only times a number.
pub fn solution(zero: &Poly, var: Var) -> Option<Poly> {
    match &zero.coefficients_in(var)[..] {
        [rest, slope] => Some(rest.scaled(&(-Rational::ONE / slope.as_constant()?))),
        _ => None,
    }
}
