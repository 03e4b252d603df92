//! Substitution, swapping two names, and replacing a subformula. None of them can fail.

use super::{
    Formula, FormulaKind as F, Name, Program, ProgramForm as P, Term, TermKind as T, Variables,
};

type Map<'a, N> = &'a dyn Fn(&N) -> N;

fn swap_name(name: &Name, x: &Name, y: &Name) -> Name {
    match name {
        _ if name == x => y.clone(),
        _ if name == y => x.clone(),
        _ => name.clone(),
    }
}

impl Term {
    /// The term with each variable replaced, all at once, by its value where it has one.
    pub fn map_variables(&self, value: &dyn Fn(&Name) -> Option<Term>) -> Term {
        let map = |a: &Term| a.map_variables(value);
        self.rebuilt(match self.kind() {
            T::Var(x) => return value(x).unwrap_or_else(|| self.clone()),
            T::Num(_) => return self.clone(),
            T::Neg(a) => T::Neg(map(a)),
            T::Add(a, b) => T::Add(map(a), map(b)),
            T::Sub(a, b) => T::Sub(map(a), map(b)),
            T::Mul(a, b) => T::Mul(map(a), map(b)),
            T::Div(a, b) => T::Div(map(a), map(b)),
            T::Pow(a, n) => T::Pow(map(a), *n),
            T::Root(a, n) => T::Root(map(a), *n),
            T::Abs(a) => T::Abs(map(a)),
            T::Min(a, b) => T::Min(map(a), map(b)),
            T::Max(a, b) => T::Max(map(a), map(b)),
            T::Apply(f, args) => T::Apply(f.clone(), args.iter().map(map).collect()),
        })
    }

    pub fn substitute(&self, x: &Name, value: &Term) -> Term {
        self.map_variables(&|name| (name == x).then(|| value.clone()))
    }

    pub fn swap(&self, x: &Name, y: &Name) -> Term {
        self.map_variables(&|z| (z == x || z == y).then(|| Term::var(&swap_name(z, x, y))))
    }
}

impl Formula {
    /// Maps the direct subformulas and terms, and leaves bound names and programs as they are.
    pub(crate) fn map_parts(&self, term: Map<Term>, part: Map<Formula>) -> Formula {
        self.rebuilt(match self.kind() {
            F::True | F::False => return self.clone(),
            F::Compare(relation, a, b) => F::Compare(*relation, term(a), term(b)),
            F::Predicate(p, args) => F::Predicate(p.clone(), args.iter().map(term).collect()),
            F::Not(p) => F::Not(part(p)),
            F::And(p, q) => F::And(part(p), part(q)),
            F::Or(p, q) => F::Or(part(p), part(q)),
            F::Imply(p, q) => F::Imply(part(p), part(q)),
            F::Equiv(p, q) => F::Equiv(part(p), part(q)),
            F::Forall(x, p) => F::Forall(x.clone(), part(p)),
            F::Exists(x, p) => F::Exists(x.clone(), part(p)),
            F::Box(a, p) => F::Box(a.clone(), part(p)),
            F::Diamond(a, p) => F::Diamond(a.clone(), part(p)),
        })
    }

    /// A formula equivalent to `[x:=value;]self`. The assignment itself stays in front of any
    /// modality, and of any quantifier that would capture a variable of `value`.
    pub fn substitute(&self, x: &Name, value: &Term) -> Formula {
        self.substitute_reading(x, value, &value.variables())
    }

    fn substitute_reading(&self, x: &Name, value: &Term, read: &Variables) -> Formula {
        let blocked = match self.kind() {
            F::Forall(bound, _) | F::Exists(bound, _) => bound == x || read.contains(bound),
            F::Box(..) | F::Diamond(..) => true,
            _ => false,
        };
        if !blocked {
            self.map_parts(&|a| a.substitute(x, value), &|p| p.substitute_reading(x, value, read))
        } else if self.mentions(x) {
            Formula::boxed(&Program::new(P::Assign(x.clone(), value.clone())), self)
        } else {
            self.clone()
        }
    }

    /// Exchanges two names everywhere, bound or free.
    pub fn swap(&self, x: &Name, y: &Name) -> Formula {
        self.rebuilt(match self.kind() {
            F::Forall(bound, p) => F::Forall(swap_name(bound, x, y), p.swap(x, y)),
            F::Exists(bound, p) => F::Exists(swap_name(bound, x, y), p.swap(x, y)),
            F::Box(a, p) => F::Box(a.swap(x, y), p.swap(x, y)),
            F::Diamond(a, p) => F::Diamond(a.swap(x, y), p.swap(x, y)),
            _ => return self.map_parts(&|a| a.swap(x, y), &|p| p.swap(x, y)),
        })
    }

    /// Replaces every occurrence of `old` that is not inside a program.
    pub fn replace(&self, old: &Formula, new: &Formula) -> Formula {
        let inside = || self.map_parts(&Term::clone, &|p| p.replace(old, new));
        if self == old { new.clone() } else { inside() }
    }
}

impl Program {
    pub fn swap(&self, x: &Name, y: &Name) -> Program {
        self.rebuilt(match self.form() {
            P::Assign(name, e) => P::Assign(swap_name(name, x, y), e.swap(x, y)),
            P::AssignAny(name) => P::AssignAny(swap_name(name, x, y)),
            P::Test(p) => P::Test(p.swap(x, y)),
            P::Ode(equations, domain) => {
                let swapped = equations.iter().map(|(z, e)| (swap_name(z, x, y), e.swap(x, y)));
                P::Ode(swapped.collect(), domain.swap(x, y))
            }
            P::Sequence(a, b) => P::Sequence(a.swap(x, y), b.swap(x, y)),
            P::Choice(a, b) => P::Choice(a.swap(x, y), b.swap(x, y)),
            P::Loop(a) => P::Loop(a.swap(x, y)),
            P::Dual(a) => P::Dual(a.swap(x, y)),
            P::Call(_) => return self.clone(),
        })
    }
}
