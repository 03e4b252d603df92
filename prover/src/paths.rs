//! The open goals of a derivation, each with the path that its rules took through the model.

use crate::OpenGoal;
use crate::retelling::{Retelling, with_old_values};
use dlcert_algebra::rebuild::without_truths;
use dlcert_algebra::shape::{children, modality};
use dlcert_formats::Places;
use dlcert_goal::{BROKEN_SUBGOAL, Bound, Derivation, Failure, Goal};
use dlcheck::Hash;
use dlcheck::Rule;
use dlcheck::sequent::Side::Right;
use dlcheck::syntax::{Formula, FormulaKind as F, Program, ProgramForm as P, Variables};

const LOOP_CASES: [&str; 3] = ["loop start", "loop step", "loop exit"];
const INVARIANT_FAULTS: [&str; 3] = [
    "is not shown to hold when the loop starts",
    "is not shown to be kept by the loop's body",
    "is not shown to imply what must hold after the loop",
];
const VARIANT_FAULTS: [&str; 3] = [
    "is not shown to hold for some count when the loop starts",
    "is not shown to come one closer in the loop's body",
    "is not shown to imply the postcondition once the count is used up",
];

/// From the statement to one goal.
#[derive(Clone)]
struct Path<'p> {
    places: &'p Places,
    steps: Vec<String>,
    line: Option<usize>,
    /// What is to be shown, as the model writes it: before any value was put into it.
    claim: Option<Formula>,
    /// The choice that the last step unfolded.
    choice: Option<Program>,
    /// The last step leads to several branches or conjuncts: they, and how many come before them.
    group: Option<(Hash, usize)>,
    /// The ODE that the path has reached last.
    ode: Option<Program>,
    /// What it means for the innermost loop that the goal is open.
    fault: Option<String>,
    /// `None` where a round of a loop begins.
    retelling: Option<Retelling>,
}

/// If the search `is_late`, a goal that lacked effort is said to lack time.
/// `own` are the model's names.
pub(crate) fn open_goals(
    partial: &Derivation,
    places: &Places,
    own: &Variables,
    is_late: bool,
) -> Vec<OpenGoal> {
    let claim = match partial {
        Derivation::Open(goal, _) | Derivation::Step(goal, ..) => {
            goal.alternatives.first().cloned()
        }
        Derivation::Closed(_) => None,
    };
    let line = claim.as_ref().and_then(|claim| places.line_of_formula(claim));
    let start = Path {
        places,
        steps: Vec::new(),
        line,
        claim,
        choice: None,
        group: None,
        ode: None,
        fault: None,
        retelling: None,
    };
    let (mut found, mut waiting) = (Vec::new(), vec![(partial, start)]);
    while let Some((next, mut path)) = waiting.pop() {
        match next {
            Derivation::Open(goal, failure) => {
                let retelling =
                    path.retelling.take().unwrap_or_else(|| Retelling::starting_at(goal));
                let cause = match failure {
                    Some(Failure::False(state)) if state.keys().any(|x| !own.contains(x)) => {
                        format!("{BROKEN_SUBGOAL} {}", retelling.state(state, own))
                    }
                    Some(Failure::Exhausted(Bound::Effort)) | None if is_late => {
                        Failure::Exhausted(Bound::Time).to_string()
                    }
                    Some(failure) => failure.to_string(),
                    None => "it was not tried".into(),
                };
                let ending = path.ending(goal, &retelling.goal(goal, own), cause, own);
                found.extend(Some(ending).filter(|it| !found.contains(it)));
            }
            Derivation::Closed(_) => {}
            Derivation::Step(goal, rule, premises) => {
                path.retelling.get_or_insert_with(|| Retelling::starting_at(goal));
                let open = premises
                    .iter()
                    .enumerate()
                    .filter(|(_, it)| !matches!(it, Derivation::Closed(_)));
                waiting.extend(
                    open.rev().map(|(number, it)| (it, path.clone().through(rule, number))),
                );
            }
        }
    }
    found
}

impl Path<'_> {
    /// The path to the premise with this number.
    fn through(mut self, rule: &Rule, number: usize) -> Self {
        let choice = self.choice.take();
        self.retelling.take_if(|_| matches!(rule, Rule::Induction(..) | Rule::Convergence(..)));
        self.retelling.iter_mut().for_each(|it| it.through(rule, number));
        match rule {
            Rule::Induction(target, j) => self.round(
                target,
                number,
                j,
                format!("the invariant {j} {}", INVARIANT_FAULTS[number]),
            ),
            Rule::Convergence(target, _, j) => {
                self.round(target, number, j, format!("the variant {j} {}", VARIANT_FAULTS[number]))
            }
            Rule::Unfold(it, _) | Rule::Assign(it, _) | Rule::OdeSolve { within: it, .. }
                if it.side == Right =>
            {
                self.entering(&it.formula);
            }
            Rule::Monotone(target, _) | Rule::OdeWeaken(target) | Rule::OdeCut(target, _) => {
                self.entering(target)
            }
            Rule::BoxAnd(target) => {
                let whole = children(target)[0];
                self.claim = Some(whole.clone());
                self.reaching_ode(target);
                self.conjunct(whole, number);
            }
            Rule::Decompose(it) => match (it.side == Right, it.formula.kind(), choice) {
                (true, F::And(..), Some(choice)) => self.branch(&choice, number),
                (true, F::And(..), None) => self.conjunct(&it.formula, number),
                (true, F::Equiv(..), _) => {
                    self.push(["left to right", "right to left"][number], &[])
                }
                (true, F::Imply(..), _) => self.descend(&it.formula, 1),
                (false, F::Or(..) | F::Imply(..), _) => {
                    self.push(&format!("case {}", number + 1), &[])
                }
                _ => {}
            },
            Rule::Skolem(it, _) if it.side == Right => self.descend(&it.formula, 0),
            _ => {}
        }
        self
    }

    fn round(&mut self, target: &Formula, number: usize, invariant: &Formula, fault: String) {
        let Some((program, post)) = modality(target) else { return };
        self.push(LOOP_CASES[number], self.places.lines_of_program(program));
        (self.claim, self.fault) =
            (Some(if number == 2 { post } else { invariant }.clone()), Some(fault));
    }

    /// A program runs.
    fn entering(&mut self, target: &Formula) {
        let Some((program, post)) = modality(target) else { return };
        self.reaching_ode(target);
        self.choice = matches!(program.form(), P::Choice(..)).then(|| program.clone());
        self.claim = Some(post.clone());
    }

    fn reaching_ode(&mut self, target: &Formula) {
        let ode = modality(target)
            .map(|(program, _)| program)
            .filter(|it| matches!(it.form(), P::Ode(..)));
        if let Some(ode) = ode.filter(|ode| self.ode.as_ref() != Some(ode)) {
            self.push("ODE", self.places.lines_of_program(ode));
            self.ode = Some(ode.clone());
        }
    }

    fn branch(&mut self, choice: &Program, number: usize) {
        fn count(program: &Program) -> usize {
            if let P::Choice(a, b) = program.form() { count(a) + count(b) } else { 1 }
        }
        let P::Choice(a, b) = choice.form() else { return };
        let (part, counts) = ([a, b][number], [count(a), count(b)]);
        let lines = self.places.lines_of_program(part);
        self.part(["branch", "branches"], [choice.hash(), part.hash()], counts, number, lines);
    }

    fn conjunct(&mut self, actual: &Formula, number: usize) {
        fn count(formula: &Formula) -> usize {
            if let F::And(p, q) = formula.kind() { count(p) + count(q) } else { 1 }
        }
        let whole =
            self.claim.clone().filter(|claim| is_alike(claim, actual)).unwrap_or(actual.clone());
        let F::And(p, q) = whole.kind() else { return };
        let part = [p, q][number];
        // An equal conjunct may stand earlier, in another formula.
        self.line = self.nearest(self.places.lines_of_formula(&whole)).or(self.line);
        let lines = self.places.lines_of_formula(part);
        self.part(
            ["conjunct", "conjuncts"],
            [whole.hash(), part.hash()],
            [count(p), count(q)],
            number,
            lines,
        );
        self.claim = Some(part.clone());
    }

    /// One side of a binary operator. Nested ones are numbered as one list.
    fn part(
        &mut self,
        nouns: [&str; 2],
        [whole, part]: [&Hash; 2],
        counts: [usize; 2],
        number: usize,
        lines: &[usize],
    ) {
        let outer = self.group.filter(|(group, _)| group == whole);
        self.steps.truncate(self.steps.len() - usize::from(outer.is_some()));
        let before = outer.map_or(0, |(_, before)| before) + number * counts[0];
        match counts[number] {
            1 => self.push(&format!("{} {}", nouns[0], before + 1), lines),
            count => {
                self.push(&format!("{} {} to {}", nouns[1], before + 1, before + count), lines);
                self.group = Some((*part, before));
            }
        }
    }

    fn descend(&mut self, actual: &Formula, child: usize) {
        if let Some(claim) = self.claim.clone().filter(|claim| is_alike(claim, actual)) {
            let part = children(&claim)[child];
            if self.steps.is_empty() {
                self.line = self.nearest(self.places.lines_of_formula(part)).or(self.line);
            }
            self.claim = Some(part.clone());
        }
    }

    fn push(&mut self, step: &str, lines: &[usize]) {
        let line = self.nearest(lines);
        self.steps.push(line.map_or(step.into(), |line| format!("{step} (line {line})")));
        (self.line, self.group) = (line.or(self.line), None);
    }

    /// Of the lines that hold equal parts, the first that is not behind.
    fn nearest(&self, lines: &[usize]) -> Option<usize> {
        lines.iter().find(|line| Some(**line) >= self.line).or(lines.first()).copied()
    }

    fn ending(mut self, goal: &Goal, told: &Goal, cause: String, own: &Variables) -> OpenGoal {
        if let Some(target) = goal.alternatives.iter().rfind(|it| modality(it).is_some()) {
            self.reaching_ode(target);
            if let Some((program, _)) =
                modality(target).filter(|(it, _)| matches!(it.form(), P::Loop(_)))
            {
                self.push("loop", self.places.lines_of_program(program));
            }
        }
        let texts = |formulas: &[Formula], idle: bool| {
            let said = formulas.iter().filter(|it| **it != Formula::truth(idle));
            said.map(|formula| goal.text(&without_truths(formula))).collect()
        };
        let mut open = OpenGoal {
            assumptions: texts(&told.assumptions, true),
            alternatives: texts(&told.alternatives, false),
            path: self.steps,
            line: self.line,
            reason: self.fault.map_or(cause.clone(), |fault| format!("{fault}: {cause}")),
        };
        let formulas = open.assumptions.iter_mut().chain(&mut open.alternatives);
        with_old_values(&mut formulas.chain([&mut open.reason]).collect::<Vec<_>>(), own);
        open
    }
}

/// Whether two formulas have the same connectives, as one has with values put into the other.
fn is_alike(a: &Formula, b: &Formula) -> bool {
    std::mem::discriminant(a.kind()) == std::mem::discriminant(b.kind())
        && children(a).into_iter().zip(children(b)).all(|(a, b)| is_alike(a, b))
}
