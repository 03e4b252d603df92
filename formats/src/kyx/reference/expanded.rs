//! The meaning of a statement, by its records.

use super::world::{self, Changes, Goal, Place, State, VALUES, Value, valuations, variable};
use dlcheck::certificate::Statement;
use dlcheck::logics::parts;
use dlcheck::record::Field::{self, List, Text, Word};
use dlcheck::syntax::Relation;

pub fn holds(statement: &Statement, state: &State) -> bool {
    match statement {
        Statement::Dl(plain) => formula(&Field::Formula(plain.clone()), state),
        Statement::Extended(extended) => formula(extended.formula(), state),
        _ => panic!("not a generated statement"),
    }
}

fn place(part: &Field, at: &State) -> Place {
    match (part, parts(part).as_slice()) {
        (Text(x), _) | (_, [Word("var"), Text(x)]) => variable(x),
        (_, [Word("apply"), Text(f), List(arguments)]) => {
            (f.to_string(), Some(term(&arguments[0], at)))
        }
        (_, record) => panic!("not a place: {record:?}"),
    }
}

fn term(part: &Field, at: &State) -> Value {
    match parts(part).as_slice() {
        [Word("num"), Text(digits)] => digits.parse().unwrap(),
        [Word("add"), a, b] => (term(a, at) + term(b, at)) % 3,
        [Word("mul"), a, b] => term(a, at) * term(b, at) % 3,
        _ => at.get(&place(part, at)),
    }
}

fn each(x: &str, at: &State) -> [State; 3] {
    VALUES.map(|value| at.with(vec![(variable(x), value)]))
}

fn formula(part: &Field, at: &State) -> bool {
    let all = |states: &[State], p| states.iter().all(|it| formula(p, it));
    let any = |states: &[State], p| states.iter().any(|it| formula(p, it));
    let record = parts(part);
    match record.as_slice() {
        [Word("true")] => true,
        [Word(symbol), a, b] if let Some(relation) = Relation::from_symbol(symbol) => {
            world::compare(relation, term(a, at), term(b, at))
        }
        [Word("not"), p] => !formula(p, at),
        [Word("and"), p, q] => formula(p, at) && formula(q, at),
        [Word("equiv"), p, q] => formula(p, at) == formula(q, at),
        [Word("forall" | "forall_objects"), Text(x), .., p] => all(&each(x, at), p),
        [Word("exists" | "exists_object"), Text(x), .., p] => any(&each(x, at), p),
        [Word("box"), a, p] => !wins(a, at, &|end| !formula(p, end)),
        [Word("diamond"), a, p] => wins(a, at, &|end| formula(p, end)),
        [Word("box_always"), a, p] => formula(p, at) && all(&program(a, at), p),
        [Word("supremum"), a, f, bound] => {
            program(a, at).iter().all(|it| term(f, it) <= term(bound, at))
        }
        record => panic!("not a generated formula: {record:?}"),
    }
}

fn wins(part: &Field, at: &State, goal: Goal<State>) -> bool {
    match parts(part).as_slice() {
        _ if !matches!(part, Field::Program(a) if a.is_game()) => {
            program(part, at).iter().any(goal)
        }
        [Word("dual"), a] => !wins(a, at, &|end| !goal(end)),
        [Word("sequence"), a, b] => wins(a, at, &|next| wins(b, next, goal)),
        [Word("choice"), a, b] => wins(a, at, goal) || wins(b, at, goal),
        [Word("loop"), a] => world::wins_loop(at, goal, |at, goal| wins(a, at, goal)),
        record => panic!("not a generated game: {record:?}"),
    }
}

fn values(pairs: &[Field], at: &State) -> Changes {
    pairs.chunks(2).map(|pair| (place(&pair[0], at), term(&pair[1], at))).collect()
}

fn advanced(at: &State, rates: Changes) -> State {
    at.with(
        rates
            .into_iter()
            .map(|(place, rate)| (place.clone(), (at.get(&place) + rate) % 3))
            .collect(),
    )
}

/// The values of the pairs, for each choice of the inputs that the condition allows.
fn chosen(inputs: &[Field], pairs: &[Field], condition: &Field, at: &State) -> Vec<Changes> {
    let inputs: Vec<_> = inputs.iter().map(|it| place(it, at)).collect();
    let inside = valuations(&inputs).into_iter().map(|it| at.with(it));
    inside.filter(|it| formula(condition, it)).map(|it| values(pairs, &it)).collect()
}

fn flow(inputs: &[Field], pairs: &[Field], domain: &Field, at: &State) -> Vec<State> {
    world::evolve(at, |at| {
        chosen(inputs, pairs, domain, at).into_iter().map(|it| advanced(at, it)).collect()
    })
}

fn program(part: &Field, at: &State) -> Vec<State> {
    let for_all =
        |i, pairs, at: &State| each(i, at).iter().flat_map(|it| values(pairs, it)).collect();
    let record = parts(part);
    world::distinct(match record.as_slice() {
        [Word("assign" | "update"), pair @ ..] => vec![at.with(values(pair, at))],
        [Word("assign_any" | "uniform"), Text(x)] => each(x, at).into(),
        [Word("test"), p] => formula(p, at).then(|| at.clone()).into_iter().collect(),
        [Word("ode"), List(pairs), domain] => flow(&[], pairs, domain, at),
        [Word("flow"), List(inputs), List(pairs), domain] => flow(inputs, pairs, domain, at),
        [Word("jump"), List(inputs), List(pairs), condition] => {
            chosen(inputs, pairs, condition, at).into_iter().map(|it| at.with(it)).collect()
        }
        [Word("sequence"), a, b] => program(a, at).iter().flat_map(|it| program(b, it)).collect(),
        [Word("choice"), a, b] | [Word("mix"), _, a, _, b] => {
            [program(a, at), program(b, at)].concat()
        }
        [Word("loop"), a] => world::repeat(at, |at| program(a, at)),
        [Word("update_all"), Text(i), _, List(pairs)] => vec![at.with(for_all(i, pairs, at))],
        [Word("evolve_all"), Text(i), _, List(pairs), domain] => world::evolve(at, |at| {
            let is_inside = each(i, at).iter().all(|it| formula(domain, it));
            is_inside.then(|| advanced(at, for_all(i, pairs, at))).into_iter().collect()
        }),
        [Word("with_object"), Text(n), _, body] => {
            let restore = |end: State| end.with(vec![(variable(n), at.get(&variable(n)))]);
            each(n, at).iter().flat_map(|it| program(body, it)).map(restore).collect()
        }
        [Word("sde"), List(increments), domain] => world::evolve(at, |at| {
            let rates = increments.iter().map(|increment| match parts(increment).as_slice() {
                [_, x, drift, List(noises)] => {
                    let noises = values(noises, at).into_iter().map(|(_, value)| value);
                    (place(x, at), term(drift, at) + noises.sum::<Value>())
                }
                record => panic!("not an increment: {record:?}"),
            });
            formula(domain, at).then(|| advanced(at, rates.collect())).into_iter().collect()
        }),
        record => panic!("not a generated program: {record:?}"),
    })
}
