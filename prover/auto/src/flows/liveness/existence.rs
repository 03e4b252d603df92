//! That a flow does not blow up before a deadline. Its variables are bounded one group after the
//! other: by the facts, or because their rates grow at most linearly, given the earlier bounds.

use super::bounds::Floor;
use super::deadline::Deadline;
use super::trap::Trap;
use dlcert_algebra::normal::sum;
use dlcert_algebra::rebuild::subterms;
use dlcert_algebra::shape::{conjuncts, distinct};
use dlcert_tactics::invariance::Lemma as Fact;
use dlcert_tactics::liveness::growth::Group;
use dlcert_tactics::liveness::schemas::{given, number, product, square, total, with_slack};
use dlcheck::sequent::Side::Left;
use dlcheck::syntax::Relation::{Ge, Gt, Le, Lt};
use dlcheck::syntax::{
    Builtin, Equations, Formula, FormulaKind as F, Name, Term, TermKind as T, Variables, Witness,
};

/// The factors of `V` that are tried as a bound on what grows faster than linearly in `V'`.
const ALLOWANCES: [u32; 2] = [0, 1_000];

/// Terms `e`, each with a name `c` and the fact `e^2 <= c`.
#[derive(Default)]
pub(super) struct Bounds(Vec<(Term, Term, Fact)>);

impl Bounds {
    fn of(&self, e: &Term) -> Option<(&Term, &Fact)> {
        self.0.iter().find(|(known, ..)| known == e).map(|(_, limit, fact)| (limit, fact))
    }
}

impl Trap<'_, '_> {
    /// A bound, and the fact that `ode_exists` denies for it. `bounds` keeps what a failure has found.
    pub fn bounded(&self, deadline: &Deadline, bounds: &mut Bounds) -> Option<(Term, Fact)> {
        let (flow, ode) = (self.flow(), self.journey.ode());
        let shape = conjuncts(&ode.bounded_by(&Term::natural(1)).ok()?);
        let margins = shape[flow.equations.len()..].iter().map(|part| match part.kind() {
            F::Compare(_, scaled, _) if let T::Mul(margin, _) = scaled.kind() => {
                Some(margin.clone())
            }
            _ => None,
        });
        let margins = distinct(margins.collect::<Option<Vec<_>>>()?);
        let clear: Vec<(Term, Fact)> =
            margins.iter().map(|it| self.clearance(it)).collect::<Option<_>>()?;
        self.bound_clock(deadline, bounds)?;
        loop {
            let open = flow.equations.iter().filter(|(x, _)| bounds.of(&Term::var(x)).is_none());
            let open: Equations = open.cloned().collect();
            if open.is_empty() {
                return self.all_within(bounds, &margins, &clear);
            }
            let direct =
                open.iter().filter(|(x, _)| self.bound_directly(&Term::var(x), bounds).is_some());
            if direct.count() == 0 {
                self.bound_functions(bounds);
                groups(&open)
                    .iter()
                    .find_map(|group| self.bound_growth(group, deadline, bounds))?;
            }
        }
    }

    fn keep(&self, bounds: &mut Bounds, e: &Term, limit: &Term, fact: &Fact) -> Option<()> {
        let (ledger, shape) =
            (&mut self.ledger.borrow_mut(), |limit: &Term| e.power(2).compare(Le, limit));
        let (fact, limit) = self.flow().abbreviated(ledger, fact, limit, shape).ok()?;
        bounds.0.push((e.clone(), limit, fact));
        Some(())
    }

    fn bound_clock(&self, deadline: &Deadline, bounds: &mut Bounds) -> Option<()> {
        let (clock, start) =
            (self.journey.clock, self.journey.initial(self.journey.clock).negative());
        if bounds.of(clock).is_some() {
            return Some(());
        }
        let begun = self.shown(&clock.negative().compare(Le, &start))?;
        self.bound_between(clock, (&start, &begun), (&deadline.end, &deadline.holds), bounds)
    }

    /// From a ceiling of `-e` and one of `e`.
    fn bound_between(
        &self,
        e: &Term,
        low: (&Term, &Fact),
        high: (&Term, &Fact),
        bounds: &mut Bounds,
    ) -> Option<()> {
        let limit = |low: &Term, high: &Term| low.power(2).plus(&high.power(2));
        let fact = self.flow().by_schema(&[low.1, high.1], [e, low.0, high.0], |[e, low, high]| {
            let known = vec![e.negative().compare(Le, low), e.compare(Le, high)];
            (known, e.power(2).compare(Le, &limit(low, high)))
        });
        self.keep(bounds, e, &limit(low.0, high.0), &fact.ok()?)
    }

    fn bound_directly(&self, e: &Term, bounds: &mut Bounds) -> Option<()> {
        if let Some(high) = self.ceiling(e)
            && let Some(low) = self.ceiling(&e.negative())
        {
            return self.bound_between(e, (&low.0, &low.1), (&high.0, &high.1), bounds);
        }
        let (limit, fact) = self.ceiling(&e.power(2))?;
        self.keep(bounds, e, &limit, &fact)
    }

    /// A name `c`, and the fact `margin*c >= 1 & c > 0`.
    fn clearance(&self, margin: &Term) -> Option<(Term, Fact)> {
        let Floor { term, least, holds, positive } = match margin.kind() {
            T::Pow(b, 2)
                if let Some(floor) = self.floor(b).or_else(|| self.floor(&b.negative())) =>
            {
                self.product(&floor, &floor)?
            }
            _ => self.floor(margin)?,
        };
        let (flow, one) = (self.flow(), Term::natural(1));
        let holds = flow
            .by_slack(&[&holds], &margin.compare(Ge, &least), given(&term.compare(Ge, &least)))
            .ok()?;
        let fact = flow.by_schema(&[&holds, &positive], [margin, &least], |[margin, least]| {
            (
                vec![margin.compare(Ge, least), least.compare_zero(Gt)],
                is_clear(margin, &one.over(least)),
            )
        });
        let (ledger, shape) = (&mut self.ledger.borrow_mut(), |size: &Term| is_clear(margin, size));
        let (fact, size) = flow.abbreviated(ledger, &fact.ok()?, &one.over(&least), shape).ok()?;
        Some((size, fact))
    }

    /// Bounds the inverses and the built-in functions in the rates.
    fn bound_functions(&self, bounds: &mut Bounds) {
        let (flow, one) = (self.flow(), Term::natural(1));
        let all = flow.equations.iter().flat_map(|(_, rate)| subterms(&rate.compare_zero(Ge)));
        for e in distinct(all.filter(|e| self.moves(e))).into_iter().rev() {
            match (e.kind(), e.builtin()) {
                (T::Div(_, b), _) if self.moves(b) && bounds.of(&one.over(b)).is_none() => {
                    self.bound_inverse(b, bounds)
                }
                _ if bounds.of(&e).is_some() => None,
                (_, Some((Builtin::Exp, [a]))) => self.bound_exponential(a, bounds),
                (_, Some(_)) => {
                    let limit = Term::natural(4);
                    let fact = self.shown(&e.power(2).compare(Le, &limit));
                    fact.and_then(|fact| self.keep(bounds, &e, &limit, &fact))
                        .or_else(|| self.bound_directly(&e, bounds))
                }
                _ => None,
            };
        }
    }

    fn bound_inverse(&self, b: &Term, bounds: &mut Bounds) -> Option<()> {
        let ((size, clear), one) = (self.clearance(&b.power(2))?, Term::natural(1));
        let fact = self.flow().by_schema(&[&clear], [b, &size], |[b, size]| {
            (vec![is_clear(&b.power(2), size)], one.over(b).power(2).compare(Le, size))
        });
        self.keep(bounds, &one.over(b), &size, &fact.ok()?)
    }

    fn bound_exponential(&self, a: &Term, bounds: &mut Bounds) -> Option<()> {
        let (flow, size) = (self.flow(), |e: &Term| Builtin::Exp.of(&[e]).power(2));
        let (most, below) = self.ceiling(a).or_else(|| {
            let limits = bounds.0.iter().map(|(e, limit, _)| (e.clone(), limit.clone())).collect();
            let group = Group { equations: &Vec::new(), evolving: &flow.evolving, limits: &limits };
            let (limit, slack) = group.limit(a)?;
            let small = self.by_witness(&a.power(2).compare(Le, &limit), slack, bounds, &[])?;
            let above = |limit: &Term| Term::natural(1).plus(limit);
            let fact = flow.by_schema(&[&small], [a, &limit], |[a, limit]| {
                (vec![a.power(2).compare(Le, limit)], a.compare(Le, &above(limit)))
            });
            Some((above(&limit), fact.ok()?))
        })?;
        let fact = flow.by_schema(&[&below], [a, &most], |[a, most]| {
            (vec![a.compare(Le, most)], size(a).compare(Le, &size(most)))
        });
        self.keep(bounds, &Builtin::Exp.of(&[a]), &size(&most), &fact.ok()?)
    }

    /// Each hypothesis of the witness is a bound, one of `more`, or shown by arithmetic.
    fn by_witness(
        &self,
        claim: &Formula,
        slack: Witness,
        bounds: &Bounds,
        more: &[&Fact],
    ) -> Option<Fact> {
        let leaf = with_slack(claim, slack).ok()?;
        let known: Vec<&Fact> =
            bounds.0.iter().map(|(.., fact)| fact).chain(more.iter().copied()).collect();
        let needed = leaf.sequent().side(Left).map(|formula| {
            known
                .iter()
                .find(|it| it.formula == *formula)
                .map(|it| (*it).clone())
                .or_else(|| self.shown(formula))
        });
        let needed: Vec<Fact> = needed.collect::<Option<_>>()?;
        self.flow().entailed(&needed.iter().collect::<Vec<_>>(), claim, leaf).ok()
    }

    /// If `V' <= L*V`, then `V*exp(L*(end - clock))` never rises.
    fn bound_growth(
        &self,
        equations: &Equations,
        deadline: &Deadline,
        bounds: &mut Bounds,
    ) -> Option<()> {
        let (flow, one) = (self.flow(), Term::natural(1));
        let limits = bounds.0.iter().map(|(e, limit, _)| (e.clone(), limit.clone())).collect();
        let growth =
            Group { equations, evolving: &flow.evolving, limits: &limits }.growth(flow.meter)?;
        let size = &growth.size;
        let (allowance, tamed) = ALLOWANCES.into_iter().find_map(|allowance| {
            Some((
                allowance,
                self.shown(&growth.excess.compare(Le, &Term::natural(allowance).times(size)))?,
            ))
        })?;
        let (rate, factor) = (flow.rate(size)?, growth.factor.plus(&Term::natural(allowance)));
        let (slack, sign) =
            (total([growth.slack, given(&tamed.formula)]), total([growth.sign, number(allowance)]));
        let is_slow = |factor: &Term| rate.compare(Le, &factor.times(size));
        let slow = self.by_witness(&is_slow(&factor), slack, bounds, &[&tamed])?;
        let sign = self.by_witness(&factor.compare_zero(Ge), sign, bounds, &[])?;

        let left = factor.times(&deadline.end.minus(self.journey.clock));
        let slack = product(&given(&sign.formula), &given(&deadline.holds.formula));
        let ahead = flow.by_slack(&[&sign, &deadline.holds], &left.compare_zero(Ge), slack).ok()?;
        let heavy = flow.by_schema(&[&ahead], [&left], |[u]| {
            (vec![u.compare_zero(Ge)], Builtin::Exp.of(&[u]).compare(Ge, &one))
        });
        let (heavy, weight) = (heavy.ok()?, Builtin::Exp.of(&[&left]));
        let falling = product(&total([given(&heavy.formula), number(1)]), &given(&slow.formula));
        let lead = size.times(&weight).negative();
        let (kept, first) = flow
            .never_falls(&mut self.ledger.borrow_mut(), &lead, &[&heavy, &slow], falling)
            .ok()?;

        let squares = |skipped: Option<&Name>| {
            let others = equations.iter().filter(|(y, _)| Some(y) != skipped);
            total(others.map(|(y, _)| square(&Term::var(y))).chain([number(1)]))
        };
        for (x, _) in equations {
            let slack = total([
                given(&kept.formula),
                product(&squares(None), &given(&heavy.formula)),
                squares(Some(x)),
            ]);
            let claim = Term::var(x).power(2).compare(Le, &first.negative());
            self.keep(
                bounds,
                &Term::var(x),
                &first.negative(),
                &flow.by_slack(&[&kept, &heavy], &claim, slack).ok()?,
            )?;
        }
        Some(())
    }

    /// One more than the sum of the limits serves for all.
    fn all_within(
        &self,
        bounds: &Bounds,
        margins: &[Term],
        clear: &[(Term, Fact)],
    ) -> Option<(Term, Fact)> {
        let (flow, one) = (self.flow(), Term::natural(1));
        let variables: Vec<Term> = flow.equations.iter().map(|(x, _)| Term::var(x)).collect();
        let own: Vec<(&Term, &Fact)> =
            variables.iter().map(|x| bounds.of(x)).collect::<Option<_>>()?;
        let limits: Vec<&Term> =
            own.iter().map(|(limit, _)| *limit).chain(clear.iter().map(|(size, _)| size)).collect();
        let bound = one.plus(&sum(limits.iter().map(|limit| (*limit).clone())));
        let signs = variables
            .iter()
            .zip(&own)
            .map(|(x, (_, fact))| total([given(&fact.formula), square(x)]));
        let signs: Vec<Witness> =
            signs.chain(clear.iter().map(|(size, _)| given(&size.compare_zero(Gt)))).collect();
        let positive =
            clear.iter().map(|(size, fact)| flow.conjunct(fact, &size.compare_zero(Gt)).ok());
        let positive: Vec<Fact> = positive.collect::<Option<_>>()?;
        let is_above = |limit: &Term| {
            let others = limits.iter().zip(&signs).filter(|(other, _)| **other != limit);
            let slack = total(others.map(|(_, sign)| sign.clone()));
            self.by_witness(
                &bound.compare(Ge, &limit.plus(&one)),
                slack,
                bounds,
                &positive.iter().collect::<Vec<_>>(),
            )
        };
        let mut parts = Vec::new();
        for (x, (limit, fact)) in variables.iter().zip(&own) {
            parts.push(
                flow.by_schema(
                    &[fact, &is_above(limit)?],
                    [x, limit, &bound],
                    |[x, limit, bound]| {
                        let known = vec![
                            x.power(2).compare(Le, limit),
                            bound.compare(Ge, &limit.plus(&one)),
                        ];
                        (known, x.power(2).compare(Lt, bound))
                    },
                )
                .ok()?,
            );
        }
        for (margin, (size, fact)) in margins.iter().zip(clear) {
            parts.push(
                flow.by_schema(
                    &[fact, &is_above(size)?],
                    [margin, size, &bound],
                    |[margin, size, bound]| {
                        (
                            vec![is_clear(margin, size), bound.compare(Ge, &size.plus(&one))],
                            margin.times(bound).compare(Gt, &one),
                        )
                    },
                )
                .ok()?,
            );
        }
        let whole = self.journey.ode().bounded_by(&bound).ok()?;
        Some((bound, flow.conjoined(&whole, &parts.iter().collect::<Vec<_>>()).ok()?))
    }
}

fn is_clear(margin: &Term, size: &Term) -> Formula {
    margin.times(size).compare(Ge, &Term::natural(1)).and(&size.compare_zero(Gt))
}

/// Each variable with all that it depends on, the smallest such groups first, and then each alone.
fn groups(open: &Equations) -> Vec<Equations> {
    let needed = |x: &Name| {
        let mut names = Variables::from([x.clone()]);
        for _ in open {
            let rates = open.iter().filter(|(y, _)| names.contains(y));
            names.extend(rates.flat_map(|(_, rate)| rate.variables()).collect::<Vec<_>>());
        }
        open.iter().filter(|(y, _)| names.contains(y)).cloned().collect::<Equations>()
    };
    let mut closed: Vec<Equations> = open.iter().map(|(x, _)| needed(x)).collect();
    closed.sort_by_key(Vec::len);
    distinct(closed.into_iter().chain(open.iter().map(|it| vec![it.clone()])))
}
