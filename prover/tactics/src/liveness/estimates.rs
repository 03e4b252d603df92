//! Facts along a flow that are kept apart from its other facts, and whose constants get short
//! names. Arithmetic then only ever sees the few that one step needs.

use super::boxes::{Ode, without_name};
use super::schemas::{Schema, instance, with_slack};
use crate::derivatives::rate_of;
use crate::differential::Flow;
use crate::invariance::{KnownFlow, Lemma as Fact};
use crate::lemmas::{Lemma, decompose, leibniz, step};
use crate::tautology::tautology;
use dlcert_algebra::Atoms;
use dlcert_algebra::shape::{conjunction, conjuncts, names};
use dlcert_formats::Proof;
use dlcert_formats::steps::inference;
use dlcert_goal::{Failure, unused_name};
use dlcheck::Rule;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::Relation::{Eq, Ge};
use dlcheck::syntax::{Formula, Name, Term, Variables, Witness};

pub type Estimate = Result<Fact, Failure>;

/// New names, each for the value that a term has when the flow starts.
pub struct Ledger {
    taken: Variables,
    values: Vec<(Name, Term)>,
}

impl Ledger {
    pub fn new(goal: &Sequent) -> Ledger {
        Ledger {
            taken: goal.0.iter().flat_map(|it| names(&it.formula)).collect(),
            values: Vec::new(),
        }
    }

    pub fn name(&mut self, stem: &str, value: &Term) -> Term {
        self.define(&self.unused(stem), value)
    }

    /// For a name that is not free in the goal.
    pub fn define(&mut self, name: &Name, value: &Term) -> Term {
        self.taken.insert(name.clone());
        self.values.push((name.clone(), value.clone()));
        Term::var(name)
    }

    fn unused(&self, stem: &str) -> Name {
        unused_name(stem, |name| self.taken.contains(name))
    }

    /// Rids a proof of the equations that define the names.
    pub fn discharge(&self, proof: Proof) -> Lemma {
        self.values.iter().try_rfold(proof, |proof, (name, value)| without_name(name, value, proof))
    }
}

impl KnownFlow<'_> {
    /// A fact by arithmetic, from the domain, the constants, the flow's facts and `more`.
    pub fn estimate(&self, formula: &Formula, more: &[&Fact]) -> Estimate {
        let assumed = conjunction(&more.iter().map(|it| it.formula.clone()).collect::<Vec<_>>());
        let claim = if more.is_empty() { formula.clone() } else { assumed.implies(formula) };
        let shown =
            self.derive(&claim, Rule::OdeWeaken, |_, _| Ok(self.show_throughout(&claim)?.proof));
        let shown = Fact { proof: shown.map_err(|how| how.cause)?, formula: claim };
        if more.is_empty() {
            return Ok(shown);
        }
        let all = [more, &[&shown]].concat();
        let given = all.iter().map(|it| Left.of(&it.formula));
        self.entailed(&all, formula, tautology(given.chain([Right.of(formula)]))?)
    }

    /// A fact by a proof of it from other facts and from constants.
    pub fn entailed(&self, facts: &[&Fact], formula: &Formula, leaf: Proof) -> Estimate {
        let proof = match self.together(facts)? {
            None => step(Rule::OdeWeaken(self.always(formula)), [leaf])?,
            Some(all) => {
                let rule = Rule::Monotone(self.always(formula), all.formula);
                step(rule, [all.proof, from_all(facts, leaf)?])?
            }
        };
        Ok(Fact { formula: formula.clone(), proof })
    }

    /// The claim of a schema, whose assumptions the facts are.
    pub fn by_schema<const N: usize>(
        &self,
        facts: &[&Fact],
        terms: [&Term; N],
        schema: impl Fn([&Term; N]) -> Schema,
    ) -> Estimate {
        self.entailed(facts, &schema(terms).1, instance(self.arithmetic, terms, &schema)?)
    }

    /// An inequality whose gap is the value of a witness that assumes only the facts.
    pub fn by_slack(&self, facts: &[&Fact], claim: &Formula, slack: Witness) -> Estimate {
        self.entailed(facts, claim, with_slack(claim, slack)?)
    }

    /// The fact `shape(value)`, with a new name in the place of that constant.
    pub fn abbreviated(
        &self,
        ledger: &mut Ledger,
        fact: &Fact,
        value: &Term,
        shape: impl Fn(&Term) -> Formula,
    ) -> Result<(Fact, Term), Failure> {
        let name = ledger.unused("bound");
        let short = shape(&ledger.define(&name, value));
        Ok((
            self.entailed(&[fact], &short, leibniz(&name, value, &short, false)?)?,
            Term::var(&name),
        ))
    }

    /// The fact `p >= c`, and the name `c` for the first value of `p`. The witness has the rate of
    /// `p` as its value, and assumes only the facts.
    pub fn never_falls(
        &self,
        ledger: &mut Ledger,
        p: &Term,
        facts: &[&Fact],
        rate: Witness,
    ) -> Result<(Fact, Term), Failure> {
        let first = ledger.name("first", p);
        let formula = p.compare(Ge, &first);
        let rule = |goal| Rule::Darboux(goal, Term::natural(0));
        let mut premises = inference(&rule(self.always(&formula)))?.premises;
        let (guards, grows) = (premises[1].added.remove(1), premises[2].added.remove(2));
        let guarded = self.estimate(&guards.formula, &[])?;
        let facts = [facts, &[&guarded]].concat();
        let all = self.together(&facts)?.ok_or("no facts")?;
        let domain = self.domain.and(&all.formula);
        let start = instance(self.arithmetic, [p, &first], |[p, first]| {
            (vec![first.compare(Eq, p)], p.compare(Ge, first))
        })?;
        let kept =
            decompose(Left, &domain, [from_all(&facts, with_slack(&grows.formula, rate)?)?])?;
        let premises = [start, tautology([Left.of(&domain), guards])?, kept];
        let used = step(rule(Ode(&self.equations).always(&domain, &formula)), premises)?;
        let proof = step(Rule::OdeCut(self.always(&formula), all.formula), [all.proof, used])?;
        Ok((Fact { formula, proof }, first))
    }

    /// The Lie derivative, expanded. The checker takes it for the same polynomial as its own.
    pub fn rate(&self, p: &Term) -> Option<Term> {
        let (flow, mut atoms) =
            (Flow::of(&self.always(&Formula::truth(true))).ok()?, Atoms::default());
        let rate = atoms.expand(&rate_of(&flow, p).ok()?, self.meter)?;
        Some(atoms.term(&rate))
    }

    /// A conjunction of [`Ode::bounded_by`], from a fact for each of its conjuncts.
    pub fn conjoined(&self, whole: &Formula, parts: &[&Fact]) -> Estimate {
        let given = conjuncts(whole).into_iter().map(|part| Left.of(&part));
        self.entailed(parts, whole, tautology(given.chain([Right.of(whole)]))?)
    }

    pub fn conjunct(&self, whole: &Fact, part: &Formula) -> Estimate {
        self.entailed(&[whole], part, tautology([Left.of(&whole.formula), Right.of(part)])?)
    }

    fn together(&self, facts: &[&Fact]) -> Result<Option<Fact>, Failure> {
        let Some((&first, rest)) = facts.split_first() else { return Ok(None) };
        let Some(rest) = self.together(rest)? else { return Ok(Some(first.clone())) };
        let formula = first.formula.and(&rest.formula);
        let proof = step(Rule::BoxAnd(self.always(&formula)), [first.proof.clone(), rest.proof])?;
        Ok(Some(Fact { formula, proof }))
    }
}

/// Turns a proof that assumes the facts into one that assumes their conjunction.
fn from_all(facts: &[&Fact], leaf: Proof) -> Lemma {
    let formulas: Vec<Formula> = facts.iter().map(|it| it.formula.clone()).collect();
    let mut tails = (0..formulas.len().saturating_sub(1)).map(|at| conjunction(&formulas[at..]));
    tails.try_rfold(leaf, |proof, tail| decompose(Left, &tail, [proof]))
}
