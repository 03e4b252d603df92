//! Terms.

use super::Expander;
use super::definitions::Body;
use super::names::fault;
use crate::kyx::tree::{Expression, ExpressionKind as E, Meaning, Operator, Word};
use crate::numbers::{numeral, power};
use crate::source::{Fault, Parsed};
use dlcheck::syntax::{Term, TermKind as T};

impl Expander<'_> {
    pub fn term(&mut self, tree: &Expression) -> Parsed<Term> {
        let at = tree.at;
        self.bounded(at, |this| match &*tree.kind {
            E::Number(digits) => numeral(at, digits, this.limits),
            E::Symbol(word, arguments) => this.named_term(*word, arguments.as_deref()),
            E::Placeholder(position) => this.placeholder(at, *position),
            E::Negative(operand) => Ok(this.term(operand)?.negative()),
            E::Arithmetic(operator, left, right) => {
                let (a, b) = (this.term(left)?, this.term(right)?);
                match operator {
                    Operator::Add => Ok(a.plus(&b)),
                    Operator::Subtract => Ok(a.minus(&b)),
                    Operator::Multiply => Ok(a.times(&b)),
                    Operator::Divide => Ok(a.over(&b)),
                    Operator::Power => {
                        this.spend(at, b.extent().size.saturating_mul(super::NODE_COST))?;
                        power(right.at, &a, &b, this.limits)
                    }
                }
            }
            E::Primed(variable)
                if let E::Symbol(word, None) = &*variable.kind
                    && this.active.len() == this.lifting.flow_depth
                    && let Some(rate) = this.lifting.rates.get(word.text) =>
            {
                Ok(rate.clone())
            }
            E::Primed(_) => Err(this.primed(at)),
            E::Unsupported(what) => Err(Fault::unsupported(at, *what)),
            _ => Err(Fault::error(at, "expected a term, found a formula")),
        })
    }

    pub(super) fn primed(&self, at: usize) -> Fault {
        if self.in_rate {
            let rule = "a primed symbol may not stand on the right of an ODE: \
                the system must be in explicit form";
            Fault::error(at, rule)
        } else {
            Fault::unsupported(at, "a primed symbol or differential in a term or formula")
        }
    }

    fn named_term(&mut self, word: Word, arguments: Option<&[Expression]>) -> Parsed<Term> {
        let name = self.symbols.name(word.text);
        if let (None, Some(local)) = (arguments, self.scope.local(&name)) {
            return self.local_value(word.at, local.clone());
        }
        let given = arguments.unwrap_or_default();
        if self.symbols.is_built_in(word.text, !given.is_empty()) {
            return self.built_in(word, given);
        }
        let count = match self.symbols.get(word.text).map(|it| (it, &it.meaning)) {
            Some((_, Meaning::Variable)) if arguments.is_some() => {
                return Err(fault(word, "is a program variable, so it takes no parentheses"));
            }
            Some((_, Meaning::Variable)) => {
                self.scope.globals.insert(name.clone());
                None
            }
            Some((declaration, Meaning::Function(None))) => Some(declaration.parameters.len()),
            Some((_, Meaning::Unsupported(what))) => {
                return Err(Fault::unsupported(word.at, format!("`{}`, {what}", word.text)));
            }
            Some((definition, Meaning::Function(_))) => {
                if let Body::Term(term) = self.call(word, definition, given)? {
                    return Ok(term);
                }
                unreachable!("the body of a function is a term")
            }
            Some(_) => return Err(fault(word, "is not a term")),
            None if given.is_empty() => {
                self.undeclared(word, arguments.is_some()).map(|()| None)?
            }
            None if self.symbols.are_inferred || self.in_hint && word.text == "old" => None,
            // In `edit`, these two mark a term without changing its value.
            None if self.in_hint && matches!(word.text, "expand" | "abbrv") => {
                return self.term(&given[0]);
            }
            None => return Err(undeclared_function(word)),
        };
        let values = self.arguments(word, given, count)?;
        Ok(Term::new(if values.is_empty() { T::Var(name) } else { T::Apply(name, values) }))
    }

    fn built_in(&mut self, word: Word, arguments: &[Expression]) -> Parsed<Term> {
        let Some((count, build)) = built_in(word.text) else {
            let what = format!("the transcendental function `{}`", word.text);
            return Err(Fault::unsupported(word.at, what));
        };
        Ok(Term::new(build(&self.arguments(word, arguments, Some(count))?)))
    }
}

type Build = fn(&[Term]) -> T;

/// How many arguments a function of `kyx.math` takes, and the term that it makes of them.
pub fn built_in(name: &str) -> Option<(usize, Build)> {
    Some(match name {
        "abs" => (1, |x| T::Abs(x[0].clone())),
        "sqrt" => (1, |x| T::Root(x[0].clone(), 2)),
        "min" => (2, |x| T::Min(x[0].clone(), x[1].clone())),
        "max" => (2, |x| T::Max(x[0].clone(), x[1].clone())),
        "div" => (2, |x| T::Div(x[0].clone(), x[1].clone())),
        _ => return None,
    })
}

fn undeclared_function(word: Word) -> Fault {
    if super::IMPORTABLE.contains(&word.text) {
        fault(word, &format!("is not declared; `import kyx.math.{};` brings it in", word.text))
    } else {
        fault(word, "is not declared")
    }
}
