//! Constants that may bound a term all along a flow.

use crate::instances::root;
use dlcert_algebra::normal::gap;
use dlcert_algebra::shape::{distinct, literals};
use dlcert_algebra::{Atoms, Meter, Poly, Rational};
use dlcheck::syntax::{Formula, Name, Term, TermKind as T, Variables};

const MOST_CORNERS: usize = 12;
/// Numbers are tried from one over these.
const SCALES: [u32; 5] = [1, 10, 100, 10_000, 1_000_000];
const AMPLE: u32 = 1_000;

/// The states that some facts allow.
pub struct Region<'r> {
    /// Terms that are zero on its boundary.
    gaps: Vec<Term>,
    evolving: &'r Variables,
    meter: &'r Meter,
}

impl<'r> Region<'r> {
    pub fn new(facts: &[Formula], evolving: &'r Variables, meter: &'r Meter) -> Region<'r> {
        let edges =
            facts.iter().flat_map(literals).filter_map(|(sign, a, b)| gap(&a.compare(sign, &b)));
        let moves = |gap: &Term| gap.any_free(&mut |x| evolving.contains(x));
        Region { gaps: distinct(edges.map(|(gap, _)| gap).filter(moves)), evolving, meter }
    }

    /// Candidates for a positive lower bound, the closest first.
    pub fn floors(&self, e: &Term) -> Vec<Term> {
        let share = |size: &Term, scale| size.over(&Term::natural(scale));
        let numbers = SCALES.map(|scale| share(&Term::natural(1), scale));
        let offsets = self.offsets(e).into_iter().filter(|it| self.number(it).is_none());
        let sizes: Vec<Term> = offsets.map(|it| Term::new(T::Abs(it))).collect();
        let least = |sizes: &[Term]| {
            sizes.iter().cloned().fold(Term::natural(1), |a, b| Term::new(T::Min(a, b)))
        };
        let squares = sizes.iter().map(|it| least(&[it.power(2)]));
        let small =
            sizes.iter().cloned().chain([least(&sizes)]).chain(squares).map(|it| share(&it, AMPLE));
        distinct(self.close_floors(e).into_iter().chain(numbers).chain(small))
    }

    /// The values at the corners and on the edges, and the least of those.
    pub fn close_floors(&self, e: &Term) -> Vec<Term> {
        let mut corners = distinct([self.corners(e), self.remainders(e)].concat());
        corners.retain(|it| self.number(it).is_none_or(|value| value > Rational::ZERO));
        let least = corners.iter().cloned().reduce(|a, b| Term::new(T::Min(a, b)));
        distinct(corners.into_iter().chain(least))
    }

    pub fn ceilings(&self, e: &Term) -> Vec<Term> {
        let ample = |size: Term| Term::natural(AMPLE).times(&Term::natural(1).plus(&size));
        let large = self.offsets(e).into_iter().map(|it| ample(Term::new(T::Abs(it))));
        let close = [Term::natural(0)].into_iter().chain(self.corners(e)).chain(self.remainders(e));
        distinct(close.chain(large).chain([Term::natural(AMPLE * AMPLE)]))
    }

    /// The term's values where each of its variables in turn stands at a bound.
    pub fn corners(&self, e: &Term) -> Vec<Term> {
        let mut found = Vec::new();
        self.descend(e, &[], &mut found);
        found
    }

    fn descend(&self, e: &Term, gone: &[Name], found: &mut Vec<Term>) {
        if found.len() >= MOST_CORNERS || self.meter.spend(10 + e.extent().size).is_none() {
            return;
        }
        let Some(e) = self.simplified(e) else { return };
        let Some(x) = e.variables().into_iter().find(|x| self.evolving.contains(x)) else {
            return found.extend((!found.contains(&e)).then_some(e));
        };
        let gone = [gone, std::slice::from_ref(&x)].concat();
        let mut bounds: Vec<Term> =
            self.gaps.iter().filter_map(|it| root(it, &x, self.meter)).collect();
        bounds.retain(|bound| !bound.any_free(&mut |y| gone.contains(y)));
        bounds.sort_by_key(|bound| bound.variables().intersection(self.evolving).count());
        distinct(bounds)
            .iter()
            .for_each(|bound| self.descend(&e.substitute(&x, bound), &gone, found));
    }

    /// The constants that differ from the term by a constant multiple of a gap.
    pub fn remainders(&self, e: &Term) -> Vec<Term> {
        let remainder = |gap: &Term| {
            let mut atoms = Atoms::default();
            let (e, gap) = (atoms.expand(e, self.meter)?, atoms.expand(gap, self.meter)?);
            let (fixed, offset) =
                (self.constant_part(&e, &atoms), self.constant_part(&gap, &atoms));
            let (moving, edge) = (&e - &fixed, &gap - &offset);
            (!edge.is_zero()).then_some(())?;
            let factor =
                moving.exact_quotient(&edge).filter(|it| *it == self.constant_part(it, &atoms))?;
            Some(atoms.term(&(&fixed - &(&factor * &offset))))
        };
        self.gaps.iter().filter_map(remainder).collect()
    }

    /// The constant parts of the gaps that are not linear and share a variable with the term. Each
    /// also comes divided by the symbolic coefficient of a square.
    fn offsets(&self, e: &Term) -> Vec<Term> {
        let is_related =
            |gap: &&Term| gap.any_free(&mut |x| self.evolving.contains(x) && e.mentions(x));
        let mut found = Vec::new();
        for gap in self.gaps.iter().filter(is_related) {
            let mut atoms = Atoms::default();
            let Some(gap) = atoms.expand(gap, self.meter) else { continue };
            let offset = self.constant_part(&gap, &atoms);
            if offset.is_zero() || (&gap - &offset).degree() < 2 {
                continue;
            }
            found.push(atoms.term(&offset));
            for x in e.variables().intersection(self.evolving) {
                let weight = gap.coefficient_in(atoms.intern(&Term::var(x)), 2);
                if weight.as_constant().is_none() && weight == self.constant_part(&weight, &atoms) {
                    found.push(atoms.term(&offset).over(&atoms.term(&weight)));
                }
            }
        }
        distinct(found)
    }

    fn constant_part(&self, poly: &Poly, atoms: &Atoms) -> Poly {
        let moves =
            |var: &u32| atoms.all()[*var as usize].any_free(&mut |x| self.evolving.contains(x));
        let moving = poly.variables().into_iter().filter(moves);
        moving.fold(poly.clone(), |rest, var| rest.coefficient_in(var, 0))
    }

    fn simplified(&self, e: &Term) -> Option<Term> {
        let mut atoms = Atoms::default();
        atoms.expand(e, self.meter).map(|poly| atoms.term(&poly))
    }

    fn number(&self, e: &Term) -> Option<Rational> {
        Atoms::default().expand(e, self.meter)?.as_constant()
    }
}
