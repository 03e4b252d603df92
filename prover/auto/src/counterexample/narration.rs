//! A run in words, one line for each step.

use dlcert_algebra::Rational;
use dlcert_algebra::shape::modality;
use dlcert_arithmetic::{State, state_text};
use dlcert_formats::Proof;
use dlcert_refutation::moves::is_loop;
use dlcert_refutation::quoted;
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::Signed;
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Program, ProgramForm as P};

pub(super) struct Narration {
    lines: Vec<String>,
    /// The loops that are running, the outermost first, each with its rounds so far.
    loops: Vec<(Formula, u32)>,
}

impl Narration {
    pub fn new(initial: &State) -> Narration {
        Narration::starting_with(&state_text(initial))
    }

    pub fn starting_with(initial: &str) -> Narration {
        let start = match initial.is_empty() {
            true => "start in any state".into(),
            false => format!("start with {initial}"),
        };
        Narration { lines: vec![start], loops: Vec::new() }
    }

    pub fn lines(self) -> Vec<String> {
        self.lines
    }

    /// Of a false conjunction, names the part that the proof shows to be false.
    pub fn condition(&mut self, target: &Signed, proof: &Proof) {
        let parts = match (target.side, target.formula.kind()) {
            (side, F::Not(p)) => vec![side.opposite().of(p)],
            (Left, F::And(p, q)) => vec![Left.of(p), Left.of(q)],
            _ => Vec::new(),
        };
        if let (Rule::Decompose(principal), [premise]) = (proof.by(), proof.premises())
            && principal == target
            && let [part] = parts
                .iter()
                .filter(|part| premise.sequent().0.contains(part))
                .collect::<Vec<_>>()[..]
        {
            return self.condition(part, premise);
        }
        self.claim(target);
    }

    pub fn claim(&mut self, target: &Signed) {
        match (target.side, target.formula.kind()) {
            (Right, F::True) => {}
            (side, F::Not(p)) => self.claim(&side.opposite().of(p)),
            (Right, _) => self.lines.push(format!("{} holds", quoted(&target.formula))),
            (Left, _) => self.lines.push(format!("{} is false", quoted(&target.formula))),
        }
    }

    pub fn instance(&mut self, x: &Name, value: &Rational) {
        self.lines.push(format!("take {value} for the quantified variable {x}"));
    }

    pub fn rule(&mut self, rule: &Rule) {
        if let Rule::OdeStart(signed) = rule
            && let Some((program, _)) = modality(&signed.formula)
        {
            self.lines.push(format!("{} stops at once", quoted(program)));
        }
    }

    /// Case 0 of a loop leaves it, and case 1 runs its body.
    pub fn case(&mut self, target: &Signed, case: usize) {
        if !is_loop(target) {
            return;
        }
        let running = self.loops.iter().position(|(known, _)| *known == target.formula);
        let done = running.map_or(0, |at| self.loops.split_off(at)[0].1);
        self.lines.push(match (case, done) {
            (0, 0) => "the loop is skipped".into(),
            (0, _) => "the loop ends".into(),
            _ => {
                self.loops.push((target.formula.clone(), done + 1));
                format!("round {} of the loop begins", done + 1)
            }
        });
    }

    pub fn step(&mut self, program: &Program, duration: Option<&Rational>, written: &State) {
        self.step_to(program, duration.map(Rational::to_string).as_deref(), &state_text(written));
    }

    pub fn step_to(&mut self, program: &Program, duration: Option<&str>, state: &str) {
        let text = quoted(program);
        let text = text.trim_end_matches(';');
        self.lines.push(match (program.form(), duration) {
            (_, Some(duration)) => format!("{text} runs for time {duration}, to {state}"),
            (P::AssignAny(_), _) => format!("{text} chooses {state}"),
            _ => format!("{text} gives {state}"),
        });
    }
}
