//! Raises the bounds of every mode until no branch leads out of them.

use super::automaton::Automaton;
use super::execution::{Execution, State};
use super::region::{Constraint, Reason, Reasons, Region, Supremum};
use super::templates::Templates;
use dlcheck::syntax::Program;
use std::collections::VecDeque;

/// How often a bound may rise before it jumps to one of the model's own constants.
const PATIENCE: u32 = 4;

/// One supremum for each template. All are `Empty` in a mode that is not reached.
type Bounds = Vec<Supremum>;

pub(super) struct Analysis<'a> {
    pub automaton: &'a Automaton<'a>,
    pub templates: &'a Templates,
    pub bounds: Vec<Bounds>,
}

impl<'a> Analysis<'a> {
    pub fn run(automaton: &'a Automaton, templates: &'a Templates) -> Option<Analysis<'a>> {
        let nothing = vec![Supremum::Empty; templates.polys.len()];
        let mut analysis =
            Analysis { automaton, templates, bounds: vec![nothing; automaton.modes.len()] };
        let mut initial = analysis.bounds.clone();
        for (mode, bounds) in initial.iter_mut().enumerate() {
            for region in automaton.initial_regions(mode) {
                join(
                    bounds,
                    analysis.bounds_of(&State { region, values: automaton.values_in(mode) })?,
                );
            }
        }
        analysis.bounds = initial.clone();
        // What one step reaches from bounds that jumped is often much less than those bounds.
        if analysis.ascend()? && analysis.needed_for_safety()?.is_none() {
            for mode in 0..initial.len() {
                for (target, bounds) in analysis.successors(mode, false)? {
                    join(&mut initial[target], bounds);
                }
            }
            analysis.bounds = initial;
            analysis.ascend()?;
        }
        Some(analysis)
    }

    /// Returns whether any bound had to jump.
    fn ascend(&mut self) -> Option<bool> {
        let mut rises = vec![vec![0; self.templates.polys.len()]; self.bounds.len()];
        let mut pending: VecDeque<usize> = (0..self.bounds.len()).collect();
        while let Some(mode) = pending.pop_front() {
            for (target, reached) in self.successors(mode, true)? {
                for (template, value) in reached.into_iter().enumerate() {
                    if value <= self.bounds[target][template] {
                        continue;
                    }
                    rises[target][template] += 1;
                    self.bounds[target][template] = match rises[target][template] {
                        ..=PATIENCE => value,
                        _ => self.templates.threshold(template, &value),
                    };
                    if !pending.contains(&target) {
                        pending.push_back(target);
                    }
                }
            }
        }
        Some(rises.iter().flatten().any(|count| *count > PATIENCE))
    }

    /// The modes and bounds that one branch leads to. Without `staying`, branches that stay in the
    /// mode are left out, since a flow of no duration would give back every bound as it is.
    fn successors(&self, mode: usize, staying: bool) -> Option<Vec<(usize, Bounds)>> {
        let mut successors = Vec::new();
        for branch in self.automaton.branches_from(mode).filter(|_| self.is_reached(mode)) {
            let (execution, ends) = self.execute(mode, branch)?;
            for end in ends {
                let target = execution.mode_of(&end)?;
                if staying || target != mode {
                    successors.push((target, self.bounds_of(&end)?));
                }
            }
        }
        Some(successors)
    }

    pub fn execute(&self, mode: usize, branch: &Program) -> Option<(Execution<'a>, Vec<State>)> {
        let mut execution = Execution::new(self.automaton, self.templates);
        let start = State { region: self.region(mode), values: self.automaton.values_in(mode) };
        let ends = execution.run(branch, start)?;
        Some((execution, ends))
    }

    fn bounds_of(&self, state: &State) -> Option<Bounds> {
        let execution = Execution::new(self.automaton, self.templates);
        self.templates.polys.iter().map(|poly| Some(execution.supremum(state, poly)?.0)).collect()
    }

    pub fn is_reached(&self, mode: usize) -> bool {
        self.bounds[mode].iter().any(|bound| *bound != Supremum::Empty)
    }

    fn region(&self, mode: usize) -> Region {
        let bounds = self.bounds[mode].iter().zip(&self.templates.polys).enumerate();
        self.templates.background.with(bounds.filter_map(|(template, (supremum, poly))| {
            let Supremum::Finite(bound) = supremum else { return None };
            Some(Constraint::new(poly, bound.clone()).because([Reason::Invariant(template)]))
        }))
    }

    /// The regions of the modes that are reached.
    pub fn regions(&self) -> Vec<(usize, Region)> {
        let reached = (0..self.bounds.len()).filter(|mode| self.is_reached(*mode));
        reached.map(|mode| (mode, self.region(mode))).collect()
    }

    /// For each mode, the bounds that rule out a violation of the postcondition, if they all do.
    /// The outer `None` is the meter's.
    pub fn needed_for_safety(&self) -> Option<Option<Vec<Reasons>>> {
        let Automaton { space, post, .. } = self.automaton;
        let mut needed = vec![Reasons::new(); self.bounds.len()];
        for (mode, region) in self.regions() {
            for violation in space.cases(post, false, &self.automaton.values_in(mode)) {
                let Some(reasons) = region.with(violation.0).emptiness(space.meter)? else {
                    return Some(None);
                };
                needed[mode].extend(reasons);
            }
        }
        Some(Some(needed))
    }
}

fn join(bounds: &mut Bounds, others: Bounds) {
    for (bound, other) in bounds.iter_mut().zip(others) {
        *bound = other.max(bound.clone());
    }
}
