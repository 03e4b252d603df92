//! Arithmetic goals: tested in floats first, and passed on with the hypotheses that matter.

use super::flow::{Flow, Lemma};
use super::numeric::{Condition, Solver};
use crate::goal::{Attempt, Stuck, stuck};
use crate::search::shape::{comparisons, distinct, free_variables};
use dlcheck::rules::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{Formula, Term, TermKind as T, Variables};

impl Flow<'_> {
    /// Proves that the formula holds when the flow starts.
    pub fn show_at_start(&self, formula: &Formula) -> Result<Lemma, Stuck> {
        let mut starts = self.starts.borrow_mut();
        starts.entry(formula.clone()).or_insert_with(|| self.show(self.at_start(), formula)).clone()
    }

    /// Proves the formula from the constant context, the domain and the facts.
    pub fn show_throughout(&self, formula: &Formula) -> Result<Lemma, Stuck> {
        self.show(self.throughout(), formula)
    }

    fn show(&self, hypotheses: Vec<Signed>, formula: &Formula) -> Result<Lemma, Stuck> {
        let proof = self.close(hypotheses, &[Right.of(formula)])?;
        Ok(Lemma { formula: formula.clone(), proof })
    }

    /// Proves the sequent of `core` and as few of the hypotheses as seem to be enough.
    pub fn close(&self, hypotheses: Vec<Signed>, core: &[Signed]) -> Attempt {
        let with = |chosen: Vec<Signed>| Sequent(distinct([chosen, core.to_vec()].concat()));
        let whole = with(hypotheses.clone());
        let Some(needed) = self.needed(&hypotheses, core) else {
            return Err(stuck(&whole, "a numerical search finds it false"));
        };
        let (small, effort) = (with(needed), self.effort);
        let connected = with(connected(&hypotheses, &small.0));
        if small.0.len() >= connected.0.len() {
            return self.by_arithmetic(&small, effort);
        }
        // Hypotheses that are not needed may still give a simpler witness, as bounds do.
        self.by_arithmetic(&small, effort / 2).or_else(|_| self.by_arithmetic(&connected, effort))
    }

    fn by_arithmetic(&self, goal: &Sequent, effort: u64) -> Attempt {
        self.meter.within(effort, || self.arithmetic.prove(goal))
    }

    /// Proves the sequent of `core` from lemmas alone.
    pub fn by_lemmas(&self, lemmas: &[Lemma], core: &[Signed]) -> Attempt {
        let assumed = lemmas.iter().map(|lemma| Left.of(&lemma.formula));
        let goal = Sequent(distinct(assumed.chain(core.iter().cloned())));
        self.discharge(lemmas, self.by_arithmetic(&goal, self.effort))
    }

    /// Cuts the lemmas out of a proof that assumes them.
    pub fn discharge(&self, lemmas: &[Lemma], assuming: Attempt) -> Attempt {
        lemmas.iter().try_fold(assuming?, |proof, lemma| {
            if !proof.sequent().0.contains(&Left.of(&lemma.formula)) {
                return Ok(proof);
            }
            self.infer(Rule::Cut(lemma.formula.clone()), vec![lemma.proof.clone(), proof])
        })
    }

    pub fn solver(&self) -> Solver<'_> {
        Solver::new(self.space.dimension(), self.meter)
    }

    /// Adds one hypothesis for each counterexample to `core` until none is found. `None` means a
    /// counterexample that meets all of them.
    fn needed(&self, hypotheses: &[Signed], core: &[Signed]) -> Option<Vec<Signed>> {
        let compile = |signed| Condition::assuming(signed, &self.space);
        let Some(mut chosen) = core.iter().map(compile).collect::<Option<Vec<_>>>() else {
            return Some(hypotheses.to_vec());
        };
        let (mut spare, mut opaque, mut needed) = (Vec::new(), Vec::new(), Vec::new());
        let relevant = connected(hypotheses, core);
        for signed in &relevant {
            match compile(signed) {
                Some(condition) => spare.push((signed, condition)),
                None => opaque.push(signed.clone()),
            }
        }
        spare.sort_by_key(|(signed, _)| foreign_variables(signed, core));
        let mut solver = self.solver();
        while let Some(point) = solver.find(&chosen.iter().collect::<Vec<_>>()) {
            let Some(broken) = spare.iter().position(|(_, spare)| !spare.holds(&point)) else {
                // Unrelated hypotheses may still contradict each other.
                let all = self.conditions(hypotheses);
                let is_refuted = all.len() == hypotheses.len()
                    && (relevant.len() == all.len()
                        || solver.find(&all.iter().collect::<Vec<_>>()).is_some());
                return (!is_refuted).then(|| hypotheses.to_vec());
            };
            let (signed, condition) = spare.remove(broken);
            needed.push(signed.clone());
            chosen.push(condition);
        }
        // Floats do not find the states in which a denominator is zero.
        let divisors: Variables = needed.iter().chain(core).flat_map(divisor_variables).collect();
        let guards = spare.into_iter().map(|(signed, _)| signed.clone());
        needed.extend(guards.filter(|signed| free_variables(&signed.formula).is_subset(&divisors)));
        Some([needed, opaque].concat())
    }
}

/// How many variables a hypothesis brings in, and then how large it is.
fn foreign_variables(signed: &Signed, core: &[Signed]) -> (usize, u64) {
    let is_foreign = |x: &&_| !core.iter().any(|own| own.formula.mentions(x));
    (
        free_variables(&signed.formula).iter().filter(is_foreign).count(),
        signed.formula.extent().size,
    )
}

/// The hypotheses that share variables with `core`, directly or through others.
pub(super) fn connected(hypotheses: &[Signed], core: &[Signed]) -> Vec<Signed> {
    let variables: Vec<Variables> = hypotheses.iter().map(|s| free_variables(&s.formula)).collect();
    let mut reached: Variables = core.iter().flat_map(|s| free_variables(&s.formula)).collect();
    while let Some(more) =
        variables.iter().find(|own| !own.is_disjoint(&reached) && !own.is_subset(&reached))
    {
        reached.extend(more.iter().cloned());
    }
    let kept = hypotheses.iter().zip(&variables).filter(|(_, own)| own.is_subset(&reached));
    kept.map(|(signed, _)| signed.clone()).collect()
}

fn divisor_variables(signed: &Signed) -> Variables {
    let sides = comparisons(&signed.formula).into_iter().flat_map(|(a, b)| [a, b]);
    let (mut pending, mut found): (Vec<&Term>, _) = (sides.collect(), Variables::new());
    while let Some(term) = pending.pop() {
        match term.kind() {
            T::Div(a, b) => {
                found.extend(b.variables());
                pending.push(a);
            }
            T::Root(a, _) => found.extend(a.variables()),
            T::Neg(a) | T::Pow(a, _) | T::Abs(a) => pending.push(a),
            T::Add(a, b) | T::Sub(a, b) | T::Mul(a, b) | T::Min(a, b) | T::Max(a, b) => {
                pending.extend([a, b]);
            }
            T::Var(_) | T::Num(_) | T::Apply(..) => {}
        }
    }
    found
}
