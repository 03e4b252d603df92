//! SMT-LIB terms as dL terms and formulas.

use super::context::{Context, Function, Global, Quotient};
use super::operators::{self, Meaning, Operand, Sort, all, arity, boolean, real};
use super::syntax::{Expression, Item};
use crate::bounds::{admit, allow};
use crate::numbers::numeral;
use crate::source::{Fault, Parsed, shortened};
use dlcheck::syntax::{Formula, Name, Relation, Term, TermKind as T};
use dlcheck::{Limit, Limits};
use std::collections::HashMap;

/// A meaning, and how many quantifiers it must stay inside of.
#[derive(Clone)]
struct Value {
    meaning: Meaning,
    level: usize,
}

/// A variable that stands for an `ite` or a quotient, and the formula that fixes its value.
type Auxiliary = (Name, Formula);

/// Reads the terms of one command.
pub(super) struct Translation<'a> {
    context: &'a mut Context,
    limits: &'a Limits,
    /// The bindings of each symbol, the innermost last.
    locals: HashMap<String, Vec<Value>>,
    /// For each open quantifier, the auxiliary variables that depend on it and on no inner one.
    binders: Vec<Vec<Auxiliary>>,
    /// The results of calls, for as long as their auxiliary variables are in scope.
    calls: HashMap<(String, Vec<Meaning>), Value>,
    depth: u64,
    steps: u64,
}

impl<'a> Translation<'a> {
    pub fn new(context: &'a mut Context, limits: &'a Limits) -> Translation<'a> {
        let (locals, calls) = Default::default();
        Translation { context, limits, locals, binders: Vec::new(), calls, depth: 0, steps: 0 }
    }

    pub fn meaning(mut self, term: Expression) -> Parsed<Meaning> {
        Ok(self.value(term)?.meaning)
    }

    /// The sort of a function's body.
    pub fn result_sort(mut self, function: &Function) -> Parsed<Sort> {
        self.binders.push(Vec::new());
        let any = |(symbol, sort): &(String, Sort)| Value {
            meaning: sort.of(Term::var(&self.context.variable(symbol))),
            level: 1,
        };
        let arguments: Vec<Value> = function.parameters.iter().map(any).collect();
        Ok(self.body(function, &arguments)?.meaning.sort())
    }

    fn value(&mut self, mut term: Expression) -> Parsed<Value> {
        (self.depth, self.steps) = (self.depth + 1, self.steps + 1);
        allow(term.at(), self.limits, Limit::Nesting, self.depth)?;
        allow(term.at(), self.limits, Limit::TreeSize, self.steps)?;
        let mut bound = Vec::new();
        while let Some(body) = self.enter_let(term, &mut bound)? {
            term = body;
        }
        let value = self.plain_value(term)?;
        self.unbind(&bound);
        self.depth -= 1;
        match &value.meaning {
            Meaning::Real(it) => drop(admit(term.at(), self.limits, it.clone())?),
            Meaning::Bool(it) => drop(admit(term.at(), self.limits, it.clone())?),
        }
        Ok(value)
    }

    /// If the term is a `let`, binds its symbols all at once and returns its body.
    fn enter_let<'c>(
        &mut self,
        term: Expression<'c>,
        bound: &mut Vec<&'c str>,
    ) -> Parsed<Option<Expression<'c>>> {
        let parts = term.list().unwrap_or_default();
        if parts.first().and_then(|head| head.word()) != Some("let") {
            return Ok(None);
        }
        let [_, bindings, body] = parts[..] else {
            return Err(Fault::error(term.at(), "let takes a list of bindings and a term"));
        };
        let bindings = pairs(bindings)?;
        let values = bindings.iter().map(|(_, term)| self.value(*term));
        for (value, (symbol, _)) in values.collect::<Parsed<Vec<_>>>()?.into_iter().zip(bindings) {
            self.locals.entry(symbol.into()).or_default().push(value);
            bound.push(symbol);
        }
        Ok(Some(body))
    }

    fn unbind(&mut self, symbols: &[&str]) {
        for symbol in symbols {
            self.locals.get_mut(*symbol).and_then(Vec::pop);
        }
    }

    fn plain_value(&mut self, term: Expression) -> Parsed<Value> {
        let at = term.at();
        let refused = |what: &str, it: Expression| {
            Err(Fault::unsupported(at, format!("{what} {}", shortened(&it.written()))))
        };
        let parts = match term.item() {
            Item::Number(digits) => {
                let meaning = Meaning::Real(numeral(at, digits, self.limits)?);
                return Ok(Value { meaning, level: 0 });
            }
            Item::Word(_) | Item::Quoted(_) => return self.application(term, &[]),
            Item::List(_) => term.list()?,
            _ => return refused("the literal", term),
        };
        let [head, arguments @ ..] = parts.as_slice() else {
            return Err(Fault::error(at, "expected a term"));
        };
        match (head.word(), arguments) {
            (Some(kind @ ("forall" | "exists")), [variables, body]) => {
                self.quantified(kind == "forall", *variables, *body)
            }
            (Some("forall" | "exists"), _) => {
                Err(Fault::error(at, "a quantifier takes a list of variables and a term"))
            }
            (Some("!"), [inner, attributes @ ..]) => self.annotated(*inner, attributes),
            _ if head.symbol().is_err() => refused("the construct", *head),
            _ => self.application(*head, arguments),
        }
    }

    fn quantified(&mut self, for_all: bool, list: Expression, body: Expression) -> Parsed<Value> {
        let (variables, level) = (pairs(list)?, self.binders.len() + 1);
        let mut names = Vec::new();
        for (symbol, sort) in &variables {
            let name = self.context.variable(symbol);
            let meaning = Sort::read(*sort)?.of(Term::var(&name));
            self.locals.entry((*symbol).into()).or_default().push(Value { meaning, level });
            names.push(name);
        }
        self.binders.push(Vec::new());
        let inner = self.value(body)?;
        let mut formula = boolean(&(body.at(), inner.meaning))?;
        self.unbind(&variables.iter().map(|(symbol, _)| *symbol).collect::<Vec<_>>());
        let (auxiliaries, definitions): (Vec<_>, Vec<_>) =
            self.binders.pop().unwrap_or_default().into_iter().unzip();
        names.extend(auxiliaries);
        self.calls.retain(|_, result| result.level < level);
        allow(list.at(), self.limits, Limit::Nesting, names.len() as u64)?;
        if !definitions.is_empty() {
            let join = if for_all { Formula::implies } else { Formula::and };
            formula = join(&all(&definitions), &formula);
        }
        let bind = if for_all { Formula::forall } else { Formula::exists };
        let formula = names.iter().rfold(formula, |body, name| bind(name, &body));
        Ok(Value { meaning: Meaning::Bool(formula), level: level - 1 })
    }

    /// `:named` defines a constant. No other attribute bears on the meaning.
    fn annotated(&mut self, inner: Expression, attributes: &[Expression]) -> Parsed<Value> {
        let value = self.value(inner)?;
        for pair in attributes.windows(2) {
            if matches!(pair[0].item(), Item::Keyword(keyword) if keyword == ":named") {
                if value.level > 0 {
                    return Err(Fault::unsupported(inner.at(), ":named with bound variables"));
                }
                self.context.define(pair[1], Global::Value(value.meaning.clone()))?;
            }
        }
        Ok(value)
    }

    fn application(&mut self, head: Expression, arguments: &[Expression]) -> Parsed<Value> {
        let (at, symbol) = (head.at(), head.symbol()?);
        let counted = |(least, most): (usize, usize)| {
            let (name, count) = (shortened(symbol), arguments.len());
            let wrong = || Fault::error(at, format!("{name} does not take {count} arguments"));
            (least..=most).contains(&count).then_some(()).ok_or_else(wrong)
        };
        if let Some(local) = self.locals.get(symbol).and_then(|values| values.last()) {
            return counted((0, 0)).map(|()| local.clone());
        }
        let function = match (self.context.global(symbol), arity(symbol)) {
            (Some(Global::Value(meaning)), _) => {
                return counted((0, 0)).map(|()| Value { meaning: meaning.clone(), level: 0 });
            }
            (Some(Global::Function(function)), _) => {
                counted((function.parameters.len(), function.parameters.len()))?;
                Some(function.clone())
            }
            (None, Some(range)) => counted(range).map(|()| None)?,
            (None, None) => {
                let message = format!("{} is neither declared nor in Reals", shortened(symbol));
                return Err(Fault::error(at, message));
            }
        };
        let values = arguments.iter().map(|it| self.value(*it)).collect::<Parsed<Vec<_>>>()?;
        let level = values.iter().map(|value| value.level).max().unwrap_or(0);
        let meanings: Vec<Meaning> = values.iter().map(|value| value.meaning.clone()).collect();
        let operands: Vec<Operand> = arguments.iter().map(|it| it.at()).zip(meanings).collect();
        if function.is_none() && !matches!(symbol, "/" | "ite") {
            return Ok(Value { meaning: operators::apply(at, symbol, &operands)?, level });
        }
        let call = (symbol.to_string(), operands.iter().map(|it| it.1.clone()).collect());
        if let Some(known) = self.calls.get(&call) {
            return Ok(known.clone());
        }
        let value = match (function, operands.as_slice()) {
            (Some(function), _) => self.call(&function, &operands, &values)?,
            (_, [test, a, b]) if symbol == "ite" => {
                Value { meaning: self.choice(&boolean(test)?, a, b, level)?, level }
            }
            _ => {
                let term = operands[1..].iter().try_fold(real(&operands[0])?, |a, b| {
                    admit(at, self.limits, self.quotient(a, real(b)?, level))
                });
                Value { meaning: Meaning::Real(term?), level }
            }
        };
        self.calls.insert(call, value.clone());
        Ok(value)
    }

    fn call(&mut self, function: &Function, given: &[Operand], values: &[Value]) -> Parsed<Value> {
        for (operand, (_, sort)) in given.iter().zip(&function.parameters) {
            match sort {
                Sort::Real => drop(real(operand)?),
                Sort::Bool => drop(boolean(operand)?),
            }
        }
        self.body(function, values)
    }

    /// The body sees the parameters and the globals, and none of the caller's bindings.
    fn body(&mut self, function: &Function, arguments: &[Value]) -> Parsed<Value> {
        let symbols = function.parameters.iter().map(|(symbol, _)| symbol.clone());
        let own = symbols.zip(arguments.iter().map(|value| vec![value.clone()])).collect();
        let outer = std::mem::replace(&mut self.locals, own);
        let value = self.value(function.command.part(function.body));
        self.locals = outer;
        value
    }

    fn choice(
        &mut self,
        test: &Formula,
        a: &Operand,
        b: &Operand,
        level: usize,
    ) -> Parsed<Meaning> {
        let cases = |p: Formula, q: Formula| test.and(&p).or(&test.negation().and(&q));
        let Meaning::Real(first) = &a.1 else {
            return Ok(Meaning::Bool(cases(boolean(a)?, boolean(b)?)));
        };
        let second = real(b)?;
        Ok(Meaning::Real(self.auxiliary("ite", level, |v| {
            cases(v.compare(Relation::Eq, first), v.compare(Relation::Eq, &second))
        })))
    }

    /// In dL `a/0` is `a` times a fixed number, while SMT-LIB lets it be any function of `a`.
    fn quotient(&mut self, dividend: Term, divisor: Term, level: usize) -> Term {
        if is_nonzero_constant(&divisor) {
            return dividend.over(&divisor);
        }
        let quotient = |variable: &Term| Quotient {
            variable: variable.clone(),
            dividend: dividend.clone(),
            divisor: divisor.clone(),
            is_bound: level > 0,
        };
        let variable = self.auxiliary("quotient", level, |q| {
            let product = q.times(&divisor).compare(Relation::Eq, &dividend);
            let proper = divisor.compare_zero(Relation::Ne).implies(&product);
            if level > 0 { proper.and(&quotient(q).at_zero()) } else { proper }
        });
        self.context.quotients.push(quotient(&variable));
        variable
    }

    fn auxiliary(&mut self, stem: &str, level: usize, define: impl Fn(&Term) -> Formula) -> Term {
        let name = self.context.variable(stem);
        let variable = Term::var(&name);
        match level.checked_sub(1) {
            Some(binder) => self.binders[binder].push((name, define(&variable))),
            None => self.context.assertions.push(define(&variable)),
        }
        variable
    }
}

fn is_nonzero_constant(term: &Term) -> bool {
    match term.kind() {
        T::Num(value) => value.as_str() != "0",
        T::Neg(a) => is_nonzero_constant(a),
        T::Mul(a, b) | T::Div(a, b) => is_nonzero_constant(a) && is_nonzero_constant(b),
        _ => false,
    }
}

/// A list of `(symbol something)` with no symbol twice.
pub(super) fn pairs(list: Expression<'_>) -> Parsed<Vec<(&str, Expression<'_>)>> {
    let mut seen = std::collections::HashSet::new();
    let pair =
        |pair: Expression<'_>| Fault::error(pair.at(), "expected a symbol and one more item");
    let mut found = Vec::new();
    for item in list.list()? {
        let [symbol, other] = item.list()?[..] else { return Err(pair(item)) };
        let name = symbol.symbol()?;
        if !seen.insert(name) {
            return Err(Fault::error(symbol.at(), format!("{} comes twice", shortened(name))));
        }
        found.push((name, other));
    }
    Ok(found)
}
