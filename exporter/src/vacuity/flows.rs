//! What an ODE's text says about how long it can run.

use dlcert_algebra::rebuild::operands;
use dlcert_algebra::shape::{conjunction, conjuncts};
use dlcert_algebra::{Atoms, MILLISECOND, Meter, Rational, rational_term};
use dlcheck::rules::functions::slope;
use dlcheck::syntax::{
    Builtin, Equations, Formula, FormulaKind as F, Name, Program, ProgramForm as P, Relation, Term,
    TermKind as T,
};
use std::time::Duration;

#[derive(Clone, Copy)]
pub(super) struct Flow<'a> {
    pub equations: &'a Equations,
    pub domain: &'a Formula,
}

impl<'a> Flow<'a> {
    pub fn of(program: &'a Program) -> Option<Flow<'a>> {
        let P::Ode(equations, domain) = program.form() else { return None };
        Some(Flow { equations, domain })
    }

    /// The same ODE with one more variable, which measures time.
    pub fn timed(self, clock: &Name) -> Program {
        let equations = self.equations.iter().cloned().chain([(clock.clone(), Term::natural(1))]);
        Program::new(P::Ode(equations.collect(), self.domain.clone()))
    }

    /// Each conjunct of the domain that bounds a clock, with the time that it leaves.
    pub fn time_limits(self) -> Vec<(Formula, Term)> {
        let limit = |conjunct: Formula| {
            let F::Compare(relation, a, b) = conjunct.kind() else { return None };
            let slack = slack(*relation, a, b)?;
            let left = match -self.rate(&slack)? {
                speed if speed == Rational::ONE => slack,
                speed if speed > Rational::ZERO => slack.over(&rational_term(&speed)),
                _ => return None,
            };
            Some((conjunct, left))
        };
        conjuncts(self.domain).into_iter().filter_map(limit).collect()
    }

    /// A condition under which the ODE runs for some positive time: its right-hand side is
    /// continuous nearby, and the domain cannot be left at once.
    pub fn inside(self) -> Formula {
        let mut parts: Vec<_> = self.equations.iter().map(|(_, e)| self.continuity(e)).collect();
        parts.retain(|part| *part != Formula::truth(true));
        parts.push(self.lasting(self.domain, true));
        conjunction(&parts)
    }

    fn moves(self, name: &Name) -> bool {
        self.equations.iter().any(|(x, rate)| x == name && *rate != Term::natural(0))
    }

    fn changes(self, term: &Term) -> bool {
        term.any_free(&mut |x| self.moves(x))
    }

    /// The derivative of a linear combination of clocks and constants.
    fn rate(self, term: &Term) -> Option<Rational> {
        match term.kind() {
            _ if !self.changes(term) => Some(Rational::ZERO),
            T::Var(name) => number(&self.equations.iter().find(|(x, _)| x == name)?.1),
            T::Neg(a) => Some(-self.rate(a)?),
            T::Add(a, b) => Some(self.rate(a)? + self.rate(b)?),
            T::Sub(a, b) => Some(self.rate(a)? - self.rate(b)?),
            T::Mul(factor, a) | T::Mul(a, factor) if !self.changes(factor) => {
                Some(number(factor)? * self.rate(a)?)
            }
            _ => None,
        }
    }

    /// A condition under which the formula has the value `wanted`, now and for a while.
    fn lasting(self, formula: &Formula, wanted: bool) -> Formula {
        let join = |is_and: bool, p: Formula, q: Formula| if is_and { p.and(&q) } else { p.or(&q) };
        match formula.kind() {
            _ if !formula.any_free(&mut |x| self.moves(x)) => match wanted {
                true => formula.clone(),
                false => formula.negation(),
            },
            F::Not(p) => self.lasting(p, !wanted),
            F::And(p, q) => join(wanted, self.lasting(p, wanted), self.lasting(q, wanted)),
            F::Or(p, q) => join(!wanted, self.lasting(p, wanted), self.lasting(q, wanted)),
            F::Imply(p, q) => join(!wanted, self.lasting(p, !wanted), self.lasting(q, wanted)),
            F::Compare(relation, a, b) => {
                self.lasting_comparison(if wanted { *relation } else { relation.negated() }, a, b)
            }
            _ => Formula::truth(false),
        }
    }

    fn lasting_comparison(self, relation: Relation, a: &Term, b: &Term) -> Formula {
        if slack(relation, a, b)
            .and_then(|slack| self.rate(&slack))
            .is_some_and(|rate| rate >= Rational::ZERO)
        {
            return a.compare(relation, b);
        }
        let strict = match relation {
            Relation::Eq => return Formula::truth(false),
            Relation::Le => Relation::Lt,
            Relation::Ge => Relation::Gt,
            open => open,
        };
        match self.continuity(&a.minus(b)) {
            always if always == Formula::truth(true) => a.compare(strict, b),
            condition => condition.and(&a.compare(strict, b)),
        }
    }

    /// Where the term is continuous in the variables that move.
    fn continuity(self, term: &Term) -> Formula {
        let own = match term.kind() {
            _ if !self.changes(term) => return Formula::truth(true),
            _ if let Some((Builtin::Pow, [base, _])) = term.builtin() => {
                Some(base.compare_zero(Relation::Gt))
            }
            _ if let Some((f, [a])) = term.builtin() => slope(f, a).and_then(|(_, guard)| guard),
            T::Apply(..) => return Formula::truth(false),
            T::Div(_, divisor) if self.changes(divisor) => Some(divisor.compare_zero(Relation::Ne)),
            T::Root(base, _) => Some(base.compare_zero(Relation::Gt)),
            _ => None,
        };
        let inner = operands(term).into_iter().flat_map(|part| conjuncts(&self.continuity(part)));
        conjunction(&inner.chain(own).collect::<Vec<_>>())
    }
}

fn number(term: &Term) -> Option<Rational> {
    let meter = Meter::new(Duration::MAX, Default::default());
    meter.within(MILLISECOND, || Atoms::default().expand(term, &meter))?.as_constant()
}

/// The difference that an inequality keeps from being negative.
fn slack(relation: Relation, a: &Term, b: &Term) -> Option<Term> {
    match relation {
        Relation::Le | Relation::Lt => Some(b.minus(a)),
        Relation::Ge | Relation::Gt => Some(a.minus(b)),
        Relation::Eq | Relation::Ne => None,
    }
}

#[cfg(test)]
mod tests {
    use super::Flow;
    use dlcert_algebra::shape::modality;
    use dlcert_formats::parse_formula;

    #[test]
    fn the_inside_of_a_domain_leaves_out_all_that_could_stop_a_flow_at_once() {
        for (ode, inside, limits) in [
            ("x'=x^2", "true", ""),
            ("x'=-x, t'=1 & x >= 0 & 0 <= t & t <= T", "x > 0 & 0 <= t & t < T", "T - t"),
            ("x'=-1, m'=0 & x - 2 > y & m = 1", "x - 2 > y & m = 1", "x - 2 - y"),
            ("t'=0.5 & 4*t <= 3 & t >= 0", "4*t < 3 & t >= 0", "(3 - 4*t)/2"),
            ("x'=y, y'=-x & x^2 + y^2 = 1", "false", ""),
            ("x'=y & !(x < 0 | (x > 1 -> y = 0))", "x > 0 & x > 1 & !(y = 0)", ""),
            ("x'=1/x + 1/y & x^(1/2) != 1", "x != 0 & x > 0 & x^(1/2) != 1", ""),
            ("x'=\\sin(\\ln(x)) & \\exp(x) <= 2", "x > 0 & \\exp(x) < 2", ""),
            ("x'=f(x) & p(x) & p(y)", "false & false & p(y)", ""),
            ("x'=2 & \\forall y x <= y^2", "false", ""),
        ] {
            let formula = parse_formula(&format!("[{{{ode}}}]true")).unwrap();
            let flow = Flow::of(modality(&formula).unwrap().0).unwrap();
            assert_eq!(flow.inside(), parse_formula(inside).unwrap(), "{ode}: {}", flow.inside());
            let found: String = flow.time_limits().iter().map(|(_, t)| t.to_string()).collect();
            assert_eq!(found, limits);
        }
    }
}
