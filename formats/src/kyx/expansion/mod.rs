//! From the tree to the checker's syntax: names are resolved and definitions expanded.

mod advice;
mod capture;
mod completion;
mod definitions;
mod formulas;
mod implicit;
mod logics;
mod names;
mod primes;
mod programs;
mod scope;
mod symbols;
mod terms;
mod unknown_programs;

use crate::Annotation;
use crate::bounds::{admit, over_limit, recursion_bound};
use crate::source::{Fault, Parsed};
use capture::Notes;
use definitions::{Call, Expansion};
use dlcheck::record::{Field, Node};
use dlcheck::syntax::{Formula, Name, Program, Term, Variables};
use dlcheck::{Hash, Limit, Limits};
use names::Usage;
use scope::Scope;
use std::collections::{BTreeMap, HashMap, HashSet};
pub use symbols::{Declarations, Symbols};

/// What building one node costs, in the units of the limit on work.
pub const NODE_COST: u64 = 100;

pub struct Expander<'a> {
    symbols: &'a Symbols<'a>,
    limits: &'a Limits,
    scope: Scope<'a>,
    notes: Notes<'a>,
    /// The variables that the current definition's body uses past its locals.
    globals: Variables,
    /// The definitions that are being expanded.
    active: HashSet<&'a str>,
    expansions: HashMap<Call<'a>, Expansion<'a>>,
    inferred: HashMap<String, Usage>,
    lifting: logics::Lifting,
    /// Something in the statement that only plain dL has.
    beyond_other_logics: Option<&'static str>,
    implicits: implicit::Implicits,
    /// The program symbols with no definition, and where each is first used.
    unknown_programs: BTreeMap<Name, usize>,
    /// Reads the hints. It shares no state with this one, so no hint can touch the statement.
    adviser: Option<Box<Expander<'a>>>,
    is_adviser: bool,
    /// In the hint that is being read.
    first_undeclared: Option<Fault>,
    warned: HashSet<String>,
    pub findings: Findings,
    depth: u64,
    work_left: u64,
}

/// What expansion learns besides the statement.
#[derive(Default)]
pub struct Findings {
    annotations: Vec<Annotation>,
    /// The `@potential` terms of each program.
    potentials: Vec<(Program, Term)>,
    pub warnings: Vec<Fault>,
    /// The byte offset of each formula and program of the statement and of its annotations.
    pub starts: Vec<(Hash, usize)>,
    /// Where each loop and ODE ends.
    pub ends: HashMap<Hash, usize>,
    /// What the statement assumes of its implicit functions.
    pub assumed: Option<Formula>,
    /// The problem, if more was done to it than to expand its definitions.
    pub spelt_out: Option<Formula>,
}

fn size_of_part(part: &Field) -> u64 {
    match part {
        Field::Term(node) => node.extent().size,
        Field::Formula(node) => node.extent().size,
        Field::Program(node) => node.extent().size,
        _ => 0,
    }
}

impl<'a> Expander<'a> {
    /// `work` is what the statement may take, and what the hints may.
    pub fn new(symbols: &'a Symbols<'a>, limits: &'a Limits, work: [u64; 2]) -> Expander<'a> {
        let single = |work_left, adviser: Option<Box<_>>| Expander {
            symbols,
            limits,
            scope: Scope::default(),
            notes: Notes::default(),
            globals: Variables::new(),
            active: HashSet::new(),
            expansions: HashMap::new(),
            inferred: HashMap::new(),
            lifting: logics::Lifting::default(),
            beyond_other_logics: None,
            implicits: implicit::Implicits::default(),
            unknown_programs: BTreeMap::new(),
            is_adviser: adviser.is_none(),
            adviser,
            first_undeclared: None,
            warned: HashSet::new(),
            findings: Findings::default(),
            depth: 0,
            work_left,
        };
        single(work[0], Some(Box::new(single(work[1], None))))
    }

    pub fn work_left(&self) -> [u64; 2] {
        [self.work_left, self.adviser.as_ref().map_or(0, |it| it.work_left)]
    }

    /// Builds a node within the limits. Every recursion passes through here.
    fn bounded<K>(
        &mut self,
        at: usize,
        build: impl FnOnce(&mut Self) -> Parsed<Node<K>>,
    ) -> Parsed<Node<K>> {
        self.spend(at, NODE_COST + self.scope.size() / 4)?;
        if self.depth > recursion_bound(self.limits) {
            return Err(over_limit(at, self.limits, Limit::Nesting));
        }
        self.depth += 1;
        let node = build(self);
        self.depth -= 1;
        admit(at, self.limits, node?)
    }

    /// As [`Self::bounded`], and notes where the node is written.
    fn placed<K>(
        &mut self,
        at: usize,
        build: impl FnOnce(&mut Self) -> Parsed<Node<K>>,
    ) -> Parsed<Node<K>> {
        let node = self.bounded(at, build)?;
        self.findings.starts.push((*node.hash(), at));
        Ok(node)
    }

    fn spend(&mut self, at: usize, units: u64) -> Parsed<()> {
        let is_enough = units <= self.work_left;
        self.work_left = self.work_left.saturating_sub(units);
        if is_enough { Ok(()) } else { Err(over_limit(at, self.limits, Limit::Work)) }
    }
}
