//! What steps that were not run suggest to the search.

use crate::reading::Reader;
use crate::syntax::Call;
use dlcert_formats::TacticHint;
use dlcert_goal::Goal;

/// Those of a long script are mostly about other goals, and each costs the search time.
const MOST_HINTS: usize = 40;

pub fn hints<'c>(
    calls: impl IntoIterator<Item = &'c Call>,
    reader: &Reader,
    goal: &Goal,
) -> Vec<TacticHint> {
    let each = calls.into_iter().flat_map(|call| of_call(call, reader, goal).unwrap_or_default());
    each.take(MOST_HINTS).collect()
}

fn of_call(call: &Call, reader: &Reader, goal: &Goal) -> Option<Vec<TacticHint>> {
    let (first, last) = (call.texts.first(), call.texts.last());
    let formula = || Some(goal.meaning(&reader.formula(&last?.content).ok()?));
    let term = || Some(goal.definitions.meaning_of_term(&reader.term(&last?.content).ok()?));
    Some(vec![match call.name.as_str() {
        "loop" | "loopRule" | "throughout" => TacticHint::LoopInvariant(formula()?),
        "dC" | "diffCut" | "diffInvariant" | "dR" | "compatCut" => {
            let cuts = reader.formulas(first?).ok()?;
            return Some(
                cuts.iter().map(|cut| TacticHint::OdeInvariant(goal.meaning(cut))).collect(),
            );
        }
        "dG" => {
            let (ghost, rate) = reader.equations(&first?.content).ok()?.pop()?;
            TacticHint::Ghost(
                ghost,
                goal.definitions.meaning_of_term(&rate),
                call.texts.get(1).and(formula()),
            )
        }
        "dbx" => TacticHint::Cofactor(term()?),
        "barrier" => TacticHint::Barrier,
        "cut" | "cutL" | "cutR" | "edit" | "transform" => TacticHint::Cut(formula()?),
        "allL" | "allLkeep" => TacticHint::Instance(term()?),
        "existsR" => TacticHint::Witness(term()?),
        "con" => TacticHint::Variant(reader.name(&first?.content).ok(), formula()?),
        "MR" | "generalize" | "existsRmon" | "kDomainDiamond" => {
            TacticHint::Intermediate(formula()?)
        }
        _ => return None,
    }])
}
