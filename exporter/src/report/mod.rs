//! The report: one HTML page that needs no script and no other file.

mod portrait;
mod proof;
mod trace;
mod typeset;

use crate::dossier::{Dossier, Finding, obstacle};
use crate::needs::unneeded_assumptions;
use crate::shape::formula_of;
use crate::text::{as_written, falsity, reduction, visible};
use crate::vacuity::{CheckResult, Standing, Vacuity};
use crate::{RELEASE, Target, outline};
use dlcert_algebra::rebuild::Rebuild;
use dlcert_formats::Entry;
use dlcheck::certificate::{Certificate, Statement};
use dlcheck::record::Field;
use minijinja::{Environment, HtmlEscape, Output, State, Value, context};
use serde::Serialize;

/// More invariants than this are left to the outline.
const MOST_INVARIANTS: usize = 60;
/// In nodes of the syntax tree.
const LARGEST_INVARIANT: u64 = 5_000;
const LARGEST_STATEMENT: u64 = 50_000;
/// In bytes.
const LONGEST_FOLDED: usize = 200_000;
/// How much text of proofs goes on the page: in all, and the bounds for each one.
const PROOF_BYTES: usize = 4_000_000;
const BYTES_OF_ONE_PROOF: (usize, usize) = (10_000, 600_000);

#[derive(Serialize)]
struct ModelView {
    name: String,
    hash: String,
    declarations: Vec<trace::Commented>,
}

#[derive(Serialize)]
struct EntryView {
    name: String,
    /// The position of its model.
    model: usize,
    line: usize,
    title: Option<String>,
    metadata: Vec<(&'static str, String)>,
    declarations: Vec<trace::Commented>,
    /// The positions of the entries that its proof uses.
    lemmas: Vec<usize>,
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
    folded: Option<FoldedView>,
    logic: &'static str,
    hash: String,
}

/// The statement as the certificate writes it.
#[derive(Serialize)]
struct FoldedView {
    statement: Value,
    definitions: Vec<Value>,
    printed: String,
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
    checks: Vec<CheckResult>,
    /// Whether one of them is refuted.
    is_empty: bool,
    unneeded: Vec<Value>,
    warning: Option<&'static str>,
    invariants: Vec<(&'static str, Value)>,
    more_invariants: usize,
    portrait: Option<portrait::Portrait>,
    run: Option<portrait::RunPlot>,
    proof: proof::ProofView,
}

/// The page. The same dossier always gives the same text.
pub fn report(dossier: &Dossier) -> String {
    let share = PROOF_BYTES / dossier.entries().count().max(1);
    let proof_bytes = share.clamp(BYTES_OF_ONE_PROOF.0, BYTES_OF_ONE_PROOF.1);
    let traced = dossier.entries().zip(&dossier.places).zip(dossier.lemmas_used());
    let entries: Vec<EntryView> = traced
        .map(|(((entry, finding), (model, _)), lemmas)| {
            entry_view(entry, finding, *model, lemmas, proof_bytes)
        })
        .collect();
    let models: Vec<ModelView> = (dossier.models.iter())
        .map(|(source, archive)| ModelView {
            name: visible(source.file_name()),
            hash: source.hash().to_string(),
            declarations: trace::commented(&archive.declarations),
        })
        .collect();
    let page = context! {
        release => RELEASE,
        models,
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
    templates.set_formatter(escape);
    templates.add_template("page.html", include_str!("page.html"))?;
    templates.add_template("contents.html", include_str!("contents.html"))?;
    templates.add_template("entry.html", include_str!("entry.html"))?;
    templates.add_template("portrait.html", include_str!("portrait/portrait.html"))?;
    templates.add_template("run.html", include_str!("portrait/run.html"))?;
    templates.get_template("page.html")?.render(page)
}

/// Escapes every value that is not marked safe. Unlike the engine, it leaves `/` alone, so that a
/// search of the file finds a path or a link.
fn escape(out: &mut Output, _: &State, value: &Value) -> Result<(), minijinja::Error> {
    let text = value.to_string();
    let escaped =
        if value.is_safe() { text } else { HtmlEscape(&text).to_string().replace("&#x2f;", "/") };
    Ok(out.write_str(&escaped)?)
}

fn entry_view(
    entry: &Entry,
    finding: Option<&Finding>,
    model: usize,
    lemmas: Vec<usize>,
    proof_bytes: usize,
) -> EntryView {
    let statement = entry.problem.as_ref().ok().map(|problem| {
        let statement = &problem.statement;
        let (logic, hash) = (statement.logic(), statement.hash().to_string());
        let printed = printed(statement);
        let folded = finding.and_then(|it| folded_view(it.verified().certificate()));
        StatementView {
            typeset: printed.as_deref().map(typeset::block),
            printed,
            folded,
            logic,
            hash,
        }
    });
    let definitions = entry.definitions.iter().map(|definition| typeset::source(&definition.text));
    EntryView {
        name: visible(&entry.name),
        model,
        line: entry.start_line,
        title: trace::title(entry),
        metadata: trace::metadata(entry),
        declarations: trace::commented(&entry.declarations),
        lemmas,
        verdict: finding.map_or("no certificate", Finding::verdict),
        obstacle: obstacle(entry).as_deref().map(visible),
        statement,
        definitions: definitions.collect(),
        finding: finding.map(|finding| finding_view(finding, proof_bytes)),
    }
}

fn folded_view(certificate: &Certificate) -> Option<FoldedView> {
    let folded = certificate.folded.as_ref()?;
    let printed = as_written(certificate).join("\n");
    (printed.len() <= LONGEST_FOLDED).then(|| FoldedView {
        statement: typeset::block(&folded.statement.to_string()),
        definitions: folded.definitions.iter().map(|it| typeset::block(&it.to_string())).collect(),
        printed,
    })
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

fn finding_view(finding: &Finding, proof_bytes: usize) -> FindingView {
    let (verified, vacuity) = (finding.verified(), finding.vacuity());
    let (invariants, checks) = (outline::invariants(verified), finding.checks());
    let mut folding = outline::Folding::of(verified.certificate());
    let small = invariants.iter().filter(|(_, formula)| formula.extent().size <= LARGEST_INVARIANT);
    let shown: Vec<_> = (small.take(MOST_INVARIANTS))
        .map(|(kind, formula)| (*kind, typeset::inline(&folding.formula(formula).to_string())))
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
        is_empty: checks.iter().any(|check| check.status == Standing::Refuted),
        checks,
        unneeded: (unneeded_assumptions(verified.certificate()).iter())
            .map(|assumed| typeset::inline(&outline::node(&folding.formula(assumed))))
            .collect(),
        more_invariants: invariants.len() - shown.len(),
        invariants: shown,
        portrait: portrait::portrait(&verified.certificate().statement, drawn.collect(), state),
        run: (!finding.is_proof())
            .then(|| portrait::run_plot(verified.certificate(), state))
            .flatten(),
        proof: proof::proof_view(verified, proof_bytes),
    }
}
