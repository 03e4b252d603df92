//! The search for a proof or a refutation of a whole statement.

use crate::advice::advice;
use crate::conditional::conditional_certificate;
use crate::paths::open_goals;
use crate::retelling::with_old_values;
use crate::scripted::{Helper, ROUNDS, Scripted, annotations};
use crate::{Advice, OpenGoal, Options, Outcome, Report, ScriptNote, Scripts};
use dlcert_algebra::shape::names;
use dlcert_algebra::{MILLISECOND, Meter, rounds};
use dlcert_auto::findings::Findings;
use dlcert_auto::{FIRST_EFFORT, Prover, Simulation, prove_formula, refute, refute_by_description};
use dlcert_formats::{Hints, Problem, Proof, model_certificate_text, steps};
use dlcert_goal::{Bound, Derivation, Failure, Goal};
use dlcert_logics::{Settled, prove_extended, settle_by_variant};
use dlcert_refutation::guess;
use dlcheck::certificate::{Claim, Statement};
use dlcheck::syntax::Formula;

/// The effort for a refutation after each round, in multiples of that for an arithmetic goal.
const REFUTATION_EFFORT: [u64; 3] = [5, 3, 1];

/// What a round on the whole statement may cost beside a script that promises to succeed, in the
/// same multiples.
const EFFORT_BESIDE_SCRIPT: u64 = 30;

/// The first gives advice within any time limit, and the other makes it better.
const ROUNDS_WITH_ADVICE: [usize; 2] = [0, 2];

/// What simulation may cost after a round, which is otherwise as much as an arithmetic goal.
const MOST_SIMULATION: u64 = 4_000 * MILLISECOND;

const VACUITY_EFFORT: u64 = 500 * MILLISECOND;

/// What is known of a statement that is neither proved nor refuted.
#[derive(Default)]
struct Unsettled {
    /// The limit that ended the search.
    limit: Option<Failure>,
    remarks: Vec<String>,
    partial: Option<Derivation>,
    /// For another logic: the reduction that `partial` starts from.
    plan: Option<dlcert_logics::Plan>,
    /// What a script leaves, which is reported in the place of `partial`.
    goals: Option<Vec<OpenGoal>>,
    /// The steps of that script.
    scripted: Option<Derivation>,
    findings: Vec<Findings>,
}

/// Searches for a proof or a refutation. `lemmas` are the file's other entries, by name, which a
/// `useLemma` hint may call for. The calling thread needs `dlcheck::Limits::stack_bytes` of stack.
pub fn prove(
    entry: &str,
    problem: &Problem,
    lemmas: &[(&str, &Problem)],
    meter: &Meter,
) -> Outcome {
    prove_with(entry, problem, lemmas, &Options::default(), meter).outcome
}

/// The same as [`prove`], with options, and with the goals that stay open.
pub fn prove_with(
    entry: &str,
    problem: &Problem,
    lemmas: &[(&str, &Problem)],
    options: &Options,
    meter: &Meter,
) -> Report {
    let (effort, mut left) = (options.effort.unwrap_or(u64::MAX), Unsettled::default());
    let (annotations, mut notes) = (annotations(problem), Vec::new());
    let helper = Helper::new(problem, &annotations, lemmas, options, meter);
    let (settled, excess) = steps::within(&options.limits, || match &problem.statement {
        _ if options.scripts == Scripts::Only => meter
            .within(effort, || by_scripts_alone(entry, problem, &helper, &mut left, &mut notes)),
        Statement::Dl(formula) => {
            let task = Task { entry, formula, hints: &problem.hints, only: options.only, meter };
            let prover = Prover::new(&problem.hints, lemmas, meter);
            options.known.iter().for_each(|proof| prover.cache.inherit(proof));
            let scripts =
                if options.only == Some(Claim::Refutes) { Scripts::Hints } else { options.scripts };
            let mut scripted = meter.within(effort, || helper.run(scripts));
            let settled = task.settle(&prover, &mut scripted, effort, &mut left);
            (notes, left.goals) = (scripted.notes(), scripted.goals(false));
            left.scripted = options.conditional.then(|| scripted.derivation(false)).flatten();
            settled
        }
        Statement::Extended(formula) => meter.within(effort, || {
            let unsettled = match prove_extended(entry, formula, &problem.hints, meter) {
                Ok(settled) => return Some(settled),
                Err(unsettled) => unsettled,
            };
            let remark = unsettled
                .as_ref()
                .err()
                .map_or("these goals would suffice, but are not necessary", |it| it)
                .to_string();
            let (partial, plan) = unsettled.ok().map(|it| (it.partial, it.plan)).unzip();
            left = Unsettled {
                limit: limit_of(meter),
                remarks: vec![remark],
                partial,
                plan,
                ..Unsettled::default()
            };
            None
        }),
        _ => {
            left.remarks.push("no search for this logic".into());
            None
        }
    });
    left.remarks.splice(..0, excess.map(|reason| format!("a step of the search was {reason}")));
    match settled {
        Some(settled) => Report { notes, ..Report::of(outcome(settled)) },
        None => {
            let script = options.time_for_script.and_then(|time| {
                let meter = Meter::new(time, Default::default());
                let helper = Helper::new(problem, &annotations, lemmas, options, &meter);
                steps::within(&options.limits, || helper.progress(left.partial.as_ref())).0
            });
            let partial = left.scripted.as_ref().or(left.partial.as_ref());
            let conditional = options.conditional.then(|| {
                let (statement, plan) = (&problem.statement, left.plan.as_ref());
                steps::within(&options.limits, || {
                    conditional_certificate(entry, statement, plan, partial)
                })
                .0
            });
            let (conditional, obstacle) = conditional.map(|it| (it.clone().ok(), it.err())).unzip();
            left.remarks.extend(obstacle.flatten());
            Report { notes, script, conditional: conditional.flatten(), ..left.report(problem) }
        }
    }
}

fn by_scripts_alone(
    entry: &str,
    problem: &Problem,
    helper: &Helper,
    left: &mut Unsettled,
    notes: &mut Vec<ScriptNote>,
) -> Option<Settled> {
    let mut scripted = helper.run(Scripts::Only);
    let proof = scripted.search_up_to(ROUNDS);
    (*notes, left.goals, left.limit) =
        (scripted.notes(), scripted.goals(true), limit_of(helper.meter));
    match (proof, &problem.statement) {
        (Some(proof), Statement::Dl(formula)) => Some(Settled {
            certificate: model_certificate_text(
                entry,
                Claim::Proves,
                formula,
                &problem.hints,
                &proof,
            ),
            run: None,
        }),
        _ => {
            left.scripted = scripted.derivation(true);
            left.remarks
                .extend(left.goals.is_none().then(|| "it has no script that can be run".into()));
            None
        }
    }
}

/// Asks, with little effort, whether the assumptions of a theorem contradict each other. The
/// outcome is about their negation: a refutation of that is a state that satisfies them.
pub fn vacuity(entry: &str, assumptions: &Formula, meter: &Meter) -> Outcome {
    let (formula, hints) = (&assumptions.negation(), &Hints::default());
    let task = Task { entry, formula, hints, only: None, meter };
    let by_proof = || Some(task.proved(&prove_formula(formula, hints, meter).ok()?));
    let settled = task.refuted(VACUITY_EFFORT).or_else(|| meter.within(VACUITY_EFFORT, by_proof));
    let reason = "no state found that satisfies the assumptions".into();
    settled.map_or(Outcome::Unknown { reason }, outcome)
}

/// A statement of plain dL.
struct Task<'a> {
    entry: &'a str,
    formula: &'a Formula,
    hints: &'a Hints,
    only: Option<Claim>,
    meter: &'a Meter,
}

impl Task<'_> {
    fn settle(
        &self,
        prover: &Prover,
        scripted: &mut Scripted,
        effort: u64,
        left: &mut Unsettled,
    ) -> Option<Settled> {
        if self.only == Some(Claim::Refutes) {
            left.remarks.push("no counterexample found".into());
            let simulated =
                || Simulation::new(self.formula).refute(effort.min(MOST_SIMULATION), self.meter);
            return self.refuted(effort).or_else(|| Some(self.refutation(simulated()?)));
        }
        let (goal, mut is_listed) = (Goal::new(self.formula, Default::default()), false);
        let settled = self.meter.within(effort, || {
            let settled = self.in_rounds(prover, scripted, &goal, left, &mut is_listed);
            let settled = settled.or_else(|| Some(self.proved(&scripted.search_up_to(ROUNDS)?)));
            left.limit = limit_of(self.meter);
            settled
        });
        settled.or_else(|| {
            let earlier = left.partial.take()?;
            let tried =
                if is_listed { prover.updated(earlier) } else { prover.last_list(&goal, earlier) };
            tried.map(|proof| self.proved(&proof)).map_err(|all| left.partial = Some(all)).ok()
        })
    }

    /// The scripts are a round ahead. After each round come a refutation, a rule of another logic, and the list of open goals.
    fn in_rounds(
        &self,
        prover: &Prover,
        scripted: &mut Scripted,
        goal: &Goal,
        left: &mut Unsettled,
        is_listed: &mut bool,
    ) -> Option<Settled> {
        let (meter, start) = (self.meter, self.meter.spent());
        let by_variant = |suspicion: Option<(&_, u64)>| {
            settle_by_variant(self.entry, suspicion, self.formula, self.hints, meter)
        };
        let (mut suspicion, mut wrong_hint) = (None, None);
        let mut simulation = Simulation::new(self.formula);
        for round in rounds(FIRST_EFFORT, meter) {
            if let Some(proof) = scripted.search_up_to((round.number + 1).min(ROUNDS - 2)) {
                return Some(self.proved(&proof));
            }
            let share = if scripted.is_promising() { EFFORT_BESIDE_SCRIPT } else { u64::MAX };
            let partial = match meter
                .within(round.effort.saturating_mul(share), || prover.attempt(goal, round))
            {
                Ok(proof) => return Some(self.proved(&proof)),
                Err(partial) => partial,
            };
            let share = REFUTATION_EFFORT.get(round.number).filter(|_| self.only.is_none());
            let effort = round.effort.saturating_mul(share.copied().unwrap_or(0));
            let variant = || (round.number == 0).then(|| by_variant(None))?;
            let described = || self.refuted_by_description(effort / 2);
            if let Some(settled) = self.refuted(effort).or_else(variant).or_else(described) {
                return Some(settled);
            }
            suspicion =
                suspicion.or_else(|| meter.within(effort / 4, || guess(self.formula, meter)));
            let suspect = suspicion.as_ref().filter(|_| effort > 0).map(|it| &it.start);
            if let Some(settled) = suspect.and_then(|start| by_variant(Some((start, round.effort))))
            {
                return Some(settled);
            }
            let simulating =
                if self.only.is_none() { round.effort.min(MOST_SIMULATION) } else { 0 };
            if let Some(found) = simulation.refute(simulating, meter) {
                return Some(self.refutation(found));
            }
            wrong_hint = wrong_hint.or_else(|| prover.wrong_hint(&partial));
            left.remarks =
                suspicion.iter().map(|it| &it.words).chain(&wrong_hint).cloned().collect();
            // The next round may well prove the statement, so the list gets only a part of the effort.
            let allowed = (meter.spent() - start) / 3 + 2 * FIRST_EFFORT;
            match meter.within(allowed, || (prover.list(goal, round.number), meter.afford(0))) {
                (Ok(proof), _) => return Some(self.proved(&proof)),
                (Err(all), Some(())) => (left.partial, *is_listed) = (Some(all), true),
                _ => left.partial = left.partial.take().or(Some(partial)),
            }
            if let (Some(partial), true) =
                (&left.partial, ROUNDS_WITH_ADVICE.contains(&round.number))
            {
                let look = || (prover.findings(partial, round.number), meter.afford(0));
                let (found, is_whole) = meter.within(allowed, look);
                if is_whole.is_some() || left.findings.is_empty() {
                    left.findings = found;
                }
            }
        }
        None
    }

    fn proved(&self, proof: &Proof) -> Settled {
        Settled {
            certificate: model_certificate_text(
                self.entry,
                Claim::Proves,
                self.formula,
                self.hints,
                proof,
            ),
            run: None,
        }
    }

    fn refuted(&self, effort: u64) -> Option<Settled> {
        Some(self.refutation(self.meter.within(effort, || refute(self.formula, self.meter))?))
    }

    fn refuted_by_description(&self, effort: u64) -> Option<Settled> {
        let attempt = || refute_by_description(self.formula, self.meter);
        Some(self.refutation(self.meter.within(effort, attempt)?))
    }

    fn refutation(&self, (proof, run): (Proof, Vec<String>)) -> Settled {
        let certificate =
            model_certificate_text(self.entry, Claim::Refutes, self.formula, self.hints, &proof);
        Settled { certificate, run: Some(run) }
    }
}

impl Unsettled {
    fn report(self, problem: &Problem) -> Report {
        // Where the time ended the search, more effort would have followed.
        let is_late = self.limit == Some(Failure::Exhausted(Bound::Time));
        let own = &match (&problem.statement, &self.partial) {
            (Statement::Dl(statement), _) => names(statement),
            (_, Some(Derivation::Step(goal, ..) | Derivation::Open(goal, _))) => {
                goal.alternatives.iter().flat_map(names).collect()
            }
            _ => Default::default(),
        };
        let goals =
            self.partial.iter().flat_map(|it| open_goals(it, &problem.places, own, is_late));
        let advice: Vec<Advice> = match (&problem.statement, &self.goals) {
            (Statement::Dl(_), None) => {
                self.findings.iter().filter_map(|it| advice(it, own, &problem.places)).collect()
            }
            _ => Vec::new(),
        };
        let mut goals: Vec<_> = self.goals.unwrap_or_else(|| goals.collect());
        if let (Some(plan), Statement::Extended(statement)) = (&self.plan, &problem.statement) {
            let spelling = plan.spelling(statement, Claim::Proves);
            goals = crate::extended::respelt(goals, &problem.statement, &spelling);
        }
        let mut lines: Vec<String> =
            self.limit.iter().map(Failure::to_string).chain(self.remarks).collect();
        lines.iter_mut().for_each(|line| with_old_values(&mut [line], own));
        lines.extend(match goals.len() {
            0 => None,
            1 => Some("1 goal stays open".into()),
            count => Some(format!("{count} goals stay open")),
        });
        for goal in &goals {
            lines.push(format!("open goal: {goal}"));
            lines.extend(match (goal.path.is_empty(), goal.line) {
                (true, line) => line.map(|line| format!("  path: the statement (line {line})")),
                (false, _) => Some(format!("  path: {}", goal.path.join(", "))),
            });
            lines.push(format!("  cause: {}", goal.reason));
        }
        lines.extend(advice.iter().map(Advice::to_string));
        Report { goals, advice, ..Report::of(Outcome::Unknown { reason: lines.join("\n") }) }
    }
}

fn limit_of(meter: &Meter) -> Option<Failure> {
    meter.afford(0).is_none().then(|| Failure::exhausted(meter))
}

fn outcome(Settled { certificate, run }: Settled) -> Outcome {
    match run {
        Some(run) => Outcome::Refuted { certificate, run },
        None => Outcome::Proved { certificate },
    }
}
