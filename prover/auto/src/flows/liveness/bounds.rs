//! Constants that bound a term along a trapped flow.

use super::trap::Trap;
use dlcert_algebra::shape::distinct;
use dlcert_algebra::{Atoms, Poly};
use dlcert_invariants::liveness::bounds::Region;
use dlcert_tactics::invariance::{Lemma as Fact, assumptions};
use dlcert_tactics::liveness::schemas::given;
use dlcheck::syntax::Relation::{Ge, Gt, Le};
use dlcheck::syntax::{Term, TermKind as T};

/// The facts `term >= least` and `least > 0`.
#[derive(Clone)]
pub(super) struct Floor {
    pub term: Term,
    pub least: Term,
    pub holds: Fact,
    pub positive: Fact,
}

impl Trap<'_, '_> {
    fn region(&self) -> Region<'_> {
        let flow = self.flow();
        Region::new(&assumptions(&flow.throughout()), &flow.evolving, flow.meter)
    }

    pub fn moves(&self, e: &Term) -> bool {
        e.any_free(&mut |x| self.flow().evolving.contains(x))
    }

    /// A constant `c`, and the fact `e <= c`.
    pub fn ceiling(&self, e: &Term) -> Option<(Term, Fact)> {
        let mut candidates = self.region().ceilings(e).into_iter();
        candidates.find_map(|most| Some((most.clone(), self.shown(&e.compare(Le, &most))?)))
    }

    pub fn floor(&self, e: &Term) -> Option<Floor> {
        self.flow().meter.spend(1)?;
        let positive = self.shown(&e.compare_zero(Gt))?;
        if !self.moves(e) {
            let holds = self.shown(&e.compare(Ge, e))?;
            return Some(Floor { term: e.clone(), least: e.clone(), holds, positive });
        }
        (self.floor_among(e, self.region().remainders(e)))
            .or_else(|| self.floor_by_factors(e))
            .or_else(|| self.floor_of_inverse(e))
            .or_else(|| self.guessed_floor(e))
    }

    fn guessed_floor(&self, e: &Term) -> Option<Floor> {
        self.floor_among(e, self.region().floors(e))
    }

    fn floor_among(&self, e: &Term, candidates: Vec<Term>) -> Option<Floor> {
        candidates.into_iter().find_map(|least| {
            let positive = self.shown(&least.compare_zero(Gt))?;
            let holds = self.shown(&e.compare(Ge, &least))?;
            Some(Floor { term: e.clone(), least, holds, positive })
        })
    }

    /// Each factor is far easier than their product.
    fn floor_by_factors(&self, e: &Term) -> Option<Floor> {
        let (flow, mut atoms) = (self.flow(), Atoms::default());
        let whole = atoms.expand(e, flow.meter)?;
        let mut factors = whole.factors(flow.meter)?;
        factors.retain(|it| self.moves(&atoms.term(it)));
        if factors.len() == 1
            && whole
                .exact_quotient(&factors[0])?
                .as_constant()
                .is_some_and(|it| it == 1.into() || whole.terms().len() > 1)
        {
            return None;
        }
        let (mut rest, mut floors) = (whole.clone(), Vec::new());
        for factor in distinct(factors.iter().cloned()) {
            let count = factors.iter().filter(|it| **it == factor).count();
            let signed = [factor.clone(), -&factor].into_iter().filter(|it| *it != whole);
            let found =
                signed.map(|it| Some((self.floor(&atoms.term(&it))?, it, count))).find_map(|it| it);
            let (floor, poly, count): (Floor, Poly, usize) = found.or_else(|| {
                let square = (count % 2 == 0).then(|| factor.pow(2))?;
                Some((self.guessed_floor(&atoms.term(&square))?, square, count / 2))
            })?;
            rest = rest.exact_quotient(&poly.pow(count as u32))?;
            floors.extend(vec![floor; count]);
        }
        let rest = Some(atoms.term(&rest)).filter(|it| !self.moves(it))?;
        let all = floors.iter().try_fold(self.floor(&rest)?, |a, b| self.product(&a, b))?;
        let holds =
            flow.by_slack(&[&all.holds], &e.compare(Ge, &all.least), given(&all.holds.formula));
        Some(Floor { term: e.clone(), holds: holds.ok()?, ..all })
    }

    pub fn product(&self, a: &Floor, b: &Floor) -> Option<Floor> {
        let (flow, facts) = (self.flow(), [&a.holds, &a.positive, &b.holds, &b.positive]);
        let holds =
            flow.by_schema(&facts, [&a.term, &a.least, &b.term, &b.least], |[a, c, b, d]| {
                let known = vec![
                    a.compare(Ge, c),
                    c.compare_zero(Gt),
                    b.compare(Ge, d),
                    d.compare_zero(Gt),
                ];
                (known, a.times(b).compare(Ge, &c.times(d)))
            });
        let positive =
            flow.by_schema(&[&a.positive, &b.positive], [&a.least, &b.least], |[c, d]| {
                (vec![c.compare_zero(Gt), d.compare_zero(Gt)], c.times(d).compare_zero(Gt))
            });
        let (term, least) = (a.term.times(&b.term), a.least.times(&b.least));
        Some(Floor { term, least, holds: holds.ok()?, positive: positive.ok()? })
    }

    fn floor_of_inverse(&self, e: &Term) -> Option<Floor> {
        let (flow, one) = (self.flow(), Term::natural(1));
        let T::Div(numerator, b) = e.kind() else { return None };
        let sign = self.shown(&b.compare_zero(Gt)).filter(|_| *numerator == one)?;
        let (most, below) = self.ceiling(b)?;
        let by = |claim: &dyn Fn(&Term, &Term) -> _| {
            let schema =
                |[b, c]: [&Term; 2]| (vec![b.compare_zero(Gt), b.compare(Le, c)], claim(b, c));
            flow.by_schema(&[&sign, &below], [b, &most], schema).ok()
        };
        let holds = by(&|b, c| one.over(b).compare(Ge, &one.over(c)))?;
        let positive = by(&|_, c| one.over(c).compare_zero(Gt))?;
        Some(Floor { term: e.clone(), least: one.over(&most), holds, positive })
    }
}
