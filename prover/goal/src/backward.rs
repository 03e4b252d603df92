//! Working backward from a goal with the checker's own rules.

use crate::Failure;
use dlcert_algebra::rebuild::without_truths;
use dlcert_formats::Proof;
use dlcheck::Rule;
use dlcheck::sequent::Side::Left;
use dlcheck::sequent::{Context, Premise, Sequent, Signed};
use dlcheck::syntax::{Formula, Name};

/// A goal that stayed open, and why.
#[derive(Clone, Debug)]
pub struct Stuck {
    pub goal: Sequent,
    pub cause: Failure,
}

/// The cause, for a reader who does not have this goal in front of them.
impl std::fmt::Display for Stuck {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match &self.cause {
            Failure::False(_) => {
                let said = self.goal.0.iter().map(|it| it.side.of(&without_truths(&it.formula)));
                let said = said.filter(|it| *it != Left.of(&Formula::truth(true)));
                write!(out, "{}; that subgoal is `{}`", self.cause, Sequent(said.collect()))
            }
            cause => cause.fmt(out),
        }
    }
}

/// A proof of some sub-sequent of the goal.
pub type Attempt = Result<Proof, Stuck>;

pub fn stuck(goal: &Sequent, cause: impl Into<Failure>) -> Stuck {
    Stuck { goal: goal.clone(), cause: cause.into() }
}

/// The premises that `rule` leaves of `goal`, without the principal formulas. In each, the
/// formulas that the rule adds come last.
pub fn subgoals(goal: &Sequent, rule: &Rule) -> Result<Vec<Sequent>, Stuck> {
    let inference = dlcert_formats::steps::inference(rule).map_err(|reason| stuck(goal, reason))?;
    let subgoal = |premise: &Premise| {
        let rest = goal.0.iter().filter(|signed| !inference.principal.contains(signed));
        // Every context is its own inverse, so `origin` also maps a conclusion to its premise.
        let context: &Context = &premise.context;
        let kept = rest
            .filter_map(|signed| context.origin(signed))
            .filter(|signed| !premise.added.contains(signed));
        Sequent(kept.chain(premise.added.iter().cloned()).collect())
    };
    Ok(inference.premises.iter().map(subgoal).collect())
}

/// Applies `rule`, and proves each premise, given its position, with `close`. It stops early at
/// a premise whose proof already proves the goal.
pub fn apply(
    goal: &Sequent,
    rule: Rule,
    mut close: impl FnMut(usize, Sequent) -> Attempt,
) -> Attempt {
    let mut proofs = Vec::new();
    for (position, subgoal) in subgoals(goal, &rule)?.into_iter().enumerate() {
        let proof = close(position, subgoal)?;
        if proves(&proof, goal) {
            return Ok(proof);
        }
        proofs.push(proof);
    }
    Proof::infer(rule, proofs).map_err(|reason| stuck(goal, reason))
}

pub fn proves(proof: &Proof, goal: &Sequent) -> bool {
    proof.sequent().0.iter().all(|signed| goal.0.contains(signed))
}

pub fn extended(goal: &Sequent, added: impl IntoIterator<Item = Signed>) -> Sequent {
    let mut result = goal.clone();
    result.0.extend(added.into_iter().filter(|signed| !goal.0.contains(signed)));
    result
}

pub fn without(goal: &Sequent, dropped: &Signed) -> Sequent {
    Sequent(goal.0.iter().filter(|signed| *signed != dropped).cloned().collect())
}

/// The first of `stem_0`, `stem_1`, ... that is not `taken`.
pub fn unused_name(like: &str, taken: impl Fn(&Name) -> bool) -> Name {
    let stem = like.split(['_', '\'']).next().unwrap_or(like);
    let mut candidates = (0u64..).filter_map(|index| Name::new(&format!("{stem}_{index}")));
    candidates.find(|name| !taken(name)).expect("a name's stem takes any index")
}

/// A name that is not free in the goal.
pub fn fresh_name(like: &str, goal: &Sequent) -> Name {
    unused_name(like, |name| goal.0.iter().any(|signed| signed.formula.mentions(name)))
}
