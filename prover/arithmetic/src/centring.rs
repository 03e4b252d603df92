//! A change of origin. Once expanded, a high power such as `(y-20)^20` is a small difference of
//! huge terms, of which floats keep nothing; with `y+20` for `y` it is a single term.

use super::Arithmetic;
use super::branch::Step;
use dlcert_algebra::shape::{comparisons, conjunction, is_modal};
use dlcert_algebra::{Atoms, Monomial, Rational, rational_term, to_float};
use dlcert_goal::{Attempt, extended, stuck};
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{Formula, Name, Term, TermKind as T};
use std::collections::BTreeMap;

/// A power is worth centring if its expansion has terms this many times as large as its value.
const CANCELLATION: f64 = 1e7;

/// For each variable, the root of the base of its worst power.
pub(super) type Origin = BTreeMap<Name, Rational>;

impl Arithmetic<'_> {
    pub(super) fn better_origin(&self, goal: &Sequent) -> Origin {
        let compared = goal
            .0
            .iter()
            .filter(|signed| !is_modal(&signed.formula))
            .flat_map(|signed| comparisons(&signed.formula));
        let (mut pending, mut found): (Vec<&Term>, _) =
            (compared.flat_map(|(a, b)| [a, b]).collect(), Vec::new());
        while let Some(term) = pending.pop() {
            match term.kind() {
                T::Pow(base, exponent @ 4..) => {
                    found.extend(self.root_of(base).map(|(x, root)| {
                        ((1.0 + 2.0 * to_float(&root).abs()).powi(*exponent as i32), x, root)
                    }))
                }
                T::Neg(a) | T::Pow(a, _) => pending.push(a),
                T::Add(a, b) | T::Sub(a, b) | T::Mul(a, b) => pending.extend([a, b]),
                _ => {}
            }
        }
        let is_free = |x: &Name| goal.0.iter().any(|signed| signed.formula.mentions(x));
        found.retain(|(loss, x, _)| *loss >= CANCELLATION && is_free(x));
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        found.into_iter().map(|(_, x, root)| (x, root)).collect()
    }

    /// The variable and the root of a term that is linear in just one.
    fn root_of(&self, term: &Term) -> Option<(Name, Rational)> {
        let mut atoms = Atoms::default();
        let poly = atoms.expand(term, self.meter).filter(|poly| poly.degree() == 1)?;
        let [atom] = atoms.all() else { return None };
        let T::Var(x) = atom.kind() else { return None };
        Some((x.clone(), -poly.coefficient(&Monomial::default()) / poly.leading()?.1))
    }

    /// Proves the moved goal for all values, and then the goal from the instance that moves it back.
    pub(super) fn prove_centred(&self, goal: &Sequent, origin: &Origin) -> Attempt {
        let is_moved = |signed: &&Signed| !is_modal(&signed.formula);
        let assumed = |signed: &Signed| {
            if signed.side == Left { signed.formula.clone() } else { signed.formula.negation() }
        };
        let claim = conjunction(&goal.0.iter().filter(is_moved).map(assumed).collect::<Vec<_>>())
            .negation();
        let moved = |claim: Formula, (x, root)| {
            claim.substitute(x, &Term::var(x).plus(&rational_term(root)))
        };
        let claim = origin.iter().fold(claim, moved);
        let failed = || stuck(goal, "no witness found");
        let proof = self.prove_in_passes(&Sequent(vec![Right.of(&claim)]))?;
        let back: Vec<_> = origin
            .iter()
            .map(|(x, root)| (x.clone(), Term::var(x).minus(&rational_term(root))))
            .collect();
        let lemma = Step::instance_of(&claim, proof, &back).ok_or_else(failed)?;
        let proof = self.prove_in_passes(&extended(goal, lemma.added().ok_or_else(failed)?))?;
        lemma.conclude(proof).ok_or_else(failed)
    }
}
