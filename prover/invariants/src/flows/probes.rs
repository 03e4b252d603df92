//! Questions about a flow that floats answer, so that few candidates reach exact arithmetic.

use super::Study;
use dlcert_algebra::normal::{gap, is_equation};
use dlcert_algebra::shape::{conjuncts, free_variables};
use dlcert_numeric::{Condition, Point, Runs, Solver};
use dlcert_tactics::invariance::assumptions;
use dlcheck::sequent::Signed;
use dlcheck::syntax::{Formula, FormulaKind as F, Relation, Term, Variables};

/// A state inside the domain at which the flow leaves a formula.
pub struct Crossing {
    pub inequality: Formula,
    /// The part of the boundary at which the flow points outward.
    pub place: Formula,
    pub state: Point,
    /// Whether floats can evaluate all that is known, and so the state meets it.
    pub is_possible: bool,
}

impl Study<'_> {
    /// Simulated runs. They ignore the hypotheses that floats cannot evaluate.
    pub fn runs(&self) -> &Runs {
        self.runs.get_or_init(|| {
            let start = self.conditions(&self.at_start());
            let Some(domain) = Condition::new(&self.domain, &self.space) else {
                return Runs::default();
            };
            let start: Vec<_> = start.iter().collect();
            Runs::simulate(&start, &self.equations, &domain, &self.space, self.meter)
        })
    }

    /// Those of the hypotheses that floats can evaluate.
    pub fn conditions(&self, hypotheses: &[Signed]) -> Vec<Condition> {
        hypotheses.iter().filter_map(|signed| Condition::assuming(signed, &self.space)).collect()
    }

    pub fn simulation_leaves(&self, formula: &Formula) -> bool {
        Condition::new(formula, &self.space)
            .is_some_and(|kept| self.runs().departure(&kept, self.meter).is_some())
    }

    /// In words, a simulated run that meets every hypothesis and leaves the postcondition.
    pub fn failing_run(&self, post: &Formula) -> Option<String> {
        (self.conditions(&self.context.0).len() == self.context.0.len()).then_some(())?;
        let (from, time, to) =
            self.runs().departure(&Condition::new(post, &self.space)?, self.meter)?;
        let (from, to) =
            (self.space.text(from, |_| true), self.space.text(to, |x| self.evolving.contains(x)));
        Some(format!("from {from} it reaches about {to} after time {time:.4}"))
    }

    pub fn crossing(&self, formula: &Formula) -> Option<Crossing> {
        // A lone equation may be kept by further ones, which vector Darboux finds.
        let edges = if is_equation(formula) { Vec::new() } else { self.edges(formula) };
        edges.into_iter().find_map(|(inequality, edge, inward)| {
            let place = edge.and(&inward.compare_zero(Relation::Lt));
            let (inside, is_possible) = self.inside(&place);
            Some(Crossing { inequality, state: self.find(&inside, &place)?, place, is_possible })
        })
    }

    /// Each inequality of a formula in normal form, where it is tight and alone decides the
    /// formula, and the rate at which the flow moves into it.
    fn edges(&self, formula: &Formula) -> Vec<(Formula, Formula, Term)> {
        let beside = |part: &Formula, other: Formula| {
            self.edges(part)
                .into_iter()
                .map(move |(tight, edge, inward)| (tight, edge.and(&other), inward))
        };
        match formula.kind() {
            F::And(p, q) => beside(p, q.clone()).chain(beside(q, p.clone())).collect(),
            F::Or(p, q) => beside(p, strictly_not(q)).chain(beside(q, strictly_not(p))).collect(),
            F::Compare(Relation::Eq, a, b) => [Relation::Le, Relation::Ge]
                .into_iter()
                .flat_map(|half| self.edges(&a.compare(half, b)))
                .collect(),
            _ => Vec::from_iter(
                self.boundary(formula, &[]).map(|(edge, inward)| (formula.clone(), edge, inward)),
            ),
        }
    }

    /// Whether floats find a state that the candidate excludes and the facts do not.
    pub fn is_news(&self, candidate: &Formula) -> bool {
        self.find(&self.inside(candidate).0, &candidate.negation()).is_some()
    }

    /// Whether floats find no initial state in which the formula fails.
    pub fn seems_initial(&self, formula: &Formula) -> bool {
        self.find(&self.conditions(&self.at_start()), &formula.negation()).is_none()
    }

    pub fn solver(&self) -> Solver<'_> {
        Solver::new(self.space.dimension(), self.meter)
    }

    /// What is known along the flow and bears on the formula, with the domain's boundary left out.
    /// The flag says whether floats can evaluate all of it.
    pub fn inside(&self, about: &Formula) -> (Vec<Condition>, bool) {
        let (known, domain) = (assumptions(&self.throughout()), conjuncts(&self.domain));
        let relevant = connected(known, free_variables(about));
        let compile = |known: &Formula| {
            let condition = Condition::new(known, &self.space)?;
            Some(if domain.contains(known) { condition.interior() } else { condition })
        };
        let conditions: Vec<_> = relevant.iter().filter_map(compile).collect();
        let is_complete = conditions.len() == relevant.len();
        (conditions, is_complete)
    }

    /// A state that meets the conditions and the formula, if floats find one.
    pub fn find(&self, conditions: &[Condition], formula: &Formula) -> Option<Point> {
        let wanted = Condition::new(formula, &self.space)?;
        self.solver().find(&conditions.iter().chain([&wanted]).collect::<Vec<_>>())
    }
}

/// The formulas that mention one of the variables, or share one with a formula that does.
fn connected(formulas: Vec<Formula>, mut reached: Variables) -> Vec<Formula> {
    let variables: Vec<Variables> = formulas.iter().map(free_variables).collect();
    while let Some(more) =
        variables.iter().find(|own| !own.is_disjoint(&reached) && !own.is_subset(&reached))
    {
        reached.extend(more.iter().cloned());
    }
    let kept = formulas.into_iter().zip(&variables).filter(|(_, own)| own.is_subset(&reached));
    kept.map(|(formula, _)| formula).collect()
}

/// That a formula in normal form fails with room to spare.
fn strictly_not(formula: &Formula) -> Formula {
    match (formula.kind(), gap(formula)) {
        (F::And(p, q), _) => strictly_not(p).or(&strictly_not(q)),
        (F::Or(p, q), _) => strictly_not(p).and(&strictly_not(q)),
        (_, Some((p, Relation::Gt))) => p.compare_zero(Relation::Lt),
        (F::Compare(Relation::Ne, ..), _) => Formula::truth(false),
        _ => formula.negation(),
    }
}
