//! A certificate's state fixes variables only, so undefined symbols are turned into variables.

use dlcert_algebra::rebuild::Rebuild;
use dlcert_algebra::shape::{conjunction, names};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Relation, Term, TermKind as T, Variables};

/// Each pair of applications of a symbol costs one condition.
const MOST_APPLICATIONS: usize = 24;

/// A formula whose every counterexample gives a meaning of the symbols, and a state, in which the
/// given one is false. `None` if it has no undefined symbols, or speaks of their derivatives, which
/// cannot be chosen freely.
///
/// Each application becomes a variable, and equal arguments must give equal values. A symbol that
/// occurs under a quantifier or a program, where its arguments vary, is taken to be constant.
pub(super) fn without_symbols(formula: &Formula) -> Option<Formula> {
    let mut uses = Uses::default();
    uses.formula(formula);
    if uses.all.is_empty() || !uses.all.iter().all(Name::is_plain) {
        return None;
    }
    let mut constant = uses.bound;
    let count = |symbol: &&Name| uses.all.iter().filter(|other| other == symbol).count();
    constant.extend(uses.all.iter().filter(|symbol| count(symbol) > MOST_APPLICATIONS).cloned());
    let mut values = Values { constant, taken: names(formula), known: Vec::new() };
    let plain = values.formula(formula);
    Some(values.congruence().implies(&plain))
}

/// The first of `stem_0`, `stem_1`, ... that is not taken, which it then is.
pub(super) fn fresh(stem: &str, taken: &mut Variables) -> Name {
    let mut candidates = (taken.len()..).filter_map(|index| Name::new(&format!("{stem}_{index}")));
    candidates.find(|name| taken.insert(name.clone())).expect("only finitely many are taken")
}

#[derive(Default)]
struct Uses {
    all: Vec<Name>,
    bound: Variables,
    binders: usize,
}

impl Uses {
    fn note(&mut self, symbol: &Name) {
        if self.binders > 0 {
            self.bound.insert(symbol.clone());
        }
        self.all.push(symbol.clone());
    }
}

impl Rebuild for Uses {
    fn term(&mut self, term: &Term) -> Term {
        if let (T::Apply(symbol, _), None) = (term.kind(), term.builtin()) {
            self.note(symbol);
        }
        self.term_parts(term)
    }

    fn formula(&mut self, formula: &Formula) -> Formula {
        if let F::Predicate(symbol, _) = formula.kind() {
            self.note(symbol);
        }
        let binds =
            matches!(formula.kind(), F::Forall(..) | F::Exists(..) | F::Box(..) | F::Diamond(..));
        self.binders += usize::from(binds);
        let same = self.formula_parts(formula);
        self.binders -= usize::from(binds);
        same
    }
}

struct Application {
    symbol: Name,
    arguments: Vec<Term>,
    value: Term,
}

struct Values {
    constant: Variables,
    taken: Variables,
    known: Vec<Application>,
}

impl Values {
    fn value(&mut self, symbol: &Name, arguments: &[Term]) -> Term {
        let arguments = if self.constant.contains(symbol) { vec![] } else { self.terms(arguments) };
        let is_same = |one: &&Application| one.symbol == *symbol && one.arguments == arguments;
        if let Some(known) = self.known.iter().find(is_same) {
            return known.value.clone();
        }
        let value = Term::var(&fresh("value", &mut self.taken));
        self.known.push(Application { symbol: symbol.clone(), arguments, value: value.clone() });
        value
    }

    fn congruence(&self) -> Formula {
        let equal = |(a, b): (&Term, &Term)| a.compare(Relation::Eq, b);
        let mut conditions = Vec::new();
        for (position, one) in self.known.iter().enumerate() {
            for other in self.known[..position].iter().filter(|other| other.symbol == one.symbol) {
                let same: Vec<_> = one.arguments.iter().zip(&other.arguments).map(equal).collect();
                conditions.push(conjunction(&same).implies(&equal((&one.value, &other.value))));
            }
        }
        conjunction(&conditions)
    }
}

impl Rebuild for Values {
    fn term(&mut self, term: &Term) -> Term {
        match term.kind() {
            T::Apply(symbol, arguments) if term.builtin().is_none() => {
                self.value(symbol, arguments)
            }
            _ => self.term_parts(term),
        }
    }

    fn formula(&mut self, formula: &Formula) -> Formula {
        match formula.kind() {
            F::Predicate(symbol, arguments) => {
                self.value(symbol, arguments).compare_zero(Relation::Gt)
            }
            _ => self.formula_parts(formula),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::without_symbols;
    use dlcert_formats::parse_formula;

    #[test]
    fn a_symbol_keeps_one_meaning() {
        for (formula, expected) in [
            ("x > 0", None),
            ("\\sin(x) > 2", None),
            ("f'(x) = 1 -> f(x) = 0", None),
            ("\\exp(f(x)) < 0", Some("true -> \\exp(value_1) < 0")),
            ("p(x) | !p(x)", Some("true -> value_1 > 0 | !(value_1 > 0)")),
            ("f(x) > f(y)", Some("(y = x -> value_3 = value_2) -> value_2 > value_3")),
            ("f(x) = 0 -> [x:=1;]f(x) = 0", Some("true -> value_1 = 0 -> [x:=1;](value_1 = 0)")),
        ] {
            let found = without_symbols(&parse_formula(formula).unwrap());
            assert_eq!(found, expected.map(|text| parse_formula(text).unwrap()), "{formula}");
        }
    }
}
