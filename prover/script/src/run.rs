//! One run of a script on an entry, and what it leaves behind.

use crate::interpreter::{Interpreter, Scope};
use crate::matching::Matcher;
use crate::parser::parse;
use crate::reading::Reader;
use crate::syntax::Place;
use crate::tasks::Automation;
use crate::tree::{Id, Tree};
use dlcert_algebra::{MILLISECOND, Meter};
use dlcert_arithmetic::Arithmetic;
use dlcert_formats::{Folded, Script};
use dlcert_goal::{Derived, Goal};
use dlcert_tactics::propositional::decompose;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::syntax::Formula;
use std::collections::HashMap;
use std::sync::Arc;

/// A step such as `prop` can split a goal without end, and must leave time for the search.
const RUN_EFFORT: u64 = 10_000 * MILLISECOND;

/// What a script runs against.
pub struct Setting<'a> {
    pub statement: &'a Formula,
    pub folded: &'a Folded,
    pub automation: &'a dyn Automation,
    pub meter: &'a Meter,
}

/// Something to tell the user about a place in a script.
#[derive(Clone, Debug)]
pub struct Note {
    pub place: Place,
    pub message: String,
    pub goal: Option<Goal>,
    /// Otherwise the script has asked for it.
    pub is_fault: bool,
}

/// A script that has been run, with its tasks.
pub struct Run {
    pub(crate) tree: Tree,
    pub notes: Vec<Note>,
    pub(crate) visits: Vec<Visit>,
}

impl Run {
    pub fn faults(&self) -> usize {
        self.notes.iter().filter(|note| note.is_fault).count()
    }

    /// How far the script and its calls of automation have got.
    pub fn derivation(&self) -> dlcert_goal::Derivation {
        self.tree.derivation(0)
    }

    /// The goals that the step at a place gets, or else those that the last one before it leaves.
    pub fn goals_at(&self, place: Place) -> Vec<&Goal> {
        let earlier = || self.visits.iter().filter(|visit| visit.place <= place);
        let Some(step) = earlier().map(|visit| visit.place).max() else {
            return vec![&self.tree.nodes[0].goal];
        };
        let visits = earlier().filter(|visit| visit.place == step);
        let ids = visits.flat_map(|it| if place < it.end { &it.given } else { &it.left });
        ids.map(|id| &self.tree.nodes[*id].goal).collect()
    }
}

/// One call that was run.
pub(crate) struct Visit {
    pub place: Place,
    pub end: Place,
    pub given: Vec<Id>,
    pub left: Vec<Id>,
}

/// Older releases expanded every definition at the start, so a script that stumbles is run that way
/// too. One that does not parse gives the note that says why.
pub fn run(script: &Script, setting: &Setting) -> Result<Run, Box<Note>> {
    let start = Place { line: script.line, column: script.column };
    let tactic = parse(&script.text, start).map_err(|error| {
        let message = format!("the script is not run: {}", error.message);
        Box::new(Note { place: error.place, message, goal: None, is_fault: true })
    })?;
    let beginning = Start::new(setting);
    let run_from = |expands_all| {
        let mut interpreter = beginning.interpreter(expands_all);
        setting.meter.within(RUN_EFFORT, || interpreter.script(&tactic, start));
        interpreter.run
    };
    let first = run_from(false);
    if first.faults() == 0 || !beginning.is_folded() {
        return Ok(first);
    }
    let second = run_from(true);
    Ok(if second.faults() < first.faults() { second } else { first })
}

/// What all runs on one entry share.
pub(crate) struct Start<'a> {
    setting: &'a Setting<'a>,
    reader: Reader<'a>,
    arithmetic: Arithmetic<'a>,
    goal: Goal,
}

impl<'a> Start<'a> {
    pub fn new(setting: &'a Setting<'a>) -> Self {
        let reader = Reader::new(setting.folded);
        let definitions = Arc::new(reader.definitions());
        let folded = definitions.refolded(&setting.folded.statement, setting.statement);
        let arithmetic = Arithmetic::new(setting.meter, Vec::new());
        Start { setting, reader, arithmetic, goal: Goal::new(&folded, definitions) }
    }

    pub fn is_folded(&self) -> bool {
        self.goal.alternatives.first() != Some(self.setting.statement)
    }

    /// A script does not see what is assumed of implicit functions.
    fn problem(&self, statement: &Goal) -> Derived {
        self.setting.folded.assumed.as_ref().ok_or("nothing is assumed")?;
        decompose(statement, &statement.last(Right))?.then(|goal| {
            let assumed = goal.last(Left);
            Ok(goal.hiding(&assumed).into())
        })
    }

    pub fn interpreter(&self, expands_all: bool) -> Interpreter<'_> {
        let mut tree = Tree::new(self.goal.clone().expanding(&|_| expands_all));
        if let Ok(problem) = self.problem(&tree.nodes[0].goal) {
            tree.derive(0, problem);
        }
        Interpreter {
            run: Run { tree, notes: Vec::new(), visits: Vec::new() },
            reader: &self.reader,
            arithmetic: &self.arithmetic,
            automation: self.setting.automation,
            matcher: Matcher::default(),
            defined: HashMap::new(),
            scope: Scope::new(expands_all),
        }
    }
}
