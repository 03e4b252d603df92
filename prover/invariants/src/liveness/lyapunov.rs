//! Lyapunov functions for one or more flows around a common point of rest.

use dlcert_algebra::normal::{gap, normal_form};
use dlcert_algebra::rebuild::Rebuild;
use dlcert_algebra::shape::{conjuncts, distinct};
use dlcert_algebra::{
    Atoms, Meter, Monomial, Poly, Rational, Var, lie, monomials_up_to, null_space,
};
use dlcert_numeric::sos::{Affine, Program};
use dlcert_tactics::solution::along;
use dlcheck::syntax::{Builtin, Equations, Formula, Name, Relation, Term};

/// The precision of the coefficients that floats find.
const BITS: u32 = 10;

/// Flows in coordinates that are zero at the point of rest.
pub struct Centred<'c> {
    atoms: Atoms,
    variables: Vec<Var>,
    /// Each variable's distance from the point, by the variable's name.
    offsets: Equations,
    /// For each flow the rates, in the order of the variables, and what its domain keeps nonnegative.
    modes: Vec<(Vec<Poly>, Vec<Poly>)>,
    meter: &'c Meter,
}

impl<'c> Centred<'c> {
    /// Built-in functions give way to their tangents at zero.
    pub fn new(
        centre: &Equations,
        flows: &[(Equations, Formula)],
        meter: &'c Meter,
    ) -> Option<Self> {
        let mut atoms = Atoms::default();
        let variables = centre.iter().map(|(x, _)| atoms.intern(&Term::var(x))).collect();
        let moved = |join: fn(&Term, &Term) -> Term| -> Equations {
            let offset = |x: &Name, c: &Term| {
                if *c == Term::natural(0) { Term::var(x) } else { join(&Term::var(x), c) }
            };
            centre.iter().map(|(x, c)| (x.clone(), offset(x, c))).collect()
        };
        let (shifted, mut modes) = (moved(Term::plus), Vec::new());
        for (equations, domain) in flows {
            let mut poly = |e: &Term| atoms.expand(&Tangents.term(&along(&shifted, e)), meter);
            let rate = |(x, _): &(Name, Term)| match equations.iter().find(|(y, _)| x == y) {
                Some((_, rate)) => poly(rate),
                None => Some(Poly::default()),
            };
            let rates = centre.iter().map(rate).collect::<Option<_>>()?;
            let gaps = conjuncts(&normal_form(domain, true)).into_iter().filter_map(|it| gap(&it));
            let gaps = gaps.filter(|(gap, sign)| {
                *sign != Relation::Eq && !gap.any_free(&mut |x| centre.iter().all(|(y, _)| x != y))
            });
            modes.push((rates, gaps.filter_map(|(gap, _)| poly(&gap)).collect()));
        }
        Some(Centred { atoms, variables, offsets: moved(Term::minus), modes, meter })
    }

    /// One flow, around the point at which its affine part rests, or else around zero.
    pub fn at_rest(equations: &Equations, meter: &'c Meter) -> Option<Self> {
        let flows = [(equations.clone(), Formula::truth(true))];
        let origin: Equations =
            equations.iter().map(|(x, _)| (x.clone(), Term::natural(0))).collect();
        let plain = Centred::new(&origin, &flows, meter)?;
        let Some(point) = plain.point_of_rest() else { return Some(plain) };
        let centre = origin
            .into_iter()
            .zip(&point)
            .map(|((x, _), c)| (x, plain.atoms.term(&Poly::constant(c.clone()))));
        Centred::new(&centre.collect(), &flows, meter)
    }

    fn point_of_rest(&self) -> Option<Vec<Rational>> {
        let rates = &self.modes[0].0;
        // A column of the system, with the variables standing for the rows.
        let column = |monomial: Monomial| {
            let mut sum = Poly::default();
            for (var, rate) in self.variables.iter().zip(rates) {
                sum.add_scaled(&rate.coefficient(&monomial), &Poly::var(*var));
            }
            sum
        };
        let linear = self.variables.iter().map(|var| Monomial::new([(*var, 1)]));
        let columns: Vec<Poly> = linear.chain([Monomial::default()]).map(column).collect();
        let mut point =
            null_space(&columns).into_iter().find(|it| it.last().is_some_and(|w| !w.is_zero()))?;
        let weight = point.pop()?;
        Some(point.into_iter().map(|it| it / &weight).collect())
    }

    /// Those in closed form: the squared distance, a function for each linear part, and energies.
    pub fn functions(&self) -> Vec<Term> {
        let linear = self.modes.iter().filter_map(|(rates, _)| {
            let rates: Vec<Poly> = rates.iter().map(|rate| self.linear_part(rate)).collect();
            self.planar(&rates).or_else(|| self.quadratic(&rates))
        });
        let energies = self.modes.iter().filter_map(|(rates, _)| self.energy(rates));
        distinct(
            [self.distance()].into_iter().chain(linear).chain(energies).map(|it| self.term(&it)),
        )
    }

    /// For each planar flow, a weight `w` with `w*|x|^2 <=` the function of its linear part.
    pub fn determinants(&self) -> Vec<Term> {
        let determinant = |(rates, _): &(Vec<Poly>, _)| {
            let [a, b, c, d] =
                self.matrix(&rates.iter().map(|it| self.linear_part(it)).collect::<Vec<_>>())?;
            Some(self.atoms.term(&(&(&a * &d) - &(&b * &c))))
        };
        self.modes.iter().filter_map(determinant).collect()
    }

    fn matrix(&self, rates: &[Poly]) -> Option<[Poly; 4]> {
        let ([x, y], [f, g]) = (&self.variables[..], rates) else { return None };
        Some([f.derivative(*x), f.derivative(*y), g.derivative(*x), g.derivative(*y)])
    }

    /// A common function of this degree, by sums of squares. It is for the linear parts alone if
    /// `is_local`, and it falls strictly if `is_strict`.
    pub fn by_squares(&self, degree: u32, is_local: bool, is_strict: bool) -> Option<Term> {
        let mut template = monomials_up_to(&self.variables, degree);
        template.retain(|monomial| monomial.degree() >= 2);
        let (mut program, distance) = (Program::default(), Affine::from(self.distance()));
        let function = program.polynomial(&template);
        program.require_nonnegative(&function - &distance, &[], &[], degree);
        for (rates, domain) in &self.modes {
            let rates: Vec<Poly> = rates
                .iter()
                .map(|it| if is_local { self.linear_part(it) } else { it.clone() })
                .collect();
            rates
                .iter()
                .flat_map(Poly::variables)
                .all(|var| self.variables.contains(&var))
                .then_some(())?;
            let fall = function.map(|p| -&self.lie(p, &rates));
            let fall = if is_strict { &fall - &distance } else { fall };
            let products = domain
                .iter()
                .enumerate()
                .flat_map(|(at, p)| domain[..at].iter().map(move |q| p * q));
            program.require_nonnegative(
                fall,
                &[domain.clone(), products.collect()].concat(),
                &[],
                degree,
            );
        }
        let found = match is_strict && is_local {
            true => program.solve(self.meter)?.rounded(&function, BITS),
            false => program.solve_exactly(self.meter)?.value(&function),
        };
        Some(self.term(&found))
    }

    fn term(&self, poly: &Poly) -> Term {
        along(&self.offsets, &self.atoms.term(poly))
    }

    fn distance(&self) -> Poly {
        self.variables.iter().fold(Poly::default(), |sum, var| &sum + &Poly::var(*var).pow(2))
    }

    fn lie(&self, p: &Poly, rates: &[Poly]) -> Poly {
        let rate =
            |var| self.variables.iter().position(|it| *it == var).map(|at| rates[at].clone());
        lie::derivative(p, |var| Some(rate(var).unwrap_or_default())).unwrap_or_default()
    }

    fn linear_part(&self, rate: &Poly) -> Poly {
        let mut part = Poly::default();
        for (monomial, c) in rate.terms() {
            if self.variables.iter().map(|var| monomial.exponent(*var)).sum::<u32>() == 1 {
                part.add_term(monomial.clone(), c.clone());
            }
        }
        part
    }

    /// `det(A)*|x|^2 + |adj(A)*x|^2`, whose rate is `2*trace(A)*det(A)*|x|^2`, whatever `A` holds.
    fn planar(&self, rates: &[Poly]) -> Option<Poly> {
        let [a, b, c, d] = self.matrix(rates)?;
        let [x, y] = [0, 1].map(|at| Poly::var(self.variables[at]));
        let determinant = &(&a * &d) - &(&b * &c);
        let turned = &(&(&d * &x) - &(&b * &y)).pow(2) + &(&(&a * &y) - &(&c * &x)).pow(2);
        (!determinant.is_zero()).then(|| &(&determinant * &self.distance()) + &turned)
    }

    /// The form whose rate is `-|x|^2`.
    fn quadratic(&self, rates: &[Poly]) -> Option<Poly> {
        let mut basis = monomials_up_to(&self.variables, 2);
        basis.retain(|monomial| monomial.degree() == 2);
        self.meter.spend(basis.len().pow(3) as u64)?;
        let images = basis.iter().map(|it| self.lie(&Poly::monomial(it.clone()), rates));
        let images: Vec<Poly> = images.chain([self.distance()]).collect();
        let weights = null_space(&images).into_iter().find(|it| !it[basis.len()].is_zero())?;
        let mut form = Poly::default();
        basis
            .iter()
            .zip(&weights)
            .for_each(|(it, c)| form.add_term(it.clone(), c / &weights[basis.len()]));
        Some(form)
    }

    /// For `x' = f(y), y' = -g(x)` once friction is left out, the integral of `f` plus that of `g`.
    fn energy(&self, rates: &[Poly]) -> Option<Poly> {
        let ([x, y], [f, g]) = (&self.variables[..], rates) else { return None };
        let integral = |p: &Poly, var: Var| {
            let raised = p
                .coefficients_in(var)
                .into_iter()
                .zip(1u32..)
                .map(|(c, n)| c.scaled(&(Rational::ONE / Rational::from(n))));
            Poly::in_powers(var, &[vec![Poly::default()], raised.collect()].concat())
        };
        let (push, pull) = (f.coefficient_in(*x, 0), g.coefficient_in(*y, 0));
        let energy = &integral(&push, *y) - &integral(&pull, *x);
        let is_upright = push.terms().next().is_some_and(|(_, c)| *c > Rational::ZERO);
        (!push.is_zero() && !pull.is_zero()).then(|| if is_upright { energy } else { -&energy })
    }
}

struct Tangents;

impl Rebuild for Tangents {
    fn term(&mut self, term: &Term) -> Term {
        use Builtin::{Arcsin, Arctan, Cos, Exp, Sin, Tanh};
        match term.builtin() {
            Some((Sin | Tanh | Arctan | Arcsin, [a])) => self.term(a),
            Some((Exp, [a])) => Term::natural(1).plus(&self.term(a)),
            Some((Cos, _)) => Term::natural(1),
            _ => self.term_parts(term),
        }
    }
}
