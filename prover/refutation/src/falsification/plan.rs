//! A plan: numbers between zero and one that settle every choice of a run.

use super::graph::{Graph, Node};
use fastrand::Rng;

/// Where in its range a value or a duration lies, and which of several ranges or ways is meant.
pub type Gene = [f64; 2];

#[derive(Clone)]
pub struct Plan {
    /// Two for each node, one for each phase of the run, and then one for each variable's first value.
    genes: Vec<Gene>,
    nodes: usize,
    /// The genes that some choice reads.
    active: Vec<usize>,
    /// A variable with a lower number gets its first value earlier.
    pub order: Vec<f64>,
    /// The second phase begins in this round.
    switch: u32,
    /// Whether the phases go on alternating.
    is_periodic: bool,
    /// The share of the choices that ignore their genes.
    noise: f64,
    seed: u64,
    /// The size of the change that led to this plan.
    reach: f64,
    /// Genes for single nodes in single rounds.
    exceptions: Vec<(usize, u32, Gene)>,
    pub most_rounds: u32,
    /// The significant digits of the values that are chosen.
    pub digits: i32,
    /// Which way of failing the score is about.
    pub focus: usize,
    /// Whether progress counts from the start of the run, or else from its farthest point. A run
    /// that must hit a small target gains nothing by a detour.
    pub counts_from_start: bool,
}

impl Plan {
    pub fn random(graph: &Graph, most_rounds: u32, random: &mut Rng) -> Plan {
        let (nodes, variables) = (graph.nodes.len(), graph.names.len());
        let mut genes: Vec<Gene> =
            (0..2 * nodes + variables).map(|_| [random.f64(), random.f64()]).collect();
        // Most faults show when the controller keeps to one policy.
        let changed = [0.0, 0.0, 0.3, 1.0][random.usize(..4)];
        for node in (0..nodes).filter(|_| random.f64() >= changed) {
            genes[2 * node + 1] = genes[2 * node];
        }
        let chooses = |at: &usize| match graph.nodes[*at] {
            Node::Loop { is_last, .. } => !is_last,
            ref other => matches!(other, Node::Pick(..) | Node::Flow(..) | Node::Branch(_)),
        };
        let of_nodes = (0..nodes).filter(chooses).flat_map(|at| [2 * at, 2 * at + 1]);
        Plan {
            genes,
            nodes,
            active: of_nodes.chain(graph.open_variables().map(|x| 2 * nodes + x)).collect(),
            order: (0..variables).map(|_| random.f64()).collect(),
            switch: 1 + (f64::from(most_rounds) * random.f64() * random.f64()) as u32,
            is_periodic: random.bool(),
            noise: [0.0, 0.0, 0.0, 0.2, 1.0][random.usize(..5)],
            seed: random.u64(..),
            reach: 0.1,
            exceptions: Vec::new(),
            most_rounds,
            digits: 2,
            counts_from_start: false,
            focus: random.usize(..1 << 16),
        }
    }

    pub fn first_value(&self, variable: usize) -> Gene {
        self.genes[2 * self.nodes + variable]
    }

    /// Random numbers that depend only on the plan, the node and the round.
    pub fn dice(&self, node: usize, round: u32) -> Rng {
        Rng::with_seed(self.seed ^ ((node as u64) << 32) ^ u64::from(round))
    }

    pub fn gene(&self, node: usize, round: u32) -> Gene {
        if let Some((.., gene)) = self.exceptions.iter().rfind(|it| (it.0, it.1) == (node, round)) {
            return *gene;
        }
        let mut dice = self.dice(node, round);
        if dice.f64() < self.noise {
            return [dice.f64(), dice.f64()];
        }
        let phases = round.saturating_sub(1) / self.switch;
        self.genes[2 * node + if self.is_periodic { phases % 2 } else { phases.min(1) } as usize]
    }

    /// A plan nearby. This one's run had so many rounds.
    pub fn mutated(&self, rounds: u32, random: &mut Rng) -> Plan {
        let mut plan = self.clone();
        let Some(at) = random.choice(&self.active).copied() else { return plan };
        match random.usize(..12) {
            0 => plan.genes[at] = [random.f64(), random.f64()],
            1 => plan.genes[at][0] = if random.bool() { 0.0 } else { 1.0 },
            2 if rounds > 1 => plan.switch = random.u32(1..=rounds.min(2 * self.switch)),
            3 if rounds > 1 => plan.noise /= 2.0,
            4 | 5 if rounds > 1 && at < 2 * self.nodes => {
                plan.exceptions.push((
                    at / 2,
                    random.u32(1..=rounds),
                    [random.f64(), random.f64()],
                ));
            }
            kind => {
                let (base, orders) = if kind < 9 { (3.0 * self.reach, 2.0) } else { (0.3, 3.0) };
                let reach = (base * libm::pow(10.0, -orders * random.f64())).min(0.3);
                plan.reach = (2.0 * reach).max(1e-8);
                for other in &self.active {
                    if *other == at || kind.is_multiple_of(2) && random.bool() {
                        plan.shift(*other, reach * (2.0 * random.f64() - 1.0));
                    }
                }
            }
        }
        // Phases that agreed mostly go on agreeing.
        for first in
            (0..2 * self.nodes).step_by(2).filter(|at| self.genes[*at] == self.genes[at + 1])
        {
            if random.usize(..4) > 0 {
                let changed =
                    if plan.genes[first] == self.genes[first] { first + 1 } else { first };
                plan.genes[changed ^ 1] = plan.genes[changed];
            }
        }
        plan
    }

    /// Goes on in the direction from an earlier plan to this one.
    pub fn extrapolated(&self, earlier: &Plan) -> Plan {
        let mut plan = self.clone();
        for at in &self.active {
            plan.shift(*at, 2.0 * (self.genes[*at][0] - earlier.genes[*at][0]));
        }
        plan
    }

    fn shift(&mut self, at: usize, amount: f64) {
        self.genes[at][0] = (self.genes[at][0] + amount).clamp(0.0, 1.0);
    }
}
