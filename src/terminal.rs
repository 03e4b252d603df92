//! Standard output and standard error. No text from a file can move the cursor or hide other text.

use dlcert_exporter::text::{is_deceptive, visible};
use serde::Serialize;
use std::fmt::Display;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::sync::OnceLock;

static OUTPUT_ERROR: OnceLock<io::Error> = OnceLock::new();

/// Prints a result. If nobody reads it, the command still finishes and keeps its exit code.
pub fn say(text: impl Display) {
    write_line(&visible_lines(&text.to_string()));
}

/// Prints one object on one line.
pub fn say_json(object: &impl Serialize) {
    let json = serde_json::to_string(object).expect("results have only text keys");
    let mut line = String::with_capacity(json.len());
    for character in json.chars() {
        if is_deceptive(character) {
            let units = character.encode_utf16(&mut [0; 2]).to_vec();
            line.extend(units.iter().map(|unit| format!("\\u{unit:04x}")));
        } else {
            line.push(character);
        }
    }
    write_line(&line);
}

/// Prints progress or a diagnostic.
pub fn note(text: impl Display) {
    // There is nowhere left to report that standard error is closed.
    let _ = writeln!(io::stderr(), "{}", visible_lines(&text.to_string()));
}

/// Prints an error. A model's diagnostic brings its own label.
pub fn note_error(message: &str) {
    let is_labelled = message.lines().next().is_some_and(|line| line.contains(": error: "));
    note(format!("{}{message}", if is_labelled { "" } else { "error: " }));
}

/// Repeats a result as a diagnostic, unless a person can already see it.
pub fn draw_attention(text: impl Display) {
    if !io::stdout().is_terminal() {
        note(text);
    }
}

/// Whether printing more results is of no use.
pub fn output_closed() -> bool {
    OUTPUT_ERROR.get().is_some()
}

/// Why results were lost, unless their reader has simply stopped listening.
pub fn output_error() -> Option<&'static io::Error> {
    OUTPUT_ERROR.get().filter(|error| error.kind() != ErrorKind::BrokenPipe)
}

/// Every line of the text, moved to the right so that none can pass for a verdict.
pub fn indented(text: &str) -> String {
    text.lines().map(|line| format!("  {line}")).collect::<Vec<_>>().join("\n")
}

/// The text with every deceptive character spelt out, but for the ends of its lines.
pub fn visible_lines(text: &str) -> String {
    text.split('\n').map(visible).collect::<Vec<_>>().join("\n")
}

fn write_line(line: &str) {
    if OUTPUT_ERROR.get().is_none()
        && let Err(error) = writeln!(io::stdout(), "{line}")
    {
        OUTPUT_ERROR.get_or_init(|| error);
    }
}
