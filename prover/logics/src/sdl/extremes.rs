//! Terms among which the supremum along a program is likely to be.

use super::borders_of;
use crate::calculus::Calculus;
use crate::survey::name_in;
use dlcert_algebra::shape::distinct;
use dlcheck::logics::parts;
use dlcheck::record::Field::{self, Word};
use dlcheck::syntax::Term;

const MOST: usize = 6;

pub(super) fn extremes(program: &Field, measured: &Field, calculus: &mut Calculus) -> Vec<Term> {
    let values = match (measured, parts(measured).as_slice()) {
        (Field::Term(f), _) => vec![f.clone()],
        (_, [Word("weighted"), rest, Field::Term(k), a, g]) => {
            let (outer, inner) = (extremes(&Word(""), rest, calculus), extremes(a, g, calculus));
            outer.iter().flat_map(|f| inner.iter().map(move |c| f.plus(&k.times(c)))).collect()
        }
        _ => vec![Term::natural(1), Term::natural(0)],
    };
    before(program, values, calculus)
}

fn before(program: &Field, after: Vec<Term>, calculus: &mut Calculus) -> Vec<Term> {
    let at = |x: &Field, values: &[Term]| -> Vec<Term> {
        let Some(x) = name_in(x) else { return Vec::new() };
        values.iter().flat_map(|value| after.iter().map(|f| f.substitute(&x, value))).collect()
    };
    let all = match parts(program).as_slice() {
        [Word("assign"), x, Field::Term(e)] => at(x, std::slice::from_ref(e)),
        [Word("uniform"), x] => at(x, &[Term::natural(1), Term::natural(0)]),
        [Word("test"), _] => [after, vec![Term::natural(0)]].concat(),
        [Word("sequence"), a, b] => {
            let between = before(b, after, calculus);
            before(a, between, calculus)
        }
        [Word("choice"), a, b] | [Word("mix"), _, a, _, b] => {
            [before(a, after.clone(), calculus), before(b, after, calculus)].concat()
        }
        [Word("loop"), a] => [after.clone(), before(a, after, calculus)].concat(),
        [Word("sde"), increments, Field::Formula(q)] => {
            let mut all = Vec::new();
            for increment in parts(increments) {
                let x = &parts(&increment)[1];
                let root = |border: &Term| calculus.root(border, &name_in(x)?);
                all.extend(at(x, &borders_of(q).iter().rev().filter_map(root).collect::<Vec<_>>()));
            }
            [all, after].concat()
        }
        _ => after,
    };
    distinct(all.iter().filter_map(|it| calculus.simplified(it))).into_iter().take(MOST).collect()
}
