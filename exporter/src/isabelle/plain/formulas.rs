//! Terms and formulas of dL as terms of HOL. `PlainMethod.thy` arrives at the same ones.

use super::hol::{Bound, EXISTS, FOR_ALL, Free, Hol};
use super::{Operators, Translator};
use crate::isabelle::operators::{self, ANY, ATOM, Infix, NEGATIVE, PREFIX, TIMES};
use dlcheck::record::Field;
use dlcheck::syntax::{Builtin, Formula, FormulaKind as F, Name, Term, TermKind as T};
use std::collections::BTreeMap;

pub(super) const DERIVATIVE: Infix = Infix::neither(" has_real_derivative", 50);

/// The values of the variables that have been bound or written so far.
#[derive(Clone, Default)]
pub(super) struct State(BTreeMap<Free, Hol>);

impl State {
    pub(super) fn get(&self, free: Free) -> Hol {
        self.0.get(&free).cloned().unwrap_or_else(|| Hol::free(free))
    }

    pub(super) fn value(&self, x: &Name) -> Hol {
        self.get(Free::Variable(x.clone()))
    }

    pub(super) fn with<'a>(&self, values: impl IntoIterator<Item = (&'a Name, Hol)>) -> State {
        let mut state = self.clone();
        state.0.extend(values.into_iter().map(|(x, value)| (Free::Variable(x.clone()), value)));
        state
    }

    pub(super) fn binding(&self, variables: &[Name], bound: &[Bound]) -> State {
        self.with(variables.iter().zip(bound.iter().map(Hol::bound)))
    }
}

fn call(function: &str, arguments: impl IntoIterator<Item = Hol>) -> Hol {
    Hol::word(function).applied(arguments)
}

/// `parameters` are always those of the definition in which the syntax stands. The result is `None`
/// if it would be too large.
impl Translator<'_> {
    pub(super) fn term(&mut self, e: &Term, parameters: &[Name], state: &State) -> Option<Hol> {
        self.spend()?;
        if let Some(usage) = self.definitions.usage(&Field::Term(e.clone()), parameters) {
            return self.used(usage, parameters, state);
        }
        let is_usual = self.operators == Operators::Usual;
        let open = || Hol::free(Free::Interpretation);
        let mut of = |e| self.term(e, parameters, state);
        Some(match e.kind() {
            T::Var(x) if parameters.contains(x) => state.get(Free::Parameter(x.clone())),
            T::Var(x) => state.value(x),
            T::Num(value) => Hol::word(value.as_str()),
            T::Neg(a) => of(a)?.affixed("- ", "", [NEGATIVE, NEGATIVE + 1]),
            T::Div(a, b) if !is_usual && !is_positive_whole(b) => {
                of(a)?.infix(TIMES, call("inverse_in", [open(), of(b)?]))
            }
            T::Pow(a, n) => of(a)?.infix(Infix::neither(" ^", 80), Hol::word(n)),
            T::Root(a, 2) if is_usual => call("sqrt", [of(a)?]),
            T::Root(a, n) if is_usual => call("root", [Hol::word(n), of(a)?]),
            T::Root(a, n) => call("root_in", [open(), Hol::word(n), of(a)?]),
            T::Abs(a) => call("abs", [of(a)?]),
            T::Min(a, b) => call("min", [of(a)?, of(b)?]),
            T::Max(a, b) => call("max", [of(a)?, of(b)?]),
            T::Apply(f, arguments) => {
                let values: Vec<Hol> = arguments.iter().map(of).collect::<Option<_>>()?;
                let stem = f.as_str().trim_start_matches('\\');
                match (e.builtin().map(|it| it.0), &values[..]) {
                    (None, _) => Hol::free(Free::Function(f.clone(), values.len())).applied(values),
                    (Some(Builtin::Ln | Builtin::Arcsin | Builtin::Pow), _) if !is_usual => {
                        let name = Hol::word(format!("(builtin ''{stem}'')"));
                        call("function_in", [open(), name, Hol::between("[", values, ",", "]")])
                    }
                    (Some(Builtin::Pow), [a, b]) => {
                        a.clone().infix(Infix::neither(" powr", 80), b.clone())
                    }
                    _ => call(stem, values),
                }
            }
            _ => {
                let (operator, [a, b]) = operators::arithmetic(e)?;
                of(a)?.infix(operator, of(b)?)
            }
        })
    }

    pub(super) fn terms(
        &mut self,
        terms: &[Term],
        parameters: &[Name],
        state: &State,
    ) -> Option<Vec<Hol>> {
        terms.iter().map(|e| self.term(e, parameters, state)).collect()
    }

    pub(super) fn formula(
        &mut self,
        p: &Formula,
        parameters: &[Name],
        state: &State,
    ) -> Option<Hol> {
        self.spend()?;
        if let Some(usage) = self.definitions.usage(&Field::Formula(p.clone()), parameters) {
            return self.used(usage, parameters, state);
        }
        Some(match p.kind() {
            F::True => Hol::word("True"),
            F::False => Hol::word("False"),
            F::Compare(relation, a, b) => {
                let (a, b) = (self.term(a, parameters, state)?, self.term(b, parameters, state)?);
                let is_typed = a.0.has_variable || b.0.has_variable;
                let b = if is_typed { b } else { b.affixed("(", " :: real)", [ATOM, ANY]) };
                a.infix(operators::comparison(*relation), b)
            }
            F::Predicate(name, arguments) => {
                predicate(name, self.terms(arguments, parameters, state)?)?
            }
            F::Not(p) => self.formula(p, parameters, state)?.affixed(r"\<not> ", "", [PREFIX; 2]),
            F::Forall(x, body) | F::Exists(x, body) => {
                let bound = self.bound(x.as_str(), true);
                let body =
                    self.formula(body, parameters, &state.with([(x, Hol::bound(&bound))]))?;
                let symbol = if matches!(p.kind(), F::Forall(..)) { FOR_ALL } else { EXISTS };
                body.quantified(symbol, vec![bound])
            }
            F::Box(a, post) | F::Diamond(a, post) => {
                let player = super::programs::Player::of(p);
                self.program(player, a, parameters, state, &|it, end| {
                    it.formula(post, parameters, end)
                })?
            }
            _ => {
                let (operator, [p, q]) = operators::connective(p)?;
                let p = self.formula(p, parameters, state)?;
                p.infix(operator, self.formula(q, parameters, state)?)
            }
        })
    }
}

fn is_positive_whole(e: &Term) -> bool {
    matches!(e.kind(), T::Num(value) if value.as_str() != "0" && !value.as_str().contains('.'))
}

fn predicate(name: &Name, arguments: Vec<Hol>) -> Option<Hol> {
    let Some(function) = name.as_str().strip_prefix(r"\differentiable_") else {
        return Some(Hol::free(Free::Predicate(name.clone(), arguments.len())).applied(arguments));
    };
    let (f, [a]) = (Name::new(function)?, &arguments[..]) else { return None };
    let slope = Hol::free(Free::Function(f.primed()?, 1)).applied([a.clone()]);
    let has_slope = Hol::free(Free::Function(f, 1)).infix(DERIVATIVE, slope);
    Some(has_slope.applied([call("at", [a.clone()])]))
}
