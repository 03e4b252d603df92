//! An entry's proof scripts: running them, and searching on whatever they leave.

mod lemmas;

use crate::{OpenGoal, Options, ScriptNote, Scripts};
use dlcert_algebra::shape::conjunction;
use dlcert_algebra::{Meter, Round};
use dlcert_auto::{FIRST_EFFORT, Prover};
use dlcert_formats::{Hints, Problem, Proof, TacticHint};
use dlcert_goal::{Derivation, Failure, Goal, Label};
use dlcert_script::{Automation, Leftover, Note, Place, Run, Setting, shortened};
use dlcheck::Rule;
use dlcheck::certificate::Statement;
use dlcheck::sequent::Sequent;
use dlcheck::syntax::{Formula, ProgramForm};
use lemmas::Library;
pub use lemmas::ProvedLemmas;

/// Each has six times the effort of the one before, and the last has all there is.
pub(crate) const ROUNDS: usize = 6;
/// Of faults, and of goals that a script asks to see.
const MOST_NOTES: usize = 20;

/// The search as the scripts of one entry call it. It has the annotations, and of the scripts'
/// arguments only those that a task comes with.
pub(crate) struct Helper<'a> {
    prover: Prover<'a>,
    problem: &'a Problem,
    library: Library<'a>,
    pub meter: &'a Meter,
}

/// The hints for a [`Helper`].
pub(crate) fn annotations(problem: &Problem) -> Hints {
    let mut hints = Hints::default();
    hints.annotations.clone_from(&problem.hints.annotations);
    hints
}

impl<'a> Helper<'a> {
    pub fn new(
        problem: &'a Problem,
        annotations: &'a Hints,
        others: &'a [(&'a str, &'a Problem)],
        options: &'a Options,
        meter: &'a Meter,
    ) -> Self {
        let prover = Prover::new(annotations, &[], meter);
        options.known.iter().for_each(|proof| prover.cache.inherit(proof));
        Helper { prover, problem, library: Library::new(others, options, meter), meter }
    }

    fn setting(&self) -> Option<Setting<'_>> {
        let Statement::Dl(statement) = &self.problem.statement else { return None };
        Some(Setting {
            statement,
            folded: self.problem.hints.folded.as_ref()?,
            automation: self,
            meter: self.meter,
        })
    }

    /// Runs every script, up to its calls of automation.
    pub fn run(&self, scripts: Scripts) -> Scripted<'_> {
        let mut scripted = Scripted {
            helper: self,
            runs: Vec::new(),
            unread: Vec::new(),
            round: 0,
            rescues: scripts == Scripts::First,
        };
        for script in self.problem.hints.scripts.iter().filter(|_| scripts != Scripts::Hints) {
            let place = Place { line: script.line, column: script.column };
            let message = "the script is not run: scripts serve plain dL alone".into();
            let foreign = Box::new(Note { place, message, goal: None, is_fault: true });
            match self
                .setting()
                .ok_or(foreign)
                .and_then(|setting| dlcert_script::run(script, &setting))
            {
                Ok(run) => scripted.runs.push(run),
                Err(note) => scripted.unread.push(*note),
            }
        }
        scripted
    }

    /// A script that takes the steps of a partial derivation, and ends in `todo` where that is open.
    pub fn progress(&self, partial: Option<&Derivation>) -> Option<String> {
        let (mut ideas, mut waiting) = (Vec::new(), Vec::from_iter(partial));
        while let Some(next) = waiting.pop() {
            match next {
                Derivation::Closed(proof) => self.prover.cache.keep(proof),
                Derivation::Open(..) => {}
                Derivation::Step(_, rule, premises) => {
                    ideas.extend(idea(rule));
                    waiting.extend(premises.iter().rev());
                }
            }
        }
        for annotation in &self.problem.hints.annotations {
            let invariants: Vec<Formula> =
                annotation.invariants.iter().map(|it| it.formula.clone()).collect();
            match annotation.program.form() {
                ProgramForm::Loop(_) if !invariants.is_empty() => {
                    ideas.push(TacticHint::LoopInvariant(conjunction(&invariants)));
                }
                _ => ideas.extend(invariants.into_iter().map(TacticHint::OdeInvariant)),
            }
        }
        Some(dlcert_script::progress(&self.setting()?, &ideas))
    }
}

fn idea(rule: &Rule) -> Option<TacticHint> {
    match rule {
        Rule::Induction(_, invariant) => Some(TacticHint::LoopInvariant(invariant.clone())),
        Rule::OdeCut(_, cut) => Some(TacticHint::OdeInvariant(cut.clone())),
        Rule::Convergence(_, counter, variant) => {
            Some(TacticHint::Variant(Some(counter.clone()), variant.clone()))
        }
        _ => None,
    }
}

pub(crate) fn round(number: usize) -> Round {
    let effort =
        if number + 1 < ROUNDS { FIRST_EFFORT * 6u64.pow(number as u32) } else { u64::MAX / 1024 };
    Round { number, effort }
}

impl Automation for Helper<'_> {
    fn search(
        &self,
        goal: &Sequent,
        hints: &[TacticHint],
        number: usize,
    ) -> Result<Proof, Failure> {
        self.prover.attempt_with(&Goal::of(goal), hints, round(number))
    }

    fn statement(&self, lemma: &str) -> Option<Formula> {
        self.library.statement(lemma).cloned()
    }

    fn lemma(&self, lemma: &str, round: usize) -> Result<Proof, Failure> {
        self.library.proof(lemma, round)
    }
}

/// The runs of an entry's scripts, whose tasks are searched round by round.
pub(crate) struct Scripted<'a> {
    helper: &'a Helper<'a>,
    runs: Vec<Run>,
    /// About the scripts that could not be run.
    unread: Vec<Note>,
    /// The number of the next round.
    round: usize,
    rescues: bool,
}

impl Scripted<'_> {
    /// Goes on up to the round with this number.
    pub fn search_up_to(&mut self, last: usize) -> Option<Proof> {
        while self.round <= last.min(ROUNDS - 1)
            && (self.round == 0 || self.helper.meter.afford(0).is_some())
        {
            let (round, rescues) = (self.round, self.rescues);
            self.round += 1;
            // A script that only calls the search would repeat what that does beside it.
            let is_of_use = |run: &&mut Run| !rescues || run.has_moved();
            let mut order: Vec<&mut Run> = self.runs.iter_mut().filter(is_of_use).collect();
            order.sort_by_key(|run| (run.faults(), !run.has_moved()));
            if let Some(proof) =
                order.into_iter().find_map(|run| run.search(self.helper, round, rescues))
            {
                return Some(proof);
            }
        }
        None
    }

    /// Whether some script has done more than call the search, and has met nothing that is false.
    pub fn is_promising(&self) -> bool {
        let is_alive =
            |it: &Leftover| it.is_automated && !matches!(it.failure, Some(Failure::False(_)));
        self.runs.iter().any(|run| run.has_moved() && run.leftovers().iter().all(is_alive))
    }

    /// What the script with the fewest faults leaves. Unless `even_idle`, one that only calls the
    /// search does not count, since the search itself can say more.
    pub fn goals(&self, even_idle: bool) -> Option<Vec<OpenGoal>> {
        Some(self.best(even_idle)?.leftovers().iter().map(open_goal).collect())
    }

    /// The steps that lead to those goals.
    pub fn derivation(&self, even_idle: bool) -> Option<Derivation> {
        self.best(even_idle).map(Run::derivation)
    }

    fn best(&self, even_idle: bool) -> Option<&Run> {
        let runs = self.runs.iter().filter(|run| even_idle || run.has_moved());
        runs.min_by_key(|run| (run.faults(), !run.has_moved()))
    }

    pub fn notes(&self) -> Vec<ScriptNote> {
        let refuted = self.runs.iter().flat_map(Run::refuted_steps).collect::<Vec<_>>();
        let all = || {
            self.unread.iter().chain(self.runs.iter().flat_map(|run| &run.notes)).chain(&refuted)
        };
        let first = |is_fault| all().filter(move |note| note.is_fault == is_fault).take(MOST_NOTES);
        let mut notes: Vec<&Note> = first(true).chain(first(false)).collect();
        notes.sort_by_key(|note| note.place);
        let described =
            notes.into_iter().map(|Note { place, message, goal, is_fault }| ScriptNote {
                line: place.line,
                column: place.column,
                message: message.clone(),
                goal: goal.as_ref().map(Goal::to_string),
                is_fault: *is_fault,
            });
        described.collect()
    }
}

fn open_goal(leftover: &Leftover) -> OpenGoal {
    let (goal, line) = (leftover.goal, leftover.place.line);
    let texts = |formulas: &[Formula]| formulas.iter().map(|formula| goal.text(formula)).collect();
    let labels = goal.trail.iter().map(|label| match label {
        Label::Word(word) => word.clone(),
        Label::Formula(formula) => format!("case {}", shortened(&goal.text(formula))),
    });
    OpenGoal {
        assumptions: texts(&goal.assumptions),
        alternatives: texts(&goal.alternatives),
        path: labels.chain([format!("script (line {line})")]).collect(),
        line: Some(line),
        reason: leftover.failure.map_or("it was not tried".into(), Failure::to_string),
    }
}

/// The goals at a place in one of the entry's scripts, each with the positions of its formulas:
/// those that the step there gets, or else those that the last step before it leaves.
pub fn script_goals(
    problem: &Problem,
    lemmas: &[(&str, &Problem)],
    line: usize,
    column: usize,
    meter: &Meter,
) -> Vec<String> {
    let (place, mut alone) = (Place { line, column }, problem.clone());
    let started = problem
        .hints
        .scripts
        .iter()
        .rfind(|it| Place { line: it.line, column: it.column } <= place);
    alone.hints.scripts = started.into_iter().cloned().collect();
    let (annotations, options) = (annotations(problem), Options::default());
    let helper = Helper::new(&alone, &annotations, lemmas, &options, meter);
    let scripted = helper.run(Scripts::Only);
    scripted.runs.iter().flat_map(|run| run.goals_at(place)).map(Goal::to_string).collect()
}
