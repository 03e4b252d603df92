//! Meanings for undefined symbols: a function is a polynomial, and a predicate says that one is not
//! negative.

use super::point::{power, sum_of_multiples};
use dlcert_algebra::rebuild::Rebuild;
use dlcert_algebra::shape::{distinct, names};
use dlcert_goal::unused_name;
use dlcheck::syntax::Relation::{Eq, Ge};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Term, TermKind as T};

#[derive(Clone, PartialEq, Eq, Hash)]
struct Symbol {
    name: Name,
    arity: usize,
    is_predicate: bool,
}

/// A coefficient, the position of an argument, and its exponent.
type Summand = (Term, usize, u32);

pub(super) struct Meanings(Vec<(Symbol, Vec<Summand>)>);

impl Meanings {
    /// With a new variable for each coefficient. `None` if some symbol may not be given a meaning.
    pub fn open(formula: &Formula, degree: u32) -> Option<Meanings> {
        let (mut symbols, mut taken) = (Symbols::default(), names(formula));
        symbols.formula(formula);
        let mut coefficient = || {
            let name = unused_name("coefficient", |name| taken.contains(name));
            taken.insert(name.clone());
            Term::var(&name)
        };
        let open = distinct(symbols.0).into_iter().map(|symbol| {
            let powers = (1..=degree).rev().flat_map(|n| (0..symbol.arity).map(move |at| (at, n)));
            let summands = powers.chain([(0, 0)]).map(|(at, n)| (coefficient(), at, n)).collect();
            symbol.name.is_plain().then_some((symbol, summands))
        });
        open.collect::<Option<_>>().map(Meanings)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// A coefficient that has no value is free to be zero.
    pub fn with_values(&self, values: &[(Name, Term)]) -> Meanings {
        let value = |x: &Name| {
            let found = values.iter().find(|(name, _)| name == x);
            Some(found.map_or(Term::natural(0), |(_, value)| value.clone()))
        };
        let fixed = |(c, at, n): &Summand| (c.map_variables(&value), *at, *n);
        Meanings(
            self.0.iter().map(|(it, all)| (it.clone(), all.iter().map(fixed).collect())).collect(),
        )
    }

    pub fn put_into(&self, formula: &Formula) -> Formula {
        Interpreting(self).formula(formula)
    }

    /// `\forall x1 ... f(x1, ...) = e` and `\forall x1 ... (p(x1, ...) <-> e >= 0)`.
    pub fn equations(&self) -> Vec<Formula> {
        let equation = |(symbol, summands): &(Symbol, Vec<Summand>)| {
            let spelt = |at| if symbol.arity == 1 { "x".into() } else { format!("x{at}") };
            let names: Vec<Name> =
                (1..=symbol.arity).filter_map(|at| Name::new(&spelt(at))).collect();
            let (name, arguments) =
                (symbol.name.clone(), Vec::from_iter(names.iter().map(Term::var)));
            let value = polynomial(summands, &arguments);
            let body = match symbol.is_predicate {
                true => Formula::new(F::Predicate(name, arguments)).iff(&value.compare_zero(Ge)),
                false => Term::new(T::Apply(name, arguments)).compare(Eq, &value),
            };
            names.iter().rfold(body, |body, x| Formula::forall(x, &body))
        };
        self.0.iter().map(equation).collect()
    }

    fn value(&self, name: &Name, arguments: &[Term], is_predicate: bool) -> Option<Term> {
        let wanted = Symbol { name: name.clone(), arity: arguments.len(), is_predicate };
        let (_, summands) = self.0.iter().find(|(symbol, _)| *symbol == wanted)?;
        Some(polynomial(summands, arguments))
    }
}

fn polynomial(summands: &[Summand], arguments: &[Term]) -> Term {
    let base = |at: usize, n| power(arguments.get(at)?, n);
    sum_of_multiples(summands.iter().map(|(c, at, n)| (c.clone(), base(*at, *n))))
}

struct Interpreting<'m>(&'m Meanings);

impl Rebuild for Interpreting<'_> {
    fn term(&mut self, term: &Term) -> Term {
        let term = self.term_parts(term);
        let T::Apply(f, arguments) = term.kind() else { return term };
        self.0.value(f, arguments, false).unwrap_or(term)
    }

    fn formula(&mut self, formula: &Formula) -> Formula {
        let formula = self.formula_parts(formula);
        let F::Predicate(p, arguments) = formula.kind() else { return formula };
        self.0.value(p, arguments, true).map_or(formula, |value| value.compare_zero(Ge))
    }
}

/// Collects the undefined symbols.
#[derive(Default)]
struct Symbols(Vec<Symbol>);

impl Rebuild for Symbols {
    fn term(&mut self, term: &Term) -> Term {
        if let (T::Apply(f, arguments), None) = (term.kind(), term.builtin()) {
            self.0.push(Symbol { name: f.clone(), arity: arguments.len(), is_predicate: false });
        }
        self.term_parts(term)
    }

    fn formula(&mut self, formula: &Formula) -> Formula {
        if let F::Predicate(p, arguments) = formula.kind() {
            self.0.push(Symbol { name: p.clone(), arity: arguments.len(), is_predicate: true });
        }
        self.formula_parts(formula)
    }
}
