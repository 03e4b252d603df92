//! The ways in which a formula can fail, as a graph of steps that floats can take.

use super::condition::{Condition, Quantity};
use super::flow::Flow;
use crate::moves::{Action, Move, is_loop, premises};
use dlcert_algebra::Meter;
use dlcert_algebra::shape::{children, free_variables, is_modal, modality, names};
use dlcert_numeric::Space;
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::{Sequent, Signed};
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Program, ProgramForm as P};
use std::collections::HashMap;

/// A [`Move`], except that every ODE can run.
pub enum Stage {
    Flow(Program, Formula),
    Other(Move),
}

impl Stage {
    pub fn of(target: &Signed, meter: &Meter) -> Stage {
        match (target.side, target.formula.kind()) {
            (Right, F::Diamond(ode, post)) if matches!(ode.form(), P::Ode(..)) => {
                Stage::Flow(ode.clone(), post.clone())
            }
            (Left, F::Box(..)) => Stage::Other(Move::Rules(vec![Rule::Dual(target.clone())])),
            _ => Stage::Other(Move::of(target, meter)),
        }
    }
}

/// A node's number is also that of the genes that decide it.
pub enum Node {
    /// No single run gets past it.
    Blocked,
    /// The run is a counterexample if this holds.
    Failure(Condition),
    Test(Condition, usize),
    Assign(usize, Quantity, usize),
    Pick(usize, usize),
    Flow(Box<Flow>, usize),
    Branch(Vec<usize>),
    Loop {
        exit: usize,
        body: usize,
        is_last: bool,
    },
    Skip(usize),
}

pub struct Graph {
    pub space: Space,
    pub names: Vec<Name>,
    /// The variables that need a first value.
    pub free: Vec<usize>,
    pub nodes: Vec<Node>,
    /// For each node, the effort of a hundred visits.
    pub costs: Vec<u64>,
    numbers: HashMap<Signed, usize>,
}

impl Graph {
    /// Node 0 is the start.
    pub fn of(formula: &Formula, meter: &Meter) -> Option<Graph> {
        let all = names(formula);
        let space = Space::new(all.clone());
        let free =
            free_variables(formula).iter().map(|x| space.position(x)).collect::<Option<_>>()?;
        let (nodes, costs, numbers) = Default::default();
        let mut graph =
            Graph { space, names: all.into_iter().collect(), free, nodes, costs, numbers };
        graph.add(&Left.of(formula), meter)?;
        let cost = |node: &Node| match node {
            Node::Failure(condition) => 20 + 2 * condition.cost(),
            Node::Test(condition, _) => 5 + condition.cost(),
            Node::Assign(_, value, _) => 20 + 2 * value.tape.cost(),
            _ => 10,
        };
        graph.costs = graph.nodes.iter().map(cost).collect();
        let has = |wanted: fn(&Node) -> bool| graph.nodes.iter().any(wanted);
        let runs = has(|it| matches!(it, Node::Flow(..) | Node::Loop { .. }));
        (runs && has(|it| matches!(it, Node::Failure(_)))).then_some(graph)
    }

    fn add(&mut self, target: &Signed, meter: &Meter) -> Option<usize> {
        if let Some(known) = self.numbers.get(target) {
            return Some(*known);
        }
        meter.spend(10 + target.formula.extent().size / 4)?;
        let number = self.push(Node::Blocked);
        self.numbers.insert(target.clone(), number);
        self.nodes[number] = self.node(target, meter)?;
        Some(number)
    }

    fn push(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn condition(&self, target: &Signed, unknown: bool) -> Condition {
        Condition::new(&target.formula, target.side == Right, &self.space, unknown)
    }

    fn node(&mut self, target: &Signed, meter: &Meter) -> Option<Node> {
        let step = match Stage::of(target, meter) {
            Stage::Flow(ode, post) => {
                let Some(flow) = Flow::new(&ode, &self.space) else { return Some(Node::Blocked) };
                return Some(Node::Flow(Box::new(flow), self.add(&Right.of(&post), meter)?));
            }
            Stage::Other(step) => step,
        };
        Some(match step {
            Move::Condition => Node::Failure(self.condition(target, false)),
            Move::Rules(rules) => self.after_rule(target, premises(rules.last()?)?, meter)?,
            Move::Instance(x) => {
                let body = target.side.of(children(&target.formula)[0]);
                Node::Pick(self.space.position(&x)?, self.add(&body, meter)?)
            }
            Move::Step(Action::AssignAny(x), post) => {
                Node::Pick(self.space.position(&x)?, self.add(&Right.of(&post), meter)?)
            }
            Move::Step(Action::Assign(x, value), post)
                if let Some(value) = Quantity::new(&value, &self.space) =>
            {
                Node::Assign(self.space.position(&x)?, value, self.add(&Right.of(&post), meter)?)
            }
            _ => Node::Blocked,
        })
    }

    /// The run goes on in one premise. The others must be conditions.
    fn after_rule(
        &mut self,
        target: &Signed,
        mut premises: Vec<Sequent>,
        meter: &Meter,
    ) -> Option<Node> {
        let is_condition =
            |it: &Sequent| matches!(it.0.as_slice(), [sole] if !is_modal(&sole.formula));
        let last = premises.len().checked_sub(1)?;
        let Sequent(cases) =
            premises.remove(premises.iter().position(|it| !is_condition(it)).unwrap_or(last));
        if !premises.iter().all(is_condition) {
            return Some(Node::Blocked);
        }
        let next = cases.iter().map(|case| self.add(case, meter)).collect::<Option<Vec<_>>>()?;
        let node = match next[..] {
            [next] => Node::Skip(next),
            [exit, body] if is_loop(target) => {
                let (_, post) = modality(&target.formula)?;
                Node::Loop {
                    exit,
                    body,
                    is_last: !crate::programs(post).any(|it| matches!(it.form(), P::Loop(_))),
                }
            }
            _ => Node::Branch(next),
        };
        Some(
            premises.iter().fold(node, |node, test| {
                Node::Test(self.condition(&test.0[0], true), self.push(node))
            }),
        )
    }

    /// The conditions that come next whatever the run does, and the variables that are picked anew
    /// before the last of them.
    pub fn ahead(&self, mut at: usize) -> (Vec<&Condition>, Vec<usize>) {
        let (mut conditions, mut picked) = (Vec::new(), Vec::new());
        loop {
            at = match &self.nodes[at] {
                Node::Skip(next) => *next,
                Node::Test(condition, next) => {
                    conditions.extend(condition.conjuncts());
                    *next
                }
                Node::Pick(x, next) if conditions.is_empty() => {
                    picked.push(*x);
                    *next
                }
                _ => return (conditions, picked),
            };
        }
    }

    /// The condition that a run meets first if it leaves every loop.
    pub fn next_condition(&self, at: usize) -> Option<&Condition> {
        match &self.nodes[at] {
            Node::Skip(next) | Node::Loop { exit: next, .. } => self.next_condition(*next),
            Node::Test(condition, _) | Node::Failure(condition) => Some(condition),
            _ => None,
        }
    }
}
