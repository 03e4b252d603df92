//! A statement as its author wrote it, with definitions, and what that means.
//!
//! A use of a definition stands for its body, with the arguments in place of the parameters. Where
//! that would change what an argument means, the statement is refused.

use crate::record::Field::{self, List, Text, Word};
use crate::record::{extent, parts};
use crate::syntax::read::{self, Read, malformed};
use crate::syntax::{Formula, Name, Term, TermKind as T};
use crate::{Budget, Checked, Limit, Reason};
use hashbrown::HashMap;
use std::fmt;

/// A constant, a function, a predicate or a program, with its body.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Definition {
    /// A use of the name, with the parameters for arguments.
    pub head: Field<'static>,
    pub name: Name,
    pub parameters: Vec<Name>,
    /// A term, formula or program, as the head is.
    pub body: Field<'static>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Folded {
    pub statement: Formula,
    pub definitions: Vec<Definition>,
}

/// The name and the arguments, if the record could be a use of a definition.
fn usage<'a>(record: &'a [Field<'a>]) -> Option<(&'a str, &'a [Field<'a>])> {
    match record {
        [Word("var" | "call"), Text(name)] => Some((name, &[])),
        [Word("apply" | "predicate"), Text(name), List(arguments)] => Some((name, arguments)),
        _ => None,
    }
}

fn same_sort(a: &Field, b: &Field) -> bool {
    std::mem::discriminant(a) == std::mem::discriminant(b)
}

impl Definition {
    fn read(pair: &[Field]) -> Option<Definition> {
        let (head, body) = (pair.first()?.node()?, pair.get(1)?.node()?);
        let record = parts(&head);
        let (name, arguments) = usage(&record).filter(|_| same_sort(&head, &body))?;
        let (name, mut parameters) = (Name::new(name)?, Vec::new());
        for argument in read::terms(arguments).ok()? {
            match argument.kind() {
                T::Var(x) if !parameters.contains(x) => parameters.push(x.clone()),
                _ => return None,
            }
        }
        Some(Definition { head: head.clone(), name, parameters, body })
    }
}

impl Folded {
    /// From the list `(statement head body ...)`.
    pub fn read(fields: &[Field]) -> Result<Folded, Reason> {
        let wrong = || malformed("expected a formula, then the head and body of each definition");
        let [Field::Formula(statement), pairs @ ..] = fields else { return Err(wrong()) };
        let definitions = pairs.chunks(2).map(Definition::read).collect::<Option<_>>();
        Ok(Folded { statement: statement.clone(), definitions: definitions.ok_or_else(wrong)? })
    }

    /// The statement with no definition left in it.
    pub fn expanded(&self, budget: &mut Budget) -> Result<Formula, Reason> {
        let table: HashMap<_, _> =
            self.definitions.iter().map(|it| (it.name.as_str(), it)).collect();
        if table.len() < self.definitions.len() {
            return Err(malformed("two definitions of one name"));
        }
        // A definition is printed even if it is never used.
        let all =
            Vec::from_iter(self.definitions.iter().flat_map(|it| [&it.head, &it.body]).cloned());
        budget.limits.allow(Limit::TreeSize, extent(&all).size)?;
        let statement = Field::Formula(self.statement.clone());
        match (Expansion { table, budget }).expand(&statement, &[], 0)? {
            Field::Formula(expanded) => Ok(expanded),
            _ => Err(malformed("the statement is not a formula")),
        }
    }
}

struct Expansion<'a, 'l> {
    table: HashMap<&'a str, &'a Definition>,
    budget: &'a mut Budget<'l>,
}

/// The parameters of the definition that is being expanded, with their expanded arguments.
type Arguments<'a> = &'a [(Name, Term)];

impl Expansion<'_, '_> {
    /// The bound on `depth` also refuses a definition that depends on itself.
    fn expand(&mut self, part: &Field, given: Arguments, depth: u64) -> Read<Field<'static>> {
        self.budget.limits.allow(Limit::Nesting, depth)?;
        self.budget.spend(60 + given.len() as u64)?;
        let record = parts(part);
        if let [Word("var"), Text(x)] = record.as_slice()
            && let Some((_, argument)) = given.iter().find(|(it, _)| it.as_str() == x)
        {
            return Ok(Field::Term(argument.clone()));
        }
        self.refuse_capture(&record, given)?;
        let mut inner = |field: &Field| field.node().map(|it| self.expand(&it, given, depth + 1));
        let mut item = |field| inner(field).unwrap_or_else(|| Ok(Field::clone(field)));
        let mut expanded = Vec::new();
        for field in &record {
            expanded.push(match field {
                List(items) => List(items.iter().map(&mut item).collect::<Read<_>>()?),
                _ => item(field)?,
            });
        }
        match usage(&expanded).and_then(|(name, rest)| Some((*self.table.get(name)?, rest))) {
            Some((definition, arguments)) => self.call(part, definition, arguments, given, depth),
            None if expanded[0] == Word("call") => Err(malformed("a program with no definition")),
            None => read::node(&expanded, self.budget.limits),
        }
    }

    fn call(
        &mut self,
        used: &Field,
        Definition { name, parameters, body, .. }: &Definition,
        arguments: &[Field],
        outer: Arguments,
        depth: u64,
    ) -> Read<Field<'static>> {
        if !same_sort(used, body) || arguments.len() != parameters.len() {
            return Err(malformed(&format!("{name} is not used as it is defined")));
        }
        let given: Vec<_> = parameters.iter().cloned().zip(read::terms(arguments)?).collect();
        let expanded = self.expand(body, &given, depth + 1)?;
        // What a program writes stays written in the formula around it.
        if let Field::Program(program) = &expanded {
            self.budget.walk(program)?;
            program.written().iter().try_for_each(|x| self.may_bind(x, outer))?;
        }
        Ok(expanded)
    }

    fn refuse_capture(&mut self, record: &[Field], given: Arguments) -> Checked {
        let bound = match record {
            [Word("forall" | "exists" | "assign" | "assign_any"), x, ..] => std::slice::from_ref(x),
            [Word("ode"), List(pairs), _] => pairs,
            _ => &[],
        };
        bound.iter().try_for_each(|field| match field {
            Text(x) => self.may_bind(&read::variable(x)?, given),
            _ => Ok(()),
        })
    }

    /// A parameter that is given as itself may be bound, since nothing is put in its place.
    fn may_bind(&mut self, x: &Name, given: Arguments) -> Checked {
        let mut captures = self.table.contains_key(x.as_str());
        for (parameter, argument) in given {
            self.budget.walk(argument)?;
            let itself = matches!(argument.kind(), T::Var(y) if y == parameter);
            captures |= !itself && (parameter == x || argument.mentions(x));
        }
        if captures { Err(Reason::Captures(x.clone())) } else { Ok(()) }
    }
}

impl fmt::Display for Definition {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match (&self.head, &self.body) {
            (Field::Term(head), Field::Term(body)) => write!(out, "{head} = {body}"),
            (Field::Formula(head), Field::Formula(body)) => write!(out, "{head} <-> {body}"),
            (_, Field::Program(body)) => write!(out, "{} ::= {{ {body} }}", self.name),
            _ => Err(fmt::Error),
        }
    }
}
