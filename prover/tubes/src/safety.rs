//! Safety for a bounded time, from a box of states. The centres of the tube are linear in the first
//! values, so the box is followed as a whole. Where that is too coarse, the box is halved.

use crate::Effort;
use crate::cuts::{Cuts, premises, without_equation};
use crate::decimal::{above, number};
use crate::facts::{Facts, Value};
use crate::glue::{Glue, assumed};
use crate::start::start_box;
use crate::tube::{Claim, Tube};
use dlcert_algebra::Rational;
use dlcert_algebra::shape::{conjunction, conjuncts, free_variables, is_modal, names};
use dlcert_arithmetic::Arithmetic;
use dlcert_formats::Proof;
use dlcert_goal::{extended, unused_name};
use dlcheck::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::Relation::{Eq, Le, Lt};
use dlcheck::syntax::{
    Equations, Formula, FormulaKind as F, Name, ProgramForm as P, Term, TermKind as T, Variables,
};

const TOLERANCE: f64 = 2e-4;
/// For a second try from a single first state.
const FINE_TOLERANCE: f64 = 1e-6;
/// How often a box is halved.
const HALVINGS: usize = 6;
/// A flow that no clock bounds must have left its domain after so many pieces.
const PIECES_TO_LEAVE: usize = 60;

/// The box `target` of a goal, taken apart.
struct Problem<'a> {
    target: &'a Formula,
    equations: &'a Equations,
    domain: &'a Formula,
    post: &'a Formula,
    /// Every name in use, the clock's too.
    taken: Variables,
    clock: Name,
}

/// Proves `target`, a formula `[{D & Q}]P` on the right of the goal, if the goal bounds its
/// variables and `Q` ends the flow.
pub fn stays(goal: &Sequent, target: &Formula, arithmetic: &Arithmetic) -> Option<Proof> {
    Problem::of(goal, target)?.prove(goal, 0, arithmetic)
}

/// Bounds that the variables of the ODE keep for as long as its domain holds.
pub fn bounds_along(goal: &Sequent, target: &Formula, arithmetic: &Arithmetic) -> Option<Formula> {
    let (problem, effort) =
        (Problem::of(goal, target)?, Effort { arithmetic, tolerance: TOLERANCE });
    let (start, _) = problem.with_symbols(start_box(goal, &free_variables(target), effort)?);
    let tube = problem.tube(&start, &Formula::truth(true), effort)?;
    let mut bounds = Vec::new();
    for (x, _) in problem.equations {
        let mut ends = Vec::new();
        for piece in &tube.pieces {
            let mut scene = tube.window(piece, &piece.from, &piece.to);
            let poly = scene.expand(&Term::var(x))?;
            let range = scene.sharply(|it| it.range(&poly))?;
            ends.extend([range.low(), range.high()]);
        }
        let (low, high) = (-above(&-ends.iter().min()?.clone(), 3), above(ends.iter().max()?, 3));
        bounds.extend(Value::Between(low, high).formulas(&Term::var(x)));
    }
    Some(conjunction(&bounds))
}

impl<'a> Problem<'a> {
    fn of(goal: &Sequent, target: &'a Formula) -> Option<Problem<'a>> {
        let F::Box(ode, post) = target.kind() else { return None };
        let P::Ode(equations, domain) = ode.form() else { return None };
        let may_end = equations.iter().any(|(x, _)| domain.mentions(x));
        (may_end && !is_modal(post) && !is_modal(domain)).then_some(())?;
        let mut taken: Variables = goal.0.iter().flat_map(|it| names(&it.formula)).collect();
        let clock = unused_name("time", |x| taken.contains(x));
        taken.insert(clock.clone());
        Some(Problem { target, equations, domain, post, taken, clock })
    }

    fn prove(&self, goal: &Sequent, depth: usize, arithmetic: &Arithmetic) -> Option<Proof> {
        let effort = |tolerance| Effort { arithmetic, tolerance };
        let first = start_box(goal, &free_variables(self.target), effort(TOLERANCE))?;
        let attempt = |tolerance| self.for_box(goal, first.clone(), effort(tolerance));
        let is_point = first.values.iter().all(|(_, it)| matches!(it, Value::Exact(_)));
        let finely = || is_point.then(|| attempt(FINE_TOLERANCE))?;
        if let Some(proof) = attempt(TOLERANCE).or_else(finely) {
            return Some(proof);
        }
        let middles = first.values.iter().filter_map(|(x, value)| match value {
            Value::Between(low, high) => {
                Some(x.compare(Le, &number(&((low + high) / Rational::from(2)))))
            }
            _ => None,
        });
        let middles: Vec<Formula> = middles.collect();
        let lower = middles.get(depth.checked_rem(middles.len())?).filter(|_| depth < HALVINGS)?;
        let half = |side: dlcheck::sequent::Side| {
            self.prove(&extended(goal, [side.of(lower)]), depth + 1, arithmetic)
        };
        Proof::infer(Rule::Cut(lower.clone()), vec![half(Right)?, half(Left)?]).ok()
    }

    /// Makes a symbol of each range. That of an evolving variable is a new one for its first value.
    fn with_symbols(&self, first: Facts) -> (Facts, Vec<(Name, Term)>) {
        let (mut start, mut copies) = (Facts::default(), Vec::<(Name, Term)>::new());
        for (term, value) in first.values {
            let (Value::Between(low, high), T::Var(x)) = (value.clone(), term.kind()) else {
                start.values.push((term, value));
                continue;
            };
            if self.equations.iter().all(|(y, _)| x != y) {
                start.values.push((term, Value::Symbol(low, high)));
                continue;
            }
            let copy = unused_name("first", |y| {
                self.taken.contains(y) || copies.iter().any(|it| it.0 == *y)
            });
            start.values.push((Term::var(&copy), Value::Symbol(low, high)));
            start.values.push((term.clone(), Value::Same(Term::var(&copy))));
            copies.push((copy, term));
        }
        (start, copies)
    }

    /// With the clock, as `ode_ghost` adds it.
    fn timed(&self) -> Equations {
        let rate = Term::natural(0).times(&Term::var(&self.clock)).plus(&Term::natural(1));
        [self.equations.clone(), vec![(self.clock.clone(), rate)]].concat()
    }

    /// A tube that ends outside the domain, if the claim holds all along it.
    fn tube<'e>(&self, start: &Facts, claim: &Formula, effort: Effort<'e>) -> Option<Tube<'e>> {
        let mut tube = Tube::new(&self.timed(), start, &self.taken, effort)?;
        let deadlines = conjuncts(self.domain).into_iter().filter_map(|it| {
            let signed = Left.of(&it);
            let (a, b, _) = assumed(&signed)?;
            tube.exact_meeting(&a.minus(b))
        });
        let deadline =
            deadlines.min().map(|it| above(&(it * Rational::from(1001) / Rational::from(1000)), 4));
        loop {
            let limit =
                deadline.clone().unwrap_or_else(|| tube.end() * Rational::from(2) + Rational::ONE);
            (tube.end() < limit && (deadline.is_some() || tube.pieces.len() < PIECES_TO_LEAVE))
                .then_some(())?;
            tube.add_piece(&limit)?;
            let piece = tube.pieces.last()?;
            tube.throughout(piece, &piece.from, &piece.to, claim)?;
            if tube.moment(&piece.to)?.show(&Left.of(self.domain)).is_some() {
                return Some(tube);
            }
        }
    }

    fn for_box(&self, goal: &Sequent, first: Facts, effort: Effort) -> Option<Proof> {
        let (start, copies) = self.with_symbols(first);
        let each: Vec<Formula> =
            conjuncts(self.post).iter().map(|it| self.domain.implies(it)).collect();
        let tube = self.tube(&start, &conjunction(&each), effort)?;
        let (end, outside) = (tube.end(), self.domain.negation());
        let mut claims = vec![
            Claim { from: Rational::ZERO, to: end.clone(), formula: conjunction(&each) },
            Claim { from: end.clone(), to: end.clone(), formula: outside },
        ];
        claims.extend(tube.claim_of_setting());
        let (fact, safe) = (tube.proved(&claims)?, tube.setting.domain());
        let mut glue = Glue::new(effort.meter());
        glue.whole = conjuncts(self.post).into_iter().chain([self.domain.clone()]).collect();
        let mut cuts = Cuts::new(&self.timed(), self.domain);
        let (running, at_first) = tube.in_setting(&tube.time_is(Lt, &end))?;
        cuts.enclose(&running, at_first, |mut inner| {
            inner.import(&fact, &safe, &mut glue)?;
            inner.weaken(&running, &mut glue)
        })?;
        cuts.import(&fact, &safe, &mut glue)?;
        let (slope, offset) = (Term::natural(0), Term::natural(1));
        let rule =
            Rule::OdeGhost { goal: self.target.clone(), ghost: self.clock.clone(), slope, offset };
        let [guards, _] = premises(&rule)?;
        let proofs = vec![glue.prove(&guards[1..])?, cuts.weaken(self.post, &mut glue)?];
        let mut proof =
            without_equation(&self.clock, &Term::natural(0), Proof::infer(rule, proofs).ok()?)?;
        let copied = copies.iter().map(|(copy, x)| Left.of(&Term::var(copy).compare(Eq, x)));
        let given = Sequent(
            goal.0.iter().filter(|it| !is_modal(&it.formula)).cloned().chain(copied).collect(),
        );
        for formula in start.formulas().into_iter().filter(|it| !given.0.contains(&Left.of(it))) {
            let shown = effort.arithmetic.prove(&extended(&given, [Right.of(&formula)])).ok()?;
            proof = Proof::infer(Rule::Cut(formula), vec![shown, proof]).ok()?;
        }
        copies.iter().try_fold(proof, |proof, (copy, x)| without_equation(copy, x, proof))
    }
}
