//! One call of a tactic: finding its position, running it, and going on when it fails.

use crate::hints::hints;
use crate::interpreter::{Interpreter, Outcome};
use crate::locating::Located;
use crate::run::Note;
use crate::syntax::{Call, Choice, Locator};
use crate::tactics::{Action, Form, Step, form_of};
use crate::tasks::{Purpose, first_order_part, is_first_order, search};
use crate::tree::{Id, State};
use dlcert_algebra::shape::modality;
use dlcert_goal::{Derivation, Derived, Failure, Goal, Label, Part, Position, behind_pending};
use dlcert_tactics::propositional::OBLIGATION;
use dlcheck::sequent::Side;
use dlcheck::syntax::{Formula, FormulaKind as F, Program};

impl Interpreter<'_> {
    pub fn call(&mut self, call: &Call, goals: Vec<Id>) -> Outcome {
        let form = form_of(&call.name);
        let (targets, others) = match form {
            Some(Form::At(..) | Form::Split(..) | Form::Whole(_)) => goals.split_at(1),
            _ => (&goals[..], &[][..]),
        };
        let mut left = self.each(targets, &mut |it, id| {
            let id = match form {
                Some(Form::At(..) | Form::Split(..)) => it.realigned(call, id),
                _ => id,
            };
            let checkpoint = it.checkpoint();
            let unknown = || Failure::inapplicable("there is no such tactic");
            form.ok_or_else(unknown).and_then(|form| it.step(form, call, id)).or_else(|failure| {
                it.go_back(&checkpoint, &[id]);
                it.recover(form, call, id, failure)
            })
        })?;
        left.splice(left.len().min(1)..left.len().min(1), others.iter().copied());
        Ok(left)
    }

    /// A step that would have left one goal is passed over. Otherwise the goal goes to the search.
    fn recover(&mut self, form: Option<Form>, call: &Call, id: Id, failure: Failure) -> Outcome {
        if self.scope.is_tentative || self.arithmetic.meter.afford(0).is_none() {
            return Err(failure);
        }
        let message = format!("`{}` fails: {failure}", call.name);
        self.fault(call.place, message.clone(), Some(id));
        if matches!(form, None | Some(Form::At(..) | Form::Whole(_) | Form::Each(_)))
            && !self.is_last_step()
        {
            let suggested = hints([call], self.reader, self.goal(id));
            self.run.tree.nodes[id].hints.extend(suggested);
            return Ok(vec![id]);
        }
        self.rescue(id, call.place, vec![call], Failure::Inapplicable(message));
        Ok(Vec::new())
    }

    fn step(&mut self, form: Form, call: &Call, id: Id) -> Outcome {
        let goal = self.goal(id).clone();
        let derivation = match form {
            Form::Nothing => return Ok(vec![id]),
            Form::Shows => {
                let message =
                    call.texts.first().map_or(call.name.clone(), |text| text.content.clone());
                self.run.notes.push(Note {
                    place: call.place,
                    message,
                    goal: Some(goal),
                    is_fault: false,
                });
                return Ok(vec![id]);
            }
            Form::Strategy(strategy) => return strategy(self, call, id),
            Form::Arithmetic => return self.automate(call, id, Purpose::Arithmetic),
            Form::Search => return self.automate(call, id, Purpose::Search),
            Form::At(side, action) | Form::Split(Some(side), action) => {
                self.at_position(call, &goal, side, action)?
            }
            Form::Whole(action) | Form::Each(action) | Form::Split(None, action) => {
                action(&Step {
                    goal: &goal,
                    at: &goal.last(Side::Right),
                    quoted: None,
                    call,
                    interpreter: self,
                })?
            }
        };
        self.check_names(call, id);
        self.derived(call, id, derivation)
    }

    /// Puts the obligations aside, and returns the other goals in the order that scripts expect.
    pub fn derived(&mut self, call: &Call, id: Id, derivation: Derivation) -> Outcome {
        let derivation = match self.scope.expands_all {
            true => derivation.then(|goal| Ok(goal.expanding(&|_| true).into()))?,
            false => derivation,
        };
        let (depth, mut left) = (self.goal(id).trail.len(), Vec::new());
        let is_game = call.name == "loop" && has_game_round(&derivation);
        for child in self.run.tree.derive(id, derivation) {
            let label =
                match self.goal(child).trail[depth.min(self.goal(child).trail.len())..].last() {
                    Some(Label::Word(word)) => word.clone(),
                    _ => String::new(),
                };
            match label.as_str() {
                OBLIGATION => self.hand_over(child, Purpose::Obligation, call)?,
                "Post" if call.name == "loopRule" || is_game => left.push((3, child)),
                "Show" | "Post" => left.push((1, child)),
                "Step" => left.push((2, child)),
                _ => left.push((0, child)),
            }
        }
        left.sort_by_key(|(rank, _)| *rank);
        Ok(left.into_iter().map(|(_, child)| child).collect())
    }

    /// A call with no locator works on the first formula that it fits.
    pub fn candidates(
        &self,
        call: &Call,
        goal: &Goal,
        side: Side,
    ) -> Result<Vec<Located>, Failure> {
        let anywhere = Locator {
            side,
            choice: Choice::First,
            path: Vec::new(),
            quote: None,
            is_pattern: false,
        };
        let locator = call.locators.last().unwrap_or(&anywhere);
        // Any formula can be hidden, so a guess would always be taken.
        let is_lenient =
            !self.scope.is_tentative && (locator.quote.is_some() || !call.name.contains("hide"));
        self.locating(is_lenient).candidates(goal, locator)
    }

    pub fn at_position(&self, call: &Call, goal: &Goal, side: Side, action: Action) -> Derived {
        let run = |goal: &Goal, located: &Located| {
            action(&Step {
                goal,
                at: &located.at,
                quoted: located.quoted.as_ref(),
                call,
                interpreter: self,
            })
        };
        let mut candidates = self.candidates(call, goal, side)?;
        let is_search =
            call.locators.last().is_none_or(|it| it.choice == Choice::First && it.quote.is_none());
        candidates
            .retain(|it| !is_search || it.goal.top(&it.at).is_ok_and(|p| self.is_usable(goal, p)));
        let opened = |located: &Located| {
            let goals = std::iter::successors(Some(located.goal.clone()), |goal| {
                head_expanded(goal, &located.at)
            });
            goals
                .skip(1)
                .filter(|_| !self.scope.is_tentative)
                .find_map(|goal| run(&goal, located).ok())
        };
        let mut first_failure = None;
        for located in &candidates {
            match run(&located.goal, located) {
                Ok(derivation) => return Ok(derivation),
                Err(failure) => first_failure = first_failure.or(Some(failure)),
            }
            if let Some(derivation) = (!is_search).then(|| opened(located)).flatten() {
                return Ok(derivation);
            }
        }
        let late = candidates.iter().filter(|_| is_search).find_map(opened);
        late.ok_or(
            first_failure.unwrap_or_else(|| Failure::inapplicable("there is no formula for it")),
        )
    }

    /// Leaves the goal to automation, with only the formula at the locator as a program to prove.
    pub fn automate(&mut self, call: &Call, id: Id, purpose: Purpose) -> Outcome {
        let goal = self.goal(id).clone();
        let has_program = || {
            goal.formulas().any(|(_, it)| self.is_usable(&goal, it) && !is_first_order(it, &goal))
        };
        if let (Purpose::Arithmetic, true) =
            (&purpose, (self.scope.is_tentative || self.scope.trials > 0) && has_program())
        {
            return Err(Failure::inapplicable("the goal has a program"));
        }
        let located = (!call.locators.is_empty())
            .then(|| self.candidates(call, &goal, Side::Right).ok())
            .flatten();
        let mut places = located.into_iter().flatten().map(|located| located.at);
        let target = places.find(|at| goal.top(at).is_ok_and(|it| !is_first_order(it, &goal)));
        let focused = goal.clone().keeping(|at, formula| match &target {
            Some(target) if at.is_in_formula_of(target) => true,
            Some(_) if at.side == Side::Right && !is_first_order(formula, &goal) => false,
            _ => self.is_usable(&goal, formula),
        });
        let child = self.run.tree.derive(id, focused.into())[0];
        self.hand_over(child, purpose, call)?;
        Ok(Vec::new())
    }

    /// Where the script has an alternative at hand, a goal that is plainly false is a failure now.
    fn hand_over(&mut self, id: Id, purpose: Purpose, call: &Call) -> Result<(), Failure> {
        let goal = self.goal(id).clone();
        let goal = match purpose {
            Purpose::Obligation => {
                goal.clone().keeping(|_, formula| self.is_usable(&goal, formula))
            }
            _ => goal,
        };
        self.run.tree.nodes[id].goal = goal.clone();
        // A script may go on where KeYmaera X's automation stopped short.
        let suggested = match purpose {
            Purpose::Search => self.hints_ahead(id, vec![call]),
            _ => Vec::new(),
        };
        if self.scope.is_tentative {
            let shown =
                if let Purpose::Arithmetic = purpose { first_order_part(&goal) } else { goal };
            let is_plain = shown.formulas().all(|(_, formula)| is_first_order(formula, &shown));
            match search(self.automation, &shown, &suggested, 0) {
                Ok(proof) => {
                    self.run.tree.nodes[id].state = State::Proved(proof);
                    return Ok(());
                }
                Err(failure) if matches!(failure, Failure::False(_)) || !is_plain => {
                    return Err(failure);
                }
                Err(_) => {}
            }
        }
        self.put_aside(id, purpose, call.place, suggested);
        Ok(())
    }

    /// A name that neither the model nor the goal has, and that the step does not bind, is a slip.
    fn check_names(&mut self, call: &Call, id: Id) {
        if let Some((place, name)) = self.stray_names(call, self.goal(id)).into_iter().next() {
            self.fault(
                place,
                format!("`{name}` is not declared, and the goal does not have it"),
                Some(id),
            );
        }
    }
}

/// Expands the definition that stands in the way at a position, or on the path to it.
fn head_expanded(goal: &Goal, at: &Position) -> Option<Goal> {
    let paths = (0..=at.path.len()).map(|length| at.top().below(&at.path[..length]));
    let of_formula = |formula: &Formula| match formula.kind() {
        F::Predicate(name, _) => goal.definitions.get(name).map(|_| name.clone()),
        _ => None,
    };
    let of_program = |program: &Program| goal.definitions.program_symbol(program).cloned();
    let head = paths.filter_map(|at| goal.part(&at).ok()).find_map(|part| match &part {
        Part::Formula(formula) => match modality(behind_pending(formula)) {
            Some((program, post)) => of_program(program).or_else(|| of_formula(post)),
            None => of_formula(behind_pending(formula)),
        },
        Part::Program(program) => of_program(program),
        Part::Term(_) => None,
    })?;
    let expanded = goal.clone().expanding(&|name| *name == head);
    (expanded.top(at).ok() != goal.top(at).ok()).then_some(expanded)
}

/// On a game, `loop` gives its goals in the order of `loopRule`.
fn has_game_round(derivation: &Derivation) -> bool {
    let Derivation::Step(_, rule, premises) = derivation else { return false };
    match &**rule {
        dlcheck::Rule::Induction(target, _) => {
            dlcert_algebra::shape::modality(target).is_some_and(|(program, _)| program.is_game())
        }
        _ => premises.iter().any(has_game_round),
    }
}
