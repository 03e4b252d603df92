//! Functions that are defined by differential equations.

use super::Form::{At, Search, Split};
use super::Table;
use dlcert_tactics::unfolding::{seek_value, unfold_value};
use dlcheck::sequent::Side::Right;

pub(super) const TABLE: Table = &[
    (
        "diffUnfold",
        Split(Some(Right), |it| {
            unfold_value(it.goal, it.at, (&it.term(1)?, &it.term(0)?), false, it.arithmetic())
        }),
    ),
    ("diffUnfoldD", At(Right, |it| seek_value(it.goal, it.at, &it.term(0)?))),
    ("dgVdbxAuto", Search),
];
