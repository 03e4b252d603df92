//! Advice for PdTL: directions from which a boundary state is approached, and terms whose zeros
//! a flow crosses.

use super::calculus::Calculus;
use super::survey::{Survey, pairs, plain, read_pairs};
use super::{Advice, piece, product};
use dlcert_algebra::shape::{comparisons, distinct};
use dlcheck::logics::{Logic, Part, Tree, parts};
use dlcheck::record::Field;
use dlcheck::syntax::{Equations, Name, Term, Variables};

/// A direction is a gradient divided by one of these. The second fits narrow regions.
const SHRINK: [u32; 2] = [2, 1_000_000];

pub(super) fn advice(survey: &Survey) -> Vec<Advice> {
    let (mut calculus, step) =
        (Calculus::new(survey.meter), survey.fresh("s", &mut Variables::new()));
    let posts = survey
        .nodes(&["almost_always"])
        .into_iter()
        .filter_map(|node| parts(&node).last().and_then(plain));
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
    let all_borders: Vec<Term> = posts.iter().flat_map(borders).collect();
    let odes = survey.nodes(&["ode"]);
    let crossings = [1, 3].map(|order| {
        odes.iter().filter_map(|ode| crossings(ode, &all_borders, order, &mut calculus)).collect()
    });
    product(&crossings, &approaches)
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
