//! Splits an archive into tokens. It never fails: what it cannot read becomes a token too.

/// The words that begin an entry.
pub const ENTRY_KINDS: &[&str] = &["ArchiveEntry", "Theorem", "Lemma", "Exercise"];

/// Longer symbols come before their prefixes.
const SYMBOLS: &str = "__________ \\forall \\exists \\always \\eventually \\almostalways \
    \\Pr \\sup \\indicator \\uniform \\oplus <-> ::= := <= >= != -> <- ++ ^@ \
    ( ) [ ] { } < > = ! & | + - * / ^ ' ? ; , . : @ _ × ∩ ⎵ ←";

const OTHER_SPELLINGS: &[(char, &str)] = &[
    ('→', "->"),
    ('↔', "<->"),
    ('∧', "&"),
    ('∨', "|"),
    ('∀', "\\forall"),
    ('∃', "\\exists"),
    ('≠', "!="),
    ('≥', ">="),
    ('≤', "<="),
    ('∪', "++"),
    ('□', "\\always"),
    ('◇', "\\eventually"),
    ('⊕', "\\oplus"),
    ('•', "."),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Word,
    Number,
    /// `"..."`, or ``{`...`}`` in older tactics.
    Text,
    /// In its ASCII spelling, if it has one.
    Symbol(&'static str),
    /// `// ...`, which only some places allow.
    LineComment,
    /// A comment or a string with no end.
    Unclosed,
    Stray,
    EndOfFile,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub at: usize,
}

impl Token<'_> {
    /// Whether this is the given symbol or word.
    pub fn is(&self, text: &str) -> bool {
        match self.kind {
            Kind::Symbol(symbol) => symbol == text,
            Kind::Word => self.text == text,
            _ => false,
        }
    }

    pub fn is_any(&self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.is(text))
    }

    pub fn end(&self) -> usize {
        self.at + self.text.len()
    }

    /// What a [`Kind::Text`] says.
    pub fn content(&self) -> String {
        let quote = if self.text.starts_with('"') { 1 } else { 2 };
        self.text[quote..self.text.len() - quote].replace("\\\"", "\"")
    }
}

/// The last token is always [`Kind::EndOfFile`].
pub fn tokens(text: &str) -> Vec<Token<'_>> {
    let (mut tokens, mut rest) = (Vec::new(), text);
    loop {
        // Joined files have byte order marks inside, and old DOS editors end a file with Ctrl-Z.
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || "\u{feff}\u{1a}".contains(c));
        if let Some((_, after)) = rest.strip_prefix("/*").and_then(|open| open.split_once("*/")) {
            rest = after;
            continue;
        }
        let Some(first) = rest.chars().next() else {
            tokens.push(Token { kind: Kind::EndOfFile, text: "", at: text.trim_end().len() });
            return tokens;
        };
        let (kind, length) = token(first, rest);
        tokens.push(Token { kind, text: &rest[..length], at: text.len() - rest.len() });
        rest = &rest[length..];
    }
}

fn token(first: char, text: &str) -> (Kind, usize) {
    let span = |from: usize, wanted: fn(&u8) -> bool| {
        from + text.bytes().skip(from).take_while(wanted).count()
    };
    match first {
        'a'..='z' | 'A'..='Z' => (Kind::Word, span(0, |b| b.is_ascii_alphanumeric() || *b == b'_')),
        '0'..='9' => {
            let whole = span(0, u8::is_ascii_digit);
            match text.as_bytes()[whole..] {
                [b'.', b'0'..=b'9', ..] => (Kind::Number, span(whole + 1, u8::is_ascii_digit)),
                _ => (Kind::Number, whole),
            }
        }
        '"' => string(text),
        '{' if text.starts_with("{`") => match text[2..].find('`').map(|end| end + 2) {
            Some(end) if text[end..].starts_with("`}") => (Kind::Text, end + 2),
            _ => (Kind::Unclosed, 2),
        },
        '/' if text.starts_with("/*") => (Kind::Unclosed, text.len()),
        '/' if text.starts_with("//") => (Kind::LineComment, span(0, |b| *b != b'\n')),
        _ => {
            if let Some(symbol) = SYMBOLS.split(' ').find(|symbol| text.starts_with(symbol)) {
                return (Kind::Symbol(symbol), symbol.len());
            }
            let spelling = OTHER_SPELLINGS.iter().find(|(character, _)| *character == first);
            (spelling.map_or(Kind::Stray, |(_, symbol)| Kind::Symbol(symbol)), first.len_utf8())
        }
    }
}

fn string(text: &str) -> (Kind, usize) {
    let mut quotes = text.match_indices('"').skip(1).map(|(offset, _)| offset);
    let Some(end) = quotes.find(|offset| !text[..*offset].ends_with('\\')) else {
        return (Kind::Unclosed, text.len());
    };
    // A quote that opens the next entry's name closes nothing: that entry is still to be read.
    match text[..end].rsplit_once('\n') {
        Some((before, line)) if ENTRY_KINDS.contains(&line.trim()) => {
            (Kind::Unclosed, before.len())
        }
        _ => (Kind::Text, end + 1),
    }
}
