//! Applying one of the checker's rules to an ordered goal.

use crate::pending::tidied;
use crate::{Binding, Derivation, Derived, Failure, Goal, Position, proves};
use dlcert_formats::{Proof, steps};
use dlcheck::Rule;
use dlcheck::sequent::{Context, Premise, Signed};
use dlcheck::syntax::{Formula, Name};

/// What becomes of the formula that a rule works on. Added formulas go to the end of their side.
#[derive(Clone, Copy)]
pub enum Principal<'a> {
    /// There is none, or it stays where it is.
    Kept,
    Removed(&'a Position),
    /// The first formula that is added on its side takes its place.
    Replaced(&'a Position),
}

impl Goal {
    /// Applies a rule whose arguments may hold folded definitions. Each premise is an open goal.
    pub fn apply(&self, rule: &Rule, principal: Principal) -> Derived {
        let actual = self.definitions.meaning_of_rule(rule);
        let inference = steps::inference(&actual)?;
        let guide = (!self.definitions.is_plain()).then(|| steps::inference(rule).ok()).flatten();
        let mut rest = self.clone();
        if let Some(fresh) = &inference.fresh {
            if self.sequent().0.iter().any(|signed| signed.formula.mentions(fresh)) {
                return Err(dlcheck::Reason::NotFresh(fresh.clone()).into());
            }
            rest.hidden.retain(|signed| !self.meaning(&signed.formula).mentions(fresh));
        }
        if let Principal::Removed(at) | Principal::Replaced(at) = principal {
            self.top(at)?;
            rest.side_mut(at.side).remove(at.index);
        }
        let premises = inference.premises.iter().enumerate().map(|(number, premise)| {
            let guide = guide.as_ref().and_then(|guide| guide.premises.get(number));
            rest.clone().within(&premise.context).adding(premise, guide, principal).into()
        });
        Ok(Derivation::Step(Box::new(self.clone()), Box::new(actual), premises.collect()))
    }

    /// Closes the goal with a proof of some of its formulas.
    pub fn closed_by(&self, proof: Proof) -> Derived {
        match proves(&proof, &self.whole_sequent()) {
            true => Ok(Derivation::Closed(proof)),
            false => Err(Failure::inapplicable(format!("`{}` is not the goal", proof.sequent()))),
        }
    }

    fn adding(mut self, premise: &Premise, guide: Option<&Premise>, principal: Principal) -> Goal {
        let mut slot = if let Principal::Replaced(at) = principal { Some(at) } else { None };
        for (number, Signed { side, formula }) in premise.added.iter().enumerate() {
            let formula = match guide.and_then(|guide| guide.added.get(number)) {
                Some(guide) => self.definitions.refolded(&tidied(&guide.formula), formula),
                None => formula.clone(),
            };
            let formulas = self.side_mut(*side);
            let index = slot.take_if(|at| at.side == *side).map_or(usize::MAX, |at| at.index);
            formulas.insert(index.min(formulas.len()), formula);
        }
        self
    }

    fn within(mut self, context: &Context) -> Goal {
        let definitions = self.definitions.clone();
        let carried = |formula: &Formula| match context {
            Context::All => Some(formula.clone()),
            Context::Avoiding(written) => {
                let changes = definitions.meaning(formula).any_free(&mut |x| written.contains(x));
                (!changes).then(|| formula.clone())
            }
            Context::Swapped(x, y) => Some(
                definitions.refolded(&formula.swap(x, y), &definitions.meaning(formula).swap(x, y)),
            ),
        };
        let renamed = |name: &Name| match context {
            Context::Swapped(x, y) if name == x => y.clone(),
            Context::Swapped(x, y) if name == y => x.clone(),
            _ => name.clone(),
        };
        if matches!(context, Context::All) {
            return self;
        }
        self.assumptions = self.assumptions.iter().filter_map(carried).collect();
        self.alternatives = self.alternatives.iter().filter_map(carried).collect();
        let hidden = self.hidden.iter().filter_map(|it| Some(it.side.of(&carried(&it.formula)?)));
        self.hidden = hidden.collect();
        let bindings = self.bindings.iter().filter_map(|binding| {
            let equation = carried(&binding.equation)?;
            Some(Binding { equation, earlier: renamed(&binding.earlier) })
        });
        self.bindings = bindings.collect();
        self
    }
}
