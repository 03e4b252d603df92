//! The productions of each logic. A template gives both a record's fields and its printed form.
//!
//! A slot is `%`, a letter, and for formulas and programs the level below which they get brackets.
//!
//! | Slot | Field | Slot | List of |
//! |---|---|---|---|
//! | `n` | name | `U` | distinct names, each printed after `\exists` |
//! | `t` | term | `A`, `D`, `W` | distinct names with terms: `x:=e`, `x'=e`, `(e) dW` |
//! | `f`, `p` | plain formula, program | `a`, `d` | pairs of terms: `f(i):=e`, `f(i)'=e` |
//! | `F`, `P` | any formula, program | `I` | increments |
//! | `O` | term, plain formula or quantity | `B` | object variables with sorts: `i:C` |
//! | | | `L` | anything; the reduction reads it |

use super::Logic::{self, Dal, Dtl, Pdtl, Qdl, Sdl};
use super::tree::{Branch, Part, Tree};
use super::{dal, dtl, pdtl, qdl, sdl};
use crate::record::Field;
use crate::syntax::Variables;
use crate::syntax::read::{equations, name, terms};
use crate::{Limit, Limits, Reason};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sort {
    Formula,
    Program,
    Increment,
    Quantity,
    Advice,
}

#[derive(Debug, PartialEq)]
pub struct Production {
    pub sort: Sort,
    pub word: &'static str,
    pub template: &'static str,
}

pub const fn production(sort: Sort, word: &'static str, template: &'static str) -> Production {
    Production { sort, word, template }
}

const CONNECTIVES: &[Production] = &[
    production(Sort::Formula, "not", "!%F5"),
    production(Sort::Formula, "and", "%F4 & %F3"),
    production(Sort::Formula, "or", "%F3 | %F2"),
    production(Sort::Formula, "imply", "%F2 -> %F1"),
    production(Sort::Formula, "equiv", "%F2 <-> %F2"),
    production(Sort::Formula, "forall", "\\forall %n %F5"),
    production(Sort::Formula, "exists", "\\exists %n %F5"),
    production(Sort::Formula, "box", "[%P0]%F5"),
    production(Sort::Formula, "diamond", "<%P0>%F5"),
    production(Sort::Program, "sequence", "%P2 %P1"),
    production(Sort::Program, "choice", "%P1 ++ %P0"),
    production(Sort::Program, "loop", "{%P0}*"),
];

/// What format 2 adds to several logics.
const COMMON: &[(Production, &[Logic])] = &[
    (production(Sort::Formula, "granted", "if \\valid(%f0) then %F0"), Logic::ALL),
    (production(Sort::Program, "assign_all", "{%A}"), &[Dal, Dtl, Pdtl]),
    (production(Sort::Advice, "abbreviate", "%F0 is abbreviated"), &[Dal, Pdtl, Sdl]),
    (production(Sort::Advice, "choose", "%P0 chooses %t"), &[Qdl, Sdl]),
    (production(Sort::Advice, "unroll", "%P0 may take one more round"), &[Qdl, Sdl]),
];

/// The tree for a record, unless the record is not of this logic or is one of plain dL.
pub fn read(logic: Logic, record: &[Field], limits: &Limits) -> Result<Option<Tree>, Reason> {
    let [Field::Word(word), arguments @ ..] = record else { return Ok(None) };
    let own = match logic {
        Logic::Dal => dal::GRAMMAR,
        Logic::Dtl => dtl::GRAMMAR,
        Logic::Pdtl => pdtl::GRAMMAR,
        Logic::Qdl => qdl::GRAMMAR,
        Logic::Sdl => sdl::GRAMMAR,
    };
    let common = COMMON.iter().filter(|row| row.1.contains(&logic)).map(|row| &row.0);
    let Some(production) =
        CONNECTIVES.iter().chain(own).chain(common).find(|row| row.word == *word)
    else {
        return Ok(None);
    };
    let shared = CONNECTIVES.contains(production) || *word == "test";
    if shared && !arguments.iter().any(|field| matches!(field, Field::Tree(_))) {
        return Ok(None);
    }
    let slots: Vec<&str> = production.template.split('%').skip(1).collect();
    let fitting = slots.iter().zip(arguments).all(|(slot, field)| fits(slot, field));
    if slots.len() != arguments.len() || !fitting {
        return Err(Reason::Malformed(format!("a record {word} with the wrong fields")));
    }
    let arguments = arguments.iter().map(|field| owned(field, limits)).collect::<Result<_, _>>()?;
    let tree = Tree::new(Branch { production, arguments });
    limits.admit(&tree).map(|()| Some(tree))
}

fn fits(slot: &str, field: &Field) -> bool {
    match (&slot[..1], field) {
        ("n", Field::Text(text)) => name(text).is_ok(),
        ("t" | "O", Field::Term(_))
        | ("f" | "F" | "O", Field::Formula(_))
        | ("p" | "P", Field::Program(_))
        | ("L", Field::List(_)) => true,
        ("F", _) => has_sort(field, Sort::Formula),
        ("O", _) => has_sort(field, Sort::Quantity),
        ("P", _) => has_sort(field, Sort::Program),
        ("W", Field::List(items)) => equations(items)
            .is_ok_and(|noises| noises.iter().all(|(w, _)| w.as_str().starts_with('W'))),
        (_, Field::List(items)) if items.is_empty() => false,
        ("U", Field::List(items)) => {
            let mut seen = Variables::new();
            items
                .iter()
                .all(|item| matches!(item, Field::Text(x) if name(x).is_ok_and(|x| seen.insert(x))))
        }
        // One variable has records of its own, so that each program has one spelling.
        ("B", Field::List(items)) => {
            items.len() >= 4 && items.len() % 2 == 0 && items.iter().all(|it| fits("n", it))
        }
        ("A" | "D", Field::List(items)) => equations(items).is_ok(),
        ("a" | "d", Field::List(items)) => items.len() % 2 == 0 && terms(items).is_ok(),
        ("I", Field::List(items)) => items.iter().all(|item| has_sort(item, Sort::Increment)),
        _ => false,
    }
}

fn has_sort(field: &Field, sort: Sort) -> bool {
    matches!(field, Field::Tree(tree) if tree.kind().sort() == sort)
}

fn owned(field: &Field, limits: &Limits) -> Result<Part, Reason> {
    Ok(match field {
        Field::Text(text) => Field::text(&name(text)?),
        Field::List(items) => {
            // A reduction nests one formula for each item.
            limits.allow(Limit::Nesting, items.len() as u64)?;
            Field::List(items.iter().map(|item| owned(item, limits)).collect::<Result<_, _>>()?)
        }
        Field::Term(node) => Field::Term(node.clone()),
        Field::Formula(node) => Field::Formula(node.clone()),
        Field::Program(node) => Field::Program(node.clone()),
        Field::Tree(node) => Field::Tree(node.clone()),
        _ => return Err(Reason::Malformed("expected a name, a term or a formula".into())),
    })
}
