//! Sets of states in the form that sums of squares take, and cofactors that hold on them.

use super::Study;
use dlcert_algebra::normal::gap;
use dlcert_algebra::shape::distinct;
use dlcert_algebra::templates::{monomial_count, template};
use dlcert_algebra::{Poly, Var};
use dlcert_numeric::sos::{Affine, Program};
use dlcert_tactics::invariance::assumptions;
use dlcert_tactics::invariance::field::Field;
use dlcheck::syntax::{Formula, Relation};
use std::collections::BTreeSet;

/// With at most this many inequalities, every product of two counts as another.
const FEW: usize = 3;
const MOST_MONOMIALS: usize = 2500;

#[derive(Clone, Default)]
pub(super) struct Region {
    nonnegative: Vec<Poly>,
    zero: Vec<Poly>,
}

/// The most monomials in a cofactor.
const COFACTOR_MONOMIALS: usize = 100;

impl Study<'_> {
    /// A `g` for which sums of squares show `rate >= g * p` from what is known.
    pub fn cofactor_by_squares(&self, p: &Poly, rate: &Poly) -> Option<Poly> {
        let own = &p.variables() | &rate.variables();
        let facts = self.facts.iter().filter_map(|fact| self.field.poly(&gap(&fact.formula)?.0));
        let related = facts.map(|fact| fact.variables()).filter(|all| !all.is_disjoint(&own));
        let constants = related.flatten().filter(|var| !self.field.evolves(*var));
        let symbols: BTreeSet<Var> = constants.chain(own.iter().copied()).collect();
        let known = Region::new(&assumptions(&self.throughout()), &symbols, &self.field);
        let degree = rate.degree().max(p.degree()).next_multiple_of(2);
        let monomials =
            template(&Vec::from_iter(symbols), degree - p.degree(), COFACTOR_MONOMIALS)?;
        let mut program = Program::default();
        let cofactor = program.polynomial(&monomials);
        known.require_nonnegative(
            &mut program,
            &Affine::from(rate.clone()) - &cofactor.times(p),
            degree,
        )?;
        Some(program.solve_exactly(self.meter)?.value(&cofactor))
    }
}

impl Region {
    /// A set that holds all states that meet the formulas: it keeps their comparisons that mention
    /// only the given symbols.
    pub fn new(formulas: &[Formula], symbols: &BTreeSet<Var>, field: &Field) -> Region {
        let mut region = Region::default();
        for (term, sign) in formulas.iter().filter_map(gap) {
            match field.poly(&term).filter(|p| is_moderate(p) && p.variables().is_subset(symbols)) {
                Some(p) if sign == Relation::Eq => region.zero.push(p),
                p => region.nonnegative.extend(p),
            }
        }
        region
    }

    pub fn map(&self, change: impl Fn(&Poly) -> Poly) -> Region {
        let each = |polys: &[Poly]| polys.iter().map(&change).collect();
        Region { nonnegative: each(&self.nonnegative), zero: each(&self.zero) }
    }

    /// Requires that `value` is not negative here, by multipliers up to an even degree. `None` if
    /// the program would be too large to solve.
    pub fn require_nonnegative(
        &self,
        program: &mut Program,
        value: Affine,
        degree: u32,
    ) -> Option<()> {
        let (mut value, mut rest) = (value, self.clone());
        while let Some((var, solution)) = rest.zero.iter().find_map(solved) {
            value = value.map(|p| p.substitute(var, &solution));
            rest = rest.map(|p| p.substitute(var, &solution));
        }
        rest.zero.retain(|p| p.degree() > 0);
        rest.nonnegative.retain(|p| p.degree() > 0);
        let degree = degree.next_multiple_of(2);
        let mut variables = BTreeSet::new();
        value.map(|p| {
            variables.extend(p.variables());
            Poly::default()
        });
        variables.extend(rest.nonnegative.iter().chain(&rest.zero).flat_map(Poly::variables));
        let given = distinct([rest.nonnegative.clone(), rest.products()].concat());
        (monomial_count(variables.len(), degree) <= MOST_MONOMIALS)
            .then(|| program.require_nonnegative(value, &given, &rest.zero, degree))
    }

    /// Opposite bounds multiply to a concave polynomial, which can outweigh terms of even degree.
    fn products(&self) -> Vec<Poly> {
        let all = &self.nonnegative;
        let pairs = (0..all.len()).flat_map(|i| (0..i).map(move |j| (&all[i], &all[j])));
        let is_useful = |(p, q): &(&Poly, &Poly)| {
            all.len() <= FEW || (p.degree() + q.degree() == 2 && p.variables() == q.variables())
        };
        pairs.filter(is_useful).map(|(p, q)| p * q).collect()
    }
}

/// Whether the polynomial stays small enough for sums of squares when its variables are shifted.
fn is_moderate(poly: &Poly) -> bool {
    monomial_count(poly.variables().len(), poly.degree()) <= MOST_MONOMIALS
}

/// A variable of a linear equation, and its value.
fn solved(zero: &Poly) -> Option<(Var, Poly)> {
    let var = zero.variables().pop_last().filter(|_| zero.degree() == 1)?;
    Some((var, dlcert_tactics::invariance::field::solution(zero, var)?))
}
