//! Breaks nested text over lines where it does not fit on one.

const LINE_WIDTH: usize = 100;

/// Parts with a separator between them and text around them. Either all are on one line, or each
/// starts its own.
pub(crate) struct Block {
    open: String,
    parts: Vec<Block>,
    separator: &'static str,
    close: &'static str,
    width: usize,
}

/// An Isabelle symbol such as `\<and>` is shown in one column.
fn columns(text: &str) -> usize {
    let hidden = text.split("\\<").skip(1).filter_map(|rest| rest.find('>'));
    text.len() - hidden.map(|length| length + 2).sum::<usize>()
}

impl Block {
    pub(crate) fn text(text: impl Into<String>) -> Block {
        Block::new(text, Vec::new(), "", "")
    }

    pub(crate) fn new(
        open: impl Into<String>,
        parts: Vec<Block>,
        separator: &'static str,
        close: &'static str,
    ) -> Block {
        let open = open.into();
        let inner: usize = parts.iter().map(|part| part.width + columns(separator) + 1).sum();
        let width = columns(&open) + inner.saturating_sub(columns(separator) + 1) + columns(close);
        Block { open, parts, separator, close, width }
    }

    pub(crate) fn joined(parts: Vec<Block>, separator: &'static str) -> Block {
        Block::new("", parts, separator, "")
    }

    pub(crate) fn within(self, open: impl Into<String>, close: &'static str) -> Block {
        Block::new(open, vec![self], "", close)
    }

    /// The text, for a first line that starts at `column`.
    pub(crate) fn render(&self, column: usize) -> String {
        let inner = column + columns(&self.open);
        let fits = column + self.width <= LINE_WIDTH;
        let gap = if fits { " ".into() } else { format!("\n{:1$}", "", inner.min(LINE_WIDTH / 2)) };
        let parts: Vec<String> = self.parts.iter().map(|part| part.render(inner)).collect();
        format!("{}{}{}", self.open, parts.join(&format!("{}{gap}", self.separator)), self.close)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_does_not_fit_is_broken() {
        let pair = || Block::new("[", vec![Block::text("a"), Block::text("b")], ";", "]");
        let block = Block::new("(", vec![pair(), pair()], " +", ")");
        assert_eq!(block.render(83), "([a; b] + [a; b])");
        assert_eq!(block.render(84), format!("([a; b] +\n{:50}[a; b])", ""));
    }
}
