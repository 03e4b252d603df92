//! Symbolic execution: one move of a path.

use super::moves::{Action, Move, premises, sole_result};
use super::path::{Decision, Path, Store, Task};
use super::search::{Explorer, Strategy};
use dlcert_algebra::shape::{is_modal, modality};
use dlcert_tactics::elimination::Elimination;
use dlcert_tactics::solution::{along, is_interval};
use dlcheck::Rule;
use dlcheck::sequent::Side::{Left, Right};
use dlcheck::sequent::Signed;
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Program, ProgramForm as P, Relation, Term};

impl Explorer<'_> {
    /// The paths that the move on `target` leads to. `None` if the meter runs out.
    pub fn execute(&self, mut path: Path, target: &Signed, mut store: Store) -> Option<Vec<Path>> {
        self.meter.spend(10 + target.formula.extent().size / 4)?;
        match Move::of(target, self.meter) {
            Move::Condition => {
                let robust = super::simulation::with_margins(target, &path);
                path.require(&robust, &store);
            }
            Move::Universal => {
                let simpler = Elimination::of(target, self.meter).result.formula;
                path.has_universal |= is_modal(&simpler);
                path.require(&target.side.of(&relaxed(&simpler, target.side == Right)), &store);
            }
            Move::Rules(rules)
                if self.strategy == Strategy::Simulating
                    && matches!(rules[0], Rule::OdeStart(_)) =>
            {
                return self.simulate(path, &target.formula, store);
            }
            Move::Rules(rules) => {
                let tasks = premises(rules.last()?)?.into_iter().rev();
                path.agenda
                    .extend(tasks.map(|premise| Task { targets: premise.0, store: store.clone() }));
            }
            Move::Instance(_) => {
                let value = Term::var(&path.symbol(&self.names));
                let instance = sole_result(&Rule::Instantiate(target.clone(), value.clone()))?;
                path.decisions.push(Decision::Value(value));
                path.agenda.push(Task { targets: vec![instance], store });
            }
            Move::Step(action, post) => {
                let written = self.written(&mut path, &action, &store)?;
                if self.strategy == Strategy::Simulating {
                    let duration = match (&action, path.decisions.last()) {
                        (Action::Flow { .. }, Some(Decision::Value(time))) => Some(time.clone()),
                        _ => None,
                    };
                    let (program, _) = modality(&target.formula)?;
                    path.story.push((program.clone(), duration, written.clone()));
                }
                store.extend(written.clone());
                path.decisions.push(Decision::Written(written));
                path.agenda.push(Task { targets: vec![Right.of(&post)], store });
            }
        }
        Some(vec![path])
    }

    fn written(&self, path: &mut Path, action: &Action, store: &Store) -> Option<Store> {
        match action {
            Action::Assign(x, value) => {
                Some(Store::from([(x.clone(), path.value(value, store, &self.names, self.meter)?)]))
            }
            Action::AssignAny(x) => {
                Some(Store::from([(x.clone(), Term::var(&path.symbol(&self.names)))]))
            }
            Action::Flow { solution, time, domain, .. } => {
                let duration = Term::var(&path.symbol(&self.names));
                path.decisions.push(Decision::Value(duration.clone()));
                // A long walk gets nowhere with flows that stop at once.
                let lasts =
                    if self.strategy == Strategy::Shortest { Relation::Ge } else { Relation::Gt };
                path.conditions.0.push(Left.of(&duration.compare_zero(lasts)));
                let mut timed = store.clone();
                timed.insert(time.clone(), duration);
                let during =
                    solution.iter().fold(domain.clone(), |p, (x, value)| p.substitute(x, value));
                for condition in self.throughout(&during, time, path) {
                    path.require(&Right.of(&condition), &timed);
                }
                let value = |x: &Name| {
                    Some((
                        x.clone(),
                        path.value(
                            &along(solution, &Term::var(x)),
                            &timed,
                            &self.names,
                            self.meter,
                        )?,
                    ))
                };
                solution.iter().map(|(x, _)| x).map(value).collect()
            }
        }
    }

    /// That a formula holds from zero until `time`. The ends come separately, as they decide most.
    fn throughout(&self, during: &Formula, time: &Name, path: &mut Path) -> Vec<Formula> {
        let during = relaxed(during, true);
        if !during.mentions(time) {
            return vec![during];
        }
        if is_interval(&during, time, self.meter) {
            return vec![during.substitute(time, &Term::natural(0)), during];
        }
        let moment = path.symbol(&self.names);
        let (now, end) = (Term::var(&moment), Term::var(time));
        let inside = now.compare_zero(Relation::Gt).and(&now.compare(Relation::Lt, &end));
        let between = Formula::forall(&moment, &inside.implies(&during.substitute(time, &now)));
        vec![during.substitute(time, &Term::natural(0)), during, between]
    }
}

/// A formula with no program but assignments, which has the truth value `wanted` wherever the
/// given one does. It keeps what is asked of the runs that stop at once.
fn relaxed(formula: &Formula, wanted: bool) -> Formula {
    let same = |p| relaxed(p, wanted);
    match formula.kind() {
        _ if !is_modal(formula) => formula.clone(),
        F::Not(p) => relaxed(p, !wanted).negation(),
        F::And(p, q) => same(p).and(&same(q)),
        F::Or(p, q) => same(p).or(&same(q)),
        F::Imply(p, q) => relaxed(p, !wanted).implies(&same(q)),
        F::Forall(x, p) => Formula::forall(x, &same(p)),
        F::Exists(x, p) => Formula::exists(x, &same(p)),
        _ if let Some((program, post)) = modality(formula) => {
            at_once(program, matches!(formula.kind(), F::Box(..)), same(post), wanted)
        }
        _ => Formula::truth(wanted),
    }
}

fn at_once(program: &Program, is_box: bool, post: Formula, wanted: bool) -> Formula {
    match program.form() {
        P::Assign(..) => Formula::boxed(program, &post),
        _ if is_box != wanted => Formula::truth(wanted),
        P::Loop(_) => post,
        P::Ode(_, domain) if is_box => relaxed(domain, false).implies(&post),
        P::Ode(_, domain) => relaxed(domain, false).and(&post),
        _ => Formula::truth(wanted),
    }
}
