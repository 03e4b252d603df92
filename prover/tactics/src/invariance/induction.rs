//! Real induction: strict barriers, signs that never change, and the general case.

use super::field::Zeros;
use super::{KnownFlow, Lemma};
use dlcert_algebra::Poly;
use dlcert_algebra::normal::gap;
use dlcert_algebra::shape::{comparisons, conjunction, conjuncts, distinct};
use dlcert_goal::{Attempt, stuck};
use dlcheck::Rule;
use dlcheck::rules::Chain;
use dlcheck::sequent::Signed;
use dlcheck::syntax::{Formula, FormulaKind as F, Relation, Term};

/// How many Lie derivatives the general case takes, one try after the other.
const ORDERS: [usize; 3] = [1, 2, 4];
/// A chain ends before a derivative with more monomials than this.
const LONGEST_DERIVATIVE: usize = 150;

impl KnownFlow<'_> {
    /// Where one inequality of a conjunction is tight and the others hold or are tight, and the
    /// rate at which the flow moves into it.
    pub fn boundary(&self, part: &Formula, all: &[Formula]) -> Option<(Formula, Term)> {
        let (p, _) = gap(part).filter(|(_, sign)| *sign != Relation::Eq)?;
        let rate = self.field.lie(&self.field.poly(&p)?)?;
        let others = all.iter().filter(|other| *other != part).map(|other| match other.kind() {
            F::Compare(Relation::Gt, a, b) => a.compare(Relation::Ge, b),
            F::Compare(Relation::Lt, a, b) => a.compare(Relation::Le, b),
            _ => other.clone(),
        });
        let sides: Vec<_> = [p.compare_zero(Relation::Eq)].into_iter().chain(others).collect();
        Some((conjunction(&sides), self.field.term(&rate)))
    }

    /// For a conjunction of inequalities on whose boundary the flow points strictly inward.
    pub fn by_barriers(&self, start: &Lemma) -> Attempt {
        let parts = conjuncts(&start.formula);
        let (mut lemmas, mut chains) = (Vec::new(), Vec::new());
        for part in &parts {
            let (Some((boundary, rate)), F::Compare(relation, a, b)) =
                (self.boundary(part, &parts), part.kind())
            else {
                return Err(stuck(&self.context, "it is not a conjunction of inequalities"));
            };
            lemmas.push(self.show_throughout(&boundary.implies(&rate.compare_zero(Relation::Gt)))?);
            let rate = if matches!(relation, Relation::Gt | Relation::Ge) {
                rate
            } else {
                rate.negative()
            };
            chains.push(Chain { terms: vec![a.minus(b), rate], cofactors: Vec::new() });
        }
        self.induct(start, chains, |core| self.by_lemmas(&lemmas, &core[..2]))
    }

    /// For any formula whose polynomials each divide their derivative, and so keep their signs.
    pub fn by_constant_sign(&self, start: &Lemma) -> Attempt {
        let chains = self.chains(&start.formula, 0, &self.zeros());
        if chains.iter().any(|chain| chain.cofactors.is_empty()) {
            return Err(stuck(&self.context, "its derivative is not a multiple of it"));
        }
        self.induct(start, chains, |core| self.by_lemmas(&[], &core[..2]))
    }

    /// For any Boolean combination. The domain's chains excuse the states where the flow ends.
    pub fn by_real_induction(&self, start: &Lemma) -> Attempt {
        let zeros = self.zeros();
        let (mut attempt, mut length) = (Err(stuck(&self.context, "it has no derivative")), 0);
        for order in ORDERS {
            let own = self.chains(&start.formula, order, &zeros);
            let total = own.iter().map(|chain| chain.terms.len() + chain.cofactors.len()).sum();
            if attempt.is_ok() || std::mem::replace(&mut length, total) == total {
                break;
            }
            let chains = [own, self.chains(&self.domain, 1, &zeros)].concat();
            attempt = self.induct(start, chains, |core| self.close(self.throughout(), core));
        }
        attempt
    }

    /// `close` gets the three formulas that the rule adds to each of its last two premises.
    fn induct(
        &self,
        start: &Lemma,
        chains: Vec<Chain>,
        close: impl Fn(&[Signed]) -> Attempt,
    ) -> Attempt {
        let rule = |target| Rule::RealInduction(target, chains.clone());
        self.derive(&start.formula, rule, |number, added| match number {
            0 => Ok(start.proof.clone()),
            1 => self.close(self.throughout(), added),
            _ => close(added),
        })
    }

    fn chains(&self, formula: &Formula, order: usize, zeros: &Zeros) -> Vec<Chain> {
        let gaps = distinct(comparisons(formula).into_iter().map(|(a, b)| a.minus(b)));
        gaps.into_iter().filter_map(|gap| self.chain(gap, order, zeros)).collect()
    }

    /// At most `order` derivatives, and cofactors if the next one is a combination of those.
    fn chain(&self, gap: Term, order: usize, zeros: &Zeros) -> Option<Chain> {
        let mut last = self.field.poly(&gap)?;
        let mut chain = Chain { terms: vec![gap], cofactors: Vec::new() };
        if let Some(g) = self.exact_cofactor(&last, &self.field.lie(&last)?, zeros) {
            chain.cofactors.push(self.field.term(&g));
            return Some(chain);
        }
        // Remainders divide better than the derivatives, so each is kept as a combination of those.
        let (mut remainders, mut recipes) = (vec![last.clone()], vec![vec![Poly::constant(1)]]);
        loop {
            last = self.field.lie(&last)?;
            let (quotients, remainder) = zeros.divide(&last, &remainders, self.meter)?;
            let mut combination = vec![Poly::default(); chain.terms.len()];
            for (quotient, recipe) in quotients.iter().zip(&recipes) {
                for (sum, share) in combination.iter_mut().zip(recipe) {
                    *sum = &*sum + &(quotient * share);
                }
            }
            if remainder.is_zero() {
                chain.cofactors = combination.iter().map(|g| self.field.term(g)).collect();
            }
            let is_long = chain.terms.len() > order || last.terms().len() > LONGEST_DERIVATIVE;
            if remainder.is_zero() || is_long {
                return Some(chain);
            }
            chain.terms.push(self.field.term(&last));
            remainders.push(remainder);
            recipes.push(combination.iter().map(|g| -g).chain([Poly::constant(1)]).collect());
        }
    }
}
