//! A model with no definition expanded, as proof scripts see it.
//!
//! This is a plain walk over the tree, and nothing trusts it: it never touches the statement.

use super::expansion::{IMPORTABLE, Symbols, built_in};
use super::parser::Parser;
use super::tree::{
    Blocks, Declaration, Expression, ExpressionKind as E, Meaning, Operator, Statement,
    StatementKind as S, Word,
};
use crate::Diagnostic;
use crate::bounds::{admit, on_deep_stack};
use crate::numbers::{numeral, power};
use crate::source::{Fault, Parsed, Source};
use dlcheck::Limits;
use dlcheck::syntax::{
    Formula, FormulaKind as F, Name, Program, ProgramKind as P, Term, TermKind as T,
};
use std::collections::HashMap;
use std::sync::Arc;

/// How many nodes the definitions in one exponent may unfold to.
const LONGEST_EXPONENT: usize = 200;

/// Bounds how often the shared definitions are folded.
const MOST_LIBRARIES: usize = 16;

/// An entry of plain dL with no definition expanded. It is advice, never the statement.
///
/// A defined predicate is a `Predicate` and a defined function an `Apply`. A constant is a `Var`,
/// whether it has a value or not. The program symbol `a` is `Test(Predicate(a, []))`. Only an
/// exponent has its definitions expanded, since it must be a number.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Folded {
    pub statement: Formula,
    pub definitions: FoldedDefinitions,
    library: Library,
    limits: Limits,
}

/// A definition with a body, in which other definitions stay folded.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FoldedDefinition {
    pub name: Name,
    /// One that the model writes as a dot gets a name here.
    pub parameters: Vec<Name>,
    pub body: Phrase,
}

/// A piece of syntax of any sort.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Phrase {
    Term(Term),
    Formula(Formula),
    Program(Program),
}

/// The definitions that an entry can see, but for those that cannot be read. Cheap to clone.
#[derive(Clone, Debug, Default)]
pub struct FoldedDefinitions {
    shared: Arc<Table>,
    own: Arc<Table>,
}

#[derive(Debug, Default)]
struct Table {
    definitions: Vec<FoldedDefinition>,
    declared: HashMap<Name, Declared>,
}

#[derive(Clone, Copy, Debug)]
struct Declared {
    sort: Sort,
    definition: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Sort {
    Term,
    Formula,
    Program,
}

/// What an entry makes of each name of `kyx.math`, in the order of [`IMPORTABLE`].
type Library = Arc<[LibraryName]>;

#[derive(Debug, PartialEq, Eq, Hash)]
struct LibraryName {
    is_built_in: bool,
    name: Name,
}

impl FoldedDefinitions {
    /// Those that all entries share come first.
    pub fn iter(&self) -> impl Iterator<Item = &FoldedDefinition> {
        self.shared.definitions.iter().chain(&self.own.definitions)
    }

    pub fn get(&self, name: &Name) -> Option<&FoldedDefinition> {
        self.own.get(name).or_else(|| self.shared.get(name))
    }

    fn sort(&self, name: &Name) -> Option<Sort> {
        self.own.declared.get(name).or_else(|| self.shared.declared.get(name)).map(|it| it.sort)
    }
}

impl Table {
    fn get(&self, name: &Name) -> Option<&FoldedDefinition> {
        self.definitions.get(self.declared.get(name)?.definition?)
    }
}

impl Folded {
    /// Reads a string of a script: a term, a formula, a program, or an ODE with or without braces.
    ///
    /// No name needs a declaration, `x` and `x()` are alike, annotations are ignored, and `x'` is
    /// the variable [`Folded::primed`]. A lone name or call is a term unless it is declared
    /// otherwise. `y'=e` is an ODE; as a formula it is `(y'=e)`.
    pub fn read(&self, text: &str) -> Result<Phrase, Diagnostic> {
        let source = Source::decode("<text>", text.as_bytes());
        let folder = Folder::new(&self.definitions, &self.library, &self.limits);
        on_deep_stack(&source, &self.limits, || {
            let parser = || Parser::new(&source.text, &self.limits);
            let ode = parser().whole(Parser::ode);
            if let Ok(ode @ Phrase::Program(_)) = ode.and_then(|it| folder.as_program(&it)) {
                return Ok(ode);
            }
            match parser().whole(Parser::expression) {
                Ok(tree) => folder.phrase(&tree),
                Err(first) => match parser().whole(Parser::program) {
                    Ok(tree) => folder.as_program(&tree),
                    Err(second) => Err(if second.at > first.at { second } else { first }),
                },
            }
        })
    }

    /// Whether the entry, or the block that all entries share, declares this name.
    pub fn declares(&self, name: &Name) -> bool {
        self.definitions.sort(name).is_some()
    }

    /// The variable that stands for `x'`.
    pub fn primed(x: &Name) -> Name {
        Name::new(&format!("primed0Of0{x}")).expect("a name with letters in front is a name")
    }
}

/// Folds the entries of one file. The shared definitions are folded once for each [`Library`].
#[derive(Default)]
pub struct Folding {
    shared: HashMap<Library, Arc<Table>>,
}

impl Folding {
    pub fn entry(
        &mut self,
        [shared, own]: [&Blocks; 2],
        symbols: &Symbols,
        limits: &Limits,
    ) -> Option<Folded> {
        let meaning = |word: &&str| LibraryName {
            is_built_in: symbols.is_built_in(word, true),
            name: symbols.name(word),
        };
        let library: Library = IMPORTABLE.iter().map(meaning).collect();
        let fold = |blocks, outer| table(blocks, outer, &library, limits);
        if self.shared.len() == MOST_LIBRARIES && !self.shared.contains_key(&library) {
            return None;
        }
        let shared =
            self.shared.entry(library.clone()).or_insert_with(|| fold(shared, Arc::default()));
        let definitions =
            FoldedDefinitions { shared: shared.clone(), own: fold(own, shared.clone()) };
        let statement = Folder::new(&definitions, &library, limits).formula(own.problem.as_ref()?);
        Some(Folded { statement: statement.ok()?, definitions, library, limits: limits.clone() })
    }
}

/// An exponent may use a later definition, so what fails is tried again with the rest at hand.
fn table(blocks: &Blocks, shared: Arc<Table>, library: &Library, limits: &Limits) -> Arc<Table> {
    let mut known = FoldedDefinitions { shared, own: Arc::default() };
    for _ in 0..3 {
        let (folder, mut table) = (Folder::new(&known, library, limits), Table::default());
        let mut is_complete = true;
        for declaration in &blocks.declarations {
            let name = folder.name(declaration.name.text);
            if table.declared.contains_key(&name) || known.shared.get(&name).is_some() {
                continue;
            }
            let folded =
                known.own.get(&name).cloned().map(Ok).or_else(|| folder.definition(declaration));
            is_complete &= !matches!(folded, Some(Err(_)));
            let definition = folded.and_then(Result::ok).map(|definition| {
                table.definitions.push(definition);
                table.definitions.len() - 1
            });
            let sort = match declaration.meaning {
                Meaning::Predicate(_) => Sort::Formula,
                Meaning::Program(_) => Sort::Program,
                _ => Sort::Term,
            };
            table.declared.insert(name, Declared { sort, definition });
        }
        known.own = Arc::new(table);
        if is_complete {
            break;
        }
    }
    known.own
}

#[derive(Clone, Copy)]
struct Folder<'f> {
    definitions: &'f FoldedDefinitions,
    library: &'f Library,
    limits: &'f Limits,
    parameters: &'f [Name],
}

impl<'f> Folder<'f> {
    fn new(definitions: &'f FoldedDefinitions, library: &'f Library, limits: &'f Limits) -> Self {
        Folder { definitions, library, limits, parameters: &[] }
    }

    fn in_library(&self, word: &str) -> Option<&LibraryName> {
        self.library.get(IMPORTABLE.iter().position(|it| *it == word)?)
    }

    fn name(&self, word: &str) -> Name {
        let name = self.in_library(word).map(|it| it.name.clone()).or_else(|| Name::new(word));
        name.expect("the parser admits no other word as a name")
    }

    fn definition(&self, declaration: &Declaration) -> Option<Parsed<FoldedDefinition>> {
        let name = |(position, name): (usize, &Option<&str>)| match name {
            Some(name) => self.name(name),
            None => self.name(&format!("dot0Number_{position}")),
        };
        let parameters: Vec<_> = declaration.parameters.iter().enumerate().map(name).collect();
        let inner = Folder { parameters: &parameters, ..*self };
        let body = match &declaration.meaning {
            Meaning::Function(Some(body)) => inner.term(body).map(Phrase::Term),
            Meaning::Predicate(Some(body)) => inner.formula(body).map(Phrase::Formula),
            Meaning::Program(Some(body)) => inner.as_program(body),
            _ => return None,
        };
        let name = self.name(declaration.name.text);
        Some(body.map(|body| FoldedDefinition { name, parameters, body }))
    }

    fn phrase(&self, tree: &Expression) -> Parsed<Phrase> {
        let sort = match &*tree.kind {
            E::Symbol(word, _) => self.definitions.sort(&self.name(word.text)),
            E::Number(_)
            | E::Placeholder(_)
            | E::Primed(_)
            | E::Negative(_)
            | E::Arithmetic(..) => None,
            _ => Some(Sort::Formula),
        };
        match (sort, &*tree.kind) {
            (Some(Sort::Program), E::Symbol(word, None)) => {
                Ok(Phrase::Program(Program::new(self.program_symbol(*word))))
            }
            (Some(Sort::Formula), _) => self.formula(tree).map(Phrase::Formula),
            _ => self.term(tree).map(Phrase::Term),
        }
    }

    fn terms(&self, trees: &Option<Vec<Expression>>) -> Parsed<Vec<Term>> {
        trees.iter().flatten().map(|tree| self.term(tree)).collect()
    }

    fn term(&self, tree: &Expression) -> Parsed<Term> {
        let at = tree.at;
        let term = match &*tree.kind {
            E::Number(digits) => numeral(at, digits, self.limits)?,
            E::Symbol(word, arguments) => self.symbol(*word, self.terms(arguments)?)?,
            E::Placeholder(position) => match self.parameters.get(position.unwrap_or(0)) {
                Some(parameter) => Term::var(parameter),
                None => return Err(Fault::error(at, "this placeholder stands for no parameter")),
            },
            E::Primed(operand) => match self.term(operand)?.kind() {
                T::Var(x) => Term::var(&Folded::primed(x)),
                _ => return Err(Fault::unsupported(at, "the differential of a term")),
            },
            E::Negative(operand) => self.term(operand)?.negative(),
            E::Arithmetic(operator, left, right) => {
                let (a, b) = (self.term(left)?, self.term(right)?);
                match operator {
                    Operator::Add => a.plus(&b),
                    Operator::Subtract => a.minus(&b),
                    Operator::Multiply => a.times(&b),
                    Operator::Divide => a.over(&b),
                    Operator::Power => power(right.at, &a, &self.exponent(b), self.limits)?,
                }
            }
            E::Unsupported(what) => return Err(Fault::unsupported(at, *what)),
            _ => return Err(Fault::error(at, "expected a term, found a formula")),
        };
        admit(at, self.limits, term)
    }

    fn symbol(&self, word: Word, arguments: Vec<Term>) -> Parsed<Term> {
        if arguments.is_empty() {
            return Ok(Term::var(&self.name(word.text)));
        }
        let is_built_in = self.in_library(word.text).is_some_and(|it| it.is_built_in);
        Ok(Term::new(match built_in(word.text).filter(|_| is_built_in) {
            Some((count, build)) if count == arguments.len() => build(&arguments),
            Some(_) => return Err(Fault::error(word.at, "the number of arguments is wrong")),
            None => T::Apply(self.name(word.text), arguments),
        }))
    }

    fn exponent(&self, term: Term) -> Term {
        let is_parameter = term.any_free(&mut |name| self.parameters.contains(name));
        let unfolded = self.unfolded(&term, &mut { LONGEST_EXPONENT });
        unfolded.filter(|_| !is_parameter).unwrap_or(term)
    }

    fn unfolded(&self, term: &Term, fuel: &mut usize) -> Option<Term> {
        *fuel = fuel.checked_sub(1)?;
        let mut unfold = |term: &Term| self.unfolded(term, fuel);
        let (name, arguments) = match term.kind() {
            T::Var(name) => (name, &[][..]),
            T::Apply(name, arguments) => (name, &arguments[..]),
            T::Neg(a) => return Some(unfold(a)?.negative()),
            T::Add(a, b) => return Some(unfold(a)?.plus(&unfold(b)?)),
            T::Sub(a, b) => return Some(unfold(a)?.minus(&unfold(b)?)),
            T::Mul(a, b) => return Some(unfold(a)?.times(&unfold(b)?)),
            T::Div(a, b) => return Some(unfold(a)?.over(&unfold(b)?)),
            T::Pow(a, times) => return Some(unfold(a)?.power(*times)),
            _ => return Some(term.clone()),
        };
        let FoldedDefinition { parameters, body, .. } = self.definitions.get(name)?;
        let Phrase::Term(body) = body else { return None };
        let argument = |x: &Name| arguments.get(parameters.iter().position(|it| it == x)?).cloned();
        unfold(&body.map_variables(&argument))
    }

    fn formula(&self, tree: &Expression) -> Parsed<Formula> {
        let formula = match &*tree.kind {
            E::Truth(value) => Formula::truth(*value),
            E::Compare(relation, a, b) => self.term(a)?.compare(*relation, &self.term(b)?),
            E::Symbol(word, arguments) => {
                Formula::new(F::Predicate(self.name(word.text), self.terms(arguments)?))
            }
            E::Not(p) => self.formula(p)?.negation(),
            E::Connect(connective, p, q) => connective.join(&self.formula(p)?, &self.formula(q)?),
            E::Forall(x, p) => Formula::forall(&self.name(x.text), &self.formula(p)?),
            E::Exists(x, p) => Formula::exists(&self.name(x.text), &self.formula(p)?),
            E::Box(a, p) => Formula::boxed(&self.program(a)?, &self.formula(p)?),
            E::Diamond(a, p) => Formula::diamond(&self.program(a)?, &self.formula(p)?),
            E::Extended(_) => return Err(beyond_dl(tree.at)),
            E::Unsupported(what) => return Err(Fault::unsupported(tree.at, *what)),
            _ => return Err(Fault::error(tree.at, "expected a formula, found a term")),
        };
        admit(tree.at, self.limits, formula)
    }

    fn as_program(&self, tree: &Statement) -> Parsed<Phrase> {
        self.program(tree).map(Phrase::Program)
    }

    fn program_symbol(&self, word: Word) -> P {
        P::Test(Formula::new(F::Predicate(self.name(word.text), Vec::new())))
    }

    fn program(&self, tree: &Statement) -> Parsed<Program> {
        let kind = match &*tree.kind {
            S::Assign(x, value) => P::Assign(self.name(x.text), self.term(value)?),
            S::AssignAny(x) => P::AssignAny(self.name(x.text)),
            S::AssignPrimed(x, value) => {
                let primed = Folded::primed(&self.name(x.text));
                match value {
                    Some(value) => P::Assign(primed, self.term(value)?),
                    None => P::AssignAny(primed),
                }
            }
            S::Test(condition) => P::Test(self.formula(condition)?),
            S::Call(word) => self.program_symbol(*word),
            S::Ode(equations, domain) => {
                let rates = equations.iter().map(|(x, e)| Ok((self.name(x.text), self.term(e)?)));
                let domain = domain.as_ref().map(|it| self.formula(it)).transpose()?;
                P::Ode(
                    rates.collect::<Parsed<_>>()?,
                    domain.unwrap_or_else(|| Formula::truth(true)),
                )
            }
            S::Sequence(a, b) => P::Sequence(self.program(a)?, self.program(b)?),
            S::Choice(a, b) => P::Choice(self.program(a)?, self.program(b)?),
            S::Loop(a) => P::Loop(self.program(a)?),
            S::If(condition, then, otherwise) => {
                let condition = self.formula(condition)?;
                let negation = condition.negation();
                P::Choice(
                    self.guarded(condition, Some(then))?,
                    self.guarded(negation, otherwise.as_ref())?,
                )
            }
            S::Annotated(program, _) => return self.program(program),
            S::Extended(_) => return Err(beyond_dl(tree.at)),
            S::Unsupported(what) => return Err(Fault::unsupported(tree.at, *what)),
        };
        admit(tree.at, self.limits, Program::new(kind))
    }

    fn guarded(&self, condition: Formula, body: Option<&Statement>) -> Parsed<Program> {
        let test = Program::new(P::Test(condition));
        let Some(body) = body else { return Ok(test) };
        Ok(Program::new(P::Sequence(test, self.program(body)?)))
    }
}

fn beyond_dl(at: usize) -> Fault {
    Fault::unsupported(at, "syntax from beyond plain dL")
}
