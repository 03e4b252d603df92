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
        (r"[\forall i:C x:=a(i);]x>0", "unsupported", "a quantified assignment to a real variable"),
        (r"[{x'>=0}]\always x>0", "unsupported", "DAL and dTL in one statement"),
        (r"[x:=1;]\eventually [x:=1;]\always x>0", "unsupported", "this nesting"),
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
