//! The report: one HTML page that needs no script and no other file.

mod portrait;
mod proof;
mod typeset;

use crate::dossier::{Dossier, Finding, obstacle};
use crate::shape::formula_of;
use crate::text::{falsity, reduction, visible};
use crate::vacuity::Vacuity;
use crate::{RELEASE, Target, outline};
use dlcert_formats::Entry;
use dlcheck::certificate::Statement;
use dlcheck::record::Field;
use minijinja::{Environment, Value, context};
use serde::Serialize;

/// More invariants than this are left to the outline.
const MOST_INVARIANTS: usize = 60;
/// In nodes of the syntax tree.
const LARGEST_INVARIANT: u64 = 5_000;
const LARGEST_STATEMENT: u64 = 50_000;

#[derive(Serialize)]
struct EntryView {
    name: String,
    verdict: &'static str,
    obstacle: Option<String>,
    statement: Option<StatementView>,
    definitions: Vec<Value>,
    finding: Option<FindingView>,
}

#[derive(Serialize)]
struct StatementView {
    typeset: Option<Value>,
    printed: Option<String>,
    logic: &'static str,
    hash: String,
}

#[derive(Serialize)]
struct FindingView {
    hash: String,
    steps: usize,
    is_reduced: bool,
    /// What the steps prove, if it is not the statement.
    obligation: Option<Value>,
    gaps: Vec<String>,
    falsity: Option<String>,
    vacuity: Option<String>,
    warning: Option<&'static str>,
    invariants: Vec<(&'static str, Value)>,
    more_invariants: usize,
    portrait: Option<portrait::Portrait>,
    proof: proof::ProofView,
}

/// The page. The same dossier always gives the same text.
pub fn report(dossier: &Dossier) -> String {
    let entries: Vec<EntryView> = dossier.entries().map(entry_view).collect();
    let page = context! {
        release => RELEASE,
        model => visible(dossier.source().file_name()),
        model_hash => dossier.source().hash().to_string(),
        style => Value::from_safe_string(include_str!("style.css").into()),
        entries,
    };
    render(page).expect("the templates fit the views")
}

fn render(page: Value) -> Result<String, minijinja::Error> {
    let mut templates = Environment::new();
    templates.set_trim_blocks(true);
    templates.set_lstrip_blocks(true);
    templates.set_undefined_behavior(minijinja::UndefinedBehavior::Strict);
    // The names end in .html, which makes the engine escape every value that is not marked safe.
    templates.add_template("page.html", include_str!("page.html"))?;
    templates.add_template("entry.html", include_str!("entry.html"))?;
    templates.add_template("portrait.html", include_str!("portrait/portrait.html"))?;
    templates.get_template("page.html")?.render(page)
}

fn entry_view((entry, finding): (&Entry, Option<&Finding>)) -> EntryView {
    let statement = entry.problem.as_ref().ok().map(|problem| {
        let statement = &problem.statement;
        let (logic, hash) = (statement.logic(), statement.hash().to_string());
        let printed = printed(statement);
        StatementView { typeset: printed.as_deref().map(typeset::block), printed, logic, hash }
    });
    let definitions = entry.definitions.iter().map(|definition| typeset::source(&definition.text));
    EntryView {
        name: visible(&entry.name),
        verdict: finding.map_or("no certificate", Finding::verdict),
        obstacle: obstacle(entry).as_deref().map(visible),
        statement,
        definitions: definitions.collect(),
        finding: finding.map(finding_view),
    }
}

/// A few definitions can stand for more text than a page can hold.
fn printed(statement: &Statement) -> Option<String> {
    let extent = match formula_of(statement) {
        Field::Formula(node) => node.extent(),
        Field::Tree(node) => node.extent(),
        _ => return None,
    };
    (extent.size <= LARGEST_STATEMENT).then(|| statement.to_string())
}

fn finding_view(finding: &Finding) -> FindingView {
    let (verified, vacuity) = (finding.verified(), finding.vacuity());
    let invariants = outline::invariants(verified);
    let small = invariants.iter().filter(|(_, formula)| formula.extent().size <= LARGEST_INVARIANT);
    let shown: Vec<_> = (small.take(MOST_INVARIANTS))
        .map(|(kind, formula)| (*kind, typeset::inline(&formula.to_string())))
        .collect();
    let state = match &vacuity {
        Some(Vacuity::Satisfied(values)) => values,
        _ => verified.counterexample(),
    };
    // The outermost loop invariant covers every mode, while the ODE invariants under it may not.
    let of_loop = invariants.iter().position(|(kind, _)| *kind == outline::LOOP_INVARIANT);
    let drawn = of_loop.map_or(&invariants[..], |position| &invariants[position..=position]);
    let drawn = drawn.iter().map(|(_, formula)| *formula).filter(|_| finding.is_proof());
    FindingView {
        hash: verified.certificate().hash.to_string(),
        steps: verified.certificate().steps.len(),
        is_reduced: reduction(verified).is_some(),
        obligation: (reduction(verified)
            .and_then(|_| printed(&Statement::Dl(verified.obligation().clone()))))
        .map(|text| typeset::block(&text)),
        gaps: Target::ALL.iter().filter_map(|target| target.gap(verified)).collect(),
        falsity: (!finding.is_proof()).then(|| falsity(verified)),
        vacuity: vacuity.as_ref().map(Vacuity::to_string),
        warning: vacuity.as_ref().filter(|vacuity| vacuity.is_warning()).map(Vacuity::word),
        more_invariants: invariants.len() - shown.len(),
        invariants: shown,
        portrait: portrait::portrait(&verified.certificate().statement, drawn.collect(), state),
        proof: proof::proof_view(verified),
    }
}
