//! The propositional steps that join lemmas. They also close a branch on which two comparisons of
//! the same polynomial contradict each other.

use crate::witness::{contradiction, hypothesis, multiple, opposite, times};
use dlcert_algebra::{Atoms, Meter, Monomial, Poly, Rational};
use dlcert_formats::{Proof, steps};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::Signed;
use dlcheck::syntax::{Formula, FormulaKind as F, Relation, Term, Witness};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// What a state that falsifies a sequent makes of one of its comparisons: `larger - smaller`, and
/// how that compares with zero, by `=`, `!=`, `>=` or `>`.
pub fn assumed(signed: &Signed) -> Option<(&Term, &Term, Relation)> {
    let F::Compare(relation, a, b) = signed.formula.kind() else { return None };
    Some(match if signed.side == Left { *relation } else { relation.negated() } {
        Relation::Le => (b, a, Relation::Ge),
        Relation::Lt => (b, a, Relation::Gt),
        other => (a, b, other),
    })
}

/// What `decompose` adds to each of its premises.
pub fn cases(signed: &Signed) -> Option<Vec<Vec<Signed>>> {
    let inference = steps::inference(&Rule::Decompose(signed.clone())).ok()?;
    Some(inference.premises.into_iter().map(|premise| premise.added).collect())
}

/// Turns a proof that assumes the conjuncts of a formula into one that assumes the formula.
pub fn unpacked(formula: &Formula, proof: Proof) -> Option<Proof> {
    let F::And(p, q) = formula.kind() else { return Some(proof) };
    Proof::infer(Rule::Decompose(Left.of(formula)), vec![unpacked(p, unpacked(q, proof)?)?]).ok()
}

/// A comparison as `varying + constant`, and its relation to zero.
struct Literal {
    signed: Signed,
    varying: Poly,
    negated: Poly,
    constant: Rational,
    relation: Relation,
}

impl Literal {
    /// The constants and witnesses of the ways in which it bounds this polynomial from below.
    fn bounding(&self, varying: &Poly) -> Option<(Rational, Witness)> {
        let own = || hypothesis(self.signed.clone());
        match self.relation {
            Relation::Ne => None,
            _ if self.varying == *varying => Some((self.constant.clone(), own())),
            Relation::Eq if self.negated == *varying => Some((-&self.constant, opposite(&own()))),
            _ => None,
        }
    }
}

#[derive(Clone, Default)]
struct Branch {
    formulas: HashSet<Signed>,
    literals: Vec<Rc<Literal>>,
}

#[derive(Clone)]
enum Fork {
    Cut(Formula),
    Connective(Signed, Vec<Vec<Signed>>),
}

pub struct Glue<'a> {
    meter: &'a Meter,
    pub lemmas: Vec<Proof>,
    /// What the lemmas may assume besides the goal.
    pub given: Vec<Signed>,
    /// Formulas that are never taken apart.
    pub whole: Vec<Formula>,
    /// Formulas whose truth is decided first.
    pub decided: Vec<Formula>,
    atoms: Atoms,
    literals: HashMap<Signed, Rc<Literal>>,
}

impl<'a> Glue<'a> {
    pub fn new(meter: &'a Meter) -> Glue<'a> {
        let (lemmas, given, whole, decided, atoms, literals) = Default::default();
        Glue { meter, lemmas, given, whole, decided, atoms, literals }
    }

    /// Earlier formulas are split into cases first.
    pub fn prove(&mut self, goal: &[Signed]) -> Option<Proof> {
        let cuts: Vec<Fork> = self.decided.iter().cloned().map(Fork::Cut).collect();
        let branch =
            Branch { formulas: self.given.iter().cloned().collect(), literals: Vec::new() };
        self.extend(branch, goal, &cuts, &[])
    }

    /// The forks that the added formulas bring come between `before` and `after`.
    fn extend(
        &mut self,
        mut branch: Branch,
        added: &[Signed],
        before: &[Fork],
        after: &[Fork],
    ) -> Option<Proof> {
        self.meter.spend(5 + branch.formulas.len() as u64 / 4)?;
        let (mut forks, mut opened) = (before.to_vec(), Vec::new());
        let (mut pending, mut closed): (Vec<Signed>, _) = (added.to_vec(), None);
        pending.reverse();
        while let (None, Some(next)) = (&closed, pending.pop()) {
            if !branch.formulas.insert(next.clone()) {
                continue;
            }
            if branch.formulas.contains(&next.side.opposite().of(&next.formula)) {
                closed = Some(Proof::infer(Rule::Identity(next.formula), Vec::new()).ok()?);
            } else if assumed(&next).is_some() {
                closed = self.clash(&mut branch, &next);
            } else if let Some(mut cases) =
                cases(&next).filter(|it| it.is_empty() || !self.whole.contains(&next.formula))
            {
                match cases.len() {
                    0 => closed = Some(Proof::infer(Rule::Decompose(next), Vec::new()).ok()?),
                    1 => {
                        pending.extend(cases.remove(0).into_iter().rev());
                        opened.push(next);
                    }
                    _ => forks.push(Fork::Connective(next, cases)),
                }
            }
        }
        let fits = |lemma: &&Proof| lemma.sequent().0.iter().all(|it| branch.formulas.contains(it));
        let proof = match closed.or_else(|| self.lemmas.iter().find(fits).cloned()) {
            Some(proof) => proof,
            None => self.split(&branch, &[forks.as_slice(), after].concat())?,
        };
        opened.into_iter().try_rfold(proof, |proof, signed| {
            Proof::infer(Rule::Decompose(signed), vec![proof]).ok()
        })
    }

    fn split(&mut self, branch: &Branch, forks: &[Fork]) -> Option<Proof> {
        let (fork, later) = forks.split_first()?;
        let (rule, cases) = match fork.clone() {
            Fork::Cut(p) => (Rule::Cut(p.clone()), vec![vec![Right.of(&p)], vec![Left.of(&p)]]),
            Fork::Connective(signed, cases) => (Rule::Decompose(signed), cases),
        };
        // The cuts stay in front of whatever a case brings.
        let cuts = later.iter().take_while(|it| matches!(it, Fork::Cut(_))).count();
        let mut proofs = Vec::new();
        for case in &cases {
            let proof = self.extend(branch.clone(), case, &later[..cuts], &later[cuts..])?;
            if proof.sequent().0.iter().all(|it| branch.formulas.contains(it)) {
                return Some(proof);
            }
            proofs.push(proof);
        }
        Proof::infer(rule, proofs).ok()
    }

    fn literal(&mut self, signed: &Signed) -> Option<Rc<Literal>> {
        if !self.literals.contains_key(signed) {
            let (a, b, relation) = assumed(signed)?;
            let mut varying = if a == b {
                Poly::default()
            } else {
                self.atoms.expand(&a.minus(b), self.meter)?
            };
            let constant = varying.coefficient(&Monomial::default());
            varying.add_term(Monomial::default(), -&constant);
            let negated = -&varying;
            let literal = Literal { signed: signed.clone(), varying, negated, constant, relation };
            self.literals.insert(signed.clone(), Rc::new(literal));
        }
        self.literals.get(signed).cloned()
    }

    /// Adds a comparison to the branch, and closes that if it can.
    fn clash(&mut self, branch: &mut Branch, signed: &Signed) -> Option<Proof> {
        let new = self.literal(signed)?;
        if new.varying.is_zero() {
            let holds = match new.relation {
                Relation::Eq => new.constant.is_zero(),
                Relation::Ne => !new.constant.is_zero(),
                Relation::Ge => new.constant >= Rational::ZERO,
                _ => new.constant > Rational::ZERO,
            };
            return (!holds).then(|| contradiction([hypothesis(signed.clone())]))?;
        }
        branch.literals.push(new.clone());
        let is_related = |it: &&Rc<Literal>| it.varying == new.varying || it.varying == new.negated;
        let related: Vec<_> = branch.literals.iter().filter(is_related).collect();
        (related.len() > 1).then_some(())?;
        let tightest = |varying: &Poly| {
            let bounds = related.iter().filter_map(|it| Some((it.bounding(varying)?, it.relation)));
            bounds.min_by_key(|((constant, _), relation)| {
                (constant.clone(), *relation != Relation::Gt)
            })
        };
        let ((low, from_below), first) = tightest(&new.varying)?;
        let ((high, from_above), second) = tightest(&new.negated)?;
        let room = &low + high;
        if room < Rational::ZERO || room.is_zero() && [first, second].contains(&Relation::Gt) {
            return contradiction([from_below, from_above]);
        }
        let excluded = related.iter().find(|it| {
            let constant = if it.varying == new.varying { low.clone() } else { -&low };
            room.is_zero() && it.relation == Relation::Ne && it.constant == constant
        })?;
        contradiction([hypothesis(excluded.signed.clone()), times(&from_below, &from_above)])
    }
}

/// Refutes the assumption that the sides of a comparison differ, given their difference as zero.
pub fn by_equation(differing: &Signed, difference: &Witness) -> Option<Proof> {
    let (a, b, _) = assumed(differing)?;
    contradiction([hypothesis(differing.clone()), multiple(-1, &a.minus(b), difference)])
}
