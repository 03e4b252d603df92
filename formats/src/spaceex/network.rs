//! A network, flattened: instances of base components over shared variables and labels.

use super::passage::Passage;
use super::reading::Reading;
use super::variables::Variable;
use dlcheck::syntax::{Formula, Name};
use std::collections::BTreeSet;

pub struct Network<'a> {
    pub reading: &'a Reading<'a>,
    pub system: Passage<'a>,
    /// The variable that holds the number of the mode.
    pub mode: Name,
    pub variables: Vec<Variable<'a>>,
    pub instances: Vec<Instance<'a>>,
}

pub struct Instance<'a> {
    pub path: String,
    pub locations: Vec<Location<'a>>,
    pub transitions: Vec<Transition<'a>>,
    /// The instance must take part in every jump that has one of these labels.
    pub labels: BTreeSet<String>,
    /// The positions of the variables that it controls.
    pub controlled: BTreeSet<usize>,
}

pub struct Location<'a> {
    pub name: String,
    pub invariant: Formula,
    pub flow: Constraint<'a>,
}

pub struct Transition<'a> {
    /// The position of the instance that it belongs to.
    pub instance: usize,
    pub source: usize,
    pub target: usize,
    pub label: Option<String>,
    pub guard: Formula,
    pub assignment: Constraint<'a>,
}

/// A condition on variables and their primed versions.
pub struct Constraint<'a> {
    pub formula: Formula,
    pub place: Passage<'a>,
}
