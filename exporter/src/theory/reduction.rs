//! Statements of DAL and dTL, and the advice that guides their reduction to dL.

use super::table::{Table, Value, pair};
use dlcheck::certificate::{Certificate, Statement};
use dlcheck::logics::{Logic, Tree, written};
use dlcheck::record::Field::{self, List, Text, Word};
use dlcheck::record::Kind;
use dlcheck::syntax::Name;

pub(crate) struct Reduction {
    pub(crate) statement: Value,
    /// Pairs of a program and a piece of advice for it.
    pub(crate) advice: Value,
}

impl Reduction {
    /// Whether the statement and its advice can be described here.
    pub(crate) fn covers(certificate: &Certificate) -> bool {
        matches!(&certificate.statement, Statement::Extended(p)
            if matches!(p.logic(), Logic::Dal | Logic::Dtl) && !p.has_later_records(&certificate.advice))
    }

    pub(crate) fn of(certificate: &Certificate, table: &mut Table) -> Option<Reduction> {
        match &certificate.statement {
            Statement::Extended(statement) if Reduction::covers(certificate) => {
                let advice = certificate.advice.iter().map(|tree| table.advice(tree)).collect();
                let statement = table.extended(statement.formula());
                Some(Reduction { statement, advice: Value::List(advice) })
            }
            _ => None,
        }
    }
}

impl Table {
    /// A formula or program in a place where one of DAL or dTL may stand.
    fn extended(&mut self, part: &Field) -> Value {
        match part {
            Field::Formula(p) => Value::Apply("Plain", vec![self.formula(p)]),
            Field::Program(a) => Value::Apply("Hybrid", vec![self.program(a)]),
            Field::Tree(tree) => {
                self.intern("extended", tree, |table| table.branch(&tree.kind().fields()))
            }
            name => self.plain(name),
        }
    }

    fn branch(&mut self, record: &[Field]) -> (&'static str, Vec<Value>) {
        let [Word(word), parts @ ..] = record else { unreachable!("a record starts with a word") };
        let constructor = match *word {
            "not" => "ExtNot",
            "and" => "ExtAnd",
            "or" => "ExtOr",
            "imply" => "ExtImply",
            "equiv" => "ExtEquiv",
            "forall" => "ExtForAll",
            "exists" => "ExtThereExists",
            "box" => "ExtBox",
            "diamond" => "ExtDiamond",
            "sequence" => "ExtSequence",
            "choice" => "ExtChoice",
            "loop" => "ExtLoop",
            "flow" => "Flow",
            "jump" => "Jump",
            "box_always" => "BoxAlways",
            "diamond_eventually" => "DiamondEventually",
            "box_eventually" => "BoxEventually",
            "diamond_always" => "DiamondAlways",
            _ => unreachable!("DAL and dTL have no formula or program {word}"),
        };
        let arguments = match parts {
            [inputs, List(pairs), condition] => {
                let join = |x, e| match *word {
                    "jump" => Value::Apply("Becomes", vec![x, e]),
                    _ => pair(x, e),
                };
                vec![self.plain(inputs), self.pairs(pairs, join), self.plain(condition)]
            }
            [a, p] if !constructor.starts_with("Ext") => vec![self.plain(a), self.extended(p)],
            _ => parts.iter().map(|part| self.extended(part)).collect(),
        };
        (constructor, arguments)
    }

    pub(crate) fn plain(&mut self, part: &Field) -> Value {
        match part {
            Field::Term(e) => self.term(e),
            Field::Formula(p) => self.formula(p),
            Field::Program(a) => self.program(a),
            Text(text) if let Some(name) = Name::new(text) => Value::Name(name),
            List(items) => Value::List(items.iter().map(|item| self.plain(item)).collect()),
            _ => unreachable!("the grammar allows only plain dL and names here"),
        }
    }

    fn pairs(&mut self, items: &[Field], join: impl Fn(Value, Value) -> Value) -> Value {
        let pairs = items.chunks(2).map(|two| join(self.plain(&two[0]), self.plain(&two[1])));
        Value::List(pairs.collect())
    }

    /// The checker looks inside the lists of advice only when it uses them. Others may be ill-formed.
    fn advice(&mut self, tree: &Tree) -> Value {
        let names_terms =
            |items: &[Field]| items.chunks(2).all(|two| matches!(two, [Text(_), Field::Term(_)]));
        let formulas_terms = |items: &[Field]| {
            items.chunks(2).all(|two| matches!(two, [Field::Formula(_), Field::Term(_)]))
        };
        let record = tree.kind().fields();
        let (constructor, arguments) = match &record[..] {
            [Word("invariant"), program, j] => {
                let variables = written(program).into_iter().map(Value::Name);
                ("Invariant", vec![Value::List(variables.collect()), self.plain(j)])
            }
            [Word("cuts"), _, List(old), List(cuts)]
                if names_terms(old) && formulas_terms(cuts) =>
            {
                ("Cuts", vec![self.pairs(old, pair), self.pairs(cuts, pair)])
            }
            [Word("steer"), _, List(choices)] if names_terms(choices) => {
                ("Steer", vec![self.pairs(choices, pair)])
            }
            [Word("variant"), _, List(choices), p, c, least] if names_terms(choices) => {
                let choices = self.pairs(choices, pair);
                ("Variant", vec![choices, self.plain(p), self.plain(c), self.plain(least)])
            }
            _ => ("Unread", Vec::new()),
        };
        pair(self.extended(&record[1]), Value::Apply(constructor, arguments))
    }
}
