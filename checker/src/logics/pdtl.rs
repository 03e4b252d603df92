//! PdTL: `[a]\almostalways P` says that on every trace `P` fails only on a set of times of measure
//! zero, and that the closure of `P` holds in the states between which no time passes.

use super::dtl::throughout;
use super::grammar::{Production, Sort, production};
use super::reduction::{Reduction, either, naming, written};
use super::sdl::diffusion::Diffusion;
use super::tree::{names, uses};
use super::{Reduced, refuse};
use crate::record::Field::{self, List, Text, Word};
use crate::rules::derivative::polynomial_derivative;
use crate::rules::logic::substitute;
use crate::syntax::Relation::{Eq, Gt, Le, Lt, Ne};
use crate::syntax::read::{each, equations, name, terms};
use crate::syntax::{Formula, Name, Program, ProgramForm as P, Term, Variables};
use crate::{Limit, Reason};
use hashbrown::HashMap;

pub const GRAMMAR: &[Production] = &[
    production(Sort::Formula, "almost_always", "[%P0]\\almostalways %f5"),
    production(Sort::Formula, "almost_always_in", "[%P0]\\almostalways{%L} %F5"),
    production(Sort::Formula, "closure", "\\closure{%L} %F5"),
    production(Sort::Advice, "approach", "%f0 is reached as %n falls to 0, from the directions %A"),
    production(Sort::Advice, "crossings", "%p0 crosses the zeros of %L"),
    production(Sort::Advice, "exact", "%F0 has its closure by definition"),
    production(Sort::Advice, "relax", "%F0 has its closure within its relaxation"),
];

const NOT_OPEN: &[&str] = &["forall", "exists", "box", "diamond"];

pub fn formula(r: &mut Reduction, record: &[Field], stronger: bool) -> Reduced {
    let Some((key, before)) = record.split_last() else { return refuse("not a formula of PdTL") };
    let p = r.formula(key, stronger)?;
    if !r.is_later && uses(key, NOT_OPEN) {
        return refuse("\\almostalways takes a formula with no quantifier or modality");
    }
    let mut moved = names(key);
    if let Some(List(items)) = before.last() {
        let listed = Variables::from_iter(each!(items, 1, "a name", [Text(x)] => name(x)?)?);
        if written(&before[1]).iter().any(|x| moved.contains(x) && !listed.contains(x)) {
            return refuse("the closure moves every variable that the program writes");
        }
        moved.retain(|x| listed.contains(x));
    }
    let closure = closure(r, key, &p, &moved, stronger)?;
    let [_, a @ (Field::Program(_) | Field::Tree(_)), rest @ ..] = record else {
        return Ok(closure);
    };
    throughout(r, a, &closure, &mut |r, ode| {
        let key = Field::Program(ode.clone());
        let along = if stronger {
            let crossed = r.by_advice("crossings", &key, &mut |r, it| crossing(r, ode, it))?;
            either(crossed, p.clone())
        } else {
            closure.and(&never_fails_for_a_while(r, ode, &p)?)
        };
        r.abbreviated(&[&[record[0].clone(), key], rest].concat(), along, stronger)
    })
}

/// A formula that implies, or follows from, the closure of `key`, which `p` is the reduction of.
fn closure(r: &mut Reduction, key: &Field, p: &Formula, moved: &Variables, up: bool) -> Reduced {
    let mut closure = Formula::truth(true);
    if up {
        let limits = r.by_advice("approach", key, &mut |r, it| approach(r, p, moved, it))?;
        closure = either(limits, p.clone());
    }
    if !r.is_later {
        return Ok(closure);
    }
    r.budget.limits.allow(Limit::Nesting, moved.len() as u64)?;
    let moved: Vec<Name> = moved.iter().filter(|x| p.mentions(x)).cloned().collect();
    if !up && !r.pieces("relax", key)?.is_empty() {
        let drift = moved.iter().map(|x| (x.clone(), Term::natural(1))).collect();
        closure = Diffusion { drift, noises: Default::default() }.closure(p, true, r)?;
    }
    if let Some(exact) = r.by_advice("exact", key, &mut |r, _| definition(r, p, &moved))? {
        closure = if up { closure.or(&exact) } else { closure.and(&exact) };
    }
    let moved = List(moved.iter().map(Field::text).collect());
    let named = matches!(key, Field::Formula(_)).then(|| [Word("closure"), moved, key.clone()]);
    named.map_or(Ok(closure.clone()), |record| r.abbreviated(&record, closure, up))
}

/// `\forall e (e > 0 -> \exists d (|d|^2 < e & P(x + d)))`
fn definition(r: &mut Reduction, p: &Formula, moved: &[Name]) -> Reduced {
    let (radius, mut there, mut distance) = (r.own("radius", 0)?, p.clone(), Term::natural(0));
    let shifts = (0..moved.len()).map(|k| r.own("shift", k)).collect::<Result<Vec<_>, _>>()?;
    for (x, d) in moved.iter().zip(&shifts) {
        there = substitute(&there, x, &Term::var(x).plus(&Term::var(d)), r.budget)?;
        distance = distance.plus(&Term::var(d).power(2));
    }
    let near = distance.compare(Lt, &Term::var(&radius)).and(&there);
    let near = shifts.iter().fold(near, |inner, d| Formula::exists(d, &inner));
    Ok(Formula::forall(&radius, &Term::var(&radius).compare_zero(Gt).implies(&near)))
}

/// `\forall t (t = 0 -> [{x'=e, t'=1 & Q & !P}]t <= 0)`: no interval has measure zero.
fn never_fails_for_a_while(r: &mut Reduction, ode: &Program, p: &Formula) -> Reduced {
    let P::Ode(rates, domain) = ode.form() else { return refuse("not an ODE") };
    let time = r.own("time", 0)?;
    let rates = [rates.clone(), vec![(time.clone(), Term::natural(1))]].concat();
    let failing = Program::new(P::Ode(rates, domain.and(&p.negation())));
    naming(&time, &Term::natural(0), &Formula::boxed(&failing, &Term::var(&time).compare_zero(Le)))
}

/// `\forall s (0 < s & s < 1 -> P(x + s*d))`, a witness that the state is in the closure of `P`.
/// Each `d` is a polynomial in `s`, so the path tends to the state; `s` is fresh.
fn approach(r: &mut Reduction, p: &Formula, movable: &Variables, advice: &[Field]) -> Reduced {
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
        moved.extend(movable.contains(x).then(|| (x, Term::var(x).plus(&step.times(d)))));
    }
    let near = Term::natural(0).compare(Lt, &step).and(&step.compare(Lt, &Term::natural(1)));
    if !uses(&Field::Formula(p.clone()), NOT_OPEN) {
        return Ok(Formula::forall(&s, &near.implies(&shifted(&p, &moved))));
    }
    let changes = directions.iter().filter_map(|(x, _)| Some((x.clone(), moved.remove(x)?)));
    let shift = r.at_once(Vec::new(), changes.collect())?;
    Ok(Formula::forall(&s, &near.implies(&Formula::boxed(&shift, &p))))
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
