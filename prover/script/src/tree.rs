//! The goals that a script has met, and what has become of each.

use crate::tasks::Task;
use dlcert_formats::{Proof, TacticHint};
use dlcert_goal::{Derivation, Failure, Goal, proves};

/// The number of a goal in its [`Tree`].
pub type Id = usize;

pub struct Node {
    pub goal: Goal,
    pub parent: Option<Id>,
    pub state: State,
    /// What the steps that were passed over on the way here suggest.
    pub hints: Vec<TacticHint>,
}

pub enum State {
    Open,
    /// With the node of each open goal.
    Derived(Derivation, Vec<Id>),
    Aside(Task),
    Proved(Proof),
}

/// The root is the first node.
pub struct Tree {
    pub nodes: Vec<Node>,
}

impl Tree {
    pub fn new(goal: Goal) -> Tree {
        Tree { nodes: vec![Node { goal, parent: None, state: State::Open, hints: Vec::new() }] }
    }

    /// Gives a node its derivation, and returns a new node for each goal that is open in that.
    pub fn derive(&mut self, id: Id, derivation: Derivation) -> Vec<Id> {
        let first = self.nodes.len();
        for (goal, _) in derivation.open_goals() {
            let hints = self.nodes[id].hints.clone();
            self.nodes.push(Node {
                goal: goal.clone(),
                parent: Some(id),
                state: State::Open,
                hints,
            });
        }
        let children: Vec<Id> = (first..self.nodes.len()).collect();
        self.nodes[id].state = State::Derived(derivation, children.clone());
        children
    }

    /// Forgets all that was done to these goals since the tree had `size` nodes.
    pub fn reopen(&mut self, ids: &[Id], size: usize) {
        self.nodes.truncate(size);
        ids.iter().for_each(|id| self.nodes[*id].state = State::Open);
    }

    pub fn ancestors(&self, id: Id) -> impl Iterator<Item = Id> {
        std::iter::successors(self.nodes[id].parent, |id| self.nodes[*id].parent)
    }

    pub fn proof(&self, id: Id) -> Option<&Proof> {
        if let State::Proved(proof) = &self.nodes[id].state { Some(proof) } else { None }
    }

    /// Turns each finished part into a proof. A child always comes after its parent.
    pub fn collect_proofs(&mut self) {
        for id in (0..self.nodes.len()).rev() {
            let State::Derived(derivation, children) = &self.nodes[id].state else { continue };
            let proofs: Vec<&Proof> =
                children.iter().filter_map(|child| self.proof(*child)).collect();
            self.nodes[id].state = if proofs.len() == children.len() {
                let closed = derivation
                    .clone()
                    .cases(|number, _| Ok(Derivation::Closed(proofs[number].clone())));
                match closed.map(Derivation::finish) {
                    Ok(Ok(proof)) if proves(&proof, &self.nodes[id].goal.whole_sequent()) => {
                        State::Proved(proof)
                    }
                    _ => State::Aside(Task::broken(Failure::inapplicable(
                        "the checker refuses a step here",
                    ))),
                }
            } else if proofs.is_empty() {
                continue;
            } else {
                let whole = self.nodes[id].goal.whole_sequent();
                let Some(proof) = proofs.into_iter().find(|proof| proves(proof, &whole)) else {
                    continue;
                };
                State::Proved(proof.clone())
            };
        }
    }

    /// All steps from a node on, with the goals that are left open.
    pub fn derivation(&self, id: Id) -> Derivation {
        match &self.nodes[id].state {
            State::Proved(proof) => Derivation::Closed(proof.clone()),
            State::Derived(own, children) => children
                .iter()
                .enumerate()
                .rfold(own.clone(), |whole, (at, child)| whole.graft(at, self.derivation(*child))),
            State::Open | State::Aside(_) => self.nodes[id].goal.clone().into(),
        }
    }

    /// The goals on which the root still waits, from left to right.
    pub fn unproved(&self) -> Vec<Id> {
        let (mut found, mut waiting) = (Vec::new(), vec![0]);
        while let Some(id) = waiting.pop() {
            match &self.nodes[id].state {
                State::Derived(_, children) => waiting.extend(children.iter().rev()),
                State::Open | State::Aside(_) => found.push(id),
                State::Proved(_) => {}
            }
        }
        found
    }
}
