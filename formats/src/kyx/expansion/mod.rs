//! From the tree to the checker's syntax: names are resolved and definitions expanded.

mod capture;
mod definitions;
mod formulas;
mod logics;
mod names;
mod programs;
mod symbols;
mod terms;

use crate::Annotation;
use crate::bounds::{admit, allow, over_limit, recursion_bound};
use crate::source::{Fault, Parsed};
use capture::Hidden;
use definitions::{Call, Expansion};
use dlcheck::record::Node;
use dlcheck::{Hash, Limit, Limits};
use names::Scope;
use std::collections::HashMap;
pub use symbols::{IMPORTABLE, Symbols};
pub use terms::built_in;

/// What building one node costs, in the units of the limit on work.
const NODE_COST: u64 = 100;

pub struct Expander<'a> {
    symbols: &'a Symbols<'a>,
    limits: &'a Limits,
    annotations: Vec<Annotation>,
    pub warnings: Vec<Fault>,
    /// The byte offset of each formula and program of the statement.
    pub places: HashMap<Hash, usize>,
    /// Where each loop and ODE ends.
    pub ends: HashMap<Hash, usize>,
    /// The first undeclared name of the annotation that is being read.
    unknown_in_hint: Option<Fault>,
    lifting: logics::Lifting,
    scope: Scope,
    /// The definitions that are being expanded, outermost first.
    active: Vec<&'a str>,
    expansions: HashMap<Call<'a>, Expansion<'a>>,
    hidden: Vec<Hidden<'a>>,
    /// For each inferred name, whether it is a constant rather than a variable.
    inferred: HashMap<String, bool>,
    /// A hint may use undeclared names, and nothing in it can be captured to any harm.
    in_hint: bool,
    /// Whether this is the right-hand side of a differential equation.
    in_rate: bool,
    depth: u64,
    /// The work spent on the statement, and on hints.
    work: [u64; 2],
}

impl<'a> Expander<'a> {
    pub fn new(symbols: &'a Symbols<'a>, limits: &'a Limits) -> Expander<'a> {
        Expander {
            symbols,
            limits,
            annotations: Vec::new(),
            warnings: Vec::new(),
            places: HashMap::new(),
            ends: HashMap::new(),
            unknown_in_hint: None,
            lifting: logics::Lifting::default(),
            scope: Scope::default(),
            active: Vec::new(),
            expansions: HashMap::new(),
            hidden: Vec::new(),
            inferred: HashMap::new(),
            in_hint: false,
            in_rate: false,
            depth: 0,
            work: [0; 2],
        }
    }

    /// Reads a hint. Whether that succeeds or not, it has no effect on the statement.
    pub fn hint<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Option<T> {
        let (was_in_hint, hidden) = (std::mem::replace(&mut self.in_hint, true), self.hidden.len());
        let globals = std::mem::take(&mut self.scope.globals);
        let result = read(self);
        self.in_hint = was_in_hint;
        self.scope.globals = globals;
        self.hidden.truncate(hidden);
        result.ok()
    }

    /// Builds a node within the limits. Every recursion passes through here.
    fn bounded<K>(
        &mut self,
        at: usize,
        build: impl FnOnce(&mut Self) -> Parsed<Node<K>>,
    ) -> Parsed<Node<K>> {
        self.spend(at, NODE_COST)?;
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
        if !self.in_hint {
            self.places.entry(*node.hash()).or_insert(at);
        }
        Ok(node)
    }

    fn spend(&mut self, at: usize, units: u64) -> Parsed<()> {
        let account = usize::from(self.in_hint);
        self.work[account] = self.work[account].saturating_add(units);
        allow(at, self.limits, Limit::Work, self.work[account])
    }
}
