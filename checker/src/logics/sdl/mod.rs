//! SdL: bounds on the supremum of a term along a random run.
//!
//! The supremum ranges over the states of every stochastic flow and the final state; a run that
//! fails a test ends with the value 0. Choices and loop counts are made by any scheduler that
//! cannot see the future.
//!
//! The reduction carries a budget `b` through the program. For `\sup(<a>f) <= g` it is the first
//! value of `g`, and never changes. For `\Pr(<a>f >= l) <= p` it starts at `l*p`, stays nonnegative,
//! never rises on average, and reaches `l` if `f` does. By the maximal inequality for nonnegative
//! supermartingales, that has probability at most `p`.

mod diffusion;

use super::grammar::{Production, Sort, production};
use super::reduction::{Reduction, for_all, naming, or_false, written};
use super::tree::{names, parts, uses};
use super::{Reduced, refuse};
use crate::Reason;
use crate::record::Field::{self, List, Text, Word};
use crate::rules::derivative::polynomial_derivative;
use crate::syntax::Relation::{self, Eq, Ge, Gt, Le, Lt};
use crate::syntax::read::{name, terms};
use crate::syntax::{Formula, Name, Program, ProgramForm as P, Term};
use diffusion::Diffusion;

pub const GRAMMAR: &[Production] = &[
    production(Sort::Formula, "probability", "\\Pr(<%P0>%O >= %t) <= %t"),
    production(Sort::Formula, "supremum", "\\sup(<%P0>%O) <= %t"),
    production(Sort::Program, "uniform", "%n:=\\uniform;"),
    production(Sort::Program, "mix", "{%t: %P2 \\oplus %t: %P2}"),
    production(Sort::Program, "sde", "{%I & %f3}"),
    production(Sort::Increment, "increment", "d%n = (%t) dt%W"),
    production(Sort::Advice, "budget", "%F0 has the budget %n"),
    production(Sort::Advice, "invariant", "%P0 keeps %f0"),
    production(Sort::Advice, "shares", "%P0 shares the budget as %t and %t"),
    production(Sort::Advice, "integral", "%P0 has the pieces %L"),
    production(Sort::Advice, "potential", "%P0 has the potential %t, within the squared radius %t"),
];

/// What is measured, and the name of the budget.
struct Bound<'a> {
    /// A term, or a formula that stands for its indicator.
    measured: &'a Field<'a>,
    /// The level `l` of a probability; a pathwise bound has none.
    level: Option<&'a Term>,
    budget: Name,
}

pub fn bound(r: &mut Reduction, formula: &Field, record: &[Field]) -> Reduced {
    r.visit(formula)?;
    // Undefined symbols need not be measurable.
    if uses(formula, &["apply", "predicate", "box", "diamond", "ode"]) {
        return refuse("\\Pr and \\sup hold no undefined symbol, modality or plain ODE");
    }
    let (program, measured, level, first) = match record {
        [_, a, f, Field::Term(l), Field::Term(p)] => (a, f, Some(l), l.times(p)),
        [_, a, f, Field::Term(g)] => (a, f, None, g.clone()),
        _ => return refuse("not a formula of SdL"),
    };
    let changed = written(program);
    if level.is_some_and(|l| l.any_free(&mut |x| changed.contains(x))) {
        return refuse("the program does not change the level of a probability");
    }
    let reduced = r.by_advice("budget", formula, &mut |r, advice| {
        let [Text(b)] = advice else { return refuse("a budget is a name") };
        let bound = Bound { measured, level, budget: name(b)? };
        r.visit(formula)?;
        if names(formula).contains(&bound.budget) {
            return Err(Reason::NotFresh(bound.budget));
        }
        let kept = naming(&bound.budget, &first, &bound.program(r, program, &bound.at_the_end())?)?;
        Ok(level.map_or(kept.clone(), |l| l.compare_zero(Gt).and(&kept)))
    });
    reduced.map(or_false)
}

impl Bound<'_> {
    fn b(&self) -> Term {
        Term::var(&self.budget)
    }

    /// `f < value` or `f <= value`.
    fn measured_is(&self, relation: Relation, value: &Term) -> Formula {
        let below = |f| Term::natural(f).compare(relation, value);
        match self.measured {
            Field::Term(f) => f.compare(relation, value),
            Field::Formula(p) => below(0).and(&p.implies(&below(1))),
            _ => Formula::truth(false),
        }
    }

    /// A condition on `f`; for a probability, a budget that has reached the level does as well.
    fn covered(&self, condition: Formula) -> Formula {
        let Some(level) = self.level else { return condition };
        self.b().compare_zero(Ge).and(&condition.or(&self.b().compare(Ge, level)))
    }

    fn at_the_end(&self) -> Formula {
        self.covered(
            self.level.map_or(self.measured_is(Le, &self.b()), |l| self.measured_is(Lt, l)),
        )
    }

    /// Among infinitely many states the supremum need not be attained, so `f < l` is not enough.
    fn on_the_way(&self) -> Formula {
        self.covered(self.measured_is(Le, &self.b()))
    }

    fn with_budget(&self, value: &Term, then: &Formula) -> Formula {
        Formula::boxed(&Program::new(P::Assign(self.budget.clone(), value.clone())), then)
    }

    /// A condition under which the budget pays for the program and leaves `rest` true.
    fn program(&self, r: &mut Reduction, program: &Field, rest: &Formula) -> Reduced {
        let reduced = match (parts(program).as_slice(), program) {
            ([Word("assign" | "assign_any"), ..], Field::Program(a)) => Formula::boxed(a, rest),
            ([Word("test"), Field::Formula(q)], _) => {
                q.implies(rest).and(&q.or(&self.b().compare_zero(Ge)))
            }
            ([Word("sequence"), a, b], _) => {
                let later = self.program(r, b, rest)?;
                self.program(r, a, &later)?
            }
            ([Word("choice"), a, b], _) => {
                self.program(r, a, rest)?.and(&self.program(r, b, rest)?)
            }
            ([Word("loop"), body], _) => {
                or_false(r.by_advice("invariant", program, &mut |r, advice| {
                    let [Field::Formula(j)] = advice else {
                        return refuse("an invariant is one formula");
                    };
                    r.visit(body)?;
                    let mut changed = written(body);
                    changed.extend(self.level.map(|_| self.budget.clone()));
                    let step = self.program(r, body, j)?;
                    r.induction(&changed, j, &step, rest)
                })?)
            }
            ([Word("mix"), Field::Term(v), a, Field::Term(w), b], _) => {
                let branches = [self.program(r, a, rest)?, self.program(r, b, rest)?];
                self.mix(r, program, [v, w], branches)?
            }
            ([Word("uniform"), Text(x)], _) => self.uniform(r, program, &name(x)?, rest)?,
            ([Word("sde"), List(increments), Field::Formula(q)], _) => {
                self.flow(r, program, &Diffusion::read(increments)?, q, rest)?
            }
            _ => return refuse("not a program of SdL"),
        };
        r.admitted(reduced)
    }

    /// The weights are nonnegative and add up to 1. The branches' budgets average to at most `b`.
    fn mix(
        &self,
        r: &mut Reduction,
        key: &Field,
        [v, w]: [&Term; 2],
        [p, q]: [Formula; 2],
    ) -> Reduced {
        let weights = v
            .compare_zero(Ge)
            .and(&w.compare_zero(Ge))
            .and(&v.plus(w).compare(Eq, &Term::natural(1)));
        if self.level.is_none() {
            return Ok(weights.and(&p.and(&q)));
        }
        let shared = r.by_advice("shares", key, &mut |_, advice| {
            let [Field::Term(c), Field::Term(d)] = advice else {
                return refuse("shares are two terms");
            };
            let fair = v.times(c).plus(&w.times(d)).compare(Le, &self.b());
            Ok(fair.and(&self.with_budget(c, &p).and(&self.with_budget(d, &q))))
        })?;
        Ok(weights.and(&or_false(shared)))
    }

    /// `x` is uniform on [0, 1]. Each piece gives its upper end, which is free of `x`, and a
    /// polynomial in `x` whose derivative is the budget inside it. The integral is at most `b`.
    fn uniform(&self, r: &mut Reduction, key: &Field, x: &Name, rest: &Formula) -> Reduced {
        let (point, one) = (Term::var(x), Term::natural(1));
        let between = |low: &Term, relation, high: &Term, then: &Formula| {
            Formula::forall(
                x,
                &low.compare(relation, &point).and(&point.compare(relation, high)).implies(then),
            )
        };
        if self.level.is_none() {
            return Ok(between(&Term::natural(0), Le, &one, rest));
        }
        let paid = r.by_advice("integral", key, &mut |r, advice| {
            let [List(pieces)] = advice else { return refuse("an integral is a list of terms") };
            let (mut low, mut total, mut all) =
                (Term::natural(0), Term::natural(0), Formula::truth(true));
            for piece in terms(pieces)?.chunks(2) {
                let [high, primitive] = piece else {
                    return refuse("a piece is an end and a primitive");
                };
                if high.mentions(x) {
                    return Err(Reason::NotFresh(x.clone()));
                }
                let inside =
                    self.with_budget(&polynomial_derivative(primitive, x, r.budget)?, rest);
                all = r.admitted(
                    low.compare(Le, high).and(&between(&low, Lt, high, &inside)).and(&all),
                )?;
                total = total
                    .plus(&primitive.substitute(x, high).minus(&primitive.substitute(x, &low)));
                low = high.clone();
            }
            Ok(low.compare(Eq, &one).and(&total.compare(Le, &self.b())).and(&all))
        });
        paid.map(or_false)
    }

    /// A flow stops when it leaves `Q`: at once, or on the boundary. For a probability the budget
    /// on the way is a potential `V` with `V <= b` now and generator `L V <= 0` on `Q`. The
    /// coefficients and `V` are polynomials in the evolving variables, and `Q` is bounded in them.
    fn flow(
        &self,
        r: &mut Reduction,
        key: &Field,
        diffusion: &Diffusion,
        q: &Formula,
        rest: &Formula,
    ) -> Reduced {
        let q = &r.admitted(q.clone())?;
        let everywhere = |p: &Formula| for_all(diffusion.drift.iter().map(|(x, _)| x), p);
        for (_, coefficient) in diffusion.drift.iter().chain(diffusion.noises.values().flatten()) {
            r.smooth_rate(coefficient, &diffusion.drift)?;
        }
        let passing = self.on_the_way().and(&diffusion.closure(q, false, r)?.implies(rest));
        let inside = diffusion.closure(q, true, r)?;
        let moving = match self.level {
            None => everywhere(&inside.implies(&passing)),
            Some(_) => or_false(r.by_advice("potential", key, &mut |r, advice| {
                let [Field::Term(v), Field::Term(radius)] = advice else {
                    return refuse("a potential is two terms");
                };
                if radius.any_free(&mut |x| diffusion.evolves(x)) {
                    return refuse("the radius of a domain does not evolve");
                }
                let squares = diffusion.drift.iter().map(|(x, _)| Term::var(x).power(2));
                let norm = squares.fold(Term::natural(0), |sum, square| sum.plus(&square));
                let steady = diffusion
                    .twice_generator(v, r)?
                    .compare_zero(Le)
                    .and(&norm.compare(Le, radius));
                let always =
                    q.implies(&steady).and(&inside.implies(&self.with_budget(v, &passing)));
                Ok(v.compare(Le, &self.b()).and(&everywhere(&always)))
            })?),
        };
        Ok(q.implies(&moving).and(&q.or(&self.on_the_way().and(rest))))
    }
}
