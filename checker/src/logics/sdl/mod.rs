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

pub mod diffusion;
mod lower;

use super::grammar::{Production, Sort, production};
use super::reduction::{Reduction, for_all, naming, or_false, written};
use super::tree::{any_part, names, parts, uses};
use super::{Reduced, refuse};
use crate::Reason;
use crate::record::Field::{self, List, Text, Word};
use crate::rules::derivative::polynomial_derivative;
use crate::syntax::Relation::{self, Eq, Ge, Gt, Le, Lt};
use crate::syntax::read::{name, terms};
use crate::syntax::{Formula, Name, Program, ProgramForm as P, Term, TermKind as T, Variables};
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
    production(Sort::Formula, "probability_at_least", "\\Pr(<%P0>%O >= %t) >= %t"),
    production(Sort::Quantity, "weighted", "%O + (%t)*\\sup(<%P0>%O)"),
    production(Sort::Advice, "split", "%F0 has the inner bound %t"),
    production(Sort::Advice, "estimate", "%F0 fails by the estimate %t"),
    production(Sort::Advice, "exceed", "%F0 fails at the level %n = %t, with probability %t"),
    production(Sort::Advice, "supermartingale", "%P0 has the potential %t, of slope %t"),
    production(Sort::Advice, "rounds", "%P0 keeps %f0, and gains %t"),
    production(Sort::Advice, "escape", "%P0 has the potential %t, the clock %t, the radius %t"),
];

/// What is measured, and the name of the budget.
#[derive(Clone)]
struct Bound<'a> {
    /// A term, or a formula that stands for its indicator.
    measured: &'a Field<'a>,
    /// The level `l` of a probability; a pathwise bound has none.
    level: Option<&'a Term>,
    budget: Name,
    is_lower: bool,
    /// What the whole program writes.
    changed: &'a Variables,
}

pub fn bound(r: &mut Reduction, formula: &Field, record: &[Field], stronger: bool) -> Reduced {
    r.visit(formula)?;
    // Undefined symbols need not be measurable.
    let is_undefined =
        |it: &[Field]| matches!(it, [Word("apply"), Text(f), _] if !f.starts_with('\\'));
    if uses(formula, &["predicate", "box", "diamond", "ode"])
        || any_part(formula, &mut |_, it| is_undefined(it))
    {
        return refuse("\\Pr and \\sup hold no undefined symbol, modality or plain ODE");
    }
    let (program, measured, level, p) = match record {
        [_, a, f, Field::Term(l), Field::Term(p)] => (a, f, Some(l), p),
        [_, a, f, Field::Term(g)] => (a, f, None, g),
        _ => return refuse("not a formula of SdL"),
    };
    let changed = &written(program);
    if level.is_some_and(|l| l.any_free(&mut |x| changed.contains(x))) {
        return refuse("the program does not change the level of a probability");
    }
    let is_lower = (record[0] == Word("probability_at_least")) == stronger;
    let reduced = r.by_advice("budget", formula, &mut |r, advice| {
        let [Text(b)] = advice else { return refuse("a budget is a name") };
        let bound = Bound { measured, level, budget: name(b)?, is_lower, changed };
        r.visit(formula)?;
        let is_taken = |x: &Name| names(formula).contains(x);
        if is_taken(&bound.budget) {
            return Err(Reason::NotFresh(bound.budget));
        }
        if stronger {
            return bound.start(r, program, p);
        }
        // The bound fails if an estimate holds that lies strictly beyond it.
        let word = if level.is_some() { "estimate" } else { "exceed" };
        let denied = r.by_advice(word, formula, &mut |r, advice| match advice {
            [Field::Term(q)] => {
                Ok(q.compare(if is_lower { Gt } else { Lt }, p).and(&bound.start(r, program, q)?))
            }
            [Text(y), Field::Term(l), Field::Term(q)] if y != b && !is_taken(&name(y)?) => {
                let level = &Term::var(&name(y)?);
                let reached = Bound { level: Some(level), ..bound.clone() }.start(r, program, q)?;
                naming(&name(y)?, l, &level.compare(Gt, p).and(&q.compare_zero(Gt)).and(&reached))
            }
            _ => refuse("the name of a level is fresh"),
        });
        denied.map(or_false)
    });
    let reduced = if stronger { or_false(reduced?) } else { or_false(reduced?).negation() };
    // A probability is a number, so one symbol serves all bounds on it.
    let Some(l) = level.cloned().map(Field::Term) else { return Ok(reduced) };
    let key =
        [Word("probability"), program.clone(), measured.clone(), l, Field::Term(Term::natural(0))];
    let Some((symbol, arguments)) = r.symbol(&key)? else { return Ok(reduced) };
    let itself = Term::new(T::Apply(symbol, arguments))
        .compare(if is_lower == stronger { Ge } else { Le }, p);
    Ok(if stronger { itself.or(&reduced) } else { itself.and(&reduced) })
}

impl Bound<'_> {
    fn b(&self) -> Term {
        Term::var(&self.budget)
    }

    fn is_constant(&self, e: &Term) -> bool {
        !e.any_free(&mut |x| self.changed.contains(x) || *x == self.budget)
    }

    /// A condition under which `p` is a bound.
    fn start(&self, r: &mut Reduction, program: &Field, p: &Term) -> Reduced {
        let end = match self.level {
            Some(l) if self.is_lower => {
                self.settled_by(&self.measured_is(r, self.measured, Ge, l)?)
            }
            Some(l) => self.covered(self.measured_is(r, self.measured, Lt, l)?),
            None => self.measured_is(r, self.measured, Le, &self.b())?,
        };
        let kept = self.program(r, program, &end)?;
        match self.level.filter(|_| !self.is_lower) {
            Some(l) => Ok(l.compare_zero(Gt).and(&naming(&self.budget, &l.times(p), &kept)?)),
            None => naming(&self.budget, p, &kept),
        }
    }

    /// `f < value`, `f <= value` or `f >= value`. The advice bounds each supremum inside `f`.
    fn measured_is(
        &self,
        r: &mut Reduction,
        f: &Field,
        relation: Relation,
        value: &Term,
    ) -> Reduced {
        let with = |f| Term::natural(f).compare(relation, value);
        Ok(match (f, parts(f).as_slice()) {
            (Field::Term(f), _) => f.compare(relation, value),
            (Field::Formula(p), _) if relation == Ge => with(0).or(&p.and(&with(1))),
            (Field::Formula(p), _) => with(0).and(&p.implies(&with(1))),
            (_, [_, rest, Field::Term(k), a, g]) => {
                let Some(c) = terms(
                    &r.pieces(
                        "split",
                        &r.node(&[Word("supremum"), a.clone(), g.clone(), Field::Term(k.clone())])?,
                    )?
                    .concat(),
                )?
                .pop() else {
                    return Ok(Formula::truth(false));
                };
                let inner =
                    r.node(&[Word("supremum"), a.clone(), g.clone(), Field::Term(c.clone())])?;
                let inner = if relation == Ge {
                    r.formula(&inner, false)?.negation()
                } else {
                    r.formula(&inner, true)?
                };
                let rest = self.measured_is(r, rest, relation, &value.minus(&k.times(&c)))?;
                k.compare_zero(Gt).and(&rest).and(&inner)
            }
            _ => Formula::truth(false),
        })
    }

    /// A condition on `f`; for a probability, a budget that has reached the level does as well.
    fn covered(&self, condition: Formula) -> Formula {
        let Some(level) = self.level else { return condition };
        self.b().compare_zero(Ge).and(&condition.or(&self.b().compare(Ge, level)))
    }

    /// Among infinitely many states the supremum need not be attained, so `f < l` is not enough.
    /// But `f` comes close to `l` only if the budget does, where `f <= ceiling`.
    fn on_the_way(&self, r: &mut Reduction, ceiling: &Term) -> Reduced {
        Ok(self.covered(self.measured_is(r, self.measured, Le, ceiling)?))
    }

    /// What the budget must do on average: not rise, or for a claim not fall.
    fn is_fair(&self, average: &Term) -> Formula {
        average.compare(if self.is_lower { Ge } else { Le }, &self.b())
    }

    fn with_budget(&self, value: &Term, then: &Formula) -> Formula {
        Formula::boxed(&Program::new(P::Assign(self.budget.clone(), value.clone())), then)
    }

    /// A condition under which the budget pays for the program and leaves `rest` true.
    fn program(&self, r: &mut Reduction, program: &Field, rest: &Formula) -> Reduced {
        let reduced = match (parts(program).as_slice(), program) {
            ([Word("assign_any"), _], Field::Program(a)) if self.is_lower => {
                Formula::diamond(a, rest)
            }
            ([Word("test"), Field::Formula(q)], _)
                if self.is_lower
                    && let Some(l) = self.level =>
            {
                q.and(rest).or(&self.settled_by(&q.negation().and(&l.compare_zero(Le))))
            }
            ([Word("choice"), a, b], _) if self.is_lower => {
                self.program(r, a, rest)?.or(&self.program(r, b, rest)?)
            }
            ([Word("loop"), body], _) if self.is_lower => self.rounds(r, program, body, rest)?,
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
            let fair = self.is_fair(&v.times(c).plus(&w.times(d)));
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
            Ok(low.compare(Eq, &one).and(&self.is_fair(&total)).and(&all))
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
        for coefficient in diffusion.coefficients() {
            r.smooth_rate(coefficient, &diffusion.drift)?;
        }
        if self.is_lower {
            return self.escape(r, key, diffusion, q, rest);
        }
        let on_the_way = self.on_the_way(r, &self.b())?;
        let leaving = diffusion.closure(q, false, r)?.implies(rest);
        let passing = on_the_way.and(&leaving);
        let inside = diffusion.closure(q, true, r)?;
        let paid = |v: &Term, steady: &Formula, passing: &Formula| {
            let always = q.implies(steady).and(&inside.implies(&self.with_budget(v, passing)));
            v.compare(Le, &self.b()).and(&everywhere(&always))
        };
        let moving = match (self.level, r.pieces("supermartingale", key)?.concat().as_slice()) {
            (None, _) => everywhere(&inside.implies(&passing)),
            // A nonnegative local supermartingale is a supermartingale, so `Q` need not be bounded.
            (Some(l), [Field::Term(v), Field::Term(slope), ..]) if self.is_constant(slope) => {
                let near = self.on_the_way(r, &l.plus(&slope.times(&self.b().minus(l))))?;
                let steady = diffusion.twice_generator(v, r)?.compare_zero(Le);
                slope.compare_zero(Gt).and(&paid(v, &steady, &near.and(&leaving)))
            }
            _ => or_false(r.by_advice("potential", key, &mut |r, advice| {
                let [Field::Term(v), Field::Term(radius)] = advice else {
                    return refuse("a potential is two terms");
                };
                let bounded = diffusion.within(radius)?;
                Ok(paid(
                    v,
                    &diffusion.twice_generator(v, r)?.compare_zero(Le).and(&bounded),
                    &passing,
                ))
            })?),
        };
        Ok(q.implies(&moving).and(&q.or(&on_the_way.and(rest))))
    }
}
