//! A rule with its arguments, as a constructor of the libraries' type `rule`.

use super::table::{Table, Value, name, pair};
use dlcert_formats::rule_arguments;
use dlcheck::Rule;
use dlcheck::record::Field::{self, Formula, List, Term, Text, Witness, Word};
use dlcheck::sequent::Side;
use dlcheck::syntax::Name;
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

impl Table {
    /// A constructor takes the arguments of the certificate's record, in their order.
    pub(super) fn rule(&mut self, rule: &Rule) -> Value {
        let (fields, mut arguments) = (rule_arguments(rule), Vec::new());
        let mut rest = fields.as_slice();
        if let Rule::RealInduction(goal, chains) = rule {
            arguments.push(self.formula(goal));
            let lists =
                chains.iter().map(|it| pair(self.terms(&it.terms), self.terms(&it.cofactors)));
            arguments.push(Value::List(lists.collect()));
            rest = &[];
        }
        while !rest.is_empty() {
            let (value, length) = self.argument(rest);
            arguments.push(value);
            rest = &rest[length..];
        }
        Value::Apply(constructor(rule), arguments)
    }

    /// The first argument, and how many fields it takes.
    fn argument(&mut self, fields: &[Field]) -> (Value, usize) {
        let named = |text: &str| {
            Name::new(text).or_else(|| Name::with_prime(text)).expect("a rule's texts are names")
        };
        match fields {
            [Word("left"), Formula(p), ..] => (self.signed(&Side::Left.of(p)), 2),
            [Word("right"), Formula(p), ..] => (self.signed(&Side::Right.of(p)), 2),
            [Formula(p), ..] => (self.formula(p), 1),
            [Term(e), ..] => (self.term(e), 1),
            [Witness(witness), ..] => (self.witness(witness), 1),
            [Text(x), ..] => (name(&named(x)), 1),
            [List(pairs), ..] => {
                let equation = |pair: &[Field]| match pair {
                    [Text(x), Term(e)] => (named(x), e.clone()),
                    _ => unreachable!("a rule's list holds equations"),
                };
                (self.equations(&pairs.chunks(2).map(equation).collect()), 1)
            }
            _ => unreachable!("no rule takes such an argument"),
        }
    }
}

/// `ode_cut` is `OdeCut`.
fn constructor(rule: &Rule) -> &'static str {
    static KNOWN: Mutex<BTreeMap<&str, &str>> = Mutex::new(BTreeMap::new());
    // The libraries use `Assign` for the program.
    let name = if matches!(rule, Rule::Assign(..)) { "assignment" } else { rule.name() };
    let words = name.split('_').map(|word| word[..1].to_uppercase() + &word[1..]);
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    known.entry(name).or_insert_with(|| words.collect::<String>().leak())
}
