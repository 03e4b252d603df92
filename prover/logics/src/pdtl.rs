//! Advice for PdTL: directions from which a boundary state is approached, and terms whose zeros
//! a flow crosses.

use super::calculus::Calculus;
use super::survey::{Survey, nodes_in, owned, pairs, plain, read_pairs};
use super::{Advice, piece, product};
use dlcert_algebra::shape::{comparisons, distinct, free_variables};
use dlcheck::certificate::Claim;
use dlcheck::logics::{Logic, Part, Tree, names, parts};
use dlcheck::record::Field::{self, Word};
use dlcheck::record::uses;
use dlcheck::syntax::{
    Equations, Formula, FormulaKind as F, Name, ProgramForm as P, Term, Variables,
};

/// A direction is a gradient divided by one of these. The second fits narrow regions.
const SHRINK: [u32; 2] = [2, 1_000_000];

const MODALITIES: &[&str] = &["almost_always", "almost_always_in"];
const CLOSED: &[&str] = &["almost_always", "almost_always_in", "closure"];

/// A goal needs witnesses. An assumption needs its closure bounded or spelt out, or may be matched
/// with a goal piece by piece.
pub(super) fn advice(survey: &Survey, claim: Claim) -> Vec<Advice> {
    let is_closed = |it: &Part| matches!(parts(it)[0], Word(word) if CLOSED.contains(&word));
    let mut occurrences = survey.occurrences(claim);
    occurrences.retain(|(formula, _)| is_closed(formula));
    let about =
        |word, is_goal: bool| -> Advice {
            let own = occurrences.iter().filter(|(_, stronger)| *stronger == is_goal);
            distinct(own.filter_map(|(it, _)| {
                piece(Logic::Pdtl, word, &owned(parts(it).last()?)?, Vec::new())
            }))
        };
    let has_goal = occurrences.iter().any(|(_, stronger)| *stronger);
    let shown = if has_goal { witnesses(survey) } else { vec![Advice::new()] };
    let (relaxed, exact) = (about("relax", false), about("exact", false));
    let spelt_out = [exact.clone(), about("exact", true), shown[0].clone()].concat();
    if relaxed.is_empty() {
        return shown.into_iter().chain([distinct(spelt_out)]).collect();
    }
    let named = (claim == Claim::Proves && has_goal).then(|| abbreviations(survey));
    let assumed = [relaxed.clone(), [relaxed, exact].concat()];
    let mut all: Vec<Advice> = named.into_iter().collect();
    all.extend(product(&assumed[..1], &shown).into_iter().chain([distinct(spelt_out)]));
    all.extend(product(&assumed[1..], &shown));
    all
}

/// Each closure, and each ODE under its postcondition.
fn abbreviations(survey: &Survey) -> Advice {
    let node = |record: &[Field]| Logic::Pdtl.node(record, &dlcert_formats::steps::limits()).ok();
    let mut keys = Vec::new();
    for formula in survey.nodes(CLOSED) {
        let record = parts(&formula);
        if let Some(p) = record.last().and_then(plain) {
            let listed = names(&record[record.len() - 2]);
            let is_moved = |x: &Name| record[0] == Word("almost_always") || listed.contains(x);
            let moved = free_variables(&p).into_iter().filter(is_moved).map(|x| Field::text(&x));
            keys.extend(node(&[Word("closure"), Field::List(moved.collect()), Field::Formula(p)]));
        }
        if matches!(record[0], Word(word) if MODALITIES.contains(&word)) {
            let along = |ode: Part| node(&[&[record[0].clone(), ode], &record[2..]].concat());
            keys.extend(nodes_in(&record[1], &["ode"]).into_iter().filter_map(along));
        }
    }
    distinct(keys.iter().filter_map(|key| piece(Logic::Pdtl, "abbreviate", key, Vec::new())))
}

fn witnesses(survey: &Survey) -> Vec<Advice> {
    let (mut calculus, step) =
        (Calculus::new(survey.meter), survey.fresh("s", &mut Variables::new()));
    let posts =
        survey.nodes(CLOSED).into_iter().filter_map(|node| parts(&node).last().and_then(plain));
    let posts = distinct(posts);
    let borders = |post| distinct(comparisons(post).into_iter().map(|(a, b)| a.minus(b)));
    let mut approaches = vec![Advice::new()];
    for shrink in SHRINK {
        let mut all = Advice::new();
        for post in &posts {
            for border in borders(post) {
                let sides = [border.clone(), border.negative()];
                all.extend(sides.iter().filter_map(|side| {
                    approach(&Field::Formula(post.clone()), &step, side, shrink, &mut calculus)
                }));
            }
        }
        approaches.extend(all.iter().map(|tree| vec![tree.clone()]));
        approaches.push(all);
    }
    // The borders of a quantified formula say little, so each variable is one too.
    let is_opaque =
        |p: &&Formula| uses(&Field::Formula((*p).clone()), &["forall", "exists", "box", "diamond"]);
    let mut all_borders: Vec<Term> = posts.iter().flat_map(borders).collect();
    for post in posts.iter().filter(is_opaque) {
        let axes: Vec<Term> = free_variables(post).iter().map(Term::var).collect();
        let key = Field::Formula(post.clone());
        for side in axes.iter().flat_map(|x| [x.clone(), x.negative()]) {
            approaches
                .extend(approach(&key, &step, &side, SHRINK[0], &mut calculus).map(|it| vec![it]));
        }
        let (free, sides) = (free_variables(post), comparisons(post));
        let sides =
            sides.iter().flat_map(|(a, b)| [*a, *b]).filter(|it| it.variables().is_subset(&free));
        let shifted: Vec<Term> = sides.flat_map(|c| axes.iter().map(move |x| x.minus(c))).collect();
        all_borders.extend(axes.into_iter().chain(shifted));
        all_borders
            .extend(substituted(post).iter().flat_map(|p| comparisons(p)).map(|(a, b)| a.minus(b)));
    }
    let all_borders = distinct(all_borders);
    let odes = survey.nodes(&["ode"]);
    let crossings = [1, 3].map(|order| {
        odes.iter().filter_map(|ode| crossings(ode, &all_borders, order, &mut calculus)).collect()
    });
    product(&crossings, &approaches)
}

/// What a formula `[x:=e;]P` says.
fn substituted(post: &Formula) -> Option<Formula> {
    let (F::Box(a, p) | F::Diamond(a, p)) = post.kind() else { return None };
    let P::Assign(x, e) = a.form() else { return None };
    Some(substituted(p).unwrap_or_else(|| p.clone()).substitute(x, e))
}

fn approach(
    post: &Part,
    step: &Name,
    rising: &Term,
    shrink: u32,
    calculus: &mut Calculus,
) -> Option<Tree> {
    let slope =
        |x: Name| Some((x.clone(), calculus.derivative(rising, &x)?.over(&Term::natural(shrink))));
    let direction: Equations = rising.variables().into_iter().filter_map(slope).collect();
    piece(Logic::Pdtl, "approach", post, vec![Field::text(step), pairs(&direction)])
}

/// The borders with their first derivatives: a zero of any finite order is a simple zero of one.
fn crossings(ode: &Part, borders: &[Term], order: usize, calculus: &mut Calculus) -> Option<Tree> {
    let (rates, mut terms) = (read_pairs(parts(ode).get(1)?), Vec::new());
    for border in borders {
        let mut term = border.clone();
        for _ in 0..order {
            let Some(rate) = calculus.lie(&term, &rates).filter(|rate| *rate != Term::natural(0))
            else {
                break;
            };
            terms.push(Field::Term(std::mem::replace(&mut term, rate)));
        }
    }
    piece(Logic::Pdtl, "crossings", ode, vec![Field::List(terms)])
}
