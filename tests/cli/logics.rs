//! The relatives of dL, from the manual's examples and the corpus's false twins.

use crate::support::{Sandbox, dlcheck, names_in, project};

const GROUPS: [&str; 5] = ["dal", "dtl", "pdtl", "qdl", "sdl"];

fn archive(problems: &[&str]) -> String {
    let entry = |(n, text)| format!("ArchiveEntry \"e{n}\"\nProblem {text} End.\nEnd.\n");
    problems.iter().enumerate().map(entry).collect()
}

fn models(is_false: bool) -> Vec<String> {
    let files = GROUPS.iter().flat_map(|group| {
        let folder = project(&format!("corpus/{group}"));
        names_in(&folder).into_iter().map(move |name| format!("{folder}/{name}"))
    });
    files
        .filter(|file| file.ends_with(".kyx") && file.ends_with("-false.kyx") == is_false)
        .collect()
}

#[test]
fn the_manuals_examples_are_proved_in_their_logics() {
    let page = std::fs::read_to_string(project("docs/logics.md")).unwrap();
    let blocks = page.split("```kyx\n").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    let blocks: Vec<&str> = blocks.collect();
    assert_eq!(blocks.len(), GROUPS.len());
    for (block, logic) in blocks.iter().zip(["DAL", "dTL", "PdTL", "QdL", "SdL"]) {
        let sandbox = Sandbox::new();
        sandbox.write("m.kyx", archive(&block.lines().collect::<Vec<_>>()));
        sandbox.dlcert("prove m.kyx -o out").exits(0);
        let logics = sandbox.dlcert("check out --model m.kyx --json").exits(0).column("logic");
        assert_eq!(logics, vec![logic; block.lines().count()]);
        if let Some(dlcheck) = dlcheck() {
            sandbox.run(&dlcheck, "out").exits(0).says(&format!("logic: {logic}\n"));
        }
    }
}

#[test]
fn no_false_twin_is_proved() {
    for model in models(true) {
        let ran = Sandbox::new().dlcert_with("prove --json --timeout 1 -o out", &[&model]).exits(1);
        let statuses = ran.column("status");
        assert!(!statuses.is_empty(), "{model}");
        assert!(statuses.iter().all(|it| it == "refuted" || it == "unknown"), "{}", ran.stdout);
    }
}

#[test]
fn every_true_entry_has_its_certificate() {
    for model in models(false) {
        let entries = Sandbox::new().dlcert_with("list --json", &[&model]).exits(0).rows().len();
        assert_eq!(names_in(model.trim_end_matches(".kyx")).len(), entries, "{model}");
    }
}

#[test]
fn a_printed_statement_reads_back_as_itself() {
    for model in [models(false), models(true)].concat() {
        let archive =
            dlcert_formats::read_archive(&model, &std::fs::read(&model).unwrap()).unwrap();
        for statement in archive.entries.into_iter().map(|it| it.problem.unwrap().statement) {
            let again = dlcert_formats::parse_problem(&statement.to_string()).unwrap();
            assert!(again.statement == statement, "{statement}");
        }
    }
}

#[test]
#[rustfmt::skip]
fn what_is_outside_the_fragments_is_named() {
    let rows = [
        (r"[\forall i:C x:=a(i), a(i):=1;]x>0", "unsupported", "a real variable among the places"),
        (r"[{\forall i:C x(i)'=x(l(i))}]true", "unsupported", "reads its own objects"),
        (r"\forall i:C x(i)>y_1", "unsupported", "no name holds _"),
        (r"\values l:C [\forall i:C l(i):=1;]true", "unsupported", "keeps the sort of its values"),
        (r"[\forall i, j, k, m, n:C x(i):=1;]true", "error", "at most 4 variables"),
        (r"[{(x'=1) | (y'=1)}]true", "error", "the same primed variables"),
        (r"[{(x'=1) | (x:=1)}]true", "error", "flows or jumps"),
        (r"[{x'=1}]\almostalways{y} x<y", "unsupported", "every variable that the program writes"),
        (r"\Pr(<x:=f(x);>x >= 1) <= 1", "unsupported", "no undefined symbol"),
        (r"\Pr(<x:=\uniform;>x > 1) <= 1", "unsupported", "an event other than"),
        (r"\Pr(<{dx = abs(x) dW}>x >= 1) <= 1", "unsupported", "not smooth"),
        (r"\Pr(<{dx = dW}><x:=\uniform;>x >= 1) <= 1", "unsupported", "a modality after a stochastic flow"),
        (r"c*\sup(<x:=1;>x) <= 1", "unsupported", "not a positive number"),
        (r"\sup(<x:=1;>x)^2 <= 1", "unsupported", "a product or power"),
        (r"[x:=\uniform;]x<=1", "unsupported", "stands only in"),
        (r"[{x'>=0}]\always x>0", "unsupported", "DAL and dTL in one statement"),
        (r"[?[x:=1;]\always x>0;]\always x>0", "unsupported", "this nesting"),
        (r"<x:=1;>\almostalways x>0", "error", "follows a box"),
        (r"[{\exists x (x'=1)}]true", "error", "is an input"),
        (r"\sup(<{dx = 1 dt + 2 dt}>x) <= 1", "error", "drives this increment twice"),
        (r"\sup(<{dx = 1 dy}>x) <= 1", "error", "expected `dt`"),
    ];
    let sandbox = Sandbox::new();
    sandbox.write("m.kyx", archive(&rows.map(|row| row.0)));
    let ran = sandbox.dlcert("list m.kyx --json");
    assert_eq!(ran.column("status"), rows.map(|row| row.1));
    for (reason, row) in ran.column("reason").iter().zip(rows) {
        assert!(reason.contains(row.2), "{reason}");
    }
}

#[test]
fn the_table_of_rules_links_to_certificates_that_exist() {
    let page = std::fs::read_to_string(project("docs/logics.md")).unwrap();
    let links: Vec<_> =
        page.split("](../").skip(1).map(|it| it.split_once(')').unwrap().0).collect();
    assert!(links.len() > 100);
    for link in links {
        assert!(std::path::Path::new(&project(link)).is_file(), "{link}");
    }
}

#[test]
fn open_goals_and_runs_are_in_the_models_names() {
    let sandbox = Sandbox::new();
    let models = [
        r"\forall i:C \exists j:C x(j)>x(i) -> \forall i:C x(i)>0",
        r"x=0 -> \Pr(<{dx = (1-x) dt + dW}>x >= 1) >= 1",
        r"\exists i:C x(i)=0 -> \forall i:C x(i)=0",
    ];
    sandbox.write("m.kyx", archive(&models));
    let ran = sandbox.dlcert("prove m.kyx -o out --json").exits(1);
    assert_eq!(ran.column("status"), ["unknown", "unknown", "refuted"]);
    let reasons = ran.column("reason");
    assert!(reasons[0].contains("|- x(i) > 0") && !reasons[0].contains("x_1"), "{}", reasons[0]);
    assert!(reasons[1].contains(r"open goal: |- x = 0 -> \Pr("), "{}", reasons[1]);
    ran.says("take the objects 1:C, 2:C").says("start with x(1) = 0, x(2) = 1");
}

#[test]
fn the_departures_from_the_book_have_the_verdicts_that_the_manual_gives() {
    let page = std::fs::read_to_string(project("docs/logics.md")).unwrap();
    let section = page.split("\n## ").find(|it| it.starts_with("Where the meaning")).unwrap();
    let rows = section.lines().filter_map(|line| line.strip_prefix("| `")?.split_once("` | "));
    let verdict = |cells: &str| if cells.contains("| valid") { "proved" } else { "refuted" };
    let (problems, verdicts): (Vec<_>, Vec<_>) =
        rows.map(|(it, cells)| (it, verdict(cells))).unzip();
    assert_eq!(verdicts, ["proved", "refuted", "proved"]);
    let sandbox = Sandbox::new();
    sandbox.write("m.kyx", archive(&problems));
    assert_eq!(sandbox.dlcert("prove m.kyx -o out --json").column("status"), verdicts);
}
