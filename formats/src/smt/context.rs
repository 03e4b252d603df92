//! What a script has declared and asserted, and the statement that this comes to.

use super::operators::{Meaning, Sort, all, arity};
use super::syntax::{Command, Expression};
use crate::source::{Fault, Parsed, shortened};
use dlcheck::syntax::{Formula, Name, Relation, Term, TermKind as T};
use std::collections::HashMap;
use std::rc::Rc;

pub(super) enum Global {
    Value(Meaning),
    Function(Rc<Function>),
}

/// A `define-fun` with parameters. Its body is read anew for each list of arguments.
pub(super) struct Function {
    pub parameters: Vec<(String, Sort)>,
    pub command: Rc<Command>,
    pub body: usize,
}

/// A declared constant.
#[derive(Clone, Debug)]
pub(super) struct Constant {
    /// As the script spells it.
    pub written: String,
    pub variable: Name,
    pub sort: Sort,
}

/// A variable for `(/ a b)`, where `b` may be zero.
#[derive(Clone)]
pub(super) struct Quotient {
    pub variable: Term,
    pub dividend: Term,
    pub divisor: Term,
    /// Whether a quantifier binds a variable of its arguments.
    pub is_bound: bool,
}

impl Quotient {
    /// That division by zero is one function of the dividend.
    pub fn at_zero(&self) -> Formula {
        let function = Name::new("overZero").expect("this is a name");
        let value = Term::new(T::Apply(function, vec![self.dividend.clone()]));
        self.is_by_zero().implies(&self.variable.compare(Relation::Eq, &value))
    }

    fn is_by_zero(&self) -> Formula {
        self.divisor.compare_zero(Relation::Eq)
    }

    fn agrees_with(&self, other: &Quotient) -> Formula {
        let same = self.dividend.compare(Relation::Eq, &other.dividend);
        let alike = all(&[self.is_by_zero(), other.is_by_zero(), same]);
        alike.implies(&self.variable.compare(Relation::Eq, &other.variable))
    }
}

/// The pairs of more quotients than this would swamp the statement.
const MOST_PAIRED_QUOTIENTS: usize = 40;

/// Every list only grows, so `pop` cuts each back to its length at the `push`.
#[derive(Default)]
pub(super) struct Context {
    symbols: Vec<String>,
    globals: HashMap<String, Global>,
    names: Vec<Name>,
    /// For each name in use, the last index that was tried after it.
    taken: HashMap<Name, usize>,
    pub constants: Vec<Constant>,
    /// With the definitions of the variables for `ite` and `/`, which some values always meet.
    pub assertions: Vec<Formula>,
    pub quotients: Vec<Quotient>,
    /// Commands that should have changed the problem and were refused.
    pub refused: Vec<Fault>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Mark([usize; 6]);

impl Context {
    pub fn mark(&self) -> Mark {
        let Context { symbols, names, constants, assertions, quotients, refused, .. } = self;
        Mark([
            symbols.len(),
            names.len(),
            constants.len(),
            assertions.len(),
            quotients.len(),
            refused.len(),
        ])
    }

    pub fn return_to(&mut self, mark: Mark) {
        let Mark([symbols, names, constants, assertions, quotients, refused]) = mark;
        self.symbols.drain(symbols..).for_each(|symbol| drop(self.globals.remove(&symbol)));
        for name in self.names.drain(names..) {
            self.taken.remove(&name);
        }
        self.constants.truncate(constants);
        self.assertions.truncate(assertions);
        self.quotients.truncate(quotients);
        self.refused.truncate(refused);
    }

    pub fn global(&self, symbol: &str) -> Option<&Global> {
        self.globals.get(symbol)
    }

    pub fn define(&mut self, symbol: Expression, global: Global) -> Parsed<()> {
        let name = symbol.symbol()?;
        if self.globals.contains_key(name) || arity(name).is_some() {
            let message = format!("{} is already declared", shortened(name));
            return Err(Fault::error(symbol.at(), message));
        }
        self.symbols.push(name.into());
        self.globals.insert(name.into(), global);
        Ok(())
    }

    pub fn declare(&mut self, symbol: Expression, sort: Sort) -> Parsed<()> {
        let variable = self.variable(symbol.symbol()?);
        self.define(symbol, Global::Value(sort.of(Term::var(&variable))))?;
        self.constants.push(Constant { written: symbol.written(), variable, sort });
        Ok(())
    }

    /// A variable like the symbol that nothing else has, free or bound, so none is ever captured.
    pub fn variable(&mut self, symbol: &str) -> Name {
        let letters: String = symbol.chars().filter(char::is_ascii_alphanumeric).collect();
        let spellings = [symbol.into(), letters.clone(), format!("v{letters}")];
        let plain = spellings.iter().find_map(|it| Name::new(it)).expect("the last is a name");
        let stem = plain.as_str().split('_').next().unwrap_or_default();
        let (mut name, mut index) = (plain.clone(), self.taken.get(&plain).copied().unwrap_or(0));
        while self.taken.contains_key(&name) {
            index += 1;
            name = Name::new(&format!("{stem}_{index}")).expect("a name's stem takes any index");
        }
        self.taken.extend([(name.clone(), 0), (plain, index)]);
        self.names.push(name.clone());
        name
    }

    /// The formula that is valid exactly if the assertions are unsatisfiable.
    pub fn statement(&self) -> Formula {
        let free: Vec<&Quotient> = self.quotients.iter().filter(|it| !it.is_bound).collect();
        let mut parts = self.assertions.clone();
        // A refutation gives values to variables but not to functions, so pairs serve it better.
        if free.len() == self.quotients.len() && free.len() <= MOST_PAIRED_QUOTIENTS {
            for (at, quotient) in free.iter().enumerate() {
                parts.extend(free[..at].iter().map(|earlier| earlier.agrees_with(quotient)));
            }
        } else {
            parts.extend(free.iter().map(|quotient| quotient.at_zero()));
        }
        all(&parts).negation()
    }
}
