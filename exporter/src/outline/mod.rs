//! A proof as a person would tell it: its ideas in order, with the routine steps left out.
//!
//! Every step is visited once and all text is cut to a fixed length, so the output is linear in the
//! certificate, however large the tree that its sharing stands for.

mod brief;
mod dot;
mod folding;
mod idea;
mod listing;

pub(crate) use brief::{excerpt, node, sequent, witness};
use dlcert_algebra::rebuild::Rebuild;
use dlcheck::Rule;
use dlcheck::Verified;
use dlcheck::certificate::{Certificate, Step};
use dlcheck::sequent::Sequent;
pub use dot::{outline_graph, step_graph};
pub(crate) use folding::Folding;
use idea::{Idea, THEN};
pub(crate) use idea::{LOOP_INVARIANT, invariants};
pub use listing::{outline_lines, step_lines};

/// Deeper items are shown at this depth.
const DEEPEST: usize = 24;

/// One goal of the outline. Items come in reading order, each before the ones that it rests on.
pub(crate) struct Item<'a> {
    pub step: &'a Step,
    /// With the certificate's definitions folded.
    pub goal: Sequent,
    pub parent: Option<usize>,
    pub depth: usize,
    /// What the parent needs this goal for.
    pub role: String,
    pub method: String,
    /// The earlier item that proves the same goal.
    pub repeats: Option<usize>,
    /// The arithmetic steps that close the goal, apart from those of earlier items.
    pub witnesses: Vec<&'a Step>,
}

impl Item<'_> {
    /// `at first: arithmetic, 2 witnesses`.
    pub fn heading(&self) -> String {
        match self.role.as_str() {
            "" => self.method.clone(),
            role => format!("{role}: {}", self.method),
        }
    }
}

/// What is known of a step from the steps above it and below it.
#[derive(Clone, Copy, Default)]
struct Traits {
    has_idea: bool,
    has_witness: bool,
    runs_program: bool,
    uses: usize,
}

struct Pending {
    position: usize,
    parent: Option<usize>,
    depth: usize,
    role: String,
}

struct Outliner<'a> {
    steps: &'a [Step],
    traits: Vec<Traits>,
    item_of: Vec<Option<usize>>,
    searched: Vec<bool>,
    folding: Folding,
}

pub(crate) fn outline(verified: &Verified) -> Vec<Item<'_>> {
    let certificate = verified.certificate();
    let mut outliner = Outliner::new(certificate);
    let goals = outliner.goals(certificate.root, None, 0, "").into_iter();
    let mut pending: Vec<Pending> = goals.rev().collect();
    let mut items = Vec::new();
    while let Some(next) = pending.pop() {
        let (item, parts) = outliner.item(next, items.len());
        items.push(item);
        pending.extend(parts.into_iter().rev());
    }
    items
}

impl<'a> Outliner<'a> {
    fn new(certificate: &'a Certificate) -> Outliner<'a> {
        let (steps, root) = (&certificate.steps, certificate.root);
        let mut traits: Vec<Traits> = Vec::with_capacity(steps.len());
        for step in steps {
            let mut own = Traits {
                has_idea: idea::is_idea(&step.by),
                has_witness: matches!(step.by, Rule::Arithmetic(_)),
                runs_program: matches!(step.by, Rule::Unfold(..) | Rule::Assign(..)),
                uses: 0,
            };
            for premise in &step.premises {
                let above = &mut traits[*premise];
                above.uses += 1;
                own.has_idea |= above.has_idea;
                own.has_witness |= above.has_witness;
                own.runs_program |= above.runs_program;
            }
            traits.push(own);
        }
        traits[root].uses += 1;
        let (item_of, searched) = (vec![None; steps.len()], vec![false; steps.len()]);
        Outliner { steps, traits, item_of, searched, folding: Folding::of(certificate) }
    }

    /// The item numbered `index`, and the goals that it rests on.
    fn item(&mut self, pending: Pending, index: usize) -> (Item<'a>, Vec<Pending>) {
        let Pending { position, parent, depth, role } = pending;
        let (step, repeats) = (&self.steps[position], self.item_of[position]);
        let (mut witnesses, mut parts) = (Vec::new(), Vec::new());
        let method = if let Some(earlier) = repeats {
            format!("as in [{}]", earlier + 1)
        } else if self.traits[position].has_idea {
            let Idea { method, roles } = Idea::of(&self.folding.rule(&step.by));
            for (number, premise) in step.premises.iter().enumerate() {
                if !idea::is_trivial(&self.steps[*premise].sequent) {
                    let role = roles.get(number).copied().unwrap_or_default();
                    parts.extend(self.goals(*premise, Some(index), depth + 1, role));
                }
            }
            method
        } else {
            witnesses = self.new_witnesses(position);
            routine_method(self.traits[position], witnesses.len())
        };
        self.item_of[position].get_or_insert(index);
        let goal = self.folding.sequent(&step.sequent);
        (Item { step, goal, parent, depth, role, method, repeats, witnesses }, parts)
    }

    /// The goals worth telling that routine steps lead to from `start`.
    fn goals(&self, start: usize, parent: Option<usize>, depth: usize, role: &str) -> Vec<Pending> {
        let (mut found, mut open) = (Vec::new(), vec![start]);
        while let Some(position) = open.pop() {
            let (step, traits) = (&self.steps[position], self.traits[position]);
            if traits.has_idea && traits.uses == 1 && !idea::is_idea(&step.by) {
                open.extend(step.premises.iter().rev());
            } else if traits.has_idea || traits.has_witness || position == start {
                found.push(position);
            }
        }
        let count = found.len();
        // A chain of cuts reads as a list, and not as a staircase.
        let depth = (depth - usize::from(role == THEN && count == 1)).min(DEEPEST);
        let role = |number: usize| match (count, role) {
            (1, _) => role.to_string(),
            (_, "") => format!("part {number} of {count}"),
            _ => format!("{role}, part {number} of {count}"),
        };
        let goal = |(number, position)| Pending { position, parent, depth, role: role(number) };
        (1..).zip(found).map(goal).collect()
    }

    fn new_witnesses(&mut self, start: usize) -> Vec<&'a Step> {
        let (mut found, mut open) = (Vec::new(), vec![start]);
        while let Some(position) = open.pop() {
            if !std::mem::replace(&mut self.searched[position], true) {
                let step = &self.steps[position];
                found.extend(matches!(step.by, Rule::Arithmetic(_)).then_some(step));
                open.extend(step.premises.iter().rev());
            }
        }
        found
    }
}

fn routine_method(traits: Traits, new_witnesses: usize) -> String {
    let closing = match (traits.has_witness, new_witnesses) {
        (false, _) => "logic".to_string(),
        (true, 0) => "arithmetic, with earlier witnesses".to_string(),
        (true, count) => {
            format!("arithmetic, {}", crate::text::counted(count, "witness", "witnesses"))
        }
    };
    if traits.runs_program { format!("run the program, then {closing}") } else { closing }
}
