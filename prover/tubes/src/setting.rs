//! What real induction needs of an ODE before a tube can follow it: rates with derivatives, and a
//! domain in which their guards hold. The tube shows that the flow stays well inside that domain.

use crate::Effort;
use crate::cuts::{Cuts, assumptions, premises, without_equation};
use crate::decimal::{number, unit_below};
use crate::facts::{Facts, Value};
use crate::glue::{Glue, assumed};
use crate::scene::Scene;
use crate::smoothing::{Ghost, Kink, smoothed};
use crate::tube::{Claim, Tube};
use dlcert_algebra::rebuild::subterms;
use dlcert_algebra::shape::{conjunction, conjuncts, distinct};
use dlcert_algebra::{Rational, to_float};
use dlcert_formats::{Proof, steps};
use dlcert_goal::unused_name;
use dlcheck::Rule;
use dlcheck::rules::Chain;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::Relation::{Eq, Le, Lt};
use dlcheck::syntax::{Equations, Formula, FormulaKind as F, Term, TermKind as T, Variables};

/// How near to zero a denominator may come, relative to its first value.
const LEAST_SHARE: f64 = 1e-9;
/// The bound of the variables of an ODE with kinks.
const WIDE: u32 = 1_000_000_000;

pub struct Setting {
    equations: Equations,
    /// With those of the ghosts.
    pub haunted: Equations,
    pub ghosts: Vec<Ghost>,
    pub kinks: Vec<Kink>,
    /// Functions of evolving variables, each with its rate. They are followed like variables.
    pub functions: Vec<(Term, Term)>,
    /// Pairs of terms, of which the first stays below the second.
    limits: Vec<(Term, Term)>,
    /// What those say of single variables, if there are kinks.
    pub wide: Facts,
    /// Proofs of the guards that the limits do not state.
    lemmas: Vec<Proof>,
}

/// The Lie derivative as the checker writes it, and its guards.
pub fn derivative(term: &Term, equations: &Equations) -> Option<(Term, Vec<Formula>)> {
    let chain = Chain { terms: vec![term.clone(), Term::natural(0)], cofactors: Vec::new() };
    let goal = Cuts::new(equations, &Formula::truth(true)).goal(&Formula::truth(true));
    let [_, facts, _, _] = premises(&Rule::RealInduction(goal, vec![chain]))?;
    let mut guards = conjuncts(&facts[1].formula);
    if let F::Compare(_, rate, _) = guards.pop()?.kind() {
        Some((rate.clone(), guards))
    } else {
        None
    }
}

impl Setting {
    pub fn of(
        equations: &Equations,
        start: &Facts,
        taken: &Variables,
        effort: Effort,
    ) -> Option<Setting> {
        let evolves = |term: &Term| term.any_free(&mut |x| equations.iter().any(|(y, _)| x == y));
        let (ghosts, kinks, functions, limits, wide, lemmas) = Default::default();
        let (haunted, equations) = (equations.clone(), equations.clone());
        let mut setting =
            Setting { equations, haunted, ghosts, kinks, functions, limits, wide, lemmas };
        let mut rates = Vec::new();
        for (x, rate) in setting.equations.clone() {
            let smooth_rate = smoothed(&rate, &evolves, &mut setting.kinks);
            if smooth_rate != rate {
                let is_taken =
                    |y: &_| taken.contains(y) || setting.haunted.iter().any(|(z, _)| z == y);
                let name = unused_name("smooth", is_taken);
                setting.haunted.push((
                    name.clone(),
                    Term::natural(0).times(&Term::var(&name)).plus(&smooth_rate),
                ));
                setting.ghosts.push(Ghost {
                    name,
                    variable: Term::var(&x),
                    rate,
                    smooth_rate: smooth_rate.clone(),
                });
            }
            rates.push(smooth_rate);
        }
        let mut guards = Vec::new();
        while let Some(rate) = rates.pop() {
            effort.meter().spend(4 * rate.extent().size)?;
            guards.extend(derivative(&rate, &setting.haunted)?.1);
            for part in subterms(&rate.compare_zero(Eq)) {
                let is_new = setting.functions.iter().all(|(known, _)| *known != part);
                if is_new && part.builtin().is_some() && evolves(&part) {
                    rates.push(derivative(&part, &setting.haunted)?.0);
                    setting.functions.push((part, rates.last()?.clone()));
                }
            }
        }
        setting.limit(distinct(guards), &mut Scene::new(start, effort))?;
        Some(setting)
    }

    fn limit(&mut self, mut guards: Vec<Formula>, start: &mut Scene) -> Option<()> {
        for kink in &self.kinks {
            let (guard, proof) = kink.guard()?;
            guards.retain(|it| *it != guard);
            self.lemmas.push(proof);
        }
        if !self.kinks.is_empty() {
            let wide = Value::Between(-Rational::from(WIDE), WIDE.into());
            self.wide.values =
                self.equations.iter().map(|(x, _)| (Term::var(x), wide.clone())).collect();
        }
        let mut nested = Vec::new();
        for guard in guards {
            let signed = Left.of(&guard);
            let (a, b, _) = assumed(&signed)?;
            let gap = if *b == Term::natural(0) { a.clone() } else { a.minus(b) };
            let open =
                Cuts::new(&self.equations, &Formula::truth(true)).goal(&gap.compare_zero(Lt));
            if steps::inference(&Rule::OdeEnclose(open)).is_err() {
                nested.push(guard);
                continue;
            }
            let poly = start.expand(&gap)?;
            let range = start.range(&poly)?;
            let (is_positive, least) =
                (range.low() > Rational::ZERO, range.low().max(-range.high()));
            let least = Some(unit_below(to_float(&least) * LEAST_SHARE))
                .filter(|_| least > Rational::ZERO)?;
            match (self.wide.values.iter_mut().find(|it| it.0 == gap), is_positive) {
                (Some((_, Value::Between(low, _))), true) => *low = least,
                (Some((_, Value::Between(_, high))), false) => *high = -least,
                (_, true) => self.limits.push((number(&least), gap)),
                (_, false) => self.limits.push((gap, number(&-least))),
            }
        }
        for (x, value) in &self.wide.values {
            let (Value::Between(low, high), T::Var(_)) = (value, x.kind()) else { return None };
            self.limits.extend([(number(low), x.clone()), (x.clone(), number(high))]);
        }
        for guard in nested {
            let goal = [assumptions(&conjuncts(&self.domain())), vec![Right.of(&guard)]].concat();
            self.lemmas.push(start.effort.arithmetic.prove(&Sequent(goal)).ok()?);
        }
        Some(())
    }

    pub fn domain(&self) -> Formula {
        conjunction(&self.limits.iter().map(|(a, b)| a.compare(Le, b)).collect::<Vec<_>>())
    }

    fn interior(&self) -> Option<Formula> {
        let strict: Vec<_> = self.limits.iter().map(|(a, b)| a.compare(Lt, b)).collect();
        (!strict.is_empty()).then(|| conjunction(&strict))
    }

    /// Proves a premise that asks for guards, and for equations whose sides are the same.
    pub fn guarded(&self, added: &[Signed], effort: Effort) -> Option<Proof> {
        let mut glue = Glue::new(effort.meter());
        glue.lemmas = self.lemmas.clone();
        glue.prove(&[added[1].clone(), added[0].clone()])
    }

    /// From a proof that a fact holds along the ODE with its ghosts, one for the ODE alone.
    pub fn without_ghosts(&self, fact: &Formula, proof: Proof, effort: Effort) -> Option<Proof> {
        self.ghosts.iter().enumerate().try_rfold(proof, |proof, (at, ghost)| {
            let goal =
                Cuts::new(&self.haunted[..self.equations.len() + at].to_vec(), &self.domain())
                    .goal(fact);
            let (slope, offset) = (Term::natural(0), ghost.smooth_rate.clone());
            let rule = Rule::OdeGhost { goal, ghost: ghost.name.clone(), slope, offset };
            let [guards, _] = premises(&rule)?;
            let proof = Proof::infer(rule, vec![self.guarded(&guards, effort)?, proof]).ok()?;
            without_equation(&ghost.name, &ghost.variable, proof)
        })
    }
}

impl Tube<'_> {
    pub fn claim_of_setting(&self) -> Option<Claim> {
        Some(Claim { from: Rational::ZERO, to: self.end(), formula: self.setting.interior()? })
    }

    /// That the flow is running and inside the setting's domain, and the proof for the start.
    pub fn in_setting(&self, running: &Formula) -> Option<(Formula, Proof)> {
        let both = self.setting.interior().map_or(running.clone(), |it| running.and(&it));
        let proof = Scene::new(&self.start, self.effort).show(&Right.of(&both))?;
        Some((both, proof))
    }
}
