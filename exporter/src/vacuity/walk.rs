//! The checks of a statement: one for each branch, flow and loop of the programs in its boxes.
//!
//! In a game a run is a play, whoever makes its choices.

use super::check::{Check, Meaning, Question};
use super::flows::Flow;
use super::symbols::{fresh, without_symbols};
use crate::outline::excerpt;
use dlcert_algebra::rebuild::Rebuild;
use dlcert_algebra::shape::{conjunction, conjuncts, distinct, is_modal, names, statements};
use dlcheck::syntax::{
    Formula, FormulaKind as F, Name, Program, ProgramForm as P, Relation, Term, Variables,
};

/// A product of automata can have thousands of branches, each with a formula as long as all.
const MOST_CHECKS: usize = 300;

pub(super) fn checks(statement: &Formula) -> Vec<Check> {
    let mut taken = names(statement);
    let [clock, limit] = ["elapsed", "limit"].map(|stem| fresh(stem, &mut taken));
    let mut walk = Walk { clock, limit, way: Vec::new(), checks: Vec::new() };
    walk.formula(statement);
    if walk.checks.len() > MOST_CHECKS {
        walk.checks.truncate(MOST_CHECKS);
        let claim =
            "the same holds for the rest of the model, which is too large to examine".into();
        let (questions, invariants) = (Vec::new(), Vec::new());
        walk.checks.push(Check { kind: "rest", claim, part: None, questions, invariants });
    }
    walk.checks
}

enum Step {
    Assume(Formula),
    Run(Program),
}

struct Walk {
    /// Two names that the statement does not have.
    clock: Name,
    limit: Name,
    /// How the states at the current place are reached.
    way: Vec<Step>,
    checks: Vec<Check>,
}

impl Walk {
    fn formula(&mut self, formula: &Formula) {
        let start = self.way.len();
        match formula.kind() {
            F::Forall(_, p) if self.way.is_empty() => self.formula(p),
            F::Forall(x, p) => self.after(Step::Run(Program::new(P::AssignAny(x.clone()))), p),
            F::Imply(assumed, p) => self.after(Step::Assume(assumed.clone()), p),
            F::Or(plain, p) | F::Or(p, plain) if !is_modal(plain) => {
                self.after(Step::Assume(plain.negation()), p);
            }
            F::And(p, q) => [p, q].into_iter().for_each(|part| self.formula(part)),
            F::Box(program, post) => {
                if program.is_game() {
                    let claim = format!(
                        "the game {} is not won just by making the opponent fail a test",
                        excerpt(program)
                    );
                    self.add(
                        "game",
                        claim,
                        program,
                        Formula::boxed(program, &Formula::truth(false)),
                    );
                // For the others, the checks of their parts say it.
                } else if !matches!(program.form(), P::Loop(_) | P::Choice(..) | P::Ode(..)) {
                    let claim = format!("the program {} has a run", excerpt(program));
                    self.add("run", claim, program, blocked([program]));
                }
                self.program(program, &[]);
                self.domains(program, post);
                self.after(Step::Run(program.clone()), post);
            }
            _ => {}
        }
        self.way.truncate(start);
    }

    fn after(&mut self, step: Step, formula: &Formula) {
        self.way.push(step);
        self.formula(formula);
    }

    /// `rest` is what follows, up to the end of the enclosing loop's round.
    fn program(&mut self, program: &Program, rest: &[&Program]) {
        let start = self.way.len();
        match program.form() {
            _ if self.checks.len() > MOST_CHECKS => {}
            P::Sequence(first, second) => {
                self.program(first, &[&[second], rest].concat());
                self.way.push(Step::Run(first.clone()));
                self.program(second, rest);
            }
            P::Choice(..) => branches(program).into_iter().for_each(|branch| {
                let claim = format!("the branch {} can be taken", excerpt(branch));
                self.add("branch", claim, branch, blocked([&[branch], rest].concat()));
                self.program(branch, rest);
            }),
            P::Loop(body) => {
                let claim = "the loop can go on for a second round".into();
                self.add("loop", claim, program, blocked([body, body]));
                self.time_limit(program);
                self.way.push(Step::Run(program.clone()));
                self.program(body, &[]);
            }
            P::Dual(game) => self.program(game, rest),
            _ => self.flow(program),
        }
        self.way.truncate(start);
    }

    /// That `formula` holds in every state that reaches the current place.
    fn here(&self, formula: Formula) -> Formula {
        self.way.iter().rev().fold(formula, |rest, step| match step {
            Step::Assume(assumed) => assumed.implies(&rest),
            Step::Run(program) => Formula::boxed(&plays(program), &rest),
        })
    }

    fn check(&self, kind: &'static str, claim: String, part: &Program, never: Formula) -> Check {
        Check { part: Some(part.clone()), ..Check::new(kind, claim, self.here(never)) }
    }

    fn add(&mut self, kind: &'static str, claim: String, part: &Program, never: Formula) {
        if self.checks.len() <= MOST_CHECKS {
            self.checks.push(self.check(kind, claim, part, never));
        }
    }

    /// That the clock is at most `bound` after a program that advances it.
    fn lasts_at_most(&self, timed: &Program, bound: &Term) -> Formula {
        let start = Program::new(P::Assign(self.clock.clone(), Term::natural(0)));
        let within = Term::var(&self.clock).compare(Relation::Le, bound);
        Formula::boxed(&start, &Formula::boxed(timed, &within))
    }

    fn flow(&mut self, program: &Program) {
        let Some(flow) = Flow::of(program) else { return };
        let claim = format!("the flow {} can run for positive time", excerpt(program));
        let never = self.lasts_at_most(&flow.timed(&self.clock), &Term::natural(0));
        let mut check = self.check("flow", claim, program, never);
        // This is far cheaper to certify than a solution that is no polynomial.
        let outside = self.here(flow.inside().negation());
        let formula = without_symbols(&outside).unwrap_or(outside);
        check.questions.insert(1, Question { formula, meaning: Meaning::Inside });
        self.checks.push(check);
    }

    /// Where a clock limits every flow of a loop, the rounds together should outlast one flow. They
    /// do not if the clock is never reset.
    fn time_limit(&mut self, looped: &Program) {
        let runs = plays(looped);
        let limits: Vec<_> =
            statements(&runs).into_iter().filter_map(Flow::of).map(Flow::time_limits).collect();
        if limits.is_empty() || limits.iter().any(Vec::is_empty) {
            return;
        }
        let limits = distinct(limits.concat());
        let (clock, limit) = (Term::var(&self.clock), Term::var(&self.limit));
        let timed = Timing { clock: &self.clock, limit: &limit }.program(&runs);
        let never = limit.compare_zero(Relation::Ge).implies(&self.lasts_at_most(&timed, &limit));
        let bounds: Vec<Formula> = limits.iter().map(|(bound, _)| bound.clone()).collect();
        let claim = format!(
            "the loop can go on for longer than {} allows one flow",
            excerpt(&conjunction(&bounds))
        );
        let used_up = limits.iter().map(|(_, left)| clock.plus(left).compare(Relation::Le, &limit));
        let used_up = used_up.fold(clock.compare_zero(Relation::Le), |all, one| all.or(&one));
        let invariants = vec![clock.compare(Relation::Le, &limit).and(&used_up)];
        self.checks.push(Check { invariants, ..self.check("time", claim, looped, never) });
    }

    /// Flows with the same equations count as one, since an event splits a flow in two.
    fn domains(&mut self, program: &Program, post: &Formula) {
        if is_modal(post) || *post == Formula::truth(true) {
            return;
        }
        let flows = last_flows(program, post);
        let constants = self.constants(program);
        for equations in distinct(flows.iter().map(|(_, flow)| flow.equations)) {
            let group: Vec<_> = flows.iter().filter(|(_, f)| f.equations == equations).collect();
            let domains = distinct(group.iter().map(|(_, flow)| flow.domain.clone()));
            if domains.contains(&Formula::truth(true)) || self.checks.len() > MOST_CHECKS {
                continue;
            }
            let domain = domains[1..].iter().fold(domains[0].clone(), |all, one| all.or(one));
            let claim = format!(
                "the postcondition does not already follow from the domain {}",
                excerpt(&domain)
            );
            let follows = conjunction(&[&constants[..], &[domain]].concat()).implies(post);
            let part = Some(group[0].0.clone());
            self.checks.push(Check { part, ..Check::new("domain", claim, follows) });
        }
    }

    /// The assumptions so far that neither the program nor one before it can change.
    fn constants(&self, program: &Program) -> Vec<Formula> {
        let (mut assumed, mut written): (Vec<Formula>, Variables) = (Vec::new(), program.written());
        for step in &self.way {
            match step {
                Step::Assume(formula) => assumed.extend(conjuncts(formula)),
                Step::Run(earlier) => written.extend(earlier.written()),
            }
        }
        assumed.retain(|p| !is_modal(p) && !p.any_free(&mut |x| written.contains(x)));
        assumed
    }
}

/// That no run gets through all the programs.
fn blocked<'a>(
    programs: impl IntoIterator<Item = &'a Program, IntoIter: DoubleEndedIterator>,
) -> Formula {
    programs
        .into_iter()
        .rfold(Formula::truth(false), |rest, next| Formula::boxed(&plays(next), &rest))
}

/// The program whose runs are the plays of a game.
fn plays(game: &Program) -> Program {
    game.rebuilt(match game.form() {
        P::Dual(a) => return plays(a),
        P::Sequence(a, b) => P::Sequence(plays(a), plays(b)),
        P::Choice(a, b) => P::Choice(plays(a), plays(b)),
        P::Loop(a) => P::Loop(plays(a)),
        _ => return game.clone(),
    })
}

fn branches(program: &Program) -> Vec<&Program> {
    let (mut found, mut pending) = (Vec::new(), vec![program]);
    while let Some(next) = pending.pop() {
        match next.form() {
            P::Choice(a, b) => pending.extend([b, a]),
            _ => found.push(next),
        }
    }
    found
}

/// The flows after which nothing need change a variable of `post`.
fn last_flows<'a>(program: &'a Program, post: &Formula) -> Vec<(&'a Program, Flow<'a>)> {
    match program.form() {
        P::Sequence(_, b) if b.written().iter().any(|x| post.mentions(x)) => last_flows(b, post),
        P::Sequence(a, b) | P::Choice(a, b) => [last_flows(a, post), last_flows(b, post)].concat(),
        P::Loop(body) => last_flows(body, post),
        _ => Flow::of(program).map(|flow| (program, flow)).into_iter().collect(),
    }
}

/// Makes each flow advance the clock, and start only if it has at most `limit` left to run.
struct Timing<'a> {
    clock: &'a Name,
    limit: &'a Term,
}

impl Rebuild for Timing<'_> {
    fn formula(&mut self, formula: &Formula) -> Formula {
        formula.clone()
    }

    fn program(&mut self, program: &Program) -> Program {
        let Some(flow) = Flow::of(program) else { return self.program_parts(program) };
        let is_short = |(_, left): (Formula, Term)| left.compare(Relation::Le, self.limit);
        let short = flow.time_limits().into_iter().map(is_short).reduce(|all, one| all.or(&one));
        let test = Program::new(P::Test(short.unwrap_or_else(|| Formula::truth(false))));
        Program::new(P::Sequence(test, flow.timed(self.clock)))
    }
}
