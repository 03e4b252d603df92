//! Terms.

use super::Expander;
use super::definitions::Body;
use super::names::{Usage, fault};
use super::scope::Spelling;
use crate::kyx::library::{IMPORTABLE, derivative, imported};
use crate::kyx::tree::{Expression, ExpressionKind as E, Meaning, Operator, Word};
use crate::numbers::{numeral, real_power};
use crate::source::{Fault, Parsed};
use dlcheck::syntax::{Builtin, Term, TermKind as T};

const NOT_IMPORTED: &str = "is not imported, so it is an unknown function here; for the built-in \
    one, import it from `kyx.math`";
const OWN_FUNCTION: &str = "is declared, so it is an unknown function here, but the built-in one in \
    KeYmaera X 4; for the built-in one, import it from `kyx.math` instead";

impl Expander<'_> {
    pub fn term(&mut self, tree: &Expression) -> Parsed<Term> {
        let at = tree.at;
        self.bounded(at, |this| match &*tree.kind {
            E::Number(digits) => {
                this.spend(at, digits.len() as u64)?;
                numeral(at, digits, this.limits)
            }
            E::Symbol(word, arguments) => this.named_term(*word, arguments.as_deref()),
            E::Placeholder(position) => this.dot(at, *position),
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
                        real_power(right.at, &a, &b, this.limits)
                    }
                }
            }
            E::Primed(operand) if let Some(rate) = this.higher_rate(at, operand)? => Ok(rate),
            E::Extended(_) if super::logics::has_quantity(tree) => {
                Err(Fault::unsupported(at, "`\\sup` or `\\Pr` outside a comparison"))
            }
            E::Primed(operand) => this.primed_term(at, operand),
            E::Builtin(function, arguments) => {
                let values = arguments.iter().map(|it| this.term(it)).collect::<Parsed<_>>()?;
                Ok(Term::new(T::Apply(function.name(), values)))
            }
            E::Derivative(f, argument) => {
                derivative(at, &this.differentiated_function(*f)?, &this.term(argument)?)
            }
            E::Unsupported(what) => Err(Fault::unsupported(at, *what)),
            _ => Err(Fault::error(at, "expected a term, found a formula")),
        })
    }

    fn named_term(&mut self, word: Word, arguments: Option<&[Expression]>) -> Parsed<Term> {
        self.spend(word.at, word.text.len() as u64)?;
        let name = self.symbols.name(word.text);
        if arguments.is_none()
            && let Some(value) = self.local_value(word.at, Spelling::Name(name.clone()))?
        {
            return Ok(value);
        }
        let given = arguments.unwrap_or_default();
        if self.symbols.is_built_in(word.text, !given.is_empty()) {
            return self.built_in(word, given);
        }
        let declaration = self.symbols.get(word.text);
        let count = match (declaration, self.symbols.meaning(word.text)) {
            (_, Some(Meaning::Variable)) if arguments.is_some() => {
                return Err(fault(word, "is a program variable, so it takes no parentheses"));
            }
            (_, Some(Meaning::Variable)) => {
                self.warn_if_undeclared(word);
                self.globals.insert(name.clone());
                None
            }
            (Some(declaration), Some(Meaning::Function(None))) => {
                if !given.is_empty() && name.as_str() != word.text {
                    self.warn(declaration.name, OWN_FUNCTION);
                }
                Some(declaration.parameters.len())
            }
            (_, Some(Meaning::Implicit(problem))) => {
                let function = self.implicit(word, problem)?.map_or(name, Builtin::name);
                return Ok(Term::new(T::Apply(function, self.arguments(word, given, Some(1))?)));
            }
            (_, Some(Meaning::Unsupported(what))) => {
                return Err(Fault::unsupported(word.at, format!("`{}`, {what}", word.text)));
            }
            (Some(definition), Some(Meaning::Function(_))) => {
                if let Body::Term(term) = self.call(word, definition, given)? {
                    return Ok(term);
                }
                unreachable!("the body of a function is a term")
            }
            (_, Some(_)) => return Err(fault(word, "is not a term")),
            _ if arguments.is_none() => self.undeclared(word, Usage::Variable).map(|()| None)?,
            _ if given.is_empty() || self.symbols.are_inferred => {
                if !given.is_empty() && IMPORTABLE.contains(&word.text) {
                    self.warn(word, NOT_IMPORTED);
                }
                self.undeclared(word, Usage::Function(given.len())).map(|()| None)?
            }
            _ if self.is_adviser && word.text == "old" => None,
            // In `edit`, these two mark a term without changing its value.
            _ if self.is_adviser && matches!(word.text, "expand" | "abbrv") => {
                return self.term(&given[0]);
            }
            _ => return Err(undeclared_function(word)),
        };
        self.note_if_created(word.at, &name)?;
        let values = self.arguments(word, given, count)?;
        Ok(Term::new(if values.is_empty() { T::Var(name) } else { T::Apply(name, values) }))
    }

    fn built_in(&mut self, word: Word, arguments: &[Expression]) -> Parsed<Term> {
        let (count, build) = imported(word.text).expect("every built-in name is in the library");
        Ok(build(&self.arguments(word, arguments, Some(count))?))
    }
}

fn undeclared_function(word: Word) -> Fault {
    if IMPORTABLE.contains(&word.text) {
        fault(word, &format!("is not declared; `import kyx.math.{};` brings it in", word.text))
    } else {
        fault(word, "is not declared")
    }
}
