//! Lower bounds. The budget `b` is now a claim: some scheduler reaches the level with at least that
//! probability. A claim is never above 1, and never falls on average.

use super::{Bound, Diffusion};
use crate::logics::dal::is_affine;
use crate::logics::reduction::{Reduction, for_all, or_false, written};
use crate::logics::{Reduced, refuse};
use crate::record::{Field, uses};
use crate::syntax::Relation::{Ge, Gt, Le};
use crate::syntax::{Formula, Term};

impl Bound<'_> {
    /// The claim is void, or `success` settles it.
    pub(super) fn settled_by(&self, success: &Formula) -> Formula {
        self.b().compare_zero(Le).or(&self.b().compare(Le, &Term::natural(1)).and(success))
    }

    /// Each round raises the claim by a constant `e > 0`. A claim is at most 1, so the rounds end.
    pub(super) fn rounds(
        &self,
        r: &mut Reduction,
        key: &Field,
        body: &Field,
        rest: &Formula,
    ) -> Reduced {
        let repeated = r.by_advice("rounds", key, &mut |r, advice| match advice {
            [Field::Formula(j), Field::Term(gain)] if self.is_constant(gain) => {
                r.visit(body)?;
                let mut changed = written(body);
                changed.insert(self.budget.clone());
                let round = self.with_budget(&self.b().plus(gain), &self.program(r, body, j)?);
                let bounded = self.b().compare(Le, &Term::natural(1));
                let kept =
                    r.induction(&changed, j, &self.settled_by(&rest.or(&round)), &bounded)?;
                Ok(gain.compare_zero(Gt).and(&kept))
            }
            _ => refuse("the gain of a round does not change"),
        })?;
        let mut unrolled = rest.clone();
        for _ in r.pieces("unroll", key)? {
            unrolled = rest.or(&self.program(r, body, &unrolled)?);
        }
        Ok(unrolled.or(&or_false(repeated)))
    }

    /// Until the flow leaves `Q` or reaches the level, the claim is a potential `V <= 1` with
    /// `L V >= 0`. A clock `U >= 0` with `L U <= -1` shows that this happens or the flow explodes, and
    /// it cannot explode if it is affine or stays bounded.
    pub(super) fn escape(
        &self,
        r: &mut Reduction,
        key: &Field,
        diffusion: &Diffusion,
        q: &Formula,
        rest: &Formula,
    ) -> Reduced {
        let reached = match (self.measured, self.level) {
            (Field::Term(f), Some(l)) => f.compare(Ge, l),
            _ => Formula::truth(false),
        };
        let (one, going) = (Term::natural(1), q.and(&reached.negation()));
        let moving = r.by_advice("escape", key, &mut |r, advice| {
            let [Field::Term(v), Field::Term(u), Field::Term(radius)] = advice else {
                return refuse("an escape is three terms");
            };
            // Only a domain made of smooth comparisons is sure to be left at a stopping time.
            if uses(&Field::Formula(q.clone()), &["forall", "exists", "equiv"]) {
                return refuse("the domain of an escape holds no quantifier and no <->");
            }
            let ends = diffusion.twice_generator(u, r)?.compare(Le, &Term::natural(2).negative());
            let mut steady = diffusion.twice_generator(v, r)?.compare_zero(Ge).and(&ends);
            if !is_affine(&diffusion.drift, diffusion.coefficients(), r)? {
                steady = steady.and(&diffusion.within(radius)?);
            }
            let leaves = diffusion.closure(q, false, r)?.implies(&self.with_budget(v, rest));
            let kept = v.compare(Le, &one).and(&u.compare_zero(Ge)).and(&reached.or(&leaves));
            let always =
                going.implies(&steady).and(&diffusion.closure(&going, true, r)?.implies(&kept));
            Ok(self
                .b()
                .compare(Le, v)
                .and(&for_all(diffusion.drift.iter().map(|(x, _)| x), &always)))
        })?;
        Ok(self.settled_by(&reached.or(&q.and(&or_false(moving)).or(&q.negation().and(rest)))))
    }
}
