//! What a worker does with one request.

use super::worker::{Advice, Goal, Note, Question, Reply};
use crate::models::Place;
use dlcert_exporter::{Check, assumptions_check, checks};
use dlcert_formats::{Archive, Entry, Problem};
use dlcert_prover::{Meter, OpenGoal, Options, Outcome, Report, ScriptNote, SideQuestion};
use dlcheck::Limits;
use dlcheck::certificate::Certificate;
use dlcheck::syntax::Formula;

pub(super) struct Task<'a> {
    /// Every model of the call.
    pub archives: &'a [Archive],
    pub place: Place,
    pub options: &'a Options,
    pub meter: &'a Meter,
}

impl Task<'_> {
    pub fn answer(&self, question: &Question) -> Reply {
        match question {
            Question::Statement { earlier, lemmas } => {
                let checked = lemmas
                    .iter()
                    .filter_map(|it| dlcheck::check(it.as_bytes(), self.limits()).ok());
                checked.for_each(|lemma| self.options.proved.add(&lemma));
                reply(self.settle(earlier.as_deref()))
            }
            &Question::ScriptGoals { line, column } => {
                Reply::ScriptGoals(dlcert_prover::script_goals(
                    self.problem(),
                    &self.lemmas(),
                    line,
                    column,
                    self.meter,
                ))
            }
            Question::Assumptions => {
                let name = format!("assumptions of {}", self.entry().name);
                let check = assumptions_check(&self.problem().statement);
                self.evidence(check.iter().map(|check| side_question(name.clone(), check, &[])))
            }
            Question::Checks { positions, proof } => self.checks(positions, proof),
        }
    }

    fn entry(&self) -> &Entry {
        &self.archives[self.place.model].entries[self.place.entry]
    }

    fn problem(&self) -> &Problem {
        self.entry().problem.as_ref().expect("only well-formed entries are asked for")
    }

    fn limits(&self) -> &Limits {
        &self.options.limits
    }

    /// Every other entry of the call, by name. Those of the entry's own file come first.
    fn lemmas(&self) -> Vec<(&str, &Problem)> {
        let Task { archives, place, .. } = self;
        let own = archives[place.model].entries.iter().enumerate();
        let own = own.filter(|(position, _)| *position != place.entry).map(|(_, entry)| entry);
        let others = archives.iter().enumerate().filter(|(model, _)| *model != place.model);
        own.chain(others.flat_map(|(_, archive)| &archive.entries))
            .filter_map(|entry| Some((entry.name.as_str(), entry.problem.as_ref().ok()?)))
            .collect()
    }

    fn settle(&self, earlier: Option<&str>) -> Report {
        let (name, problem, lemmas) = (&self.entry().name, self.problem(), self.lemmas());
        let Task { options, meter, .. } = self;
        match earlier.and_then(|text| Certificate::read(text.as_bytes(), self.limits()).ok()) {
            Some(old) => dlcert_prover::prove_again(name, problem, &lemmas, &old, options, meter),
            None => dlcert_prover::prove_with(name, problem, &lemmas, options, meter),
        }
    }

    fn checks(&self, positions: &[usize], proof: &str) -> Reply {
        let proof = Certificate::read(proof.as_bytes(), self.limits());
        let invariants = proof.as_ref().map(dlcert_prover::loop_invariants).unwrap_or_default();
        let all = checks(&self.problem().statement);
        self.evidence(positions.iter().map(|position| {
            let name = format!("check {} of {}", position + 1, self.entry().name);
            side_question(name, &all[*position], &invariants)
        }))
    }

    fn evidence(&self, questions: impl Iterator<Item = SideQuestion>) -> Reply {
        let questions: Vec<_> = questions.collect();
        let answers = dlcert_prover::answer_briefly(&questions, self.limits(), self.meter);
        let certificates = answers.into_iter().flatten().collect();
        Reply::Evidence { certificates, is_cut_short: self.meter.expired() }
    }
}

fn side_question(name: String, check: &Check, invariants: &[Formula]) -> SideQuestion {
    SideQuestion::new(name, check.questions(), &[check.invariants(), invariants].concat())
}

fn reply(report: Report) -> Reply {
    let goals = report.goals.into_iter().map(goal).collect();
    let reply = match report.outcome {
        Outcome::Proved { certificate } => Reply::Proved { certificate },
        Outcome::Refuted { certificate, run } => Reply::Refuted { certificate, run },
        Outcome::Unknown { reason } => Reply::Unknown { reason, goals },
        other => Reply::Unknown { reason: format!("{other:?}"), goals },
    };
    let notes = report.notes.into_iter().map(
        |ScriptNote { line, column, message, goal, is_fault, .. }| Note {
            line,
            column,
            message,
            goal,
            is_fault,
        },
    );
    let advice = report.advice.into_iter().map(
        |dlcert_prover::Advice { program, line, annotation, remarks, .. }| Advice {
            program,
            line,
            annotation,
            remarks,
        },
    );
    Reply::Noted {
        reply: Box::new(reply),
        notes: notes.collect(),
        script: report.script,
        advice: advice.collect(),
        conditional: report.conditional,
    }
}

fn goal(open: OpenGoal) -> Goal {
    let goal = open.to_string();
    let OpenGoal { assumptions, alternatives, path, line, reason, .. } = open;
    Goal { goal, assumptions, alternatives, path, line, reason }
}
