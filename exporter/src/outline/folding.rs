//! Puts a certificate's definitions back into the formulas of its proof, for reading.

use dlcert_algebra::rebuild::Rebuild;
use dlcheck::certificate::Certificate;
use dlcheck::definitions::{Definition, Folded};
use dlcheck::record::{Field, any_part, parts, uses};
use dlcheck::sequent::Sequent;
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Program, Relation};
use dlcheck::syntax::{Term, TermKind as T};
use dlcheck::{Budget, Hash, Limits};
use std::collections::HashMap;

/// A body of fewer nodes would match by chance, so only the statement's own uses of it are known.
const SMALLEST_PATTERN: u64 = 7;
/// Of calls, and of definitions.
const MOST_EXPANSIONS: usize = 1_000;
/// How many nodes are compared with patterns in all.
const MOST_COMPARISONS: u64 = 2_000_000;

type Part = Field<'static>;

pub(crate) struct Folding {
    /// What is shown for each part that has been met.
    known: HashMap<Hash, Part>,
    /// The largest come first. None binds a variable, so any terms may stand for its parameters.
    patterns: Vec<Pattern>,
    comparisons_left: u64,
}

struct Pattern {
    name: Name,
    parameters: Vec<Name>,
    body: Part,
}

fn hash_and_size(part: &Field) -> Option<(Hash, u64)> {
    match part {
        Field::Term(node) => Some((*node.hash(), node.extent().size)),
        Field::Formula(node) => Some((*node.hash(), node.extent().size)),
        Field::Program(node) => Some((*node.hash(), node.extent().size)),
        _ => None,
    }
}

/// What the checker makes of a use of a definition.
fn meaning(scratch: &mut Folded, used: &Field, budget: &mut Budget) -> Option<Part> {
    scratch.statement = match used {
        Field::Term(term) => term.compare_zero(Relation::Eq),
        Field::Formula(formula) => formula.negation(),
        Field::Program(program) => Formula::boxed(program, &Formula::truth(true)),
        _ => return None,
    };
    parts(&Field::Formula(scratch.expanded(budget).ok()?))[1].node()
}

/// The calls of defined functions, predicates and programs in the statement and in the bodies.
fn calls(folded: &Folded) -> Vec<Part> {
    let defined: HashMap<_, _> =
        folded.definitions.iter().map(|it| (it.name.as_str(), it)).collect();
    let bodies = folded.definitions.iter().map(|it| it.body.clone());
    let mut found = Vec::new();
    for whole in [Field::Formula(folded.statement.clone())].into_iter().chain(bodies) {
        any_part(&whole, &mut |part, record| {
            if let [Field::Word("apply" | "predicate" | "call"), Field::Text(name), ..] = record
                && defined.contains_key(&**name)
            {
                found.extend(part.node());
            }
            false
        });
    }
    found
}

impl Folding {
    pub fn of(certificate: &Certificate) -> Folding {
        let mut folding = Folding {
            known: HashMap::new(),
            patterns: Vec::new(),
            comparisons_left: MOST_COMPARISONS,
        };
        let Some(folded) = &certificate.folded else { return folding };
        let limits = Limits::default();
        let (mut scratch, mut budget) = (folded.clone(), Budget::new(&limits));
        folding
            .known
            .insert(*certificate.statement.hash(), Field::Formula(folded.statement.clone()));
        for used in calls(folded).into_iter().take(MOST_EXPANSIONS) {
            let meant = meaning(&mut scratch, &used, &mut budget);
            if let Some((hash, 3..)) = meant.as_ref().and_then(hash_and_size) {
                folding.known.entry(hash).or_insert(used);
            }
        }
        let is_defined = |x: &Name| folded.definitions.iter().any(|it| it.name == *x);
        for Definition { head, name, parameters, .. } in
            folded.definitions.iter().take(MOST_EXPANSIONS)
        {
            if !parameters.is_empty()
                && !parameters.iter().any(is_defined)
                && let Some(body) = meaning(&mut scratch, head, &mut budget)
                && matches!(hash_and_size(&body), Some((_, SMALLEST_PATTERN..)))
                && !uses(&body, &["forall", "exists", "box", "diamond"])
            {
                let (name, parameters) = (name.clone(), parameters.clone());
                folding.patterns.push(Pattern { name, parameters, body });
            }
        }
        folding
            .patterns
            .sort_by_key(|it| std::cmp::Reverse(hash_and_size(&it.body).map(|it| it.1)));
        folding
    }

    pub fn sequent(&mut self, sequent: &Sequent) -> Sequent {
        Sequent(sequent.0.iter().map(|signed| self.signed(signed)).collect())
    }

    /// The definition of which the part is an instance, with its arguments.
    fn instance(&mut self, part: &Field) -> Option<(Name, Vec<Term>)> {
        let left = &mut self.comparisons_left;
        let patterns = if *left > 0 { &self.patterns[..] } else { &[] };
        let (name, arguments) = patterns.iter().find_map(|pattern| {
            let mut values = vec![None; pattern.parameters.len()];
            pattern.matches(&pattern.body, part, &mut values, left).then_some(())?;
            Some((pattern.name.clone(), values.into_iter().collect::<Option<Vec<_>>>()?))
        })?;
        Some((name, self.terms(&arguments)))
    }
}

impl Pattern {
    fn matches(
        &self,
        own: &Field,
        part: &Field,
        values: &mut [Option<Term>],
        left: &mut u64,
    ) -> bool {
        *left = left.saturating_sub(1);
        match (own, part) {
            _ if *left == 0 => false,
            (Field::Term(own), Field::Term(term))
                if let T::Var(x) = own.kind()
                    && let Some(position) = self.parameters.iter().position(|it| it == x) =>
            {
                values[position].get_or_insert_with(|| term.clone()) == term
            }
            (Field::Word(_) | Field::Text(_), _) => own == part,
            _ if std::mem::discriminant(own) != std::mem::discriminant(part) => false,
            _ => {
                let (own, other) = (parts(own), parts(part));
                own.len() == other.len()
                    && own.iter().zip(&other).all(|(a, b)| self.matches(a, b, values, left))
            }
        }
    }
}

impl Rebuild for Folding {
    fn term(&mut self, term: &Term) -> Term {
        match self.known.get(term.hash()) {
            _ if self.known.is_empty() => return term.clone(),
            Some(Field::Term(known)) => return known.clone(),
            _ => {}
        }
        let shown = match self.instance(&Field::Term(term.clone())) {
            Some((name, arguments)) => Term::new(T::Apply(name, arguments)),
            None => self.term_parts(term),
        };
        self.known.insert(*term.hash(), Field::Term(shown.clone()));
        shown
    }

    fn formula(&mut self, formula: &Formula) -> Formula {
        match self.known.get(formula.hash()) {
            _ if self.known.is_empty() => return formula.clone(),
            Some(Field::Formula(known)) => return known.clone(),
            _ => {}
        }
        let shown = match self.instance(&Field::Formula(formula.clone())) {
            Some((name, arguments)) => Formula::new(F::Predicate(name, arguments)),
            None => self.formula_parts(formula),
        };
        self.known.insert(*formula.hash(), Field::Formula(shown.clone()));
        shown
    }

    fn program(&mut self, program: &Program) -> Program {
        if let Some(Field::Program(known)) = self.known.get(program.hash()) {
            return known.clone();
        }
        let shown = self.program_parts(program);
        self.known.insert(*program.hash(), Field::Program(shown.clone()));
        shown
    }
}
