//! Statements of QdL, and their advice, in the syntax of `QdlSemantics.thy`.

use super::logics::{applied, argument, arguments};
use crate::theory::Block;
use dlcheck::logics::{Part, any_part};
use dlcheck::record::Field::{self, List, Text, Word};
use dlcheck::record::parts;
use dlcheck::syntax::{Name, TermKind as T, Variables};

const CONSTRUCTORS: &[(&str, &str, &str)] = &[
    ("not", "QNot", "Q"),
    ("and", "QAnd", "QQ"),
    ("or", "QOr", "QQ"),
    ("imply", "QImply", "QQ"),
    ("equiv", "QEquiv", "QQ"),
    ("forall", "QForAll", "pQ"),
    ("exists", "QThereExists", "pQ"),
    ("box", "QBox", "QQ"),
    ("diamond", "QDiamond", "QQ"),
    ("forall_objects", "ForAllObjects", "ppQ"),
    ("exists_object", "ExistsObject", "ppQ"),
    ("test", "QTest", "Q"),
    ("sequence", "QSequence", "QQ"),
    ("choice", "QChoice", "QQ"),
    ("loop", "QLoop", "Q"),
    ("with_object", "WithObject", "ppQ"),
];

/// The function and the variable of a place `f(i)`.
fn location(place: &Field) -> Option<[Part; 2]> {
    let Field::Term(place) = place else { return None };
    let T::Apply(f, arguments) = place.kind() else { return None };
    let [only] = &arguments[..] else { return None };
    let T::Var(i) = only.kind() else { return None };
    Some([f, i].map(Field::text))
}

/// The function of a place that belongs to the quantified object `i`.
fn function_of(i: &Field, place: &Field) -> Option<Part> {
    location(place).filter(|[_, object]| object == i).map(|[f, _]| f)
}

fn evolving(i: &Field, place: &Field) -> Option<Block> {
    match &parts(place)[..] {
        [Word("var"), x] if x != i => Some(applied("Shared", vec![argument('p', x)?])),
        _ => Some(applied("OfObject", vec![argument('p', &function_of(i, place)?)?])),
    }
}

/// A list of places, each with its term.
fn paired(items: &[Field], place: impl Fn(&Field) -> Option<Block>) -> Option<Block> {
    let pair = |two: &[Field]| {
        Some(Block::new("(", vec![place(&two[0])?, argument('p', two.get(1)?)?], ",", ")"))
    };
    Some(Block::new("[", items.chunks(2).map(pair).collect::<Option<_>>()?, ",", "]"))
}

/// A formula or program, if the library has all its forms.
pub(super) fn part(part: &Field) -> Option<Block> {
    let (constructor, mut given) = match (part, &parts(part)[..]) {
        (Field::Formula(_), _) => ("QPlain", vec![argument('p', part)?]),
        (Field::Program(_), _) => ("QHybrid", vec![argument('p', part)?]),
        (_, [Word("update"), place, e]) => {
            let [f, n] = location(place)?;
            ("Update", arguments("ppp", &[f, n, e.clone()])?)
        }
        (_, [Word("update_all"), i, sort, List(items)]) => {
            let changes = paired(items, |place| argument('p', &function_of(i, place)?))?;
            ("UpdateAll", vec![argument('p', i)?, argument('p', sort)?, changes])
        }
        (_, [Word("update_all_if"), i, sort, place, rest @ ..]) => {
            let fields = [&[i.clone(), sort.clone(), function_of(i, place)?], rest].concat();
            ("UpdateAllIf", arguments("pppQpp", &fields)?)
        }
        (_, [Word("evolve_all"), i, sort, List(items), q]) => {
            let rates = paired(items, |place| evolving(i, place))?;
            ("EvolveAll", vec![argument('p', i)?, argument('p', sort)?, rates, argument('Q', q)?])
        }
        (_, [Word(word), fields @ ..]) => {
            let (_, constructor, slots) = CONSTRUCTORS.iter().find(|row| row.0 == *word)?;
            (*constructor, arguments(slots, fields)?)
        }
        _ => return None,
    };
    if !matches!(part, Field::Tree(_)) {
        return Some(applied(constructor, given));
    }
    // Statements nest deeply, so each level is indented by one column only.
    let names = parts(part).iter().filter(|field| matches!(field, Text(_))).count();
    let head = Block::joined(
        [Block::text(constructor)].into_iter().chain(given.drain(..names)).collect(),
        "",
    );
    Some(Block::new("(", [head].into_iter().chain(given).collect(), "", ")"))
}

/// The functions of the statement, and the sort of each object that is followed.
pub(super) fn advice(statement: &Field, pieces: &[Field]) -> Option<Block> {
    let mut functions = Variables::new();
    any_part(statement, &mut |_, record| {
        if let [Word("apply"), Text(f), _] = record {
            functions.extend(Name::new(f));
        }
        false
    });
    let sorts = pieces.iter().map(|piece| parts(piece).pop()).collect::<Option<_>>()?;
    let lists = [List(functions.iter().map(Field::text).collect()), List(sorts)];
    Some(Block::new("(", arguments("NN", &lists)?, ",", ")"))
}
