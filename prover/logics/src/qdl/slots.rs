//! Advice for the reduction of format 2: invariants, witnesses, tracked terms, and enough slots.

use super::demand::Demand;
use super::followed::conjoined;
use crate::survey::{Survey, name_in, nodes_in, owned};
use crate::{Advice, in_step, piece, product};
use dlcert_algebra::shape::distinct;
use dlcheck::Budget;
use dlcheck::certificate::Claim;
use dlcheck::logics::{Extended, Logic, Part, Tree, any_part, names, parts, written};
use dlcheck::record::Field::{self, List, Word};
use dlcheck::record::uses;
use dlcheck::syntax::{Formula, FormulaKind as F, Name, Program, ProgramForm as P, Relation};
use dlcheck::syntax::{Term, TermKind as T, Variables};

/// Populations up to this size are always tried.
const SMALL_POPULATION: usize = 3;
const MOST_SLOTS: usize = 6;
const MOST_ROUNDS: usize = 3;
const MOST_WITNESSES: usize = 10;
const FLOWS: &[&str] = &["ode", "evolve_all", "evolve_each"];

fn advise(word: &'static str, key: &Part, rest: Vec<Part>) -> Advice {
    piece(Logic::Qdl, word, key, rest).into_iter().collect()
}

fn slots(sort: &Name, count: usize) -> Advice {
    (0..count).flat_map(|_| advise("slot", &Field::text(sort), Vec::new())).collect()
}

/// Every object variable or function to objects, with its sort.
pub(super) fn binders(whole: &Field) -> Vec<(Name, Name)> {
    let mut found = Vec::new();
    any_part(whole, &mut |part, record| {
        let pairs = match (part, record) {
            (_, [Word("update_each" | "evolve_each"), List(pairs), ..]) => pairs.as_slice(),
            (Field::Tree(_), [_, pair @ ..]) if pair.len() > 2 => &pair[..2],
            _ => &[],
        };
        found.extend(pairs.chunks(2).filter_map(|it| Some((name_in(&it[0])?, name_in(&it[1])?))));
        false
    });
    distinct(found)
}

fn sorts(survey: &Survey) -> Vec<Name> {
    distinct(binders(survey.statement.formula()).into_iter().map(|(_, sort)| sort))
}

pub(super) fn populations(survey: &Survey) -> Vec<Advice> {
    let sorts = sorts(survey);
    let witnesses = |sort| {
        Demand { sort, advice: &[], is_frugal: true }.formula(survey.statement.formula(), true)
    };
    let largest = sorts.iter().map(witnesses).fold(SMALL_POPULATION, usize::max).min(MOST_SLOTS);
    (1..=largest).map(|n| sorts.iter().flat_map(|sort| slots(sort, n)).collect()).collect()
}

pub(super) fn advice(survey: &Survey) -> (Vec<Advice>, Vec<Formula>) {
    let (sorts, wanted) = (sorts(survey), survey.runs_wanted(Claim::Proves));
    let under_diamonds = |words| wanted.iter().flat_map(|a| nodes_in(a, words)).collect::<Vec<_>>();
    let mut loops: Vec<_> = under_diamonds(&["loop"]).iter().map(|it| rounds(survey, it)).collect();
    let kept =
        survey.nodes(&["loop"]).into_iter().filter(|it| !under_diamonds(&["loop"]).contains(it));
    loops.extend(kept.map(|it| invariants(survey, &it)));
    let mut keys = under_diamonds(&["assign_any", "ode", "evolve_all", "evolve_each"]);
    keys.extend(real_witnesses(survey));
    let witnesses: Vec<_> = keys.iter().map(|key| witnesses(survey, key)).collect();
    let needs_object = !under_diamonds(&["with_object"]).is_empty()
        || !survey.nodes(&["exists_object", "not"]).is_empty();
    let create: Advice =
        sorts.iter().flat_map(|it| advise("create", &Field::text(it), Vec::new())).collect();
    let has_e = names(survey.statement.formula()).iter().any(|it| it.as_str() == "E");
    let creations =
        if has_e && needs_object { vec![Advice::new(), create] } else { vec![Advice::new()] };
    let ways = product(&product(&in_step(&loops), &in_step(&witnesses)), &creations);
    let ways = product(&ways, &[cuts(survey)]);
    let ways = ways
        .iter()
        .flat_map(|way| tracking(survey, way).into_iter().map(|it| [way.clone(), it].concat()));
    let ways: Vec<Advice> = distinct(ways);
    let is_frugal = !under_diamonds(&["with_object"]).is_empty();
    let with_slots = |way: &Advice, more: usize| {
        let count = |sort| {
            Demand { sort, advice: way, is_frugal }.formula(survey.statement.formula(), true).max(1)
                + more
        };
        let each = sorts.iter().flat_map(|sort| slots(sort, count(sort).min(MOST_SLOTS)));
        each.chain(way.iter().cloned()).collect::<Advice>()
    };
    let plans: Vec<Advice> = (0..2)
        .flat_map(|more| ways.iter().map(move |way| (way, more)))
        .map(|(way, more)| with_slots(way, more))
        .collect();
    let views = plans.first().map(|first| views(survey, first)).unwrap_or_default();
    (plans, views)
}

fn annotated(survey: &Survey, program: &Part) -> Option<Part> {
    conjoined(&survey.annotations(program).flat_map(|it| it.invariants.clone()).collect::<Vec<_>>())
}

/// The annotation, or else the postconditions and the assumption.
fn invariants(survey: &Survey, repeated: &Part) -> Vec<Advice> {
    let last = |node: &Part| owned(parts(node).last()?);
    let after: Vec<Part> = survey
        .nodes(&["box"])
        .iter()
        .filter_map(last)
        .filter(|it| !uses(it, &["box", "diamond"]))
        .collect();
    let assumed = survey.occurrences(Claim::Proves).into_iter().find(|(_, stronger)| !stronger);
    let before: Vec<Part> = assumed.map(|(p, _)| p).into_iter().collect();
    let guessed = [after.clone(), before.clone(), [after, before].concat()];
    let candidates = match annotated(survey, repeated) {
        Some(given) => vec![given],
        None => guessed.iter().filter_map(|it| conjoined(it)).collect(),
    };
    candidates.into_iter().map(|j| advise("keeps", repeated, vec![j])).collect()
}

/// The annotations of programs that are neither loops nor flows.
fn cuts(survey: &Survey) -> Advice {
    let is_discrete =
        |it: &&Part| !matches!(parts(it)[0], Word(word) if word == "loop" || FLOWS.contains(&word));
    let programs = survey.hints.extended.iter().map(|it| &it.program).filter(is_discrete);
    programs.flat_map(|a| advise("keeps", a, annotated(survey, a).into_iter().collect())).collect()
}

/// Convergence by an annotated variant, whose counter the statement lacks, or a few rounds.
fn rounds(survey: &Survey, repeated: &Part) -> Vec<Advice> {
    let used = names(survey.statement.formula());
    let mut options = Vec::new();
    for j in survey.annotations(repeated).flat_map(|it| &it.extended_variants) {
        let bound: Variables = binders(j).into_iter().map(|(i, _)| i).collect();
        for v in names(j).iter().filter(|v| !used.contains(*v) && !bound.contains(*v)) {
            let converge = advise("converge", repeated, vec![Field::text(v), j.clone()]);
            options.extend(product(&[converge], &witnesses(survey, &any_value(v))));
        }
    }
    let unrolled = |n| (0..n).flat_map(|_| advise("unroll", repeated, Vec::new())).collect();
    options.extend((1..=MOST_ROUNDS).map(unrolled));
    options
}

fn any_value(x: &Name) -> Part {
    Field::Program(Program::new(P::AssignAny(x.clone())))
}

/// The real quantifiers that ask for a witness and have objects under them.
fn real_witnesses(survey: &Survey) -> Vec<Part> {
    let key = |(formula, stronger): &(Part, bool)| match parts(formula).as_slice() {
        [Word(word @ ("forall" | "exists")), x, Field::Tree(_)]
            if (*word == "exists") == *stronger =>
        {
            Some(any_value(&name_in(x)?))
        }
        _ => None,
    };
    survey.occurrences(Claim::Proves).iter().filter_map(key).collect()
}

/// Values for a variable or a duration: the `e` of `@variant(t = e)`, none, and then the statement's
/// own terms without objects, with their differences and quotients.
fn witnesses(survey: &Survey, key: &Part) -> Vec<Advice> {
    let given =
        survey.annotations(key).flat_map(|it| &it.variants).filter_map(|it| match it.kind() {
            F::Compare(Relation::Eq, _, e) => Some(Some(e.clone())),
            _ => None,
        });
    let whole = survey.statement.formula();
    let mut hidden: Variables = binders(whole).into_iter().map(|(i, _)| i).collect();
    hidden.extend(written(key));
    let mut terms = Vec::new();
    any_part(whole, &mut |_, record| {
        let is_global = |it: &&Field| !uses(it, &["apply"]) && names(it).is_disjoint(&hidden);
        let is_term =
            matches!(record.first(), Some(Word("add" | "sub" | "mul" | "div" | "neg" | "pow")))
                && record.iter().all(|it| is_global(&it));
        let global = record.iter().filter(|it| !is_term && is_global(it));
        terms.extend(
            global.filter_map(|it| if let Field::Term(e) = it { Some(e.clone()) } else { None }),
        );
        false
    });
    let terms: Vec<Term> = distinct(terms.into_iter().rev().filter(|it| *it != Term::natural(0)));
    let pairs =
        || terms.iter().flat_map(|a| terms.iter().filter(move |b| *b != a).map(move |b| (a, b)));
    let positive = terms.iter().map(|e| Term::new(T::Abs(e.clone())).plus(&Term::natural(1)));
    let guessed = terms
        .iter()
        .cloned()
        .chain(pairs().flat_map(|(a, b)| [a.over(b), a.minus(b)]))
        .take(MOST_WITNESSES);
    let all = given.chain([None]).chain(guessed.chain(positive.take(2)).map(Some));
    all.map(|value| value.map_or(Advice::new(), |e| advise("choose", key, vec![Field::Term(e)])))
        .collect()
}

/// A slot for each function to objects that a goal applies to its own variables; or else for each
/// one that the statement has, at the first variable, and at all of them.
fn tracking(survey: &Survey, advice: &Advice) -> Vec<Advice> {
    let function = |node: &Part| name_in(&parts(node)[1]);
    let functions: Vec<Name> = survey.nodes(&["values"]).iter().filter_map(function).collect();
    let whole = List(
        advice
            .iter()
            .cloned()
            .map(Field::Tree)
            .chain([survey.statement.formula().clone()])
            .collect(),
    );
    let quantifiers = nodes_in(&whole, &["forall_objects"]);
    let mut options = vec![Advice::new(); 3];
    for outermost in
        quantifiers.iter().filter(|it| !quantifiers.iter().any(|outer| parts(outer)[3] == **it))
    {
        let (mut variables, mut body) = (Vec::new(), outermost.clone());
        while let [Word("forall_objects"), i, _, p] = parts(&body.clone()).as_slice()
            && let Some(p) = owned(p)
        {
            variables.extend(name_in(i));
            body = p;
        }
        let mut arguments = Vec::new();
        any_part(&body, &mut |_, record| {
            if let [Word("apply"), _, List(items)] = record {
                arguments.extend(items.iter().filter_map(|it| match it {
                    Field::Term(t)
                        if matches!(t.kind(), T::Apply(..))
                            && t.variables().iter().all(|i| variables.contains(i)) =>
                    {
                        Some(t.clone())
                    }
                    _ => None,
                }));
            }
            false
        });
        arguments.sort_by_key(|it| it.extent().size);
        let at = |i: &Name| {
            functions
                .iter()
                .map(|f| Term::new(T::Apply(f.clone(), vec![Term::var(i)])))
                .collect::<Vec<_>>()
        };
        let wanted = [
            Vec::new(),
            variables.iter().take(1).flat_map(at).collect(),
            variables.iter().flat_map(at).collect(),
        ];
        for (option, more) in options.iter_mut().zip(wanted) {
            let terms = distinct(more.into_iter().chain(arguments.iter().cloned()));
            option.extend(
                terms.into_iter().flat_map(|t| advise("track", &body, vec![Field::Term(t)])),
            );
        }
    }
    distinct(options)
}

/// The annotations of flows as the slots see them: as goals, and as assumptions.
fn views(survey: &Survey, plan: &[Tree]) -> Vec<Formula> {
    let limits = dlcert_formats::steps::limits();
    let view = |p: &Part| {
        let whole = Extended::new(Logic::Qdl, p)
            .ok()?
            .obligation(Claim::Proves, plan, &mut Budget::new(&limits))
            .ok()?;
        let F::Imply(_, view) = whole.kind() else { return None };
        Some(if let F::Not(assumed) = view.kind() { assumed.clone() } else { view.clone() })
    };
    let given = survey.nodes(FLOWS).into_iter().filter_map(|it| annotated(survey, &it));
    let both =
        given.flat_map(|j| [Logic::Qdl.node(&[Word("not"), j.clone()], &limits).ok(), Some(j)]);
    both.flatten().filter_map(|it| view(&it)).collect()
}
