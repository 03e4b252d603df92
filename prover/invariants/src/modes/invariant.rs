//! The part of an analysis that the postcondition needs, as formulas.

use super::fixpoint::Analysis;
use super::region::{Reason, Reasons, Supremum};
use dlcert_algebra::shape::conjunction;
use dlcert_formats::{Annotation, Candidate, Hints};
use dlcheck::syntax::{Formula, Program};
use std::collections::{BTreeSet, HashMap};

pub struct Invariant {
    pub modes: Vec<Mode>,
    /// For each branch that begins by testing the mode variable: that test, and the modes that pass.
    pub sources: HashMap<Program, (Formula, Vec<usize>)>,
}

pub struct Mode {
    /// That the state is in this mode and within its bounds; `None` if it never is.
    pub case: Option<Formula>,
    pub steps: Vec<Step>,
}

/// A branch that starts in some mode.
pub struct Step {
    pub branch: Program,
    pub targets: BTreeSet<usize>,
    /// The differential cuts.
    pub hints: Hints,
}

impl Invariant {
    /// Adds to `needed` all that those bounds rest on, and leaves out the rest.
    pub(super) fn sliced(analysis: &Analysis, mut needed: Vec<Reasons>) -> Option<Invariant> {
        let (automaton, polys) = (analysis.automaton, &analysis.templates.polys);
        let mut runs = Vec::new();
        for mode in (0..needed.len()).filter(|mode| analysis.is_reached(*mode)) {
            for branch in automaton.branches_from(mode) {
                let (execution, ends) = analysis.execute(mode, branch)?;
                runs.push((mode, branch, execution.blocked.clone(), execution, ends));
            }
        }
        let mut before = Vec::new();
        while before != needed {
            before = needed.clone();
            for (mode, _, used, execution, ends) in &mut runs {
                for end in ends.iter() {
                    for template in templates(&before[execution.mode_of(end)?]) {
                        used.extend(execution.supremum(end, &polys[template])?.1);
                    }
                }
                needed[*mode].extend(templates(used).map(Reason::Invariant));
            }
        }
        let mode = |(mode, needed): (usize, &Reasons)| {
            let bounds = templates(needed).filter_map(|at| match &analysis.bounds[mode][at] {
                Supremum::Finite(bound) => Some(automaton.space.formula(&polys[at], bound)),
                _ => None,
            });
            let parts: Vec<_> = automaton.equations(mode).into_iter().chain(bounds).collect();
            Mode { case: analysis.is_reached(mode).then(|| conjunction(&parts)), steps: Vec::new() }
        };
        let mut modes: Vec<_> = needed.iter().enumerate().map(mode).collect();
        for (mode, branch, used, execution, ends) in runs {
            let cuts = execution
                .cuts
                .iter()
                .enumerate()
                .filter(|(at, _)| used.contains(&Reason::Cut(*at)));
            let annotations = cuts.map(|(_, cut)| {
                let invariants = vec![Candidate { when_rate: None, formula: cut.formula.clone() }];
                Annotation { program: cut.ode.clone(), invariants, variants: Vec::new() }
            });
            let mut hints = Hints::default();
            hints.annotations.extend(annotations);
            let targets = ends.iter().map(|end| execution.mode_of(end)).collect::<Option<_>>()?;
            modes[mode].steps.push(Step { branch: branch.clone(), targets, hints });
        }
        let sources = automaton.branches.iter().filter_map(|branch| {
            let passing = (0..needed.len()).filter(|mode| automaton.may_run(branch, *mode));
            Some((branch.program.clone(), (branch.guard.clone()?.0, passing.collect())))
        });
        Some(Invariant { modes, sources: sources.collect() })
    }

    pub fn formula(&self) -> Formula {
        self.in_any(0..self.modes.len())
    }

    /// That the state is in one of these modes, and within its bounds.
    pub fn in_any(&self, modes: impl DoubleEndedIterator<Item = usize>) -> Formula {
        let cases = modes.rev().filter_map(|mode| self.modes[mode].case.clone());
        cases.reduce(|rest, case| case.or(&rest)).unwrap_or_else(|| Formula::truth(false))
    }
}

fn templates(reasons: &Reasons) -> impl Iterator<Item = usize> {
    reasons.iter().filter_map(|reason| match reason {
        Reason::Invariant(template) => Some(*template),
        _ => None,
    })
}
