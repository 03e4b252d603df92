//! Results as JUnit XML: a suite for each model, and a case for each entry.

use dlcert_exporter::text::visible;
use minijinja::{Environment, context};
use serde::Serialize;

#[derive(Serialize)]
pub struct Case {
    model: String,
    name: String,
    seconds: f64,
    /// `failure`, `error`, or nothing for a case that passes.
    element: &'static str,
    status: &'static str,
    summary: String,
    details: String,
}

impl Case {
    /// The first line of `details` is the message of a case that does not pass.
    pub fn new(model: &str, name: &str, seconds: f64, status: &'static str, details: &str) -> Case {
        // XML has no way to hold most control characters.
        let lines: Vec<String> = details.lines().map(visible).collect();
        Case {
            model: visible(model),
            name: visible(name),
            seconds,
            element: match status {
                "proved" => "",
                "error" => "error",
                _ => "failure",
            },
            status,
            summary: lines.first().cloned().unwrap_or_default(),
            details: lines.join("\n"),
        }
    }
}

pub fn report(cases: &[Case]) -> String {
    let suites: Vec<&[Case]> = cases.chunk_by(|a, b| a.model == b.model).collect();
    let mut templates = Environment::new();
    templates.set_trim_blocks(true);
    templates.set_keep_trailing_newline(true);
    // The name ends in .xml, which makes the engine escape every value.
    templates
        .render_named_str("junit.xml", include_str!("junit.xml"), context! { cases, suites })
        .expect("the template fits the cases")
}
