//! The polynomials whose bounds make up the invariants.

use super::automaton::Automaton;
use super::flow::Rates;
use super::region::{Bound, Constraint, Region, Supremum};
use super::space::Values;
use crate::algebra::{Poly, Rational, Var, monomials_up_to, null_space, to_float};
use crate::search::shape::{comparisons, conditions, conjunction, distinct, statements};
use dlcheck::syntax::ProgramKind as P;
use nalgebra::{DMatrix, Schur};

/// The most that each richness adds, since every template costs several linear programs a step.
const MOST_NEW_TEMPLATES: usize = 160;
const MOST_QUADRATIC_VARIABLES: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Richness {
    /// The variables, and what the model compares.
    Model,
    /// Linear forms that some flow keeps, or lets grow or decay on their own.
    Flows,
    /// Quadratic forms that some flow keeps, and variables against clocks at their extreme rates.
    Derived,
    /// Sums and differences of two variables.
    Octagons,
}

impl Richness {
    pub const ALL: [Richness; 4] =
        [Richness::Model, Richness::Flows, Richness::Derived, Richness::Octagons];
}

#[derive(Default)]
pub(super) struct Templates {
    /// Each has coprime integer coefficients and no constant term, and comes with its negative.
    pub polys: Vec<Poly>,
    /// Whether a flow may keep bounds that hold only together, which are harder to prove.
    pub are_joint: bool,
    /// The model's own comparisons, in both directions.
    thresholds: Vec<Constraint>,
    variables: Vec<Var>,
}

impl Templates {
    /// Returns whether anything changed. `reached` is what the poorer templates showed.
    pub fn enrich(
        &mut self,
        richness: Richness,
        automaton: &Automaton,
        reached: &[(usize, Region)],
    ) -> Option<bool> {
        let flows = flows(automaton);
        let candidates: Vec<Poly> = match richness {
            Richness::Model => self.read_model(automaton),
            Richness::Flows => {
                flows.iter().flat_map(|(_, rates)| self.linear_forms(rates)).collect()
            }
            Richness::Derived => {
                let mut found: Vec<_> =
                    flows.iter().flat_map(|(_, rates)| quadratic_integrals(rates)).collect();
                for (source, rates) in &flows {
                    for (_, region) in
                        reached.iter().filter(|(mode, _)| source.is_none_or(|it| it == *mode))
                    {
                        found.extend(against_clocks(rates, region, automaton)?);
                    }
                }
                found
            }
            Richness::Octagons => {
                let pairs = pairs(&self.variables).map(|(x, y)| (Poly::var(*x), Poly::var(*y)));
                pairs.flat_map(|(x, y)| [&x - &y, &x + &y]).collect()
            }
        };
        let normal = candidates.iter().filter_map(normalised).map(|constraint| constraint.poly);
        let mut new = distinct(normal.flat_map(|poly| [-&poly, poly]));
        new.retain(|poly| !self.polys.contains(poly));
        new.truncate(MOST_NEW_TEMPLATES);
        let has_changed = !new.is_empty() || richness == Richness::Derived;
        self.are_joint |= richness == Richness::Derived;
        self.polys.extend(new);
        Some(has_changed)
    }

    fn read_model(&mut self, automaton: &Automaton) -> Vec<Poly> {
        let known = conjunction(&automaton.known);
        let formulas =
            [automaton.post].into_iter().chain(conditions(automaton.body)).chain([&known]);
        let gaps = distinct(formulas.flat_map(comparisons)).into_iter().map(|(a, b)| a.minus(b));
        let mut gaps: Vec<_> = gaps.filter_map(|gap| automaton.space.poly(&gap)).collect();
        gaps.retain(|gap| gap.degree_in(automaton.mode_var()) == 0);
        self.thresholds =
            gaps.iter().flat_map(|gap| [normalised(gap), normalised(&-gap)]).flatten().collect();
        let written = automaton.body.written().into_iter().filter(|name| *name != automaton.mode);
        let written = written.map(|name| automaton.space.var(&name));
        self.variables = distinct(written.chain(gaps.iter().flat_map(Poly::variables)));
        self.variables.iter().map(|var| Poly::var(*var)).chain(gaps).collect()
    }

    /// The least of the model's constants for a template, or zero, that is no less than `value`.
    pub fn threshold(&self, template: usize, value: &Supremum) -> Supremum {
        let own = self.thresholds.iter().filter(|it| it.poly == self.polys[template]);
        let constants = own.map(|it| it.bound.value.clone()).chain([Rational::ZERO]);
        let bounds = constants.flat_map(|value| {
            [false, true].map(|is_reached| Bound { value: value.clone(), is_reached })
        });
        bounds.map(Supremum::Finite).filter(|it| it >= value).min().unwrap_or(Supremum::Infinite)
    }

    fn linear_forms(&self, rates: &Rates) -> Vec<Poly> {
        let polys = self.variables.iter().map(|var| Poly::var(*var));
        let forms: Vec<(Poly, Poly)> = polys.filter_map(|x| Some((rates.of(&x)?, x))).collect();
        let steady = forms.iter().filter_map(|(rate, x)| Some((rate.as_constant()?, x)));
        let steady: Vec<_> = steady.filter(|(rate, _)| !rate.is_zero()).collect();
        let mut found: Vec<_> =
            pairs(&steady).map(|((a, x), (b, y))| &x.scaled(b) - &y.scaled(a)).collect();
        let basis: Vec<_> = forms.iter().map(|(_, x)| x.clone()).collect();
        for growth in rational_eigenvalues(&forms) {
            let excess = forms.iter().map(|(rate, x)| rate - &x.scaled(&growth));
            // A constant part of the rate only moves the equilibrium, if there is one.
            let excess: Vec<_> = match growth.is_zero() {
                true => excess.collect(),
                false => excess.map(|poly| Constraint::below_zero(&poly, true).poly).collect(),
            };
            found.extend(combinations(&excess, &basis));
        }
        found
    }
}

/// `gap <= 0` in the form of a template and its bound.
fn normalised(gap: &Poly) -> Option<Constraint> {
    let varying = Constraint::below_zero(gap, true).poly;
    (!varying.is_zero())
        .then(|| Constraint::below_zero(&gap.scaled(&(Rational::ONE / varying.content())), true))
}

fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    (0..items.len())
        .flat_map(move |last| items[..last].iter().map(move |first| (first, &items[last])))
}

/// Every ODE of the loop, with the mode that it belongs to if that is plain.
fn flows(automaton: &Automaton) -> Vec<(Option<usize>, Rates)> {
    let parts = automaton
        .branches
        .iter()
        .flat_map(|(branch, source)| statements(branch).into_iter().map(|part| (*source, part)));
    let odes = parts.filter_map(|(source, part)| match part.kind() {
        P::Ode(equations, _) => {
            Some((source, Rates::new(equations, &automaton.space, &Values::new())))
        }
        _ => None,
    });
    odes.collect()
}

/// The combinations of `basis` under which `images` cancel.
fn combinations(images: &[Poly], basis: &[Poly]) -> Vec<Poly> {
    let combine = |weights: Vec<Rational>| {
        weights
            .iter()
            .zip(basis)
            .fold(Poly::default(), |sum, (weight, poly)| &sum + &poly.scaled(weight))
    };
    null_space(images).into_iter().map(combine).collect()
}

/// Zero, and guesses at the rational eigenvalues of the linear part of the pairs (rate, variable).
fn rational_eigenvalues(forms: &[(Poly, Poly)]) -> Vec<Rational> {
    let entry = |row: usize, column: usize| {
        forms[column].1.leading().map(|(x, _)| forms[row].0.coefficient(x)).unwrap_or_default()
    };
    let matrix =
        DMatrix::from_fn(forms.len(), forms.len(), |row, column| to_float(&entry(row, column)));
    let is_coupled = forms.len() > 1 && matrix.iter().all(|value| value.is_finite());
    let schur = is_coupled.then(|| Schur::try_new(matrix, 1e-12, 1_000)).flatten();
    let rounded = schur
        .iter()
        .flat_map(|it| it.complex_eigenvalues().data.as_vec().clone())
        .filter_map(|value| {
            let [low, high] =
                [value.re - 1e-6, value.re + 1e-6].map(|end| Rational::try_from(end).ok());
            Some(Rational::simplest_in(low?, high?))
        });
    distinct(
        [Rational::ZERO].into_iter().chain((0..forms.len()).map(|at| entry(at, at))).chain(rounded),
    )
}

fn quadratic_integrals(rates: &Rates) -> Vec<Poly> {
    let variables: Vec<Var> = rates.0.keys().copied().take(MOST_QUADRATIC_VARIABLES).collect();
    let monomials = monomials_up_to(&variables, 2).into_iter().map(Poly::monomial);
    let (images, basis): (Vec<_>, Vec<_>) =
        monomials.filter_map(|it| Some((rates.of(&it)?, it))).unzip();
    let mut integrals = combinations(&images, &basis);
    // The others are mostly products of linear integrals, which say nothing new.
    integrals.retain(|poly| {
        poly.terms().any(|(monomial, _)| monomial.degree() == 1) || is_definite_looking(poly)
    });
    integrals
}

/// Whether all terms are squares of one sign.
fn is_definite_looking(poly: &Poly) -> bool {
    let is_positive = poly.leading().is_some_and(|(_, lead)| *lead > Rational::ZERO);
    poly.terms().len() > 1
        && poly.terms().all(|(monomial, c)| {
            monomial.powers().len() == 1 && (*c > Rational::ZERO) == is_positive
        })
}

/// `x - r*t` for each clock `t`, where `r` is the highest or the lowest rate of `x` in the region.
fn against_clocks(rates: &Rates, region: &Region, automaton: &Automaton) -> Option<Vec<Poly>> {
    let known = rates.0.iter().filter_map(|(var, rate)| Some((Poly::var(*var), rate.as_ref()?)));
    let clocks: Vec<_> = known.clone().filter(|(_, rate)| **rate == Poly::constant(1)).collect();
    let mut found = Vec::new();
    for (x, rate) in known.filter(|(_, rate)| rate.degree() > 0) {
        for (form, rate) in [(-&x, -rate), (x, rate.clone())] {
            if let (Supremum::Finite(highest), _) = region.supremum(&rate, automaton.space.meter)? {
                found.extend(clocks.iter().map(|(clock, _)| &form - &clock.scaled(&highest.value)));
            }
        }
    }
    Some(found)
}
