//! Where two statements differ.

use similar::{Algorithm, DiffOp, capture_diff_slices, group_diff_ops};
use std::ops::Range;

/// How many unchanged words stand on each side of a change.
const CONTEXT: usize = 8;
const MOST_CHANGES: usize = 8;
/// In words. A longer passage loses its middle.
const LONGEST_PASSAGE: usize = 120;
/// Comparing takes quadratic time at worst, so a longer stretch counts as one change.
const LONGEST_COMPARED: usize = 4_000;

/// For each change, a line with `-` from the old text and a line with `+` from the new.
pub fn difference(old: &str, new: &str) -> String {
    let [old, new] = [old, new].map(|text| text.split(' ').collect::<Vec<_>>());
    let changes = changes(&old, &new);
    let mut lines = Vec::new();
    for (before, after) in changes.iter().take(MOST_CHANGES) {
        lines.push(format!("- {}", passage(&old, before)));
        lines.push(format!("+ {}", passage(&new, after)));
    }
    if changes.len() > MOST_CHANGES {
        lines.push(format!("and {} more changes", changes.len() - MOST_CHANGES));
    }
    lines.join("\n")
}

fn changes(old: &[&str], new: &[&str]) -> Vec<(Range<usize>, Range<usize>)> {
    let start = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let ends = old[start..].iter().rev().zip(new[start..].iter().rev());
    let end = ends.take_while(|(a, b)| a == b).count();
    if old.len().max(new.len()) - start - end > LONGEST_COMPARED {
        let around = |words: &[&str]| {
            start.saturating_sub(CONTEXT)..words.len() - end.saturating_sub(CONTEXT)
        };
        return vec![(around(old), around(new))];
    }
    let span = |group: &[DiffOp], side: fn(&DiffOp) -> Range<usize>| {
        side(&group[0]).start..side(&group[group.len() - 1]).end
    };
    let groups = group_diff_ops(capture_diff_slices(Algorithm::Myers, old, new), CONTEXT);
    groups.iter().map(|g| (span(g, DiffOp::old_range), span(g, DiffOp::new_range))).collect()
}

fn passage(words: &[&str], range: &Range<usize>) -> String {
    let mut shown = words[range.clone()].to_vec();
    if shown.len() > LONGEST_PASSAGE {
        shown.splice(LONGEST_PASSAGE / 2..shown.len() - LONGEST_PASSAGE / 2, ["..."]);
    }
    let before = if range.start > 0 { "... " } else { "" };
    format!("{before}{}{}", shown.join(" "), if range.end < words.len() { " ..." } else { "" })
}

#[cfg(test)]
mod tests {
    use super::difference;

    fn counting(changed: impl Fn(usize) -> bool, length: usize) -> String {
        let word = |n| if changed(n) { "x".into() } else { n.to_string() };
        (0..length).map(word).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn each_change_comes_with_its_surroundings() {
        assert_eq!(difference("x > 1", "x > 1"), "");
        assert_eq!(difference("x > 1", "x > 1 & y = 0"), "- x > 1\n+ x > 1 & y = 0");
        assert_eq!(
            difference(&counting(|_| false, 40), &counting(|n| n == 1 || n == 39, 40)),
            "- 0 1 2 3 4 5 6 7 8 9 ...\n+ 0 x 2 3 4 5 6 7 8 9 ...\n\
             - ... 31 32 33 34 35 36 37 38 39\n+ ... 31 32 33 34 35 36 37 38 x"
        );
    }

    #[test]
    fn a_difference_is_short_however_much_has_changed() {
        let many = difference(&counting(|_| false, 1000), &counting(|n| n % 50 == 0, 1000));
        assert!(many.ends_with("and 12 more changes"));
        let all = difference(&counting(|_| false, 100_000), &counting(|_| true, 100_000));
        assert!(all.len() < 1_500 && all.starts_with("- 0 1 2"));
    }
}
