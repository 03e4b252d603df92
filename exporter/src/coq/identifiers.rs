//! A model's names as Coq identifiers.

use dlcheck::syntax::Name;

/// Coq's keywords, and what a theory mentions where a model's names are in scope. Names with a
/// letter after `_` need no place here, since no model has one.
const TAKEN: &str = "as at by cofix else end exists exists2 fix for forall fun if in let match \
    return then using where with mod land lor lxor IF Axiom CoFixpoint Definition Fixpoint \
    Hypothesis Parameter Prop SProp Set Theorem Type Variable \
    term formula program Var Num Qmake Root Abs Min Max Apply Predicate Truth Falsity ForAll \
    ThereExists AssignAny Test Ode Loop DualGame \
    R True False unit tt IZR Q2R Rabs Rmin Rmax sqrt PI exp ln sin cos tanh atan asin Rpower \
    repeats before after arguments statement counterexample corollary";

pub(super) fn is_taken(word: &str) -> bool {
    TAKEN.split(' ').any(|taken| taken == word)
}

pub(super) fn identifier(name: &Name) -> String {
    if is_taken(name.as_str()) { format!("{name}_model") } else { name.to_string() }
}

/// ` (x y : sort)`, or nothing without names.
pub(super) fn binders(names: &[String], sort: &str) -> String {
    if names.is_empty() { String::new() } else { format!(" ({} : {sort})", names.join(" ")) }
}
