//! Questions about the shape of formulas and programs.

use dlcheck::syntax::{
    Formula, FormulaKind as F, Program, ProgramForm as P, Relation, Term, Variables,
};

/// The formulas directly below a connective, quantifier or modality; programs are not entered.
pub fn children(formula: &Formula) -> Vec<&Formula> {
    match formula.kind() {
        F::True | F::False | F::Compare(..) | F::Predicate(..) => vec![],
        F::Not(p) | F::Forall(_, p) | F::Exists(_, p) | F::Box(_, p) | F::Diamond(_, p) => vec![p],
        F::And(p, q) | F::Or(p, q) | F::Imply(p, q) | F::Equiv(p, q) => vec![p, q],
    }
}

/// The program and postcondition of a box or diamond.
pub fn modality(formula: &Formula) -> Option<(&Program, &Formula)> {
    match formula.kind() {
        F::Box(program, post) | F::Diamond(program, post) => Some((program, post)),
        _ => None,
    }
}

pub fn is_modal(formula: &Formula) -> bool {
    modality(formula).is_some() || children(formula).into_iter().any(is_modal)
}

pub fn conjuncts(formula: &Formula) -> Vec<Formula> {
    match formula.kind() {
        F::And(p, q) => [conjuncts(p), conjuncts(q)].concat(),
        F::True => vec![],
        _ => vec![formula.clone()],
    }
}

pub fn conjunction(parts: &[Formula]) -> Formula {
    let joined = parts.iter().rev().cloned().reduce(|rest, part| part.and(&rest));
    joined.unwrap_or_else(|| Formula::truth(true))
}

pub fn free_variables(formula: &Formula) -> Variables {
    let mut found = Variables::new();
    formula.any_free(&mut |name| {
        found.insert(name.clone());
        false
    });
    found
}

/// A program and all programs inside it, in the order of the text; tests are not entered.
pub fn statements(program: &Program) -> Vec<&Program> {
    let (mut found, mut pending) = (Vec::new(), vec![program]);
    while let Some(next) = pending.pop() {
        found.push(next);
        match next.form() {
            P::Sequence(a, b) | P::Choice(a, b) => pending.extend([b, a]),
            P::Loop(a) | P::Dual(a) => pending.push(a),
            _ => {}
        }
    }
    found
}

/// The tests and evolution domains of a program.
pub fn conditions(program: &Program) -> Vec<&Formula> {
    let found = statements(program).into_iter().filter_map(|statement| match statement.form() {
        P::Test(condition) | P::Ode(_, condition) => Some(condition),
        _ => None,
    });
    found.collect()
}

/// A formula and all formulas inside it, those of tests and domains included.
pub fn subformulas(formula: &Formula) -> Vec<&Formula> {
    let (mut found, mut pending) = (Vec::new(), vec![formula]);
    while let Some(next) = pending.pop() {
        found.push(next);
        pending.extend(children(next).into_iter().rev());
        if let Some((program, _)) = modality(next) {
            pending.extend(conditions(program).into_iter().rev());
        }
    }
    found
}

/// Every variable name in a formula, bound or free.
pub fn names(formula: &Formula) -> Variables {
    let mut found = free_variables(formula);
    for part in subformulas(formula) {
        if let F::Forall(bound, _) | F::Exists(bound, _) = part.kind() {
            found.insert(bound.clone());
        }
    }
    found
}

/// The two sides of every comparison in a formula.
pub fn comparisons(formula: &Formula) -> Vec<(&Term, &Term)> {
    let found = subformulas(formula).into_iter().filter_map(|part| match part.kind() {
        F::Compare(_, a, b) => Some((a, b)),
        _ => None,
    });
    found.collect()
}

/// The comparisons outside quantifiers and modalities, with negations pushed into them.
pub fn literals(formula: &Formula) -> Vec<(Relation, Term, Term)> {
    let negated = |p| literals(p).into_iter().map(|(relation, a, b)| (relation.negated(), a, b));
    match formula.kind() {
        F::Compare(relation, a, b) => vec![(*relation, a.clone(), b.clone())],
        F::Not(p) => negated(p).collect(),
        F::And(p, q) | F::Or(p, q) | F::Equiv(p, q) => [literals(p), literals(q)].concat(),
        F::Imply(p, q) => negated(p).chain(literals(q)).collect(),
        _ => Vec::new(),
    }
}

/// What is to hold once all the programs of a formula have run.
pub fn final_conditions(formula: &Formula) -> Vec<Formula> {
    match formula.kind() {
        _ if !is_modal(formula) => conjuncts(formula),
        F::Imply(_, p) => final_conditions(p),
        _ => distinct(children(formula).into_iter().flat_map(final_conditions)),
    }
}

/// The items in their order, each once.
pub fn distinct<T: Clone + Eq + std::hash::Hash>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut seen = std::collections::HashSet::new();
    items.into_iter().filter(|item| seen.insert(item.clone())).collect()
}
