//! The run that a plan gives, and how near it comes to failing.

use super::choice::{choose, rounded};
use super::condition::{Condition, ROUNDING, State};
use super::flow::{Flow, Trajectory};
use super::graph::{Graph, Node};
use super::plan::Plan;
use super::{Choice, Scenario};
use dlcert_algebra::Meter;

/// Every run that fails scores at least this. The others score between -1 and 0, or less if they
/// get nowhere.
pub const FAILS: f64 = 1.0;
/// No margin is better than this one.
const WIDE_MARGIN: f64 = 0.01;
/// What each step of a run may add to its relative error.
const DRIFT: f64 = 2e-7;
/// The share of the genes that stop a flow before it has to.
const STOPS_EARLY: f64 = 0.3;
/// The proof of a run recurses over its choices, so their number bounds the use of the stack.
const MOST_CHOICES: usize = 2_500;

pub struct Outcome {
    pub score: f64,
    pub rounds: u32,
    pub scenario: Option<Scenario>,
}

struct Runner<'a> {
    graph: &'a Graph,
    plan: &'a Plan,
    meter: &'a Meter,
    /// Hundredths of effort that are not yet charged.
    owed: u64,
    trail: Vec<Choice>,
    /// About how long the proof of the run so far would be.
    length: usize,
    round: u32,
    /// Whether it only looks for a failure with no more time and no more rounds.
    is_probing: bool,
    /// For each failure, how far the run has been from it. For each flow, its last duration.
    memory: Vec<f64>,
    best: Outcome,
}

/// How near a part of a run came to failing. `None` if a test blocked it.
type Nearness = Option<f64>;

impl Graph {
    pub fn run(&self, plan: &Plan, meter: &Meter) -> Outcome {
        let best = Outcome { score: -2.0, rounds: 0, scenario: None };
        let Some((state, first)) = self.first_state(plan, meter) else {
            return Outcome { score: -3.0, ..best };
        };
        let (trail, memory) = (Vec::new(), vec![0.0; self.nodes.len()]);
        let mut runner = Runner {
            graph: self,
            plan,
            meter,
            owed: 0,
            trail,
            length: 1,
            round: 0,
            is_probing: false,
            memory,
            best,
        };
        runner.go(0, &state);
        if let Some(scenario) = &mut runner.best.scenario {
            scenario.initial =
                first.into_iter().map(|(x, it)| (self.names[x].clone(), it)).collect();
        }
        runner.best
    }
}

impl<'a> Runner<'a> {
    fn go(&mut self, at: usize, state: &State) -> Nearness {
        self.owed += self.graph.costs[at];
        if self.owed >= 1_000 {
            self.meter.spend(std::mem::take(&mut self.owed) / 100)?;
        }
        match &self.graph.nodes[at] {
            Node::Blocked => None,
            Node::Failure(condition) => Some(self.judge(at, condition, state)),
            Node::Skip(next) => self.go(*next, state),
            Node::Test(condition, next) => condition.holds(state).then(|| self.go(*next, state))?,
            Node::Assign(x, value, next) => {
                let (measured, mut after) = (value.measure(state), state.clone());
                let is_exact = value.is_exact(state);
                let is_zero = is_exact && measured.value.abs() <= ROUNDING * measured.size;
                after.values[*x] =
                    Some(if is_zero { 0.0 } else { measured.value }).filter(|it| it.is_finite())?;
                after.scales[*x] =
                    (!is_exact).then(|| state.scales[*x].unwrap_or(0.0).max(measured.value.abs()));
                self.go(*next, &after)
            }
            Node::Pick(x, next) => {
                let ((conditions, picked), mut open) = (self.graph.ahead(*next), state.clone());
                picked.iter().for_each(|y| open.values[*y] = f64::NAN);
                let genes = (self.plan.gene(at, self.round), self.plan.digits);
                let (chosen, mut after) =
                    (choose(*x, &conditions, &mut open, genes, self.meter)?, state.clone());
                (after.values[*x], after.scales[*x]) = (chosen.value, None);
                self.with(Choice::Value(chosen), *next, &after)
            }
            Node::Branch(cases) => {
                let first =
                    (self.plan.gene(at, self.round)[0] * cases.len() as f64 * 0.999) as usize;
                let order = (0..cases.len()).map(|step| (first + step) % cases.len());
                let mut best = None;
                for case in order {
                    // A failure is worth a look, but does not keep the run from going on.
                    let goes_on = !matches!(self.graph.nodes[cases[case]], Node::Failure(_));
                    let nearness = self.with(Choice::Case(case), cases[case], state);
                    best = nearness.into_iter().chain(best).reduce(f64::max);
                    if nearness.is_some() && goes_on && !self.is_probing {
                        break;
                    }
                }
                best
            }
            Node::Loop { exit, body, is_last } => {
                Some(self.at_loop(at, (*exit, *body), *is_last, state))
            }
            Node::Flow(flow, next) => {
                flow.domain.holds(state).then(|| self.flow(at, flow, *next, state))?
            }
        }
    }

    fn with(&mut self, choice: Choice, next: usize, state: &State) -> Nearness {
        self.trail.push(choice);
        let nearness = self.go(next, state);
        self.trail.pop();
        nearness
    }

    fn probe(&mut self, choice: Choice, next: usize, state: &State) -> f64 {
        let before = std::mem::replace(&mut self.is_probing, true);
        let nearness = self.with(choice, next, state);
        self.is_probing = before;
        nearness.unwrap_or(f64::NEG_INFINITY)
    }

    fn has_failed_clearly(&self) -> bool {
        self.best.scenario.as_ref().is_some_and(|it| it.margin >= WIDE_MARGIN)
    }

    /// A run never backs up beyond the start of a round.
    fn at_loop(
        &mut self,
        at: usize,
        (exit, body): (usize, usize),
        is_last: bool,
        state: &State,
    ) -> f64 {
        let is_over = self.is_probing
            || self.round >= self.plan.most_rounds
            || self.trail.len() > MOST_CHOICES;
        let leaves = is_last || is_over || {
            let mut dice = self.plan.dice(at, !self.round);
            dice.f64() < self.plan.gene(at, self.round)[0].powi(3)
        };
        let left = if leaves { self.with(Choice::Case(0), exit, state) } else { None };
        if !is_over && (is_last || left.is_none()) && !self.has_failed_clearly() {
            (self.round, self.length) = (self.round + 1, self.length + 1);
            self.best.rounds = self.best.rounds.max(self.round);
            self.with(Choice::Case(1), body, state);
        }
        left.unwrap_or(f64::NEG_INFINITY)
    }

    /// A near miss is measured by how much of the way to the failure the run has come, since a run
    /// that only starts beside the failure is no nearer to it than any other.
    fn judge(&mut self, at: usize, condition: &Condition, state: &State) -> f64 {
        let aim = match condition {
            Condition::Any(ways) if !ways.is_empty() => &ways[self.plan.focus % ways.len()],
            whole => whole,
        };
        let (margin, nearness) = (condition.margin(state), aim.nearness(state));
        let margin = if margin > DRIFT * self.length as f64 { margin } else { 0.0 };
        if nearness.is_finite() && !(self.plan.counts_from_start && self.memory[at] < 0.0) {
            self.memory[at] = self.memory[at].min(nearness);
        }
        let score = match margin > 0.0 {
            true => {
                30.0 + libm::log10(margin.min(WIDE_MARGIN)) / 2.0 - libm::log(self.length as f64)
            }
            false if self.memory[at] < 0.0 => (nearness / -self.memory[at]).clamp(-1.0, 0.0),
            false => -1.0,
        };
        if score > self.best.score {
            let _ = self.meter.spend(u64::from(margin > 0.0) * self.trail.len() as u64 / 20);
            self.best.score = score;
            let scenario = || Scenario { initial: Vec::new(), choices: self.trail.clone(), margin };
            self.best.scenario = (margin > 0.0).then(scenario);
        }
        nearness
    }

    fn flow(&mut self, at: usize, flow: &'a Flow, next: usize, state: &State) -> Nearness {
        let at_once = self.probe(Choice::Duration(0.0), next, state);
        if self.is_probing {
            return Some(at_once);
        }
        let width = if self.memory[at] > 0.0 { 1.3 * self.memory[at] } else { 0.01 };
        let path = flow.run(state, width, self.graph.next_condition(next), self.meter);
        let (longest, [share, way]) = (path.duration(), self.plan.gene(at, self.round));
        let is_exact = path.is_event_exact();
        // Just short of a boundary, a flow has next to no time left.
        if longest == 0.0 || !is_exact && longest < 0.02 * self.memory[at] {
            return ((way * 16.0).fract() < 0.25)
                .then(|| self.with(Choice::Duration(0.0), next, state))?;
        }
        self.memory[at] = longest;
        let before = self.length + 2;
        self.watch(&path, next, at_once);
        // Shares of the longest time, or the event itself. The later ones serve if a test blocks.
        let mut endings = vec![Some(1.0), None, Some(0.6), Some(0.2)];
        match (share < STOPS_EARLY, is_exact || way < 0.4) {
            (true, _) => endings.insert(0, Some(share / STOPS_EARLY)),
            (false, true) => endings.swap(0, 1),
            (false, false) => {}
        }
        endings.into_iter().find_map(|ending| {
            let error = longest * 10f64.powi(-self.plan.digits.clamp(2, 3));
            let (choice, after) =
                match ending.map(|it| rounded((longest * it - error).max(error), error)) {
                    Some(time) => (Choice::Duration(time), path.state_at(time, self.meter)),
                    None => path.at_event(self.meter)?,
                };
            self.length = before + path.samples.len() + usize::from(ending.is_none() && !is_exact);
            self.with(choice, next, &after)
        })
    }

    /// Looks for a failure at each sample of a flow, and around the nearest miss.
    fn watch(&mut self, path: &Trajectory, next: usize, at_once: f64) {
        let before = self.length + 2;
        let mut look = |time: f64, steps: usize| {
            self.length = before + steps;
            match self.has_failed_clearly() {
                true => f64::NEG_INFINITY,
                false => self.probe(Choice::Duration(time), next, &path.state_at(time, self.meter)),
            }
        };
        let mut seen = vec![(0.0, at_once)];
        seen.extend(path.samples.iter().enumerate().skip(1).map(|(at, it)| (it.0, look(it.0, at))));
        if path.duration() > seen[seen.len() - 1].0 {
            let (end, short) =
                (path.duration(), rounded(path.duration(), path.duration() / 1000.0));
            let is_short = path.is_event_exact() && (end - short).abs() < ROUNDING * end;
            let time =
                if is_short && path.has_end() { short } else { rounded(end * 0.998, end / 1000.0) };
            seen.push((time, look(time, seen.len())));
        }
        let is_peak = |at: &usize| seen[*at].1 > seen[at - 1].1.max(seen[at + 1].1);
        let Some(at) =
            (1..seen.len() - 1).filter(is_peak).max_by(|a, b| seen[*a].1.total_cmp(&seen[*b].1))
        else {
            return;
        };
        let (mut low, mut best, mut high) = (seen[at - 1].0, seen[at], seen[at + 1].0);
        for step in 0..36 {
            // Only a near miss is worth the finer steps.
            if step >= 8 && (best.1 > 0.0 || best.1 < (at_once - best.1) / 100.0) {
                break;
            }
            let far = if best.0 - low > high - best.0 { low } else { high };
            let time = rounded(best.0 + 0.38 * (far - best.0), (far - best.0).abs() / 10.0);
            let mut other = (time, look(time, at));
            if other.1 > best.1 {
                std::mem::swap(&mut best, &mut other);
            }
            *(if other.0 < best.0 { &mut low } else { &mut high }) = other.0;
        }
    }
}
