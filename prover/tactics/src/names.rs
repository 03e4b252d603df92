//! The fresh names that later steps of a script quote.

use dlcert_algebra::shape::names;
use dlcert_goal::{Goal, shown_name};
use dlcheck::syntax::{Name, Variables};

/// Every name that the goal shows or hides, bound or free.
pub fn names_of(goal: &Goal) -> Variables {
    goal.whole_sequent().0.iter().flat_map(|signed| names(&signed.formula)).collect()
}

pub fn is_free(goal: &Goal, name: &Name) -> bool {
    goal.sequent().0.iter().any(|signed| signed.formula.mentions(name))
}

/// `x_0` is `x` with the index 0, and `t__0` is `t_` with it.
pub fn stem_and_index(name: &Name) -> (&str, Option<u64>) {
    match name.as_str().rsplit_once('_').map(|(stem, index)| (stem, index.parse())) {
        Some((stem, Ok(index))) => (stem, Some(index)),
        _ => (name.as_str(), None),
    }
}

/// The name with an index one above the largest that it has in the goal, or itself if it is new.
pub fn fresh(goal: &Goal, like: &Name) -> Name {
    let like = shown_name(like);
    let (stem, _) = stem_and_index(&like);
    let shown = goal.sequent().0.into_iter().flat_map(|signed| names(&signed.formula));
    let indices = shown.filter_map(|name| {
        let name = shown_name(&name);
        let (other, index) = stem_and_index(&name);
        (other == stem).then_some(index)
    });
    match indices.max() {
        None => like.clone(),
        Some(largest) => indexed(stem, largest.map_or(0, |index| index.saturating_add(1))),
    }
}

/// The name with the next index.
pub fn successor(name: &Name) -> Name {
    let (stem, index) = stem_and_index(name);
    indexed(stem, index.map_or(0, |index| index.saturating_add(1)))
}

/// For a word that the tactics themselves choose.
pub fn word(text: &str) -> Name {
    Name::new(text).expect("the tactics choose only well-formed names")
}

fn indexed(stem: &str, index: u64) -> Name {
    word(&format!("{stem}_{index}"))
}
