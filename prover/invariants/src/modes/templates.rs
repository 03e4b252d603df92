//! The polynomials whose bounds make up the invariants.

use super::automaton::Automaton;
use super::flow::Rates;
use super::forms::{against_clocks, linear_forms, pairs, quadratic_integrals};
use super::lyapunov;
use super::region::{Bound, Constraint, Region, Supremum};
use super::space::Values;
use dlcert_algebra::shape::{
    comparisons, conditions, conjunction, conjuncts, distinct, statements,
};
use dlcert_algebra::{Poly, Rational, Var};
use dlcheck::syntax::{Program, ProgramForm as P};

/// The most that each richness adds, since every template costs several linear programs a step.
const MOST_NEW_TEMPLATES: usize = 160;
const MOST_LYAPUNOV_FUNCTIONS: usize = 4;
const MOST_CORNERS: usize = 16;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Richness {
    /// The variables, and what the model compares.
    Model,
    /// Linear forms that some flow keeps, or lets grow or decay on their own.
    Flows,
    /// Quadratic forms that some flow keeps, and variables against clocks at their extreme rates.
    Derived,
    /// Quadratic forms that a stable linear flow lets fall.
    Lyapunov,
    /// Sums and differences of two variables.
    Octagons,
}

impl Richness {
    pub const ALL: [Richness; 5] = [
        Richness::Model,
        Richness::Flows,
        Richness::Derived,
        Richness::Lyapunov,
        Richness::Octagons,
    ];
}

#[derive(Default)]
pub(super) struct Templates {
    /// Each has coprime integer coefficients and no constant term, and comes with its negative.
    pub polys: Vec<Poly>,
    /// What holds in every state of the loop.
    pub background: Region,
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
        let flows = flows(automaton, reached);
        let rates = distinct(flows.iter().map(|(rates, _)| rates));
        let candidates: Vec<Poly> = match richness {
            Richness::Model => self.read_model(automaton),
            Richness::Flows => {
                rates.into_iter().flat_map(|it| linear_forms(it, &self.variables)).collect()
            }
            Richness::Derived => {
                let mut found: Vec<_> = rates.into_iter().flat_map(quadratic_integrals).collect();
                for (rates, region) in &flows {
                    found.extend(against_clocks(rates, region, automaton.space.meter)?);
                }
                found
            }
            Richness::Lyapunov => {
                let mut functions = distinct(rates.iter().filter_map(|it| lyapunov::function(it)));
                functions.truncate(MOST_LYAPUNOV_FUNCTIONS);
                self.background.0.extend(lyapunov::facts(&functions, &rates, &self.thresholds));
                functions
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
        self.background = automaton.constants.clone();
        let known = conjunction(&automaton.known);
        let formulas =
            [automaton.post].into_iter().chain(conditions(automaton.body)).chain([&known]);
        let gaps = distinct(formulas.flat_map(comparisons)).into_iter().map(|(a, b)| a.minus(b));
        let mut gaps: Vec<_> = gaps.filter_map(|gap| automaton.space.poly(&gap)).collect();
        gaps.retain(|gap| automaton.discrete_vars().all(|var| gap.degree_in(var) == 0));
        self.thresholds =
            gaps.iter().flat_map(|gap| [normalised(gap), normalised(&-gap)]).flatten().collect();
        let written =
            automaton.body.written().into_iter().filter(|name| !automaton.discrete.contains(name));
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
}

/// `gap <= 0` in the form of a template and its bound.
fn normalised(gap: &Poly) -> Option<Constraint> {
    let varying = Constraint::below_zero(gap, true).poly;
    (!varying.is_zero())
        .then(|| Constraint::below_zero(&gap.scaled(&(Rational::ONE / varying.content())), true))
}

/// Every ODE in each of its settings, with the region of a mode in which it runs.
fn flows<'r>(automaton: &Automaton, reached: &'r [(usize, Region)]) -> Vec<(Rates, &'r Region)> {
    let mut flows = Vec::new();
    for (mode, region) in reached {
        for branch in automaton.branches_from(*mode) {
            for part in statements(branch) {
                let P::Ode(equations, _) = part.form() else { continue };
                let rates = |values| (Rates::new(equations, &automaton.space, &values), region);
                flows.extend(settings(automaton, branch, *mode).into_iter().map(rates));
            }
        }
    }
    flows
}

/// The mode's values: alone, and with the inputs that a branch chooses at the ends of their ranges.
fn settings(automaton: &Automaton, branch: &Program, mode: usize) -> Vec<Values> {
    let (space, own) = (&automaton.space, automaton.values_in(mode));
    let tests: Vec<_> = conditions(branch).into_iter().flat_map(conjuncts).collect();
    let (allowed, mut corners) = (space.hull(&tests, &own), vec![own.clone()]);
    for part in statements(branch) {
        let P::AssignAny(input) = part.form() else { continue };
        let input = space.var(input);
        let end = |sign: Rational| match allowed
            .supremum(&Poly::var(input).scaled(&sign), space.meter)?
        {
            (Supremum::Finite(bound), _) => Some(Poly::constant(bound.value * sign)),
            _ => None,
        };
        let ends: Vec<Poly> =
            [Rational::ONE, Rational::NEG_ONE].into_iter().filter_map(end).collect();
        let set = |values: &Values, end: &Poly| {
            values.clone().into_iter().chain([(input, end.clone())]).collect()
        };
        if !ends.is_empty() {
            let all = corners.iter().flat_map(|values| ends.iter().map(|end| set(values, end)));
            corners = all.take(MOST_CORNERS).collect();
        }
    }
    distinct([own].into_iter().chain(corners))
}
