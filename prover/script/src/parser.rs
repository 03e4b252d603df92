//! The grammar of scripts, in today's syntax and that of version 4.

use crate::lexer::{Token, tokens};
use crate::syntax::{Call, Case, Choice, Locator, Place, SyntaxError, Tactic, Text};
use dlcheck::sequent::Side::{Left, Right};
use std::rc::Rc;

/// Bounds the use of the stack.
const DEEPEST_NESTING: usize = 400;

type Parsed<T = Rc<Tactic>> = Result<T, SyntaxError>;

pub fn parse(text: &str, start: Place) -> Parsed {
    whole(tokens(text, start)?)
}

/// For a script that is not in the file. Each of its steps has the place of the one that wrote it.
pub fn parse_at(text: &str, place: Place) -> Parsed {
    whole(tokens(text, place)?.into_iter().map(|(_, token)| (place, token)).collect())
}

fn whole(tokens: Vec<(Place, Token)>) -> Parsed {
    let mut parser = Parser { tokens, next: 0, depth: 0 };
    if *parser.peek() == Token::End {
        return Ok(Rc::new(Tactic::Sequence(Vec::new())));
    }
    let tactic = parser.alternatives()?;
    if *parser.peek() == Token::End { Ok(tactic) } else { Err(parser.expected("`;`")) }
}

struct Parser<'a> {
    tokens: Vec<(Place, Token<'a>)>,
    next: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> &Token<'a> {
        &self.tokens[self.next].1
    }

    fn place(&self) -> Place {
        self.tokens[self.next].0
    }

    fn advance(&mut self) -> Token<'a> {
        let token = self.peek().clone();
        self.next += usize::from(token != Token::End);
        token
    }

    fn is_at(&self, text: &str) -> bool {
        matches!(self.peek(), Token::Symbol(found) | Token::Word(found) if *found == text)
    }

    fn eat(&mut self, text: &str) -> bool {
        self.is_at(text) && self.advance() != Token::End
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    fn expected(&self, what: &str) -> SyntaxError {
        let found = match self.peek() {
            Token::Word(text) | Token::Symbol(text) => format!("`{text}`"),
            Token::Number(number) => format!("`{number}`"),
            Token::Text(_) => "a string".into(),
            Token::End => "the end of the script".into(),
        };
        SyntaxError { place: self.place(), message: format!("expected {what}, found {found}") }
    }

    fn text(&mut self) -> Parsed<Text> {
        let Token::Text(text) = self.peek().clone() else { return Err(self.expected("a string")) };
        self.advance();
        Ok(text)
    }

    fn number(&mut self) -> Parsed<usize> {
        let Token::Number(number) = *self.peek() else { return Err(self.expected("a number")) };
        self.advance();
        Ok(number)
    }

    fn deepen(&mut self) -> Parsed<()> {
        self.depth += 1;
        let message = format!("the script is nested more than {DEEPEST_NESTING} deep");
        if self.depth > DEEPEST_NESTING {
            Err(SyntaxError { place: self.place(), message })
        } else {
            Ok(())
        }
    }

    fn alternatives(&mut self) -> Parsed {
        let outer = self.depth;
        self.deepen()?;
        let mut tactic = self.sequence()?;
        while self.eat("|") {
            self.deepen()?;
            tactic = Rc::new(Tactic::Either(tactic, Some(self.sequence()?)));
        }
        self.depth = outer;
        Ok(tactic)
    }

    fn sequence(&mut self) -> Parsed {
        let mut steps = vec![self.step()?];
        while self.eat(";") || self.eat("&") || self.is_at("<") {
            if !(self.is_at(")") || self.is_at(",") || *self.peek() == Token::End) {
                steps.push(self.step()?);
            }
        }
        Ok(if steps.len() == 1 { steps.remove(0) } else { Rc::new(Tactic::Sequence(steps)) })
    }

    fn step(&mut self) -> Parsed {
        let (outer, is_optional) = (self.depth, self.eat("?"));
        let mut tactic = self.atom()?;
        loop {
            tactic = Rc::new(if self.eat("*") {
                Tactic::Repeat(tactic, self.number().ok())
            } else if self.eat("+") {
                Tactic::Sequence(vec![tactic.clone(), Rc::new(Tactic::Repeat(tactic, None))])
            } else if self.eat("using") {
                Tactic::Using(tactic, self.text()?)
            } else if self.eat("partial") {
                continue;
            } else {
                self.depth = outer;
                return Ok(if is_optional {
                    Rc::new(Tactic::Either(tactic, None))
                } else {
                    tactic
                });
            });
            self.deepen()?;
        }
    }

    fn bracketed(&mut self) -> Parsed {
        self.expect("(")?;
        let tactic = self.alternatives()?;
        self.expect(")")?;
        Ok(tactic)
    }

    fn atom(&mut self) -> Parsed {
        let place = self.place();
        if self.is_at("(") {
            return self.bracketed();
        }
        if self.eat("<") {
            return Ok(Rc::new(Tactic::Branches(place, self.list(Parser::case)?)));
        }
        let Token::Word(name) = *self.peek() else { return Err(self.expected("a tactic")) };
        self.advance();
        Ok(Rc::new(match name {
            "doall" | "onAll" => Tactic::Each(self.bracketed()?),
            "partial" if self.is_at("(") => return self.bracketed(),
            "let" => {
                self.expect("(")?;
                let equation = self.text()?;
                self.expect(")")?;
                self.expect("in")?;
                Tactic::Let(equation, self.bracketed()?)
            }
            "tactic" => {
                let Token::Word(name) = *self.peek() else { return Err(self.expected("a name")) };
                self.advance();
                self.expect("as")?;
                Tactic::Define(name.into(), self.bracketed()?)
            }
            _ => Tactic::Call(self.call(name, place)?),
        }))
    }

    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.expect("(")?;
        let mut items = Vec::new();
        while !self.eat(")") {
            items.push(item(self)?);
            if !self.eat(",") && !self.is_at(")") {
                return Err(self.expected("`,` or `)`"));
            }
        }
        Ok(items)
    }

    fn case(&mut self) -> Parsed<Case> {
        let label = self.text().ok().map(|text| text.content);
        if label.is_some() {
            self.expect(":")?;
        }
        Ok(Case { label, tactic: self.alternatives()? })
    }

    fn call(&mut self, name: &str, place: Place) -> Parsed<Call> {
        let mut call =
            Call { name: name.into(), texts: Vec::new(), locators: Vec::new(), place, end: place };
        if self.is_at("(") {
            self.list(|parser| {
                match parser.text() {
                    Ok(text) => call.texts.push(text),
                    Err(_) => call.locators.push(parser.locator()?),
                }
                Ok(())
            })?;
        } else if name.starts_with("expand") {
            call.texts.extend(self.text().ok());
        }
        Ok(Call { end: self.place(), ..call })
    }

    fn locator(&mut self) -> Parsed<Locator> {
        let (side, choice) = if self.eat("'") {
            let searches = [
                ("L", Left, Choice::First),
                ("R", Right, Choice::First),
                ("Llast", Left, Choice::Last),
                ("Rlast", Right, Choice::Last),
            ];
            let found = searches.into_iter().find(|(word, _, _)| self.eat(word));
            let (_, side, choice) =
                found.ok_or_else(|| self.expected("`L`, `R`, `Llast` or `Rlast`"))?;
            (side, choice)
        } else {
            let side = if self.eat("-") { Left } else { Right };
            if !matches!(self.peek(), Token::Number(1..)) {
                return Err(self.expected("a string or a position"));
            }
            (side, Choice::Index(self.number()? - 1))
        };
        let mut path = Vec::new();
        while self.eat(".") {
            let too_large = self.expected("the number of an operand");
            path.push(u8::try_from(self.number()?).or(Err(too_large))?);
        }
        let is_pattern = self.eat("~=");
        let quote = if is_pattern || self.eat("==") { Some(self.text()?) } else { None };
        Ok(Locator { side, choice, path, quote, is_pattern })
    }
}
