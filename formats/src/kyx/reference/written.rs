//! The meaning of the parse tree. Arguments are passed by value, and all else is read from the
//! state in which it is reached.

use super::world::{self, Changes, Goal, Place, State, VALUES, Value, valuations, variable};
use crate::kyx::extensions::{Binder, Change, ExtendedFormula, ExtendedProgram as X, Measured};
use crate::kyx::tree::{
    Blocks, Connective, Declaration, Equation, Expression, ExpressionKind as E, Meaning, Operator,
    Statement, StatementKind as S, Word,
};
use std::collections::BTreeMap;

pub fn holds(blocks: &Blocks, state: &State) -> bool {
    let problem = blocks.problem.as_ref().unwrap();
    Reader(&blocks.declarations).formula(problem, &Frame::new(state))
}

/// The state, and what the current body knows besides.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Frame {
    state: State,
    /// A parameter hides the variable of its name until that is bound or written.
    parameters: BTreeMap<String, Value>,
    dots: Vec<Value>,
    rates: BTreeMap<String, Value>,
}

impl Frame {
    fn new(state: &State) -> Frame {
        Frame {
            state: state.clone(),
            parameters: BTreeMap::new(),
            dots: Vec::new(),
            rates: BTreeMap::new(),
        }
    }

    fn with(&self, changes: Changes) -> Frame {
        let mut next = self.clone();
        next.parameters.retain(|name, _| changes.iter().all(|(place, _)| *place != variable(name)));
        Frame { state: self.state.with(changes), ..next }
    }

    /// A named program sees the state, and none of its caller's parameters.
    fn after(&self, end: &Frame) -> Frame {
        let mut after = Frame { state: end.state.clone(), ..self.clone() };
        let is_kept =
            |name: &str| end.state.get(&variable(name)) == self.state.get(&variable(name));
        after.parameters.retain(|name, _| is_kept(name));
        after
    }

    fn each(&self, x: Word) -> [Frame; 3] {
        VALUES.map(|value| self.with(vec![(variable(x.text), value)]))
    }
}

#[derive(Clone, Copy)]
struct Reader<'r>(&'r [Declaration<'r>]);

impl<'r> Reader<'r> {
    fn declaration(self, word: Word) -> Option<&'r Declaration<'r>> {
        self.0.iter().find(|it| it.name.text == word.text)
    }

    fn call(
        self,
        definition: &Declaration,
        arguments: &Option<Vec<Expression>>,
        at: &Frame,
    ) -> Frame {
        let dots: Vec<_> = arguments.iter().flatten().map(|it| self.term(it, at)).collect();
        let named = definition.parameters.iter().zip(&dots);
        let parameters =
            named.filter_map(|(name, value)| Some(((*name)?.into(), *value))).collect();
        Frame { parameters, dots, ..Frame::new(&at.state) }
    }

    fn place(self, tree: &Expression, at: &Frame) -> Place {
        let E::Symbol(word, arguments) = &*tree.kind else { panic!("not a place") };
        (word.text.into(), arguments.iter().flatten().next().map(|it| self.term(it, at)))
    }

    fn term(self, tree: &Expression, at: &Frame) -> Value {
        match &*tree.kind {
            E::Number(digits) => digits.parse().unwrap(),
            E::Symbol(word, None) if let Some(value) = at.parameters.get(word.text) => *value,
            E::Symbol(word, arguments) => match self.declaration(*word).map(|it| (it, &it.meaning))
            {
                Some((_, Meaning::Imported)) => at.state.get(&match self.place(tree, at) {
                    (_, None) => ("\\exp".into(), Some(1)),
                    (name, argument) => (format!("\\{name}"), argument),
                }),
                Some((it, Meaning::Function(Some(body)))) => {
                    self.term(body, &self.call(it, arguments, at))
                }
                _ => at.state.get(&self.place(tree, at)),
            },
            E::Placeholder(position) => at.dots[position.unwrap_or(0)],
            E::Primed(e) => self.rate(e, at),
            E::Arithmetic(Operator::Add, a, b) => (self.term(a, at) + self.term(b, at)) % 3,
            E::Arithmetic(Operator::Multiply, a, b) => self.term(a, at) * self.term(b, at) % 3,
            _ => panic!("not a generated term"),
        }
    }

    fn rate(self, tree: &Expression, at: &Frame) -> Value {
        match &*tree.kind {
            E::Symbol(x, None) if let Some(rate) = at.rates.get(x.text) => *rate,
            E::Symbol(x, None) if x.text != "c" => at.state.get(&prime(x.text)),
            E::Arithmetic(Operator::Add, a, b) => (self.rate(a, at) + self.rate(b, at)) % 3,
            E::Arithmetic(Operator::Multiply, a, b) => {
                (self.rate(a, at) * self.term(b, at) + self.term(a, at) * self.rate(b, at)) % 3
            }
            _ => 0,
        }
    }

    fn formula(self, tree: &Expression, at: &Frame) -> bool {
        let all = |frames: &[Frame], p| frames.iter().all(|it| self.formula(p, it));
        let any = |frames: &[Frame], p| frames.iter().any(|it| self.formula(p, it));
        match &*tree.kind {
            E::Compare(_, left, bound)
                if let E::Extended(ExtendedFormula::Quantity(it)) = &*left.kind
                    && let Measured::Term(f) = &it.measured =>
            {
                let ends = self.program(&it.program, at);
                ends.iter().all(|it| self.term(f, it) <= self.term(bound, at))
            }
            E::Compare(relation, a, b) => {
                world::compare(*relation, self.term(a, at), self.term(b, at))
            }
            E::Symbol(word, arguments) => {
                let definition = self.declaration(*word).unwrap();
                let Meaning::Predicate(Some(body)) = &definition.meaning else { panic!("no body") };
                self.formula(body, &self.call(definition, arguments, at))
            }
            E::Not(p) => !self.formula(p, at),
            E::Connect(Connective::And, p, q) => self.formula(p, at) && self.formula(q, at),
            E::Connect(Connective::Equiv, p, q) => self.formula(p, at) == self.formula(q, at),
            E::Forall(x, p) => all(&at.each(*x), p),
            E::Exists(x, p) => any(&at.each(*x), p),
            E::Box(a, p) => !self.wins(a, at, &|end| !self.formula(p, end)),
            E::Diamond(a, p) => self.wins(a, at, &|end| self.formula(p, end)),
            E::Extended(ExtendedFormula::Objects("forall_objects", i, p)) => {
                all(&at.each(i.variable), p)
            }
            E::Extended(ExtendedFormula::Objects(_, i, p)) => any(&at.each(i.variable), p),
            E::Extended(ExtendedFormula::Temporal(_, a, p)) => {
                self.formula(p, at) && all(&self.program(a, at), p)
            }
            _ => panic!("not a generated formula"),
        }
    }

    fn wins(self, tree: &Statement, at: &Frame, goal: Goal<Frame>) -> bool {
        match &*tree.kind {
            _ if !self.is_game(tree) => self.program(tree, at).iter().any(goal),
            S::Dual(a) => !self.wins(a, at, &|end| !goal(end)),
            S::Sequence(a, b) => self.wins(a, at, &|next| self.wins(b, next, goal)),
            S::Choice(a, b) => self.wins(a, at, goal) || self.wins(b, at, goal),
            S::Loop(a) => world::wins_loop(at, goal, |at, goal| self.wins(a, at, goal)),
            S::Annotated(a, _) => self.wins(a, at, goal),
            S::Call(word) => {
                self.wins(self.named(*word), &Frame::new(&at.state), &|end| goal(&at.after(end)))
            }
            _ => panic!("not a generated game"),
        }
    }

    fn is_game(self, tree: &Statement) -> bool {
        match &*tree.kind {
            S::Dual(_) => true,
            S::Sequence(a, b) | S::Choice(a, b) => self.is_game(a) || self.is_game(b),
            S::Loop(a) | S::Annotated(a, _) => self.is_game(a),
            S::Call(word) => self.is_game(self.named(*word)),
            _ => false,
        }
    }

    fn allows(self, domain: &Option<Expression>, at: &Frame) -> bool {
        domain.iter().all(|it| self.formula(it, at))
    }

    fn values(self, equations: &[Equation], at: &Frame) -> Changes {
        equations.iter().map(|(x, e)| (variable(x.text), self.term(e, at))).collect()
    }

    fn changes(self, changes: &[Change], i: Binder, at: &Frame) -> Changes {
        let of = |at: &Frame| {
            changes
                .iter()
                .map(|(place, e)| (self.place(place, at), self.term(e, at)))
                .collect::<Vec<_>>()
        };
        at.each(i.variable).iter().flat_map(of).collect()
    }

    fn program(self, tree: &Statement, at: &Frame) -> Vec<Frame> {
        world::distinct(match &*tree.kind {
            S::Assign(x, e) => vec![at.with(vec![(variable(x.text), self.term(e, at))])],
            S::AssignAny(x) | S::Extended(X::Uniform(x)) => at.each(*x).into(),
            S::Test(p) => self.formula(p, at).then(|| at.clone()).into_iter().collect(),
            S::AssignPrimed(x, Some(e)) => vec![at.with(vec![(prime(x.text), self.term(e, at))])],
            S::Call(word) => {
                let ends = self.program(self.named(*word), &Frame::new(&at.state));
                ends.iter().map(|end| at.after(end)).collect()
            }
            S::Ode(equations, domain) => world::evolve(&self.with_primes(equations, at), |at| {
                let next =
                    || self.with_primes(equations, &advanced(at, self.values(equations, at)));
                self.allows(domain, at).then(next).into_iter().collect()
            }),
            S::Sequence(a, b) => {
                self.program(a, at).iter().flat_map(|it| self.program(b, it)).collect()
            }
            S::Choice(a, b) | S::Extended(X::Mix([(_, a), (_, b)])) => {
                [self.program(a, at), self.program(b, at)].concat()
            }
            S::Loop(a) => world::repeat(at, |at| self.program(a, at)),
            S::Annotated(a, _) => self.program(a, at),
            S::Extended(extended) => self.extended(extended, at),
            _ => panic!("not a generated program"),
        })
    }

    fn with_primes(self, equations: &[Equation], at: &Frame) -> Frame {
        at.with(equations.iter().map(|(x, e)| (prime(x.text), self.term(e, at))).collect())
    }

    fn named(self, word: Word) -> &'r Statement<'r> {
        let Meaning::Program(Some(body)) = &self.declaration(word).unwrap().meaning else {
            panic!("no body")
        };
        body
    }

    fn extended(self, tree: &X, at: &Frame) -> Vec<Frame> {
        let places = |words: &[Word]| words.iter().map(|it| variable(it.text)).collect::<Vec<_>>();
        match tree {
            X::Flow { inputs, equations, conditions } => {
                let mut free = Vec::new();
                conditions.iter().for_each(|it| primed(it, &mut free));
                free.retain(|place| equations.iter().all(|(x, _)| x.text != place.0));
                let free = valuations(&world::distinct(free));
                world::evolve(at, |at| {
                    let mut next = Vec::new();
                    for inside in valuations(&places(inputs)).into_iter().map(|it| at.with(it)) {
                        for chosen in &free {
                            let rates = [self.values(equations, &inside), chosen.clone()].concat();
                            let known =
                                rates.iter().map(|((x, _), rate)| (x.clone(), *rate)).collect();
                            let inside = Frame { rates: known, ..inside.clone() };
                            if conditions.iter().all(|it| self.formula(it, &inside)) {
                                next.push(advanced(at, rates));
                            }
                        }
                    }
                    next
                })
            }
            X::Jump { inputs, assignments, condition } => {
                let chosen = valuations(&places(inputs)).into_iter().map(|it| at.with(it));
                let allowed = chosen.filter(|inside| self.allows(condition, inside));
                allowed.map(|inside| at.with(self.values(assignments, &inside))).collect()
            }
            X::Update((place, e)) => vec![at.with(vec![(self.place(place, at), self.term(e, at))])],
            X::UpdateAll(i, changes) => vec![at.with(self.changes(changes, *i, at))],
            X::EvolveAll(i, rates, domain) => world::evolve(at, |at| {
                let is_inside = at.each(i.variable).iter().all(|it| self.allows(domain, it));
                is_inside.then(|| advanced(at, self.changes(rates, *i, at))).into_iter().collect()
            }),
            X::WithObject(n, body) => {
                let (name, outer) = (n.variable.text, variable(n.variable.text));
                let restore = |end: Frame| {
                    let mut end = end.with(vec![(outer.clone(), at.state.get(&outer))]);
                    end.parameters
                        .extend(at.parameters.get(name).map(|value| (name.into(), *value)));
                    end
                };
                at.each(n.variable)
                    .iter()
                    .flat_map(|it| self.program(body, it))
                    .map(restore)
                    .collect()
            }
            // As its author sees it: an assignment, which lasts.
            X::Create(n, body) => {
                at.each(n.variable).iter().flat_map(|it| self.program(body, it)).collect()
            }
            X::Sde(increments, domain) => world::evolve(at, |at| {
                let total =
                    |summands: &[Equation]| summands.iter().map(|(_, e)| self.term(e, at)).sum();
                let rates =
                    increments.iter().map(|(x, summands)| (variable(x.text), total(summands)));
                self.allows(domain, at).then(|| advanced(at, rates.collect())).into_iter().collect()
            }),
            _ => panic!("not a generated program"),
        }
    }
}

fn prime(x: &str) -> Place {
    variable(&format!("{x}'"))
}

fn advanced(at: &Frame, rates: Changes) -> Frame {
    at.with(
        rates
            .into_iter()
            .map(|(place, rate)| (place.clone(), (at.state.get(&place) + rate) % 3))
            .collect(),
    )
}

fn primed(tree: &Expression, found: &mut Vec<Place>) {
    match &*tree.kind {
        E::Primed(x) if let E::Symbol(word, _) = &*x.kind => found.push(variable(word.text)),
        E::Symbol(_, arguments) => arguments.iter().flatten().for_each(|it| primed(it, found)),
        E::Not(a) | E::Forall(_, a) | E::Exists(_, a) => primed(a, found),
        E::Arithmetic(_, a, b) | E::Compare(_, a, b) | E::Connect(_, a, b) => {
            [a, b].into_iter().for_each(|it| primed(it, found))
        }
        _ => {}
    }
}
