//! Statements of the other logics, and the advice that guides their reduction to dL.

use super::constructors::{self, Family};
use super::table::{Table, Value, pair};
use dlcheck::certificate::{Certificate, Statement};
use dlcheck::logics::{Logic, Tree};
use dlcheck::record::Field::{self, List, Text, Word};
use dlcheck::record::Kind;
use dlcheck::syntax::Name;

pub(crate) struct Reduction {
    pub(crate) logic: Logic,
    /// The statement or the advice has a record that format 2 adds.
    pub(crate) is_later: bool,
    /// Without the open goals at its front.
    pub(crate) statement: Value,
    pub(crate) advice: Value,
}

impl Reduction {
    /// The libraries' name for what the theorem about the statement has to assume: a lower bound
    /// through a stochastic flow needs that flow to have a solution.
    pub(crate) fn premise(certificate: &Certificate) -> Option<&'static str> {
        let escapes = |tree: &Tree| tree.kind().fields()[0] == Word("escape");
        certificate.advice.iter().any(escapes).then_some("flows_exist")
    }

    /// The libraries' type of a statement. Its validity is this with `_valid`.
    pub(crate) fn syntax(&self) -> &'static str {
        match self.logic {
            Logic::Qdl => "qdl",
            Logic::Sdl => "sdl",
            _ => "extended",
        }
    }

    pub(crate) fn of(certificate: &Certificate, table: &mut Table) -> Option<Reduction> {
        let Statement::Extended(stated) = &certificate.statement else { return None };
        let (_, stated) = stated.granted();
        let (logic, is_later) = (stated.logic(), stated.has_later_records(&certificate.advice));
        let family = constructors::family(logic);
        let advice = certificate.advice.iter().map(|tree| table.advice(family, tree)).collect();
        let statement = table.extended(family, stated.formula());
        Some(Reduction { logic, is_later, statement, advice: Value::List(advice) })
    }
}

impl Table {
    /// A formula or program in a place where one of the logic's own may stand.
    fn extended(&mut self, family: &Family, part: &Field) -> Value {
        match part {
            Field::Formula(_) => Value::Apply(family.plain[0], vec![self.plain(part)]),
            Field::Program(_) => Value::Apply(family.plain[1], vec![self.plain(part)]),
            Field::Tree(tree) => {
                self.intern("extended", tree, |table| table.branch(family, &tree.kind().fields()))
            }
            name => self.plain(name),
        }
    }

    fn branch(&mut self, family: &Family, record: &[Field]) -> (&'static str, Vec<Value>) {
        let [Word(word), parts @ ..] = record else { unreachable!("a record starts with a word") };
        // The library has one constructor for any number of bound variables.
        let parts = match (*word, parts) {
            ("update", _) => vec![List(Vec::new()), List(parts.to_vec())],
            ("update_all" | "evolve_all", [i, sort, rest @ ..]) => {
                [&[List(vec![i.clone(), sort.clone()])], rest].concat()
            }
            _ => parts.to_vec(),
        };
        let (constructor, slots) = family.constructor(word);
        let fields = slots.chars().zip(&parts).filter(|(slot, _)| *slot != 'K');
        (constructor, fields.map(|(slot, part)| self.slot(family, slot, part)).collect())
    }

    /// The checker looks inside the lists of advice only when it uses them. What is ill-formed in
    /// the others is left out.
    fn slot(&mut self, family: &Family, slot: char, part: &Field) -> Value {
        let items = match (slot, part) {
            ('O', Field::Term(_)) => return Value::Apply("Amount", vec![self.plain(part)]),
            ('O', Field::Formula(_)) => return Value::Apply("Indicator", vec![self.plain(part)]),
            ('F' | 'O', _) => return self.extended(family, part),
            (_, List(items)) => items,
            _ => return self.plain(part),
        };
        let mut values = Vec::new();
        for group in items.chunks(if "NTI".contains(slot) { 1 } else { 2 }) {
            values.push(match (slot, group) {
                ('I', [increment]) => self.extended(family, increment),
                ('N', [item @ Text(_)]) | ('T', [item @ Field::Term(_)]) => self.plain(item),
                ('D', [a @ Text(_), b @ Field::Term(_)])
                | ('C', [a @ Field::Formula(_), b @ Field::Term(_)])
                | ('t', [a @ Field::Term(_), b @ Field::Term(_)]) => {
                    pair(self.plain(a), self.plain(b))
                }
                (_, [a, b]) if let Some(join) = constructors::joining(slot) => {
                    Value::Apply(join, vec![self.plain(a), self.plain(b)])
                }
                _ => continue,
            });
        }
        Value::List(values)
    }

    pub(crate) fn plain(&mut self, part: &Field) -> Value {
        let (value, source) = match part {
            Field::Term(e) => (self.term(e), Field::Term(e.clone())),
            Field::Formula(p) => (self.formula(p), Field::Formula(p.clone())),
            Field::Program(a) => (self.program(a), Field::Program(a.clone())),
            Text(text) if let Some(name) = Name::new(text) => return Value::Name(name),
            List(items) => return Value::List(items.iter().map(|item| self.plain(item)).collect()),
            _ => unreachable!("the grammar allows only plain dL and names here"),
        };
        if let Value::Node(position) = value {
            self.sources.insert(position, source);
        }
        value
    }

    fn advice(&mut self, family: &Family, tree: &Tree) -> Value {
        let record = tree.kind().fields();
        let (constructor, arguments) = self.branch(family, &record);
        let advice = Value::Apply(constructor, arguments);
        let Some([formula, program]) = family.subjects else { return advice };
        let is_about_formula =
            matches!(record[0], Word(word) if constructors::is_about_formula(word));
        let key = self.extended(family, &record[1]);
        pair(Value::Apply(if is_about_formula { formula } else { program }, vec![key]), advice)
    }
}
