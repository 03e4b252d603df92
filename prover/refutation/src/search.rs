//! The order in which paths are explored, and the choice of their values.

use super::moves::is_loop;
use super::path::{Decision, Path, Task};
use dlcert_algebra::shape::{distinct, free_variables, literals, names};
use dlcert_algebra::{MILLISECOND, Meter};
use dlcert_algebra::{Rational, rational_term};
use dlcert_arithmetic::{Arithmetic, State};
use dlcert_goal::extended;
use dlcheck::sequent::Sequent;
use dlcheck::sequent::Side::Left;
use dlcheck::syntax::{Formula, Name, Relation, Term, Variables};
use std::cell::RefCell;
use std::collections::{BTreeMap, HashSet};

/// The proof of a run recurses over its decisions, so their number bounds the use of the stack.
const MOST_DECISIONS: usize = 2_500;
/// How many rounds of loops a walk looks ahead before it settles its values.
const HORIZON: u32 = 2;
const MOST_EDGES: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Strategy {
    /// Every path, those with fewer rounds of loops first. All values stay open until the end.
    Shortest,
    /// One long random walk, which settles its values as it goes and backs up when it is stuck.
    Walking,
    /// A walk that follows ODEs without a polynomial solution in floats, and so proves nothing.
    Simulating,
}

pub(super) struct Explorer<'a> {
    pub meter: &'a Meter,
    pub arithmetic: &'a Arithmetic<'a>,
    pub strategy: Strategy,
    /// Whether a simulation starts from a [`Self::corner`].
    pub seeks_corners: bool,
    pub names: Variables,
    /// What solving the conditions of one path may cost.
    effort: u64,
    random: RefCell<fastrand::Rng>,
    /// By rounds of loops, and then the newest first.
    queue: BTreeMap<(u32, std::cmp::Reverse<u64>), Path>,
    pushed: u64,
    visited: HashSet<(Vec<Task>, Sequent)>,
}

impl<'a> Explorer<'a> {
    pub fn new(
        formula: &Formula,
        strategy: Strategy,
        seed: u64,
        arithmetic: &'a Arithmetic<'a>,
    ) -> Self {
        let (names, mut path) = (names(formula), Path::default());
        path.initial = free_variables(formula)
            .into_iter()
            .map(|x| (x, Term::var(&path.symbol(&names))))
            .collect();
        path.agenda.push(Task { targets: vec![Left.of(formula)], store: path.initial.clone() });
        Explorer {
            meter: arithmetic.meter,
            arithmetic,
            strategy,
            seeks_corners: seed % 2 == 1,
            names,
            effort: (arithmetic.meter.remaining() / 4).min(500 * MILLISECOND),
            random: RefCell::new(fastrand::Rng::with_seed(seed)),
            queue: BTreeMap::from([((0, std::cmp::Reverse(0)), path)]),
            pushed: 0,
            visited: HashSet::new(),
        }
    }

    /// The next path that has reached its end. Its conditions may have no solution.
    pub fn next_path(&mut self) -> Option<Path> {
        loop {
            let (_, mut path) = self.queue.pop_first()?;
            let Some(task) = path.agenda.pop() else { return Some(path) };
            let successors = match task.targets.as_slice() {
                _ if path.decisions.len() > MOST_DECISIONS => Vec::new(),
                [target] if is_loop(target) => self.at_loop(path, task)?,
                [target] => self.execute(path, target, task.store.clone())?,
                _ => self.alternatives(path, task)?,
            };
            for path in successors.into_iter().rev() {
                self.pushed += 1;
                let rounds = if self.strategy == Strategy::Shortest { path.rounds } else { 0 };
                self.queue.insert((rounds, std::cmp::Reverse(self.pushed)), path);
            }
        }
    }

    fn alternatives(&self, mut path: Path, task: Task) -> Option<Vec<Path>> {
        self.meter.spend(2 + (path.decisions.len() + path.conditions.0.len()) as u64 / 8)?;
        if !self.is_feasible(&mut path) {
            return Some(Vec::new());
        }
        let take = |(case, target): (usize, &_)| {
            let mut path = path.clone();
            path.decisions.push(Decision::Case(case));
            path.agenda
                .push(Task { targets: vec![Clone::clone(target)], store: task.store.clone() });
            path
        };
        let mut paths: Vec<Path> = task.targets.iter().enumerate().map(take).collect();
        if self.strategy != Strategy::Shortest {
            self.random.borrow_mut().shuffle(&mut paths);
        }
        Some(paths)
    }

    /// Leaving the loop comes before another round.
    fn at_loop(&mut self, mut path: Path, task: Task) -> Option<Vec<Path>> {
        let target = task.targets[0].clone();
        path = self.execute(path, &target, task.store)?.pop()?;
        if !self.visited.insert((path.agenda.clone(), path.conditions.clone())) {
            return Some(Vec::new());
        }
        let choice = path.agenda.pop()?;
        let mut paths = self.alternatives(path, choice)?;
        paths.sort_by_key(|path| !matches!(path.decisions.last(), Some(Decision::Case(0))));
        if let Some(again) = paths.get_mut(1) {
            again.rounds += 1;
            if self.strategy != Strategy::Shortest && again.rounds.is_multiple_of(HORIZON) {
                match self.random_solution(again) {
                    Some(solution) => again.commit(solution),
                    None => paths.truncate(1),
                }
            }
        }
        Some(paths)
    }

    fn is_feasible(&self, path: &mut Path) -> bool {
        if path.checked < path.conditions.0.len() && self.solution(&path.conditions).is_none() {
            return false;
        }
        // Conditions on numbers alone have now been seen to hold.
        path.conditions.0.retain(|condition| condition.formula.any_free(&mut |_| true));
        path.checked = path.conditions.0.len();
        true
    }

    pub fn solution(&self, conditions: &Sequent) -> Option<State> {
        self.meter.within(self.effort, || self.arithmetic.counterexample(conditions))
    }

    /// A solution in which, one after another, inequalities are made tight. Faults hide in corners.
    pub fn corner(&self, path: &Path) -> Option<State> {
        let all = path.conditions.0.iter().flat_map(|it| literals(&it.formula));
        let mut edges = distinct(
            all.filter(|(relation, ..)| *relation != Relation::Eq)
                .map(|(_, a, b)| a.compare(Relation::Eq, &b)),
        );
        self.random.borrow_mut().shuffle(&mut edges);
        let (mut conditions, mut found) = (path.conditions.clone(), None);
        for edge in edges.iter().take(MOST_EDGES) {
            let tighter = extended(&conditions, [Left.of(edge)]);
            if let Some(solution) = self.meter.within(self.effort / 8, || self.solution(&tighter)) {
                (conditions, found) = (tighter, Some(solution));
            }
        }
        found
    }

    /// Follows only the runs that start in this state.
    pub fn start_in(&mut self, state: &State) {
        for path in self.queue.values_mut() {
            let fixed = state.iter().filter_map(|(x, value)| {
                Some(path.initial.get(x)?.compare(Relation::Eq, &rational_term(value)))
            });
            path.conditions.0.extend(fixed.map(|it| Left.of(&it)).collect::<Vec<_>>());
        }
    }

    /// A solution in which some symbols of the conditions are pushed in random directions.
    pub fn random_solution(&self, path: &Path) -> Option<State> {
        let mut random = self.random.borrow_mut();
        let open: Variables =
            path.conditions.0.iter().flat_map(|c| free_variables(&c.formula)).collect();
        let mut open: Vec<&Name> = open.iter().collect();
        random.shuffle(&mut open);
        [open.len().min(6), open.len().min(2), 0].into_iter().find_map(|count| {
            let pushes = open[..count].iter().map(|x| {
                let bound =
                    rational_term(&(Rational::from(random.i32(-12..=12)) / Rational::from(4)));
                let relation = if random.bool() { Relation::Gt } else { Relation::Lt };
                Left.of(&Term::var(x).compare(relation, &bound))
            });
            self.solution(&extended(&path.conditions, pushes))
        })
    }
}
