//! The record that stands for each piece of syntax, and so decides its hash.

use super::{
    Combination, FormulaKind as F, Name, ProgramForm as P, Term, TermKind as T, WitnessKind as W,
};
use crate::record::Field::{self, Formula, List, Program, Text, Witness, Word};
use crate::record::{Kind, Record};

fn name(name: &Name) -> Field<'_> {
    Text(name.as_str().into())
}

fn term(term: &Term) -> Field<'static> {
    Field::Term(term.clone())
}

fn terms(items: &[Term]) -> Field<'static> {
    List(items.iter().map(term).collect())
}

fn combination(parts: &Combination) -> Field<'_> {
    List(parts.iter().flat_map(|(factor, part)| [Field::text(factor), term(part)]).collect())
}

impl Kind for T {
    fn fields(&self) -> Vec<Field<'_>> {
        match self {
            T::Var(x) => vec![Word("var"), name(x)],
            T::Num(value) => vec![Word("num"), Text(value.as_str().into())],
            T::Neg(a) => vec![Word("neg"), term(a)],
            T::Add(a, b) => vec![Word("add"), term(a), term(b)],
            T::Sub(a, b) => vec![Word("sub"), term(a), term(b)],
            T::Mul(a, b) => vec![Word("mul"), term(a), term(b)],
            T::Div(a, b) => vec![Word("div"), term(a), term(b)],
            T::Pow(a, n) => vec![Word("pow"), term(a), Field::text(n)],
            T::Root(a, n) => vec![Word("root"), term(a), Field::text(n)],
            T::Abs(a) => vec![Word("abs"), term(a)],
            T::Min(a, b) => vec![Word("min"), term(a), term(b)],
            T::Max(a, b) => vec![Word("max"), term(a), term(b)],
            T::Apply(f, args) => {
                vec![Word("apply"), name(f), terms(args)]
            }
        }
    }
}

impl Kind for F {
    fn fields(&self) -> Vec<Field<'_>> {
        let formula = |p: &super::Formula| Formula(p.clone());
        match self {
            F::True => vec![Word("true")],
            F::False => vec![Word("false")],
            F::Compare(relation, a, b) => vec![Word(relation.symbol()), term(a), term(b)],
            F::Predicate(p, args) => {
                vec![Word("predicate"), name(p), terms(args)]
            }
            F::Not(p) => vec![Word("not"), formula(p)],
            F::And(p, q) => vec![Word("and"), formula(p), formula(q)],
            F::Or(p, q) => vec![Word("or"), formula(p), formula(q)],
            F::Imply(p, q) => vec![Word("imply"), formula(p), formula(q)],
            F::Equiv(p, q) => vec![Word("equiv"), formula(p), formula(q)],
            F::Forall(x, p) => vec![Word("forall"), name(x), formula(p)],
            F::Exists(x, p) => vec![Word("exists"), name(x), formula(p)],
            F::Box(a, p) => vec![Word("box"), Program(a.clone()), formula(p)],
            F::Diamond(a, p) => vec![Word("diamond"), Program(a.clone()), formula(p)],
        }
    }
}

impl Record for P {
    fn view(&self) -> crate::released::View {
        crate::released::view(self)
    }

    fn record(&self) -> Vec<Field<'_>> {
        let program = |a: &super::Program| Program(a.clone());
        match self {
            P::Assign(x, e) => vec![Word("assign"), name(x), term(e)],
            P::AssignAny(x) => vec![Word("assign_any"), name(x)],
            P::Test(p) => vec![Word("test"), Formula(p.clone())],
            P::Ode(equations, domain) => {
                let pairs = equations.iter().flat_map(|(x, e)| [name(x), term(e)]);
                vec![Word("ode"), List(pairs.collect()), Formula(domain.clone())]
            }
            P::Sequence(a, b) => vec![Word("sequence"), program(a), program(b)],
            P::Choice(a, b) => vec![Word("choice"), program(a), program(b)],
            P::Loop(a) => vec![Word("loop"), program(a)],
            P::Dual(a) => vec![Word("dual"), program(a)],
            P::Call(a) => vec![Word("call"), name(a)],
        }
    }
}

impl Kind for W {
    fn fields(&self) -> Vec<Field<'_>> {
        let list = |parts: &[super::Witness]| List(parts.iter().cloned().map(Witness).collect());
        match self {
            W::Hypothesis(signed) => {
                vec![Word("hypothesis"), Word(signed.side.word()), Formula(signed.formula.clone())]
            }
            W::Natural(value) => vec![Word("natural"), Field::text(value)],
            W::Square(base) => vec![Word("square"), combination(base)],
            W::Multiple(by, w) => vec![Word("multiple"), combination(by), Witness(w.clone())],
            W::Sum(parts) => vec![Word("sum"), list(parts)],
            W::Product(parts) => vec![Word("product"), list(parts)],
        }
    }
}
