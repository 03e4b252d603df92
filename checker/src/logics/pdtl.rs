//! PdTL: `[a]\almostalways P` says that on every trace `P` fails only on a set of times of measure
//! zero, and that the closure of `P` holds in the states between which no time passes.

use super::dtl::throughout;
use super::grammar::{Production, Sort, production};
use super::reduction::{Reduction, either};
use super::tree::uses;
use super::{Reduced, refuse};
use crate::Reason;
use crate::record::Field::{self, List, Text};
use crate::rules::derivative::polynomial_derivative;
use crate::syntax::Relation::{Eq, Lt, Ne};
use crate::syntax::read::{equations, name, terms};
use crate::syntax::{Formula, Name, Program, ProgramForm as P, Term};
use hashbrown::HashMap;

pub const GRAMMAR: &[Production] = &[
    production(Sort::Formula, "almost_always", "[%p0]\\almostalways %f5"),
    production(Sort::Advice, "approach", "%f0 is reached as %n falls to 0, from the directions %A"),
    production(Sort::Advice, "crossings", "%p0 crosses the zeros of %L"),
];

pub fn almost_always(r: &mut Reduction, record: &[Field]) -> Reduced {
    let [_, Field::Program(a), key @ Field::Formula(p)] = record else {
        return refuse("not a formula of PdTL");
    };
    r.visit(key)?;
    if uses(key, &["forall", "exists", "box", "diamond"]) {
        return refuse("\\almostalways takes a formula with no quantifier or modality");
    }
    let limits = r.by_advice("approach", key, &mut |r, advice| approach(r, p, advice))?;
    throughout(r, a, &either(limits, p.clone()), &mut |r, ode| {
        let key = Field::Program(ode.clone());
        Ok(either(
            r.by_advice("crossings", &key, &mut |r, advice| crossing(r, ode, advice))?,
            p.clone(),
        ))
    })
}

/// `\forall s (0 < s & s < 1 -> P(x + s*d))`, a witness that the state is in the closure of `P`.
/// Each `d` is a polynomial in `s`, so the path tends to the state; `s` is fresh.
fn approach(r: &mut Reduction, p: &Formula, advice: &[Field]) -> Reduced {
    let [Text(s), List(directions)] = advice else {
        return refuse("an approach is a name and a list");
    };
    let (s, directions) = (name(s)?, equations(directions)?);
    let p = r.admitted(p.clone())?;
    if p.mentions(&s) {
        return Err(Reason::NotFresh(s));
    }
    let step = Term::var(&s);
    let mut moved: HashMap<&Name, Term> = HashMap::new();
    for (x, d) in &directions {
        polynomial_derivative(d, &s, r.budget)?;
        moved.insert(x, Term::var(x).plus(&step.times(d)));
    }
    let near = Term::natural(0).compare(Lt, &step).and(&step.compare(Lt, &Term::natural(1)));
    Ok(Formula::forall(&s, &near.implies(&shifted(&p, &moved))))
}

fn shifted(p: &Formula, moved: &HashMap<&Name, Term>) -> Formula {
    p.map_parts(&|e| e.map_variables(&|x| moved.get(x).cloned()), &|q| shifted(q, moved))
}

/// `q = 0 & L q != 0` for some `q`. Such moments are isolated, so together they take no time.
fn crossing(r: &mut Reduction, ode: &Program, advice: &[Field]) -> Reduced {
    let ([List(items)], P::Ode(rates, _)) = (advice, ode.form()) else {
        return refuse("crossings are a list of terms");
    };
    terms(items)?.iter().try_fold(Formula::truth(false), |rest, q| {
        Ok(q.compare_zero(Eq).and(&r.smooth_rate(q, rates)?.compare_zero(Ne)).or(&rest))
    })
}
