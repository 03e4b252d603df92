//! Breaks a printed statement into indented lines. It changes white space and nothing else.

/// Where a line may end, from the loosest operator to the tightest.
const BREAKS: [&str; 7] = [" <-> ", " -> ", " ++ ", "; ", " | ", " & ", ", "];
/// Deeper parts stay on one line, which keeps the work linear in the text.
const DEEPEST: usize = 24;

/// The text as lines of about `width` characters, each with its depth of indentation.
pub(crate) fn lines(text: &str, width: usize) -> Vec<(usize, &str)> {
    let mut layout = Layout { width, lines: Vec::new() };
    layout.place(text, 0, 0);
    layout.lines
}

struct Layout<'a> {
    width: usize,
    lines: Vec<(usize, &'a str)>,
}

impl<'a> Layout<'a> {
    fn place(&mut self, text: &'a str, indent: usize, depth: usize) {
        let text = text.trim();
        let room = self.width.saturating_sub(2 * indent).max(self.width / 3);
        if text.is_empty() {
            return;
        }
        if text.len() <= room || depth > DEEPEST {
            return self.lines.push((indent, text));
        }
        let outer = Outer::of(text);
        if let Some(ends) = outer.breaks(text) {
            let (mut start, mut last) = (0, 0);
            for end in ends.into_iter().chain([text.len()]) {
                if end - start > room && last > start {
                    self.place(&text[start..last], indent, depth + 1);
                    start = last;
                }
                last = end;
            }
            self.place(&text[start..], indent, depth + 1);
        } else if let Some((open, close)) = outer.longest_group {
            let (open, close) = innermost(text, open, close);
            self.place(&text[..=open], indent, depth + 1);
            self.place(&text[open + 1..close], indent + 1, depth + 1);
            self.place(&text[close..], indent, depth + 1);
        } else {
            self.lines.push((indent, text));
        }
    }
}

/// Skips a group that holds only another, so that `[{` and `}*]` each take one line.
fn innermost(text: &str, open: usize, close: usize) -> (usize, usize) {
    let inner = &text[open + 1..close];
    match Outer::of(inner).longest_group {
        Some((0, end)) if ["", "*", "^@"].contains(&&inner[end + 1..]) => {
            (open + 1, open + 1 + end)
        }
        _ => (open, close),
    }
}

/// What a text shows outside its brackets. A bracket whose partner is elsewhere does not count.
#[derive(Default)]
struct Outer {
    spaces: Vec<usize>,
    /// The brackets of the longest group that is more than a term.
    longest_group: Option<(usize, usize)>,
}

impl Outer {
    fn of(text: &str) -> Outer {
        let (mut outer, mut depth, mut open) = (Outer::default(), 0usize, 0);
        let bytes = text.as_bytes();
        for (position, byte) in bytes.iter().enumerate() {
            // A diamond's brackets touch its program, and a comparison has spaces around it.
            let (before, after) = (bytes.get(position.wrapping_sub(1)), bytes.get(position + 1));
            let opens = *byte == b'<' && !matches!(after, Some(b' ' | b'=' | b'-'));
            let closes = *byte == b'>' && !matches!(before, Some(b' ' | b'-'));
            if opens || b"([{".contains(byte) {
                open = if depth == 0 { position } else { open };
                depth += 1;
            } else if (closes || b")]}".contains(byte)) && depth > 0 {
                depth -= 1;
                let is_longest = outer.longest_group.is_none_or(|(a, b)| position - open > b - a);
                if depth == 0 && is_longest && text[open..position].contains([';', '=', '<', '>']) {
                    outer.longest_group = Some((open, position));
                }
            } else if *byte == b' ' && depth == 0 {
                outer.spaces.push(position);
            }
        }
        outer
    }

    /// The positions after each occurrence of the loosest operator.
    fn breaks(&self, text: &str) -> Option<Vec<usize>> {
        BREAKS.iter().find_map(|operator| {
            let ends_here = |end: &usize| match *operator {
                "; " => ["; ", "} ", "}* ", "}^@ "].iter().any(|mark| text[..*end].ends_with(mark)),
                _ => text[..*end].ends_with(operator),
            };
            let ends: Vec<usize> = self.spaces.iter().map(|at| at + 1).filter(ends_here).collect();
            (!ends.is_empty()).then_some(ends)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::lines;

    #[test]
    fn lines_end_at_the_loosest_operators() {
        let text = "v >= 0 & b > 0 -> [{{a:=-b; ++ ?v < 1; a:=A;} {x'=v, v'=a & v >= 0}}*]x <= m";
        let expected = [
            (0, "v >= 0 & b > 0 ->"),
            (0, "[{"),
            (1, "{a:=-b; ++ ?v < 1; a:=A;}"),
            (1, "{x'=v, v'=a & v >= 0}"),
            (0, "}*]x <= m"),
        ];
        assert_eq!(lines(text, 40), expected);
        assert_eq!(lines(text, 100), [(0, text)]);
    }

    #[test]
    fn only_white_space_changes() {
        let mut random = fastrand::Rng::with_seed(1);
        let words = ["(", ")", "[", "]", "{", "}", "<", ">", " -> ", " & ", "; ", "x", " >= ", "é"];
        for _ in 0..300 {
            let text: String = (0..60).map(|_| words[random.usize(..words.len())]).collect();
            let joined: String = lines(&text, 12).into_iter().map(|(_, line)| line).collect();
            assert_eq!(joined.replace(' ', ""), text.replace(' ', ""));
        }
    }
}
