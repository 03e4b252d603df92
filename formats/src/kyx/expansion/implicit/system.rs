//! An initial value problem, and what it says of the functions that solve it.

use crate::kyx::library::{derivative, differentiable};
use crate::kyx::rewriting::in_sequence;
use crate::source::{Fault, Parsed};
use dlcheck::rules::functions::slope;
use dlcheck::syntax::Relation::{Eq, Gt, Ne};
use dlcheck::syntax::{Builtin, Formula, Name, Program, ProgramForm as P};
use dlcheck::syntax::{Term, TermKind as T, Variables};

const MOST_GUARDS: usize = 200;

pub struct Component {
    pub function: Name,
    /// Stands for the function's value in the ODE.
    pub variable: Name,
    pub start: Term,
    pub rate: Term,
}

pub struct System {
    pub components: Vec<Component>,
    pub time: Name,
    pub start: Term,
    /// One more variable, for the time that the ODE is to reach.
    pub argument: Name,
}

pub fn conjunction(all: Vec<Formula>) -> Option<Formula> {
    all.into_iter().rev().reduce(|rest, first| first.and(&rest))
}

impl System {
    /// The built-in functions that have this problem. Only total ones count: where two partial
    /// functions have no value they need not agree.
    pub fn builtins(&self) -> Option<Vec<Builtin>> {
        use Builtin::{Arctan, Cos, Exp, Sin, Tanh};
        let candidates: [&[Builtin]; 5] = [&[Exp], &[Tanh], &[Arctan], &[Sin, Cos], &[Cos, Sin]];
        let time = Term::var(&self.time);
        let solves = |functions: &&[Builtin]| {
            let pairs = || self.components.iter().zip(functions.iter());
            let value =
                |x: &Name| pairs().find(|(it, _)| it.variable == *x).map(|(_, f)| f.of(&[&time]));
            functions.len() == self.components.len()
                && pairs().all(|(it, f)| {
                    let rate = it.rate.map_variables(&value);
                    it.start == Term::natural(matches!(f, Exp | Cos).into())
                        && slope(*f, &time).is_some_and(|(own, _)| sorted(&own) == sorted(&rate))
                })
        };
        candidates
            .into_iter()
            .find(solves)
            .filter(|_| self.start == Term::natural(0))
            .map(Vec::from)
    }

    /// What holds of the functions exactly if they are as defined, and whether they are total.
    ///
    /// Where the right sides are locally Lipschitz the solution is unique, and lives on an open
    /// interval. If they are so everywhere and affine as well, that is the whole line.
    pub fn hypothesis(&self, at: usize, total: &Variables) -> Parsed<(Formula, bool)> {
        let mut guards = Vec::new();
        for component in &self.components {
            self.collect_guards(at, &component.rate, total, &mut guards)?;
        }
        let is_total =
            guards.is_empty() && self.components.iter().all(|it| self.is_affine(&it.rate));
        let (argument, domain) = (Term::var(&self.argument), conjunction(guards));
        let value =
            |it: &Component, at: &Term| Term::new(T::Apply(it.function.clone(), vec![at.clone()]));
        let at_argument = |x: &Name| match self.components.iter().find(|it| it.variable == *x) {
            Some(component) => Some(value(component, &argument)),
            None => (*x == self.time).then(|| argument.clone()),
        };
        let (mut facts, mut slopes) = (Vec::new(), Vec::new());
        for it in &self.components {
            facts.push(value(it, &self.start).compare(Eq, &it.start));
            slopes.push(differentiable(at, &it.function, &argument)?);
            let rate = it.rate.map_variables(&at_argument);
            slopes.push(derivative(at, &it.function, &argument)?.compare(Eq, &rate));
        }
        let slopes = conjunction(slopes).expect("a definition has a function");
        let arrived = Term::var(&self.time).compare(Eq, &argument);
        let everywhere = |p: &Formula| Formula::forall(&self.argument, p);
        let reached = Formula::diamond(&self.run(domain.clone()), &arrived);
        facts.push(everywhere(&if is_total { slopes } else { reached.implies(&slopes) }));
        // A solution may go on past the guards, and then it still gives the values.
        for it in self.components.iter().filter(|_| domain.is_some()) {
            let agrees = Term::var(&it.variable).compare(Eq, &value(it, &argument));
            let reaches = |p: &Formula| Formula::diamond(&self.run(None), p);
            facts.push(everywhere(&reaches(&arrived).implies(&reaches(&arrived.and(&agrees)))));
        }
        Ok((conjunction(facts).expect("a definition has a function"), is_total))
    }

    /// From the initial values, forwards or backwards.
    fn run(&self, domain: Option<Formula>) -> Program {
        let one = Term::natural(1);
        let all = self.components.iter().map(|it| (&it.variable, &it.start, &it.rate));
        let all: Vec<_> = all.chain([(&self.time, &self.start, &one)]).collect();
        let domain = domain.unwrap_or_else(|| Formula::truth(true));
        let flow = |signed: fn(&Term) -> Term| {
            let equations = all.iter().map(|(x, _, rate)| ((*x).clone(), signed(rate)));
            Program::new(P::Ode(equations.collect(), domain.clone()))
        };
        let starts = all.iter().map(|(x, start, _)| P::Assign((*x).clone(), (*start).clone()));
        in_sequence(starts.chain([P::Choice(flow(Term::clone), flow(Term::negative))]).collect())
    }

    fn has_function(&self, e: &Term) -> bool {
        e.any_free(&mut |x| self.components.iter().any(|it| it.variable == *x))
    }

    fn varies(&self, e: &Term) -> bool {
        self.has_function(e) || e.mentions(&self.time)
    }

    fn is_affine(&self, e: &Term) -> bool {
        match e.kind() {
            T::Var(_) => true,
            T::Neg(a) => self.is_affine(a),
            T::Add(a, b) | T::Sub(a, b) => self.is_affine(a) && self.is_affine(b),
            T::Mul(a, b) | T::Div(a, b) if !self.has_function(b) => self.is_affine(a),
            T::Mul(a, b) if !self.has_function(a) => self.is_affine(b),
            _ => !self.has_function(e),
        }
    }

    /// Conditions for an open set on which the term is locally Lipschitz.
    fn collect_guards(
        &self,
        at: usize,
        e: &Term,
        total: &Variables,
        guards: &mut Vec<Formula>,
    ) -> Parsed<()> {
        let (operands, guard) = match e.kind() {
            T::Var(_) | T::Num(_) => return Ok(()),
            _ if !self.varies(e) => return Ok(()),
            T::Neg(a) | T::Pow(a, _) | T::Abs(a) => (vec![a], None),
            T::Add(a, b) | T::Sub(a, b) | T::Mul(a, b) | T::Min(a, b) | T::Max(a, b) => {
                (vec![a, b], None)
            }
            T::Div(a, b) => (vec![a, b], self.varies(b).then(|| b.compare_zero(Ne))),
            T::Root(a, _) => (vec![a], Some(a.compare_zero(Gt))),
            _ if let Some((Builtin::Pow, [a, b])) = e.builtin() => {
                (vec![a, b], Some(a.compare_zero(Gt)))
            }
            _ if let Some((f, [a])) = e.builtin() => (vec![a], slope(f, a).and_then(|it| it.1)),
            T::Apply(f, arguments) if total.contains(f) => (arguments.iter().collect(), None),
            T::Apply(f, _) => {
                let what = format!("an implicit definition by `{f}`, which may not be continuous");
                return Err(Fault::unsupported(at, what));
            }
        };
        operands.into_iter().try_for_each(|it| self.collect_guards(at, it, total, guards))?;
        guards.extend(guard.filter(|it| !guards.contains(it)));
        if guards.len() > MOST_GUARDS {
            let what = format!("an implicit definition with over {MOST_GUARDS} divisors and roots");
            return Err(Fault::unsupported(at, what));
        }
        Ok(())
    }
}

/// The same term for `a+b` and `b+a`, and for `a*a` and `a^2`.
fn sorted(e: &Term) -> Term {
    match e.kind() {
        T::Add(a, b) => {
            let mut both = [sorted(a), sorted(b)];
            both.sort_by_key(|it| *it.hash().as_bytes());
            both[0].plus(&both[1])
        }
        T::Mul(a, b) if a == b => a.power(2),
        T::Sub(a, b) => sorted(a).minus(&sorted(b)),
        T::Div(a, b) => sorted(a).over(&sorted(b)),
        _ => e.clone(),
    }
}
