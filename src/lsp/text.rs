//! A document's text, and the three ways to name a place in it: a byte offset, the protocol's
//! position, and a reader's line and column, which count characters from 1.

use super::protocol::{Change, Position, Range};

#[derive(Clone)]
pub struct Text {
    text: String,
    line_starts: Vec<usize>,
}

impl Text {
    pub fn new(text: String) -> Text {
        let bytes = text.as_bytes();
        let ends_line = |at: &usize| match bytes[*at] {
            b'\r' => bytes.get(at + 1) != Some(&b'\n'),
            byte => byte == b'\n',
        };
        let starts = (0..bytes.len()).filter(ends_line).map(|at| at + 1);
        Text { line_starts: std::iter::once(0).chain(starts).collect(), text }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    pub fn changed(&self, change: Change) -> Text {
        let Some(Range { start, end }) = change.range else { return Text::new(change.text) };
        let (start, end) = (self.offset(start), self.offset(end));
        Text::new([&self.text[..start], &change.text, &self.text[end.max(start)..]].concat())
    }

    fn start_of(&self, line: usize) -> usize {
        self.line_starts.get(line).copied().unwrap_or(self.text.len())
    }

    /// Without its ending. Counted from 0.
    fn line(&self, line: usize) -> &str {
        let whole = &self.text[self.start_of(line)..self.start_of(line.saturating_add(1))];
        whole.trim_end_matches(['\r', '\n'])
    }

    /// The lines from `first` to `last`, counted from 1.
    pub fn lines(&self, first: usize, last: usize) -> &str {
        &self.text[self.start_of(first.saturating_sub(1))..self.start_of(last.max(first))]
    }

    /// A position past the end of its line means that end.
    fn offset(&self, position: Position) -> usize {
        let (line, mut units) = (self.line(position.line), 0);
        let within = line.char_indices().find(|(_, character)| {
            units += character.len_utf16();
            units > position.character
        });
        self.start_of(position.line) + within.map_or(line.len(), |(at, _)| at)
    }

    pub fn position(&self, line: usize, column: usize) -> Position {
        let line = line.saturating_sub(1).min(self.line_starts.len() - 1);
        let before = self.line(line).chars().take(column.saturating_sub(1));
        Position { line, character: before.map(char::len_utf16).sum() }
    }

    pub fn column(&self, position: Position) -> usize {
        self.text[self.start_of(position.line)..self.offset(position)].chars().count() + 1
    }

    /// The name that a position is in, or just after.
    pub fn word_at(&self, position: Position) -> (&str, Range) {
        let (line, is_part) =
            (self.line(position.line), |c: char| c.is_ascii_alphanumeric() || c == '_');
        let at = self.offset(position) - self.start_of(position.line);
        let start = line[..at].trim_end_matches(is_part).len();
        let end = line.len() - line[at..].trim_start_matches(is_part).len();
        let place = |at| Position { character: line[..at].encode_utf16().count(), ..position };
        (&line[start..end], Range { start: place(start), end: place(end) })
    }

    /// What stands between the quotes around a position.
    pub fn quoted_at(&self, position: Position) -> Option<&str> {
        let line = self.line(position.line);
        let at = self.offset(position) - self.start_of(position.line);
        let quotes = line[..at].matches('"').count();
        line.split('"').nth(quotes).filter(|_| quotes % 2 == 1)
    }

    /// The name or the one character that starts at a line and a column.
    pub fn token(&self, line: usize, column: usize) -> Range {
        let start = self.position(line, column);
        let end = match self.word_at(start).1.end {
            end if end.character > start.character => end,
            _ => self.position(line, column + 1),
        };
        Range { start, end }
    }

    /// A line without its indentation. Counted from 1.
    pub fn whole_line(&self, line: usize) -> Range {
        let indent = self.line(line.saturating_sub(1)).chars().take_while(|c| c.is_whitespace());
        Range {
            start: self.position(line, indent.count() + 1),
            end: self.position(line, usize::MAX),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(line: usize, character: usize) -> Position {
        Position { line, character }
    }

    #[test]
    fn places_count_utf16_units_and_every_kind_of_line_ending() {
        let text = Text::new("a\r\n\u{1f680}\u{e9} x_1+\"b c\"\rz\n".into());
        assert_eq!((text.position(2, 3), text.column(at(1, 3))), (at(1, 3), 3));
        assert_eq!(text.word_at(at(1, 7)), ("x_1", Range { start: at(1, 4), end: at(1, 7) }));
        assert_eq!([text.quoted_at(at(1, 10)), text.quoted_at(at(1, 5))], [Some("b c"), None]);
        assert_eq!(text.token(2, 7), Range { start: at(1, 7), end: at(1, 8) });
        assert_eq!(text.word_at(at(9, 9)).0, "");
        for (start, end, expected) in [
            (at(0, 5), at(1, 2), "a!\u{e9} x_1+\"b c\"\rz\n"),
            (at(1, 1), at(2, 0), "a\r\n!z\n"),
            (at(7, 0), at(0, 0), "a\r\n\u{1f680}\u{e9} x_1+\"b c\"\rz\n!"),
        ] {
            let change = Change { range: Some(Range { start, end }), text: "!".into() };
            assert_eq!(text.changed(change).as_str(), expected);
        }
    }
}
