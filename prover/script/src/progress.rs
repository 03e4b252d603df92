//! How far the search gets, written as a script that a user can go on with.
//!
//! Each step is run by the interpreter as it is written, so the script does leave the goals meant.

use crate::interpreter::Interpreter;
use crate::run::{Setting, Start};
use crate::syntax::Place;
use crate::tasks::{is_first_order, search};
use crate::tree::Id;
use dlcert_algebra::shape::free_variables;
use dlcert_formats::TacticHint;
use dlcert_goal::{Goal, Label};
use dlcert_tactics::names::names_of;
use dlcheck::syntax::Formula;

/// The search has proved the hard goals before, so they are in its cache.
const ROUND: usize = 1;
const DEEPEST_BRANCH: usize = 60;

/// `ideas` are the invariants that the search or the annotations have, the most promising first.
pub fn progress(setting: &Setting, ideas: &[TacticHint]) -> String {
    let start = Start::new(setting);
    let opening = if start.is_folded() { "expandAllDefs;\n" } else { "" };
    let interpreter = start.interpreter(true);
    let first = interpreter.run.tree.unproved().first().copied().unwrap_or_default();
    let body = Writer { interpreter, ideas }.script(first, 0);
    format!("{opening}{body}")
}

struct Writer<'a> {
    interpreter: Interpreter<'a>,
    ideas: &'a [TacticHint],
}

impl Writer<'_> {
    fn script(&mut self, id: Id, depth: usize) -> String {
        let goal = self.interpreter.goal(id).clone();
        if self.closes(&goal) {
            let is_plain = goal.formulas().all(|(_, formula)| is_first_order(formula, &goal));
            return if is_plain { "QE" } else { "auto" }.into();
        }
        let steps = if depth < DEEPEST_BRANCH { self.steps(&goal) } else { Vec::new() };
        let Some((step, left)) =
            steps.into_iter().find_map(|step| Some((step.clone(), self.taken(&step, id)?)))
        else {
            return "todo".into();
        };
        let labels = self.labels(&left, goal.trail.len());
        let mut scripts: Vec<String> = left.iter().map(|id| self.script(*id, depth + 1)).collect();
        match scripts.len() {
            0 => step,
            1 => format!("{step};\n{}", scripts.remove(0)),
            _ => {
                let cases = labels
                    .iter()
                    .zip(&scripts)
                    .map(|(label, script)| format!("  {label}{}", script.replace('\n', "\n    ")));
                format!("{step}; <(\n{}\n)", cases.collect::<Vec<_>>().join(",\n"))
            }
        }
    }

    fn closes(&self, goal: &Goal) -> bool {
        search(self.interpreter.automation, goal, &[], ROUND).is_ok()
    }

    /// What the search would do next, in its order.
    fn steps(&self, goal: &Goal) -> Vec<String> {
        let known = names_of(goal);
        let fits = |formula: &&Formula| free_variables(formula).is_subset(&known);
        let ideas = self.ideas.iter().filter_map(|idea| match idea {
            TacticHint::LoopInvariant(invariant) => {
                Some(invariant).filter(fits).map(|it| format!("loop(\"{it}\", 'R)"))
            }
            TacticHint::OdeInvariant(cut) => {
                Some(cut).filter(fits).map(|it| format!("dC(\"{it}\", 'R)"))
            }
            TacticHint::Variant(Some(counter), variant) => {
                Some(format!("con(\"{counter}\", \"{variant}\", 'R)"))
            }
            _ => None,
        });
        ["unfold".into()]
            .into_iter()
            .chain(ideas)
            .chain(["solve('R)", "andR('R)"].map(String::from))
            .collect()
    }

    /// The goals that a step leaves, unless it fails or changes nothing, or is a cut that is not shown.
    fn taken(&mut self, step: &str, id: Id) -> Option<Vec<Id>> {
        let checkpoint = self.interpreter.checkpoint();
        let tactic = crate::parser::parse(step, Place::default()).ok()?;
        let left = self.interpreter.attempt(&tactic, &[id])?;
        if step.starts_with("dC")
            && !left.get(1).is_some_and(|show| self.closes(self.interpreter.goal(*show)))
        {
            self.interpreter.go_back(&checkpoint, &[id]);
            return None;
        }
        Some(left)
    }

    /// Labels that are formulas would be longer than the branches, which then go by position.
    fn labels(&self, goals: &[Id], depth: usize) -> Vec<String> {
        let label = |id: &Id| match self.interpreter.goal(*id).trail.get(depth..) {
            Some([Label::Word(word)]) => Some(format!("\"{word}\": ")),
            _ => None,
        };
        goals
            .iter()
            .map(label)
            .collect::<Option<_>>()
            .unwrap_or_else(|| vec![String::new(); goals.len()])
    }
}
