//! Syntax as applications of the libraries' constructors, with each distinct node stored once.

use dlcheck::Hash;
use dlcheck::logics::Part;
use dlcheck::record::{Extent, Node};
use dlcheck::sequent::{Side, Signed};
use dlcheck::syntax::{
    Combination, Decimal, Equations, Formula, FormulaKind as F, Name, Program, ProgramForm as P,
    Relation, Term, TermKind as T, Witness, WitnessKind as W,
};
use num_bigint::BigInt;
use std::collections::HashMap;

/// A node gets a name rather than make a printed expression nest deeper than this.
const DEEPEST_EXPRESSION: usize = 32;

pub(crate) enum Value {
    /// A constructor of the library, and its arguments.
    Apply(&'static str, Vec<Value>),
    /// A position in the [`Table`].
    Node(usize),
    /// Only ASCII letters, digits, `_`, `'` and a leading `\`.
    Name(Name),
    Decimal(Decimal),
    Exponent(u32),
    Integer(BigInt),
    List(Vec<Value>),
    Pair(Box<[Value; 2]>),
}

pub(crate) struct Entry {
    /// `term`, `formula`, `program`, `witness` or `extended`.
    pub(crate) sort: &'static str,
    pub(crate) value: Value,
    pub(crate) extent: Extent,
    /// Whether it is to be defined once and referred to by name, rather than written in place.
    pub(crate) named: bool,
    /// How deeply it nests, at most, when written in place.
    depth: usize,
}

/// Nodes, each after those that it refers to.
#[derive(Default)]
pub(crate) struct Table {
    pub(crate) entries: Vec<Entry>,
    positions: HashMap<Hash, usize>,
    /// The plain dL that stands directly in a node of another logic, by position.
    pub(super) sources: HashMap<usize, Part>,
}

pub(super) fn name(name: &Name) -> Value {
    Value::Name(name.clone())
}

pub(super) fn pair(first: Value, second: Value) -> Value {
    Value::Pair(Box::new([first, second]))
}

fn relation(relation: Relation) -> Value {
    Value::Apply(relation_constructor(relation), Vec::new())
}

pub(crate) fn relation_constructor(relation: Relation) -> &'static str {
    match relation {
        Relation::Eq => "Equal",
        Relation::Ne => "Unequal",
        Relation::Lt => "Less",
        Relation::Le => "LessEqual",
        Relation::Gt => "Greater",
        Relation::Ge => "GreaterEqual",
    }
}

impl Table {
    pub(super) fn intern<K>(
        &mut self,
        sort: &'static str,
        node: &Node<K>,
        describe: impl FnOnce(&mut Table) -> (&'static str, Vec<Value>),
    ) -> Value {
        if let Some(&position) = self.positions.get(node.hash()) {
            self.entries[position].named = true;
            return Value::Node(position);
        }
        let (constructor, arguments) = describe(self);
        let (value, extent) = (Value::Apply(constructor, arguments), node.extent());
        let depth = self.depth(&value);
        let named = depth >= DEEPEST_EXPRESSION;
        self.positions.insert(*node.hash(), self.entries.len());
        self.entries.push(Entry { sort, value, extent, named, depth });
        Value::Node(self.entries.len() - 1)
    }

    fn depth(&self, value: &Value) -> usize {
        let deepest = |parts: &[Value]| parts.iter().map(|part| self.depth(part)).max();
        match value {
            Value::Node(position) if !self.entries[*position].named => {
                self.entries[*position].depth
            }
            Value::Apply(_, parts) | Value::List(parts) => 1 + deepest(parts).unwrap_or(0),
            Value::Pair(parts) => 1 + deepest(&parts[..]).unwrap_or(0),
            _ => 0,
        }
    }

    pub(super) fn term(&mut self, term: &Term) -> Value {
        self.intern("term", term, |table| match term.kind() {
            T::Var(x) => ("Var", vec![name(x)]),
            T::Num(value) => ("Num", vec![Value::Decimal(value.clone())]),
            T::Neg(a) => ("Neg", vec![table.term(a)]),
            T::Add(a, b) => ("Add", vec![table.term(a), table.term(b)]),
            T::Sub(a, b) => ("Sub", vec![table.term(a), table.term(b)]),
            T::Mul(a, b) => ("Mul", vec![table.term(a), table.term(b)]),
            T::Div(a, b) => ("Div", vec![table.term(a), table.term(b)]),
            T::Pow(a, n) => ("Pow", vec![table.term(a), Value::Exponent(*n)]),
            T::Root(a, n) => ("Root", vec![table.term(a), Value::Exponent(*n)]),
            T::Abs(a) => ("Abs", vec![table.term(a)]),
            T::Min(a, b) => ("Min", vec![table.term(a), table.term(b)]),
            T::Max(a, b) => ("Max", vec![table.term(a), table.term(b)]),
            T::Apply(f, arguments) => ("Apply", vec![name(f), table.terms(arguments)]),
        })
    }

    pub(super) fn formula(&mut self, formula: &Formula) -> Value {
        self.intern("formula", formula, |table| match formula.kind() {
            F::True => ("Truth", vec![]),
            F::False => ("Falsity", vec![]),
            F::Compare(r, a, b) => ("Compare", vec![relation(*r), table.term(a), table.term(b)]),
            F::Predicate(p, arguments) => ("Predicate", vec![name(p), table.terms(arguments)]),
            F::Not(p) => ("Not", vec![table.formula(p)]),
            F::And(p, q) => ("And", vec![table.formula(p), table.formula(q)]),
            F::Or(p, q) => ("Or", vec![table.formula(p), table.formula(q)]),
            F::Imply(p, q) => ("Imply", vec![table.formula(p), table.formula(q)]),
            F::Equiv(p, q) => ("Equiv", vec![table.formula(p), table.formula(q)]),
            F::Forall(x, p) => ("ForAll", vec![name(x), table.formula(p)]),
            F::Exists(x, p) => ("ThereExists", vec![name(x), table.formula(p)]),
            F::Box(a, p) => ("Box", vec![table.program(a), table.formula(p)]),
            F::Diamond(a, p) => ("Diamond", vec![table.program(a), table.formula(p)]),
        })
    }

    pub(super) fn program(&mut self, program: &Program) -> Value {
        self.intern("program", program, |table| match program.form() {
            P::Assign(x, e) => ("Assign", vec![name(x), table.term(e)]),
            P::AssignAny(x) => ("AssignAny", vec![name(x)]),
            P::Test(p) => ("Test", vec![table.formula(p)]),
            P::Ode(system, domain) => ("Ode", vec![table.equations(system), table.formula(domain)]),
            P::Sequence(a, b) => ("Sequence", vec![table.program(a), table.program(b)]),
            P::Choice(a, b) => ("Choice", vec![table.program(a), table.program(b)]),
            P::Loop(a) => ("Loop", vec![table.program(a)]),
            P::Dual(a) => ("DualGame", vec![table.program(a)]),
            P::Call(called) => ("Call", vec![name(called)]),
            _ => unreachable!("no format has such a program"),
        })
    }

    pub(super) fn witness(&mut self, witness: &Witness) -> Value {
        self.intern("witness", witness, |table| match witness.kind() {
            W::Hypothesis(signed) => ("Assumption", vec![table.signed(signed)]),
            W::Natural(value) => ("Natural", vec![Value::Integer(value.clone().into())]),
            W::Square(base) => ("Square", vec![table.combination(base)]),
            W::Multiple(factor, equation) => {
                ("Multiple", vec![table.combination(factor), table.witness(equation)])
            }
            W::Sum(parts) => ("Sum", vec![table.witnesses(parts)]),
            W::Product(parts) => ("Product", vec![table.witnesses(parts)]),
        })
    }

    pub(super) fn signed(&mut self, signed: &Signed) -> Value {
        let side = if signed.side == Side::Left { "Left" } else { "Right" };
        pair(Value::Apply(side, Vec::new()), self.formula(&signed.formula))
    }

    pub(super) fn terms(&mut self, terms: &[Term]) -> Value {
        Value::List(terms.iter().map(|e| self.term(e)).collect())
    }

    pub(super) fn equations(&mut self, system: &Equations) -> Value {
        Value::List(system.iter().map(|(x, e)| pair(name(x), self.term(e))).collect())
    }

    fn witnesses(&mut self, parts: &[Witness]) -> Value {
        Value::List(parts.iter().map(|part| self.witness(part)).collect())
    }

    fn combination(&mut self, parts: &Combination) -> Value {
        let part =
            |(factor, e): &(BigInt, Term)| pair(Value::Integer(factor.clone()), self.term(e));
        Value::List(parts.iter().map(part).collect())
    }
}
