//! Isabelle's operators and priorities, which the notation for dL shares with HOL.

use dlcheck::syntax::{Formula, FormulaKind as F, Relation, Term, TermKind as T};

/// The words that Isabelle reads as part of the syntax of terms.
const KEYWORDS: &str = "ALL CHAR CHR CONST CSUM DERIV EX FDERIV GCD GREATEST INF INFM INT Int LCM \
    LEAST LIM MAX MIN MOST O OFCLASS OO PROD PROP SIGMA SOME STR SUM SUP TERM THE TYPE TYPEREP UN \
    Un XCONST at case choose differentiable div dvd gchoose hull in let mod o of powi powr \
    respects respects2 sums then within";

pub(super) fn is_keyword(name: &str) -> bool {
    KEYWORDS.split(' ').any(|word| word == name)
}

// The higher, the tighter an operator binds.
pub(super) const ATOM: u16 = 1000;
pub(super) const NEGATIVE: u16 = 80;
pub(super) const PREFIX: u16 = 40;
pub(super) const BINDER: u16 = 10;
pub(super) const ANY: u16 = 0;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Infix {
    pub(super) symbol: &'static str,
    pub(super) level: u16,
    /// The lowest priorities that need no brackets on its left and on its right.
    pub(super) lowest: [u16; 2],
}

impl Infix {
    pub(super) const fn left(symbol: &'static str, level: u16) -> Infix {
        Infix { symbol, level, lowest: [level, level + 1] }
    }

    pub(super) const fn right(symbol: &'static str, level: u16) -> Infix {
        Infix { symbol, level, lowest: [level + 1, level] }
    }

    pub(super) const fn neither(symbol: &'static str, level: u16) -> Infix {
        Infix { symbol, level, lowest: [level + 1, level + 1] }
    }
}

pub(super) const TIMES: Infix = Infix::left(" *", 70);
pub(super) const AND: Infix = Infix::right(r" \<and>", 35);
pub(super) const OR: Infix = Infix::right(r" \<or>", 30);
pub(super) const IMPLIES: Infix = Infix::right(r" \<longrightarrow>", 25);

pub(super) fn arithmetic(e: &Term) -> Option<(Infix, [&Term; 2])> {
    Some(match e.kind() {
        T::Mul(a, b) => (TIMES, [a, b]),
        T::Div(a, b) => (Infix::left(" /", 70), [a, b]),
        T::Add(a, b) => (Infix::left(" +", 65), [a, b]),
        T::Sub(a, b) => (Infix::left(" -", 65), [a, b]),
        _ => return None,
    })
}

pub(super) fn comparison(relation: Relation) -> Infix {
    let symbol = match relation {
        Relation::Eq => " =",
        Relation::Ne => r" \<noteq>",
        Relation::Lt => " <",
        Relation::Le => r" \<le>",
        Relation::Gt => " >",
        Relation::Ge => r" \<ge>",
    };
    Infix::neither(symbol, 50)
}

pub(super) fn connective(p: &Formula) -> Option<(Infix, [&Formula; 2])> {
    Some(match p.kind() {
        F::And(p, q) => (AND, [p, q]),
        F::Or(p, q) => (OR, [p, q]),
        F::Imply(p, q) => (IMPLIES, [p, q]),
        F::Equiv(p, q) => (Infix::neither(r" \<longleftrightarrow>", 25), [p, q]),
        _ => return None,
    })
}
