//! From a locator to the positions that it may mean.

use crate::matching::{Likeness, Matcher, fits_pattern};
use crate::reading::{Reader, path_to, shortened};
use crate::syntax::{Choice, Locator};
use dlcert_goal::{Failure, Goal, Part, Position, view};
use dlcheck::syntax::{Formula, Relation};

/// A position, in a goal whose definitions are expanded as far as the locator shows them.
pub struct Located {
    pub goal: Goal,
    pub at: Position,
    /// What the locator quotes for that position.
    pub quoted: Option<Part>,
}

pub struct Locating<'a> {
    pub reader: &'a Reader<'a>,
    pub matcher: &'a Matcher,
    /// Whether formulas that the locator does not exactly mean may be offered too.
    pub is_lenient: bool,
}

impl Locating<'_> {
    /// The candidates, best first. There is at least one.
    pub fn candidates(&self, goal: &Goal, locator: &Locator) -> Result<Vec<Located>, Failure> {
        let count = goal.side(locator.side).len();
        let meant = match locator.choice {
            Choice::Index(index) => Some(index),
            Choice::Last => Some(count.saturating_sub(1)),
            Choice::First => None,
        };
        let mut indices: Vec<usize> = (0..count).collect();
        if let Some(meant) = meant {
            indices.sort_by_key(|index| index.abs_diff(meant));
            indices.retain(|index| *index == meant || self.is_lenient);
        }
        let places = indices.into_iter().map(|index| Position::new(locator.side, index));
        let found: Vec<Located> = match &locator.quote {
            Some(text) => self.quoted(goal, locator, &text.content, places.collect())?,
            None => {
                let located = |at: Position| Located {
                    goal: goal.clone(),
                    at: at.below(&locator.path),
                    quoted: None,
                };
                places.map(located).collect()
            }
        };
        match (found.is_empty(), &locator.quote) {
            (false, _) => Ok(found),
            (true, None) => Err(Failure::inapplicable("there is no formula at that position")),
            (true, Some(text)) => Err(Failure::inapplicable(format!(
                "no formula matches \"{}\"",
                shortened(&text.content)
            ))),
        }
    }

    fn quoted(
        &self,
        goal: &Goal,
        locator: &Locator,
        text: &str,
        places: Vec<Position>,
    ) -> Result<Vec<Located>, Failure> {
        let quote = self.reader.quote(text)?;
        let quoted = quote.whole.at(&quote.path);
        let located = |goal: Goal, at| Located { goal, at, quoted: quoted.clone() };
        let Part::Formula(whole) = &quote.whole else {
            let occurrences = places.iter().filter_map(|at| {
                let at = at.below(&locator.path);
                let path = path_to(&goal.part(&at).ok()?, &|part| {
                    self.is_same_term(goal, part, &quote.whole)
                })?;
                Some(located(goal.clone(), at.below(&path).below(&quote.path)))
            });
            return Ok(occurrences.collect());
        };
        // With no marks, a path means that the quote is only of the part there.
        let (outer, inner): (&[u8], &[u8]) =
            if quote.path.is_empty() { (&locator.path, &[]) } else { (&[], &quote.path) };
        let owns: Vec<(Position, Formula)> = (places.iter().map(|at| at.below(outer)))
            .filter_map(|at| Some((at.clone(), goal.part(&at).ok()?.into_formula()?)))
            .collect();
        let best = self.best(goal, &owns, whole, locator.is_pattern);
        let found = best.into_iter().map(|(at, own)| match locator.is_pattern {
            true => located(goal.clone(), at.below(inner)),
            false => located(as_quoted(goal, at, own, whole), at.below(inner)),
        });
        Ok(found.collect())
    }

    /// Those that match as closely as any does.
    pub fn best<'f>(
        &self,
        goal: &Goal,
        owns: &'f [(Position, Formula)],
        quoted: &Formula,
        is_pattern: bool,
    ) -> Vec<&'f (Position, Formula)> {
        let top = |likeness: &dyn Fn(&Formula) -> Option<Likeness>| {
            let rated: Vec<_> = owns.iter().filter_map(|it| Some((likeness(&it.1)?, it))).collect();
            let best = rated.iter().map(|(likeness, _)| *likeness).max()?;
            Some(
                rated
                    .into_iter()
                    .filter(|(likeness, _)| *likeness == best)
                    .map(|(_, it)| it)
                    .collect(),
            )
        };
        let fits = |own: &Formula| {
            let [own, pattern] = [view(own), quoted.clone()].map(Part::Formula);
            (is_pattern && fits_pattern(&own, &pattern)).then_some(Likeness::Reindexed)
        };
        let least =
            if self.is_lenient || is_pattern { Likeness::Reindexed } else { Likeness::Respelt };
        top(&|own| (own == quoted).then_some(Likeness::Exact))
            .or_else(|| {
                top(&|own| self.matcher.likeness(goal, own, quoted).filter(|it| *it >= least))
            })
            .or_else(|| top(&fits))
            .or_else(|| {
                top(&|own| self.is_lenient.then(|| self.matcher.nearness(goal, own, quoted))?)
            })
            .unwrap_or_default()
    }

    pub fn is_same_term(&self, goal: &Goal, own: &Part, quoted: &Part) -> bool {
        let (Part::Term(own), Part::Term(quoted)) = (own, quoted) else { return own == quoted };
        let [own, quoted] = [own, quoted].map(|term| term.compare_zero(Relation::Gt));
        self.matcher.likeness(goal, &own, &quoted) >= Some(Likeness::Respelt)
    }
}

/// Expands the definitions that the goal's formula shows and the quote does not. In KeYmaera X one
/// branch's expansions reach others, and the quote tells which have.
fn as_quoted(goal: &Goal, at: &Position, own: &Formula, quoted: &Formula) -> Goal {
    let expanded = &goal.definitions.used_by(own) - &goal.definitions.used_by(quoted);
    if expanded.is_empty() {
        return goal.clone();
    }
    let goal = goal.clone().expanding(&|name| expanded.contains(name));
    match goal.part(at).ok().and_then(Part::into_formula) {
        Some(after) if after != *own => as_quoted(&goal, at, &after, quoted),
        _ => goal,
    }
}
