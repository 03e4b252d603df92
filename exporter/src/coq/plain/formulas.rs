//! Terms and formulas, as `plain_value` and `plain_holds` read them.

use super::games::{Goal, Player};
use super::phrase::Phrase;
use super::symbol::Symbol;
use super::writer::{Values, Writer};
use crate::coq::data::LONGEST_DECIMAL;
use crate::coq::identifiers::{binders, identifier};
use crate::coq::notation::{ATOM, PREFIX};
use crate::theory::relation_constructor;
use dlcheck::record::Field;
use dlcheck::syntax::{Builtin, Decimal, Formula, FormulaKind as F, Name, Term, TermKind as T};

fn numeral(value: &Decimal) -> Phrase {
    if value.as_str().len() <= LONGEST_DECIMAL {
        return Phrase::word(value.as_str());
    }
    Phrase::word(match value.fraction() {
        (whole, scale) if scale == 1_u32.into() => format!("(IZR {whole:#x})"),
        (whole, scale) => format!("(Q2R (Qmake {whole:#x} {scale:#x}))"),
    })
}

fn is_positive_numeral(e: &Term) -> bool {
    matches!(e.kind(), T::Num(value) if value.as_str() != "0")
}

impl Writer<'_> {
    pub(super) fn term(&mut self, e: &Term, values: &Values) -> Phrase {
        if let Some(used) = self.usage(&Field::Term(e.clone()), values) {
            return used;
        }
        let mut binary = |a, operator, b| self.term(a, values).with(operator, self.term(b, values));
        match e.kind() {
            T::Add(a, b) => binary(a, "Add", b),
            T::Sub(a, b) => binary(a, "Sub", b),
            T::Mul(a, b) => binary(a, "Mul", b),
            T::Div(a, b) if is_positive_numeral(b) => binary(a, "Div", b),
            T::Div(a, b) if self.is_goal => {
                let inverse = self.outside(Symbol::Inverse);
                self.term(a, values).with("Mul", self.call(&inverse, [b], values))
            }
            T::Div(a, b) => self.term(a, values).with("Div", self.term(b, values)),
            T::Var(x) => match self.frame.parameters.iter().find(|(name, _)| name == x) {
                Some((_, spelling)) => Phrase::word(spelling),
                None => self.value(x, values),
            },
            T::Num(value) => numeral(value),
            T::Neg(a) => self.negative(a, values),
            T::Pow(a, n) => self.term(a, values).with("Pow", Phrase::word(n.to_string())),
            T::Root(a, n) => {
                let total = if *n == 2 { "sqrt".into() } else { format!("nonnegative_root {n}") };
                let root = self.partial(Symbol::Root(*n), &total);
                self.call(&root, [a], values)
            }
            T::Abs(a) => self.call("Rabs", [a], values),
            T::Min(a, b) => self.call("Rmin", [a, b], values),
            T::Max(a, b) => self.call("Rmax", [a, b], values),
            T::Apply(f, arguments) => {
                let function = self.function(f, arguments.len());
                self.call(&function, arguments, values)
            }
        }
    }

    /// Coq reads `- 0` and `- 0.5` as numerals, which it does not see to be the negations.
    fn negative(&mut self, a: &Term, values: &Values) -> Phrase {
        let operand = match a.kind() {
            T::Num(value) if value.as_str() == "0" || value.as_str().contains('.') => {
                numeral(value).at(ATOM).within("(", ")")
            }
            _ => self.term(a, values).at(30),
        };
        Phrase::new(50, operand.within("- ", ""))
    }

    fn partial(&mut self, symbol: Symbol, total: &str) -> String {
        if self.is_goal { self.outside(symbol) } else { total.into() }
    }

    fn function(&mut self, f: &Name, arity: usize) -> String {
        match Builtin::find(f.as_str(), arity) {
            Some(Builtin::Pi) => "PI".into(),
            Some(Builtin::Ln) => self.partial(Symbol::Ln, "ln"),
            Some(Builtin::Arctan) => "atan".into(),
            Some(Builtin::Arcsin) => self.partial(Symbol::Arcsin, "asin"),
            Some(Builtin::Pow) => self.partial(Symbol::Power, "Rpower"),
            Some(_) => f.as_str().trim_start_matches('\\').into(),
            None => self.outside(Symbol::Function(f.clone(), arity)),
        }
    }

    fn call<'t>(
        &mut self,
        head: &str,
        arguments: impl IntoIterator<Item = &'t Term>,
        values: &Values,
    ) -> Phrase {
        Phrase::call(head, arguments.into_iter().map(|e| self.term(e, values)))
    }

    pub(super) fn formula(&mut self, p: &Formula, values: &Values) -> Phrase {
        if let Some(used) = self.usage(&Field::Formula(p.clone()), values) {
            return used;
        }
        let mut binary =
            |p, operator, q| self.formula(p, values).with(operator, self.formula(q, values));
        match p.kind() {
            F::And(p, q) => binary(p, "And", q),
            F::Or(p, q) => binary(p, "Or", q),
            F::Imply(p, q) => binary(p, "Imply", q),
            F::Equiv(p, q) => binary(p, "Equiv", q),
            F::True => Phrase::word("True"),
            F::False => Phrase::word("False"),
            F::Compare(relation, a, b) => {
                self.term(a, values).with(relation_constructor(*relation), self.term(b, values))
            }
            F::Predicate(name, arguments) => self.predicate(name, arguments, values),
            F::Not(p) => Phrase::new(PREFIX, self.formula(p, values).at(10).within("~ ", "")),
            F::Forall(..) => self.quantified("forall", p, values),
            F::Exists(..) => self.quantified("exists", p, values),
            F::Box(a, p) => self.playing(Player::Demon, a, &Goal::Formula(p), values),
            F::Diamond(a, p) => self.playing(Player::Angel, a, &Goal::Formula(p), values),
        }
    }

    /// A run of one quantifier.
    fn quantified(&mut self, word: &str, mut p: &Formula, values: &Values) -> Phrase {
        let (mut names, mut values) = (Vec::new(), values.clone());
        while let ("forall", F::Forall(x, body)) | ("exists", F::Exists(x, body)) = (word, p.kind())
        {
            let spelling = self.spelling(&Symbol::Variable(x.clone()));
            values.insert(x.clone(), spelling.clone());
            names.push(spelling);
            p = body;
        }
        self.formula(p, &values).bound(word, &binders(&names, "R"))
    }

    fn predicate(&mut self, name: &Name, arguments: &[Term], values: &Values) -> Phrase {
        if let Some(f) = name.as_str().strip_prefix("\\differentiable_").and_then(Name::new)
            && let (Some(primed), [a]) = (f.primed(), arguments)
        {
            let (f, slope) = (self.function(&f, 1), self.function(&primed, 1));
            let parts = [Phrase::word(f), self.term(a, values), self.call(&slope, [a], values)];
            return Phrase::call("derivable_pt_lim", parts);
        }
        let predicate = self.outside(Symbol::Predicate(name.clone(), arguments.len()));
        self.call(&predicate, arguments, values)
    }

    /// If the part uses a definition of the model: that, with its arguments.
    fn usage(&mut self, part: &Field, values: &Values) -> Option<Phrase> {
        let parameters: Vec<Name> = self.frame.parameters.iter().map(|it| it.0.clone()).collect();
        let (position, arguments) = self.model.usage(part, &parameters)?;
        let name = identifier(&self.model.used[position].source.name);
        if !self.written.contains_key(&name) {
            self.define_symbol(position, &name);
        }
        let arguments = arguments.iter().map(|e| self.term(e, values)).collect();
        Some(self.apply(&self.written[&name].clone(), values, arguments))
    }

    fn define_symbol(&mut self, position: usize, name: &str) {
        let defined = &self.model.used[position];
        let write = |writer: &mut Self, suffix: &str| {
            let spell = |x: &Name| writer.spelling(&Symbol::Variable(x.clone())) + suffix;
            let spellings: Vec<String> = defined.parameters.iter().map(spell).collect();
            let formals = binders(&spellings, "R");
            writer.frame.parameters = defined.parameters.iter().cloned().zip(spellings).collect();
            match &defined.source.body {
                Field::Term(e) => (formals + " : R", writer.term(e, &Values::new())),
                Field::Formula(p) => (formals + " : Prop", writer.formula(p, &Values::new())),
                _ => unreachable!("a program is called"),
            }
        };
        let (mut text, mut used) = self.apart(|writer| write(writer, ""));
        // A definition in the body can read a variable that has a parameter's name.
        if defined.parameters.iter().any(|x| used.contains(&Symbol::Variable(x.clone()))) {
            (text, used) = self.apart(|writer| write(writer, "_given"));
        }
        let written = self.define(name.into(), used, &text.0, text.1);
        self.written.insert(name.into(), written);
    }
}
