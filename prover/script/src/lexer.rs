//! The tokens of a script.

use crate::syntax::{Place, SyntaxError, Text};

const SYMBOLS: [&str; 16] =
    ["==", "~=", "(", ")", ",", ";", "&", "|", "*", "+", "?", "<", ":", ".", "-", "'"];

#[derive(Clone, Debug, PartialEq)]
pub enum Token<'a> {
    Word(&'a str),
    Number(usize),
    Text(Text),
    Symbol(&'static str),
    End,
}

/// The last token is [`Token::End`].
pub fn tokens(text: &str, start: Place) -> Result<Vec<(Place, Token<'_>)>, SyntaxError> {
    let (mut lexer, mut found) = (Lexer { rest: text, place: start }, Vec::new());
    loop {
        lexer.skip_blanks()?;
        let (place, token) = (lexer.place, lexer.token()?);
        let is_last = token == Token::End;
        found.push((place, token));
        if is_last {
            return Ok(found);
        }
    }
}

struct Lexer<'a> {
    rest: &'a str,
    place: Place,
}

impl<'a> Lexer<'a> {
    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        for character in taken.chars() {
            self.place = match character {
                '\n' => Place { line: self.place.line + 1, column: 1 },
                _ => Place { column: self.place.column + 1, ..self.place },
            };
        }
        self.rest = rest;
        taken
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|character| !wanted(character)).unwrap_or(self.rest.len()))
    }

    fn error(&self, message: impl Into<String>) -> SyntaxError {
        SyntaxError { place: self.place, message: message.into() }
    }

    fn skip_blanks(&mut self) -> Result<(), SyntaxError> {
        loop {
            self.take_while(char::is_whitespace);
            if self.rest.starts_with("//") {
                self.take_while(|character| character != '\n');
            } else if let Some(comment) = self.rest.strip_prefix("/*") {
                let end =
                    comment.find("*/").ok_or_else(|| self.error("this comment never ends"))?;
                self.take(end + 4);
            } else {
                return Ok(());
            }
        }
    }

    fn token(&mut self) -> Result<Token<'a>, SyntaxError> {
        let Some(first) = self.rest.chars().next() else { return Ok(Token::End) };
        if let Some(symbol) = SYMBOLS.into_iter().find(|symbol| self.rest.starts_with(symbol)) {
            self.take(symbol.len());
            return Ok(Token::Symbol(symbol));
        }
        match first {
            '"' => self.text("\"", "\""),
            '“' => self.text("“", "”"),
            '{' if self.rest.starts_with("{`") => self.text("{`", "`}"),
            '0'..='9' => {
                let too_large = self.error("this number is too large");
                self.take_while(|it| it.is_ascii_digit())
                    .parse()
                    .map(Token::Number)
                    .or(Err(too_large))
            }
            _ if first.is_ascii_alphabetic() => {
                Ok(Token::Word(self.take_while(|it| it.is_ascii_alphanumeric() || it == '_')))
            }
            _ => Err(self.error(format!("`{}` has no meaning in a script", first.escape_debug()))),
        }
    }

    fn text(&mut self, opening: &str, closing: &str) -> Result<Token<'a>, SyntaxError> {
        let unclosed = self.error("this string never ends");
        self.take(opening.len());
        let mut ends = self.rest.match_indices(closing).map(|(end, _)| end);
        let end = ends.find(|end| !self.rest[..*end].ends_with('\\')).ok_or(unclosed)?;
        let (place, content) = (self.place, self.take(end).replace("\\\"", "\""));
        self.take(closing.len());
        Ok(Token::Text(Text { content, place }))
    }
}
