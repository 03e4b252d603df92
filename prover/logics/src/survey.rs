//! What a statement of another logic holds, as material for advice.

use dlcert_algebra::shape::{comparisons, conjunction, conjuncts, distinct, is_modal};
use dlcert_algebra::{MILLISECOND, Meter};
use dlcert_auto::prove_formula;
use dlcert_formats::{ExtendedAnnotation, Hints};
use dlcert_goal::unused_name;
use dlcheck::logics::{Extended, Part, any_part, names, parts, written};
use dlcheck::record::Field::{self, Word};
use dlcheck::syntax::{Equations, Formula, Name, Term, Variables};

/// What it may cost to try one side condition.
const PROBE_EFFORT: u64 = 100 * MILLISECOND;

pub(super) struct Survey<'a> {
    pub statement: &'a Extended,
    pub hints: &'a Hints,
    pub meter: &'a Meter,
}

impl Survey<'_> {
    /// The nodes whose record starts with one of the words, each once.
    pub fn nodes(&self, words: &[&str]) -> Vec<Part> {
        nodes_in(self.statement.formula(), words)
    }

    pub fn annotations<'s>(
        &'s self,
        program: &'s Part,
    ) -> impl Iterator<Item = &'s ExtendedAnnotation> {
        self.hints.extended.iter().filter(move |annotation| is_about(&annotation.program, program))
    }

    /// The conjuncts of the plain invariants with which a program is annotated.
    pub fn invariants(&self, program: &Part) -> Vec<Formula> {
        let given = self.annotations(program).flat_map(|annotation| &annotation.invariants);
        given.filter_map(plain).flat_map(|formula| conjuncts(&formula)).collect()
    }

    /// The plain conjuncts in front of the outermost implications.
    pub fn assumptions(&self) -> Vec<Formula> {
        fn of(formula: &Field, is_assumed: bool) -> Vec<Formula> {
            match (parts(formula).as_slice(), is_assumed) {
                ([Word("imply"), p, q], false) => [of(p, true), of(q, false)].concat(),
                ([Word("forall"), _, p], false) => of(p, false),
                ([Word("and"), p, q], true) => [of(p, true), of(q, true)].concat(),
                (_, true) => plain(formula).filter(|p| !is_modal(p)).into_iter().collect(),
                _ => Vec::new(),
            }
        }
        of(self.statement.formula(), false)
    }

    /// The assumptions that no program of the statement can change.
    pub fn constant_facts(&self) -> Vec<Formula> {
        let changed = written(self.statement.formula());
        self.assumptions()
            .into_iter()
            .filter(|p| !p.any_free(&mut |x| changed.contains(x)))
            .collect()
    }

    /// The conjuncts of the first-order formulas that follow a modality.
    pub fn postconditions(&self) -> Vec<Formula> {
        let modalities =
            self.nodes(&["box", "diamond", "box_always", "almost_always", "almost_always_in"]);
        let posts = modalities.iter().filter_map(|node| parts(node).last().and_then(plain));
        distinct(posts.filter(|p| !is_modal(p)).flat_map(|p| conjuncts(&p)))
    }

    /// Invariants to try on any loop: the annotations, the postcondition and the assumptions.
    pub fn loop_candidates(&self) -> Vec<Formula> {
        let given = self.nodes(&["loop"]).into_iter().map(|node| self.invariants(&node));
        let (before, after) = (self.assumptions(), self.postconditions());
        let guessed = [after.clone(), before.clone(), [after, before].concat()];
        distinct(given.chain(guessed).filter(|all| !all.is_empty()).map(|all| conjunction(&all)))
    }

    /// `a - b` for every comparison in the statement and its annotations.
    pub fn differences(&self) -> Vec<Term> {
        let mut formulas: Vec<_> =
            self.nodes(&["=", "!=", "<", "<=", ">", ">="]).iter().filter_map(plain).collect();
        formulas.extend(self.hints.extended.iter().flat_map(|it| &it.invariants).filter_map(plain));
        distinct(formulas.iter().flat_map(|p| comparisons(p).into_iter().map(|(a, b)| a.minus(b))))
    }

    /// A name like the given one that is in neither the statement nor `taken`, which it joins.
    pub fn fresh(&self, like: &str, taken: &mut Variables) -> Name {
        let used = names(self.statement.formula());
        let is_taken = |name: &Name| used.contains(name) || taken.contains(name);
        let name = Name::new(like)
            .filter(|name| !is_taken(name))
            .unwrap_or_else(|| unused_name(like, is_taken));
        taken.insert(name.clone());
        name
    }

    /// Whether a first-order consequence is proved with little effort.
    pub fn follows(&self, facts: &[Formula], goal: &Formula) -> bool {
        let claim = conjunction(facts).implies(goal);
        self.meter
            .within(PROBE_EFFORT, || prove_formula(&claim, &Hints::default(), self.meter).is_ok())
    }
}

/// A flow with higher derivatives is read with the choice of the lower ones in front.
fn is_about(annotated: &Field, program: &Part) -> bool {
    annotated == program
        || matches!(parts(annotated).as_slice(), [Word("sequence"), first, rest]
            if parts(first)[0] == Word("assign_any") && parts(program)[0] == Word("flow") && is_about(rest, program))
}

pub(super) fn nodes_in(whole: &Field, words: &[&str]) -> Vec<Part> {
    let mut found = Vec::new();
    any_part(whole, &mut |part, record| {
        if matches!(record.first(), Some(Word(word)) if words.contains(word)) {
            found.extend(owned(part).filter(|node| !found.contains(node)));
        }
        false
    });
    found
}

pub(super) fn owned(part: &Field) -> Option<Part> {
    match part {
        Field::Formula(node) => Some(Field::Formula(node.clone())),
        Field::Program(node) => Some(Field::Program(node.clone())),
        Field::Tree(node) => Some(Field::Tree(node.clone())),
        _ => None,
    }
}

pub(super) fn plain(part: &Field) -> Option<Formula> {
    if let Field::Formula(formula) = part { Some(formula.clone()) } else { None }
}

pub(super) fn name_in(field: &Field) -> Option<Name> {
    if let Field::Text(text) = field { Name::new(text) } else { None }
}

/// The names and terms of a list.
pub(super) fn read_pairs(list: &Field) -> Equations {
    let pair = |pair: &[Field]| match pair {
        [x, Field::Term(e)] => Some((name_in(x)?, e.clone())),
        _ => None,
    };
    parts(list).chunks(2).filter_map(pair).collect()
}

pub(super) fn pairs(equations: &[(Name, Term)]) -> Part {
    Field::List(
        equations.iter().flat_map(|(x, e)| [Field::text(x), Field::Term(e.clone())]).collect(),
    )
}
