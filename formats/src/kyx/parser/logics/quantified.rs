//! QdL: quantifiers over objects, and programs that change the state of objects.

use crate::kyx::extensions::{Binder, Change, ExtendedFormula, ExtendedProgram as X};
use crate::kyx::parser::Parser;
use crate::kyx::tree::{Expression, ExpressionKind as E, Statement, StatementKind as S, Word};
use crate::source::{Fault, Parsed};
use dlcheck::syntax::Relation;

/// The function that says whether an object has been created.
const CREATED: &str = "E";
const MOST_BINDERS: usize = 4;

impl<'a> Parser<'a> {
    /// `\forall i:` or `\exists i, j:`.
    pub(super) fn sees_binder(&self, distance: usize) -> bool {
        let after_names =
            (distance + 2..).step_by(2).map(|it| self.ahead(it)).find(|it| !it.is(","));
        self.ahead(distance).is_any(&["\\forall", "\\exists"])
            && after_names.is_some_and(|it| it.is(":"))
    }

    pub(super) fn binder(&mut self) -> Parsed<Binder<'a>> {
        let variable = self.name("an object variable")?;
        self.expect(":")?;
        Ok(Binder { variable, sort: self.name("a sort")? })
    }

    pub(super) fn over_objects(&mut self, word: &'static str) -> Parsed<ExtendedFormula<'a>> {
        let variables = self.commas(|parser| {
            parser.sink()?;
            parser.name("an object variable")
        })?;
        self.expect(":")?;
        let (sort, mut body) = (self.name("a sort")?, self.nested(Self::prefixed)?);
        for variable in variables[1..].iter().rev().copied() {
            let inner = ExtendedFormula::Objects(word, Binder { variable, sort }, body);
            body = Expression::new(variable.at, E::Extended(inner));
        }
        Ok(ExtendedFormula::Objects(word, Binder { variable: variables[0], sort }, body))
    }

    /// `f(i)` or a variable.
    fn place(&mut self) -> Parsed<Expression<'a>> {
        let name = self.name("a function of an object")?;
        let arguments = self.take("(").then(|| self.arguments(Self::expression)).transpose()?;
        Ok(Expression::new(name.at, E::Symbol(name, arguments)))
    }

    fn change(&mut self, operator: &[&str]) -> Parsed<Change<'a>> {
        let place = self.place()?;
        operator.iter().try_for_each(|symbol| self.expect(symbol))?;
        Ok((place, self.nested(Self::term)?))
    }

    pub(super) fn object_statement(&mut self) -> Parsed<Option<X<'a>>> {
        if self.take("\\exists") {
            return Ok(Some(X::WithObject(self.binder()?, self.nested(Self::braced)?)));
        }
        if self.sees_name()
            && self.ahead(1).is(":=")
            && self.ahead(2).is("new")
            && self.ahead(4).is(";")
            && self.ahead(3).kind == crate::kyx::lexer::Kind::Word
        {
            return self.creation().map(Some);
        }
        let program = if self.take("\\forall") {
            self.update_all()?
        } else if self.sees_name()
            && self.ahead(1).is("(")
            && self.past_place(0).is_some_and(|it| self.ahead(it).is(":="))
        {
            X::Update(self.change(&[":="])?)
        } else {
            return Ok(None);
        };
        self.expect(";")?;
        Ok(Some(program))
    }

    /// `i:C`, `i, j:C` or `i:C, j:D`.
    fn binders(&mut self) -> Parsed<Vec<Binder<'a>>> {
        let groups = self.commas(|parser| {
            let variables = parser.commas(|parser| parser.name("an object variable"))?;
            parser.expect(":")?;
            let sort = parser.name("a sort")?;
            Ok(variables.into_iter().map(move |variable| Binder { variable, sort }))
        })?;
        let binders: Vec<Binder> = groups.into_iter().flatten().collect();
        match binders.get(MOST_BINDERS) {
            Some(it) => Err(Fault::error(it.variable.at, "a program binds at most 4 variables")),
            None => Ok(binders),
        }
    }

    /// The distance past a place that starts here.
    fn past_place(&self, distance: usize) -> Option<usize> {
        if self.ahead(distance + 1).is("(") {
            self.past_brackets(distance + 1)
        } else {
            Some(distance + 1)
        }
    }

    fn update_all(&mut self) -> Parsed<X<'a>> {
        let binders = self.binders()?;
        let is_conditional = self.past_place(0).is_some_and(|it| self.ahead(it + 1).is("if"));
        let binder = match binders.as_slice() {
            [binder] if is_conditional => *binder,
            _ => {
                let changes = self.commas(|parser| parser.change(&[":="]))?;
                return Ok(self.quantified_assignment(binders, changes));
            }
        };
        let place = self.place()?;
        [":=", "if", "("].iter().try_for_each(|symbol| self.expect(symbol))?;
        let condition = self.expression()?;
        self.expect(")")?;
        let change = (place, self.nested(Self::term)?);
        self.expect("else")?;
        Ok(X::UpdateAllIf { binder, change, condition, otherwise: self.nested(Self::term)? })
    }

    /// `n:=new C; rest` stands for `\exists n:C {?E(n)=0; E(n):=1; rest}`.
    fn creation(&mut self) -> Parsed<X<'a>> {
        let variable = self.name("an object variable")?;
        self.take_all(&[":=", "new"]);
        let binder = Binder { variable, sort: self.name("a sort")? };
        self.expect(";")?;
        let at = variable.at;
        let expression = |kind| Expression::new(at, kind);
        let created = || {
            let object = expression(E::Symbol(variable, None));
            expression(E::Symbol(Word { at, text: CREATED }, Some(vec![object])))
        };
        let is_new = expression(E::Compare(Relation::Eq, created(), expression(E::Number("0"))));
        let mut body =
            Statement::new(at, S::Extended(X::Update((created(), expression(E::Number("1"))))));
        if self.sees_statement() {
            body = Statement::new(at, S::Sequence(body, self.nested(Self::sequence)?));
        }
        let test = Statement::new(at, S::Test(is_new));
        Ok(X::Create(binder, Statement::new(at, S::Sequence(test, body))))
    }

    /// `\forall i:C x:=a(i)` gives `x` the value for any one object.
    fn quantified_assignment(
        &self,
        binders: Vec<Binder<'a>>,
        mut changes: Vec<Change<'a>>,
    ) -> X<'a> {
        let real = match changes.as_slice() {
            [(place, _)] if let E::Symbol(x, None) = &*place.kind => Some(*x),
            _ => None,
        };
        match (real, binders.as_slice()) {
            (Some(x), [first, rest @ ..]) => {
                let assignment = Statement::new(x.at, S::Assign(x, changes.remove(0).1));
                let within = |body, it: &Binder<'a>| {
                    Statement::new(x.at, S::Extended(X::WithObject(*it, body)))
                };
                X::WithObject(*first, rest.iter().rfold(assignment, within))
            }
            (_, [binder]) => X::UpdateAll(*binder, changes),
            _ => X::ChangeEach(binders, changes, None),
        }
    }

    /// `\forall i:C f(i)'` or `\forall i:C t'`.
    pub(super) fn sees_quantified_ode(&self) -> bool {
        let is_last_sort = |it: &usize| self.ahead(*it - 1).is(":") && !self.ahead(*it + 1).is(",");
        let place =
            || (3..=4 * MOST_BINDERS).find(is_last_sort).and_then(|it| self.past_place(it + 1));
        self.peek().is("\\forall") && place().is_some_and(|it| self.ahead(it).is("'"))
    }

    pub(super) fn evolve_all(&mut self) -> Parsed<X<'a>> {
        let at = self.advance().at;
        let binders = self.binders()?;
        let (rates, domain) = (self.commas(|parser| parser.change(&["'", "="]))?, self.domain()?);
        Ok(match binders.as_slice() {
            [binder] => X::EvolveAll(*binder, rates, domain),
            _ => {
                X::ChangeEach(binders, rates, domain.or(Some(Expression::new(at, E::Truth(true)))))
            }
        })
    }
}
